"""When a plant burns fuel and when it fills its storage.

The rule is one that an operator with a weather forecast could follow. Free energy is used first,
and stored if it cannot be used. Fuel is burnt as late as it can be, but early enough to fill the
storage before a peak that the machines could not meet alone, or before the grid's peak hours.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...plants.arrays import HOURS_PER_YEAR, Array, share
from ...plants.equipment import part_load_factor
from .system import UNLIMITED

NOTHING = np.zeros(HOURS_PER_YEAR)
NOTHING.flags.writeable = False


def _hourly(figure: Array | float) -> Array:
    is_hourly = isinstance(figure, np.ndarray) and figure.size > 1
    return (
        np.ascontiguousarray(figure, float) if is_hourly else np.full(HOURS_PER_YEAR, figure, float)
    )


def total(flows: Iterable[Array | float]) -> Array:
    """In each hour. It may be one of the flows itself, and must not be changed in place."""
    first, *others = list(flows) or [NOTHING]
    return _hourly(sum(others, first))


@dataclass(frozen=True)
class DispatchedMachine:
    """Each figure is a number, or has one for each hour."""

    capacity: Array | float
    input_per_kwh: Array | float = 1.0
    idle_share: Array | float = 0.0
    square_share: Array | float = 0.0
    minimum_load: float = 1.0

    def factor(self, load: Array) -> Array:
        return part_load_factor(load, self.idle_share, self.minimum_load, self.square_share)

    def load_at(self, output: Array) -> Array:
        return output * share(1.0, of=self.capacity)

    @property
    def is_linear(self) -> bool:
        return not (np.count_nonzero(self.idle_share) or np.count_nonzero(self.square_share))

    def input_for(self, output: Array) -> Array:
        if self.is_linear:
            return output * self.input_per_kwh
        return output * self.input_per_kwh * self.factor(self.load_at(output))


@dataclass(frozen=True)
class Tank:
    room: float
    keep: float = 1.0
    efficiency: float = 1.0
    rate: float = 0.0


class Flows(NamedTuple):
    """The head has `made` and `drawn` these, and the firm sources have `burnt` to give that."""

    made: Array
    drawn: Array
    burnt: Array
    free_used: Array
    unmet: Array
    cold_level: Array
    buffer_level: Array


def step_through(
    load: Array,
    head: DispatchedMachine | None,
    free: Array,
    firm: Array,
    cheap: Array,
    cold: Tank,
    buffer: Tank,
) -> Flows:
    """`cold` stands after the head and `buffer` before it. Both start the year empty.

    `cheap` is the part of `firm` that is worth filling them with. With no head, the load is met
    directly.
    """
    from .hourly_loop import run_hours

    if head is None and not buffer.room:
        made = np.minimum(load, free + firm)
        free_used = np.minimum(made, free)
        return Flows(made, made, made - free_used, free_used, load - made, NOTHING, NOTHING)
    head = head or DispatchedMachine(UNLIMITED)
    curve = (head.capacity, head.input_per_kwh, head.idle_share, head.square_share)
    tanks = (cold.room, cold.keep, buffer.room, buffer.keep, buffer.rate, buffer.efficiency)
    flows = np.empty((len(Flows._fields), HOURS_PER_YEAR))
    given = map(_hourly, (load, free, firm, cheap, *curve))
    run_hours(*given, float(head.minimum_load), *map(float, tanks), flows)
    return Flows(*flows)
