"""What a regional plan says, in order."""

from collections.abc import Iterator

import numpy as np

from ...planning.result import Result
from ...planning.result.vocabulary import CRATE_KG
from ..messages.basis import price_caution, scope, settings_of
from ..messages.financing import terms as loan_terms
from ..messages.pathway import own_plan, recommended_plan
from ..messages.plan import against_pv, headline, lead
from ..messages.plan_details import details
from ..messages.reasons import sentence
from ..messages.sentence import say, say_n
from . import plan_tables as tables
from .assumptions import rests_on
from .blocks import (
    Block,
    Explorer,
    Level,
    Outline,
    Picture,
    Section,
    Text,
    Tiles,
    note,
    paragraph,
    row,
)
from .financing import lenders_view
from .pathway import both_plans, need_and_gap, who_pays

_MAIN_KEYS = (
    *("prices.diesel_usd_per_litre", "prices.grid_usd_per_kwh", "prices.residue_usd_per_t"),
    *("finance.discount_rate", "operation.use_share", "demand.town_floor_m2_per_person"),
    *("demand.reach_share", "demand.chilled_food_share", "demand.catchment_km"),
    *(f"costs.{item}.usd_per_unit" for item in ("libr", "ammonia", "boiler", "pv")),
)


def outline_of_plan(whole: Result, shown: Result | None = None) -> Outline:
    """Of the plan that is `shown`, which is by default the recommended one."""
    best = recommended_plan(whole)
    is_best = shown is None or shown.summary["plan"] == best.summary["plan"]
    result = own_plan(shown or best)
    summary, has_plants = result.summary, len(result.plants) > 0
    tabs = {
        "answer": (say("Answer and map"), _answer(whole if is_best else result, result)),
        "need": (say("Need and gap"), need_and_gap(result)),
        "who-pays": (say("Who pays"), who_pays(result)),
        "both": (say("Both plans"), both_plans(whole)),
        "stores": (say("Cold stores"), _stores(result)),
        "states": (say("Totals"), _totals(result)),
        "money": (say("Money and risk"), _money(result) if has_plants else ()),
        "lender": (say("For a lender"), lenders_view(result)),
        "when": (say("When"), _path(result) if has_plants else ()),
        "alternatives": (say("Alternatives"), _alternatives(result)),
        "minigrid": (say("Mini-grids"), _minigrids(result)),
        "resources": (say("Resources"), _resources(result)),
    }
    sections = [Section(title, list(blocks), id=name) for name, (title, blocks) in tabs.items()]
    return Outline(
        say("Community cooling plan for {region}", **summary),
        say(
            "{base_year} to {end_year} · {population:amount} people in {base_year} · a screening "
            "study on modelled data",
            **summary,
        ),
        [*sections, rests_on(result, _MAIN_KEYS, list(method(result)))],
        say(
            "Made with Coolsite {coolsite_version}. Places by GeoNames, borders and base map by "
            "Natural Earth, statistics by the United Nations, FAO, the World Bank and CIESIN, "
            "climate by NASA and the ITU; maps drawn with Leaflet. No border shown is a statement "
            "on any territory.",
            **summary,
        ),
        summary["region"],
    )


def cautions(result: Result) -> list[str]:
    return [
        say("Demand, and whatever your own files do not give, is modelled and not measured.")
        if result.summary["reasons"]["inputs"]
        else say(
            "Demand, rural people, the place of crops and the hourly weather are modelled, not "
            "measured."
        ),
        price_caution(result.summary),
        scope(settings_of(result)),
    ]


def _answer(told: Result, result: Result) -> Iterator[Block]:
    """The words are of what is `told`, which may be both plans. The map is of one."""
    summary, has_plants, said = result.summary, len(result.plants) > 0, lead(told)
    first = 1 + bool(summary["appraised"])
    yield Text(said[:first], "answer", level=Level.TERMINAL)
    yield Tiles(say("The plan in figures"), headline(told), level=Level.BRIEF)
    yield Text(said[first : first + 1], level=Level.TERMINAL)
    if summary["gap_closing"]:
        yield Picture("chart-need-short-stay", level=Level.BRIEF)
    yield Text(said[first + 1 :], level=Level.TERMINAL)
    yield Section(
        say("The answer in more detail"),
        [Text(details(result), level=Level.TERMINAL)],
        "folded",
        "in-full",
    )
    notes = Text(list(map(sentence, summary["reasons"]["notes"])), "bullets", level=Level.TERMINAL)
    yield Section(
        say("Before money is spent"),
        [Text(cautions(result), "bullets", level=Level.BRIEF), notes],
        "caution",
    )
    printed = [
        Picture("map-plants" if has_plants else "map-site-npv", level=Level.BRIEF),
        tables.plants(result),
    ]
    hint = note(
        "Click a plant or any other place, to learn why it is served or is not. The page's "
        "address keeps your view, so that you can share it.",
        level=Level.PAGE,
    )
    title = say("Where the plants stand") if has_plants else say("Why not here?")
    yield Section(title, [hint, Explorer(tables.explorer_heads(result), printed)], id="where")


