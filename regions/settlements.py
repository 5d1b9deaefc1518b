"""A country as towns and rural cells, with its people shared among them."""

import numpy as np
import pandas as pd
import shapely
from rasterio import Affine
from rasterio.features import rasterize
from scipy.spatial import KDTree

from ..datasets import atlas, limits
from ..datasets.errors import InputError
from ..datasets.language import worded
from ..datasets.layers import Normals
from ..plants.arrays import Array, share
from .area import Area
from .electrification import rank_for_grid
from .geometry import Plane, on_sphere_km, pairs_within, polygons_of
from .settings import RegionSettings

# Listed towns can add up to more than their state, as some count their suburbs twice.
MOST_URBAN_SHARE = 0.9
# Each place draws rural people to it, over a short range and, where rain allows, a long one.
NEAR_KM, FAR_KM = 8.0, 35.0
DESERT_RAIN_MM, FARMING_RAIN_MM = 150.0, 600.0
FROZEN_C, MILD_C = -3.0, 7.0


def lay_out_sites(area: Area, plane: Plane, settings: RegionSettings) -> pd.DataFrame:
    """The country's towns, then its cells, with the land of each cell in the plane.

    `inside` marks those of the area.
    """
    places = area.country.places
    towns = places[places.population >= settings.smallest_town]
    towns = towns.sort_values("population", ascending=False, kind="stable")
    towns = towns.assign(is_town=True, land=None, area_km2=0.0)

    outline = plane.shapes_to_km(np.array([area.country.outline]))[0]
    states = area.country.states.geometry
    ground = area.boundary if area.state is None else states[area.state]
    own = outline if ground is None else plane.shapes_to_km(np.array([ground]))[0]
    land = _cells(own, settings.cell_km)
    own_cells = len(land)
    if not area.is_whole and (area.state is None or len(states) > 1):
        land = np.append(land, _cells(shapely.difference(outline, own), max(settings.cell_km, 10)))
    centres = shapely.centroid(land)
    centres = np.where(shapely.contains(land, centres), centres, shapely.point_on_surface(land))
    lon, lat = plane.to_degrees(shapely.get_coordinates(centres)).round(5).T
    _, nearest = KDTree(on_sphere_km(places.lon, places.lat)).query(on_sphere_km(lon, lat))
    admin1 = state_at(states, lon, lat)
    if area.state is not None:
        admin1[:own_cells] = area.state
        admin1[own_cells:] = state_at(states.drop(area.state), lon[own_cells:], lat[own_cells:])
    cells = pd.DataFrame(
        {
            "name": names_near(places.iloc[nearest], lon, lat),
            "admin1": admin1,
            "lon": lon,
            "lat": lat,
            "population": 0.0,
            "is_town": False,
            "land": land,
            "area_km2": shapely.area(land),
        }
    )
    sites = pd.concat([towns, cells], ignore_index=True)
    sites[["x_km", "y_km"]] = plane.to_km(sites[["lon", "lat"]].to_numpy())
    inside = np.arange(len(sites)) < len(towns) + own_cells
    if area.boundary is None:
        return sites.assign(inside=area.state is None or sites.admin1 == area.state)
    if not area.is_whole:
        inside[: len(towns)] = shapely.contains_xy(area.boundary, towns.lon, towns.lat)
    return sites.assign(inside=inside)


def state_at(states: pd.Series, lon: Array, lat: Array) -> Array:
    """The name of the one of these outlines that each point lies in, or nearest."""
    return states.index.to_numpy(object)[_holder(states.to_numpy(), shapely.points(lon, lat))]


def _holder(shapes: Array, points: Array) -> Array:
    found = np.full(len(points), -1)
    holder, held = shapely.STRtree(points).query(shapes, "contains")
    found[held] = holder
    outlines = shapely.STRtree(shapely.simplify(shapes, 0.01))
    found[found < 0] = outlines.query_nearest(points[found < 0], all_matches=False)[1]
    return found


def name_states(sites: pd.DataFrame, area: Area) -> pd.DataFrame:
    """Each site takes the `unit` of the user's boundary it lies in or nearest, and its name."""
    if area.units is None or area.unit_names is None:
        return sites
    own, points = np.flatnonzero(np.asarray(area.inside)), shapely.points(sites.lon, sites.lat)
    unit = _holder(area.units.shapes[own], points)
    return sites.assign(unit=own[unit], admin1=area.unit_names[own[unit]])


