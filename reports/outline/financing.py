"""A plan for its lender: a tab of its report, and a memo of its own."""

from collections.abc import Iterator

from ...datasets.language import word
from ...planning.result import Result
from ...planning.result.vocabulary import CRATE_KG
from ..messages.basis import price_caution, scope, settings_of, stores_of
from ..messages.financing import cover_text, irr_text, request, stress_name, terms
from ..messages.numbers import number, rounded
from ..messages.pathway import PLANS, other_is_better
from ..messages.sentence import say
from .blocks import Block, Level, Outline, Section, Text, TextTable, note, table


def lenders_view(result: Result) -> Iterator[Block]:
    if result.summary["financing"]:
        yield Text(list(request(result)))
        yield from (_sources_and_uses(result), Text([" ".join(terms(result))], "note"))
        yield from (*_stress(result), _cover(result))


def outline_of_memo(plan: Result) -> Outline:
    summary, study = plan.summary, settings_of(plan)
    cautions = [
        say("This is a screening study. Check the tonnes, the use and the fees at each site."),
        *(price_caution(summary), scope(study)),
        say("Money is in constant US dollars. The NPV is before tax, to {end_year}.", **summary),
        say("The equity IRR and the cover are over the life of each plant."),
    ]
    sections = {
        say("Summary"): [Text([*other_is_better(plan), *request(plan)])],
        say("The sites"): [_sites(plan)],
        say("Sources and uses of funds"): [
            _sources_and_uses(plan),
            Text([" ".join(terms(plan))]),
            _by_year(plan),
        ],
        say("Debt service cover"): [_cover(plan)],
        say("Fees"): [_fees(plan)],
        say("Stress cases"): list(_stress(plan)),
        say("Before money is spent"): [Text(cautions, "bullets")],
    }
    return Outline(
        say("Investment memo: cooling for {region}", **summary),
        word(PLANS[summary["plan"]]),
        [Section(title, blocks) for title, blocks in sections.items()],  # type: ignore[arg-type]
        say("Made with Coolsite {coolsite_version}.", **summary),
    )


def _sites(result: Result) -> TextTable:
    plants = result.plants.sort_values("build_order")
    columns = {
        say("Site"): plants.serves.mask(plants.serves == "", plants.site),
        say("Built"): plants.build_year,
        say("Holds\nt"): plants.storage_t.map(rounded),
        say("Ice\nt a day"): plants.ice_t_per_day.map(rounded),
        say("People served"): plants.people_served.map(rounded),
        say("Capex\nUSD"): plants.capex_usd.map(number),
        say("Grant\nUSD"): plants.blend_grant_usd.map(number),
        say("Debt\nUSD"): plants.blend_debt_usd.map(number),
        say("Equity\nUSD"): plants.blend_equity_usd.map(number),
    }
    return table(
        say("In the order of building, each with the blend that makes it bankable"), columns
    )


def _sources_and_uses(result: Result) -> TextTable:
    funds, usd = result.summary["financing"], result.equipment.groupby("item").capex_usd.sum()
    rooms_usd = usd.reindex(["cold_room", "crates", "ice_maker"]).sum()
    soft_usd, capex_usd = usd.get("soft_costs", 0.0), result.summary["capex_usd"]
    uses = {
        say("Use: cold rooms, crates and ice makers"): rooms_usd,
        say("Use: cooling plant and its power"): capex_usd - rooms_usd - soft_usd,
        say("Use: design and contingency"): soft_usd,
        say("Uses in all"): capex_usd,
    }
    names = [say("Source: grants"), say("Source: debt"), say("Source: equity")]
    cases = {say("As planned\nUSD"): funds}
    if funds["blend"]["grant_usd"] >= funds["grant_usd"] + 1:
        cases[say("Bankable blend\nUSD")] = funds["blend"]
    columns = {
        head: [
            *map(number, uses.values()),
            *(number(each[f"{part}_usd"]) for part in ("grant", "debt", "equity")),
            irr_text(each["equity_irr"]),
        ]
        for head, each in cases.items()
    }
    what = [*uses, *names, say("Equity IRR, real and after tax")]
    return table(say("Sources and uses of funds"), {say("What"): what, **columns})


def _by_year(result: Result) -> TextTable:
    money = ["capex_usd", "blend_grant_usd", "blend_debt_usd", "blend_equity_usd"]
    sums = result.plants.assign(plants=1).groupby("build_year")[["plants", *money]].sum()
    heads = [say("Capex\nUSD"), say("Grant\nUSD"), say("Debt\nUSD"), say("Equity\nUSD")]
    columns = {head: sums[column].map(number) for head, column in zip(heads, money, strict=True)}
    return table(
        say("The bankable blend, by year of building"),
        {say("Year"): sums.index, say("Plants"): sums.plants.map(number), **columns},
    )


def _cover(result: Result) -> TextTable:
    years = result.summary["financing"]["years"]
    columns = {
        say("Year"): (each["year"] for each in years),
        say("Cash after tax\nUSD"): (number(each["cash_usd"]) for each in years),
        say("Debt service\nUSD"): (number(each["service_usd"]) for each in years),
        say("Cover"): (number(each["cover"], ".2f") for each in years),
    }
    return table(say("Cover by year, of the plants that are repaying, as planned"), columns)


def _fees(result: Result) -> TextTable:
    finance = settings_of(result)["finance"]
    stores = stores_of(result.plants.sort_values("build_order")).query("fee_usd_per_t_day > 0")
    per_crate = finance["currency_per_usd"] * CRATE_KG / 1000
    columns = {
        say("Site"): stores.serves.mask(stores.serves == "", stores.site),
        say("Fee"): (stores.fee_usd_per_t_day * per_crate).map(rounded),
        say("Break-even fee"): (stores.break_even_fee_usd_per_t_day * per_crate).map(rounded),
        say("What customers save"): (stores.customers_save_usd_per_t_day * per_crate).map(rounded),
    }
    title = say("Storage, in {currency} a day for {kg} kg", kg=CRATE_KG, **finance)
    return table(title, columns)


def _stress(result: Result) -> Iterator[Block]:
    summary, funds = result.summary, result.summary["financing"]
    if not funds["stress"]:
        return
    cases = [funds | {"npv_usd": summary["npv_usd"], "cover_of_planned_debt": funds["cover"]}]
    cases += funds["stress"]
    names = [say("As planned"), *(stress_name(each, settings_of(result)) for each in cases[1:])]
    columns = {
        say("Case"): names,
        say("NPV\nUSD"): (number(each["npv_usd"]) for each in cases),
        say("Cover of the planned debt"): (
            cover_text(each["cover_of_planned_debt"]) for each in cases
        ),
        say("Debt that it could serve\nUSD"): (number(each["debt_usd"]) for each in cases),
        say("Equity IRR\nwith that debt"): (irr_text(each["equity_irr"]) for each in cases),
    }
    yield table(
        say("Stress cases, one at a time and before any further grant"), columns, main=(0, 1, 2)
    )
    yield note(
        "Below a cover of 1, the plants cannot pay their lender in the worst year.",
        level=Level.WORD,
    )
