"""A study as a flat list of dotted keys, and the checks on one value."""

import dataclasses
import math
import os
import re
import tomllib
import typing
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from ...datasets.errors import InputError, nearest
from ...datasets.language import worded
from ...plants.costs import ITEMS, Cost
from ...plants.figures import Figure, Mapped
from ...regions.cold_chain.commodities import COMMODITIES, Commodity, source_of
from .paths import YearPath, is_table_of_years, takes_path
from .schema import BaseStudy, Study

Kind = TypeVar("Kind", bound=BaseStudy)

OF_SCOPE = "assumed: it follows from the scope of the study"
_UNITS = {"kw": "kW", "kwh": "kWh", "m2": "m2", "m": "m", "t": "t", "t_per_day": "t/day"}


@dataclass(frozen=True)
class Key:
    """One key of a study, and its value there. With a `path`, that is the base year's."""

    name: str
    type: Any
    value: Any
    figure: Figure
    path: YearPath | None = None

    @property
    def stated(self) -> Any:
        return self.path or self.value

    @property
    def is_mapping(self) -> bool:
        return self.type == Mapped | None


def keys_of(study: BaseStudy) -> dict[str, Key]:
    """Every key, in the order of the study file."""
    keys: list[Key] = []
    for section in study.sections:
        content = getattr(study, section)
        if section == "technologies":
            for name, offered in content.items():
                about = Figure(f"offer {ITEMS[name].label}", "", source="")
                keys.append(Key(f"technologies.{name}", bool, offered, about))
        elif section == "sizes":
            for name, size in content.items():
                unit = _UNITS[str(ITEMS[name].unit)]
                about = Figure(f"your own {ITEMS[name].label}", unit, source="", valid=(0, 1e7))
                keys.append(Key(f"sizes.{name}", float | None, size, about))
        elif section == "costs":
            keys += [key for name, cost in content.items() for key in _cost_keys(name, cost)]
        elif section == "commodities":
            keys += [key for name, each in content.items() for key in _commodity_keys(name, each)]
        else:
            keys += _fields(content, section)
    is_plan = isinstance(study, Study)
    used = [key for key in keys if not (key.figure.site_only if is_plan else key.figure.plan_only)]
    found = {key.name: _in_country(key, study) for key in used}
    return found | {name: replace(found[name], path=path) for name, path in study.paths.items()}


def _in_country(key: Key, study: BaseStudy) -> Key:
    """With the country's range, and with its source if the study keeps its figure."""
    if key.name in study.scope:
        source = key.figure.source and OF_SCOPE
        return replace(key, figure=replace(key.figure, source=source, likely=None))
    if (own := study.country.get(key.name)) is None:
        return key
    source = own.cited if own.value == key.value else key.figure.source
    return replace(key, figure=replace(key.figure, source=source, likely=own.likely))


def _fields(section: Any, prefix: str) -> Iterator[Key]:
    for field in dataclasses.fields(section):
        if figure := field.metadata.get("figure"):
            yield Key(f"{prefix}.{field.name}", field.type, getattr(section, field.name), figure)


def _commodity_keys(name: str, commodity: Commodity) -> Iterator[Key]:
    for key in _fields(commodity, f"commodities.{name}"):
        part, usd = key.name.rpartition(".")[2], COMMODITIES[name].usd_per_t
        figure = replace(
            key.figure,
            about=f"{name}: {key.figure.about}",
            source=source_of(name, part),
            likely=(usd / 2, 2 * usd) if part == "usd_per_t" else None,
        )
        yield replace(key, figure=figure)


def _cost_keys(name: str, cost: Cost) -> Iterator[Key]:
    """Only a machine has a range of sizes, and only some have an O&M that follows output."""
    item, absent = ITEMS[name], []
    if math.isinf(item.cost.largest_size):
        absent += ["smallest_size", "largest_size"]
    if item.cost.variable_usd_per_mwh == 0:
        absent.append("variable_usd_per_mwh")
    for key in _fields(cost, f"costs.{name}"):
        part = key.name.rpartition(".")[2]
        if part in absent:
            continue
        figure = replace(
            key.figure,
            about=f"{item.label}: {key.figure.about}",
            unit=key.figure.unit.format(unit=_UNITS[str(item.unit)]),
            source=item.source_of(part),
            likely=item.likely_usd_per_unit if part == "usd_per_unit" else None,
        )
        yield replace(key, figure=figure)


