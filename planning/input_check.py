"""What `coolsite check` found in a study's inputs. Nothing is solved."""

import numpy as np

from ..datasets.reasons import reason
from ..regions.services import COOLING
from .feasibility.premises import survey as survey_site
from .pipeline import outlook_of, region_of
from .postprocess import context, shapes
from .result import Survey
from .siting.criteria import Criteria
from .study.ranges import far_figures
from .study.schema import BaseStudy, Study
from .study.site import SiteStudy


def survey(study: BaseStudy) -> Survey:
    figures, year = context.country_figures(study), study.horizon.base_year
    if isinstance(study, SiteStudy):
        premises = survey_site(study)
        place, load_kw = premises.place, premises.case.base_load.hourly_kw
        totals = [
            reason("total_load", peak_kw=load_kw.max(), mwh=load_kw.sum() / 1000),
            reason("air_and_fuel", air_c=place.weather.air_c.mean(), fuel=place.fuel.name),
        ]
        notes = [*far_figures(study), *context.site_notes(study), *place.notes]
        return Survey(
            place.name,
            figures,
            year,
            place.findings.understood,
            totals,
            notes,
            None,
            None,
            sheets=place.findings.sheets,
        )
    assert isinstance(study, Study)
    region = region_of(study)
    outlook_of(study, region)
    Criteria.of(study).with_rules(region.sites, study.region.cell_km)
    sites, grid = region.sites, context.grid_summary(region, study)
    on_grid = context.grid_columns(sites, study).grid_share > 0
    air_c, sun = np.average(sites[["temperature_c", "ghi_kwh_per_m2_year"]], 0, sites.population)
    zones = len(region.weathers) - len(region.stores.keys() | region.supplied.keys())
    counts = {"sites": len(sites), "towns": sites.is_town.sum(), "states": sites.admin1.nunique()}
    totals = [
        reason("total_sites", km2=sites.area_km2.sum(), zones=zones, **counts),
        reason(
            "total_people",
            people=sites.population.sum(),
            year=year,
            on_grid=sites.population @ on_grid,
        ),
        reason("grid", grid=grid, end_year=study.horizon.end_year),
        reason(
            "total_residues", spare_t=sites.residue_t.sum(), harvest_t=region.harvests_t.sum().sum()
        ),
        reason("mean_climate", air_c=air_c, sun=sun),
        reason(
            "total_demand", gwh=sum(sites[f"{each}_kw"].sum() for each in COOLING) * 8.76 / 1000
        ),
    ]
    where = ["name", "lon", "lat", "hub_lon", "hub_lat", "area_km2", "may_host"]
    table = sites[[*where, "population", "ghi_kwh_per_m2_year"]].assign(
        residue_t_per_year=sites.residue_t,
        temperature_c=sites.temperature_c,
        on_grid=on_grid,
        kind=context.site_kinds(sites),
    )
    return Survey(
        region.name,
        figures,
        year,
        region.findings.understood,
        totals,
        [*far_figures(study), *context.coverage_notes(study, on_grid.all()), *region.notes],
        table,
        shapes.states(region),
        study.region.cell_km,
        {key: log.rows for key, log in region.findings.logs.items() if log.rows is not None},
        {k: log.unplaced for k, log in region.findings.logs.items() if log.unplaced is not None},
        region.findings.sheets,
    )
