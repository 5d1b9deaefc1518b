"""What a stored study states keeps its meaning in today's format."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from coolsite.app.state import AppState
from coolsite.planning import appraise, compare
from coolsite.planning.study import editing
from coolsite.planning.study.io import kind_of_study, load_scenarios, load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.reports import load_result, write_result

CHAD, SAHARA = 'region.name = "Chad"', "site.lat = 17.5\nsite.lon = 20.5"
PRICE = "prices.grid_usd_per_kwh = 0.2"
# The lines of a study, a part of it, and that part as release 0.2.0 read it.
STORED = [
    (f"{CHAD}\n{PRICE}", "grid", {"coverage": "all", "outage_hours_per_year": 0}),
    (f'{CHAD}\n{PRICE}\ngrid.coverage = "atlas"', "grid", {"coverage": "atlas"}),
    (f'{CHAD}\nprices.grid_usd_per_kwh = "*1.2"', "grid", {"coverage": "atlas"}),
    (f'{CHAD}\ntables.prices = "power.csv"', "grid", {"coverage": "all"}),
    (f'{CHAD}\ntables.prices = "diesel.csv"', "grid", {"coverage": "atlas"}),
    (f"{SAHARA}\n{PRICE}", "grid", {"coverage": "all"}),
    (f"{SAHARA}\ngrid.outage_hours_per_year = 99", "grid", {"coverage": "none"}),
    (f'{CHAD}\nfinance.currency = "USD"', "finance", {"inflation": 0.025, "interest_rate": 0.09}),
    (f"{CHAD}\npolicy.budget_usd = 300", "policy", {"budget_usd": 300}),
    (f"{CHAD}\ncommodities.mango.swing = 1", "region", {"name": "Chad"}),
]


@pytest.fixture
def stored(tmp_path):
    (tmp_path / "power.csv").write_text("item,price\nelectricity,0.2\n")
    (tmp_path / "diesel.csv").write_text("item,price\ndiesel,1.2\n")

    def write(lines):
        (tmp_path / "study.toml").write_text(f"format_version = 2\n{lines}\n")
        return tmp_path / "study.toml"

    return write


def loaded(path):
    return load_study(path, {}, kind_of_study(str(path)))


@pytest.mark.parametrize(("lines", "part", "meant"), STORED)
def test_a_study_of_format_2_means_what_it_meant(stored, lines, part, meant):
    study = loaded(path := stored(lines))
    assert {name: getattr(getattr(study, part), name) for name in meant} == meant
    path.write_text(editing.upgraded(path.read_text(), path, study))
    assert path.read_text().startswith("format_version = 3") and loaded(path) == study


@pytest.mark.parametrize(
    ("base", "coverage"),
    [("", "all"), ('grid.coverage = "none"', "all"), ('grid.coverage = "atlas"', "atlas")],
)
def test_a_scenario_of_format_2_means_what_it_meant(stored, base, coverage):
    path = stored(f"{CHAD}\n{base}\n[scenarios.tariff]\n{PRICE}\npolicy.budget_usd = 300")
    studies = load_scenarios(path, {})
    assert studies["tariff"].grid.coverage == coverage
    path.write_text(editing.upgraded(path.read_text(), path, studies["reference"]))
    assert load_scenarios(path, {}) == studies


def test_an_app_folder_of_format_2_keeps_the_meaning_of_its_examples(tmp_path):
    """That app copied an example as it was, with no version. The second study is a user's."""
    for name in ("example", "own"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "study.toml").write_text(f"site.lat = 13.75\nsite.lon = 100.5\n{PRICE}")
    (tmp_path / "example" / ".app.json").write_text('{"title": "Bangkok hotel"}')
    for _ in range(2):
        (state := AppState(tmp_path)).close()
        studies = {item.title: item.main_file for item in state.workspace.items("study")}
        grids = {title: load_study(path, {}, SiteStudy).grid for title, path in studies.items()}
        assert {title: grid.coverage for title, grid in grids.items()} == {
            "Bangkok hotel": "all",
            "own": "atlas",
        }


@pytest.mark.slow
def test_what_is_made_from_a_result_of_format_2_shows_none_of_its_paths(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("format-2.tar.xz"), tmp_path)
    path, folder = r"C:\Users\fatoumata\stores.csv", tmp_path / "plan"
    usual = replace(load_result(folder), all_technologies=None)
    shutil.rmtree(folder / "all_technologies")
    study = (folder / "study.toml").read_text(encoding="utf-8")
    study = study.replace("# existing_plants =", f"existing_plants = '{path}'")
    (folder / "study.toml").write_text(study, encoding="utf-8")
    with (folder / "assumptions.csv").open("a", encoding="utf-8") as table:
        table.write(f"layers,layers.existing_plants,stores,{path},file,,,,set by the study\n")
    old = load_result(folder)
    assert path in old.study_toml and old.assumptions.value.iloc[-1] == "stores.csv"
    assert compare({"a": usual, "b": old}).inputs.b.tolist() == ["stores.csv"]
    for changes in ({}, {"policy.grant_share": 0.1}):
        write_result(again := appraise(old, changes), new := tmp_path / "new")
        assert not [file for file in new.iterdir() if b"fatoumata" in file.read_bytes()]
        assert sum("inputs/stores.csv" in note for note in again.summary["notes"]) == 1


@pytest.mark.parametrize("version", [1, 2])
def test_an_earlier_comparison_names_its_files_without_their_folders(tmp_path, version):
    shutil.unpack_archive(Path(__file__).with_name(f"format-{version}.tar.xz"), tmp_path)
    with (tmp_path / "comparison" / "inputs.csv").open("a", encoding="utf-8") as table:
        table.write("layers.crops,unset,C:\\Users\\awa\\crops.csv\n")
        table.write("tables.costs,/home/awa/costs.csv,unset\nregion.name,Mali/Gao,Mali/Kayes\n")
    assert load_result(tmp_path / "comparison").inputs.to_numpy()[-3:].tolist() == [
        ["layers.crops", "unset", "crops.csv"],
        ["tables.costs", "costs.csv", "unset"],
        ["region.name", "Mali/Gao", "Mali/Kayes"],
    ]
