"""Properties of ammonia-water, after Patek and Klomfar (1995).

Every fraction passed in or out is the mass share of ammonia. The correlations cover the
pressures of absorption machines, up to 2 MPa; the tests hold them to Tillner-Roth and Friend.
"""

import math
from functools import lru_cache

from scipy.optimize import brentq

from ..arrays import ZERO_C_IN_K
from .states import State

LOWEST_KPA, HIGHEST_KPA = 20.0, 2500.0
_AMMONIA_G_MOL, _WATER_G_MOL = 17.031, 18.015
_REFERENCE_KPA = 2000.0
# The mean heat capacity of superheated ammonia, and its rise above 500 kPa.
_VAPOUR_KJ_PER_KG_K, _DENSE_VAPOUR_PER_KPA = 2.2, 4.3e-4

# Each term is (m, n, a), in the order of the paper's tables.
# fmt: off
_BUBBLE = (
    (0, 0, 3.22302), (0, 1, -0.384206), (0, 2, 0.0460965), (0, 3, -0.00378945),
    (0, 4, 0.000135610), (1, 0, 0.487755), (1, 1, -0.120108), (1, 2, 0.0106154),
    (2, 3, -0.000533589), (4, 0, 7.85041), (5, 0, -11.5941), (5, 1, -0.0523150),
    (6, 0, 4.89596), (13, 1, 0.0421059),
)
_VAPOUR_FRACTION = (
    (0, 0, 19.8022017), (0, 1, -11.8092669), (0, 6, 27.7479980), (0, 7, -28.8634277),
    (1, 0, -59.1616608), (2, 1, 578.091305), (2, 2, -6.21736743), (3, 2, -3421.98402),
    (4, 3, 11940.3127), (5, 4, -24541.3777), (6, 5, 29159.1865), (7, 6, -18478.2290),
    (7, 7, 23.4819434), (8, 7, 4803.10617),
)
_LIQUID_ENTHALPY = (
    (0, 1, -7.61080), (0, 4, 25.6905), (0, 8, -247.092), (0, 9, 325.952), (0, 12, -158.854),
    (0, 14, 61.9084), (1, 0, 11.4314), (1, 1, 1.18157), (2, 1, 2.84179), (3, 3, 7.41609),
    (5, 3, 891.844), (5, 4, -1613.09), (5, 5, 622.106), (6, 2, -207.588), (6, 4, -6.87393),
    (8, 0, 3.50716),
)
_VAPOUR_ENTHALPY = (
    (0, 0, 1.28827), (1, 0, 0.125247), (2, 0, -2.08748), (3, 0, 2.17696), (0, 2, 2.35687),
    (1, 2, -8.86987), (2, 2, 10.2635), (3, 2, -2.37440), (0, 3, -6.70514), (1, 3, 16.4508),
    (2, 3, -9.36849), (0, 4, 8.42254), (1, 4, -8.58807), (0, 5, -2.77049), (4, 6, -0.961248),
    (2, 7, 0.988009), (1, 10, 0.308482),
)
# fmt: on


def _series(terms: tuple[tuple[int, int, float], ...], first: float, second: float) -> float:
    total = 0.0
    for m, n, a in terms:
        total += a * first**m * second**n
    return total


def _molar(fraction: float) -> float:
    ammonia = fraction / _AMMONIA_G_MOL
    return ammonia / (ammonia + (1 - fraction) / _WATER_G_MOL)


def _by_mass(molar: float) -> float:
    ammonia = molar * _AMMONIA_G_MOL
    return ammonia / (ammonia + (1 - molar) * _WATER_G_MOL)


@lru_cache(maxsize=16)
def _bubble_polynomial(pressure_kpa: float) -> list[float]:
    """In the molar share of water, highest power first. Searches ask for one pressure often."""
    logarithm, powers = math.log(_REFERENCE_KPA / pressure_kpa), [0.0] * 14
    for m, n, a in _BUBBLE:
        powers[m] += a * logarithm**n
    return powers[::-1]


