"""Prices that were typed in local money stay so when the exchange rate changes.

A study's file holds dollars. So the app notes beside it which of them were typed in local money.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .fields import Field
from .study_files import StudyFile

NOTED = "local_prices"


def at_new_rate(old: StudyFile, new: StudyFile, fields: Mapping[str, Field]) -> dict[str, Any]:
    """The dollars of each price that was typed in local money, now or before."""
    before, after = old.study.finance, new.study.finance
    if before.currency != after.currency:
        return {}
    noted = old.item.about.get(NOTED, {})
    # One that has since been changed in the file itself is in dollars.
    rates = {n: before.currency_per_usd for n, usd in noted.items() if old.entries.get(n) == usd}
    for name, field in fields.items():
        if field.typed is not None:
            rates.pop(name, None)
            if field.is_local and not isinstance(new.entries.get(name, ""), str):
                rates[name] = field.scale
    rounded = np.vectorize(lambda usd: float(f"{usd:.10g}"))
    return {
        name: rounded(np.asarray(new.entries[name]) * rate / after.currency_per_usd).tolist()
        for name, rate in rates.items()
    }