def find_key(name: str, keys: dict[str, Key]) -> Key:
    if name in keys:
        return keys[name]
    # A key under the wrong heading, or under none, is a likelier slip than a misspelling.
    name = name[:200]
    moved = [key for key in keys if key.endswith(f".{name.rpartition('.')[2]}")]
    raise InputError(
        worded(
            '"{name}" is not a study key. Did you mean "{hint}"?',
            name=name,
            hint=nearest(name, moved or keys),
        )
    )


def with_value(node: Any, path: str, value: Any) -> Any:
    """A copy of a study, or of a part of one, with one dotted key changed."""
    head, _, rest = path.partition(".")
    if isinstance(node, dict):
        return node | {head: with_value(node[head], rest, value) if rest else value}
    return replace(node, **{head: with_value(getattr(node, head), rest, value) if rest else value})


def with_stated(study: Kind, name: str, value: Any) -> Kind:
    """The same for a value that may be a path. A number takes the place of any path."""
    paths = {key: path for key, path in study.paths.items() if key != name}
    if isinstance(value, YearPath):
        paths[name], value = value, float(value.at(study.horizon.base_year))
    return with_value(replace(study, paths=paths), name, value)


def checked(key: Key, given: object) -> Any:
    """The value as the key's type, if it is a valid one."""
    if key.is_mapping:
        return _mapping(key, given)
    choices = typing.get_args(key.type) if typing.get_origin(key.type) is typing.Literal else ()
    if isinstance(given, int) and abs(given) > 10**18:
        raise InputError(worded("{name} is far too large.", name=key.name))
    if choices:
        if (word := str(given).strip().lower()) in choices:
            return word
        raise InputError(
            worded(
                '{name} must be one of {names}, not "{given}". Did you mean "{hint}"?',
                name=key.name,
                names=", ".join(choices),
                given=given,
                hint=nearest(str(given), choices),
            )
        )
    value = given
    if key.type == list[str] | None:
        value = _places(given)
    elif isinstance(given, os.PathLike):
        value = os.fspath(given)
    elif isinstance(given, str) and key.type == str | None:
        value = None if given.strip().lower() == "none" else given.strip()
    elif isinstance(given, str) and key.type is not str:
        value = _literal(given)
    elif hasattr(given, "tolist"):
        value = given.tolist()
    if isinstance(value, str) and value.strip().startswith("*") and key.figure.valid:
        value = _multiplied(key, value)
    if isinstance(value, YearPath | dict):
        return _path(key, value.table if isinstance(value, YearPath) else value)
    if key.type in (int, int | None) and isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        value = TypeAdapter(key.type).validate_python(value, strict=True)
    except ValidationError:
        raise InputError(
            worded(
                '{name} must be {key}, not "{given}".',
                name=key.name,
                key=_kind(key, given),
                given=given,
            )
        ) from None
    if key.figure.valid is not None and value is not None:
        for number in value if isinstance(value, list) else [value]:
            _require_range(key, number, *key.figure.valid)
    return value


def _path(key: Key, table: dict) -> YearPath:
    if not takes_path(key.name):
        raise InputError(
            worded(
                "{name} must be {key}. Only a price, or the hours of outage, can be a table of "
                "years.",
                name=key.name,
                key=_kind(key, None),
            )
        )
    if not is_table_of_years(table) or not all(2000 <= int(year) <= 2100 for year in table):
        raise InputError(
            worded(
                "{name}: a table needs years from 2000 to 2100, as in {{2027 = 1.2, 2040 = 1.8}}.",
                name=key.name,
            )
        )
    number = replace(key, type=float, path=None, value=None)
    values = {year: checked(number, each) for year, each in table.items()}
    if not all(isinstance(value, float) for value in values.values()):
        raise InputError(worded("{name}: give one number for each year.", name=key.name))
    return YearPath.of(values)


