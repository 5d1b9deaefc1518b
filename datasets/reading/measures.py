"""A column's numbers with their unit, from wherever a table states it."""

import re
from dataclasses import replace
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..language import worded
from ..reasons import few
from ..tables import Table
from .cells import parted
from .choices import UNITS, in_doubt
from .units import Unit, is_unit, unit_in


def heading_unit(table: Table, column: int, subject: str = "") -> Unit:
    """Of a heading with its row of units. A unit that is not understood counts as none here."""
    try:
        return unit_in(f"{table.header[column]} ({table.unit_of(column)})", subject)
    except InputError:
        return Unit(words=tuple(re.findall("[a-z]+", table.header[column].lower())))


def title_unit(table: Table, subject: str = "") -> Unit:
    """A title is prose. So only its brackets count, and what follows "in" or a comma at its end."""
    unit = Unit()
    for line in table.title.splitlines():
        ends = re.findall(r"(?i)(?=(?:\b(?:in|en|em|units?:?) |[,:] )([^()]{1,40})$)", line)
        brackets = re.findall(r"[(\[]([^()\[\]]*)[)\]]", line)
        for text in [*brackets, *ends[:1], line]:
            try:
                said = unit_in(
                    f"({text})" if text in brackets else text, subject, text not in brackets
                )
            except InputError as error:
                if text == line or (text in ends and not _has_unit(text, subject)):
                    continue
                raise _refusal(table, worded("its title"), error, subject) from None
            times = {name for _, name in said.above + said.below} <= {"h", "day", "month", "year"}
            if not times or said.currency or said.scale != 1:
                unit = unit or said
    return replace(unit, words=())


def _has_unit(text: str, subject: str) -> bool:
    try:
        unit = unit_in(text, subject)
    except InputError:
        return True
    return bool(unit.currency or unit.scale != 1) or any(
        len(n) > 1 and n not in ("year", "month") for _, n in unit.above
    )


def _refusal(table: Table, place: str, error: InputError, subject: str) -> InputError:
    message = worded(
        "{path}, {place}: {error}. Correct it, or state its true unit. {{}}.",
        path=table.path,
        place=place,
        error=error,
    )
    return in_doubt(message, table.path, "unit", UNITS.get(subject, ["..."]))


def units_of(
    table: Table, column: int, subject: str = "", beside: bool = False, main: bool = True
) -> list[Unit]:
    """For each row. With `beside`, columns of units and of currencies apply to this one.

    The study's own word, and else the title's, is for the `main` columns.
    """
    if main and table.choice.unit:
        try:
            return [unit_in(table.choice.unit, subject, whole=True)] * len(table.rows)
        except InputError as error:
            raise InputError(f"{table.path}: {error}.") from None
    try:
        heading = unit_in(table.header[column], subject)
        heading = heading.joined(unit_in(table.unit_of(column), subject, whole=True))
    except InputError as error:
        raise _refusal(
            table, worded('column "{header}"', header=table.header[column]), error, subject
        ) from None
    others = [table.find(name) if beside else None for name in ("units?|unitofmeasure", "currency")]
    table.used.update(others)
    title = title_unit(table, subject) if main else Unit()
    known: dict[tuple[str, ...], Unit] = {}
    found = []
    for line, cells in table.rows:
        said = (parted(cells[column])[1], *("" if n is None else cells[n] for n in others))
        if said not in known:
            try:
                if said[0] and not is_unit(said[0], subject):
                    raise InputError(
                        worded(
                            '"{cells}" is not a number with a unit that is known',
                            cells=cells[column],
                        )
                    )
                own = [unit_in(text, subject, whole=True) for text in said[:2]]
                known[said] = _under(reduce(Unit.joined, [*own, _money(said[2])], heading), title)
            except InputError as error:
                raise _refusal(table, worded("row {line}", line=line), error, subject) from None
        found.append(known[said])
    return found


def _money(text: str) -> Unit:
    """Whatever a column of currencies holds is one."""
    try:
        return unit_in(text, "money", whole=True)
    except InputError:
        return Unit(currency=text)


def _under(unit: Unit, title: Unit) -> Unit:
    """A title says what the column itself does not."""
    if not unit.above and not unit.below and unit.scale == 1:
        return replace(title, currency=unit.currency or title.currency, words=unit.words)
    if title.scale not in (1, unit.scale) and not title.above and not title.currency:
        raise InputError(
            worded('it is in "{unit}", but the title says "{title}"', unit=unit, title=title)
        )
    above = unit.above or (() if title.currency else title.above)
    return replace(unit, currency=unit.currency or title.currency, above=above)


def measured(
    table: Table,
    column: int,
    target: str,
    subject: str = "",
    main: bool = False,
    large: bool = False,
) -> NDArray[np.float64]:
    """In the `target` unit, which is also that of a column which states none. A blank is NaN.

    Money must be in dollars.
    """
    units = units_of(table, column, subject, main=main)
    sizes = {}
    for unit in set(units):
        size = unit.size_in(target) if unit.above or unit.below else unit.scale
        if size is None or unit.currency not in ("", "USD"):
            wanted = f"USD {target.removeprefix('1 ')}" if subject == "money" else target
            raise InputError(
                worded(
                    '{path}: "{header}" is in {unit}. Give it in {wanted}.',
                    path=table.path,
                    header=table.header[column],
                    unit=unit,
                    wanted=wanted or "plain numbers",
                )
            )
        sizes[unit] = size
    if changed := sorted({str(unit) for unit, size in sizes.items() if size != 1}):
        table.log.note("converted", heading=table.header[column], units=few(changed, 40))
    values = table.numbers(column, blanks=True, large=large and not changed, with_units=True)
    return values * np.array([sizes[unit] for unit in units])
