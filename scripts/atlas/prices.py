"""Each country's prices and terms of finance, from figures that have a date."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from babel.numbers import get_territory_currencies
from pandas import DataFrame as Table

from coolsite.plants.dollars import DOLLAR_YEAR, inflation_since

from .statistics import DOING_BUSINESS, DOLLAR_INFLATION, WDI, Statistics, latest, ranged

OPENVAN, OPENVAN_YEAR = "OpenVan.camp, October 2026 (CC BY 4.0)", 2026
CLIMATESCOPE = "BloombergNEF, Climatescope 2024 (CC BY 4.0)"
HOURS_WORKED = 2000
# Assumed: no price is known better than this, however well its dated figures agree.
LEAST_SPREAD = 0.15


def _with_spread(table: Table, dated: Table) -> Table:
    """The range is from the lowest to the highest of a country's dated figures."""
    values = dated.groupby("iso3").value
    return table.assign(
        low=np.fmin(values.min().reindex(table.index), table.value * (1 - LEAST_SPREAD)),
        high=np.fmax(values.max().reindex(table.index), table.value * (1 + LEAST_SPREAD)),
    )


def diesel(statistics: Statistics) -> Table:
    """Today's price, of an expensive year, counts twice, and that of 2016, a cheap year, once.

    The range takes in all since 2010. A country with only one of the two takes the other from it,
    by the world's median ratio. Today's is cut to the world's 95th percentile, as those above it
    come of an official exchange rate.
    """
    pumps = statistics.read("wdi_2021_pump_prices.csv").dropna(subset="value")
    pumps = statistics.in_base_dollars(
        pumps.query("indicator == 'EP.PMP.DESL.CD' and year >= 2010")
    )
    now = statistics.read("diesel_2026-10_openvan.csv").rename(columns={"usd_per_litre": "value"})
    now = now.assign(year=OPENVAN_YEAR, value=now.value.clip(upper=now.value.quantile(0.95)))
    now = statistics.in_base_dollars(now.dropna(subset="iso3"))
    earlier, today = latest(pumps).value.align(latest(now).value)
    ratio = (today / earlier).median()
    dated = pd.concat([pumps, now])
    table = latest(dated).assign(
        value=(earlier.fillna(today / ratio) + 2 * today.fillna(earlier * ratio)) / 3
    )
    both = f"two parts {OPENVAN} to one part 2016 in {WDI}"
    table["source"] = np.select(
        [today.isna(), earlier.isna()],
        [
            f"moved as the world's prices have; {WDI}",
            f"{OPENVAN}, moved towards the world's prices of 2016",
        ],
        both,
    )
    # An old subsidy is not trusted to have lasted where most people have no power.
    access = latest(statistics.wdi("EG.ELC.ACCS.ZS")).value.reindex(table.index)
    lapsed = today.isna() & (table.value < 0.5) & (access < 50)
    return statistics.filled(_with_spread(table[~lapsed & (table.value >= 0.03)], dated))


def tariff(statistics: Statistics) -> Table:
    """The mean of Climatescope's last two commercial tariffs, or else Doing Business's.

    Climatescope is left out where it was under 60 % of Doing Business in the same years (90 % is
    usual), as it then lacks some charges, and where it fell by two thirds in a year, with the
    currency.
    """
    scope = statistics.read("tariffs_2017_2023_climatescope.csv").dropna(subset=["iso3", "value"])
    scope = scope.query("customer == 'Average Commercial' and value > 0").sort_values("year")
    scope = statistics.in_base_dollars(scope.assign(value=scope.value / 1000))
    firms = statistics.business.query("id == 'WB.DB.58'").dropna(subset="value")
    firms = statistics.in_base_dollars(firms.assign(value=firms.value / 100)).query("value < 1")
    pairs = scope.merge(firms, on=["iso3", "year"])
    partial = (pairs.value_x / pairs.value_y).groupby(pairs.iso3).median() < 0.6
    collapsed = (scope.value / scope.groupby("iso3").value.shift()).groupby(
        scope.iso3
    ).min() < 1 / 3
    sound = scope[~scope.iso3.isin([*partial[partial].index, *collapsed[collapsed].index])]
    recent = sound.groupby("iso3").tail(2).groupby("iso3").agg({"value": "mean", "year": "max"})
    recent = _with_spread(recent, sound).assign(
        source=f"the mean commercial tariff of two years; {CLIMATESCOPE}"
    )
    others = _moved_tariff(statistics, latest(firms)).drop(recent.index, errors="ignore")
    return statistics.filled(pd.concat([recent, _with_spread(others, firms)]))


def _moved_tariff(statistics: Statistics, table: Table) -> Table:
    """A tariff is set in local money. So it follows local inflation and the exchange rate.

    Where those are missing or have run wild, it follows the dollar's inflation.
    """
    rates, rises = (
        statistics.wdi(name).pivot(index="iso3", columns="year", values="value").loc[:, 2019:]
        for name in ("PA.NUS.FCRF", "FP.CPI.TOTL.ZG")
    )
    level = (1 + rises.drop(columns=2019) / 100).cumprod(axis=1, skipna=False)
    moved = (level / rates).mul(rates[2019], axis=0).loc[:, DOLLAR_YEAR - 1 :]
    moved = moved.ffill(axis=1).iloc[:, -1].reindex(table.index) / inflation_since(2019)
    sound = (table.year == 2019) & moved.between(0.4, 1.25)
    source = f"{DOING_BUSINESS}: a firm in the largest city, moved with inflation"
    return table.assign(value=table.value * moved.where(sound, 1), source=source)


