"""What all the pages of a running app share."""

import os
import shutil
from pathlib import Path

from flask import current_app

from .jobs import Queue
from .study_files import mark_earlier_studies
from .workspace import Workspace


class AppState:
    """Inputs are read in a queue of their own, so that they never wait for a plan."""

    def __init__(self, folder: Path) -> None:
        self.workspace = workspace = Workspace(folder)
        private = workspace.private
        mark_earlier_studies(workspace)
        self.scratch = private / "scratch"
        for passing in ("scratch", "checks", "previews", "cache"):
            shutil.rmtree(private / passing, ignore_errors=True)
        self.scratch.mkdir(exist_ok=True)
        environment = {**os.environ, "TMPDIR": str(self.scratch)}
        self.runs = Queue(private / "jobs", workspace.root, environment)
        self.checks = Queue(
            private / "checks", workspace.root, environment | {"COOLSITE_WORKERS": "1"}
        )

    def close(self) -> None:
        self.runs.close()
        self.checks.close()


def state() -> AppState:
    return current_app.extensions["coolsite"]


def workspace() -> Workspace:
    return state().workspace
