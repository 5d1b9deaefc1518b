"""The options of a site into the tables of its result."""

import dataclasses
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ...datasets import atlas
from ...plants.costs import ACCESSORIES, ITEMS
from ..economics.appraisal import Portfolio, appraise
from ..economics.costing import LABELS
from ..economics.plant_columns import (
    EMISSIONS,
    FIGURES,
    KINDS,
    MORE_FIGURES,
)
from ..postprocess.assumptions import assumptions
from ..postprocess.context import confirmed_notes, country_figures, machine_caveats, site_notes
from ..result import FORMAT_VERSION, SiteResult
from ..study.io import study_as_toml
from .operation import FirstYear
from .options import Option
from .premises import Premises

_SEASONAL = {
    **{"share_of_load": 4, "cop": 4, "hot_water_c": 1, "sold_mwh_per_year": 3},
    **{"fuel_mj_per_kg": 2, "fuel_kg_per_kwh": 4, "air_kg_per_kg_fuel": 2},
    **{"flue_kg_per_kg_fuel": 2, "flue_oxygen_share": 4, "flame_c": 0, "boiler_efficiency": 4},
    **{"ash_t_per_year": 2, "power_to_cold_ratio": 3, "fuel_utilisation": 4},
    **{"compression_fuel_utilisation": 4, "orc_efficiency": 4, "orc_share": 4},
}
_LAYERS = ("Sun", "Monthly", "Hourly", "Grid")


def tabulate_site(premises: Premises, options: list[Option], notes: list[str]) -> SiteResult:
    years = {o.approach.name: FirstYear(o.plant) for o in options if o.plant}
    decimals = FIGURES | EMISSIONS | MORE_FIGURES | _SEASONAL
    groups = [(np.array([row]), year.plant.accounts) for row, year in enumerate(years.values())]
    appraisal = appraise(Portfolio(groups), premises.study.horizon.years)
    rows = [
        {"option": name, **appraisal.plants.iloc[row], **year.figures()}
        | {"share_of_load": year.plant.share, "community_kw": premises.power_kw}
        | {"hot_water_c": loop.supply_c if (loop := year.layout.conditions.hot_water) else None}
        for row, (name, year) in enumerate(years.items())
    ]
    columns = ["option", "chiller", *FIGURES, *EMISSIONS, *KINDS, *MORE_FIGURES, *_SEASONAL]

    def stacked(tables: dict[str, pd.DataFrame], digits: int) -> pd.DataFrame:
        table = pd.concat(tables, names=["option"]).fillna(0).round(digits).reset_index("option")
        return table.reset_index(drop=True)

    def by_option(table: pd.DataFrame) -> pd.DataFrame:
        named = table.assign(plant=np.array(list(years), object)[table.plant])
        return named.rename(columns={"plant": "option"}).astype({"option": "str"})

    study = premises.study
    notes = [*confirmed_notes(study), *notes, *_load_notes(premises), *site_notes(study)]
    table = pd.DataFrame(rows).reindex(columns=columns).astype(dict.fromkeys(decimals, float))
    return SiteResult(
        summary=_summary(
            premises,
            options,
            years,
            [*notes, *machine_caveats(table)],
        ),
        options=table.round(decimals),
        hourly=stacked({name: year.hourly() for name, year in years.items()}, 2),
        monthly=stacked({name: year.monthly() for name, year in years.items()}, 3),
        flows=stacked({name: year.flows() for name, year in years.items()}, 3),
        cashflows=by_option(appraisal.cashflows),
        financing=by_option(appraisal.financing),
        assumptions=assumptions(premises.study, premises.place.residues),
        study_toml=study_as_toml(premises.study),
        equipment=by_option(appraisal.equipment),
    )


def _load_notes(premises: Premises) -> list[str]:
    need, use = premises.load.need, premises.study.operation.steady_use
    notes = [f"In this store, {warning}." for warning in need.warnings] if need else []
    if use < 1:
        notes.append(
            "Hours and months are shown at the full load. Money and yearly figures are at "
            f"{use:.0%} of it, for the use and the stops under [operation]."
        )
    return notes


def _summary(
    premises: Premises, options: list[Option], years: dict[str, FirstYear], notes: list[str]
) -> dict[str, Any]:
    study, place, load = premises.study, premises.place, premises.case.base_load
    return {
        "format_version": FORMAT_VERSION,
        "coolsite_version": version("coolsite"),
        "site": place.name,
        "lat": study.site.lat,
        "lon": study.site.lon,
        "base_year": study.horizon.base_year,
        "end_year": study.horizon.end_year,
        "discount_rate": study.finance.discount_rate,
        "incumbent": "grid" if study.offers("grid") else "diesel",
        "country_figures": country_figures(study),
        "service": str(premises.case.service),
        "crop_share": round(load.crop_m2 / load.bed_m2, 4) if load.bed_m2 else None,
        "peak_kw": round(float(load.hourly_kw.max()), 2),
        "load_mwh_per_year": round(float(load.hourly_kw.sum()) / 1000, 3),
        "supply_c": sorted(supply_c for supply_c, _ in load.duties),
        "power_kw": round(premises.power_kw, 2),
        "fuel": place.fuel.name,
        "fuel_moisture": place.fuel.moisture,
        "temperature_c": round(float(premises.case.conditions.weather.air_c.mean()), 1),
        "ghi_kwh_per_m2_year": round(float(place.weather.ghi_w_m2.sum()) / 1000),
        "options": [
            {
                "option": option.approach.name,
                "label": option.approach.label,
                "notes": option.notes,
                "equipment": _equipment(years[option.approach.name]) if option.plant else [],
            }
            for option in options
        ],
        "notes": [*notes, *place.notes],
        "labels": LABELS,
        "layers": [
            dataclasses.asdict(x)
            for x in place.findings.layers(
                tuple(x for x in atlas.provenance() if x.layer.startswith(_LAYERS))
            )
        ],
        "inputs": place.findings.understood,
    }


def _equipment(year: FirstYear) -> list[dict[str, Any]]:
    """Each piece that is built or used, and its part in the plant."""
    layout, plant = year.layout, year.plant
    roles = {
        year.core: "chiller",
        **{name: f"{source.makes} source" for name, source in layout.sources.items()},
        **{name: f"{storage.holds} store" for name, storage in layout.storages.items()},
        **{
            name: "pumps" if name == "pumps" else "sink"
            for name in plant.design.sizes
            if name in ACCESSORIES
        },
        "soil_bed": "beds",
    }
    return [
        {
            "item": name,
            "role": role,
            "size": round(plant.design.sizes[name] * plant.load_kw, 2)
            if ITEMS[name].unit
            else None,
            "unit": ITEMS[name].unit,
            "model": plant.orders[name].unit.model if name in plant.orders else None,
            "count": plant.orders[name].count if name in plant.orders else None,
        }
        for name, role in roles.items()
        if name in ITEMS and (name in plant.design.sizes or name in year.made)
    ]
