"""The charts of a site study."""

import datetime
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from babel.dates import get_day_names, get_month_names
from matplotlib.axes import Axes

from ...datasets.language import locale, mark, word
from ...planning.result import SiteResult
from ...planning.result.vocabulary import ELECTRIC_CHILLERS, PUMPS
from ..messages.names import UNITS, capitalised, label
from ..messages.numbers import number, rounded
from ..messages.sentence import say
from ..messages.site import CoolingUnit
from .charts import Chart, key_above
from .diagrams import drawn, flow_diagram, plant_diagram
from .palette import DISTINCT, MUTED

WEEK_H = 168
_FIRST_MONDAY_H = 72
_BILLS = {
    "residue_usd": mark("Residues"),
    "wood_usd": mark("Wood"),
    "diesel_usd": mark("Diesel"),
    "gas_usd": mark("Gas"),
    "grid_energy_usd": mark("Grid energy"),
    "grid_demand_usd": mark("Demand charge"),
    "water_usd": mark("Water"),
    "power_sale_usd": mark("Power sold"),
}

_COLOURS = [DISTINCT[n] for n in (1, 2, 0, 3, 5, 4, 6, 7)]

Series = dict[str, tuple[str, str]]
Draw = Callable[[Axes], None]


def parts_of(result: SiteResult, option: str) -> list[dict[str, Any]]:
    """Each piece of equipment, with the `title` and `detail` that it is shown by."""
    summary, cooling = result.summary, CoolingUnit.of(result)
    (equipment,) = (each["equipment"] for each in summary["options"] if each["option"] == option)
    parts = []
    for part in equipment:
        title = word(PUMPS) if part["role"] == "pumps" else label(part["item"])
        if part["size"] is None or part["role"] == "pumps":
            detail = ""
        elif part["role"] == "chiller":
            detail = cooling.power(part["size"])
        else:
            detail = f"{rounded(part['size'])} {UNITS[part['unit']]}"
        parts.append(part | {"title": capitalised(title), "detail": detail})
    return parts


def charts_of_option(result: SiteResult, option: str) -> dict[str, Chart]:
    def own(table: pd.DataFrame) -> pd.DataFrame:
        rows = table[table.option == option].drop(columns="option")
        return rows.loc[:, rows.any() | rows.columns.str.startswith(("load", "chiller"))]

    summary, cooling, parts = result.summary, CoolingUnit.of(result), parts_of(result, option)
    plant, of_power = result.options.set_index("option").loc[option], summary["service"] == "power"
    drive = "power" if plant.chiller in (*ELECTRIC_CHILLERS, "none") else "heat"
    week = typical_week(own(result.hourly))
    monthly = own(result.monthly)
    cash = own(result.cashflows)
    drivers = [p for p in parts if p["role"].startswith(drive) and f"{p['item']}_kw" in week]
    series = {p["item"]: (p["title"], _COLOURS[n % len(_COLOURS)]) for n, p in enumerate(drivers)}
    sources = {f"{item}_mwh": looks for item, looks in series.items() if f"{item}_mwh" in monthly}
    colours = (DISTINCT[n] for n in (2, 6, 7, 3, 0, 5, 4, 1))
    bills = {
        c: (say(_BILLS[c]), colour)
        for c, colour in zip(_BILLS, colours, strict=True)
        if c in monthly
    }
    supply = [number(supply_c, "g") for supply_c in summary["supply_c"]]
    peak = cooling.power(summary["peak_kw"] * plant.share_of_load)
    load = {
        "title": say("Soil beds") if summary["service"] == "soil_cooling" else say("Load"),
        "detail": say("{peak} at {supply} °C", peak=peak, supply=supply) if supply else peak,
    }
    monday = datetime.date(2021, 1, 1) + datetime.timedelta(hours=int(week.hour.iloc[0]))
    scheme, flows = plant_diagram(parts, load, of_power), flow_diagram(own(result.flows))
    output = _week_of_output(
        week, cooling, None if plant.chiller == "none" else label(plant.chiller)
    )
    sizes = pd.DataFrame(parts)[["item", "role", "size", "unit"]]
    wide = (5.2, 2.8)
    small = (4.0, 3.1)
    of_week = say("Power in a typical week") if of_power else say("Cooling in a typical week")
    month = get_month_names(locale=locale())[monday.month]
    supplied, by_month = (
        (say("Heat supplied"), say("Heat by month"))
        if drive == "heat"
        else (say("Power supplied"), say("Power by month"))
    )
    return {
        "plant": Chart(say("The plant"), "", sizes, partial(drawn, scheme), scheme.inches),
        "flows": Chart(
            say("Flows of energy"),
            say("MWh a year, at full load"),
            own(result.flows),
            partial(drawn, flows),
            flows.inches,
        ),
        "week": Chart(of_week, f"{cooling.name}, {month}", week, output, wide),
        "supply": Chart(supplied, "kW", week, _week_of_drive(week, series), wide),
        "months": Chart(by_month, "MWh", monthly, _by_month(monthly, sources), small),
        "bills": Chart(
            say("Energy and water by month"),
            say("USD, at full load"),
            monthly,
            _by_month(monthly, bills),
            small,
        ),
        "cash": Chart(
            say("Cash flow"), say("thousand USD, not discounted"), cash, _cash_flow(cash), small
        ),
    }


