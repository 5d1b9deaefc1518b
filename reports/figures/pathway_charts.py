"""The charts of need and supply, of who pays, and of the supply curve."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...planning.result import Result
from ..messages.sentence import say
from .charts import Chart, key_above
from .palette import DISTINCT, MUTED

WIDE = (9.0, 3.0)


def charts_of_pathway(plan: Result) -> dict[str, Chart]:
    if plan.need is None or plan.pathway is None:
        return {}
    charts = {}
    for kind, title, unit in (
        ("short_stay", say("Cold rooms: need and supply"), say("t")),
        ("ice", say("Ice: need and supply"), say("t a day")),
    ):
        if len(own := plan.need[plan.need.kind == kind]):
            charts[f"need-{kind.replace('_', '-')}"] = _need(own, title, unit)
    if len(plan.plants):
        charts["who-pays"] = _who_pays(plan.pathway)
    if plan.supply_curve is not None and len(plan.supply_curve):
        charts["supply-curve"] = _supply_curve(plan.supply_curve)
    return charts


def _need(need: pd.DataFrame, title: str, unit: str) -> Chart:
    sums = need.groupby("year")[["stock", "planned", "gap"]].sum()

    def draw(axes: Axes) -> None:
        labels = say("Existing stores"), say("This plan"), say("Gap that is left")
        colours = MUTED, DISTINCT[0], "#f3d9b1"
        axes.stackplot(sums.index, sums.to_numpy().T, labels=labels, colors=colours)
        axes.margins(x=0)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 5, 10]))
        key_above(axes, 3, 8)

    return Chart(title, unit, sums.reset_index(), draw, (5.6, 2.5))


def _who_pays(pathway: pd.DataFrame) -> Chart:
    parts = {
        "private_capital_usd": (say("Private capital"), DISTINCT[0]),
        "grant_usd": (say("Grant"), DISTINCT[1]),
        "operating_subsidy_usd": (say("Operating subsidy"), DISTINCT[5]),
    }

    def draw(axes: Axes) -> None:
        bottom = 0 * pathway.year
        for column, (label, colour) in parts.items():
            axes.bar(pathway.year, pathway[column] / 1e6, 0.8, bottom, color=colour, label=label)
            bottom = bottom + pathway[column] / 1e6
        axes.set_ylim(0, 1.05 * bottom.max())
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 5, 10]))
        key_above(axes, 3, 8)

    return Chart(say("Who pays"), say("million USD a year"), pathway[["year", *parts]], draw, WIDE)


def _supply_curve(curve: pd.DataFrame) -> Chart:
    looks = {
        "compression": (say("Compression: cost"), say("Compression: subsidy"), DISTINCT[0]),
        "absorption": (say("Absorption: cost"), say("Absorption: subsidy"), DISTINCT[2]),
    }

    def draw(axes: Axes) -> None:
        for technology, own in curve.groupby("technology"):
            cost, subsidy, colour = looks[str(technology)]
            edges = [0, *100 * own.gap_share]
            for usd, label, line in (
                (own.cost_usd_per_t_year, cost, "-"),
                (own.subsidy_usd_per_t_year, subsidy, "--"),
            ):
                axes.stairs(
                    usd,
                    edges,
                    baseline=None,
                    color=colour,
                    linestyle=line,
                    label=label,
                    linewidth=1.6,
                )
        axes.set(xlim=(0, 100), xlabel=say("Share of today's gap, %"))
        axes.set_ylim(bottom=0)
        key_above(axes, 2, 8)

    unit = say("USD a year for each further tonne of cold room, with its ice")
    return Chart(say("Supply curve"), unit, curve, draw, (9.0, 3.6))
