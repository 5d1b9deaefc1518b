"""The tables and totals that follow from an appraisal, for a plan and for its re-pricing."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...regions.services import Service
from ..economics.appraisal import Appraisal
from ..economics.outlook import Outlook
from ..result.columns import PLANTS, as_declared
from ..runtime.workers import Workers
from ..study.schema import Study
from .context import country_figures
from .fixed_plan import FixedPlan
from .pathway.funding import fees_by_class, funding
from .pathway.yearly import pathway_table
from .portfolio import financing
from .risk import assess_risk

# What no price changes.
IDENTITY = [
    *("plant_id", "site", "admin1", "lon", "lat", "build_year", "site_id", "build_order"),
    *("serves", "commodity", "season", "supply_c", "peak_load_kw"),
    *("heat_source", "heat_c", "heat_pipe_m"),
    *("main_residue", "residue_mj_per_kg", "residue_moisture", "residue_ash_share"),
    "why_compression",
]


class Priced(NamedTuple):
    """`tables` are parts of a result, `totals` keys of its summary, and `years` of each year.

    `people` has those whom each plant gives a cold chain in each year.
    """

    plants: pd.DataFrame
    tables: dict[str, Any]
    totals: dict[str, Any]
    years: list[dict[str, Any]]
    by_state: pd.DataFrame
    people: np.ndarray


def at_starts(years: list[dict[str, Any]], study: Study) -> dict[str, Any]:
    """The keys `years` and `periods` of a summary. A period has all the capex of its years."""
    starts = study.horizon.years
    period = np.searchsorted(starts, [each["year"] for each in years], "right") - 1
    capex_usd = np.bincount(period, [each["capex_usd"] for each in years])
    periods = [each for each in years if each["year"] in starts]
    return {
        "years": years,
        "periods": [
            each | {"capex_usd": total(usd)} for each, usd in zip(periods, capex_usd, strict=True)
        ],
    }


def total(values: Any) -> float:
    return round(float(np.sum(values)), 2) + 0.0


def priced(
    identity: pd.DataFrame,
    fixed: FixedPlan,
    appraisal: Appraisal,
    study: Study,
    outlook: Outlook,
    need: pd.DataFrame | None,
    workers: Workers,
) -> Priced:
    """`identity` has the columns of `IDENTITY`."""
    outlook, full = outlook.by_year, np.searchsorted(study.horizon.years, identity.build_year)
    for group in fixed.groups:
        # People are counted at the first start of a period at which a plant is full.
        short = (group.at.filled < 1) * np.arange(1, group.at.filled.shape[1] + 1)
        full[group.rows] = np.maximum(full[group.rows], short.max(axis=1))
    risk, chances = assess_risk(appraisal, study, outlook, workers)
    plants = appraisal.plants.assign(**identity, **chances).reindex(columns=list(PLANTS))
    saved_t_per_kw = fixed.chilled_t_per_kw * _saved_share(study)
    if len(plants):
        plants["people_served"] = plants.mean_load_kw * fixed.people_per_kw[plants.index, full]
        plants["food_saved_t_per_year"] += plants.mean_load_kw * saved_t_per_kw[plants.index, full]
        heat_mwh = plants.biomass_t_per_year * plants.residue_mj_per_kg.astype(float) / 3.6
        plants["biomass_mwh_per_year"] = heat_mwh.fillna(plants.biomass_mwh_per_year)
    plants["cumulative_capex_usd"] = (
        plants.sort_values("build_order").capex_usd.astype(float).cumsum()
    )
    waited = plants.build_year - study.horizon.base_year
    plants["npv_in_base_year_usd"] = plants.npv_usd / (1 + study.finance.discount_rate) ** waited
    plants["co2_avoided_t_in_end_year"] = appraisal.by_year["co2_avoided_t"][:, -1]
    plants["subsidy_usd"] = (-plants.npv_in_base_year_usd.astype(float)).clip(lower=0) + 0.0
    plants = as_declared(plants, PLANTS)

    tables = appraisal.tables("plant_id", plants.plant_id.to_numpy())
    totals = _totals(plants, tables["cashflows"], study) | {"risk": risk}
    by_year, shortfalls = funding(plants, tables["cashflows"], study)
    totals |= shortfalls | {"fees": fees_by_class(appraisal)}
    totals["grace_years"] = outlook.grace_years
    totals["financing"] = financing(plants, appraisal, fixed, study, outlook)
    firm_kw = appraisal.by_year["firm_kw"]
    starts, between = study.horizon.years, outlook.calendar.between_starts
    people, saved_t = (
        firm_kw * (per_kw.reshape(-1, len(starts)) @ between)
        for per_kw in (fixed.people_per_kw, saved_t_per_kw)
    )
    people *= (plants.service == Service.COLD_CHAIN).to_numpy(bool)[:, None]
    years = _years(plants, appraisal, people, saved_t, study)
    if need is not None and fixed.usual is not None:
        tables["pathway"] = pathway_table(by_year, years, need, fixed.usual, study, outlook)
    return Priced(plants, tables, totals, years, _by_state(plants, appraisal, study), people)


def _by_state(plants: pd.DataFrame, appraisal: Appraisal, study: Study) -> pd.DataFrame:
    """As the periods count them, by the state that each plant stands in."""
    columns: dict[str, Any] = {}
    period = np.searchsorted(study.horizon.years, plants.build_year, "right") - 1
    for number, year in enumerate(study.horizon.years):
        built, column = period == number, year - study.horizon.base_year
        columns |= {
            f"plants_{year}": 1 * (plants.build_year < year),
            f"capex_usd_{year}": plants.capex_usd * built,
            f"npv_usd_{year}": plants.npv_in_base_year_usd * built,
            f"co2_avoided_t_{year}": appraisal.by_year["co2_avoided_t"][:, column],
        }
    return pd.DataFrame(columns, plants.index).groupby(plants.admin1).sum().round(2)


def _saved_share(study: Study) -> float:
    """Of the food that the people served would chill."""
    if study.impacts.is_replacement:
        return 0.0
    return study.impacts.food_saved_share * study.operation.steady_use


def _totals(plants: pd.DataFrame, cashflows: pd.DataFrame, study: Study) -> dict[str, Any]:
    waited, finance = plants.build_year - study.horizon.base_year, study.finance
    return {
        "discount_rate": finance.discount_rate,
        "tax_rate": finance.tax_rate,
        "plants": len(plants),
        "capex_usd": total(plants.capex_usd),
        "npv_usd": total(plants.npv_usd / (1 + finance.discount_rate) ** waited),
        "economic_npv_usd": total(
            plants.economic_npv_usd / (1 + finance.social_discount_rate) ** waited
        ),
        "grants_usd": total(cashflows.grant_usd),
        "diesel_usd_per_litre": study.prices.diesel_usd_per_litre,
        "grid_usd_per_kwh": study.prices.grid_usd_per_kwh if study.offers("grid") else None,
        "country_figures": country_figures(study),
    }


def _years(
    plants: pd.DataFrame,
    appraisal: Appraisal,
    people: np.ndarray,
    saved_t: np.ndarray,
    study: Study,
) -> list[dict[str, Any]]:
    """Each counts the plants that run in its year, and the capex that is spent in it."""
    amounts = dict(appraisal.by_year)
    _, output_mwh, biomass_t = map(amounts.pop, ("firm_kw", "output_mwh", "biomass_t"))
    of_power = (plants.service == Service.POWER).to_numpy()
    saved_t = saved_t + amounts.pop("food_saved_t")
    return [
        {
            "year": int(year),
            "plants": int((plants.build_year < year).sum()),
            "capex_usd": total(plants.capex_usd[plants.build_year == year]),
            "cooling_mwh": total(output_mwh[~of_power, column]),
            "power_mwh": total(output_mwh[of_power, column]),
            "cold_chain_people": round(people[:, column].sum()),
            "biomass_used_t": total(biomass_t[:, column]),
            "food_saved_t": total(saved_t[:, column]),
            **{name: total(of[:, column]) for name, of in amounts.items()},
        }
        for column, year in enumerate(range(study.horizon.base_year, study.horizon.end_year + 1))
    ]
