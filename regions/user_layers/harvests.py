"""Harvests from the user's statistics or rasters. Crops that they leave out stay the atlas's."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from ...datasets import atlas
from ...datasets.crop_table import COUNTRY_CODES, Harvests, has_code, read_harvests
from ...datasets.disk.files import files_of
from ...datasets.errors import InputError, nearest, plain
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.rasters import SUFFIXES, is_raster, open_raster
from ...datasets.reading.crop_names import crop_of
from ...datasets.reasons import few, reason
from ...datasets.tables import Table
from ...plants.arrays import Array
from ..area import Area, place_key
from ..geometry import Plane
from .harvest_sums import one_harvest_each
from .people import summed_over

_PLACE_HEADINGS = (
    r"adm\w*|state|province|region|district|county|lga|governorate|department|\w*pcode?"
)
_NO_PLACE = r"item|year|element|domain|crop|product|unit|flag|m49|areacode|season"
# A harvest this many times the atlas's, or as much less, gets a warning.
UNLIKELY = 5
_COUNTRY_HEADINGS = r"area|entity|country|countryname|admin0|adm0\w*"
_CODE_HEADINGS = r"countrycode|iso2|iso3|iso|areacodeiso\d"
# What MapSPAM's names say: harvested and physical area, yield and value; and the parts of the
# total.
_NOT_PRODUCTION, _PART_OF_TOTAL = ("H", "A", "Y", "V"), ("I", "R", "H", "L", "S")


def own_harvests(
    path: Path,
    year: int | None,
    modelled_t: pd.DataFrame,
    weights: pd.DataFrame,
    national_share: pd.Series,
    sites: pd.DataFrame,
    area: Area,
    plane: Plane,
    log: Log,
) -> pd.DataFrame:
    """`weights` says where within a place each crop grows."""
    files = files_of(path, (*SUFFIXES, ".csv", ".xlsx"), wanted=_may_be_production)
    given: dict[str, Array] = {}
    years: dict[str, str] = {}
    if rasters := list(filter(is_raster, files)):
        given = _of_rasters(rasters, sites, area, plane, log)
    for file in [] if rasters else files:
        harvests = _of_country(read_harvests(file, area.country.iso3, log), area)
        amounts = _placed(harvests, area, year, log)
        own = _of_table(harvests.table, amounts, national_share, weights, sites, area, log)
        harvests.table.report_unused()
        if twice := given.keys() & own.keys():
            raise InputError(
                worded(
                    "{name} gives {twice}, as an earlier file does. Keep one.",
                    name=file.name,
                    twice=min(twice),
                )
            )
        given |= own
        for crop, each in amounts[amounts.year > 0].groupby("crop").year:
            years[str(crop)] = "-".join(map(str, sorted({each.min(), each.max()})))
    for crop, tonnes in given.items():
        usual_t = modelled_t[crop].sum()
        if (
            max(usual_t, tonnes.sum()) > 1000
            and not usual_t / UNLIKELY <= tonnes.sum() <= usual_t * UNLIKELY
        ):
            log.warn(
                "unlikely_harvest", file=path.name, tonnes=tonnes.sum(), crop=crop, atlas=usual_t
            )
    totals = [
        reason(
            "harvest_of_year" if crop in years else "harvest",
            crop=crop,
            tonnes=tonnes.sum(),
            years=years.get(crop),
        )
        for crop, tonnes in given.items()
    ]
    log.note("harvests", region=area.name, harvests=totals)
    if others := [
        c.replace("_", " ") for c in modelled_t if c not in given and modelled_t[c].any()
    ]:
        log.warn("crops_from_atlas", file=path.name, crops=few(others, 40))
    return modelled_t.assign(**given)


def _crop_produced(file: Path) -> str | None:
    """The crop's word in the name of a raster of its whole production."""
    words = re.split(r"[^A-Za-z]+", file.stem)
    if (at := next((n for n, word in enumerate(words) if crop_of(word)), None)) is None:
        return None
    before, after = ["", *words][at], [*words, ""][at + 1].removeprefix("T")
    is_other = before in _NOT_PRODUCTION or after in _PART_OF_TOTAL
    return None if is_other or {"yield", "area"} & set(map(plain, words)) else words[at]


