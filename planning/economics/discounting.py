"""Time and money: annuities, NPV, IRR and payback."""

import numpy as np
import pyxirr

from ...plants.arrays import Array

# Rates from -99 % to 10,000 %, between which a cash flow's NPV is searched for zeros.
_RATES = np.geomspace(0.01, 101, 600) - 1


def annuity_factor(rate: float, years: Array | float) -> Array:
    """Present value of 1 at the end of each of so many years."""
    years = np.asarray(years, float)
    return years if rate == 0 else -np.expm1(-years * np.log1p(rate)) / rate


def present_value(rate: float, flows: Array) -> Array:
    """Yearly flows along the last axis, the first of which is not discounted."""
    return flows @ (1 + rate) ** -np.arange(flows.shape[-1], dtype=float)


def internal_rates(flows: Array) -> tuple[Array, Array]:
    """For each row, its IRR and whether it has "one", "none" or "several". Only one is a number."""
    factors = (1 + _RATES) ** -np.arange(flows.shape[1], dtype=float)[:, None]
    crossings = np.diff(flows @ factors > 0, axis=1)
    count, rates = crossings.sum(axis=1), np.full(len(flows), np.nan)
    for row in np.flatnonzero(count == 1):
        near = _RATES[crossings[row].argmax() :][:2]
        rate = pyxirr.irr(np.trim_zeros(flows[row], "f"), guess=near.mean(), silent=True)
        rates[row] = near.mean() if rate is None else rate
    return rates, np.array(["none", "one", "several"], object)[np.minimum(count, 2)]


def internal_rate(flows: Array) -> float:
    """The yearly rate, as a fraction, at which yearly flows have an NPV of zero."""
    return float(internal_rates(np.asarray(flows, float)[None])[0][0])


def payback_years(flows: Array) -> float:
    """Years until the running total first reaches zero, undiscounted; NaN if it never does."""
    total = np.cumsum(flows)
    repaid = np.flatnonzero(total >= 0)
    if len(repaid) == 0:
        return np.nan
    year = repaid[0]
    return 0.0 if year == 0 else float(year - total[year] / flows[year])