def typical_week(hourly: pd.DataFrame) -> pd.DataFrame:
    """The week from Monday whose load is the middle one of those that have any."""
    starts = np.arange(_FIRST_MONDAY_H, len(hourly) - WEEK_H, WEEK_H)
    loads = np.array([hourly.load_kw.iloc[start : start + WEEK_H].sum() for start in starts])
    in_use = np.argsort(loads, kind="stable")[(loads == 0).sum() :] if loads.any() else [0]
    start = starts[in_use[len(in_use) // 2]]
    return hourly.iloc[start : start + WEEK_H]


def weekdays(axes: Axes, columns: int = 3) -> None:
    axes.set_xticks(np.arange(0, WEEK_H + 1, 24), [""] * 8)
    days = get_day_names("abbreviated", locale=locale())
    axes.set_xticks(np.arange(12, WEEK_H, 24), [days[n] for n in range(7)], minor=True)
    axes.tick_params(which="minor", length=0)
    axes.set(xlim=(0, WEEK_H), ylim=(0, None))
    key_above(axes, columns)


def _week_of_output(week: pd.DataFrame, cooling: CoolingUnit, core: str | None) -> Draw:
    def draw(axes: Axes) -> None:
        hours, per_kw = np.arange(WEEK_H) + 0.5, cooling.per_kw
        made = week.chiller_kw * per_kw
        axes.fill_between(
            hours, made, step="mid", color=DISTINCT[4], lw=0, label=core and capitalised(core)
        )
        axes.step(hours, week.load_kw * per_kw, where="mid", color="black", lw=1, label=say("Load"))
        weekdays(axes)

    return draw


def _week_of_drive(week: pd.DataFrame, series: Series) -> Draw:
    """What each source gives, and what each storage gives back."""

    def draw(axes: Axes) -> None:
        hours, bottom = np.arange(WEEK_H) + 0.5, np.zeros(WEEK_H)
        for item, (name, colour) in series.items():
            top = bottom + week[f"{item}_kw"].clip(lower=0).to_numpy()
            axes.fill_between(hours, bottom, top, step="mid", color=colour, lw=0, label=name)
            bottom = top
        taken = week.chiller_input_kw if week.chiller_input_kw.any() else week.load_kw
        axes.step(hours, taken, where="mid", color="black", lw=1, label=say("Taken"))
        weekdays(axes)

    return draw


def _by_month(monthly: pd.DataFrame, series: Series) -> Draw:
    def draw(axes: Axes) -> None:
        above, below = np.zeros(12), np.zeros(12)
        for column, (name, colour) in series.items():
            values = monthly[column].to_numpy()
            if values.any():
                axes.bar(
                    range(12),
                    values,
                    0.75,
                    np.where(values < 0, below, above),
                    color=colour,
                    label=name,
                )
                above, below = above + values.clip(min=0), below + values.clip(max=0)
        axes.set_xticks(
            range(12), [get_month_names("narrow", locale=locale())[n + 1] for n in range(12)]
        )
        if above.any() or below.any():
            axes.set_ylim(1.05 * below.min(), 1.05 * above.max())
            key_above(axes, 2)

    return draw


def _cash_flow(cashflows: pd.DataFrame) -> Draw:
    def draw(axes: Axes) -> None:
        thousands = cashflows.net_usd / 1000
        colours = np.where(thousands < 0, DISTINCT[5], DISTINCT[0])
        axes.bar(cashflows.year, thousands, 0.75, color=colours)
        axes.plot(
            cashflows.year, thousands.cumsum(), color="black", lw=1.2, label=say("Running total")
        )
        if "salvage_usd" in cashflows:
            salvage = cashflows.salvage_usd.iloc[-1] / 1000
            top = thousands.iloc[-1]
            axes.bar(
                cashflows.year.iloc[-1],
                salvage,
                0.75,
                top - salvage,
                color=DISTINCT[4],
                label=say("Salvage value"),
            )
        axes.axhline(0, color=MUTED, lw=0.8)
        axes.locator_params(axis="x", integer=True, nbins=6)
        key_above(axes, 2)

    return draw
