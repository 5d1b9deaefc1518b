"""What cold stores hold: each commodity's temperature, shelf life, season and value."""

import re
from dataclasses import dataclass

from ...datasets.errors import InputError, plain
from ...datasets.language import worded
from ...plants.figures import figure


@dataclass(frozen=True)
class Commodity:
    room_c: float = figure(2.0, "C", "air that it is kept in", valid=(-16, 22))
    shelf_days: float = figure(7.0, "days", "longest that it keeps there", valid=(0.1, 1000))
    usd_per_t: float = figure(0.0, "USD/t", "value at wholesale", valid=(0, 1e7))
    spoilage: float = figure(1.0, "", "its losses, over those of vegetables", valid=(0, 6))
    swing: float = figure(1.0, "", "its season, over demand.season_swing", valid=(0, 2))
    respiration_w_per_t: float = figure(0.0, "W/t", "heat that it gives off", valid=(0, 2000))


# Respiration gives 10.7 J for each mg of CO2.
_W_PER_MG_PER_KG_H = 10.7 / 3.6
# FAO (2019) has losses of 11.9 % for meat and animal products, and 21.6 % for fruit and vegetables.
_OF_ANIMALS = round(11.9 / 21.6, 2)


_LOST_OF_VEGETABLES = 5.2


def _produce(
    room_c: float,
    days: float,
    usd: float,
    swing: float,
    mg_per_kg_h: float,
    lost: float = _LOST_OF_VEGETABLES,
) -> Commodity:
    """`lost` is the per cent that one stage of storage or trade loses."""
    heat_w_per_t = float(round(mg_per_kg_h * _W_PER_MG_PER_KG_H))
    return Commodity(room_c, days, usd, round(lost / _LOST_OF_VEGETABLES, 2), swing, heat_w_per_t)


COMMODITIES = {
    "vegetables": _produce(12.0, 14.0, 300.0, 1.0, 22),
    "tomato": _produce(13.0, 14.0, 440.0, 2.0, 22, 8.4),
    "onion": _produce(1.0, 210.0, 530.0, 1.0, 4, 2.7),
    "potato": _produce(7.0, 210.0, 410.0, 1.0, 12, 3.2),
    "cabbage": _produce(1.0, 42.0, 190.0, 1.0, 5, 5.6),
    "okra": _produce(9.0, 9.0, 440.0, 1.0, 90, 5.0),
    "pepper": _produce(9.0, 18.0, 440.0, 1.0, 12),
    "fruit": _produce(12.0, 21.0, 400.0, 1.5, 35, 4.0),
    "banana": _produce(13.5, 4.0, 400.0, 0.5, 140, 5.1),
    "mango": _produce(12.0, 21.0, 400.0, 2.0, 35, 4.0),
    "citrus": _produce(8.0, 42.0, 400.0, 1.5, 8, 5.7),
    "pineapple": _produce(10.0, 21.0, 400.0, 1.0, 6, 13.2),
    "papaya": _produce(10.0, 14.0, 400.0, 1.0, 15, 7.7),
    "milk": Commodity(4.0, 2.0, 400.0, _OF_ANIMALS, 0.5),
    "meat": Commodity(2.0, 5.0, 3500.0, _OF_ANIMALS, 0.0),
    "fish": Commodity(2.0, 7.0, 2000.0, _OF_ANIMALS, 0.5),
    "vaccine": Commodity(5.0, 365.0, 100_000.0, 3.0, 0.0),
}
# Modelled demand has these only as part of their group.
GROUP_OF = {
    **dict.fromkeys(["tomato", "onion", "potato", "cabbage", "okra", "pepper"], "vegetables"),
    **dict.fromkeys(["banana", "mango", "citrus", "pineapple", "papaya"], "fruit"),
}
SECTOR_OF = {
    **dict.fromkeys([*GROUP_OF, "vegetables", "fruit"], "produce"),
    **{"fish": "fish", "meat": "meat", "milk": "dairy", "vaccine": "vaccines"},
}
SECTORS = tuple(dict.fromkeys(SECTOR_OF.values()))
# The CO2e of producing a tonne: world means of Poore and Nemecek (2018). Meat is taken as poultry,
# which is the lowest, and fish as farmed.
CO2_T_PER_T = {
    **dict.fromkeys(["vegetables", "okra", "pepper"], 0.5),
    **dict.fromkeys(["fruit", "mango", "pineapple", "papaya"], 0.7),
    **dict.fromkeys(["onion", "potato", "citrus"], 0.3),
    **{"tomato": 1.4, "cabbage": 0.4, "banana": 0.8, "milk": 2.8, "meat": 6.1, "fish": 5.1},
}
AT_PLACES_ONLY = (*GROUP_OF, "vaccine")
# They are stored from the harvest to the lean season.
SEASONAL_CROPS = ("potato", "onion")
# Colder air than this harms them (chilling injury).
LOWEST_SAFE_C = {"tomato": 10.0, "banana": 12.0, "mango": 10.0}
LOWEST_SAFE_C |= {"potato": 2.0, "okra": 7.0, "pepper": 7.0, "pineapple": 7.0, "papaya": 7.0}
# Nobody is charged for these, and they stay from one delivery to the next.
VACCINE, VACCINE_STAY_DAYS = "vaccine", 60.0
# What a place may want in place of a commodity.
ICE, SPACE = "ice", "space_cooling"
COMMODITY_WORDS = {
    "tomato": "tomato(es)?|tomates?",
    "banana": "bananas?|bananes?|plantains?",
    "mango": "mango(e?s)?|mangues?",
    "onion": "onions?|shallots?|oignons?|cebollas?|cebolas?",
    "potato": "(irish)?potato(es)?|pommes?deterre|batatas?",
    "cabbage": "cabbages?|choux?",
    "okra": "okras?|okro|gombos?",
    "pepper": "peppers?|chill?ie?s?|capsicums?|poivrons?|piments?",
    "citrus": "citrus|oranges?|lemons?|limes?|agrumes?|citrons?",
    "pineapple": "pineapples?|ananas",
    "papaya": "papayas?|pawpaws?|papayes?",
    "vegetables": "vegetables?|veg|legumes?|produce|(fruits?(and)?vegetables?)|horticulture",
    "fruit": "fruits?|frutas?",
    "milk": "milk|dairy|lait|leche|leite",
    "meat": "meat|beef|poultry|viande|carne",
    "fish": "(fresh)?fish|poissons?|pescado|peixe",
    "vaccine": "vaccin(e?s?)|vacunas?|vacinas?|medicines?",
    ICE: "ice|glace|hielo|gelo",
    SPACE: "space(cooling)?|airconditioning|buildings?",
}

