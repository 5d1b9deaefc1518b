"""A mini-grid's books and its hourly rule, on cases that can be worked on paper."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import numpy_financial as npf
import pandas as pd
import pytest

from coolsite.planning.economics.emissions import factors_of
from coolsite.planning.economics.minigrid import MinigridBooks, Terms, Villages
from coolsite.planning.economics.outlook import Outlook
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.hours import MONTH_OF_HOUR

VILLAGE = {"site.lat": 19.9, "site.lon": 83.1, "site.households": 400, "horizon.base_year": 2025}
ENGINE = {"usd_per_unit": 500, "life_years": 25, "upkeep_share": 0, "variable_usd_per_mwh": 0}
PAPER = {f"costs.diesel.{key}": value for key, value in ENGINE.items()}
PAPER |= {
    "minigrid.line_life_years": 25,
    "minigrid.line_upkeep_share": 0,
    "project.soft_cost_share": 0,
}
PAPER |= {"operation.wage_usd_per_year": 1000, "prices.diesel_usd_per_litre": 1}


def books(keys, last_year=2050, salvage_share=1.0, anchor_most_usd=np.inf, **more):
    """Of an engine of 100 kW that gives 200 MWh a year from 600 MWh of diesel, to 400 homes."""
    study = load_study(None, VILLAGE | PAPER | keys, SiteStudy)
    runs = np.arange(last_year - 2024)[None] > 0
    figures = defaultdict(lambda: 0.0 * runs, diesel=100.0 * ~runs, **more)
    figures |= {"load": 2e5 * runs, "diesel_made": 2e5 * runs, "diesel_fuel": 6e5 * runs}
    outlook, at = (
        Outlook.of(study, factors_of(study, "India", 0.7)),
        Villages(*np.c_[[400, 1, 0, 0, 0, 0.2]]),
    )
    terms = Terms(outlook, study.minigrid, at, 0.11, last_year, salvage_share)
    return MinigridBooks(figures, terms, anchor_most_usd)


def row(*given, **more):
    return pd.DataFrame(books(*given, **more).columns()).iloc[0]


def test_the_books_of_a_case_that_can_be_added_up_on_paper():
    """A year costs 2,000 USD of the engine, 6,400 of the lines, 1,500 of staff and the diesel.

    The grid would cost 20,000 for power, 400 for a transformer and 1,000 for each km.
    """
    found = row({"finance.discount_rate": 0, "minigrid.transformer_usd": 10_000})
    diesel_usd = found.diesel_l_per_year
    assert diesel_usd == pytest.approx(60_000, rel=0.02)
    assert found.cost_usd_per_year == pytest.approx(9900 + diesel_usd, abs=1)
    assert found.grid_break_even_km == pytest.approx((diesel_usd - 16_900) / 1000, abs=0.001)


def test_a_minigrid_follows_the_trend_of_diesel():
    """A price that grows at the discount rate is worth the same today in each of 25 years."""
    level, rising = (
        row({"finance.discount_rate": 0.08, "trends.diesel_per_year": r}) for r in (0, 0.08)
    )
    more_usd = level.diesel_l_per_year * (25 - npf.pv(0.08, 25, -1))
    assert rising.cost_usd - level.cost_usd == pytest.approx(more_usd, abs=1)


def test_at_the_tariff_that_covers_its_costs_a_minigrid_breaks_even():
    keys = {"policy.grant_share": 0.4, "finance.fee_indexation": 0.5, "finance.discount_rate": 0.07}
    found = books(keys | {"minigrid.tariff_usd_per_kwh": row(keys).tariff_usd_per_kwh})
    assert npf.npv(0.07, found.cash["net_usd"][0]) == pytest.approx(0, abs=1)
    assert found.cash["grant_usd"].sum() == pytest.approx(0.4 * 210_000)
    assert row(keys).cost_usd == row(keys | {"policy.grant_share": 0}).cost_usd


def test_what_is_added_costs_the_price_of_its_year_and_a_buyout_pays_its_share():
    keys = {"finance.discount_rate": 0, "costs.pv.usd_per_unit": {"2025": 1000, "2035": 600}}
    cash = books(keys, 2035, 0.5, pv=10.0 * (np.arange(11)[None] == 5)).cash
    assert cash["replacement_usd"][0].tolist() == [0] * 5 + [-8000] + [0] * 5
    assert cash["salvage_usd"][0, -1] == pytest.approx(0.5 * (210_000 * 15 / 25 + 8000 * 20 / 25))


def test_the_cooling_pays_no_more_than_it_would_accept_and_the_homes_pay_the_rest():
    drawn = {"drawn": 2e4 * (np.arange(26)[None] > 0)}
    free, held = books({}, **drawn), books({}, anchor_most_usd=30_000, **drawn)
    assert free.tariffs_usd[0] == pytest.approx(free.tariffs_usd[1])
    assert held.present(held.anchor_bills_usd) == pytest.approx(30_000)
    assert held.tariffs_usd[0] > free.tariffs_usd[0] > held.tariffs_usd[1]
    assert held.present(held.cash["net_usd"]) == pytest.approx(0, abs=1e-3)


def test_at_any_sizes_power_balances_engines_keep_their_least_loads_and_husk_is_not_overdrawn():
    keys = {"site.mill_t_per_day": 2, "site.mill_season": "Nov-Feb", "site.mill_store_days": 20}
    grid = survey(load_study(None, VILLAGE | keys | {"horizon.end_year": 2028}, SiteStudy)).minigrid
    village, random = grid.alone.village, np.random.default_rng(4)
    village = village.with_cooling(random.uniform(0, 5, (1, 8760)), np.zeros(4), np.ones(4))
    for _ in range(30):
        sizes = random.uniform(0, [100, 200, 40, 40]) * (random.random(4) > 0.2)
        kw = village.flows(sizes, 2)
        made = (
            kw["pv_made"]
            + kw["diesel_made"]
            + kw["gasifier_made"]
            + kw["battery_made"]
            + kw["unmet"]
        )
        np.testing.assert_allclose(
            made, kw["load"] + kw["drawn"] + kw["battery_taken"] + kw["dumped"], atol=1e-8
        )
        stored = np.roll(
            0.8556 * kw["battery_taken"] - kw["battery_made"] / 0.8556, -village.start
        ).cumsum()
        assert stored.min() > -1e-6 and stored.max() < 0.8 * sizes[1] + 1e-6
        for item, size, least in (("diesel", sizes[2], 0.25), ("gasifier", sizes[3], 0.3)):
            output, most = kw[f"{item}_made"], size * village.hourly(item)
            assert (
                (output == 0) | ((output >= least * most - 1e-9) & (output <= most + 1e-9))
            ).all()
        burnt_t = kw["gasifier_fuel"] / 1000 * grid.place.fuel_t_per_mwh
        assert burnt_t.sum() <= grid.mill.t_per_year
        assert burnt_t[np.isin(MONTH_OF_HOUR, range(2, 10))].sum() <= 1.01 * grid.mill.store_t
    # A fifth of paddy is husk.
    assert grid.mill.t_per_year == pytest.approx(2 * 120 * 0.2, rel=0.15)
    assert replace(grid.mill, store_t=0).most_even_t == 0
