"""The usual headings of the tables that users fill in, each with what it holds."""

from typing import NamedTuple

from ..cold_chain.commodities import COMMODITIES, ICE, SPACE


class Column(NamedTuple):
    """A column of text may have `examples`."""

    name: str
    about: str
    is_text: bool = False
    examples: tuple[str, ...] = ()


_PLACE = (
    Column("name", "Name", True),
    Column("lat", "Latitude"),
    Column("lon", "Longitude"),
)
_SEASON = Column("season", "Season, such as Jan-Apr", True)
_STATE = Column("state", "State", True)
_LOADS = (Column("month", "Month, such as January", True), Column("cooling_kwh", "Cooling, kWh"))
TEMPLATES = {
    "layers.demand": (
        *_PLACE,
        Column("commodity", "Commodity", True, tuple(dict.fromkeys([*COMMODITIES, ICE, SPACE]))),
        Column("storage_t", "Storage, t"),
        Column("tonnes_per_day", "Intake, t a day"),
        Column("grid_hours_per_day", "Grid power, hours a day"),
        _SEASON,
        Column("kind", "Kind", True, ("market", "landing", "dairy", "clinic", "hospital")),
        Column("ice_t_per_day", "Ice, t a day"),
        Column("mean_load_kw", "Mean load, kW"),
        Column("peak_kw", "Peak load, kW"),
        Column("supply_c", "Supply temperature, C"),
        Column("people", "People"),
        Column("diesel_usd_per_litre", "Diesel, USD/l"),
        Column("grid_usd_per_kwh", "Grid tariff, USD/kWh"),
        Column("residue_usd_per_t", "Residues, USD/t"),
    ),
    "layers.heat_sources": (
        *_PLACE,
        Column("heat_kw", "Waste heat, kW"),
        Column("heat_c", "Its temperature, C"),
        Column("residue", "Residue", True, ("rice_husk", "sugar_cane_bagasse", "palm_oil_bunches")),
        Column("residue_t_per_year", "Residue, t a year"),
        Column("hours_per_day", "Hours a day"),
        _SEASON,
        Column("kind", "Kind, such as rice mill", True),
        Column("engine_kw", "Engine, kW"),
        Column("heat_usd_per_kwh", "Price of heat, USD/kWh"),
        Column("residue_usd_per_t", "Price of residue, USD/t"),
    ),
    "layers.state_population": (_STATE, Column("population", "People")),
    "layers.crops": (
        _STATE,
        Column("crop", "Crop, such as maize", True),
        Column("production_t", "Harvest, t a year"),
    ),
    "load.file": _LOADS,
}
