"""A finished study: exactly what its result folder holds, as tables."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

    from ...datasets.reasons import Reason


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The tables of a plan, in EPSG:4326 where they have geometry. See docs/outputs.md.

    `all_technologies` is the plan in which compression competes too, if that was made beside it.
    `designs` is what `appraise` needs, and is not for programs to read. Format 1 did not keep it.
    `input_files` has the content of each file in `inputs/`, by its name there.
    Earlier formats have no `need` or `pathway`, and only a plan that closes a gap has a
    `supply_curve`. A plan of very many plants has no `life_cashflows`.
    """

    summary: dict[str, Any]
    plants: GeoDataFrame
    sites: GeoDataFrame
    catchments: GeoDataFrame
    supply: GeoDataFrame
    states: GeoDataFrame
    cashflows: DataFrame
    financing: DataFrame
    assumptions: DataFrame
    study_toml: str
    equipment: DataFrame
    operation: DataFrame
    all_technologies: Result | None = None
    designs: dict[str, Any] | None = None
    input_files: dict[str, bytes] = field(default_factory=dict)
    minigrid: DataFrame | None = None
    need: DataFrame | None = None
    pathway: DataFrame | None = None
    supply_curve: DataFrame | None = None
    life_cashflows: DataFrame | None = None

    def __repr__(self) -> str:
        return "<Result {region}: plants {plants}, NPV {npv_usd:,.0f} USD>".format_map(self.summary)

    def _repr_html_(self) -> str:
        from ...reports.notebook import as_html

        return as_html(self)


@dataclass(frozen=True, eq=False, repr=False)
class SiteResult:
    """The tables of a site study. Each has a column `option`. See docs/site.md."""

    summary: dict[str, Any]
    options: DataFrame
    hourly: DataFrame
    monthly: DataFrame
    flows: DataFrame
    cashflows: DataFrame
    financing: DataFrame
    assumptions: DataFrame
    study_toml: str
    equipment: DataFrame
    operation: DataFrame
    input_files: dict[str, bytes] = field(default_factory=dict)
    minigrid: DataFrame | None = None
    minigrid_years: DataFrame | None = None
    minigrid_hourly: DataFrame | None = None
    life_cashflows: DataFrame | None = None

    def __repr__(self) -> str:
        return f"<SiteResult {self.summary['site']}: {len(self.options)} options>"


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Plans of one kind side by side. See docs/scenarios.md.

    `all_technologies` compares the second plans, if each has one.
    """

    summary: dict[str, Any]
    totals: DataFrame
    periods: DataFrame
    inputs: DataFrame
    places: DataFrame
    states: GeoDataFrame
    technologies: DataFrame
    by_state: DataFrame
    all_technologies: Comparison | None = None

    def __repr__(self) -> str:
        return f"<Comparison {self.summary['region']}: {', '.join(self.summary['scenarios'])}>"


@dataclass(frozen=True, eq=False, repr=False)
class Survey:
    """What was `understood` of each input, and for a region its sites and states.

    `figures` are the country's. `places` has the rows of each table of places, by its key, and
    `unplaced` those with no position. `sheets` has the first rows of each table, and their roles.
    """

    name: str
    figures: list[dict[str, Any]]
    base_year: int
    understood: dict[str, list[Reason]]
    totals: list[Reason]
    notes: list[Reason]
    sites: DataFrame | None
    states: GeoDataFrame | None
    cell_km: float = 0.0
    places: dict[str, DataFrame] = field(default_factory=dict)
    unplaced: dict[str, DataFrame] = field(default_factory=dict)
    sheets: dict[str, dict[str, Any]] = field(default_factory=dict)
