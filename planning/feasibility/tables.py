"""The options of a site into the tables of its result."""

import dataclasses
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ...datasets import atlas
from ...datasets.reasons import Reason, reason
from ...plants.costs import ACCESSORIES, ITEMS
from ...regions.services import Service
from ..economics.appraisal import Portfolio, appraise
from ..postprocess.assumptions import assumptions
from ..postprocess.context import country_figures, machine_caveats, site_notes
from ..result import FORMAT_VERSION, SiteResult
from ..result.columns import OPTIONS, as_declared
from ..result.vocabulary import BASELINE_CHILLER, LABELS
from ..study.io import study_as_toml
from ..study.ranges import far_figures
from .operation import FirstYear
from .options import Option
from .premises import Premises

_LAYERS = ("Sun", "Monthly", "Hourly", "Grid")


def tabulate_site(premises: Premises, options: list[Option], notes: list[Reason]) -> SiteResult:
    years = {o.approach.name: FirstYear(o.plant) for o in options if o.plant}
    groups = [(np.array([row]), year.plant.accounts) for row, year in enumerate(years.values())]
    appraisal = appraise(Portfolio(groups), len(premises.outlook.calendar.years))
    rows = [
        {"option": name, **appraisal.plants.iloc[row], **year.figures()}
        | {"share_of_load": year.plant.share, "community_kw": premises.power_kw}
        | {"hot_water_c": loop.supply_c if (loop := year.layout.conditions.hot_water) else None}
        for row, (name, year) in enumerate(years.items())
    ]

    def stacked(tables: dict[str, pd.DataFrame], digits: int) -> pd.DataFrame:
        table = pd.concat(tables, names=["option"]).fillna(0).round(digits).reset_index("option")
        return table.reset_index(drop=True)

    study = premises.study
    notes = [*far_figures(study), *notes, *_load_notes(premises), *site_notes(study)]
    table = as_declared(pd.DataFrame(rows), OPTIONS)
    return SiteResult(
        summary=_summary(premises, options, years, [*notes, *machine_caveats(table)]),
        options=table,
        hourly=stacked({name: year.hourly() for name, year in years.items()}, 2),
        monthly=stacked({name: year.monthly() for name, year in years.items()}, 3),
        flows=stacked({name: year.flows() for name, year in years.items()}, 3),
        **appraisal.tables("option", np.array(list(years), object)),
        assumptions=assumptions(premises.study, premises.place.residues),
        study_toml=study_as_toml(premises.study),
    )


def _load_notes(premises: Premises) -> list[Reason]:
    need, use = premises.load.need, premises.study.operation.steady_use
    notes = [reason("in_store", what=warning) for warning in need.warnings] if need else []
    return [*notes, reason("shown_at_full_load", share=use)] if use < 1 else notes


def _summary(
    premises: Premises, options: list[Option], years: dict[str, FirstYear], notes: list[Reason]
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
        "village": None,
        "grace_years": premises.outlook.grace_years,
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
                "title": option.approach.title,
                "reasons": option.notes,
                "equipment": _equipment(years[option.approach.name]) if option.plant else [],
            }
            for option in options
        ],
        "baseline": "power_only" if premises.case.service is Service.POWER else BASELINE_CHILLER,
        "reasons": {"notes": [*notes, *place.notes], "inputs": place.findings.understood},
        "labels": LABELS,
        "layers": [
            dataclasses.asdict(x)
            for x in place.findings.layers(
                tuple(x for x in atlas.provenance() if x.layer.startswith(_LAYERS))
            )
        ],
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
