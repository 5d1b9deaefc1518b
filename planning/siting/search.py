"""Step two, second half: the search for the best choice of projects."""

import time
from dataclasses import dataclass, replace

import numpy as np
from pyomo.common.gc_manager import PauseGC

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import Array
from ..runtime.backend import Backend, Effort, ModelError, Status, bounds_of
from ..runtime.highs import HighsBackend
from ..runtime.progress import show_gap
from ..study.schema import HIGHS, Solver
from .model import build_model, row_scale
from .problem import SitingProblem

WHOLE = 1e-6
NODES, NEIGHBOURHOODS, PROJECTS_PER_NEIGHBOURHOOD = 500, 6, 8
FEW_PROJECTS = 1000
# Of a target that cannot be met, whole plants are asked for this share of what fractions reach.
NEARLY = 0.98


@dataclass(frozen=True, eq=False)
class Solution:
    """How many plants of each project to build, and the MWh on each haul in each period.

    No plan from the same list of projects has a higher objective than `bound`. The prices are what
    the objective gains from one more unit of each slice of demand, of each pool in each period,
    and of each constraint, with plants in fractions.
    """

    built: Array
    hauled_mwh: Array
    objective: float
    bound: float
    claim_prices: Array
    residue_prices: Array
    constraint_prices: Array

    @property
    def gap(self) -> float:
        return (self.bound - self.objective) / abs(self.bound) if self.bound else 0.0


def nothing_chosen(problem: SitingProblem) -> Solution:
    return Solution(
        np.zeros(len(problem.count), int),
        np.zeros(problem.haul_cost.shape),
        0.0,
        0.0,
        np.zeros(len(problem.room)),
        np.zeros(problem.supply_mwh.shape),
        np.zeros(len(problem.constraints)),
    )


def time_left(solver: Solver, deadline: float, share: float = 1.0) -> Solver:
    return replace(solver, time_limit_s=share * (deadline - time.monotonic()))


def _backend(problem: SitingProblem, solver: Solver) -> Backend:
    # Building makes so many objects that collecting garbage meanwhile would double its time.
    with PauseGC():
        model = build_model(problem)
    if solver.name != HIGHS:
        from ..runtime.any_solver import PyomoBackend

        return PyomoBackend(model, solver.name, solver.log)
    unit = max(float(np.median(np.abs(problem.objective))) / 100, 1e-6)
    try:
        return HighsBackend(model, unit, solver.log)
    except ModelError as error:
        raise InputError(
            worded("The added constraints must be linear, and able to hold: {error}", error=error)
        ) from None


