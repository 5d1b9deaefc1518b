"""The first screen of a plan's answer. Each sentence is true of the tables that it is made from."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...datasets.language import mark, word
from ...planning.result import Result
from ...planning.result.vocabulary import (
    ABSORPTION,
    ABSORPTION_CHILLERS,
    ALL_TECHNOLOGIES,
    ELECTRIC_CHILLERS,
    as_text,
)
from .basis import risk_names, settings_of
from .names import service_name
from .numbers import amount, number, percent
from .pathway import other_is_better, pathway_headline, pathway_lead, recommended_plan
from .reasons import sentences
from .sentence import counted, say, say_n

MOST_NAMED = 3
THIN_MARGIN = 0.03
_RECOMMENDED = {
    ABSORPTION: mark("We recommend the absorption plan."),
    ALL_TECHNOLOGIES: mark("We recommend the plan with all technologies."),
}


def lead(result: Result) -> list[str]:
    """The first screen."""
    plan = recommended_plan(result)
    if (summary := result.summary)["gap_closing"]:
        caveat = say("This is a screening study, on modelled demand and on prices that may be old.")
        return list(filter(None, [_appraised(plan), *pathway_lead(result), caveat]))
    if plan.plants.empty:
        said = [*_empty(result), _against_all(result)]
    else:
        is_one_of_two = result.all_technologies is not None
        first = [_RECOMMENDED[plan.summary["plan"]]] * is_one_of_two
        opening = [*map(word, first), *_opening(plan), *other_is_better(plan)]
        said = [_appraised(plan), " ".join(opening), _risk(plan), " ".join(_what(plan))]
        if plan is not result:
            said.append(_absorption_alone(result))
        else:
            said.append(_against_all(result) if is_one_of_two else against_pv(result))
    if summary["incumbent"] == "diesel":
        grid = say("It assumes no grid, and cooling is worth much less where there is one.")
    elif summary["grid_share"] is None:
        grid = say("It counts on a grid.")
    else:
        grid = say(
            "The model assumes that {grid_share:.0%} of people have a grid connection.", **summary
        )
    caveat = say("This is a screening study, on modelled demand and on prices that may be old.")
    return list(filter(None, [*said, f"{caveat} {grid}"]))


def _risk(plan: Result) -> str:
    if not (risk := plan.summary["risk"]):
        return ""
    return say(
        "Its chance of a loss is {chance:.0%}, over the likely range of prices and use. The main "
        "risk is this: {most}.",
        chance=1 - risk["chance_of_positive_npv"],
        most=risk_names(plan)[risk["tornado"][0]["key"]],
    )


def _absorption_alone(result: Result) -> str:
    """Beside the plan with all technologies, which is recommended."""
    assert result.all_technologies is not None
    if result.plants.empty:
        return " ".join(_empty(result))
    said = say(
        "With absorption alone, the plan has {plants} for {capex_usd:amount} USD, and a net "
        "present value of {npv_usd:amount} USD.",
        **result.summary | {"plants": counted(len(result.plants), "plant")},
    )
    if (on_heat := _absorption(result.all_technologies.plants)).empty:
        return said + " " + say("Absorption is nowhere the best choice.")
    return said + " " + say("Absorption is the best choice at {places}.", places=_places(on_heat))


def headline(result: Result) -> list[tuple[str, str]]:
    """The figures that stand out on a first page, each with its meaning."""
    if result.summary["gap_closing"]:
        return pathway_headline(result)
    result = recommended_plan(result)
    summary, last = result.summary, result.summary["periods"][-1]
    if not summary["plants"]:
        return []
    return [
        (
            number(summary["plants"]),
            say_n(
                "plant by {end_year}", "plants by {end_year}", count=summary["plants"], **summary
            ),
        ),
        (amount(summary["capex_usd"]), say("USD to invest, not discounted")),
        (amount(summary["npv_usd"]), say("USD net present value in {base_year}", **summary)),
        (percent(result.plants.irr.dropna().median()), say("rate of return of the median plant")),
        (amount(last["food_saved_t"]), say("t of food saved in {year}", **last))
        if last["food_saved_t"]
        else (amount(last["co2_avoided_t"]), say("t of CO₂e avoided in {year}", **last)),
    ]


def given_places(result: Result) -> pd.DataFrame:
    return result.sites[result.sites.kind == "given"]


def mean_lcoc(plants: pd.DataFrame, column: str) -> float:
    known = plants.dropna(subset=column)
    return (
        float(np.average(known[column], weights=known.cooling_mwh_per_year))
        if len(known)
        else np.nan
    )


def _absorption(plants: pd.DataFrame) -> pd.DataFrame:
    return plants[plants.chiller.isin(ABSORPTION_CHILLERS)]


def _places(plants: pd.DataFrame) -> str:
    return counted(len(plants[["lon", "lat"]].drop_duplicates()), "place")


def _where(plants: pd.DataFrame) -> str:
    """The states, or in one state the places, that take most of the capex."""
    column = "admin1" if plants.admin1.nunique() > 1 else "site"
    capex = plants.groupby(column).capex_usd.sum().sort_values(ascending=False, kind="stable")
    if len(capex) > MOST_NAMED:
        return say("The most money goes to: {names}.", names=list(capex.index[:MOST_NAMED]))
    return say("Where: {names}.", names=list(capex.index))


def _empty(result: Result) -> Iterator[str]:
    summary, sites, offered = result.summary, result.sites, settings_of(result)["technologies"]
    if any(offered.get(name) for name in ELECTRIC_CHILLERS):
        yield say("The plan for {region} is empty.", **summary)
    else:
        yield say("The absorption plan for {region} is empty.", **summary)
    yield sentences(summary["reasons"]["why_empty"])
    prices, today = sites.break_even_diesel_usd_per_litre.dropna(), summary["diesel_usd_per_litre"]
    if len(prices) and given_places(result).empty and not (sites.best_absorption_npv_usd > 0).any():
        site, least = sites.loc[prices.idxmin()], max(prices.min(), round(today, 2) + 0.01)
        yield say(
            "The first absorption plant would pay with diesel at {least:.2f} USD a litre, against "
            "{today:.2f} here. Where: {name}, {admin1}.",
            least=least,
            today=today,
            **site,
        )


def _opening(result: Result) -> Iterator[str]:
    """It says that the plan pays only of plants that do."""
    plants = result.plants
    paying = int((plants.npv_usd > -1).sum())
    figures = result.summary | {"plants": counted(len(plants), "plant"), "places": _places(plants)}
    if paying < len(plants):
        yield say(
            "To meet its goal in {region}, the plan has {plants} for {capex_usd:amount} USD.",
            **figures,
        )
        yield (
            say_n(
                "But only {count:,} of them pays.", "But only {count:,} of them pay.", count=paying
            )
            if paying
            else say("But none of them pays.")
        )
    elif len(_absorption(plants)) == len(plants):
        yield say(
            "Absorption cooling pays at {places} in {region}, with {plants} for "
            "{capex_usd:amount} USD.",
            **figures,
        )
    else:
        yield say(
            "The plan pays at {places} in {region}, with {plants} for {capex_usd:amount} USD.",
            **figures,
        )
    if paying == len(plants) and plants.npv_usd.sum() < THIN_MARGIN * plants.capex_usd.sum():
        yield say(
            "But it only just pays: its net present value is under {share:.0%} of its capex, "
            "which is less than the model's error.",
            share=THIN_MARGIN,
        )


def _what(result: Result) -> Iterator[str]:
    plants, summary = result.plants, result.summary
    capex = plants.groupby(["chiller", "energy_source"]).capex_usd.sum()
    figures = dict(zip(("chiller", "source"), capex.idxmax(), strict=True))
    figures["services"] = list(map(service_name, plants.service.value_counts().index))
    if len(capex) > 1:
        yield say(
            "Its main technology is the {chiller:item} on {source:item}. It provides {services}.",
            **figures,
        )
    else:
        yield say(
            "Its technology is the {chiller:item} on {source:item}. It provides {services}.",
            **figures,
        )
    yield _where(plants)
    if (burnt_t := summary["periods"][-1]["biomass_used_t"]) >= 1:
        if summary["main_residue"]:
            yield say(
                "In {end_year} the plan burns {tonnes:amount} t of crop residues, such as "
                "{main_residue:word}.",
                tonnes=burnt_t,
                **summary,
            )
        else:
            yield say(
                "In {end_year} the plan burns {tonnes:amount} t of crop residues.",
                tonnes=burnt_t,
                **summary,
            )


def _against_all(result: Result) -> str:
    """From the plan in which all technologies compete, if the run made one."""
    if (other := result.all_technologies) is None:
        return ""
    if other.plants.empty:
        return (
            ""
            if len(result.plants)
            else say("No compression plant beats what customers would use anyway, either.")
        )
    return say(
        "With all technologies competing, the plan has {plants} for {capex_usd:amount} USD, and a "
        "net present value of {npv_usd:amount} USD.",
        **other.summary | {"plants": counted(len(other.plants), "plant")},
    )


def against_pv(result: Result) -> str:
    if (result.plants.service == "power").all():
        return ""
    if (plants := _absorption(result.plants).dropna(subset="lcoc_pv_usd_per_kwh")).empty:
        return say("Compression chillers win everywhere: no absorption plant is chosen.")
    beaten = int((plants.lcoc_pv_usd_per_kwh < plants.lcoc_usd_per_kwh).sum())
    if beaten == 0:
        verdict = say(
            "Solar PV with compression chillers would cost more than every absorption plant."
        )
    elif beaten == len(plants):
        verdict = say(
            "Solar PV with compression chillers would be cheaper than every one of the absorption "
            "plants."
        )
    else:
        verdict = say(
            "Solar PV with compression chillers would be cheaper than {count:,} ({share:.0%}) of "
            "the absorption plants.",
            count=beaten,
            share=beaten / len(plants),
        )
    pv, own = (mean_lcoc(plants, f"lcoc_{each}usd_per_kwh") for each in ("pv_", ""))
    return (
        verdict
        + " "
        + say(
            "It costs {pv:.3f} USD per kWh of cooling on average, against {own:.3f} for "
            "absorption.",
            pv=pv,
            own=own,
        )
    )


def _appraised(result: Result) -> str:
    if not (appraised := result.summary["appraised"]):
        return ""
    changes = [f"{key} = {as_text(value)}" for key, value in appraised["changes"].items()]
    return say(
        "With {changes}, the same plants have a net present value of {usd:amount} USD. As planned "
        "it was {planned_npv_usd:amount}.",
        **appraised | {"changes": changes},
        usd=result.summary["npv_usd"],
    )
