"""A village's demand for power, from those who use it."""

import numpy as np

from ...datasets.reading.seasons import months_of
from ...plants.arrays import HOURS_PER_YEAR, Array
from ...plants.hours import HOUR_OF_DAY, IS_DAY_OFF, MONTH_OF_HOUR
from .settings import SiteSettings

# A household's kWh a year in each tier of the Multi-Tier Framework, as OnSSET has them.
TIER_KWH = (38.7, 219.0, 803.0, 2117.0, 3000.0)
# Each tier's use by hour, in per cent of its day: OnSSET's curves (hybrids.py). The fifth is given
# the shape of the fourth.
_TIER_DAYS = (
    [0.0] * 4 + [1.26, 3.14] + [3.77] * 10 + [4.4, 6.29, 10.06, 12.58, 11.01, 7.86, 4.4, 1.26],
    [1.02] * 4 + [1.94, 3.48] + [4.09] * 10 + [4.6, 5.62, 8.18, 10.22, 8.95, 6.39, 3.83, 1.79],
    [1.33] * 4 + [1.91, 3.46] + [4.43] * 10 + [4.88, 5.32, 7.09, 8.87, 7.76, 5.54, 3.55, 1.99],
    *[[1.72] * 4 + [2.58, 3.86] + [4.29] * 10 + [4.72, 5.15, 6.87, 8.58, 7.51, 5.36, 3.43, 2.15]]
    * 2,
)
# Assumed, for each kind of user: its hours, the load outside them over that within, and whether it
# shuts at weekends.
DAYS = {
    "shop": (range(8, 21), 0.25, False),
    "mill": (range(8, 17), 0.0, False),
    "pump": (range(8, 16), 0.0, False),
    "school": (range(7, 16), 0.1, True),
    "clinic": (range(8, 18), 0.5, False),
}


def _shape(kind: str) -> Array:
    """For each hour, of a use of 1 kWh on a day when it is open."""
    hours, otherwise, shuts = DAYS[kind]
    is_open = np.isin(HOUR_OF_DAY, hours) & ~(IS_DAY_OFF & shuts)
    return np.where(is_open, 1, otherwise) / (len(hours) + otherwise * (24 - len(hours)))


def is_milling(site: SiteSettings) -> Array:
    """For each hour, whether it is in the mill's season."""
    return np.isin(MONTH_OF_HOUR, months_of(site.mill_season))


def modelled_kw(site: SiteSettings) -> Array:
    """At the meters, by hour, in the first year."""
    homes = site.homes_by_tier or np.eye(len(TIER_KWH))[site.tier - 1] * (site.households or 0)
    days = np.array(_TIER_DAYS) / np.mean(_TIER_DAYS, axis=1, keepdims=True)
    load_kw = (np.multiply(homes, TIER_KWH) / HOURS_PER_YEAR @ days)[HOUR_OF_DAY]
    milled_kwh = (site.mill_t_per_day or 0) * site.mill_kwh_per_t * is_milling(site)
    load_kw += (site.productive_share * 24 * load_kw.mean() + milled_kwh) * _shape("mill")
    for kind in DAYS:
        load_kw += getattr(site, f"{kind}s") * getattr(site, f"{kind}_kwh_per_day") * _shape(kind)
    return np.asarray(load_kw)