def bubble_c(pressure_kpa: float, liquid: float) -> float:
    """Temperature at which this liquid starts to boil."""
    water, total = 1 - _molar(liquid), 0.0
    for coefficient in _bubble_polynomial(pressure_kpa):
        total = total * water + coefficient
    return 100 * total - ZERO_C_IN_K


@lru_cache(maxsize=16)
def bubble_kpa(temperature_c: float, liquid: float) -> float | None:
    """Pressure at which this liquid starts to boil, or None outside the correlations' range."""
    if not bubble_c(LOWEST_KPA, liquid) <= temperature_c <= bubble_c(HIGHEST_KPA, liquid):
        return None
    # On the logarithm of pressure the curve is nearly straight, and the search is short.
    ends = math.log(LOWEST_KPA), math.log(HIGHEST_KPA)
    return math.exp(brentq(lambda log: bubble_c(math.exp(log), liquid) - temperature_c, *ends))


def liquid_fraction(temperature_c: float, pressure_kpa: float) -> float:
    """The liquid that boils here: pure ammonia below its boiling point, water above its own."""
    if temperature_c <= bubble_c(pressure_kpa, 1.0):
        return 1.0
    if temperature_c >= bubble_c(pressure_kpa, 0.0):
        return 0.0
    return brentq(lambda liquid: bubble_c(pressure_kpa, liquid) - temperature_c, 0.0, 1.0)


def vapour_fraction(pressure_kpa: float, liquid: float) -> float:
    """The vapour over this boiling liquid."""
    molar = _molar(liquid)
    # The high powers of pressure in this series run away beyond the fitted range.
    reduced = min(pressure_kpa / _REFERENCE_KPA, 1.0)
    return _by_mass(1 - (1 - molar) ** _series(_VAPOUR_FRACTION, reduced, molar ** (1 / 3)))


def liquid_under(pressure_kpa: float, vapour: float) -> float:
    """The boiling liquid that gives off this vapour."""
    return brentq(lambda liquid: vapour_fraction(pressure_kpa, liquid) - vapour, 0.0, 1.0)


def liquid_kj_per_kg(temperature_c: float, liquid: float) -> float:
    """Saturated liquid, with this mass share of ammonia."""
    reduced = (temperature_c + ZERO_C_IN_K) / 273.16 - 1
    return 100 * _series(_LIQUID_ENTHALPY, reduced, _molar(liquid))


def vapour_kj_per_kg(temperature_c: float, vapour: float) -> float:
    """Saturated vapour."""
    reduced = 1 - (temperature_c + ZERO_C_IN_K) / 324
    return 1000 * _series(_VAPOUR_ENTHALPY, reduced, (1 - _molar(vapour)) ** 0.25)


def liquid_kg_per_m3(liquid: float) -> float:
    """Near room temperature; good enough for the work of a pump."""
    return 1 / (liquid / 650 + (1 - liquid) / 1000)


@lru_cache(maxsize=16)
def enthalpy_kj_per_kg(temperature_c: float, pressure_kpa: float, overall: float) -> float:
    """A stream in equilibrium, be it liquid, boiling or dry."""
    liquid = liquid_fraction(temperature_c, pressure_kpa)
    if liquid >= overall:
        return liquid_kj_per_kg(temperature_c, overall)
    vapour = vapour_fraction(pressure_kpa, liquid)
    if vapour <= overall:
        dew_c = bubble_c(pressure_kpa, liquid_under(pressure_kpa, overall))
        kj_per_k = _VAPOUR_KJ_PER_KG_K + _DENSE_VAPOUR_PER_KPA * max(pressure_kpa - 500, 0)
        return vapour_kj_per_kg(dew_c, overall) + kj_per_k * (temperature_c - dew_c)
    quality = (overall - liquid) / (vapour - liquid)
    liquid_kj = liquid_kj_per_kg(temperature_c, liquid)
    return liquid_kj + quality * (vapour_kj_per_kg(temperature_c, vapour) - liquid_kj)


def temperature_c(state: State) -> float:
    """Of a stream in equilibrium."""

    def excess(at_c: float) -> float:
        found = enthalpy_kj_per_kg(at_c, state.pressure_kpa, state.fraction)
        return found - state.enthalpy_kj_per_kg

    return brentq(excess, -70, 250)
