"""Times what a user asks of the running app, from the request to the answer."""

import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import psutil
import requests

from .measure import timed, variables_with

# As they are typed under "Try other prices".
CHANGES = {
    "A new fee, with the loading of the result": ("prices.fee_factor", 1.2),
    "Another fee": ("prices.fee_factor", 1.5),
    "A new discount rate": ("finance.discount_rate", 12),
}


def _wait_until_idle(pid: int) -> None:
    """As while a user fills in a form, when the next job's process loads its libraries."""
    spent_s = -1.0
    while True:
        now_s = sum(each.cpu_times().user for each in psutil.Process(pid).children(recursive=True))
        if now_s - spent_s < 0.1:
            return
        spent_s = now_s
        time.sleep(2)


def timed_in_app(region: str) -> tuple[float, dict[str, float]]:
    """The seconds of a cold run, and of each change to its result."""
    with tempfile.TemporaryDirectory() as folder, requests.Session() as session:
        words = [sys.executable, "-m", "coolsite.cli", "app", folder, "--port=0", "--no-browser"]
        variables = variables_with(Path(folder, ".cache"))
        app = subprocess.Popen(words, env=variables, stdout=subprocess.PIPE, text=True)
        assert app.stdout
        address = app.stdout.readline().split()[-1]
        origin = address.partition("/?")[0]
        session.trust_env, session.headers["Origin"] = False, origin
        session.get(address)

        def run(name: str, text: str) -> float:
            Path(folder, name).mkdir()
            Path(folder, name, "study.toml").write_text(text, encoding="utf-8")
            form = session.get(f"{origin}/study/{name}").text
            version = re.findall(r'name="version" value="(\w+)"', form)[0]
            _wait_until_idle(app.pid)
            start = time.perf_counter()
            job = session.post(f"{origin}/study/{name}/run", {"version": version}).url
            while "data-again" in session.get(f"{job}/progress").text:
                time.sleep(0.2)
            assert "/result/" in session.get(job).url
            return time.perf_counter() - start

        def repriced(key: str, value: float) -> None:
            asked = {"all": 1, key: value}
            session.get(f"{origin}/result/cold/priced", params=asked).raise_for_status()

        try:
            cold_s = run("cold", f'region.name = "{region}"\n')
            _wait_until_idle(app.pid)
            return cold_s, {
                label: timed(partial(repriced, *to))[1] for label, to in CHANGES.items()
            }
        finally:
            app.kill()
