"""The rule of `control`, hour by hour. Numba compiles it once, and keeps it beside this file."""

from collections.abc import Callable
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numba import float64, njit, types, void

from ...plants.arrays import Array

BUFFER_HOURS = 12


class _Curve(NamedTuple):
    """A machine's input: `cycling` for each kWh below the `least` load, and then a parabola.

    Beyond its `capacity`, which only a plan for later hours can ask of it, each kWh takes `full`.
    """

    capacity: float
    full: float
    idle: float
    slope: float
    bend: float
    cycling: float
    least: float


_inner: Any = njit(error_model="numpy")


@_inner
def _curve(capacity: float, full: float, idle: float, square: float, least: float) -> _Curve:
    bend = full * square / capacity if capacity > 0 else 0.0
    cycling = full * (1 + idle * (1 / least - 1) - square * (1 - least))
    slope = full * (1 - idle - square)
    return _Curve(capacity, full, full * idle * capacity, slope, bend, cycling, capacity * least)


@_inner
def _input_for(curve: _Curve, output: float) -> float:
    if output < curve.least:
        return output * curve.cycling
    if output < curve.capacity:
        return curve.idle + output * (curve.slope + output * curve.bend)
    return output * curve.full


@_inner
def _output_from(curve: _Curve, supply: float) -> float:
    if supply < curve.least * curve.cycling:
        return supply / curve.cycling
    if supply >= curve.capacity * curve.full:
        return supply / curve.full
    useful, half = supply - curve.idle, curve.slope / 2
    return useful / (half + sqrt(abs(half * half + curve.bend * useful)))


def _compiled(function: Callable[..., None]) -> Any:
    by_hour, by_plant = (types.Array(float64, rank, "A", readonly=True) for rank in (2, 1))
    signature = void(*[by_hour] * 8, *[by_plant] * 3, *[float64] * 4, float64[:, :, ::1])
    try:
        return njit(signature, cache=True, error_model="numpy")(function)
    except (RuntimeError, OSError):
        # There is no folder to keep it in.
        return njit(signature, error_model="numpy")(function)


@_compiled
def run_hours(
    load: Array,
    free: Array,
    firm: Array,
    cheap: Array,
    capacity: Array,
    full: Array,
    idle: Array,
    square: Array,
    cold_room: Array,
    buffer_room: Array,
    buffer_rate: Array,
    cold_keep: float,
    buffer_keep: float,
    efficiency: float,
    least: float,
    flows: Array,
) -> None:
    """Fills `flows`, by plant and hour, in the order in which `control.step_through` gives them."""
    hours, plants = load.shape
    cold_wanted, both_wanted = np.empty(hours), np.empty(hours)
    for p in range(plants):
        room, rate, summed = buffer_room[p], buffer_rate[p], 0.0
        for h in range(hours):
            summed += full[h, p]
        both_room = cold_room[p] + room * efficiency * hours / summed
        # The head and its sources limit each other, but for what the buffer evens out between them.
        evened = min(room / BUFFER_HOURS, rate)

        # Backwards: what must be in store at the end of each hour, for the shortfalls to come.
        cold_reserve = both_reserve = 0.0
        for h in range(hours - 1, -1, -1):
            cold_wanted[h], both_wanted[h] = load[h, p] + cold_reserve, load[h, p] + both_reserve
            if both_room > 0:
                curve = _curve(capacity[h, p], full[h, p], idle[h, p], square[h, p], least)
                most = min(curve.capacity, _output_from(curve, free[h, p] + firm[h, p] + evened))
                cold_reserve = min(max((cold_wanted[h] - most) / cold_keep, 0.0), cold_room[p])
                most = _output_from(curve, free[h, p] + cheap[h, p])
                most = min(most, curve.capacity + evened / curve.full)
                short = (both_wanted[h] - most) / min(cold_keep, buffer_keep)
                both_reserve = min(max(short, 0.0), both_room)

        in_cold = in_buffer = 0.0
        for h in range(hours):
            curve = _curve(capacity[h, p], full[h, p], idle[h, p], square[h, p], least)
            in_cold, in_buffer = in_cold * cold_keep, in_buffer * buffer_keep
            stored = in_buffer * efficiency
            at_hand = free[h, p] + min(stored, rate)
            needed = _input_for(curve, both_wanted[h] - in_cold) - stored - free[h, p]
            must_burn = min(max(needed, 0.0), firm[h, p])

            wanted = max(cold_wanted[h] - in_cold, _output_from(curve, at_hand + must_burn))
            possible = min(curve.capacity, _output_from(curve, at_hand + firm[h, p]))
            made = max(min(min(wanted, possible), load[h, p] + cold_room[p] - in_cold), 0.0)
            drawn = _input_for(curve, made)

            lack, can_charge = drawn - free[h, p], min((room - in_buffer) / efficiency, rate)
            burnt = max(max(drawn - at_hand, min(must_burn, lack + can_charge)), 0.0)
            net = min(burnt - lack, can_charge)
            in_buffer = max(in_buffer + min(net * efficiency, net / efficiency), 0.0)
            in_cold = max(in_cold + made - load[h, p], 0.0)
            flows[0, p, h], flows[1, p, h], flows[2, p, h] = made, drawn, burnt
            flows[3, p, h], flows[4, p, h] = in_cold, in_buffer
