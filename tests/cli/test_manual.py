"""Follows each page of the manual as a reader would, in an empty folder beside the examples."""

import json
import re
import runpy
import shlex
import shutil
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pytest

from coolsite.datasets import download, services
from coolsite.planning.economics import price_classes
from coolsite.planning.study import io
from coolsite.planning.study.schema import Study
from coolsite.regions import building
from coolsite.regions.climates import group_climates

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*.md"))]
COMMAND = r"^    coolsite (.*)$"
PROGRAM, FILE = r"(?ms)^```python\n(.*?)^```", r"(?ms)^```toml\n# (\S+)\n(.*?)^```"
COARSE = {"region.cell_km": 30, "solver.gap": 0.1, "risk.draws": 20, "minigrid.map": False}


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=lambda *_: ["results"])
    monkeypatch.chdir(tmp_path)
    # More climates and classes of prices would only repeat the slow sizing.
    monkeypatch.setattr(building, "group_climates", lambda *given: group_climates(*given[:2], 1))
    monkeypatch.setattr(price_classes, "_runs", lambda logs: np.zeros(len(logs), int))
    resolved = io._study

    def coarsely(kind, stated, *changes, **more):
        """Fine cells and a proof of the least cost show no more of whether a command works."""
        named = {entry.name for entries in (stated, *changes) for entry in entries}
        quick = [io.Entry(*each) for each in COARSE.items() if each[0] not in named]
        return resolved(kind, [*stated, *(quick if kind is Study else ())], *changes, **more)

    monkeypatch.setattr(io, "_study", coarsely)
    return tmp_path


@contextmanager
def services_that_have_nothing(monkeypatch):
    """Downloads that succeed have tests of their own."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        hosts = services.Hosts(*[f"http://127.0.0.1:{server.server_port}"] * 5)
        downloader = download.Downloader
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setattr(services, "Hosts", lambda: hosts)
        monkeypatch.setattr(download, "Downloader", lambda p: downloader(p, sleep=lambda _: None))
        yield
        server.shutdown()


@contextmanager
def cluster():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as started:
        yield started.scheduler_address


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if p.parent.name != "examples" and re.search(COMMAND, text_of(p), re.M)],
    ids=name_of,
)
def test_every_command_works_as_written(page, folder, monkeypatch, coolsite):
    for name, content in re.findall(FILE, text_of(page)):
        (folder / name).write_text(content, encoding="utf-8")
    for line in re.findall(COMMAND, text_of(page), re.M):
        words = shlex.split(line, comments=True)
        if words[0] == "app":
            continue  # It runs until it is stopped, and has tests of its own.
        if words[0] == "fetch":
            with services_that_have_nothing(monkeypatch):
                run = coolsite(*words)
            assert run.returncode == 2 and "404" in run.stderr
        elif "--scheduler" in words:
            with cluster() as words[words.index("--scheduler") + 1]:
                assert (run := coolsite(*words)).returncode == 0, (line, run.stderr)
        else:
            assert (run := coolsite(*words)).returncode == 0, (line, run.stderr)
    for program in re.findall(PROGRAM, text_of(page)):
        exec(program, {})
    for path in re.findall(r"`(results/[\w/.-]+)`", text_of(page)):
        assert (folder / path).exists(), path


@pytest.mark.slow
def test_the_notebook_meets_the_ministrys_target(folder, monkeypatch):
    """In one state. The same study of all Nigeria is run as a worked example."""
    monkeypatch.chdir(folder / "examples")
    study, names = Path("rural-cold-chain.toml"), {}
    study.write_text(text_of(study).replace('"Nigeria"', '"Nigeria/Kano"'), encoding="utf-8")
    for cell in json.loads(text_of(Path("rural-cold-chain.ipynb")))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    closed = names["cheapest"].summary["gap_closing"]["closed"]
    assert 0.8 <= closed["short_stay"]["in_gap_year"] < 0.9


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_scripts_and_make_targets_exist(page):
    text = text_of(page)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (file or page.name)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    for script in re.findall(r"scripts/[\w-]+\.\w+", text):
        assert (ROOT / script).exists(), script
    for target in re.findall(r"(?:^    |`)make (\w+)", text, re.M):
        assert f"\n{target}:" in text_of(ROOT / "Makefile")


def test_the_page_of_keys_and_assumptions_is_current():
    script = runpy.run_path(ROOT / "scripts/reference_page.py")
    assert text_of(script["PAGE"]) == script["page"](), "Run python scripts/reference_page.py"
