"""The country that a study was made for: its figures, and its grid."""

from typing import Any

import numpy as np
import pandas as pd

from ...plants.arrays import share
from ...regions.region import Region
from ..economics.power_supply import NO_GRID, supply_of
from ..result_words import SET_BY_STUDY
from ..study.keys import keys_of
from ..study.ranges import far_figures
from ..study.schema import Study

# The figures that reports show, each with its name and its unit there. Per cent are of fractions.
SHOWN = {
    "prices.diesel_usd_per_litre": ("Diesel", "USD/l"),
    "prices.grid_usd_per_kwh": ("Grid tariff", "USD/kWh"),
    "grid.urban_access": ("Urban access to power", "%"),
    "grid.rural_access": ("Rural access to power", "%"),
    "grid.full_year": ("Grid reaches everyone by", ""),
    "grid.outage_hours_per_year": ("Outages", "hours a year"),
    "grid.rural_outage_hours_per_year": ("Rural outages", "hours a year"),
    "finance.discount_rate": ("Real discount rate", "%"),
    "operation.wage_usd_per_year": ("An operator's wage", "USD a year"),
    "finance.currency_per_usd": ("Exchange rate", "{currency} per USD"),
    "finance.inflation": ("Inflation", "% a year"),
    "growth.income_per_year": ("Growth of income", "% a year"),
    "growth.urbanisation_per_year": ("Towns outgrow the countryside by", "% a year"),
    "growth.warming_k_per_year": ("Warming", "K a year"),
}
_KINDS = ["heat_source", "given", "town"]
_OF_THE_MODEL = ("grid.urban", "grid.rural", "grid.full")


def country_figures(study: Study) -> list[dict[str, Any]]:
    """Those that the study uses, with the source and the year of each."""
    keys, rows = keys_of(study), []
    for name, (about, unit) in SHOWN.items():
        own, key = study.country.get(name), keys.get(name)
        unused = "grid" in name and not study.offers("grid")
        unused |= name.startswith(_OF_THE_MODEL) and study.grid.coverage != "atlas"
        unused |= name in study.scope and key is not None and key.value == study.scope[name]
        if own is None or key is None or key.value is None or unused:
            continue
        kept = key.value == own.value
        low, high = own.likely if kept and own.likely else (None, None)
        rows.append(
            {
                "key": name,
                "about": about,
                "value": key.value,
                "unit": unit.format(currency=study.finance.currency),
                "low": low,
                "high": high,
                "year": own.year if kept else None,
                "source": own.source if kept else SET_BY_STUDY,
                "filled": bool(kept and own.filled),
            }
        )
    return rows


def site_kinds(sites: pd.DataFrame) -> np.ndarray:
    return np.select([sites.source >= 0, sites.is_given, sites.is_town], _KINDS, "rural")


def grid_columns(sites: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Each site's supply in the base year, and the first year of a grid that comes later."""
    supply, horizon = supply_of(sites, study), study.horizon
    now = supply.class_after(horizon.base_year)
    comes = (now == NO_GRID) & (supply.grid_year < horizon.end_year)
    return pd.DataFrame(
        {
            "grid_share": 1.0 * (now != NO_GRID),
            "supply": pd.array(supply.names()[now], "str"),
            "outage_hours_per_year": supply.outage_hours[now],
            "grid_from_year": np.where(comes, supply.grid_year + 1, np.nan),
        },
        sites.index,
    )


def grid_summary(region: Region, study: Study) -> dict[str, Any]:
    """Shares of the region's people."""
    sites, years = region.sites, study.horizon.years
    supply, people = supply_of(sites, study), region.people
    now = supply.class_after(years[0])

    def connected(among: Any, period: int) -> float:
        counted = people[:, period] * among
        return round(
            float(share(counted @ (supply.grid_year <= years[period]), of=counted.sum())), 4
        )

    in_class = np.bincount(now, people[:, 0], len(supply.outage_hours)) / people[:, 0].sum()
    return {
        "coverage": study.grid.coverage,
        "share": connected(1, 0),
        "urban_share": connected(sites.is_urban.to_numpy(), 0),
        "rural_share": connected(~sites.is_urban.to_numpy(), 0),
        "end_share": connected(1, -1),
        "classes": [
            {"supply": name, "outage_hours_per_year": float(hours), "share": round(float(part), 4)}
            for name, hours, part in zip(supply.names(), supply.outage_hours, in_class, strict=True)
            if part > 0
        ],
    }


def confirmed_notes(study: Study) -> list[str]:
    return [f"{words}. It is used as given." for words in far_figures(study).values()]


def coverage_notes(study: Study, everywhere: bool) -> list[str]:
    """Where the study's own words have set the grid."""
    if study.grid.coverage == "all" and everywhere:
        return [
            "Every site is taken to be on the grid. For the grid as it is modelled, set "
            'grid.coverage = "atlas".'
        ]
    if not study.offers("grid"):
        return [
            "This study has no grid. Where there is one, cooling is worth less than it is valued "
            'here. For the grid as it is modelled, set grid.coverage = "atlas".'
        ]
    return []


def machine_caveats(plants: pd.DataFrame) -> list[str]:
    """For the machines among these that docs/validation.md finds wanting."""
    makes_brine = (plants.chiller == "compression") & (plants.service == "cold_chain")
    two_stage, on_sun = plants.chiller == "libr_two_stage", plants.collector_m2 > 0
    caveats = {
        "The one single-effect LiBr chiller that we know to be measured in the field took a tenth "
        "more heat than ours.": (plants.chiller == "libr").any(),
        "Compression below 5 C, for cold rooms and ice, is checked on no real "
        "machine.": makes_brine.any(),
        "The two-stage chiller is checked on no real machine.": two_stage.any(),
        "Solar collectors follow test curves, and are checked on no real field.": on_sun.any(),
        "At low load, diesel sets burn up to 15 % more than ours if small, and less if large.": (
            plants.energy_source == "diesel"
        ).any(),
    }
    return [caveat for caveat, applies in caveats.items() if applies]


def site_notes(study: Study) -> list[str]:
    """For a site study, what was taken of its supply where the study did not say."""
    if study.grid.coverage == "atlas":
        return [
            f"The site is modelled as on a grid that is out for "
            f"{study.grid.outage_hours_per_year:,.0f} hours a year. Set grid.outage_hours_per_year "
            'to what you know, or grid.coverage = "none".'
        ]
    if study.grid.coverage == "none" and study.prices.grid_usd_per_kwh is not None:
        return ['The site is taken to have no grid. If it has one, set grid.coverage = "all".']
    return []
