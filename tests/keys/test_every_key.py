"""No key is accepted and then ignored: in a plan, at own places, at a site or in a village."""

import os
import re
import tomllib
import typing
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

import pytest
from worlds import FAVOURABLE

from coolsite.planning import InputError
from coolsite.planning.study.io import load_study
from coolsite.planning.study.keys import keys_of
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.regions.cold_chain.commodities import AT_PLACES_ONLY, GROUP_OF

pytestmark = pytest.mark.slow

# A small state, with towns on the grid and villages off it. At this price absorption pays.
STATE = {"region.name": "Gambia/Western", "region.most_climates": 1, "risk.draws": 5}
STATE |= FAVOURABLE
STATE |= {"prices.diesel_usd_per_litre": 2.5, "region.smallest_town": 50_000, "region.cell_km": 15}
# With level prices there is one class of them, which halves the sizing.
STATE |= {f"costs.{item}.change_per_year": 0.0 for item in ("pv", "battery")}
STATE |= {"trends.outages_per_year": 0.0}
STUDIES = {
    "plan": STATE,
    "places": STATE | {"layers.demand": "places.csv", "goal.kind": "benefit"},
    "site": {"site.lat": 13.45, "site.lon": -16.58},
    "village": {"site.lat": 13.45, "site.lon": -14.7, "site.households": 200},
}
SITES = ("site", "village")
NEEDS = tomllib.loads(Path(__file__).with_name("needs.toml").read_text(encoding="utf-8"))["needs"]
# These change no figure, by their nature.
OF_NO_FIGURE = r"checks\.confirmed|site\.units|solver\.(name|log|gap|time_limit_s|tile_km)"
# This one only gives a warning.
OF_NO_FIGURE += r"|commodities\.vaccine\.shelf_days"
OF_HARVESTS = r"demand\.seasonal_share|goal\.seasonal_storage|stock\..*seasonal.*"
REFUSED = rf"commodities\.({'|'.join(AT_PLACES_ONLY)})\.swing"
APART = rf"{OF_NO_FIGURE}|{REFUSED}|costs\..*|columns\..*"
# Own places and a village take too long for CI, and share most of their paths with these two.
SWEPT = [k for k in STUDIES if k in ("plan", "site") or os.environ.get("COOLSITE_EVERY_KEY")]
# The stage to try first, which only saves time.
FIRST = dict.fromkeys(["finance", "impacts", "trends"], "money")
FIRST |= {"equipment": "machines", "minigrid": "minigrids", "goal": "siting", "risk": "siting"}
FILES = {
    "region.boundary": "areas.shp",
    "layers.population": "people.tif",
    "layers.state_population": "census.csv",
    "layers.state_supply": "supply.csv",
    "layers.crops": "crops.csv",
    "layers.weather": "stations",
    "layers.temperature": "air.tif",
    "layers.sun": "bright.tif",
    "layers.travel_time": "travel.tif",
    "layers.demand": "kinds.csv",
    "layers.heat_sources": "engines.csv",
    "layers.candidates": "plots.csv",
    "layers.exclusions": "park.geojson",
    "layers.grid_lines": "lines.csv",
    "layers.existing_plants": "stores.csv",
    "tables.costs": "costs.csv",
    "tables.prices": "prices.csv",
    "tables.residues": "residues.csv",
    "tables.load": "load.csv",
    "load.file": "load.csv",
    "site.power_file": "power.csv",
    "site.catalogue": "units.csv",
}
# For the keys whose type and range do not suggest one.
VALUES = FILES | {
    "region.name": "Gambia/Western",
    "region.boundary_names": "ward",
    "region.most_climates": 2,
    "layers.crs": "+proj=tmerc +lon_0=-14.5 +k=0.9996 +x_0=500000 +datum=WGS84",
    "layers.population_year": 2020,
    "layers.crops_year": 2021,
    "layers.sun_unit": "kwh_per_month",
    "tables.currency_per_usd": 2,
    "horizon.base_year": 2030,
    "horizon.end_year": 2045,
    "finance.currency": "USD",
    "goal.kind": "least_cost",
    "goal.access_share": 0.9,
    "goal.state_access_share": 0.9,
    "goal.access_year": 2030,
    "goal.gap_year": 2030,
    "goal.absorption_premium": 1,
    "load.crate_share": 0.1,
    "limits.least_irr": 2,
    "limits.plants_per_period": 1,
    "equipment.orc_fluid": "R134a",
    "grid.full_year": 2030,
    "grid.towns_year": 2030,
    "grid.rural_year": 2030,
    "siting.require": "13.2, -16.73",
    "siting.forbid": "Brikama",
    "siting.largest_plant_kw": 20,
    "operation.kw_per_operator": 1,
    "site.name": "Ours",
    "site.lat": 13.3,
    "site.lon": -15.5,
    "site.tier": 3,
    "site.homes_by_tier": [0, 100, 100, 0, 0],
    "site.mill_season": "Nov-Feb",
    "grid.arrival_year": 2030,
    "finance.grace_years": 1,
    "limits.budget_usd_per_year": 60_000,
    **{f"local.{name}": {"Brikama": 0.3} for name in vars(Study().local)},
    "site.fuel": "rice_husk",
    "load.commodity": "milk",
    "load.season": "Jan-Apr",
    "load.baseline_kw": 5000,
    "load.monthly_factors": [1.0] * 6 + [2.0] * 6,
}


