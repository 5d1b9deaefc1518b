"""The guards, on a server of the test's own. What lies "outside" is in the test's own folder."""

import http.client
import re
import shutil
import subprocess
import sys
import time

import geopandas as gpd
import psutil
import pytest
import requests
import shapely

from coolsite.app.guards import MOST_UPLOAD_BYTES, Guards
from coolsite.app.server import create_app

STUDY = '[region]\nname = "Gambia"\n'
PRIVATE = "words-from-outside"


@pytest.fixture(scope="module")
def outside(app):
    path = app.folder.parent / "outside.csv"
    path.write_text(f"item,price\n{PRIVATE},1\n")
    return path


@pytest.fixture(scope="module")
def study(app):
    return app.study("own", STUDY)


def version_of(app, name):
    text = app.session().get(f"{app.origin}/study/{name}/text").text
    return re.search(r'name="version" value="(\w+)"', text)[1]


def routes():
    """One address for each route, and its methods."""
    for rule in create_app(None, Guards(1, "secret")).url_map.iter_rules():
        path = re.sub(r"<any\((\w+)[^>]*>", r"\1", rule.rule)
        if rule.endpoint != "static":
            for method in rule.methods & {"GET", "POST"}:
                yield method, re.sub("<[^>]*>", "own", path)


def test_it_listens_on_loopback_alone(app):
    sockets = psutil.Process(app.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.parametrize("fault", ["no secret", "wrong secret", "host", "origin", "other page"])
def test_no_route_answers_a_stranger(app, study, fault):
    session = app.session()
    assert session.get(f"{app.origin}/study/own").status_code == 200
    secret = session.cookies[f"coolsite-{app.port}"]
    session.cookies.clear()
    session.headers["Cookie"] = f"coolsite-{app.port}={secret}"
    strange = {
        "no secret": {"Cookie": ""},
        "wrong secret": {"Cookie": f"coolsite-{app.port}={secret[:-1]}"},
        "host": {"Host": f"coolsite.test:{app.port}", "Origin": f"http://coolsite.test:{app.port}"},
        "origin": {"Origin": f"http://127.0.0.1:{app.port + 1}"},
        "other page": {"Sec-Fetch-Site": "same-site"},
    }
    session.headers.update(strange[fault])
    asked = [(m, path) for m, path in routes() if (fault, path) != ("other page", "/")]
    assert len(asked) > 30
    for method, path in asked:
        answer = session.request(method, app.origin + path)
        assert answer.status_code == 403 and secret not in answer.text, path
    assert study.read_text() == STUDY


def test_a_change_needs_an_origin_and_a_wrong_address_gives_no_cookie(app, study):
    session = app.session()
    del session.headers["Origin"]
    assert session.post(f"{app.origin}/study/own/delete").status_code == 403
    stranger = requests.Session()
    stranger.trust_env = False
    assert stranger.get(f"{app.origin}/?secret=é").status_code == 403
    assert not stranger.cookies and study.exists()


def test_an_upload_is_refused_by_its_size_before_it_is_read(app, study):
    connection = http.client.HTTPConnection("127.0.0.1", app.port, timeout=20)
    connection.putrequest("POST", "/study/own/data")
    connection.putheader("Content-Length", str(2 * MOST_UPLOAD_BYTES))
    connection.endheaders()
    assert connection.getresponse().status == 413


@pytest.mark.parametrize(
    "line",
    [
        'tables.prices = "{outside}"',
        'tables.prices = "../../outside.csv"',
        r'tables.prices = "..\\..\\outside.csv#sheet=1"',
        '"tables.prices" = " ../../out*.csv "',
        'tables.prices = "a#/../../../outside.csv"',
        'tables.prices = "../link.csv"',
        'layers.weather = "../lin*.csv"',
        'scenarios.other.tables.prices = "{outside}"',
        'scenarios."a.b".tables.prices = "{outside}"',
    ],
)
def test_no_study_names_a_file_outside_the_folder(app, study, outside, line):
    link = app.folder / "link.csv"
    link.is_symlink() or link.symlink_to(outside)
    session, text = app.session(), f"{line.format(outside=outside.as_posix())}\n{STUDY}"
    before = set(app.folder.iterdir())
    answers = [
        session.post(f"{app.origin}/new/file", files={"files": ("up.toml", text)}),
        session.post(
            f"{app.origin}/study/own/text", {"text": text, "version": version_of(app, "own")}
        ),
    ]
    assert set(app.folder.iterdir()) == before and study.read_text() == STUDY
    name = app.study(f"put-there-{len(before)}", text).parent.name
    answers.append(session.get(f"{app.origin}/study/{name}"))
    answers.append(
        session.post(f"{app.origin}/study/{name}/run", {"version": version_of(app, name)})
    )
    for answer in answers:
        assert "lies outside" in answer.text and PRIVATE not in answer.text


@pytest.mark.slow
def test_a_file_that_no_key_names_is_confined_where_it_is_opened(app, outside, tmp_path):
    path = app.study("parts", f'{STUDY}[layers]\nexclusions = "park.shp"\n')
    gpd.GeoDataFrame(geometry=[shapely.box(-16, 13, -15, 14)], crs=4326).to_file(
        tmp_path / "park.shp"
    )
    shutil.copytree(tmp_path, path.parent, dirs_exist_ok=True)
    path.with_name("park.prj").unlink()
    path.with_name("park.prj").symlink_to(outside)
    while "data-again" in (text := app.session().get(f"{app.origin}/study/parts/findings").text):
        time.sleep(0.2)
    assert "park.prj lies outside" in text


@pytest.mark.parametrize("heading", ["solver", 'scenarios."a.b".solver'])
def test_no_study_names_a_program_as_its_solver(app, heading):
    text = f'{STUDY}[{heading}]\nname = "./my-program"\n'
    answer = app.session().post(f"{app.origin}/new/file", files={"files": ("up.toml", text)})
    assert answer.status_code == 422 and "must be one of highs" in answer.text


@pytest.mark.slow
def test_no_uploaded_file_leads_gdal_to_another(app, outside):
    app.study("gdal", STUDY)
    layer = f'<OGRVRTLayer name="outside"><SrcDataSource>{outside}</SrcDataSource></OGRVRTLayer>'
    content = f"<!-- <kml> --><OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    session, form = app.session(), {"key": "layers.demand", "version": version_of(app, "gdal")}
    session.post(f"{app.origin}/study/gdal/data", form, files={"files": ("a.kml", content)})
    while "data-again" in (text := session.get(f"{app.origin}/study/gdal/findings").text):
        time.sleep(0.2)
    assert "is none of GeoPackage" in text


def test_no_name_of_a_file_or_a_study_leaves_the_folder(app, outside):
    session, beside = app.session(), set(app.folder.parent.iterdir())
    folder = app.study("names", STUDY).parent
    for name in ("../../escaped.csv", "..\\..\\escaped.csv", "study.toml", ".app.json"):
        form = {"key": "layers.demand", "version": version_of(app, "names")}
        assert session.post(f"{app.origin}/study/names/data", form, files={"files": (name, "x")}).ok
    assert "Gambia" in (folder / "study.toml").read_text()
    assert len(list(folder.iterdir())) == 5
    assert session.post(f"{app.origin}/study/names/copy", {"title": "../../escaped"}).ok

    result = app.folder / "results" / "made"
    result.mkdir(parents=True)
    (result / "summary.json").write_text("{}")
    (result / "link.csv").symlink_to(outside)
    assert session.get(f"{app.origin}/result/made/files/summary.json").ok
    for path in ("made/files/..%2F..%2F..%2Foutside.csv", "made/files/link.csv", "%2E%2E/files/x"):
        assert session.get(f"{app.origin}/result/{path}").status_code == 404
    assert b"link.csv" not in session.get(f"{app.origin}/result/made/everything.zip").content
    assert set(app.folder.parent.iterdir()) == beside


@pytest.mark.slow
def test_a_second_app_leaves_the_folder_to_the_first(app):
    words = [sys.executable, "-m", "coolsite.cli", "app", app.folder, "--no-browser"]
    second = subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)
    assert second.returncode == 2 and "already running" in second.stderr
