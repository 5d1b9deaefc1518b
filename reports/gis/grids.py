"""The results of a plan as GeoTIFFs."""

from pathlib import Path

import numpy as np
import pyproj
import rasterio

from ...planning.result import Result


def write_grids(result: Result, folder: Path) -> None:
    """On the plan's own equal-area cells. Each pixel holds the sum of what lies in it."""
    summary, sites, plants = result.summary, result.sites, result.plants
    crs = pyproj.CRS(
        proj="laea",
        lon_0=summary["centre"][0],
        lat_0=summary["centre"][1],
        datum="WGS84",
        units="m",
    )
    side_m = 1000 * summary["cell_km"]
    project = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    of_sites, of_plants = (
        np.floor(np.array(project(t.lon.to_numpy(), t.lat.to_numpy())) / side_m).astype(int)
        for t in (sites, plants)
    )
    (west, south), (east, north) = (
        limit(np.c_[of_sites, of_plants], axis=1) for limit in (np.min, np.max)
    )
    layers = {
        name: (of_sites, sites[name])
        for name in ("population", "cooling_demand_mwh_per_year", "residue_t_per_year")
    }
    layers |= {
        name: (of_plants, plants[name])
        for name in ("cooling_kw", "capex_usd", "co2_avoided_t_per_year")
    }
    for name, ((x, y), values) in (
        layers | {"npv_usd": (of_plants, plants.npv_in_base_year_usd)}
    ).items():
        grid = np.full((north - south + 1, east - west + 1), np.nan)
        grid[north - of_sites[1], of_sites[0] - west] = grid[north - y, x - west] = 0
        np.add.at(grid, (north - y, x - west), values.to_numpy(float))
        place = rasterio.Affine(side_m, 0, west * side_m, 0, -side_m, (north + 1) * side_m)
        with rasterio.open(
            folder / f"{name}.tif",
            "w",
            "GTiff",
            *grid.shape[::-1],
            1,
            crs,
            place,
            "float64",
            np.nan,
            compress="deflate",
        ) as file:
            file.write(grid, 1)
            file.set_band_description(1, name)
