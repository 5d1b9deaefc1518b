import numpy as np
import pytest
from CoolProp.HumidAirProp import HAPropsSI

from coolsite.plants import moist_air
from coolsite.plants.catalogue import technology
from coolsite.plants.costs import CHILLERS, ELECTRIC_CHILLERS, ITEMS
from coolsite.plants.equipment import Carrier
from coolsite.plants.settings import EquipmentSettings
from coolsite.plants.technologies.battery import Battery
from coolsite.plants.technologies.cooling_tower import WetTower

KW_PER_RT = 3.517


def test_moist_air_matches_coolprop():
    random = np.random.default_rng(0)
    for air_c, relative, kpa in random.uniform((12, 0.2, 70), (48, 1, 102), (100, 3)):
        state = ("T", air_c + 273.15, "P", 1000 * kpa, "R", relative)
        wet_c = moist_air.wet_bulb_c(np.array([air_c]), np.array([relative]), kpa)[0]
        assert wet_c == pytest.approx(HAPropsSI("B", *state) - 273.15, abs=0.1)
        ratio = moist_air.humidity_ratio(air_c, relative, kpa)
        assert ratio == pytest.approx(HAPropsSI("W", *state), rel=0.01)


def test_a_tower_meets_its_rating_and_never_undercuts_the_wet_bulb():
    wet_bulb_c = np.arange(-10.0, 36)
    outlet_c = WetTower().outlet_c(wet_bulb_c, 101.325)
    assert outlet_c[wet_bulb_c == 24] == pytest.approx(29.5, abs=0.01)
    assert (outlet_c > wet_bulb_c).all() and (np.diff(outlet_c) >= 0).all()


@pytest.mark.parametrize(
    ("size_rt", "usd_per_rt"), [(10, 7000), (50, 3066), (200, 2027), (300, 1587), (1000, 1248)]
)
def test_the_libr_price_follows_reopt(size_rt, usd_per_rt):
    price_usd = ITEMS["libr"].cost.capex_usd(size_rt * KW_PER_RT)
    # The United States' GDP deflator rose by 9.2 % from 2022 to 2025.
    assert price_usd / size_rt == pytest.approx(usd_per_rt * 1.092, rel=0.08)


@pytest.mark.parametrize(
    ("item", "size", "published", "to_2025_usd"),
    [
        ("compression", 500, 12_591 + 0.14135 * 500_000, 1.324),
        ("cooling_tower", 500, 1_457 + 0.0161 * 500_000, 1.324),
        ("boiler", 10_000, 765.4 * 10_000, 1.13),
        ("evacuated_tube", 1000, 360_667, 1.13),
    ],
)
def test_a_price_is_its_sources_in_the_dollars_of_2025(item, size, published, to_2025_usd):
    assert ITEMS[item].cost.capex_usd(size) == pytest.approx(published * to_2025_usd, rel=0.005)


def test_a_double_effect_chiller_never_costs_less_than_a_single_effect_one():
    sizes_kw = np.geomspace(5, 20_000, 200)
    single, double = (ITEMS[name].cost.capex_usd(sizes_kw) for name in ("libr", "libr_double"))
    assert (double > single).all()


def test_economies_of_scale_end_with_the_largest_machine():
    cost = ITEMS["libr"].cost
    assert cost.capex_usd(3 * 1000 * KW_PER_RT) == pytest.approx(3 * cost.capex_usd(3517), rel=1e-3)


def test_a_battery_gives_back_what_onssets_does():
    assert Battery().one_way_efficiency ** 2 == pytest.approx(0.73, abs=0.005)


def test_the_chillers_that_are_priced_as_electric_are_those_that_take_power():
    models = {name: technology(name, EquipmentSettings()) for name in CHILLERS}
    assert {n for n, model in models.items() if model.takes is Carrier.POWER} == {
        *ELECTRIC_CHILLERS
    }
