"""The ground that every map shares: its extent, outlines, town labels and picture grid."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
import shapely.affinity
from numpy.typing import ArrayLike, NDArray
from rasterio.features import rasterize
from rasterio.transform import from_bounds
from scipy.spatial import KDTree

from ...datasets import atlas
from ...planning.result import Result
from ..messages.names import town_of
from ..messages.sentence import say

PICTURE_PIXELS = 900
MOST_LABELS = 9
KM_PER_DEGREE = atlas.KM_PER_DEGREE
# The base map reaches this far around, and has less detail the more degrees it spans.
MARGIN, RANK_BY_SPAN = 0.5, ([5, 15, 60], [12, 7, 3])


class MapArea:
    """Longitudes here run on past 180 degrees, so that Fiji is drawn in one piece."""

    def __init__(self, sites: pd.DataFrame, states: pd.DataFrame, cell_km: float) -> None:
        self.sites, self.cell_km = sites, cell_km
        middles = shapely.get_x(shapely.point_on_surface(states.geometry.to_numpy()))
        self._centre = np.degrees(np.angle(np.exp(1j * np.radians(middles)).mean()))
        self.states = shapely.transform(
            states.geometry.to_numpy(), lambda xy: np.c_[self.unbroken(xy[:, 0]), xy[:, 1]]
        )
        self.state_names = list(states.admin1)
        self.west, self.south, self.east, self.north = shapely.total_bounds(self.states).tolist()
        self.span = max(self.east - self.west, self.north - self.south)

    @classmethod
    def of(cls, result: Result) -> "MapArea":
        return cls(result.sites, result.states, result.summary["cell_km"])

    def unbroken(self, lon: ArrayLike) -> NDArray:
        return (np.asarray(lon) - self._centre + 180) % 360 - 180 + self._centre

    @property
    def bounds(self) -> list[list[float]]:
        return [[self.south, self.west], [self.north, self.east]]

    @property
    def aspect(self) -> float:
        """Width over height on the screen."""
        return float(np.radians(self.east - self.west) / np.ptp(mercator([self.south, self.north])))

    def outlines(self) -> tuple[list[list[list[float]]], list[str]]:
        """Each ring of each state, as latitudes and longitudes, and the name of its state."""
        simple = shapely.simplify(self.states, self.span / 2000)
        parts, of = shapely.get_parts(simple, return_index=True)
        rings = shapely.get_exterior_ring(parts[order := np.argsort(-shapely.area(parts))])
        points = [shapely.get_coordinates(ring)[:, ::-1].round(3).tolist() for ring in rings]
        return points, [self.state_names[n] for n in of[order]]

    def named_states(self) -> list[dict[str, Any]]:
        """Each with its `name`, its `middle` and its `bounds`, the largest first."""
        found = []
        for n in np.argsort(-shapely.area(self.states), kind="stable"):
            if not (shape := self.states[n]).is_empty:
                middle = (
                    shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
                )
                west, south, east, north = np.round(shape.bounds, 3).tolist()
                place = {"middle": [round(middle.y, 3), round(middle.x, 3)]}
                found.append(
                    {"name": self.state_names[n], "bounds": [[south, west], [north, east]]} | place
                )
        return found

    def labels(self) -> list[tuple[float, float, str]]:
        """The largest towns that do not crowd each other."""
        towns = self.sites[self.sites.kind == "town"].nlargest(200, "population")
        towns = towns.assign(name=towns["name"].map(town_of)).drop_duplicates("name")
        kept: list[tuple[float, float, str]] = []
        for lat, lon, name in zip(
            towns.lat, self.unbroken(towns.lon).tolist(), towns["name"], strict=True
        ):
            if all(
                abs(lon - x) > self.span / 6 or abs(lat - y) > self.span / 12 for y, x, _ in kept
            ):
                kept.append((lat, lon, name))
        return kept[:MOST_LABELS]

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The sites that have land, each with the people of the towns that lie in it added."""
        cells = self.sites[self.sites.area_km2 > 0]
        return cells.assign(population=np.bincount(self._cell_of_site, self.sites.population))

    @cached_property
    def main_sites(self) -> pd.DataFrame:
        """For each cell, the site in it that has most people."""
        return self.sites.loc[self.sites.population.groupby(self._cell_of_site).idxmax()]

    def in_cells(self, of_sites: pd.Series, how: str) -> pd.Series:
        """For each cell, the "sum", "min" or "max" over the sites in it."""
        return of_sites.groupby(self._cell_of_site).agg(how)

    @cached_property
    def _cell_of_site(self) -> NDArray:
        position = self._flat(self.sites.lon, self.sites.lat)
        has_land = (self.sites.area_km2 > 0).to_numpy()
        # Two may lie on one spot, and each is still its own cell.
        return np.where(
            has_land, has_land.cumsum() - 1, KDTree(position[has_land]).query(position)[1]
        )

    @cached_property
    def base_map(self) -> dict[str, list[list[list[float]]]]:
        """The rings of countries and lakes, and the lines of rivers and roads, in and around it."""
        margin, found = MARGIN * self.span, []
        for turn in (-360, 0, 360):
            west, east = self.west - margin - turn, self.east + margin - turn
            if west < 180 and east > -180:
                table = atlas.read_base_map(west, self.south - margin, east, self.north + margin)
                moved = [shapely.affinity.translate(shape, turn) for shape in table.geometry]
                found.append(table.assign(geometry=moved))
        table = pd.concat(found)
        table = table[table["rank"] <= np.interp(self.span, *RANK_BY_SPAN)]
        drawn = {}
        for kind in ("country", "lake", "river", "road"):
            shapes = table.geometry[table.kind == kind].to_numpy(object)
            parts = shapely.get_parts(shapely.simplify(shapes, self.span / 900))
            parts = parts[shapely.length(parts) > self.span / 300]
            if kind in ("country", "lake"):
                parts = shapely.get_exterior_ring(parts[shapely.area(parts) > 0])
            drawn[kind] = [shapely.get_coordinates(p)[:, ::-1].round(3).tolist() for p in parts]
        return drawn

    def resources(self) -> dict[str, tuple[str, str, pd.Series, str, int]]:
        """For each layer: title, unit, values for the cells, colours, and digits of its breaks."""
        cells = self.cells
        # A sliver of coast with a town in it would otherwise set the scale.
        density = cells.population / np.maximum(
            cells.area_km2, min(self.cell_km**2, cells.area_km2.median()) / 4
        )
        residues = cells.residue_t_per_year / cells.area_km2
        return {
            "people": (say("People"), say("for each km²"), density, "Purples", 1),
            "residues": (
                say("Spare crop residues"),
                say("t a year for each km²"),
                residues,
                "Greens",
                1,
            ),
            "sun": (
                say("Sun"),
                say("kWh a year on each m²"),
                cells.ghi_kwh_per_m2_year,
                "YlOrRd",
                2,
            ),
        }

    @cached_property
    def cell_of_pixel(self) -> NDArray:
        """For a picture of the extent in the map's projection, the cell at each pixel, or -1."""
        width = round(PICTURE_PIXELS * min(self.aspect, 1))
        height = round(PICTURE_PIXELS * min(1 / self.aspect, 1))
        lon = np.linspace(self.west, self.east, 2 * max(width, 1) + 1)[1::2]
        top, bottom = mercator([self.north, self.south])
        y = np.linspace(top, bottom, 2 * max(height, 1) + 1)[1::2]
        lon, lat = np.meshgrid(lon, np.degrees(np.arctan(np.sinh(y))))
        flat = shapely.transform(
            shapely.simplify(self.states, self.span / 3000),
            lambda xy: np.c_[xy[:, 0], mercator(xy[:, 1])],
        )
        frame = from_bounds(self.west, bottom, self.east, top, *lon.shape[::-1])
        inside = (
            rasterize(flat[~shapely.is_empty(flat)], lon.shape, transform=frame, all_touched=True)
            > 0
        )
        index = np.full(lon.shape, -1)
        tree = KDTree(self._flat(self.cells.lon, self.cells.lat))
        index[inside] = tree.query(self._flat(lon[inside], lat[inside]))[1]
        return index

    def _flat(self, lon: ArrayLike, lat: ArrayLike) -> NDArray:
        east = (self.unbroken(lon) - self._centre) * np.cos(np.radians(lat))
        return np.c_[east, lat] * KM_PER_DEGREE


def mercator(lat: ArrayLike) -> NDArray:
    return np.arcsinh(np.tan(np.radians(np.clip(lat, -85, 85))))
