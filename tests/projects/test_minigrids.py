"""Mini-grids, at one village and across a region."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from coolsite.datasets.errors import InputError
from coolsite.planning.feasibility.premises import survey, village_kw
from coolsite.planning.feasibility.village import minigrid_table
from coolsite.planning.minigrid.across_region import minigrids
from coolsite.planning.minigrid.systems import (
    HYBRID,
    ON_HEAT,
    ON_POWER,
    Cooling,
    off_grid,
    run,
    sized,
)
from coolsite.planning.pipeline import outlook_of, region_of, regional_basis
from coolsite.planning.runtime.cache import Cache
from coolsite.planning.runtime.progress import silent
from coolsite.planning.simulation.system import Kit
from coolsite.planning.sizing.cost_coefficients import Variant
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy

VILLAGE = {"site.lat": 19.9, "site.lon": 83.1, "site.households": 400, "site.tier": 3}
HUSK = {"site.fuel": "rice_husk", "minigrid.tariff_usd_per_kwh": 0.5}


@pytest.fixture(scope="module")
def premises():
    return survey(load_study(None, VILLAGE | HUSK, SiteStudy))


@pytest.fixture(scope="module")
def table(premises):
    return minigrid_table(premises, silent).set_index("case")


@pytest.mark.parametrize(
    "kit", [Kit("compression", None, ON_POWER), Kit("ammonia", "cooling_tower", ON_HEAT)]
)
def test_power_heat_and_cold_balance_in_every_hour_at_any_sizes(premises, kit):
    basis, load_kw = off_grid(premises.basis, premises.study), village_kw(premises.study)
    load_kw, cooling = load_kw / load_kw.mean(), Cooling(premises.case, kit, 0.6)
    supply = (*HYBRID, "gasifier")
    (best,) = sized(load_kw, premises.case.conditions, supply, cooling, basis, [Variant()])
    random = np.random.default_rng(4)
    systems = [
        replace(best, sizes={n: (s + 0.3) * random.uniform(0, 2) for n, s in best.sizes.items()})
        for _ in range(6)
    ]
    year = run(systems, basis)
    power, cold, close = year.power, year.cold, {"atol": 1e-6}

    def net(flows, *names):
        stores = [name for name in names if name in flows.level]
        made = sum(flows.made[name] for name in names if name in flows.made)
        return made - sum(flows.taken[name] for name in stores)

    np.testing.assert_allclose(
        net(power, *supply) + power.unmet, load_kw[:, None] + year.drawn_kw, **close
    )
    np.testing.assert_allclose(net(cold, kit.core, *ON_POWER) + cold.unmet, cold.load, **close)
    if kit.core == "compression":
        np.testing.assert_allclose(year.drawn_kw, cold.taken[kit.core], **close)
    else:
        heat_kw = net(cold, "waste_heat", "boiler", "hot_store")
        np.testing.assert_allclose(heat_kw, cold.taken[kit.core], **close)
        np.testing.assert_allclose(year.drawn_kw, sum(cold.power.values()), **close)
        assert cold.made["waste_heat"].sum() > 0
        assert (cold.made["waste_heat"] <= year.heat_kw + 1e-6).all()
        engines = ("diesel", "gasifier")
        assert (year.heat_kw <= sum(power.taken[n] - power.made[n] for n in engines) + 1e-6).all()


def test_the_village_gets_its_tier_and_its_lines(table):
    alone = table.loc["without_cooling"]
    assert alone.unmet_share <= 0.01
    assert alone.sold_mwh_per_year == pytest.approx(400 * 0.803 * 1.3, rel=0.011)
    # 20 m at 15 USD and a connection at 100, with 15 % of soft costs.
    assert alone.distribution_usd == pytest.approx(400 * 400 * 1.15)
    assert alone.gasifier_kw > 0
    # Husk has about 13 MJ a kg, of which a sixth becomes power.
    assert 0.3 < alone.biomass_t_per_year / alone.sold_mwh_per_year < 1.9


def test_power_and_cooling_keep_separate_books(table):
    cooled = table.loc["with_cooling"]
    assert set(table.chiller) > {"none", "compression"}
    assert cooled.sold_mwh_per_year > table.sold_mwh_per_year.without_cooling
    income_usd = 500 * table.sold_mwh_per_year
    np.testing.assert_allclose(
        table.power_profit_usd_per_year, income_usd - table.cost_usd_per_year, atol=2
    )
    bill_usd = cooled.cooling_usd_per_year - cooled.cooling_own_usd_per_year
    assert bill_usd == pytest.approx(500 * cooled.cooling_power_mwh_per_year, abs=2)


def test_at_the_break_even_distance_the_grid_costs_the_same(premises, table):
    alone, rate = table.loc["without_cooling"], premises.study.finance.discount_rate
    yearly = 1.15 * rate / (1 - (1 + rate) ** -20) + 0.02
    lines_usd = (25_000 * alone.grid_break_even_km + 9_000 + 400 * 400) * yearly
    grid_usd = lines_usd + 100 * alone.sold_mwh_per_year / 0.95
    assert grid_usd == pytest.approx(alone.cost_usd_per_year, rel=0.005)


def test_a_file_of_power_gives_the_load(tmp_path):
    path = tmp_path / "load.csv"
    path.write_text("hour,cooling_kw,power_kw\n" + "".join(f"{h},1,{h + 1}\n" for h in range(24)))
    study = load_study(None, VILLAGE | {"site.power_file": str(path)}, SiteStudy)
    assert village_kw(study)[24:48].tolist() == list(range(1, 25))
    with pytest.raises(InputError, match=r"needs site\.households"):
        load_study(None, {"site.lat": 1, "site.lon": 35, "site.power_file": str(path)}, SiteStudy)


def test_the_clusters_and_demand_of_an_onsset_file_are_used_as_they_are(tmp_path):
    rows = {
        "X_deg": [8.3, 8.5, 8.7, 8.6],
        "Y_deg": [11.5, 11.7, 11.9, 12.2],
        "Pop": [3000, 3000, 3000, 100],
        "ElecStart": [0, 0, 1, 0],
        "NumPeoplePerHH": 6,
        "PerCapitaDemand": [40, 160, 40, 40],
    }
    pd.DataFrame(rows).to_csv(path := tmp_path / "onsset.csv", index=False)
    keys = {"layers.population": str(path), "region.most_climates": 1}
    study = load_study("Nigeria/Kano", keys, Study)
    region = region_of(study)
    found = minigrids(
        region,
        study,
        outlook_of(study, region),
        regional_basis(study, region),
        Cache(on_disk=False),
    )
    small, large = (row for _, row in found.sort_values("sold_mwh_per_year").iterrows())
    assert (small.households, small.minigrids) == (500, 1)
    assert (small.sold_mwh_per_year, large.sold_mwh_per_year) == pytest.approx(
        (120, 480), rel=0.011
    )
    assert large.lcoe_usd_per_kwh < small.lcoe_usd_per_kwh
    assert 0 < large.tariff_fall_share < small.tariff_fall_share
