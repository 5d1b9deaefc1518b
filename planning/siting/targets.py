"""The search where rounding leaves a target short, as it does in many places at once.

To search one place after another would take minutes, and leave a costly plan.
"""

import numpy as np

from ...plants.arrays import Array
from .problem import SitingProblem
from .search import WHOLE, Search, Solution

# For each project that the relaxation builds, this many are searched.
CORE_PER_BUILT = 8


def misses_target(search: Search) -> bool:
    return search.reachable and search.problem.shortfalls(search.best).max(initial=0) > WHOLE


def add_plants_for_target(search: Search) -> None:
    """Add plants to those that rounding kept. Then choose anew among the most promising."""
    problem = search.problem
    search.improve(search.best, problem.count, search.gap / 2)
    if search.is_done:
        return
    built = search.shares > WHOLE
    best_first = np.argsort(-reduced_costs(problem, search.relaxed), kind="stable")
    core = built | (search.best > 0)
    core[best_first[: CORE_PER_BUILT * built.sum()]] = True
    search.improve(search.nothing, problem.count * core, search.gap / 10)


def reduced_costs(problem: SitingProblem, relaxed: Solution) -> Array:
    """What one plant of each project adds, once it pays for all it takes at these prices."""
    site, pool = problem.hauls[["site", "pool"]].to_numpy(int).T
    sites = site.max(initial=problem.hub.max()) + 1
    delivered = np.full((sites, problem.supply_mwh.shape[1]), np.inf)
    np.minimum.at(delivered, site, problem.haul_cost + relaxed.residue_prices[pool])
    per_mwh = np.where(
        problem.imports[:, None], delivered[problem.hub], relaxed.residue_prices[problem.own_pool]
    )
    fuel = (problem.fuel_mwh * np.where(problem.fuel_mwh > 0, per_mwh, 0)).sum(axis=1)
    gain = problem.objective - problem.claims.T @ relaxed.claim_prices - fuel
    for constraint, price in zip(problem.constraints, relaxed.constraint_prices, strict=True):
        gain[constraint.places] += (price if constraint.is_target else -price) * constraint.values
    return gain