def _may_be_production(file: Path) -> bool:
    return file.suffix.lower() not in SUFFIXES or _crop_produced(file) is not None


def _of_rasters(
    files: list[Path], sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> dict[str, Array]:
    given: dict[str, Array] = defaultdict(lambda: np.zeros(len(sites)))
    seen: dict[str, Path] = {}
    for file in files:
        if (word := _crop_produced(file)) is None:
            continue
        if (earlier := seen.setdefault(word.lower(), file)) is not file:
            raise InputError(
                worded(
                    "{name} and {name2} are of the same crop. Keep one.",
                    name=earlier.name,
                    name2=file.name,
                )
            )
        crop, share = crop_of(word) or ("", 0)
        with open_raster(file, area.frame, Log() if given else log) as raster:
            given[crop] += share * summed_over(raster, sites, area, plane, Log())
    if not given:
        raise InputError(
            worded(
                "{name} is not named as a crop's production in tonnes. Use MapSPAM's files of "
                "production for all technologies, such as spam2020_P_MAIZ_A.tif, or maize.tif.",
                name=files[0].name,
            )
        )
    return dict(given)


def _of_country(harvests: Harvests, area: Area) -> Harvests:
    table, iso3 = harvests.table, area.country.iso3

    def only(own: Array) -> Harvests | None:
        own = own[harvests.amounts.row]
        return Harvests(table, harvests.amounts[own]) if own.any() else None

    for pattern, code in COUNTRY_CODES.items():
        column = table.take(pattern)
        if column is not None and (found := only(has_code(table.texts(column), iso3, code))):
            return found
    for column in (table.take(_CODE_HEADINGS), table.take(_COUNTRY_HEADINGS)):
        if column is not None and not table.is_numeric(column):
            aliases = atlas.aliases_of(iso3)
            if found := only(np.array([plain(text) in aliases for text in table.texts(column)])):
                return found
            if table.find(_PLACE_HEADINGS) is None or plain(table.header[column]) not in (
                "area",
                "code",
            ):
                names = ", ".join(sorted(set(table.texts(column)))[:5])
                raise InputError(
                    worded(
                        "{path} has no harvests of {name}. It has {names}.",
                        path=table.path,
                        name=area.country.name,
                        names=names,
                    )
                )
    return harvests


def _placed(harvests: Harvests, area: Area, year: int | None, log: Log) -> pd.DataFrame:
    """Each has a `place`, which is empty in a table that names none."""
    table, amounts = harvests.table, harvests.amounts
    places = _places(table, sorted(set(amounts.row)), area, log)
    if places:
        amounts = amounts[amounts.row.isin(places)]
    amounts = amounts.assign(place=[places.get(row, ()) for row in amounts.row])
    return one_harvest_each(amounts, table, year)


def _of_table(
    table: Table,
    amounts: pd.DataFrame,
    national_share: pd.Series,
    weights: pd.DataFrame,
    sites: pd.DataFrame,
    area: Area,
    log: Log,
) -> dict[str, Array]:
    if not any(amounts.place):
        if table.find(_COUNTRY_HEADINGS) is not None or table.find(_CODE_HEADINGS) is not None:
            log.note("national_totals")
            scale = national_share.to_dict()
        else:
            log.note("no_places", region=area.name)
            scale = dict.fromkeys(amounts.crop, 1.0)
        return {
            c: t * scale[c] * _shares(weights[c].to_numpy())
            for c, t in amounts.groupby("crop").t.sum().items()
        }

    given: dict[str, Array] = defaultdict(lambda: np.zeros(len(sites)))
    key, named = sites.admin1 if area.units is None else sites.unit, set()
    for place, rows in amounts.groupby("place"):
        named |= set(place)
        members = np.flatnonzero(key.isin(place))
        if (
            len(members) == 0
            and area.units is not None
            and area.inside is not None
            and area.inside[list(place)].any()
        ):
            middle = shapely.centroid(area.units.shapes[place[0]])
            members = np.array([KDTree(sites[["lon", "lat"]]).query([middle.x, middle.y])[1]])
        for crop, tonnes in rows.groupby("crop").t.sum().items():
            given[crop][members] += tonnes * _shares(weights[crop].to_numpy()[members])
    if silent := sorted(set(sites.admin1[~key.isin(named)])):
        log.warn("no_crops_for", file=table.path.name, names=few(silent, 10))
    return dict(given)


def _shares(weight: Array) -> Array:
    weight = weight + 1e-12
    return weight / weight.sum()


def _may_join(table: Table, column: int, source: str) -> bool:
    """Numbers name places only under a heading that says so, and never by a running number."""
    heading = plain(table.header[column])
    if not table.is_numeric(column):
        return True
    if f'"{table.header[column].lower()}"' in source.lower():
        return True
    is_counter = re.match(r'"(objectid\w*|fid|id|index|gid)"', source, re.I)
    return (
        bool(re.search("code|id", heading)) and not is_counter and not re.search(_NO_PLACE, heading)
    )


def _places(table: Table, rows: list[int], area: Area, log: Log) -> dict[int, tuple]:
    """For each row, the states or units of the boundary that it is for. Empty if it names none."""
    known: dict[str, dict[str, list]] = defaultdict(lambda: defaultdict(list))
    labels: dict[str, list[str]] = {}
    if area.units is None:
        labels["the atlas"] = list(area.country.states.index)
        for name, state in area.state_names.items():
            if name == state or place_key(name) not in known["the atlas"]:
                known["the atlas"][place_key(name)].append(state)
    else:
        for column, heading in enumerate(area.units.table.header):
            source = f'"{heading}" of {area.units.table.path.name}'
            labels[source] = area.units.table.texts(column)
            for unit, text in enumerate(labels[source]):
                known[source][place_key(text)].append(unit)
    country = atlas.aliases_of(area.country.iso3) | {""}
    typed = {c: {table.rows[r][1][c] for r in rows} for c in range(len(table.header))}
    keys = {c: {place_key(t) for t in texts} for c, texts in typed.items()}
    joins = sorted(
        (
            (len(keys[c] & names.keys() - country), c, source)
            for c in keys
            for source, names in known.items()
            if c not in table.used - {table.find("area")} and _may_join(table, c, source)
        ),
        key=lambda join: -join[0],
    )
    joins = [j for j in joins if 2 * j[0] >= len(keys[j[1]]) > 0 and j[0]]
    if not joins:
        if (headed := table.find(_PLACE_HEADINGS)) is None:
            return {}
        likeliest = max(known, key=lambda source: len(keys[headed] & known[source].keys()))
        joins = [(0, headed, likeliest)]
    _, column, source = joins[0]
    table.used.update(join[1] for join in joins)
    whole = {t for t in typed[column] if plain(t) in country - {""} | {"national", "all"}}
    if (whole := {t for t in whole if place_key(t) not in known[source]}) < typed[column] and whole:
        log.note("total_of_places", names=few(whole))
        typed[column] -= whole
        rows = [row for row in rows if table.rows[row][1][column] not in whole]
    if unmatched := sorted(t for t in typed[column] if place_key(t) not in known[source]):
        lines = {cells[column]: line for line, cells in reversed(table.rows)}
        hints = [
            worded(
                '"{t}" (row {lines}; "{hint}"?)',
                t=t,
                lines=lines[t],
                hint=nearest(t, labels[source]),
            )
            for t in unmatched[:40]
        ]
        raise InputError(
            worded(
                '{path}: {count} of the names in "{header}" are not in {source}: {names}. '
                "Correct them, or give a region.boundary that has them.",
                path=table.path,
                count=len(unmatched),
                header=table.header[column],
                source=source,
                names=", ".join(hints),
            )
        )
    log.note("names_joined", column=table.header[column], source=source, count=len(typed[column]))

    def place(row: int) -> tuple:
        cells = table.rows[row][1]
        found = set(known[source][place_key(cells[column])])
        # Districts of one name are told apart by another column, such as their state.
        for _, other, other_source in joins[1:]:
            found = found & set(known[other_source].get(place_key(cells[other]), ())) or found
        return tuple(sorted(found))

    return {row: place(row) for row in rows}
