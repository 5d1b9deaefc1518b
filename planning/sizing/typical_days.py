"""A year as a few typical days, and the days of its peaks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward

from ...plants.arrays import Array

TYPICAL_DAYS = 8


@dataclass(frozen=True, eq=False)
class TypicalDays:
    """`group` gives, for each day of the year, the typical day that stands for it.

    Stores end each run of `cycle_hours` where they began it.
    """

    group: Array
    cycle_hours: int = 24

    @cached_property
    def weight(self) -> Array:
        """Hours of the year that each typical hour stands for."""
        return np.repeat(np.bincount(self.group), 24)

    def condense(self, hourly: Array) -> Array:
        """The mean day of each group, end to end, so that annual totals are kept."""
        return np.bincount(self._typical_hour, hourly) / self.weight

    @cached_property
    def _typical_hour(self) -> Array:
        return (24 * self.group[:, None] + np.arange(24)).ravel()

    @property
    def hour_before(self) -> Array:
        """For each typical hour, within its cycle."""
        return np.roll(np.arange(len(self.weight)).reshape(-1, self.cycle_hours), 1, axis=1).ravel()


def find_typical_days(load_kw: Array, sun_w_m2: Array, wet_bulb_c: Array) -> TypicalDays:
    """Group the days by load, sun and wet bulb. The day of most load stands alone.

    Ward's method gives the groups that tsam does, without the time that tsam takes to score them.
    """
    scaled = [hourly / (np.ptp(hourly) or 1) for hourly in (load_kw, sun_w_m2, wet_bulb_c)]
    days = np.hstack([hourly.reshape(-1, 24) for hourly in scaled])
    group = fcluster(ward(days), TYPICAL_DAYS, "maxclust") - 1
    group[load_kw.reshape(-1, 24).sum(axis=1).argmax()] = TYPICAL_DAYS
    return TypicalDays(np.unique(group, return_inverse=True)[1])
