"""What the texts in a table of places stand for. Each function gives nothing for an unknown one."""

import re

from ...datasets.errors import plain
from ...datasets.reading.words import words_of
from ..cold_chain.commodities import SPACE, VACCINE, commodity_of
from ..services import Service

# Each kind of place, the words that name it, and what it keeps cold.
KINDS = {
    "market": (
        r"\w*markets?|marches?|mercados?|packhouses?|wholesale|retail|mandis?|bazaa?rs?|souks?"
        "|marketplace",
        "vegetables",
    ),
    "landing": (r"landings?|fish\w*|beach|peche|pesca|debarcadere", "fish"),
    "dairy": ("dairy|dairies|milk|lait(erie)?|leche", "milk"),
    "clinic": (
        r"\w*clini\w*|health\w*|dispens\w*|matern\w*|medic\w*|sante|salud|saude|sanitari\w*|soins"
        "|doctors?|phc[uc]?|chc|chps|csps|csi|mch",
        VACCINE,
    ),
    "hospital": (r"hospita\w*|hopita\w*", VACCINE),
    "building": ("buildings?|hotels?|offices?|schools?", SPACE),
}
_BUTCHERS = "abattoirs?|slaughter\\w*|butcher\\w*|boucherie"
OTHER_FUEL = "no_heat"
_FUELS = {
    OTHER_FUEL: r"hydro\w*|solar|solaire|pv|wind|nuclear|geothermal|storage|wave|tidal|coal|other",
    "gas": r"\w*gas|lng|lpg|cng",
    "biomass": r"biomass\w*|waste|cogeneration|husks?|bagasse|wood|shells?|residue",
    "diesel": "oil|diesel|hfo|lfo|ago|ddo|fioul|fuel|mazout|petcoke|petrol",
}
_STATUSES = {
    "open": "open|operating|operational|functional|functioning|active|working|running|inuse|yes"
    "|true|ouverte?|fonctionnel(le)?|oui|enservice",
    "closed": r"closed\w*|(temporarily|permanently)closed|(non|not)(operat|function|work)\w*"
    "|no|false|inactive|abandoned|destroyed|retired|fermee?|nonfonctionnel(le)?|non",
}


def _has(words: str, text: str) -> bool:
    return any(re.fullmatch(words, word) for word in words_of(text))


def kind_of(text: str) -> str:
    """A kind, or the commodity where the text names one, as in "meat market".

    Only a market stands on a road that is named after something else.
    """
    found = {kind for kind, (words, _) in KINDS.items() if _has(words, text)}
    goods = {commodity_of(word) for word in (text, *words_of(text))} - {"", "vegetables", SPACE}
    goods |= {"meat"} if _has(_BUTCHERS, text) else set()
    if len(goods) == 1 and not found & {"hospital", "clinic"}:
        return {"fish": "landing", "milk": "dairy"}.get(only := goods.pop(), only)
    order = ("market", "hospital", "clinic", "landing", "dairy", "building")
    is_of_vegetables = commodity_of(text) == "vegetables"
    return next((kind for kind in order if kind in found), "market" * is_of_vegetables)


def fuel_of(text: str) -> str:
    found = [fuel for fuel, words in _FUELS.items() if _has(words, text)]
    return OTHER_FUEL if plain(text) == plain(OTHER_FUEL) else found[-1] if found else ""


def status_of(text: str) -> str:
    return next((name for name, words in _STATUSES.items() if re.fullmatch(words, plain(text))), "")


def service_of(text: str) -> str:
    services = (Service.COLD_CHAIN, Service.SPACE_COOLING)
    return next((str(each) for each in services if plain(each) == plain(text)), "")


def residue_words(text: str) -> str:
    """The text itself if it may name one. Which that is depends on the study's residues."""
    parts = r"husks?|bagasse|shells?|cobs?|straw|bunch(es)?|fibres?|stalks?|stover|tops|fronds?"
    return text if _has(parts, text) else ""
