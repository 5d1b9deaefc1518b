"""The roles that the columns of each of a user's tables can have."""

from contextlib import suppress

from ...datasets.errors import InputError
from ...datasets.reading.roles import Columns, Role
from ...datasets.reading.seasons import months_of, season_in_words
from ..cold_chain.commodities import COMMODITY_WORDS, ICE, SPACE, commodity_of
from .kinds import KINDS, OTHER_FUEL, fuel_of, kind_of, residue_words, service_of, status_of
from .settings import LAYER_OF, ColumnSettings

# Milk's density, in t/l.
_MILK = ("l / day", 0.00103)
_AMOUNT = "(intake|throughput|volumes?|quantity|amount|weight|tonnage|trade|traded|sold|sales"
_AMOUNT += "|arrivals?|handled|landings?|landed|catch|collected|collection|received|production)*"
_SUPPLY = "(grid|electricity|power|mains)+"
_OF_A_PLACE = (
    "(market|marche|mercado|mandi|site|place|facility|facil|hf|clinic|hospital|formationsanitaire"
    "|mill|factory|station|plant|store|settlement)"
)


def _season_of(text: str) -> str:
    with suppress(InputError):
        return season_in_words(months_of(text))
    return ""


def _price(name: str, about: str, words: str, unit: str, most: float, headings: str = "") -> Role:
    said = f"(price|cost|tariff)?({words})(price|cost|tariff)?"
    return Role(name, about, said, unit, (0, most), headings, "money")


POSITION = (
    Role("lat", "Latitude", unit="", valid=(-90, 90)),
    Role("lon", "Longitude", unit="", valid=(-180, 360)),
    Role("position", "Latitude and longitude together", is_rare=True),
)
_NAME = Role("name", "Name", rf"(?!user)(\w*name|name\w*|{_OF_A_PLACE}|village|town|ward)")
_ID = Role("id", "Id, which tells equal rows apart")
_STATUS = Role(
    "status", "Open or closed",
    f"{_OF_A_PLACE}?((operating|operation|operational|functional|functionality)?(status|statut)"
    "|operational|functional|functioning|fonctionnel|open|active)",
    meaning=status_of, values=("open", "closed"),
)  # fmt: skip
_SEASON = Role(
    "season", "Season, such as Jan-Apr",
    "(harvest|production|milling|crushing|trading|fishing|operating|open|selling|market)?"
    "(seasons?|months|month|period)(harvest|production|operation|open)?",
    meaning=_season_of, values=("all", "Jan-Apr", "Nov-Feb"),
)  # fmt: skip
_COMMODITY = Role(
    "commodity", "Commodity",
    "(type|kind|name)?(commodity|commodities|products?|produits|produce|crops?|goods|food|denrees?"
    "|items?)(type|name|stored|sold|traded|handled)?",
    meaning=commodity_of, values=tuple(COMMODITY_WORDS),
)  # fmt: skip
_KIND = f"{_OF_A_PLACE}?(kind|type|category|categorie|class|level){_OF_A_PLACE}?" + r"\d*"
_STORAGE = Role(
    "storage_t", "Storage, t", "(cold)?(storage|store|room|holding)(capacity|size|need)?"
    "|capacit[ey]storage", "t", (0, 1e7), "storagetonnes",
)  # fmt: skip
_ICE = Role(
    "ice_t_per_day", "Ice, t a day", f"{_AMOUNT}ice(making|demand|need|use|capacity)*{_AMOUNT}",
    "t/day", (0, 1e7), "icetonnesperday|icetday",
)  # fmt: skip
_MEAN = Role(
    "mean_load_kw", "Mean load, kW", "mean(cooling)?(load|demand)?(cooling)?", "kW", (0, 1e6),
    "meankw|averageloadkw", "cooling",
)  # fmt: skip
_HOURS = Role(
    "grid_hours_per_day", "Grid power, hours a day",
    f"(supply)?{_SUPPLY}(supply|availability)?", "h/day", (0, 24),
)  # fmt: skip
_RESIDUE_PRICE = _price(
    "residue_usd_per_t", "Price of residues, USD/t", "residue|husks?|bagasse", "USD/t", 2000
)
_PRICES = (
    _price("diesel_usd_per_litre", "Diesel, USD/l", "diesel|dieselfuel", "USD/l", 10),
    _price("grid_usd_per_kwh", "Grid tariff, USD/kWh", f"{_SUPPLY}|tariff", "USD/kWh", 5),
    _RESIDUE_PRICE,
)
LOCAL = (_HOURS, *_PRICES)
_INTAKE = Role(
    "tonnes_per_day", "Intake, t a day", f"{_AMOUNT}(produce|product|food)?{_AMOUNT}", "t/day",
    (0, 1e5), "tperday|tonnesday|intaketperday", also=_MILK,
)  # fmt: skip
# A table may have a column for each commodity.
INTAKES = {
    name: _INTAKE._replace(
        name=f"{name}_t_per_day",
        about=f"Intake of {name}, t a day",
        words=f"{_AMOUNT}({words}){_AMOUNT}",
        headings="",
        is_rare=True,
    )
    for name, words in COMMODITY_WORDS.items()
    if name not in (ICE, SPACE)
}
DEMAND = (
    _COMMODITY,
    _STORAGE,
    _INTAKE,
    _HOURS,
    _SEASON,
    Role("kind", "Kind", f"{_KIND}|amenity|healthcare|shop", meaning=kind_of, values=tuple(KINDS)),
    _ICE,
    _MEAN,
    Role(
        "peak_kw", "Peak load, kW",
        "(peak|max|maximum)(cooling)?(load|demand)?|load(cooling)?(peak|max|maximale|maxima|pointe)",
        "kW", (0, 1e6), "peakloadkw", "cooling",
    ),
    Role(
        "supply_c", "Supply temperature, C", "supply(temp|temperature)?(deg)?[cfk]?", "C", (-20, 18)
    ),
    Role(
        "people", "People", "(number|catchment)?(people|population|beneficiaries)(served)?", "",
        (0, 1e9),
    ),
    *_PRICES,
    _ID,
    _STATUS,
    _NAME,
    Role("name_and_kind", "Name, which also tells the kind", is_rare=True),
    *INTAKES.values(),
)  # fmt: skip
RESIDUES = "residue|biomass|(rice|maize|groundnut|palm|cane|sugarcane)?"
RESIDUES += "(husks?|bagasse|shells?|cobs?|straw|bunches|fibres?)"
HEAT_SOURCES = (
    Role(
        "heat_kw", "Waste heat, kW", "(waste|spare|surplus|recoverable)?heat(output)?", "kW",
        (0, 1e7), "wasteheatkw",
    ),
    Role(
        "heat_c", "Its temperature, C",
        "(waste)?(heat|steam|exhaust)?(temp|temperature)(heat)?(deg)?(c|f|k|celsius)?", "C",
        (0, 1500), "temperaturec|wasteheatc",
    ),
    Role(
        "residue", "Residue", "(type|kind)?(residue|biomass)(type|name)?", meaning=residue_words,
        values=("rice_husk", "sugar_cane_bagasse", "palm_oil_bunches"),
    ),
    Role(
        "residue_t_per_year", "Residue, t a year",
        f"{_AMOUNT}(surplus|spare)?({RESIDUES})(surplus|produced)?{_AMOUNT}", "t/year", (0, 1e8),
        "residuet", also=("t", 1),
    ),
    Role(
        "hours_per_day", "Hours a day", "(operating|operation|running|working|run|milling|time)*",
        "h/day", (1, 24), "hours|hoursaday",
    ),
    _SEASON,
    Role("kind", "Kind, such as rice mill", _KIND),
    Role(
        "engine_kw", "Engine, kW", "(engine|generator|genset)(capacity|power|size)?|capacity", "kW",
        (0, 1e8),
    ),
    _price("heat_usd_per_kwh", "Price of heat, USD/kWh", "heat", "USD/kWh", 2, "priceusdperkwh"),
    _RESIDUE_PRICE._replace(headings="priceusdpert"),
    _ID,
    Role(
        "fuel", "Fuel", "(type)?(fuel|combustible)(type)?", meaning=fuel_of,
        values=("diesel", "gas", "biomass", OTHER_FUEL),
    ),
    _STATUS,
    _NAME,
)  # fmt: skip
EXISTING_PLANTS = (
    _STORAGE._replace(words=f"{_STORAGE.words}|capacit[ey]"),
    _ICE,
    Role("cooling_kw", "Rated cooling, kW", "(rated)?cooling(capacity)?", "kW", subject="cooling"),
    _MEAN,
    Role("biomass_t_per_year", "Residues burnt, t a year", "biomass", "t/year", also=("t", 1)),
    Role("service", "Service", "service", meaning=service_of, values=("cold_chain", SPACE)),
    _COMMODITY,
    _ID,
    _STATUS,
    _NAME,
)


