"""How warm the sky looks, by the fits that Vidhi (2014) lists in Tables 4 and 5."""

from typing import Literal

import numpy as np

from .arrays import ZERO_C_IN_K, Array

STEFAN_BOLTZMANN = 5.67e-8
SkyModel = Literal["berdahl_martin", "berdahl_fromberg", "berger", "chen", "tang"]

# The clear sky's emissivity as a polynomial in the dew point, by night and by day. The thesis also
# lists Centeno's fit, which is left out: it gives no unit for its pressure, and errs by 0.19.
_FITS = {
    "berdahl_martin": ((0.711, 0.0056, 7.3e-5),) * 2,
    "berdahl_fromberg": ((0.741, 0.0062), (0.727, 0.0061)),
    "berger": ((0.77, 0.0038),) * 2,
    "chen": ((0.736, 0.00577), (0.732, 0.00635)),
    "tang": ((0.754, 0.0044),) * 2,
}


def dew_point_c(vapour_kpa: Array) -> Array:
    """Magnus's formula, with the constants of Alduchov and Eskridge (1996)."""
    logarithm = np.log(np.maximum(vapour_kpa, 1e-3) / 0.61094)
    return 243.04 * logarithm / (17.625 - logarithm)


def sky_w_m2(
    model: SkyModel, air_c: Array, vapour_kpa: Array, by_day: Array, cloud: Array | float = 0.0
) -> Array:
    """Heat that the sky radiates down. Cloud closes its share of the gap to a black body."""
    night, day = (
        np.polynomial.polynomial.polyval(dew_point_c(vapour_kpa), f) for f in _FITS[model]
    )
    clear = np.minimum(np.where(by_day, day, night), 1)
    return (clear + (1 - clear) * cloud) * STEFAN_BOLTZMANN * (air_c + ZERO_C_IN_K) ** 4
