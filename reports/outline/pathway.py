"""The parts of a plan's report on need and gap, on who pays, and on its two plans."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from ...datasets.language import word
from ...planning.result import Result
from ..messages.names import capitalised
from ..messages.numbers import amount, number, percent, rounded
from ..messages.pathway import (
    FEES,
    KINDS,
    PLANS,
    SECTORS,
    WHY_COMPRESSION,
    about_absorption,
    stock_in_words,
)
from ..messages.sentence import say
from .blocks import Block, Level, Picture, Section, Text, TextTable, note, paragraph, row, table


def need_and_gap(result: Result, with_states: bool = True) -> Iterator[Block]:
    if result.need is None or result.pathway is None or not result.sites.wanted_storage_t.any():
        return
    yield paragraph(
        "Need is modelled from the food that is eaten, grown and landed. The gap is the need less "
        "the stores that stand, which serve only the places within their reach. Their owners are "
        "taken to keep up with the need there."
    )
    yield from (Text([stock_in_words(result)]), _by_kind(result))
    yield note(
        "The four kinds are never added. Of seasonal storage and of space cooling, only what is "
        "published or what you list counts as standing, so those gaps are upper limits."
    )
    yield (
        row("chart-need-short-stay", "chart-need-ice")
        if not result.summary["gap_closing"]
        else row("chart-need-ice")
    )
    yield row("map-need", "map-gap")
    if with_states:
        yield by_state(result)


def who_pays(plan: Result) -> Iterator[Block]:
    if not plan.summary["gap_closing"] or plan.plants.empty or plan.pathway is None:
        return
    yield from funding(plan)
    yield row("map-first-years", "map-subsidy")
    yield by_year(plan.pathway)
    yield Section(say("What it changes"), list(impacts(plan)), id="changes")


def funding(plan: Result) -> Iterator[Block]:
    yield paragraph(
        "A plant that does not pay at these fees gets a grant when it is built. If a grant of all "
        "its capex is not enough, it also gets an operating subsidy each year. The profit of one "
        "plant pays for no other."
    )
    yield from (_fees(plan), _at_fees(plan))
    yield Section("", [Picture("chart-who-pays", level=Level.BRIEF)], "row")


def impacts(plan: Result) -> Iterator[Block]:
    assert plan.pathway is not None
    yield _changes(plan.pathway)
    yield note(
        "The CO₂e of food is that of producing what spoils for want of a cold room. It is apart "
        "from that of energy and refrigerant."
    )


def both_plans(result: Result) -> Iterator[Block]:
    if not result.summary["gap_closing"] or result.plants.empty:
        return
    if both := result.summary["absorption"]:
        yield Text([" ".join(about_absorption(result))], level=Level.BRIEF)
        if result.all_technologies is not None:
            yield _side_by_side([result.all_technologies, result])
        shares = {why: part for why, part in both["compression_shares"].items() if part}
        columns = {
            say("Reason"): (capitalised(word(WHY_COMPRESSION[why])) for why in shares),
            say("Share of the load"): (percent(part, 2) for part in shares.values()),
        }
        yield table(say("What stays on compression in the absorption plan"), columns)
    yield Section("", [Picture("chart-supply-curve")], "row")
    yield note(
        "For the supply curve, each area gets one plant in {base_year} for that year's gap, and "
        "the cheapest tonne comes first. Each plant may take any residues within its reach. "
        "supply_curve.csv has the figures.",
        **result.summary,
    )


def _by_kind(result: Result) -> TextTable:
    assert result.need is not None
    first, last = result.summary["base_year"], result.summary["end_year"]
    sums = (
        result.need.groupby(["kind", "sector", "unit", "year"])[["need", "stock"]].sum().unstack()
    )
    sums = sums.sort_index(
        level="kind", key=lambda kinds: kinds.map(list(KINDS).index), sort_remaining=False
    )
    lacking = (sums.need - sums.stock).clip(0)
    columns = {
        say("Kind"): (capitalised(word(KINDS[kind])) for kind, _, _ in sums.index),
        say("For"): (word(SECTORS[sector]) for _, sector, _ in sums.index),
        say("Unit"): (word(unit) for *_, unit in sums.index),
        say("Need\nin {year}", year=first): sums.need[first].map(rounded),
        say("Stands\nin {year}", year=first): sums.stock[first].map(rounded),
        say("Gap\nin {year}", year=first): lacking[first].map(rounded),
        say("Gap\nin {year}, with no plan", year=last): lacking[last].map(rounded),
    }
    return table(
        say("Need and gap"), columns, texts=(0, 1, 2), main=(0, 1, 2, 5), level=Level.BRIEF
    )


def by_state(plan: Result) -> TextTable:
    states = pd.DataFrame(plan.states).dropna(subset="storage_need_t")
    states, last = states.sort_values("storage_gap_t", ascending=False), plan.summary["end_year"]
    columns = {
        say("State"): states.admin1,
        say("Need\nt of cold rooms"): states.storage_need_t.map(rounded),
        say("Gap\nt"): states.storage_gap_t.map(rounded),
        say("Gap in ice\nt a day"): states.ice_gap_t_per_day.map(rounded),
        **{
            say("Served\nin {year}", year=year): (
                percent(part, 0) for part in states[f"served_share_{year}"]
            )
            for year in (plan.summary["base_year"], last)
        },
        say("Capex\nmillion USD"): (states.capex_usd / 1e6).map(rounded),
        say("Subsidy\nmillion USD"): (states.subsidy_usd / 1e6).map(rounded),
    }
    title = say("Need and gap by state. {plan}", plan=word(PLANS[plan.summary["plan"]]))
    return table(title, columns, main=(0, 2, 5, 7), file="states.csv")


def _fees(plan: Result) -> TextTable:
    fees = plan.summary["fees"]
    columns = {
        say("Class"): (capitalised(word(FEES[each["class"]][0])) for each in fees),
        say("Unit"): (word(FEES[each["class"]][1]) for each in fees),
        say("Fee"): (rounded(each["fee_usd"], 2) for each in fees),
        say("Break-even fee"): (rounded(each["break_even_usd"], 2) for each in fees),
        say("Share of income"): (percent(each["share_of_income"], 0) for each in fees),
    }
    return table(
        say("The fees. Put in yours"), columns, texts=(0, 1), main=(0, 2, 3), level=Level.BRIEF
    )


def _at_fees(plan: Result) -> TextTable:
    assert plan.pathway is not None
    parts = {
        "private_capital": say("Private capital"),
        "grant": say("Grants"),
        "operating_subsidy": say("Operating subsidy"),
    }
    heads = {
        "at_half_fee_usd": say("At half the fees"),
        "usd": say("At these fees"),
        "at_twice_fee_usd": say("At twice the fees"),
    }
    columns = {
        head: [
            *(amount(plan.pathway[f"{part}_{end}"].sum()) for part in parts),
            amount(plan.summary[f"subsidy_{end}"]),
        ]
        for end, head in heads.items()
    }
    names = [
        *parts.values(),
        say("The plants' shortfall, as a present value in {base_year}", **plan.summary),
    ]
    title = say("Who pays to {end_year}, in USD, not discounted", **plan.summary)
    return table(title, {say("What"): names, **columns}, level=Level.BRIEF)


def by_year(pathway: pd.DataFrame) -> TextTable:
    unit, per = (
        (say("million USD"), 1e6) if pathway.capex_usd.max() >= 2e6 else (say("thousand USD"), 1e3)
    )

    def money(column: str) -> pd.Series:
        return (pathway[column] / per).map(rounded)

    columns = {
        say("Year"): pathway.year,
        say("Plants\nbuilt"): pathway.plants_built.map(number),
        say("Private capital\n{unit}", unit=unit): money("private_capital_usd"),
        say("Grants\n{unit}", unit=unit): money("grant_usd"),
        say("Operating subsidy\n{unit}", unit=unit): money("operating_subsidy_usd"),
        say("Fees\n{unit}", unit=unit): money("fee_income_usd"),
        say("Need that is served"): (percent(part, 0) for part in pathway.served_share),
    }
    return table(say("Year by year"), columns, main=(0, 2, 3, 4))


def _changes(pathway: pd.DataFrame) -> TextTable:
    last = pathway.iloc[-1].to_dict()
    for case in ("", "bau_"):
        last[f"{case}energy_co2_t"] = last[f"{case}co2_t"] - last[f"{case}refrigerant_co2_t"]
    last["bau_income_saved_usd"] = 0.0
    rows = {
        "people_served": say("People with a cold chain"),
        "food_lost_t": say("Food that spoils for want of cold rooms, t"),
        "income_saved_usd": say("Income that farmers and traders keep, before fees, USD"),
        "energy_co2_t": say("CO₂e from energy, t"),
        "refrigerant_co2_t": say("CO₂e from refrigerant, t"),
        "food_co2_t": say("CO₂e of spoiled food, t"),
    }
    usual, planned = (np.array([last[case + name] for name in rows]) for case in ("bau_", ""))
    columns = {
        say("What"): rows.values(),
        say("Business as usual"): map(amount, usual),
        say("With the plan"): map(amount, planned),
        say("Change"): map(amount, planned - usual),
    }
    return table(say("In {year}", year=int(last["year"])), columns, level=Level.BRIEF)


def _side_by_side(plans: list[Result]) -> TextTable:
    def at_end(key: str) -> Callable[[Result], float]:
        return lambda plan: plan.summary["years"][-1][key]

    summary = plans[0].summary
    rows: dict[str, Callable[[Result], float]] = {
        say("Plants"): lambda plan: plan.summary["plants"],
        say("Capex, USD"): lambda plan: plan.summary["capex_usd"],
        say("Cost to build and run, USD in {base_year}", **summary): lambda plan: plan.summary[
            "cost_usd"
        ],
        say("Public money, USD in {base_year}", **summary): lambda plan: plan.summary["public_usd"],
        say("NPV to society, USD in {base_year}", **summary): lambda plan: plan.summary[
            "economic_npv_usd"
        ],
        say("CO₂e emitted in {end_year}, t", **summary): at_end("co2_t"),
        say("Residues burnt in {end_year}, t", **summary): at_end("biomass_used_t"),
    }
    columns = {
        word(PLANS[plan.summary["plan"]]): [
            number(len(plan.plants)),
            *(amount(figure(plan)) for figure in list(rows.values())[1:]),
        ]
        for plan in plans
    }
    return table(say("Both plans"), {say("What"): rows, **columns}, level=Level.TERMINAL)
