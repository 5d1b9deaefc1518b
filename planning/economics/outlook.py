"""The prices, rates and factors under which plants are appraised."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...plants.arrays import Array
from ..study.economics import Finance
from ..study.policy import Policy
from ..study.schema import BaseStudy
from .costing import Costing
from .emissions import EmissionFactors
from .periods import Calendar


@dataclass(frozen=True, eq=False)
class Outlook:
    calendar: Calendar
    costing: Costing
    emissions: EmissionFactors
    finance: Finance
    policy: Policy

    @classmethod
    def of(
        cls, study: BaseStudy, emissions: EmissionFactors, grid_factor: float = 1.0
    ) -> "Outlook":
        """`grid_factor` is the price of grid power, over that which the designs were run at."""
        operation, pipe_m_per_kw = study.operation, study.equipment.pipe_m_per_kw
        calendar = Calendar(study.horizon.years, study.finance.discount_rate, None, operation)
        costing = Costing(
            study.costs,
            study.prices,
            study.trends,
            study.project,
            operation,
            pipe_m_per_kw,
            grid_factor,
        )
        return cls(calendar, costing, emissions, study.finance, study.policy)

    @cached_property
    def of_society(self) -> "Outlook":
        """At the social discount rate, which also sets salvage and the baseline's annuities."""
        return replace(
            self, calendar=replace(self.calendar, rate=self.finance.social_discount_rate)
        )

    def over_life(self, years: int) -> "Outlook":
        """With each plant followed for this long, wherever the end year falls."""
        return replace(self, calendar=replace(self.calendar, life_years=years))

    @cached_property
    def carbon_usd_per_t(self) -> Array:
        """For each year."""
        trend = self.calendar.trend(self.costing.trends.carbon_price_per_year)
        return self.policy.carbon_price_usd_per_t * trend

    @cached_property
    def residue_usd_per_t(self) -> Array:
        """For each year, at the farm."""
        trend = self.calendar.trend(self.costing.trends.residue_per_year)
        return self.costing.prices.residue_usd_per_t * trend

    def local_usd_per_t(self, extra_usd_per_t: Array) -> Array:
        """For each year, where the base year's price is this far above the study's."""
        if not extra_usd_per_t.any():
            return self.residue_usd_per_t
        trend = self.calendar.trend(self.costing.trends.residue_per_year)
        return self.residue_usd_per_t + extra_usd_per_t * trend

    def delivered_usd_per_t(self, km: Array | float, travel_hours: Array) -> Array:
        haulage_usd = km * self.costing.haulage_usd_per_t_km(travel_hours)
        return self.residue_usd_per_t + haulage_usd[:, None]
