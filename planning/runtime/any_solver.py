"""Any solver that Pyomo drives. Each solve hands it the whole model again."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept
from pyomo.core.expr import LinearExpression, MonomialTermExpression
from pyomo.repn import generate_standard_repn

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import Array
from .backend import TO_THE_END, Backend, Effort, Status, bounds_of

# What solvers call the gap, the time limit and the limit on nodes. Any other keeps its own
# defaults.
_OPTIONS = {
    "cbc": ("ratioGap", "sec", "maxNodes"),
    "glpk": ("mipgap", "tmlim", None),
    "scip": ("limits/gap", "limits/time", "limits/nodes"),
    "gurobi": ("MIPGap", "TimeLimit", "NodeLimit"),
    "cplex": ("mip_tolerances_mipgap", "timelimit", "mip_limits_nodes"),
}
_ENDED = pyo.TerminationCondition
_EARLY = (_ENDED.feasible, _ENDED.maxTimeLimit, _ENDED.maxEvaluations, _ENDED.maxIterations)
_INTEGER = 1e-5


def find_solver(name: str) -> Any:
    # Pyomo logs a traceback for a name that it does not know.
    with LoggingIntercept(module="pyomo"):
        solver = pyo.SolverFactory(name)
        if solver.available(exception_flag=False):
            return solver
    raise InputError(
        worded(
            'solver.name: Pyomo finds no solver "{name}". Install it so that its program is on '
            'the PATH, or leave the key out to use "highs", which comes with Coolsite.',
            name=name,
        )
    )


class PyomoBackend(Backend):
    """The solver always gets a minimum to find, as some report a maximum with the wrong sign."""

    def __init__(self, model: pyo.ConcreteModel, name: str, log: bool = False) -> None:
        super().__init__(model, list(model.component_data_objects(pyo.Var)))
        self._solver, self._names, self._log = find_solver(name), _OPTIONS.get(name), log
        stated = generate_standard_repn(self.goal.expr, quadratic=False)
        self._costs, self._offset = np.zeros(len(self.variables)), float(stated.constant)
        self._costs[self.columns(stated.linear_vars)] = stated.linear_coefs
        self.goal.deactivate()
        model.least = pyo.Objective(expr=0)
        model.dual = pyo.Suffix()

    def set_bounds(self, columns: Array, least: Array, most: Array) -> None:
        for column, *bounds in zip(columns.tolist(), least.tolist(), most.tolist(), strict=True):
            self.variables[column].bounds = tuple(bounds)

    def set_costs(self, columns: Array, costs: Array) -> None:
        self._costs[columns] = costs

    def set_integer(self, columns: Array, integer: bool) -> None:
        for column in columns.tolist():
            variable = self.variables[column]
            # Bounds that follow from its domain are stated before that changes.
            variable.bounds = variable.bounds
            variable.domain = pyo.Integers if integer else pyo.Reals

    def add_rows(self, constraints: Iterable[pyo.Constraint]) -> None:
        """The model is written anew for each solve."""

    def solve(self, effort: Effort = TO_THE_END) -> Status:
        model, integer = self.model, np.array([each.is_integer() for each in self.variables])
        terms = zip((self.sign * self._costs).tolist(), self.variables, strict=True)
        model.least.expr = LinearExpression([MonomialTermExpression(t) for t in terms if t[0]])
        model.dual.clear()
        model.dual.direction = pyo.Suffix.LOCAL if integer.any() else pyo.Suffix.IMPORT
        # A solver's gap is over its solution, and ours is over the bound.
        gap = effort.gap / (1 + effort.gap)
        seconds = math.ceil(effort.seconds) if math.isfinite(effort.seconds) else None
        limits = zip(self._names or (), (gap, seconds, effort.nodes), strict=False)
        options = {name: value for name, value in limits if name and value is not None}
        with LoggingIntercept(module="pyomo"):
            results = self._solver.solve(
                model, tee=self._log, load_solutions=False, options=options
            )
            ended = results.solver.termination_condition
            self.bound = -self.sign * np.inf
            if ended in (_ENDED.infeasible, _ENDED.infeasibleOrUnbounded):
                return Status.INFEASIBLE
            if ended not in (_ENDED.optimal, *_EARLY) or len(results.solution) == 0:
                return Status.STOPPED
            # A solver reports no value for a variable that is zero, or that nothing uses.
            unused = np.clip(0, *bounds_of(self.variables)).tolist()
            for variable, value in zip(self.variables, unused, strict=True):
                variable.set_value(value, skip_validation=True)
            model.solutions.load_from(results)
        self._values = np.array([variable.value for variable in self.variables], float)
        if np.abs(self._values - self._values.round())[integer].max(initial=0) > _INTEGER:
            return Status.STOPPED
        self.objective = float(self._costs @ self._values) + self._offset
        if ended != _ENDED.optimal:
            return Status.FEASIBLE
        if not integer.any():
            self.bound = self.objective
        elif self._names is not None:
            self.bound = self.objective - self.sign * gap * abs(self.objective)
        return Status.OPTIMAL

    def values(self, columns: Array | slice = slice(None)) -> Array:
        return self._values[columns].copy()

    def prices(self, constraints: Iterable[pyo.Constraint | None]) -> Array:
        dual = self.model.dual
        return np.array([0 if row is None else abs(dual.get(row, 0)) for row in constraints], float)
