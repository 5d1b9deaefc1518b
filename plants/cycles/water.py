"""Water and steam by IAPWS-95, from CoolProp. A quality is the vapour's share of the mass."""

from functools import lru_cache
from typing import Any

from ..arrays import ZERO_C_IN_K
from ..libraries import CoolProp, fluid_state
from .states import Freezing


def _at(inputs: int, first: float, second: float) -> Any:
    state = fluid_state("Water")
    state.update(inputs, first, second)
    return state


@lru_cache(maxsize=16)
def saturation_kpa(temperature_c: float) -> float:
    return _at(CoolProp.QT_INPUTS, 0, temperature_c + ZERO_C_IN_K).p() / 1000


@lru_cache(maxsize=16)
def saturated_kj_per_kg(temperature_c: float, quality: float) -> float:
    return _at(CoolProp.QT_INPUTS, quality, temperature_c + ZERO_C_IN_K).hmass() / 1000


def steam_kj_per_kg(temperature_c: float, pressure_kpa: float) -> float:
    """Superheated steam."""
    return _at(CoolProp.PT_INPUTS, pressure_kpa * 1000, temperature_c + ZERO_C_IN_K).hmass() / 1000


def saturation_c(pressure_kpa: float) -> float:
    return _at(CoolProp.PQ_INPUTS, pressure_kpa * 1000, 0).T() - ZERO_C_IN_K


def temperature_c(kj_per_kg: float, pressure_kpa: float) -> float:
    return _at(CoolProp.HmassP_INPUTS, kj_per_kg * 1000, pressure_kpa * 1000).T() - ZERO_C_IN_K


def require_unfrozen(evaporator_c: float) -> None:
    if evaporator_c <= 0.01:
        raise Freezing(f"Water, the refrigerant, freezes in an evaporator at {evaporator_c:g} C.")
