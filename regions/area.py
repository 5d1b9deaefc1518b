"""The ground of a study: a country, one of its states, or the user's own boundary."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from ..datasets import atlas
from ..datasets.errors import InputError, nearest, plain
from ..datasets.findings import Findings, Log
from ..datasets.language import worded
from ..datasets.layers import Country
from ..datasets.reasons import few
from ..datasets.tables import Table
from ..datasets.vector_formats import Features
from ..datasets.vectors import AREAS, Frame, read_features
from ..plants.arrays import Array
from .settings import RegionSettings

# A boundary that holds this much of a country is taken to be all of it, better drawn.
WHOLE_SHARE = 0.95
_KINDS = r"state|county|province|region|governorate|district|department|lga"
_NAME_HEADINGS = (
    rf"admin1name\w*|adm1(en|name|fr|es|pt)|name1|admin1|({_KINDS})(name)?|shapename|name|nom"
    r"|\w*name\w*|adm\den"
)


@dataclass(frozen=True, eq=False)
class Area:
    """`units` are the shapes of the user's boundary, and `inside` marks those to be planned."""

    country: Country
    state: str | None = None
    units: Features | None = None
    unit_names: Array | None = None
    inside: Array | None = None
    boundary: shapely.Geometry | None = None
    crs: str | None = None

    @property
    def is_whole(self) -> bool:
        if self.boundary is None:
            return self.state is None
        outline = self.country.outline
        return shapely.intersection(outline, self.boundary).area >= WHOLE_SHARE * outline.area

    @property
    def name(self) -> str:
        if self.is_whole:
            return self.country.name
        names = {self.state} if self.unit_names is None else set(self.unit_names[self.inside])
        return (
            f"{names.pop()}, {self.country.name}"
            if len(names) == 1
            else f"part of {self.country.name}"
        )

    @property
    def state_names(self) -> dict[str, str]:
        """Each name that a state may be typed as, with the one that it is known by."""
        if self.unit_names is not None:
            return {name: name for name in sorted(set(self.unit_names))}
        aliases = self.country.states.alias
        others = {
            alias: name for name, alias in aliases.items() if alias not in ("", *aliases.index)
        }
        return {name: name for name in aliases.index} | others

    @property
    def frame(self) -> Frame:
        outline = self.country.outline if self.boundary is None else self.boundary
        return Frame(shapely.simplify(outline, 0.02), self.name, self.crs)


def place_key(name: str) -> str:
    """The same for "Kano", "KANO STATE" and "State of Kano"."""
    bare = re.sub(rf"^({_KINDS})( of| de)? | ({_KINDS})$", "", name.strip().lower())
    return plain(bare) or plain(name)


def find_area(settings: RegionSettings, crs: str | None, findings: Findings) -> Area:
    country_name, _, state_name = (part.strip() for part in settings.name.partition("/"))
    country = atlas.read_country(country_name) if country_name else None
    if settings.boundary is not None:
        with findings.reading("region.boundary") as log:
            area = _own_area(settings, country, state_name, crs, log)
            findings.replace(("Borders", "States"), "Boundary", Path(settings.boundary))
            return area
    if country is None:
        findings.require_sound()
    assert country is not None
    where = worded("a state or province of {name} in the atlas", name=country.name)
    area = Area(country, crs=crs)
    if not state_name:
        return area
    return replace(area, state=find_state(state_name, area.state_names, where))


def _own_area(
    settings: RegionSettings, country: Country | None, state: str, crs: str | None, log: Log
) -> Area:
    path = Path(str(settings.boundary))
    frame = Area(country, crs=crs).frame if country else Frame(None, "", crs)
    units = read_features(path, AREAS, frame, log)
    names = _names(units.table, settings.boundary_names, log)
    inside = np.ones(len(names), bool)
    if state:
        inside = names == find_state(
            state,
            {name: name for name in sorted(set(names))},
            worded(
                "among the names in {path} (region.boundary_names picks their column)", path=path
            ),
        )
    boundary = shapely.union_all(units.shapes[inside])
    if country is None:
        middle = shapely.point_on_surface(boundary)
        if (found := atlas.locate(middle.x, middle.y)) is None:
            raise InputError(
                worded(
                    "{path} lies at sea. Check its CRS, or set region.name to its country.",
                    path=path,
                )
            )
        country = found[1]
        log.note("in_country", country=country.name)
    abroad = 1 - shapely.intersection(country.outline, boundary).area / boundary.area
    if abroad > 0.2:
        log.warn("partly_abroad", share=abroad, file=path.name, country=country.name)
    return Area(country, None, units, names, inside, boundary, crs)


def _names_column(table: Table) -> int | None:
    """A column that has one name for all the areas is that of their country."""
    varied = [
        heading if len(set(table.texts(n))) > 1 and not table.is_numeric(n) else ""
        for n, heading in enumerate(table.header)
    ]
    column = replace(table, header=varied).find(f"{_NAME_HEADINGS}|adm1")
    return table.find(f"{_NAME_HEADINGS}|adm1") if column is None else column


def _names(table: Table, heading: str | None, log: Log) -> Array:
    column = _names_column(table) if heading is None else table.column(heading)
    texts = [""] * len(table.rows) if column is None else table.texts(column)
    names = np.array([text or f"Area {n}" for n, text in enumerate(texts, 1)], object)
    if column is not None:
        shown = sorted(set(names))
        log.note("names_column", column=table.header[column], names=few(shown, 5))
    return names


def find_state(typed: str, states: dict[str, str], where: str) -> str:
    for same in (plain, place_key):
        for name, state in states.items():
            if same(name) == same(typed):
                return state
    raise InputError(
        worded(
            '"{typed}" is not {where}. Did you mean "{hint}"?',
            typed=typed,
            where=where,
            hint=nearest(typed, states),
        )
    )
