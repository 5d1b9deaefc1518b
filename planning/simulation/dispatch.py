"""Runs plants through all 8,760 hours, with part-load losses and real storage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ...plants.arrays import Array, share
from ...plants.equipment import Carrier
from .control import NOTHING, DispatchedMachine, Tank, step_through, total
from .system import UNLIMITED, Layout

_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Plant:
    """A layout at a size. `load_scale` multiplies its load, and the community's with it."""

    layout: Layout
    sizes: Mapping[str, float]
    community_ratio: float = 0.0
    load_scale: float = 1.0


@dataclass(eq=False)
class Operation:
    """Hourly flows in kW, by piece of equipment. `level` is storage's kWh at the end of the hour.

    Storage's `taken` is its charge and its `made` is its discharge. `spilled` is free energy that
    found no use. `power` is what pumps and fans take, and is negative for a by-product, of which
    `dumped` is the part that is neither used nor sold.
    """

    load: Array
    unmet: Array = field(default_factory=lambda: NOTHING)
    sold: Array = field(default_factory=lambda: NOTHING)
    dumped: Array = field(default_factory=lambda: NOTHING)
    made: dict[str, Array] = field(default_factory=dict)
    taken: dict[str, Array] = field(default_factory=dict)
    power: dict[str, Array] = field(default_factory=dict)
    water_litres: dict[str, Array] = field(default_factory=dict)
    level: dict[str, Array] = field(default_factory=dict)
    spilled: dict[str, Array] = field(default_factory=dict)


def run_plant(
    plant: Plant,
    usd_per_kwh: Mapping[Carrier, float],
    om_usd_per_kwh: Mapping[str, float] | None = None,
) -> Operation:
    """The cheapest source runs first."""
    layout = plant.layout
    operation = Operation(layout.load_kw * plant.load_scale)
    run = _Run(plant, usd_per_kwh, om_usd_per_kwh or {}, operation)
    if layout.core and layout.served is Carrier.POWER:
        _make_power(run, layout.core)
        return operation
    operation.unmet = run.serve(operation.load, layout.core, layout.drive)
    if layout.drive is not Carrier.POWER:
        net = total(operation.power.values())
        auxiliaries, operation.dumped = np.maximum(net, 0), np.maximum(-net, 0)
        if run.serve(auxiliaries, None, Carrier.POWER).max() > 1e-6 * auxiliaries.max():
            raise ValueError("A plant has too little firm power for its pumps and fans.")
    if layout.sells:
        _sell(operation, layout.sellers, layout.hourly("grid", "available_kw"))
    return operation


def _make_power(run: "_Run", core: str) -> None:
    """PV runs first, then the core, and an engine or the grid makes up the rest."""
    layout, operation = run.plant.layout, run.operation
    free = [n for n in layout.making(Carrier.POWER) if layout.sources[n].takes is None]
    wanted = np.maximum(operation.load - sum(run.machine(n).capacity for n in free), 0)
    run.serve(wanted, core, layout.drive)
    # The first run shows what share of its power the boiler's fans take back.
    own_use = np.minimum(share(total(operation.power.values()), of=operation.made[core]), 0.5)
    run.serve(wanted / (1 - own_use), core, layout.drive)
    rest = operation.load + total(operation.power.values()) - operation.made[core]
    operation.dumped = np.maximum(-rest, 0)
    operation.unmet = run.serve(np.maximum(rest, 0), None, Carrier.POWER)


def _sell(operation: Operation, sellers: Sequence[str], grid_is_up: Array) -> None:
    operation.sold = operation.dumped * grid_is_up
    operation.dumped = operation.dumped - operation.sold
    for name in sellers:
        surplus = operation.spilled[name] * grid_is_up
        operation.sold = operation.sold + surplus
        operation.made[name] = operation.made[name] + surplus
        operation.spilled[name] = operation.spilled[name] - surplus


