"""Sites grouped into a few climates, each with one year of hours."""

import numpy as np
import pandas as pd

from ..datasets.layers import Normals
from ..plants.arrays import Array
from ..plants.weather import Weather
from .weather_year import weather_year

# Climates are added until sites lie this close to their own, in kelvin or what counts as much.
CLOSE_ENOUGH_K = 0.8
K_PER_KWH_OF_SUN, K_PER_G_OF_VAPOUR = 2.0, 0.5
STARTS = 10


def group_climates(
    sites: pd.DataFrame, normals: Normals, most: int
) -> tuple[Array, tuple[Weather, ...]]:
    """Each site's climate, and the weather of each climate."""
    # Workers and site studies load this module too, and never need that.
    from sklearn.cluster import KMeans

    traits = np.column_stack(
        [
            normals.temperature_c / np.sqrt(12),
            normals.ghi_kwh_per_m2_day * K_PER_KWH_OF_SUN,
            normals.humidity_g_per_kg * K_PER_G_OF_VAPOUR,
        ]
    )
    # Climates follow the people, though the root keeps a metropolis from taking them all.
    weight = np.sqrt(sites.population.to_numpy()) + 1e-3
    points, point = np.unique(traits, axis=0, return_inverse=True)
    summed = np.bincount(point, weight)
    for count in range(1, min(most, len(points)) + 1):
        k_means = KMeans(count, n_init=STARTS, random_state=0).fit(points, sample_weight=summed)
        group, away_k = k_means.labels_, k_means.transform(points).min(axis=1)
        if np.average(away_k**2, weights=summed) <= CLOSE_ENOUGH_K**2:
            break
    climate, offset = np.unique(group, return_inverse=True)[1][point], away_k.round(6)[point]
    weathers = []
    for index in range(climate.max() + 1):
        members = np.flatnonzero(climate == index)
        centre = sites.iloc[members[offset[members].argmin()]]
        mean = {
            name: np.average(values, axis=0, weights=weight[members], keepdims=True)
            for name, values in vars(normals.at(members)).items()
        }
        weathers.append(weather_year(Normals(**mean), centre.lon, centre.lat))
    return climate, tuple(weathers)