def _mapping(key: Key, given: object) -> Mapped | None:
    """Its entries are added to those that the key has. One that is "none" is taken out."""
    if given is None or str(given).strip().lower() == "none":
        return None
    if isinstance(given, str):
        with suppress(ValueError, RecursionError):
            given = tomllib.loads(f"value = {given}")["value"]
    if not isinstance(given, dict):
        raise InputError(
            worded(
                '{name} must be a table, with a line such as "Name" = value for each.',
                name=key.name,
            )
        )
    entries, kind = dict(key.value or {}), float | None if key.figure.valid else str | None
    for name, value in given.items():
        one = replace(key, name=f'{key.name}."{name}"', type=kind, value=None)
        entries[str(name)] = checked(one, value)
    return Mapped({name: each for name, each in entries.items() if each is not None}) or None


def _places(given: object) -> object:
    """One place or a list, each a name or a pair of coordinates. Text may part them by ;."""
    if isinstance(given, str):
        try:
            given = tomllib.loads(f"value = {given}")["value"] if "[" in given[:1] else given
        except (ValueError, RecursionError):
            # A shell has taken the quotes off.
            given = given.strip("[]").replace(",", ";") if re.search("[a-z]", given) else given
    if isinstance(given, str):
        given = [] if given.strip().lower() == "none" else given.split(";")

    def is_pair(place: object) -> bool:
        return isinstance(place, list | tuple) and [type(x) in (int, float) for x in place] == [
            1,
            1,
        ]

    if not isinstance(given, list | tuple):
        return given
    places = [
        "{}, {}".format(*each) if is_pair(each) else each
        for each in ([given] if is_pair(given) else given)
    ]
    return [each.strip() if isinstance(each, str) else each for each in places if each] or None


def _multiplied(key: Key, given: str) -> object:
    """ "*1.3" stands for 1.3 times the value so far."""
    factor = _literal(given.strip()[1:])
    if key.value is None:
        raise InputError(
            worded(
                '{name} is unset, so "{given}" has nothing to multiply.', name=key.name, given=given
            )
        )
    if isinstance(factor, float) and isinstance(key.value, int | float):
        return key.path.times(factor) if key.path else key.value * factor
    return given


def _literal(text: str) -> object:
    """What text typed after `--set` stands for."""
    word = text.strip().lower()
    if word == "none":
        return None
    for read in (float, lambda word: tomllib.loads(f"value = {word}")["value"]):
        try:
            return read(word)
        except (ValueError, RecursionError):
            continue
    return text


def _kind(key: Key, given: object) -> str:
    if key.type is bool:
        return worded("true or false")
    if key.type in (str, str | None):
        return worded("text in quotes")
    if key.name.startswith("checks."):
        return worded('a list of keys, such as ["policy.budget_usd"]')
    if key.type == list[str] | None:
        return worded('a list of places, such as ["Kura", "11.77, 8.43"]')
    if key.type == list[float] | None:
        return worded("a list of numbers in square brackets")
    number = worded("a whole number") if key.type in (int, int | None) else "a number"
    if re.search(r"\d[, ]\d|[%$]", str(given)):
        return worded(
            "{number} with a decimal point and no separators or units, such as 0.08 or 2000000",
            number=number,
        )
    return number


def _require_range(key: Key, value: float, low: float, high: float) -> None:
    if low <= value <= high:
        return
    is_share = isinstance(value, float) and abs(value) >= 1
    if high <= 10 and key.figure.unit in ("", "a year") and is_share and low <= value / 100 <= high:
        remedy = worded(
            "Rates and shares are fractions: did you mean {value:g}?", value=value / 100
        )
    else:
        remedy = worded(
            "The nearest valid value is {value:,.15g}.", value=high if value > high else low
        )
    raise InputError(
        worded(
            "{name} = {value:.15g} is out of range: it must be from {low:,.15g} to {high:,.15g}. ",
            name=key.name,
            value=value,
            low=low,
            high=high,
        )
        + remedy
    )
