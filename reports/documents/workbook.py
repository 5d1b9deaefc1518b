"""A result as an Excel workbook, whose cash flows, NPV and IRR follow a few inputs."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ...planning.result import Result, SiteResult
from ..text.answer import settings_of
from ..text.assumption_tables import records
from ..text.site_answer import baseline_of, valued_against

_MOST_ROWS = 1_048_575
_FOLLOWS = {
    **dict.fromkeys(["investment_usd", "replacement_usd", "upkeep_usd"], ("capex_factor",)),
    **dict.fromkeys(
        ["cooling_value_usd", "crop_income_usd", "power_value_usd"], ("fee_factor", "use_share")
    ),
    **dict.fromkeys(
        [
            "carbon_credit_usd",
            "power_sale_usd",
            "haulage_usd",
            "wood_usd",
            "gas_usd",
            "water_usd",
            "heat_usd",
        ],
        ("use_share",),
    ),
    "diesel_usd": ("diesel_price", "use_share"),
    "residue_usd": ("residue_price", "use_share"),
    "grid_usd": ("grid_price", "use_share"),
}
_NOTES = (
    "Change a shaded cell, and each cash flow, NPV and IRR follows.",
    "Fees stay as planned when fuel prices or use change. So does salvage when the rate does.",
    "The other columns and sheets are as planned. For all of them anew, use coolsite appraise.",
)


def write_workbook(result: Result | SiteResult, path: Path) -> None:
    of_site, summary, cash = isinstance(result, SiteResult), result.summary, result.cashflows
    plants = (
        result.options
        if isinstance(result, SiteResult)
        else pd.DataFrame(result.plants.drop(columns="geometry"))
    )
    if len(cash) > _MOST_ROWS:
        raise OSError("its cash flows have more rows than a workbook can hold")
    rows = (
        pd.Series(range(2, len(cash) + 2)).groupby(cash.iloc[:, 0].to_numpy()).agg(["min", "max"])
    )
    net, last_part = (xl_col_to_name(len(cash.columns) - n) for n in (1, 2))

    def npv(_: int, plant: dict[str, Any]) -> str:
        first, last = rows.loc[plant[plants.columns[0]]]
        return (
            f"='Cash flows'!{net}{first}+NPV(discount_rate,'Cash "
            f"flows'!{net}{first + 1}:{net}{last})"
        )

    def irr(_: int, plant: dict[str, Any]) -> str | None:
        first, last = rows.loc[plant[plants.columns[0]]]
        # A spreadsheet would give a number even where there are several, so those stay empty.
        return (
            None
            if plant["irr"] is None
            else f"=IRR('Cash flows'!{net}{first}:{net}{last},{plant['irr']:.2f})"
        )

    def capex(_: int, plant: dict[str, Any]) -> str:
        return f"={plant['capex_usd']!r}*capex_factor"

    inputs = _inputs(settings_of(result))
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
            book.define_name("discount_rate", "=Summary!$B$2")
            _summary(book, summary, None if of_site else plants, inputs)
            _sheet(
                book,
                "Options" if of_site else "Plants",
                plants,
                {"npv_usd": npv, "irr": irr, "capex_usd": capex},
            )
            _sheet(
                book,
                "Cash flows",
                cash,
                _live_cash(plants, summary, inputs, _without_grant(result))
                | {"net_usd": lambda row, _: f"=SUM(C{row}:{last_part}{row})"},
            )
            if result.equipment is not None:
                _sheet(book, "Equipment", result.equipment, {})
            if result.minigrid is not None:
                _sheet(book, "Mini-grid", result.minigrid, {})
            _sheet(book, "Financing", result.financing, {})
            if not of_site:
                _sheet(book, "Periods", pd.DataFrame(summary["periods"]), {})
            _sheet(book, "Assumptions", result.assumptions, {})
    except xlsxwriter.exceptions.FileCreateError as error:
        raise OSError(str(error)) from error


class Input(NamedTuple):
    label: str
    value: float
    looks: str


def _inputs(study: dict[str, Any]) -> dict[str, Input]:
    """The cells that can be changed, by their names in the formulas."""
    prices, use = study["prices"], study.get("operation", {}).get("use_share", 1.0)
    inputs = {
        "fee_factor": Input("Fees, over those planned", 1.0, "0%"),
        "use_share": Input("Use, as a share of what the plants are sized for", use, "0%"),
        "diesel_price": Input("Diesel, USD/l", prices["diesel_usd_per_litre"], "0.00"),
        "residue_price": Input("Residues, USD/t", prices["residue_usd_per_t"], "0.0"),
        "grid_price": Input("Grid power, USD/kWh", prices.get("grid_usd_per_kwh"), "0.000"),
        "capex_factor": Input("Capex and O&M, over those planned", 1.0, "0%"),
    }
    inputs = {name: each for name, each in inputs.items() if each.value not in (None, "none", 0)}
    return inputs | {"grant_share": Input("Grant, of capex", study["policy"]["grant_share"], "0%")}


def _without_grant(result: Result | SiteResult) -> str | None:
    """A site's baseline that earns no fee is what happens with no project, and so gets no grant."""
    if isinstance(result, SiteResult) and valued_against(result) is None:
        return baseline_of(result)
    return None


