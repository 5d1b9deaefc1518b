"""The keys of a study as fields of a form, in local money and per cent."""

import math
import re
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from babel.numbers import get_decimal_symbol

from ..datasets.errors import InputError
from ..datasets.language import locale, mark, word, worded
from ..datasets.reading.cells import bare, is_number, sure_mark
from ..datasets.reading.words import unaccented
from ..planning.study.country import RATE
from ..planning.study.keys import Key, checked, keys_of
from ..planning.study.paths import YearPath
from ..planning.study.ranges import CONFIRMED, Range, usual_ranges
from ..planning.study.schema import BaseStudy
from ..plants.figures import FILE
from ..reports.messages.names import capitalised, described

UNSET = "none"
# The keys that a study's first page shows, by heading. Each kind of study has only some of them.
MAIN = {
    mark("What is to be cooled"): {
        "load.kind": mark("Kind of load"),
        "load.floor_m2": mark("Cooled floor, for a building"),
        "load.commodity": mark("Commodity, for a cold store"),
        "load.storage_t": mark("Storage, for a cold store"),
        "site.households": mark("Households, for a mini-grid"),
        "site.tier": mark("Their tier of demand"),
        "site.growth_per_year": mark("Growth of their demand"),
        "site.mill_t_per_day": mark("Paddy that a mill takes in"),
        "site.mill_season": mark("Its season"),
        "site.waste_heat_kw": mark("Waste heat on the site"),
    },
    mark("Customers and the grid"): {
        "stock.storage_t": mark("Existing cold stores"),
        "prices.storage_usd_per_t_day": mark("Storage fee"),
        "prices.ice_usd_per_kg": mark("Price of ice"),
        "operation.use_share": mark("Use"),
        "grid.coverage": mark("Where there is a grid"),
        "grid.arrival_year": mark("Year in which the grid comes"),
        "grid.outage_hours_per_year": mark("Outages"),
    },
    mark("Prices"): {
        "prices.diesel_usd_per_litre": mark("Diesel"),
        "prices.grid_usd_per_kwh": mark("Grid tariff"),
        "prices.residue_usd_per_t": mark("Crop residues"),
        "operation.wage_usd_per_year": mark("An operator's wage"),
        RATE: mark("Exchange rate"),
    },
    mark("Finance and policy"): {
        "finance.discount_rate": mark("Real discount rate"),
        "finance.loan_currency": mark("Currency of the loan"),
        "finance.fee_indexation": mark("Share of inflation that fees follow"),
        "policy.grant_share": mark("Grant"),
        "policy.carbon_price_usd_per_t": mark("Carbon price"),
        "policy.budget_usd": mark("Budget"),
        "goal.kind": mark("Goal"),
        "goal.gap_share": mark("Share of the gap to close"),
        "goal.gap_year": mark("Year by which it is closed"),
    },
}
LABELS = {name: label for group in MAIN.values() for name, label in group.items()} | {
    "prices.fee_factor": mark("Fees, over the usual ones"),
    "finance.devaluation_per_year": mark("Real devaluation"),
}
# These lie between 0 and 1, and are no shares.
_NO_SHARES = re.compile("exponent|elasticity|cop$|ratio|_per_|absorptance|emissivity")
# What people search for, and the words that our keys have for it.
_SAME_WORDS = {
    **{"electricity": "grid|power", "subsidy": "subsid|grant", "salary": "wage"},
    **{"salaries": "wage", "lifetime": "life", "lifespan": "life", "taxe": "tax|duty"},
    **{"price": "price|usd|tariff", "cost": "cost|price|usd", "solar": "solar|pv"},
}
_WORDS = {
    "prices.income": {"fee": mark("Customers' fees"), "baseline": mark("What the baseline costs")},
    "finance.loan_currency": {"local": mark("Local currency"), "usd": mark("US dollars")},
    "grid.coverage": {
        "atlas": mark("As modelled"),
        "all": mark("Everywhere"),
        "none": mark("Nowhere"),
    },
    "goal.kind": {
        "close_gap": mark("Close the gap at least cost"),
        "npv": mark("Highest NPV"),
        "least_cost": mark("Least cost of the targets"),
        "co2": mark("Most CO2e avoided"),
        "people": mark("Most people served"),
        "benefit": mark("Highest net benefit"),
    },
}


def number_typed(text: str, most: float = math.inf) -> float:
    """With a point or a comma as its decimal mark. Neither is ever guessed to part thousands.

    A point is surely a decimal mark where thousands would give more than the `most` that can be.
    """
    digits = bare(text)
    if not is_number(digits):
        raise InputError(
            worded('"{text}" is not a number. Type digits alone, with no unit.', text=text)
        )
    whole = digits.replace(",", "").replace(".", "")
    if _is_in_doubt(digits) and ("," in digits or abs(float(whole)) <= most):
        decimal = number_shown(float(digits.replace(",", ".")), 12)
        raise InputError(
            worded(
                '"{text}" can be read in two ways. Type {whole} or {decimal}.',
                text=text,
                whole=whole,
                decimal=decimal,
            )
        )
    if ("." in digits and "," in digits) or digits.count(".") + digits.count(",") > 1:
        raise InputError(worded('Type "{text}" with no mark between the thousands.', text=text))
    return float(digits.replace(",", "."))


