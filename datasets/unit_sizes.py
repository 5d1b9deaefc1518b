"""Reads a catalogue of the sizes in which equipment is really sold."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from .errors import InputError, nearest, plain
from .language import worded
from .tables import read_table

BUILT_IN = Path(__file__).with_name("unit_sizes.csv")


@dataclass(frozen=True)
class CatalogueUnit:
    """`size` is in the unit of its technology: kW of cooling, m2 of aperture or peak kW."""

    technology: str
    model: str
    size: float


def read_units(path: Path, technologies: Collection[str]) -> list[CatalogueUnit]:
    table = read_table(path, lambda cell: plain(cell) == "technology")
    known = {plain(name): name for name in technologies}
    kinds, models = (table.texts(table.column(name)) for name in ("technology", "model"))
    sizes, units = table.numbers(table.column("size")), []
    for (line, _), kind, model, size in zip(table.rows, kinds, models, sizes, strict=True):
        if plain(kind) not in known:
            raise InputError(
                worded(
                    '{path}, row {line}: "{kind}" is not a technology that comes in units. Did '
                    'you mean "{hint}"?',
                    path=path,
                    line=line,
                    kind=kind,
                    hint=nearest(kind, technologies),
                )
            )
        if size <= 0:
            raise InputError(
                worded("{path}, row {line}: the size must be above zero.", path=path, line=line)
            )
        units.append(CatalogueUnit(known[plain(kind)], model, float(size)))
    return units
