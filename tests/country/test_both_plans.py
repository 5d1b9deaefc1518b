"""The absorption plan beside the plan of all technologies, and what is said of every site."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from worlds import FAVOURABLE, WHERE_IT_PAYS

from coolsite.planning import assess_site, plan
from coolsite.planning.postprocess.prospects import _change_to_win
from coolsite.reports import load_result, write_result
from coolsite.reports.messages.plan import lead

KANO = {"region.most_climates": 1, "prices.diesel_usd_per_litre": 1.6}
ALONE = {"siting.all_technologies": False, "risk.draws": 0}


def test_competition_cannot_lower_the_npv_and_leaves_the_main_plan_alone(real_result):
    main, widest = real_result, real_result.all_technologies
    assert len(main.plants) and "compression" not in set(main.plants.chiller)
    assert widest.summary["npv_usd"] >= 0.99 * main.summary["npv_usd"]
    alone = plan("Nigeria/Kano", FAVOURABLE | KANO | ALONE)
    assert alone.all_technologies is None and alone.summary["npv_usd"] == main.summary["npv_usd"]


def test_the_verdict_and_its_risk_are_of_one_plan_and_the_other_is_named(real_result):
    first, risk, _, alone, _ = lead(real_result)
    widest = real_result.all_technologies
    assert first.startswith("We recommend the plan with all technologies.")
    assert f"{len(widest.plants)} plants" in first
    assert f"{1 - widest.summary['risk']['chance_of_positive_npv']:.0%}"[:-1] in risk
    assert alone.startswith(f"With absorption alone, the plan has {len(real_result.plants)} plants")


def test_a_site_with_a_plant_has_a_paying_project_at_least_as_good(real_result):
    sites, plants = real_result.sites.set_index("site_id"), real_result.plants
    rate = real_result.summary["discount_rate"]
    # A site's project burns the residues of its fields, and a plant may buy a mill's for less.
    paid_usd = -real_result.cashflows.groupby("plant_id").residue_usd.min()
    first = plants.drop_duplicates("site_id")
    first = first[paid_usd[first.plant_id].to_numpy() >= 20 * first.biomass_t_per_year]
    assert len(first) >= 10
    npv_usd = first.npv_usd / (1 + rate) ** (first.build_year - 2025)
    assert (sites.best_absorption_npv_usd[first.site_id].to_numpy() >= 0.99 * npv_usd).all()
    assert sites.best_absorption_npv_usd.notna().all()
    known = sites.dropna(subset="best_absorption_irr")
    assert ((known.best_absorption_npv_usd > 0) == (known.best_absorption_irr > rate)).all()


def test_an_empty_plan_still_has_a_project_for_every_site(empty_result):
    sites = empty_result.sites
    assert (sites.best_absorption_npv_usd < 0).all() and (sites.cheapest_technology != "").all()


def test_at_its_break_even_carbon_price_the_nearest_project_pays(replan, empty_result):
    tariffs = {"prices.space_cooling_usd_per_kwh": 0.02, "prices.cold_chain_usd_per_kwh": 0.02}
    price = empty_result.sites.break_even_carbon_usd_per_t.min()
    assert replan(tariffs | {"policy.carbon_price_usd_per_t": 1.01 * price}).solution.built.any()


@pytest.mark.slow
def test_at_its_break_even_price_of_diesel_the_first_plant_pays():
    keys = FAVOURABLE | {"region.most_climates": 1, "prices.diesel_usd_per_litre": 0.5} | ALONE
    usual = plan("Nigeria/Kano", keys)
    price = usual.sites.break_even_diesel_usd_per_litre.min()
    assert usual.plants.empty and f"diesel at {price:.2f} USD" in lead(usual)[2]
    # Both plant and baseline are sized afresh at the new price, so it holds only roughly.
    assert plan("Nigeria/Kano", keys | {"prices.diesel_usd_per_litre": 0.9 * price}).plants.empty
    assert len(plan("Nigeria/Kano", keys | {"prices.diesel_usd_per_litre": 1.1 * price}).plants)


def test_with_cheap_reliable_power_no_absorption_is_built_and_diesel_would_not_change_that():
    result = plan("Egypt/Luxor", {"region.most_climates": 1, "risk.draws": 0})
    other = result.all_technologies
    assert result.plants.empty and (other.plants.chiller == "compression").all()
    # Its engines are cheaper than the grid, but customers could go back to that.
    assert result.sites.break_even_diesel_usd_per_litre.isna().all()


def test_the_price_at_which_absorption_wins_is_that_of_a_plain_search():
    random = np.random.default_rng(1)
    usd, slope = random.uniform(1, 2, (6, 300)), random.uniform(0, 1, (6, 300))
    on_heat, rises = np.arange(6) < 3, np.linspace(0, 2, 4001)
    wins = on_heat[(usd + rises[:, None, None] * slope).argmin(axis=1)]
    expected = np.where(wins.any(axis=0), rises[wins.argmax(axis=0)], np.nan)
    assert 30 < np.isnan(expected).sum() < 270
    assert _change_to_win(usd, slope, on_heat, 2) == pytest.approx(expected, abs=1e-3, nan_ok=True)


def test_risk_is_drawn_from_the_countrys_ranges(real_result):
    spans = {span["key"]: span for span in real_result.summary["risk"]["tornado"]}
    for figure in real_result.summary["country_figures"]:
        if figure["key"] in ("prices.grid_usd_per_kwh", "finance.discount_rate"):
            span = spans.pop(figure["key"])
            assert (span["low"], span["high"]) == pytest.approx((figure["low"], figure["high"]))
    assert not {"prices.grid_usd_per_kwh", "finance.discount_rate"} & spans.keys()


@pytest.mark.slow
def test_both_plans_are_saved_opened_and_replaced(real_result, result, tmp_path, open_page):
    folder = tmp_path / "kano"
    for _ in range(2):
        page = open_page(write_result(real_result, folder))
    assert [path.name for path in folder.iterdir() if path.is_dir()] == ["all_technologies"]
    assert "years old" in page.text_content("#assumptions")
    page.click(".switch [data-plan=all_technologies]")
    assert "Compression" in page.locator("#rows tr").first.inner_text()
    assert load_result(folder).all_technologies.summary == real_result.all_technologies.summary
    states = pd.read_csv(folder / "states.csv")
    assert states.npv_usd.sum() == pytest.approx(real_result.summary["npv_usd"])
    write_result(result, folder)
    assert not (folder / "all_technologies").exists()


@pytest.mark.slow
def test_a_plant_on_a_weak_grid_opens_as_a_site_on_that_grid(real_result, tmp_path):
    widest = real_result.all_technologies
    plant = widest.plants.query("outage_hours_per_year < 8760 and build_year == 2027").iloc[0]
    folder = write_result(widest, tmp_path / "kano").parent
    others = ("libr", "libr_double", "ammonia", "flat_plate", "evacuated_tube", "trough")
    site = assess_site(folder, {f"technologies.{n}": False for n in others}, plant=plant.plant_id)
    assert f"outage_hours_per_year = {plant.outage_hours_per_year:.0f}" in site.study_toml
    given = site.options.set_index("option").loc["given"]
    assert given.lcoc_usd_per_kwh == pytest.approx(plant.lcoc_usd_per_kwh, rel=0.03)
    assert given.npv_usd == pytest.approx(plant.npv_usd, abs=0.02 * plant.capex_usd)


@pytest.mark.parametrize(("margin", "is_thin"), [(0.02, True), (0.04, False)])
def test_a_plan_that_only_just_pays_says_so(real_result, margin, is_thin):
    plants = real_result.plants.assign(npv_usd=margin * real_result.plants.capex_usd)
    assert (
        "only just pays" in lead(replace(real_result, plants=plants, all_technologies=None))[0]
    ) == is_thin


def test_no_price_of_diesel_is_promised_where_customers_could_not_pay_it():
    keys = {"region.most_climates": 1, "impacts.food_saved_share": 0.02} | ALONE | WHERE_IT_PAYS
    keys |= {"prices.most_space_cooling_usd_per_kwh": 0.05}
    assert plan("Nigeria/Kano", keys | {"prices.diesel_usd_per_litre": 3.0}).plants.empty
    assert plan("Nigeria/Kano", keys).sites.break_even_diesel_usd_per_litre.isna().all()
