"""The rule of `control`, hour by hour. Numba compiles it once, and keeps it beside this file."""

from collections.abc import Callable
from functools import partial
from math import sqrt
from typing import Any, NamedTuple

from numba import float64, njit, types, void

from ...plants.arrays import Array

BUFFER_HOURS = 12
BY_HOUR = types.Array(float64, 1, "C", readonly=True)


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
    if curve.bend == 0:
        return (supply - curve.idle) / curve.slope
    useful, half = supply - curve.idle, curve.slope / 2
    return useful / (half + sqrt(abs(half * half + curve.bend * useful)))


def compiled(function: Callable[..., None], signature: Any) -> Any:
    try:
        return njit(signature, cache=True, error_model="numpy")(function)
    except (RuntimeError, OSError):
        # There is no folder to keep it in.
        return njit(signature, error_model="numpy")(function)


@partial(compiled, signature=void(*[BY_HOUR] * 8, *[float64] * 7, float64[:, ::1]))
def run_hours(
    load: Array,
    free: Array,
    firm: Array,
    cheap: Array,
    capacity: Array,
    full: Array,
    idle: Array,
    square: Array,
    least: float,
    cold_room: float,
    cold_keep: float,
    room: float,
    buffer_keep: float,
    rate: float,
    efficiency: float,
    flows: Array,
) -> None:
    """Fills `flows` in the order of `control.Flows`. `room` and what follows are the buffer's."""
    hours = len(load)
    cold_wanted, both_wanted = load.copy(), load.copy()
    both_room = cold_room + (room and room * efficiency * hours / full.sum())
    # The head and its sources limit each other, but for what the buffer evens out between them.
    evened = min(room / BUFFER_HOURS, rate)
    # Each hour waits for the one before, and a product is ready sooner than a quotient.
    per_cold, per_both, per_stored = 1 / cold_keep, 1 / min(cold_keep, buffer_keep), 1 / efficiency

    # Backwards: what must be in store at the end of each hour, for the shortfalls to come.
    cold_reserve = both_reserve = 0.0
    for h in range(hours - 1 if both_room else -1, -1, -1):
        cold_wanted[h], both_wanted[h] = load[h] + cold_reserve, load[h] + both_reserve
        curve = _curve(capacity[h], full[h], idle[h], square[h], least)
        most = min(curve.capacity, _output_from(curve, free[h] + firm[h] + evened))
        cold_reserve = min(max((cold_wanted[h] - most) * per_cold, 0.0), cold_room)
        most = _output_from(curve, free[h] + cheap[h])
        most = min(most, curve.capacity + evened / curve.full)
        both_reserve = min(max((both_wanted[h] - most) * per_both, 0.0), both_room)

    in_cold = in_buffer = 0.0
    for h in range(hours):
        curve = _curve(capacity[h], full[h], idle[h], square[h], least)
        in_cold, in_buffer = in_cold * cold_keep, in_buffer * buffer_keep
        stored = in_buffer * efficiency
        at_hand = free[h] + min(stored, rate)
        needed = _input_for(curve, both_wanted[h] - in_cold) - stored - free[h]
        must_burn = min(max(needed, 0.0), firm[h])

        wanted = max(cold_wanted[h] - in_cold, _output_from(curve, at_hand + must_burn))
        possible = min(curve.capacity, _output_from(curve, at_hand + firm[h]))
        made = max(min(min(wanted, possible), load[h] + cold_room - in_cold), 0.0)
        drawn = _input_for(curve, made)

        lack, can_charge = drawn - free[h], min((room - in_buffer) * per_stored, rate)
        burnt = max(max(drawn - at_hand, min(must_burn, lack + can_charge)), 0.0)
        net = min(burnt - lack, can_charge)
        in_buffer = max(in_buffer + min(net * efficiency, net * per_stored), 0.0)
        spare = in_cold + made - load[h]
        in_cold = max(spare, 0.0)
        flows[0, h], flows[1, h], flows[2, h] = made, drawn, burnt
        flows[3, h] = min(max(drawn + net - burnt, 0.0), free[h])
        flows[4, h], flows[5, h], flows[6, h] = max(-spare, 0.0), in_cold, in_buffer
