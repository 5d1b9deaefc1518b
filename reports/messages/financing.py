"""What a lender is told of a plan."""

from collections.abc import Iterator
from typing import Any

from ...datasets.language import mark
from ...planning.result import Result
from .basis import settings_of
from .numbers import number, percent
from .sentence import counted, say, say_n

_STRESS = {
    "frozen_fees": mark(
        "Fees stay as they are in local money, while inflation is {inflation:percent}"
    ),
    "devaluation": mark(
        "The currency falls by {value:percent} a year more than inflation explains"
    ),
    "diesel": mark("Diesel costs {value:rounded} USD a litre"),
    "grid": mark("Grid power costs {value:rounded} USD/kWh"),
    "use": mark("Use is {value:.0%} of what the plants are sized for"),
    "overrun": mark("Building costs {more:.0%} more"),
}


def stress_name(case: dict[str, Any], study: dict[str, Any]) -> str:
    (value,) = case["changes"].values()
    more = (1 + value) / (1 + study["project"]["soft_cost_share"]) - 1
    return say(_STRESS[case["case"]], value=value, more=more, **study["finance"])


def request(result: Result) -> Iterator[str]:
    """What is asked for, what it earns, and what could go wrong."""
    summary, funds = result.summary, result.summary["financing"]
    blend, plants = funds["blend"], counted(summary["plants"], "plant")
    yield say(
        "The plan has {plants} for {capex_usd:amount} USD. To be bankable it needs "
        "{grant_usd:amount} "
        "USD of grants, {debt_usd:amount} of debt and {equity_usd:amount} of equity.",
        **blend,
        plants=plants,
        capex_usd=summary["capex_usd"],
    )
    plants_table = result.plants
    if (
        short := (plants_table.blend_equity_usd < 1)
        & (plants_table.npv_usd < -plants_table.capex_usd)
    ).any():
        yield say_n(
            "{count:,} plant also needs an operating subsidy, as a grant of all its capex is not "
            "enough.",
            "{count:,} plants also need an operating subsidy, as a grant of all their capex is not "
            "enough.",
            count=short.sum(),
        )
    said = [say("Before any further grant, its NPV is {npv_usd:,.0f} USD.", **summary)]
    if funds["equity_irr"] is not None:
        said.append(
            say("Its equity earns {equity_irr:percent} a year, real and after tax.", **funds)
        )
    if funds["cover"] is None:
        said.append(say("It has no debt."))
    else:
        said.append(say("Its debt service cover in the worst year is {cover:.2f}.", **funds))
    yield " ".join(said)
    if losing := [case for case in funds["stress"] if case["npv_usd"] < summary["npv_usd"] - 1]:
        worst = min(losing, key=lambda case: case["npv_usd"])
        yield say(
            "The worst stress case brings its NPV to {npv_usd:,.0f} USD: {name}.",
            **worst,
            name=stress_name(worst, settings_of(result)),
        )


def terms(result: Result) -> Iterator[str]:
    finance, grace = settings_of(result)["finance"], result.summary["grace_years"]
    currency = "USD" if finance["loan_currency"] == "usd" else finance["currency"]
    yield say_n(
        "Each plant has its own loan, in {money}, at {interest_rate:percent} for {count} year.",
        "Each plant has its own loan, in {money}, at {interest_rate:percent} for {count} years.",
        count=finance["loan_years"],
        money=currency,
        **finance,
    )
    if grace:
        yield say_n(
            "In the first year nothing is paid, and the interest is added to the loan.",
            "In the first {count} years nothing is paid, and the interest is added to the loan.",
            count=grace,
        )
    if finance["least_cover"]:
        yield say(
            "It borrows up to {debt_share:.0%} of its investment, and no more than it can serve "
            "with a cover of {least_cover:g}.",
            **finance,
        )
    else:
        yield say("It borrows {debt_share:.0%} of its investment.", **finance)
    yield say(
        "Local inflation is {inflation:percent}, and fees follow {fee_indexation:.0%} of it. Real "
        "devaluation is {devaluation_per_year:percent} a year, and tax is {tax_rate:.0%}. "
        "Equipment "
        "and diesel follow the dollar.",
        **finance,
    )


def cover_text(cover: float | None) -> str:
    return say("no debt") if cover is None else number(cover, ".2f")


def irr_text(rate: float | None) -> str:
    return say("none") if rate is None else percent(rate)
