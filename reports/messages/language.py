"""The language that is being written: its gettext catalogue, and Babel's rules for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations

_CURRENT = ContextVar("language", default=("en_GB", NullTranslations()))


@contextmanager
def speaking(locale: str, catalogue: NullTranslations) -> Iterator[None]:
    token = _CURRENT.set((locale, catalogue))
    try:
        yield
    finally:
        _CURRENT.reset(token)


def locale() -> str:
    return _CURRENT.get()[0]


def word(text: str) -> str:
    """A name or a description that is declared elsewhere, or else the text as it is."""
    return text and _CURRENT.get()[1].gettext(text)


def word_for(count: int, one: str, many: str) -> str:
    return _CURRENT.get()[1].ngettext(one, many, count)


def mark(text: str) -> str:
    """For the catalogue, where it is translated later."""
    return text


def mark_n(one: str, many: str) -> tuple[str, str]:
    return one, many
