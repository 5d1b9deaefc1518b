"""The codes and limits that a result's tables use, which the engine and the reports share."""

from pathlib import PureWindowsPath
from typing import Any

from ...plants.arrays import KW_PER_RT
from ...plants.costs import ABSORPTION_CHILLERS, BASELINE_CHILLER, ELECTRIC_CHILLERS, ITEMS
from ...plants.dollars import DOLLAR_INFLATION
from ..study.parsing import OF_NAMES
from ..study.paths import YearPath, is_table_of_years

__all__ = [
    "ABSORPTION_CHILLERS",
    "BASELINE_CHILLER",
    "DOLLAR_INFLATION",
    "ELECTRIC_CHILLERS",
    "KW_PER_RT",
]

SET_BY_STUDY = "set by the study"
SOFT_COSTS = "soft_costs"
LABELS = {name: item.label for name, item in ITEMS.items()} | {SOFT_COSTS: "design and contingency"}
CRATE_KG = 20
# The two kinds of plan.
ABSORPTION, ALL_TECHNOLOGIES = "absorption", "all_technologies"
# Why a plant of the absorption plan is on compression.
TOO_SMALL, NO_FUEL, TOO_EXPENSIVE, LIMITED, UNSUITABLE = WHY_COMPRESSION = (
    *("too_small", "no_fuel", "too_expensive", "limited", "unsuitable"),
)
# A tonne and a litre. The prices at which absorption would pay or win are sought no higher.
HIGHEST_CARBON_USD, HIGHEST_DIESEL_USD = 1000.0, 3.0
# The nodes of flows.csv that are no piece of equipment.
HOT_WATER, ELECTRICITY, LOSSES, AIR, LOAD, SOLD, PUMPS, FROM_LOAD, GAINS = FLOW_NODES = (
    *("Hot water", "Electricity", "Losses", "Air", "Load", "Sold", "Pumps and fans"),
    *("Heat drawn from the load", "Gains of pipes and storage"),
)


def technology_code(chiller: Any, source: Any) -> Any:
    """Such as `libr_on_boiler`, of two names or of two columns."""
    return chiller + "_on_" + source


def as_text(value: Any) -> str:
    """The value of a study's key, as tables hold it."""
    if value is None:
        return "unset"
    if isinstance(value, list):
        return "; ".join(map(as_text, value))
    if isinstance(value, dict):
        return "; ".join(f"{year}: {as_text(each)}" for year, each in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:.12g}"


def file_name(path: str) -> str:
    """Without its folders, on whichever system it was written."""
    return PureWindowsPath(path).name


def in_year(settings: dict[str, Any], year: int) -> dict[str, Any]:
    """A study's sections, with this year's value in the place of each table of years."""

    def of(value: Any) -> Any:
        if is_table_of_years(value):
            return float(YearPath.of(value).at(year))
        return in_year(value, year) if isinstance(value, dict) else value

    return {
        name: value if f"{name}." in OF_NAMES else of(value) for name, value in settings.items()
    }