def _is_in_doubt(digits: str) -> bool:
    return sure_mark(digits) is None and ("," in digits or "." in digits)


def number_shown(value: float, digits: int = 6) -> str:
    """With a fourth decimal where three would look like thousands."""
    text = np.format_float_positional(float(f"{value:.{digits}g}"), trim="-")
    return f"{text}0" if _is_in_doubt(text) else text


def _grouped(number: str) -> str:
    """With spaces between the thousands, which no reader can take for a decimal mark."""
    whole, point, decimals = number.partition(".")
    return (
        (f"{int(whole):,}".replace(",", "\N{NO-BREAK SPACE}") if len(whole) > 4 else whole)
        + (point and get_decimal_symbol(locale()))
        + decimals
    )


def label_of(key: Key) -> str:
    return word(LABELS.get(key.name, "")) or capitalised(
        described(key.figure.about.partition(";")[0])
    )


@dataclass(frozen=True)
class Field:
    """What is shown is the key's value times `scale`. `typed` is what the user has yet to save.

    With `asks`, the `error` is a doubt that the user may answer by confirming the figure.
    """

    key: Key
    scale: float
    unit: str
    is_stated: bool
    usual: Range | None = None
    typed: str | None = None
    error: str = ""
    asks: bool = False

    @property
    def name(self) -> str:
        return self.key.name

    @property
    def label(self) -> str:
        return label_of(self.key)

    @property
    def options(self) -> dict[str, str]:
        if self.key.type is bool:
            return {"true": worded("Yes"), "false": worded("No")}
        if typing.get_origin(self.key.type) is not typing.Literal:
            return {}
        words = {name: name.replace("_", " ") for name in typing.get_args(self.key.type)}
        return {
            n: capitalised(word(text)) for n, text in (words | _WORDS.get(self.name, {})).items()
        }

    @property
    def is_number(self) -> bool:
        return self.key.figure.valid is not None

    @property
    def is_local(self) -> bool:
        return "USD" in self.key.figure.unit and "USD" not in self.unit

    @property
    def saved(self) -> str:
        if path := self.key.path:
            return "; ".join(f"{year}: {self._shown(each)}" for year, each in path.table.items())
        value = self.key.value
        if isinstance(value, list):
            return "; ".join(map(self._shown, value))
        return "" if value is None else self._shown(value)

    def _shown(self, value: object) -> str:
        if isinstance(value, float) or (type(value) is int and self.scale != 1):
            return _grouped(number_shown(value * self.scale, 10 if self.scale in (1, 100) else 5))
        return str(value).lower() if isinstance(value, bool) else str(value)

    @property
    def likely(self) -> str:
        return self._span(self.key.figure.likely, 3) if self.key.figure.likely else ""

    def _span(self, ends: tuple[float, float], digits: int) -> str:
        digits = digits if self.unit else 10
        return worded(" to ").join(_grouped(number_shown(end * self.scale, digits)) for end in ends)

    @property
    def in_dollars(self) -> str:
        unit, value = self.key.figure.unit, self.key.value
        if not self.is_local or not value or isinstance(value, list | YearPath):
            return ""
        return f"{_grouped(number_shown(value, 4))} {word(unit)}"

    def value_of(self, text: str) -> object:
        """What the study's file is to hold. None, for an empty field, lets the default hold."""
        if not (text := text.strip()):
            return None
        given: object = text
        if text.lower() == UNSET and not self.options:
            checked(self.key, UNSET)
            return UNSET
        if self.is_number and ":" in text:
            pairs = (part.partition(":") for part in text.split(";"))
            given = {year.strip(): self._number(each.strip()) for year, _, each in pairs}
        elif self.is_number or self.key.type == list[float] | None:
            numbers = [self._number(part.strip()) for part in text.split(";")]
            given = numbers if len(numbers) > 1 else numbers[0]
        try:
            return checked(self.key, given)
        except InputError as error:
            raise InputError(str(error).replace(self.name, worded("This"), 1)) from None

    def doubt_about(self, value: object) -> str:
        """Of a value that is far from the usual, or that looks like dollars in local money."""
        if (usual := self.usual) is None:
            return ""
        is_low = isinstance(value, float) and 0 < value < usual.low
        like_dollars = is_low and usual.low <= typing.cast(float, value) * self.scale <= usual.high
        if not (usual.is_far(value) or (self.is_local and like_dollars)):
            return ""
        dollars = replace(self, key=replace(self.key, value=value)).in_dollars
        span = f"{self._span(usual, 3)} {self.unit}".strip()
        if dollars:
            return worded(
                "That is {dollars}, and far outside the usual {span}.", dollars=dollars, span=span
            )
        return worded("That is far outside the usual {span}.", span=span)

    def _number(self, text: str) -> float:
        valid = self.key.figure.valid
        bare_text = text.removesuffix("%") if self.unit.startswith("%") else text
        number = number_typed(bare_text, valid[1] * self.scale if valid else math.inf)
        value = float(f"{number / self.scale:.10g}")
        if valid and not valid[0] <= value <= valid[1]:
            span = f"{self._span(valid, 4)} {self.unit}".strip()
            raise InputError(worded("Give a value from {span}.", span=span))
        # A share that is typed as the study's file has it would be a hundred times too small.
        low, high = self.key.figure.likely or ((0.01, 1) if self.unit == "%" else (0, 0))
        if (
            self.unit.startswith("%")
            and "%" not in text
            and number < 1
            and 0 < low <= number <= high
        ):
            raise InputError(
                worded(
                    'This is in per cent. Type {value}, or if you do mean so little, "{text} %".',
                    value=number_shown(100 * number),
                    text=text,
                )
            )
        return value


