"""A plant of a regional plan as the keys of a site study."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.errors import FolderError, InputError, nearest
from ...datasets.language import worded
from ...datasets.reasons import Reason, reason
from ...plants.arrays import HOURS_PER_YEAR
from ...plants.costs import SINKS
from ...regions.services import Service
from ..economics.outlook import RESIDUE
from ..economics.power_supply import MOST_OUTAGE_HOURS, outages_by_year
from ..economics.price_paths import PricePaths, costs_on_site
from ..result import Result
from ..result.columns import SIZE_COLUMNS
from ..result.loading import load_result
from ..sizing.design_case import on_heat_at
from ..study.economics import Prices
from ..study.io import study_of_text
from ..study.keys import keys_of, with_value
from ..study.paths import URBAN_OUTAGES
from ..study.ranges import CONFIRMED, may_need_confirming
from ..study.schema import Study
from ..study.site import SiteStudy

# A plant's own prices, and the others that move with each.
_LOCAL_PRICES = {
    "diesel_usd_per_litre": (),
    "grid_usd_per_kwh": ("grid_peak_usd_per_kwh", "grid_demand_usd_per_kw_month"),
}


def plant_as_site(folder: Path, plant_id: str) -> tuple[dict[str, object], list[Reason]]:
    """The keys, and notes of what the plan said of the plant."""
    try:
        result = load_result(folder)
    except FolderError as error:
        raise InputError(str(error)) from None
    if not isinstance(result, Result):
        raise InputError(
            worded("{folder} is not the result of a plan: it has no plants.csv.", folder=folder)
        )
    summary, cash, plants = result.summary, result.cashflows, result.plants.set_index("plant_id")
    study = study_of_text(
        result.study_toml, {}, folder.parent if folder.is_file() else folder, summary["country"]
    )
    if plants.empty:
        raise InputError(worded("The plan in {folder} has no plants.", folder=folder))
    wanted = plant_id.strip().upper()
    if wanted not in plants.index:
        hint = nearest(wanted, plants.index)
        raise InputError(
            worded(
                'The plan in {folder} has no plant "{plant_id}". Did you mean "{hint}"?',
                folder=folder,
                plant_id=plant_id,
                hint=hint,
            )
        )
    plant, known = plants.loc[wanted], keys_of(SiteStudy())

    # The plan's mean load is in the weather of its base year, and has since grown with the warmth.
    served_kwh = 1000 * (plant.cooling_mwh_per_year + plant.power_mwh_per_year)
    mean_kw = served_kwh / (1 - plant.unmet_share) / HOURS_PER_YEAR
    years = study.horizon.end_year - plant.build_year
    steady_age, cash = min(study.operation.steady_age, years), cash[cash.plant_id == wanted]
    if pd.notna(plant.use_share):
        study = with_value(study, "operation.use_share", plant.use_share)
    mean_kw /= float(study.operation.use(steady_age))
    keys = {name: key.stated for name, key in keys_of(study).items()}
    keys |= _in_its_year(plant, study, summary) | _equipment(plant)
    keys |= {
        "site.name": f"{plant.site}, {plant.admin1} ({wanted})",
        "site.lat": plant.lat,
        "site.lon": plant.lon,
        "site.power_kw": plant.community_kw,
        "site.power_from": "hybrid",
        "site.haul_km": plant.haul_km,
        "site.carry_km": plant.carry_km,
        "site.fuel": plant.main_residue or summary["main_residue"],
        "load.kind": plant.service,
        "load.mean_kw": mean_kw,
    }
    if plant.storage_t > 0 or plant.ice_t_per_day > 0:
        keys |= {f"load.{name}": plant[name] for name in ("storage_t", "ice_t_per_day")}
        keys["load.crate_share"] = plant.crate_share if pd.notna(plant.crate_share) else None
        keys |= _fees(plant, study)
    if plant.service == Service.SEASONAL_STORAGE:
        keys |= {"load.kind": Service.COLD_CHAIN.value, "load.commodity": "potato"}
    if pd.notna(plant.heat_c):
        keys |= {"site.waste_heat_kw": plant.process_heat_kw, "site.waste_heat_c": plant.heat_c}
        cooler = vars(on_heat_at(study.equipment, plant.heat_c))
        keys |= {f"equipment.{name}": value for name, value in cooler.items()}
    if plant.commodity:
        keys |= {f"load.{name}": plant[name] for name in ("commodity", "season", "supply_c")}
        keys["load.peak_kw"] = plant.peak_load_kw * mean_kw / plant.mean_load_kw
    if plant.baseline_load_kw > 0:
        keys["load.baseline_kw"] = plant.baseline_load_kw * max(mean_kw / plant.mean_load_kw, 1)
    if plant.biomass_mwh_per_year > 0:
        keys["site.fuel_moisture"] = (
            plant.residue_moisture if pd.notna(plant.residue_moisture) else None
        )
        keys["site.fuel_mj_per_kg"] = 3.6 * plant.biomass_mwh_per_year / plant.biomass_t_per_year
        # Residues at a mill, or in another state, have their own price.
        usd_per_t = -cash.residue_usd.iloc[steady_age] / plant.biomass_t_per_year
        keys[RESIDUE] = _from_year(
            study, RESIDUE, plant.build_year, round(usd_per_t, 4) + 0.0, steady_age
        )
    notes = [reason("from_plan", npv_usd=plant.npv_usd)]
    if pd.notna(plant.heat_c):
        notes.append(reason("heat_is_free"))
    grid_keys, grid_notes = _grid(plant, study, summary, cash)
    keys = {name: value for name, value in (keys | grid_keys).items() if name in known}
    # They follow from a study that was accepted, so the user cannot be asked about them.
    keys[CONFIRMED] = may_need_confirming(keys)
    return keys, notes + grid_notes


def _fees(plant: pd.Series, study: Study) -> dict[str, object]:
    """As inflation has left them. Where places have their own, it keeps its mean fee."""
    if not (study.local.storage_usd_per_t_day or study.local.ice_usd_per_kg):
        waited = plant.build_year - study.horizon.base_year
        return {"prices.fee_factor": study.prices.fee_factor * study.finance.fee_rise**waited}
    own = {"storage_usd_per_t_day": plant.fee_usd_per_t_day, "ice_usd_per_kg": plant.ice_usd_per_kg}
    level = {"finance.fee_indexation": 1.0, "prices.fee_factor": 1.0}
    return level | {f"prices.{name}": usd for name, usd in own.items() if pd.notna(usd)}


def _equipment(plant: pd.Series) -> dict[str, object]:
    keys = {
        f"sizes.{item}": plant[column] if plant[column] > 0 else None
        for item, column in SIZE_COLUMNS.items()
    }
    if plant.sink != "air":
        keys |= {f"technologies.{sink}": sink == plant.sink for sink in SINKS}
    return keys | {f"sizes.{plant.chiller}": plant.cooling_kw or plant.orc_kw}


def _from_year(study: Study, key: str, year: int, value: float, later: int = 0) -> object:
    """The key for a study that starts in this year, if it has this value so many years later."""
    paths = PricePaths.of(study)
    if (path := study.paths.get(key)) is not None:
        return path.times(value / usual if (usual := float(path.at(year + later))) else 1)
    now, then = paths.level(key, np.array([year, year + later]))
    return float(value * now / then)


def _in_its_year(plant: pd.Series, study: Study, summary: dict[str, Any]) -> dict[str, object]:
    """The plant's build year as the base year, with the prices and the warmth of then and there."""
    prices, paths, year = study.prices, PricePaths.of(study), int(plant.build_year)
    hours, waited = np.nan_to_num(plant.travel_hours), year - study.horizon.base_year
    factors = {
        "prices.diesel_usd_per_litre": prices.diesel_rise(hours),
        "prices.haulage_usd_per_t_km": 1 + prices.haulage_rise_per_hour * hours,
    }
    for name, parts in _LOCAL_PRICES.items():
        if pd.notna(plant[name]) and (usual := getattr(prices, name)):
            for key in (f"prices.{part}" for part in (name, *parts)):
                factors[key] = factors.get(key, 1) * round(plant[name] / usual, 5)
    keys = {
        key: _from_year(study, key, year, factors.get(key, 1) * paths.at(key, np.array([year]))[0])
        for key in paths.now
        if paths.is_ever_paid(key)
    }
    for item, cost in costs_on_site(study).items():
        level, stated = (
            float(cost.level(np.array(year), study.horizon.base_year)),
            study.costs[item],
        )
        keys[f"costs.{item}.fixed_usd"] = stated.fixed_usd * level
        if cost.path is None:
            keys[f"costs.{item}.usd_per_unit"] = stated.usd_per_unit * level
    if study.offers("grid"):
        change = (1 + study.trends.grid_co2_per_year) ** waited
        keys["emissions.grid_kg_per_kwh"] = summary["grid_kg_per_kwh"] * change
    warming_k = study.growth.warming_k_per_year * waited
    return keys | {"site.warming_k": warming_k, "horizon.base_year": year}


