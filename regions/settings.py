"""The parts of a study that describe the region, its demand, its residues and its growth."""

from dataclasses import dataclass
from typing import Literal

from ..plants.figures import FILE, Mapped, figure

_SHARE = (0, 1)
_TIERS = "OnSSET, runner.py (tier {}, for a household of five)"


@dataclass(frozen=True)
class RegionSettings:
    name: str = figure("", "", "a country, or Country/State", source="")
    boundary: str | None = figure(None, FILE, "your own outline, or its states", source="")
    boundary_names: str | None = figure(None, "", "its column of names; unset means a guess", "")
    cell_km: float = figure(10.0, "km", "side of a rural cell", valid=(1, 200))
    smallest_town: int = figure(5000, "people", "smaller places join a cell", valid=(100, 10**8))
    detour_factor: float = figure(
        1.3, "", "road distance over straight distance", likely=(1.2, 1.6), valid=(1, 5)
    )
    most_climates: int = figure(12, "", "most climate zones to model", valid=(1, 100))


@dataclass(frozen=True)
class DemandSettings:
    town_floor_m2_per_person: float = figure(
        0.5, "m2", "floor that needs cooling, in towns",
        "assumed: shops, offices, hotels and clinics, and few homes. No survey was found",
        likely=(0.2, 3), valid=(0, 100), plan_only=True,
    )  # fmt: skip
    rural_floor_m2_per_person: float = figure(
        0.05,
        "m2",
        "floor that needs cooling, outside towns",
        likely=(0.02, 0.3),
        valid=(0, 100),
        plan_only=True,
    )
    round_the_clock_share: float = figure(
        0.4, "", "floor in clinics, hotels and homes; the rest is used from 8:00 to 18:00",
        likely=(0.2, 0.7), valid=_SHARE,
    )  # fmt: skip
    reach_share: float = figure(
        0.1, "", "share of a site's buildings close enough together for pipes and a mini-grid",
        "assumed: a town's centre. The atlas has no map of buildings",
        likely=(0.03, 0.3), valid=_SHARE, plan_only=True,
    )  # fmt: skip
    room_c: float = figure(24.0, "C", "temperature of cooled rooms", valid=(16, 32))
    chilled_food_share: float = figure(
        0.25, "", "share of fruit, vegetables, meat, fish and milk that passes a cold room",
        "assumed: an aim, about the share that FAO (2019) finds is lost. Far less is chilled today",
        likely=(0.05, 0.6), valid=_SHARE,
    )  # fmt: skip
    farm_chilled_share: float = figure(
        0.1, "", "share of those foods that passes one where it is grown or landed",
        "assumed: most is sold or eaten on the day", likely=(0.02, 0.3), valid=_SHARE,
    )  # fmt: skip
    storage_days: float = figure(
        3.0, "days", "stay in a cold room, if the food keeps so long",
        "assumed: ColdHubs' 2 million crates in 72 rooms in 2021 come to under 2 days at markets",
        likely=(1, 10), valid=(0, 365),
    )  # fmt: skip
    seasonal_days: float = figure(
        150.0, "days", "stay of potatoes or onions, in a store that gives no tonnes a day",
        "assumed: from the harvest to the lean season", likely=(90, 240), valid=(30, 365),
    )  # fmt: skip
    seasonal_share: float = figure(
        0.4, "", "share of the potato and onion harvest that needs such a store",
        "assumed: what is eaten from the fourth to the eighth month after it", likely=(0.15, 0.6),
        valid=_SHARE, plan_only=True,
    )  # fmt: skip
    cold_rooms: bool = figure(
        True, "", "size and price cold rooms and ice makers, by commodity", source=""
    )
    keep_modelled: bool = figure(
        False, "", "plan the modelled demand beside layers.demand", "", plan_only=True
    )
    shared_km: float = figure(
        5.0, "km", "farthest by road that places of layers.demand share a store",
        "assumed: a trip by cart or tricycle", likely=(0, 15), valid=(0, 100), plan_only=True,
    )  # fmt: skip
    place_kind: Literal["market", "landing", "dairy", "clinic", "hospital"] = figure(
        "market",
        "",
        "what a place of layers.demand is, where its row does not say",
        source="",
        plan_only=True,
    )
    market_storage_t: float = figure(
        30.0, "t", "vegetables that a market with no load stores",
        "assumed: the cold room of India's MIDH norms. ColdHubs' rooms hold 3 t",
        likely=(3, 100), valid=(0.01, 1e5), plan_only=True,
    )  # fmt: skip
    landing_t_per_day: float = figure(
        2.0, "t/day", "fish at a landing site with no load", "assumed: 40 canoes with 50 kg each",
        likely=(0.3, 10), valid=(0.01, 1e4), plan_only=True,
    )  # fmt: skip
    dairy_t_per_day: float = figure(
        2.0, "t/day", "milk at a collection centre with no load", "assumed: one small bulk cooler",
        likely=(0.5, 10), valid=(0.01, 1e4), plan_only=True,
    )  # fmt: skip
    clinic_storage_t: float = figure(
        0.03, "t", "vaccines at a clinic with no load", "assumed: one refrigerator of 100 litres",
        likely=(0.01, 0.1), valid=(0.001, 100), plan_only=True,
    )  # fmt: skip
    hospital_storage_t: float = figure(
        0.1, "t", "the same at a hospital", "assumed: three of those",
        likely=(0.03, 1), valid=(0.001, 1000), plan_only=True,
    )  # fmt: skip
    ice_kg_per_kg_fish: float = figure(
        0.5, "kg/kg", "ice for fish",
        "assumed: chilling fish from 28 C melts 0.3, and more melts on the way",
        likely=(0.2, 1), valid=(0, 10),
    )  # fmt: skip
    ice_kg_per_person: float = figure(
        5.0, "kg/year", "ice for drinks and markets",
        "assumed: 100 g a week. No statistics were found", likely=(0, 30), valid=(0, 1000),
    )  # fmt: skip
    season_swing: float = figure(
        0.25, "", "how far the use of cold rooms and ice rises after the rains, and falls before",
        likely=(0, 0.6), valid=(0, 1),
    )  # fmt: skip
    catchment_km: float = figure(
        20.0, "km", "farthest that produce and ice travel, by road",
        "assumed: an hour on a rural road", likely=(10, 40), valid=(0, 100), plan_only=True,
    )  # fmt: skip
    soil_bed_m2_per_person: float = figure(
        0.0,
        "m2",
        "beds of cooled soil, for temperate crops",
        source="",
        valid=(0, 100),
        plan_only=True,
    )
    soil_sun_share: float = figure(
        0.85, "", "sunlight that reaches those beds", "Olabomi 2017, section 3.6.1",
        likely=(0.3, 1), valid=_SHARE,
    )  # fmt: skip
    soil_supply_c: float = figure(5.0, "C", "chilled water for them", valid=(1, 15))
    town_power_kwh_per_person: float = figure(
        160.6,
        "kWh/year",
        "electricity in towns",
        _TIERS.format(3),
        valid=(0, 20_000),
        plan_only=True,
    )
    rural_power_kwh_per_person: float = figure(
        43.8,
        "kWh/year",
        "electricity outside towns",
        _TIERS.format(2),
        valid=(0, 20_000),
        plan_only=True,
    )


