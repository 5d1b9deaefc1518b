"""The columns of a result's tables, in order. docs/outputs.md says what each means.

Each has the decimals that it is given to, or else its type.
"""

from collections.abc import Mapping
from typing import TypeVar

import pandas as pd

from ...plants.costs import CHILLERS, ITEMS, PROJECT_ITEMS
from ...regions.services import COOLING

Columns = Mapping[str, int | type]
Table = TypeVar("Table", bound=pd.DataFrame)


def _texts(*names: str) -> dict[str, type]:
    return dict.fromkeys(names, str)


def as_declared(table: Table, columns: Columns) -> Table:
    """With just these columns, and any geometry. One that the table lacks is empty."""
    texts = [name for name, kind in columns.items() if kind is str]
    decimals = {name: kind for name, kind in columns.items() if isinstance(kind, int)}
    table = table.reindex(columns=[*columns, *table.columns.intersection(["geometry"])])
    table = table.astype({**columns, **dict.fromkeys(decimals, float)}).round(decimals)
    return table.fillna(dict.fromkeys(texts, ""))


SIZE_COLUMNS = {
    item: f"{item}_{row.unit}"
    for item, row in ITEMS.items()
    if row.unit and item not in (*CHILLERS, *PROJECT_ITEMS)
}
_MAIN = {
    **dict.fromkeys(["cooling_kw", "boiler_kw", "collector_m2", "diesel_kw", "pv_kw"], 2),
    **dict.fromkeys(["cooling_mwh_per_year", "biomass_t_per_year"], 3),
    **{"capex_usd": 2, "npv_usd": 2, "irr": 8, "payback_years": 2, "lcoc_usd_per_kwh": 6},
}
_EMISSIONS = {"co2_t_per_year": 3, "co2_avoided_t_per_year": 3, "unmet_share": 6}
_KINDS = _texts("service", "energy_source", "sink", "irr_count", "equity_irr_count", "co2_basis")
_MORE: dict[str, int | type] = {
    **{column: 2 for column in SIZE_COLUMNS.values() if column not in _MAIN},
    **{"mean_load_kw": 4, "community_kw": 4, "haul_km": 2},
    **{"wood_t_per_year": 3, "water_m3_per_year": 1, "land_m2": 0},
    **{"power_mwh_per_year": 3, "lcoe_usd_per_kwh": 6},
    **{"diesel_saved_litres_per_year": 0, "pm25_kg_per_year": 1, "pm25_avoided_kg_per_year": 1},
    **{"equity_irr": 8, "equity_irr_nominal": 8, "debt_service_cover": 3, "benefit_cost_ratio": 4},
    **{"break_even_tariff_usd_per_kwh": 6, "break_even_grant_usd": 2, "abatement_usd_per_t": 2},
    **{"economic_npv_usd": 2, "capex_local": 2, "npv_local": 2},
    **{"biomass_mwh_per_year": 3, "baseline_load_kw": 4},
    **{"storage_t": 3, "ice_t_per_day": 3, "stored_t_per_year": 2, "ice_t_per_year": 2},
    **{"food_saved_t_per_year": 1, "income_saved_usd_per_year": 0, "staff": 2},
    **{"fee_usd_per_t_day": 4, "break_even_fee_usd_per_t_day": 4},
    **{"break_even_fee_usd_per_crate_day": 5, "break_even_ice_usd_per_kg": 5},
    **{"break_even_fee_local_per_t_day": 2, "break_even_fee_local_per_crate_day": 3},
    **{"break_even_ice_local_per_kg": 3, "first_salvage_usd": 2, "power_sold_usd_per_year": 0},
    **{"seasonal_storage_t": 3, "carry_km": 2, "cost_usd": 2, "saving_npv_usd": 2},
    **{"ice_usd_per_kg": 5, "crate_share": 6, "customers_save_usd_per_t_day": 4, "use_share": 6},
    **{"income_basis": str, "debt_usd": 2, "equity_usd": 2},
    **dict.fromkeys(["blend_grant_usd", "blend_debt_usd", "blend_equity_usd"], 2),
}
PLANTS: Columns = {
    **_texts("plant_id", "site", "admin1"),
    **{"lon": float, "lat": float, "build_year": int, "chiller": str, **_MAIN},
    **{"lcoc_diesel_usd_per_kwh": 6, "lcoc_pv_usd_per_kwh": 6, **_EMISSIONS},
    **{"site_id": str, **_KINDS, **_MORE},
    **{"lcoc_grid_usd_per_kwh": 6, "lcoe_incumbent_usd_per_kwh": 6},
    **{"people_served": 0, "chance_of_positive_npv": 4},
    **{"npv_p10_usd": 0, "npv_p50_usd": 0, "npv_p90_usd": 0},
    **{"grid_from_year": 0, "customers_grid_share": 4, "travel_hours": 2},
    **{"outage_hours_per_year": 3, "diesel_usd_per_litre": 6, "grid_usd_per_kwh": 6},
    **{"supply_c": 1, "peak_load_kw": 3, "cumulative_capex_usd": 2, "heat_c": 1, "heat_pipe_m": 0},
    **{"npv_in_base_year_usd": 2, "co2_avoided_t_in_end_year": 3},
    **{**_texts("serves", "commodity", "season", "heat_source"), "build_order": int},
    **{"main_residue": str, "residue_mj_per_kg": 4, "residue_moisture": 3, "residue_ash_share": 3},
    **{"subsidy_usd": 2, "why_compression": str},
}
OPTIONS: Columns = {
    **{"option": str, "chiller": str, **_MAIN, **_EMISSIONS, **_KINDS, **_MORE},
    **{"share_of_load": 4, "cop": 4, "hot_water_c": 1, "sold_mwh_per_year": 3},
    **{"fuel_mj_per_kg": 2, "fuel_kg_per_kwh": 4, "air_kg_per_kg_fuel": 2},
    **{"flue_kg_per_kg_fuel": 2, "flue_oxygen_share": 4, "flame_c": 0, "boiler_efficiency": 4},
    **{"ash_t_per_year": 2, "power_to_cold_ratio": 3, "fuel_utilisation": 4},
    **{"compression_fuel_utilisation": 4, "orc_efficiency": 4, "orc_share": 4},
}
PROSPECTS: Columns = {
    **_texts("cheapest_technology", "best_absorption", "best_absorption_service"),
    **{"best_absorption_npv_usd": 0, "best_absorption_irr": 5},
    **{"best_absorption_co2_avoided_t": 1, "best_absorption_kw": 1, "best_absorption_year": 0},
    **{"break_even_carbon_usd_per_t": 1, "break_even_diesel_usd_per_litre": 2},
    **{"winning_residue_usd_per_t": 1, "winning_carbon_usd_per_t": 1},
    "winning_diesel_usd_per_litre": 2,
}
SITES: Columns = {
    **{**_texts("site_id", "name", "admin1"), "lon": float, "lat": float, "population": int},
    **{"ghi_kwh_per_m2_year": 0, "temperature_c": 1, "cooling_demand_mwh_per_year": 3},
    **{"residue_t_per_year": 3, "served_by": str, "kind": str, "area_km2": 3},
    **{f"{service}_mwh_per_year": 3 for service in COOLING},
    **{"mill_residue_t_per_year": 1, "heat_kw": 1, "heat_c": float, "wanted_storage_t": 3},
    **{"wanted_ice_t_per_day": 3, "why": str, "best_design": str, "margin_usd_per_kwh": 5},
    **{"runner_up": str, "runner_up_margin_usd_per_kwh": 5, "binding_limit": str},
    **{"residue_value_usd_per_t": 2, "grid_share": float, "supply": str},
    **{"outage_hours_per_year": float, "grid_from_year": float, **PROSPECTS},
    **{f"{food}_t_per_year": 2 for food in ("vegetables", "fruit", "milk", "meat", "fish")},
    **_texts("best_design_code", "runner_up_code", "why_reason"),
    **{"wanted_seasonal_storage_t": 3, "storage_gap_t": 3, "ice_gap_t_per_day": 3},
    **{"first_build_year": float, "subsidy_usd_per_t": 0},
}
NEED: Columns = {
    **{**_texts("admin1", "sector", "kind"), "year": int, "unit": str},
    **dict.fromkeys(["need", "stock", "planned", "gap"], 4),
}
_WHO_PAYS = ("private_capital", "grant", "operating_subsidy")
PATHWAY: Columns = {
    **{"year": int, "plants_built": int, "capex_usd": 2, "grant_usd": 2},
    **{"operating_subsidy_usd": 2, "fee_income_usd": 2, "served_share": 6, "food_saved_t": 2},
    **{"co2_t": 2, "bau_co2_t": 2, "private_capital_usd": 2, "income_saved_usd": 0},
    **{f"{part}_at_{fee}_fee_usd": 2 for fee in ("half", "twice") for part in _WHO_PAYS},
    **{"bau_served_share": 6, "people_served": 0, "bau_people_served": 0},
    **{
        f"{case}{name}": 2
        for name in ("food_lost_t", "refrigerant_co2_t", "food_co2_t")
        for case in ("", "bau_")
    },
}
SUPPLY_CURVE: Columns = {
    **{"technology": str, "gap_share": 4, "storage_t": 3, "cost_usd": 0, "subsidy_usd": 0},
    **{"cost_usd_per_t_year": 1, "subsidy_usd_per_t_year": 1},
}
EQUIPMENT: Columns = {
    **{"item": str, "size": 4, "unit": str, "count": int, "capex_usd": 2},
    **{"life_years": int, "replacements": int, "last_price_usd": 2, "years_left": int},
    **{"replacements_in_life": 0, "last_price_in_life_usd": 2, "years_left_after_life": 0},
}
MINIGRID_SIZES = {
    **{"pv": "pv_kw", "battery": "battery_kwh", "diesel": "diesel_kw", "gasifier": "gasifier_kw"}
}
MINIGRID = {
    **{"households": 0, "pv_kw": 2, "battery_kwh": 2, "diesel_kw": 2, "gasifier_kw": 2},
    **{"sold_mwh_per_year": 3, "cooling_power_mwh_per_year": 3, "capex_usd": 0},
    **{"distribution_usd": 0, "cost_per_connection_usd": 0, "cost_usd_per_year": 0},
    **{"lcoe_usd_per_kwh": 4, "tariff_usd_per_kwh": 4, "power_profit_usd_per_year": 0},
    **{"renewable_share": 4, "diesel_l_per_year": 0, "biomass_t_per_year": 2},
    **{"co2_t_per_year": 2, "unmet_share": 4, "grid_break_even_km": 1, "cost_usd": 0},
    **{"npv_usd": 0, "irr": 5, "debt_usd": 0, "equity_irr": 5, "debt_service_cover": 3},
}
MINIGRID_COOLING = {
    **{"cooling_kw": 2, "cooling_mwh_per_year": 3, "engine_heat_mwh_per_year": 3},
    **{"cooling_capex_usd": 0, "cooling_own_usd_per_year": 0, "cooling_usd_per_year": 0},
    "cooling_biomass_t_per_year": 2,
    "lcoc_usd_per_kwh": 4,
    "break_even_fee_usd_per_crate_day": 4,
    **{"cooling_tariff_usd_per_kwh": 4, "cooling_cost_usd": 0, "total_cost_usd": 0},
}

