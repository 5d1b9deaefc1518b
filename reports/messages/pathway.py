"""The planner's answer: what is needed, what it costs, who pays, and where absorption belongs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...datasets.language import mark, word
from ...planning.result import Result
from ...planning.result.vocabulary import ABSORPTION, ALL_TECHNOLOGIES
from .basis import risk_names, settings_of
from .numbers import amount, percent
from .reasons import sentences
from .sentence import counted, say

PLANS = {ABSORPTION: mark("Absorption plan"), ALL_TECHNOLOGIES: mark("All technologies")}
KINDS = {
    "short_stay": mark("short-stay storage"),
    "ice": mark("ice"),
    "seasonal": mark("seasonal storage"),
    "space_cooling": mark("space cooling"),
    "vaccines": mark("vaccines"),
}
SECTORS = {
    **{"produce": mark("fruit and vegetables"), "fish": mark("fish"), "meat": mark("meat")},
    **{"dairy": mark("milk"), "vaccines": mark("vaccines"), "buildings": mark("buildings")},
    "other": mark("drinks and markets"),
}
FEES = {
    "crate": (mark("crates in small rooms"), mark("USD for a tonne a day")),
    "commercial": (mark("commercial stores"), mark("USD for a tonne a day")),
    "seasonal": (mark("seasonal bulk"), mark("USD for a tonne a day")),
    "ice": (mark("ice"), mark("USD for a kg")),
}
WHY_COMPRESSION = {
    "too_small": mark("too small for any absorption chiller"),
    "no_fuel": mark("too few residues within reach"),
    "too_expensive": mark("absorption would cost more than the premium allows"),
    "limited": mark("a budget or another limit of the study"),
    "unsuitable": mark("no absorption chiller can serve it"),
}
_STOCK = {
    "list": mark("It counts the {storage_t:amount} t of cold stores on your list."),
    "region": mark("It counts your figure of {storage_t:amount} t of cold stores."),
    "published": mark(
        "It counts {storage_t:amount} t of cold stores, from a figure that is published for the "
        "country."
    ),
    "modelled": mark(
        "It counts {storage_t:amount} t of cold stores, which is modelled and may be wrong by a "
        "factor of two or three."
    ),
    "none": mark("It counts no cold stores that stand today."),
}


def recommended_plan(result: Result) -> Result:
    """Of the plans that this result holds."""
    is_second = result.summary["recommended"] == ALL_TECHNOLOGIES
    return result.all_technologies if is_second and result.all_technologies else result


def need_in(result: Result, year: int) -> pd.DataFrame:
    """By kind. What is `lacking` is the gap without the plan."""
    assert result.need is not None
    sums = result.need[result.need.year == year].groupby("kind")[["need", "stock", "planned"]].sum()
    sums = sums.reindex(list(KINDS), fill_value=0.0).astype(float)
    return sums.assign(lacking=(sums.need - sums.stock).clip(0))


def own_plan(result: Result) -> Result:
    """Without the other."""
    return replace(result, all_technologies=None)


def pathway_lead(result: Result) -> list[str]:
    """The first screen of a plan that closes a gap."""
    plan, summary = recommended_plan(result), result.summary
    if [each["code"] for each in summary["reasons"]["why_empty"]] == ["no_gap"]:
        return [say("{region} has no gap in cold rooms or ice, so the plan is empty.", **summary)]
    answer = [*_lacks(plan), *_costs(plan)], [*_changes(plan), *_absorption(result)]
    said = [_recommendation(plan), _main_risk(plan), *answer]
    return list(filter(None, map(" ".join, said)))


def pathway_details(result: Result) -> list[str]:
    plan = recommended_plan(result)
    values = say(
        "Its cost, which counts the carriage of goods, and the public money are present values in "
        "{base_year}. Its net present value to society, with the food, is "
        "{economic_npv_usd:amount} USD.",
        **plan.summary,
    )
    return [values] * (len(plan.plants) > 0) + [" ".join(_to_check(plan))]


def _main_risk(plan: Result) -> Iterator[str]:
    if risk := plan.summary["risk"]:
        most = risk_names(plan)[risk["tornado"][0]["key"]]
        yield say("The main risk is this: {most}.", most=most)
    if plan.summary["fees"] and len(plan.plants):
        yield say(
            "At half the fees, the subsidy is {subsidy_at_half_fee_usd:amount} USD, in place of "
            "{subsidy_usd:amount} USD.",
            **plan.summary,
        )


def _lacks(plan: Result) -> Iterator[str]:
    summary = plan.summary
    now, later = (need_in(plan, summary[year]).lacking for year in ("base_year", "end_year"))
    yield say(
        "{region} lacks about {now_t:amount} t of cold rooms and {now_ice:amount} t a day of ice "
        "today, and would lack {later_t:amount} t and {later_ice:amount} t a day by {end_year}.",
        **summary,
        **{"now_t": _rough(now.short_stay), "now_ice": _rough(now.ice)},
        **{"later_t": _rough(later.short_stay), "later_ice": _rough(later.ice)},
    )
    goal = settings_of(plan)["goal"]
    if goal["seasonal_storage"]:
        yield say(
            "It also lacks {tonnes:amount} t of seasonal storage.", tonnes=_rough(now.seasonal)
        )
    if goal["space_cooling"]:
        yield say("The plan also has the space cooling that pipes can reach.")


def _rough(value: float) -> float:
    return float(f"{value:.2g}")


def _costs(plan: Result) -> Iterator[str]:
    summary, closing = plan.summary, plan.summary["gap_closing"]
    if plan.plants.empty:
        yield say("The plan builds nothing.")
        yield sentences(summary["reasons"]["why_empty"])
        return
    closed = min(each["in_gap_year"] for each in closing["closed"].values())
    figures = summary | {"year": closing["year"], "share": closing["share"], "closed": closed}
    if closed >= closing["share"] - 0.005:
        yield say(
            "Closing {share:.0%} of that gap by {year}, and keeping it closed, costs "
            "{cost_usd:amount} USD to build and run.",
            **figures,
        )
    else:
        yield say(
            "The plan closes {closed:.0%} of that gap by {year}, short of the {share:.0%} that was "
            "asked for. It costs {cost_usd:amount} USD to build and run.",
            **figures,
        )
    if summary["public_usd"] >= 1:
        yield say("Of that, {public_usd:amount} USD must be public money at these fees.", **figures)
    else:
        yield say("At these fees it needs no public money.")


def _changes(plan: Result) -> Iterator[str]:
    if plan.plants.empty or plan.pathway is None:
        return
    last = plan.pathway.iloc[-1]
    figures = {"year": int(last.year), "food": last.food_saved_t}
    figures |= {
        "co2": abs(last.co2_t - last.bau_co2_t),
        "food_co2": last.bau_food_co2_t - last.food_co2_t,
    }
    if last.co2_t >= last.bau_co2_t:
        yield say(
            "By {year} it saves {food:amount} t of food a year, and adds {co2:amount} t of CO₂e a "
            "year to business as usual.",
            **figures,
        )
    else:
        yield say(
            "By {year} it saves {food:amount} t of food a year, and emits {co2:amount} t of CO₂e "
            "a year less than business as usual.",
            **figures,
        )
    if figures["food_co2"] >= 1:
        yield say(
            "Apart from that, the food that it saves took {food_co2:amount} t of CO₂e to produce.",
            **figures,
        )


def _absorption(result: Result) -> Iterator[str]:
    if not (both := result.summary["absorption"]) or result.plants.empty:
        return
    if both["cheapest_share"]:
        yield say(
            "Absorption is the cheapest for {part} of it.", part=_part(both["cheapest_share"])
        )
    else:
        yield say("Absorption is the cheapest for none of it.")
    figures = both | {"part": _part(both["share"]), "more": _part(both["extra_cost_share"])}
    figures["co2"] = abs(both["less_co2_t_per_year"])
    if not both["share"]:
        yield say("It could serve none of it within the study's limits.")
    elif both["less_co2_t_per_year"] >= 0:
        yield say(
            "It could serve {part}, for {more} more, burning {residues_t_per_year:amount} t of "
            "residues and emitting {co2:amount} t less CO₂e a year.",
            **figures,
        )
    else:
        yield say(
            "It could serve {part}, for {more} more, burning {residues_t_per_year:amount} t of "
            "residues and emitting {co2:amount} t more CO₂e a year.",
            **figures,
        )


def _part(share: float) -> str:
    """Never rounded to none or to all."""
    return percent(
        share, 0 if share == 1 or 0.01 <= share <= 0.99 else 1 + (not 0.001 <= share <= 0.999)
    )


def _recommendation(plan: Result) -> Iterator[str]:
    if plan.plants.empty:
        return
    summary = plan.summary
    words = {
        (ALL_TECHNOLOGIES, True): mark(
            "We recommend the plan with all technologies: {plants}, for {capex_usd:amount} USD "
            "of investment."
        ),
        (ABSORPTION, True): mark(
            "We recommend the absorption plan: {plants}, for {capex_usd:amount} USD of investment."
        ),
        (ALL_TECHNOLOGIES, False): mark(
            "These figures are of the plan with all technologies: {plants}, for "
            "{capex_usd:amount} USD of investment."
        ),
        (ABSORPTION, False): mark(
            "These figures are of the absorption plan: {plants}, for {capex_usd:amount} USD of "
            "investment."
        ),
    }[summary["plan"], summary["plan"] == summary["recommended"]]
    yield say(words, **summary | {"plants": counted(len(plan.plants), "plant")})
    yield from other_is_better(plan)


def other_is_better(plan: Result) -> Iterator[str]:
    if plan.summary["recommended"] not in (None, plan.summary["plan"]):
        yield say("We recommend the other plan.")


def _to_check(plan: Result) -> Iterator[str]:
    summary = plan.summary
    yield (
        say("Check the stock and the fees first.")
        if summary["fees"]
        else say("Check the stock first.")
    )
    yield stock_in_words(plan)
    if fees := summary["fees"]:
        named = [say("{usd:rough} {unit} for {name}", **_fee(each)) for each in fees]
        yield say("Its fees are {fees}.", fees=named)
        yield say(
            "At twice the fees, the subsidy is {subsidy_at_twice_fee_usd:amount} USD.", **summary
        )


def _fee(fee: dict[str, Any]) -> dict[str, Any]:
    unit = say("USD a kg") if fee["class"] == "ice" else say("USD a tonne-day")
    return {"usd": fee["fee_usd"], "unit": unit, "name": word(FEES[fee["class"]][0])}


def stock_in_words(result: Result) -> str:
    stock, basis = result.summary["stock"], result.summary["stock"]["basis"]
    if basis == "country":
        source = result.assumptions.set_index("key").source["stock.country_storage_t"]
        basis = {"modelled": "modelled", "set": "region"}.get(source.split()[0], "published")
    said = [say(_STOCK[basis if stock["storage_t"] else "none"], **stock)]
    used_t = need_in(result, result.summary["base_year"]).stock.short_stay
    if used_t < 0.99 * stock["storage_t"]:
        said.append(say("Of those, {tonnes:amount} t are within reach of a need.", tonnes=used_t))
    return " ".join(said)


def pathway_headline(result: Result) -> list[tuple[str, str]]:
    """The figures that stand out, of the recommended plan."""
    summary = (plan := recommended_plan(result)).summary
    if plan.plants.empty or plan.pathway is None:
        return []
    last = plan.pathway.iloc[-1]
    return [
        (amount(summary["cost_usd"]), say("USD to build and run (present value)")),
        (amount(summary["public_usd"]), say("USD of public money (present value)")),
        (
            amount(last.people_served - last.bau_people_served),
            say("more people with a cold chain in {end_year}", **summary),
        ),
        (amount(last.food_saved_t), say("t of food saved in {end_year}", **summary)),
    ]


def about_absorption(result: Result) -> Iterator[str]:
    """What it costs more, what it burns, and where it is the cheapest."""
    both = result.summary["absorption"]
    yield say(
        "Both plans serve the same customers in the same years. The absorption plan costs "
        "{extra_cost_usd:amount} USD more.",
        **both,
    )
    if both["usd_per_t_co2"] is not None:
        yield say(
            "That is {usd_per_t_co2:amount} USD for each tonne of CO₂e that it avoids, with both "
            "discounted.",
            **both,
        )
    if both["main_residues"]:
        names = [word(name.replace("_", " ")) for name in both["main_residues"]]
        yield say("It burns mostly {names}.", names=names)
    if both["cheapest_in"]:
        yield say(
            "Absorption is the cheapest at some places, most of all in {cheapest_in}.", **both
        )
    else:
        yield say("Absorption is nowhere the cheapest.")
