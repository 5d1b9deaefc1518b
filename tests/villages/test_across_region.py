"""The mini-grids that a regional plan maps."""

import pandas as pd
import pytest

from coolsite.planning.feasibility.premises import survey
from coolsite.planning.minigrid.across_region import minigrids
from coolsite.planning.pipeline import outlook_of, region_of, regional_basis
from coolsite.planning.runtime.cache import Cache
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy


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
    assert abs(large.tariff_fall_share) < small.tariff_fall_share
    own = {"site.lat": 11.7, "site.lon": 8.5, "site.households": 500, "site.power_kw": 480 / 8.76}
    own |= {"site.tier": 3, "site.productive_share": 0, "technologies.gasifier": False}
    grid = survey(load_study(None, own, SiteStudy)).minigrid
    alone = grid.books(grid.alone).columns()
    assert large.cost_usd == pytest.approx(alone["cost_usd"][0], rel=0.04)
    assert (large.npv_usd, large.irr) == pytest.approx((0, study.finance.discount_rate), abs=1e-4)


def test_with_no_cold_chain_the_tariff_does_not_fall():
    none = ("chilled_food_share", "farm_chilled_share", "ice_kg_per_person", "ice_kg_per_kg_fish")
    keys = {f"demand.{key}": 0 for key in none} | {"region.most_climates": 1}
    study = load_study("Gambia", keys, Study)
    region, cache = region_of(study), Cache(on_disk=False)
    outlook, basis = outlook_of(study, region), regional_basis(study, region)
    found = minigrids(region, study, outlook, basis, cache)
    assert len(found) and found.tariff_usd_per_kwh.gt(0).all() and not found.tariff_fall_share.any()
