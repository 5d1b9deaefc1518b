"""What a comparison of plans says, in order."""

from collections.abc import Iterator

import pandas as pd

from ...datasets.language import mark, word
from ...planning.result import Comparison
from ...planning.result.names import ALL_TECHNOLOGIES
from ..messages.basis import span
from ..messages.comparison import changes, comparison_answer, effects
from ..messages.names import capitalised, place_name, technology_name, titled
from ..messages.numbers import number, percent, rounded
from ..messages.pathway import PLANS
from ..messages.reasons import sentence
from ..messages.sentence import say
from .blocks import (
    Block,
    Level,
    Link,
    Outline,
    Picture,
    Section,
    Text,
    TextTable,
    note,
    row,
    table,
)

_OF_PLACES = {
    "kw": (mark("{name}\nkW of mean load"), 1),
    "capex_usd": (mark("{name}\ncapex, thousand USD"), 1e3),
    "npv_usd": (mark("{name}\nNPV, thousand USD"), 1e3),
}


def outline_of_comparison(comparison: Comparison) -> Outline:
    summary, (first, *others) = comparison.summary, comparison.summary["scenarios"]
    notes = Text(list(map(sentence, summary["reasons"]["notes"])), "bullets", level=Level.TERMINAL)
    kinds = comparison.technologies.assign(
        kind=comparison.technologies.technology.map(technology_name).map(capitalised)
    )
    blocks: list[Block] = [
        Text(comparison_answer(comparison), "answer", level=Level.TERMINAL),
        Text(
            [" ".join([f"{titled(name)}.", *changes(comparison, name)[:3]]) for name in others],
            "bullets",
        ),
        Section(say("Notes on these plans"), [notes], "caution"),
        *map(_totals, filter(None, [comparison.all_technologies, comparison])),
        *_other_plans(comparison),
        note(
            "NPV counts grants and carbon credits. Society's view leaves those out, and "
            "counts food and the harm of CO₂e at its own discount rate. Where cooling is valued "
            "at what it would otherwise cost, a more expensive baseline raises both."
        ),
        row("chart-npv_usd", "chart-capex_usd"),
        row(
            "chart-cold_chain_people",
            "chart-co2_t" if summary["closes_gap"] else "chart-co2_avoided_t",
        ),
        _capex(say("Capex by technology"), say("Technology"), kinds, "kind", summary["scenarios"]),
        _capex(
            say("Capex by state"), say("State"), comparison.by_state, "admin1", summary["scenarios"]
        ),
        Picture("map-1"),
        note(
            "places.csv lists them all. A plant that moves to the next site counts as another "
            "place."
        ),
    ]
    if not (has_plants := comparison.totals.plants.any()):
        blocks = [block for block in blocks if _is_of_any_plans(block, comparison)]
    sections = [Section(say("Side by side"), blocks, id="totals")]
    for place, name in enumerate(others if has_plants else (), start=1):
        words = [
            Section(
                say("What was changed from {first}", first=titled(first)),
                [Text(changes(comparison, name), "bullets")],
            ),
            Section(say("What follows"), [Text(list(effects(comparison, name)))]),
        ]
        blocks = [
            Section("", [Section("", words), Picture(f"map-{place + 1}")], "row"),
            _places(comparison.places, first, name),
        ]
        sections.append(Section(titled(name), blocks, id=f"scenario-{place}"))
    return Outline(
        say("Scenarios for {region}", **summary),
        say(
            "{count} plans side by side · a screening study on modelled data", count=1 + len(others)
        ),
        sections,
        say(
            "Made with Coolsite {coolsite_version}. No border shown is a statement on any "
            "territory.",
            **summary,
        ),
        summary["region"],
    )


def _is_of_any_plans(block: Block, comparison: Comparison) -> bool:
    """Empty plans have no charts, and no figures but those of the plans beside them."""
    other = comparison.all_technologies
    if isinstance(block, TextTable) and other is not None:
        return bool(other.totals.plants.any()) and block == _totals(other)
    return isinstance(block, Link) or getattr(block, "style", "") in (
        "answer",
        "bullets",
        "caution",
    )


def _other_plans(comparison: Comparison) -> Iterator[Block]:
    if comparison.all_technologies is not None:
        yield note("The charts, maps and tables that follow are of the absorption plans.")
        yield Link(
            say("Open the comparison of the plans with all technologies"),
            f"{ALL_TECHNOLOGIES}/report.html",
            level=Level.PAGE,
        )


def _totals(comparison: Comparison) -> TextTable:
    totals, plan = comparison.totals, comparison.summary["plan"]
    years = list(map(str, totals.end_year.unique()))

    def millions(column: str) -> pd.Series:
        return (totals[column].astype(float) / 1e6).map(rounded)

    columns = {
        say("Scenario"): totals.scenario.map(titled),
        say("Plants"): totals.plants.map(number),
        say("Capex\nmillion USD"): millions("capex_usd"),
        say("NPV\nmillion USD, in the base year"): millions("npv_usd"),
        say("P10 to P90\nmillion USD"): map(span, millions("npv_p10_usd"), millions("npv_p90_usd")),
        say("NPV to society\nmillion USD"): millions("economic_npv_usd"),
        say("Median IRR"): totals.median_irr.map(percent),
        say("With a cold chain\nmillion people, in {years}", years=years): millions(
            "cold_chain_people"
        ),
        say("CO₂e avoided\nt in {end_year}", end_year=years): totals.co2_avoided_t.map(rounded),
    }
    if comparison.summary["closes_gap"]:
        columns = dict(list(columns.items())[:3]) | {
            say("Cost\nmillion USD, in the base year"): millions("cost_usd"),
            say("Subsidy\nmillion USD, in the base year"): millions("subsidy_usd"),
            say("NPV to society\nmillion USD"): millions("economic_npv_usd"),
            say("Need that is served\nin {years}", years=years): (
                percent(part, 0) for part in totals.served_share
            ),
            say("Food saved\nt in {years}", years=years): totals.food_saved_t.map(rounded),
        }
        return table(word(PLANS[plan]), columns, main=(0, 2, 3, 4), level=Level.TERMINAL)
    return table(
        word(PLANS[plan]) if plan else say("Side by side"),
        columns,
        main=(0, 1, 2, 3),
        level=Level.TERMINAL,
    )


def _capex(title: str, head: str, sums: pd.DataFrame, by: str, names: list[str]) -> TextTable:
    capex = sums.pivot_table("capex_usd", by, "scenario", "sum").reindex(columns=names).fillna(0)
    capex = capex.loc[capex.max(axis=1).sort_values(ascending=False, kind="stable").index]
    rows = [[str(name), *(rounded(usd / 1e6) for usd in each)] for name, each in capex.iterrows()]
    return TextTable(
        title, [head, *(say("{name}\nmillion USD", name=titled(name)) for name in names)], rows
    )


def _places(places: pd.DataFrame, first: str, name: str) -> TextTable:
    """Both plans' values for each place where either builds, the largest change first."""
    before, after = places[f"{first}_kw"], places[f"{name}_kw"]
    places = places.loc[
        (after - before).abs()[before + after > 0].sort_values(ascending=False, kind="stable").index
    ]
    columns = {
        say(head, name=titled(each)): (places[f"{each}_{part}"] / per).map(rounded)
        for part, (head, per) in _OF_PLACES.items()
        for each in (first, name)
    }
    title = say("Each place, in {first} and in {second}", first=titled(first), second=titled(name))
    return table(
        title,
        {say("Place"): places.site.map(place_name), say("State"): places.admin1, **columns},
        texts=(0, 1),
        main=(0, 4, 5),
        file="places.csv",
    )
