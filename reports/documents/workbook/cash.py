"""Each part of a cash flow as a formula, as the books make it of the inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from ....planning.result.columns import (
    CASH_PARTS,
    FIXED_PARTS,
    LOCAL_PARTS,
    OF_GOODS,
    OUTPUT_INCOME,
)
from .inputs import Cell
from .sheets import Formula, Sheet

# The price that each part is in proportion to.
_PRICES = {
    **dict.fromkeys(OUTPUT_INCOME, "fee_factor"),
    **dict.fromkeys(["investment_usd", "replacement_usd", "upkeep_usd"], "capex_factor"),
    **{"diesel_usd": "diesel_price", "grid_usd": "grid_price"},
}
# Of each item's last purchase: its price, its years left, and the replacements before it.
AT_END_YEAR = ("last_price_usd", "years_left", "replacements")
AT_END_OF_LIFE = ("last_price_in_life_usd", "years_left_after_life", "replacements_in_life")


@dataclass(frozen=True, eq=False)
class LiveCash:
    """`income_basis` is that of each plant. The one that is `ungranted` gets no grant."""

    inputs: Mapping[str, Cell]
    equipment: Sheet
    base_year: int
    income_basis: Mapping[str, str]
    ungranted: str | None

    def formulas(
        self, cash: Sheet, operation: pd.DataFrame, last: tuple[str, ...]
    ) -> dict[str, Formula]:
        """`operation` has the same rows. `last` names the columns that salvage is found from."""
        years, first, end = (
            operation.to_dict("records"),
            *(cash.letters[CASH_PARTS[n]] for n in (0, -1)),
        )

        def of_part(part: str, row: int, usd: dict[str, Any]) -> str | None:
            name = next(iter(usd.values()))
            grant = "0" if name == self.ungranted else "grant_share"
            if part == "grant_usd":
                return (
                    f"={-paid!r}*capex_factor*{grant}" if (paid := usd["investment_usd"]) else None
                )
            if part == "salvage_usd" and row == cash.rows[name][1]:
                return f"={self._salvage(name, grant, last) or repr(usd[part])}*capex_factor"
            if not (formula := self._at_inputs(part, usd[part], years[row - 2])):
                return None
            formula += self._currency(part, name, usd["year"] - self.base_year)
            return f"={formula}" if "*" in formula else None

        parts: dict[str, Formula] = {part: partial(of_part, part) for part in CASH_PARTS}
        return parts | {"net_usd": lambda row, _: f"=SUM({first}{row}:{end}{row})"}

    def _at_inputs(self, part: str, planned_usd: float, year: dict[str, Any]) -> str:
        inputs, usd = self.inputs, repr(planned_usd)
        use = f"use_share/{inputs['use_share'].value!r}"
        running = (
            f"(1+{1 - year['standing_share']:.8g}*({use}-1))" if year["standing_share"] else use
        )
        if part == "residue_usd" and (tonnes := year["biomass_t"] * year["residue_price_level"]):
            return f"({usd}-{tonnes!r}*(residue_price-{inputs['residue_price'].value!r}))*{running}"
        own_usd, leak_usd = year["own_carbon_usd"], year["leak_carbon_usd"]
        if part == "carbon_credit_usd" and (own_usd or leak_usd):
            return f"{usd}*{use}+{own_usd!r}*({running}-{use})+{leak_usd!r}*(1-{use})"
        if part == "upkeep_usd":
            usd = f"({usd}+{year['variable_upkeep_usd']!r}*({running}-1))"
        if (price := _PRICES.get(part, "")) in inputs:
            usd += f"*{price}/{inputs[price].value!r}"
        if part not in (*FIXED_PARTS, "upkeep_usd"):
            usd += f"*{use if part in OF_GOODS else running}"
        return usd if planned_usd else ""

    def _currency(self, part: str, name: str, years: int) -> str:
        basis = self.income_basis[name] if part in OUTPUT_INCOME else ""
        if basis == "fee":
            return f"*(local_change*fee_change)^{years}"
        return f"*local_change^{years}" if part in LOCAL_PARTS and basis != "baseline" else ""

    def _salvage(self, name: str, grant: str, last: tuple[str, ...]) -> str:
        """The annuities that each item has still to give, less a grant's share of the first."""
        if name not in self.equipment.rows:
            return ""
        price, left, replacements, life = (
            self.equipment.cells(column, *self.equipment.rows[name])
            for column in (*last, "life_years")
        )
        growth = "(1+MAX(discount_rate,1E-9))"
        unused = f"(1-{growth}^-{left})/(1-{growth}^-{life})"
        return f"SUMPRODUCT({price}*{unused}*(1-{grant}*({replacements}=0)))"
