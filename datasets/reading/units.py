"""One parser for the units of every table. It understands the whole text, or refuses it."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from ..errors import InputError
from ..language import worded
from .words import unaccented, words_of

# Only these units are defined, so that no word is taken for one by chance.
_DEFINITIONS = """
kg = [mass]; g = kg / 1000; t = 1000 kg; kt = 1000 t; quintal = 100 kg; lb = 0.45359237 kg
m = [length]; km = 1000 m; m2 = m ** 2; km2 = km ** 2; ha = 10000 m2; acre = 4046.8564 m2
ft2 = 0.09290304 m2; m3 = m ** 3; l = m3 / 1000; gallon = 3.785411784 l; ukgallon = 4.54609 l
h = [time]; day = 24 h; week = 7 day; month = 730 h; year = 365 day
kW = [power]; W = kW / 1000; MW = 1000 kW; RT = 3.51685 kW
Wh = W * h; kWh = kW * h; MWh = MW * h; GWh = 1000 MWh; RTh = RT * h; MJ = kWh / 3.6; GJ = 1000 MJ
Btu = kWh / 3412.14; kBtu = 1000 Btu; MMBtu = 1e6 Btu; kcal = kWh / 859.845; percent = 0.01
"""
# These are never looked for in a heading.
_FIXED = (
    *("s = h / 3600", "mph = 1609.344 m / h", "knot = 1852 m / h", "kJ = MJ / 1000"),
    *(
        "K = [temperature]",
        "degC = K; offset: 273.15",
        "degF = 5 / 9 * K; offset: 233.15 + 200 / 9",
    ),
)
_SPELLINGS = {
    "kg": "kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramos quilos",
    "g": "grams",
    "t": "mt ton tons tonne tonnes tonelada toneladas",
    "kt": "kilotonne kilotonnes",
    "quintal": "quintals quintaux qt qtl qtls qx",
    "lb": "lbs",
    "m": "metre metres meters",
    "m2": "sqm",
    "ha": "hectare hectares hectareas",
    "acre": "acres",
    "ft2": "sqft",
    "m3": "cum kl",
    "l": "lt ltr ltrs litre litres liter liters litro litros",
    "gallon": "gal gallons galon galones",
    "h": "hr hrs hour hours",
    "day": "days",
    "week": "weeks wk semaine semaines semana",
    "month": "months",
    "year": "yr yrs years annum an ans",
    "kW": "kwth kwt kwr kwc kwf kwe kwp kwel kilowatt kilowatts",
    "W": "wp watt watts",
    "MW": "mwth mwe mwp",
    "RT": "tr usrt",
    "kWh": "kwhth kwhr kwhe kwhc kwhf",
    "MWh": "mwhth",
    "RTh": "trh rthr trhr",
    "Btu": "btus",
    "percent": "% pct",
}
_NAMES = {name.strip().lower(): name.strip() for name in re.findall(r"(\w+) =", _DEFINITIONS)}
_NAMES |= {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_TIMES = {
    word: factor
    for factor, words in {
        1e3: "thousand thousands milliers millier mille miles milhares mil",
        1e5: "lakh lakhs lac",
        1e6: "million millions millones milhoes mn mio",
        1e7: "crore crores",
        1e-2: "cent cents centimes centavos",
    }.items()
    for word in words.split()
}
LOCAL = "a local currency"
_MONEY = {
    word: code
    for code, words in {
        "USD": "$ usd dollar dollars dolares",
        "EUR": "\N{EURO SIGN} eur euro euros",
        "GBP": "\N{POUND SIGN} gbp",
        "NGN": "\N{NAIRA SIGN} naira",
        "INR": "\N{INDIAN RUPEE SIGN}",
        "GHS": "\N{CEDI SIGN} cedi cedis",
        "BRL": "reais",
        "KES": "ksh kshs",
        LOCAL: "local lcu cfa fcfa franc francs rupee rupees rs rp shilling shillings peso pesos "
        "kwacha birr dalasi dirham dinar rand baht taka yuan \N{YEN SIGN} \N{PESO SIGN}",
    }.items()
    for word in words.split()
}
# Codes of currencies that are also words.
_WORDS = frozenset({"all", "try", "top", "cup", "mad", "pen", "sos", "gel", "bob", "cop", "mop"})
_BAGS = frozenset({"bag", "bags", "sack", "sacks", "sac", "sacs", "saco", "sacos", "sacas"})
_FILLERS = frozenset(
    {"in", "of", "a", "metric", "us", "th", "thermal", "hourly", "mean", "average", "constant"}
    | {"metriques", "metricas", "x", "currency", "total"}
)
_PHRASES = (
    (r"\bus ?\$|\bu\$s", " usd "),
    (r"\b(us|usd) ?cents?\b", " cent usd "),
    (r"\br\$", " reais "),
    (r"\b[a-z]{1,2}\$", " local "),
    (r"\b(imperial|imp|uk) ?gal\w*", "ukgallon"),
    (r"\b(tons? (of )?refrigeration|refrigeration tons?)", "rt"),
    (r"\bper ?cent(age)?\b", "%"),
    (r"\b(sq|square)\.? ?(m|met[er]+s?)\b", "m2"),
    (r"\b(sq|square)\.? ?(ft|feet|foot)\b", "ft2"),
    (r"\bcubic met[er]+s?\b", "m3"),
    (r"\bt-?km\b", "t km"),
    (r"\b(m|km|ft)\^([23])", r"\1\2"),
    (r"\bdaily\b", " (per day) "),
    (r"\b(annual|yearly)\b", " (per year) "),
    (r"\bmonthly\b", " (per month) "),
    (r"\bbtuh\b", "btu/h"),
    (r"\b([kmg]?w|rt|tr) ?[\u00b7\u22c5\u2219\u2022*.\u00d7 -] ?h(r|rs)?\b", r"\1h"),
    (r"\bweekly\b", " (per week) "),
    (r"(?<=s) (a|each|every) (day|week|month|year)\b", r" per \2"),
    (r"\bk(usd\b|\$)", " thousand usd "),
    (r"(?<![\d,.])['\u2019`]?000s?(?!\d)", " thousand "),
    (r"(?<!\d)(1)[ ,.]?000[ ,.]?000(?!\d)", " 1000000 "),
    (r"(?<!\d)(1)[ ,.](?: ?thousand |000(?!\d))", " 1000 "),
    (r"(?<!\d)(19[5-9]\d|20\d\d)([/-]\d\d(\d\d)?)?(?!\d| ?(kg|l)\b)", " "),
)
_TOKEN = re.compile(r"(?:km|m|ft)[23](?!\d)|[^\W\d_]+|\d+(?:[.,]\d+)?|[^\w\s.,:;*'\"-]")

Terms = tuple[tuple[float, str], ...]


@dataclass(frozen=True)
class Unit:
    """`scale` times the `currency` and the terms `above`, over those `below`.

    A term is a number and a unit. `words` are the others of the text, which name its subject.
    """

    scale: float = 1.0
    currency: str = ""
    above: Terms = ()
    below: Terms = ()
    words: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.scale != 1 or self.currency or self.above or self.below)

    def __str__(self) -> str:
        def joined(terms: Terms) -> list[str]:
            return [name if count == 1 else f"{count:,.15g} {name}" for count, name in terms]

        scale = [] if self.scale == 1 else [f"{self.scale:,.15g}"]
        top = " ".join(filter(None, [*scale, self.currency, *joined(self.above)]))
        return " per ".join([top, *joined(self.below)]).strip()

    def size_in(self, target: str) -> float | None:
        """How many of a unit such as "kW / m2" are in one of this. None if it is another kind."""
        return _size(self.scale, self.above, self.below, target)

    def joined(self, other: "Unit") -> "Unit":
        """Two statements of one unit, each of which may leave parts out."""
        parts: dict[str, Any] = {}
        for name in ("scale", "currency", "above", "below"):
            own, theirs, unsaid = getattr(self, name), getattr(other, name), getattr(Unit(), name)
            if name == "currency" and LOCAL in (own, theirs) and "USD" not in (own, theirs):
                own = theirs = max(own, theirs, key=lambda code: (bool(code), code != LOCAL))
            if unsaid not in (own, theirs) and own != theirs:
                raise InputError(
                    worded(
                        'it is said to be in both "{self}" and "{other}"', self=self, other=other
                    )
                )
            parts[name] = theirs if own == unsaid else own
        return Unit(**parts, words=self.words + other.words)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry([*map(str.strip, re.split("[;\n]", _DEFINITIONS)), *_FIXED])


@lru_cache(maxsize=1000)
def _size(scale: float, above: Terms, below: Terms, target: str) -> float | None:
    quantity = _registry().Quantity(scale)
    for terms, power in ((above, 1), (below, -1)):
        for count, name in terms:
            quantity = quantity * _registry().Quantity(count, name) ** power
    wanted = _registry().Quantity(target or 1)
    return float((quantity / wanted).to("").m) if quantity.check(wanted.dimensionality) else None


@cache
def _currencies() -> frozenset[str]:
    from .. import atlas

    return atlas.currencies()


def _currency(token: str, text: str) -> str:
    code = token.upper()
    if token in _MONEY or len(token) != 3 or code not in _currencies():
        return _MONEY.get(token, "")
    return code if token not in _WORDS or re.search(rf"\b{code}\b(?! [A-Z])", text) else ""


@lru_cache(maxsize=5000)
def unit_in(text: str, subject: str = "", whole: bool = False) -> Unit:
    """The unit in a heading, or with `whole` that of a text which is nothing else.

    In a `subject` of "money", currencies count. In one of "cooling", a ton is one of refrigeration.
    """
    lower = re.sub(r"[_\s]+", " ", unaccented(text[:300]).lower()).replace(
        "\N{DIVISION SLASH}", "/"
    )
    for pattern, words in _PHRASES:
        lower = re.sub(pattern, words, lower)
    unit, runs = Unit(), []
    name: list[str] = []
    for n, part in enumerate(re.split(r"[(\[]([^()\[\]]*)[)\]]", lower)):
        tokens = [words_of(t)[0] if t.isalpha() else t for t in _TOKEN.findall(part)]
        kinds = [_kind(token, text, subject) for token in tokens]
        # In brackets, words beside a unit may change its meaning.
        if (whole or (n % 2 and {*kinds} - {"", "filler", "number"})) and "" in kinds:
            raise InputError(
                worded(
                    '"{tokens}" in "{text}" is no unit that is known',
                    tokens=tokens[kinds.index("")],
                    text=text,
                )
            )
        run: list[tuple[str, str]] = []
        for token, kind in [*zip(tokens, kinds, strict=True), ("", "")]:
            if kind:
                run.append((token, kind))
                continue
            if run and run[-1][1] == "per" and (run[-1][0] == "per" or len(run) > 1) and token:
                raise InputError(
                    worded(
                        '"per {token}" in "{text}" is no unit that is known', token=token, text=text
                    )
                )
            runs.append((run, whole or (n % 2 == 1 and "" not in kinds)))
            name, run = [*name, token], []
    for run, enclosed in runs:
        unit = unit.joined(_of_run(run, enclosed, text, subject))
    return replace(unit, words=tuple(word for word in name if word.isalpha()))


def _kind(token: str, text: str, subject: str) -> str:
    kinds = {
        "per": token in ("per", "/"),
        "number": token[0].isdecimal(),
        "unit": token in _NAMES,
        "times": token in _TIMES,
        "bag": token in _BAGS,
        "filler": token in _FILLERS,
    }
    found = next((kind for kind, fits in kinds.items() if fits), "")
    return found or ("money" if subject == "money" and _currency(token, text) else "")


def _of_run(run: list[tuple[str, str]], enclosed: bool, text: str, subject: str) -> Unit:
    """Of tokens that stand together. Outside brackets, a number may be part of a name."""
    kinds = [kind for _, kind in run]
    sides: tuple[list[tuple[float, str]], ...] = ([], [])
    count, scale, currency, below = 1.0, 1.0, "", False
    for token, kind in run:
        if kind == "per":
            scale, count, below = (scale, count, True) if below else (scale * count, 1.0, True)
        elif kind == "times":
            count *= _TIMES[token]
        elif kind == "number":
            is_round = bool(re.fullmatch("100+", token))
            counts = below or "bag" in kinds or (is_round and (enclosed or "unit" in kinds))
            if counts or (enclosed and "unit" in kinds) or (is_round and "money" in kinds):
                count *= float(token.replace(",", "."))
        elif kind == "money":
            currency = _currency(token, text)
            scale, count = scale * count, 1.0
        elif kind == "unit":
            cools = subject == "cooling" and token in ("ton", "tons")
            sides[below].append((count, "RT" if cools else _NAMES[token]))
            count = 1.0
    if "bag" in kinds and not any(name in ("kg", "lb") for _, name in sides[0] + sides[1]):
        raise InputError(
            worded(
                '"{text}" counts bags, and does not give their weight, as in "90 kg bags"',
                text=text,
            )
        )
    if (below and count != 1) or not all(
        0 < n < 1e15 for n in (scale * count, *dict(sides[0] + sides[1]))
    ):
        raise InputError(worded('"{text}" is no unit that is known', text=text))
    return Unit(scale * count, currency, tuple(sides[0]), tuple(sides[1]))


def is_unit(text: str, subject: str = "money") -> bool:
    try:
        return bool(unit_in(text, subject, whole=True))
    except InputError:
        return False


def converted(values: Any, unit: str, to: str) -> Any:
    """From a unit that a format or a key of the study fixes."""
    return _registry().Quantity(values, unit).m_as(to)
