"""What a site study says, in order."""

from collections.abc import Iterator

from ...planning.result import SiteResult
from ..messages.basis import price_caution, scope, settings_of
from ..messages.names import capitalised
from ..messages.reasons import sentence, sentences
from ..messages.sentence import say
from ..messages.site import featured, side_by_side, valued_against
from ..messages.village import answer_of_site
from . import site_tables as tables
from . import village
from .assumptions import rests_on
from .blocks import Block, Level, Outline, Picture, Section, Text, note, row

_MAIN_KEYS = (
    *("load.kind", "prices.diesel_usd_per_litre", "prices.grid_usd_per_kwh"),
    *("prices.residue_usd_per_t", "finance.discount_rate", "site.power_kw"),
    *("costs.libr.usd_per_unit", "costs.boiler.usd_per_unit", "costs.pv.usd_per_unit"),
)


def outline_of_site(result: SiteResult) -> Outline:
    summary = result.summary
    method = [
        say(
            "Each plant is sized for least cost on typical days, and then run through all 8,760 "
            "hours of its first and its last year. Sizes are rounded up to whole units where the "
            "catalogue has any that are near."
        ),
        say(
            "The site's own {power_kw:rounded} kW of electricity is neither charged nor credited "
            "to a plant, which may take the heat of the engines that serve it.",
            **summary,
        ),
        say(
            "Money is in constant US dollars, before tax and finance. Equipment is replaced when "
            "it wears out, and has a salvage value in {end_year}.",
            **summary,
        ),
        scope(settings_of(result)),
    ]
    return Outline(
        say("Power study for {site}", **summary)
        if summary["service"] == "power"
        else say("Cooling study for {site}", **summary),
        say(
            "Latitude {lat:g}, longitude {lon:g} · {base_year} to {end_year} · a feasibility study",
            **summary,
        ),
        [
            Section(say("Answer"), list(_answer(result)), id="answer"),
            Section(say("The mini-grid's life"), list(village.life(result)), id="life"),
            Section(say("Each plant"), list(_plants(result)), id="each"),
            rests_on(result, _MAIN_KEYS, method),
        ],
        say(
            "Made with Coolsite {coolsite_version}. Places by GeoNames, climate by NASA and the "
            "ITU.",
            **summary,
        ),
        summary["site"],
    )


def _cautions(result: SiteResult) -> Iterator[str]:
    summary, study = result.summary, settings_of(result)
    if "file" not in study["load"]:
        yield say(
            "The load is modelled. Set its kind and size under [load], or give metered figures "
            "with load.file."
        )
    if summary["incumbent"] == "diesel" and "arrival_year" not in study["grid"]:
        yield say(
            'This study assumes no grid. If there is one, set grid.coverage = "all" and '
            "prices.grid_usd_per_kwh: cooling is then worth much less."
        )
    if "weather" in study["layers"]:
        yield say(
            "The weather is from your file: {temperature_c:.1f} °C on average, and "
            "{ghi_kwh_per_m2_year:rounded} kWh of sun on a square metre.",
            **summary,
        )
    else:
        yield say(
            "The weather is modelled: {temperature_c:.1f} °C on average, and "
            "{ghi_kwh_per_m2_year:rounded} kWh of sun on a square metre.",
            **summary,
        )
    yield price_caution(summary)
    fuel = say("The fuel is {fuel:word} at {fuel_moisture:.0%} moisture.", **summary)
    if "mill_t_per_day" in study["site"]:
        yield fuel + " " + say("No plant burns more of it than the mill gives.")
    else:
        yield fuel + " " + say("Nothing here checks that enough of it is for sale.")


def _answer(result: SiteResult) -> Iterator[Block]:
    summary = result.summary
    yield Text(answer_of_site(result), "answer", level=Level.TERMINAL)
    notes = Text(list(map(sentence, summary["reasons"]["notes"])), "bullets", level=Level.TERMINAL)
    yield Section(
        say("Before money is spent"), [Text(list(_cautions(result)), "bullets"), notes], "caution"
    )
    yield from village.cases(result)
    yield tables.options(result)
    for each in summary["options"]:
        if not each["equipment"]:
            yield note(
                "{option}: not possible. {why}",
                option=sentence(each["title"]),
                why=sentences(each["reasons"]),
            )
    if worth := valued_against(result):
        yield note(
            "A plant's income is {worth}. Each option shows the machine that earns most in it.",
            worth=worth,
        )
    else:
        yield note(
            "A plant's income is what its output would cost from the baseline, so its NPV is "
            "what it saves. That cost includes the baseline's own equipment, so the payback "
            "in the table is that of the whole plant. Each "
            "option shows the machine that earns most in it."
        )
    yield tables.bills(result, featured(result))


def _plants(result: SiteResult) -> Iterator[Block]:
    """Print has only the featured one."""
    options = side_by_side(result)
    for each in result.summary["options"]:
        if (name := each["option"]) not in options.index:
            continue
        is_open, chart = name == featured(result), f"chart-{name}-"
        blocks = [
            Text(list(map(sentence, each["reasons"]))),
            *(Picture(chart + "plant"), Picture(chart + "flows")),
            row(chart + "week", chart + "supply"),
            row(chart + "months", chart + "bills", chart + "cash"),
            *([] if is_open else [tables.bills(result, name)]),
            tables.facts(result, name, each["equipment"]),
        ]
        title = f"{options.label[name]}\n{capitalised(options.kind[name])}"
        yield Section(
            title, blocks, "option", name, is_open, level=Level.WORD if is_open else Level.PAGE
        )
