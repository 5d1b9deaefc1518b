"""One village over its life: its load, its growth, the coming of the grid, and its answer."""

from dataclasses import replace

import numpy as np
import numpy_financial as npf
import pytest

from coolsite.planning import InputError, assess_site
from coolsite.planning.feasibility.options import compare_options
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.minigrid.one_village import village_kw
from coolsite.planning.runtime.progress import silent
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.reports import load_result, write_result
from coolsite.reports.messages.village import answer_of_site

PLACE = {"site.lat": 19.9, "site.lon": 83.1}
VILLAGE = PLACE | {"site.households": 400, "site.tier": 3, "horizon.end_year": 2042}
NO_LIBR = {f"technologies.{name}": False for name in ("libr", "libr_double", "libr_two_stage")}
MILL = {"site.mill_t_per_day": 8, "site.mill_season": "Nov-Jun", "site.growth_per_year": 0.05}
QUICK = VILLAGE | NO_LIBR | {"technologies.gasifier": False, "technologies.ammonia": False}


def study(keys):
    return load_study(None, keys, SiteStudy)


@pytest.fixture(scope="module")
def village(own_cache):
    return assess_site(None, VILLAGE | NO_LIBR | MILL | {"minigrid.tariff_usd_per_kwh": 0.45})


def test_the_load_is_the_sum_of_its_users_each_in_its_own_hours():
    homes = PLACE | {"site.homes_by_tier": [100, 50, 0, 0, 2], "site.productive_share": 0}
    usual = village_kw(study(homes))
    assert usual.sum() == pytest.approx(100 * 38.7 + 50 * 219 + 2 * 3000)
    shops, pumps, school = (
        village_kw(study(homes | {f"site.{n}": 3})) - usual for n in ("shops", "pumps", "schools")
    )
    assert (shops.sum(), pumps.sum()) == pytest.approx((3 * 2 * 365, 3 * 6 * 365))
    assert not pumps[:8].any() and shops[20] > shops[2] > 0
    assert school[:24].sum() == pytest.approx(18) and school[24:48].sum() < 6
    assert study(PLACE | {"site.households": 9, "site.shops": 1}).site.productive_share == 0


@pytest.mark.parametrize("days", [1, 7])
def test_the_output_of_ramp_is_read_as_it_comes(tmp_path, days):
    """Its minutes are numbered, in watts, under the heading 0."""
    watts = np.tile(np.repeat(1000.0 * np.arange(1, 25), 60), days)
    (path := tmp_path / "output_file_1.csv").write_text(
        ",0\n" + "".join(f"{n},{w}\n" for n, w in enumerate(watts))
    )
    assert village_kw(study(VILLAGE | {"site.power_file": str(path)}))[24:48] == pytest.approx(
        range(1, 25)
    )


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"grid.arrival_year": 2027}, "grid.arrival_year"),
        ({"grid.arrival_year": 2035.5}, "grid.arrival_year"),
        ({"grid.arrival_year": 2035, "grid.coverage": "all"}, "grid.arrival_year"),
        ({"grid.arrival_year": 2035, "defaults.figures": "uniform"}, "grid.arrival_year"),
        ({"site.growth_per_year": 5}, "site.growth_per_year"),
        ({"site.homes_by_tier": [10, 20]}, "site.homes_by_tier"),
        ({"site.mill_season": "Nov-Feb"}, "site.mill_t_per_day"),
        ({"site.mill_t_per_day": 3, "site.mill_season": "wet"}, "site.mill_season"),
        ({"site.households": None, "site.shops": 4}, "site.households"),
    ],
)
def test_a_bad_figure_gets_an_error_that_names_its_key(keys, named):
    with pytest.raises(InputError, match=named):
        study(VILLAGE | keys)


