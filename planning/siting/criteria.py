"""What a choice of plants aims at, and the limits that it must keep to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.errors import InputError, some_of
from ...datasets.language import worded
from ...plants.arrays import Array
from ...regions.region import Region
from ...regions.user_layers.named_sites import sites_named, with_outskirts
from ..study.policy import Goal, Limits
from ..study.schema import Siting, Study

ExtraConstraints = Callable[[Any, pd.DataFrame], object]


@dataclass(frozen=True, eq=False)
class Criteria:
    """`years` has the start of each period, and the end year.

    `required` and `forbidden` are the sites at which a plant must, and must not, stand.
    `required_hubs` has the plant rooms on piped heat at the first too.
    """

    years: Array
    goal: Goal
    limits: Limits
    budget_usd: float | None
    siting: Siting
    extra_constraints: ExtraConstraints | None = None
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()
    required_hubs: tuple[int, ...] = ()

    @classmethod
    def of(cls, study: Study, extra_constraints: ExtraConstraints | None = None) -> "Criteria":
        years, budget_usd = study.horizon.years, study.policy.budget_usd
        return cls(years, study.goal, study.limits, budget_usd, study.siting, extra_constraints)

    def with_rules(self, sites: pd.DataFrame, cell_km: float) -> "Criteria":
        required = sites_named("siting.require", self.siting.require, sites, cell_km)
        forbidden = sites_named("siting.forbid", self.siting.forbid, sites, cell_km)
        if len(both := np.intersect1d(required, forbidden)):
            names = some_of(sites.hub_name[both])
            raise InputError(
                worded("siting.require and siting.forbid both name {names}. Keep one.", names=names)
            )
        if len(barred := required[~sites.may_host.to_numpy(bool)[required]]):
            raise InputError(
                worded(
                    "siting.require names {names}, where no plant may stand: nobody lives there, "
                    "or layers.exclusions or layers.candidates rules it out.",
                    names=some_of(sites.hub_name[barred]),
                )
            )
        forbidden = np.setdiff1d(with_outskirts(forbidden, sites), required)
        hubs = np.flatnonzero(sites.stands_at.isin(required))
        return replace(
            self,
            required=tuple(required.tolist()),
            forbidden=tuple(forbidden.tolist()),
            required_hubs=tuple(hubs.tolist()),
        )

    def is_required(self, hub: Array, build: Array) -> Array:
        return np.isin(hub, self.required_hubs) & (np.asarray(build) == 0)

    def order_of(self, plants: pd.DataFrame) -> Array:
        """By year, with required plants first, and then by what each dollar does for the goal."""
        gain = {"least_cost": "people", "close_gap": "load_kw"}.get(self.goal.kind, "objective")
        per_usd = (plants[gain] / plants.capex_usd).to_numpy(float)
        return np.lexsort((-per_usd, ~self.is_required(plants.hub, plants.build), plants.year))

    @property
    def access_year(self) -> int:
        """No plant runs in the base year, so for that one people are counted in the next."""
        return int(max(self.goal.access_year or self.years[-2], self.years[0] + 1))

    @property
    def last_timely_period(self) -> int:
        """The last whose plants run by the year of access."""
        return int(np.searchsorted(self.years, self.access_year)) - 1

    @property
    def may_prune(self) -> bool:
        """Nobody knows which projects a modeller's own constraints will need."""
        return self.extra_constraints is None

    @property
    def counts_people(self) -> bool:
        return self.goal.has_target or self.goal.kind == "people"

    @property
    def is_rationed_by_period(self) -> bool:
        limits = self.limits
        by_period = (limits.budget_usd_per_period, limits.plants_per_period, limits.co2_t_per_year)
        return any(limit is not None for limit in (*by_period, limits.budget_usd_per_year))

    @property
    def yearly_budgets_usd(self) -> Array | None:
        """For each year in which plants can be built."""
        if (given := self.limits.budget_usd_per_year) is None:
            return None
        span = self.years[-1] - self.years[0]
        return (
            np.pad(given, (0, span - len(given)))
            if isinstance(given, list)
            else np.full(span, given)
        )

    def in_access_year(self, at_starts: Array) -> Array:
        """From figures for each of the `years`, along the last axis."""
        weights = [np.interp(self.access_year, self.years, one) for one in np.eye(len(self.years))]
        return at_starts @ np.array(weights)

    def counted_people(self, region: Region) -> Array:
        """Those of each site whom the goal counts, in the year of access."""
        towns = region.sites.is_town.to_numpy(bool)
        counted = {"all": True, "town": towns, "rural": ~towns}[self.goal.access_of]
        return self.in_access_year(region.customers) * counted

    def fewest_plants(self, rated_kw: Array) -> Array:
        return np.maximum(np.ceil(rated_kw / self.siting.largest_plant_kw), 1)