def _stores(result: Result) -> Iterator[Block]:
    if (stores := tables.stores(result)).rows:
        yield paragraph(
            "Build from the top: with less money, stop where the running total reaches "
            "it. A crate is {kg} kg. plants.csv has every plant.",
            kg=CRATE_KG,
        )
        yield stores
        yield note(
            "At its break-even fee a store needs no grant. The grant is what it needs at the "
            "fee that this plan counts on."
        )
    yield tables.unserved(result)


def _totals(result: Result) -> Iterator[Block]:
    yield tables.by_state(result)
    yield note("states.csv has these for every fifth year.")
    yield from (tables.by_kind(result), tables.by_sink(result))


def _money(result: Result) -> Iterator[Block]:
    summary, plants, finance = result.summary, result.plants, settings_of(result)["finance"]
    yield row("map-npv", "map-irr", "map-co2", level=Level.PAGE)
    terms = [
        *loan_terms(result),
        say(
            "Society leaves out fees, grants and credits. It counts the food and ice of new cold "
            "stores and {social_carbon_usd_per_t:g} USD per tonne of CO₂e, and discounts at "
            "{social_discount_rate:percent}.",
            **finance,
        ),
    ]
    if count := plants.irr.isna().sum():
        terms.append(
            say_n(
                "{count:,} plant with no IRR, or with several, is left out of the median IRR.",
                "{count:,} plants with no IRR, or with several, are left out of the median IRR.",
                count=count,
            )
        )
    both = Section("", [tables.owners_view(result), tables.whole_plan(result)], "row")
    yield Section(
        say("Who gains"),
        [both, Text([" ".join(terms)], "note"), Picture("chart-abatement")],
        id="finance",
    )
    if risk := summary["risk"]:
        safe = (plants.chance_of_positive_npv >= 0.9).sum()
        spread = [
            say(
                "Over {draws:,} draws of prices, use and harvests in their likely ranges, the net "
                "present value is {npv_p10_usd:amount} USD at P10, {npv_p50_usd:amount} at P50 "
                "and {npv_p90_usd:amount} at P90. It is positive in {chance_of_positive_npv:.0%} "
                "of them.",
                **risk,
            ),
            say_n(
                "{count:,} plant has a 90 % chance of paying.",
                "{count:,} plants have a 90 % chance of paying.",
                count=safe,
            )
            if safe
            else say("No plant has a 90 % chance of paying."),
        ]
        charts = Section(
            "", [Picture("chart-tornado", level=Level.BRIEF), Picture("chart-spread")], "row"
        )
        limits = note(
            "The plants stay as planned. One draw in ten falls below P10. The discount rate and "
            "the indexing of fees are choices, and are not drawn. Fees stay as planned when use "
            "changes. Errors in "
            "weather and the models themselves come on top."
        )
        yield Section(
            say("Risk"), [Text([" ".join(spread)], level=Level.BRIEF), charts, limits], id="risk"
        )
    yield tables.switches(result)


def _path(result: Result) -> Iterator[Block]:
    if result.summary["gap_closing"]:
        yield paragraph(
            "A plant is paid for in the year it is built, and runs from the next. Where that is "
            "cheaper, it is sized for the need of later years, and fills as the need grows."
        )
    else:
        yield paragraph(
            "A plant is paid for in the year it is built, and runs from the next. It is sized "
            "for the people of that year, unless a target needs more. Later plants serve the "
            "growth, and places that have grown large enough to pay."
        )
    yield row(
        *(f"map-year{each['year']}" for each in result.summary["periods"][1:]), level=Level.PAGE
    )
    yield row("chart-capex", "chart-cooling", "chart-emissions")
    yield from (tables.by_period(result), tables.impacts(result))
    if settings_of(result)["impacts"]["cold_chain"] in ("new", "replacement"):
        yield note(
            "A new cold store counts the food that it saves, and one that replaces another "
            "counts the diesel."
        )
    else:
        yield note(
            "Food is counted against having no cold chain. Diesel is counted against having "
            "one on compression. Do not claim both for the same plant."
        )


