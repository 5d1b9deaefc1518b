"""Shapes and their attributes, from each format as it is."""

import json
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from numpy.typing import NDArray

from . import limits
from .disk.access import SHAPEFILE_PARTS, admit
from .disk.files import one_of, opened_archive, unpacked
from .disk.gdal_paths import to_read
from .errors import InputError, plain, some_of
from .findings import Log
from .language import worded
from .reading.cells import cell_text
from .reading.choices import chosen
from .reading.degrees import coordinates
from .reading.restating import restated
from .reading.roles import Question
from .reading.words import in_english, words_of
from .reading.workbooks import Row
from .tables import Table, read_table
from .text import formats_of, read_text

_LATITUDE = re.compile(
    r"lat|latitude\w*|lat(deg|dd|n)|y|y(deg|coord\w*|utm|m)|(point|utm|coord\w*)y|utmn"
)
_LONGITUDE = re.compile(
    r"lon|long|lng|longitude\w*|lon(deg|dd|e)|x|x(deg|coord\w*|utm|m)|(point|utm|coord\w*)x|utme"
)
_EAST, _NORTH = {"longitude", "lon", "lng", "long", "easting"}, {"latitude", "lat", "northing"}
_PAIR = re.compile(r"\(?([-+]?\d{1,3}\.\d+) ?[,; ] ?([-+]?\d{1,3}\.\d+)( -?[\d.]+){0,2}\)?")
_KML = re.compile(rb"(?s)(?><\?.*?\?>|<!--.*?-->|\s)*<kml")
_SHAPEFILE = b"\0\0\x27\x0a"
_WKT = ("wkt", "geometry", "geom", "thegeom")
_IN_ARCHIVES = (".shp", ".kml", ".geojson", ".gpkg")
# The columns of a table that any layer may want. A settlement file can have dozens more.
_WANTED = re.compile(
    r"name|nom|ward|village|town|settle|site|place|pop|people|urban|ghi|travel|mvline|state|admin"
    r"|province|region|district|county|lga|code|service|kw|biomass|^id$|kind|type|commodity"
    r"|product|tonne|storage|supply|season|months|hours|market|facility|date|price|iso3|usd|ice"
    r"|demand|energyper|elecstart|heat|engine|residue|fuel|capacity|year|inhabit|person|cooling|load|diesel"
)


@dataclass(frozen=True, eq=False)
class Features:
    """A row of `table` for each shape. The rows that are `unplaced` have none."""

    shapes: NDArray
    table: Table
    crs: object = None
    unplaced: tuple[Row, ...] = ()


def read_as_saved(path: Path, log: Log | None = None) -> Features:
    """`file#name` names one layer of a GeoPackage, one sheet, or one file of an archive."""
    (file, choice), log = chosen(path), log or Log()
    admit(file, limits.VECTOR_BYTES)
    if (features := _read(file, file, choice.sheet)) is None:
        is_wanted = (lambda _: True) if log.columns.asks else _wanted(choice.column)
        return _located(read_table(path, _is_coordinate, is_wanted, False, log=log))
    table = restated(replace(features.table, choice=choice, log=log))
    shapes = features.shapes[[line - 1 for line, _ in table.rows]]
    # Google My Maps keeps the position of a row that it placed by address among its attributes.
    is_blank = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    if len(shapes) and is_blank.all() and (features.crs is None or any(map(_axis, table.header))):
        return _located(table)
    return replace(features, shapes=shapes, table=table)


def _read(path: Path, shown: Path, layer: str) -> Features | None:
    """None for a table."""
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(
            worded("{shown} cannot be read: {strerror}.", shown=shown, strerror=error.strerror)
        ) from None
    formats = formats_of(head) | {path.suffix.lower()} - {".zip", ".db"}
    if ".zip" in formats and path is shown and not _is_workbook(path):
        with unpacked(path, (*_IN_ARCHIVES, *SHAPEFILE_PARTS)) as members:
            usable = [name for name in members if name.lower().endswith(_IN_ARCHIVES)]
            if not (features := _read(members[one_of(usable, layer, shown)], shown, "")):
                raise InputError(worded("{shown} holds a damaged file.", shown=shown))
            return features
    if formats & {".parquet", ".geoparquet"}:
        return _parquet(path)
    if ".db" in formats or _is_as_named(path, head):
        return _through_gdal(path, shown, layer, every_layer=".kml" in formats)
    if formats & {".json", ".geojson"}:
        return _json(path, shown)
    if formats & {".xml", ".kml", ".shp", ".gpkg", ".tif"}:
        raise InputError(
            worded(
                "{shown} is none of GeoPackage, GeoJSON, Shapefile, KML, GeoParquet, or a table.",
                shown=shown,
            )
        )
    return None


