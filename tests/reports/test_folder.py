import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
from typer.testing import CliRunner

from coolsite.app.workspace import Workspace
from coolsite.cli.main import app
from coolsite.planning import InputError, assess_site
from coolsite.planning.result.csv_tables import write_csv
from coolsite.planning.runtime.cache import Cache
from coolsite.reports import FolderError, load_result, write_result
from coolsite.reports.files import write_files
from coolsite.reports.folder import require_writable

COLUMNS = {
    "plants.csv": "plant_id site admin1 lon lat build_year chiller cooling_kw boiler_kw "
    "collector_m2 diesel_kw pv_kw cooling_mwh_per_year biomass_t_per_year capex_usd npv_usd irr "
    "payback_years lcoc_usd_per_kwh lcoc_diesel_usd_per_kwh lcoc_pv_usd_per_kwh co2_t_per_year "
    "co2_avoided_t_per_year unmet_share",
    "sites.csv": "site_id name admin1 lon lat population ghi_kwh_per_m2_year temperature_c "
    "cooling_demand_mwh_per_year residue_t_per_year served_by",
    "cashflows.csv": "plant_id year",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def earlier(result_folder, tmp_path):
    folder = Path(shutil.copytree(result_folder, tmp_path / "plan"))
    (folder / "my notes.txt").write_text("keep me")
    return folder


def test_the_folder_holds_what_is_promised(result_folder):
    for name, columns in COLUMNS.items():
        wanted = columns.split()
        assert list(pd.read_csv(result_folder / name))[: len(wanted)] == wanted
    for layer in ("plants", "sites", "catchments", "supply"):
        table = gpd.read_file(result_folder / "plan.gpkg", layer=layer)
        assert table.crs == "EPSG:4326" and len(table) and table.is_valid.all()
    summary = json.loads((result_folder / "summary.json").read_text())
    assert [period["year"] for period in summary["periods"]] == list(range(2025, 2051, 5))
    assert sum(p["capex_usd"] for p in summary["periods"]) == pytest.approx(summary["capex_usd"])
    assert pd.read_csv(result_folder / "sites.csv").population.sum() == summary["population"]


def test_a_new_result_replaces_the_old_and_keeps_the_users_files(earlier, empty_result):
    write_result(empty_result, earlier)
    assert pd.read_csv(earlier / "plants.csv").empty
    assert (earlier / "my notes.txt").read_text() == "keep me"
    assert [path.name for path in earlier.parent.iterdir()] == ["plan"]


@pytest.mark.parametrize(
    ("fault", "seen"),
    [(OSError(28, "No space"), FolderError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_earlier_result_whole(earlier, result, monkeypatch, fault, seen):
    def fail(*_):
        raise fault

    before = contents(earlier)
    monkeypatch.setattr("coolsite.reports.pages.page.render_views", fail)
    with pytest.raises(seen):
        write_result(result, earlier)
    assert contents(earlier) == before
    assert [path.name for path in earlier.parent.iterdir()] == ["plan"]


@pytest.fixture
def hold(monkeypatch):
    """Windows refuses to rename a folder while a file in it is open, and so does this."""

    def held(pattern, times):
        refusals = iter(range(times))

        def renamed(path, target):
            if path.match(pattern) and next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            return os.replace(path, target)  # noqa: PTH105

        monkeypatch.setattr(Path, "rename", renamed)
        monkeypatch.setattr(Path, "replace", renamed)

    monkeypatch.setattr("time.sleep", lambda _: None)
    return held


def test_a_scanner_that_lets_go_is_waited_for(earlier, empty_result, hold):
    hold(".plan.*.new", 5)
    write_result(empty_result, earlier)
    assert load_result(earlier).plants.empty and (earlier / "my notes.txt").exists()
    assert [path.name for path in earlier.parent.iterdir()] == ["plan"]


@pytest.mark.parametrize("held", ["plan", ".plan.*.new"])
def test_a_result_that_cannot_be_put_in_place_is_kept_beside_it(earlier, empty_result, hold, held):
    before = contents(earlier)
    hold(held, 99)
    with pytest.raises(FolderError, match=r"Close any of its files.* kept in .*plan-2$"):
        write_result(empty_result, earlier)
    assert contents(earlier) == before and load_result(earlier.with_name("plan-2")).plants.empty
    assert sorted(path.name for path in earlier.parent.iterdir()) == ["plan", "plan-2"]


def test_the_cache_and_the_apps_files_wait_for_a_scanner_too(tmp_path, hold, monkeypatch):
    monkeypatch.setenv("COOLSITE_CACHE", str(tmp_path / "cache"))
    hold("*.part", 5)
    Cache().keep("key", [1])
    assert Cache().recall("key") == [1]
    workspace = Workspace(tmp_path / "app")
    hold("*.part", 5)
    item = workspace.new_study("Mine", "# text")
    hold("mine", 5)
    workspace.move(item, deleted=True)
    assert [item.title for item in workspace.items("study", deleted=True)] == ["Mine"]
    hold("study.toml.*.part", 99)
    with pytest.raises(OSError, match="is kept as") as raised:
        workspace.new_study("Other", "# typed")
    assert Path(raised.value.strerror.partition("kept as ")[2]).read_text() == "# typed"


def test_two_runs_into_one_folder_both_keep_their_result(
    tmp_path, result, empty_result, monkeypatch
):
    def while_the_other_finishes(*order):
        monkeypatch.undo()
        write_files(*order)
        write_result(result, tmp_path / "plan")

    monkeypatch.setattr("coolsite.reports.files.write_files", while_the_other_finishes)
    with pytest.raises(FolderError, match=r"Another run .* kept in .*plan-2$"):
        write_result(empty_result, tmp_path / "plan")
    assert len(load_result(tmp_path / "plan").plants) == len(result.plants)
    assert load_result(tmp_path / "plan-2").plants.empty


def test_a_run_keeps_what_another_wrote_while_it_was_planning(
    tmp_path, result_folder, empty_result, monkeypatch
):
    def plan(*_, **__):
        shutil.copytree(result_folder, tmp_path / "plan")
        return empty_result

    monkeypatch.setattr("coolsite.planning.api.plan", plan)
    ran = CliRunner().invoke(app, ["plan", "Gambia", "--out", str(tmp_path / "plan")])
    assert contents(tmp_path / "plan") == contents(result_folder)
    assert "plan-2" in str(ran.exception) and load_result(tmp_path / "plan-2").plants.empty


def test_a_finished_result_that_a_killed_run_left_is_brought_out(
    earlier, result_folder, empty_result
):
    shutil.copytree(result_folder, earlier.with_name(".plan.0a1b2c3d.new"))
    write_result(empty_result, earlier)
    assert contents(earlier.with_name("plan-2")) == contents(result_folder)


@pytest.mark.parametrize("name", [".DS_Store", "desktop.ini", "Thumbs.db"])
def test_a_folder_with_only_the_systems_files_is_empty(tmp_path, name):
    (tmp_path / name).write_text("")
    require_writable(tmp_path, "plan")


def test_a_plan_is_saved_under_any_name(tmp_path, empty_result):
    (folder := tmp_path / "Urgent! a;b" / "plan!").mkdir(parents=True)
    (folder / "desktop.ini").write_text("")
    write_result(empty_result, folder)
    assert len(load_result(folder).sites) == len(empty_result.sites)


@pytest.mark.parametrize(
    "name", ["cashflows.csv", "financing.csv", "equipment.csv", "assumptions.csv"]
)
@pytest.mark.parametrize("lost", [3, 2000, "a line"])
def test_a_table_that_is_cut_off_is_named(earlier, name, lost):
    content = (earlier / name).read_bytes()
    end = content.rindex(b"\n", 0, -1) + 1 if lost == "a line" else -lost
    (earlier / name).write_bytes(content[:end])
    with pytest.raises(FolderError, match=f"{name} is cut off"):
        load_result(earlier)


def test_cut_off_cash_flows_are_found_without_a_record_too(earlier):
    (earlier / ".coolsite.json").unlink()
    (earlier / "cashflows.csv").write_bytes((earlier / "cashflows.csv").read_bytes()[:3000])
    with pytest.raises(FolderError, match=r"cashflows\.csv is cut off"):
        load_result(earlier)
    with pytest.raises(InputError, match=r"cashflows\.csv is cut off"):
        assess_site(earlier, plant="P0002")


def test_a_swap_that_a_power_cut_broke_is_undone(earlier):
    before = contents(earlier)
    earlier.rename(earlier.with_name(".plan.previous"))
    require_writable(earlier, "plan")
    assert contents(earlier) == before


def test_a_folder_that_is_no_result_is_left_alone(tmp_path, result):
    (tmp_path / "summary.json").write_text('{"mine": true}')
    with pytest.raises(FolderError, match="not a Coolsite result"):
        write_result(result, tmp_path)
    assert contents(tmp_path) == {"summary.json": b'{"mine": true}'}


def test_a_site_study_never_replaces_a_plan(earlier, site_result):
    with pytest.raises(FolderError, match="holds a regional plan"):
        write_result(site_result, earlier)


def test_a_name_is_never_a_formula_in_a_spreadsheet(result, tmp_path):
    sites = result.sites.assign(name=["=1+1", "@SUM(A1)", "Ségou", *result.sites["name"][3:]])
    write_csv(replace(result, sites=sites).sites, tmp_path / "sites.csv")
    assert pd.read_csv(tmp_path / "sites.csv")["name"][:3].tolist() == [
        "'=1+1",
        "'@SUM(A1)",
        "Ségou",
    ]


def test_an_unchanged_result_leaves_nothing_behind(result_folder, earlier, empty_result):
    write_result(empty_result, earlier)
    assert contents(earlier).keys() == contents(result_folder).keys() | {"my notes.txt"}


@pytest.mark.slow
def test_a_layer_that_the_user_added_to_the_geopackage_is_kept(earlier, result):
    roads = gpd.GeoDataFrame({"name": ["A2"]}, geometry=gpd.points_from_xy([8], [12]), crs=4326)
    roads.to_file(earlier / "plan.gpkg", layer="my roads")
    for _ in range(2):
        write_result(result, earlier)
    assert sorted(path.name for path in earlier.glob("*.gpkg")) == [
        "plan-edited-1.gpkg",
        "plan.gpkg",
    ]
    assert gpd.read_file(earlier / "plan-edited-1.gpkg", layer="my roads").name[0] == "A2"


@pytest.mark.parametrize("name", ["study.toml", "plants.csv", "summary.json", "report.html"])
@pytest.mark.parametrize("recorded", [True, False])
@pytest.mark.slow
def test_no_file_that_the_user_changed_is_discarded(earlier, result, name, recorded):
    if not recorded:
        (earlier / ".coolsite.json").unlink(missing_ok=True)
    changed = (earlier / name).read_bytes() + b"\n \n"
    (earlier / name).write_bytes(changed)
    write_result(result, earlier)
    assert changed in [path.read_bytes() for path in earlier.rglob("*") if path.is_file()]
    assert (earlier / "my notes.txt").exists()


@pytest.mark.slow
def test_a_changed_workbook_outlives_a_new_report(site_result, tmp_path, monkeypatch):
    monkeypatch.setattr("coolsite.reports.documents.pictures.write_pictures", lambda *_: {})
    folder = write_result(site_result, tmp_path / "site", publish=True).parent
    write_result(site_result, folder, publish=True)
    assert len(list(folder.rglob("*.xlsx"))) == 1
    (folder / "published/workbook.xlsx").write_bytes(b"mine")
    write_result(site_result, folder, publish=True)
    assert b"mine" in [path.read_bytes() for path in folder.rglob("*.xlsx")]


@pytest.mark.slow
def test_a_study_that_is_planned_into_its_own_folder_stays_as_the_user_wrote_it(earlier):
    own = (
        '# Agreed with the ministry\n[region]\nname = "Nigeria/Kano"\nmost_climates = 1\n'
        '[defaults]\nfigures = "uniform"\n'
        "[siting]\nall_technologies = false\n"
        "[policy]\nbudget_usd = 5e6\n[scenarios.grant]\npolicy.grant_share = 0.3\n"
    )
    (earlier / "study.toml").write_text(own)
    assert "budget_usd = 5e6" not in load_result(earlier).study_toml
    for _ in range(2):
        ran = CliRunner().invoke(app, ["plan", str(earlier / "study.toml"), "--out", str(earlier)])
        assert ran.exit_code == 0 and (earlier / "study.toml").read_text() == own
    assert load_result(earlier).study_toml == (earlier / "study-as-run.toml").read_text()
    assert len(list(earlier.glob("*.toml"))) == 2


def test_what_a_killed_run_left_is_cleared_away(earlier, result):
    for name in (".plan.0a1b2c3d.new", ".plan.b.0a1b2c3d.new", ".plan.mine.new"):
        (earlier.parent / name).mkdir()
        (earlier.parent / name / "plants.csv").write_text("half")
    write_result(result, earlier)
    left = {path.name for path in earlier.parent.iterdir()}
    assert left == {"plan", ".plan.b.0a1b2c3d.new", ".plan.mine.new"}
