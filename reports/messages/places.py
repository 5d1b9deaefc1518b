"""Why each site is served as it is, and why each plant stands where it does."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

import pandas as pd

from ...datasets.language import mark, word
from ...planning.result import Result
from .names import town_of
from .pathway import WHY_COMPRESSION
from .reasons import Reason, sentence
from .sentence import say, say_n

_OF_SERVED = {
    "residues": mark("Residues are scarce here."),
    "access_target": mark("The access target needs it."),
    "gap_target": mark("It helps to close its state's gap."),
}
_OF_UNSERVED = {
    "cheaper_elsewhere": mark("Its state's target is met at less cost elsewhere."),
    "residues": mark("But its residues earn more elsewhere."),
    "neighbours": mark("But it overlaps plants that earn more, and what they leave is too little."),
    "least_irr": mark("But it falls short of the least IRR."),
    "goal": mark("But others serve the goal better."),
}
_ALTERNATIVES = {
    "lcoc_grid_usd_per_kwh": mark("{usd:.3f} on the grid"),
    "lcoc_diesel_usd_per_kwh": mark("{usd:.3f} on diesel"),
    "lcoc_pv_usd_per_kwh": mark("{usd:.3f} on PV"),
}


def why_of_sites(sites: pd.DataFrame) -> list[str]:
    @cache
    def why(reason: str, best: str, usd: float, second: str, second_usd: float) -> str:
        return " ".join(_why(json.loads(reason), best, usd, second, second_usd))

    columns = [
        "why_reason",
        "best_design_code",
        "margin_usd_per_kwh",
        "runner_up_code",
        "runner_up_margin_usd_per_kwh",
    ]
    return [why(*row) for row in sites[columns].fillna(0).itertuples(index=False)]


def _why(reason: Reason, best: str, usd: float, second: str, second_usd: float) -> Iterator[str]:
    code, limit = reason["code"], reason.get("limit", {"code": ""})
    if code not in ("served", "served_on_bargain", "unserved"):
        yield sentence(reason)
        return
    figures = reason | {"best": best, "usd": abs(usd)}
    if code == "unserved" and usd > 0:
        yield say(
            "The best plant for {service:service} ({best:technology}) would earn {usd:.3f} USD "
            "per kWh.",
            **figures,
        )
    elif code == "unserved":
        yield say(
            "The best plant for {service:service} ({best:technology}) would lose {usd:.3f} USD "
            "per kWh.",
            **figures,
        )
    elif usd > 0:
        yield say(
            "{plant} gives {service:service} ({best:technology}), and on local fuel earns "
            "{usd:.3f} USD per kWh.",
            **figures,
        )
    else:
        yield say(
            "{plant} gives {service:service} ({best:technology}), and on local fuel loses "
            "{usd:.3f} USD per kWh.",
            **figures,
        )
    if code == "served_on_bargain":
        yield say("It pays on cheaper residues nearby.")
    if code == "unserved" and limit["code"]:
        yield say(
            _OF_UNSERVED.get(limit["code"], mark("But others make better use of {limit}.")),
            limit=sentence(limit),
        )
    if second and second_usd > 0:
        yield say(
            "The runner-up ({second:technology}) would earn {usd:.3f}.",
            second=second,
            usd=second_usd,
        )
    elif second:
        yield say(
            "The runner-up ({second:technology}) would lose {usd:.3f}.",
            second=second,
            usd=abs(second_usd),
        )
    if code != "unserved" and limit["code"] in _OF_SERVED:
        yield say(_OF_SERVED[limit["code"]])


def served_sites(result: Result) -> pd.DataFrame:
    """A row for each site and `plant_id` that serves it. The index is the site's row."""
    sites = pd.DataFrame(result.sites[["name", "population", "served_by"]]).reset_index(drop=True)
    return (
        sites.assign(plant_id=sites.served_by.str.split())
        .explode("plant_id")
        .dropna(subset="plant_id")
    )


def why_of_plants(result: Result) -> list[str]:
    pairs = served_sites(result).sort_values("population", ascending=False, kind="stable")
    names = pairs.groupby("plant_id")["name"].agg(list)
    plants = pd.DataFrame(result.plants).to_dict("records")
    return [" ".join(_why_here(plant, names.get(plant["plant_id"], []))) for plant in plants]


def _why_here(plant: dict[Any, Any], names: list[str]) -> Iterator[str]:
    places = list(dict.fromkeys(map(town_of, names)))[:2] or [plant["site"]]
    if (more := len(names) - len(places)) > 0:
        places.append(say_n("{count:,} other place", "{count:,} other places", count=more))
    if plant["serves"]:
        yield say(
            "{plant_id} meets a demand for {service:service} at {places}: {mean_load_kw:rounded} "
            "kW on average.",
            **plant,
            places=places,
        )
    else:
        yield say(
            "{plant_id} meets a demand for {service:service} in and around {places}: "
            "{mean_load_kw:rounded} kW on average.",
            **plant,
            places=places,
        )
        if plant["people_served"] >= 1:
            yield say("That is the demand of {people_served:amount} people.", **plant)
    if plant["heat_source"]:
        yield say("It runs on the heat of {heat_source}.", **plant)
    elif plant["biomass_t_per_year"] >= 1:
        yield say("Its residues come {haul_km:rough} km on average.", **plant)
    costs = [
        say(words, usd=plant[name])
        for name, words in _ALTERNATIVES.items()
        if pd.notna(plant[name])
    ]
    if costs and pd.notna(plant["lcoc_usd_per_kwh"]):
        yield say(
            "Its cooling costs {lcoc_usd_per_kwh:.3f} USD/kWh. Compression for all these "
            "customers would cost {costs}.",
            **plant,
            costs=costs,
        )
    if why := plant["why_compression"]:
        yield say("It is on compression: {why}.", why=word(WHY_COMPRESSION[why]))
    if plant["npv_usd"] <= -1:
        yield say("It does not pay, and is built for the plan's goal.")
