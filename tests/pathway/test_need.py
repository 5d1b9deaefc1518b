"""Need and stock, against national studies and against what must hold."""

import numpy as np
import pandas as pd
import pytest

from coolsite.planning import InputError
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.regions.gap.need import needs_of
from coolsite.regions.gap.service_areas import service_areas
from coolsite.regions.reach import within_reach
from coolsite.regions.services import Service

COARSE = {"region.most_climates": 1, "region.cell_km": 40}


def region(name, keys=None):
    return region_of(load_study(name, {"region.most_climates": 1} | (keys or {}), Study))


def sums(found, part="amount"):
    rows = [(need.kind, need.sector, getattr(need, part).sum()) for need in needs_of(found)]
    return pd.DataFrame(rows).groupby([0, 1])[2].sum()


def test_indias_need_is_near_its_national_studys_kind_by_kind():
    """NCCD 2015, for fruit and vegetables: 936,251 t at hubs and 34,164,411 t in bulk."""
    india = region("India", COARSE)
    need, stock = sums(india), sums(india, "stock")
    assert need["short_stay", "produce"] == pytest.approx(936_251, rel=0.15)
    assert need["seasonal", "produce"] == pytest.approx(34_164_411, rel=0.15)
    # Its 31 million t of potato stores close no gap in short stays.
    assert (
        stock["seasonal"].sum() > 30e6
        and stock["short_stay"].sum() < 0.8 * need["short_stay"].sum()
    )


def test_nigerias_need_is_near_what_its_trade_has_and_asks_for():
    """300,000 m3 stand, at 3.4 m3 a tonne, and OTACCWA asks for 50,000 t more."""
    nigeria = region("Nigeria", COARSE)
    assert nigeria.stock.storage_t == pytest.approx(300_000 / 3.4, rel=0.01)
    assert sums(nigeria)["short_stay"].sum() == pytest.approx(88_000 + 50_000, rel=0.15)


def test_a_surplus_serves_only_the_places_within_its_reach():
    thailand = region("Thailand", {"region.cell_km": 20})
    sites, served = thailand.sites, thailand.served_share(Service.COLD_CHAIN)
    assert thailand.stock.storage_t > 10 * sites.storage_t.sum()
    assert (served[sites.is_town] == 1).all()
    towns = thailand.position_km[sites.is_town]
    km = np.linalg.norm(thailand.position_km[:, None] - towns, axis=2).min(axis=1)
    assert served[km < 25].min() == 1 and (km > 60).sum() > 3 and not served[km > 60].any()
    near = region("Thailand", {"region.cell_km": 20, "stock.reach_km": 20})
    assert (km > 35).sum() > 50 and not near.served_share(Service.COLD_CHAIN)[km > 35].any()


def test_a_rich_country_has_no_gap():
    france = region("France", {"region.cell_km": 30})
    served = france.served_share(Service.COLD_CHAIN)[france.sites.storage_t > 0]
    assert (served == 1).all()


def test_the_users_figure_stands_over_the_countrys_and_ice_follows_it():
    found = region("Nigeria/Kano", {"stock.storage_t": 1000})
    stock, need = sums(found, "stock"), sums(found)
    assert stock["short_stay"].sum() == pytest.approx(1000, rel=1e-4)
    rooms, ice = found.served_shares
    assert ice == pytest.approx(rooms) and 0 < stock["ice"].sum() < need["ice"].sum()
    own = region("Nigeria/Kano", {"stock.storage_t": 1000, "stock.ice_t_per_day": 20})
    assert sums(own, "stock")["ice"].sum() == pytest.approx(20, rel=1e-4)


