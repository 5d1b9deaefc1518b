"""Plants fitted to the residues that there are, where the listed sizes would leave some unused.

The relaxation builds fractions of large plants, at the low cost for each kW of a whole one. Each
fraction is valued as the smaller plant that it would really be, and the relaxation is solved again,
until it settles. This is slope scaling. The sizes met on the way join the list of projects.

A design for more waste heat than a town has burns less, so it is listed too, cut down to suit.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...plants.arrays import Array
from .project_table import at_best
from .projects import ProjectList
from .search import Search
from .valuation import JUST_UNDER

ROUNDS, LEAST_CUT = 12, 0.6
_SOME, _ALIKE = 1e-5, 1e-4


def _allowed(resized: pd.DataFrame, projects: ProjectList) -> Array:
    return projects.is_large_enough(resized) & projects.keeps_its_irr(resized)


def cut_to_waste_heat(projects: ProjectList) -> pd.DataFrame:
    """Each takes all of its hub's waste heat, and serves as much of its catchment as that suits."""
    table = projects.table[projects.table.uses_community & (projects.table.split == 1)]
    found, calendar = [table.iloc[:0]], projects.outlook.calendar
    for number, (design, valuer) in enumerate(zip(projects.designs, projects.valuers, strict=True)):
        if not design.uses_community:
            continue
        alike = [other for other, its in enumerate(projects.valuers) if its is valuer]
        rows = table[table.design.isin(alike)].drop_duplicates(
            ["catchment", "first_slice", "last_slice", "build"]
        )
        supply = valuer.market.class_at(rows.catchment.to_numpy(), calendar.starts[rows.build])
        rows = rows[supply == design.supply]
        scale = valuer.market.community_ratio[rows.catchment] / design.community_ratio
        at = np.flatnonzero((scale >= LEAST_CUT) & (scale < 1))
        swapped = replace(projects, table=rows.assign(design=number))
        cut = swapped.resized(at, JUST_UNDER * scale[at] / rows.part.to_numpy()[at])
        burns_less = cut.whole_fuel_mwh.to_numpy() < rows.whole_fuel_mwh.to_numpy()[at]
        found.append(cut[burns_less & _allowed(cut, projects) & (at_best(cut) > 0).to_numpy()])
    return pd.concat(found, ignore_index=True)


def fitted_to_fuel(search: Search, projects: ProjectList) -> tuple[pd.DataFrame, Array]:
    """The new projects, and marks on the listed ones that any round built."""
    problem, table = search.problem, projects.table
    objective, most, shares = problem.objective.copy(), problem.count.copy(), search.shares
    # The problem's objective may hold a trace of money beside the goal's own.
    trace, listed_kw = problem.objective - table.objective.to_numpy(), table.load_kw.to_numpy()
    found, promising = [], np.zeros(len(table), bool)
    for _ in range(ROUNDS):
        rows = np.flatnonzero(shares > _SOME)
        sized = projects.resized(rows, shares[rows] * JUST_UNDER)
        allowed = _allowed(sized, projects)
        step = np.round(np.log(sized.load_kw / listed_kw[rows]) / _ALIKE)
        found.append(sized.set_index([rows, step])[allowed & (step != 0).to_numpy()])
        # Beside whole plants, what is left over may feed one more.
        more = rows[(shares[rows] > 1) & (shares[rows] % 1 > _SOME)]
        rest = projects.resized(more, shares[more] % 1 * JUST_UNDER)
        step = np.round(np.log(rest.load_kw / listed_kw[more]) / _ALIKE)
        found.append(rest.set_index([more, step])[_allowed(rest, projects)])
        objective[rows] = trace[rows] + sized.objective * sized["count"] / shares[rows]
        most[rows[~allowed]], promising[rows] = 0, True
        rescaled = search.shares_at(objective, most)
        if rescaled is None or np.allclose(rescaled, shares) or search.is_done:
            break
        shares = rescaled
    fitted = pd.concat(found)
    return fitted[~fitted.index.duplicated()], promising
