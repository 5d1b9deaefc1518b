"""Sites grouped into a few climates, each with one year of hours."""

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from ..datasets.layers import Normals
from ..plants.arrays import Array
from ..plants.weather import Weather
from .weather_year import weather_year

# Climates are added until sites lie this close to their own, in kelvin or what counts as much.
CLOSE_ENOUGH_K = 0.8
K_PER_KWH_OF_SUN, K_PER_G_OF_VAPOUR = 2.0, 0.5


# Threads wait on each other for longer than they work, where another process has a core.
@threadpool_limits.wrap(limits=1)
def group_climates(
    sites: pd.DataFrame, normals: Normals, most: int
) -> tuple[Array, tuple[Weather, ...]]:
    """Each site's climate, and the weather of each climate."""
    traits = np.column_stack(
        [
            normals.temperature_c / np.sqrt(12),
            normals.ghi_kwh_per_m2_day * K_PER_KWH_OF_SUN,
            normals.humidity_g_per_kg * K_PER_G_OF_VAPOUR,
        ]
    )
    # Climates follow the people, though the root keeps a metropolis from taking them all.
    weight = np.sqrt(sites.population.to_numpy()) + 1e-3
    for count in range(1, min(most, len(np.unique(traits, axis=0))) + 1):
        groups = KMeans(count, n_init=2, random_state=0).fit(traits, sample_weight=weight)
        if groups.inertia_ / weight.sum() <= CLOSE_ENOUGH_K**2:
            break
    _, climate = np.unique(groups.labels_, return_inverse=True)
    offset = np.linalg.norm(traits - groups.cluster_centers_[groups.labels_], axis=1).round(6)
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
