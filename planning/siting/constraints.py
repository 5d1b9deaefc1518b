"""A study's budgets, caps and targets, as rows over the list of projects."""

import numpy as np
import pandas as pd
from scipy import sparse

from ...datasets.errors import InputError, some_of
from ...datasets.language import worded
from ...datasets.reasons import reason
from ...plants.arrays import Array, share
from ...regions.region import Region
from ...regions.services import Service
from ..economics.markets import Market
from .gap_targets import gap_targets
from .phasing import yearly_budgets
from .projects import ProjectList
from .rows import Constraint


def constraints_of(
    projects: ProjectList, markets: dict[Service, Market], region: Region
) -> list[Constraint]:
    table, criteria, emissions = projects.table, projects.criteria, projects.outlook.emissions
    limits, years, build = criteria.limits, criteria.years, table.build.to_numpy()
    capex_usd, constraints = table.capex_usd.to_numpy(), []
    if criteria.budget_usd is not None:
        constraints.append(Constraint(reason("budget"), capex_usd, criteria.budget_usd))
    for name, limit, amounts in (
        ("budget_of_period", limits.budget_usd_per_period, capex_usd),
        ("build_rate", limits.plants_per_period, np.ones(len(table))),
    ):
        for period, most in _by_period(limit, len(years) - 1):
            constraints.append(
                Constraint(reason(name, year=years[period]), amounts * (build == period), most)
            )
    if limits.co2_t_per_year is not None:
        supply = region.supply
        # An importing plant is counted as if it hauled from as far as it may.
        km = np.where(
            projects.importing[table.hub],
            max(supply.reach_km, supply.local_km.max()),
            supply.local_km[supply.pool_of_site[table.hub]],
        )
        t_per_mwh = np.where(
            projects.importing[table.hub],
            supply.t_per_mwh.max(),
            supply.t_per_mwh[supply.pool_of_site[table.hub]],
        )
        co2_t = projects.highest(table, emissions.co2_t)
        co2_t += emissions.haulage_co2_t(projects.fuel_mwh(table) * (km * t_per_mwh)[:, None])
        for period, most in _by_period(limits.co2_t_per_year, len(years) - 1):
            constraints.append(
                Constraint(reason("co2_cap", year=years[period]), co2_t[:, period], most)
            )
    constraints += yearly_budgets(projects)
    constraints += _required(projects, region)
    constraints += gap_targets(projects, markets, region)
    return constraints + _targets(projects, markets[Service.COLD_CHAIN], region)


def _required(projects: ProjectList, region: Region) -> list[Constraint]:
    table, criteria, names = projects.table, projects.criteria, region.sites.hub_name
    at, at_once = region.sites.stands_at.to_numpy()[table.hub], table.build.to_numpy() == 0
    marks = {site: (at == site) & at_once for site in criteria.required}
    has_no_gap = region.served_share(Service.COLD_CHAIN) == 1
    if met := [names[site] for site, own in marks.items() if has_no_gap[site] and not own.any()]:
        raise InputError(
            worded(
                "siting.require names {names}, where the stores that stand already meet the "
                "need. If they do not, give the real ones as layers.existing_plants, or their "
                "total as stock.storage_t.",
                names=some_of(met),
            )
        )
    if bare := [names[site] for site, own in marks.items() if not own.any()]:
        cause = "limits.least_irr, or " * (criteria.limits.least_irr is not None)
        raise InputError(
            worded(
                "siting.require names {names}, but no plant on offer can be built there. The "
                "cause is {cause}a lack of demand, of fuel, or of a machine for its temperature.",
                names=some_of(bare),
                cause=cause,
            )
        )
    least_usd = sum(table.capex_usd[own].min() for own in marks.values())
    if criteria.budget_usd is not None and least_usd > criteria.budget_usd:
        raise InputError(
            worded(
                "siting.require and policy.budget_usd cannot both hold: plants at {names} cost "
                "at least {np:,.0f} USD, and the budget is {budget_usd:,.0f}.",
                names=some_of(names[list(marks)]),
                np=np.ceil(least_usd),
                budget_usd=criteria.budget_usd,
            )
        )
    return [
        Constraint(reason("plant_at", site=names[site]), -1.0 * own, -1.0, is_required=True)
        for site, own in marks.items()
    ]


def _by_period(limit: float | list[float] | None, periods: int) -> list[tuple[int, float]]:
    return [] if limit is None else list(enumerate(np.broadcast_to(limit, periods).tolist()))


def _targets(projects: ProjectList, market: Market, region: Region) -> list[Constraint]:
    criteria, table = projects.criteria, projects.table
    goal, people = criteria.goal, criteria.counted_people(region)
    served = people * region.served_share(market.service)
    year, given = criteria.access_year, table.people.to_numpy()

    def target(where: str, part: float, amounts: Array, inside: Array) -> Constraint:
        whole, met = people[inside].sum(), served[inside].sum()
        name = reason(f"access_of_{goal.access_of}", percent=100 * part, region=where, year=year)
        return Constraint(name, amounts, part * whole - met, True, whole, met)

    constraints = []
    if goal.access_share:
        constraints.append(
            target(region.name, goal.access_share, given, np.ones(len(people), bool))
        )
    if goal.state_access_share:
        state, names = pd.factorize(region.sites.admin1)
        in_state = sparse.csr_array(
            (people - served, (np.arange(len(people)), state)), (len(people), len(names))
        )
        by_state = (market.catchments.members @ in_state).toarray()
        shares = share(by_state, of=by_state.sum(axis=1, keepdims=True))
        catchment = np.where(given > 0, table.catchment, 0)
        for number, name in enumerate(names):
            amounts = given * shares[catchment, number] if len(shares) else given
            constraints.append(target(name, goal.state_access_share, amounts, state == number))
    return [constraint for constraint in constraints if constraint.limit > 0]
