"""The parts of a study that are about its aim, its limits, and the harm that it counts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...plants.arrays import Array
from ...plants.cycles.fluid_names import FLUIDS
from ...plants.figures import figure

_SHARE = (0, 1)
YEARS_TO_CLOSE = 10


@dataclass(frozen=True)
class Goal:
    kind: Literal["close_gap", "npv", "least_cost", "co2", "people", "benefit"] = figure(
        "close_gap", "",
        "to close the gap at least cost, or else the highest NPV, the least cost of the access "
        "targets, or the most CO2e, people or net benefit",
        source="",
    )  # fmt: skip
    gap_share: float = figure(
        0.8, "", "share of each state's gap to close",
        "assumed: an aim that leaves out the most remote places", valid=(0.01, 1),
    )  # fmt: skip
    gap_year: int | None = figure(
        None, "", "the year by which it is closed; unset means ten years after the base year", "",
        valid=(2021, 2060),
    )  # fmt: skip
    absorption_premium: float = figure(
        2.0, "", "most that an absorption plant may cost, over its cheapest alternative",
        "assumed: a limit on what the absorption plan shows, and not a price that anyone would pay",
        valid=(1, 100),
    )  # fmt: skip
    seasonal_storage: bool = figure(False, "", "close the gap in seasonal storage too", "")
    space_cooling: bool = figure(
        False, "", "close the gap in the space cooling that pipes can reach too", ""
    )
    access_share: float | None = figure(
        None,
        "",
        "share of people who must have a cold chain; unset means no target",
        "",
        valid=_SHARE,
    )
    state_access_share: float | None = figure(
        None, "", "the same, which each state must reach by itself", "", valid=_SHARE
    )
    access_year: int | None = figure(
        None,
        "",
        "the year by which they must; unset means the last year of building",
        "",
        valid=(2020, 2060),
    )
    access_of: Literal["all", "rural", "town"] = figure("all", "", "the people who count", "")

    @property
    def closes_gap(self) -> bool:
        return self.kind == "close_gap"

    @property
    def seeks_least_cost(self) -> bool:
        return self.kind in ("close_gap", "least_cost")

    def closing_year(self, years: Array) -> int:
        """`years` runs from the base year to the end year."""
        return int(self.gap_year or min(years[0] + YEARS_TO_CLOSE, years[-1]))

    def share_in(self, year: Array | int, years: Array) -> Array:
        """Of the gap, that must be closed by then."""
        return np.asarray(
            np.interp(year, [years[0], self.closing_year(years)], [0, self.gap_share])
        )

    @property
    def has_target(self) -> bool:
        return bool(self.access_share or self.state_access_share)


@dataclass(frozen=True)
class Policy:
    budget_usd: float | None = figure(
        None, "USD", "most to invest over the whole plan; unset means no limit",
        source="", valid=(0, 1e13), plan_only=True,
    )  # fmt: skip
    carbon_price_usd_per_t: float = figure(
        0.0, "USD/t", "paid per tonne of CO2e avoided", source="", valid=(0, 2000)
    )
    grant_share: float = figure(
        0.0, "", "share of each plant's capex that a grant pays", "", valid=_SHARE
    )


@dataclass(frozen=True)
class Limits:
    """A limit by period is one number for all periods, or a list with one for each."""

    budget_usd_per_period: float | list[float] | None = figure(  # noqa: RUF009
        None, "USD", "most to invest in each period", source="", valid=(0, 1e13), plan_only=True
    )
    plants_per_period: float | list[float] | None = figure(  # noqa: RUF009
        None,
        "",
        "most plants to build in each period",
        source="",
        valid=(0, 1e7),
        plan_only=True,
    )
    budget_usd_per_year: float | list[float] | None = figure(  # noqa: RUF009
        None, "USD", "most to invest in each year; a list starts in the base year, and nothing is "
        "built after it",
        source="", valid=(0, 1e13), plan_only=True,
    )  # fmt: skip
    co2_t_per_year: float | list[float] | None = figure(  # noqa: RUF009
        None,
        "t/year",
        "most CO2e that all plants emit, in each period",
        source="",
        valid=(0, 1e11),
        plan_only=True,
    )
    least_irr: float | None = figure(
        None,
        "a year",
        "least real rate of return of each plant",
        source="",
        valid=(0, 2),
        plan_only=True,
    )
    water_litres_per_kwh: float | None = figure(
        None, "l/kWh", "most water per kWh that a plant makes; unset means no limit",
        source="", valid=(0, 1000),
    )  # fmt: skip
    sink_land_m2_per_kw: float | None = figure(
        None, "m2/kW", "most land for a plant's heat sink, for its rating; unset means no limit",
        source="", valid=(0, 1e5),
    )  # fmt: skip


@dataclass(frozen=True)
class Emissions:
    diesel_kg_per_kwh: float = figure(
        0.2668, "kg/kWh", "CO2 from diesel", "IPCC 2006 (74,100 kg/TJ), as listed in ghgpy",
        valid=(0, 1),
    )  # fmt: skip
    gas_kg_per_kwh: float = figure(
        0.2004, "kg/kWh", "CO2 from natural gas",
        "Netphasom 2021, appendix IV (53 kg/MMBtu, taken as on a gross value 10.8 % above the net)",
        valid=(0, 1),
    )  # fmt: skip
    wood_non_renewable_share: float = figure(
        0.3, "", "wood that does not grow back, whose CO2 counts", likely=(0.1, 0.9), valid=(0, 1)
    )
    grid_kg_per_kwh: float | None = figure(
        None, "kg/kWh", "CO2 from the grid; unset means the atlas's figure", source="", valid=(0, 2)
    )
    residue_ch4_g_per_gj: float = figure(
        30.0, "g/GJ", "methane from burning residues or wood",
        "IPCC's Tier 1 for boilers in industry. Its 300 is for stoves, and wood stokers measure 8 "
        "to 15",
        likely=(10, 100), valid=(0, 5000),
    )  # fmt: skip
    residue_n2o_g_per_gj: float = figure(
        4.0,
        "g/GJ",
        "nitrous oxide from the same",
        "IPCC's Tier 1",
        likely=(1.5, 15),
        valid=(0, 100),
    )
    haulage_kg_per_t_km: float = figure(
        0.25, "kg/t/km", "CO2 from haulage", likely=(0.1, 0.6), valid=(0, 5)
    )
    refrigerant_gwp: float = figure(
        float(FLUIDS["R134a"][0]), "", "warming potential of today's refrigerant",
        "R134a over 100 years (IPCC AR4)", valid=(0, 15_000),
    )  # fmt: skip
    refrigerant_kg_per_kw: float = figure(
        0.35, "kg/kW", "refrigerant in a compression chiller", valid=(0, 20)
    )
    refrigerant_leak_share: float = figure(0.1, "a year", "share of it that leaks", valid=_SHARE)
    kigali: bool = figure(
        True,
        "",
        "new machines leave that refrigerant as the Kigali Amendment asks of most developing "
        "countries",
        "",
    )


@dataclass(frozen=True)
class Impacts:
    food_saved_share: float = figure(
        0.036, "", "chilled vegetables that would otherwise spoil",
        "an assumed 70 % of the loss at one stage of storage or trade: 5.2 %, the median of 315 "
        "figures that are not modelled in FAO's Food Loss and Waste Database",
        likely=(0.016, 0.076), valid=_SHARE,
    )  # fmt: skip
    seasonal_gain: float = figure(
        0.3, "", "rise in the value of a crop that is stored from its harvest to the lean season",
        "assumed: Bangladesh's growers paid 7 to 8 taka a kg to store potatoes worth 25 to 30, in "
        "2024",
        likely=(0.1, 1), valid=(0, 10),
    )  # fmt: skip
    cold_chain: Literal["new", "replacement", "unstated"] = figure(
        "new", "", "a new cold chain saves food, and one that replaces another saves fuel", ""
    )
    biomass_pm_g_per_gj: float = figure(
        100.0,
        "g/GJ",
        "fine particles from a boiler with a cyclone",
        likely=(20, 400),
        valid=(0, 5000),
    )
    diesel_pm_g_per_gj: float = figure(
        40.0, "g/GJ", "the same from an engine", likely=(15, 130), valid=(0, 5000)
    )

    @property
    def is_replacement(self) -> bool:
        return self.cold_chain == "replacement"


@dataclass(frozen=True)
class Risk:
    draws: int = figure(1000, "", "Monte Carlo draws; 0 leaves risk out", "", valid=(0, 100_000))
    harvest_swing: float = figure(
        0.2, "", "how far harvests and catches, and so a cold store's use, may be off",
        "assumed: the atlas misplaces a fifth of the crops", valid=(0, 0.9),
    )  # fmt: skip
    failure_share: float = figure(
        0.1, "", "cold stores that never come into use. operation.use_share is the mean with them",
        "assumed: 6 of the 10 prototypes in CLASP's challenge did not, and settled designs do "
        "better",
        valid=(0, 0.9),
    )  # fmt: skip
    seed: int = figure(1, "", "their seed", source="", valid=(0, 2**31))
