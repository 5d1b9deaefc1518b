"""Rooms, fees, staff and stops in the money of a plan, and the same plants priced again."""

import re
from pathlib import Path

import numpy as np
import numpy_financial as npf
import pandas as pd
import pytest

from coolsite.datasets import atlas
from coolsite.planning import InputError, appraise
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.plants.costs import ITEMS
from coolsite.regions.cold_chain.rooms import ColdRoom
from coolsite.regions.perishables import PERISHABLES
from coolsite.reports import load_result, write_result

NO_DRAWS = {"risk.draws": 0}


@pytest.fixture(params=["own", "real_result"])
def both(request):
    result = request.getfixturevalue(request.param)
    return result, result.all_technologies


@pytest.mark.slow
def test_the_items_of_each_plant_sum_to_its_capex(both):
    for result in both:
        items = result.equipment.groupby("plant_id").capex_usd
        capex_usd = result.plants.set_index("plant_id").capex_usd
        assert items.sum().to_numpy() == pytest.approx(capex_usd, abs=0.1)
        soft = result.equipment.query("item == 'soft_costs'").capex_usd.to_numpy()
        assert soft == pytest.approx(capex_usd * 0.15 / 1.15, abs=0.1)
    assert {"cold_room", "ice_maker", "standby"} <= set(both[1].equipment["item"])


@pytest.mark.slow
def test_appraising_with_no_change_gives_the_plan_again(both, tmp_path):
    again = appraise(load_result(write_result(both[0], tmp_path / "plan")))
    for then, now in zip(both, (again, again.all_technologies), strict=True):
        assert now.summary["npv_usd"] == pytest.approx(then.summary["npv_usd"], abs=0.5)
        pd.testing.assert_frame_equal(now.plants.astype(then.plants.dtypes), then.plants)
        assert now.summary["periods"] == then.summary["periods"]


def test_at_its_break_even_fees_a_store_has_no_npv(own):
    own = own.all_technologies
    plant = own.plants.set_index("commodity").loc["fish"]
    fees = {
        "prices.storage_usd_per_t_day": plant.break_even_fee_usd_per_t_day,
        "prices.ice_usd_per_kg": plant.break_even_ice_usd_per_kg,
    }
    again = appraise(own, NO_DRAWS | fees).plants.set_index("plant_id").loc[plant.plant_id]
    assert abs(again.npv_usd) < 1e-3 * plant.capex_usd
    free_ice = appraise(own, NO_DRAWS | fees | {"prices.ice_usd_per_kg": 0}).plants
    assert free_ice.set_index("plant_id").npv_usd[plant.plant_id] < -plant.capex_usd / 2
    assert plant.break_even_fee_local_per_crate_day == pytest.approx(
        plant.break_even_fee_usd_per_t_day / 50 * 1331, rel=1e-3
    )


def test_income_follows_the_ramp_up_and_the_stops(own):
    result = appraise(own, NO_DRAWS | {"prices.storage_usd_per_t_day": 10})
    plant = result.plants.query("commodity == 'tomato'").iloc[0]
    usd = result.cashflows[result.cashflows.plant_id == plant.plant_id].cooling_value_usd
    steady_usd = 10 * plant.storage_t * 0.57 * 0.94 * 0.9 * (365 - 7)
    expected = steady_usd * np.array([0, 3 / 6, 4 / 6, 5 / 6, 1, 1])
    assert usd[:6].to_numpy() == pytest.approx(expected, rel=0.011)


@pytest.mark.slow
def test_a_plant_that_is_the_baseline_breaks_even_whatever_its_ramp_up(plan_places):
    result = plan_places({"costs.pv.usd_per_unit": 20_000}).all_technologies
    clinic = result.plants.query("commodity == 'vaccine'").iloc[0]
    assert clinic.npv_usd > -1 and clinic.staff == 0
    assert result.plants.npv_usd.abs().min() < 1


def test_cooling_is_worth_no_more_than_customers_can_pay(own):
    poor = appraise(own, NO_DRAWS | {"prices.most_storage_usd_per_t_day": 0.5}).plants
    assert poor.query("commodity == 'tomato'").fee_usd_per_t_day.to_numpy() == pytest.approx(0.5)
    rich = appraise(own, NO_DRAWS | {"prices.most_storage_usd_per_t_day": 1000})
    assert rich.summary["npv_usd"] == own.summary["npv_usd"]


