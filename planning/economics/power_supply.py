"""The power that each site has: when the grid comes, how often it fails, and what it costs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import HOURS_PER_YEAR, Array, share
from ..study.paths import OUTAGES
from ..study.schema import BaseStudy, Study
from .price_paths import PricePaths

NO_GRID = 0
# Each class needs designs of its own, so there are few, and none is much like another.
MOST_CLASSES, MOST_OWN_CLASSES, LEAST_GAP_HOURS = 3, 4, 100.0
# A grid that fails for more than this is called weak.
RELIABLE_HOURS = 200.0
# One that gives less than about two hours a day is as good as none.
MOST_OUTAGE_HOURS = 8000.0


@dataclass(frozen=True, eq=False)
class PowerSupply:
    """Arrays by site. The grid serves it after `grid_year`, in its `grid_class`.

    `outage_hours` has those of each class, of which the first is no grid. Sites that the grid
    reaches later are all of the class `joining`. The factors are local prices over the study's.
    `yearly_hours` has each class's outages in each year, of which `outage_hours` are the first.
    """

    grid_year: Array
    grid_class: Array
    outage_hours: Array
    yearly_hours: Array
    joining: int
    diesel_factor: Array
    grid_factor: Array

    def class_after(self, year: int) -> Array:
        return np.where(self.grid_year <= year, self.grid_class, NO_GRID)

    def names(self) -> Array:
        """Of each class."""
        on_grid = ["weak" if hours > RELIABLE_HOURS else "reliable" for hours in self.outage_hours]
        return np.array(["none", *on_grid[1:]], object)


def supply_of(sites: pd.DataFrame, study: Study) -> PowerSupply:
    """The year in which each site gets the grid, and its class of outage hours a year."""
    grid, prices, year = study.grid, study.prices, _grid_years(sites, study)
    year = np.where(sites.has_own_hours & study.offers("grid"), -np.inf, year)
    rural = grid.rural_outage_hours_per_year
    usual = np.where(sites.is_urban | (rural is None), grid.outage_hours_per_year, rural or 0)
    hours = np.where(sites.outage_hours.isna(), usual, sites.outage_hours)
    year = np.where(hours > MOST_OUTAGE_HOURS, np.inf, year)
    people, served = sites.population.to_numpy() + 1e-6, year < study.horizon.end_year
    # The user's own places must not be lost among the region's many people.
    own = served & sites.has_own_hours.to_numpy(bool)
    served &= ~own
    later = served & (year > study.horizon.base_year)
    if later.any():
        hours[later] = _middle(hours[later], people[later])
    of_class = _classes(hours[served], people[served]) if served.any() else hours[:1]
    grid_class = 1 + np.abs(hours[:, None] - of_class).argmin(axis=1)
    if own.any():
        of_places = _classes(hours[own], np.ones(own.sum()), MOST_OWN_CLASSES)
        grid_class[own] = 1 + len(of_class) + np.abs(hours[own, None] - of_places).argmin(axis=1)
        of_class = np.append(of_class, of_places)

    of_class = np.array([HOURS_PER_YEAR, *of_class], float)
    follows_towns = sites.is_urban.to_numpy(bool) | (rural is None)
    yearly_hours = np.full((len(of_class), study.horizon.span + 1), float(HOURS_PER_YEAR))
    for number in range(NO_GRID + 1, len(of_class)):
        weights = people * ((grid_class == number) + 1e-12)
        of_towns = np.average(follows_towns, weights=weights)
        yearly_hours[number] = outages_by_year(study, of_class[number], of_towns)

    def factor(local: pd.Series, price: float | None, key: str) -> Array:
        if price == 0 and local.notna().any():
            raise InputError(
                worded("The study gives local prices, so {key} must be above zero.", key=key)
            )
        return (local / (price or np.nan)).fillna(1.0).to_numpy()

    return PowerSupply(
        grid_year=year,
        grid_class=grid_class,
        outage_hours=of_class,
        yearly_hours=yearly_hours,
        joining=int(grid_class[later.argmax()]),
        diesel_factor=factor(
            sites.diesel_usd_per_litre, prices.diesel_usd_per_litre, "prices.diesel_usd_per_litre"
        ),
        grid_factor=factor(
            sites.grid_usd_per_kwh, prices.grid_usd_per_kwh, "prices.grid_usd_per_kwh"
        ),
    )


def outages_by_year(study: BaseStudy, hours: float, of_towns: float = 1.0) -> Array:
    """From so many hours in the base year, along the towns' path for this share, and the rural."""
    paths, horizon = PricePaths.of(study), study.horizon
    years = np.arange(horizon.base_year, horizon.end_year + 1)
    urban, rural = (
        hours * paths.level(key, years) + (0 if paths.now[key] else paths.at(key, years))
        for key in OUTAGES
    )
    return np.minimum(of_towns * urban + (1 - of_towns) * rural, HOURS_PER_YEAR)


