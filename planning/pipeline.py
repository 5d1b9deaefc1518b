"""The steps of a plan in their order: layers, sites, designs, projects, choice, appraisal."""

from functools import partial
from typing import Any

from ..datasets import cache_folder
from ..regions.region import Brief, Region, build_region
from .appraisal import appraise
from .fitting import fit_and_finish
from .ledger import Ledger, open_ledger
from .markets import find_markets, grid_by_period
from .menu import Menus, build_menus
from .outcome import Outcome
from .progress import Progress, stage
from .projects import list_projects
from .rules import rules_of
from .siting import begun, nothing_chosen
from .siting_problem import frame_problem
from .study import Study
from .tiles import choose_in_tiles, is_tiled
from .workers import Workers

HERE = Workers()


def run(study: Study, progress: Progress, workers: Workers = HERE) -> Outcome:
    with stage("Laying out sites", progress):
        region = region_of(study)
    ledger = ledger_of(study, region)
    return site_plants(
        region, menus_of(region, ledger, progress, workers), ledger, progress, workers
    )


def brief_of(study: Study) -> Brief:
    years = tuple(study.horizon.years.tolist())
    return Brief(
        years, study.region, study.layers, study.tables, study.demand, study.residues, study.growth
    )


def region_of(study: Study) -> Region:
    return build_region(brief_of(study))


def menus_of(
    region: Region,
    ledger: Ledger,
    progress: Progress,
    workers: Workers,
    known: dict[str, Any] | None = None,
) -> Menus:
    most_bytes = cache_folder.most_bytes()
    menus = build_menus(
        region, find_markets(region, ledger.study), ledger, progress, workers, known
    )
    cache_folder.trim(most_bytes)
    return menus


def site_plants(
    region: Region, menus: Menus, ledger: Ledger, progress: Progress, workers: Workers = HERE
) -> Outcome:
    """Everything that depends on policy. The same menus serve any goal, budget and carbon price."""
    study = ledger.study
    with stage("Listing projects", progress):
        markets = find_markets(region, study)
        projects = list_projects(region, markets, menus, ledger)
        frame = partial(frame_problem, markets=markets, region=region, ledger=ledger)
        problem = frame(projects)
    with stage("Choosing projects", progress):
        if projects.table.empty:
            choice = nothing_chosen(problem)
        elif is_tiled(problem, study.solver):
            choice = choose_in_tiles(problem, study.solver, workers)
        else:
            search = begun(problem, study.solver.gap, study.solver.time_limit_s)
            projects, choice = fit_and_finish(search, projects, frame)
    with stage("Appraising plants", progress):
        appraisal = appraise(projects, choice, markets, menus, region, ledger)
    rules = rules_of(projects, markets, region, ledger)
    return Outcome(region, ledger, markets, menus, projects, rules, choice, appraisal)


def ledger_of(study: Study, region: Region) -> Ledger:
    supply, country = region.supply, region.area.country
    t_per_mwh, everywhere = (
        float(supply.t_per_mwh.mean()),
        bool(grid_by_period(region, study).all()),
    )
    return open_ledger(
        study,
        country.name,
        country.grid_co2_kg_per_kwh,
        t_per_mwh,
        supply.local_haul_km,
        everywhere,
    )