@dataclass(frozen=True)
class StockSettings:
    storage_t: float | None = figure(
        None, "t", "short-stay cold storage that stands in the region; unset means your list, or "
        "else the region's part of the country's",
        "", valid=(0, 1e9),
    )  # fmt: skip
    ice_t_per_day: float | None = figure(
        None, "t/day", "ice that the region can make; unset means that it follows the storage", "",
        valid=(0, 1e8),
    )  # fmt: skip
    seasonal_storage_t: float | None = figure(
        None, "t", "seasonal cold storage that stands in the region; unset means your list, or "
        "else the region's part of the country's",
        "", valid=(0, 1e9),
    )  # fmt: skip
    country_storage_t: float = figure(
        0.0, "t", "short-stay cold storage that stands in the whole country",
        "assumed: none, where the country's figures are not used", valid=(0, 1e9),
    )  # fmt: skip
    country_seasonal_t: float = figure(
        0.0, "t", "seasonal cold storage that stands in the whole country",
        "assumed: none, where no figure is published", valid=(0, 1e9),
    )  # fmt: skip
    reach_km: float = figure(
        20.0, "km", "farthest by road that those stores supply, and at least demand.catchment_km",
        "assumed: an hour on a rural road, where few vehicles are refrigerated", valid=(0, 500),
    )  # fmt: skip
    cop: float = figure(
        2.0, "", "cooling that those stores get from each kWh of power",
        "assumed: aged air-cooled units that also make ice", likely=(1.2, 3), valid=(0.3, 10),
    )  # fmt: skip


