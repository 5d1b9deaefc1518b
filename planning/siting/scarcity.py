"""The search where residues decide the plan, and fractions of plants glean what whole ones cannot.

A solver's own search of such a long list finds little in many minutes, and proves little.
"""

import numpy as np

from ...plants.arrays import Array
from .model import add_haul_limits
from .search import WHOLE, Search

# The share of the objective that residues are worth, at their prices, where they decide the plan.
SCARCE_SHARE = 0.5
MOST_DIVES, MOST_CUT_ROUNDS = 300, 6
# A fraction is rounded down if to round it up would lose this share of a whole plant's objective.
COSTLY_SHARE = 0.5


def is_short_of_residues(search: Search) -> bool:
    problem, prices = search.problem, search.relaxed.residue_prices
    if search.has_few_projects or search.targets or problem.conflict:
        return False
    worth = prices[prices > 0] @ problem.supply_mwh[prices > 0]
    return bool(worth > SCARCE_SHARE * abs(search.relaxed.bound))


def dive(search: Search) -> None:
    """Round one project at a time, and let the relaxation make room for it."""
    problem, least, most = search.problem, search.nothing.copy(), search.problem.count.astype(float)
    # The nearly whole go first, and of those the large.
    weight = np.maximum(problem.objective, 0) ** 0.3
    value, shares = search.fractions(least, most)
    for _ in range(MOST_DIVES):
        whole = np.floor(shares + WHOLE)
        open_share = (shares - whole) * (shares - whole > WHOLE)
        if not open_share.any() or search.seconds_left < 0:
            break
        project = (open_share * (weight + WHOLE)).argmax()
        least[project] = whole[project] + 1
        before, (value, shares) = value, search.fractions(least, most)
        if before - value > COSTLY_SHARE * problem.objective[project]:
            least[project] = most[project] = whole[project]
            value, shares = search.fractions(least, most)
    search.offer(np.floor(shares + WHOLE))
    search.improve(least, np.maximum(np.ceil(shares - WHOLE), least), search.gap / 10)


def tighten(search: Search) -> Array:
    """Lower the bound, by rows that every plan of whole plants keeps and its fractions break.

    It gives the fractions that are left.
    """
    backend, problem = search.backend, search.problem
    for rounds_left in reversed(range(MOST_CUT_ROUNDS + 1)):
        value, shares = search.fractions(search.nothing, problem.count)
        search.bound = min(search.bound, value) if np.isfinite(value) else search.bound
        if search.is_done or not rounds_left:
            break
        if not (rows := add_haul_limits(backend.model, problem, shares, search.hauled_mwh())):
            break
        backend.add_rows(rows)
    return shares
