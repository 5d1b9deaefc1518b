"""The rows that describe plants, the same in a regional plan and in a site study."""

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import COLD_STORAGE, COLLECTORS
from ...plants.equipment import Carrier
from ...plants.fuels import WOOD
from ...regions.services import Service
from ..result.columns import SIZE_COLUMNS
from .cashflow import Accounts
from .costing import WAGE
from .indicators import diesel_saved_litres, money, particles_kg
from .products import goods_by_year


def _of_store(accounts: Accounts) -> dict[str, Array]:
    plants, at, steady = accounts.plants, accounts.plants.at, accounts.plants.in_steady_year
    costing, of_food = accounts.outlook.costing, at.per_kw.public_kw == 0
    is_staffed = costing.paths.is_ever_paid(WAGE)
    return {
        "storage_t": at.per_kw.storage_t * at.load_kw,
        "carry_km": at.carry_km,
        "seasonal_storage_t": at.per_kw.seasonal_t * at.load_kw,
        "ice_t_per_day": at.per_kw.ice_t_per_day * at.load_kw,
        "stored_t_per_year": steady(goods_by_year(plants, "intake_t")),
        "ice_t_per_year": steady(goods_by_year(plants, "ice_t")),
        "food_saved_t_per_year": steady(accounts.income.saved("at_risk_t")) * of_food,
        "income_saved_usd_per_year": steady(accounts.income.saved("at_risk_usd")) * of_food,
        "staff": costing.staff(plants, accounts.capital.purchases) * is_staffed,
    }


def describe(accounts: Accounts) -> dict[str, object]:
    """Annual figures are those of each plant's first year after its ramp-up."""
    design = accounts.plants.design
    load_kw = accounts.plants.at.load_kw
    first = accounts.plants.in_steady_year
    output_mwh, of_power = first(accounts.plants.output_kwh) / 1000, design.service is Service.POWER
    yearly, bought = accounts.plants.yearly, accounts.outlook.costing.sizes(accounts.plants)
    wood_mwh = first(yearly(lambda each: each.bought_kwh[Carrier.WOOD])) / 1000
    emitted_kg, replaced_kg = map(first, particles_kg(accounts))
    return {
        **{column: design.sizes.get(item, 0) * load_kw for item, column in SIZE_COLUMNS.items()},
        **{SIZE_COLUMNS[n]: bought.get(n, 0.0) for n in ("diesel", "battery", *COLD_STORAGE)},
        "collector_m2": sum(design.sizes.get(item, 0) for item in COLLECTORS) * load_kw,
        "service": str(design.service),
        "chiller": design.core,
        "sink": design.kit.sink or "air",
        "energy_source": design.energy_source,
        "cooling_kw": design.rated_kw * load_kw * (not of_power),
        "mean_load_kw": load_kw,
        "use_share": np.minimum(
            accounts.outlook.costing.operation.use_share * accounts.plants.at.use_factor, 1
        ),
        "community_kw": design.community_ratio * design.uses_community * load_kw,
        "power_sold_usd_per_year": first(accounts.annual_usd.get("power_sale_usd", np.zeros(1))),
        "cooling_mwh_per_year": output_mwh * (not of_power),
        "power_mwh_per_year": output_mwh * of_power,
        "land_m2": accounts.outlook.costing.land_m2(accounts.plants),
        "biomass_t_per_year": first(accounts.footprint.biomass_t),
        "biomass_mwh_per_year": first(accounts.footprint.biomass_mwh),
        "baseline_load_kw": accounts.baseline.load_kw,
        "haul_km": share(
            first(accounts.footprint.haul_t_km), of=first(accounts.footprint.biomass_t)
        ),
        "wood_t_per_year": wood_mwh * WOOD.t_per_mwh,
        "water_m3_per_year": first(yearly(lambda each: each.water_m3)),
        "co2_t_per_year": first(accounts.footprint.co2_t),
        "co2_avoided_t_per_year": first(accounts.footprint.co2_avoided_t),
        "diesel_saved_litres_per_year": first(diesel_saved_litres(accounts)),
        "pm25_kg_per_year": emitted_kg,
        "pm25_avoided_kg_per_year": replaced_kg - emitted_kg,
        "unmet_share": first(accounts.plants.per_kw(lambda each: each.unmet_share)),
        "co2_basis": "counterfactual" if accounts.income.is_new_service else "replaced",
        "income_basis": accounts.income.basis,
        **_of_store(accounts),
        **money(accounts),
    }