def fields_of(study: BaseStudy, stated: Iterable[str], local: bool) -> dict[str, Field]:
    """All but those of files and tables. With `local`, money is in the study's currency."""
    finance, stated, fields = study.finance, set(stated), {}
    ranges = usual_ranges(study)
    for name, key in keys_of(study).items():
        scale, unit = 1.0, word(own := key.figure.unit)
        if local and "USD" in unit:
            scale, unit = finance.currency_per_usd, unit.replace("USD", finance.currency)
        elif own in ("a year", "a month", "an hour") or _is_share(key):
            scale, unit = 100.0, f"% {unit}".strip()
        elif name == RATE:
            unit = worded("{currency} per USD", currency=finance.currency)
        if own != FILE and not key.is_mapping:
            fields[name] = Field(key, scale, unit, name in stated, ranges.get(name))
    return fields


def _is_share(key: Key) -> bool:
    low, high = key.figure.valid or (-1, 0)
    is_fraction = key.type in (float, float | None) and low >= 0 and high <= 1
    is_share = key.name.endswith("_share") or (is_fraction and not _NO_SHARES.search(key.name))
    return is_share and not key.figure.unit


def matching(fields: Mapping[str, Field], query: str) -> list[Field]:
    """In English and in the user's language. A plural finds its singular."""

    def plain(text: str) -> str:
        return unaccented(text).lower().replace("_", " ")

    singulars = [each.removesuffix("s") if len(each) > 3 else each for each in plain(query).split()]
    wanted = [f"{re.escape(each)}|{_SAME_WORDS.get(each, '$^')}" for each in singulars]

    def fits(field: Field) -> bool:
        about = field.key.figure.about
        text = plain(f"{field.name} {field.label} {about} {described(about)}")
        return all(re.search(each, text) for each in wanted)

    return sorted(filter(fits, fields.values()), key=lambda field: field.name not in LABELS)


def read_form(
    fields: Mapping[str, Field], form: Mapping[str, str]
) -> tuple[dict[str, object], dict[str, Field]]:
    """The changes, and the fields as they were typed, each with its mistake if it has one.

    A field counts as changed only against what its own page showed, which the form sends too.
    """
    changes: dict[str, object] = {}
    typed, confirmed = dict(fields), []
    for name, field in fields.items():
        if name in form and form[name].strip() != form.get(f"was:{name}"):
            typed[name] = field = replace(_at_new_rate(field, form, fields), typed=form[name])
            try:
                changes[name] = field.value_of(form[name])
            except InputError as error:
                typed[name] = replace(field, error=str(error))
                continue
            if doubt := field.doubt_about(changes[name]):
                # A tick confirms only the very figure that was asked about.
                if form.get(f"confirm:{name}") == form[name]:
                    confirmed.append(name)
                    doubt = ""
                typed[name] = replace(field, error=doubt, asks=True)
    earlier = (fields[CONFIRMED].key.value if CONFIRMED in fields else None) or []
    if (now := [name for name in earlier if name not in changes] + confirmed) != earlier:
        changes.setdefault(CONFIRMED, now or None)
    return changes, typed


def _at_new_rate(field: Field, form: Mapping[str, str], fields: Mapping[str, Field]) -> Field:
    """Money that is typed beside a new exchange rate is meant at that rate."""
    if not field.is_local or form.get(RATE, "").strip() in ("", form.get(f"was:{RATE}")):
        return field
    try:
        return replace(field, scale=float(typing.cast(float, fields[RATE].value_of(form[RATE]))))
    except InputError:
        return field
