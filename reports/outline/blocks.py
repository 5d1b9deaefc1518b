"""The parts that an outline is made of."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from enum import IntEnum
from typing import Literal

from ..messages.sentence import say

MOST_PRINTED_ROWS = 25

# In letters of a printed table.
_LINE, _MARGIN, _LONGEST_WORD = 92, 3, 16


class Level(IntEnum):
    """The shortest output that shows a block. Each longer one shows it too."""

    TERMINAL, BRIEF, WORD, PAGE = range(4)


@dataclass(frozen=True)
class Block:
    _: KW_ONLY
    level: Level = Level.WORD


@dataclass(frozen=True)
class Text(Block):
    paragraphs: Sequence[str]
    style: Literal["plain", "answer", "note", "bullets"] = "plain"


@dataclass(frozen=True)
class Link(Block):
    text: str
    target: str


@dataclass(frozen=True)
class Tiles(Block):
    """Figures that stand out, each with its meaning."""

    title: str
    figures: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Picture(Block):
    """A chart or map, by the name of its published file. One that a result lacks is left out."""

    name: str


@dataclass(frozen=True)
class TextTable(Block):
    """In a head or a cell, any further lines are small print, which a `folded` table hides.

    The columns of `texts` hold words, and the others figures. Where space is short, only the `main`
    ones are shown, if there are any. Print cuts a long table short, and names its `file`.
    """

    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    texts: Sequence[int] = (0,)
    main: Sequence[int] = ()
    has_total: bool = False
    folded: bool = False
    file: str = ""

    def width_shares(self) -> list[float]:
        """For print. No word or figure is broken, and the longer cells share what is left."""
        columns = list(zip(self.heads, *self.rows, strict=True))
        least = [
            _MARGIN + min(max(map(len, re.split("[ \n]", " ".join(cells)))), _LONGEST_WORD)
            for cells in columns
        ]
        more = [
            1 + max(min(max(map(len, cells), default=0), 120) - needed, 0)
            for (_, *cells), needed in zip(columns, least, strict=True)
        ]
        spare = max(_LINE - sum(least), 0) / sum(more)
        lengths = [needed + spare * wanted for needed, wanted in zip(least, more, strict=True)]
        return [length / sum(lengths) for length in lengths]


def table(title: str, columns: Mapping[str, Iterable[object]], **looks: object) -> TextTable:
    """From the cells under each head."""
    rows = [list(map(str, row)) for row in zip(*columns.values(), strict=True)]
    return TextTable(title, list(columns), rows, **looks)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Section(Block):
    """A page sets a "row" side by side, and keeps the last three styles behind a click."""

    title: str
    blocks: Sequence[Block]
    style: Literal["plain", "row", "folded", "caution", "option"] = "plain"
    id: str = ""
    is_open: bool = False


@dataclass(frozen=True)
class Explorer(Block):
    """A page's main map, with its filters and its table of plants. Print has other blocks."""

    heads: Mapping[str, str]
    printed: Sequence[Block]


def row(*names: str, level: Level = Level.WORD) -> Section:
    return Section("", [Picture(name, level=level) for name in names], "row")


def paragraph(template: str, /, level: Level = Level.WORD, **figures: object) -> Text:
    return Text([say(template, **figures)], level=level)


def note(template: str, /, level: Level = Level.WORD, **figures: object) -> Text:
    return Text([say(template, **figures)], "note", level=level)


@dataclass(frozen=True)
class Outline:
    """On a page, each of the `sections` is a tab."""

    title: str
    subtitle: str
    sections: Sequence[Section]
    credits: str
    # The region or the site, for the names of saved files.
    of: str = ""

    def at(self, level: Level) -> list[Block]:
        """The sections that have anything to show at this level, with just that."""
        return list(_shown(self.sections, level))


def _shown(blocks: Iterable[Block], level: Level) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Section):
            if (inner := list(_shown(block.blocks, level))) and (
                block.level < Level.PAGE or level is Level.PAGE
            ):
                yield replace(block, blocks=inner)
        elif isinstance(block, Explorer) and level < Level.PAGE:
            yield from _shown(block.printed, level)
        elif block.level > level or _is_empty(block):
            continue
        elif isinstance(block, TextTable) and level < Level.PAGE:
            yield _printed(block)
        else:
            yield block


def _is_empty(block: Block) -> bool:
    return not all(getattr(block, part, True) for part in ("paragraphs", "rows", "figures"))


def cut_title(title: str, count: int, file: str) -> str:
    return say(
        "{title}: the first {count}. {file} has them all", title=title, count=count, file=file
    )


def _printed(whole: TextTable) -> TextTable:
    rows = (
        [[cell.partition("\n")[0] for cell in each] for each in whole.rows]
        if whole.folded
        else whole.rows
    )
    if not whole.file or len(rows) <= MOST_PRINTED_ROWS:
        return replace(whole, rows=rows)
    title = cut_title(whole.title, MOST_PRINTED_ROWS, whole.file)
    return replace(whole, title=title, rows=rows[:MOST_PRINTED_ROWS])
