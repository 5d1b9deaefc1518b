"""What every absorption cycle takes and gives."""

from dataclasses import dataclass


class OutsideEnvelope(ValueError):
    """The machine cannot run at this point. The message says why, and `cause` is its code."""

    cause = "temperatures_too_near"


class Crystallises(OutsideEnvelope):
    cause = "crystallises"


class WeakDrive(OutsideEnvelope):
    """The heat cannot lift so much against this sink."""


class GeneratorTooCool(WeakDrive):
    """The heat is too cool to boil any refrigerant out of the solution."""


class Freezing(OutsideEnvelope):
    """The refrigerant would freeze."""


@dataclass(frozen=True)
class Temperatures:
    """The cycle's own temperatures, inside its vessels."""

    evaporator_c: float
    condenser_c: float
    absorber_c: float
    generator_c: float

    def require_order(self) -> None:
        """Heat must be lifted from the evaporator and fall from the generator."""
        if self.evaporator_c >= min(self.condenser_c, self.absorber_c):
            raise OutsideEnvelope(
                f"The evaporator ({self.evaporator_c:g} C) must be colder than the condenser "
                "and the absorber."
            )
        if self.generator_c <= max(self.condenser_c, self.absorber_c):
            raise GeneratorTooCool(
                f"The generator ({self.generator_c:g} C) is too cool: it must be hotter than "
                "the condenser and the absorber."
            )


@dataclass(frozen=True)
class State:
    """One stream. `fraction` is the mass share of salt, or of ammonia."""

    name: str
    pressure_kpa: float
    fraction: float
    enthalpy_kj_per_kg: float
    flow_kg_s: float

    @property
    def energy_kw(self) -> float:
        return self.flow_kg_s * self.enthalpy_kj_per_kg


@dataclass(frozen=True)
class Cycle:
    """Heat flows and streams for 1 kW of cooling. The first state is what the pump draws."""

    generator_kw: float
    absorber_kw: float
    condenser_kw: float
    pump_kw: float
    states: tuple[State, ...]
    rectifier_kw: float = 0.0
    turbine_kw: float = 0.0

    @property
    def cop(self) -> float:
        return 1 / self.generator_kw

    @property
    def solution_kg_s(self) -> float:
        return self.states[0].flow_kg_s
