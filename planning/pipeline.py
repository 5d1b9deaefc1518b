"""The steps of a plan in their order: layers, sites, designs, projects, siting, appraisal."""

import time
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pandas as pd

from ..datasets.disk import cache_folder
from ..datasets.findings import Findings
from ..plants.costs import CORES, ELECTRIC_CHILLERS
from ..regions.building import build_region
from ..regions.region import Region, RegionInputs
from ..regions.services import Service
from .economics.emissions import factors_of
from .economics.markets import Market, find_markets
from .economics.outlook import Outlook
from .minigrid.across_region import minigrids
from .postprocess.chosen_plants import chosen_plants, fixed_plan
from .postprocess.outcome import Outcome
from .postprocess.pathway.both_plans import paired
from .postprocess.prospects import prospects
from .postprocess.tables import tabulate
from .result import Result
from .result.columns import PROSPECTS
from .result.names import least_cost_file
from .runtime.cache import Cache
from .runtime.progress import Progress, search_stage, silent, stage
from .runtime.workers import Workers
from .siting.criteria import Criteria, ExtraConstraints
from .siting.pathway.least_cost import least_cost_plan
from .siting.pathway.same_customers import alternatives, most_absorption, with_same_customers
from .siting.pathway.trimming import trimmed
from .siting.problem import SitingProblem, frame_problem
from .siting.projects import ProjectList, list_projects
from .siting.search import Solution, time_left
from .siting.strategy import choose_projects
from .sizing.basis import Basis, basis_of, capital_weight
from .sizing.design_library import DesignLibraries, build_libraries, require_chiller
from .study.schema import HIGHS, Solver, Study

HERE = Workers()
MANY_SITES = 3000


@dataclass(frozen=True)
class RunOptions:
    """What a run is asked for beyond its study."""

    cache: bool = True
    extra_constraints: ExtraConstraints | None = None
    model_file: Path | None = None


USUAL = RunOptions()


def run(
    study: Study, progress: Progress, workers: Workers = HERE, options: RunOptions = USUAL
) -> Outcome:
    """The main plan alone."""
    sized = with_compression(study) if study.goal.closes_gap else study
    region, libraries = _prepared(sized, progress, workers, options)
    return site_plants(study, region, libraries, progress, workers, options)


def both_plans(study: Study, progress: Progress, workers: Workers, options: RunOptions) -> Result:
    """The main plan, and beside it the one in which compression competes, if the study wants it."""
    region, libraries = _prepared(to_size(study), progress, workers, options)
    if not study.minigrid.map:
        return planned(study, region, libraries, progress, workers, options)
    cache = Cache(on_disk=options.cache)
    order = region, study, outlook_of(study, region), regional_basis(study, region), cache
    # A local worker would else be idle while the projects are listed.
    sized = (HERE if workers.is_remote else workers).begin(minigrids, *order)
    result = planned(study, region, libraries, progress, workers, options)
    del libraries
    with stage("Sizing mini-grids", progress):
        found = sized()
    _release_if_large(region, workers)
    if cache.on_disk:
        cache_folder.trim(cache_folder.most_bytes())
    if found.empty:
        return result
    named = pd.DataFrame(result.sites[["site_id", "name", "admin1", "lon", "lat"]])
    return replace(result, minigrid=named.join(found, how="inner").reset_index(drop=True))


def planned(
    study: Study,
    region: Region,
    libraries: DesignLibraries,
    progress: Progress = silent,
    workers: Workers = HERE,
    options: RunOptions = USUAL,
) -> Result:
    """Both plans, from designs that were sized for `to_size` of the study."""
    has_second = study.siting.all_technologies and not study.offers_electric_chiller
    if has_second and study.goal.closes_gap:
        return _both_pathways(study, region, libraries, progress, workers, options)
    if has_second:
        order = with_compression(study), region, libraries, replace(options, model_file=None)
        # A modeller's own constraints may rest on anything in this process.
        is_aside = not options.extra_constraints and not workers.is_remote
        second_plan = (workers if is_aside else HERE).begin(
            _second_plan, *order, HERE if is_aside else workers
        )
    outcome = site_plants(study, region, libraries, progress, workers, options)
    with stage("Weighing risks", progress):
        main = tabulate(outcome, workers)
    del outcome
    _release_if_large(region, workers)
    if not has_second:
        return main
    with stage("Planning with all technologies", progress):
        second = second_plan()
    # The same designs give the same prospects.
    return paired(main, replace(second, sites=second.sites.assign(**main.sites[list(PROSPECTS)])))


