"""Sets of values that stand in for the defaults. No later stage knows which a study has."""

from .economics import Prices

CLASS_FEES = (
    *("crate_usd_per_t_day", "commercial_usd_per_t_day"),
    *("seasonal_usd_per_t_day", "usual_ice_usd_per_kg"),
)
# `defaults.figures = "uniform"`: the same in every country and year, as in format 1.
UNIFORM: dict[str, object] = {
    "prices.diesel_usd_per_litre": 1.0,
    "finance.discount_rate": 0.08,
    "finance.currency": "USD",
    "finance.currency_per_usd": 1.0,
    "finance.inflation": 0.025,
    "finance.devaluation_per_year": 0.0,
    "finance.interest_rate": 0.09,
    "operation.wage_usd_per_year": 1800.0,
    "finance.tax_rate": 0.25,
    "trends.outages_per_year": 0.0,
    "costs.pv.usd_per_unit": 1400.0,
    "costs.pv.change_per_year": 0.0,
    "costs.battery.usd_per_unit": 375.0,
    "costs.battery.change_per_year": 0.0,
    "growth.income_per_year": 0.0,
    "growth.urbanisation_per_year": 0.0,
    "growth.warming_k_per_year": 0.03,
    "stock.country_storage_t": 0.0,
    "stock.country_seasonal_t": 0.0,
    "stock.reach_km": 20.0,
    **{f"prices.{name}": getattr(Prices(), name) for name in CLASS_FEES},
}
# With these, unless the study asks for the modelled grid.
UNIFORM_GRID: dict[str, object] = {
    "prices.grid_usd_per_kwh": None,
    "grid.urban_access": 1.0,
    "grid.rural_access": 1.0,
    "grid.full_year": 2500,
    "grid.outage_hours_per_year": 0.0,
    "grid.rural_outage_hours_per_year": None,
}
# `defaults.projects = "plant_only"`: the cooling plant alone, new and at full use, as in format 1.
PLANT_ONLY: dict[str, object] = {
    "demand.cold_rooms": False,
    "prices.income": "baseline",
    "demand.farm_chilled_share": 0.0,
    "demand.storage_days": 7.0,
    "residues.mills": False,
    "minigrid.map": False,
    "project.packaged_units": False,
    "project.pipes": False,
    "grid.outage_hours_tolerated": 0.0,
    "project.soft_cost_share": 0.0,
    "project.standby_share": 0.0,
    "project.duty_share": 0.0,
    "finance.collected_share": 1.0,
    "finance.baseline_collected_share": 1.0,
    "finance.least_cover": 0.0,
    "prices.land_usd_per_m2_year": 0.0,
    "equipment.engine_size_exponent": 0.0,
    "risk.failure_share": 0.0,
    "operation.use_share": 1.0,
    "operation.first_year_use": 1.0,
    "operation.availability": 1.0,
    "operation.maintenance_days": 0.0,
    "operation.wage_usd_per_year": 0.0,
    "costs.boiler.fixed_usd_per_year": 3600.0,
    "costs.wood_boiler.fixed_usd_per_year": 3600.0,
    "costs.diesel.upkeep_share": 0.10,
    "costs.diesel.variable_usd_per_mwh": 0.0,
    "costs.cogeneration.upkeep_share": 0.08,
    "costs.cogeneration.variable_usd_per_mwh": 0.0,
    "prices.most_storage_usd_per_t_day": None,
    "prices.most_ice_usd_per_kg": None,
    "prices.most_space_cooling_usd_per_kwh": None,
    "prices.dry_water_factor": 1.0,
    "equipment.boiler_field_factor": 1.0,
    "equipment.pv_soiling": 0.0,
    "equipment.pv_ageing_per_year": 0.0,
    "impacts.cold_chain": "unstated",
    "risk.harvest_swing": 0.0,
}
# A building that stands has its load already, and its owner pays what cooling costs.
OWN_BUILDING: dict[str, object] = {
    "operation.use_share": 1.0,
    "operation.first_year_use": 1.0,
    "finance.collected_share": 1.0,
    "finance.baseline_collected_share": 1.0,
    "prices.land_usd_per_m2_year": 0.0,
    "project.pipes": False,
    "prices.most_space_cooling_usd_per_kwh": None,
}
VILLAGE_STORE = {"load.kind": "cold_chain", "load.commodity": "vegetables", "load.storage_t": 10.0}