# The parts of cashflows.csv, whose sum is `net_usd`.
CAPITAL = ("investment_usd", "replacement_usd", "salvage_usd")
OUTPUT_INCOME = ("cooling_value_usd", "crop_income_usd", "power_value_usd")
TRANSFERS = ("carbon_credit_usd", "grant_usd", "carriage_repaid_usd")
RUNNING = (
    *("power_sale_usd", "upkeep_usd", "residue_usd", "haulage_usd", "wood_usd", "diesel_usd"),
    *("gas_usd", "grid_usd", "water_usd", "land_usd", "staff_usd", "heat_usd", "carriage_usd"),
)
CASH_PARTS = (*CAPITAL, *OUTPUT_INCOME, *TRANSFERS, *RUNNING)
OPERATING = (*OUTPUT_INCOME, "carbon_credit_usd", "carriage_repaid_usd", *RUNNING)
# Those that are paid in local money. The others follow the dollar.
LOCAL_PARTS = tuple(
    part
    for part in OPERATING
    if part not in ("carbon_credit_usd", "upkeep_usd", "diesel_usd", "gas_usd")
)
# Those that stay the same however much a plant is used. So does some of `upkeep_usd`.
FIXED_PARTS = (*CAPITAL, "grant_usd", "land_usd", "staff_usd")
# Those that follow its goods. The others follow its load, of which a part stays when it is empty.
OF_GOODS = (*OUTPUT_INCOME, "carbon_credit_usd", "carriage_usd", "carriage_repaid_usd")
CASHFLOWS: Columns = {"year": int, **dict.fromkeys([*CASH_PARTS, "net_usd"], 2)}
OPERATION: Columns = {
    "year": int,
    "output_mwh": 3,
    "biomass_t": 4,
    "variable_upkeep_usd": 2,
    "standing_share": 8,
    "own_carbon_usd": 2,
    "leak_carbon_usd": 2,
    "residue_price_level": 8,
}
LIFE_CASHFLOWS: Columns = {**CASHFLOWS, **OPERATION}
FINANCING: Columns = {
    **{"year": int, "price_index": 8, "operating_usd": 2, "capital_usd": 2, "loan_usd": 2},
    **{"interest_usd": 2, "principal_usd": 2, "depreciation_usd": 2, "tax_usd": 2},
    **{"equity_usd": 2, "equity_real_usd": 2, "blend_equity_real_usd": 2},
}
MINIGRID_YEARS: Columns = {
    **{"case": str, "year": int, "sold_mwh": 3, "pv_kw": 2, "battery_kwh": 2, "diesel_kw": 2},
    **{"net_usd": 2, "gasifier_kw": 2},
    **dict.fromkeys(["pv_mwh", "gasifier_mwh", "diesel_mwh", "grid_mwh"], 3),
    **{"unmet_share": 5, "diesel_l": 0, "biomass_t": 2, "co2_t": 2},
    **dict.fromkeys([*CAPITAL, "grant_usd", "power_value_usd", "upkeep_usd", "staff_usd"], 2),
    **dict.fromkeys(["diesel_usd", "residue_usd", "haulage_usd", "grid_usd"], 2),
    **{"debt_service_real_usd": 2, "equity_real_usd": 2, "cover": 3},
}
# A plan with no more plants than this gets stress cases, and its cash flows over their lives.
PORTFOLIO_PLANTS = 500