def tax_rate(statistics: Statistics) -> Table:
    rates = statistics.read("corporate_tax_2023_taxfoundation.csv").set_index("ISO3")
    value = pd.to_numeric(rates["Corporate Tax Rate"], errors="coerce") / 100
    table = value.to_frame("value").assign(year=2023, source="Tax Foundation, the statutory rate")
    return statistics.filled(ranged(table, 1, 1))


def cost_of_capital(statistics: Statistics) -> Table:
    wide = statistics.read("cost_of_capital_solar.csv").groupby("Country code").first()
    real = (1 + wide.loc[:, "2015" : str(DOLLAR_YEAR)] / 100) / (1 + DOLLAR_INFLATION) - 1
    value = real.iloc[:, -1].clip(0.03, 0.25)
    table = pd.DataFrame({"value": value, "year": DOLLAR_YEAR})
    source = "modelled for solar PV by Hatton et al. 2025 (Apache-2.0), less 2.5 % inflation"
    low = real.min(axis=1).clip(0.02, 0.8 * value)
    high = real.max(axis=1).clip(1.35 * value, 0.35)
    return statistics.filled(table.assign(low=low, high=high, source=source))


def wage(statistics: Statistics) -> Table:
    """Labour's usual share of the GDP per worker, at the country's own level of prices."""
    output = latest(statistics.wdi("SL.GDP.PCAP.EM.KD"))
    hourly = latest(statistics.read("hourly_labour_cost_2021usd.csv")).value
    share = (hourly * HOURS_WORKED / output.value).median()
    level = latest(statistics.wdi("NY.GDP.PCAP.CD")).value
    level /= latest(statistics.wdi("NY.GDP.PCAP.PP.CD")).value
    wages = share * output.value * level * inflation_since(2021)
    source = "modelled on GDP per worker and Gapminder's labour costs (CC BY 4.0)"
    return statistics.filled(ranged(output.assign(value=wages), 0.5, 2).assign(source=source))


def devaluation(statistics: Statistics) -> Table:
    """None, give or take the most that its real rate has moved in any ten years.

    Real rates swing back, so that move is spread over the twenty years of a plant's life.
    """
    rate, prices = (
        statistics.wdi(name).pivot_table("value", "year", "iso3")
        for name in ("PA.NUS.FCRF", "FP.CPI.TOTL.ZG")
    )
    yearly, rises = np.log(rate).diff(), np.log1p(prices / 100)
    # A fall of nine tenths in the rate is a new unit of currency, and no gain.
    real = yearly.where(yearly > -2) - rises.sub(rises["USA"], axis=0)
    most = np.expm1(real.rolling(10, min_periods=8).mean().abs().max() / 2).clip(0.01, 0.1).dropna()
    source = f"assumed to be none; its range is from the real exchange rate since 2005; {WDI}"
    table = pd.DataFrame({"value": 0.0, "low": -most, "high": most, "year": np.nan})
    return table[table.index.isin(statistics.countries.index)].assign(source=source)


def money(statistics: Statistics) -> Iterator[tuple[str, Table]]:
    """A country whose currency has no recent rate, or has run away, borrows in dollars."""
    code = statistics.countries.iso2.map(lambda iso2: [*get_territory_currencies(iso2), "USD"][0])
    rate = latest(statistics.wdi("PA.NUS.FCRF"))
    today = code.map(
        statistics.read("exchange_rates_2026-10_openvan.csv").set_index("currency").per_usd
    )
    today = today.to_frame("value").assign(year=OPENVAN_YEAR, source=OPENVAN).dropna()
    rate = today.combine_first(rate.assign(source=WDI)).reindex(code.index)
    prices = statistics.wdi("FP.CPI.TOTL.ZG").query(f"year > {DOLLAR_YEAR - 11}")
    by_country = (prices.value / 100).clip(lower=0).groupby(prices.iso3)
    inflation = by_country.median().to_frame("value").reindex(code.index)
    sound = (rate.year >= DOLLAR_YEAR - 2) & (inflation.value < 0.25)
    sound &= (code != "USD") & (rate.value != 1)
    rate, inflation = rate[sound], inflation[sound]
    inflation = inflation.assign(
        low=by_country.min(),
        high=by_country.max(),
        year=prices.groupby("iso3").year.max(),
        source=f"the median of ten years; {WDI}",
    )
    real = cost_of_capital(statistics).loc[rate.index]
    nominal = (1 + real[["value", "low", "high"]]).mul(1 + inflation.value, axis=0) - 1
    yield "finance.currency", rate.assign(value=code[sound], source="Unicode CLDR", year=np.nan)
    yield "finance.currency_per_usd", rate
    yield "finance.inflation", inflation
    source = "assumed to be the real discount rate with that inflation"
    yield "finance.interest_rate", nominal.assign(year=real.year, source=source)
