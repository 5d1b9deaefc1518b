"""A user's shapes in EPSG:4326, repaired where the remedy is certain."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from . import limits
from .errors import InputError
from .findings import Log
from .language import worded
from .reasons import few
from .vector_formats import Features, read_as_saved

POINTS, LINES, AREAS = 0, 1, 2
_NEAR_DEG = 0.3


@dataclass(frozen=True, eq=False)
class Frame:
    """Where files should lie, and the CRS of those that name none."""

    outline: shapely.Geometry | None
    name: str
    crs: str | None = None

    def share_near(self, shapes: NDArray) -> float:
        some = shapes[:: len(shapes) // 2000 + 1]
        shapely.prepare(self.outline)
        return float(shapely.dwithin(self.outline, shapely.centroid(some), _NEAR_DEG).mean())


def crs_of(declared: object, bounds: NDArray, path: Path, frame: Frame, log: Log) -> pyproj.CRS:
    in_degrees = bool(np.abs(bounds).max() <= 360.5)
    if not declared and in_degrees:
        log.note("no_crs")
        return pyproj.CRS(4326)
    try:
        crs = pyproj.CRS(declared or frame.crs or 4326)
        if crs.is_geographic and not in_degrees and frame.crs:
            crs = pyproj.CRS(frame.crs)
    except pyproj.exceptions.CRSError:
        raise InputError(
            worded(
                '{path}: "{declared}" is no known CRS.', path=path, declared=declared or frame.crs
            )
        ) from None
    if crs.is_geographic and not in_degrees:
        raise InputError(
            worded(
                "{path} has coordinates up to {np:,.0f}, which are not degrees, and does not say "
                'what they are. Give its CRS, as in layers.crs = "EPSG:32632".',
                path=path,
                np=np.abs(bounds).max(),
            )
        )
    log.note("crs", name=crs.name)
    return crs


def read_features(
    path: Path, dimension: int, frame: Frame, log: Log, each_point: bool = False
) -> Features:
    """Where points are wanted, any shape stands for a point inside it.

    With `each_point`, so does each point of a multipoint, which then repeats its row.
    """
    features = read_as_saved(path, log)
    path = features.table.path
    shapes, table = shapely.force_2d(features.shapes), features.table
    if not 0 < len(shapes) <= limits.SITES:
        raise InputError(
            worded(
                "{path} holds {count:,} shapes. Give 1 to {SITES:,}.",
                path=path,
                count=len(shapes),
                SITES=limits.SITES,
            )
        )
    if (blank := shapely.is_missing(shapes) | shapely.is_empty(shapes)).any():
        lines = few(table.rows[index][0] for index in np.flatnonzero(blank))
        if dimension != POINTS or blank.all():
            raise InputError(
                worded(
                    "{path}, row {lines}: there is no shape. Correct or remove the row.",
                    path=path,
                    lines=lines,
                )
            )
        log.warn("no_coordinates", file=path.name, rows=lines)
        features = replace(features, unplaced=tuple(table.only(blank).rows))
        shapes, table = shapes[~blank], table.only(~blank)
    if dimension != POINTS and (other := shapely.get_dimensions(shapes) != dimension).any():
        kind = ("", "lines", "areas")[dimension]
        if other.all():
            raise InputError(
                worded(
                    "{path} holds no {kind}, which is what this layer must be.",
                    path=path,
                    kind=kind,
                )
            )
        log.note(f"not_{kind}", count=other.sum())
        shapes, table = shapes[~other], table.only(~other)

    crs = crs_of(features.crs, shapely.total_bounds(shapes), path, frame, log)
    to_degrees = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform
    shapes = shapely.transform(shapes, lambda xy: np.column_stack(to_degrees(*xy.T)))
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise InputError(
            worded(
                "{path} has coordinates that lie outside {name}. Check its CRS.",
                path=path,
                name=crs.name,
            )
        )
    if (broken := ~shapely.is_valid(shapes)).any():
        log.note("shapes_repaired", count=broken.sum())
        shapes[broken] = shapely.make_valid(shapes[broken], method="structure")
    if dimension == POINTS:
        several = (shapely.get_type_id(shapes) == shapely.GeometryType.MULTIPOINT) & (
            shapely.get_num_geometries(shapes) > 1
        )
        if each_point and several.any():
            parts = [
                shapely.get_parts(s) if many else [s]
                for s, many in zip(shapes, several, strict=True)
            ]
            rows = [row for row, own in zip(table.rows, parts, strict=True) for _ in own]
            shapes, table = np.array([p for own in parts for p in own]), replace(table, rows=rows)
        elif several.any():
            lines = few(table.rows[index][0] for index in np.flatnonzero(several))
            log.warn("several_points", file=path.name, rows=lines)
        shapes = shapely.point_on_surface(shapes)
    shapes = _placed(shapes, path, frame, log)
    log.note(("places_held", "lines_held", "areas_held")[dimension], count=len(shapes))
    return replace(features, shapes=shapes, table=table, crs=4326)


def _placed(shapes: NDArray, path: Path, frame: Frame, log: Log) -> NDArray:
    as_given = _wrapped(shapes)
    swapped = _wrapped(shapely.transform(shapes, lambda xy: xy[:, ::-1]))
    west, south, east, north = shapely.total_bounds(shapes)
    if frame.outline is not None:
        if frame.share_near(swapped) > frame.share_near(as_given) + 0.1:
            log.warn("axes_swapped", file=path.name)
            return swapped
        if not shapely.dwithin(frame.outline, as_given, _NEAR_DEG).any():
            raise InputError(
                worded(
                    "{path} misses {name}: it lies from {west:.2f} to {east:.2f} east and "
                    "{south:.2f} to {north:.2f} north. Check the region, the CRS and the signs.",
                    path=path,
                    name=frame.name,
                    west=west,
                    east=east,
                    south=south,
                    north=north,
                )
            )
    elif max(-south, north) > 90:
        raise InputError(
            worded("{path} has latitudes beyond 90. Are latitude and longitude swapped?", path=path)
        )
    if east > 180:
        log.note("longitudes_to_360")
    return as_given


def _wrapped(shapes: NDArray) -> NDArray:
    """Longitudes from -180 to 180."""
    shapes, (west, _, east, _) = shapes.copy(), shapely.bounds(shapes).T
    beyond, across = west >= 180, (west < 180) & (east > 180)
    shapes[beyond] = shapely.transform(shapes[beyond], lambda xy: xy - [360, 0])
    for index in np.flatnonzero(across):
        whole = shapes[index]
        if east[index] - west[index] > 180:
            # It crosses Greenwich, not the 180th meridian.
            moved = shapely.transform(
                whole, lambda xy: np.c_[(xy[:, 0] + 180) % 360 - 180, xy[:, 1]]
            )
            shapes[index] = shapely.make_valid(moved)
        else:
            turns = [whole, shapely.transform(whole, lambda xy: xy - [360, 0])]
            shapes[index] = shapely.union_all(
                shapely.intersection(turns, shapely.box(-180, -90, 180, 90))
            )
    return shapes
