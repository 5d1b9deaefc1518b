"""The maps that cover every site: its supply, its best absorption project, and what would win."""

import itertools
from dataclasses import dataclass

import matplotlib
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...planning.result import HIGHEST_CARBON_USD, HIGHEST_DIESEL_USD, Result
from ...planning.result_words import kind_of
from ..text.wording import short
from .ground import Ground
from .palette import DISTINCT, Classes, classify
from .plant_kinds import colour_of

_NONE, _WINS = "#e9e6de", DISTINCT[2]
_LOSSES, _GAINS = ("#b35806", "#f1a340", "#fee0b6"), ("#c6dbef", "#6baed6", "#08519c")
_PRICES = {
    "residues": ("USD/t", "not even if free"),
    "carbon": ("USD/t", f"not up to {HIGHEST_CARBON_USD:,g}"),
    "diesel": ("USD/l", f"not up to {HIGHEST_DIESEL_USD:g}"),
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
        data = {"class": np.array([label for _, label in keys])[index]}
        data |= {} if values is None else {"value": values.to_numpy()}
        return cls(title, unit, shades[index], [keys[n] for n in np.unique(index)], data)


def site_layers(result: Result, ground: Ground) -> dict[str, Shading]:
    """A cell shows its largest town, if that has more people. An earlier format has none."""
    if "cheapest_technology" not in result.sites:
        return {}
    sites, summary = ground.main_sites, result.summary
    rate = round(100 * summary["discount_rate"], 1)
    irr_labels = [
        "below 0",
        f"0 to {rate / 2:g}",
        f"{rate / 2:g} to {rate:g}",
        f"{rate:g} or more: it pays",
    ]
    co2_t = sites.best_absorption_co2_avoided_t
    wins = (sites.cheapest_technology != "") & ~sites.cheapest_technology.str.startswith(
        "compression"
    )

    pays = sites.best_absorption_npv_usd > 0

    def price_map(verb: str, price: str, column: str) -> Shading:
        (unit, never), already = _PRICES[price], wins if verb == "win" else pays
        values = sites[column].mask(already)
        # The nearer to today's price, the darker.
        classes = classify(values, "Purples" if price == "residues" else "Purples_r", 2)
        keys = [*zip(classes.colours, classes.labels, strict=True)]
        keys += [(_WINS, f"it {verb}s already"), (_NONE, never)]
        index = np.where(values.isna(), len(keys) - 1 - already, classes.index(values))
        return Shading.of(f"Absorption would {verb} with {price} at", unit, index, keys, values)

    return (
        {
            "site_npv": _classed(
                "Absorption: NPV",
                f"USD in {summary['base_year']}",
                sites.best_absorption_npv_usd,
                _around_zero(sites.best_absorption_npv_usd),
            ),
            "site_irr": _classed(
                "Absorption: IRR",
                "% a year",
                100 * sites.best_absorption_irr,
                Classes([0, rate / 2, rate], [*_LOSSES, _GAINS[2]], irr_labels),
                "no project, or no single rate",
            ),
            "site_co2": _classed(
                "Absorption: CO2e avoided",
                f"t to {summary['end_year']}",
                co2_t,
                classify(co2_t, "Greens"),
            ),
            "cheapest": _cheapest(
                sites.cheapest_technology, summary["labels"], summary["base_year"]
            ),
            "pay_diesel": price_map("pay", "diesel", "break_even_diesel_usd_per_litre"),
            "pay_carbon": price_map("pay", "carbon", "break_even_carbon_usd_per_t"),
            "win_residue": price_map("win", "residues", "winning_residue_usd_per_t"),
            "win_carbon": price_map("win", "carbon", "winning_carbon_usd_per_t"),
            "win_diesel": price_map("win", "diesel", "winning_diesel_usd_per_litre"),
            "grid": grid_layer(sites, summary["base_year"], summary["end_year"]),
        }
        | _of_minigrids(result, sites)
        | _of_mills(sites)
    )


def _of_minigrids(result: Result, sites: pd.DataFrame) -> dict[str, Shading]:
    if result.minigrid is None:
        return {}
    found = result.minigrid.set_index("site_id").reindex(sites.site_id)
    lcoe, fall = found.lcoe_usd_per_kwh, 100 * found.tariff_fall_share
    unknown = "on the grid, or too few homes"
    return {
        "minigrid_lcoe": _classed(
            "Mini-grid: LCOE", "USD/kWh", lcoe, classify(lcoe, "Oranges", 2), unknown
        ),
        "minigrid_fall": _classed(
            "Cooling lowers its tariff by", "%", fall, classify(fall, "Greens", 2), unknown
        ),
    }


def _of_mills(sites: pd.DataFrame) -> dict[str, Shading]:
    if "mill_residue_t_per_year" not in sites or not sites.mill_residue_t_per_year.any():
        return {}
    at_mills = sites.mill_residue_t_per_year.where(sites.mill_residue_t_per_year > 0)
    classes = classify(at_mills, "YlOrBr")
    return {
        "mills": _classed("Residues at mills", "t in the base year", at_mills, classes, "no mill")
    }


def _classed(
    title: str, unit: str, values: pd.Series, classes: Classes, unknown: str = "no project fits"
) -> Shading:
    keys = [*zip(classes.colours, classes.labels, strict=True), (_NONE, unknown)]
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
    between = [f"{short(low)} to {short(high)}" for low, high in itertools.pairwise(breaks)]
    labels = [f"under {short(breaks[0])}", *between, f"{short(breaks[-1])} or more"]
    return Classes(breaks, [*_LOSSES[-len(losses) - 1 :], *_GAINS[-len(gains) - 1 :]], labels)


def _cheapest(codes: pd.Series, labels: dict[str, str], year: int) -> Shading:
    index, found = pd.factorize(codes.fillna(""), sort=True)
    keys = []
    for chiller, _, source in (code.partition("_on_") for code in found):
        if not chiller:
            keys.append((_NONE, "too little demand"))
        else:
            keys.append((colour_of(chiller, source), kind_of(chiller, source, labels)))
    return Shading.of("The cheapest technology", f"if built in {year}", index, keys)


def grid_layer(sites: pd.DataFrame, year: int, end_year: int) -> Shading:
    keys = [(DISTINCT[0], "reliable"), (DISTINCT[4], "weak"), ("#bfe0f5", "has come since")]
    keys += [(DISTINCT[1], f"comes by {end_year}"), (_NONE, "none")]
    cases = [sites.supply == "reliable", sites.supply == "weak", sites.grid_from_year <= year]
    index = np.select([*cases, sites.grid_from_year.notna()], range(4), 4)
    return Shading.of("The grid", f"in {year}", index, keys)


def resource_layers(result: Result, ground: Ground, period: int = 0) -> dict[str, Shading]:
    """People and residues grow as the region's do. Every year has the base year's classes."""
    first, then = result.summary["periods"][0], result.summary["periods"][period]
    keys = {"people": "population", "residues": "biomass_available_t"}
    layers = {}
    for name, (title, unit, values, colour_map, digits) in ground.resources().items():
        # Classes follow the land that has any, or a desert would take them all.
        classes = classify(values[values >= 0.5], colour_map, digits)
        if name in keys:
            values, unit = (
                values * then[keys[name]] / (first[keys[name]] or 1),
                f"{unit}, in {then['year']}",
            )
        index = np.where(values >= 0.5, 1 + classes.index(values), 0)
        legend = [("#ffffff", "next to none"), *zip(classes.colours, classes.labels, strict=True)]
        layers[name] = Shading.of(title, unit, index, legend, values)
    return layers
