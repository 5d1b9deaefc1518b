"""A year of cooling, and the temperatures that it is wanted at."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..plants.arrays import Array


@dataclass(frozen=True, eq=False)
class Load:
    """Cooling by hour, and each supply temperature with its share of the year's cooling.

    Cooled soil has beds, and `crop_m2` counts them for the days that cooling makes fit for crops.
    """

    hourly_kw: Array
    duties: tuple[tuple[float, float], ...]
    bed_m2: float = 0.0
    crop_m2: float = 0.0

    @classmethod
    def of(cls, *parts: dict[float, Array]) -> "Load":
        """From hourly loads by their supply temperature."""
        kwh: dict[float, float] = defaultdict(float)
        for supply_c, kw in (each for part in parts for each in part.items()):
            kwh[supply_c] += float(kw.sum())
        total_kw = np.sum([kw for part in parts for kw in part.values()], axis=0)
        duties = tuple((c, own / float(total_kw.sum())) for c, own in kwh.items() if own)
        return cls(total_kw, duties)
