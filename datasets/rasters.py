"""A user's raster, read in windows: summed over areas, or sampled at points."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import geopandas as gpd
import numpy as np
import pyproj
import rasterio
import shapely
from exactextract import exact_extract
from exactextract.raster import RasterSource
from numpy.typing import NDArray
from rasterio.windows import Window
from scipy.spatial import KDTree

from . import limits
from .disk.access import admit
from .disk.files import one_of, opened_archive, unpacked
from .errors import InputError
from .findings import Log
from .language import worded
from .reading.choices import chosen, in_doubt
from .vectors import Frame, crs_of

SUFFIXES = (".tif", ".tiff", ".nc")
_OTHER_FORMATS = (".asc", ".img", ".vrt", ".grd", ".bil", ".adf", ".hdf", ".grib", ".grb")
# No layer that we read can be this low or this high, so these are marks of missing data.
_LOWEST, _HIGHEST = -998.0, 1e19
_WINDOW_PIXELS, _SAMPLED_SIDE = 4_000_000, 2500
_CACHE_MB = 256
FARTHEST_KM = 100.0
_KM_PER_DEGREE = 111.2


def is_raster(path: Path) -> bool:
    """Or an archive of rasters, or one in a format that is then refused."""
    path = chosen(path)[0]
    if path.suffix.lower() == ".zip" and path.is_file():
        with opened_archive(path) as archive:
            return any(name.lower().endswith(SUFFIXES) for name in archive.namelist())
    return path.suffix.lower() in (*SUFFIXES, *_OTHER_FORMATS)


@contextmanager
def _opened(path: Path, named: str) -> Iterator[rasterio.DatasetReader]:
    """GDAL's other formats can name programs and places on a network, so none is opened."""
    if path.suffix.lower() in _OTHER_FORMATS:
        raise InputError(
            worded(
                "{path} is not read: a raster must be GeoTIFF or NetCDF. Export it so.", path=path
            )
        )
    with ExitStack() as stack:
        source = path
        if path.suffix.lower() == ".zip":
            members = stack.enter_context(unpacked(path, SUFFIXES))
            source, named = members[one_of(list(members), named, path, "rasters")], ""
        driver = "netCDF" if source.suffix.lower() == ".nc" else "GTiff"
        file = stack.enter_context(rasterio.open(source, driver=driver))
        if driver == "netCDF" and file.subdatasets:
            names = {
                n.rpartition(":")[2]: n for n in file.subdatasets if not re.search("bo?u?nds$", n)
            }
            inner = names[one_of(list(names), named, path, "rasters")]
            file = stack.enter_context(rasterio.open(inner, driver=driver))
        yield file


@contextmanager
def open_raster(path: Path, frame: Frame, log: Log) -> Iterator["Raster"]:
    path, choice = chosen(path)
    admit(path, 100 * limits.GB)
    try:
        with rasterio.Env(GDAL_CACHEMAX=_CACHE_MB * 2**20), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with _opened(path, choice.sheet) as file:
                if choice.column and choice.column not in map(str, file.indexes):
                    raise InputError(
                        worded(
                            "{path} has bands 1 to {count}, and no {column}.",
                            path=path,
                            count=file.count,
                            column=choice.column,
                        )
                    )
                if file.transform.is_identity or file.transform.b or file.transform.d:
                    raise InputError(
                        worded(
                            "{path} does not say where it lies, or lies askew. Export it again.",
                            path=path,
                        )
                    )
                crs = crs_of(
                    file.crs and file.crs.to_wkt(), np.array(file.bounds), path, frame, log
                )
                raster = Raster(
                    file,
                    crs,
                    path,
                    frame.name,
                    (int(choice.column),) if choice.column else file.indexes,
                )
                log.note("raster_size", width=file.width, height=file.height, km=raster.pixel_km)
                yield raster
    except rasterio.errors.RasterioError as error:
        raise InputError(
            worded("{path} is not a whole GeoTIFF or NetCDF file: {error}", path=path, error=error)
        ) from None


