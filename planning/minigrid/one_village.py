"""The mini-grid of a site study: its demand, its fuel, the grid that may come, and its life."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ...datasets.errors import InputError
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.load_file import read_load
from ...plants.arrays import Array
from ...plants.equipment import Conditions
from ...plants.tariff import Tariff
from ...regions.demand import spread
from ...regions.growth import demand_growth_per_year
from ...regions.single_site.mill import Mill
from ...regions.single_site.place import Place
from ...regions.single_site.village_load import modelled_kw
from ..economics.minigrid import MinigridBooks, Terms, Villages
from ..economics.outlook import Outlook
from ..study.site import SiteStudy
from .expansion import Life, SearchPrices, least_cost_life, supplies_of
from .village import Village, growth_by_year


def village_kw(study: SiteStudy, log: Log | None = None) -> Array:
    """At the meters, by hour, in the first year. `site.power_kw` sets its mean."""
    site, load_kw = study.site, modelled_kw(study.site)
    if site.power_file is not None:
        load_kw = spread(read_load(Path(site.power_file), True, log, lon=site.lon), load_kw)
    if site.power_kw == 0 or not load_kw.any():
        raise InputError(
            worded("A village's load must be above zero. See site.power_kw and site.power_file.")
        )
    return load_kw if site.power_kw is None else load_kw * site.power_kw / load_kw.mean()


@dataclass(frozen=True, eq=False)
class Minigrid:
    """`later` is the tariff of a grid that comes within the study's years."""

    study: SiteStudy
    place: Place
    outlook: Outlook
    conditions: Conditions
    homes_kw: Array
    mill: Mill | None
    later: Tariff | None

    @cached_property
    def growth_per_year(self) -> float:
        study, growth = self.study, self.study.growth
        if study.site.growth_per_year is not None:
            return study.site.growth_per_year
        income = study.country.get("growth.income_per_year")
        people, rate = (
            self.place.country.population[growth.population],
            float(income.value) if income else 0,
        )
        return demand_growth_per_year(people, study.horizon.years, rate, growth.income_elasticity)

    @property
    def closes(self) -> bool:
        return self.later is not None and self.study.minigrid.on_arrival == "closes"

    @cached_property
    def terms(self) -> Terms:
        study, site = self.study, self.study.site
        at = Villages(
            *np.c_[[site.households, 1.0, 0.0, site.haul_km, 0.0, self.place.fuel_t_per_mwh]]
        )
        terms = Terms(
            self.outlook,
            study.minigrid,
            at,
            study.equipment.engine_size_exponent,
            study.horizon.end_year,
        )
        if self.closes and (year := study.grid.arrival_year):
            return replace(terms, last_year=year - 1, salvage_share=study.minigrid.buyout_share)
        return terms

    @cached_property
    def _on_grid(self) -> Array:
        """For each of its years."""
        return np.asarray(self.terms.calendar.years >= (self.study.grid.arrival_year or np.inf))

    @cached_property
    def prices(self) -> SearchPrices:
        return SearchPrices.of(
            self.terms, int(self._on_grid.argmax()) - 1 if self._on_grid.any() else None
        )

    @cached_property
    def village(self) -> Village:
        load_kw = self.homes_kw / (1 - self.study.minigrid.loss_share)
        growth = growth_by_year(self.growth_per_year, self.terms.calendar.years)
        village = Village.of(load_kw, growth, self.conditions, self.study.equipment)
        return village.with_grid(self.later.is_up, self._on_grid) if self.later else village

    def life_of(self, village: Village, burnt_t: float = 0.0) -> Life | None:
        """The cheapest, beside a plant that burns so much a year. None if the mill has less."""
        if self.mill is not None:
            if burnt_t > self.mill.most_even_t:
                return None
            left, kwh_per_t = self.mill.less(burnt_t), 1000 / self.place.fuel_t_per_mwh
            village = village.with_residues(left.t_by_hour * kwh_per_t, left.store_t * kwh_per_t)
        lives = (
            least_cost_life(village, self.prices, each) for each in supplies_of(self.study.offers)
        )
        return min(lives, key=lambda life: self.books(life).cost_with_carbon_usd[0])

    @cached_property
    def alone(self) -> Life:
        life = self.life_of(self.village)
        assert life is not None
        return life

    def books(self, life: Life, anchor_most_usd: float = np.inf) -> MinigridBooks:
        return MinigridBooks(life.figures, self.terms, anchor_most_usd)
