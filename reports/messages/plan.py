"""A plan's answer in plain sentences. Each is true of the tables that it is made from."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...planning.result import Result
from ...planning.result.vocabulary import ABSORPTION_CHILLERS, ELECTRIC_CHILLERS, as_text
from .basis import about_stores, baseline_name, risk_names, settings_of, stores_of
from .language import mark, word
from .names import SERVICES, service_name
from .numbers import amount, number, percent
from .reasons import grid_in_words, sentence, sentences
from .sentence import counted, say, say_n

MOST_NAMED = 3
THIN_MARGIN = 0.03
_AIMS = {
    "co2": mark("It is chosen to avoid the most CO₂e within its budget, and not to earn the most."),
    "people": mark(
        "It is chosen to give the most people a cold chain within its budget, and not to earn the "
        "most."
    ),
    "benefit": mark(
        "It is chosen for the most gain to its users, over all its costs, and not to earn the most."
    ),
    "least_cost": mark(
        "It is the cheapest way to its target: its discounted costs are {objective:amount} USD."
    ),
}
_COST_OF_RULES = {
    "npv": mark("The cost of these rules is {cost:amount} USD of NPV."),
    "least_cost": mark("The cost of these rules is {cost:amount} USD more."),
    "co2": mark("The cost of these rules is {cost:amount} t of CO₂e avoided."),
    "people": mark("The cost of these rules is {cost:amount} people served."),
    "benefit": mark("The cost of these rules is {cost:amount} USD of net benefit."),
}
_FEES = {
    "storage_usd_per_t_day": mark("Storage is valued at {usd:g} USD for a tonne-day."),
    "ice_usd_per_kg": mark("Ice is valued at {usd:g} USD for a kg."),
}


def lead(result: Result) -> list[str]:
    """The first screen."""
    summary, plants = result.summary, result.plants
    if plants.empty:
        said = [*_empty(result), _against_all(result)]
    else:
        rival = _against_all(result) if result.all_technologies else against_pv(result)
        said = [_appraised(result), " ".join(_opening(result)), " ".join(_what(result)), rival]
    if risk := summary["risk"]:
        most = risk_names(result)[risk["tornado"][0]["key"]]
        said.append(
            say(
                "The chance of a loss is {chance:.0%}, over the likely range of prices and use. "
                "The result depends most on {most}.",
                chance=1 - risk["chance_of_positive_npv"],
                most=most,
            )
        )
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


def details(result: Result) -> list[str]:
    """The rest of the answer, by paragraph."""
    summary, plants = result.summary, result.plants
    paragraphs = [_valuation(result)]
    if len(plants):
        stores = stores_of(plants)
        of_stores = about_stores(stores, stores[stores.commodity != "vaccine"], settings_of(result))
        paragraphs = [_own_places(result), of_stores, _build(result), *paragraphs]
        paragraphs += [_delivers(result), _goal(result), _rules(result)]
    said = [" ".join(paragraph) for paragraph in paragraphs]
    if summary["grid"] and summary["incumbent"] != "diesel":
        said.append(grid_in_words(summary["grid"], summary["end_year"]))
    return list(filter(None, said))


def headline(result: Result) -> list[tuple[str, str]]:
    """The figures that stand out on a first page, each with its meaning."""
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
        (amount(last["co2_avoided_t"]), say("t of CO₂e avoided in {year}", **last)),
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
    if (plants := other.plants).empty:
        return (
            ""
            if len(result.plants)
            else say("No compression plant beats what customers would use anyway, either.")
        )
    said = []
    if len(on_heat := _absorption(plants)):
        said += [
            say("Absorption is also the best choice at {places}.", places=_places(on_heat)),
            _where(on_heat),
        ]
    elif len(result.plants):
        said.append(say("Absorption is nowhere the best choice."))
    figures = other.summary | {
        "plants": counted(len(plants), "plant"),
        "alone": result.summary["npv_usd"],
    }
    said.append(
        say(
            "With all technologies competing, the plan has {plants} for {capex_usd:amount} USD, "
            "and a net present value of {npv_usd:amount} USD against {alone:amount} for "
            "absorption alone.",
            **figures,
        )
    )
    if served := (given_places(other).served_by != "").sum():
        said.append(say("It serves {count:,} of your places.", count=served))
    with_pv = plants.chiller.isin(ELECTRIC_CHILLERS) & (plants.pv_kw > 0)
    capex = plants.capex_usd.groupby([plants.chiller, with_pv]).sum()
    chiller, has_pv = capex.idxmax()
    if has_pv:
        words = mark("Of its capex, {share:.0%} is for plants with the {chiller:item} and PV.")
    elif chiller in ELECTRIC_CHILLERS:
        words = mark("Of its capex, {share:.0%} is for plants with the {chiller:item} and no PV.")
    else:
        words = mark("Of its capex, {share:.0%} is for plants with the {chiller:item}.")
    said.append(say(words, share=capex.max() / capex.sum(), chiller=chiller))
    return " ".join(said)


def against_pv(result: Result) -> str:
    if (result.plants.service == "power").all():
        return ""
    if (plants := _absorption(result.plants).dropna(subset="lcoc_pv_usd_per_kwh")).empty:
        return say("Compression chillers win everywhere: no absorption plant is chosen.")
    beaten = int((plants.lcoc_pv_usd_per_kwh < plants.lcoc_usd_per_kwh).sum())
    if beaten == 0:
        verdict = say("Solar PV with compression chillers would cost more than every one of them.")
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


def _own_places(result: Result) -> Iterator[str]:
    if len(places := given_places(result)):
        served = (places.served_by != "").sum()
        yield say_n(
            "It serves {served:,} of your {count:,} place.",
            "It serves {served:,} of your {count:,} places.",
            count=len(places),
            served=served,
        )
        if (grant_usd := result.plants.break_even_grant_usd.sum()) >= 1:
            yield say(
                "To break even at the baseline's fees it needs grants of {usd:amount} USD.",
                usd=grant_usd,
            )
        yield say("The column build_order of plants.csv says which come first.")


def _build(result: Result) -> Iterator[str]:
    plants, summary = result.plants, result.summary
    first = plants[plants.build_year == (year := int(plants.build_year.min()))]
    services = [
        say_n(
            "{count:,} plant for {service:service}",
            "{count:,} plants for {service:service}",
            count=count,
            service=service,
        )
        for service, count in plants.service.value_counts().items()
    ]
    if result.all_technologies:
        yield say("The absorption plan has {services}.", services=services)
    else:
        yield say("The plan has {services}.", services=services)
    if len(first) < len(plants):
        yield say(
            "It starts in {year} with {plants}, for {usd:amount} USD.",
            year=year,
            plants=counted(len(first), "plant"),
            usd=first.capex_usd.sum(),
        )
    else:
        yield say_n("It comes in {year}.", "All come in {year}.", count=len(plants), year=year)
    yield say(
        "It has a net present value of {npv_usd:amount} USD, discounted at {rate:g} %.",
        **summary,
        rate=100 * summary["discount_rate"],
    )
    if carbon := settings_of(result)["policy"]["carbon_price_usd_per_t"]:
        yield say("That counts {usd:g} USD per tonne of CO₂e avoided.", usd=carbon)


def _valuation(result: Result) -> Iterator[str]:
    study = settings_of(result)
    prices = {key: usd for key, usd in study["prices"].items() if usd != "none"}
    tariffs = {name: prices[key] for name in SERVICES if (key := f"{name}_usd_per_kwh") in prices}
    fees = {key: prices[key] for key in _FEES if key in prices and "cold_chain" not in tariffs}
    for service, usd in tariffs.items():
        yield say("The tariff for {service:service} is {usd:g} USD/kWh.", service=service, usd=usd)
    yield from (say(_FEES[key], usd=usd) for key, usd in fees.items())
    if beds := study["demand"]["soil_bed_m2_per_person"]:
        yield say("Cooled soil is valued at its crop's {crop_usd_per_m2_year:g} USD/m2.", **prices)
    if {"space_cooling", "cold_chain"} <= tariffs.keys():
        return
    if tariffs or fees or beds:
        yield say(
            "Other cooling is valued at its cost from {baseline}.", baseline=baseline_name(result)
        )
    else:
        yield say("Cooling is valued at its cost from {baseline}.", baseline=baseline_name(result))
    if any(key.startswith("most_") for key in prices):
        yield say("It is valued at what customers can pay, if that is less.")


def _delivers(result: Result) -> Iterator[str]:
    last = result.summary["periods"][-1]
    if last["cooling_mwh"]:
        yield say(
            "By {year} it delivers {gwh:rounded} GWh of cooling a year.",
            **last,
            gwh=last["cooling_mwh"] / 1000,
        )
    if last["power_mwh"]:
        yield say(
            "By {year} it delivers {gwh:rounded} GWh of power a year.",
            **last,
            gwh=last["power_mwh"] / 1000,
        )
    others = [baseline_supply(result.summary["incumbent"])] if last["cooling_mwh"] else []
    others += [say("the cheapest other power")] if last["power_mwh"] else []
    if last["co2_avoided_t"] >= 0:
        yield say(
            "It then avoids {co2_avoided_t:amount} t of CO₂e a year against {others}.",
            **last,
            others=others,
        )
    else:
        yield say(
            "It then adds {tonnes:amount} t of CO₂e a year against {others}.",
            tonnes=-last["co2_avoided_t"],
            others=others,
        )
    if (result.plants.co2_basis == "counterfactual").any():
        yield say("For a new cold store that is a counterfactual: no such fuel is burnt today.")


def baseline_supply(incumbent: str) -> str:
    names = {
        "grid": mark("compression on the grid"),
        "mixed": mark("compression on the grid or diesel"),
    }
    return word(names[incumbent]) if incumbent in names else say("compression on diesel")


def _goal(result: Result) -> Iterator[str]:
    summary, policy = result.summary, settings_of(result)["policy"]
    if summary["targets"] and summary["targets"][0]["met"]:
        yield say(
            "It meets the target of {target}.", target=sentence(summary["targets"][0]["reason"])
        )
    if summary["goal"] in _AIMS:
        yield say(_AIMS[summary["goal"]], **summary)
    if summary["goal"] == "least_cost" and policy["carbon_price_usd_per_t"]:
        yield say("That counts its own emissions at the carbon price.")
    if policy["grant_share"]:
        yield say("Grants of {grants_usd:amount} USD are counted as income.", **summary)


def _rules(result: Result) -> Iterator[str]:
    if not (rules := result.summary["siting_rules"]):
        return
    for names, words in (
        (rules["required"], mark("A plant is required at {places}.")),
        (rules["forbidden"], mark("A plant is forbidden at {places}.")),
    ):
        if names:
            yield say(
                words, places=names if len(names) <= MOST_NAMED else counted(len(names), "place")
            )
    yield (
        say(_COST_OF_RULES[result.summary["goal"]], **rules)
        if rules["cost"]
        else say("The cost of these rules is nothing.")
    )
