"""The five clients, against a server on loopback that fails in the ways that real ones do."""

import io
import json
import os
import ssl
import threading
import time
import zipfile
from collections import Counter
from datetime import date
from functools import partial
from http.server import BaseHTTPRequestHandler, SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
import pytest
import shapely
import trustme
from rasterio.io import MemoryFile
from rasterio.transform import from_bounds

from coolsite.datasets import atlas
from coolsite.datasets.download import Downloader
from coolsite.datasets.services import Hosts, Services
from coolsite.planning import InputError, fetching
from coolsite.planning.fetching import fetch_layers
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study

SEA = (29.5, -9.0)
STUDY = '# Our study\n[region]\nname = "Rwanda"  # the whole of it\nmost_climates = 1\n'


def reply(url, host):
    path, query = urlsplit(url).path, {k: v[0] for k, v in parse_qs(urlsplit(url).query).items()}
    if path.endswith("/2020/RWA/rwa_ppp_2020_1km_Aggregated_UNadj.tif"):
        with MemoryFile() as memory:
            with memory.open(
                "GTiff", 30, 30, 1, 4326, from_bounds(28.5, -3.5, 31.5, -0.5, 30, 30), "float32"
            ) as file:
                file.write(np.pad(np.full((4, 4), 8e5), 13), 1)
            return memory.read()
    if path == "/api/current/gbOpen/RWA/ADM1/":
        return json.dumps(
            {"gjDownloadURL": f"{host}/rwa.geojson", "boundaryLicense": "ODbL"}
        ).encode()
    if path == "/rwa.geojson":
        outline = shapely.geometry.mapping(atlas.read_country("RWA").outline)
        return json.dumps(
            {"type": "Feature", "properties": {"shapeName": "All"}, "geometry": outline}
        ).encode()
    if path.endswith("(Normalized).zip"):
        rows = [
            "Rwanda,Maize (corn),Production,2022,t,5000",
            "Rwanda,Maize (corn),Area harvested,2022,ha,9",
            "Côte d'Ivoire,Maize (corn),Production,2023,t,7",
        ]
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            archive.writestr(
                "all.csv", "\n".join(["Area,Item,Element,Year,Unit,Value", *rows]).encode("latin-1")
            )
        return data.getvalue()
    if path == "/api/temporal/climatology/point":
        head = (
            f"-BEGIN HEADER-\nNASA/POWER Climatology\nLocation: Latitude {query['latitude']} "
            f"Longitude {query['longitude']}\n-END HEADER-\n"
        )
        return (
            head
            + "PARAMETER,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN\nT2M"
            + ",20.5" * 13
            + "\nPRECTOTCORR"
            + ",3.0" * 13
        ).encode()
    assert path == "/api/tmy"
    times = pd.date_range("2019", periods=8760, freq="h")
    sun = 700 * np.maximum(np.cos((times.hour + float(query["lon"]) / 15 - 12) * np.pi / 12), 0)
    hours = [
        {"time(UTC)": f"{t:%Y%m%d:%H%M}", "T2m": 21.5, "RH": 70.5, "G(h)": w}
        for t, w in zip(times, sun, strict=True)
    ]
    place = {"latitude": float(query["lat"]), "longitude": float(query["lon"]), "elevation": 1500.0}
    return json.dumps(
        {
            "inputs": {"location": place},
            "meta": {"inputs": {}, "outputs": {"tmy_hourly": {}}},
            "outputs": {"tmy_hourly": hours, "months_selected": []},
        }
    ).encode()


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """`faults` come first, in turn, for every address."""
    monkeypatch.setenv("COOLSITE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    asked, waits, planned = Counter(), [], []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked[self.path] += 1
            fault = [*planned, None][min(asked[self.path] - 1, len(planned))]
            fault = 400 if "tmy?lat={1}&lon={0}".format(*SEA) in self.path else fault
            body = {"empty": b"", "page": b"<html>Down for repairs</html>"}.get(
                fault, reply(self.path, host)
            )
            body = b'{"message": "Not now"}' if isinstance(fault, int) else body
            self.send_response(fault if isinstance(fault, int) else 200)
            self.send_header("Retry-After", "40")
            if fault != "short":
                self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) * 2 // 3] if fault in ("cut", "short") else body)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    host = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, daemon=True).start()

    def run(*faults):
        planned[:] = faults
        (tmp_path / "study.toml").write_text(STUDY)
        fetched = fetch_layers(
            tmp_path / "study.toml", Downloader(lambda *_: None, waits.append), Hosts(*[host] * 5)
        )
        return fetched, asked, waits

    yield run
    server.shutdown()
    server.server_close()


