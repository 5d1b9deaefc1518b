"""The parts of a study that are about money: prices, their trends, and finance."""

from dataclasses import dataclass
from typing import Literal

from ...plants.arrays import Array
from ...plants.dollars import DOLLAR_INFLATION, inflation_since
from ...plants.figures import figure

_TREND, _SHARE = (-0.2, 0.2), (0, 1)


@dataclass(frozen=True)
class Prices:
    diesel_usd_per_litre: float = figure(
        1.0, "USD/l", "diesel, delivered", likely=(0.4, 1.8), valid=(0, 10)
    )
    diesel_subsidy_usd_per_litre: float = figure(
        0.0, "USD/l", "what the state pays on top, which society's view counts", "", valid=(-10, 10)
    )
    diesel_rise_per_hour: float = figure(
        0.02,
        "an hour",
        "rise in its price with travel time, where that is given",
        valid=(0, 1),
        plan_only=True,
    )
    residue_usd_per_t: float = figure(
        25.0, "USD/t", "residue at the farm, with collection and storage",
        "assumed: two days' work to gather a tonne, and as much again for the farmer and storage",
        likely=(10, 60), valid=(0, 2000),
    )  # fmt: skip
    wood_usd_per_t: float = figure(
        60.0, "USD/t", "firewood, delivered", likely=(25, 120), valid=(0, 2000)
    )
    gas_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "natural gas, on its lower heating value; unset means none", valid=(0, 2)
    )
    haulage_usd_per_t_km: float = figure(
        0.3, "USD/t/km", "haulage, with the empty return",
        "assumed: a small lorry with 3 t of loose residue, at 0.45 USD a km each way",
        likely=(0.15, 0.6), valid=(0, 20),
    )  # fmt: skip
    haulage_rise_per_hour: float = figure(
        0.05,
        "an hour",
        "rise in that price with travel time, where that is given",
        valid=(0, 1),
        plan_only=True,
    )
    carriage_usd_per_t_km: float = figure(
        0.4, "USD/t/km", "carrying produce to a store, and ice from it",
        "assumed: a pickup with 1.5 t, at 0.3 USD a km each way", likely=(0.15, 1), valid=(0, 20),
    )  # fmt: skip
    water_usd_per_m3: float = figure(
        1.0, "USD/m3", "treated water for towers and ponds",
        "assumed: between a borehole's own water and water that comes by tanker",
        likely=(0.2, 4), valid=(0, 100),
    )  # fmt: skip
    dry_water_factor: float = figure(
        4.0, "", "its price where under 400 mm of rain falls in a year, over that",
        "assumed: it comes by tanker or from a deep well", likely=(1, 10), valid=(1, 1000),
        plan_only=True,
    )  # fmt: skip
    land_usd_per_m2_year: float = figure(
        1.5, "USD/m2/year", "rent of land for stores, panels, ponds and beds",
        "assumed: between ground that a village gives and a plot in a town",
        likely=(0, 5), valid=(0, 1e4),
    )  # fmt: skip
    crop_usd_per_m2_year: float = figure(
        round(4.35 / 4.3 * inflation_since(2017), 1), "USD/m2/year",
        "sales from cooled soil, less the cost of growing",
        "Olabomi 2017, Table 4.12 (4.35 RM, taken at 4.3 to the dollar of 2017)",
        likely=(1, 150), valid=(0, 1e4),
    )  # fmt: skip
    grid_usd_per_kwh: float | None = figure(None, "USD/kWh", "power from the grid", valid=(0, 5))
    grid_peak_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "grid power in peak hours; unset means a flat tariff", valid=(0, 5)
    )
    grid_demand_usd_per_kw_month: float = figure(
        0.0, "USD/kW", "charge on each month's highest hour", source="", valid=(0, 500)
    )
    grid_sale_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "paid for power fed to the grid; unset means none is", valid=(0, 5)
    )
    space_cooling_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "tariff for space cooling; unset means the baseline's cost", valid=(0, 10)
    )
    cold_chain_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "tariff for cold rooms and ice; unset means the baseline's cost",
        valid=(0, 10),
    )  # fmt: skip
    income: Literal["fee", "baseline"] = figure(
        "fee",
        "",
        "what a new cold store earns: its customers' fees, or what the baseline costs",
        "",
    )
    storage_usd_per_t_day: float | None = figure(
        None, "USD/t/day", "one fee for all cold storage; unset means each class's own", "",
        valid=(0, 1e4),
    )  # fmt: skip
    ice_usd_per_kg: float | None = figure(
        None, "USD/kg", "price of ice; unset means the usual one", "", valid=(0, 10)
    )
    crate_usd_per_t_day: float = figure(
        round(0.27 / 0.02 * inflation_since(2020), 1), "USD/t/day",
        "fee for crates in small rooms, if storage saves its customers that much",
        "ColdHubs' fee in Nigeria in 2020: 0.27 USD for a crate of 20 kg (FreshPlaza)",
        valid=(0, 1e4),
    )  # fmt: skip
    commercial_usd_per_t_day: float = figure(
        round(0.9 * inflation_since(2020), 2), "USD/t/day",
        "fee at commercial cold stores, if storage saves its customers that much",
        "0.8 to 1 USD in Ho Chi Minh City in 2020 (Vietnam News Agency)", valid=(0, 1e4),
    )  # fmt: skip
    seasonal_usd_per_t_day: float = figure(
        round(2400 / 87 / 270, 3), "USD/t/day",
        "fee for seasonal bulk storage, if storage saves its customers that much",
        "Indore's 240 rupees a quintal of potatoes, for February to October 2025", valid=(0, 1e4),
    )  # fmt: skip
    usual_ice_usd_per_kg: float = figure(
        round(120 / 50 / 83 * inflation_since(2023), 3), "USD/kg", "usual price of ice at its "
        "plant",
        "120 rupees for 50 kg at Rameswaram, taken as of 2023", valid=(0, 10),
    )  # fmt: skip
    fee_factor: float = figure(
        1.0, "", "multiplies all fees for cold storage and ice",
        "assumed: its range is about that of the prices of ice and of seasonal storage that we "
        "found",
        likely=(0.5, 2), valid=(0, 100),
    )  # fmt: skip
    most_storage_usd_per_t_day: float | None = figure(
        round(0.27 / 0.02 * inflation_since(2020), 1), "USD/t/day",
        "most that customers can pay for cold storage, where income is the baseline's",
        "ColdHubs' fee in Nigeria in 2020: 0.27 USD for a crate of 20 kg (FreshPlaza)",
        likely=(5, 30), valid=(0, 1e4),
    )  # fmt: skip
    most_ice_usd_per_kg: float | None = figure(
        round(3 / 52 * inflation_since(2019), 3), "USD/kg", "most that customers can pay for "
        "ice, where income is the baseline's",
        "a block-ice plant's price in the Philippines in 2019: 3 pesos a kg (Coldmax)",
        likely=(0.03, 0.2), valid=(0, 10),
    )  # fmt: skip
    most_space_cooling_usd_per_kwh: float | None = figure(
        0.2, "USD/kWh", "most that customers can pay for space cooling",
        "assumed: what those pay who run a split unit on a small generator today",
        likely=(0.08, 0.4), valid=(0, 10),
    )  # fmt: skip

    def diesel_rise(self, travel_hours: Array) -> Array:
        """Its price so far from a city, over that in one."""
        return 1 + self.diesel_rise_per_hour * travel_hours

    def tariff_for(self, service: str) -> float | None:
        return getattr(self, f"{service}_usd_per_kwh", None)


