"""The plan that closes the gap: its targets, its books, and what may and may not move it."""

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest

from coolsite.planning import InputError, appraise, compare, plan, plan_scenarios
from coolsite.plants.costs import ABSORPTION_CHILLERS
from coolsite.reports import load_result, write_result
from coolsite.reports.messages.plan import lead

PLANT = ["site_id", "build_year", "chiller", "energy_source", "storage_t", "capex_usd"]
SMALL = {"region": "Gambia", "region__cell_km": 30, "solver__gap": 0.1}
QUICK = {"region.most_climates": 1, "risk.draws": 0, "minigrid.map": False, "solver.gap": 0.1}
QUICK |= {"costs.pv.change_per_year": 0.0, "costs.battery.change_per_year": 0.0}
QUICK |= {"trends.outages_per_year": 0.0}
pytestmark = pytest.mark.slow


def closed(result, kind="short_stay"):
    """By year and state."""
    sums = result.need[result.need.kind == kind].groupby(["year", "admin1"]).sum(numeric_only=True)
    return (sums.planned / (sums.need - sums.stock).where(lambda gap: gap > 1e-3)).unstack()


def test_the_target_rises_evenly_is_met_in_every_year_and_then_holds(kano):
    for result in (kano, kano.all_technologies):
        for kind in ("short_stay", "ice"):
            shares = closed(result, kind).Kano
            wanted = np.interp(shares.index, [2027, 2037], [0, 0.8])
            assert (shares >= wanted - 2e-3).all() and (shares <= wanted + 0.08).all()
    built = kano.pathway.set_index("year").capex_usd
    assert (built.loc[2027:2036] > 0).all() and built.max() < 0.2 * built.sum()
    assert kano.summary["gap"] <= 0.01 and kano.all_technologies.summary["gap"] <= 0.01


def test_both_plans_serve_the_same_customers_in_the_same_years(kano):
    cheapest, both = kano.all_technologies, kano.summary["absorption"]
    same = ["site_id", "build_year", "storage_t", "ice_t_per_day"]
    pd.testing.assert_frame_equal(kano.plants[same], cheapest.plants[same])
    assert kano.plants.chiller.isin(ABSORPTION_CHILLERS).mean() > 0.8
    ratio = kano.plants.cost_usd / cheapest.plants.cost_usd
    assert ratio.min() > 0.98 and ratio.max() <= 2.02
    assert both["extra_cost_share"] == pytest.approx(
        kano.summary["cost_usd"] / cheapest.summary["cost_usd"] - 1, abs=1e-4
    )
    assert kano.summary["recommended"] == cheapest.summary["recommended"] == "all_technologies"


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ({"goal__absorption_premium": 1.0}, "too_expensive"),
        ({"residues__supply_factor": 0.0, "goal__absorption_premium": 1.7}, "no_fuel"),
        ({"costs__ammonia__smallest_size": 900.0}, "too_small"),
    ],
)
def test_compression_takes_the_rest_and_says_why(planned, keys, why):
    plants = planned(**SMALL, **keys).plants
    on_heat = plants.chiller.isin(ABSORPTION_CHILLERS)
    assert ((plants.why_compression == "") == on_heat).all()
    assert plants.why_compression[~on_heat].mode()[0] == why


def test_scarce_residues_are_burnt_once_and_as_fully_as_whole_plants_can(planned):
    result = planned(residues__supply_factor=0.002, goal__absorption_premium=1.5)
    supply = result.supply
    assert (supply.used_t_2050 <= supply.available_t_2050 * 1.001 + 0.01).all()
    assert supply.used_t_2050.sum() > 0.3 * supply.available_t_2050.sum()
    assert (result.plants.why_compression == "no_fuel").any()


def test_absorption_is_recommended_only_where_it_costs_no_more(planned):
    free = {f"costs__{item}__usd_per_unit": 1.0 for item in ("ammonia", "sorption_unit", "boiler")}
    result = planned(
        **SMALL,
        **free,
        operation__boiler_shifts=1,
        prices__diesel_usd_per_litre=3.0,
        grid__coverage="none",
        goal__absorption_premium=1.0,
    )
    assert result.summary["absorption"]["cheapest_share"] > 0.5
    assert result.summary["recommended"] == "absorption"


def test_the_fee_moves_no_plant_and_only_who_pays(planned, kano):
    halved = planned(prices__fee_factor=0.5)
    for before, after in ((kano, halved), (kano.all_technologies, halved.all_technologies)):
        pd.testing.assert_frame_equal(before.plants[PLANT], after.plants[PLANT])
        assert after.summary["subsidy_usd"] == pytest.approx(
            before.summary["subsidy_at_half_fee_usd"], abs=5
        )
        assert after.pathway.grant_usd.to_numpy() == pytest.approx(
            before.pathway.grant_at_half_fee_usd, abs=5
        )
    again = appraise(kano, {"prices.fee_factor": 0.5})
    pd.testing.assert_frame_equal(again.pathway, halved.pathway, atol=1)
    assert again.summary["absorption"] == halved.summary["absorption"]


