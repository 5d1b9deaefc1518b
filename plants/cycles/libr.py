"""Water and lithium bromide cycles: single-effect, double-effect and two-stage.

Solutions leave each absorber and generator in equilibrium with their vapour. A vessel's pressure
is given as the temperature at which its vapour condenses.
"""

from dataclasses import dataclass, replace
from functools import cache

from scipy.optimize import brentq

from . import libr_solution as solution
from . import water
from .states import Cycle, GeneratorTooCool, OutsideEnvelope, State, Temperatures

_PUMP_EFFICIENCY = 0.5
# How far the first generator's vapour condenses above the second generator that it heats.
_SECOND_EFFECT_APPROACH_K = 4.0


@dataclass(frozen=True)
class _Loop:
    """One absorber and one generator, with a pump and a heat exchanger between them."""

    drawn: State
    fed: State
    boiled: State
    cooled: State
    steam: State
    pump_kw: float

    @property
    def states(self) -> tuple[State, ...]:
        return self.drawn, self.fed, self.boiled, self.cooled, self.steam

    @property
    def generator_kw(self) -> float:
        return self.steam.energy_kw + self.boiled.energy_kw - self.fed.energy_kw

    def absorber_kw(self, vapour: State) -> float:
        return vapour.energy_kw + self.cooled.energy_kw - self.drawn.energy_kw


def single_effect(temperatures: Temperatures, hx_effectiveness: float) -> Cycle:
    """Balances of mass and energy, with solutions that leave their vessels in equilibrium."""
    t = _checked(temperatures)
    liquid, vapour = _refrigerant(t)
    loop = _loop(t, hx_effectiveness, vapour.flow_kg_s)
    return Cycle(
        generator_kw=loop.generator_kw,
        absorber_kw=loop.absorber_kw(vapour),
        condenser_kw=loop.steam.energy_kw - liquid.energy_kw,
        pump_kw=loop.pump_kw,
        states=(*loop.states, liquid, vapour),
    )


def two_stage(temperatures: Temperatures, hx_effectiveness: float) -> Cycle:
    """Two loops lift the vapour in turn. Each takes heat, so cool heat will do, at half the COP.

    The pressure between them is the one at which two pumps of the same size keep step.
    """
    t = _checked(temperatures)

    def swing(low_c: float, high_c: float) -> float:
        weak = solution.strength(low_c, t.absorber_c)
        return 1 - weak / max(solution.strength(high_c, t.generator_c), 1e-9)

    def imbalance(middle_c: float) -> float:
        return swing(t.evaporator_c, middle_c) - swing(middle_c, t.condenser_c)

    middle_c = brentq(imbalance, t.evaporator_c, t.condenser_c, xtol=1e-9)
    if swing(t.evaporator_c, middle_c) <= 0:
        raise GeneratorTooCool(f"The generator ({t.generator_c:g} C) is too cool for either stage.")
    liquid, vapour = _refrigerant(t)
    low = _loop(replace(t, condenser_c=middle_c), hx_effectiveness, vapour.flow_kg_s, "first ")
    high = _loop(replace(t, evaporator_c=middle_c), hx_effectiveness, vapour.flow_kg_s, "second ")
    return Cycle(
        generator_kw=low.generator_kw + high.generator_kw,
        absorber_kw=low.absorber_kw(vapour) + high.absorber_kw(low.steam),
        condenser_kw=high.steam.energy_kw - liquid.energy_kw,
        pump_kw=low.pump_kw + high.pump_kw,
        states=(*low.states, *high.states, liquid, vapour),
    )


