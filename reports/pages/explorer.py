"""The plants and sites of a plan in columns, as the page's explorer takes them."""

from functools import cache
from typing import Any

import pandas as pd
from scipy.spatial import KDTree

from ...datasets.language import word
from ...planning.result import Result
from ...planning.result.columns import SIZE_COLUMNS
from ..figures.map_area import MapArea
from ..figures.plant_kinds import sizes_kw
from ..messages.names import UNITS, capitalised, label, service_name, technology_name
from ..messages.places import served_sites, why_of_plants, why_of_sites

_FIGURES = (
    *("plant_id", "build_year", "capex_usd", "npv_usd", "irr", "irr_count", "equity_irr"),
    *("equity_irr_count", "payback_years", "debt_service_cover", "biomass_t_per_year"),
    *("chance_of_positive_npv", "break_even_tariff_usd_per_kwh", "storage_t", "ice_t_per_day"),
    "break_even_fee_usd_per_crate_day",
)


def _column(values: pd.Series) -> list:
    return values.astype(object).where(values.notna(), None).tolist()


def _coded(values: pd.Series) -> dict[str, list]:
    """Text that repeats is sent once."""
    codes, texts = pd.factorize(values.fillna(""))
    return {"codes": codes.tolist(), "texts": texts.tolist()}


def _forbidden(result: Result) -> list[int]:
    if not (at := (result.summary["siting_rules"] or {}).get("forbidden_at")):
        return []
    return KDTree(result.sites[["lon", "lat"]]).query(at)[1].tolist()


def explorer_data(result: Result, ground: MapArea, kinds: pd.Series) -> dict[str, Any]:
    plants, sites = result.plants, result.sites
    served = served_sites(result)
    served["plant"] = pd.Index(plants.plant_id).get_indexer(served.plant_id)
    salvage_usd = result.cashflows.groupby("plant_id").salvage_usd.sum().round()
    net_usd = (
        result.cashflows.net_usd.round().astype(int).groupby(result.cashflows.plant_id).agg(list)
    )
    parts = {
        f"{capitalised(label(item))}|{word(UNITS[column.removeprefix(f'{item}_')])}": _column(
            plants[column].round(1)
        )
        for item, column in SIZE_COLUMNS.items()
        if plants[column].any()
    }

    def places(table: pd.DataFrame) -> dict[str, Any]:
        lon = ground.unbroken(table.lon.to_numpy(float)).round(4).tolist()
        return {"lon": lon, "lat": _column(table.lat.round(4)), "state": _coded(table.admin1)}

    return {
        "years": [period["year"] for period in result.summary["periods"]],
        "stateNames": sorted({*plants.admin1, *sites.admin1}),
        "parts": parts,
        "servers": served.plant.groupby(level=0).agg(list).to_dict(),
        "plants": {
            **places(plants),
            **{name: _column(plants[name]) for name in _FIGURES},
            **{"kw": _column(sizes_kw(plants)), "kind": _coded(kinds), "name": _coded(plants.site)},
            "service": _coded(plants.service.map(service_name).map(capitalised)),
            "cash": net_usd[plants.plant_id].tolist(),
            "salvage": salvage_usd[plants.plant_id].tolist(),
            "why": why_of_plants(result),
            "base_npv_usd": _column(plants.npv_in_base_year_usd),
            "end_co2_t": _column(plants.co2_avoided_t_in_end_year),
            "site": pd.Index(sites.site_id).get_indexer(plants.site_id).tolist(),
        },
        "sites": {
            **places(sites),
            "name": _coded(sites["name"]),
            "why": _coded(pd.Series(why_of_sites(sites))),
            "forbidden": _forbidden(result),
            "people": _column(sites.population),
            "town": (sites.kind != "rural").astype(int).tolist(),
            "residue_value": _column(sites.residue_value_usd_per_t.round()),
            "supply": _coded(sites.supply),
            "cheapest": _coded(
                sites.cheapest_technology.map(cache(technology_name)).map(capitalised)
            ),
            "best_npv": _column(sites.best_absorption_npv_usd),
            "best_irr": _column(sites.best_absorption_irr.round(3)),
            "diesel": _column(sites.break_even_diesel_usd_per_litre),
            "carbon": _column(sites.break_even_carbon_usd_per_t.round()),
        },
    }
