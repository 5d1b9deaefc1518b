"""Each stored format and each released region still opens, and means what it meant."""

import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from coolsite import planning, reports
from coolsite.datasets.findings import Findings
from coolsite.planning.study.io import load_study, study_as_toml
from coolsite.planning.study.parsing import flatten
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.regions.area import find_area, find_state
from coolsite.regions.settings import RegionSettings

HERE = Path(__file__).parent


@pytest.fixture(scope="module", params=[1, 2, 3], ids="format {}".format)
def version(request):
    return request.param


@pytest.fixture(scope="module")
def saved(tmp_path_factory, version):
    folder = tmp_path_factory.mktemp("saved")
    shutil.unpack_archive(HERE / f"format-{version}.tar.xz", folder)
    return folder


@pytest.mark.parametrize("kind", ["plan", "site", "comparison"])
@pytest.mark.slow
def test_a_saved_result_opens_whole_and_is_reported_again(saved, tmp_path, kind, open_page):
    report = reports.write_result(reports.load_result(saved / kind), tmp_path / kind, publish=True)
    tables = list((saved / kind).rglob("*.csv"))
    assert len(tables) >= 4
    for path in tables:
        then, now = pd.read_csv(path), pd.read_csv(tmp_path / path.relative_to(saved))
        pd.testing.assert_frame_equal(now[list(then)], then)
    assert "Nigeria" in open_page(report).title()


@pytest.mark.slow
def test_appraising_with_no_change_gives_the_stored_npv(saved):
    stored = reports.load_result(saved / "plan")
    again = planning.appraise(stored)
    for then, now in ((stored, again), (stored.all_technologies, again.all_technologies)):
        if then is not None:
            assert now.summary["npv_usd"] == pytest.approx(then.summary["npv_usd"], abs=1)
            assert now.plants.npv_usd.to_numpy() == pytest.approx(then.plants.npv_usd, abs=1)


@pytest.mark.parametrize("kind", ["plan", "site"])
def test_a_saved_result_gets_every_column_and_key_of_today(saved, kind, request):
    def names(result):
        fixed = (
            "plants",
            "sites",
            "options",
            "cashflows",
            "financing",
            "equipment",
            "operation",
            "assumptions",
        )
        return {(name, column) for name in fixed for column in getattr(result, name, ())} | set(
            result.summary
        )

    today = request.getfixturevalue("result" if kind == "plan" else "site_result")
    assert names(today) - names(reports.load_result(saved / kind)) == set()


@pytest.mark.parametrize(("kind", "study"), [("plan", Study), ("site", SiteStudy)])
def test_a_saved_study_keeps_every_value(saved, version, kind, study):
    path = saved / kind / "study.toml"
    then = dict(flatten(tomllib.loads(path.read_text(encoding="utf-8"))))
    now = dict(flatten(tomllib.loads(study_as_toml(load_study(path, {}, study)))))
    assert then.pop("format_version") == version and len(then) > 100
    assert {key: now[key] for key in then} == then


@pytest.mark.slow
def test_a_short_study_of_format_1_is_planned_with_no_grid_and_its_own_prices(tmp_path):
    (tmp_path / "study.toml").write_text(
        'format_version = 1\n[region]\nname = "Nigeria/Kano"\nmost_climates = 1\n', encoding="utf-8"
    )
    result = planning.plan(tmp_path / "study.toml")
    summary = result.summary
    assert (summary["grid_share"], summary["grid_usd_per_kwh"]) == (0, None)
    assert (summary["diesel_usd_per_litre"], summary["discount_rate"]) == (1.0, 0.08)
    assert len(result.plants) and not result.cashflows.grid_usd.any()
    growth = tomllib.loads(result.study_toml)["growth"]
    assert growth["income_per_year"] == growth["urbanisation_per_year"] == 0


def test_the_stored_study_of_format_1_has_no_grid(tmp_path):
    shutil.unpack_archive(HERE / "format-1.tar.xz", tmp_path)
    assert not load_study(tmp_path / "plan" / "study.toml", {}, Study).offers("grid")
    assert not load_study(tmp_path / "site" / "study.toml", {}, SiteStudy).country


@pytest.mark.slow
def test_every_released_state_still_resolves():
    for line in (HERE / "states.txt").read_text(encoding="utf-8").splitlines():
        code, *states = line.split("|")
        area = find_area(RegionSettings(code), None, Findings())
        names = area.state_names
        for state in states:
            assert not area.country.states.geometry[find_state(state, names, "")].is_empty