def double_effect(temperatures: Temperatures, hx_effectiveness: float) -> Cycle:
    """Series flow: the first generator's vapour, as it condenses, boils the solution again."""
    t = _checked(temperatures)
    weak = solution.strength(t.evaporator_c, t.absorber_c)
    solution.require_known(weak)
    # The first generator's pressure lies between those at which each generator gives no vapour.
    lowest_c = solution.boiling_c(weak, t.condenser_c) + _SECOND_EFFECT_APPROACH_K
    starts_c = solution.boiling_c(weak, lowest_c)
    if t.generator_c <= starts_c + 0.01:
        raise GeneratorTooCool(_too_cool(t.generator_c, starts_c))
    highest_c = brentq(lambda c: solution.boiling_c(weak, c) - t.generator_c, lowest_c, 200)

    @cache
    def surplus_kw(high_c: float) -> float:
        return _second_effect(t, hx_effectiveness, weak, high_c, 1.0)[0]

    if surplus_kw(lowest_c) <= 0 or surplus_kw(highest_c) >= 0:
        raise GeneratorTooCool(f"The generator ({t.generator_c:g} C) is too cool for two effects.")
    high_c = brentq(surplus_kw, lowest_c, highest_c, xtol=1e-7)
    second_c = high_c - _SECOND_EFFECT_APPROACH_K
    strong = solution.strength(t.condenser_c, second_c)
    solution.require_known(strong)
    if strong <= solution.strength(high_c, t.generator_c):
        raise GeneratorTooCool(f"The generator ({t.generator_c:g} C) is too cool for two effects.")

    liquid, vapour = _refrigerant(t)
    weak_kg_s = vapour.flow_kg_s * strong / (strong - weak)
    _, streams = _second_effect(t, hx_effectiveness, weak, high_c, weak_kg_s)
    first, between, first_steam, condensate, second, second_steam = streams
    drawn = _solution("absorber outlet", vapour.pressure_kpa, weak, t.absorber_c, weak_kg_s)
    cooled = _to_absorber(second, second_c, t, hx_effectiveness, "")
    pump_kw = _pump_kw(drawn, t.absorber_c, first.pressure_kpa)
    recovered_kw = second.energy_kw - cooled.energy_kw + first.energy_kw - between.energy_kw
    fed_kj = (drawn.energy_kw + pump_kw + recovered_kw) / weak_kg_s
    fed = State("first generator inlet", first.pressure_kpa, weak, fed_kj, weak_kg_s)
    return Cycle(
        generator_kw=first_steam.energy_kw + first.energy_kw - fed.energy_kw,
        absorber_kw=vapour.energy_kw + cooled.energy_kw - drawn.energy_kw,
        condenser_kw=second_steam.energy_kw + condensate.energy_kw - liquid.energy_kw,
        pump_kw=pump_kw,
        states=(drawn, fed, *streams, cooled, liquid, vapour),
    )


def _second_effect(
    t: Temperatures, hx_effectiveness: float, weak: float, high_c: float, weak_kg_s: float
) -> tuple[float, tuple[State, ...]]:
    """Heat that the first vapour has beyond what the second generator takes, and their streams."""
    second_c = high_c - _SECOND_EFFECT_APPROACH_K
    high_kpa, low_kpa = water.saturation_kpa(high_c), water.saturation_kpa(t.condenser_c)
    middle = max(solution.strength(high_c, t.generator_c), weak)
    strong = max(solution.strength(t.condenser_c, second_c), weak)
    middle_kg_s, strong_kg_s = weak_kg_s * weak / middle, weak_kg_s * weak / strong
    # The weak solution comes to the hot exchanger from the cool one.
    warmed_c = t.absorber_c + hx_effectiveness * (second_c - t.absorber_c) * weak / strong
    between_c = t.generator_c - hx_effectiveness * (t.generator_c - warmed_c)

    first = _solution("first generator outlet", high_kpa, middle, t.generator_c, middle_kg_s)
    between = _solution("second generator inlet", low_kpa, middle, between_c, middle_kg_s)
    second = _solution("second generator outlet", low_kpa, strong, second_c, strong_kg_s)
    first_steam = _steam("first ", weak, high_c, t.generator_c, weak_kg_s - middle_kg_s)
    second_steam = _steam("second ", weak, t.condenser_c, second_c, middle_kg_s - strong_kg_s)
    condensed_kj = water.saturated_kj_per_kg(high_c, quality=0)
    condensate = State("first condensate", high_kpa, 0, condensed_kj, first_steam.flow_kg_s)
    taken_kw = second_steam.energy_kw + second.energy_kw - between.energy_kw
    surplus_kw = first_steam.energy_kw - condensate.energy_kw - taken_kw
    return surplus_kw, (first, between, first_steam, condensate, second, second_steam)


