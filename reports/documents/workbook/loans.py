"""Each plant's loan, tax and equity as formulas, on its cash flows over its life."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from ....planning.result.columns import OPERATING
from .sheets import Formula, Sheet, irr_of


def with_workings(
    financing: pd.DataFrame, life: pd.DataFrame, finance: dict[str, Any], base_year: int
) -> pd.DataFrame:
    """With the columns that the formulas step through. Tax is worked out in local money."""
    rise = (1 + finance["inflation"]) * (1 + finance["devaluation_per_year"])
    table, plant = financing.drop(columns="blend_equity_real_usd"), financing.iloc[:, 0]
    to_local = rise ** (table.year - base_year) / table.price_index
    service = -(table.interest_usd + table.principal_usd)
    profit = table.operating_usd - table.depreciation_usd
    cash = (table.operating_usd + table.tax_usd) * (service > 0)
    so_far = (profit * to_local).groupby(plant).cumsum()
    taxed = so_far.clip(lower=0).groupby(plant).cummax().groupby(plant).diff().fillna(0)
    bought = -(life.investment_usd + life.grant_usd + life.replacement_usd)
    return table.assign(
        to_local=to_local,
        bought_local=bought * table.price_index * to_local,
        profit_so_far_local=so_far,
        cash_before_loan_usd=table.operating_usd - finance["tax_rate"] * taxed / to_local,
        taxable_so_far_local=((profit + table.interest_usd) * to_local).groupby(plant).cumsum(),
        owed_usd=(table.loan_usd + table.principal_usd).groupby(plant).cumsum().round(),
        cash_for_debt_real_usd=cash / table.price_index,
        debt_service_real_usd=service / table.price_index,
        cover=(cash / service).where(service > 0),
    )


@dataclass(frozen=True, eq=False)
class LiveLoans:
    """`sheet` and `life` have the same rows."""

    sheet: Sheet
    life: Sheet
    finance: dict[str, Any]
    grace: int
    base_year: int

    def formulas(self) -> dict[str, Formula]:
        def of_column(column: str, row: int, figures: dict[str, Any]) -> str | None:
            first = self.sheet.rows[next(iter(figures.values()))][0]
            formula = self._row(row, first, figures["year"] - self.base_year).get(column)
            return formula and f"={formula}"

        return {column: partial(of_column, column) for column in self.sheet.table}

    def _row(self, row: int, first: int, elapsed: int) -> dict[str, str]:
        letters, age, term = self.sheet.letters, row - first, self.finance["loan_years"]
        now = {column: f"{letter}{row}" for column, letter in letters.items()}

        def span(column: str, start: int, end: int) -> str:
            return f"{letters[column]}{start}:{letters[column]}{end}"

        def real(*parts: str) -> str:
            return f"SUM({','.join(self.life.cells(part, row, row) for part in parts)})"

        def before(column: str) -> str:
            return f"{letters[column]}{row - 1}" if age else "0"

        def tax_on(column: str) -> str:
            """Losses are carried forward."""
            high = f"MAX(0,{span(column, first, row - 1)})" if age else "0"
            return f"tax_rate*MAX(0,{now[column]}-{high})/{now['to_local']}"

        index, years = now["price_index"], self.finance["depreciation_years"]
        profit = f"({now['operating_usd']}-{now['depreciation_usd']}"
        service = f"(-{now['interest_usd']}-{now['principal_usd']})"
        formulas = {
            "price_index": f"loan_rise^{elapsed}",
            "to_local": f"(local_rise/loan_rise)^{elapsed}",
            "operating_usd": f"{index}*{real(*OPERATING)}",
            "bought_local": f"-{index}*{now['to_local']}*"
            + real("investment_usd", "grant_usd", "replacement_usd"),
            "capital_usd": f"{index}*{real('salvage_usd')}-{now['bought_local']}/{now['to_local']}",
            "profit_so_far_local": f"{before('profit_so_far_local')}+{profit})*{now['to_local']}",
            "taxable_so_far_local": f"{before('taxable_so_far_local')}+{profit}+"
            f"{now['interest_usd']})*{now['to_local']}",
            "cash_before_loan_usd": f"{now['operating_usd']}-{tax_on('profit_so_far_local')}",
            "tax_usd": f"-{tax_on('taxable_so_far_local')}",
            "owed_usd": f"{before('owed_usd')}+{now['loan_usd']}+{now['principal_usd']}",
            "equity_usd": "+".join(
                now[f"{part}_usd"]
                for part in ("operating", "capital", "loan", "interest", "principal", "tax")
            ),
            "equity_real_usd": f"{now['equity_usd']}/{index}",
        }
        if not age:
            most = f"-debt_share*{index}*{real('investment_usd', 'grant_usd')}"
            worst = f"MIN({span('cash_before_loan_usd', first + self.grace + 1, first + term)})"
            served = f"MAX(0,MIN({most},{worst}/least_cover/instalment))"
            return formulas | {"loan_usd": f"IF(least_cover>0,{served},{most})"}
        bought = span("bought_local", max(first, row - years), row - 1)
        formulas["depreciation_usd"] = f"SUM({bought})/{years}/{now['to_local']}"
        if age > term:
            return formulas
        formulas["interest_usd"] = f"-interest_rate*{before('owed_usd')}"
        if age <= self.grace:
            return formulas | {"principal_usd": f"-{now['interest_usd']}"}
        loan, cash = f"{letters['loan_usd']}{first}", f"({now['operating_usd']}+{now['tax_usd']})"
        return formulas | {
            "principal_usd": f"-instalment*{loan}-{now['interest_usd']}",
            "cash_for_debt_real_usd": f"IF({loan}>0,{cash}/{index},0)",
            "debt_service_real_usd": f"{service}/{index}",
            "cover": f'IF({loan}>0,{cash}/{service},"")',
        }

    def of_plants(self) -> dict[str, Formula]:
        """For the sheet whose first column names the plants."""

        def cells(column: str, plant: dict[str, Any], only_first: bool = False) -> str:
            first, last = self.sheet.rows[next(iter(plant.values()))]
            return self.sheet.cells(column, first, first if only_first else last)

        def debt(_: int, plant: dict[str, Any]) -> str:
            return f"=SUM({cells('loan_usd', plant)})/SUM({cells('price_index', plant, True)})"

        def equity_irr(_: int, plant: dict[str, Any]) -> str | None:
            has_several = plant["equity_irr_count"] == "several"
            return (
                None
                if has_several
                else irr_of(cells("equity_real_usd", plant), plant["equity_irr"])
            )

        return {
            "debt_usd": debt,
            "equity_usd": lambda _, plant: f"=-SUM({cells('equity_real_usd', plant, True)})",
            "equity_irr": equity_irr,
            "debt_service_cover": lambda _, plant: least(cells("cover", plant)),
        }

    def by_year(self, name: str) -> tuple[Sheet, dict[str, Formula]]:
        """All plants together."""
        summed = ["equity_real_usd", "cash_for_debt_real_usd", "debt_service_real_usd"]
        table = self.sheet.table.groupby("year")[summed].sum()
        table = table.reindex(range(table.index.min(), table.index.max() + 1), fill_value=0.0)
        cover = table.cash_for_debt_real_usd / table.debt_service_real_usd
        sheet = Sheet(name, table.assign(cover=cover).reset_index())

        def total(column: str, row: int, _: object) -> str:
            return f"=SUMIF({self.sheet.cells('year')},A{row},{self.sheet.cells(column)})"

        formulas: dict[str, Formula] = {column: partial(total, column) for column in summed}
        return sheet, formulas | {"cover": lambda row, _: f'=IF(D{row}>0,C{row}/D{row},"")'}


def least(cells: str) -> str:
    return f'=IF(COUNT({cells}),MIN({cells}),"")'
