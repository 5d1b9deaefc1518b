"""Numbers as a reader wants them: few digits, and the marks of the reader's language."""

import math
from functools import cache

from babel.numbers import format_compact_decimal, get_decimal_symbol, get_group_symbol

from ...datasets.language import locale

NOTHING = "\N{EN DASH}"


@cache
def _marks(language: str) -> dict[int, str]:
    marks = {",": get_group_symbol(language), ".": get_decimal_symbol(language)}
    return str.maketrans(marks | {"-": "\N{MINUS SIGN}", "%": "\N{NO-BREAK SPACE}%"})


def number(value: float | None, spec: str = ",.0f") -> str:
    """`spec` is one of Python's."""
    if value is None or math.isnan(value):
        return NOTHING
    if "e+" in (text := format(value, spec)) and spec.endswith("g") and abs(value) < 1e15:
        text = f"{float(text):,.0f}"
    return text.translate(_marks(locale()))


def rounded(value: float | None, digits: int = 3) -> str:
    """So many significant digits, as the inputs support no more."""
    if not value or math.isnan(value):
        return number(value and value + 0.0, "z.0f")
    decimals = digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return number(round(value, decimals), f",.{max(decimals, 0)}f")


def amount(value: float) -> str:
    """Such as 1.03 billion, 284 million or 63,200."""
    if not abs(size := float(f"{value:.3g}")) >= 1e6:
        return rounded(value)
    text = format_compact_decimal(size, format_type="long", fraction_digits=2, locale=locale())
    return text.replace("-", "\N{MINUS SIGN}")


def short(value: float) -> str:
    """For legends: 250k, 1.5m."""
    if abs(value) < 1e4:
        return number(value, ",g")
    return format_compact_decimal(value, fraction_digits=2, locale=locale())


def percent(value: float | None, decimals: int = 1) -> str:
    return number(value, f",.{decimals}%")
