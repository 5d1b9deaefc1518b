"""The real app in a process of its own, and a browser that uses it."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import requests
from axe_playwright_python.sync_playwright import Axe

WAIT_MS = 120_000


class App:
    def __init__(self, folder, port=0):
        self.folder = folder
        self.start(port)

    def start(self, port):
        words = ["-m", "coolsite.cli", "app", self.folder, "--port", str(port), "--no-browser"]
        self.process = subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.address).port
        self.origin = f"http://127.0.0.1:{self.port}"

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.communicate(timeout=30)

    def session(self):
        """As the app's own pages would ask."""
        session = requests.Session()
        session.trust_env = False
        session.get(self.address, allow_redirects=False)
        session.headers["Origin"] = self.origin
        return session

    def study(self, name, text):
        (self.folder / name).mkdir()
        (self.folder / name / "study.toml").write_text(text, encoding="utf-8")
        return self.folder / name / "study.toml"


@pytest.fixture(scope="session")
def start_app():
    return App


@pytest.fixture(scope="module")
def app(own_cache, tmp_path_factory):
    running = App(tmp_path_factory.mktemp("app") / "My studies!")
    yield running
    running.stop()


@pytest.fixture
def page(app, browser):
    """Any error of a script, and any request to another host, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 800}), []
    context.set_default_timeout(WAIT_MS)
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    context.on("request", lambda r: r.url.startswith((app.origin, "data:")) or faults.append(r.url))
    opened = context.new_page()
    opened.goto(app.address)
    yield opened
    context.close()
    assert faults == []


@pytest.fixture
def look():
    """Checks that a screen is accessible. With COOLSITE_PICTURES, it is kept in that folder."""

    def at(page, name):
        if folder := os.environ.get("COOLSITE_PICTURES"):
            page.wait_for_timeout(600)
            page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
        found = Axe().run(page, options={"iframes": False})
        assert found.violations_count == 0, found.generate_report()

    return at
