"""A planner's own places get plants of their size, in an order, or a reason."""

import shutil
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

from coolsite.datasets.reading.seasons import months_of, season_in_words
from coolsite.planning import InputError, assess_site, plan
from coolsite.planning.inputs import as_files
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.reports import load_result, write_result
from coolsite.reports.messages.reasons import sentences

ALONE = {"siting.all_technologies": False}


def given(table, region="Nigeria/Kano", **keys):
    with as_files({"layers.demand": table, "region.most_climates": 1} | keys) as files:
        found = region_of(load_study(region, files.overrides, Study))
    return found.sites[found.sites.is_given].set_index("name"), sentences(found.notes)


@pytest.mark.slow
def test_plants_are_sized_to_the_given_loads_and_tonnes(own, places):
    plants, wanted = own.all_technologies.plants.set_index("site"), places.set_index("name")
    assert set(plants.index) == set(wanted.index)
    wanted = wanted.drop("Hill clinic")
    plants = plants.loc[wanted.index]
    assert plants.mean_load_kw.to_numpy() == pytest.approx(wanted.mean_load_kw, rel=1e-3)
    assert plants.peak_load_kw.to_numpy() == pytest.approx(wanted.peak_kw, rel=0.06)
    assert plants.storage_t.to_numpy() == pytest.approx(wanted.storage_t, rel=1e-3)
    # A compressor is rated at 7 C, and gives about half of that at -10 C.
    assert (plants.cooling_kw / wanted.peak_kw).between(0.4, 2).all()


def test_each_place_has_a_plant_within_the_budget_or_is_told_why(own):
    sites = own.sites[own.sites.kind == "given"].set_index("name")
    assert 0 < own.summary["capex_usd"] <= 420_000
    assert "WHO" in sites.why["Hill clinic"]
    left = sites[sites.served_by == ""].drop("Hill clinic")
    assert len(left) and left.why.str.contains("the budget").all()


def test_the_order_of_building_adds_up_to_each_smaller_budget(own):
    plants = own.all_technologies.plants.sort_values("build_order")
    assert plants.build_order.tolist() == list(range(1, len(plants) + 1))
    assert plants.cumulative_capex_usd.to_numpy() == pytest.approx(plants.capex_usd.cumsum())
    tomatoes = plants[plants.commodity == "tomato"]
    assert (tomatoes.income_saved_usd_per_year / tomatoes.capex_usd).is_monotonic_decreasing


def test_places_that_lie_close_share_a_store(plan_places):
    plants = plan_places(ALONE | {"demand.shared_km": 5}).plants.set_index("serves")
    assert plants.storage_t["East market; East yard"] == pytest.approx(80, rel=1e-3)


def test_a_required_place_is_built_and_a_forbidden_one_is_not(own, plan_places):
    assert "East market" in set(own.plants.site) and "Dam landing" not in set(own.plants.site)
    rules = {"siting.require": [[11.47, 8.40]], "siting.forbid": "east market"}
    result = plan_places(ALONE | rules | {"policy.budget_usd": 420_000})
    assert "Dam landing" in set(result.plants.site) and "East market" not in set(result.plants.site)
    lost_usd = own.summary["objective"] - result.summary["objective"]
    assert result.summary["siting_rules"]["cost"] == pytest.approx(lost_usd, abs=1) and lost_usd > 0


def test_a_town_that_does_not_pay_is_built_at_once_if_required(replan):
    free = {"prices.space_cooling_usd_per_kwh": 0.02, "prices.cold_chain_usd_per_kwh": 0.02}
    outcome = replan(free | {"siting.require": "Wudil, Kano"})
    (plant,) = outcome.appraisal.plants.itertuples()
    assert (outcome.region.sites["name"][plant.hub], plant.build) == ("Wudil", 0)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"siting.require": "East yard", "siting.forbid": "11.66, 8.45"}, "both name East yard"),
        ({"siting.require": "East yard; Dam landing", "policy.budget_usd": 9e4}, "cannot both"),
        (
            {"siting.require": "East yard; Dam landing", "limits.plants_per_period": 1},
            "limits.plants_per_period",
        ),
        ({"siting.require": "Hill clinic"}, "no plant on offer"),
        ({"siting.forbid": "Dam landin"}, 'Did you mean "Dam landing"'),
    ],
)
@pytest.mark.slow
def test_rules_that_cannot_hold_get_one_message(own, plan_places, keys, said):
    with pytest.raises(InputError, match=said) as raised:
        plan_places(ALONE | keys)
    assert "\n" not in str(raised.value)