def test_demand_grows_equipment_follows_and_the_years_give_the_returns(village):
    cases, rate = village.minigrid.set_index("case"), village.summary["discount_rate"]
    assert set(cases.chiller) == {"none", "compression", "ammonia"}
    for case, years in village.minigrid_years.groupby("case"):
        assert npf.npv(rate, years.net_usd) == pytest.approx(cases.npv_usd[case], abs=1)
        assert npf.irr(years.net_usd) == pytest.approx(cases.irr[case], abs=1e-4)
        assert years.pv_kw.iloc[-1] > 1.5 * years.pv_kw.iloc[0] and years.unmet_share.max() <= 0.011
        assert years.cover.min() >= 1.3 and years.biomass_t.max() > 100
        assert (
            years.biomass_t.max() + np.nan_to_num(cases.cooling_biomass_t_per_year[case])
            <= 8 * 242 * 0.21
        )
        hours = village.minigrid_hourly.query("case == @case")
        assert hours.gasifier_kw.sum() / 1000 == pytest.approx(years.gasifier_mwh.iloc[1], abs=0.01)
    sold = village.minigrid_years.query("case == 'without_cooling'").sold_mwh.to_numpy()
    assert sold[1] == pytest.approx(400 * 0.803 * 1.3 + 8 * 242 * 0.02, rel=0.011)
    assert sold[-1] / sold[1] == pytest.approx(1.05**14, rel=0.011)
    # 20 m at 15 USD and a connection at 100, with 15 % of soft costs.
    assert cases.distribution_usd.eq(400 * 400 * 1.15).all()


def test_one_way_is_recommended_by_its_total_and_its_cooling_would_connect(village, tmp_path):
    cases, found = village.minigrid.set_index("case"), village.summary["village"]
    assert (cases.cost_usd + cases.cooling_cost_usd - cases.total_cost_usd).abs().max() <= 1
    apart = village.options.set_index("option").loc[found["option_apart"]]
    assert cases.cooling_cost_usd.without_cooling == pytest.approx(apart.cost_usd, abs=1)
    best = cases.loc[found["case"]]
    assert best.total_cost_usd == cases.total_cost_usd.min()
    assert cases.chiller.with_cooling == "compression"
    assert cases.cooling_cost_usd.with_cooling <= apart.cost_usd + 1
    # Either may leave 1 % of its load unmet.
    assert cases.lcoc_usd_per_kwh.with_cooling <= apart.lcoc_usd_per_kwh * 1.01
    saved = load_result(write_result(village, tmp_path / "village").parent)
    said = " ".join(answer_of_site(saved))
    assert said.count("Recommended") == 1 and f"{best.total_cost_usd:,.0f} USD" in said
    assert saved.minigrid_years.shape == village.minigrid_years.shape


@pytest.mark.parametrize("then", ["closes", "connects"])
def test_when_the_grid_comes_the_minigrid_closes_or_buys_from_it(then):
    result = assess_site(None, QUICK | {"grid.arrival_year": 2036, "minigrid.on_arrival": then})
    years = result.minigrid_years.query("case == 'with_cooling'").set_index("year")
    if then == "closes":
        assert (
            years.index[-1] == 2035
            and 0 < years.salvage_usd[2035] < -0.5 * years.investment_usd.sum()
        )
    else:
        assert (years.grid_mwh > 0).tolist() == (years.index >= 2036).tolist()
        assert years.diesel_l[2036] < 0.3 * years.diesel_l[2035]
    apart = result.cashflows.query("option == 'compression'").set_index("year")
    assert (apart.grid_usd < 0).tolist() == (apart.index >= 2036).tolist()


def test_a_little_more_load_moves_no_size_far():
    grid = survey(study(QUICK | {"site.tier": 2})).minigrid
    lives = [replace(grid, homes_kw=grid.homes_kw * more).alone for more in (1.02, 1.06)]
    for life in lives:
        np.testing.assert_allclose(life.sizes[1:, :2], grid.alone.sizes[1:, :2], rtol=0.25)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_offering_one_more_technology_never_makes_an_option_worse(seed):
    random = np.random.default_rng(seed)
    keys = VILLAGE | NO_LIBR | {"horizon.end_year": 2037, "site.fuel": "rice_husk"}
    keys |= {
        "site.households": int(random.integers(100, 800)),
        "load.storage_t": random.uniform(5, 60),
    }
    keys |= {"prices.diesel_usd_per_litre": random.uniform(0.8, 2), "site.power_from": "diesel"}

    def costs(offered):
        premises = survey(study(keys | offered))
        options = {each.approach.name: each.plant for each in compare_options(premises, silent)}
        usd = {
            n: -plant.accounts.present_values().npv_usd[0] for n, plant in options.items() if plant
        }
        grid = premises.minigrid
        return usd | {"minigrid": grid.books(grid.alone).cost_usd[0]}, options

    every, plants = costs({})
    for name in ("gasifier", random.choice(["battery", "ice_store", "oil_boiler", "cogeneration"])):
        fewer, _ = costs({f"technologies.{name}": False})
        for option, usd in fewer.items():
            whole_usd = (
                usd
                if option == "minigrid"
                else plants[option].accounts.present_values().costs_usd[0]
            )
            assert every[option] <= usd + 0.005 * whole_usd, (name, option)
