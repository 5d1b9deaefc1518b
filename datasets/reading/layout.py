"""Finds a table among the rows of a file: its title, headings, units, body and notes."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..language import worded
from ..reasons import Reason, few, reason
from .cells import is_figure, is_number
from .units import is_unit
from .workbooks import Row

Test = Callable[[str], object]
MOST_TITLE_ROWS, _MOST_UNWANTED = 40, 16
_SEPARATORS = "\t;,|"
_UNIT_CELL = re.compile(r"[(\[].*[)\]]|-?|(\N{DEGREE SIGN}|deg ?)?[CK]|m/s|degrees|units?", re.I)
_STARTS_A_ROW = re.compile(r"#(\"\w+\"| ?of .*|\d*|[A-Z/0]+[!?]|N/A)")


class FoundTable(NamedTuple):
    """`facts` say what was left out."""

    header: list[str]
    rows: list[Row]
    title: str
    units: tuple[str, ...]
    facts: list[Reason]


def _tidy(cells: Iterable[str]) -> list[str]:
    return [" ".join(cell.split()) for cell in cells]


def _filled(row: Row) -> int:
    return sum(map(bool, row[1]))


def _has_number(row: Row) -> bool:
    return any(is_number(cell) or is_figure(cell) for cell in row[1])


def _is_comment(cells: list[str]) -> bool:
    first = cells[0].strip()
    return first.startswith("#") and not (_STARTS_A_ROW.fullmatch(first) and any(cells[1:]))


def framed(
    path: Path, rows: Iterator[Row], is_heading: Test, is_wanted: Test | None, first_heading: bool
) -> FoundTable:
    comments: list[Row] = []

    def kept_rows() -> Iterator[Row]:
        for row in rows:
            if not "".join(row[1]).strip():
                continue
            if _is_comment(row[1]):
                comments.append(row)
            else:
                yield row

    rest = kept_rows()
    head = [(line, _tidy(cells)) for line, cells in islice(rest, 5 * MOST_TITLE_ROWS)]
    if not head:
        raise InputError(worded("{path} is empty.", path=path))
    head = _with_one_heading(head)
    at, usual = _heading_row(head, is_heading, first_heading)
    (first_line, header), units = head[at], []
    above = [" ".join(filter(None, cells)) for _, cells in head[:at]]
    above += [",".join(cells).strip("#, ") for line, cells in comments if line < first_line]
    head = head[at + 1 :]
    if head and all(
        _UNIT_CELL.fullmatch(c) or (not is_figure(c) and is_unit(c)) for c in head[0][1]
    ):
        units = head.pop(0)[1]

    headed, facts = len(header), []
    width = max(len(cells) for cells in (header, *(cells for _, cells in head)))
    header, units = ((cells + [""] * width)[:width] for cells in (header, units))
    kept = [i for i in range(width) if header[i] or any(c[i : i + 1] > [""] for _, c in head)]
    if is_wanted and len(kept) > _MOST_UNWANTED and any(map(is_wanted, header)):
        if unread := [header[i] for i in kept if not is_wanted(header[i])]:
            facts.append(reason("columns_unread", columns=few(unread)))
        kept = [i for i in kept if is_wanted(header[i])]
    header, units, blank = [header[i] for i in kept], [units[i] for i in kept], [""] * width
    body = []
    for line, cells in chain(head, rest):
        if len(cells) > headed and any(map(is_number, cells[headed:])):
            raise InputError(
                worded(
                    "{path}, row {line}, has more cells than there are headings. If its numbers "
                    "have commas in them, put them in quotes, or save the table as a workbook.",
                    path=path,
                    line=line,
                )
            )
        cells = cells if len(cells) >= width else cells + blank
        if (cells := _tidy(cells[i] for i in kept)) != header:
            body.append((line, cells))
    most, notes = min(usual - 1, max(len(kept) // 3, 1)), []
    while body and _filled(body[-1]) <= most and not _has_number(body[-1]):
        # In a table of places, a bare name is a place without coordinates.
        if is_wanted and re.fullmatch(r"[^:*]{1,24}", "".join(body[-1][1])):
            break
        notes.append(body.pop()[0])
    if not body:
        raise InputError(worded("{path} has no rows under its headings.", path=path))
    if notes := sorted(notes + [line for line, _ in comments if line > first_line]):
        facts.append(reason("notes_left_out", rows=few(notes)))
    return FoundTable(header, body, "\n".join(above), tuple(units), facts)


def _heading_row(head: list[Row], is_heading: Test, first_heading: bool) -> tuple[int, int]:
    """Its place, and how many cells a usual row fills."""
    usual = Counter(map(_filled, head)).most_common(1)[0][0]
    if len(head) < 5:
        usual = max(usual, _filled(head[-1]))
    full = [index for index, row in enumerate(head) if _filled(row) >= usual]
    named = [
        i for i, (_, cells) in enumerate(head[:MOST_TITLE_ROWS]) if any(map(is_heading, cells))
    ]
    # A title may hold the word that is looked for, but it is short, or no data come after it.
    # pandas leaves the heading of its index empty.
    widths = {i: _filled(head[i]) + (i == 0 and not head[i][1][0]) for i in named}
    wide = [i for i in named if widths[i] >= max(usual - 1, min(usual, 2))]
    before_data = [i for i in wide or named if i + 1 < len(head) and _has_number(head[i + 1])]
    return ((wide if first_heading else []) or before_data or wide or named or full)[0], usual


def _with_one_heading(head: list[Row]) -> list[Row]:
    """Two rows of headings become one, where the upper spans columns that the lower tells apart."""
    at = next((n for n, (_, cells) in enumerate(head) if any(map(is_figure, cells))), 0)
    for n in range(at - 2, max(at - 4, -1), -1):
        width = len(head[n + 1][1])
        upper, lower = (head[n][1] + [""] * width)[:width], head[n + 1][1]
        spans = any(
            upper[i - 1] and not upper[i] and lower[i] and lower[i - 1] for i in range(1, width)
        )
        stands_alone = any(a and not b for a, b in zip(upper, lower, strict=True)) or not upper[0]
        if spans and stands_alone and sum(map(bool, upper)) > 1:
            joined, over = [], ""
            for above, below in zip(upper, lower, strict=True):
                over = above or over
                joined.append(f"{over} {below}".strip() if below else above)
                over = over if below else ""
            return [*head[:n], (head[n][0], joined), *head[n + 2 :]]
    return head


def text_rows(path: Path, text: str, is_heading: Test) -> tuple[Iterator[Row], str]:
    """With the separator that parts them."""
    text = text.replace("\x1a", "")
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text, re.I):
        raise InputError(
            worded(
                "{path} is a web page. Open it in a spreadsheet, and save it as .xlsx.", path=path
            )
        )
    if declared := re.match(r'"?sep=([^"\n])"?\n', text):
        text = "\n" + text[declared.end() :]

    separator = declared[1] if declared else _separator(text[:100_000].splitlines(), is_heading)

    def rows() -> Iterator[Row]:
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=separator not in "\t "
        )
        try:
            yield from ((reader.line_num, cells) for cells in reader)
        except csv.Error as error:
            raise InputError(
                worded(
                    "{path}, row {line_num}, is not a table: {error}.",
                    path=path,
                    line_num=reader.line_num,
                    error=error,
                )
            ) from None

    return rows(), separator


def _separator(lines: list[str], is_heading: Test) -> str:
    """By the row of headings, as a title or a number may have commas of its own."""
    lines = [
        line for line in lines[: 5 * MOST_TITLE_ROWS] if line.strip() and not line.startswith("# ")
    ]
    cells = [re.split(f"[{_SEPARATORS}]", line.replace('"', "")) for line in lines]
    named = [
        n
        for n, row in enumerate(cells[:MOST_TITLE_ROWS])
        if any(is_heading(cell.strip()) for cell in row)
    ]
    at = max(named or range(len(lines[:MOST_TITLE_ROWS])), key=lambda n: len(cells[n]), default=0)
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_SEPARATORS)
    marks = "".join(mark for mark in _SEPARATORS if mark in "".join(lines[at : at + 1]))
    try:
        # Its guess at quotes takes an apostrophe for one, so quoted text is left out.
        return sniffer.sniff(
            re.sub(r'"[^"]*"|\'', "", "\n".join(lines[at : at + 3])), marks
        ).delimiter
    except csv.Error:
        return marks[:1] or "\t"
