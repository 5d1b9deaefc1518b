"""A large siting problem in tiles, which are solved side by side.

A plan with plants in fractions shares out demand, residues and budgets among the tiles, which are
then rounded in turns. So their plans fit together. The bound holds for the undivided problem.
"""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...plants.arrays import share
from ..runtime.workers import Workers
from ..study.schema import Solver
from .problem import SitingProblem
from .search import Search, Solution
from .tiles import Tile, rationed, tiles_by_turn

MANY_PROJECTS, USUAL_TILE_KM = 80_000, 300.0
TILES_TIME_SHARE = 0.25


def is_tiled(problem: SitingProblem, solver: Solver) -> bool:
    # A tile can seldom meet its own part of a target with whole plants.
    suits = len(problem.count) >= MANY_PROJECTS and not any(
        r.is_target for r in problem.constraints
    )
    # Added constraints may tie any projects together, and a tile cannot be owed a plant.
    return (suits or solver.tile_km is not None) and problem.conflict is None


def solve_in_tiles(
    problem: SitingProblem, solver: Solver, workers: Workers
) -> tuple[Solution, Search | None]:
    """Their plan, and a search of the undivided problem if there may be more to gain."""
    deadline = time.monotonic() + solver.time_limit_s
    for_tiles = deadline - (1 - TILES_TIME_SHARE) * solver.time_limit_s
    turns = tiles_by_turn(problem, solver.tile_km or USUAL_TILE_KM)
    if problem.constraints:
        # A budget or a target ties all tiles together, so their relaxation is solved as one.
        search = Search(problem, solver)
        tiled = _round_in_turns(turns, search.relaxed, solver, for_tiles, workers)
    else:
        relaxed = _relax_by_tile([tile for turn in turns for tile in turn], solver, workers)
        tiled = _round_in_turns(turns, relaxed, solver, for_tiles, workers)
        if tiled.gap <= solver.gap or (seconds := deadline - time.monotonic()) < 0:
            return tiled, None
        search = Search(problem, replace(solver, time_limit_s=seconds))
    return tiled, search


def _relax_by_tile(tiles: Sequence[Tile], solver: Solver, workers: Workers) -> Solution:
    """Each tile is solved among its competitors, which prices the things that they share.

    Whatever those prices are, no plan beats the tiles' objective when they pay them, plus the worth
    of all that is shared: this is the Lagrangian bound. At the tiles' edges the plan may overlap.
    """
    whole, windows = tiles[0].whole, [tile.with_competitors() for tile in tiles]
    plants, hauled_mwh = np.zeros(len(whole.count)), np.zeros(whole.haul_cost.shape)
    claim_prices, residue_prices = np.zeros(len(whole.room)), np.zeros(whole.supply_mwh.shape)
    found = workers.all_of(_relaxed, [(window.alone(), solver) for window in windows])
    for tile, window, part in zip(tiles, windows, found, strict=True):
        plants[tile.projects] = part.built[tile.projects[window.projects]]
        hauled_mwh[tile.hauls] = part.hauled_mwh[tile.hauls[window.hauls]]
        claim_prices[tile.rows] += part.claim_prices[tile.rows[window.rows]]
        residue_prices[tile.pools] += part.residue_prices[tile.pools]
    claimants = np.sum([tile.rows for tile in tiles], axis=0)
    buyers = np.sum([tile.pools for tile in tiles], axis=0)[:, None]
    claim_prices, residue_prices = share(claim_prices, claimants), share(residue_prices, buyers)

    for_claims, for_residues = claim_prices * (claimants > 1), residue_prices * (buyers > 1)
    paying = workers.all_of(
        _relaxed, [(tile.paying(for_claims, for_residues), solver) for tile in tiles]
    )
    bound = sum(part.bound for part in paying) + for_claims @ whole.room
    bound += for_residues[for_residues > 0] @ whole.supply_mwh[for_residues > 0]
    return Solution(plants, hauled_mwh, bound, bound, claim_prices, residue_prices, np.zeros(0))


def _round_in_turns(
    turns: Sequence[Sequence[Tile]],
    relaxed: Solution,
    solver: Solver,
    deadline: float,
    workers: Workers,
) -> Solution:
    """What one turn leaves unused, the next can take."""
    plants, hauled_mwh, objective = relaxed.built.copy(), relaxed.hauled_mwh.copy(), 0.0
    waiting = len(plants)
    for tiles in turns:
        seconds_each = (deadline - time.monotonic()) / waiting
        parts = rationed(tiles, plants, hauled_mwh)
        orders = [
            (part, replace(solver, gap=solver.gap / 2, time_limit_s=seconds_each * len(part.count)))
            for part in parts
        ]
        for tile, part in zip(tiles, workers.all_of(_rounded, orders), strict=True):
            plants[tile.projects], hauled_mwh[tile.hauls] = part.built, part.hauled_mwh
            objective, waiting = objective + part.objective, waiting - len(part.built)
    return replace(
        relaxed,
        built=plants.astype(int),
        hauled_mwh=hauled_mwh,
        objective=objective,
        bound=max(relaxed.bound, objective),
    )


def _relaxed(problem: SitingProblem, solver: Solver) -> Solution:
    return Search(problem, solver).relaxed


def _rounded(problem: SitingProblem, solver: Solver) -> Solution:
    search = Search(problem, solver)
    search.round_off()
    search.search_neighbourhoods()
    return search.solution()
