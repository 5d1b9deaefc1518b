"""Figures that are valid, but so far from any real case that they must be confirmed.

Such a figure is more often in the wrong unit or currency, or has lost its thousands.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from ...datasets.errors import InputError, all_of
from ...datasets.language import mark, worded
from ...datasets.reasons import Reason, reason
from .country import RATE, multiplies
from .keys import checked, find_key, keys_of
from .paths import YearPath
from .schema import BaseStudy, Checks, Study

Kind = TypeVar("Kind", bound=BaseStudy)

CONFIRMED = "checks.confirmed"
# Assumed: beyond what any scenario would try, and less than most exchange rates.
FAR = 5.0
_BUDGET, _COOLING, _POWER = (5e4, 1e12), (0.03, 1.0), (0.03, 0.5)
# Assumed, for the money that has no default: they are wide enough for any country.
_WITHOUT_DEFAULT = {
    "prices.gas_usd_per_kwh": (0.01, 0.2),
    "prices.grid_usd_per_kwh": _POWER,
    "prices.grid_peak_usd_per_kwh": _POWER,
    "prices.grid_sale_usd_per_kwh": (0.01, 0.3),
    "prices.grid_demand_usd_per_kw_month": (1.0, 50.0),
    "prices.space_cooling_usd_per_kwh": _COOLING,
    "prices.cold_chain_usd_per_kwh": _COOLING,
    "prices.storage_usd_per_t_day": (0.1, 30.0),
    "prices.ice_usd_per_kg": (0.02, 0.3),
    "policy.budget_usd": _BUDGET,
    "policy.carbon_price_usd_per_t": (2.0, 400.0),
    "limits.budget_usd_per_period": _BUDGET,
    "limits.budget_usd_per_year": _BUDGET,
    "minigrid.tariff_usd_per_kwh": (0.1, 1.5),
}


class Range(NamedTuple):
    """What real cases fall in, anywhere in the world."""

    low: float
    high: float

    def is_far(self, value: object) -> bool:
        """Zero is never a slip of unit."""
        if isinstance(value, YearPath):
            value = list(value.values)
        if isinstance(value, list):
            return any(map(self.is_far, value))
        if not isinstance(value, int | float) or value <= 0:
            return False
        return not self.low / FAR <= value <= self.high * FAR


@cache
def _of_the_world() -> dict[str, Range]:
    ranges = {name: Range(*ends) for name, ends in _WITHOUT_DEFAULT.items()}
    for name, key in keys_of(Study()).items():
        if key.is_mapping:
            continue
        if key.figure.likely and key.figure.likely[1] > 0:
            ranges[name] = Range(*key.figure.likely)
        elif "USD" in key.figure.unit and key.value:
            ranges[name] = Range(key.value / 4, key.value * 4)
    return ranges


def usual_ranges(study: BaseStudy) -> dict[str, Range]:
    """The world's, widened to hold the country's. An exchange rate has only the country's."""
    ranges = dict(_of_the_world())
    for name in ranges.keys() & study.country.keys():
        own = study.country[name]
        ends = (*ranges[name], float(own.value), *(own.likely or ()))
        ranges[name] = Range(min(ends), max(ends))
    currency = study.country.get("finance.currency")
    if currency and RATE in study.country and currency.value == study.finance.currency.upper():
        rate = float(study.country[RATE].value)
        ranges[RATE] = Range(rate / 2, rate * 2)
    return ranges


def far_figures(study: BaseStudy) -> list[Reason]:
    """The keys that are far outside their range."""
    keys, found = keys_of(study), []
    for name, usual in usual_ranges(study).items():
        if (key := keys.get(name)) and usual.is_far(key.stated):
            value = next(
                filter(usual.is_far, np.ravel(key.path.values if key.path else key.value).tolist())
            )
            found.append(
                reason("far_figure", key=name, value=value, unit=key.figure.unit, **usual._asdict())
            )
    return found


def with_confirmed(
    study: Kind, steps: Iterable[Mapping[str, object]], meant: Iterable[str]
) -> Kind:
    """Any of the `steps` may confirm a key, beside those that are `meant`.

    The study lists only those that need it.
    """
    keys, confirmed = keys_of(study), set(meant)
    for step in steps:
        for name in checked(keys[CONFIRMED], step.get(CONFIRMED, "none")) or ():
            confirmed.add(find_key(name, keys).name)
    far = far_figures(study)
    problem = mark(
        "{key} = {value:,.10g} is far outside its usual range of {low:,.15g} to {high:,.15g} "
        '{unit}. Check its unit and its currency. If you mean it, set {confirmed} = ["{key}"].'
    )
    if problems := [each for each in far if each["key"] not in confirmed]:
        raise all_of(
            [worded(problem, confirmed=CONFIRMED, **each).replace(" .", ".") for each in problems]
        )
    return replace(study, checks=Checks([each["key"] for each in far] or None))


def may_need_confirming(given: Mapping[str, object]) -> list[str]:
    """Those of these keys that do in some country."""
    keys, found = keys_of(Study()), [RATE] * (RATE in given)
    for name, usual in _of_the_world().items():
        with suppress(InputError, KeyError):
            if multiplies(given[name]) or usual.is_far(checked(keys[name], given[name])):
                found.append(name)
    return found
