"""A table as `[columns.<layer>]` has it: less what is ignored, and in the words that are stated."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import InputError, nearest, plain
from ..language import worded
from .roles import IGNORE, UNSAID, value_key
from .units import unit_in

if TYPE_CHECKING:
    from ..tables import Table

SHOWN_ROWS = 6


def restated(table: "Table") -> "Table":
    """Every line of the study must fit a heading, or a value that stands under one."""
    columns, sheet = table.log.columns, table.log.sheet
    sheet.headings, sheet.rows = list(table.header), [row for _, row in table.rows[:SHOWN_ROWS]]
    if not columns.stated:
        return table
    if unsaid := [key for key, said in columns.stated.items() if UNSAID in said]:
        raise InputError(
            worded(
                'columns.{layer}: put the answer for "{unsaid}" in place of "?".',
                layer=columns.layer,
                unsaid=unsaid[0],
            )
        )
    stated = [columns.of(heading) for heading in table.header]
    unused = set(columns.stated) - set(map(columns.key_of, table.header))
    rows, header, choice = [(line, list(row)) for line, row in table.rows], [], table.choice
    ignored = set()
    for column, heading in enumerate(table.header):
        start = value_key(heading, "").casefold()
        keys = {plain(k[len(start) :]): k for k in unused if k.casefold().startswith(start)}
        for line, cells in rows if keys else ():
            if (key := keys.get(plain(cells[column]))) is not None:
                unused.discard(key)
                cells[column] = columns.stated[key]
                ignored |= {line} if plain(cells[column]) == IGNORE else set()
        role, unit = stated[column] or (None, "")
        if role:
            said = unit or ("" if role.unit is None else _unit_said(heading, role.subject))
            usual = f"{role.name} ({said})" if said else role.name
            is_taken = role.is_main and plain(usual) in map(plain, table.header)
            heading = heading if is_taken else usual
            if role.is_main:
                choice = choice._replace(column=heading, unit=unit or choice.unit)
        header.append(heading)
    if unused:
        raise InputError(
            worded(
                'columns.{layer} names "{unused}", which {path} does not have. Is it "{hint}"?',
                layer=columns.layer,
                unused=min(unused),
                path=table.path,
                hint=nearest(min(unused), table.header),
            )
        )
    if ignored:
        table.log.leave_out("rows_ignored", [f"{line}" for line in sorted(ignored)])
    if not (rows := [(line, cells) for line, cells in rows if line not in ignored]):
        raise InputError(
            worded(
                "columns.{layer} leaves out every row of {path}.",
                layer=columns.layer,
                path=table.path,
            )
        )
    kept = [n for n, each in enumerate(stated) if each is None or each[0]]

    def part(cells: list[str] | tuple[str, ...]) -> list[str]:
        return [cells[n] for n in kept] if cells else []

    return replace(
        table,
        header=part(header),
        as_saved=part(table.header),
        rows=[(line, part(cells)) for line, cells in rows],
        units=tuple(part(table.units)),
        choice=choice,
    )


def _unit_said(heading: str, subject: str) -> str:
    """One that is not understood is kept, so that it is refused."""
    try:
        unit = str(unit_in(heading, subject))
    except InputError:
        return re.sub(r"[()\[\]]", " ", heading)
    return unit or " ".join(re.findall(r"[(\[]([^()\[\]]*)", heading))