def _live_cash(
    plants: pd.DataFrame, summary: dict[str, Any], inputs: dict[str, Input], ungranted: str | None
) -> dict[str, Any]:
    """Each part of the cash flow, as its planned figure times the inputs that it follows."""
    first_salvage_usd = plants.set_index(plants.columns[0]).get("first_salvage_usd", {})

    def scaled(part: str) -> Any:
        names = [name for name in _FOLLOWS[part] if name in inputs]
        factors = "".join(f"*{name}/{inputs[name].value!r}" for name in names)
        return lambda _, cash: f"={cash[part]!r}{factors}" if cash[part] else None

    def grant(_: int, cash: dict[str, Any]) -> str | None:
        if not cash["investment_usd"] or cash[plants.columns[0]] == ungranted:
            return None
        return f"={-cash['investment_usd']!r}*capex_factor*grant_share"

    def salvage(_: int, cash: dict[str, Any]) -> str | None:
        if cash["year"] != summary["end_year"]:
            return None
        lost_usd = float(first_salvage_usd.get(next(iter(cash.values())), 0))
        lost_usd *= cash[plants.columns[0]] != ungranted
        more = f"(grant_share-{inputs['grant_share'].value!r})"
        return f"=({cash['salvage_usd']!r}-{more}*{lost_usd!r})*capex_factor"

    return {part: scaled(part) for part in _FOLLOWS} | {"grant_usd": grant, "salvage_usd": salvage}


def _summary(
    book: xlsxwriter.Workbook,
    summary: dict[str, Any],
    plants: pd.DataFrame | None,
    inputs: dict[str, Input],
) -> None:
    sheet, money = book.add_worksheet("Summary"), book.add_format({"num_format": "#,##0"})
    sheet.set_column(0, 0, 46)
    sheet.set_column(1, 1, 18)
    sheet.write_string(
        0,
        0,
        summary.get("region") or summary["site"],
        book.add_format({"bold": True, "font_size": 14}),
    )
    sheet.write_string(1, 0, "Real discount rate")
    sheet.write_number(
        1,
        1,
        summary["discount_rate"],
        book.add_format({"num_format": "0.0%", "bg_color": "#fff8e8"}),
    )
    if plants is not None and len(plants):
        capex, npv, year = (
            "Plants!{0}2:{0}{1}".format(
                xl_col_to_name(plants.columns.get_loc(name)), len(plants) + 1
            )
            for name in ("capex_usd", "npv_usd", "build_year")
        )
        for row, (label, formula, key) in enumerate(
            (
                ("Plants", f"=COUNT({npv})", "plants"),
                ("Capex, USD", f"=SUM({capex})", "capex_usd"),
                (
                    f"Net present value in {summary['base_year']}, USD",
                    f"=SUMPRODUCT({npv}/(1+discount_rate)^({year}-{summary['base_year']}))",
                    "npv_usd",
                ),
            ),
            start=2,
        ):
            sheet.write_string(row, 0, label)
            sheet.write_formula(row, 1, formula, money, summary[key])
    for row, (name, each) in enumerate(inputs.items(), start=6):
        sheet.write_string(row, 0, each.label)
        looks = book.add_format({"num_format": each.looks, "bg_color": "#fff8e8"})
        sheet.write_number(row, 1, each.value, looks)
        book.define_name(name, f"=Summary!$B${row + 1}")
    for row, note in enumerate(_NOTES, start=7 + len(inputs)):
        sheet.write_string(row, 0, note)


def _sheet(
    book: xlsxwriter.Workbook, name: str, table: pd.DataFrame, formulas: dict[str, Any]
) -> None:
    sheet, heading = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    money, rate = (book.add_format({"num_format": pattern}) for pattern in ("#,##0", "0.0%"))
    looks = [
        money if column.endswith(("_usd", "_local")) else rate if column.endswith("irr") else None
        for column in table
    ]
    for column, title in enumerate(table):
        wide = title in ("about", "source", "key", "site")
        sheet.set_column(column, column, 40 if wide else max(len(title) + 3, 11))
        sheet.write_string(0, column, title, heading)
    sheet.freeze_panes(1, 1)
    for row, record in enumerate(records(table), start=1):
        for column, (title, value) in enumerate(record.items()):
            if title in formulas and (formula := formulas[title](row + 1, record)):
                sheet.write_formula(row, column, formula, looks[column], value)
            elif isinstance(value, str):
                sheet.write_string(row, column, value)
            elif value is not None:
                sheet.write_number(row, column, value, looks[column])