def _is_as_named(path: Path, head: bytes) -> bool:
    """GDAL goes by content, and would follow one of its own XML files to any other file or host."""
    if path.suffix.lower() == ".shp":
        return head.startswith(_SHAPEFILE)
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return path.suffix.lower() == ".kml" and bool(_KML.match(text)) and b"<OGR" not in head


def _is_workbook(path: Path) -> bool:
    with opened_archive(path) as archive:
        return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def _through_gdal(path: Path, shown: Path, layer: str, every_layer: bool) -> Features:
    for part in (".shx", ".dbf") if path.suffix.lower() == ".shp" else ():
        if not any(path.with_suffix(suffix).exists() for suffix in (part, part.upper())):
            raise InputError(
                worded(
                    "{shown} lacks its {part} file. Keep a Shapefile's parts together.",
                    shown=shown,
                    part=part,
                )
            )
    try:
        with warnings.catch_warnings(action="ignore"):
            source = to_read(path)
            names = [name for name, kind in pyogrio.list_layers(source) if kind]
            layers = names if every_layer and names else [one_of(names, layer, shown)]
            frames = [pyogrio.read_dataframe(source, layer=n, on_invalid="fix") for n in layers]
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError) as error:
        raise InputError(worded("{shown} is damaged: {error}", shown=shown, error=error)) from None
    return _of_frame(pd.concat(frames, ignore_index=True), shown)


def _parquet(path: Path) -> Features:
    try:
        try:
            return _of_frame(gpd.read_parquet(path), path)
        except ValueError:
            return _shapeless(_as_table(pd.read_parquet(path), path))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(worded("{path} is damaged: {error}", path=path, error=error)) from None


