"""People, their means, harvests and temperature in each period of a plan."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..plants.arrays import Array
from .settings import GrowthSettings

# From 2,734.7 PJ in 2010 to 28,084.9 in 2050 (Mbikan 2019, Table 6.20).
MBIKAN_PER_YEAR = (28_084.9 / 2_734.7) ** (1 / 40) - 1


@dataclass(frozen=True, eq=False)
class Growth:
    """For each period, over the base year. `wealth` is the demand of one person."""

    people: Array
    in_towns: Array
    in_country: Array
    wealth: Array
    crops: Array
    warming_k: Array

    @property
    def least_crops(self) -> Array:
        """The smallest harvest within each period."""
        return np.minimum(self.crops[:-1], self.crops[1:])

    def of_sites(self, is_town: pd.Series) -> Array:
        return np.where(is_town.to_numpy(bool)[:, None], self.in_towns, self.in_country)


def crop_growth(years: Array, since: int, settings: GrowthSettings) -> Array:
    """Harvests over those of the year of the statistics."""
    return np.minimum((1 + settings.crops_per_year) ** (years - since), settings.crops_limit)


def mbikan_growth(years: Array) -> Array:
    return (1 + MBIKAN_PER_YEAR) ** (years - years[0])


def grow(
    years: Array,
    population: pd.Series,
    harvest_year: int,
    town_share: float,
    settings: GrowthSettings,
) -> Growth:
    """The region grows as its country does, and its towns draw people from its countryside."""
    people, elapsed = population.loc[years].to_numpy(float), years - years[0]
    people, drawn = people / people[0], (1 + settings.urbanisation_per_year) ** elapsed
    in_country = people / (1 + town_share * (drawn - 1))
    crops = crop_growth(years, harvest_year, settings)
    return Growth(
        people=people,
        in_towns=in_country * drawn,
        in_country=in_country,
        wealth=(1 + settings.income_per_year) ** (elapsed * settings.income_elasticity),
        crops=mbikan_growth(years) if settings.crops_path == "mbikan" else crops / crops[0],
        warming_k=settings.warming_k_per_year * elapsed,
    )


def demand_growth_per_year(
    population: pd.Series, years: Array, income_per_year: float, elasticity: float
) -> float:
    """The even rate that follows a country's people and their incomes, from the first year to the
    last.
    """
    people = (population[years[-1]] / population[years[0]]) ** (1 / (years[-1] - years[0]))
    return round(float(people * (1 + income_per_year) ** elasticity - 1), 4)