@dataclass(eq=False)
class Raster:
    """With `per_km2`, its values are densities, and sums are of the amounts that they give."""

    file: rasterio.DatasetReader
    crs: pyproj.CRS
    path: Path
    region: str
    bands: tuple[int, ...]
    per_km2: bool = False

    @cached_property
    def _to_degrees(self) -> pyproj.Transformer:
        return pyproj.Transformer.from_crs(self.crs, 4326, always_xy=True)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        left, bottom, right, top = self.file.bounds
        return left, min(bottom, top), right, max(bottom, top)

    @property
    def pixel_km(self) -> float:
        return self.file.res[1] * (_KM_PER_DEGREE if self.crs.is_geographic else self._unit_km)

    @property
    def _unit_km(self) -> float:
        return self.crs.axis_info[0].unit_conversion_factor / 1000

    def read(self, window: Window, band: int = 1, shape: tuple[int, int] | None = None) -> NDArray:
        """NaN wherever data are missing, however that is marked."""
        stored = self.file.read(band, window=window, out_shape=shape, masked=True)
        scale, offset = self.file.scales[band - 1], self.file.offsets[band - 1]
        values = stored.data.astype(float)
        # Packed figures may well be low, and only the usual marks then stand for none.
        is_mark = np.isin(values, (-9999, -32767, -32768)) if offset else values <= _LOWEST
        values[np.ma.getmaskarray(stored) | is_mark | ~(np.abs(values) < _HIGHEST)] = np.nan
        return values * scale + offset

    def amounts(self, window: Window) -> NDArray:
        if len(self.bands) > 1:
            message = worded(
                "{path} has {count} bands. Say which holds the total. {{}}.",
                path=self.path,
                count=len(self.bands),
            )
            raise in_doubt(message, self.path, "band", self.bands)
        values = np.nan_to_num(self.read(window, self.bands[0]), copy=False)
        if values.min(initial=0) < 0:
            raise InputError(
                worded(
                    "{path} holds {values:g}, and no count can be below zero. If that marks "
                    "missing data, declare it as the no-data value.",
                    path=self.path,
                    values=values.min(),
                )
            )
        return values * self._pixel_km2(window)[:, None] if self.per_km2 else values

    def _pixel_km2(self, window: Window) -> NDArray:
        """For each row, at the window's middle."""
        rows = np.arange(window.row_off, window.row_off + window.height) + 0.5
        x, y = self.file.transform @ (np.full(len(rows), window.col_off + window.width / 2), rows)
        width, height = self.file.res
        if self.crs.is_geographic:
            sine2, flat2 = np.sin(np.radians(y)) ** 2, 0.00669438
            radii_km2 = 6378.137**2 * (1 - flat2) / (1 - flat2 * sine2) ** 2
            return radii_km2 * np.cos(np.radians(y)) * np.radians(width) * np.radians(height)
        corners = [
            self._to_degrees.transform(x + i * width, y + j * height)
            for i, j in ((-0.5, 0), (0.5, 0), (0, -0.5), (0, 0.5))
        ]
        geod = pyproj.Geod(ellps="WGS84")
        (east, _, across_m), (north, _, up_m) = (
            geod.inv(*corners[n], *corners[n + 1]) for n in (0, 2)
        )
        return np.nan_to_num(across_m * up_m * np.abs(np.sin(np.radians(east - north))) / 1e6)

    def total(self) -> float:
        file = self.file
        rows = max(_WINDOW_PIXELS // file.width, 1)
        tops = range(0, file.height, rows)
        return float(
            sum(
                self.amounts(Window(0, top, file.width, min(rows, file.height - top))).sum()
                for top in tops
            )
        )

    def _turns(self, shapes: NDArray) -> list[NDArray]:
        """The shapes in this CRS, and a turn of the globe away for a file that runs to 360."""
        to_file = pyproj.Transformer.from_crs(4326, self.crs, always_xy=True).transform
        own = shapely.transform(shapes, lambda xy: np.column_stack(to_file(*xy.T)))
        if not self.crs.is_geographic:
            return [own]
        return [
            shapely.transform(own, lambda xy, d=d: xy + np.array([d, 0])) for d in (0, 360, -360)
        ]

    def covers(self, shapes: NDArray) -> NDArray:
        frame = shapely.box(*self.bounds)
        return np.any([shapely.intersects(frame, turn) for turn in self._turns(shapes)], axis=0)

    def pixels_under(self, shapes: NDArray) -> float:
        return float(shapely.area(self._turns(shapes)[0]).sum() / np.prod(self.file.res))

    def sums(self, shapes: NDArray) -> NDArray:
        """For each area, the amount in it. A pixel on an edge is shared by its area."""
        if (pixels := self.pixels_under(shapes)) > limits.PIXELS:
            raise InputError(
                worded(
                    "{path} has {pixels:,.0f} billion pixels in {region}, and the limit is "
                    "{PIXELS:g} billion. Sum it to coarser pixels first.",
                    path=self.path,
                    pixels=pixels / 1000000000.0,
                    region=self.region,
                    PIXELS=limits.PIXELS / 1000000000.0,
                )
            )
        sums, frame = np.zeros(len(shapes)), shapely.box(*self.bounds)
        for turn in self._turns(shapes):
            inside = np.flatnonzero(shapely.intersects(frame, turn))
            if len(inside):
                # Row by row, so that each block of the file is unpacked once.
                inside = inside[np.argsort(-shapely.bounds(turn[inside])[:, 3], kind="stable")]
                zones = gpd.GeoDataFrame(geometry=turn[inside], crs=self.crs)
                found = exact_extract(
                    _Source(self), zones, "sum", output="pandas", max_cells_in_memory=_WINDOW_PIXELS
                )
                sums[inside] += found["sum"].to_numpy()
        return sums

    def require_overlap(self, shapes: NDArray) -> NDArray:
        if not (covered := self.covers(shapes)).any():
            west, south, east, north = self._to_degrees.transform_bounds(*self.bounds)
            raise InputError(
                worded(
                    "{path} misses {region}: it lies from {west:.2f} to {east:.2f} east and "
                    "{south:.2f} to {north:.2f} north. Check the region and the file's CRS.",
                    path=self.path,
                    region=self.region,
                    west=west,
                    east=east,
                    south=south,
                    north=north,
                )
            )
        return covered

    def sample(self, lon: NDArray, lat: NDArray, log: Log) -> NDArray:
        """A column for each band. A point without data takes the nearest pixel that has some."""
        points = shapely.points(lon, lat)
        self.require_overlap(shapely.buffer(points[:: len(points) // 500 + 1], 0.2, quad_segs=1))
        x, y = np.array([shapely.get_coordinates(turn) for turn in self._turns(points)]).T
        x = x[np.arange(len(x)), np.abs(x - np.mean(self.bounds[::2])).argmin(axis=1)]
        columns, rows = ~self.file.transform @ (x, y[:, 0])
        margin = FARTHEST_KM / self.pixel_km / 4 + 2
        left, right = np.clip(
            [columns.min() - margin, columns.max() + margin], 0, self.file.width
        ).astype(int)
        top, bottom = np.clip(
            [rows.min() - margin, rows.max() + margin], 0, self.file.height
        ).astype(int)
        window = Window(left, top, max(right - left, 1), max(bottom - top, 1))
        shape = min(window.height, _SAMPLED_SIDE), min(window.width, _SAMPLED_SIDE)
        step = np.array([window.height, window.width]) / shape
        place = (np.c_[rows, columns] - [top, left]) / step
        bands, moved_km = [], np.zeros(len(place))
        for band in self.bands:
            values = self.read(window, band, shape)
            pixel = np.floor(place).astype(int)
            lost = ((pixel < 0) | (pixel >= shape)).any(axis=1)
            lost[~lost] = np.isnan(values[tuple(pixel[~lost].T)])
            if lost.any():
                valid = np.argwhere(~np.isnan(values))
                if len(valid) == 0:
                    raise InputError(
                        worded(
                            "{path} has no data in {region}.", path=self.path, region=self.region
                        )
                    )
                away, found = KDTree((valid + 0.5) * step).query(place[lost] * step)
                pixel[lost], moved_km[lost] = valid[found], away * self.pixel_km
            bands.append(values[tuple(pixel.T)])
        if (far := moved_km > FARTHEST_KM + self.pixel_km).any():
            raise InputError(
                worded(
                    "{path} does not cover {region}: {far:,} sites lie over {farthest_km:g} km "
                    "from its data. Use a wider file, or set region.boundary.",
                    path=self.path,
                    region=self.region,
                    far=far.sum(),
                    farthest_km=FARTHEST_KM,
                )
            )
        if moved_km.any():
            log.warn(
                "nearest_pixel",
                count=np.count_nonzero(moved_km),
                file=self.path.name,
                km=moved_km.max(),
            )
        return np.column_stack(bands)


class _Source(RasterSource):
    def __init__(self, raster: Raster) -> None:
        super().__init__()
        self.raster = raster

    def res(self) -> tuple[float, float]:
        return self.raster.file.res

    def extent(self) -> tuple[float, float, float, float]:
        return self.raster.bounds

    def nodata_value(self) -> None:
        return None

    def srs_wkt(self) -> None:
        return None

    def read_window(self, x0: int, y0: int, nx: int, ny: int) -> NDArray:
        file = self.raster.file
        if file.transform.e < 0:
            return self.raster.amounts(Window(x0, y0, nx, ny))
        return self.raster.amounts(Window(x0, file.height - y0 - ny, nx, ny))[::-1].copy()
