"""What stands already is not built again, and a plant stands only where the study lets it."""

import numpy as np
import pandas as pd
import pytest
from worlds import FULL, NO_STOCK

from coolsite.planning import InputError, plan
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.regions.services import Service
from coolsite.reports.messages.reasons import sentence

SOMA, FARAFENNI, LANDING = "13.433,-15.533", "13.567,-15.600", "13.45,-16.58"
# With a stay of three days, they want 12, 15 and 6 t of storage, and the last 1 t of ice a day.
PLACES = (
    f"name,lat,lon,commodity,tonnes_per_day\nSoma,{SOMA},tomato,4\n"
    f"Farafenni,{FARAFENNI},vegetables,5\nLanding,{LANDING},fish,2\n"
)
QUICK = {"region.most_climates": 1, "technologies.compression": True, "minigrid.map": False}
QUICK |= {f"technologies.{n}": False for n in ("libr", "libr_double", "libr_two_stage", "ammonia")}


@pytest.fixture
def keys(tmp_path):
    def with_files(**texts):
        for layer, text in texts.items():
            (tmp_path / f"{layer}.csv").write_text(text)
        return (
            FULL
            | NO_STOCK
            | QUICK
            | {f"layers.{layer}": tmp_path / f"{layer}.csv" for layer in texts}
        )

    return with_files


def left_shares(keys):
    """Of each place's cold chain."""
    region = region_of(load_study("Gambia", keys, Study))
    left = region.sites.assign(kw=region.lasting_kw(Service.COLD_CHAIN)[:, 0]).query("is_given")
    return dict(zip(left["name"], left.kw / left.cold_chain_kw, strict=True)), list(
        map(sentence, region.notes)
    )


@pytest.mark.slow
def test_a_place_gets_only_the_storage_and_the_ice_that_it_lacks(keys):
    stores = f"lat,lon,storage_t\n{SOMA},12\n{FARAFENNI},5\n{LANDING},6\n"
    result = plan(
        "Gambia", keys(demand=PLACES, existing_plants=stores) | {"siting.require": "Landing"}
    )
    built = result.plants.set_index("site")[["storage_t", "ice_t_per_day"]]
    assert built.to_dict("index") == {
        "Farafenni": {"storage_t": pytest.approx(10, abs=0.01), "ice_t_per_day": 0},
        "Landing": {"storage_t": 0, "ice_t_per_day": pytest.approx(1, abs=0.01)},
    }
    assert "an existing one already serves" in result.sites.set_index("name").why["Soma"].iloc[-1]


@pytest.mark.slow
def test_a_plan_whose_places_all_have_a_store_says_so(keys):
    stores = f"lat,lon,cooling_kw\n{SOMA},200\n{FARAFENNI},200\n{LANDING},200\n"
    result = plan("Gambia", keys(demand=PLACES, existing_plants=stores))
    assert result.plants.empty and "an existing one already" in result.summary["why_empty"]


@pytest.mark.parametrize(
    ("heading", "value", "left"),
    [("cooling_kw", 200, 0), ("storage_t", 9, 0.25), ("Storage capacity (kg)", 3000, 0.75)],
)
def test_a_store_counts_at_its_own_place_in_any_unit(keys, heading, value, left):
    stores = f"name,lat,lon,{heading}\nOld,{SOMA},{value}\n"
    found, _ = left_shares(keys(demand=PLACES, existing_plants=stores))
    assert found == pytest.approx({"Soma": left, "Farafenni": 1, "Landing": 1})


def test_a_surplus_serves_neighbours_of_its_kind_within_reach_and_no_clinic(keys):
    places = PLACES + "Yard,13.44,-15.533,tomato,4\nDairy,13.435,-15.533,milk,1\n"
    places += "Clinic,13.434,-15.533,vaccine,0.001\n"
    stores = f"lat,lon,storage_t,commodity\n{SOMA},18,tomato\n13.4,-14.2,50,\n"
    found, notes = left_shares(keys(demand=places, existing_plants=stores))
    assert {name: left for name, left in found.items() if left < 1} == pytest.approx(
        {"Soma": 0, "Yard": 0.5}
    )
    assert "row 3 have no demand of their kind within reach" in " ".join(notes)
    found, _ = left_shares(keys(demand=places, existing_plants=f"lat,lon,storage_t\n{SOMA},500\n"))
    assert {name for name, left in found.items() if left} == {"Farafenni", "Landing", "Clinic"}


@pytest.mark.parametrize("seed", range(3))
def test_modelled_demand_loses_exactly_the_tonnes_that_stand(keys, seed):
    rng = np.random.default_rng(seed)
    stores = pd.DataFrame({"lat": rng.uniform(13.3, 13.4, 6), "lon": rng.uniform(-16.7, -16.6, 6)})
    stores = stores.assign(storage_t=rng.uniform(1, 9, 6), ice_t_per_day=rng.uniform(0, 0.5, 6))
    sites = region_of(
        load_study("Gambia", keys(existing_plants=stores.to_csv(index=False)), Study)
    ).sites
    rooms = (sites.existing_cold_chain_kw - sites.existing_ice_kw) / (
        sites.cold_chain_kw - sites.ice_kw
    )
    assert (rooms * sites.storage_t).sum() == pytest.approx(stores.storage_t.sum())
    ice = sites.existing_ice_kw / sites.ice_kw * sites.ice_t_per_day
    assert ice.sum() == pytest.approx(stores.ice_t_per_day.sum())


@pytest.mark.parametrize(
    ("stores", "said"),
    [
        (f"lat,lon\n{SOMA}\n", "row 2: its size is missing.*storage_t"),
        (f"lat,lon,size\n{SOMA},12\n", 'What is the column "size"'),
        (
            f"lat,lon,storage_t,service\n{SOMA},12,space_cooling\n",
            "row 2: space cooling has no tonnes",
        ),
    ],
)
def test_a_store_of_no_known_size_is_refused(keys, stores, said):
    with pytest.raises(InputError, match=said):
        left_shares(keys(demand=PLACES, existing_plants=stores))


def test_a_places_plant_stands_only_at_a_candidate(keys):
    plots = "name,lat,lon\nPlot,13.44,-15.54\n"
    sites = region_of(load_study("Gambia", keys(demand=PLACES, candidates=plots), Study)).sites
    hosts = sites[sites.may_host][["name", "hub_name", "hub_lat"]]
    assert hosts.to_numpy().tolist() == [["Soma", "Plot", 13.44]]