def test_income_is_the_same_for_every_technology_and_never_follows_a_cost(kano):
    own, other = (each.pathway.fee_income_usd for each in (kano, kano.all_technologies))
    # They differ only in the hours that each leaves unmet.
    assert own.to_numpy() == pytest.approx(other, rel=0.01)
    dearer = appraise(kano, {"prices.diesel_usd_per_litre": "*2"})
    assert dearer.pathway.fee_income_usd.tolist() == own.tolist()
    assert (dearer.plants.saving_npv_usd > kano.plants.saving_npv_usd).any()


def test_no_fee_is_above_what_storage_saves_its_customers(kano):
    plants = appraise(
        kano, {"prices.crate_usd_per_t_day": 50.0, "prices.commercial_usd_per_t_day": 50.0}
    ).plants
    # Food stays three days, and milk two.
    assert (
        plants.fee_usd_per_t_day * 2.9 * plants.stored_t_per_year < plants.income_saved_usd_per_year
    ).all()
    stated = appraise(kano, {"prices.storage_usd_per_t_day": 20.0})
    assert stated.plants.fee_usd_per_t_day.to_numpy() == pytest.approx(20)
    assert {each["class"]: each["fee_usd"] for each in stated.summary["fees"]}["commercial"] == 20


def test_at_its_break_even_fees_a_plant_needs_no_subsidy(kano):
    plant = kano.plants.iloc[0]
    fees = {
        "prices.storage_usd_per_t_day": plant.break_even_fee_usd_per_t_day,
        "prices.ice_usd_per_kg": plant.break_even_ice_usd_per_kg,
    }
    assert plant.subsidy_usd > 1e4
    assert abs(appraise(kano, fees).plants.npv_usd[0]) < 1e-3 * plant.capex_usd


def test_a_stores_refrigerant_leaks_however_little_it_is_used(kano):
    cheapest = kano.all_technologies
    emptier = appraise(cheapest, {"operation.use_share": 0.2})
    leak_t = [
        (r.pathway.refrigerant_co2_t - r.pathway.bau_refrigerant_co2_t) for r in (cheapest, emptier)
    ]
    assert leak_t[0].to_numpy() == pytest.approx(leak_t[1], abs=0.02)
    # 0.35 kg a kW, of which a tenth leaks, at 1,430, in the 94 % of machines of 2027 that have it.
    rated_kw = cheapest.plants.cooling_kw[cheapest.plants.build_year == 2027].sum()
    assert leak_t[0][1] == pytest.approx(rated_kw * 0.35 * 0.1 * 1.43 * 0.94, rel=0.01)


def test_societys_npv_counts_the_food(kano):
    level = {"finance.social_carbon_usd_per_t": 0.0}
    usual, more = (
        appraise(kano, level | {"impacts.food_saved_share": part}) for part in (0.036, 0.072)
    )
    food_usd = usual.pathway.income_saved_usd @ 1.06 ** -np.arange(24.0)
    assert more.summary["economic_npv_usd"] - usual.summary["economic_npv_usd"] == pytest.approx(
        food_usd, rel=1e-4
    )


def test_a_trifling_change_of_diesel_or_of_the_cells_barely_moves_the_capex(planned, kano):
    usual, diesel = kano.all_technologies.summary["capex_usd"], kano.summary["diesel_usd_per_litre"]
    for keys, most in (
        ({"prices__diesel_usd_per_litre": 1.001 * diesel}, 0.01),
        ({"region__cell_km": 12}, 0.05),
    ):
        assert planned(**keys, technologies__compression=True).summary[
            "capex_usd"
        ] == pytest.approx(usual, rel=most)


