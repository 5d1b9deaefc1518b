"""A village's power and its cooling as one system: sized in one LP, and run through the year.

All is for each kW of the village's mean load. The hourly rule serves one carrier at a time, so a
year takes three passes. The village alone shows what PV and engine heat are left over. The cooling
then runs on those, and asks for the rest of its power. Last, the mini-grid serves both.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import COLD_STORAGE
from ...plants.equipment import Carrier, Community, Conditions
from ..economics.minigrid import PARTS
from ..simulation.dispatch import Operation, Plant
from ..simulation.system import Kit, Layout, lay_out
from ..sizing.basis import Basis
from ..sizing.cost_coefficients import Variant, coefficients_for
from ..sizing.design_case import DesignCase
from ..sizing.model import SizingModel
from ..sizing.typical_days import find_typical_days
from ..sizing.verification import HOPELESS_UNMET, MOST_ENLARGEMENTS, MOST_UNMET
from ..study.schema import BaseStudy

HYBRID = ("pv", "battery", "diesel")
ON_POWER = tuple(COLD_STORAGE)
ON_HEAT = ("waste_heat", "boiler", "hot_store", *COLD_STORAGE)
# The cooling's own pass sees the mini-grid as a diesel set that is never short.
_BUS_KW = 1e4
_NOBODY = Community(np.zeros(8760), 1.0, np.zeros(8760))


def supplies_of(offers: Callable[[str], bool]) -> list[tuple[str, ...]]:
    """The sets of equipment to try, out of what a study offers."""
    hybrid = tuple(filter(offers, HYBRID))
    return [hybrid, (*hybrid, "gasifier")] if offers("gasifier") else [hybrid]


@dataclass(frozen=True, eq=False)
class Cooling:
    """`ratio` is its mean load."""

    case: DesignCase
    kit: Kit
    ratio: float

    def layout(self, *power: str) -> Layout:
        case = replace(self.case, conditions=replace(self.case.conditions, community=_NOBODY))
        layout = case.first_layout(replace(self.kit, equipment=(*self.kit.equipment, *power)))
        ratio = self.ratio
        return replace(layout, load_kw=layout.load_kw * ratio, pipe_kw=layout.pipe_kw * ratio)


@dataclass(frozen=True, eq=False)
class System:
    """The load of `power` is the village's, with what its lines lose."""

    power: Layout
    cold: Layout | None
    sizes: dict[str, float]

    def sizes_of(self, layout: Layout) -> dict[str, float]:
        sizes = {name: self.sizes.get(name, 0.0) for name in layout.sized}
        return sizes if layout is self.power else sizes | {"diesel": _BUS_KW}


@dataclass(frozen=True, eq=False)
class Year:
    """Hours by systems. `heat_kw` is what engines can give, and `drawn_kw` the cooling's power."""

    power: Operation
    cold: Operation | None
    heat_kw: Array
    drawn_kw: Array

    @property
    def unmet_shares(self) -> tuple[Array, Array]:
        """Of power, and of cold."""
        power, cold = (
            share(year.unmet.sum(axis=0), of=year.load.sum(axis=0))
            for year in (self.power, self.cold or self.power)
        )
        return power, cold * (self.cold is not None)


def sized(
    load_kw: Array,
    conditions: Conditions,
    supply: tuple[str, ...],
    cooling: Cooling | None,
    basis: Basis,
    variants: Sequence[Variant],
) -> list[System]:
    """The least-cost system at each variant's prices."""
    weather, cold = conditions.weather, None
    power = whole = lay_out(Kit(None, None, supply), load_kw, conditions, basis.equipment)
    shape_kw = load_kw
    if cooling is not None:
        whole = replace(cooling.layout(*supply), beside_kw=load_kw)
        cold, shape_kw = cooling.layout("spare_power", "diesel"), load_kw + whole.load_kw / 2
        engines = {name: whole.performance[name] for name in power.performance}
        power = replace(power, performance=engines)
    model = SizingModel(whole, find_typical_days(shape_kw, weather.panel_w_m2, weather.wet_bulb_c))
    return [
        System(power, cold, model.solve(coefficients_for(whole, basis, v, 0))) for v in variants
    ]


