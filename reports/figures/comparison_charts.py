"""The charts and maps of a comparison, by name."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...datasets.language import mark
from ...planning.result import Comparison
from ..messages.names import titled
from ..messages.numbers import number
from ..messages.sentence import say
from .charts import Chart
from .map_area import MapArea
from .palette import DISTINCT, MUTED
from .sheet import MapSheet

# A place is changed if a scenario builds this share more or less there.
CHANGED = 0.1
_BARS = {
    "npv_usd": (mark("Net present value"), mark("million USD, in the base year"), 1e6),
    "capex_usd": (mark("Capex"), mark("million USD"), 1e6),
    "cold_chain_people": (mark("People with a cold chain"), mark("million, in the end year"), 1e6),
    "co2_avoided_t": (mark("CO₂e avoided"), mark("thousand t, in the end year"), 1e3),
    "co2_t": (mark("CO₂e emitted"), mark("thousand t, in the end year"), 1e3),
}
Group = tuple[pd.Series, pd.Series, str, str, str]


def bars_of(comparison: Comparison) -> dict[str, Chart]:
    totals = comparison.totals
    return {
        column: Chart(
            say(title),
            say(unit),
            totals[["scenario", column]],
            partial(_bars, totals, totals[column] / per),
            (5.0, 0.9 + 0.28 * len(totals)),
        )
        for column, (title, unit, per) in _BARS.items()
        if column != ("co2_avoided_t" if comparison.summary["closes_gap"] else "co2_t")
    }


def _bars(totals: pd.DataFrame, values: pd.Series, axes: Axes) -> None:
    colours = [MUTED] + [DISTINCT[0]] * (len(totals) - 1)
    axes.barh(range(len(totals)), values, 0.65, color=colours)
    axes.set_yticks(range(len(totals)), [titled(name) for name in totals.scenario])
    axes.invert_yaxis()
    axes.grid(False)
    axes.grid(axis="x")


def maps_of(comparison: Comparison) -> dict[str, Chart]:
    """One for each scenario but the first, and under the first's name that of their agreement."""
    places, (first, *others) = comparison.places, comparison.summary["scenarios"]
    columns = [f"{name}_kw" for name in (first, *others)]
    most_kw, before = places[columns].max(axis=1), places[columns[0]]
    named = places.assign(kind="town", name=places.site, population=most_kw)
    ground = MapArea(named, comparison.states, 0)

    def mapped(title: str, groups: list[Group], forbidden: Sequence[list[float]] = ()) -> Chart:
        def draw(axes: Axes) -> None:
            sheet, largest = MapSheet(axes, ground, ""), np.sqrt(most_kw.to_numpy().max(initial=1))
            for among, kw, colour, text, marker in groups:
                # The root keeps a city from shrinking every other place to a speck.
                size = np.sqrt(kw[among])
                sheet.dots(
                    places[among], size, colour, f"{text} ({number(among.sum())})", largest, marker
                )
            if forbidden:
                at = pd.DataFrame(forbidden, columns=["lon", "lat"])
                sheet.dots(at, 0 * at.lon + 0.4, "black", say("Forbidden"), 1, "X")
            sheet.legend(columns=3)

        size = 5.5, 5.5 / float(np.clip(ground.aspect, 0.8, 2)) + 0.5
        return Chart(
            title,
            say("mean load served"),
            places[["site", "admin1", "lon", "lat", *columns]],
            draw,
            size,
        )

    always = places.scenarios == len(columns)
    agreed = [
        (~always, 0 * most_kw, MUTED, say("In some"), "o"),
        (always, before, DISTINCT[0], say("In every scenario"), "o"),
    ]
    maps = {first: mapped(say("Places chosen in every scenario"), agreed)}
    for name in others:
        change = places[f"{name}_kw"] - before
        same = (change.abs() <= CHANGED * before) & (before > 0)
        maps[name] = mapped(
            say("Where {name} builds more or less", name=titled(name)),
            [
                (same, 0 * change, MUTED, say("Alike"), "o"),
                (~same & (change > 0), change, DISTINCT[0], say("More"), "^"),
                (~same & (change < 0), -change, DISTINCT[5], say("Less"), "v"),
            ],
            comparison.summary["forbidden_at"][name],
        )
    return maps
