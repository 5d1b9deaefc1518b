"""What cold stores hold: each commodity's temperature, shelf life, season and value."""

import re
from dataclasses import dataclass

from ...datasets.errors import InputError, plain
from ...plants.figures import figure


@dataclass(frozen=True)
class Commodity:
    room_c: float = figure(2.0, "C", "air that it is kept in", valid=(-16, 22))
    shelf_days: float = figure(7.0, "days", "longest that it keeps there", valid=(0.1, 1000))
    usd_per_t: float = figure(0.0, "USD/t", "value at wholesale", valid=(0, 1e7))
    spoilage: float = figure(
        1.0, "", "its losses, over those of fruit and vegetables", valid=(0, 6)
    )
    swing: float = figure(1.0, "", "its season, over demand.season_swing", valid=(0, 2))
    respiration_w_per_t: float = figure(0.0, "W/t", "heat that it gives off", valid=(0, 2000))


# Respiration gives 10.7 J for each mg of CO2.
_W_PER_MG_PER_KG_H = 10.7 / 3.6
# FAO (2019) has losses of 11.9 % for meat and animal products, and 21.6 % for fruit and vegetables.
_OF_ANIMALS = round(11.9 / 21.6, 2)


def _produce(room_c: float, days: float, usd: float, swing: float, mg_per_kg_h: float) -> Commodity:
    return Commodity(room_c, days, usd, 1.0, swing, float(round(mg_per_kg_h * _W_PER_MG_PER_KG_H)))


COMMODITIES = {
    "vegetables": _produce(12.0, 14.0, 300.0, 1.0, 22),
    "tomato": _produce(13.0, 14.0, 440.0, 2.0, 22),
    "fruit": _produce(12.0, 21.0, 400.0, 1.5, 35),
    "banana": _produce(13.5, 4.0, 400.0, 0.5, 140),
    "mango": _produce(12.0, 21.0, 400.0, 2.0, 35),
    "milk": Commodity(4.0, 2.0, 400.0, _OF_ANIMALS, 0.5),
    "meat": Commodity(2.0, 5.0, 3500.0, _OF_ANIMALS, 0.0),
    "fish": Commodity(2.0, 7.0, 2000.0, _OF_ANIMALS, 0.5),
    "vaccine": Commodity(5.0, 365.0, 100_000.0, 3.0, 0.0),
}
# Modelled demand has none of these.
AT_PLACES_ONLY = ("tomato", "banana", "mango", "vaccine")
# Colder air than this harms them (chilling injury).
LOWEST_SAFE_C = {"tomato": 10.0, "banana": 12.0, "mango": 10.0}
# Nobody is charged for these, and they stay from one delivery to the next.
VACCINE, VACCINE_STAY_DAYS = "vaccine", 60.0
# What a place may want in place of a commodity.
ICE, SPACE = "ice", "space_cooling"
_WORDS = {
    "tomato": "tomato(es)?|tomates?",
    "banana": "bananas?|bananes?|plantains?",
    "mango": "mango(e?s)?|mangues?",
    "vegetables": "vegetables?|veg|legumes?|produce|(fruits?(and)?vegetables?)|horticulture",
    "fruit": "fruits?|frutas?",
    "milk": "milk|dairy|lait|leche|leite",
    "meat": "meat|beef|poultry|viande|carne",
    "fish": "fish|poissons?|pescado|peixe",
    "vaccine": "vaccin(e?s?)|vacunas?|vacinas?|medicines?",
    ICE: "ice|glace|hielo|gelo",
    SPACE: "space(cooling)?|airconditioning|buildings?",
}

_HANDBOOK = "USDA Handbook 66, as tabled in Produce Degradation (2005)"
_WFP = "WFP's prices in Kenya's markets, median since 2021"
_VALUES = {
    "tomato": _WFP,
    "vegetables": f"assumed: between cabbage and tomatoes in {_WFP}",
    "banana": f"assumed: half the retail price in {_WFP}",
    "milk": f"assumed: half the retail price in {_WFP}",
    "meat": f"assumed: three quarters of the retail price in {_WFP}",
    "fish": "assumed: between meat and dried fish in those markets",
    "vaccine": "assumed: 1 USD a dose, at 10 g with its packing",
}


def commodity_named(text: str) -> str:
    for name, words in _WORDS.items():
        if re.fullmatch(words, plain(text)):
            return name
    raise InputError(f'"{text}" is not a commodity. Use the closest of {", ".join(_WORDS)}.')


def source_of(name: str, part: str) -> str:
    if part == "usd_per_t":
        return _VALUES.get(name, "assumed: as bananas")
    if part == "spoilage":
        lost = "assumed: nearly half are lost where there is no cold chain"
        return lost if name == VACCINE else "FAO 2019, food loss by food group"
    if part == "swing":
        return "assumed: crops that ripen together swing most"
    if name in LOWEST_SAFE_C:
        return _HANDBOOK
    if name in ("vegetables", "fruit"):
        return "assumed: a mixed room, kept warm enough for tomatoes and mangoes"
    return "assumed: the usual practice in chilled storage"
