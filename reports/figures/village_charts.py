"""The charts of a village's mini-grid."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...planning.result import SiteResult
from ..messages.sentence import say
from .charts import Chart, key_above
from .palette import DISTINCT, MUTED
from .pathway_charts import WIDE
from .site_charts import WEEK_H, typical_week, weekdays


def charts_of_village(result: SiteResult) -> dict[str, Chart]:
    """Of the recommended case."""
    if result.minigrid_years is None or result.minigrid_hourly is None:
        return {}
    case = result.summary["village"]["case"]
    years, hourly = (t[t.case == case] for t in (result.minigrid_years, result.minigrid_hourly))
    looks = {
        "pv": (say("PV"), DISTINCT[1]),
        "gasifier": (say("Gasifier"), DISTINCT[2]),
        "diesel": (say("Diesel"), MUTED),
        "battery": (say("Battery"), DISTINCT[4]),
        "grid": (say("Grid"), DISTINCT[0]),
    }

    def used(table: pd.DataFrame, unit: str) -> dict[str, tuple[str, str]]:
        named = {f"{item}_{unit}": each for item, each in looks.items()}
        return {name: each for name, each in named.items() if name in table and table[name].any()}

    def by_year(axes: Axes) -> None:
        bottom = 0 * years.year
        for column, (label, colour) in used(years, "mwh").items():
            axes.bar(years.year, years[column], 0.8, bottom, color=colour, label=label)
            bottom = bottom + years[column]
        axes.plot(years.year[1:], years.sold_mwh[1:], color="black", lw=1.2, label=say("Sold"))
        axes.set_ylim(0, 1.05 * bottom.max())
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 5, 10]))
        key_above(axes, 5, 8)

    week = typical_week(hourly)

    def by_hour(axes: Axes) -> None:
        hours, bottom = np.arange(WEEK_H) + 0.5, np.zeros(WEEK_H)
        for column, (label, colour) in used(week, "kw").items():
            top = bottom + week[column].clip(lower=0).to_numpy()
            axes.fill_between(hours, bottom, top, step="mid", color=colour, lw=0, label=label)
            bottom = top
        load_kw = week.load_kw + week.cooling_kw
        axes.step(hours, load_kw, where="mid", color="black", lw=1, label=say("Load"))
        weekdays(axes, 5)

    return {
        "chart-village-years": Chart(
            say("Power made and sold"), say("MWh a year"), years, by_year, WIDE
        ),
        "chart-village-week": Chart(
            say("A typical week of the first year"), "kW", week, by_hour, WIDE
        ),
    }
