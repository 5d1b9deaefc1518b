"""What `coolsite check` found in a study's inputs. Nothing is solved."""

import numpy as np

from ..regions.services import COOLING
from .feasibility.premises import survey as survey_site
from .pipeline import outlook_of, region_of
from .postprocess import context, shapes
from .result import Survey
from .result_words import figure_lines, grid_in_words
from .siting.criteria import Criteria
from .study.schema import Study
from .study.site import SiteStudy


def survey(study: Study) -> Survey:
    lines = figure_lines(context.country_figures(study), study.horizon.base_year, True)
    figures = {"the country's figures": lines}
    if isinstance(study, SiteStudy):
        premises = survey_site(study)
        place, load_kw = premises.place, premises.case.base_load.hourly_kw
        totals = [
            f"The load peaks at {load_kw.max():,.0f} kW, and is {load_kw.sum() / 1000:,.0f} MWh a "
            "year.",
            f"The air is at {place.weather.air_c.mean():.1f} C on average. The fuel is "
            f"{place.fuel.name}.",
        ]
        return Survey(
            place.name,
            figures | place.findings.understood | {"in all": totals},
            [*context.confirmed_notes(study), *context.site_notes(study), *place.notes],
            None,
            None,
        )
    region = region_of(study)
    outlook_of(study, region)
    Criteria.of(study).with_rules(region.sites, study.region.cell_km)
    sites, grid = region.sites, context.grid_summary(region, study)
    on_grid = context.grid_columns(sites, study).grid_share > 0
    demand_kw = sum(sites[f"{service}_kw"].sum() for service in COOLING)
    totals = [
        f"Sites: {len(sites):,}, on {sites.area_km2.sum():,.0f} km2. Towns: "
        f"{sites.is_town.sum():,}. States: {sites.admin1.nunique():,}. Climate zones: "
        f"{len(region.weathers) - len(region.stores.keys() | region.supplied.keys())}.",
        f"{sites.population.sum():,.0f} people in {study.horizon.base_year}, of whom "
        f"{sites.population[on_grid].sum():,.0f} are on a grid.",
        grid_in_words(grid, study.horizon.end_year),
        f"{sites.residue_t.sum():,.0f} t of spare residues a year, from harvests of "
        f"{region.harvests_t.sum().sum():,.0f} t.",
        f"{np.average(sites.temperature_c, weights=sites.population):.1f} C and "
        f"{np.average(sites.ghi_kwh_per_m2_year, weights=sites.population):,.0f} kWh/m2 of sun "
        "where people live.",
        f"{demand_kw * 8.76 / 1000:,.1f} GWh of cooling wanted a year.",
    ]
    table = sites[
        [
            "name",
            "ghi_kwh_per_m2_year",
            "lon",
            "lat",
            "population",
            "area_km2",
            "may_host",
            "hub_lon",
            "hub_lat",
        ]
    ].assign(
        residue_t_per_year=sites.residue_t,
        temperature_c=sites.temperature_c,
        on_grid=on_grid,
        kind=context.site_kinds(sites),
    )
    understood = figures | region.findings.understood | {"in all": totals}
    return Survey(
        region.name,
        understood,
        [
            *context.confirmed_notes(study),
            *context.coverage_notes(study, on_grid.all()),
            *region.notes,
        ],
        table,
        shapes.states(region),
        study.region.cell_km,
        {key: log.rows for key, log in region.findings.logs.items() if log.rows is not None},
    )