def test_a_list_replaces_the_countrys_figure_and_its_potato_stores_keep_only_the_harvest(tmp_path):
    rows = "name,lat,lon,storage_t,commodity\nCity,12.0,8.52,300,\nShed,11.7,8.4,500,potato\n"
    (path := tmp_path / "stores.csv").write_text(rows, encoding="utf-8")
    stock = sums(region("Nigeria/Kano", {"layers.existing_plants": path}), "stock")
    assert stock["short_stay"].sum() == pytest.approx(300, rel=1e-4)
    assert stock["seasonal"].sum() == pytest.approx(500, rel=1e-4)
    keys = {"layers.existing_plants": path, "stock.storage_t": 800, "stock.seasonal_storage_t": 900}
    stock = sums(region("Nigeria/Kano", keys), "stock")
    assert [stock[kind].sum() for kind in ("short_stay", "seasonal")] == pytest.approx(
        [800, 900], rel=1e-4
    )
    of_country = sums(region("Nigeria", COARSE | {"stock.country_seasonal_t": 5000}), "stock")
    assert of_country["seasonal"].sum() == pytest.approx(5000)


def test_a_figure_of_stock_is_refused_where_no_demand_is_modelled(places, tmp_path):
    places.to_csv(path := tmp_path / "places.csv", index=False)
    with pytest.raises(InputError, match=r"layers\.existing_plants"):
        load_study("Nigeria/Kano", {"layers.demand": path, "stock.storage_t": 5}, Study)


@pytest.mark.parametrize("cell_km", [4, 8, 10, 12])
def test_the_land_within_reach_is_that_of_a_circle_on_any_cells(cell_km):
    found = region("Nigeria/Kano", {"region.cell_km": cell_km})
    sites = found.sites
    middle = np.hypot(sites.lon - 8.4, sites.lat - 11.8)[sites.area_km2 > 0].idxmin()
    near = within_reach(found.position_km[[middle]], np.array([middle]), sites, 15.4)
    assert near.share @ sites.area_km2.to_numpy()[near.site] == pytest.approx(
        np.pi * 15.4**2, rel=0.1
    )


def test_service_areas_share_out_all_of_the_gap_once_and_keep_to_their_state():
    found = region("Gambia")
    sites, gap_kw, none = found.sites, found.lasting_kw(Service.COLD_CHAIN)[:, 0], np.zeros(0, int)
    areas = service_areas(sites, found.hub_position_km, gap_kw, 15.4, none, none)
    # An area claims a column of its own, which comes before those of the districts.
    first = areas.claimed.indices[areas.claimed.indptr[:-1]]
    is_area = areas.claimed[:, first].sum(axis=0) == 1
    taken = areas.members[is_area].sum(axis=0)
    assert taken.max() <= 1 + 1e-9 and taken @ gap_kw == pytest.approx(gap_kw.sum(), rel=1e-3)
    pairs, state = areas.members.tocoo(), sites.admin1.to_numpy()
    assert (state[pairs.col] == state[areas.hub[pairs.row]]).all()
    assert (areas.members[~is_area].sum(axis=0) <= taken + 1e-9).all() and (~is_area).any()


def test_seasonal_storage_and_space_cooling_are_planned_on_request(planned, kano):
    def closed(result, kind):
        last = result.need.query("year == 2050 and kind == @kind")
        return last.planned.sum() / last.need.sum()

    assert closed(kano, "seasonal") == closed(kano, "space_cooling") == 0
    asked = planned(
        goal__seasonal_storage=True,
        goal__space_cooling=True,
        region__cell_km=30,
        technologies__compression=True,
    )
    assert 0.8 <= closed(asked, "seasonal") < 0.9 and closed(asked, "short_stay") > 0.4
    # Pipes reach a tenth of the buildings.
    assert 0.08 <= closed(asked, "space_cooling") <= 0.1
    stores = asked.plants[asked.plants.service == "seasonal_storage"]
    usual = float(asked.assumptions.set_index("key").value["prices.seasonal_usd_per_t_day"])
    assert stores.fee_usd_per_t_day.to_numpy() == pytest.approx(usual, rel=1e-3)
