"""Water and lithium bromide solutions, from absorptionlib. Strengths are mass shares of salt."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from ..arrays import Array
from ..libraries import absorptionlib
from . import water
from .states import Crystallises, OutsideEnvelope, State

# The strengths and temperatures for which the correlations hold.
WEAKEST, STRONGEST, HOTTEST_C = 0.40, 0.75, 190.0
_WEAKEST_THAT_CRYSTALLISES = 0.5681
_STRENGTHS = np.linspace(0.0, STRONGEST, 376)


@cache
def _duhring_lines() -> tuple[Array, Array]:
    """Dew point at 0 C, and its slope, for each strength.

    In Patek and Klomfar's (2006) formulation the dew point is exactly a straight line in the
    solution's temperature, so two points give it, and nothing need be searched for afterwards.
    """
    cool_c, hot_c = 120.0, 180.0
    cool, hot = (
        np.array(
            [
                water.saturation_c(absorptionlib.LiBr.saturation_pressure(x, at_c, True) / 1000)
                for x in _STRENGTHS
            ]
        )
        for at_c in (cool_c, hot_c)
    )
    slope = (hot - cool) / (hot_c - cool_c)
    return cool - slope * cool_c, slope


def strength(dew_c: float, temperature_c: float) -> float:
    """The solution whose vapour condenses at `dew_c`. It stops at the ends of the table."""
    intercept, slope = _duhring_lines()
    return float(np.interp(-dew_c, -intercept - slope * temperature_c, _STRENGTHS))


def boiling_c(fraction: float, dew_c: float) -> float:
    """Under vapour that condenses at `dew_c` (Patek and Klomfar 2006)."""
    intercept, slope = (np.interp(fraction, _STRENGTHS, line) for line in _duhring_lines())
    return float((dew_c - intercept) / slope)


def enthalpy_kj_per_kg(fraction: float, temperature_c: float) -> float:
    return absorptionlib.LiBr.enthalpy(fraction, temperature_c, True)


def kg_per_m3(fraction: float, temperature_c: float) -> float:
    return absorptionlib.LiBr.density(fraction, temperature_c, True)


def require_known(fraction: float) -> None:
    if fraction >= STRONGEST:
        raise Crystallises("The solution crystallises: it would be over 75 % LiBr.")
    if fraction < WEAKEST:
        raise OutsideEnvelope("The solution would be under 40 % LiBr, too weak for its properties.")


@cache
def _crystallisation_line() -> tuple[Array, Array]:
    fractions = np.linspace(_WEAKEST_THAT_CRYSTALLISES, STRONGEST, 200)
    return fractions, np.array([absorptionlib.LiBr.solubility_temperature(x) for x in fractions])


def require_liquid(fraction: float, coldest_c: float) -> None:
    if fraction < _WEAKEST_THAT_CRYSTALLISES:
        return
    crystals_c = float(np.interp(fraction, *_crystallisation_line()))
    if coldest_c <= crystals_c:
        raise Crystallises(
            f"The solution crystallises: {fraction:.1%} LiBr must stay above {crystals_c:.1f} C, "
            f"but cools to {coldest_c:.1f} C."
        )


def temperature_c(state: State) -> float:
    """Of water as it stands, and of a solution before any of it flashes."""
    if state.fraction == 0:
        return water.temperature_c(state.enthalpy_kj_per_kg, state.pressure_kpa)
    return brentq(
        lambda at_c: enthalpy_kj_per_kg(state.fraction, at_c) - state.enthalpy_kj_per_kg,
        0,
        HOTTEST_C,
    )