def _both_pathways(
    study: Study,
    region: Region,
    libraries: DesignLibraries,
    progress: Progress,
    workers: Workers,
    options: RunOptions,
) -> Result:
    beside = options.model_file and least_cost_file(options.model_file)
    cheapest = site_plants(
        with_compression(study),
        region,
        libraries,
        progress,
        workers,
        replace(options, model_file=beside),
    )
    _release_if_large(region, workers)
    with stage("Weighing risks", progress):
        site_prospects = prospects(cheapest)
        second = tabulate(cheapest, workers, site_prospects)
    on_absorption = _on_absorption(study, cheapest, progress, options)
    del cheapest
    _release_if_large(region, workers)
    with stage("Weighing the risks of absorption", progress):
        return paired(tabulate(on_absorption, workers, site_prospects), second)


def _second_plan(
    study: Study, region: Region, libraries: DesignLibraries, options: RunOptions, workers: Workers
) -> Result:
    outcome = site_plants(study, region, libraries, silent, workers, options)
    result = tabulate(outcome, workers, pd.DataFrame(index=region.sites.index))
    del outcome
    _release_if_large(region, workers)
    return result


def _release_if_large(region: Region, workers: Workers) -> None:
    if len(region.sites) > MANY_SITES:
        workers.release_memory()


def with_compression(study: Study) -> Study:
    if study.offers_electric_chiller:
        return study
    require_chiller(tuple(filter(study.offers, CORES)))
    return replace(study, technologies=study.technologies | dict.fromkeys(ELECTRIC_CHILLERS, True))


def to_size(study: Study) -> Study:
    """The study whose designs serve both plans. Compression closes what absorption cannot."""
    return (
        with_compression(study) if study.siting.all_technologies or study.goal.closes_gap else study
    )


def _prepared(
    study: Study, progress: Progress, workers: Workers, options: RunOptions
) -> tuple[Region, DesignLibraries]:
    require_solver(study)
    with stage("Laying out sites", progress):
        region = region_of(study)
        Criteria.of(study).with_rules(region.sites, study.region.cell_km)
    return region, libraries_of(study, region, progress, workers, Cache(on_disk=options.cache))


def require_solver(study: Study) -> None:
    if study.solver.name != HIGHS:
        from .runtime.any_solver import find_solver

        find_solver(study.solver.name)


def region_inputs(study: Study) -> RegionInputs:
    years = tuple(study.horizon.years.tolist())
    of_region = study.region, study.layers, study.tables, study.demand, study.residues, study.growth
    return RegionInputs(
        years,
        *of_region,
        study.heat,
        tuple(study.commodities.items()),
        study.stock,
        study.local,
        study.columns,
    )


def region_of(study: Study) -> Region:
    region = build_region(region_inputs(study))
    region.findings.logs.update(study.read)
    return replace(region, notes=(*region.notes, *Findings(study.read).warnings))


def libraries_of(
    study: Study,
    region: Region,
    progress: Progress,
    workers: Workers,
    cache: Cache,
) -> DesignLibraries:
    most_bytes = cache_folder.most_bytes()
    libraries = build_libraries(
        region,
        find_markets(region, study),
        regional_basis(study, region),
        partial(capital_weight, study),
        tuple(filter(study.offers, CORES)),
        study.siting.smallest_plant_kw,
        progress,
        workers,
        cache,
    )
    if cache.on_disk:
        cache_folder.trim(most_bytes)
    return libraries