def _alternatives(result: Result) -> Iterator[Block]:
    plants = result.plants
    if len(power := plants[plants.service == "power"]):
        own, usual = np.average(
            power[["lcoe_usd_per_kwh", "lcoe_incumbent_usd_per_kwh"]], 0, power.power_mwh_per_year
        )
        yield paragraph(
            "The Rankine plants, with the PV and engines beside them, make power for "
            "{own:.3f} USD/kWh on average. The cheapest mix of PV, batteries, diesel and "
            "any grid would cost {usual:.3f}.",
            own=own,
            usual=usual,
        )
    if len(power) < len(plants):
        yield Text([against_pv(result)])
        yield Section("", [Picture("chart-costs"), tables.costs(result)], "row")
        yield note(
            "Each is sized for the same customers and run through the same year, and none "
            "counts a carbon price. The PV plant has cold storage, and diesel back-up where "
            "that is cheaper."
        )
    yield tables.near_misses(result)
    if (result.sites.supply != "").any():
        blocks = [
            paragraph(
                "Each site shows the best absorption project that could serve it, whether "
                "or not the plan has it. Neighbours often share one project, so do not "
                "add these figures up."
            ),
            row("map-site-npv", "map-site-irr", "map-site-co2", level=Level.PAGE),
            Section(
                "", [Picture("map-pay-diesel"), Picture("map-pay-carbon", level=Level.PAGE)], "row"
            ),
        ]
        yield Section(say("Every site, paying or not"), blocks, id="sites")
        blocks = [
            paragraph(
                "To win, absorption must cost less than every kind of compression for the "
                "same customers. PV works beside the grid or an engine. One price moves "
                "at a time and plants keep their sizes, so a large rise flatters "
                "absorption."
            ),
            Section(
                "",
                [
                    Picture("map-cheapest"),
                    Picture("map-grid"),
                    Picture("map-mills", level=Level.PAGE),
                ],
                "row",
            ),
            row("map-win-residue", "map-win-carbon", "map-win-diesel", level=Level.PAGE),
        ]
        yield Section(say("What is cheapest, and what would make absorption win"), blocks)


def _minigrids(result: Result) -> Iterator[Block]:
    if result.minigrid is not None:
        yield paragraph(
            "These are built in {base_year} where there is no grid, as if none came. Their demand "
            "grows with the country's people and incomes. They are apart from the "
            "plan, whose plants earn nothing from them. The cooling is each site's own "
            "cold chain, on compression. The tariff is the one that covers the costs. "
            "minigrid.csv has each site.",
            **result.summary,
        )
        yield row("map-minigrid-lcoe", "map-minigrid-fall")
        yield tables.minigrids(result.minigrid, result.summary["base_year"])


def _resources(result: Result) -> Iterator[Block]:
    yield paragraph(
        "People, residues and sun are shown for {year}. Spare residues are what fodder, "
        "soil, cooking and storage losses leave: {biomass_available_t:amount} t a year in "
        "all.",
        **result.summary["periods"][0],
        level=Level.PAGE,
    )
    yield row("map-people", "map-residues", "map-sun", level=Level.PAGE)
    yield tables.potential(result)


def method(result: Result) -> Iterator[str]:
    yield say(
        "Plants are sized for each climate on typical days, then run through all 8,760 hours of a "
        "year."
    )
    if len(result.plants):
        yield say(
            "None leaves more than {share:percent} of its load unmet, mostly on the hottest days.",
            share=result.plants.unmet_share.max(),
        )
        yield say(
            "An optimiser chose among {projects_listed:,} projects, serving no demand twice and "
            "burning no more residue than each area can spare. No choice from that list meets the "
            "goal more than {gap:.2%} better. A design or catchment that is not on the list might "
            "do better.",
            **result.summary,
        )
    yield say(
        "A plant may use the waste heat and spare solar power of its community's electricity "
        "system. It is neither charged nor credited for that system."
    )
    yield say(
        "Outside the owner's view, money is in constant US dollars, before tax and finance. "
        "Equipment is replaced when it wears out, and has a salvage value in {end_year}.",
        **result.summary,
    )
    yield say(
        "Emissions count diesel, grid power, haulage, methane and nitrous oxide from burning, and "
        "refrigerant leaks. They leave out the CO₂ of residues, which the crop took from the air, "
        "and the making of equipment."
    )