class Search:
    """One model, solved within different limits on what may be built."""

    def __init__(self, problem: SitingProblem, solver: Solver, nearly: float = NEARLY) -> None:
        self.problem, self.solver, self.gap = problem, solver, solver.gap
        self.deadline = time.monotonic() + solver.time_limit_s
        self.backend = backend = _backend(problem, solver)
        m = backend.model
        self.plants, self.flows, self.missed, self.excused = (
            backend.columns(variables.values())
            for variables in (m.plants, m.haul_mwh, m.missed, m.excused)
        )
        # Added constraints may have bounded or fixed some plants.
        self.least, self.most = bounds_of(m.plants.values())
        self.targets = [constraint for constraint in problem.constraints if constraint.is_target]
        self.nothing = np.zeros(len(problem.count))
        self.best: Array = self.nothing
        self.best_objective = -np.inf if self.targets or problem.conflict else 0.0
        # With every project open, presolve finds too little to repay its time.
        self.bound, self.reachable = self.relax(self.nothing, problem.count, presolve=False), True
        if (missed := backend.values(self.missed)).max(initial=0) > WHOLE:
            self.reachable = False
            self._excuse(np.where(missed > WHOLE, 1 - nearly * (1 - missed), 0))
        self.relaxed = self._in_fractions()
        self.shares = self.relaxed.built

    def again(self, problem: SitingProblem) -> "Search":
        """Of another list, in the time that is left."""
        return Search(problem, time_left(self.solver, self.deadline))

    def _in_fractions(self) -> Solution:
        problem, backend, m = self.problem, self.backend, self.backend.model
        residue_prices = np.zeros(problem.supply_mwh.shape)
        pools = np.array(list(m.residue_is_burnt_once), int).reshape(-1, 2)
        residue_prices[tuple(pools.T)] = backend.prices(m.residue_is_burnt_once.values())
        rows = dict(m.budgets_caps_and_targets_hold.items())
        prices = backend.prices(map(rows.get, range(len(problem.constraints))))
        return Solution(
            # A trace below zero would give a tile a budget that not even an empty plan keeps to.
            np.maximum(backend.values(self.plants), 0),
            self.hauled_mwh(),
            self.bound,
            self.bound,
            backend.prices(m.demand_is_served_once.values()),
            residue_prices,
            prices * [row_scale(constraint) for constraint in problem.constraints],
        )

    def _excuse(self, shares: Array) -> None:
        self.backend.set_bounds(self.excused, np.zeros(len(shares)), shares)
        self.bound = self.relax(self.nothing, self.problem.count)

    def _solve(self, least: Array, most: Array, integer: bool, effort: Effort) -> Status:
        least, most = np.maximum(least, self.least), np.minimum(most, self.most)
        if (least > most).any():
            return Status.INFEASIBLE
        self.backend.set_integer(self.plants, integer)
        self.backend.set_bounds(self.plants, least, most)
        return self.backend.solve(effort)

    def relax(self, least: Array, most: Array, presolve: bool = True) -> float:
        """The objective with plants in fractions. This is always finished, whatever the time."""
        status = self._solve(least, most, False, Effort(presolve=presolve))
        if status is not Status.OPTIMAL and self.problem.conflict:
            raise InputError(self.problem.conflict)
        if status is not Status.OPTIMAL:
            raise RuntimeError(f"The siting model ended as {status.name}.")
        return self.backend.objective

    def fractions(self, least: Array, most: Array) -> tuple[float, Array]:
        """The objective and the plants of the relaxation. The first is -inf if there is none."""
        if self._solve(least, most, False, Effort(presolve=False)) is not Status.OPTIMAL:
            return -np.inf, self.nothing
        return self.backend.objective, self.backend.values(self.plants)

    def shares_at(self, objective: Array, most: Array) -> Array | None:
        """The plants, in fractions, that would be built if each added this to the objective."""
        self.backend.set_costs(self.plants, objective)
        status = self._solve(self.nothing, most, False, Effort())
        shares = self.backend.values(self.plants) if status is Status.OPTIMAL else None
        self.backend.set_costs(self.plants, self.problem.objective)
        return shares

    @property
    def enough(self) -> float:
        return self.bound - self.gap * abs(self.bound)

    @property
    def is_done(self) -> bool:
        return self.best_objective >= self.enough or self.seconds_left < 0

    @property
    def has_few_projects(self) -> bool:
        """A search of so few projects as a whole is quicker than that of their neighbourhoods."""
        return len(self.problem.count) <= FEW_PROJECTS and not self.targets

    @property
    def _must_stop(self) -> bool:
        """Its time is up, and it has a plan to give."""
        return bool(self.best.any()) and self.seconds_left < 0

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def improve(self, least: Array, most: Array, gap: float, nodes: int | None = NODES) -> None:
        """With whole plants. Nodes, unlike seconds, are the same in every run."""
        if self._must_stop:
            return
        effort = Effort(gap, max(self.seconds_left, 1.0), nodes, afresh=True, watch=self._show)
        if self.best.any():
            effort = replace(effort, enough=self.enough, start=self._best_in_full)
        self._keep_if_better(self._solve(least, most, True, effort))

    def _show(self, objective: float) -> None:
        if self.bound and np.isfinite(best := max(objective, self.best_objective)):
            show_gap((self.bound - best) / abs(self.bound), self.gap)

    def offer(self, built: Array) -> None:
        """A plan found elsewhere. Rounding may have put it just over a limit."""
        self._keep_if_better(self._solve(built, built, False, Effort()))

    def _keep_if_better(self, status: Status) -> None:
        if status.has_solution and self.backend.objective > self.best_objective:
            self._best_in_full, self.best_objective = self.backend.values(), self.backend.objective
            self.best = np.round(self._best_in_full[self.plants])

    def round_off(self) -> None:
        floor = np.floor(self.shares + WHOLE)
        self.improve(floor, np.ceil(self.shares - WHOLE), self.gap / 10)
        if not self.best.any():
            self.offer(floor)

    def search_neighbourhoods(self, most: int = NEIGHBOURHOODS) -> None:
        """Search again around the projects that lost most by rounding, mostly in a few cities."""
        problem, tried = self.problem, np.zeros(len(self.shares), bool)
        for _ in range(most):
            if self.is_done:
                break
            lost = np.where(tried, 0, (self.shares - self.best) * np.abs(problem.objective))
            worst = np.isin(
                np.arange(len(lost)), np.argsort(-lost, kind="stable")[:PROJECTS_PER_NEIGHBOURHOOD]
            )
            near = worst | (problem.claims.T @ (problem.claims @ worst) > 0)
            self.improve(
                np.where(near, 0, self.best),
                np.where(near, problem.count, self.best),
                self.gap / 10,
            )
            tried |= near

    def allow_misses(self, most: float) -> None:
        count = len(self.targets)
        self.backend.set_bounds(self.missed, np.zeros(count), np.full(count, most))

    def _meet_targets(self) -> None:
        """A narrow miss costs less than the gap, and would pass for a target out of reach."""
        self.allow_misses(0)
        if self.problem.shortfalls(self.best).max() <= WHOLE:
            return
        objective, self.best_objective = self.best_objective, -np.inf
        for least in (self.best, self.nothing):
            self.improve(least, self.problem.count, self.gap / 10)
            if np.isfinite(self.best_objective):
                return
        self.best_objective = objective
        self.allow_misses(np.inf)

    def search_all(self) -> None:
        if self.targets and self.reachable:
            self._meet_targets()
        if self.reachable and not self.is_done:
            self.prove(self.problem.count, None)

    def prove(self, most: Array, nodes: int | None) -> None:
        """`most` must bar no project that could be in a better plan than the best so far."""
        if self._must_stop:
            return
        self.improve(self.nothing, most, self.gap, nodes)
        proven, best = self.backend.bound, self.best_objective
        if np.isfinite(proven) and proven >= best - WHOLE * abs(best):
            self.bound = min(self.bound, proven)

    def hauled_mwh(self) -> Array:
        mwh = np.zeros(self.problem.haul_cost.shape)
        hauls = np.array(list(self.backend.model.haul_mwh), int).reshape(-1, 2)
        mwh[tuple(hauls.T)] = self.backend.values(self.flows)
        return np.where(mwh > 1e-7, mwh, 0)

    def solution(self) -> Solution:
        """The bound is for plans that come at least as near to each target."""
        self.allow_misses(np.inf)
        if (missed := self.problem.shortfalls(self.best)).max(initial=0) > WHOLE:
            self._excuse(np.maximum(missed, 0))
        # With the plants fixed, what is left is the cheapest way to haul their fuel.
        objective = self.relax(self.best, self.best)
        return replace(
            self.relaxed,
            built=self.best.astype(int),
            hauled_mwh=self.hauled_mwh(),
            objective=objective,
            bound=max(self.bound, objective),
        )