def _grid(
    plant: pd.Series, study: Study, summary: dict[str, Any], cash: pd.DataFrame
) -> tuple[dict[str, object], list[Reason]]:
    """A site has one supply, in all years, for the plant and its customers alike."""
    from_year = np.nan_to_num(plant.grid_from_year, nan=np.inf)
    on_grid = summary["incumbent"] == "grid" or from_year == plant.build_year + 1
    hours = np.nan_to_num(plant.outage_hours_per_year, nan=study.grid.outage_hours_per_year)
    hours = outages_by_year(study, hours)[plant.build_year - study.horizon.base_year]
    hours = _from_year(study, URBAN_OUTAGES, plant.build_year, min(hours, MOST_OUTAGE_HOURS))
    keys: dict[str, object] = {URBAN_OUTAGES: hours}
    if not on_grid:
        keys = {
            f"prices.{name}": usual for name, usual in vars(Prices()).items() if "grid_" in name
        }
        keys["grid.outage_hours_per_year"] = 0
    keys["grid.coverage"], notes = "all" if on_grid else "none", []
    if not on_grid and from_year <= study.horizon.end_year:
        notes.append(reason("grid_never_comes", year=int(from_year)))
    differs = plant.customers_grid_share < 1 if on_grid else pd.notna(plant.lcoc_grid_usd_per_kwh)
    # A catchment may span several classes of supply, and several states' prices.
    by_place = study.grid.rural_outage_hours_per_year is not None or study.layers.state_supply
    differs |= bool(by_place) and plant.service == Service.COLD_CHAIN
    has_tariff = study.prices.tariff_for(plant.service) is not None
    has_tariff |= study.prices.income == "fee" and plant.storage_t + plant.ice_t_per_day > 0
    if differs and plant.service in (Service.SPACE_COOLING, Service.COLD_CHAIN) and not has_tariff:
        discount = (1 + study.finance.discount_rate) ** (plant.build_year - cash.year).astype(float)
        usd_per_kwh = cash.cooling_value_usd @ discount / (1000 * plant.cooling_mwh_per_year)
        use = study.operation.use(np.arange(1, len(cash)))
        usd_per_kwh /= discount.iloc[1:] @ (use / use[-1]) * (study.finance.collected_share or 1)
        keys[f"prices.{plant.service}_usd_per_kwh"] = usd_per_kwh
        notes.append(reason("valued_as_planned", usd=usd_per_kwh))
    return keys, notes