def site_plants(
    study: Study,
    region: Region,
    libraries: DesignLibraries,
    progress: Progress,
    workers: Workers = HERE,
    options: RunOptions = USUAL,
) -> Outcome:
    """All that depends on policy. The same designs serve any goal, budget and carbon price."""
    if study.goal.closes_gap and not study.offers_electric_chiller:
        unwritten = replace(options, model_file=None)
        cheapest = site_plants(
            with_compression(study), region, libraries, progress, workers, unwritten
        )
        return _on_absorption(study, cheapest, progress, options)
    outlook, cores = outlook_of(study, region), tuple(filter(study.offers, CORES))
    libraries = {where: library.offering(cores) for where, library in libraries.items()}
    markets = find_markets(region, study)
    criteria = Criteria.of(study, options.extra_constraints)
    ruled = criteria.with_rules(region.sites, study.region.cell_km)
    choose = partial(_choose, region, libraries, outlook, study.solver, progress, workers)
    projects, problem, solution = choose(markets, ruled)
    cost_of_rules = None
    if ruled.required or ruled.forbidden:
        free = replace(study, siting=replace(study.siting, require=None, forbid=None))
        best = choose(find_markets(region, free) if study.goal.closes_gap else markets, criteria)[2]
        # Within the solver's gap, the plan without them may come out a little worse.
        cost_of_rules = max(best.objective - solution.objective, 0)
    with stage("Appraising plants", progress):
        outcome = _appraised(
            study, region, markets, libraries, projects, problem, solution, options
        )
    return replace(outcome, cost_of_rules=cost_of_rules)


def _on_absorption(
    study: Study, cheapest: Outcome, progress: Progress, options: RunOptions
) -> Outcome:
    """The same customers in the same years, with as much absorption as can be."""
    region, markets = cheapest.region, cheapest.markets
    with stage("Serving the same customers with absorption", progress):
        projects = alternatives(cheapest.chosen, cheapest.projects, region)
        problem = with_same_customers(
            projects, partial(frame_problem, markets=markets, region=region)
        )
        solution = most_absorption(problem, projects, study.solver)
        outcome = _appraised(
            study, region, markets, cheapest.libraries, projects, problem, solution, options
        )
    held_back_by = [*cheapest.held_back_by, *outcome.held_back_by]
    return replace(
        outcome,
        held_back_by=[each for n, each in enumerate(held_back_by) if each not in held_back_by[:n]],
        cost_of_rules=cheapest.cost_of_rules,
    )


def _appraised(
    study: Study,
    region: Region,
    markets: dict[Service, Market],
    libraries: DesignLibraries,
    projects: ProjectList,
    problem: SitingProblem,
    solution: Solution,
    options: RunOptions,
) -> Outcome:
    if options.model_file is not None:
        from .siting.export import write_model

        write_model(problem, solution.built, study.goal.kind, options.model_file)
    chosen = chosen_plants(projects, solution, region, markets)
    fixed, deliveries = fixed_plan(chosen, projects, solution, region, markets, study)
    appraisal = fixed.appraised(projects.outlook)
    plants = chosen.drop(columns=["capex_usd", "cost_usd"]).join(appraisal.plants)
    prices = zip(problem.constraints, solution.constraint_prices, strict=True)
    return Outcome(
        study=study,
        region=region,
        outlook=projects.outlook,
        markets=markets,
        libraries=libraries,
        projects=projects,
        constraints=problem.constraints,
        solution=solution,
        chosen=chosen,
        fixed=fixed,
        appraisal=replace(appraisal, plants=plants),
        deliveries=deliveries,
        held_back_by=[each.name for each, price in prices if price > 0 and each.rations],
    )


def _choose(
    region: Region,
    libraries: DesignLibraries,
    outlook: Outlook,
    solver: Solver,
    progress: Progress,
    workers: Workers,
    markets: dict[Service, Market],
    criteria: Criteria,
) -> tuple[ProjectList, SitingProblem, Solution]:
    with stage("Listing projects", progress):
        projects = list_projects(region, markets, libraries, outlook, criteria)
    with search_stage("Choosing projects", progress):
        deadline = time.monotonic() + solver.time_limit_s
        frame = partial(frame_problem, markets=markets, region=region)
        if criteria.goal.closes_gap:
            solution = least_cost_plan(problem := frame(projects), solver, workers)
            fitted, solution = trimmed(projects, solution, frame, time_left(solver, deadline))
            return fitted, problem if fitted is projects else frame(fitted), solution
        projects, solution = choose_projects(projects, frame, solver, workers)
        return projects, frame(projects), solution


def outlook_of(study: Study, region: Region) -> Outlook:
    country = region.area.country
    return Outlook.of(study, factors_of(study, country.name, country.grid_co2_kg_per_kwh))


def regional_basis(study: Study, region: Region) -> Basis:
    supply = region.supply
    t_per_mwh = float(supply.t_per_mwh.mean())
    return basis_of(study, outlook_of(study, region), t_per_mwh, float(supply.local_km.max()))
