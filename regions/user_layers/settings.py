"""The parts of a study that name the user's own files. Whatever is unset comes from the atlas."""

# ruff: noqa: RUF009 (each default is None)

from dataclasses import dataclass, field
from math import nan
from typing import Any, Literal

from ...plants.figures import FILE, Figure, Mapped, figure

_YEARS = (1950, 2060)


def _file(about: str, plan_only: bool = True, reader: str = "", **columns: float) -> str | None:
    """A layer that only adds to the sites names its `reader`, as module.function of this folder.

    Its `columns` are given with the value that they have without it. See `site_layers.py`.
    """
    described = Figure(about, FILE, source="", plan_only=plan_only)
    return field(default=None, metadata={"figure": described, "reader": reader, "columns": columns})


@dataclass(frozen=True)
class LayerSettings:
    population: str | None = _file("a raster of people, or a table of settlements")
    population_year: int | None = figure(
        None,
        "",
        "the year that it, or else state_population, counts; unset means the base year",
        "",
        valid=_YEARS,
        plan_only=True,
    )
    population_unit: Literal["auto", "count", "per_km2"] = figure(
        "auto",
        "",
        "what a pixel holds; auto means a count, unless the file says density",
        "",
        plan_only=True,
    )
    state_population: str | None = _file("a table of the people of each state, such as a census")
    state_supply: str | None = _file(
        "a table of prices of diesel and power, and hours of supply",
        reader="by_state.with_state_supply",
    )
    crops: str | None = _file("a table of harvests, or MapSPAM rasters of production")
    crops_year: int | None = figure(
        None,
        "",
        "the year to take from that table; unset means each place's latest",
        "",
        valid=_YEARS,
        plan_only=True,
    )
    weather: str | None = _file(
        "EPW, TMY, PVGIS or NASA POWER files; a site takes the nearest", plan_only=False
    )
    temperature: str | None = _file(
        "a raster of mean air temperature, for the year or by month", plan_only=False
    )
    sun: str | None = _file(
        "a raster of global irradiance, for the year or by month", plan_only=False
    )
    sun_unit: Literal[
        "auto",
        "kwh_per_day",
        "kwh_per_month",
        "kwh_per_year",
        "w",
        "mj_per_day",
        "kj_per_day",
        "wh_per_day",
    ] = figure("auto", "", "its unit, for each m2", "")
    travel_time: str | None = _file(
        "a raster of the time to the nearest city",
        reader="access.with_travel_time",
        travel_hours=0.0,
    )
    travel_time_unit: Literal["minutes", "hours"] = figure(
        "minutes", "", "its unit", "", plan_only=True
    )
    demand: str | None = _file("your own markets, landing sites or clinics, with any loads")
    heat_sources: str | None = _file("mills, factories and engines, with their heat or residues")
    candidates: str | None = _file("the only places where plants may stand")
    exclusions: str | None = _file("areas where none may stand")
    grid_lines: str | None = _file("power lines", reader="access.with_grid_distance", grid_km=nan)
    existing_plants: str | None = _file("cooling plants that already serve some demand")
    crs: str | None = figure(None, "", "the CRS of files that name none, such as EPSG:32632", "")


@dataclass(frozen=True)
class TableSettings:
    costs: str | None = _file("a table of costs of equipment", plan_only=False)
    prices: str | None = _file("a table of prices", plan_only=False)
    currency_per_usd: float | None = figure(
        None, "", "their currency for each US dollar; unset means they are in dollars", "",
        valid=(1e-3, 1e7),
    )  # fmt: skip
    residues: str | None = _file("a table of the properties of crop residues", plan_only=False)
    load: str | None = _file("a load whose shape all space cooling follows")


def _columns(table: str, plan_only: bool = True) -> Any:
    about = f'for each heading of {table}: "role", "role; unit" or "ignore"'
    return figure(None, "", about, "", plan_only=plan_only)


@dataclass(frozen=True)
class ColumnSettings:
    """A key such as "Heading: value" gives that value another text."""

    demand: Mapped | None = _columns("layers.demand")
    heat_sources: Mapped | None = _columns("layers.heat_sources")
    existing_plants: Mapped | None = _columns("layers.existing_plants")
    candidates: Mapped | None = _columns("layers.candidates")
    population: Mapped | None = _columns("layers.population")
    state_population: Mapped | None = _columns("layers.state_population")
    state_supply: Mapped | None = _columns("layers.state_supply")
    crops: Mapped | None = _columns("layers.crops")
    weather: Mapped | None = _columns("layers.weather", False)
    costs: Mapped | None = _columns("tables.costs", False)
    prices: Mapped | None = _columns("tables.prices", False)
    residues: Mapped | None = _columns("tables.residues", False)
    load: Mapped | None = _columns("load.file or tables.load", False)
    power_file: Mapped | None = _columns("site.power_file", False)


# The key of each file that has columns, and its name under `[columns]`.
LAYER_OF = {
    f"{section}.{name}": name
    for section, files in (("layers", LayerSettings), ("tables", TableSettings))
    for name in vars(files())
    if name in vars(ColumnSettings())
} | {"load.file": "load", "site.power_file": "power_file"}
