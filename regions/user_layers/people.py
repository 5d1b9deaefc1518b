"""People from the user's raster, or the sites themselves from a table of settlements."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from ...datasets.errors import InputError
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.rasters import Raster, open_raster
from ...datasets.reading.matching import Matched
from ...datasets.reasons import few
from ...datasets.vectors import POINTS, read_features
from ...plants.arrays import Array
from ..area import Area
from ..geometry import Plane, on_sphere_km, polygons_of
from ..perishables import GROWN_COLUMNS
from ..settings import RegionSettings
from ..settlements import MOST_URBAN_SHARE, name_states, names_near, state_at
from .by_state import local_supply
from .roles import LOCAL
from .settlement_table import counted_once, people_of

TOWN_PER_KM2 = 3000.0
# How far beyond the atlas's coarse outline, and beyond the user's own, its people may lie.
ATLAS_EDGE_KM, OWN_EDGE_KM = 15.0, 0.5
_NO_GRID_KM = 9999
NAME = r"name|settlement(name)?|village(name)?|ward(name)?|town|(site|place)(name)?|\w+name|name\w+"


def ground_of(sites: pd.DataFrame) -> shapely.Geometry:
    return shapely.union_all(sites.land[sites.area_km2 > 0].to_numpy(), grid_size=0.001)


def summed_over(raster: Raster, sites: pd.DataFrame, area: Area, plane: Plane, log: Log) -> Array:
    """For each site, the amount on its land.

    A file that was already cut to the region is taken whole: its edge pixels hold only its own.
    """
    landed = np.flatnonzero(sites.area_km2 > 0)
    shapes = plane.shapes_to_degrees(sites.land.to_numpy()[landed])
    covered, amounts = raster.require_overlap(shapes), np.zeros(len(sites))
    amounts[landed] = raster.sums(shapes)
    if (bare := np.average(~covered, weights=sites.area_km2.iloc[landed])) > 0.02:
        raise InputError(
            worded(
                "{path} leaves out {bare:.0%} of {name}. Use a wider file, or set "
                "region.boundary to the part that it covers.",
                path=raster.path,
                bare=bare,
                name=area.name,
            )
        )
    if raster.file.width * raster.file.height > 12 * raster.pixels_under(shapes) + 1e6:
        return amounts
    total = raster.total()
    if total * 0.8 < amounts.sum() < total * (1 - 1e-7):
        edge_km = 1.5 * raster.pixel_km + (OWN_EDGE_KM if area.boundary else ATLAS_EDGE_KM)
        pieces = _rim(ground_of(sites), edge_km)
        beyond = raster.sums(plane.shapes_to_degrees(pieces))
        if amounts.sum() + beyond.sum() >= 0.999 * total:
            tree = KDTree(sites[["x_km", "y_km"]].to_numpy()[landed])
            np.add.at(
                amounts,
                landed[tree.query(shapely.get_coordinates(shapely.centroid(pieces)))[1]],
                beyond,
            )
    log.note(
        "raster_inside", total=total, file=raster.path.name, inside=amounts.sum(), region=area.name
    )
    return amounts


def _rim(ground: shapely.Geometry, width_km: float) -> Array:
    """The band around the ground, in pieces."""
    band = shapely.buffer(shapely.simplify(ground, width_km / 10), width_km, quad_segs=2)
    band, side_km = shapely.difference(band, ground), max(width_km, 10)
    corners = np.floor(shapely.get_coordinates(shapely.segmentize(band, side_km / 2)) / side_km)
    around = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])
    squares = np.unique((np.unique(corners, axis=0)[:, None] + around).reshape(-1, 2), axis=0)
    pieces = polygons_of(
        np.array([shapely.clip_by_rect(band, *c, *(c + side_km)) for c in squares * side_km])
    )
    return pieces[shapely.area(pieces) > 0]


def people_of_raster(
    path: Path, unit: str, sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> Array:
    """The atlas's towns take their people out of the cells around them."""
    with open_raster(path, area.frame, log) as raster:
        said = f"{path.stem} {raster.file.units[0]} {raster.file.descriptions[0]}".lower()
        dense = re.search(r"densit|(?<![a-z])pd(?![a-z])|km2|km\^2|sq.?km", said)
        raster.per_km2 = unit == "per_km2" or (unit == "auto" and bool(dense))
        log.note("people_per_km2" if raster.per_km2 else "people_per_pixel")
        people = summed_over(raster, sites, area, plane, log)
    if people.sum() < 1:
        raise InputError(worded("{path} has no people in {name}.", path=path, name=area.name))
    cells = np.flatnonzero(sites.area_km2 > 0)
    position = sites[["x_km", "y_km"]].to_numpy()
    tree = KDTree(position[cells])
    for town in np.flatnonzero(sites.is_town)[::-1]:
        listed = sites.population.iloc[town]
        nearest_km = tree.query(position[town])[0]
        reach_km = nearest_km + np.sqrt(listed / TOWN_PER_KM2 / np.pi)
        around = cells[tree.query_ball_point(position[town], reach_km + 1e-6)]
        taken = people[around] * min(listed / max(people[around].sum(), 1), MOST_URBAN_SHARE)
        people[around] -= taken
        people[town] = taken.sum()
    return people


