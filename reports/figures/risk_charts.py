"""The charts of risk and of the cost of abatement. Each draws on axes, for a page or for print."""

from textwrap import shorten
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..messages.basis import span
from ..messages.names import capitalised
from ..messages.numbers import rounded
from ..messages.sentence import say
from .charts import key_above
from .palette import DISTINCT, MUTED

BARS = 9


def tornado(axes: Axes, risk: dict[str, Any], about: dict[str, str], npv_usd: float) -> None:
    rows = risk["tornado"][:BARS][::-1]
    for end, colour, text in (
        ("low", DISTINCT[0], say("At its low")),
        ("high", DISTINCT[1], say("At its high")),
    ):
        widths = [(row[f"npv_at_{end}_usd"] - npv_usd) / 1e6 for row in rows]
        axes.barh(range(len(rows)), widths, 0.65, npv_usd / 1e6, color=colour, label=text)
    names = [
        shorten(capitalised(about[row["key"]]), 42, placeholder="…")
        + "\n"
        + span(rounded(row["low"], 2), rounded(row["high"], 2))
        for row in rows
    ]
    axes.set_yticks(range(len(rows)), names, size=7.5)
    axes.axvline(npv_usd / 1e6, color="black", lw=0.8)
    axes.use_sticky_edges = False
    axes.grid(False)
    axes.grid(axis="x")
    key_above(axes, 2)


def spread(axes: Axes, risk: dict[str, Any]) -> None:
    edges = np.array(risk["histogram"]["edges_usd"]) / 1e6
    axes.stairs(risk["histogram"]["draws"], edges, fill=True, color=DISTINCT[4])
    for name in ("p10", "p50", "p90"):
        at = risk[f"npv_{name}_usd"] / 1e6
        axes.axvline(at, color="black", lw=0.8, ls="-" if name == "p50" else "--")
        axes.annotate(
            name.upper(), (at, 1.01), xycoords=("data", "axes fraction"), ha="center", size=9
        )
    axes.set_ylabel(say("Draws"))


def abatement(axes: Axes, plants: pd.DataFrame, kinds: pd.Series, colours: dict[str, str]) -> None:
    """Each plant is as wide as what it avoids, and as high as each tonne costs."""
    avoiding = plants[(plants.co2_avoided_t_per_year > 0) & plants.abatement_usd_per_t.notna()]
    avoiding = avoiding.sort_values("abatement_usd_per_t", kind="stable")
    total_kt = np.append(0, avoiding.co2_avoided_t_per_year.cumsum() / 1000)
    edges = np.linspace(0, total_kt[-1], 601)
    shown = (
        avoiding.iloc[np.searchsorted(total_kt, (edges[1:] + edges[:-1]) / 2) - 1]
        if len(avoiding)
        else avoiding
    )
    for kind, colour in colours.items():
        if (own := kinds[shown.index] == kind).any():
            axes.stairs(shown.abatement_usd_per_t * own, edges, fill=True, color=colour, label=kind)
    axes.axhline(0, color=MUTED, lw=0.8)
    axes.set(xlabel=say("Thousand t of CO₂e avoided a year"), ylabel=say("USD per tonne"))
    if len(shown):
        key_above(axes)
