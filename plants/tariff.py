"""A grid connection: when it is there, and what it charges."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .arrays import HOURS_PER_YEAR, Array
from .hours import HOUR_OF_DAY, IS_DAY_OFF, monthly_peak, monthly_sum
from .settings import GridSettings

_OUTAGE_SEED = 1


@dataclass(frozen=True)
class Tariff:
    """`usd_per_kwh` holds outside peak hours. With no `sale_usd_per_kwh`, nothing is sold."""

    usd_per_kwh: float
    peak_usd_per_kwh: float
    demand_usd_per_kw_month: float = 0.0
    sale_usd_per_kwh: float | None = None
    grid: GridSettings = field(default_factory=GridSettings)

    def without_sales(self) -> "Tariff":
        return replace(self, sale_usd_per_kwh=None)

    @cached_property
    def is_peak(self) -> Array:
        start, end = self.grid.peak_from_hour, self.grid.peak_to_hour
        hours = end - start if end >= start else end - start + 24
        return ((HOUR_OF_DAY - start) % 24 < hours) & (self.grid.peak_on_days_off | ~IS_DAY_OFF)

    @cached_property
    def is_up(self) -> Array:
        """Outages fall at random, but on the same hours in every run."""
        length, hours = self.grid.outage_length_hours, round(self.grid.outage_hours_per_year)
        turn = np.random.default_rng(_OUTAGE_SEED).permutation(-(-HOURS_PER_YEAR // length))
        order = np.argsort(turn[np.arange(HOURS_PER_YEAR) // length], kind="stable")
        up = np.ones(HOURS_PER_YEAR, bool)
        if hours > self.grid.outage_hours_tolerated:
            up[order[:hours]] = False
        return up

    @cached_property
    def hourly_usd_per_kwh(self) -> Array:
        return np.where(self.is_peak, self.peak_usd_per_kwh, self.usd_per_kwh)

    def energy_usd(self, bought_kw: Array) -> Array:
        """For each month."""
        return monthly_sum(bought_kw * self.hourly_usd_per_kwh)

    def demand_usd(self, bought_kw: Array) -> Array:
        """For each month, the charge on its highest hour."""
        return monthly_peak(bought_kw) * self.demand_usd_per_kw_month