def settlements(
    path: Path, cells: pd.DataFrame, area: Area, plane: Plane, settings: RegionSettings, log: Log
) -> pd.DataFrame:
    """Each settlement is a site, with the land that is nearer to it than to any other."""
    features = read_features(path, POINTS, area.frame, log)
    table, (lon, lat) = features.table, shapely.get_coordinates(features.shapes).T
    people = people_of(table)
    places = area.country.places
    _, nearest = KDTree(on_sphere_km(places.lon, places.lat)).query(on_sphere_km(lon, lat))
    near, named = names_near(places.iloc[nearest], lon, lat), table.take(NAME)
    sites = pd.DataFrame(
        {
            "name": near
            if named is None
            else [t or n for t, n in zip(table.texts(named), near, strict=True)],
            "admin1": area.state or state_at(area.country.states.geometry, lon, lat),
            "lon": lon.round(6),
            "lat": lat.round(6),
            "population": people,
            "is_town": people >= settings.smallest_town,
            "is_cluster": True,
        }
    )
    once = counted_once(table, sites[["name", "lon", "lat", "population"]])
    sites[["x_km", "y_km"]] = plane.to_km(np.c_[lon, lat])
    for name, pattern in (
        ("ghi", "ghi"),
        ("travel_hours", "travelhours"),
        ("grid_km", "currentmvlinedist"),
        ("electrified", "elecstart"),
    ):
        if (extra := table.find(pattern)) is not None:
            sites[name] = table.numbers(extra)
            if (below := sites[name] < 0).any():
                raise InputError(
                    worded(
                        "{path}, row {rows}: {header} is below zero. If that marks missing data, "
                        "fill it in or remove the column.",
                        path=path,
                        rows=table.rows[below.argmax()][0],
                        header=table.header[extra],
                    )
                )
            log.note("onsset_column", column=table.header[extra])
    if (size := table.find("numpeopleperhh|peopleperhousehold")) is not None:
        sites["household_size"] = table.numbers(size, blanks=True)
    if (each := table.find("percapitademand|powerkwhperperson")) is not None:
        sites["power_kwh"] = people * table.numbers(each, blanks=True)
    # OnSSET has a column for each of its years, the earliest first.
    if (whole := table.find(r"powerkwhperyear|energypersettlement\d*")) is not None:
        sites["power_kwh"] = table.numbers(whole, blanks=True)
    if (used := each if whole is None else whole) is not None:
        log.note("power_column", column=table.header[used])
    if "grid_km" in sites:
        sites["grid_km"] = sites.grid_km.where(sites.grid_km < _NO_GRID_KM, np.inf)
    sites = sites.assign(**local_supply(matched := Matched.of(table, LOCAL), log))[once]
    matched.require_answers(only_hinted=True)
    table, people = table.only(once), people[once]
    table.report_unused()

    ground = ground_of(cells)
    edge_km = ATLAS_EDGE_KM if area.is_whole else OWN_EDGE_KM
    wider = shapely.buffer(shapely.simplify(ground, edge_km / 5), edge_km)
    shapely.prepare(wider)
    inside = shapely.contains_xy(wider, sites.x_km, sites.y_km)
    if not sites.population[inside].sum():
        raise InputError(worded("{path} has no people in {name}.", path=path, name=area.name))
    if not inside.all():
        rows = few((table.rows[index][0] for index in np.flatnonzero(~inside)), 5)
        log.warn(
            "settlements_outside",
            count=(~inside).sum(),
            file=path.name,
            people=people[~inside].sum(),
            region=area.name,
            rows=rows,
        )
    sites = name_states(sites[inside].reset_index(drop=True), area)
    sites["land"] = _nearest_land(sites[["x_km", "y_km"]].to_numpy(), ground)
    log.note("settlements", count=len(sites), people=sites.population.sum())
    return _with_atlas(sites.assign(area_km2=shapely.area(sites.land.to_numpy())), cells)


def _with_atlas(sites: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    """Each ranks for the grid as the atlas's nearest site does, and takes the food grown nearby."""
    own, theirs = (table[["x_km", "y_km"]].to_numpy() for table in (sites, cells))
    ranks = cells[["is_urban", "grid_rank"]].iloc[KDTree(theirs).query(own)[1]]
    nearest = KDTree(own).query(theirs)[1]
    foods = {name: np.bincount(nearest, cells[name], len(sites)) for name in GROWN_COLUMNS}
    return sites.join(ranks.set_axis(sites.index)).assign(**foods)


def _nearest_land(position_km: Array, ground: shapely.Geometry) -> Array:
    """Of settlements on one spot, the first takes the land."""
    spots, first = np.unique(position_km.round(3), axis=0, return_index=True)
    shares = np.array([ground])
    if len(spots) > 1:
        frame = shapely.voronoi_polygons(shapely.multipoints(spots), extend_to=ground, ordered=True)
        shares = shapely.get_parts(frame)
        shapely.prepare(ground)
        for index in np.flatnonzero(~shapely.contains(ground, shares)):
            near = shapely.make_valid(shapely.clip_by_rect(ground, *shares[index].bounds))
            shares[index] = shapely.intersection(near, shares[index])
    land = np.full(len(position_km), shapely.Polygon(), object)
    land[first] = polygons_of(shares)
    return land
