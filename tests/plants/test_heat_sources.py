from dataclasses import replace
from typing import get_args

import numpy as np
import pvlib
import pytest

from coolsite.datasets import atlas
from coolsite.plants.combustion import Combustion
from coolsite.plants.engines.connections import connect, engine_alone_kw
from coolsite.plants.engines.diesel_set import Engine, EngineHeat
from coolsite.plants.equipment import HotWater
from coolsite.plants.fuels import FOREST_RESIDUE, WOOD
from coolsite.plants.hydraulics import Pipe
from coolsite.plants.settings import Connection, EquipmentSettings, GridSettings
from coolsite.plants.tariff import Tariff
from coolsite.plants.technologies.boiler import Boiler
from coolsite.plants.technologies.cooling_tower import WetTower
from coolsite.plants.technologies.trough import Trough
from coolsite.regions.biomass.crops import RESIDUES
from coolsite.regions.weather_year import weather_year


def weather_at(lon, lat):
    return weather_year(atlas.read_normals(np.array([lon]), np.array([lat])), lon, lat)


def test_combustion_conserves_mass_for_any_fuel_moisture_and_air():
    random = np.random.default_rng(4)
    for fuel in (FOREST_RESIDUE, *(residue.fuel for residue in RESIDUES)):
        fire = Combustion(replace(fuel, moisture=random.uniform(0, 0.6)), random.uniform(0.1, 2))
        assert fire.flue_kg + fire.fuel.ash_share == pytest.approx(1 + fire.air_kg, rel=1e-4)
        assert 400 < fire.flame_c < 2200


def test_dry_wood_burns_as_the_handbooks_say():
    """About 6 kg of air, 20 % CO2 in dry gas, a flame near 2,000 C, and 112 kg of CO2 a GJ."""
    fire = Combustion(replace(WOOD, moisture=0), 0)
    assert fire.air_kg == pytest.approx(6.0, rel=0.06)
    assert fire.dry_flue_share("CO2") == pytest.approx(0.203, abs=0.004)
    assert 1950 < fire.flame_c < 2350
    assert WOOD.co2_kg_per_kwh / 0.0036 == pytest.approx(112, rel=0.15)


def test_flue_oxygen_follows_the_stokers_rule():
    """Excess air is about O2 / (21 - O2)."""
    oxygen = 100 * Combustion(WOOD, 0.8).dry_flue_share("Oxygen")
    assert oxygen / (21 - oxygen) == pytest.approx(0.8, rel=0.02)


def test_wet_fuel_and_a_hot_flue_cost_efficiency():
    loop = HotWater(90, 80)
    usual = Boiler().efficiency(WOOD, loop)
    assert 0.75 < usual < 0.9
    assert Boiler().efficiency(replace(WOOD, moisture=0.5), loop) < usual
    assert Boiler(EquipmentSettings(boiler_flue_c=300)).efficiency(WOOD, loop) < usual - 0.05


def test_an_engines_balance_is_physical_at_any_load_and_weather():
    random, engine = np.random.default_rng(5), Engine(EquipmentSettings())
    air_c = random.uniform(-5, 48, 500)
    balance = engine.balance(random.uniform(0.01, 1, 500) * engine.available(air_c), 1.0, air_c)
    radiated = balance.radiated_kw / balance.fuel_kw
    assert ((radiated > 0.02) & (radiated < 0.08)).all()
    assert (balance.power_kw / balance.fuel_kw <= 0.35 + 1e-9).all()


def test_a_hotter_loop_gets_less_of_an_engines_heat():
    engine = Engine(EquipmentSettings())
    balance = engine.balance(np.ones(1), 1.0, np.array([20.0]))
    loops = [HotWater(90, 64), HotWater(90, 80), HotWater(120, 110), HotWater(155, 145)]
    shares = [
        engine_alone_kw(engine.offer(balance, loop), loop) / balance.fuel_kw for loop in loops
    ]
    # El Gohary 2004: 52.5 % with the jacket, and 22.5 % from the exhaust alone.
    assert shares[0] == pytest.approx(0.525) and shares[0] > shares[1] > shares[2] > shares[3]
    assert shares[2] == pytest.approx(0.225 * (450 - 140) / (450 - 130))


def test_no_connection_overheats_the_jacket_and_the_best_split_gathers_most():
    random, loop = np.random.default_rng(6), HotWater(90, 70)
    engine = EngineHeat(random.uniform(0, 3, 300), random.uniform(0.1, 3, 300), 85.0)
    sun = random.uniform(0, 4, 300)

    def field(mean_c):
        return sun * np.maximum(0.8 - 0.007 * (mean_c - 30), 0)

    for name in get_args(Connection):
        circuit = connect(name, engine, loop, field)
        assert (circuit.jacket_out_c[circuit.jacket_kw > 0] <= 85 + 1e-9).all()
        assert (circuit.jacket_kw <= engine.jacket_kw).all()
        assert circuit.solar_kw == pytest.approx(field(circuit.collector_mean_c), rel=0.005)
    best, equal = (connect("part_series", engine, loop, field, best) for best in (True, False))
    gain_kw = best.solar_kw + best.jacket_kw - equal.solar_kw - equal.jacket_kw
    assert gain_kw.min() > -1e-12 and gain_kw.mean() > 0.01


def test_a_trough_faces_the_sun_as_pvlibs_tracker_does():
    weather = weather_at(32.9, 24.1)
    bare = Trough(angle_loss=0, squared_angle_loss=0, land_m2_per_unit=1e6)
    angle = pvlib.tracking.singleaxis(weather.zenith_deg, weather.azimuth_deg, backtrack=False)[
        "aoi"
    ]
    expected = np.nan_to_num(weather.dni_w_m2 * np.cos(np.radians(angle)))
    assert bare.sunlight_w_m2(weather) == pytest.approx(expected, abs=1e-3)


def test_a_tower_evaporates_more_in_the_desert_than_in_the_tropics():
    """Evaporation alone would take 1.48 litres for each kWh."""
    aswan, johor = (
        WetTower().evaporated_litres_per_kwh(weather_at(*p)) for p in [(32.9, 24.1), (103.7, 1.6)]
    )
    assert 1.0 < johor.mean() < 1.48 < aswan.mean() < 2.2


def test_a_thin_insulation_on_a_wide_pipe_conducts_like_a_wall():
    pipe = Pipe(diameter_m=100, insulation_m=0.05, conductivity=0.04, film=10)
    assert pipe.w_per_m_k == pytest.approx(np.pi * 100 / (0.05 / 0.04 + 1 / 10), rel=1e-3)


def test_a_tariff_has_its_peak_hours_and_its_outages():
    tariff = Tariff(1, 2, grid=GridSettings(outage_hours_per_year=501, outage_length_hours=5))
    assert tariff.is_peak.sum() == 261 * 13
    assert (~tariff.is_up).sum() == 501
    overnight = Tariff(1, 2, grid=GridSettings(22, 6, peak_on_days_off=True))
    assert overnight.is_peak.sum() == 365 * 8
