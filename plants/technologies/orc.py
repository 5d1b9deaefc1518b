"""An organic Rankine unit. Its size is its power, net of its own pumps and fans."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Array, share
from ..cycles.fluid_names import parse_fluid
from ..cycles.organic_fluids import fluid_of
from ..cycles.rankine import Hardware, Rankine, at_best_pressure, rankine
from ..cycles.states import OutsideEnvelope
from ..equipment import (
    COOLING_SPREAD_K,
    RATED_COOLING_C,
    Carrier,
    Conditions,
    Configured,
    Core,
    HotWater,
    Performance,
)
from ..figures import figure
from ..hydraulics import Pumps

STEP_K = 2.0
_THESIS = "Vidhi 2014, Table 10"


@dataclass(frozen=True)
class RankineUnit(Configured, Core):
    """Its heater passes the same heat at the same pressure, so power follows the condenser."""

    takes = Carrier.HEAT
    makes = Carrier.POWER
    turbine_efficiency: float = figure(0.85, "", "isentropic efficiency of the turbine", _THESIS)
    pump_efficiency: float = figure(0.85, "", "the same of the feed pump", _THESIS)
    generator_efficiency: float = figure(0.92, "", "gears and generator, and the pump's motor")
    condenser_approach_k: float = figure(8.0, "K", "condenser above the cooling water in")
    coldest_cooling_c: float = figure(12.0, "C", "controls keep the cooling water above this")
    idle_share: float = figure(0.12, "", "heat at full load that gives no power at part load")
    minimum_load: float = figure(0.25, "", "load below which the unit cycles on and off")
    leak_kg_per_kw_year: float = figure(0.1, "kg/kW/year", "working fluid that leaks")

    @property
    def hot_water(self) -> HotWater:
        return HotWater(self.settings.orc_hot_water_c, _rated(self).pinch[0])

    @property
    def rejected_kw_per_kw(self) -> float:
        return 1 / self._rated_net - 1

    @property
    def pumps_kw_per_kw(self) -> float:
        return self._pumping(1 - self._rated_net) / self._rated_net

    @property
    def leak_kg_co2e_per_kw_year(self) -> float:
        return self.leak_kg_per_kw_year * _rated(self).high.fluid.warming_potential

    @property
    def _rated_net(self) -> float:
        gross = _electric_efficiency(self, RATED_COOLING_C)
        return gross - self._pumping(1 - gross)

    def _pumping(self, rejected: Array | float) -> float:
        """For each kW of heat."""
        pumps, loop = Pumps(), self.hot_water
        cooling = pumps.cooling_kw_per_kw(COOLING_SPREAD_K) * float(np.mean(rejected))
        return cooling + pumps.hot_kw_per_kw(loop.supply_c - loop.return_c)

    def performance(self, conditions: Conditions) -> Performance:
        sink = conditions.rejection
        cooling_c = np.maximum(sink.outlet_c, self.coldest_cooling_c)
        first, last = np.floor(np.array([cooling_c.min(), cooling_c.max()]) / STEP_K)
        steps_c = np.arange(first, last + 2) * STEP_K
        table = [_electric_efficiency(self, float(step_c)) for step_c in steps_c]
        gross = np.nan_to_num(np.interp(cooling_c, steps_c, table))
        net = np.maximum(gross - self._pumping(1 - gross) - sink.power_per_kwh * (1 - gross), 0)
        heat = np.where(net > 0, share(1.0, of=net), 1 / self._rated_net)
        return Performance(
            available_kw=net / self._rated_net,
            input_per_kwh=heat,
            water_litres_per_kwh=sink.water_litres_per_kwh * heat * (1 - gross),
            idle_share=self.idle_share,
            minimum_load=self.minimum_load,
        )

    def why_idle(self, conditions: Conditions) -> str | None:
        try:
            self.cycle(float(conditions.rejection.outlet_c.max()), _rated(self).high.pressure_kpa)
        except OutsideEnvelope as error:
            return error.cause
        return None

    def cycle(self, cooling_c: float, high_kpa: float | None) -> Rankine:
        """At this pressure, or at the best."""
        fluid = fluid_of(parse_fluid(self.settings.orc_fluid))
        hardware = Hardware(self.turbine_efficiency, self.pump_efficiency)
        inlet_c = self.settings.orc_hot_water_c - hardware.source_approach_k
        condenser_c = cooling_c + self.condenser_approach_k
        if high_kpa is None:
            return at_best_pressure(fluid, inlet_c, condenser_c, hardware)
        return rankine(fluid, inlet_c, condenser_c, high_kpa, hardware)


@cache
def _rated(unit: RankineUnit) -> Rankine:
    try:
        return unit.cycle(RATED_COOLING_C, None)
    except OutsideEnvelope as error:
        raise OutsideEnvelope(
            f"equipment.orc_fluid = {unit.settings.orc_fluid} cannot serve a plant. {error}"
        ) from None


@cache
def _electric_efficiency(unit: RankineUnit, cooling_c: float) -> float:
    try:
        cycle = unit.cycle(cooling_c, _rated(unit).high.pressure_kpa)
    except OutsideEnvelope:
        return np.nan
    drive = unit.generator_efficiency
    return (cycle.turbine_kj * drive - cycle.pump_kj / drive) / cycle.heat_kj


TECHNOLOGY = RankineUnit()