def run(systems: Sequence[System], basis: Basis, cold_use: float = 1.0) -> Year:
    """Systems of one kit. The cooling has this share of the load that it is sized for."""
    alone = _power_pass(systems, basis, np.zeros((1, len(systems))))
    heat_kw = _heat_kw(systems, alone)
    if systems[0].cold is None:
        return Year(alone, None, heat_kw, np.zeros_like(heat_kw))
    spare_kw = alone.spilled.get("pv", np.zeros_like(heat_kw))
    while True:
        plants = [
            _cold_plant(system, spare_kw[:, n], heat_kw[:, n], cold_use)
            for n, system in enumerate(systems)
        ]
        cold = basis.run_together(plants)
        drawn_kw = cold.made["spare_power"] + cold.made["diesel"]
        power = _power_pass(systems, basis, drawn_kw)
        given_kw = _heat_kw(systems, power)
        # More load may bring in another engine, which leaves less heat. That hour then gives none.
        short = cold.made.get("waste_heat", 0) > given_kw + 1e-9
        if not short.any():
            return Year(power, cold, given_kw, drawn_kw)
        heat_kw = heat_kw * ~short


def verified(systems: Sequence[System], basis: Basis) -> list[System | None]:
    """Each with the back-up that the whole year needs, or None if its cooling cannot cope."""
    systems = list(systems)
    for attempt in range(MOST_ENLARGEMENTS + 1):
        year = run(systems, basis)
        power, cold = year.unmet_shares
        failed = np.flatnonzero(np.maximum(power, cold) > MOST_UNMET)
        if not len(failed) or attempt == MOST_ENLARGEMENTS:
            break
        for n in failed.tolist():
            systems[n] = _enlarged(systems[n], year, n, attempt)
    return [None if n in failed else system for n, system in enumerate(systems)]


def _enlarged(system: System, year: Year, column: int, attempt: int) -> System:
    sizes, (power, cold) = dict(system.sizes), (each[column] for each in year.unmet_shares)
    if power > MOST_UNMET:
        short_kw = year.power.unmet[:, column]
        sizes["diesel"] += float(np.quantile(short_kw[short_kw > 1e-9], 0.5 + attempt / 12))
    if cold > MOST_UNMET and (layout := system.cold) is not None:
        larger = 1 + (0.02 + 4 * (min(cold, HOPELESS_UNMET) - MOST_UNMET)) * 1.5**attempt
        core = str(layout.core)
        full_kw = sizes[core] * float(layout.hourly(core, "input_per_kwh").mean())
        if "boiler" in layout.sources and sizes["boiler"] < 0.9 * full_kw:
            sizes["boiler"] = full_kw
        else:
            sizes |= {name: sizes[name] * larger for name in layout.sized if name != "diesel"}
    return replace(system, sizes=sizes)


def _power_pass(systems: Sequence[System], basis: Basis, drawn_kw: Array) -> Operation:
    return basis.run_together(
        [
            Plant(replace(s.power, load_kw=s.power.load_kw + kw), s.sizes_of(s.power))
            for s, kw in zip(systems, drawn_kw.T, strict=True)
        ]
    )


def _heat_kw(systems: Sequence[System], year: Operation) -> Array:
    return np.column_stack(
        [
            sum(
                year.made[name][:, n] * system.power.hourly(name, "heat_per_kwh")
                for name in system.power.making(Carrier.POWER)
            )
            for n, system in enumerate(systems)
        ]
    )


def _cold_plant(system: System, spare_kw: Array, heat_kw: Array, use: float) -> Plant:
    layout = system.cold
    assert layout is not None
    left = {
        name: replace(layout.performance[name], community_yield=kw)
        for name, kw in (("spare_power", spare_kw), ("waste_heat", heat_kw))
        if name in layout.performance
    }
    fed = replace(layout, performance=layout.performance | left)
    return Plant(fed, system.sizes_of(layout), community_ratio=1 / use, load_scale=use)


def totals(system: System, year: Year, column: int) -> dict[str, float]:
    """Sizes and yearly kWh, for each kW of the village's mean load."""
    power, found = year.power, {}
    for name in PARTS:
        found[name] = system.sizes.get(name, 0.0)
        for flow, kw in (("made", power.made), ("taken", power.taken)):
            found[f"{name}_{flow}"] = float(kw[name][:, column].sum()) if name in kw else 0.0
    hourly = {"load": power.load, "unmet": power.unmet, "drawn": year.drawn_kw}
    return found | {name: float(kw[:, column].sum()) for name, kw in hourly.items()}


def off_grid(basis: Basis, study: BaseStudy) -> Basis:
    """Its customers are homes, whose demand is not cut by the use that a cold store gets."""
    return replace(basis.off_grid(), capital_weight=1 + study.project.soft_cost_share)
