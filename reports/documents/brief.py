"""The short form of an outline, as a PDF of a few pages."""

import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from matplotlib import get_data_path
from PIL import Image
from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import cm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from ..outline.blocks import Block, Level, Outline, Picture, Section, Text, TextTable, Tiles
from .pictures import SavedPicture

WIDTH_CM, MOST_HEIGHT_CM = 17.0, 10.0
_ACCENT, _SOFT = "#0b5472", "#56626b"
# The fonts that every PDF reader has lack the letters of many place names.
_PLAIN, _BOLD = _FONTS = "DejaVuSans", "DejaVuSans-Bold"


def _words(text: str, size: float = 9, font: str = _PLAIN, **looks: object) -> platypus.Paragraph:
    style = ParagraphStyle(
        "", fontName=font, fontSize=size, leading=1.3 * size, spaceAfter=5, **looks
    )
    return platypus.Paragraph(escape(text).replace("\n", "<br/>"), style)


def _heading(text: str, size: float = 11) -> platypus.Paragraph:
    return _words(text, size, _BOLD, textColor=_ACCENT, spaceBefore=10, keepWithNext=True)


def write_brief(outline: Outline, pictures: dict[str, SavedPicture], path: Path) -> None:
    for font in _FONTS:
        registerFont(TTFont(font, Path(get_data_path(), "fonts", "ttf", f"{font}.ttf")))
    parts = [_heading(outline.title, 16), _words(outline.subtitle, 8, textColor=_SOFT)]
    for tab in outline.at(Level.BRIEF):
        assert isinstance(tab, Section)
        parts += _laid_out(tab.blocks, pictures)
    margins = dict.fromkeys(["leftMargin", "rightMargin", "topMargin", "bottomMargin"], 1.8 * cm)
    document = platypus.SimpleDocTemplate(
        str(path), pagesize=A4, title=outline.title, author="Coolsite", invariant=True, **margins
    )
    document.build([*parts, platypus.Spacer(0, 10), _words(outline.credits, 7, textColor=_SOFT)])


def _laid_out(
    blocks: Iterable[Block], pictures: dict[str, SavedPicture]
) -> Iterator[platypus.Flowable]:
    for block in blocks:
        if isinstance(block, Section) and (inner := list(_laid_out(block.blocks, pictures))):
            yield from [_heading(block.title), *inner] if block.title else inner
        elif isinstance(block, Text):
            for n, text in enumerate(block.paragraphs):
                yield (
                    _words(text, 10.5, _BOLD)
                    if block.style == "answer" and n == 0
                    else _words(text)
                )
        elif isinstance(block, Tiles):
            tiles = [
                [_words(figure, 11, _BOLD, textColor=_ACCENT), _words(meaning, 7)]
                for figure, meaning in block.figures
            ]
            yield platypus.Table(
                [tiles], WIDTH_CM * cm / len(tiles), style=[("VALIGN", (0, 0), (-1, -1), "TOP")]
            )
        elif isinstance(block, TextTable):
            yield platypus.KeepTogether([_heading(block.title), _table(block)])
        elif isinstance(block, Picture) and block.name in pictures:
            yield _picture(pictures[block.name])


def _table(table: TextTable) -> platypus.Table:
    rows = [
        [
            _words(text, 7, _PLAIN if line else _BOLD, alignment=0 if n in table.texts else 2)
            for n, text in enumerate(row)
        ]
        for line, row in enumerate([table.heads, *table.rows])
    ]
    looks = [("LINEBELOW", (0, 0), (-1, -1), 0.4, "#dde3e7"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    return platypus.Table(
        rows, [WIDTH_CM * cm * share for share in table.width_shares()], style=looks, repeatRows=1
    )


def _picture(picture: SavedPicture) -> platypus.Image:
    """At half the sharpness of print, as a brief is sent by email."""
    with Image.open(picture.png) as image:
        image.reduce(2).save(png := io.BytesIO(), "PNG")
    width = picture.width_cm(WIDTH_CM, MOST_HEIGHT_CM) * cm
    return platypus.Image(png, width, width * picture.inches[1] / picture.inches[0])