_HANDBOOK = "USDA Handbook 66, as tabled in Produce Degradation (2005)"
_WFP = "WFP's prices in Kenya's markets, median since 2021"
_VALUES = {
    **dict.fromkeys(["tomato", "onion", "potato", "cabbage"], _WFP),
    **dict.fromkeys(["okra", "pepper"], "assumed: as tomatoes"),
    "vegetables": f"assumed: between cabbage and tomatoes in {_WFP}",
    "banana": f"assumed: half the retail price in {_WFP}",
    "milk": f"assumed: half the retail price in {_WFP}",
    "meat": f"assumed: three quarters of the retail price in {_WFP}",
    "fish": "assumed: between meat and dried fish in those markets",
    "vaccine": "assumed: 1 USD a dose, at 10 g with its packing",
}


_LOSSES = {
    **dict.fromkeys(["milk", "meat", "fish"], "FAO 2019, food loss by food group"),
    "pepper": "assumed: as vegetables",
    VACCINE: "assumed: heat spoils them unseen",
}


def commodity_of(text: str) -> str:
    """Nothing, if it is not known."""
    found = (name for name, words in COMMODITY_WORDS.items() if re.fullmatch(words, plain(text)))
    return next(found, "")


def commodity_named(text: str) -> str:
    if name := commodity_of(text):
        return name
    raise InputError(
        worded(
            '"{text}" is not a commodity. Use the closest of {names}.',
            text=text,
            names=", ".join(COMMODITY_WORDS),
        )
    )


def source_of(name: str, part: str) -> str:
    if part == "usd_per_t":
        return _VALUES.get(name, "assumed: as bananas")
    if part == "spoilage":
        return _LOSSES.get(
            name, "FAO's Food Loss and Waste Database: the median for storage and trade"
        )
    if part == "swing":
        return "assumed: crops that ripen together swing most"
    if name in ("tomato", "banana", "mango"):
        return _HANDBOOK
    if name in ("vegetables", "fruit"):
        return "assumed: a mixed room, kept warm enough for tomatoes and mangoes"
    return "assumed: the usual practice in chilled storage"
