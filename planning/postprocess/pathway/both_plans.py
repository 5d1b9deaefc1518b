"""The absorption plan beside the one with all technologies, and which of them is recommended."""

import tomllib
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ....plants.arrays import share
from ...result import Result
from ...result.vocabulary import (
    ABSORPTION,
    ABSORPTION_CHILLERS,
    ALL_TECHNOLOGIES,
    ELECTRIC_CHILLERS,
    WHY_COMPRESSION,
    in_year,
)

MOST_NAMED = 5


def paired(main: Result, second: Result) -> Result:
    """Both summaries get `recommended`, and if they serve the same customers, `absorption`."""
    figures: dict[str, Any] = {"absorption": None}
    if main.summary["gap_closing"]:
        figures["absorption"] = _side_by_side(main, second)
        is_as_good = figures["absorption"]["extra_cost_with_carbon_usd"] <= 1
    elif main.summary["goal"] == "npv":
        is_as_good = main.summary["npv_usd"] >= second.summary["npv_usd"] - 1
    else:
        sign = -1 if main.summary["goal"] == "least_cost" else 1
        is_as_good = sign * (main.summary["objective"] - second.summary["objective"]) >= -1
        is_as_good &= all(each["met"] for each in main.summary["targets"])
    has_absorption = main.plants.chiller.isin(ABSORPTION_CHILLERS).any()
    figures["recommended"] = ABSORPTION if is_as_good and has_absorption else ALL_TECHNOLOGIES
    # It offers compression of itself, and not because the study said so.
    listed = second.assumptions
    listed = listed[~listed.key.isin([f"technologies.{name}" for name in ELECTRIC_CHILLERS])]
    second = replace(
        second, summary=second.summary | figures, assumptions=listed.reset_index(drop=True)
    )
    return replace(main, summary=main.summary | figures, all_technologies=second)


def _side_by_side(main: Result, second: Result) -> dict[str, Any]:
    """Shares are of the mean load that the plans serve. Tonnes a year are those of the end year."""
    summary, settings = main.summary, tomllib.loads(main.study_toml)
    own, other = (pd.DataFrame(each.summary["years"]) for each in (main, second))
    less_t = (other.co2_t - own.co2_t).to_numpy()
    discount = (1 + summary["discount_rate"]) ** -np.arange(len(less_t), dtype=float)
    carbon_usd = np.array(
        [in_year(settings["policy"], y)["carbon_price_usd_per_t"] for y in own.year]
    )
    carbon_usd = carbon_usd * (1 + settings["trends"]["carbon_price_per_year"]) ** np.arange(
        len(own)
    )
    extra_usd = summary["cost_usd"] - second.summary["cost_usd"]

    def part(plants: pd.DataFrame, marks: pd.Series) -> float:
        return round(
            float(share(plants.mean_load_kw[marks].sum(), of=plants.mean_load_kw.sum())), 4
        )

    cheapest = second.plants[second.plants.chiller.isin(ABSORPTION_CHILLERS)]
    states = cheapest.groupby("admin1").mean_load_kw.sum().nlargest(MOST_NAMED)
    burnt_t = main.plants.groupby("main_residue").biomass_t_per_year.sum().drop("", errors="ignore")
    return {
        "cheapest_share": part(second.plants, second.plants.chiller.isin(ABSORPTION_CHILLERS)),
        "cheapest_in": states.index.tolist(),
        "share": part(main.plants, main.plants.chiller.isin(ABSORPTION_CHILLERS)),
        "compression_shares": {
            why: part(main.plants, main.plants.why_compression == why) for why in WHY_COMPRESSION
        },
        "extra_cost_usd": round(extra_usd, 2),
        "extra_cost_share": round(float(share(extra_usd, of=second.summary["cost_usd"])), 4),
        "extra_cost_with_carbon_usd": round(extra_usd - float(less_t * carbon_usd @ discount), 2),
        "extra_subsidy_usd": round(summary["subsidy_usd"] - second.summary["subsidy_usd"], 2),
        "less_co2_t_per_year": round(float(less_t[-1]), 2),
        "less_co2_t": round(float(less_t.sum()), 2),
        "usd_per_t_co2": round(extra_usd / float(less_t @ discount), 2)
        if less_t @ discount > 0
        else None,
        "residues_t_per_year": float(own.biomass_used_t.iloc[-1]),
        "main_residues": burnt_t[burnt_t > 0].nlargest(MOST_NAMED).index.tolist(),
    }
