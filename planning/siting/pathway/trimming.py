"""Fits the sizes of a plan's largest plants to its targets, between the steps that were listed."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from ...study.schema import Solver
from ..problem import SitingProblem
from ..projects import ProjectList
from ..search import WHOLE, Search, Solution
from ..valuation import ROUNDING

SCALES = np.arange(76, 125, 2) / 100
GAP_SHARE, NODES = 0.1, 200


def trimmed(
    projects: ProjectList,
    solution: Solution,
    frame: Callable[[ProjectList], SitingProblem],
    solver: Solver,
) -> tuple[ProjectList, Solution]:
    """Each keeps its place, design and period, or is left out. Its row then has its new size."""
    rows = np.flatnonzero(solution.built)
    chosen = projects.table.iloc[rows].assign(count=solution.built[rows], row=rows)
    is_lumpy = [
        projects.valuers[n].market.is_lumpy[c]
        for n, c in chosen[["design", "catchment"]].to_numpy()
    ]
    lumpy = rows[np.array(is_lumpy, bool) & (solution.built[rows] == 1)]
    if not (len(lumpy) and projects.criteria.may_prune and solver.time_limit_s > 0):
        return projects, solution
    of_row = np.repeat(lumpy, len(SCALES))
    others = projects.resized(of_row, np.tile(SCALES, len(lumpy))).assign(row=of_row)
    fits = (others.part <= 1 + ROUNDING) & (others["count"] == 1) & projects.keeps_its_irr(others)
    table = pd.concat([chosen, others[fits & projects.is_large_enough(others)]], ignore_index=True)
    problem = frame(replace(projects, table=table))
    as_chosen = table["count"].to_numpy() * (table.index < len(rows))
    if problem.shortfalls(as_chosen).max(initial=0) > WHOLE:
        return projects, solution
    one_size = sparse.csr_array(
        (1 / table["count"], (np.searchsorted(rows, table.row), table.index))
    )
    claims = sparse.vstack([problem.claims, one_size], format="csr")
    search = Search(replace(problem, claims=claims, room=np.ones(claims.shape[0])), solver)
    search.allow_misses(0)
    search.offer(as_chosen)
    search.improve(search.nothing, problem.count, GAP_SHARE * search.gap, NODES)
    if not search.best_objective > solution.objective:
        return projects, solution
    best = search.solution()
    kept, whole, built = table[best.built > 0], projects.table.copy(), 0 * solution.built
    whole.loc[kept.row] = kept[whole.columns].set_axis(kept.row)
    built[kept.row] = best.built[best.built > 0]
    return replace(projects, table=whole), replace(
        solution,
        built=built,
        hauled_mwh=best.hauled_mwh,
        objective=best.objective,
        bound=max(solution.bound, best.objective),
    )
