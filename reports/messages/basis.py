"""What a plan and a site study both say of their prices, their scope and their cold stores."""

import tomllib
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ...planning.result import Result, SiteResult
from ...planning.result.vocabulary import CRATE_KG, SET_BY_STUDY, in_year
from .names import COUNTRY_FIGURES, described, risk_name
from .numbers import number
from .sentence import say, say_n


def settings_of(result: Result | SiteResult) -> dict[str, Any]:
    """They are shared, and must not be changed."""
    return _in_base_year(result.study_toml, result.summary["base_year"])


@lru_cache(8)
def _in_base_year(text: str, year: int) -> dict[str, Any]:
    return in_year(tomllib.loads(text), year)


def risk_names(result: Result) -> dict[str, str]:
    about = dict(zip(result.assumptions.key, result.assumptions.about, strict=True))
    risk = result.summary["risk"]
    return {
        row["key"]: risk_name(row["key"], about.get(row["key"], row["key"]))
        for row in (risk["tornado"] if risk else ())
    }


def baseline_name(result: Result | SiteResult) -> str:
    prices, incumbent = settings_of(result)["prices"], result.summary["incumbent"]
    keys = ("grid_usd_per_kwh", "grid_peak_usd_per_kwh")
    rates = [number(prices[key], "g") for key in keys if isinstance(prices.get(key), int | float)]
    figures = {"diesel": prices["diesel_usd_per_litre"], "rates": rates}
    if incumbent == "diesel":
        return say("compression chillers on diesel at {diesel:.2f} USD a litre", **figures)
    if incumbent == "grid":
        return say("compression chillers on the grid at {rates} USD/kWh", **figures)
    return say(
        "compression chillers on the grid at {rates} USD/kWh where it reaches, and elsewhere on "
        "diesel at {diesel:.2f} USD a litre",
        **figures,
    )


def scope(study: dict[str, Any]) -> str:
    """What the capex covers, and the use that is counted on."""
    project, has_rooms = study["project"], study["demand"]["cold_rooms"]
    rooms, pipes = say("cold rooms and ice makers"), say("pipes")
    parts = {
        say("the cooling plant"): True,
        rooms: has_rooms,
        say("standby units"): has_rooms and project["standby_share"],
        pipes: project["pipes"],
        say("soft costs"): project["soft_cost_share"],
    }
    left = [*(name for name in (rooms, pipes) if not parts[name]), say("land"), say("transport")]
    covers = say(
        "Capex covers {covered}, and not {left}.", covered=[n for n in parts if parts[n]], left=left
    )
    if (use := study["operation"]["use_share"]) < 1:
        return (
            covers
            + " "
            + say("Plants are taken to sell {use:.0%} of what they are sized for.", use=use)
        )
    return covers + " " + say("Plants are taken to be in full use.")


def price_caution(summary: dict[str, Any]) -> str:
    if summary["country_figures"]:
        return say(
            "The country's figures are national, and some are years old: put in today's local ones."
        )
    return say("Default prices are the same for every country: put in local ones.")


def money(usd: float, study: dict[str, Any]) -> str:
    """In dollars, and in local money where the study has any."""
    finance = study["finance"]
    if finance["currency"] == "USD":
        return say("{usd:rough} USD", usd=usd)
    local = usd * finance["currency_per_usd"]
    return say("{usd:rough} USD ({local:rough} {currency})", usd=usd, local=local, **finance)


def stores_of(plants: pd.DataFrame) -> pd.DataFrame:
    return plants[(plants.storage_t > 0) | (plants.ice_t_per_day > 0)]


def further_grants_usd(plants: pd.DataFrame) -> pd.Series:
    """What each lacks to break even, in its build year."""
    return (-plants.npv_usd).clip(lower=0)


def about_stores(stores: pd.DataFrame, food: pd.DataFrame, study: dict[str, Any]) -> Iterator[str]:
    """`food` has those of the stores that keep no vaccines."""
    sizes = {"tonnes": stores.storage_t.sum(), "ice": stores.ice_t_per_day.sum()}
    if sizes["tonnes"] and sizes["ice"]:
        yield say(
            "Its cold stores hold {tonnes:rounded} t and make {ice:rounded} t of ice a day.",
            **sizes,
        )
    elif sizes["tonnes"]:
        yield say("Its cold stores hold {tonnes:rounded} t.", **sizes)
    elif sizes["ice"]:
        yield say("Its cold stores make {ice:rounded} t of ice a day.", **sizes)
    if saved_t := food.food_saved_t_per_year.sum():
        usd = food.income_saved_usd_per_year.sum()
        yield say(
            "They save {tonnes:amount} t of food a year, worth {usd:amount} USD.",
            tonnes=saved_t,
            usd=usd,
        )
    if fee := _mean_price(food, "break_even_fee_usd_per_crate_day", "storage_t", study):
        yield say(
            "To break even they must charge {fee} a day for a {kg} kg crate, on average.",
            fee=fee,
            kg=CRATE_KG,
        )
    if price := _mean_price(food, "break_even_ice_usd_per_kg", "ice_t_per_day", study):
        yield say("Their ice breaks even at {price} a kg, on average.", price=price)


def _mean_price(stores: pd.DataFrame, column: str, weight: str, study: dict[str, Any]) -> str:
    sold = stores[stores[weight] > 0].dropna(subset=column)
    return money(np.average(sold[column], weights=sold[weight]), study) if len(sold) else ""


def country_figure(figure: dict[str, Any], base_year: int) -> list[str]:
    """Its name, its value with its unit, its likely range, its age and its source."""
    (about, unit), year = COUNTRY_FIGURES[figure["key"]], figure["year"]

    def shown(value: float) -> str:
        value *= 100 if "%" in unit else 1
        return number(value, ".0f" if unit == "{value}" else ",.0f" if value >= 100 else ".3g")

    if figure["source"] == SET_BY_STUDY:
        age = say("set by the study")
    elif figure["filled"]:
        age = say("filled from like countries")
    elif year is None:
        age = say("undated")
    elif base_year - year > 1:
        age = say_n(
            "of {year}, {count} year old",
            "of {year}, {count} years old",
            count=base_year - year,
            year=year,
        )
    else:
        age = say("of {year}", year=year)
    likely = "" if figure["low"] is None else span(shown(figure["low"]), shown(figure["high"]))
    value = say(unit, **figure | {"value": shown(figure["value"])})
    return [say(about), value, likely, age, described(figure["source"])]


def figure_line(figure: dict[str, Any], base_year: int) -> str:
    about, value, likely, age, source = country_figure(figure, base_year)
    if figure["source"] == SET_BY_STUDY:
        return f"{about}: {value} ({age})."
    if likely:
        age = say("likely {likely}; {age}", likely=likely, age=age)
    return say(
        "{about}: {value} ({age}). Source: {source}.",
        about=about,
        value=value,
        age=age,
        source=source,
    )


def span(low: str, high: str) -> str:
    return low if low == high else say("{low} to {high}", low=low, high=high)
