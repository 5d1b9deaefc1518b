"""How a mini-grid runs, hour by hour. Numba compiles it once, and keeps it beside this file.

PV serves first, then the battery, then a grid that is up, the gasifier and the diesel set. The
battery keeps back, and is given, what a coming peak needs beyond the engines. A gasifier stops when
neither the load nor the battery can take its least output, or its fuel is gone. A diesel set that
is needed runs at its least load or more, and what nothing takes is dumped.
"""

from functools import partial

import numpy as np
from numba import float64, void

from ...plants.arrays import Array
from ..simulation.hourly_loop import BY_HOUR, compiled

# The columns of `hours`. The fuel of an engine is that for each kWh at full load, and `grid` is 1
# where
# it is up. `residue` is the fuel that comes in.
HOURS = (
    "load",
    "drawn",
    "pv",
    "diesel",
    "diesel_fuel",
    "gasifier",
    "gasifier_fuel",
    "residue",
    "grid",
)
# The flows that it gives, in kW. The battery's are what it gives, what it takes and what it holds.
FLOWS = (
    *("unmet", "pv_made", "diesel_made", "diesel_fuel", "gasifier_made", "gasifier_fuel", "grid"),
    *("battery_made", "battery_taken", "battery_kwh", "dumped", "spilled"),
)
_NOTHING = 1e-9


@partial(compiled, signature=void(float64[:, ::1], BY_HOUR, BY_HOUR, BY_HOUR, float64[:, ::1]))
def run_hours(hours: Array, year: Array, sizes: Array, machines: Array, flows: Array) -> None:
    """`hours` has a row for each hour, and so has `flows`, or else one row for their sums.

    `year` has the factors on the load and on the cooling's draw, and 1 if the grid is there.
    `sizes` are of PV, battery, diesel and gasifier. `machines` has the battery's usable share, rate
    and one-way efficiency, each engine's least load and idle share, and the room for residues.
    """
    growth, cooling, on_grid = year[0], year[1], year[2]
    pv, diesel, gasifier = sizes[0], sizes[2], sizes[3]
    room, rate, kept = sizes[1] * machines[0], sizes[1] * machines[1], machines[2]
    diesel_least, diesel_idle, gas_least, gas_idle, fuel_room = machines[3:8]
    count, lost, step = len(hours), 1 / kept, int(len(flows) > 1)

    reserves, reserve = np.empty(count), 0.0
    for h in range(count - 1, -1, -1):
        reserves[h], at = reserve, hours[h]
        short = at[0] * growth + at[1] * cooling - pv * at[2] - diesel * at[3]
        short = -rate if on_grid * at[8] else short - gasifier * at[5] * (at[7] > 0)
        change = min(short, rate) * lost if short > 0 else max(short, -rate) * kept
        reserve = min(max(reserve + change, 0.0), room)

    level = fuel = 0.0
    for h in range(count):
        at, sun = hours[h], pv * hours[h, 2]
        net = at[0] * growth + at[1] * cooling - sun
        can_take, spare = min((room - level) * lost, rate), level - reserves[h]
        wanted = net - (min(spare * kept, rate) if spare > 0 else max(spare * lost, -rate))
        fuel += at[7]
        bought = gas = gas_fuel = engine = engine_fuel = 0.0
        if wanted > _NOTHING and on_grid * at[8]:
            bought = wanted
        elif wanted > _NOTHING:
            most, full = gasifier * at[5], diesel * at[3]
            least = gas_least * most
            if most > 0 and net + can_take >= least:
                gas = min(
                    max(wanted, least), most, (fuel / at[6] - gas_idle * most) / (1 - gas_idle)
                )
                gas = gas if gas >= least else 0.0
            if wanted - gas > _NOTHING and full > 0:
                engine = min(max(wanted - gas, diesel_least * full), full)
                engine_fuel = at[4] * (engine + diesel_idle * (full - engine))
                gas = min(gas, max(wanted - engine, least))
            if gas > 0:
                gas_fuel = at[6] * (gas + gas_idle * (most - gas))
        fuel = min(fuel - gas_fuel, fuel_room + at[7])
        over = bought + gas + engine - net
        taken, given = min(max(over, 0.0), can_take), min(max(-over, 0.0), rate, level * kept)
        level += taken * kept - given * lost
        left = max(over, 0.0) - taken
        spilled, out = min(left, sun), flows[h * step]
        out[0] += max(-over, 0.0) - given
        out[1] += sun - spilled
        out[2] += engine
        out[3] += engine_fuel
        out[4] += gas
        out[5] += gas_fuel
        out[6] += bought
        out[7] += given
        out[8] += taken
        out[9] += level
        out[10] += left - spilled
        out[11] += spilled