@pytest.mark.parametrize("seed", range(3))
def test_the_tables_add_up_to_each_other(planned, seed):
    random = np.random.default_rng(seed)
    result = planned(
        **SMALL,
        goal__gap_share=random.uniform(0.3, 0.95),
        goal__gap_year=int(random.integers(2030, 2046)),
        stock__storage_t=random.uniform(0, 300),
        prices__fee_factor=random.uniform(0.2, 3),
        policy__grant_share=random.choice([0, 0.3]).item(),
    )
    for each in (result, result.all_technologies):
        summary, plants, states, need, years = (
            each.summary,
            each.plants,
            each.states,
            each.need,
            each.pathway,
        )
        for column in ("capex_usd", "subsidy_usd"):
            assert plants[column].sum() == pytest.approx(summary[column], abs=1)
            assert states[column].sum() == pytest.approx(summary[column], abs=1)
        assert years.plants_built.sum() == states.plants.sum() == len(plants) == summary["plants"]
        assert (years.private_capital_usd + years.grant_usd).sum() == pytest.approx(
            summary["capex_usd"], abs=1
        )
        discount = (1 + summary["discount_rate"]) ** -np.arange(len(years), dtype=float)
        assert (years.grant_usd + years.operating_subsidy_usd) @ discount == pytest.approx(
            summary["public_usd"], abs=1
        )
        assert years.fee_income_usd.sum() == pytest.approx(
            each.cashflows.cooling_value_usd.sum(), abs=1
        )
        assert need.gap.to_numpy() == pytest.approx(need.need - need.stock - need.planned, abs=2e-4)
        rooms = need[need.kind == "short_stay"].groupby("year").sum(numeric_only=True)
        assert years.served_share.to_numpy() == pytest.approx(
            (rooms.stock + rooms.planned) / rooms.need, abs=1e-5
        )
        last = need[need.year == 2050].groupby(["kind", "admin1"]).planned.sum()
        for kind, column in (("short_stay", "storage_t"), ("ice", "ice_t_per_day")):
            own = plants.groupby("admin1")[column].sum().reindex(last[kind].index, fill_value=0)
            assert last[kind].to_numpy() == pytest.approx(own, rel=0.01, abs=0.02)
        assert states.storage_need_t.sum() == pytest.approx(
            each.sites.wanted_storage_t.sum(), rel=1e-3
        )
        assert states.storage_gap_t.sum() == pytest.approx(each.sites.storage_gap_t.sum(), rel=1e-3)
        assert states.people_served_2050.sum() == pytest.approx(
            summary["years"][-1]["cold_chain_people"], abs=10
        )
        assert (states.people_served_2050 <= states.people_2050).all()
        assert (years.co2_t - years.bau_co2_t).tolist() == pytest.approx(
            [y["co2_t"] for y in summary["years"]], abs=0.03
        )
        assert (years.bau_food_lost_t - years.food_lost_t).to_numpy() == pytest.approx(
            years.food_saved_t, abs=0.03
        )


def test_a_budget_gives_the_nearest_plan_and_its_shortfall(planned):
    usual = planned(**SMALL).all_technologies.summary["capex_usd"]
    result = planned(**SMALL, policy__budget_usd=usual / 2, solver__time_limit_s=8)
    for each in (result, result.all_technologies):
        assert 0.4 * usual < each.summary["capex_usd"] <= usual / 2
        assert each.summary["gap_closing"]["missed"] and "the budget" in each.summary["notes"][0]
    assert "short of the 80" in " ".join(lead(result))


