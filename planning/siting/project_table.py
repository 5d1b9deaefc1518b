"""The columns of a table of projects. Amounts are for one plant, on residues from its own pool."""

from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from ...plants.arrays import Array

COLUMNS: dict[str, tuple[type, str]] = {
    "design": (int, "its place in the list of designs"),
    "catchment": (int, "its place in the market of the design's service"),
    "hub": (int, "the site where it stands"),
    "build": (int, "the period in which it is built"),
    "first_slice": (int, "the first slice of demand that it serves"),
    "last_slice": (int, "the last, which is its build period's unless it is sized ahead"),
    "split": (int, "how many times smaller than it could be; below zero, its twelfths of that"),
    "count": (int, "the most plants that can be built"),
    "part": (float, "the share of its slices that one plant serves"),
    "load_kw": (float, "its mean load"),
    "firm_kw": (float, "the load that it can serve in the end year"),
    "uses_community": (bool, "it takes the community's waste heat or spare power"),
    "heat_kw": (float, "the heat that it takes from a source"),
    "needed_anyway": (bool, "false if it is listed only because it burns less than a better one"),
    "objective": (float, "what it adds to the goal"),
    "bargain_usd": (float, "what the cheapest residues within reach would add to that"),
    "capex_usd": (float, "in its build year"),
    "value_usd": (float, "its NPV in the base year"),
    "worth_usd": (float, "its discounted income"),
    "cost_usd": (float, "its discounted costs"),
    "output_kwh": (float, "its discounted output"),
    "avoided_t": (float, "the discounted CO2e that it avoids"),
    "co2_t": (float, "what it emits in a year, after its ramp-up"),
    "people": (float, "those who count, and have a cold chain from it in the year of access"),
    "whole_fuel_mwh": (float, "the most that its design would burn for the whole catchment"),
    "spare_usd": (float, "its NPV at the least IRR"),
    "spare_fuel_mwh": (float, "its residues, discounted at that rate"),
}

# What a market places a plant by, in the order of its arguments.
PLACED_BY = ("catchment", "load_kw", "build", "first_slice", "last_slice")


def at_best(projects: pd.DataFrame | dict[str, Any]) -> Any:
    """What each adds to the goal if it gets the cheapest residues within reach."""
    return projects["objective"] + projects["bargain_usd"]


def table_of(offers: list[dict[str, Any]]) -> pd.DataFrame:
    """Columns of arrays and of constants, end to end."""
    ends = list(accumulate((len(offer["hub"]) for offer in offers), initial=0))

    def column(name: str, kind: type) -> Array:
        values: Array = np.empty(ends[-1], kind)
        for offer, start, end in zip(offers, ends, ends[1:], strict=False):
            values[start:end] = offer[name]
        return values

    columns = {name: column(name, kind) for name, (kind, _) in COLUMNS.items()}
    return pd.DataFrame(columns, copy=False)
