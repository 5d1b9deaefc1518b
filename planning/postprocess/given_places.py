"""The user's own places in a plan: what their plants keep, and why a place has none."""

import numpy as np
import pandas as pd

from ...datasets.reading.seasons import season_in_words
from ...plants.costs import ITEMS
from ...regions.services import Service
from ..siting.valuation import LEAST_NEED_SHARE
from .outcome import Outcome

_OF_PLACES = (Service.COLD_CHAIN, Service.SPACE_COOLING)


def of_given_places(outcome: Outcome) -> pd.DataFrame:
    """Columns for each plant, which are empty where it serves modelled demand."""
    region, plants, served = outcome.region, outcome.appraisal.plants, outcome.served
    zone, rows = region.sites.climate.to_numpy()[plants.hub], {}
    for number, store in region.stores.items():
        load = region.demand.load_of(store, region.weathers[number])
        rows[number] = {
            "commodity": store.name,
            "season": season_in_words(store.months or ()),
            "supply_c": min(load.duties)[0],
            "peak_load_kw": load.hourly_kw.max() / load.hourly_kw.mean(),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").reindex(
        index=zone, columns=["commodity", "season", "supply_c", "peak_load_kw"]
    )
    table = table.reset_index(drop=True)
    table["peak_load_kw"] *= plants.load_kw
    served = served[region.sites.is_given.to_numpy(bool)[served.site]]
    names = pd.Series(region.sites["name"].to_numpy()[served.site], dtype=object)
    table["serves"] = names.groupby(served.plant.to_numpy()).agg("; ".join)
    words = ["serves", "commodity", "season"]
    return table.assign(**table[words].astype(object).fillna(""))


def why_unserved(outcome: Outcome) -> dict[int, str]:
    """For each of the user's places that no plant serves."""
    sites, projects = outcome.region.sites, outcome.projects
    unserved = np.setdiff1d(np.flatnonzero(sites.is_given), outcome.served.site)
    at = sites.stands_at.to_numpy()
    best = projects.best.assign(hub=at[projects.best.hub]).sort_values("objective")
    best = best.drop_duplicates("hub", keep="last").set_index("hub")
    cheapest_usd = projects.table.capex_usd.groupby(at[projects.table.hub]).min()
    return {int(site): _why(outcome, int(site), best, cheapest_usd) for site in unserved}


def is_served_now(place: pd.Series) -> bool:
    return all(place[f"existing_{service}_kw"] >= place[f"{service}_kw"] for service in _OF_PLACES)


def _why(outcome: Outcome, site: int, best: pd.DataFrame, cheapest_usd: pd.Series) -> str:
    study, place = outcome.study, outcome.region.sites.iloc[site]
    if is_served_now(place):
        return "No plant: an existing one already serves all of its demand."
    if site in outcome.projects.criteria.forbidden:
        return "No plant: siting.forbid names it."
    if not place.may_host and study.layers.candidates:
        return "No plant: no place of layers.candidates lies within demand.shared_km of it."
    if not place.may_host:
        return "No plant: it lies within layers.exclusions."
    if site not in best.index:
        return f"No plant: {_why_none_fits(outcome, place)}"
    if site in cheapest_usd.index:
        if study.policy.budget_usd is None and study.limits == type(study.limits)():
            return "No plant: others make better use of the residues within its reach."
        limit = "the limits of the study" if study.policy.budget_usd is None else "the budget"
        return (
            f"No plant: other places make better use of {limit}. Its cheapest plant would cost "
            f"{cheapest_usd[site]:,.0f} USD."
        )
    project = best.loc[site]
    if project.objective > 0:
        return "No plant: none there reaches limits.least_irr."
    if study.goal.kind == "people":
        return "No plant: the goal counts people, and its row gives none."
    cost = project.cost_usd / project.output_kwh
    gain, what = project.worth_usd / project.output_kwh, "it would earn"
    if study.goal.kind == "benefit":
        gain, what = cost + project.objective / project.output_kwh, "its users would gain"
    return (
        f"No plant: its cooling would cost {cost:.3f} USD per kWh, and {what} {gain:.3f}. To build "
        "one all the same, name it in siting.require."
    )


def _why_none_fits(outcome: Outcome, place: pd.Series) -> str:
    libraries = [each for (_, zone), each in outcome.libraries.items() if zone == place.climate]
    if not libraries:
        return "its load comes in so few hours that no plant can be sized for it."
    (library,) = libraries
    if not library.options:
        return " ".join(["none on offer can serve it.", *library.refusals.values()])
    costs = outcome.study.costs
    mean_kw = sum(place[f"{each}_kw"] - place[f"existing_{each}_kw"] for each in _OF_PLACES)
    design = max(library.options, key=lambda d: d.rated_kw / max(costs[d.core].smallest_size, 1e-9))
    needed_kw, least_kw = mean_kw * design.rated_kw, costs[design.core].smallest_size
    if needed_kw < LEAST_NEED_SHARE * least_kw:
        return (
            f"it needs {needed_kw:.2g} kW, and the smallest {ITEMS[design.core].label} has "
            f"{least_kw:g} kW."
        )
    return "there are too few residues within reach, and no plant on other heat can meet its load."