def test_food_and_fuel_are_never_both_counted(own):
    replaced = appraise(own, NO_DRAWS | {"impacts.cold_chain": "replacement"}).plants
    new = own.plants
    assert (new.food_saved_t_per_year > 0).all() and not new.diesel_saved_litres_per_year.any()
    assert (replaced.diesel_saved_litres_per_year > 0).all()
    assert not replaced.food_saved_t_per_year.any()
    assert (set(new.co2_basis), set(replaced.co2_basis)) == ({"counterfactual"}, {"replaced"})


@pytest.mark.slow
def test_the_drawn_use_and_prices_agree_with_appraising_at_them(real_result):
    swings = {each["key"]: each for each in real_result.summary["risk"]["tornado"]}
    assert "risk.harvest_swing" in swings
    for key in ("operation.use_share", "operation.availability", "prices.residue_usd_per_t"):
        low = appraise(real_result, NO_DRAWS | {key: swings[key]["low"]})
        assert low.summary["npv_usd"] == pytest.approx(swings[key]["npv_at_low_usd"], abs=20)
        assert low.plants.plant_id.equals(real_result.plants.plant_id)
        assert low.plants.cooling_kw.equals(real_result.plants.cooling_kw)


def test_at_another_rate_the_npv_is_that_of_the_cash_flows(own):
    result = appraise(own, NO_DRAWS | {"finance.discount_rate": 0.05})
    net_usd = result.cashflows.groupby("year").net_usd.sum()
    assert result.summary["npv_usd"] == pytest.approx(npf.npv(0.05, net_usd), abs=0.5)


@pytest.mark.parametrize("key", ["policy.budget_usd", "demand.storage_days", "region.cell_km"])
def test_a_key_that_would_change_the_plants_is_refused(own, key):
    with pytest.raises(InputError, match=f"{key} would change the plants"):
        appraise(own, {key: 5})


def test_no_more_is_stored_than_is_grown_landed_or_eaten(real_result):
    keys = {"demand.chilled_food_share": 1, "demand.farm_chilled_share": 1}
    sites = region_of(load_study("Nigeria/Kano", keys | {"region.most_climates": 1}, Study)).sites
    eaten_t = sum(atlas.read_country("Nigeria").food_kg_per_person.values()) / 1000
    grown_t = sites[[f"{food}_t" for food in PERISHABLES]].sum(axis=1)
    assert sites.intake_t.to_numpy() == pytest.approx(sites.population * eaten_t + grown_t)
    plan, table = real_result.all_technologies, real_result.sites
    first = plan.plants[plan.plants.build_year == 2027]
    grown_t = table.filter(regex="(vegetables|fruit|milk|meat|fish)_t_per_year").sum().sum()
    assert (
        0 < first.stored_t_per_year.sum() <= 0.25 * eaten_t * table.population.sum() + 0.1 * grown_t
    )
    assert first.storage_t.sum() <= table.wanted_storage_t.sum()


def test_a_room_loses_what_its_walls_conduct(outcome):
    """A cube of 27 m3 has 54 m2."""
    weather, room = outcome.region.weathers[0], ColdRoom(door_changes=0, fan_share=0)
    expected_kw = 0.25 * 54 * (weather.air_c - 2) / 1000
    assert room.standing_kw(weather, 5.0, 2.0) == pytest.approx(expected_kw)


def test_a_small_store_is_priced_as_packaged_units(own):
    items = own.equipment.groupby("plant_id")["item"].agg(set)
    small = own.plants[(own.plants.cooling_kw <= 50) & (own.plants.chiller == "ammonia")]
    assert len(small)
    for plant in small.itertuples():
        assert "sorption_unit" in items[plant.plant_id]
        assert not items[plant.plant_id] & {"ammonia", "boiler", "cooling_tower"}
    assert ITEMS["sorption_unit"].cost.capex_usd(10.0) < ITEMS["ammonia"].cost.fixed_usd


def test_the_defaults_that_matter_most_are_as_the_manual_lists_them(own):
    """It says which are assumed, and those give a reason. Each lies within its likely range."""
    text = (Path(__file__).parents[2] / "docs" / "trust.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `([\w.]+)` \| (\S+) to (\S+) \|.* (\w+) \|$", text, re.M)
    rows = own.assumptions.set_index("key")
    assert len(listed) == 20
    for key, low, high, basis in listed:
        row, ends = rows.loc[key], [float(end.replace(",", "")) for end in (low, high)]
        assert [row.low, row.high] == pytest.approx(ends, rel=0.01), key
        assert row.low <= float(row.value.replace(",", "")) <= row.high, key
        assert bool(re.match(r"assumed(:| to be) \S+ \S+", row.source)) == (basis == "assumed"), key
