"""The columns of a region's table of sites. Amounts are those of the base year."""

from dataclasses import fields

import pandas as pd

from .biomass.mixes import PARTS as MIX
from .cold_chain.commodities import SECTORS
from .cold_chain.stores import Goods
from .perishables import PERISHABLES
from .services import COOLING, OF_SITES
from .user_layers.settings import LayerSettings

GIVEN = (
    "electrified",
    "outage_hours",
    "diesel_usd_per_litre",
    "grid_usd_per_kwh",
    "residue_usd_per_t",
    "power_kwh",
    "household_size",
    "use_share",
    "storage_usd_per_t_day",
    "ice_usd_per_kg",
)
EXISTING = [*(f"existing_{service}_kw" for service in OF_SITES), "existing_ice_kw"]
BY_SECTOR = [*(f"{sector}_storage_t" for sector in SECTORS), "fish_ice_t_per_day"]
SEASONAL = ["seasonal_need_t", "existing_seasonal_t"]
NO_SOURCE = {
    "source": -1,
    **dict.fromkeys(["heat_kw", "heat_c", "heat_usd_per_kwh", "heat_pipe_m"], 0.0),
}
OF_LAYERS = {
    name: usual
    for layer in fields(LayerSettings)
    for name, usual in layer.metadata.get("columns", {}).items()
}
COLUMNS = {
    "name": "the town, or the place nearest to a rural cell",
    "admin1": "its state",
    "lon": "degrees east",
    "lat": "degrees north",
    "x_km": "east on the region's equal-area plane",
    "y_km": "north on that plane",
    "land": "its outline",
    "area_km2": "its land",
    "is_town": "a town, and not a rural cell",
    "population": "its people",
    "is_given": "a place of the user's demand, which has no people or land of its own",
    "line": "for such a place, its row in that file",
    "has_own_hours": "such a place whose row gives its hours of supply",
    "customers": "the people whom its demand is for",
    "may_host": "a plant may stand here",
    "hub_name": "where that plant would stand",
    "hub_lon": "degrees east of that place",
    "hub_lat": "degrees north of that place",
    **dict.fromkeys(OF_LAYERS, "as the layer that declares it has it"),
    "is_urban": "counted among the country's urban people",
    "grid_rank": "the share of the urban, or of the rural, people whom a grid reaches before it",
    **dict.fromkeys(GIVEN, "as the study's files give it; NaN where they do not"),
    **{f"{food}_t": "grown or landed in a year" for food in PERISHABLES},
    "seasonal_crops_t": "its potatoes and onions in a year",
    **dict.fromkeys(Goods._fields, "of its cold chain, as `Goods` has it"),
    **dict.fromkeys(BY_SECTOR, "that sector's part of its short-stay storage, or of its ice"),
    "seasonal_need_t": "the seasonal storage that its modelled harvest needs",
    "existing_seasonal_t": "the part of that which stands",
    "rain_mm": "in a year",
    "temperature_c": "the annual mean",
    "ghi_kwh_per_m2_year": "irradiation on level ground",
    "climate": "its place among the region's weathers",
    "residue_t": "what it can spare in a year, as fired",
    "residue_mwh": "the heat in that",
    "mill_t": "the part of that which lies at a mill here",
    "mill_mwh": "the heat in that",
    "mill_usd_per_t": "its price",
    **{f"field_{name}": f"of the rest of its residue, {what}" for name, what in MIX.items()},
    **{f"mill_{name}": f"of that at its mill, {what}" for name, what in MIX.items()},
    "is_cluster": "a settlement of the user's, all of whose people a mini-grid could reach",
    "source": "for the plant room of a heat source, the number of that source; else -1",
    "stands_at": "the site whose ground it is on: itself, or the place that heat is piped to",
    "heat_kw": "what reaches that plant room while the source runs",
    "heat_c": "its temperature",
    "heat_usd_per_kwh": "its price",
    "heat_pipe_m": "the pipe that brings it, out and back",
    "community_kw": "the mean electric load beside a plant",
    **{f"{service}_kw": "the mean load of all its demand" for service in COOLING},
    **{f"reachable_{service}_kw": "the part that plants can reach" for service in OF_SITES},
    **dict.fromkeys(EXISTING, "the part that is served now"),
}


def as_declared(sites: pd.DataFrame) -> pd.DataFrame:
    """With just these columns. What a reader added for its own use goes no further."""
    unsaid = {name: float("nan") for name in GIVEN if name not in sites}
    unsaid |= {name: usual for name, usual in (NO_SOURCE | OF_LAYERS).items() if name not in sites}
    return sites.assign(**unsaid)[list(COLUMNS)]
