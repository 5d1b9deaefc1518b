"""The error for input that the user can correct, and the wording of its hints."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from .language import worded
from .reasons import Reason

_NOT_A_LETTER = re.compile(r"[\W_]+")


class Doubt(NamedTuple):
    """A file can be read once its `choice`, such as its sheet, is stated as one of `options`."""

    file: str
    choice: str
    options: list[str]


class InputError(ValueError):
    """Something in a study or its files is wrong. The message names the cause and the remedy."""

    doubts: tuple[Doubt, ...] = ()
    reasons: tuple[Reason, ...] = ()
    # What was seen of each table, by the key of its file.
    sheets: Mapping[str, dict] = MappingProxyType({})

    def because(self, *reasons: Reason) -> "InputError":
        """`planning.api` adds these to its message."""
        self.reasons = reasons
        return self

    def settled_by(self, *doubts: Doubt) -> "InputError":
        self.doubts = doubts
        return self


def all_of(problems: list[str], doubts: Iterable[Doubt] = ()) -> InputError:
    listed = worded("There are {count} problems.", count=len(problems)) + "".join(
        f"\n- {p}" for p in problems
    )
    return InputError(problems[0] if len(problems) == 1 else listed).settled_by(*doubts)


def some_of(things: Iterable[object], most: int = 8) -> str:
    words = [str(thing) for thing in things]
    return ", ".join(words[:most]) + (
        worded(" and {count:,} more", count=len(words) - most) if words[most:] else ""
    )


def plain(name: str) -> str:
    """A name without case, accents, spaces or punctuation, for matching what people type."""
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKD", name.casefold()))


def nearest(typed: str, choices: Iterable[str]) -> str:
    """The valid choice that is most like what was typed."""
    wanted = plain(typed)

    def likeness(choice: str) -> tuple[bool, float]:
        ratio = difflib.SequenceMatcher(None, wanted, plain(choice)).ratio()
        return ratio > 0.8 or (len(wanted) > 3 and wanted in plain(choice)), ratio

    return max(sorted(choices), key=likeness)


class FolderError(OSError):
    """The result cannot be written or read there. The message names the cause and the remedy."""
