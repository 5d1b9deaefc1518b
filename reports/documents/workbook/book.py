"""The sheets of the workbook, in their order."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import quote_sheetname

from ....datasets.language import word
from ....planning.result import Result, SiteResult
from ....planning.result.columns import CASHFLOWS
from ...messages.basis import settings_of
from ...messages.names import described
from ...messages.sentence import say
from ...messages.site import valued_against
from .cash import AT_END_OF_LIFE, AT_END_YEAR, LiveCash
from .inputs import Cell, inputs_of, workings
from .loans import LiveLoans, least, with_workings
from .sheets import Formula, Sheet, irr_of, shown

_MOST_ROWS = 1_048_575


def write_workbook(result: Result | SiteResult, path: Path) -> None:
    if len(result.cashflows) > _MOST_ROWS:
        raise OSError(say("its cash flows have more rows than a workbook can hold"))
    summary, study = result.summary, settings_of(result)
    if isinstance(result, SiteResult):
        plants = Sheet(say("Options"), result.options)
    else:
        plants = Sheet(say("Plants"), pd.DataFrame(result.plants.drop(columns="geometry")))
    loans, cash = _loans(result), Sheet(say("Cash flows"), result.cashflows)
    inputs = inputs_of(study, loans is not None)
    # A site's baseline that earns no fee is what happens with no project, and so gets no grant.
    is_free = isinstance(result, SiteResult) and not valued_against(result)
    live = LiveCash(
        inputs,
        equipment := Sheet(say("Equipment"), result.equipment),
        summary["base_year"],
        dict(zip(plants.table.iloc[:, 0], plants.table.income_basis, strict=True)),
        summary["baseline"] if is_free else None,
    )
    sheets: list[tuple[Sheet, Mapping[str, Formula]]] = [
        (plants, _of_plants(cash) | (loans.of_plants() if loans else {})),
        (cash, live.formulas(cash, result.operation, AT_END_YEAR)),
        (equipment, {}),
        (loans.sheet, loans.formulas())
        if loans
        else (Sheet(say("Financing"), result.financing), {}),
    ]
    totals = _totals(plants, summary) if isinstance(result, Result) else []
    if loans and result.life_cashflows is not None:
        sheets.append(
            (loans.life, live.formulas(loans.life, result.life_cashflows, AT_END_OF_LIFE))
        )
    lenders = []
    if loans and isinstance(result, Result):
        sheets.append(by_year := loans.by_year(say("Cover by year")))
        lenders = _for_lenders(plants, by_year[0], summary["financing"])
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
            steps = workings(study["finance"], loans.grace if loans else None)
            _summary(book, summary, totals, inputs, lenders, list(_notes(plants, loans)), steps)
            for sheet, formulas in sheets:
                sheet.write(book, formulas)
            for sheet in _as_planned(result):
                sheet.write(book)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise OSError(str(error)) from error


def _loans(result: Result | SiteResult) -> LiveLoans | None:
    if (life := result.life_cashflows) is None or life.empty:
        return None
    finance, summary = settings_of(result)["finance"], result.summary
    return LiveLoans(
        Sheet(
            say("Financing"), with_workings(result.financing, life, finance, summary["base_year"])
        ),
        Sheet(say("Cash flows over life"), life[[life.columns[0], *CASHFLOWS]]),
        finance,
        summary["grace_years"],
        summary["base_year"],
    )


def _of_plants(cash: Sheet) -> dict[str, Formula]:
    def npv(_: int, plant: dict[str, Any]) -> str:
        first, last = cash.rows[next(iter(plant.values()))]
        now, later = cash.cells("net_usd", first, first), cash.cells("net_usd", first + 1, last)
        return f"=SUM({now})+NPV(discount_rate,{later})"

    def irr(_: int, plant: dict[str, Any]) -> str | None:
        # A spreadsheet would give a number even where there are several, so those stay empty.
        net = cash.cells("net_usd", *cash.rows[next(iter(plant.values()))])
        return None if plant["irr"] is None else irr_of(net, plant["irr"])

    return {
        "npv_usd": npv,
        "irr": irr,
        "capex_usd": lambda _, plant: f"={plant['capex_usd']!r}*capex_factor",
    }


def _as_planned(result: Result | SiteResult) -> Iterator[Sheet]:
    if result.minigrid is not None:
        yield Sheet(say("Mini-grid"), result.minigrid)
    if isinstance(result, Result):
        yield Sheet(say("Periods"), pd.DataFrame(result.summary["periods"]))
        yield Sheet(say("Years"), pd.DataFrame(result.summary["years"]))
    elif result.minigrid_years is not None:
        yield Sheet(say("Mini-grid by year"), result.minigrid_years)
    texts = result.assumptions[["about", "unit", "source"]].map(described)
    topics = result.assumptions.topic.map(word)
    yield Sheet(say("Assumptions"), result.assumptions.assign(**texts, topic=topics))


def _totals(plants: Sheet, summary: dict[str, Any]) -> list[Cell]:
    if plants.table.empty:
        return []
    capex, npv, year = map(plants.cells, ("capex_usd", "npv_usd", "build_year"))
    return [
        Cell(say("Plants"), summary["plants"], "#,##0", f"=COUNT({npv})"),
        Cell(say("Capex, USD"), summary["capex_usd"], "#,##0", f"=SUM({capex})"),
        Cell(
            say("Net present value in {base_year}, USD", **summary),
            summary["npv_usd"],
            "#,##0",
            f"=SUMPRODUCT({npv}/(1+discount_rate)^({year}-{summary['base_year']}))",
        ),
    ]


def _for_lenders(plants: Sheet, years: Sheet, planned: dict[str, Any]) -> list[Cell]:
    irr = irr_of(years.cells("equity_real_usd"), planned["equity_irr"])
    return [
        Cell(say("Debt, USD"), planned["debt_usd"], "#,##0", f"=SUM({plants.cells('debt_usd')})"),
        Cell(say("Equity IRR, real and after tax"), planned["equity_irr"], "0.0%", irr),
        Cell(
            say("Debt service cover in the worst year"),
            planned["cover"],
            "0.00",
            least(years.cells("cover")),
        ),
    ]


def _notes(plants: Sheet, loans: LiveLoans | None) -> Iterator[str]:
    yield say("Change a shaded cell, and each cash flow, NPV and IRR follows.")
    if loans:
        yield say("Each loan is then sized again, and the tax, equity IRR and cover follow.")
    yield say("Fees stay as planned when fuel prices, use or the discount rate change.")
    if (plants.table.income_basis == "baseline").any():
        yield say(
            "Here that holds for a bill that a plant avoids too. coolsite appraise moves such a "
            "bill with the prices."
        )
    yield say(
        "The other columns and sheets are as planned. For all of them anew, use coolsite appraise."
    )


def _summary(
    book: xlsxwriter.Workbook,
    summary: dict[str, Any],
    totals: list[Cell],
    inputs: dict[str, Cell],
    lenders: list[Cell],
    notes: list[str],
    steps: dict[str, Cell],
) -> None:
    sheet = book.add_worksheet(say("Summary"))
    sheet.set_column(0, 0, 50)
    sheet.set_column(1, 1, 18)
    title = summary.get("region") or summary["site"]
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))

    def write(row: int, cell: Cell, name: str = "") -> None:
        sheet.write_string(row, 0, cell.label)
        looks = {"num_format": cell.looks}
        if cell.formula:
            sheet.write_formula(row, 1, cell.formula, book.add_format(looks), shown(cell.value))
        else:
            sheet.write_number(row, 1, cell.value, book.add_format(looks | {"bg_color": "#fff8e8"}))
        if name:
            book.define_name(name, f"={quote_sheetname(sheet.name)}!$B${row + 1}")

    write(1, Cell(say("Real discount rate"), summary["discount_rate"], "0.0%"), "discount_rate")
    for row, cell in enumerate(totals, start=2):
        write(row, cell)
    for row, (name, cell) in enumerate(inputs.items(), start=6):
        write(row, cell, name)
    for row, cell in enumerate(lenders, start=(start := 7 + len(inputs))):
        write(row, cell)
    for row, note in enumerate(notes, start=(start := start + len(lenders) + 1)):
        sheet.write_string(row, 0, note)
    for row, (name, cell) in enumerate(steps.items(), start=start + len(notes) + 1):
        write(row, cell, name)