@pytest.mark.slow
def test_layers_arrive_through_passing_faults_and_are_then_cached(fetch, tmp_path):
    fetched, asked, waits = fetch(429, "cut", "empty", "page")
    assert (
        fetched.problems == [] and set(asked.values()) == {5} and waits.count(40) == len(asked) == 6
    )
    assert "# the whole of it" in (tmp_path / "study.toml").read_text()
    region = region_of(load_study(tmp_path / "study.toml", {}, Study))
    assert region.harvests_t.maize.sum() == pytest.approx(5000)
    assert 1.05 < region.sites.population.sum() / 12.8e6 < 1.2
    assert region.weathers[0].air_c == pytest.approx(21.5)
    assert {"ODbL", "CC BY 4.0 (WorldPop)"} <= {
        layer.licence for layer in region.findings.layers(())
    }
    assert fetch()[0].keys == fetched.keys and set(asked.values()) == {5}


@pytest.mark.parametrize(("fault", "tries"), [("short", 5), (503, 5), (404, 1)])
@pytest.mark.slow
def test_a_failed_download_leaves_no_file_and_the_study_as_it_was(fetch, tmp_path, fault, tries):
    fetched, asked, _ = fetch(*[fault] * 5)
    assert len(fetched.problems) == 4 and set(asked.values()) == {tries}
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["study.toml"]
    assert (tmp_path / "study.toml").read_text() == STUDY


@pytest.mark.slow
def test_a_kept_download_has_its_own_date_until_it_is_too_old(fetch, tmp_path):
    def after(days):
        then = time.time() - days * 86_400
        for path in (tmp_path / "cache").rglob("coolsite-*"):
            os.utime(path, (then, then))
        asked = fetch()[1]
        record = json.loads((tmp_path / "data/faostat-RWA.csv.source.json").read_text())
        return set(asked.values()), (date.today() - date.fromisoformat(record["fetched"])).days

    assert [after(days) for days in (0, 30, 100)] == [({1}, 0), ({1}, 30), ({2}, 0)]


def test_a_point_at_sea_keeps_the_other_files(fetch, tmp_path, monkeypatch):
    monkeypatch.setattr(fetching, "_places", lambda _: ("RWA", [(30.0, -2.0), SEA]))
    fetched = fetch()[0]
    assert len(list(tmp_path.glob("data/weather/pvgis-*.csv"))) == 1
    assert fetched.problems == [
        "At -9, 29.5, PVGIS refused: 400 Not now. Sites there take the nearest file."
    ]


def test_worldpop_is_asked_for_kosovo_by_its_own_code(tmp_path, monkeypatch):
    def save(_, name, url, *__):
        raise LookupError(url)

    monkeypatch.setattr(Downloader, "save", save)
    services = Services(atlas.code_of("Kosovo"), tmp_path, Downloader(print), Hosts())
    with pytest.raises(LookupError, match="/2020/KOS/kos_ppp_2020_"):
        services.worldpop()


@pytest.fixture
def office(tmp_path, monkeypatch):
    """An address on loopback whose certificate is an office's own, and the file of that."""
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "office.pem")
    (tmp_path / "layer.txt").write_text("people")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    monkeypatch.setenv("COOLSITE_CACHE", "off")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"https://127.0.0.1:{server.server_port}/layer.txt", tmp_path / "office.pem"
        server.shutdown()


def test_a_certificate_is_trusted_if_the_system_trusts_it(office, tmp_path, monkeypatch):
    (url, certificate), waits, path = office, [], tmp_path / "fetched.txt"
    downloader = Downloader(lambda *_: None, waits.append)
    with pytest.raises(InputError, match="certificate that this computer does not trust"):
        downloader.save("WorldPop", url, path, bool)
    assert waits == []
    # On Linux, this names the system's store.
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    downloader.save("WorldPop", url, path, bool)
    assert path.read_text() == "people"