@dataclass(frozen=True, eq=False)
class _Run:
    """One plant at these prices, and the `operation` that its flows are written to."""

    plant: Plant
    usd_per_kwh: Mapping[Carrier, float]
    om_usd_per_kwh: Mapping[str, float]
    operation: Operation

    def size(self, name: str) -> float:
        sizes = self.plant.sizes
        if name in sizes:
            return sizes[name]
        return 0.0 if name in self.plant.layout.sized else UNLIMITED

    def machine(self, name: str) -> DispatchedMachine:
        plant, each = self.plant, self.plant.layout.performance[name]
        capacity = each.available_kw * self.size(name)
        if each.community_yield is not None:
            community_kw = each.community_yield * (plant.community_ratio * plant.load_scale)
            capacity = np.minimum(capacity, community_kw)
        return DispatchedMachine(
            capacity, each.input_per_kwh, each.idle_share, each.square_share, each.minimum_load
        )

    def tank(self, name: str | None) -> Tank:
        if name is None:
            return Tank(0.0)
        storage, size = self.plant.layout.storages[name], self.size(name)
        return Tank(
            size * storage.usable_share,
            1 - storage.loss_per_hour,
            storage.one_way_efficiency,
            size * storage.kw_per_kwh,
        )

    def serve(self, load: Array, core: str | None, drive: Carrier) -> Array:
        """Meet a load from the sources of `drive`, through a core or directly; what is unmet."""
        layout, operation = self.plant.layout, self.operation
        free: dict[str, DispatchedMachine] = {}
        firm: dict[str, DispatchedMachine] = {}
        for name in layout.making(drive):
            is_free = layout.sources[name].takes is None
            if self.size(name):
                (free if is_free else firm)[name] = self.machine(name)
            operation.made[name] = operation.taken[name] = NOTHING
            if is_free:
                operation.spilled[name] = NOTHING
        free_kw, firm_kw = (total(m.capacity for m in kind.values()) for kind in (free, firm))

        cold_store = layout.holding(Carrier.COLD) if core else None
        drive_store = layout.holding(drive)
        cold, buffer = self.tank(cold_store), self.tank(drive_store)
        head = self.machine(core) if core else None
        flows = step_through(
            load, head, free_kw, firm_kw, self._cheap(firm_kw, drive), cold, buffer
        )

        if core:
            self._record(core, flows.made, flows.drawn)
        self._record_store(cold_store, cold, flows.cold_level)
        self._record_store(drive_store, buffer, flows.buffer_level)
        used_share = flows.free_used / np.maximum(free_kw, _TINY) if free else NOTHING
        for name, machine in free.items():
            self._record(name, machine.capacity * used_share, NOTHING)
            operation.spilled[name] = machine.capacity - operation.made[name]
        for name, made in self._in_merit_order(flows.burnt, firm).items():
            self._record(name, made, firm[name].input_for(made))
        return flows.unmet

    def _in_merit_order(
        self, need_kw: Array, machines: dict[str, DispatchedMachine]
    ) -> dict[str, Array]:
        """What each source makes. It is ranked by its cost at the load that it would have alone."""
        if len(machines) < 2:
            return {name: np.minimum(need_kw, each.capacity) for name, each in machines.items()}
        usd = {name: self._running_usd(name, each, need_kw) for name, each in machines.items()}
        left_kw = dict.fromkeys(machines, need_kw)
        for one, other in combinations(machines, 2):
            is_first = np.less_equal(usd[one], usd[other])
            left_kw[other] = left_kw[other] - machines[one].capacity * is_first
            left_kw[one] = left_kw[one] - machines[other].capacity * ~is_first
        return {n: np.minimum(np.maximum(kw, 0), machines[n].capacity) for n, kw in left_kw.items()}

    def _running_usd(self, name: str, machine: DispatchedMachine, need_kw: Array) -> Array | float:
        """For each kWh, less what a by-product of power sells for."""
        layout = self.plant.layout
        tariff, carrier = layout.conditions.tariff, layout.sources[name].takes
        assert carrier is not None
        price: Array | float = self.usd_per_kwh[carrier]
        if tariff is not None and carrier is Carrier.GRID:
            price = price + tariff.hourly_usd_per_kwh - tariff.usd_per_kwh
        usd = price * machine.input_per_kwh
        if not machine.is_linear:
            usd = usd * machine.factor(np.minimum(machine.load_at(need_kw), 1))
        if tariff is not None and tariff.sale_usd_per_kwh:
            usd = usd + layout.performance[name].power_per_kwh * tariff.sale_usd_per_kwh
        return usd + self.om_usd_per_kwh.get(name, 0.0)

    def _cheap(self, firm_kw: Array, drive: Carrier) -> Array:
        """What of it is there in the hours in which to fill the storage."""
        layout = self.plant.layout
        tariff = layout.conditions.tariff
        if tariff is None or "grid" not in layout.making(drive):
            return firm_kw
        return (
            firm_kw if tariff.peak_usd_per_kwh <= tariff.usd_per_kwh else firm_kw * ~tariff.is_peak
        )

    def _record(self, name: str, made: Array, taken: Array) -> None:
        operation, performance = self.operation, self.plant.layout.performance[name]
        operation.made[name], operation.taken[name] = made, taken
        if np.count_nonzero(performance.power_per_kwh):
            operation.power[name] = made * performance.power_per_kwh
        if np.count_nonzero(performance.water_litres_per_kwh):
            operation.water_litres[name] = made * performance.water_litres_per_kwh

    def _record_store(self, name: str | None, tank: Tank, level: Array) -> None:
        if name is None:
            return
        operation, charge, discharge = self.operation, NOTHING, NOTHING
        if tank.room:
            change = level.copy()
            change[1:] -= tank.keep * level[:-1]
            rise = np.maximum(change, 0)
            charge, discharge = rise / tank.efficiency, (rise - change) * tank.efficiency
        operation.taken[name], operation.made[name], operation.level[name] = (
            charge,
            discharge,
            level,
        )
