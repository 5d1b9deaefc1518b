"""The parts of a study that describe one place and its load."""

from dataclasses import dataclass
from typing import Literal

from ...plants.figures import FILE, figure

_KW = (0, 1e6)


@dataclass(frozen=True)
class PlaceSettings:
    name: str = figure("", "", "what to call the site; empty means the nearest place", source="")
    lat: float | None = figure(None, "degrees", "latitude, north", source="", valid=(-90, 90))
    lon: float | None = figure(None, "degrees", "longitude, east", source="", valid=(-180, 180))
    power_kw: float | None = figure(
        None, "kW", "mean electric load besides cooling; unset means a fifth of the mean cooling",
        valid=_KW,
    )  # fmt: skip
    power_from: Literal["diesel", "hybrid"] = figure(
        "diesel", "", "what serves that load off the grid: diesel, or the cheapest mix with PV"
    )
    waste_heat_kw: float = figure(0.0, "kW", "heat that a mill throws away", source="", valid=_KW)
    waste_heat_c: float = figure(100.0, "C", "its temperature", valid=(30, 1000))
    waste_heat_coolest_c: float | None = figure(
        None, "C", "what it cools to in giving that heat; unset means it stays as hot, like steam",
        valid=(0, 1000),
    )  # fmt: skip
    waste_heat_hours_per_day: int = figure(24, "h", "hours that it flows, from 6:00", valid=(1, 24))
    fuel: str | None = figure(
        None, "", "residue to burn, such as rice_husk; unset means the most plentiful", source=""
    )
    fuel_moisture: float | None = figure(
        None, "", "its moisture as fired, wet basis; unset means the usual", "", valid=(0, 0.65)
    )
    fuel_mj_per_kg: float | None = figure(
        None, "MJ/kg", "heat in what is bought; unset means that residue's", "", valid=(4, 25)
    )
    haul_km: float = figure(10.0, "km", "how far it travels", valid=(0, 1000))
    carry_km: float = figure(
        0.0, "km", "how far produce comes to its cold store, and ice goes", "", valid=(0, 1000)
    )
    warming_k: float = figure(
        0.0, "K", "how much warmer the base year is than the weather data", "", valid=(-5, 10)
    )
    whole_units: bool = figure(True, "", "round sizes up to a catalogue's units", source="")
    catalogue: str | None = figure(None, FILE, "your own catalogue of units", source="")
    units: Literal["kw", "rt"] = figure("kw", "", "unit of cooling in the report", source="")


def _users(kind: str) -> int:
    return figure(0, "", f"{kind} in the village", "", valid=(0, 100_000))


def _daily(kwh: float, of_one: str, basis: str) -> float:
    return figure(kwh, "kWh/day", f"use of {of_one}", f"assumed: {basis}", valid=(0, 1e5))


@dataclass(frozen=True)
class VillageSettings:
    households: int | None = figure(
        None, "", "homes of a village; with them, its mini-grid is sized too", "", valid=(5, 1e6)
    )
    tier: int = figure(2, "", "their demand, as a tier of the Multi-Tier Framework", valid=(1, 5))
    homes_by_tier: list[float] | None = figure(  # noqa: RUF009 (its default is None)
        None, "", "homes of each of the five tiers, in the place of one tier for all", "",
        valid=(0, 1e6),
    )  # fmt: skip
    productive_share: float = figure(
        0.3, "", "power for mills, shops and pumps that are not counted, over that for homes",
        likely=(0, 1), valid=(0, 100),
    )  # fmt: skip
    shops: int = _users("shops")
    shop_kwh_per_day: float = _daily(2.0, "a shop", "lights, a fan and a small refrigerator")
    mills: int = _users("small grain mills")
    mill_kwh_per_day: float = _daily(15.0, "such a mill", "a motor of 5 kW for three hours")
    pumps: int = _users("water pumps")
    pump_kwh_per_day: float = _daily(6.0, "a pump", "1.5 kW for four hours")
    schools: int = _users("schools")
    school_kwh_per_day: float = _daily(6.0, "a school", "lights, fans and a few computers")
    clinics: int = _users("clinics")
    clinic_kwh_per_day: float = _daily(10.0, "a clinic", "lights, refrigerators and a steriliser")
    power_file: str | None = figure(None, FILE, "the village's own electric load", source="")
    growth_per_year: float | None = figure(
        None, "a year", "growth of the village's demand for power; unset means that of the "
        "country's people and incomes",
        "", valid=(-0.1, 0.25),
    )  # fmt: skip


@dataclass(frozen=True)
class MillSettings:
    mill_t_per_day: float | None = figure(
        None, "t/day", "crop that a mill at the site takes in, such as paddy; its residue is then "
        "all the fuel there is",
        "", valid=(0, 1e5),
    )  # fmt: skip
    mill_season: str = figure("all", "", 'the months that it runs, such as "Nov-Apr"', source="")
    mill_store_days: float = figure(
        60.0, "days", "its residue that can be kept dry, in days of its output",
        "assumed: a shed. Husk takes 8 m3 a tonne", valid=(0, 365),
    )  # fmt: skip
    mill_kwh_per_t: float = figure(
        20.0, "kWh/t", "power that it takes from a village's mini-grid",
        "assumed: a small rice mill with a husker and a polisher", valid=(0, 500),
    )  # fmt: skip


@dataclass(frozen=True)
class SiteSettings(MillSettings, VillageSettings, PlaceSettings):
    """The keys of `[site]`."""


@dataclass(frozen=True)
class LoadSettings:
    kind: Literal[
        "hotel", "residence", "retail", "office", "factory", "space_cooling", "cold_chain",
        "soil_cooling", "power",
    ] = figure("hotel", "", "a building, or one of the services of a plan")  # fmt: skip
    floor_m2: float = figure(3000.0, "m2", "cooled floor, or beds of cooled soil", valid=(10, 1e7))
    peak_kw: float | None = figure(
        None, "kW", "highest load, in place of the floor", source="", valid=(0.001, 1e6)
    )
    mean_kw: float | None = figure(
        None, "kW", "mean load over the year, in place of the floor", source="", valid=(0.001, 1e6)
    )
    baseline_kw: float | None = figure(
        None, "kW", "mean of a larger load that this is part of, which the baseline is sized for",
        source="", valid=(0.001, 1e8),
    )  # fmt: skip
    monthly_factors: list[float] | None = figure(  # noqa: RUF009 (its default is None)
        None, "", "twelve multiples of a building's load; unset means it follows the weather", ""
    )
    commodity: str | None = figure(
        None, "", "what a cold store keeps, such as tomato; unset means the usual mix", source=""
    )
    storage_t: float | None = figure(None, "t", "what it holds", source="", valid=(0, 1e6))
    tonnes_per_day: float | None = figure(None, "t/day", "its intake", source="", valid=(0, 1e5))
    ice_t_per_day: float | None = figure(None, "t/day", "its ice", source="", valid=(0, 1e5))
    crate_share: float | None = figure(
        None, "", "share of its storage that is let by the crate; unset means the first 30 t", "",
        valid=(0, 1),
    )  # fmt: skip
    season: str = figure("all", "", 'the months that it is open, such as "Jan-Apr"', source="")
    file: str | None = figure(None, FILE, "your own load, by hour or by month", source="")
    supply_c: float | None = figure(
        None, "C", "cold water or brine; unset means the usual for its kind", "", valid=(-20, 18)
    )
