"""A column of coordinates: decimal, or in degrees and minutes, with or without a hemisphere."""

import re

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..language import worded
from ..tables import Table
from .cells import is_number
from .words import words_of

_PART = r"(\d+(?:[.,]\d+)?)"
_GAP = r"[^\w.,+-]|[\u00bad]"
_ANGLE = re.compile(
    rf"([NSEWO]?) ?([-\u2212+]?){_PART}(?:(?:{_GAP})+{_PART}(?:(?:{_GAP})+{_PART})?)?"
    rf"(?:{_GAP})*([NSEWO]?)",
    re.I,
)


def coordinates(table: Table, column: int) -> NDArray[np.float64]:
    """NaN where a cell is blank. Metres stay metres."""
    texts = table.texts(column)
    # "13 16.2" has minutes, where "321 270" has thousands.
    if all(
        (is_number(t) and not re.fullmatch(r"\S{1,4} \d\d?([ .,].*)?", t))
        or not re.search(r"\d", t)
        for t in texts
    ):
        values = table.numbers(column, blanks=True, grouped=False)
    else:
        table.used.add(column)
        values = np.array([_angle(table, line, cells[column]) for line, cells in table.rows])
    turned = {"s", "w", "south", "west"} & set(words_of(table.header[column]))
    return -values if turned and not (values < 0).any() else values


def _angle(table: Table, line: int, text: str) -> float:
    if not re.search(r"\d", text):
        return np.nan
    if of_workbook := re.fullmatch(r"(-?\d\.\d+e[-+]\d\d)( \u00b0)?", text):
        return float(of_workbook[1])
    if found := _ANGLE.fullmatch(text):
        before, sign, *parts, after = found.groups()
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
        if max(minutes, seconds) < 60 and (degrees.is_integer() or not minutes):
            negative = sign not in ("", "+") or (before + after).upper() in ("S", "W", "O")
            return (degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1)
    raise InputError(
        worded(
            '{path}, row {line}: "{text}" is no coordinate. Write decimal degrees, as in -16.65.',
            path=table.path,
            line=line,
            text=text,
        )
    )
