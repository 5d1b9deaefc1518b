"""What the models ask of a solver. `highs` answers quickly, and `any_solver` for all the others."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import pyomo.core as pyo

from ...plants.arrays import Array


class Status(Enum):
    """`FEASIBLE` has a solution that a limit stopped it from improving, and `STOPPED` has none."""

    OPTIMAL = auto()
    FEASIBLE = auto()
    INFEASIBLE = auto()
    STOPPED = auto()

    @property
    def has_solution(self) -> bool:
        return self in (Status.OPTIMAL, Status.FEASIBLE)


@dataclass(frozen=True, eq=False)
class Effort:
    """When to stop: within `gap`, at a limit, or at an objective that is `enough`.

    The rest are hints. `start` is a solution, and `afresh` says that the last one is of no use.
    `watch` is told the best objective so far, now and then.
    """

    gap: float = 0.0
    seconds: float = np.inf
    nodes: int | None = None
    enough: float | None = None
    start: Array | None = None
    afresh: bool = False
    presolve: bool = True
    watch: Callable[[float], None] | None = None


TO_THE_END = Effort()


class ModelError(ValueError):
    """The model is not one that a solver of MILPs can take."""


class Backend(ABC):
    """Solves a linear model as Pyomo states it, with its domains, bounds, costs and sense.

    A search may then narrow or relax it, by the `columns` of its variables. Every figure is in the
    unit and sense of the model's own objective.
    """

    model: pyo.ConcreteModel
    objective: float
    # No solution is better. It is infinite where the solver has proven nothing.
    bound: float

    def __init__(self, model: pyo.ConcreteModel, variables: list[pyo.Var]) -> None:
        self.model, self.variables = model, variables
        self._column = {id(variable): index for index, variable in enumerate(variables)}
        self.goal = next(model.component_data_objects(pyo.Objective, active=True))
        self.sign = 1 if self.goal.sense == pyo.minimize else -1

    def columns(self, variables: Iterable[pyo.Var]) -> Array:
        return np.array([self._column[id(variable)] for variable in variables], np.int32)

    @abstractmethod
    def set_bounds(self, columns: Array, least: Array, most: Array) -> None: ...

    @abstractmethod
    def set_costs(self, columns: Array, costs: Array) -> None:
        """Their coefficients in the objective."""

    @abstractmethod
    def set_integer(self, columns: Array, integer: bool) -> None: ...

    @abstractmethod
    def add_rows(self, constraints: Iterable[pyo.Constraint]) -> None:
        """Those that have been added to the model since."""

    @abstractmethod
    def solve(self, effort: Effort = TO_THE_END) -> Status: ...

    @abstractmethod
    def values(self, columns: Array | slice = slice(None)) -> Array: ...

    @abstractmethod
    def prices(self, constraints: Iterable[pyo.Constraint | None]) -> Array:
        """What one more unit of each limit would gain. It is zero after a solve with integers."""


def bounds_of(variables: Iterable[pyo.Var]) -> tuple[Array, Array]:
    pairs = [(each.value, each.value) if each.fixed else each.bounds for each in variables]
    least, most = np.array(pairs, float).reshape(-1, 2).T
    return np.where(np.isnan(least), -np.inf, least), np.where(np.isnan(most), np.inf, most)
