"""The list of projects as plain arrays: what each is worth, and what it takes from others."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...datasets.errors import some_of
from ...datasets.language import worded
from ...plants.arrays import Array, share
from ...regions.region import Region
from ...regions.services import Service
from ..economics.markets import Market
from .constraints import constraints_of
from .projects import ProjectList, for_users
from .rows import Constraint

# Where the goal is not money, a trace of it still picks the cheaper of two equal plans.
_TRACE = 1e-4

# The key of each kind of limit.
_KEYS = {
    "budget": "policy.budget_usd",
    "budget_of_period": "limits.budget_usd_per_period",
    "budget_of_year": "limits.budget_usd_per_year",
    "build_rate": "limits.plants_per_period",
    "co2_cap": "limits.co2_t_per_year",
}


@dataclass(frozen=True, eq=False)
class SitingProblem:
    """Arrays by project are for one of its plants, of which up to `count` can be built.

    `claims` has a row for each slice of demand that projects compete for, with the share that one
    plant takes of its `room`. `hauls` lists the site, pool and km from which importing hubs can
    buy, and `haul_cost` is the objective that a MWh on each loses in each period. Any other project
    burns from `own_pool`. `supply_mwh` is infinite in pools that cannot run short. Each row of
    `customers`, if there are any, must be served in full, and has the share that one plant serves.
    """

    objective: Array
    count: Array
    claims: sparse.csr_array
    room: Array
    hub: Array
    position_km: Array
    own_pool: Array
    imports: Array
    fuel_mwh: Array
    hauls: pd.DataFrame
    haul_cost: Array
    supply_mwh: Array
    constraints: list[Constraint]
    add_constraints: Callable[[Any], object] | None = None
    customers: sparse.csr_array | None = None

    @property
    def conflict(self) -> str | None:
        """What to say if no plan keeps every constraint. With None, the empty plan does."""
        if required := [each.name["site"] for each in self.constraints if each.is_required]:
            others = list(
                dict.fromkeys(_KEYS[each.name["code"]] for each in self.constraints if each.rations)
            )
            others += [worded("the added constraints")] if self.add_constraints else []
            return worded(
                "siting.require asks for a plant at {names}. No plan was found that also keeps "
                "to {names2}. Require fewer places, or loosen a limit.",
                names=some_of(required),
                names2=some_of([*others, "the residues within reach"]),
            )
        if self.add_constraints is None:
            return None
        return worded(
            "No plan was found that keeps both the added constraints and the study's own limits."
        )

    def shortfalls(self, built: Array) -> Array:
        """The share of each target that these plants miss."""
        targets = [constraint for constraint in self.constraints if constraint.is_target]
        return np.array([1 - target.total(built) / target.limit for target in targets])


def frame_problem(
    projects: ProjectList, markets: dict[Service, Market], region: Region
) -> SitingProblem:
    table, supply = projects.table, region.supply
    hub, fuel_mwh = table.hub.to_numpy(), projects.fuel_mwh(table)
    objective = table.objective.to_numpy() - projects.unearned_usd(table, fuel_mwh)
    supply_mwh = np.outer(supply.energy_mwh, region.growth.least_crops)
    supply_mwh[~projects.contested] = np.inf
    calendar = projects.outlook.calendar
    haul_cost = (projects.premium_usd_per_mwh * calendar.discount()) @ calendar.runs_in.T
    if projects.criteria.goal.kind in ("co2", "people") and len(table):
        per_usd = 10 * _TRACE * objective.sum() / table.cost_usd.sum()
        objective, haul_cost = objective + per_usd * table.value_usd.to_numpy(), per_usd * haul_cost
    hook = projects.criteria.extra_constraints
    claims = _claims(projects, markets, len(region.sites), len(region.growth.people))
    claims = sparse.vstack([claims, _claims_on_heat(projects, region)], format="csr")
    return SitingProblem(
        objective=objective,
        count=table["count"].to_numpy(),
        claims=claims,
        room=np.ones(claims.shape[0]),
        hub=hub,
        position_km=region.sites[["x_km", "y_km"]].to_numpy()[hub],
        own_pool=supply.pool_of_site[hub],
        imports=projects.importing[hub],
        fuel_mwh=fuel_mwh,
        hauls=projects.hauls,
        haul_cost=haul_cost,
        supply_mwh=supply_mwh,
        constraints=constraints_of(projects, markets, region),
        add_constraints=None if hook is None else lambda m: hook(m, for_users(projects, region)),
    )


def _claims_on_heat(projects: ProjectList, region: Region) -> sparse.csr_array:
    """A row for each source. Each plant takes what its heat recovery is sized for."""
    table, hubs = projects.table, region.sites.iloc[projects.table.hub]
    per_kw = np.array([design.sizes.get("process_heat", 0) for design in projects.designs], float)
    taken = share(per_kw[table.design] * table.load_kw.to_numpy(), of=hubs.heat_kw.to_numpy())
    takers = np.flatnonzero(taken)
    sources, row = np.unique(hubs.source.to_numpy()[takers], return_inverse=True)
    return sparse.csr_array((taken[takers], (row, takers)), shape=(len(sources), len(table)))


def _claims(
    projects: ProjectList, markets: dict[Service, Market], sites: int, periods: int
) -> sparse.csr_array:
    """A site has a demand for each service, and a community whose waste heat can be used once."""
    table, designs = projects.table, projects.designs
    service = projects.services(table)
    needs_kw = np.array([d.community_ratio * d.uses_community for d in designs], float)[
        table.design
    ]
    has_kw = np.zeros(len(table))
    # A power plant takes the place of the engine whose heat another plant would use.
    draws = (needs_kw > 0) | (service == Service.POWER)
    claimants, things = [np.flatnonzero(draws)], [table.hub.to_numpy()[draws]]
    numbered = sites
    for market in markets.values():
        own = np.flatnonzero(service == market.service)
        catchment = table.catchment.to_numpy()[own]
        has_kw[own] = market.community_ratio[catchment]
        members = market.catchments.claimed[catchment].tocoo()
        claimants.append(own[members.row])
        things.append(numbered + members.col.astype(int))
        numbered += members.shape[1]
    claimant, thing = np.concatenate(claimants), np.concatenate(things)

    # Two runs of slices overlap only if one holds the other's first, so other slices need no row.
    first, last = table.first_slice.to_numpy()[claimant], table.last_slice.to_numpy()[claimant]
    starts = np.unique(thing * periods + first)
    entry, piece = np.nonzero(
        (first[:, None] <= np.arange(periods)) & (np.arange(periods) <= last[:, None])
    )
    key = thing[entry] * periods + piece
    needed = np.isin(key, starts)
    entry, key = entry[needed], key[needed]
    # A plant that was cut down to the waste heat takes more of that than of the demand.
    of_heat = np.where(entry < draws.sum(), share(needs_kw, of=has_kw)[claimant[entry]], 0)
    shares = table.part.to_numpy()[claimant[entry]] * np.maximum(of_heat, 1)
    claims = sparse.csr_array(
        (shares, (np.searchsorted(starts, key), claimant[entry])), shape=(len(starts), len(table))
    )
    distinct = {
        (claims.indices[start:end].tobytes(), claims.data[start:end].tobytes()): row
        for row, (start, end) in enumerate(zip(claims.indptr[:-1], claims.indptr[1:], strict=True))
        if end - start > 1
    }
    return claims[np.array(list(distinct.values()), int)]
