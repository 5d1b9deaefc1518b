"""The maps that cover every site: its supply, its best absorption project, and what would win."""

from dataclasses import dataclass

import matplotlib
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.language import mark
from ...planning.result import Result
from ...planning.result.vocabulary import (
    ABSORPTION_CHILLERS,
    HIGHEST_CARBON_USD,
    HIGHEST_DIESEL_USD,
)
from ..messages.sentence import say
from .map_area import MapArea
from .palette import DISTINCT, Classes, class_labels, classify
from .plant_kinds import colour_of, kind_name

FIRST_YEARS = 5
_NONE, _WINS = "#e9e6de", DISTINCT[2]
_LOSSES, _GAINS = ("#b35806", "#f1a340", "#fee0b6"), ("#c6dbef", "#6baed6", "#08519c")
_PRICES = {
    "residues": ("USD/t", mark("not even if free"), 0),
    "carbon": ("USD/t", mark("not up to {most:,g}"), HIGHEST_CARBON_USD),
    "diesel": ("USD/l", mark("not up to {most:,g}"), HIGHEST_DIESEL_USD),
}


@dataclass(frozen=True, eq=False)
class Shading:
    """A colour for each of the ground's cells, and the legend of those that are used.

    `data` has each cell's class, and its value if it has one.
    """

    title: str
    unit: str
    colours: NDArray
    legend: list[tuple[str, str]]
    data: dict[str, NDArray]

    @property
    def shows_anything(self) -> bool:
        return any(colour != _NONE for colour, _ in self.legend)

    @classmethod
    def of(
        cls,
        title: str,
        unit: str,
        index: NDArray,
        keys: list[tuple[str, str]],
        values: pd.Series | None = None,
    ) -> "Shading":
        shades = np.array([matplotlib.colors.to_rgba(colour) for colour, _ in keys])
        data = {"class": np.array([text for _, text in keys])[index]}
        data |= {} if values is None else {"value": values.to_numpy()}
        return cls(title, unit, shades[index], [keys[n] for n in np.unique(index)], data)


def picture_name(layer: str) -> str:
    return f"map-{layer.replace('_', '-')}"


def site_layers(result: Result, ground: MapArea) -> dict[str, Shading]:
    """A cell shows its largest town, if that has more people. Format 1 judged no site's supply."""
    if (result.sites.supply == "").all():
        return {}
    sites, summary = ground.main_sites, result.summary
    rate = round(100 * summary["discount_rate"], 1)
    npv_usd = sites.best_absorption_npv_usd
    co2_t = sites.best_absorption_co2_avoided_t
    labels = [*class_labels([0, rate / 2, rate])[:-1], say("{rate:g} or more: it pays", rate=rate)]
    of_irr = Classes([0, rate / 2, rate], [*_LOSSES, _GAINS[2]], labels)
    pays = npv_usd > 0, say("it pays already")
    wins = (
        sites.cheapest_technology.str.partition("_on_")[0].isin(ABSORPTION_CHILLERS),
        say("it wins already"),
    )

    def price_map(
        title: str, price: str, values: pd.Series, already: pd.Series, now: str
    ) -> Shading:
        (unit, never, most), values = _PRICES[price], values.mask(already)
        # The nearer to today's price, the darker.
        classes = classify(values, "Purples" if price == "residues" else "Purples_r", 2)
        keys = [
            *zip(classes.colours, classes.labels, strict=True),
            (_WINS, now),
            (_NONE, say(never, most=most)),
        ]
        index = np.where(values.isna(), len(keys) - 1 - already, classes.index(values))
        return Shading.of(title, unit, index, keys, values)

    return {
        "site_npv": _classed(
            say("Absorption: NPV"),
            say("USD in {base_year}", **summary),
            npv_usd,
            _around_zero(npv_usd),
        ),
        "site_irr": _classed(
            say("Absorption: IRR"),
            say("% a year"),
            100 * sites.best_absorption_irr,
            of_irr,
            say("no project, or no single rate"),
        ),
        "site_co2": _classed(
            say("Absorption: CO₂e avoided"),
            say("t to {end_year}", **summary),
            co2_t,
            classify(co2_t, "Greens"),
        ),
        "cheapest": _cheapest(sites.cheapest_technology, summary["base_year"]),
        "pay_diesel": price_map(
            say("Absorption would pay with diesel at"),
            "diesel",
            sites.break_even_diesel_usd_per_litre,
            *pays,
        ),
        "pay_carbon": price_map(
            say("Absorption would pay with carbon at"),
            "carbon",
            sites.break_even_carbon_usd_per_t,
            *pays,
        ),
        "win_residue": price_map(
            say("Absorption would win with residues at"),
            "residues",
            sites.winning_residue_usd_per_t,
            *wins,
        ),
        "win_carbon": price_map(
            say("Absorption would win with carbon at"),
            "carbon",
            sites.winning_carbon_usd_per_t,
            *wins,
        ),
        "win_diesel": price_map(
            say("Absorption would win with diesel at"),
            "diesel",
            sites.winning_diesel_usd_per_litre,
            *wins,
        ),
        "grid": grid_layer(sites, summary["base_year"], summary["end_year"]),
        **_of_need(result, ground),
        **_of_minigrids(result, sites),
        **_of_mills(sites),
    }


