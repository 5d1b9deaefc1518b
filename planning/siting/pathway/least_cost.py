"""The search for the cheapest plan that closes the gap. Each state has its own targets, so states
are solved side by side, unless a budget or a cap ties them together.
"""

import time
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ....plants.arrays import Array
from ...runtime.progress import show_gap
from ...runtime.workers import Workers
from ...study.schema import Solver
from ..gap_targets import GAP_TARGET
from ..problem import SitingProblem
from ..search import WHOLE, Search, Solution, nothing_chosen, time_left
from ..targets import reduced_costs
from ..tiles import Tile

# Beside those that the relaxation builds, so many of the most promising projects are searched.
CORE, MIDDLE_CORE, WIDE_CORE = 150, 600, 4000
NODES, MOST_NODES = 200, 2000
# Late years weigh little in the cost, so the search goes on well within the gap that is allowed.
FINER = 0.2
# It does not follow the number of workers, so that every computer gives the same plan.
AT_ONCE = 2


def least_cost_plan(problem: SitingProblem, solver: Solver, workers: Workers) -> Solution:
    if not len(problem.count):
        return nothing_chosen(problem)
    block = _blocks(problem)
    if problem.add_constraints is None and block.any():
        apart = _block_by_block(problem, block, solver, workers)
        shared = [each for each in problem.constraints if each.name["code"] != GAP_TARGET]
        if all(
            (-1) ** each.is_target * (each.limit - each.total(apart.built)) >= 0 for each in shared
        ):
            return apart
    return _searched(problem, solver)


def _blocks(problem: SitingProblem) -> Array:
    """A number for each project. Those that share demand or a target have the same."""
    targets = [each.places for each in problem.constraints if each.name["code"] == GAP_TARGET]
    places = np.concatenate([np.zeros(0, int), *targets])
    ends = np.cumsum([0, *map(len, targets)])
    of_targets = sparse.csr_array(
        (np.ones(len(places), bool), places, ends), (len(targets), len(problem.count))
    )
    rows = sparse.vstack([of_targets, problem.claims.astype(bool)])
    graph = sparse.block_array([[None, rows.T], [rows, None]])
    block = connected_components(graph, directed=False)[1][: len(problem.count)]
    return np.unique(block, return_inverse=True)[1]


def _block_by_block(
    problem: SitingProblem, block: Array, solver: Solver, workers: Workers
) -> Solution:
    """Each may first take any residues, so that their bounds add up to one for the whole. Where two
    then want the same ones, the later is solved again on what is left.
    """
    deadline = time.monotonic() + solver.time_limit_s
    tiles = [
        Tile(problem, block == number) for number in np.argsort(-np.bincount(block), kind="stable")
    ]
    homes = [np.unique(block[each.places[each.values != 0]]) for each in problem.constraints]
    home = np.array([own[0] if len(own) == 1 else -1 for own in homes], int)
    rows = [np.flatnonzero(home == block[tile.projects.argmax()]) for tile in tiles]
    parts = [
        replace(
            tile.alone(), constraints=[problem.constraints[n].among(tile.projects) for n in own]
        )
        for tile, own in zip(tiles, rows, strict=True)
    ]
    plans = _within_gap(parts, solver, workers)
    whole, left_mwh, bound, objective = nothing_chosen(problem), problem.supply_mwh.copy(), 0.0, 0.0
    for tile, own, part, plan in zip(tiles, rows, parts, plans, strict=True):
        bound += plan.bound
        if (_burnt_mwh(part, plan) > left_mwh * (1 + WHOLE) + WHOLE).any():
            plan = _searched(replace(part, supply_mwh=left_mwh), time_left(solver, deadline))
        left_mwh = np.maximum(left_mwh - _burnt_mwh(part, plan), 0)
        objective += plan.objective
        whole.built[tile.projects], whole.hauled_mwh[tile.hauls] = plan.built, plan.hauled_mwh
        whole.claim_prices[tile.rows], whole.constraint_prices[own] = (
            plan.claim_prices,
            plan.constraint_prices,
        )
        np.maximum(whole.residue_prices, plan.residue_prices, out=whole.residue_prices)
    return replace(whole, objective=objective, bound=max(bound, objective))


def _within_gap(parts: list[SitingProblem], solver: Solver, workers: Workers) -> list[Solution]:
    """The gap that is allowed is that of the whole. While it is open, the parts that add most to it
    are searched to the end, a few at a time.
    """
    deadline = time.monotonic() + solver.time_limit_s
    sizes = np.array([len(part.count) for part in parts])
    seconds = solver.time_limit_s * sizes / sizes.sum()
    orders = [(p, replace(solver, time_limit_s=s)) for p, s in zip(parts, seconds, strict=True)]
    plans = workers.all_of(_first_plan, orders)
    waiting = [n for n, plan in enumerate(plans) if plan.gap > solver.gap]
    waiting.sort(key=lambda n: plans[n].objective - plans[n].bound)
    while waiting and time.monotonic() < deadline:
        bound, best = sum(plan.bound for plan in plans), sum(plan.objective for plan in plans)
        if bound - best <= solver.gap * abs(bound):
            break
        show_gap((bound - best) / abs(bound), solver.gap)
        some, waiting = waiting[:AT_ONCE], waiting[AT_ONCE:]
        its = time_left(solver, deadline, 1 / len(some))
        found = workers.all_of(_searched, [(parts[n], its, plans[n].built) for n in some])
        for number, plan in zip(some, found, strict=True):
            plans[number] = plan
    return plans


def _burnt_mwh(problem: SitingProblem, plan: Solution) -> Array:
    return Tile(problem, np.ones(len(plan.built), bool)).takes(plan.built, plan.hauled_mwh)[1]


def _first_plan(problem: SitingProblem, solver: Solver) -> Solution:
    return _searched(problem, solver, cores=(MIDDLE_CORE,), proves=False)


def _searched(
    problem: SitingProblem,
    solver: Solver,
    start: Array | None = None,
    cores: tuple[int, ...] = (MIDDLE_CORE, WIDE_CORE),
    proves: bool = True,
) -> Solution:
    """Among the projects that the relaxation's prices favour, and then among all that could do
    better. A target is missed only if whole plants cannot meet it.
    """
    search = Search(problem, solver)
    gain = reduced_costs(problem, search.relaxed)
    best_first = np.argsort(-np.where(search.shares > WHOLE, np.inf, gain), kind="stable")
    rank, built = np.argsort(best_first), (search.shares > WHOLE).sum()

    def among(more: int) -> Array:
        return problem.count * ((rank < built + more) | (search.best > 0))

    is_rationed = any(each.rations for each in problem.constraints) or problem.add_constraints
    if search.reachable or not is_rationed:
        search.allow_misses(0)
        if start is not None:
            search.offer(start)
        if np.isfinite(search.best_objective):
            cores = cores[-1:]
        else:
            search.improve(search.nothing, among(CORE), FINER * search.gap, NODES)
        if not np.isfinite(search.best_objective):
            search.improve(search.nothing, among(WIDE_CORE), search.gap, NODES)
    if not np.isfinite(search.best_objective):
        search.allow_misses(np.inf)
        search.round_off()
        search.improve(search.nothing, among(CORE), search.gap, NODES)
    for more in cores:
        if search.is_done:
            break
        could_gain = (gain > search.best_objective - search.bound) | (search.best > 0)
        if proves and could_gain.sum() <= built + more:
            search.prove(problem.count * could_gain, MOST_NODES)
            break
        search.improve(search.nothing, among(more), search.gap, NODES)
    return search.solution()
