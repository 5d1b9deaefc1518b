"""A season as people write it, such as "Nov-Feb", into its months."""

import re

from ..errors import InputError, plain
from ..language import worded

ALL_YEAR = tuple(range(12))
_ALL = r"(all|whole|full)(the)?(year)?(round)?|yearround|annual|toutelannee|todoelano|todooano|"
_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)


def month_named(word: str) -> int | None:
    """From 0, by its name or the start of it in English, French, Spanish or Portuguese."""
    word = plain(word)
    found = {n for names in _NAMES for n, name in enumerate(names.split()) if name.startswith(word)}
    return found.pop() if len(word) >= 3 and len(found) == 1 else None


def season_in_words(months: tuple[int, ...]) -> str:
    """As `months_of` reads it."""
    names = [name[:3].title() for name in _NAMES[0].split()]
    runs = []
    for first in (month for month in months if (month - 1) % 12 not in months):
        last = first
        while (last + 1) % 12 in months:
            last += 1
        runs.append(names[first] + (f"-{names[last % 12]}" if last > first else ""))
    return ", ".join(runs) or "all"


def months_of(text: str) -> tuple[int, ...]:
    """Empty text means all the year."""
    if re.fullmatch(_ALL, plain(text)):
        return ALL_YEAR
    months: set[int] = set()
    for part in re.split(r"[,;&+/]| and | et | y | e ", text):
        words = re.split(r"\s*[-\N{EN DASH}\N{EM DASH}]\s*| to | [aà] ", part.strip())
        ends = [int(w) - 1 if w.isdecimal() and len(w) < 3 else month_named(w) for w in words]
        known = [end for end in ends if end is not None and 0 <= end < 12]
        if len(known) != len(ends) or len(ends) > 2:
            raise InputError(
                worded(
                    '"{text}" is not a season. Write months, as in "Jan-Apr", or "all".', text=text
                )
            )
        months |= {(known[0] + n) % 12 for n in range((known[-1] - known[0]) % 12 + 1)}
    return tuple(sorted(months))
