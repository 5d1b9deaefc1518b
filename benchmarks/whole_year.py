"""The design model's optimum on all 8,760 hours, by cutting planes on the sizes.

With its sizes fixed the model solves in seconds, where with them free it takes minutes. Its cost
is convex in the sizes, so each solve gives a plane that the cost cannot fall below.
"""

from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from coolsite.planning.simulation.system import Layout
from coolsite.planning.sizing.model import CostCoefficients, SizingModel
from coolsite.plants.arrays import Array

from .one_plant import EVERY_HOUR

TOLERANCE, STEP, MOST_PLANES, MARGIN = 3e-4, 0.15, 200, 1e-5


def best_sizes(
    layout: Layout, coefficients: CostCoefficients, start: dict[str, float]
) -> tuple[dict[str, float], float]:
    """The sizes, and their annual cost. It is proven to lie within `TOLERANCE` of the least."""
    model = SizingModel(layout, EVERY_HOUR)
    names, backup = model.names, model.backup
    spare_kw = np.array([backup.spare_kw.get(name, 0.0) if backup else 0.0 for name in names])
    need_kw = backup.need_kw + MARGIN if backup else 0.0
    rows, limits = [[*-spare_kw, 0.0]], [-need_kw]
    most = np.array([coefficients.bounds.get(name, (0, np.inf))[1] for name in names], float)

    def lowest(low: Array, high: Array) -> tuple[Array, float]:
        box = [*zip(np.maximum(low, 0), np.minimum(high, most), strict=True), (0, None)]
        found = linprog(np.eye(len(box))[-1], rows, limits, bounds=box)
        return found.x[:-1], found.fun

    best, least_usd = np.array([start[name] for name in names]), np.inf
    # The first sizes must keep the rule on back-up power too.
    if backup:
        best[names.index("diesel")] += max(need_kw - spare_kw @ best, 0) / backup.spare_kw["diesel"]
    sizes = best
    for _ in range(MOST_PLANES):
        fixed = {name: (size, size) for name, size in zip(names, sizes, strict=True)}
        model.solve(replace(coefficients, bounds=fixed))
        usd, slopes = model.solver.objective, np.array(model.solver.reduced_costs[: len(names)])
        rows.append([*slopes, -1.0])
        limits.append(slopes @ sizes - usd)
        if usd < least_usd:
            best, least_usd = sizes, usd
        if lowest(np.zeros(len(names)), most)[1] >= least_usd * (1 - TOLERANCE):
            return dict(zip(names, best.tolist(), strict=True)), least_usd
        reach = STEP * (best + 0.1)
        sizes, _ = lowest(best - reach, best + reach)
    raise RuntimeError("The sizes did not settle.")