@dataclass(frozen=True)
class ResidueSettings:
    supply_factor: float = figure(
        1.0, "", "multiplies what is left after fodder, soil and other uses",
        likely=(0.3, 1.5), valid=(0, 2),
    )  # fmt: skip
    storage_loss_per_month: float = figure(
        0.015, "a month", "loss in store", likely=(0.005, 0.03), valid=(0, 0.5)
    )
    forest_t_per_year: float = figure(
        0.0, "t/year", "forest residues that the whole region can spare", source="", valid=(0, 1e9)
    )
    wood_t_per_year: float = figure(
        0.0,
        "t/year",
        "firewood that the region can spare, for its table of potential",
        "",
        valid=(0, 1e10),
    )
    mills: bool = figure(
        True, "", "put husk, bagasse and shells at modelled mills in the nearest towns", source=""
    )
    mill_usd_per_t: float = figure(
        10.0, "USD/t", "residue at a mill, where its row gives no price",
        "assumed: it needs no gathering, but brick makers and farmers bid for it",
        likely=(0, 35), valid=(0, 2000),
    )  # fmt: skip
    haul_km: float = figure(40.0, "km", "farthest haul, by road", likely=(20, 80), valid=(0, 200))


@dataclass(frozen=True)
class HeatSettings:
    reach_km: float = figure(
        2.0, "km", "farthest that heat is piped from a source",
        "assumed: beyond this, pipes cost more than a boiler", likely=(0.5, 5), valid=(0, 20),
    )  # fmt: skip
    pipe_loss_kw_per_km: float = figure(
        40.0, "kW/km", "heat lost on the way, out and back",
        "assumed: insulated pipes at 0.2 W a metre and kelvin", valid=(0, 1000),
    )  # fmt: skip
    per_engine_kw: float = figure(
        round(0.169 / 0.3655, 2), "kW/kW", "heat from an engine's exhaust, over its power",
        "NREL REopt.jl, chp_defaults.json (steam, 500 to 1,000 kW)", valid=(0, 3),
    )  # fmt: skip
    engine_load: float = figure(
        0.5, "", "mean load of such an engine while it runs",
        "assumed: few stations run at their rating", likely=(0.2, 0.9), valid=(0.01, 1),
    )  # fmt: skip
    engine_c: float = figure(
        180.0, "C", "temperature of that heat", "assumed: steam from an exhaust boiler",
        valid=(50, 600),
    )  # fmt: skip


@dataclass(frozen=True)
class GrowthSettings:
    population: Literal["low", "medium", "high"] = figure(
        "medium", "", "UN population variant", "UN World Population Prospects", plan_only=True
    )
    urbanisation_per_year: float = figure(
        0.0,
        "a year",
        "growth of the towns over that of the countryside",
        likely=(0, 0.03),
        valid=(-0.05, 0.1),
        plan_only=True,
    )
    income_per_year: float = figure(
        0.0,
        "a year",
        "growth of each person's income",
        likely=(0, 0.04),
        valid=(-0.05, 0.1),
        plan_only=True,
    )
    income_elasticity: float = figure(
        0.8,
        "",
        "power of income that demand follows",
        likely=(0.4, 1.5),
        valid=(0, 3),
        plan_only=True,
    )
    crops_path: Literal["limited", "mbikan"] = figure(
        "limited",
        "",
        "limited by the next two keys, or Mbikan's 6 % a year without end",
        "",
        plan_only=True,
    )
    crops_per_year: float = figure(
        0.012, "a year", "growth of harvests", likely=(0, 0.025), valid=(-0.1, 0.1), plan_only=True
    )
    crops_limit: float = figure(
        1.5, "", "most that land and yields let harvests grow to, over the statistics",
        likely=(1, 2), valid=(1, 20), plan_only=True,
    )  # fmt: skip
    wood_per_year: float = figure(
        0.0, "a year", "growth of that firewood", valid=(-0.2, 0.1), plan_only=True
    )
    warming_k_per_year: float = figure(
        0.03, "K/year", "warming from the base year on", likely=(0.015, 0.05), valid=(0, 0.15)
    )


@dataclass(frozen=True)
class LocalSettings:
    """Each is a column of the sites. A place is named as in `siting.require`."""

    diesel_usd_per_litre: Mapped | None = figure(  # noqa: RUF009 (its default is None)
        None, "USD/l", "diesel at single places, by their names", "", valid=(0, 10)
    )
    grid_usd_per_kwh: Mapped | None = figure(  # noqa: RUF009 (its default is None)
        None, "USD/kWh", "grid power at single places, by their names", "", valid=(0, 5)
    )
    use_share: Mapped | None = figure(  # noqa: RUF009 (its default is None)
        None, "", "use at single places, by their names", "", valid=(0.05, 1)
    )
    storage_usd_per_t_day: Mapped | None = figure(  # noqa: RUF009 (its default is None)
        None, "USD/t/day", "fee for storage at single places, by their names", "", valid=(0, 150)
    )
    ice_usd_per_kg: Mapped | None = figure(  # noqa: RUF009 (its default is None)
        None, "USD/kg", "price of ice at single places, by their names", "", valid=(0, 1.5)
    )
