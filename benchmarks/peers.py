"""One plant, with the same equipment, costs and weather, in Coolsite, PyPSA and oemof.solph.

Each tool has a new process and one core. Its time is that of building and solving, and not of
loading its libraries.
"""

from functools import partial

import numpy as np

from coolsite.planning.sizing.model import SizingModel

from .measure import heading, in_new_process, peak_gb, row, timed
from .one_plant import EVERY_HOUR, coefficients_at, johor, problem_of, typical_days
from .whole_year import best_sizes

SWEEP = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 0.75, 0.5, 0.25)
TOOLS = (("Coolsite", "simplex"), ("PyPSA", "simplex"), ("oemof.solph", "simplex"))
ON_EVERY_HOUR = (
    ("Coolsite", "cutting planes"),
    ("PyPSA", "ipm"),
    ("oemof.solph", "ipm"),
    ("PyPSA", "simplex"),
)


def solved(tool: str, method: str, every_hour: bool) -> tuple[list[float], float, float]:
    """The cost at each price of residues, the seconds for each, and the peak memory."""
    premises, layout = johor()
    days = EVERY_HOUR if every_hour else typical_days(premises)
    sweep = [
        coefficients_at(premises, layout, multiple)
        for multiple in SWEEP[: 1 if every_hour else None]
    ]

    def ours() -> list[float]:
        model, costs = SizingModel(layout, days), []
        for coefficients in sweep:
            model.solve(coefficients)
            costs.append(model.solver.objective)
        return costs

    if tool == "Coolsite" and every_hour:
        start = SizingModel(layout, premises.case.days).solve(sweep[0])
        costs, seconds = timed(lambda: [best_sizes(layout, sweep[0], start)[1]])
    elif tool == "Coolsite":
        costs, seconds = timed(ours)
    else:
        from .peer_models import by_oemof, by_pypsa

        peer = partial(by_pypsa if tool == "PyPSA" else by_oemof, method=method)
        problems = [problem_of(layout, days, coefficients) for coefficients in sweep]
        costs, seconds = timed(lambda: list(map(peer, problems)))
    return costs, seconds / len(sweep), peak_gb()


def compared(tools: tuple[tuple[str, str], ...], every_hour: bool) -> dict[tuple[str, str], float]:
    title = "8,760 hours" if every_hour else f"typical days, {len(SWEEP)} prices"
    heading(title, "seconds each", "peak GB", "USD/year for each kW", "most off ours")
    taken, ours = {}, None
    for tool, method in tools:
        costs, spent_s, gb = in_new_process(solved, tool, method, every_hour)
        taken[tool, method] = spent_s
        ours = ours or costs
        off = np.abs(np.divide(costs, ours) - 1).max()
        seconds = f"{spent_s:.3g}"
        row(f"{tool}, {method}", seconds, f"{gb:.2f}", f"{costs[0]:.2f}", f"{off:.4%}")
    return taken


def main() -> None:
    ours, *peers = compared(TOOLS, every_hour=False).values()
    print(f"\nOne design of the sweep, over the faster peer: {ours / min(peers):.3f}\n")
    compared(ON_EVERY_HOUR, every_hour=True)