def _of_need(result: Result, ground: MapArea) -> dict[str, Shading]:
    sites, year = result.sites, result.summary["base_year"]
    if result.need is None or not sites.wanted_storage_t.any():
        return {}
    # A sliver of coast would otherwise set the scale.
    area_km2 = np.maximum(ground.cells.area_km2, ground.cells.area_km2.median() / 4).to_numpy()
    need_t, gap_t = (
        (100 * ground.in_cells(sites[name], "sum") / area_km2).where(lambda t: t > 0)
        for name in ("wanted_storage_t", "storage_gap_t")
    )
    unit, classes = say("t for each 100 km², in {year}", year=year), classify(need_t, "YlOrRd")
    layers = {
        "need": _classed(say("Need of cold rooms"), unit, need_t, classes, say("none")),
        "gap": _classed(say("Gap in cold rooms"), unit, gap_t, classes, say("none")),
    }
    if not result.summary["gap_closing"]:
        return layers
    first = ground.in_cells(sites.first_build_year, "min")
    keys = [
        (DISTINCT[0], say("{first} to {last}", first=year, last=year + FIRST_YEARS - 1)),
        ("#bfe0f5", say("later")),
        ("#f3d9b1", say("its gap is left")),
        (_NONE, say("no gap")),
    ]
    index = np.select([first < year + FIRST_YEARS, first.notna(), gap_t.notna()], range(3), 3)
    subsidy_usd = ground.in_cells(result.sites.subsidy_usd_per_t, "min")
    return layers | {
        "first_years": Shading.of(
            say("Sites of the first five years"), say("first plant built"), index, keys, first
        ),
        "subsidy": _classed(
            say("Subsidy"),
            say("USD for each tonne of cold room, when it is built"),
            subsidy_usd,
            classify(subsidy_usd, "Oranges", 2),
            say("no plant"),
        ),
    }


def _of_minigrids(result: Result, sites: pd.DataFrame) -> dict[str, Shading]:
    if result.minigrid is None:
        return {}
    found = result.minigrid.set_index("site_id").reindex(sites.site_id)
    lcoe, fall = found.lcoe_usd_per_kwh, 100 * found.tariff_fall_share
    unknown = say("on the grid, or too few homes")
    return {
        "minigrid_lcoe": _classed(
            say("Mini-grid: LCOE"), "USD/kWh", lcoe, classify(lcoe, "Oranges", 2), unknown
        ),
        "minigrid_fall": _classed(
            say("Cooling lowers its tariff by"), "%", fall, classify(fall, "Greens", 2), unknown
        ),
    }


def _of_mills(sites: pd.DataFrame) -> dict[str, Shading]:
    if not sites.mill_residue_t_per_year.any():
        return {}
    at_mills = sites.mill_residue_t_per_year.where(sites.mill_residue_t_per_year > 0)
    classes = classify(at_mills, "YlOrBr")
    return {
        "mills": _classed(
            say("Residues at mills"), say("t in the base year"), at_mills, classes, say("no mill")
        )
    }


def _classed(
    title: str, unit: str, values: pd.Series, classes: Classes, unknown: str = ""
) -> Shading:
    keys = [
        *zip(classes.colours, classes.labels, strict=True),
        (_NONE, unknown or say("no project fits")),
    ]
    return Shading.of(
        title, unit, np.where(values.isna(), len(keys) - 1, classes.index(values)), keys, values
    )


def _around_zero(values: pd.Series) -> Classes:
    """Up to three classes of loss and three of gain, so that no class holds both."""
    losses, gains = (
        sorted({float(f"{q:.1g}") for q in side.quantile([1 / 3, 2 / 3]).dropna()} - {0})
        for side in (values[values < 0], values[values > 0])
    )
    breaks = [*losses, 0.0, *gains]
    return Classes(
        breaks, [*_LOSSES[-len(losses) - 1 :], *_GAINS[-len(gains) - 1 :]], class_labels(breaks)
    )


def _cheapest(codes: pd.Series, year: int) -> Shading:
    index, found = pd.factorize(codes, sort=True)
    keys = []
    for chiller, _, source in (code.partition("_on_") for code in found):
        if not chiller:
            keys.append((_NONE, say("too little demand")))
        else:
            keys.append((colour_of(chiller, source), kind_name(chiller, source)))
    return Shading.of(
        say("The cheapest technology"), say("if built in {year}", year=year), index, keys
    )


def grid_layer(sites: pd.DataFrame, year: int, end_year: int) -> Shading:
    keys = [
        (DISTINCT[0], say("reliable")),
        (DISTINCT[4], say("weak")),
        ("#bfe0f5", say("has come since")),
    ]
    keys += [(DISTINCT[1], say("comes by {year}", year=end_year)), (_NONE, say("none"))]
    cases = [sites.supply == "reliable", sites.supply == "weak", sites.grid_from_year <= year]
    index = np.select([*cases, sites.grid_from_year.notna()], range(4), 4)
    return Shading.of(say("The grid"), say("in {year}", year=year), index, keys)


def resource_layers(result: Result, ground: MapArea, period: int = 0) -> dict[str, Shading]:
    """People and residues grow as the region's do. Every year has the base year's classes."""
    first, then = result.summary["periods"][0], result.summary["periods"][period]
    keys = {"people": "population", "residues": "biomass_available_t"}
    layers = {}
    for name, (title, unit, values, colour_map, digits) in ground.resources().items():
        # Classes follow the land that has any, or a desert would take them all.
        classes = classify(values[values >= 0.5], colour_map, digits)
        if name in keys:
            values = values * then[keys[name]] / (first[keys[name]] or 1)
            unit = say("{unit}, in {year}", unit=unit, **then)
        index = np.where(values >= 0.5, 1 + classes.index(values), 0)
        legend = [
            ("#ffffff", say("next to none")),
            *zip(classes.colours, classes.labels, strict=True),
        ]
        layers[name] = Shading.of(title, unit, index, legend, values)
    return layers
