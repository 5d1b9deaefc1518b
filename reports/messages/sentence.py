"""Fills a sentence of the catalogue with its figures."""

from collections.abc import Callable
from functools import partial
from string import Formatter
from typing import Any

from babel.lists import format_list

from ...datasets.language import locale, mark_n, word, word_for
from .names import label, service_name, technology_name
from .numbers import amount, number, percent, rounded

# Beside Python's own, as in {npv_usd:amount}.
_FORMATS: dict[str, Callable[[Any], str]] = {
    "amount": amount,
    "rounded": rounded,
    "rough": partial(rounded, digits=2),
    "percent": percent,
    "word": lambda name: word(name.replace("_", " ")),
    "item": label,
    "service": service_name,
    "technology": technology_name,
}
_NOUNS = {
    "plant": mark_n("{count:,} plant", "{count:,} plants"),
    "place": mark_n("{count:,} place", "{count:,} places"),
}


class _Filler(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _FORMATS:
            return _FORMATS[format_spec](value)
        if isinstance(value, list):
            return format_list(value, locale=locale())
        return number(value, format_spec) if format_spec else str(value)


_fill = _Filler().format


def say(template: str, /, **figures: Any) -> str:
    return _fill(word(template), **figures)


def say_n(one: str, many: str, /, count: int, **figures: Any) -> str:
    """In the form that suits this count."""
    return _fill(word_for(int(count), one, many), count=int(count), **figures)


def counted(count: int, noun: str) -> str:
    return say_n(*_NOUNS[noun], count=count)
