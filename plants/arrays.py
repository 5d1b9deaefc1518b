"""The array type and the small operations that every model shares."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Amount = TypeVar("Amount", float, Array)
HOURS_PER_YEAR = 8760
KW_PER_RT = 3.51685
ZERO_C_IN_K = 273.15
WATER_KJ_PER_KG_K = 4.19


def share(part: Array | float, of: Array | float) -> Array:
    """The ratio, or zero where there is nothing to take a share of."""
    part, of = np.asarray(part, float), np.asarray(of, float)
    if of.min(initial=1) > 0:
        return np.asarray(part / of)
    shape = np.broadcast(part, of).shape
    return np.divide(part, of, out=np.zeros_like(of, shape=shape), where=of > 0)