@dataclass(frozen=True)
class Trends:
    """Real changes. Those of equipment are under its costs."""

    diesel_per_year: float = figure(0.0, "a year", "change in the price of diesel", valid=_TREND)
    residue_per_year: float = figure(0.0, "a year", "the same of residues and wood", valid=_TREND)
    grid_price_per_year: float = figure(0.0, "a year", "the same of grid power", valid=_TREND)
    grid_co2_per_year: float = figure(0.0, "a year", "change in the grid's CO2", valid=_TREND)
    carbon_price_per_year: float = figure(0.0, "a year", "the same of a carbon price", valid=_TREND)
    outages_per_year: float = figure(
        -0.04, "a year", "change in the hours of outage, as grids are extended and strengthened",
        "the median trend of 105 countries in the World Bank's Enterprise Surveys, 2006 to 2022",
        likely=(-0.1, 0.05), valid=_TREND,
    )  # fmt: skip


@dataclass(frozen=True)
class Finance:
    discount_rate: float = figure(
        0.08,
        "a year",
        "real discount rate",
        "OnSSET, runner.py",
        likely=(0.05, 0.15),
        valid=(0, 0.5),
    )
    collected_share: float = figure(
        0.9,
        "",
        "share of income that is collected",
        "assumed: the mean of a range whose likeliest is 1, as customers pay as they use. No "
        "records of cold stores were found",
        likely=(0.7, 1),
        valid=_SHARE,
    )
    baseline_collected_share: float = figure(
        0.9, "", "share that the baseline's owner would collect, and set charges for",
        "assumed: the same as a plant's", valid=(0.1, 1),
    )  # fmt: skip
    social_discount_rate: float = figure(
        0.06, "a year", "real rate of society's view", valid=(0, 0.5)
    )
    social_carbon_usd_per_t: float = figure(
        50.0,
        "USD/t",
        "harm done by a tonne of CO2e, in society's view",
        valid=(0, 2000),
    )
    inflation: float = figure(0.025, "a year", "inflation of the local currency", valid=(0, 1))
    devaluation_per_year: float = figure(
        0.0, "a year", "fall of the local currency against the dollar, beyond what inflation "
        "explains",
        "assumed: none in the long run. Its range is the country's own, where that is known",
        likely=(-0.03, 0.03), valid=_TREND,
    )  # fmt: skip
    fee_indexation: float = figure(
        1.0, "", "share of local inflation that fees and tariffs follow",
        "assumed: a private store is free to raise its fees. No series of fees was found",
        valid=(0, 1),
    )  # fmt: skip
    loan_currency: Literal["local", "usd"] = figure("local", "", "currency of the loan", "")
    debt_share: float = figure(
        0.6, "", "highest share of the investment, less grants, that is borrowed", valid=(0, 0.99)
    )
    least_cover: float = figure(
        1.3, "", "debt service cover that a loan must have in every year; 0 means no such limit",
        "assumed: what lenders usually ask of a small plant, 1.2 to 1.5", valid=(0, 10),
    )  # fmt: skip
    interest_rate: float = figure(
        0.09, "a year", "nominal interest on the loan, in its currency", valid=(0, 1.5)
    )
    loan_years: int = figure(
        10, "years", "term of the loan, which is repaid in equal instalments", valid=(1, 40)
    )
    grace_years: int | None = figure(
        None, "years", "first part of that term, in which interest is added to the loan and "
        "nothing is paid; unset means the ramp-up",
        "", valid=(0, 39),
    )  # fmt: skip
    tax_rate: float = figure(0.25, "", "tax on profit; losses are carried forward", valid=(0, 0.9))
    depreciation_years: int = figure(10, "years", "straight-line depreciation", valid=(1, 40))
    currency: str = figure("USD", "", "a local currency to show beside dollars", source="")
    currency_per_usd: float = figure(1.0, "", "its rate in the base year", "", valid=(1e-3, 1e7))

    @property
    def local_rise(self) -> float:
        """Each year's factor on what a constant dollar costs in local money."""
        return (1 + self.inflation) * (1 + self.devaluation_per_year)

    @property
    def loan_rise(self) -> float:
        """The same in the currency of the loan."""
        return 1 + DOLLAR_INFLATION if self.loan_currency == "usd" else self.local_rise

    @property
    def fee_rise(self) -> float:
        """Each year's factor on fees, against other local prices."""
        return (1 + self.fee_indexation * self.inflation) / (1 + self.inflation)

    def grace(self, ramp_years: int) -> int:
        """At least one year of the term is left to repay in."""
        years = ramp_years if self.grace_years is None else self.grace_years
        return min(years, self.loan_years - 1)

    @property
    def interest_in_dollars(self) -> float:
        """That has the same real rate as `interest_rate` has in local money."""
        return round(
            max((1 + self.interest_rate) / (1 + self.inflation) * (1 + DOLLAR_INFLATION) - 1, 0), 3
        )