def _cells(outline: shapely.Geometry, cell_km: float) -> Array:
    """The land in each square of the grid."""
    outline = polygons_of(np.array([outline]))[0]
    if outline.area / cell_km**2 > limits.CELLS:
        enough_km = np.ceil(np.sqrt(outline.area / limits.CELLS))
        raise InputError(
            worded(
                "region.cell_km = {cell_km:g} makes more than {CELLS:,} cells here. Set it to "
                "{enough_km:g} or more.",
                cell_km=cell_km,
                CELLS=limits.CELLS,
                enough_km=enough_km,
            )
        )
    west, south = np.floor(np.array(outline.bounds[:2]) / cell_km)
    east, north = np.ceil(np.array(outline.bounds[2:]) / cell_km)
    grid = Affine(cell_km, 0, west * cell_km, 0, cell_km, south * cell_km)
    shape = (int(north - south), int(east - west))
    rows, columns = np.nonzero(rasterize([outline], shape, transform=grid, all_touched=True))
    x_km, y_km = (west + columns) * cell_km, (south + rows) * cell_km
    land = shapely.box(x_km, y_km, x_km + cell_km, y_km + cell_km)
    shapely.prepare(outline)
    for index in np.flatnonzero(~shapely.contains(outline, land)):
        land[index] = shapely.clip_by_rect(outline, *land[index].bounds)
    land = polygons_of(land)
    return land[shapely.area(land) > 1e-3]


def lay_out_people(
    area: Area, plane: Plane, settings: RegionSettings, total: float
) -> tuple[pd.DataFrame, Normals]:
    """All the country's sites, with whole people who add up to `total`, and their climate."""
    sites, country = lay_out_sites(area, plane, settings), area.country
    normals = atlas.read_normals(sites.lon.to_numpy(), sites.lat.to_numpy())
    weight = sites.area_km2 * _rural_density(sites, country.places, normals)
    people = within_states(sites, weight, total * country.states.share)
    # On coarse cells a small state may have no site, and its people go to the others.
    sites["population"] = whole_people(people * total / people.sum())
    return sites.join(rank_for_grid(sites, country)), normals


def within_states(sites: pd.DataFrame, rural_weight: pd.Series, totals: pd.Series) -> Array:
    """Towns keep their people if their state has room, and the countryside shares the rest."""
    total, in_towns = sites.admin1.map(totals).astype(float), sites.population * sites.is_town
    all_towns, all_weight = (
        v.groupby(sites.admin1).transform("sum") for v in (in_towns, rural_weight)
    )
    kept = np.where(all_weight > 0, np.minimum(all_towns, MOST_URBAN_SHARE * total), total)
    return kept * share(in_towns, of=all_towns) + (total - kept).to_numpy() * share(
        rural_weight, of=all_weight
    )


def whole_people(people: Array) -> Array:
    """Rounded so that the total holds."""
    return np.diff(np.round(np.cumsum(people)), prepend=0)


def _rural_density(sites: pd.DataFrame, places: pd.DataFrame, normals: Normals) -> Array:
    """Relative density, from nearness to places and from rain."""
    site, place, km = pairs_within(
        on_sphere_km(sites.lon, sites.lat), on_sphere_km(places.lon, places.lat), 3 * FAR_KM
    )
    # A city pulls no harder than a large town: its own figure already counts its surroundings.
    pull = np.sqrt(np.clip(places.population.to_numpy(), 500, 1e5))[place]

    def nearness(range_km: float) -> Array:
        drawn = pull * np.exp(-0.5 * (km / range_km) ** 2) / range_km**2
        return np.bincount(site, drawn, minlength=len(sites))

    rain = np.interp(normals.rain_mm.sum(axis=1), [DESERT_RAIN_MM, FARMING_RAIN_MM], [0, 1])
    farmable = rain * np.interp(normals.temperature_c.mean(axis=1), [FROZEN_C, MILD_C], [0, 1])
    near, far = nearness(NEAR_KM), nearness(FAR_KM)
    everywhere = np.average(far, weights=sites.area_km2 * (farmable + 1e-6))
    return near + farmable * (far + everywhere) + 1e-9


def names_near(towns: pd.DataFrame, lon: Array, lat: Array) -> list[str]:
    """After each one's town. Several that share a town are told apart by where they lie from it."""
    east = ((lon - towns.lon.to_numpy() + 180) % 360 - 180) * np.cos(np.radians(lat))
    north = lat - towns.lat.to_numpy()
    points = np.array(["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    ways = points[np.round(np.arctan2(east, north) / (np.pi / 4)).astype(int) % 8]
    is_shared = towns["name"].duplicated(keep=False)
    return [
        f"near {name} ({km:.0f} km {way})" if shared else f"near {name}"
        for name, km, way, shared in zip(
            towns["name"], 111.2 * np.hypot(east, north), ways, is_shared, strict=True
        )
    ]
