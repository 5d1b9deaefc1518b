"""A plan that closes a gap, as a chapter of a country's cooling action plan."""

from dataclasses import replace

from ...datasets.language import word
from ...planning.result import Result
from ..messages.pathway import PLANS, pathway_details, recommended_plan
from ..messages.plan import headline, lead
from ..messages.sentence import say
from . import pathway
from .assumptions import country_figures, sources
from .blocks import Block, Outline, Picture, Section, Text, Tiles, paragraph
from .plan import cautions, method, outline_of_plan


def outline_of_chapter(result: Result) -> Outline:
    """Its figures are of the plan that is recommended."""
    plan, summary = recommended_plan(result), result.summary
    assert plan.pathway is not None
    parts: dict[str, list[Block]] = {
        say("Summary"): [
            Text(lead(result), "answer"),
            Tiles(say("The plan in figures"), headline(result)),
        ],
        say("Method"): [
            paragraph(
                "The need for cold rooms and ice is modelled for each town and rural area. The "
                "stores that exist are subtracted. An optimiser then chooses the plants that close "
                "the target share of each state's gap at least cost. Fees do not change that "
                "choice: they decide who pays."
            ),
            Text(list(method(plan)), "bullets"),
        ],
        say("Need and gap"): list(pathway.need_and_gap(plan, with_states=False)),
        say("The pathway"): [
            paragraph(
                "These figures are of this plan: {name}.", name=word(PLANS[plan.summary["plan"]])
            ),
            *map(Picture, ("chart-need-short-stay", "map-plants", "map-first-years")),
            pathway.by_year(plan.pathway),
        ],
        say("Finance"): [
            Text(pathway_details(result)),
            *pathway.funding(plan),
            Picture("map-subsidy"),
        ],
        say("Food and emissions"): list(pathway.impacts(plan)),
        say("The place of absorption"): list(pathway.both_plans(result)),
        say("By state"): [replace(pathway.by_state(plan), file="")],
        say("Limits and sources"): [
            Text(cautions(result), "bullets"),
            country_figures(summary["country_figures"], summary["base_year"]),
            sources(result),
        ],
    }
    sections = [Section(title, blocks) for title, blocks in parts.items()]
    return replace(outline_of_plan(result), sections=sections)
