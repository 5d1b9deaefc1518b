"""A plan values cooling by what its customers would otherwise use, and when."""

import json
from functools import cache

import pytest
from worlds import UNIFORM, UNIFORM_SITE

from coolsite.planning import assess_site, plan
from coolsite.plants.costs import CHILLERS
from coolsite.reports import write_result

KANO = {
    **UNIFORM,
    "siting.all_technologies": False,
    "region.most_climates": 1,
    "risk.draws": 0,
}
GRID = {"prices.grid_usd_per_kwh": 0.15}
TARIFFS = {"prices.space_cooling_usd_per_kwh": 0.2, "prices.cold_chain_usd_per_kwh": 0.55}
IN_TOWNS = GRID | {"grid.towns_year": 2025, "grid.rural_year": 2100}
CITY = "site == 'Kano' and service == 'space_cooling' and build_year == 2025"
NO_OPTIONS = {f"technologies.{name}": False for name in CHILLERS if name != "compression"}


@cache
def _planned(keys):
    return plan("Nigeria/Kano", KANO | json.loads(keys))


def planned(keys):
    return _planned(json.dumps(keys, sort_keys=True))


def in_steady_year(result):
    return result.cashflows.groupby("plant_id").nth(4).set_axis(result.plants.index)


@pytest.mark.slow
def test_customers_on_the_grid_are_never_valued_at_the_price_of_diesel():
    result = planned(IN_TOWNS | {"prices.diesel_usd_per_litre": 2.5})
    sites = result.sites.assign(plant_id=result.sites.served_by.str.split()).explode("plant_id")
    plants = result.plants.assign(usd=in_steady_year(result).cooling_value_usd)
    plants = plants[plants.service == "cold_chain"].set_index("plant_id")
    mwh = sites.pivot_table("cold_chain_mwh_per_year", "plant_id", "kind", "sum").fillna(0)
    in_towns = (mwh.town / mwh.sum(axis=1))[plants.index]
    grid_usd = plants.lcoc_grid_usd_per_kwh.fillna(plants.lcoc_grid_usd_per_kwh.max())
    fair = in_towns * grid_usd + (1 - in_towns) * plants.lcoc_diesel_usd_per_kwh
    assert in_towns.max() > 0.05
    worth = plants.usd / plants.cooling_mwh_per_year / 1000
    assert worth.tolist() == pytest.approx(fair.tolist(), rel=0.02)


@pytest.mark.slow
def test_with_a_partial_grid_just_the_plants_on_it_buy_from_it():
    result = planned(IN_TOWNS | TARIFFS)
    in_town = result.sites.set_index("site_id").kind[result.plants.site_id] == "town"
    assert 0 < in_town.mean() < 1
    assert (in_steady_year(result).grid_usd < 0).tolist() == in_town.tolist()


@pytest.mark.slow
def test_a_grid_that_comes_in_the_end_year_changes_nothing():
    late, never = planned(GRID | {"grid.towns_year": 2050}), planned({})
    assert never.plants.waste_heat_kw.sum() > 0
    assert late.plants.waste_heat_kw.tolist() == never.plants.waste_heat_kw.tolist()
    assert late.summary["npv_usd"] == never.summary["npv_usd"]


@pytest.mark.slow
def test_waste_heat_lasts_until_the_grid_stills_the_engines():
    result = planned(GRID | TARIFFS | {"grid.towns_year": 2047, "growth.warming_k_per_year": 0})
    plant = result.plants[result.plants.build_year == 2025].nlargest(1, "waste_heat_kw").iloc[0]
    cash = result.cashflows[result.cashflows.plant_id == plant.plant_id].set_index("year")
    assert plant.waste_heat_kw > 0
    assert cash.grid_usd[2047] == 0 > cash.grid_usd[2048]
    assert cash.net_usd[2047] == pytest.approx(cash.net_usd[2029], rel=0.005)
    assert cash.residue_usd[2048] < cash.residue_usd[2047] or (
        cash.cooling_value_usd[2048] < cash.cooling_value_usd[2047]
    )


@pytest.mark.slow
def test_two_cents_on_diesel_barely_move_the_cost_of_cooling_from_a_weak_grid():
    keys = TARIFFS | {"prices.grid_usd_per_kwh": 0.17, "grid.outage_hours_per_year": 500}
    keys |= {f"technologies.{name}": False for name in ("libr", "libr_double", "libr_two_stage")}
    keys |= {"demand.town_floor_m2_per_person": 0, "demand.rural_floor_m2_per_person": 0}
    plans = [planned(keys | {"prices.diesel_usd_per_litre": usd}) for usd in (0.70, 0.72)]
    below, above = (result.plants.lcoc_grid_usd_per_kwh.min() for result in plans)
    assert below < above < 1.005 * below
    for result in plans:
        assert result.cashflows.grid_usd.sum() < 2 * result.cashflows.diesel_usd.sum()


