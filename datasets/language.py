"""The language that is being written: its gettext catalogue, and Babel's rules for it."""

import io
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

# A language is offered once its catalogue lies here.
CATALOGUES = Path(__file__).with_name("locales")
ENGLISH = "en"
LANGUAGES = (ENGLISH, *sorted(path.stem for path in CATALOGUES.glob("*.po")))
_BRITISH = "en_GB"
_CURRENT = ContextVar("language", default=(_BRITISH, NullTranslations()))


@cache
def _catalogue(code: str) -> NullTranslations:
    if code == ENGLISH:
        return NullTranslations()
    from babel.messages import mofile, pofile

    with (CATALOGUES / f"{code}.po").open("rb") as file:
        mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(file))
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


def in_language(code: str) -> AbstractContextManager[None]:
    if code == language():
        return speaking(*_CURRENT.get())
    return speaking(_BRITISH if code == ENGLISH else code, _catalogue(code))


def use_language(code: str) -> None:
    """From now on, as for a command."""
    _CURRENT.set((_BRITISH if code == ENGLISH else code, _catalogue(code)))


def language() -> str:
    return ENGLISH if locale() == _BRITISH else locale()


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


def worded(template: str, /, **parts: object) -> str:
    """An error or a notice. Its numbers stay as a study's file has them."""
    return word(template).format(**parts)
