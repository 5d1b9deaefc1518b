"""What a result says of its cold stores, of the user's own places, and of what it counts."""

from typing import Any

import numpy as np
import pandas as pd

from ...planning.result import Result
from ...planning.result_words import CRATE_KG
from .wording import amount, counted, listed, percent, rounded


def stores_of(plants: pd.DataFrame) -> pd.DataFrame:
    """A result of format 1 has none."""
    if "storage_t" not in plants:
        return plants.iloc[:0]
    return plants[(plants.storage_t > 0) | (plants.ice_t_per_day > 0)]


def given_places(result: Result) -> pd.DataFrame:
    return result.sites[result.sites.kind == "given"]


def places_served(result: Result) -> int:
    return int((given_places(result).served_by.fillna("") != "").sum())


def money(usd: float, study: dict[str, Any]) -> str:
    """In dollars, and in local money where the study has any."""
    finance = study["finance"]
    if finance["currency"] == "USD":
        return f"{rounded(usd, 2)} USD"
    local = rounded(usd * finance["currency_per_usd"], 2)
    return f"{rounded(usd, 2)} USD ({local} {finance['currency']})"


def about_stores(plants: pd.DataFrame, study: dict[str, Any]) -> list[str]:
    if (stores := stores_of(plants)).empty:
        return []
    food = stores[stores.commodity != "vaccine"] if "commodity" in stores else stores
    made = [f"hold {rounded(stores.storage_t.sum())} t"] if stores.storage_t.any() else []
    if stores.ice_t_per_day.any():
        made.append(f"make {rounded(stores.ice_t_per_day.sum())} t of ice a day")
    sentence = f"Its cold stores {listed(made)}."
    if saved_t := food.food_saved_t_per_year.sum():
        usd = amount(food.income_saved_usd_per_year.sum())
        sentence += f" They save {amount(saved_t)} t of food a year, worth {usd} USD."
    fees = [
        f"{money(np.average(sold[column], weights=sold[weight]), study)} {unit}"
        for column, weight, unit in (
            ("break_even_fee_usd_per_crate_day", "storage_t", f"a day for a {CRATE_KG} kg crate"),
            ("break_even_ice_usd_per_kg", "ice_t_per_day", "for a kg of ice"),
        )
        if len(sold := food[food[weight] > 0].dropna(subset=column))
    ]
    if fees:
        sentence += f" To break even they must charge {listed(fees)}, on average."
    return [sentence]


def about_places(result: Result) -> list[str]:
    if not (count := len(given_places(result))) or result.plants.empty:
        return []
    sentence = f"It serves {places_served(result):,} of your {counted(count, 'place')}."
    if (grant_usd := result.plants.break_even_grant_usd.sum()) >= 1:
        sentence += (
            f" To break even at the baseline's fees it needs grants of {amount(grant_usd)} USD."
        )
    return [sentence + " The column build_order of plants.csv says which come first."]


def about_rules(summary: dict[str, Any]) -> list[str]:
    if not (rules := summary.get("siting_rules")):
        return []
    verbs = {"requiring a plant": rules["required"], "forbidding one": rules["forbidden"]}
    parts = [
        f"{verb} at {listed(names) if len(names) < 4 else counted(len(names), 'place')}"
        for verb, names in verbs.items()
        if names
    ]
    aim = {"npv": "of NPV", "least_cost": "more", "co2": "of CO\N{SUBSCRIPT TWO}e avoided"}
    aim |= {"people": "served", "benefit": "of net benefit"}
    cost = f"{amount(rules['cost'])} {summary['objective_unit']} {aim[summary['goal']]}"
    return [f"The cost of {listed(parts)} is {cost if rules['cost'] else 'nothing'}."]


def about_appraisal(summary: dict[str, Any]) -> list[str]:
    if not (appraised := summary.get("appraised")):
        return []
    changes = [
        f"{key} = {value:g}" if isinstance(value, float) else f"{key} = {value}"
        for key, value in appraised["changes"].items()
    ]
    return [
        f"With {listed(changes)}, the same plants have a net present value of "
        f"{amount(summary['npv_usd'])} USD. As planned it was "
        f"{amount(appraised['planned_npv_usd'])}."
    ]


def scope_in_words(study: dict[str, Any]) -> str:
    """What the capex covers, and the use that is counted on."""
    project, operation = study.get("project", {}), study.get("operation", {})
    parts = {
        "cold rooms and ice makers": study["demand"].get("cold_rooms"),
        "standby units": project.get("standby_share") and study["demand"].get("cold_rooms"),
        "pipes": project.get("pipes"),
        "soft costs": project.get("soft_cost_share"),
    }
    covered = listed(["the cooling plant", *(name for name, counts in parts.items() if counts)])
    left = [name for name in ("cold rooms and ice makers", "pipes") if not parts[name]]
    sentence = f"Capex covers {covered}, and not {listed([*left, 'land', 'transport'])}."
    if (use := operation.get("use_share", 1)) < 1:
        return f"{sentence} Plants are taken to sell {percent(use, 0)} of what they are sized for."
    return f"{sentence} Plants are taken to be in full use."
