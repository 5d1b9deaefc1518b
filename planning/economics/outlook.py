"""The prices, rates and factors under which plants are appraised."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...plants.arrays import Array
from ...plants.equipment import Carrier
from ..study.economics import Finance
from ..study.policy import Policy
from ..study.schema import BaseStudy
from .costing import Costing
from .emissions import EmissionFactors
from .memo import Memo
from .periods import Calendar
from .price_paths import OF_CARRIERS, PricePaths, costs_on_site

CARBON, RESIDUE = "policy.carbon_price_usd_per_t", "prices.residue_usd_per_t"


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
            costs_on_site(study),
            study.prices,
            PricePaths.of(study),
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

    @cached_property
    def by_year(self) -> "Outlook":
        """For plants that may be built in any year."""
        return replace(self, calendar=replace(self.calendar, every_year=True))

    def over_life(self, years: int) -> "Outlook":
        """With each plant followed for this long, wherever the end year falls."""
        return self._over_lives(
            years, lambda: replace(self, calendar=replace(self.calendar, life_years=years))
        )

    @cached_property
    def _over_lives(self) -> Memo:
        return Memo()

    def price(self, key: str) -> Array:
        """For each year."""
        return self.costing.price(key, self.calendar)

    def level(self, key: str) -> Array:
        """For each year, what each unit of the base year's price has become."""
        return self.costing.paths.level(key, self.calendar.years)

    @property
    def local_level(self) -> Array:
        """For each year, what a local price that only follows inflation is worth in dollars."""
        return self.costing.paths.local_level(self.calendar.years)

    @property
    def fee_level(self) -> Array:
        """For each year, what is left of a fee that lags behind inflation."""
        return self.calendar.trend(self.finance.fee_rise - 1)

    @property
    def grace_years(self) -> int:
        return self.finance.grace(self.costing.operation.steady_age - 1)

    @property
    def carbon_usd_per_t(self) -> Array:
        return self.price(CARBON)

    @property
    def residue_usd_per_t(self) -> Array:
        """At the farm."""
        return self.price(RESIDUE)

    def local_usd_per_t(self, extra_usd_per_t: Array) -> Array:
        """For each year, where the base year's price is this far above the study's."""
        if not extra_usd_per_t.any():
            return self.residue_usd_per_t
        return self.residue_usd_per_t + extra_usd_per_t * self.level(RESIDUE)

    def haulage_usd_per_t_km(self, travel_hours: Array) -> Array:
        """By place and year."""
        remote = 1 + self.costing.prices.haulage_rise_per_hour * travel_hours
        return remote[:, None] * self.price("prices.haulage_usd_per_t_km")

    def delivered_usd_per_t(self, km: Array | float, travel_hours: Array) -> Array:
        return self.residue_usd_per_t + np.c_[km] * self.haulage_usd_per_t_km(travel_hours)

    def usd_per_kwh(self, t_per_mwh: float, haul_km: float) -> dict[Carrier, Array]:
        """For each year, with residues that are this heavy and come from this far."""
        residue_usd = self.delivered_usd_per_t(haul_km, np.zeros(1))[0] * t_per_mwh / 1000
        others = {c: self.costing.paths.usd_per_kwh(c, self.calendar.years) for c in OF_CARRIERS}
        return {Carrier.BIOMASS: residue_usd} | others
