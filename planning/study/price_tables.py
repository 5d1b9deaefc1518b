"""A user's tables of costs and prices, as the study keys that they stand for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...datasets.errors import InputError, nearest, plain
from ...datasets.findings import Findings, Log
from ...datasets.language import worded
from ...datasets.reading.measures import heading_unit, units_of
from ...datasets.reading.units import LOCAL, Unit, unit_in
from ...datasets.reading.words import in_english, words_of
from ...datasets.tables import Table, read_table
from ...plants.costs import CHILLERS, ITEMS
from ...regions.user_layers.roles import columns_by_key
from .keys import Key
from .schema import BaseStudy

Entry = tuple[str, float, str]
# What a column of costs may be headed, once its unit is taken off.
_COST_PARTS = {
    "usd_per_unit": r"(unit|capital|installed|investment)?(price|cost|capex)?(unit)?",
    "fixed_usd": r"fixed(cost|price|upkeep|om)?",
    "scale_exponent": r"scale(exponent)?",
    "upkeep_share": r"(upkeep|om?)(share)?",
    "life_years": r"(duree)?life(time)?(utile?)?",
    "change_per_year": r"change",
}
_PER = {"kw": "kW", "kwh": "kWh", "m2": "m2", "m": "m", "t": "t", "t_per_day": "(t / day)"}
_OTHER_NAMES = {"electricity": "grid", "power": "grid", "firewood": "wood", "naturalgas": "gas"}
# A figure this far beyond its likely range gets a warning.
_UNLIKELY = 2.0


@dataclass
class _Money:
    """Without a rate, money must be in dollars. With one, it is so only where it says."""

    rate: float | None
    seen: set[str] = field(default_factory=set)

    def usd(self, unit: Unit, where: str) -> float:
        if unit.currency == "USD" or (not unit.currency and self.rate is None):
            return 1.0
        if self.rate is None:
            raise InputError(
                worded(
                    "{where}, is in {currency}. Set tables.currency_per_usd to its rate.",
                    where=where,
                    currency=unit.currency,
                )
            )
        self.seen |= {unit.currency} - {"", LOCAL}
        if len(self.seen - {"XOF", "XAF"}) + bool(self.seen & {"XOF", "XAF"}) > 1:
            raise InputError(
                worded(
                    "{where}: one rate cannot serve both {names}. Give all but one of them in USD.",
                    where=where,
                    names=" and ".join(sorted(self.seen)),
                )
            )
        return 1 / self.rate


def entries_of(study: BaseStudy, keys: dict[str, Key], logs: dict[str, Log]) -> list[Entry]:
    """Each key, its value in dollars, and where it stands."""
    tables, findings = study.tables, Findings(logs, columns=columns_by_key(study.columns))
    money, entries = _Money(tables.currency_per_usd), []
    for name, path, read in (("costs", tables.costs, _costs), ("prices", tables.prices, _prices)):
        if path is None:
            continue
        log = findings.log(f"tables.{name}")
        places: dict[str, str] = {}
        for key, value, where, said in read(Path(path), money, keys, log):
            if key in places:
                raise InputError(
                    worded(
                        "{where}, gives {key} again, after {places}. Keep one.",
                        where=where,
                        key=key,
                        places=places[key],
                    )
                )
            places[key], figure = where.rpartition(", ")[2], keys[key].figure
            log.note("price_read", key=key, value=value, unit=figure.unit, cell=said)
            if (
                figure.likely
                and not figure.likely[0] / _UNLIKELY <= value <= figure.likely[1] * _UNLIKELY
            ):
                log.warn(
                    "unlikely_price",
                    file=Path(path).name,
                    key=key,
                    value=value,
                    low=figure.likely[0],
                    high=figure.likely[1],
                )
            entries.append((key, value, f"{where}: "))
    return entries


def _items(path: Path, heading: str, log: Log) -> tuple[Table, int]:
    table = read_table(
        path, lambda cell: re.fullmatch(heading, in_english(cell)), first_heading=True, log=log
    )
    named = table.take(heading)
    return table, table.column("item") if named is None else named


def _for_each(unit: Unit, wanted: str, where: str) -> float:
    """A price of 1 in this unit, for each of `wanted`. A bare "kg" is the unit that is priced."""
    if unit.above and not unit.currency:
        unit = replace(unit, above=(), below=unit.above + unit.below)
    if not unit.below and not unit.above:
        return unit.scale
    if not (size := unit.size_in(f"1 / ({wanted})")):
        raise InputError(
            worded(
                '{where}: the price is in "{unit}", and must be for each {wanted}.',
                where=where,
                unit=unit,
                wanted=wanted,
            )
        )
    return size


def _part_of(table: Table, column: int) -> str | None:
    heading = table.header[column]
    unit = heading_unit(table, column, "money")
    words = "".join(word for word in unit.words if word != "and")
    part = next((p for p, pattern in _COST_PARTS.items() if re.fullmatch(pattern, words)), None)
    if part == "usd_per_unit" and (words == "unit" or not (words or unit.currency)):
        return None
    is_sum = part == "fixed_usd" or (part == "upkeep_share" and unit.currency)
    if is_sum and (unit.above or set(unit.below) - {(1.0, "year")}):
        raise InputError(
            worded(
                '{path}: "{heading}" is in {unit}. Give upkeep as a share of the price, and what '
                "is fixed as a sum for any size.",
                path=table.path,
                heading=heading,
                unit=unit,
            )
        )
    is_upkeep = unit.below or words.endswith(("upkeep", "om"))
    return "fixed_usd_per_year" if is_sum and is_upkeep else part


def _costs(
    path: Path, money: _Money, keys: dict[str, Key], log: Log
) -> Iterator[tuple[str, float, str, str]]:
    table, named = _items(path, "item|technology|equipment", log)
    table = replace(
        table,
        header=[re.sub(r"(?i)[ _]per[ _]unit|(?<=o) ?& ?(?=m\b)", "", h) for h in table.header],
    )
    items = {
        plain(text): name
        for name, item in ITEMS.items()
        if item.unit
        for text in (name, item.label, item.label.replace("storage", "store"))
    }
    for line, cells in table.rows:
        if plain(cells[named]) not in items:
            raise InputError(
                worded(
                    '{path}, row {line}: "{cells}" is no equipment. Did you mean "{hint}"?',
                    path=table.path,
                    line=line,
                    cells=cells[named],
                    hint=nearest(cells[named], items.values()),
                )
            )
    parts = {n: _part_of(table, n) for n, title in enumerate(table.header) if title and n != named}
    if prices := [n for n, part in parts.items() if part == "usd_per_unit"]:
        price = table.one_of(prices, "prices")
        parts = {n: p for n, p in parts.items() if n not in prices} | {price: "usd_per_unit"}
    for column, part in parts.items():
        title = table.header[column]
        if part is None:
            if table.is_numeric(column) and "year" not in words_of(title):
                hint = nearest(title, [*_COST_PARTS, "fixed_usd_per_year"])
                raise InputError(
                    worded(
                        '{path}: "{title}" is no part of a cost. Did you mean "{hint}"?',
                        path=table.path,
                        title=title,
                        hint=hint,
                    )
                )
            continue
        is_price, is_money = part == "usd_per_unit", "usd" in part
        units = units_of(
            table,
            column,
            "money",
            beside=is_money,
            main=is_price or (is_money and not table.choice.unit),
        )
        values = table.numbers(
            column,
            blanks=True,
            with_units=True,
            large=is_money and all(u.scale == 1 for u in units),
        )
        for (line, cells), value, unit in zip(table.rows, values, units, strict=True):
            item, where = (
                items[plain(cells[named])],
                worded("{path}, row {line}", path=table.path, line=line),
            )
            if np.isnan(value):
                continue
            if is_price:
                below = [(n, "RT" if u == "t" and item in CHILLERS else u) for n, u in unit.below]
                size = _for_each(
                    replace(unit, below=tuple(below)), _PER[str(ITEMS[item].unit)], where
                )
            else:
                size = _plain_size(unit, part, f'{where}, "{title}"')
            size *= money.usd(unit, where) if is_money else 1
            yield (
                f"costs.{item}.{part}",
                float(value * size),
                where,
                f'"{title}": {value:,.6g}' + (f" ({unit})" if unit else ""),
            )
    table.report_unused()


def _plain_size(unit: Unit, part: str, where: str) -> float:
    """Of a part that is not for each unit of size. A column of units is that of the price."""
    if "usd" in part:
        return unit.scale
    unit = replace(unit, below=tuple(term for term in unit.below if term != (1.0, "year")))
    size = unit.size_in("year" if part == "life_years" and unit.above else "")
    if size is None or unit.currency:
        wanted = "years" if part == "life_years" else worded("a share, such as 0.02 or 2 %")
        raise InputError(
            worded(
                '{where} is in "{unit}". Give it as {wanted}.',
                where=where,
                unit=unit,
                wanted=wanted,
            )
        )
    return size


def _prices(
    path: Path, money: _Money, keys: dict[str, Key], log: Log
) -> Iterator[tuple[str, float, str, str]]:
    table, named = _items(path, "key|item|name|fuel|product", log)
    valued = [
        n for n, title in enumerate(table.header)
        if {"value", "price", "cost", "tariff"} & set(words_of(title)) and table.is_numeric(n)
    ]  # fmt: skip
    if (
        not (valued := valued or [n for n in [table.find(r"(value|price)\w*")] if n is not None])
        and not table.choice.column
    ):
        raise InputError(worded('{path} needs columns headed "item" and "price".', path=table.path))
    column = table.one_of(valued, "prices")
    prices = [name.removeprefix("prices.") for name in keys if re.match(r"prices\..*_usd_", name)]
    known = {plain(name.partition("_usd")[0]): name for name in prices}
    known |= {other: known[name] for other, name in _OTHER_NAMES.items() if name in known}
    values = table.numbers(
        column, blanks=True, with_units=True, large=money.rate is not None and money.rate > 50
    )
    units = units_of(table, column, "money", beside=True)
    for (line, cells), value, unit in zip(table.rows, values, units, strict=True):
        typed, where = (
            cells[named].lower().removeprefix("prices."),
            worded("{path}, row {line}", path=table.path, line=line),
        )
        try:
            own = (
                Unit(words=(typed.partition("_usd")[0],))
                if typed in prices
                else unit_in(typed, "money")
            )
            name = known.get(plain("".join(own.words)).removesuffix("price"))
            unit = unit.joined(own)
        except InputError as error:
            raise InputError(f"{where}: {error}.") from None
        if name is None:
            raise InputError(
                worded(
                    '{where}: "{cells}" is no price. Did you mean "{hint}"?',
                    where=where,
                    cells=cells[named],
                    hint=nearest(typed, prices),
                )
            )
        if not np.isnan(value):
            wanted = " * ".join(
                re.findall(r"\w+", keys[f"prices.{name}"].figure.unit.partition("/")[2])
            )
            usd = value * _for_each(unit, wanted, where) * money.usd(unit, where)
            said = f'"{table.header[column]}": {value:,.6g}' + (f" ({unit})" if unit else "")
            yield f"prices.{name}", float(usd), where, said
    table.report_unused()
