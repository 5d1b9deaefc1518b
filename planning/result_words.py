"""The words for a result that both the engine and the reports give."""

from pathlib import PureWindowsPath
from typing import Any

SET_BY_STUDY = "set by the study"
CRATE_KG = 20


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def kind_of(chiller: str, energy_source: str, labels: dict[str, str]) -> str:
    """Such as "Ammonia chiller on biomass boiler"."""
    if chiller == "none":
        return capitalised(f"mostly {labels[energy_source]}")
    return capitalised(f"{labels[chiller]} on {labels[energy_source]}")


def value_in_words(value: Any) -> str:
    """Of a study's key."""
    if value is None:
        return "unset"
    if isinstance(value, list):
        return "; ".join(map(value_in_words, value))
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:.12g}"


def file_name(path: str) -> str:
    """Without its folders, on whichever system it was written."""
    return PureWindowsPath(path).name


def figure_in_words(figure: dict[str, Any], base_year: int) -> tuple[str, str, str]:
    """Its value with its unit, its likely range, and its age."""
    unit, year = figure["unit"], figure["year"]

    def shown(value: float) -> str:
        value *= 100 if unit.startswith("%") else 1
        return f"{value:.0f}" if not unit else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    likely = "" if figure["low"] is None else f"{shown(figure['low'])} to {shown(figure['high'])}"
    if figure["source"] == SET_BY_STUDY:
        age = SET_BY_STUDY
    elif figure["filled"]:
        age = "filled from like countries"
    elif year is None:
        age = "undated"
    else:
        age = f"of {year}" + f", {base_year - year} years old" * (base_year - year > 1)
    return f"{shown(figure['value'])} {unit}".strip(), likely, age


def figure_lines(figures: list[dict[str, Any]], base_year: int, sources: bool) -> list[str]:
    lines = []
    for figure in figures:
        value, likely, age = figure_in_words(figure, base_year)
        cited = f" Source: {figure['source']}." * (sources and age != SET_BY_STUDY)
        range_ = f"likely {likely}; " * bool(likely)
        lines.append(f"{figure['about']}: {value} ({range_}{age}).{cited}")
    return lines


def grid_in_words(grid: dict[str, Any], end_year: int) -> str:
    if grid["end_share"] == 0:
        return "Nobody is on a grid."
    spreads = f", rising to {_percent(grid['end_share'])} by {end_year}"
    parts = [
        f"{_percent(each['share'])} have a {each['supply']} supply, which is out for "
        f"{each['outage_hours_per_year']:,.0f} hours a year"
        for each in grid["classes"]
        if each["supply"] != "none" and each["share"] >= 0.005
    ]
    modelled = " Which sites have it is modelled." * (
        grid["coverage"] == "atlas" and grid["share"] < 1
    )
    return (
        f"{_percent(grid['share'])} of the people are on a grid"
        f"{spreads * (grid['end_share'] > grid['share'] + 0.005)}"
        f"{': ' * bool(parts)}{'; '.join(parts)}.{modelled}"
    )


def _percent(part: float) -> str:
    return f"{100 * part:.0f} %"
