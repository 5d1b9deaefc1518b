"""What services, equipment, kinds of plant and figures are called."""

import re

from ...datasets.language import mark, word
from ...planning.result.vocabulary import LABELS
from .numbers import number

SERVICES = {
    "space_cooling": mark("space cooling"),
    "cold_chain": mark("cold rooms and ice"),
    "soil_cooling": mark("cooled soil"),
    "power": mark("power"),
    "seasonal_storage": mark("seasonal storage"),
}
_VALUES = {"true": mark("yes"), "false": mark("no"), "unset": mark("not set")}
NEAR = mark("near ")
UNITS = {"kw": "kW", "kwh": "kWh", "m2": "m²", "m": "m", "t": "t", "t_per_day": mark("t a day")}
# Each of a country's figures, with its unit. Those in per cent are of fractions.
COUNTRY_FIGURES = {
    "prices.diesel_usd_per_litre": (mark("Diesel"), mark("{value} USD/l")),
    "prices.grid_usd_per_kwh": (mark("Grid tariff"), mark("{value} USD/kWh")),
    "grid.urban_access": (mark("Urban access to power"), mark("{value} %")),
    "grid.rural_access": (mark("Rural access to power"), mark("{value} %")),
    "grid.full_year": (mark("Grid reaches everyone by"), "{value}"),
    "grid.outage_hours_per_year": (mark("Outages"), mark("{value} hours a year")),
    "grid.rural_outage_hours_per_year": (mark("Rural outages"), mark("{value} hours a year")),
    "finance.discount_rate": (mark("Real discount rate"), mark("{value} %")),
    "operation.wage_usd_per_year": (mark("An operator's wage"), mark("{value} USD a year")),
    "finance.currency_per_usd": (mark("Exchange rate"), mark("{value} {currency} per USD")),
    "finance.inflation": (mark("Inflation"), mark("{value} % a year")),
    "finance.tax_rate": (mark("Tax on profit"), mark("{value} %")),
    "stock.country_storage_t": (mark("Short-stay cold stores in the country"), mark("{value} t")),
    "prices.crate_usd_per_t_day": (mark("Fee for crates, at most"), mark("{value} USD/t/day")),
    "prices.commercial_usd_per_t_day": (
        mark("Fee at commercial stores"),
        mark("{value} USD/t/day"),
    ),
    "prices.usual_ice_usd_per_kg": (mark("Price of ice"), mark("{value} USD/kg")),
    "growth.income_per_year": (mark("Growth of income"), mark("{value} % a year")),
    "growth.urbanisation_per_year": (
        mark("Towns outgrow the countryside by"),
        mark("{value} % a year"),
    ),
    "growth.warming_k_per_year": (mark("Warming"), mark("{value} K a year")),
}
# The inputs of the risk analysis whose descriptions are too long for a chart.
_RISKS = {
    "operation.use_share": mark("how much the plants are used"),
    "prices.fee_factor": mark("the fees"),
    "finance.devaluation_per_year": mark("the exchange rate"),
    "finance.fee_indexation": mark("whether fees follow inflation"),
    "finance.inflation": mark("inflation"),
    "operation.availability": mark("availability"),
    "grid.outage_hours_per_year": mark("hours of outage"),
    "project.duty_share": mark("import duty"),
    "prices.carriage_usd_per_t_km": mark("carrying produce and ice"),
    "project.soft_cost_share": mark("soft costs"),
    "risk.harvest_swing": mark("harvests and catches"),
    "prices.most_storage_usd_per_t_day": mark("what customers can pay for storage"),
    "prices.most_ice_usd_per_kg": mark("what customers can pay for ice"),
    "prices.most_space_cooling_usd_per_kwh": mark("what customers can pay for space cooling"),
}
_ON, _MOSTLY, _PRICE = mark("{chiller} on {source}"), mark("mostly {source}"), mark("{item}, price")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def titled(name: str) -> str:
    """Of a scenario."""
    return capitalised(name.replace("_", " "))


def place_name(name: str) -> str:
    """The tables of a result name its rural sites in English."""
    if not name.startswith(NEAR):
        return name
    way = re.sub(r"(?<= km )[NS]?W(?=\)$)", lambda found: word(found[0]), name)
    return word(NEAR) + way.removeprefix(NEAR)


def region_name(name: str) -> str:
    """Such as "Logone Occidental, Chad", with its country in the reader's language."""
    *within, country = name.split(", ")
    return ", ".join([*within, word(country)])


def town_of(name: str) -> str:
    """Of a site such as "near Kura (12 km NE)"."""
    found = re.fullmatch(rf"(?:{NEAR}|{word(NEAR)})(.*?)( \(\d+ km \w+\))?", name)
    return found[1] if found else name


def label(item: str) -> str:
    return word(LABELS.get(item, item.replace("_", " ")))


def service_name(service: str) -> str:
    return word(SERVICES[service])


def technology_name(code: str) -> str:
    """Such as "ammonia chiller on biomass boiler", of `ammonia_on_boiler`."""
    chiller, _, source = code.partition("_on_")
    template = word(_MOSTLY if chiller == "none" else _ON)
    return code and template.format(chiller=label(chiller), source=label(source))


def parts_of(text: str) -> list[str]:
    """A description or a source is declared in parts, as in "PV: price" and "FAO; 2022"."""
    return re.split("(: |; )", text)


def described(text: str) -> str:
    return "".join(map(word, parts_of(text)))


def risk_name(key: str, about: str) -> str:
    """`about` is the key's own description."""
    if key.startswith("costs."):
        return word(_PRICE).format(item=label(key.split(".")[1]))
    return word(_RISKS[key]) if key in _RISKS else described(about.partition(":")[0])


def value_in_words(text: str) -> str:
    """That of a study's key, from the text that a table holds."""
    if re.fullmatch(r"-?\d*\.\d+", text):
        return number(float(text), "")
    return word(_VALUES[text]) if text in _VALUES else text
