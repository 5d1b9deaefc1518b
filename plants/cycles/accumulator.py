"""The lithium chloride thermochemical accumulator: a batch of charge, storage and discharge.

Charging boils water off a saturated solution, so that the salt falls out as its monohydrate. The
water and the crystals keep apart for as long as need be. Discharging lets the water evaporate back
into the solution, which the crystals hold saturated. With three phases present, pressure follows
from temperature alone, and Clapeyron's equation gives the whole heat of each step.
"""

import math
from dataclasses import dataclass
from functools import cache

from scipy.optimize import brentq

from ..arrays import WATER_KJ_PER_KG_K, ZERO_C_IN_K
from ..figures import figure
from ..libraries import absorptionlib
from . import water
from .states import Crystallises, GeneratorTooCool, OutsideEnvelope

_WATER_GAS_CONSTANT = 0.4615
# The monohydrate is the solid between these temperatures.
_COOLEST_C, _HOTTEST_C = 20.0, 93.0
_SHEET = "Mbikan 2019, appendix A.1"


@cache
def saturated_strength(temperature_c: float) -> float:
    """The mass share of LiCl at which it crystallises, by absorptionlib."""
    return brentq(
        lambda x: absorptionlib.LiCl.solubility_temperature(x) - temperature_c,
        0.44,
        0.56,
        xtol=1e-12,
    )


@cache
def dew_c(reactor_c: float) -> float:
    """Where the vapour over a saturated solution condenses. Below 0 C, over undercooled water."""
    return brentq(lambda c: water.saturation_kpa(c) - _vapour_kpa(reactor_c), -20, reactor_c)


def _vapour_kpa(reactor_c: float) -> float:
    return (
        absorptionlib.LiCl.saturation_pressure(saturated_strength(reactor_c), reactor_c, True)
        / 1000
    )


def _release_kj_per_kg(reactor_c: float) -> float:
    """Heat that frees a kilogram of vapour from the saturated solution, crystals included."""
    slope = math.log(_vapour_kpa(reactor_c + 0.25) / _vapour_kpa(reactor_c - 0.25)) / 0.5
    return _WATER_GAS_CONSTANT * (reactor_c + ZERO_C_IN_K) ** 2 * slope


@dataclass(frozen=True)
class SaltBatch:
    """Heat flows of one batch, in kWh per kWh of cooling."""

    charge_c: float
    heat_kwh: float
    condenser_kwh: float
    absorber_kwh: float
    lost_kwh: float
    water_kg: float

    @property
    def cop(self) -> float:
        return 1 / self.heat_kwh


@dataclass(frozen=True)
class Barrel:
    """One of the two barrels of a ClimateWell 10."""

    cold_kwh: float = figure(28.0, "kWh", "cooling that a barrel holds", _SHEET)
    heat_capacity_kj_per_k: float = figure(
        1085.0, "kJ/K", "effective heat capacity of a reactor with its salt",
        f"fitted to the maker's process COP of 0.68 ({_SHEET})",
    )  # fmt: skip
    loss_kw_per_k: float = figure(0.03, "kW/K", "heat lost from a hot reactor and its pipes")
    charge_kw: float = figure(17.5, "kW", "heat taken while charging", _SHEET)
    room_c: float = figure(22.0, "C", "air around the machine", "Mbikan 2019, section 6.2.1")

    def charge_c(self, condenser_c: float) -> float:
        """The reactor's temperature when its vapour condenses at this one."""
        if not dew_c(_COOLEST_C) < condenser_c < dew_c(_HOTTEST_C):
            raise Crystallises(
                f"With the condenser at {condenser_c:g} C the salt would lose its water of "
                f"crystallisation: the limit is {dew_c(_HOTTEST_C):.1f} C."
            )
        return brentq(lambda c: dew_c(c) - condenser_c, _COOLEST_C, _HOTTEST_C, xtol=1e-6)

    def batch(
        self, evaporator_c: float, absorber_c: float, condenser_c: float, hottest_c: float
    ) -> SaltBatch:
        """`absorber_c` is the reactor as it discharges, and `hottest_c` the most it can get."""
        water.require_unfrozen(evaporator_c)
        if not _COOLEST_C <= absorber_c <= _HOTTEST_C:
            raise Crystallises(f"The solution crystallises further below {_COOLEST_C:g} C.")
        if evaporator_c >= min(absorber_c, condenser_c):
            raise OutsideEnvelope("The evaporator must be colder than the condenser and reactor.")
        if evaporator_c < dew_c(absorber_c) - 1e-9:
            raise OutsideEnvelope(
                f"A reactor at {absorber_c:g} C is too hot: it draws the evaporator down only to "
                f"{dew_c(absorber_c):.1f} C."
            )
        charge_c = self.charge_c(condenser_c)
        if hottest_c < charge_c:
            raise GeneratorTooCool(
                f"The generator ({hottest_c:g} C) is too cool: the salt dries at {charge_c:.1f} C."
            )

        liquid_kj = water.saturated_kj_per_kg(condenser_c, quality=0)
        water_kg = 3600 / (water.saturated_kj_per_kg(evaporator_c, quality=1) - liquid_kj)
        steam_kj = water.steam_kj_per_kg(charge_c, water.saturation_kpa(condenser_c))
        rise_k = charge_c - absorber_c
        # The reactor is warmed with the water in it, and cooled without.
        hardware_kwh = self.heat_capacity_kj_per_k * rise_k / 3600 / self.cold_kwh
        drying_kwh = water_kg * (WATER_KJ_PER_KG_K * rise_k + _release_kj_per_kg(charge_c)) / 3600
        lost_share = self.loss_kw_per_k * (charge_c - self.room_c) / self.charge_kw
        heat_kwh = (hardware_kwh + drying_kwh) / (1 - lost_share)
        condenser_kwh = water_kg * (steam_kj - liquid_kj) / 3600
        return SaltBatch(
            charge_c=charge_c,
            heat_kwh=heat_kwh,
            condenser_kwh=condenser_kwh,
            absorber_kwh=1 + hardware_kwh + drying_kwh - condenser_kwh,
            lost_kwh=heat_kwh * lost_share,
            water_kg=water_kg,
        )
