"""Why a plan is empty, and how far the best sites are from paying."""

from typing import Any

import numpy as np

from ...datasets.errors import some_of
from ...regions.services import Service
from .given_places import is_served_now, why_unserved
from .outcome import Outcome

NEAR_MISSES = 10


def near_misses(outcome: Outcome) -> list[dict[str, Any]]:
    """The hubs whose best design loses least on each kWh."""
    table, study = outcome.projects.best, outcome.study
    table = table.assign(shortfall=-table.value_usd / table.output_kwh)
    table = table.sort_values("shortfall", kind="stable").drop_duplicates("hub")
    table = table[table.value_usd <= 0]
    carbon_price, misses = study.policy.carbon_price_usd_per_t, []
    for row in table.head(NEAR_MISSES).itertuples():
        design, site = outcome.projects.designs[row.design], outcome.region.sites.iloc[row.hub]
        misses.append(
            {
                "site": site.hub_name,
                "admin1": site.admin1,
                "service": str(design.service),
                "chiller": design.core,
                "energy_source": design.energy_source,
                "build_year": int(study.horizon.years[row.build]),
                "size_kw": round(row.load_kw * design.rated_kw, 1),
                "cost_usd_per_kwh": round(row.cost_usd / row.output_kwh, 5),
                "worth_usd_per_kwh": round(row.worth_usd / row.output_kwh, 5),
                "shortfall_usd_per_kwh": round(row.shortfall, 5),
                "break_even_carbon_usd_per_t": (
                    round(carbon_price - row.value_usd / row.avoided_t, 1)
                    if row.avoided_t > 0
                    else None
                ),
            }
        )
    return misses


def targets(outcome: Outcome) -> list[dict[str, Any]]:
    """Each access target, and the share of its people that the plan reaches."""
    found = []
    for constraint in outcome.constraints:
        if constraint.is_target:
            reached = float(constraint.amounts @ outcome.solution.built)
            share = round((constraint.met + reached) / constraint.whole, 6)
            found.append(
                {
                    "target": constraint.name,
                    "reached_share": share,
                    "met": bool(reached >= constraint.limit * (1 - 1e-6)),
                }
            )
    return found


def target_notes(outcome: Outcome) -> list[str]:
    criteria = outcome.projects.criteria
    if criteria.goal.has_target and not criteria.counted_people(outcome.region).any():
        return [
            "The access target counts nobody, and so has no effect. Check goal.access_of, and give "
            'your own places a column "people".'
        ]
    missed = [target for target in targets(outcome) if not target["met"]]
    constraints = zip(outcome.constraints, outcome.solution.constraint_prices, strict=True)
    causes = [
        constraint.name for constraint, price in constraints if price > 0 and constraint.rations
    ][:2]
    study = outcome.study
    causes += ["limits.least_irr"] * (study.limits.least_irr is not None)
    cause = (
        " and ".join(causes)
        or "the smallest size of plant, the reach of a catchment and the fuel at hand"
    )
    notes = [
        f"The target of {target['target']} is not met. The plan reaches "
        f"{np.floor(1000 * target['reached_share']) / 10:.1f} %, held back by {cause}."
        for target in missed[:3]
    ]
    return notes + [f"{len(missed) - 3} more targets are not met: summary.json lists them."] * (
        len(missed) > 3
    )


def _services_that_lose(outcome: Outcome) -> list[str]:
    """Soil cooling and power are there only if asked for, so their absence needs a word."""
    table, designs, notes = outcome.projects.best, outcome.projects.designs, []
    built = set(outcome.appraisal.plants.service)
    for service in (Service.SOIL_COOLING, Service.POWER):
        own = table[[designs[number].service is service for number in table.design]]
        if service not in built and len(own):
            best = own.loc[(own.value_usd / own.output_kwh).idxmax()]
            worth, margin = best.worth_usd / best.output_kwh, best.value_usd / best.output_kwh
            verdict = "others pay better" if margin > 0 else f"it falls short by {-margin:.3f}"
            notes.append(
                f"No plant for {service.replace('_', ' ')} is chosen. At the best site a kWh is "
                f"worth {worth:.3f} USD, and {verdict}."
            )
    return notes


