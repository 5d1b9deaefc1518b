"""The cooling load of one building, by its use and floor area (Netphasom 2021, chapter 3)."""

from dataclasses import dataclass

import numpy as np

from ...plants.arrays import KW_PER_RT, Array
from ...plants.hours import HOUR_OF_DAY, IS_DAY_OFF

# Per cent of the peak in each hour from midnight (appendix II of the thesis, which assumes them).
# fmt: off
_SLEEPING = (*[100] * 7, 72, 72, 72, 68, 63, 63, 63, 68, 69, 72, 74, 76, 77, 81, 81, 81, 81)
_TRADING = (*[0] * 8, 27, 58, 72, 80, 88, 83, 75, 68, 61, 55, 49, 44, 40, 40, 14, 14)
_TRADING_OFF = (*[0] * 8, 30, 58, 72, 83, 100, 96, 86, 78, 70, 63, 57, 51, 40, 40, 14, 14)
_WORKING = (*[32] * 6, 50, 50, 80, *[100] * 7, 90, 80, 80, 60, *[32] * 4)
_WORKING_OFF = (*[14] * 6, 32, 50, 80, *[100] * 7, 90, 80, 50, *[14] * 5)
# fmt: on


@dataclass(frozen=True)
class Use:
    """A factory has no load for its floor: its peak must be given."""

    m2_per_rt: float | None
    weekday: tuple[int, ...]
    day_off: tuple[int, ...]

    @property
    def profile(self) -> Array:
        """The share of the peak in each hour of the year."""
        weekday, day_off = (np.array(day)[HOUR_OF_DAY] for day in (self.weekday, self.day_off))
        return np.where(IS_DAY_OFF, day_off, weekday) / 100

    def peak_kw(self, floor_m2: float) -> float:
        assert self.m2_per_rt is not None
        return floor_m2 / self.m2_per_rt * KW_PER_RT


USES = {
    "hotel": Use(32, _SLEEPING, _SLEEPING),
    "residence": Use(32, _SLEEPING, _SLEEPING),
    "retail": Use(35, _TRADING, _TRADING_OFF),
    "office": Use(44, _TRADING, _TRADING_OFF),
    "factory": Use(None, _WORKING, _WORKING_OFF),
}
