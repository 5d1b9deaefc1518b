"""The cold stores that stand in each country, and the fees that their customers pay."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from pandas import DataFrame as Table

from coolsite.regions.cold_chain.rooms import ColdRoom
from coolsite.regions.settings import StockSettings

from .statistics import Statistics, latest, ranged

_ERIA = "ERIA (2019), The Cold Chain for Agri-food Products in ASEAN, at second hand"
# Of India's 30.11 million t, 74.73 % is for potatoes and 22.24 % is multi-purpose.
_INDIA_SHORT_STAY_T = 30.11e6 * (1 - 0.7473 - 0.2224)
# Tonnes, their year and their source. These stand over the IARW's.
STOCK = {
    "NGA": (300_000 / ColdRoom().m3_per_t, 2023, "300,000 m3, as the IIR reports"),
    "THA": (940_000, 2019, _ERIA),
    "MMR": (88_000, 2019, _ERIA),
    "PHL": (500_000, 2023, "its association, CCAP, without the stores for onions"),
    "IDN": (2_862_800 * 0.75, 2023, "the pallets in use that its association, ARPI, counts"),
    "IND": (
        _INDIA_SHORT_STAY_T,
        2015,
        "the stores that are not for potatoes or multi-purpose (Shravanthi and Mahendran 2015)",
    ),
}
SEASONAL_STOCK = {
    "IND": (31_823_700 - _INDIA_SHORT_STAY_T, 2014, "NCCD 2015, less the short-stay stores"),
    "PHL": (100_000, 2023, "the stores for onions that its association, CCAP, counts"),
}
_IARW_CODES = {
    **{"United States": "USA", "China": "CHN", "Japan": "JPN", "Germany": "DEU", "Brazil": "BRA"},
    **{"Netherlands": "NLD", "Great Britain": "GBR", "Iran": "IRN", "Turkey": "TUR"},
}
# By key: the country, the fee in the money of its year, that year, and its source. A fee is in
# dollars where its source gives them.
FEES: dict[str, list[tuple[str, float, str, int, str]]] = {
    "prices.crate_usd_per_t_day": [
        ("NGA", 0.27 / 0.02, "USD", 2020, "ColdHubs' 0.27 USD for a crate (FreshPlaza)"),
        ("ZMB", 0.20 / 0.02, "USD", 2023, "0.20 USD for a crate (UNDP; its year is assumed)"),
    ],
    "prices.commercial_usd_per_t_day": [
        ("VNM", 0.9, "USD", 2020, "0.8 to 1 USD in Ho Chi Minh City (Vietnam News Agency)"),
    ],
    "prices.seasonal_usd_per_t_day": [
        ("IND", 2400 / 270, "local", 2025, "Indore's 240 rupees a quintal, February to October"),
        ("BGD", 7500 / 270, "local", 2024, "7 to 8 taka a kg, for a season taken as nine months"),
    ],
    "prices.usual_ice_usd_per_kg": [
        ("IND", 120 / 50, "local", 2023, "120 rupees for 50 kg at Rameswaram (year assumed)"),
        ("IDN", 22_000 / 50, "local", 2022, "22,000 rupiah a block in Aceh, taken as 50 kg"),
        ("PHL", 3.0, "local", 2019, "3 pesos a kg at a block-ice plant (Coldmax)"),
    ],
}
# Refrigerated lorries and vans in about 2015. Three are from "Cold chains in the developing world"
# (Birmingham Energy Institute, as Cleanleap gives it), and Britain's is the IIR's.
FLEETS, FLEET_YEAR = {"IND": 9_000, "CHN": 66_000, "FRA": 140_000, "GBR": 140_000}, 2015
# Assumed: a lorry goes out and back within a driver's day.
FARTHEST_KM = 300.0
# Assumed: half of a store's costs are of traded equipment and fuel, and half are local.
LOCAL_EXPONENT = 0.5


def _published(figures: dict[str, tuple[float, int, str]]) -> Table:
    return pd.DataFrame.from_dict(figures, orient="index", columns=["value", "year", "source"])


def published_stock(statistics: Statistics) -> Table:
    survey = statistics.read("cold_storage_2014_iarw.csv").set_index("country").million_m3
    of_survey = {
        iso3: (survey[name] * 1e6 / ColdRoom().m3_per_t, 2014, "the IARW's survey of warehouses")
        for name, iso3 in _IARW_CODES.items()
    }
    return _published(of_survey | STOCK)


def stock(statistics: Statistics, people: pd.Series) -> Table:
    """Where none is published, tonnes for each person with power follow a power of income.

    Its range is the fit's error on each published country, when that one is left out.
    """
    known, countries = published_stock(statistics), statistics.countries.index

    def everywhere(indicator: str) -> pd.Series:
        table = ranged(latest(statistics.wdi(indicator)), 1, 1)
        return statistics.filled(table).value.reindex(countries)

    income = np.log(everywhere("NY.GDP.PCAP.PP.CD"))
    with_power = people.reindex(countries) * everywhere("EG.ELC.ACCS.ZS") / 100
    x, y = income[known.index], np.log(known.value / with_power[known.index])
    errors = [y[c] - np.polyval(np.polyfit(x.drop(c), y.drop(c), 1), x[c]) for c in known.index]
    spread = float(np.exp(np.sqrt(np.mean(np.square(errors)))))
    fitted = np.polyval(np.polyfit(x, y, 1), income.clip(upper=x.max()))
    source = f"modelled on income and access to power, from {len(known)} countries"
    modelled = (np.exp(fitted) * with_power).to_frame("value").assign(year=np.nan, source=source)
    return pd.concat([ranged(known, 1, 1), ranged(modelled.drop(known.index), 1 / spread, spread)])


def reach(statistics: Statistics, people: pd.Series) -> Table:
    """The land that a store supplies grows with the refrigerated vehicles for each person, and
    those follow a power of income. India has so few that its stores reach as far as a new one.
    """
    income = statistics.wdi("NY.GDP.PCAP.CD").query(f"year == {FLEET_YEAR}").set_index("iso3").value
    fleets = pd.Series(FLEETS)
    power = np.polyfit(np.log(income[fleets.index]), np.log(fleets / people[fleets.index]), 1)[0]
    least_km = StockSettings().reach_km
    km = least_km * np.exp((statistics.income - statistics.income["IND"]) * power / 2)
    source = f"modelled on income, from the refrigerated vehicles of {len(fleets)} countries"
    table = km.clip(least_km, FARTHEST_KM).round().to_frame("value")
    return ranged(table.assign(year=np.nan, source=source), 1, 1)


def fee(statistics: Statistics, key: str) -> Table:
    """The country's own, or else the median of all, each moved towards the country's prices."""
    found = pd.DataFrame(FEES[key], columns=["iso3", "value", "money", "year", "source"])
    rates = statistics.wdi("PA.NUS.FCRF").sort_values("year")
    per_usd = [
        rates.value[(rates.iso3 == each.iso3) & (rates.year <= each.year)].iloc[-1]
        if each.money == "local"
        else 1.0
        for each in found.itertuples()
    ]
    found = statistics.in_base_dollars(found.assign(value=found.value / per_usd).set_index("iso3"))
    levels = statistics.wdi("PA.NUS.PPPC.RF").query("year >= 2019").groupby("iso3").value.median()
    level = statistics.filled(ranged(levels.to_frame().assign(year=np.nan), 1, 1)).value
    usual = (found.value / level[found.index] ** LOCAL_EXPONENT).median()
    names = ", ".join(statistics.countries["name"][found.index])
    source = f"modelled on fees in {names}, and on the country's level of prices"
    modelled = (usual * level**LOCAL_EXPONENT).to_frame("value").assign(year=np.nan, source=source)
    return ranged(pd.concat([found.drop(columns="money"), modelled.drop(found.index)]), 1, 1)


def figures(statistics: Statistics, people: pd.Series) -> Iterator[tuple[str, Table]]:
    yield "stock.country_storage_t", stock(statistics, people)
    yield "stock.country_seasonal_t", ranged(_published(SEASONAL_STOCK), 1, 1)
    yield "stock.reach_km", reach(statistics, people)
    yield from ((key, fee(statistics, key)) for key in FEES)