def _json(path: Path, shown: Path) -> Features:
    """Read here and not by GDAL, which would follow a link in the file onto the network."""
    try:
        content = json.loads(read_text(path))
        if isinstance(content, list):
            return _shapeless(_as_table(pd.DataFrame(content), shown))
        if "geometryType" in content:
            raise InputError(
                worded(
                    "{shown} is Esri's JSON. Export it as GeoJSON, or as a Shapefile.", shown=shown
                )
            )
        features = content.get("features", [content])
        outlines = [f.get("geometry", None if f.get("type") == "Feature" else f) for f in features]
        shapes = shapely.from_geojson([o and json.dumps(o) for o in outlines], on_invalid="ignore")
        shapes[shapely.is_missing(shapes)] = [
            o and shapely.geometry.shape(o)
            for o, s in zip(outlines, shapes, strict=True)
            if s is None
        ]
        properties = pd.DataFrame(
            [f.get("properties") or {} for f in features], range(len(features))
        )
        crs = ((content.get("crs") or {}).get("properties") or {}).get("name")
    except InputError:
        raise
    except (
        ValueError,
        TypeError,
        AttributeError,
        KeyError,
        RecursionError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(
            worded("{shown} is not valid GeoJSON: {error}.", shown=shown, error=error)
        ) from None
    return Features(shapes, _as_table(properties, shown), crs)


def _shapeless(table: Table) -> Features:
    return Features(np.full(len(table.rows), None), table)


def _of_frame(frame: gpd.GeoDataFrame, path: Path) -> Features:
    attributes = pd.DataFrame(frame.drop(columns=frame.geometry.name))
    return Features(frame.geometry.to_numpy(), _as_table(attributes, path), frame.crs)


def _as_table(frame: pd.DataFrame, path: Path) -> Table:
    values = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [(n, [cell_text(value).strip() for value in row]) for n, row in enumerate(values, 1)]
    return Table(path, [str(name) for name in frame.columns], rows, None)


def _axis(heading: str) -> str:
    """ "lon", "lat" or nothing. A survey's heading may have a whole question before the word."""
    words = words_of(heading)
    for axis, pattern, names in (("lon", _LONGITUDE, _EAST), ("lat", _LATITUDE, _NORTH)):
        if pattern.fullmatch(in_english(heading)) or (names & set(words) and "term" not in words):
            return axis
    return ""


def _is_coordinate(heading: str) -> bool:
    return _axis(heading) == "lat" or plain(heading) in _WKT


def is_position(heading: str) -> bool:
    return bool(_axis(heading)) or plain(heading) in _WKT


def _wanted(named: str) -> Callable[[str], bool]:
    def is_wanted(heading: str) -> bool:
        is_known = _WANTED.search(plain(heading)) or _WANTED.search(in_english(heading))
        return bool(is_position(heading) or is_known or plain(heading) == plain(named))

    return is_wanted


def _located(table: Table) -> Features:
    """Degrees are preferred where a table has metres too."""

    def best(axis: str) -> int | None:
        found = [n for n, name in enumerate(table.header) if _axis(name) == axis]
        table.used.update(found)
        found = [n for n in found if re.search("deg|lat|lon|lng", plain(table.header[n]))] or found
        found = [n for n in found if len(words_of(table.header[n])) == 1] or found
        if len({tuple(table.texts(n)) for n in found}) > 1 and axis == "lat":
            names = some_of(table.header[n] for n in found)
            raise InputError(
                worded(
                    "{path} has several positions in a row: {names}. Keep one.",
                    path=table.path,
                    names=names,
                )
            )
        return found[0] if found else None

    east, north, wkt = best("lon"), best("lat"), table.take("|".join(_WKT))
    pairs = [n for n in range(len(table.header)) if _holds_pairs(table, n)]
    table.used.update(pairs)
    for column, role in ((east, "lon"), (north, "lat"), *((n, "position") for n in pairs)):
        table.log.sheet.roles |= {} if column is None else {table.saved[column]: role}
    if pairs and (east is None or north is None or "position" in table.header):
        column = table.one_of(
            [n for n in pairs if table.header[n] == "position"] or pairs, "places"
        )
        table = table.without_totals() if not all(table.texts(column)) else table
        found = [_PAIR.fullmatch(text) for text in table.texts(column)]
        points = [each and shapely.Point(float(each[2]), float(each[1])) for each in found]
        return Features(np.array(points), table)
    if east is not None and north is not None:
        table = table.without_totals(position=(east, north))
        x, y = (coordinates(table, column) for column in (east, north))
        # Among degrees, a few larger figures are slips, and so those rows have no place.
        slips = np.maximum(np.abs(x), np.abs(y)) > 360
        x[slips & (slips.mean() < 0.02)] = np.nan
        points = shapely.points(x, y)
        points[np.isnan(x + y)] = None
        return Features(points, table)
    if wkt is None:
        raise _without_position(table, north is None, east is None)
    return Features(shapely.from_wkt(np.array(table.texts(wkt)), on_invalid="ignore"), table)


def _holds_pairs(table: Table, column: int) -> bool:
    """Latitude and longitude in one cell, as maps copy them, and ODK with two figures more."""
    texts = [cells[column] for _, cells in table.rows[:200] if cells[column]]
    return 2 * sum(bool(_PAIR.fullmatch(text)) for text in texts) > len(texts)


def _without_position(table: Table, *is_lacking: bool) -> InputError:
    text = worded('It needs columns headed "latitude" and "longitude". It has ')
    text += f"{', '.join(table.saved[:12]) or 'no headings'}."
    figures = [n for n in range(len(table.header)) if n not in table.used and table.is_numeric(n)]
    figures = [n for n in figures if any(re.search(r"[.,]\d\d", cell) for cell in table.texts(n))]
    roles = [role for role, lacks in zip(("lat", "lon"), is_lacking, strict=True) if lacks]
    if not table.log.columns.layer or len(figures) < len(roles):
        return InputError(f"{table.path}: {text}")
    questions = [
        Question(text, table.saved[n], [role, *(other for other in roles if other != role)])
        for n, role in zip(figures, roles, strict=False)
    ]
    table.log.sheet.asked = [each.key for each in questions]
    return table.log.columns.asking(table.path, questions)
