"""The named cells of the first sheet: those that can be changed, and what follows from them."""

from typing import Any, NamedTuple

from ....planning.result.vocabulary import DOLLAR_INFLATION
from ...messages.sentence import say


class Cell(NamedTuple):
    """One with a `formula` is not to be changed."""

    label: str
    value: Any
    looks: str
    formula: str = ""


def inputs_of(study: dict[str, Any], with_loans: bool) -> dict[str, Cell]:
    prices, use, finance = study["prices"], study["operation"]["use_share"], study["finance"]
    inputs = {
        "fee_factor": Cell(say("Fees, over those planned"), 1.0, "0%"),
        "use_share": Cell(say("Use, as a share of what the plants are sized for"), use, "0%"),
        "diesel_price": Cell(say("Diesel, USD/l"), prices["diesel_usd_per_litre"], "0.00"),
        "residue_price": Cell(say("Residues, USD/t"), prices["residue_usd_per_t"], "0.0"),
        "grid_price": Cell(say("Grid power, USD/kWh"), prices.get("grid_usd_per_kwh"), "0.000"),
        "capex_factor": Cell(say("Capex and O&M, over those planned"), 1.0, "0%"),
    }
    # A price of nothing cannot be scaled. That of residues is added to.
    inputs = {
        n: each
        for n, each in inputs.items()
        if each.value not in (None, "none", 0) or n == "residue_price"
    }
    inputs |= {
        "grant_share": Cell(say("Grant, of capex"), study["policy"]["grant_share"], "0%"),
        "devaluation": Cell(
            say("Real devaluation, a year"), finance["devaluation_per_year"], "0.0%"
        ),
        "inflation": Cell(say("Local inflation, a year"), finance["inflation"], "0.0%"),
        "fee_indexation": Cell(
            say("Share of inflation that fees follow"), finance["fee_indexation"], "0%"
        ),
    }
    of_loans = {
        "interest_rate": (say("Interest on the loan, nominal"), "0.0%"),
        "debt_share": (say("Highest share that is borrowed"), "0%"),
        "least_cover": (say("Least debt service cover"), "0.00"),
        "tax_rate": (say("Tax on profit"), "0%"),
    }
    return inputs | {
        name: Cell(label, finance[name], looks)
        for name, (label, looks) in of_loans.items()
        if with_loans
    }


def workings(finance: dict[str, Any], grace: int | None) -> dict[str, Cell]:
    """With no `grace`, there are no formulas of loans."""
    inflation, fall = finance["inflation"], 1 + finance["devaluation_per_year"]
    fee_rise = (1 + finance["fee_indexation"] * inflation) / (1 + inflation)
    cells = {
        "local_change": Cell(
            say("Local prices: yearly factor over those planned"),
            1.0,
            "0.000",
            f"={fall!r}/(1+devaluation)",
        ),
        "fee_change": Cell(
            say("Fees: yearly factor over other local prices"),
            1.0,
            "0.000",
            f"=(1+fee_indexation*inflation)/(1+inflation)/{fee_rise!r}",
        ),
    }
    if grace is None:
        return cells
    rate, years, rise = (
        finance["interest_rate"],
        finance["loan_years"] - grace,
        (1 + inflation) * fall,
    )
    instalment = (1 + rate) ** grace * (rate / (1 - (1 + rate) ** -years) if rate else 1 / years)
    in_dollars = finance["loan_currency"] == "usd"
    return cells | {
        "local_rise": Cell(
            say("Local money for a constant dollar: yearly factor"),
            rise,
            "0.000",
            "=(1+inflation)*(1+devaluation)",
        ),
        "loan_rise": Cell(
            say("The same in the currency of the loan"),
            1 + DOLLAR_INFLATION if in_dollars else rise,
            "0.000",
            f"=1+{DOLLAR_INFLATION!r}" if in_dollars else "=local_rise",
        ),
        "instalment": Cell(
            say("Yearly instalment on a loan of 1"),
            instalment,
            "0.000",
            f"=-PMT(interest_rate,{years},(1+interest_rate)^{grace})",
        ),
    }
