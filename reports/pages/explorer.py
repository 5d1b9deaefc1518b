"""The plants and sites of a plan in columns, as the page's explorer takes them."""

from typing import Any

import pandas as pd

from ...planning.result import Result
from ...planning.result_words import capitalised, kind_of
from ..figures.ground import Ground
from ..figures.plant_kinds import sizes_kw
from ..text.reasons import reasons, served_sites
from ..text.tables import co2_basis, with_totals_basis
from ..text.wording import SERVICES

_UNITS = {"kw": "kW", "kwh": "kWh", "m2": "m\N{SUPERSCRIPT TWO}", "m": "m"}
_OF_STORES = ("storage_t", "ice_t_per_day", "break_even_fee_usd_per_crate_day")
_FIGURES = (
    *(
        "plant_id",
        "build_year",
        "capex_usd",
        "npv_usd",
        "irr",
        "irr_count",
        "equity_irr",
        "equity_irr_count",
    ),
    *(
        "payback_years",
        "debt_service_cover",
        "co2_avoided_t_per_year",
        "people_served",
        "biomass_t_per_year",
    ),
    *("chance_of_positive_npv", "break_even_tariff_usd_per_kwh"),
)


def _column(values: pd.Series) -> list:
    return values.astype(object).where(values.notna(), None).tolist()


def _coded(values: pd.Series) -> dict[str, list]:
    """Text that repeats is sent once."""
    codes, texts = pd.factorize(values.fillna(""))
    return {"codes": codes.tolist(), "texts": texts.tolist()}


def explorer_data(result: Result, ground: Ground, kinds: pd.Series) -> dict[str, Any]:
    plants, sites, labels = with_totals_basis(result), result.sites, result.summary["labels"]
    served = served_sites(result)
    served["plant"] = pd.Index(plants.plant_id).get_indexer(served.plant_id)
    salvage_usd = result.cashflows.groupby("plant_id").salvage_usd.sum().round()
    net_usd = (
        result.cashflows.net_usd.round().astype(int).groupby(result.cashflows.plant_id).agg(list)
    )
    parts = {
        f"{capitalised(label)}|{shown}": _column(plants[f"{item}_{unit}"].round(1))
        for item, label in labels.items()
        for unit, shown in _UNITS.items()
        if f"{item}_{unit}" in plants and plants[f"{item}_{unit}"].any()
    }

    def places(table: pd.DataFrame) -> dict[str, Any]:
        lon = ground.unbroken(table.lon.to_numpy(float)).round(4).tolist()
        return {"lon": lon, "lat": _column(table.lat.round(4)), "state": _coded(table.admin1)}

    return {
        "years": [period["year"] for period in result.summary["periods"]],
        "plants": places(plants)
        | {name: _column(plants[name]) for name in _FIGURES}
        | {"kw": _column(sizes_kw(plants)), "kind": _coded(kinds), "name": _coded(plants.site)}
        | {
            "service": _coded(plants.service.map(SERVICES)),
            "cash": net_usd[plants.plant_id].tolist(),
            "salvage": salvage_usd[plants.plant_id].tolist(),
            "why": reasons(result),
            **{name: _column(plants[name].round(2)) for name in ("base_npv_usd", "end_co2_t")},
            **{name: _column(plants[name]) for name in _OF_STORES if name in plants},
        }
        | {"site": pd.Index(sites.site_id).get_indexer(plants.site_id).tolist()},
        "parts": parts,
        "co2Basis": co2_basis(result),
        "servers": served.plant.groupby(level=0).agg(list).to_dict(),
        "sites": places(sites)
        | {
            "name": _coded(sites["name"]),
            "why": _coded(sites.why),
            "people": _column(sites.population),
            "town": (sites.kind != "rural").astype(int).tolist(),
        }
        | {"residue_value": _column(sites.residue_value_usd_per_t.round())}
        | (_prospects(sites, labels) if "cheapest_technology" in sites else {}),
    }


def _prospects(sites: pd.DataFrame, labels: dict[str, str]) -> dict[str, Any]:
    codes = sites.cheapest_technology.fillna("")
    parts = {code: code.split("_on_") for code in set(codes) - {""}}
    words = {code: kind_of(chiller, source, labels) for code, (chiller, source) in parts.items()}
    return {
        "supply": _coded(sites.supply),
        "cheapest": _coded(codes.map(words)),
        "best_npv": _column(sites.best_absorption_npv_usd),
        "best_irr": _column(sites.best_absorption_irr.round(3)),
        "diesel": _column(sites.break_even_diesel_usd_per_litre),
        "carbon": _column(sites.break_even_carbon_usd_per_t.round()),
    }