def _grid_years(sites: pd.DataFrame, study: Study) -> Array:
    """The study's lines, columns and years stand over the model."""
    grid, base_year = study.grid, study.horizon.base_year
    dated = grid.towns_year is not None or grid.rural_year is not None
    if not study.offers("grid"):
        says_where = study.layers.grid_lines or dated or sites.outage_hours.notna().any()
        if says_where and study.prices.grid_usd_per_kwh is None:
            raise InputError(
                worded("The study says where the grid is. Set prices.grid_usd_per_kwh too.")
            )
        return np.full(len(sites), np.inf)
    near, known = sites.grid_km <= grid.reach_km, sites.grid_km.notna()
    given = np.where(sites.is_town, grid.towns_year or np.nan, grid.rural_year or np.nan)
    if grid.coverage == "all":
        later = np.nan_to_num(given, nan=np.inf)
        return np.where(near | (not known.any() and not dated), -np.inf, later)
    access = np.where(sites.is_urban, grid.urban_access, grid.rural_access)
    now = np.where(known, near, sites.grid_rank < access)
    now = np.where(sites.electrified.isna(), now, sites.electrified > 0)
    # Those without it get it at an even pace, in the order of their rank.
    rank, turn = sites.grid_rank.to_numpy(), np.zeros(len(sites))
    if known.any() or sites.electrified.notna().any():
        order = np.lexsort((rank, sites.grid_km.fillna(np.inf)))
        waiting = (sites.population.to_numpy() * ~now)[order]
        turn[order] = share(np.cumsum(waiting), of=waiting.sum())
    else:
        turn = share(rank - access, of=1 - access)
    modelled = base_year + np.maximum(np.ceil(turn * (grid.full_year - base_year)), 1)
    return np.where(now, -np.inf, np.where(np.isnan(given), modelled, given))


def _middle(hours: Array, people: Array) -> float:
    return float(np.quantile(hours, 0.5, weights=people, method="inverted_cdf"))


def _classes(hours: Array, people: Array, most: int = MOST_CLASSES) -> Array:
    """The hours of each class. The two that are most alike merge, until few are left."""
    if len(np.unique(hours)) > 50:
        hours = (hours / LEAST_GAP_HOURS).round() * LEAST_GAP_HOURS
    levels, level = np.unique(hours, return_inverse=True)
    weights = np.bincount(level, people)
    while len(levels) > 1:
        gaps = np.diff(levels)
        if len(levels) <= most and gaps.min() >= LEAST_GAP_HOURS:
            break
        # Ward's rule: the merger that moves the fewest people the least far.
        moved = gaps**2 / (1 / weights[1:] + 1 / weights[:-1])
        n = (moved if len(levels) > most else gaps).argmin()
        levels[n] = np.average(levels[n : n + 2], weights=weights[n : n + 2]).round()
        weights[n] += weights[n + 1]
        levels, weights = np.delete(levels, n + 1), np.delete(weights, n + 1)
    return levels
