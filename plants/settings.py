"""The parts of a study that change how equipment is built and run."""

from dataclasses import dataclass
from typing import Literal

from .figures import figure
from .sky import SkyModel

Connection = Literal["parallel", "series_a", "series_b", "part_series"]


@dataclass(frozen=True)
class EquipmentSettings:
    libr_hot_water_c: float = figure(
        90.0, "C", "hot water into the LiBr chiller", "Netphasom 2021, Table 3.4", valid=(50, 110)
    )
    libr_double_hot_water_c: float = figure(
        155.0, "C", "hot water into the double-effect chiller", likely=(120, 170), valid=(50, 185)
    )
    libr_two_stage_hot_water_c: float = figure(
        90.0, "C", "hot water into the two-stage chiller", "El Gohary 2004, Table 5.3",
        valid=(50, 110),
    )  # fmt: skip
    accumulator_hot_water_c: float = figure(
        100.0, "C", "hot water into the accumulator", "Mbikan 2019, section 4.3.3", valid=(50, 120)
    )
    ammonia_hot_water_c: float = figure(
        120.0, "C", "hot water into the ammonia chiller", valid=(50, 170)
    )
    ammonia_heat_exchanger: bool = figure(True, "", "fit a solution heat exchanger", source="")
    ammonia_rectifier: bool = figure(True, "", "fit a rectifier", source="")
    ammonia_precooler: bool = figure(True, "", "fit a refrigerant pre-cooler", source="")
    ammonia_power_hot_water_c: float = figure(
        140.0, "C", "hot water into the ammonia chiller with a turbine", valid=(50, 170)
    )
    orc_hot_water_c: float = figure(
        175.0, "C", "hot water or oil into the Rankine unit", "Vidhi 2014, Table 12",
        likely=(125, 200), valid=(80, 220),
    )  # fmt: skip
    orc_fluid: str = figure("R1233zd(E)", "", "its working fluid, or a mixture of two")
    passive_sink_c: float = figure(
        32.0, "C", "warmest water that a pond or a ground loop is sized to give",
        likely=(28, 38), valid=(15, 50),
    )  # fmt: skip
    pond_day_cover: bool = figure(False, "", "cover a pond while the sun is up", source="")
    sky_model: SkyModel = figure(  # noqa: RUF009 (it is text)
        "berdahl_martin", "", "fit for the sky that a pond radiates to", "Vidhi 2014, Table 4"
    )
    compression_condenser: Literal["air", "tower", "cheaper"] = figure(
        "cheaper", "", "what cools a compression chiller"
    )
    solar_connection: Connection = figure(  # noqa: RUF009 (it is text)
        "part_series", "", "how collectors join an engine's circuit", "El Gohary 2004, section 7.5"
    )
    engine_efficiency: float = figure(
        0.35, "", "power over fuel of a set of 100 kW, at full load and 20 C",
        "El Gohary 2004, Table 5.1 (III)",
        likely=(0.3, 0.42), valid=(0.2, 0.5),
    )  # fmt: skip
    engine_size_exponent: float = figure(
        0.11, "", "power of a diesel set's size that its efficiency follows",
        "fitted to the dealers' chart for sets of 8 to 2,000 kW, against that of 100 kW",
        valid=(0, 0.3),
    )  # fmt: skip
    engine_jacket_c: float = figure(
        90.0, "C", "hottest jacket water", "El Gohary 2004, Figure 5.22", valid=(60, 125)
    )
    boiler_excess_air: float = figure(
        0.8, "", "air beyond what the fuel needs", likely=(0.4, 1.5), valid=(0.1, 3)
    )
    boiler_flue_c: float = figure(
        180.0, "C", "flue gas leaving a biomass boiler", likely=(150, 300), valid=(110, 400)
    )
    boiler_field_factor: float = figure(
        round(66.5 / 76, 3), "", "a biomass boiler's efficiency in use, over that when well run",
        "DECC 2014, as reported by edie: 66.5 % in the field, where 76 % could be reached",
        likely=(0.75, 1), valid=(0.3, 1),
    )  # fmt: skip
    boiler_minimum_load: float = figure(
        0.3, "", "load below which that boiler cycles on and off",
        "assumed: the usual turndown of a stoker", likely=(0.2, 0.5), valid=(0.05, 1),
    )  # fmt: skip
    pv_soiling: float = figure(
        0.03, "", "PV output lost to dust, beyond the 2 % of PVWatts",
        "assumed: dusty sites, with panels washed monthly", likely=(0, 0.1), valid=(0, 0.5),
    )  # fmt: skip
    pv_ageing_per_year: float = figure(
        0.005, "a year", "fall of PV output with age", "NREL REopt.jl, pv.jl",
        likely=(0.003, 0.012), valid=(0, 0.05),
    )  # fmt: skip
    pipe_m_per_kw: float = figure(
        2.0, "m/kW", "cold pipe, out and back, per kW of mean load",
        "assumed: 50 m from the plant for each building of 50 kW",
        likely=(0.5, 10), valid=(0, 100),
    )  # fmt: skip


@dataclass(frozen=True)
class GridSettings:
    peak_from_hour: int = figure(
        9, "", "start of peak hours on weekdays", "Netphasom 2021, section 3.2.1", valid=(0, 23)
    )
    peak_to_hour: int = figure(
        22, "", "end of peak hours", "Netphasom 2021, section 3.2.1", valid=(0, 24)
    )
    peak_on_days_off: bool = figure(False, "", "peak hours hold at weekends too", source="")
    reach_km: float = figure(
        2.0, "km", "sites this near a given line are on it", valid=(0, 200), plan_only=True
    )
    towns_year: int | None = figure(
        None, "", "year that it reaches every town", "", valid=(1900, 2100), plan_only=True
    )
    rural_year: int | None = figure(
        None, "", "year that it reaches the rest", "", valid=(1900, 2100), plan_only=True
    )
    arrival_year: int | None = figure(
        None, "", "first year in which it serves a site that has none", "", valid=(2021, 2100),
        site_only=True,
    )  # fmt: skip
    outage_hours_per_year: float = figure(0.0, "h/year", "time without power", valid=(0, 8000))
    outage_hours_tolerated: float = figure(
        10.0, "h/year", "so few hours of outage are left out, and no engine is bought for them",
        "assumed: a tenth of a per cent of the year, when a plant may leave 1 % of its load unmet",
        valid=(0, 80),
    )  # fmt: skip
    outage_length_hours: int = figure(4, "h", "length of one outage", valid=(1, 168))
    rural_outage_hours_per_year: float | None = figure(
        None,
        "h/year",
        "the same outside towns; unset means as in them",
        valid=(0, 8000),
        plan_only=True,
    )
    coverage: Literal["atlas", "all", "none"] = figure(
        "atlas", "", "where there is a grid: modelled from access, at all sites, or at none", ""
    )
    urban_access: float = figure(
        1.0, "", "urban people who are on the grid", valid=(0, 1), plan_only=True
    )
    rural_access: float = figure(
        1.0, "", "rural people who are on the grid", valid=(0, 1), plan_only=True
    )
    full_year: int = figure(
        2500, "", "year by which it spreads to all", valid=(2020, 2500), plan_only=True
    )
