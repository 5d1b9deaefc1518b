"""Defaults that carry their unit and source, so that one table can list them all."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from .dollars import DOLLAR_YEAR

ASSUMED = "assumed"
# The unit of a key that names a file.
FILE = "file"
Value = TypeVar("Value")


class Mapped(dict[str, Any]):
    """The value of a key that has an entry for each of some names. It must not be changed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


@dataclass(frozen=True)
class Figure:
    """What a default means and where it comes from.

    `likely` is the range that real cases fall in; `valid` is the range that a study may set.
    A key that is `plan_only` belongs to a regional plan, in a section that site studies have too,
    and one that is `site_only` the other way round.
    """

    about: str
    unit: str
    source: str = ASSUMED
    likely: tuple[float, float] | None = None
    valid: tuple[float, float] | None = None
    plan_only: bool = False
    site_only: bool = False

    @property
    def currency_year(self) -> int | None:
        return DOLLAR_YEAR if "USD" in self.unit else None


def figure(
    value: Value,
    unit: str,
    about: str,
    source: str = ASSUMED,
    *,
    likely: tuple[float, float] | None = None,
    valid: tuple[float, float] | None = None,
    plan_only: bool = False,
    site_only: bool = False,
) -> Value:
    """A dataclass field with this default and its description."""
    described = Figure(about, unit, source, likely, valid, plan_only, site_only)
    return dataclasses.field(default=value, metadata={"figure": described})


def figures_of(settings: Any, prefix: str = "") -> Iterator[tuple[str, Any, Figure]]:
    """Each described field of a dataclass and of those inside it: dotted name, value, figure.

    A study's own settings are left out, as the study lists those.
    """
    for field in dataclasses.fields(settings):
        value = getattr(settings, field.name)
        if "figure" in field.metadata:
            yield prefix + field.name, value, field.metadata["figure"]
        elif dataclasses.is_dataclass(value) and field.name != "settings":
            yield from figures_of(value, f"{prefix}{field.name}.")
