"""The totals of a plan, as `summary.json` holds them."""

import dataclasses
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ...datasets import atlas
from ...datasets.reasons import Reason, reason
from ...plants.fuels import FOREST_RESIDUE, WOOD
from ...regions.growth import mbikan_growth
from ...regions.perishables import PERISHABLES
from ...regions.region import Region
from ..economics.power_supply import supply_of
from ..result import FORMAT_VERSION
from ..result.vocabulary import ABSORPTION, ALL_TECHNOLOGIES, LABELS
from ..study.ranges import far_figures
from ..study.schema import Study
from .context import coverage_notes, grid_summary, machine_caveats
from .diagnosis import (
    near_misses,
    shortfall_notes,
    target_notes,
    targets,
    unserved_notes,
    why_empty,
)
from .outcome import Outcome
from .pathway.need_table import closing
from .plant_tables import Priced, at_starts, total
from .switching_values import find_switches

_OBJECTIVE_UNITS = {"co2": "t", "people": "people"}
_PJ_PER_MWH = 3.6e-6


def summarise(outcome: Outcome, money: Priced) -> dict[str, Any]:
    region, study, solution = outcome.region, outcome.study, outcome.solution
    plants = money.plants
    grid, country = grid_summary(region, study), region.area.country
    burnt_t = plants.biomass_t_per_year.groupby(plants.main_residue).sum()
    # The least cost is sought as the highest of its negative.
    sign = -1 if study.goal.seeks_least_cost else 1
    kind, gap_closing = (
        ALL_TECHNOLOGIES if study.offers_electric_chiller else ABSORPTION,
        closing(outcome),
    )
    return {
        "format_version": FORMAT_VERSION,
        "coolsite_version": version("coolsite"),
        "region": region.name,
        "country": country.iso3,
        "files": {},
        "base_year": study.horizon.base_year,
        "end_year": study.horizon.end_year,
        "cell_km": study.region.cell_km,
        "centre": [region.plane.lon, region.plane.lat],
        "population": int(region.sites.population.sum()),
        "plan": kind,
        "recommended": kind if kind == ALL_TECHNOLOGIES else None,
        **money.totals,
        "stock": region.stock._asdict(),
        "gap_closing": gap_closing,
        "absorption": None,
        "goal": study.goal.kind,
        "objective": total(sign * solution.objective),
        "bound": total(sign * solution.bound),
        "objective_unit": _OBJECTIVE_UNITS.get(study.goal.kind, "USD"),
        "gap": round(solution.gap, 6),
        "projects_listed": len(outcome.projects.table),
        "incumbent": _supply_of_baseline(outcome),
        "grid_share": grid["share"],
        "grid": grid,
        "targets": targets(outcome),
        **at_starts(_years(region, study, money.years), study),
        "potential": _potential(outcome),
        "main_residue": burnt_t.idxmax() if burnt_t.any() else region.main_residue.name,
        "grid_kg_per_kwh": outcome.outlook.emissions.grid_kg_per_kwh
        if study.offers("grid")
        else None,
        "harvests_t": {crop: total(tonnes) for crop, tonnes in region.harvests_t.items()},
        "perishables": {
            food: {
                "t_per_year": total(region.sites[f"{food}_t"]),
                "lost_share": round(country.lost_t[food] / country.produced_t[food], 4)
                if country.lost_t[food] and country.produced_t[food]
                else None,
            }
            for food in PERISHABLES
        },
        "siting_rules": _rules(outcome),
        "appraised": None,
        "switches": find_switches(outcome),
        "near_misses": near_misses(outcome) if plants.empty and not gap_closing else [],
        "reasons": {
            "notes": [
                *shortfall_notes(outcome, gap_closing),
                *_notes(outcome, plants, grid["share"] == 1),
            ],
            "why_empty": why_empty(outcome),
            "inputs": region.findings.understood,
        },
        "labels": LABELS,
        "layers": [
            dataclasses.asdict(layer) for layer in region.findings.layers(atlas.provenance())
        ],
    }


def _supply_of_baseline(outcome: Outcome) -> str:
    grid_year = supply_of(outcome.region.sites, outcome.study).grid_year
    horizon = outcome.study.horizon
    if (grid_year <= horizon.base_year).all():
        return "grid"
    return "mixed" if (grid_year < horizon.end_year).any() else "diesel"


def _years(region: Region, study: Study, of_plants: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """People and harvests change evenly within a period."""
    people, crops = region.people.sum(axis=0), region.growth.crops
    return [
        {
            "year": (year := amounts["year"]),
            "population": round(np.interp(year, study.horizon.years, people)),
            **amounts,
            "biomass_available_t": total(
                region.sites.residue_t.sum() * np.interp(year, study.horizon.years, crops)
            ),
        }
        for amounts in of_plants
    ]


def _notes(outcome: Outcome, plants: pd.DataFrame, all_on_grid: bool) -> Iterator[Reason]:
    study, sites, gap = outcome.study, outcome.region.sites, outcome.solution.gap
    yield from (*far_figures(study), *target_notes(outcome))
    yield from (*coverage_notes(study, all_on_grid), *outcome.region.notes)
    if len(plants):
        yield from unserved_notes(outcome)
    at_mills = (sites.mill_t > 0) & (sites.source < 0)
    if (at_mills.to_numpy()[outcome.appraisal.plants.hub] & (plants.biomass_t_per_year > 0)).any():
        yield reason("mills_modelled")
    yield from machine_caveats(plants)
    if outcome.projects.criteria.extra_constraints is not None:
        yield reason("constraints_added")
    if gap > study.solver.gap + 1e-9:
        yield reason("gap_open", gap=gap)


def _rules(outcome: Outcome) -> dict[str, Any] | None:
    """What the plan gives up for `siting.require` and `siting.forbid`, in its objective's unit."""
    criteria, names = outcome.projects.criteria, outcome.region.sites.hub_name
    if outcome.cost_of_rules is None:
        return None
    return {
        "required": names[list(criteria.required)].tolist(),
        "forbidden": names[list(criteria.forbidden)].tolist(),
        "forbidden_at": outcome.region.sites.loc[list(criteria.forbidden), ["lon", "lat"]]
        .to_numpy()
        .tolist(),
        "cost": total(outcome.cost_of_rules),
    }


def _potential(outcome: Outcome) -> list[dict[str, float]]:
    """The energy of all crop residues, of what is spared, and of wood, by lower heating value."""
    region, study = outcome.region, outcome.study
    years, harvests_t = study.horizon.years, region.harvests_t.sum()
    all_mwh = sum(
        harvests_t[r.crop]
        * r.ratio
        * (1 - r.harvest_moisture)
        / (1 - r.fired_moisture)
        / r.fuel.t_per_mwh
        for r in region.residues
    )
    forest_mwh = study.residues.forest_t_per_year / FOREST_RESIDUE.t_per_mwh
    wood_mwh = (
        study.residues.wood_t_per_year
        / WOOD.t_per_mwh
        * (1 + study.growth.wood_per_year) ** (years - years[0])
    )
    columns = {
        "crop_residues_pj": all_mwh * region.growth.crops,
        "crop_residues_mbikan_pj": all_mwh * mbikan_growth(years),
        "spare_crop_residues_pj": max(region.sites.residue_mwh.sum() - forest_mwh, 0)
        * region.growth.crops,
        "forest_residues_pj": forest_mwh * region.growth.crops,
        "wood_pj": wood_mwh,
    }
    return [
        {
            "year": int(year),
            **{name: round(float(mwh[period]) * _PJ_PER_MWH, 4) for name, mwh in columns.items()},
        }
        for period, year in enumerate(years)
    ]
