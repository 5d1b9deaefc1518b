"""The rest of a plan's answer: what it builds and delivers, and on which terms."""

from collections.abc import Iterator

from ...datasets.language import mark, word
from ...planning.result import Result
from .basis import about_stores, baseline_name, further_grants_usd, settings_of, stores_of
from .names import SERVICES, place_name
from .pathway import pathway_details, recommended_plan
from .plan import MOST_NAMED, given_places
from .reasons import grid_in_words, sentence
from .sentence import counted, say, say_n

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
    "close_gap": mark("The cost of these rules is {cost:amount} USD more."),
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


def details(result: Result) -> list[str]:
    """The rest of the answer, by paragraph. It is about the recommended plan."""
    result = recommended_plan(result)
    summary, plants = result.summary, result.plants
    paragraphs = [_valuation(result)]
    if len(plants):
        stores = stores_of(plants)
        of_stores = about_stores(stores, stores[stores.commodity != "vaccine"], settings_of(result))
        paragraphs = [_own_places(result), of_stores, _build(result), *paragraphs]
        paragraphs += [_delivers(result), _goal(result), _rules(result)]
    said = pathway_details(result) if summary["gap_closing"] else []
    said += [" ".join(paragraph) for paragraph in paragraphs]
    if summary["grid"] and summary["incumbent"] != "diesel":
        said.append(grid_in_words(summary["grid"], summary["end_year"]))
    return list(filter(None, said))


def _own_places(result: Result) -> Iterator[str]:
    if len(places := given_places(result)):
        served = (places.served_by != "").sum()
        yield say_n(
            "It serves {served:,} of your {count:,} place.",
            "It serves {served:,} of your {count:,} places.",
            count=len(places),
            served=served,
        )
        if (grant_usd := further_grants_usd(result.plants).sum()) >= 1:
            yield say(
                "To break even at its fees it needs grants of {usd:amount} USD.",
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
    if by_class := result.summary["fees"]:
        yield say("Cold stores earn their customers' fees.")
    if {"space_cooling", "cold_chain"} <= tariffs.keys():
        return
    if by_class and result.plants.service.isin(["cold_chain", "seasonal_storage"]).all():
        return
    if tariffs or fees or beds or by_class:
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
    if result.summary["gap_closing"]:
        return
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
                words,
                places=list(map(place_name, names))
                if len(names) <= MOST_NAMED
                else counted(len(names), "place"),
            )
    yield (
        say(_COST_OF_RULES[result.summary["goal"]], **rules)
        if rules["cost"]
        else say("The cost of these rules is nothing.")
    )