def unserved_notes(outcome: Outcome) -> list[str]:
    """Where a service has demand but no design, so that its absence is no matter of cost."""
    notes = _services_that_lose(outcome)
    for service, market in outcome.markets.items():
        libraries = {
            climate: m for (kind, climate), m in outcome.libraries.items() if kind == service
        }
        smallest_kw = outcome.study.siting.smallest_plant_kw
        climates = np.unique(market.climate).tolist()
        lost = [
            c
            for c in climates
            if c not in libraries and market.worth_designing(market.climate == c, smallest_kw)
        ]
        if lost and market.load_kw.any():
            part = market.load_kw[np.isin(market.climate, lost)].sum() / market.load_kw.sum()
            notes.append(
                f"{part:.0%} of the demand for {service.replace('_', ' ')} is left out: it comes "
                "in so few hours that even compression cannot be sized for it."
            )
        bare = [climate for climate, library in libraries.items() if not library.options]
        for zone in set(bare) & outcome.region.supplied.keys():
            sites = outcome.region.sites
            names = some_of(sorted(set(sites["name"][sites.climate == zone])))
            what = service.replace("_", " ")
            notes.append(f"No chiller on offer can give {what} from the heat of {names}.")
            bare.remove(zone)
        if bare:
            reasons = " ".join(libraries[bare[0]].refusals.values())
            part = market.load_kw[np.isin(market.climate, bare)].sum() / market.load_kw.sum()
            notes.append(
                f"No plant on offer can serve {part:.0%} of the demand for "
                f"{service.replace('_', ' ')}. {reasons}".strip()
            )
    return notes


def _bars(outcome: Outcome) -> list[str]:
    """The keys that keep plants off some sites."""
    layers = outcome.study.layers
    return [f"layers.{name}" for name in ("exclusions", "candidates") if getattr(layers, name)]


def why_empty(outcome: Outcome) -> str | None:
    """The reason in a sentence or two, or None if anything is built."""
    study, projects = outcome.study, outcome.projects
    if outcome.solution.built.any():
        return None
    if not projects.criteria.may_prune and len(projects.table):
        return "No plan within the added constraints and the study's limits beats building nothing."
    if len(projects.table):
        cheapest_usd, budget_usd = projects.table.capex_usd.min(), study.policy.budget_usd
        if budget_usd is not None and budget_usd < cheapest_usd:
            return (
                f"The budget of {budget_usd:,.0f} USD is too small: the cheapest useful plant "
                f"costs {np.ceil(cheapest_usd):,.0f} USD."
            )
        constraints = zip(outcome.constraints, outcome.solution.constraint_prices, strict=True)
        if tight := [
            constraint.name for constraint, price in constraints if price > 0 and constraint.rations
        ]:
            return f"No whole plant fits within {tight[0]}."
        if outcome.solution.gap > study.solver.gap:
            return "The time limit passed before any plan was found. Raise solver.time_limit_s."
        return "Some plants would pay on local residues, but not once those are hauled from afar."
    sites = outcome.region.sites
    if sites.is_given.any() and not study.demand.keep_modelled:
        reasons_of = why_unserved(outcome).items()
        site, why = min(reasons_of, key=lambda pair: is_served_now(sites.iloc[pair[0]]))
        return f"None of your places gets a plant. At {sites['name'][site]}:{why.partition(':')[2]}"
    if _bars(outcome) and not outcome.region.sites.may_host.any():
        return f"No site is left for a plant by {' and '.join(_bars(outcome))}."
    if projects.barred_by_irr:
        return (
            "No plant that would serve the goal reaches the IRR of "
            f"{100 * (study.limits.least_irr or 0):g} % that limits.least_irr asks for."
        )
    if (projects.best.value_usd > 0).any():
        return "Some plants would pay, but none of them serves the goal."
    if misses := near_misses(outcome):
        best = misses[0]
        reason = (
            f"No plant pays. The best site is {best['site']}, where "
            f"{best['service'].replace('_', ' ')} would cost {best['cost_usd_per_kwh']:.3f} "
            f"USD/kWh and is worth {best['worth_usd_per_kwh']:.3f}."
        )
        if (carbon := best["break_even_carbon_usd_per_t"]) is not None:
            reason += f" It would break even at a carbon price of {np.ceil(carbon):,.0f} USD/t."
        return reason
    largest_kw = max(market.lasting_kw.max(initial=0) for market in outcome.markets.values())
    if largest_kw < study.siting.smallest_plant_kw:
        allowed = (
            f" around the sites that {' and '.join(bars)} allow" if (bars := _bars(outcome)) else ""
        )
        return (
            f"There is too little demand{allowed}: the largest catchment needs {largest_kw:.1f} "
            "kW of cooling on average, and the smallest plant is "
            f"{study.siting.smallest_plant_kw:g} kW."
        )
    sold_from_kw = [study.costs[design.core].smallest_size for design in projects.designs]
    if sold_from_kw and largest_kw * max(d.rated_kw for d in projects.designs) < min(sold_from_kw):
        return (
            f"There is too little demand: the largest catchment needs {largest_kw:.1f} kW on "
            f"average, and no machine on offer is sold below {min(sold_from_kw):g} kW."
        )
    reasons = {
        name: why
        for library in outcome.libraries.values()
        for name, why in library.refusals.items()
    }
    return (
        "No plant can be designed: none of the technologies on offer can meet a catchment's load "
        "all year, with the heat, sun and residues within reach. " + " ".join(reasons.values())
    ).strip()
