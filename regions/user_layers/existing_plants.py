"""Reads the cooling plants and cold stores that stand today."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ...datasets.errors import InputError, all_of, nearest, plain
from ...datasets.findings import Log
from ...datasets.reading.measures import quantity
from ..area import Area
from ..cold_chain.commodities import SPACE, commodity_named
from ..geometry import Plane
from ..services import Service
from .people import NAME
from .point_tables import PointTable

# What an existing plant gives on average, over its rating, where its file does not say.
USUAL_LOAD_SHARE = 0.5
_SERVICES = {plain(service): service for service in (Service.COLD_CHAIN, Service.SPACE_COOLING)}
_TONNES = {
    "storage_t": "storagetonnes|capacityt|capacitytonnes",
    "ice_t_per_day": "icetonnesperday|icetday",
}


def read_existing(
    path: Path, sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> pd.DataFrame:
    """Each one's `line`, `lon`, `lat`, nearest `site`, `service`, `commodity` and `biomass_t`.

    Its size is `storage_t` and `ice_t_per_day`, or without either of those its `mean_kw`.
    """
    points = PointTable.read(path, sites, area, plane, log, may_be_empty=True)
    table, plants = points.table, points.places
    for name, others in _TONNES.items():
        plants[name] = points.numbers(name, others, 0, 1e7)
    mean_kw, rated_kw = (
        pd.Series(quantity(table, names, "kW", "cooling"), plants.index, float)
        for names in ("mean(load)?", "cooling(capacity)?")
    )
    plants["mean_kw"] = mean_kw.fillna(rated_kw * USUAL_LOAD_SHARE)
    plants["biomass_t"] = pd.Series(quantity(table, "biomass", "t / year"), plants.index, float)
    plants["service"], plants["commodity"] = points.texts("service"), points.texts("commodity")
    table.take(NAME)
    table.report_unused()
    problems = []
    for number, row in plants.iterrows():
        try:
            plants.loc[number, ["service", "commodity"]] = _kind_of(row)
        except InputError as error:
            problems.append(f"{path}, row {row.line}: {error}")
    if problems:
        raise all_of(problems[:20])
    in_tonnes = plants[list(_TONNES)].notna().any(axis=1)
    if (both := in_tonnes & plants.mean_kw.notna()).any():
        log.note("tonnes_over_kw", count=both.sum())
    plants = plants.assign(mean_kw=plants.mean_kw.mask(in_tonnes)).fillna(0)
    log.note("existing_plants", count=len(plants), region=area.name)
    if storage_t := plants.storage_t.sum():
        log.note("existing_storage", size=storage_t)
    if ice_t := plants.ice_t_per_day.sum():
        log.note("existing_ice", size=ice_t)
    if mean_kw := plants.mean_kw.sum():
        log.note("existing_load", size=mean_kw)
    position = plants[["x_km", "y_km"]].to_numpy(float)
    return plants.assign(site=KDTree(sites[["x_km", "y_km"]]).query(position)[1])


def _kind_of(row: pd.Series) -> tuple[str, str]:
    """Its service and its commodity, once its size is found sound."""
    commodity = row.commodity and commodity_named(row.commodity)
    typed = row.service or (Service.SPACE_COOLING if commodity == SPACE else Service.COLD_CHAIN)
    if (service := _SERVICES.get(plain(typed))) is None:
        hint = nearest(typed, _SERVICES.values())
        raise InputError(f'"{typed}" is no service. Did you mean "{hint}"?')
    has_tonnes = not np.isnan([row.storage_t, row.ice_t_per_day]).all()
    if has_tonnes and service is Service.SPACE_COOLING:
        raise InputError("space cooling has no tonnes. Give its cooling_kw alone.")
    if not (has_tonnes or row.mean_kw >= 0):
        raise InputError(
            "its size is missing, or below zero. Give storage_t, ice_t_per_day, cooling_kw or "
            "mean_load_kw."
        )
    return service, commodity
