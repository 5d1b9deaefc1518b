"""An editable Word document, with real headings, tables and numbered captions."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from ..messages.sentence import say
from ..outline.blocks import Block, Level, Outline, Picture, Section, Text, TextTable, Tiles
from .pictures import SavedPicture

WIDTH_CM, MOST_HEIGHT_CM = 17.0, 11.3
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def write_word(outline: Outline, pictures: dict[str, SavedPicture], path: Path) -> None:
    word = _Word(outline.title, outline.subtitle, pictures)
    word.add([*outline.at(Level.WORD), Text([outline.credits])])
    word.document.save(str(path))


class _Word:
    def __init__(self, title: str, subtitle: str, pictures: dict[str, SavedPicture]) -> None:
        self._pictures = pictures
        self.document, self._count = docx.Document(), Counter[str]()
        page, about = self.document.sections[0], self.document.core_properties
        page.page_width, page.page_height = Cm(21), Cm(29.7)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
        about.title, about.author, about.comments = _clean(title)[:250], "Coolsite", ""
        for name in ("Title", "Heading 1", "Heading 2", "Caption"):
            self.document.styles[name].font.color.rgb = RGBColor(0x0B, 0x54, 0x72)
        self.document.styles["Normal"].font.name = "Calibri"
        self.document.add_heading(_clean(title), 0)
        self.document.add_paragraph(_clean(subtitle), "Subtitle")
        _field(page.footer.paragraphs[0], "PAGE", "1")

    def add(self, blocks: Iterable[Block], depth: int = 1) -> None:
        for block in blocks:
            if isinstance(block, Section):
                if block.title:
                    self.document.add_heading(
                        _clean(block.title.replace("\n", ": ")), min(depth, 2)
                    )
                self.add(block.blocks, depth + 1)
            elif isinstance(block, Text):
                for text in block.paragraphs:
                    self.document.add_paragraph(
                        _clean(text), "List Bullet" if block.style == "bullets" else None
                    )
            elif isinstance(block, Tiles):
                rows = [list(each) for each in block.figures]
                self._table(TextTable(block.title, [say("Value"), say("What")], rows, texts=(1,)))
            elif isinstance(block, TextTable):
                self._table(block)
            elif isinstance(block, Picture) and block.name in self._pictures:
                self._picture(self._pictures[block.name])

    def _caption(self, kind: str, text: str) -> Any:
        self._count[kind] += 1
        caption = self.document.add_paragraph(f"{kind} ", "Caption")
        _field(caption, f"SEQ {kind} \\* ARABIC", str(self._count[kind]))
        caption.add_run(f". {_clean(text)}")
        return caption

    def _picture(self, picture: SavedPicture) -> None:
        shape = self.document.add_picture(
            str(picture.png), Cm(picture.width_cm(WIDTH_CM, MOST_HEIGHT_CM))
        )
        shape._inline.docPr.set("descr", _clean(picture.caption))
        self.document.paragraphs[-1].paragraph_format.keep_with_next = True
        self._caption(say("Figure"), picture.caption)

    def _table(self, shown: TextTable) -> None:
        self._caption(say("Table"), shown.title).paragraph_format.keep_with_next = True
        heads = shown.heads
        table = self.document.add_table(0, len(heads), "Light List Accent 1")
        table.autofit = False
        widths = [Cm(WIDTH_CM * share) for share in shown.width_shares()]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        for number, texts in enumerate([heads, *shown.rows]):
            row = table.add_row()
            for mark in ("w:cantSplit", "w:tblHeader")[: 1 + (number == 0)]:
                row._tr.get_or_add_trPr().append(OxmlElement(mark))
            for n, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                line = cell.paragraphs[0]
                run = line.add_run(_clean(text))
                run.font.size = Pt(8 if len(heads) > 7 else 9)
                run.bold = number == 0 or (shown.has_total and number == len(shown.rows))
                line.alignment = WD_ALIGN_PARAGRAPH.RIGHT if n not in shown.texts else None
                line.paragraph_format.keep_with_next = number < len(shown.rows) < 16
        self.document.add_paragraph()


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)
