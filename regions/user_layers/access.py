"""How far each site is from a power line, and from a city."""

from pathlib import Path

import pandas as pd
import shapely

from ...datasets.errors import InputError
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.vectors import LINES, read_features
from .climate import sampled
from .site_layers import LayerContext


def with_grid_distance(
    path: Path, sites: pd.DataFrame, context: LayerContext, log: Log
) -> pd.DataFrame:
    lines, plane = read_features(path, LINES, context.area.frame, log).shapes, context.plane
    tree = shapely.STRtree(plane.shapes_to_km(lines))
    hubs = shapely.points(plane.to_km(sites[["hub_lon", "hub_lat"]].to_numpy()))
    sites = sites.assign(
        grid_km=tree.query_nearest(hubs, return_distance=True, all_matches=False)[1]
    )
    log.note("line_distance", km=sites.grid_km.median())
    return sites


def with_travel_time(
    path: Path, sites: pd.DataFrame, context: LayerContext, log: Log
) -> pd.DataFrame:
    lon, lat = sites[["hub_lon", "hub_lat"]].to_numpy().T
    values, unit = sampled(path, lon, lat, context.area.frame, log), context.layers.travel_time_unit
    if values.min() < 0:
        raise InputError(worded("{path} holds a time below zero.", path=path))
    if marks := {9999, 32767, 65535} & set(values.ravel()):
        raise InputError(
            worded(
                "{path} holds {marks:g}, which marks missing data. Declare it as the no-data "
                "value.",
                path=path,
                marks=min(marks),
            )
        )
    hours = values[:, 0] / (60 if unit == "minutes" else 1)
    log.note("travel_time", unit=unit, hours=hours.max())
    return sites.assign(travel_hours=hours)
