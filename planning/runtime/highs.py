"""A Pyomo model compiled into HiGHS, which then stays alive and takes its changes as arrays.

Pyomo's own persistent interface passes rows one at a time, which takes longer than solving them.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import highspy
import numpy as np
import pyomo.core as pyo
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.common.gc_manager import PauseGC
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

from ...plants.arrays import Array
from .backend import TO_THE_END, Backend, Effort, ModelError, Status, bounds_of
from .hourly_lp import Matrices

_ENDED = highspy.HighsModelStatus
_INFEASIBLE = (_ENDED.kInfeasible, _ENDED.kUnboundedOrInfeasible)
_ANY_NODES = 2**31 - 1
_FOR_SMALL_LPS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    # The primal method where the last solution is still feasible, and otherwise the dual.
    "simplex_strategy": 0,
}


def _run_apart(
    highs: highspy.Highs, run: Callable[[], object], meanwhile: Callable[[], None] | None = None
) -> None:
    """On a thread of its own, so that this one can hear Ctrl-C.

    HiGHS also fixes its number of threads for the thread that first calls it. So our setting
    neither meets that of the caller's own models, nor binds them.
    """

    def run_and_end() -> None:
        run()
        # On Windows, a thread that ends while HiGHS's scheduler is alive can hang.
        highspy.Highs.resetGlobalScheduler(False)

    worker = threading.Thread(target=run_and_end, daemon=True)
    worker.start()
    try:
        while worker.is_alive():
            worker.join(0.1)
            if meanwhile:
                meanwhile()
    except KeyboardInterrupt:
        highs.setOptionValue("time_limit", 0.0)
        raise


class RepricedLp:
    """A small, well-scaled LP that is solved at many prices, each time from the last solution."""

    def __init__(self, stated: Matrices) -> None:
        self._highs = highs = highspy.Highs()
        for name, value in _FOR_SMALL_LPS.items():
            highs.setOptionValue(name, value)
        matrix, (rows, columns) = stated.matrix, stated.matrix.shape
        bounds = np.zeros(columns), np.full(columns, np.inf), stated.least, stated.most
        entries = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data
        by_column, minimise, continuous = 1, 1, np.zeros(columns, np.int32)
        head = columns, rows, matrix.nnz, by_column, minimise, 0.0
        highs.passModel(*head, stated.costs, *bounds, *entries, continuous)

    def solve(
        self, costs: Array, least: Array, most: Array, first_most: Array | None = None
    ) -> Status:
        """With these for its first columns.

        With `first_most` it starts afresh, from its solution within those lower limits. That is
        quicker where presolve then removes what would seldom be used.
        """
        highs, columns = self._highs, np.arange(len(costs), dtype=np.int32)
        highs.changeColsCost(len(columns), columns, costs)

        def run() -> None:
            if first_most is not None:
                highs.clearSolver()
                if (first_most < most).any():
                    highs.changeColsBounds(len(columns), columns, least, first_most)
                    highs.run()
            highs.changeColsBounds(len(columns), columns, least, most)
            highs.run()

        _run_apart(highs, run)
        if (ended := highs.getModelStatus()) in _INFEASIBLE:
            return Status.INFEASIBLE
        return Status.OPTIMAL if ended == _ENDED.kOptimal else Status.STOPPED

    @property
    def objective(self) -> float:
        return self._highs.getObjectiveValue()

    @property
    def values(self) -> list[float]:
        return self._highs.getSolution().col_value

    @property
    def reduced_costs(self) -> list[float]:
        return self._highs.getSolution().col_dual


class HighsBackend(Backend):
    """HiGHS counts the objective in `unit`, so that its tolerances suit the model's size."""

    def __init__(self, model: pyo.ConcreteModel, unit: float = 1.0, log: bool = False) -> None:
        try:
            with PauseGC():
                self._form = form = LinearStandardFormCompiler().write(model, mixed_form=True)
        except (ValueError, InfeasibleConstraintException) as error:
            raise ModelError(str(error)) from error
        # The compiler leaves out variables that nothing uses yet.
        compiled = set(map(id, form.columns))
        idle = [v for v in model.component_data_objects(pyo.Var) if id(v) not in compiled]
        super().__init__(model, [*form.columns, *idle])
        self._unit, self._highs = unit, highspy.Highs()
        # One thread keeps the search, and so the plan, the same from run to run.
        self._set_options(output_flag=log, threads=1)
        side, limit = np.array([row.bound_type for row in form.rows]), np.asarray(form.rhs, float)
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = len(limit), len(self.variables)
        lp.col_cost_ = np.pad(form.c.toarray()[0], (0, len(idle))) / unit
        lp.offset_ = float(form.c_offset[0]) / unit
        lp.col_lower_, lp.col_upper_ = bounds_of(self.variables)
        lp.row_lower_ = np.where(side <= 0, limit, -np.inf)
        lp.row_upper_ = np.where(side >= 0, limit, np.inf)
        lp.a_matrix_.start_ = np.pad(form.A.indptr, (0, len(idle)), "edge")
        lp.a_matrix_.index_, lp.a_matrix_.value_ = form.A.indices, form.A.data
        self._highs.passModel(lp)
        found: list[float] = []
        self._found = found
        self._highs.cbMipImprovingSolution.subscribe(
            lambda event: found.append(event.data_out.objective_function_value)
        )
        self._integer = np.zeros(len(self.variables), bool)
        if len(integers := self.columns(v for v in self.variables if v.is_integer())):
            self.set_integer(integers, True)

    def _set_options(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def set_bounds(self, columns: Array, least: Array, most: Array) -> None:
        least, most = np.asarray(least, float), np.asarray(most, float)
        self._highs.changeColsBounds(len(columns), columns, least, most)

    def set_costs(self, columns: Array, costs: Array) -> None:
        self._highs.changeColsCost(len(columns), columns, self.sign * costs / self._unit)

    def set_integer(self, columns: Array, integer: bool) -> None:
        self._integer[columns] = integer
        kinds = np.full(len(columns), integer, np.uint8)
        self._highs.changeColsIntegrality(len(columns), columns, kinds)

    def add_rows(self, constraints: Iterable[pyo.Constraint]) -> None:
        for row in constraints:
            body = generate_standard_repn(row.body, quadratic=False)
            least = -np.inf if row.lb is None else row.lb - body.constant
            most = np.inf if row.ub is None else row.ub - body.constant
            columns = self.columns(body.linear_vars)
            self._highs.addRow(
                least, most, len(columns), columns, np.array(body.linear_coefs, float)
            )

    def solve(self, effort: Effort = TO_THE_END) -> Status:
        highs, enough = self._highs, effort.enough
        self._set_options(
            presolve="choose" if effort.presolve else "off",
            time_limit=float(effort.seconds),
            mip_rel_gap=float(effort.gap),
            mip_max_nodes=effort.nodes or _ANY_NODES,
            # In a short search this takes a fifth of the time, and gains little.
            mip_heuristic_run_root_reduced_cost=effort.nodes is None,
            objective_target=-np.inf if enough is None else self.sign * enough / self._unit,
        )
        if effort.afresh:
            highs.clearSolver()
        if effort.start is not None:
            start = highspy.HighsSolution()
            start.col_value = effort.start
            highs.setSolution(start)
        self._found[:] = [np.inf]

        def meanwhile() -> None:
            if effort.watch:
                effort.watch(self.sign * self._found[-1] * self._unit)

        _run_apart(highs, highs.run, meanwhile)
        ended, info = highs.getModelStatus(), highs.getInfo()
        self.objective = self.sign * info.objective_function_value * self._unit
        least = info.mip_dual_bound if self._integer.any() else info.objective_function_value
        self.bound = self.sign * least * self._unit
        if ended in _INFEASIBLE:
            return Status.INFEASIBLE
        if ended == _ENDED.kOptimal:
            return Status.OPTIMAL
        is_solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
        return Status.FEASIBLE if is_solved else Status.STOPPED

    def values(self, columns: Array | slice = slice(None)) -> Array:
        return np.array(self._highs.getSolution().col_value)[columns]

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for index, row in enumerate(self._form.rows):
            rows[id(row.constraint)].append(index)
        return rows

    def prices(self, constraints: Iterable[pyo.Constraint | None]) -> Array:
        duals = self._highs.getSolution().row_dual
        rows = [self._rows.get(id(constraint), []) for constraint in constraints]
        if self._integer.any():
            return np.zeros(len(rows))
        return self._unit * np.array([sum(abs(duals[row]) for row in own) for own in rows], float)