@pytest.mark.slow
def test_the_baseline_takes_the_cheaper_condenser_and_pays_for_it():
    def usd_per_kwh(keys):
        plants = planned(keys).plants
        return plants.query(CITY).lcoc_diesel_usd_per_kwh.iloc[0]

    held = [usd_per_kwh({"equipment.compression_condenser": kind}) for kind in ("air", "tower")]
    assert max(held) > 1.02 * min(held)
    assert usd_per_kwh({}) == pytest.approx(min(held), rel=1e-3)
    site = {
        **UNIFORM_SITE,
        "site.lat": 12,
        "site.lon": 8.5,
        "equipment.compression_condenser": "air",
    }
    options = assess_site(None, site | NO_OPTIONS).options.set_index("option")
    assert options.air_condenser_kw["compression"] > options.cooling_kw["compression"]


@pytest.mark.slow
def test_all_parts_of_one_load_are_worth_the_same_for_each_kwh():
    keys = {"siting.largest_plant_kw": 400, "prices.diesel_usd_per_litre": 1.4}
    split, whole = planned(keys), planned(keys | {"siting.largest_plant_kw": 100_000})

    def worth(result):
        plants = result.plants.assign(usd=in_steady_year(result).cooling_value_usd)
        city = plants.query(CITY)
        return len(city), city.usd.sum() / city.cooling_mwh_per_year.sum()

    assert worth(split)[0] > 3 * worth(whole)[0]
    assert worth(split)[1] == pytest.approx(worth(whole)[1], rel=1e-4)


def test_no_chiller_is_smaller_than_any_that_its_price_was_fitted_to():
    dearer = {"prices.space_cooling_usd_per_kwh": 0.6}
    plants = planned(TARIFFS | dearer).plants
    least_kw = plants.groupby("chiller").cooling_kw.min()
    assert least_kw["libr_double"] >= 176 and 35 <= least_kw["libr"] < 176


def test_a_year_counts_only_the_plants_that_run_in_it():
    result = planned(TARIFFS)
    running = result.cashflows[result.cashflows.cooling_value_usd > 0]
    for period in result.summary["periods"]:
        cash = running[running.year == period["year"]].merge(result.plants[["plant_id", "service"]])
        tariff = [TARIFFS[f"prices.{service}_usd_per_kwh"] for service in cash.service]
        assert period["plants"] == len(cash)
        mwh = (cash.cooling_value_usd / tariff).sum() / 1000
        assert period["cooling_mwh"] == pytest.approx(mwh, abs=0.1)


@pytest.mark.parametrize("year", [2040, 2043, 2050])
@pytest.mark.slow
def test_a_target_is_met_by_plants_that_run_in_its_year(year):
    goal = {"goal.kind": "least_cost", "goal.access_share": 0.93, "goal.access_year": year}
    result = planned(goal | {"solver.gap": 0.05})
    assert result.summary["targets"][0]["met"] and result.plants.build_year.max() < year
    people = [period["population"] for period in result.summary["periods"]]
    assert result.plants.people_served.sum() >= 0.93 * people[(year - 2025) // 5]


def test_a_late_plant_that_pays_has_a_payback_and_a_full_loan():
    result = planned(TARIFFS)
    late = result.plants[result.plants.build_year == 2045]
    assert (late.payback_years > 5).any() and late.payback_years.notna().all()
    owned = result.financing[result.financing.plant_id.isin(late.plant_id)]
    # A loan of ten years, of which the first three are years of grace.
    assert set(owned[owned.interest_usd < 0].groupby("plant_id").size()) == {10}
    assert set(owned[owned.principal_usd < 0].groupby("plant_id").size()) == {7}


@pytest.mark.slow
def test_a_late_plant_opens_as_a_site_at_its_own_years_prices_and_off_the_grid(tmp_path):
    trends = {"trends.residue_per_year": 0.03, "costs.boiler.change_per_year": -0.02}
    result = planned(IN_TOWNS | TARIFFS | trends | {"residues.mills": False})
    folder = write_result(result, tmp_path / "plan").parent
    plants = result.plants
    rural = result.sites.set_index("site_id").kind[plants.site_id].to_numpy() == "rural"
    plant = plants[rural & (plants.build_year >= 2035)].iloc[0]
    site = assess_site(folder, NO_OPTIONS, plant=plant.plant_id)
    given, cash = site.options.iloc[0], site.cashflows[site.cashflows.option == "given"]
    assert site.summary["incumbent"] == "diesel" and not cash.grid_usd.any()
    assert given.capex_usd == pytest.approx(plant.capex_usd, rel=0.005)
    usd_per_t = -cash.residue_usd.iloc[4] / given.biomass_t_per_year
    assert usd_per_t == pytest.approx(25 * 1.03 ** (plant.build_year + 4 - 2025), rel=1e-4)