def _checked(t: Temperatures) -> Temperatures:
    t.require_order()
    water.require_unfrozen(t.evaporator_c)
    if t.generator_c > solution.HOTTEST_C:
        raise OutsideEnvelope(f"LiBr properties are known only up to {solution.HOTTEST_C:g} C.")
    return t


def _too_cool(generator_c: float, starts_c: float) -> str:
    return (
        f"The generator ({generator_c:g} C) is too cool: the solution starts to boil at "
        f"{starts_c:.1f} C."
    )


def _refrigerant(t: Temperatures) -> tuple[State, State]:
    liquid_kj = water.saturated_kj_per_kg(t.condenser_c, quality=0)
    vapour_kj = water.saturated_kj_per_kg(t.evaporator_c, quality=1)
    kg_s = 1 / (vapour_kj - liquid_kj)
    return (
        State("condenser outlet", water.saturation_kpa(t.condenser_c), 0, liquid_kj, kg_s),
        State("evaporator outlet", water.saturation_kpa(t.evaporator_c), 0, vapour_kj, kg_s),
    )


def _loop(t: Temperatures, hx_effectiveness: float, water_kg_s: float, stage: str = "") -> _Loop:
    weak = solution.strength(t.evaporator_c, t.absorber_c)
    strong = solution.strength(t.condenser_c, t.generator_c)
    if strong <= weak < solution.STRONGEST:
        raise GeneratorTooCool(_too_cool(t.generator_c, solution.boiling_c(weak, t.condenser_c)))
    solution.require_known(weak)
    solution.require_known(strong)
    low_kpa, high_kpa = water.saturation_kpa(t.evaporator_c), water.saturation_kpa(t.condenser_c)
    weak_kg_s = water_kg_s * strong / (strong - weak)
    strong_kg_s = weak_kg_s - water_kg_s

    drawn = _solution(f"{stage}absorber outlet", low_kpa, weak, t.absorber_c, weak_kg_s)
    boiled = _solution(f"{stage}generator outlet", high_kpa, strong, t.generator_c, strong_kg_s)
    cooled = _to_absorber(boiled, t.generator_c, t, hx_effectiveness, stage)
    pump_kw = _pump_kw(drawn, t.absorber_c, high_kpa)
    fed_kj = (drawn.energy_kw + pump_kw + boiled.energy_kw - cooled.energy_kw) / weak_kg_s
    fed = State(f"{stage}generator inlet", high_kpa, weak, fed_kj, weak_kg_s)
    steam = _steam(stage, weak, t.condenser_c, t.generator_c, water_kg_s)
    return _Loop(drawn, fed, boiled, cooled, steam, pump_kw)


def _solution(name: str, kpa: float, strength: float, at_c: float, kg_s: float) -> State:
    return State(name, kpa, strength, solution.enthalpy_kj_per_kg(strength, at_c), kg_s)


def _steam(stage: str, weak: float, dew_c: float, outlet_c: float, kg_s: float) -> State:
    """Vapour comes off all along a generator, so it leaves at the mean boiling point."""
    kpa, steam_c = water.saturation_kpa(dew_c), (solution.boiling_c(weak, dew_c) + outlet_c) / 2
    return State(f"{stage}generator vapour", kpa, 0, water.steam_kj_per_kg(steam_c, kpa), kg_s)


def _to_absorber(
    boiled: State, boiled_c: float, t: Temperatures, hx_effectiveness: float, stage: str
) -> State:
    """The strong solution after the heat exchanger, where it is nearest to crystallising."""
    cooled_c = boiled_c - hx_effectiveness * (boiled_c - t.absorber_c)
    flashed_c = solution.boiling_c(boiled.fraction, t.evaporator_c)
    solution.require_liquid(boiled.fraction, min(cooled_c, flashed_c))
    low_kpa = water.saturation_kpa(t.evaporator_c)
    return _solution(f"{stage}absorber inlet", low_kpa, boiled.fraction, cooled_c, boiled.flow_kg_s)


def _pump_kw(drawn: State, at_c: float, to_kpa: float) -> float:
    m3_s = drawn.flow_kg_s / solution.kg_per_m3(drawn.fraction, at_c)
    return m3_s * (to_kpa - drawn.pressure_kpa) / _PUMP_EFFICIENCY