def _named(texts: str, figures: str = "", main: str = "", subject: str = "") -> tuple[Role, ...]:
    """Of a table whose reader finds its columns by these very headings."""

    def role(name: str, unit: str | None) -> Role:
        about = name.replace("_", " ").capitalize()
        return Role(name, about, unit=unit, subject=subject, is_main=name == main)

    return (
        *(role(name, None) for name in texts.split()),
        *(role(name, "") for name in (*figures.split(), *main.split())),
    )


_LOAD = _named("time date month day hour", main="load")
ROLES = {
    "demand": (*POSITION, *DEMAND),
    "heat_sources": (*POSITION, *HEAT_SOURCES),
    "existing_plants": (*POSITION, *EXISTING_PLANTS),
    "candidates": (*POSITION, _NAME),
    "population": (*POSITION, *_named("name id year", main="population"), *LOCAL),
    "state_population": _named("state", main="population"),
    "state_supply": (*_named("state"), *LOCAL),
    "crops": _named("country state district crop year unit", main="production"),
    "weather": _named("time", "temperature humidity ghi dni dhi wind"),
    "costs": _named(
        "item unit currency", "price fixed fixed_per_year scale upkeep life change_per_year",
        subject="money",
    ),
    "prices": _named("item unit currency", "price", subject="money"),
    "residues": _named(
        "crop part", "ratio spare_share harvest_moisture fired_moisture volatile fixed_carbon ash"
    ),
    "load": _LOAD,
    "power_file": _LOAD,
}  # fmt: skip
_ASKING = ("demand", "heat_sources", "existing_plants")


def columns_by_key(settings: ColumnSettings) -> dict[str, Columns]:
    return {
        key: Columns(layer, ROLES[layer], layer in _ASKING, getattr(settings, layer) or {})
        for key, layer in LAYER_OF.items()
    }