@pytest.mark.slow
def test_a_frame_travels_with_its_result_and_its_plants_open_as_sites(own, tmp_path):
    write_result(own, tmp_path / "first")
    folder = Path(shutil.move(tmp_path / "first", tmp_path / "moved"))
    assert load_result(folder).input_files == own.input_files
    again = plan(folder / "study.toml", ALONE)
    assert again.summary["npv_usd"] == own.summary["npv_usd"]
    plant = own.plants.iloc[0]
    site = assess_site(folder, plant=plant.plant_id).options.set_index("option").loc["given"]
    assert site.storage_t == pytest.approx(plant.storage_t, rel=1e-3)
    assert site.capex_usd == pytest.approx(plant.capex_usd, rel=0.02)


def test_a_geodataframe_in_any_crs_gives_the_same_places(places):
    shapes = gpd.points_from_xy(places.lon, places.lat, crs=4326).to_crs(32632)
    frame = gpd.GeoDataFrame(places.drop(columns=["lat", "lon"]), geometry=shapes)
    columns = ["lon", "lat", "cold_chain_kw", "storage_t"]
    pd.testing.assert_frame_equal(given(frame)[0][columns], given(places)[0][columns])


def test_what_a_row_leaves_out_is_filled_in_and_said():
    table = pd.DataFrame(
        {
            "name": ["Kura market", "Rano clinic", "Tiga", "Bare", "Chilly"],
            "lat": 11.7,
            "lon": [8.4, 8.5, 8.6, 8.7, 8.8],
            "kind": ["market", "clinic", "", "", ""],
            "commodity": ["", "", "fish", "tomato", "banana"],
            "tonnes_per_day": [None, None, 4, None, 1],
            "mean_load_kw": [None, None, None, 20, None],
            "season": ["", "", "", "Nov-Feb", ""],
            "supply_c": [None, None, None, None, -2],
        }
    )
    sites, notes = given(table)
    assert sites.storage_t[:3].tolist() == pytest.approx([30, 0.03, 4 * 3])
    assert sites.ice_t_per_day["Tiga"] == pytest.approx(2)
    assert sites.cold_chain_kw["Bare"] == pytest.approx(20 * 120 / 365)
    # A tonne a day from about 23 C to 13 C takes 0.43 kW, and the room takes more.
    assert 10 < sites.intake_t["Bare"] / 120 < 20 / 0.43
    assert "storage_t = 30" in notes and "banana is harmed by a room at 2 C" in notes


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"commodity": "cement"}, "what is meant by .cement."),
        ({"season": "dry"}, "what is meant by .dry."),
        ({"peak_kw": 1}, "below mean_load_kw"),
        ({"Load (RT)": 3}, "What is the column .Load .RT"),
        ({"lat": 5.0}, "lies in Kano"),
    ],
)
@pytest.mark.slow
def test_a_bad_row_is_refused_with_its_cause(places, change, said):
    with pytest.raises(InputError, match=said):
        given(places[:1].assign(**change))


def test_any_season_is_read_as_it_is_written():
    random = np.random.default_rng(3)
    for _ in range(100):
        months = tuple(np.flatnonzero(random.random(12) < 0.6).tolist())
        assert not months or months_of(season_in_words(months)) == months
    assert months_of("nov. à févr") == months_of("11-2") == (0, 1, 10, 11)


def test_lists_of_prices_and_of_clinics_are_read_in_the_forms_of_wfp_and_who(tmp_path):
    (prices := tmp_path / "prices.csv").write_text(
        "date,admin1,market,latitude,longitude,commodity,unit,price,usdprice\n"
        "#date,#adm1+name,#loc+market+name,#geo+lat,#geo+lon,#item+name,#item+unit,#value,#value+usd\n"
        "2020-01-15,Kano,East,11.65,8.45,Maize,KG,90,0.25\n"
        "2020-02-15,Kano,East,11.65,8.45,Beans,KG,200,0.55\n"
        "2020-02-15,Kano,Lost,,,Maize,KG,90,0.25\n"
        "2020-02-15,Kano,North,12.43,8.52,Maize,KG,95,0.26\n"
    )
    assert given(prices, "Nigeria/Kano")[0].storage_t.tolist() == [30, 30]
    (clinics := tmp_path / "clinics.csv").write_text(
        "Country,Facility type,Lat,Long,iso3c\n"
        "Nigeria,Health Post,11.65,8.45,NGA\nNigeria,General Hospital,12.0,8.5,NGA\n"
        "Niger,Health Post,12.43,8.52,NER\n"
    )
    sites, _ = given(clinics, "Nigeria/Kano")
    assert len(sites) == 2 and (sites.public_kw > 0).all()
