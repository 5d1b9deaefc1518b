"""A finished study: exactly what its result folder holds, as tables."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib.metadata import entry_points
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame, Series

FORMAT_VERSION = 3
# The folder, within a result, of its copies of the user's files.
INPUTS = "inputs"
# A tonne and a litre. The prices at which absorption would pay or win are sought no higher.
HIGHEST_CARBON_USD, HIGHEST_DIESEL_USD = 1000.0, 3.0


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The tables of a plan, in EPSG:4326 where they have geometry. See docs/outputs.md.

    `all_technologies` is the plan in which compression competes too, if that was made beside it.
    `designs` is what `appraise` needs, and is not for programs to read. It and `equipment` are
    None in a result of format 1. `frames` has the files of `INPUTS`, by their names there.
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
    all_technologies: Result | None = None
    equipment: DataFrame | None = None
    designs: dict[str, Any] | None = None
    frames: dict[str, bytes] | None = None
    minigrid: DataFrame | None = None

    def __repr__(self) -> str:
        return "<Result {region}: plants {plants}, NPV {npv_usd:,.0f} USD>".format_map(self.summary)

    def _repr_html_(self) -> str:
        """For a notebook, by the view that the package declares: a result knows no reports."""
        return entry_points(group="coolsite.views")["notebook"].load()(self)


def npv_in_base_year_usd(result: Result) -> Series:
    """Of each plant. A result of format 1 has no such column."""
    plants, summary = result.plants, result.summary
    waited = plants.build_year - summary["base_year"]
    return plants.npv_usd / (1 + summary["discount_rate"]) ** waited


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
    equipment: DataFrame | None = None
    frames: dict[str, bytes] | None = None
    minigrid: DataFrame | None = None

    def __repr__(self) -> str:
        return f"<SiteResult {self.summary['site']}: {len(self.options)} options>"


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Plans side by side. See docs/scenarios.md. One of format 1 lacks the last two."""

    summary: dict[str, Any]
    totals: DataFrame
    periods: DataFrame
    inputs: DataFrame
    places: DataFrame
    states: GeoDataFrame
    technologies: DataFrame | None = None
    by_state: DataFrame | None = None

    def __repr__(self) -> str:
        return f"<Comparison {self.summary['region']}: {', '.join(self.summary['scenarios'])}>"


@dataclass(frozen=True, eq=False, repr=False)
class Survey:
    """What was `understood` of each input, and for a region its sites and states.

    `places` has the rows of each of the user's tables of places, by its key.
    """

    name: str
    understood: dict[str, list[str]]
    notes: list[str]
    sites: DataFrame | None
    states: GeoDataFrame | None
    cell_km: float = 0.0
    places: dict[str, DataFrame] = field(default_factory=dict)
