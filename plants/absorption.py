"""An absorption chiller with its pumps, as the planner sees it: a table made from its cycle."""

from abc import abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from .arrays import Amount, Array
from .cycles.machine import Approaches, Machine, Waters
from .cycles.states import Cycle, OutsideEnvelope, Temperatures
from .equipment import (
    COOLING_SPREAD_K,
    RATED_COOLING_C,
    Carrier,
    Chiller,
    Conditions,
    Configured,
    HotWater,
    Performance,
)
from .figures import figure, figures_of
from .hydraulics import Pumps
from .tables import Row, Tabulated

STEP_K, FINE_STEP_K = 2.0, 0.5


@dataclass(frozen=True)
class Duty:
    """A chiller's cooling, heat and own power, each over its rated cooling."""

    load: float
    heat: float
    power: float


@dataclass(frozen=True)
class HeatDrivenChiller(Configured, Chiller):
    """Subclasses give the duty between given waters; the hourly figures follow from it."""

    takes = Carrier.HEAT
    rated_supply_c: ClassVar[float]
    rated_hot_c: ClassVar[float]
    hot_spread_k: float = figure(10.0, "K", "fall of the hot water", "Netphasom 2021, Table 3.4")
    most_load: float = figure(1.15, "", "most cooling in cool weather, over the rating")
    minimum_load: float = figure(0.3, "", "load below which the chiller cycles on and off")
    coldest_cooling_c: float = figure(22.0, "C", "controls keep the cooling water above this")
    pumps: Pumps = field(default_factory=Pumps)

    @property
    @abstractmethod
    def hot_c(self) -> float: ...

    @abstractmethod
    def duty(self, waters: Waters, load: float | None = None) -> Duty:
        """At this load, or at the most that these waters give."""

    @property
    def cycle_inputs(self) -> str:
        """All that its duty depends on, besides the waters."""
        own = (f"{name}={value!r}" for name, value, _ in figures_of(self) if "pumps" not in name)
        return f"{type(self).__name__} on {self.hot_c:.12g} C, {', '.join(own)}"

    @property
    def hot_water(self) -> HotWater:
        return HotWater(self.hot_c, self.hot_c - self.hot_spread_k)

    @property
    def rated_waters(self) -> Waters:
        return Waters(self.rated_supply_c, RATED_COOLING_C, self.rated_hot_c)

    @property
    def rejected_kw_per_kw(self) -> float:
        load, heat = rated_duty(self)
        return 1 + heat / load

    @property
    def pumps_kw_per_kw(self) -> float:
        return self._pumping_kw(self.rejected_kw_per_kw - 1)

    def performance_at(self, supply_c: float, conditions: Conditions) -> Performance:
        sink = conditions.rejection
        cooling_c = np.maximum(sink.outlet_c, self.coldest_cooling_c)
        steps_c = self._steps_c(supply_c, cooling_c)
        table = np.array([duty_row(self, supply_c, step_c) for step_c in steps_c])
        # NaN marks the steps where the machine cannot run, and spreads to the hours beside them.
        load, *rest = (np.interp(cooling_c, steps_c, column) for column in table.T)
        heat, idle, square, power = (np.nan_to_num(per_rating / load) for per_rating in rest)
        heat[heat == 0] = 1.0
        return Performance(
            available_kw=np.nan_to_num(load),
            input_per_kwh=heat,
            power_per_kwh=power
            + self._pumping_kw(heat)
            + self.pumps.chilled_kw_per_kw
            + sink.power_per_kwh * (1 + heat),
            water_litres_per_kwh=sink.water_litres_per_kwh * (1 + heat),
            idle_share=idle / heat,
            square_share=square / heat,
            minimum_load=self.minimum_load,
        )

    def _steps_c(self, supply_c: float, cooling_c: Array) -> list[float]:
        """Wide steps, halved where the machine starts to be throttled or stops, or fades fast."""

        def between(low_c: float, high_c: float) -> list[float]:
            low, high = (duty_row(self, supply_c, step_c) for step_c in (low_c, high_c))
            stopped = np.isnan(low[0]) and np.isnan(high[0])
            steady = (low[0] < self.most_load) == (high[0] < self.most_load)
            steady &= abs(low[1] * high[0] / (high[1] * low[0]) - 1) < 0.06
            if high_c - low_c <= FINE_STEP_K or stopped or steady:
                return [high_c]
            middle_c = (low_c + high_c) / 2
            return between(low_c, middle_c) + between(middle_c, high_c)

        ends_c = np.array([cooling_c.min(), cooling_c.max()]) - self.coldest_cooling_c
        first, last = np.floor(ends_c / STEP_K)
        wide_c = (self.coldest_cooling_c + np.arange(first, last + 2) * STEP_K).tolist()
        return wide_c[:1] + [c for pair in pairwise(wide_c) for c in between(*pair)]

    def why_idle(self, conditions: Conditions) -> str | None:
        warmest_c = max(float(conditions.rejection.outlet_c.max()), self.coldest_cooling_c)
        try:
            self.duty(Waters(min(conditions.duties)[0], round(warmest_c, 1), self.hot_c))
        except OutsideEnvelope as error:
            return error.cause
        return None

    def _pumping_kw(self, heat_kw: Amount) -> Amount:
        loop = self.hot_water
        cooling_kw = self.pumps.cooling_kw_per_kw(COOLING_SPREAD_K) * (1 + heat_kw)
        return cooling_kw + self.pumps.hot_kw_per_kw(loop.supply_c - loop.return_c) * heat_kw


@Tabulated
def rated_duty(chiller: HeatDrivenChiller) -> Row:
    """Load and heat."""
    duty = chiller.duty(chiller.rated_waters)
    return duty.load, duty.heat


@Tabulated
def duty_row(chiller: HeatDrivenChiller, supply_c: float, cooling_c: float) -> Row:
    """Load; heat, and its fixed and its square part; and power. Each is over the rating."""
    waters, least = Waters(supply_c, cooling_c, chiller.hot_c), chiller.minimum_load
    shares = (least, (1 + least) / 2)
    try:
        full = chiller.duty(waters)
        heats = [chiller.duty(waters, full.load * share).heat for share in shares]
    except OutsideEnvelope:
        return (np.nan,) * 5
    square, _, idle = np.polyfit([*shares, 1], [*heats, full.heat], 2)
    return full.load, full.heat, idle, square, full.power


@dataclass(frozen=True)
class AbsorptionChiller(HeatDrivenChiller):
    """A machine that runs a steady cycle."""

    standing_loss: float = figure(0.02, "", "rated heat that is lost, whatever the load")
    generator_efficiency: ClassVar[float] = 0.9
    approaches: Approaches = field(default_factory=Approaches)

    @abstractmethod
    def cycle(self, temperatures: Temperatures) -> Cycle: ...

    @cached_property
    def machine(self) -> Machine:
        return Machine(self.cycle, self.rated_waters, self.approaches)

    def duty(self, waters: Waters, load: float | None = None) -> Duty:
        machine = self.machine
        if load is None:
            point = machine.full_load(waters, self.most_load)
        else:
            point = machine.part_load(waters, load)
        lost = self.standing_loss * machine.rated_cycle.generator_kw
        cycle = point.cycle
        power_kw = cycle.pump_kw - cycle.turbine_kw * self.generator_efficiency
        return Duty(point.load, point.load * cycle.generator_kw + lost, point.load * power_kw)
