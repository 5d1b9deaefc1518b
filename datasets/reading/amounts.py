"""A column's figures in the unit of their role."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, plain
from ..language import worded
from ..reasons import few
from ..tables import Table
from .choices import Choice
from .headings import as_yearly, is_unknown, unit_of
from .measures import units_of
from .roles import Role
from .units import Unit, converted, unit_in
from .words import words_of

_PLAIN = ("", "C")


class Amounts(NamedTuple):
    """By row. `per_hours` is the time that each was given for, or 0.

    `is_other` marks those that were in the role's unit of another kind.
    """

    values: NDArray[np.float64]
    per_hours: NDArray[np.float64]
    is_other: NDArray[np.bool_]


class Reading(NamedTuple):
    """How a column is read: under this `heading`, or in a `unit` that is stated.

    With `is_sure`, a figure that has no unit is in its role's.
    """

    role: Role
    column: int
    heading: str
    unit: str = ""
    is_sure: bool = False

    def units(self, table: Table) -> list[Unit]:
        role, header = self.role, list(table.header)
        header[self.column] = as_yearly(self.heading)
        if role.unit == "C":
            return [Unit()] * len(table.rows)
        own = replace(table, header=header, choice=Choice(unit=as_yearly(self.unit)))
        beside = not (self.is_sure or role.unit == "" or unit_in(header[self.column]).above)
        units = units_of(own, self.column, role.subject, beside, main=bool(self.unit))
        usual = unit_in(str(role.unit), role.subject, whole=True)
        whole = {
            unit: usual.joined(unit) if self.is_sure and _lacks(unit, role) else unit
            for unit in set(units)
        }
        return [whole[unit] for unit in units]

    def fits(self, table: Table) -> bool:
        """Whether each figure has a unit of the role's kind."""
        if self.role.unit == "C":
            return self.is_sure or bool(self._scale(table))
        if not self.unit and is_unknown(unit_of(self.heading)):
            return False
        try:
            cells = zip(self.units(table), table.texts(self.column), strict=True)
            return all(size_of(unit, self.role) for unit in {u for u, text in cells if text})
        except InputError:
            return False

    def _scale(self, table: Table) -> str:
        words = words_of(self.unit or f"{self.heading} {table.unit_of(self.column)}")
        scales = (plain(word).removeprefix("deg") for word in words)
        names = {"c": "degC", "celsius": "degC", "f": "degF", "fahrenheit": "degF", "k": "K"}
        return next((names[word] for word in scales if word in names), "")

    def amounts(self, table: Table) -> Amounts:
        role, units, heading = self.role, self.units(table), table.saved[self.column]
        values = table.numbers(self.column, blanks=True, with_units=role.unit != "C")
        sizes = {unit: size_of(unit, role) for unit in set(units)}
        for unit in {u for u, value in zip(units, values, strict=True) if not np.isnan(value)}:
            if not sizes[unit] or unit.currency not in ("", "USD"):
                raise InputError(
                    worded(
                        '{path}: "{heading}" is in {unit}. Give it in {unit2}, or the like.',
                        path=table.path,
                        heading=heading,
                        unit=unit or "no unit",
                        unit2=role.unit or "plain numbers",
                    )
                )
        if changed := sorted(str(unit) for unit, size in sizes.items() if size and size != 1):
            table.log.note("converted", heading=heading, units=few(changed, 40))
        values = values * np.array([sizes[unit] or np.nan for unit in units])
        if role.unit == "C":
            if self.unit and not self._scale(table):
                raise InputError(
                    worded(
                        '{path}: "{heading}" must be in C, F or K.',
                        path=table.path,
                        heading=heading,
                    )
                )
            values = converted(values, self._scale(table) or "degC", "degC")
        hours = {u: 1 / (Unit(below=u.below).size_in("1 / h") or np.inf) for u in sizes}
        others = {u: bool(role.also and u.size_in(role.also[0])) for u in sizes}
        return Amounts(values, *(np.array([each[u] for u in units]) for each in (hours, others)))


def _lacks(unit: Unit, role: Role) -> bool:
    """Whether it says no more than a part of the role's own unit."""
    usual = unit_in(str(role.unit), role.subject, whole=True)
    is_part = not unit.below and unit.above in ((), usual.above)
    return is_part and not size_of(unit, role)


def size_of(unit: Unit, role: Role) -> float | None:
    if role.unit in _PLAIN:
        return None if unit.above or unit.below else unit.scale
    if role.unit == "h/day" and [name for _, name in unit.above] != ["h"]:
        return None
    if not (unit.above or unit.below):
        return None
    size = unit.size_in(str(role.unit).replace("USD", "1").replace("/", " / "))
    if size is None and role.also and (other := unit.size_in(role.also[0])):
        return other * role.also[1]
    return size