def other_values(key):
    value = key.value
    if key.name in VALUES:
        return [VALUES[key.name]]
    if key.type is bool:
        return [not value]
    if typing.get_origin(key.type) is typing.Literal:
        return [word for word in typing.get_args(key.type) if word != value]
    low, high = key.figure.valid or (0, 0)
    tried = [value * 0.8, value * 1.25, value / 10] if value else [min(high / 20, 50.0)]
    tried = [1, *tried] if key.name.endswith("shelf_days") else tried
    tried = [round(each) if key.type in (int, int | None) else each for each in tried]
    return [each for each in (min(max(each, low), high) for each in tried) if each != value]


def needs_of(kind, name):
    for entry in NEEDS:
        if kind in entry.get("in", STUDIES) and any(fnmatch(name, key) for key in entry["keys"]):
            part = name.split(".")[1]
            return {key: part if value == "{}" else value for key, value in entry["with"].items()}
    return {}


def loaded(kind, keys, changes):
    return load_study(STUDIES[kind] | keys, changes, SiteStudy if kind in SITES else Study)


@cache
def usual_study(kind, *needs):
    return loaded(kind, dict(needs), {})


@cache
def usual_keys(kind, *needs):
    return keys_of(usual_study(kind, *needs))


@pytest.fixture(autouse=True)
def beside_the_files(own_files, monkeypatch):
    monkeypatch.chdir(own_files)


@pytest.mark.parametrize("kind", SWEPT)
def test_each_key_changes_what_a_stage_gets_or_gives(kind, stages_of):
    def has_effect(name):
        needs = needs_of(kind, name)
        usual = usual_study(kind, *needs.items())
        for value in other_values(usual_keys(kind, *needs.items())[name]):
            before, after = stages_of(usual, loaded(kind, needs, {name: value}))
            stages = sorted(before.stages, key=lambda stage: stage != FIRST.get(name.split(".")[0]))
            if any(getattr(before, stage) != getattr(after, stage) for stage in stages):
                return True
        return False

    names = [n for n in keys_of(usual_study(kind)) if not re.fullmatch(APART, n)]
    # To size cooled soil takes minutes. tests/planning/test_options.py plans it at two prices.
    names = [n for n in names if kind in SITES or n != "prices.crop_usd_per_m2_year"]
    # Gambia grows no potatoes or onions. tests/pathway/test_need.py has a land that does.
    names = [n for n in names if not re.fullmatch(OF_HARVESTS, n)]
    # A village's store is a site's, and a plan's places are those of "places".
    if kind in ("plan", "village"):
        names = [n for n in names if not n.startswith(tuple(f"commodities.{c}." for c in GROUP_OF))]
    assert len(names) > 200
    assert [name for name in names if not has_effect(name)] == []


@pytest.mark.parametrize("kind", STUDIES)
def test_a_key_without_the_one_that_it_needs_changes_no_stage(kind, stages_of):
    """Else the stages would differ by chance, and the test above could not fail."""
    changed = loaded(kind, {}, {"emissions.gas_kg_per_kwh": 0.25})
    before, after = stages_of(usual_study(kind), changed)
    assert [name for name in before.stages if getattr(before, name) != getattr(after, name)] == []


@pytest.mark.parametrize("kind", STUDIES)
def test_each_cost_reaches_the_plants_that_would_buy_it(kind, stages_of):
    groups, lost = {}, []
    for name in keys_of(usual_study(kind)):
        if name.startswith("costs."):
            groups.setdefault(tuple(needs_of(kind, name).items()), []).append(name)
    for needs, names in groups.items():
        keys = keys_of(usual := usual_study(kind, *needs))
        changes = {name: other_values(keys[name])[0] for name in names}
        # Duty would hide the price that the key gave.
        changed = loaded(kind, dict(needs), changes | {"project.duty_share": 0})
        for costs in stages_of(usual, changed)[1].costs():
            for item, cost in costs.items():
                for part, value in vars(cost).items():
                    if (name := f"costs.{item}.{part}") in changes and changes[name] == value:
                        del changes[name]
            if not changes:
                break
        lost += changes
    assert sum(map(len, groups.values())) > 250 and lost == []


@pytest.mark.parametrize("kind", STUDIES)
def test_a_key_that_can_have_no_effect_there_is_refused(kind):
    own, every = keys_of(usual_study(kind)), keys_of(Study()) | keys_of(SiteStudy())
    refused = [name for name in every if name not in own or re.fullmatch(REFUSED, name)]
    assert len(refused) > 50
    for name in refused:
        with pytest.raises(InputError, match=re.escape(name)):
            loaded(kind, {}, {name: 1.7})