def test_the_pace_can_be_limited(planned):
    plants = planned(**SMALL, limits__plants_per_period=3, solver__time_limit_s=8).plants
    assert len(plants) > 8 and plants.groupby(plants.build_year // 5).size().max() <= 3


def test_required_and_forbidden_sites_hold_in_both_plans(planned):
    usual = planned(**SMALL)
    taken, free = (
        usual.plants.iloc[0],
        usual.sites.query("storage_gap_t > 1 and site_id not in @usual.plants.site_id").iloc[0],
    )
    rules = {
        "siting__forbid": f"{taken.lat}, {taken.lon}",
        "siting__require": f"{free.lat}, {free.lon}",
    }
    result = planned(**SMALL, **rules)
    for plants in (result.plants, result.all_technologies.plants):
        assert taken.site_id not in set(plants.site_id)
        assert plants.build_year[plants.site_id == free.site_id].min() == 2027
    assert not result.summary["gap_closing"]["missed"]


def test_a_modellers_constraint_holds_and_both_models_are_written(tmp_path, own_cache):
    def few(model, projects):
        model.few = pyo.Constraint(expr=sum(model.plants[i] for i in projects.index) <= 2)

    keys = QUICK | {"region.cell_km": 30, "horizon.end_year": 2040}
    result = plan("Gambia/Western", keys, extra_constraints=few, write_model=tmp_path / "m.lp")
    assert len(result.plants) == len(result.all_technologies.plants) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m-all_technologies.lp", "m.lp"]


def test_a_region_with_no_gap_says_so(planned, tmp_path):
    result = planned(
        "Nigeria/Lagos", stock__storage_t=1e7, demand__catchment_km=100.0, region__cell_km=30
    )
    assert result.plants.empty and "has no gap" in " ".join(lead(result))
    assert (load_result(write_result(result, tmp_path / "r")).pathway.served_share == 1).all()


def test_shuffled_rows_give_the_same_plants(own_cache):
    """Markets of one size on a lattice are each other's equals as hosts."""
    lat, lon = np.meshgrid(11.6 + 0.015 * np.arange(4), 8.4 + 0.015 * np.arange(4))
    rows = pd.DataFrame(
        {"name": [f"M{n}" for n in range(16)], "lat": lat.ravel(), "lon": lon.ravel()}
    )
    rows = rows.assign(commodity="tomato", storage_t=12)
    keys = QUICK | {"technologies.compression": True}
    shuffled = rows.sample(frac=1, random_state=1)
    first, second = (
        plan("Nigeria/Kano", keys | {"layers.demand": each}) for each in (rows, shuffled)
    )
    assert 0 < len(first.plants) < 16
    pd.testing.assert_frame_equal(
        *(each.plants[["site", "storage_t", "npv_usd"]] for each in (first, second))
    )
    assert second.sites["name"][second.sites.kind == "given"].tolist() == shuffled["name"].tolist()


def test_clinics_count_by_themselves(plan_places):
    result = plan_places({"goal.kind": "close_gap", "prices.income": "fee", "risk.draws": 0})
    vaccines = result.need.query("sector == 'vaccines' and year == 2037")
    assert vaccines.planned.item() == vaccines.need.item() > 0
    clinic = result.plants[result.plants.commodity == "vaccine"].iloc[0]
    assert clinic.why_compression == "unsuitable" and clinic.fee_usd_per_t_day == 0


def test_scenarios_make_both_plans_and_compare_like_with_like(own_cache, tmp_path):
    results = plan_scenarios("Gambia", QUICK | {"region.cell_km": 30}, only=["faster_pace"])
    faster = results["faster_pace"]
    assert closed(faster).loc[2032].min() >= 0.798 > closed(results["reference"]).loc[2032].mean()
    both = load_result(write_result(compare(results), tmp_path / "c"))
    assert both.totals.cost_usd[1] == faster.summary["cost_usd"]
    assert both.all_technologies.totals.cost_usd[1] == faster.all_technologies.summary["cost_usd"]
    mixed = compare({"usual": results["reference"], "faster": faster.all_technologies})
    assert mixed.totals.cost_usd.tolist() == both.all_technologies.totals.cost_usd.tolist()
    alone = plan("Gambia", QUICK | {"region.cell_km": 30, "siting.all_technologies": False})
    with pytest.raises(InputError, match="only an absorption plan"):
        compare({"alone": alone, "faster": faster.all_technologies})


def test_the_supply_curve_rises_and_absorption_lies_above_compression(kano):
    curves = dict(list(kano.supply_curve.groupby("technology")))
    for curve in curves.values():
        assert curve.cost_usd_per_t_year.is_monotonic_increasing and curve.gap_share.max() > 0.95
        assert (curve.subsidy_usd <= curve.cost_usd).all()
    half = {name: curve.set_index("gap_share").cost_usd[0.5] for name, curve in curves.items()}
    assert half["absorption"] > half["compression"]
    gap_t = kano.sites.storage_gap_t.sum()
    assert curves["compression"].storage_t.to_numpy() == pytest.approx(
        gap_t * curves["compression"].gap_share, rel=1e-3
    )


def test_the_first_paragraph_is_true_of_the_tables(kano):
    cheapest, words = kano.all_technologies, " ".join(lead(kano)).replace("\xa0", " ")
    gap = kano.need.query("year == 2027").groupby("kind").gap.sum()
    assert (
        f"lacks about {round(gap.short_stay, -2):,.0f} t of cold rooms and "
        f"{round(gap.ice, -1):,.0f} t a day" in words
    )
    assert f"costs {cheapest.summary['cost_usd'] / 1e6:.3g} million USD" in words
    assert (
        f"Of that, {cheapest.plants.subsidy_usd.sum() / 1e6:.3g} million USD must be public"
        in words
    )
    assert (
        f"for {kano.summary['cost_usd'] / cheapest.summary['cost_usd'] - 1:.0%}"[:-1] + " % more"
        in words
    )


def test_a_key_of_the_gap_is_refused_under_another_goal():
    with pytest.raises(InputError, match=r"goal\.gap_share would have no effect"):
        plan("Gambia", {"goal.kind": "npv", "goal.gap_share": 0.5})


def test_a_gap_too_small_for_compression_gets_no_far_dearer_absorption_plant(planned):
    cheapest = planned("India/Laccadives", solver__gap=0.1).all_technologies.plants
    assert len(cheapest) and set(cheapest.chiller) == {"compression"}
