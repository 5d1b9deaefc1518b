"""An outline as plain text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from .outline.blocks import Block, Section, Text, TextTable

WIDTH = 80
# A Windows console may lack these.
_PLAIN = str.maketrans("\N{SUBSCRIPT TWO}\N{MINUS SIGN}\N{NO-BREAK SPACE}\N{EN DASH}", "2- -")


def as_text(blocks: Iterable[Block]) -> str:
    return plain("\n\n".join(_paragraphs(blocks)))


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def _paragraphs(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Section):
            yield from _paragraphs(block.blocks)
        elif isinstance(block, Text):
            yield from (
                textwrap.fill(each, WIDTH, break_on_hyphens=False) for each in block.paragraphs
            )
        elif isinstance(block, TextTable):
            shown = block.main or range(len(block.heads))
            heads = zip(*(block.heads[n].partition("\n")[::2] for n in shown), strict=True)
            rows = [*filter(any, heads), *([row[n] for n in shown] for row in block.rows)]
            left = [place for place, n in enumerate(shown) if n in block.texts]
            yield f"{block.title}:\n{textwrap.indent(columns(rows, left), '  ')}"


def columns(rows: Sequence[Sequence[str]], left: Sequence[int] = (0,)) -> str:
    """These columns to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            text.ljust(width) if n in left else text.rjust(width)
            for n, (text, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
