"""The map and the table of Nigeria's report, in Chromium with no network."""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from coolsite.planning import plan
from coolsite.reports import write_result

from .measure import heading, row

# Each is timed until the browser has drawn its answer.
_TIMED = """async ([id, value]) => {
    const control = document.getElementById(id), start = performance.now();
    control.value = value ?? control.options[1].value;
    control.dispatchEvent(new Event("input"));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
}"""
ACTIONS = {
    "The year": ("year", 2),
    "A technology": ("kind", None),
    "A state": ("state", None),
    "A background": ("backdrop", "people"),
    "A first search": ("search", "kan"),
    "A second search": ("search", "daura"),
}


def main() -> None:
    program = os.environ.get("COOLSITE_CHROMIUM") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as folder:
        report = write_result(plan("Nigeria"), Path(folder) / "nigeria")
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=program).new_page(offline=True)
            page.goto(report.as_uri())
            page.wait_for_timeout(1000)
            heading(f"a page of {report.stat().st_size / 1e6:.1f} MB", "seconds")
            for name, action in ACTIONS.items():
                row(name, f"{page.evaluate(_TIMED, list(action)):.3f}")
