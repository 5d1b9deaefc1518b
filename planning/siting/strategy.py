"""The steps of the siting search, from the quickest to the surest."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..runtime.workers import Workers
from ..study.schema import Solver
from .decomposition import is_tiled, solve_in_tiles
from .problem import SitingProblem
from .projects import ProjectList
from .scarcity import dive, is_short_of_residues, tighten
from .search import NEIGHBOURHOODS, WHOLE, Search, Solution, nothing_chosen
from .slope_scaling import cut_to_waste_heat, fitted_to_fuel
from .targets import add_plants_for_target, misses_target

# A long list has more neighbourhoods, and a search of all of it seldom ends.
LISTED_PER_NEIGHBOURHOOD = 1500
Frame = Callable[[ProjectList], SitingProblem]


def choose_projects(
    projects: ProjectList, frame: Frame, solver: Solver, workers: Workers
) -> tuple[ProjectList, Solution]:
    """Each step does nothing once the plan is within `solver.gap` of the bound.

    1. A first plan, by rounding the relaxation: in tiles if the problem is large, or else whole.
    2. Where residues are scarce, more sizes of plant, fitted to the fuel that there is.
    3. Branch and bound on the whole list, for as long as `solver.time_limit_s` allows.
    """
    problem = frame(projects)
    if projects.table.empty:
        return projects, nothing_chosen(problem)
    if is_tiled(problem, solver):
        tiled, search = solve_in_tiles(problem, solver, workers)
        if search is None:
            return projects, tiled
        _improve_across_tiles(search, tiled)
    else:
        search = first_plan(problem, solver)
    projects, search = _with_fitted_sizes(search, projects, frame)
    search.search_all()
    return projects, search.solution()


def _improve_across_tiles(search: Search, tiled: Solution) -> None:
    search.offer(tiled.built)
    if not search.is_done and is_short_of_residues(search):
        dive(search)
        return
    if not search.is_done:
        search.improve(search.best, search.problem.count, search.gap / 10)
    if not search.is_done:
        search.round_off()
    search.search_neighbourhoods()


def first_plan(problem: SitingProblem, solver: Solver) -> Search:
    """With the relaxation rounded, and searched again where that lost most."""
    search = Search(problem, solver)
    if is_short_of_residues(search):
        dive(search)
        return search
    search.round_off()
    if misses_target(search):
        add_plants_for_target(search)
    if not search.has_few_projects:
        search.search_neighbourhoods(
            NEIGHBOURHOODS + len(problem.count) // LISTED_PER_NEIGHBOURHOOD
        )
    return search


def _with_fitted_sizes(
    search: Search, projects: ProjectList, frame: Frame
) -> tuple[ProjectList, Search]:
    """A plan that is within the gap of plants in fractions has no more to gain from other sizes."""
    if not search.is_done and search.reachable and search.relaxed.residue_prices.any():
        built = search.best
        if len(cut := cut_to_waste_heat(projects)):
            projects = _with(cut, projects)
            search = search.again(frame(projects))
        fitted, promising = fitted_to_fuel(search, projects)
        projects = _with(fitted, projects)
        built = np.pad(built, (0, len(projects.table) - len(built)))
        promising = np.pad(promising, (0, len(fitted)), constant_values=True)
        search = search.again(frame(projects))
        search.offer(built)
        if is_short_of_residues(search):
            promising = tighten(search) > WHOLE
        most = search.problem.count * (promising | (built > 0))
        search.improve(search.nothing, most, search.gap / 10)
        if not search.has_few_projects:
            search.search_neighbourhoods()
    return projects, search


def _with(more: pd.DataFrame, projects: ProjectList) -> ProjectList:
    return replace(projects, table=pd.concat([projects.table, more], ignore_index=True))
