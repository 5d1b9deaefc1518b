"""Reads the cooling plants and cold stores that stand today."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ...datasets.errors import InputError, all_of
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.matching import Matched
from ..area import Area
from ..cold_chain.commodities import SPACE
from ..geometry import Plane
from ..services import Service
from .point_tables import PointTable
from .roles import EXISTING_PLANTS

# What an existing plant gives on average, over its rating, where its file does not say.
USUAL_LOAD_SHARE = 0.5
_TONNES = ["storage_t", "ice_t_per_day"]


def read_existing(
    path: Path, sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> pd.DataFrame:
    """Each one's `line`, `lon`, `lat`, nearest `site`, `service`, `commodity` and `biomass_t`.

    Its size is `storage_t` and `ice_t_per_day`, or without either of those its `mean_kw`.
    """
    points = PointTable.read(path, EXISTING_PLANTS, sites, area, plane, log, may_be_empty=True)
    points = points.without_repeats()
    plants = points.understood(_cells)
    points.matched.require_answers()
    plants["mean_kw"] = plants.pop("mean_load_kw").fillna(
        plants.pop("cooling_kw") * USUAL_LOAD_SHARE
    )
    plants["biomass_t"] = plants.pop("biomass_t_per_year")
    problems = []
    for number, row in plants.iterrows():
        try:
            plants.loc[number, "service"] = _service_of(row)
        except InputError as error:
            problems.append(
                worded("{path}, row {line}: {error}", path=path, line=row.line, error=error)
            )
    if problems:
        raise all_of(problems[:20])
    in_tonnes = plants[_TONNES].notna().any(axis=1)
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


def _cells(matched: Matched) -> pd.DataFrame:
    figures = (role.name for role in EXISTING_PLANTS if role.unit is not None)
    rows = pd.DataFrame({name: matched.numbers(name) for name in figures})
    texts = {name: matched.meanings(name) for name in ("service", "commodity")}
    return rows.assign(name=matched.texts("name"), **texts)


def _service_of(row: pd.Series) -> Service:
    """Once its size is found sound."""
    usual = Service.SPACE_COOLING if row.commodity == SPACE else Service.COLD_CHAIN
    service = Service(row.service or usual)
    has_tonnes = not np.isnan([row.storage_t, row.ice_t_per_day]).all()
    if has_tonnes and service is Service.SPACE_COOLING:
        raise InputError(worded("space cooling has no tonnes. Give its cooling_kw alone."))
    if not (has_tonnes or row.mean_kw >= 0):
        raise InputError(
            worded(
                "its size is missing, or below zero. Give storage_t, ice_t_per_day, cooling_kw "
                "or mean_load_kw."
            )
        )
    return service
