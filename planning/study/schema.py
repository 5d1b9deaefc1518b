"""Everything that a study can set, with each default and its source."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from ...datasets.errors import InputError
from ...datasets.findings import Log
from ...datasets.language import worded
from ...plants.arrays import Array
from ...plants.costs import (
    ACCESSORIES,
    ELECTRIC_CHILLERS,
    ITEMS,
    Cost,
)
from ...plants.figures import figure
from ...plants.settings import EquipmentSettings, GridSettings
from ...plants.tariff import Tariff
from ...regions.cold_chain.commodities import COMMODITIES, Commodity
from ...regions.settings import (
    DemandSettings,
    GrowthSettings,
    HeatSettings,
    LocalSettings,
    RegionSettings,
    ResidueSettings,
    StockSettings,
)
from ...regions.user_layers.settings import ColumnSettings, LayerSettings, TableSettings
from .economics import Finance, Prices, Trends
from .minigrid import MinigridSettings
from .paths import YearPath
from .policy import Emissions, Goal, Impacts, Limits, Policy, Risk
from .project import OperationSettings, Project

if TYPE_CHECKING:
    from ...datasets.layers import CountryFigure

PERIOD_YEARS = 5
HIGHS = "highs"
# Those that the app allows. Pyomo would take any other name for that of a program to run.
KNOWN_SOLVERS = (HIGHS, "cbc", "glpk", "scip", "gurobi", "cplex")


@dataclass(frozen=True)
class Defaults:
    figures: Literal["country", "uniform"] = figure(
        "country", "", "what is not set: the country's own, or the same everywhere with no grid", ""
    )
    projects: Literal["whole", "plant_only"] = figure(
        "whole", "", "what is not set: with rooms, staff and stops, or the plant alone in full use",
        source="",
    )  # fmt: skip


@dataclass(frozen=True)
class Checks:
    confirmed: list[str] | None = figure(  # noqa: RUF009 (its default is None)
        None, "", "keys whose figures are meant, although far outside their usual range", ""
    )


@dataclass(frozen=True)
class Horizon:
    base_year: int = figure(2027, "", "first year in which plants are built", valid=(2020, 2055))
    end_year: int = figure(2050, "", "last year of the plan", valid=(2021, 2060))
    round_years: bool = figure(
        True,
        "",
        "later periods start in 2030, 2035 and so on, and not every fifth year from the first",
        "",
        plan_only=True,
    )

    @property
    def span(self) -> int:
        return self.end_year - self.base_year

    @property
    def years(self) -> Array:
        """The start of each period, and the end year."""
        second = self.base_year + PERIOD_YEARS - self.round_years * (self.base_year % PERIOD_YEARS)
        return np.array(
            [self.base_year, *range(second, self.end_year, PERIOD_YEARS), self.end_year]
        )


@dataclass(frozen=True)
class Siting:
    smallest_plant_kw: float = figure(
        10.0,
        "kW",
        "least rated cooling, for modelled demand; 3 where the goal is to close the gap",
        valid=(1, 100_000),
    )
    largest_plant_kw: float = figure(2000.0, "kW", "most rated cooling", valid=(10, 100_000))
    all_technologies: bool = figure(
        True, "", "also make the plan in which compression competes with absorption", source=""
    )
    require: list[str] | None = figure(  # noqa: RUF009 (its default is None)
        None, "", 'places that must get a plant at once, by name or as "latitude, longitude"', ""
    )
    forbid: list[str] | None = figure(None, "", "places that must get none", "")  # noqa: RUF009


@dataclass(frozen=True)
class Solver:
    name: str = figure(
        HIGHS, "", "solver for siting: highs, or any that Pyomo drives, such as cbc", source=""
    )
    log: bool = figure(False, "", "print that solver's log", source="")
    gap: float = figure(0.01, "", "stop when this near the best plan", source="", valid=(0, 0.5))
    time_limit_s: float = figure(
        900.0, "s", "stop siting after this long, with the best plan so far",
        source="", valid=(1, 1e6),
    )  # fmt: skip
    tile_km: float | None = figure(
        None, "km", "side of the tiles that siting is split into; unset means only if it is large",
        source="", valid=(20, 5000),
    )  # fmt: skip


def _offered() -> dict[str, bool]:
    return {name: item.offered for name, item in ITEMS.items() if item.offered is not None}


def _costs() -> dict[str, Cost]:
    return {name: item.cost for name, item in ITEMS.items() if item.unit is not None}


@dataclass(frozen=True)
class BaseStudy:
    """What a plan and a site study both have. Each adds sections, and lists them in its order.

    `country` has the defaults of the country `iso3` by key, whether or not the study keeps them.
    `scope` has those that follow from what it is a study of, which stand over them.
    A key that has one of the `paths` holds its value in the base year.
    """

    command: ClassVar[str]
    sections: ClassVar[tuple[str, ...]]

    defaults: Defaults = field(default_factory=Defaults)
    checks: Checks = field(default_factory=Checks)
    layers: LayerSettings = field(default_factory=LayerSettings)
    tables: TableSettings = field(default_factory=TableSettings)
    columns: ColumnSettings = field(default_factory=ColumnSettings)
    horizon: Horizon = field(default_factory=Horizon)
    prices: Prices = field(default_factory=Prices)
    trends: Trends = field(default_factory=Trends)
    finance: Finance = field(default_factory=Finance)
    project: Project = field(default_factory=Project)
    operation: OperationSettings = field(default_factory=OperationSettings)
    policy: Policy = field(default_factory=Policy)
    limits: Limits = field(default_factory=Limits)
    technologies: dict[str, bool] = field(default_factory=_offered)
    equipment: EquipmentSettings = field(default_factory=EquipmentSettings)
    grid: GridSettings = field(default_factory=GridSettings)
    demand: DemandSettings = field(default_factory=DemandSettings)
    growth: GrowthSettings = field(default_factory=GrowthSettings)
    minigrid: MinigridSettings = field(default_factory=MinigridSettings)
    emissions: Emissions = field(default_factory=Emissions)
    impacts: Impacts = field(default_factory=Impacts)
    commodities: dict[str, Commodity] = field(default_factory=COMMODITIES.copy)
    costs: dict[str, Cost] = field(default_factory=_costs)
    paths: dict[str, YearPath] = field(default_factory=dict)
    iso3: str | None = field(default=None, compare=False)
    country: dict[str, "CountryFigure"] = field(default_factory=dict, compare=False)
    scope: dict[str, object] = field(default_factory=dict, compare=False)
    # What was understood of its tables of costs and prices, whose figures it now holds.
    read: dict[str, Log] = field(default_factory=dict, compare=False)

    def require_place(self) -> None:
        raise NotImplementedError

    @property
    def cools_soil(self) -> bool:
        return self.demand.soil_bed_m2_per_person > 0

    def offers(self, technology: str) -> bool:
        """Whether plants may use it. Gas and the grid are there only where they have a price."""
        priced = {"grid": self.prices.grid_usd_per_kwh, "gas_boiler": self.prices.gas_usd_per_kwh}
        if technology == "grid" and self.grid.coverage == "none":
            return False
        if technology in ("gas_engine", "gas_chp") and self.prices.gas_usd_per_kwh is None:
            return False
        if technology in priced:
            return priced[technology] is not None
        return self.technologies.get(technology, technology not in ACCESSORIES)

    @property
    def offers_electric_chiller(self) -> bool:
        return any(map(self.offers, ELECTRIC_CHILLERS))

    @property
    def offered(self) -> tuple[str, ...]:
        return tuple(filter(self.offers, ITEMS))

    @cached_property
    def tariff(self) -> Tariff | None:
        prices = self.prices
        if prices.grid_usd_per_kwh is None or not self.offers("grid"):
            return None
        peak = prices.grid_peak_usd_per_kwh
        return Tariff(
            prices.grid_usd_per_kwh,
            prices.grid_usd_per_kwh if peak is None else peak,
            prices.grid_demand_usd_per_kw_month,
            prices.grid_sale_usd_per_kwh,
            self.grid,
        )


@dataclass(frozen=True)
class Study(BaseStudy):
    """Of a regional plan."""

    command = "plan"
    sections = (
        *("region", "defaults", "checks", "layers", "tables", "columns", "horizon", "prices"),
        "trends",
        *("finance", "project", "operation", "goal", "policy", "limits", "technologies"),
        *(
            "equipment",
            "grid",
            "demand",
            "stock",
            "residues",
            "growth",
            "heat",
            "minigrid",
            "emissions",
        ),
        *("impacts", "risk", "siting", "local", "solver", "commodities", "costs"),
    )

    region: RegionSettings = field(default_factory=RegionSettings)
    goal: Goal = field(default_factory=Goal)
    stock: StockSettings = field(default_factory=StockSettings)
    residues: ResidueSettings = field(default_factory=ResidueSettings)
    heat: HeatSettings = field(default_factory=HeatSettings)
    risk: Risk = field(default_factory=Risk)
    siting: Siting = field(default_factory=Siting)
    local: LocalSettings = field(default_factory=LocalSettings)
    solver: Solver = field(default_factory=Solver)

    def require_place(self) -> None:
        if not self.region.name.strip() and self.region.boundary is None:
            raise InputError(
                worded(
                    'The study names no region. Give a country, as in: name = "Nigeria" under '
                    "[region]."
                )
            )
