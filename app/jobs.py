"""A queue of jobs, each run by a process of its own, and kept on disk across a restart."""

import json
import os
import subprocess
import sys
import threading
import time
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

import psutil

from ..datasets.language import language, mark
from .workspace import Workspace, read_json, write_json

KEPT_JOBS = 200
_CRASHED = mark(
    "The run ended without warning. The computer may be short of memory: close other programs, or "
    "plan a smaller region. Your study and your earlier results are as they were."
)
_INTERRUPTED = mark("The app was closed while this ran. Designs that it had finished are kept.")


@dataclass
class Job:
    """`task` names a function of `tasks`, and `order` has its arguments.

    `stages` has the steps done and the steps in all, of each stage so far. `made` names the
    results that it has begun to write.
    """

    title: str
    task: str
    order: dict[str, Any]
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12])
    state: Literal["queued", "running", "done", "failed", "cancelled"] = "queued"
    queued: float = field(default_factory=time.time)
    started: float = 0.0
    ended: float = 0.0
    stages: list[tuple[str, int, int]] = field(default_factory=list)
    outcome: dict[str, Any] = field(default_factory=dict)
    language: str = field(default_factory=language)
    made: list[str] = field(default_factory=list)

    @property
    def is_active(self) -> bool:
        return self.state in ("queued", "running")

    @property
    def seconds(self) -> float:
        return (self.ended or time.time()) - self.started if self.started else 0.0


class Queue:
    """One job runs at a time. The next one's process starts early, to have its libraries loaded."""

    def __init__(self, folder: Path, root: Path, environment: dict[str, str]) -> None:
        self._folder, self._root, self._environment = folder, root, environment
        self._changed, self._is_closed = threading.Condition(), False
        self._process: subprocess.Popen[str] | None = None
        self._jobs = {job.id: job for job in self._saved()}
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def _saved(self) -> list[Job]:
        jobs = []
        for path in self._folder.glob("*.json"):
            with suppress(TypeError):
                jobs.append(Job(**read_json(path)))
        jobs.sort(key=lambda job: job.queued)
        for job in jobs[:-KEPT_JOBS]:
            (self._folder / f"{job.id}.json").unlink(missing_ok=True)
        for job in jobs:
            if job.state == "running":
                job.state, job.ended, job.outcome = "failed", job.started, {"error": _INTERRUPTED}
        return jobs[-KEPT_JOBS:]

    @property
    def jobs(self) -> list[Job]:
        """The oldest first."""
        with self._changed:
            return list(self._jobs.values())

    def find(self, job_id: str) -> Job | None:
        return self._jobs.get(job_id)

    def submit(self, title: str, task: str, **order: Any) -> Job:
        """The same order twice, as from a double click, is one job."""
        job = Job(title, task, order)
        with self._changed:
            for other in self._jobs.values():
                if other.is_active and (other.task, other.order, other.language) == (
                    task,
                    order,
                    job.language,
                ):
                    return other
            self._jobs[job.id] = job
            self._save(job)
            self._changed.notify()
        return job

    def cancel(self, job: Job) -> None:
        with self._changed:
            if job.state == "running" and self._process:
                kill_tree(self._process.pid)
            if job.is_active:
                job.state, job.ended = "cancelled", time.time()
                self._save(job)

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            if self._process:
                kill_tree(self._process.pid)
            self._changed.notify()
        self._thread.join()

    def _save(self, job: Job) -> None:
        # On a full disk the job is still shown, and only forgotten at a restart.
        with suppress(OSError):
            write_json(self._folder / f"{job.id}.json", asdict(job))

    def _work(self) -> None:
        while True:
            with self._changed:
                if self._is_closed:
                    return
                if self._process is None or self._process.poll() is not None:
                    self._process = self._start()
                job = next((job for job in self._jobs.values() if job.state == "queued"), None)
                if job is None:
                    self._changed.wait()
                    continue
                job.state, job.started, process = "running", time.time(), self._process
                self._save(job)
            outcome = _run(job, process)
            with self._changed:
                if job.state == "running" and not self._is_closed:
                    job.outcome, job.ended = outcome, time.time()
                    job.state = "failed" if "error" in outcome else "done"
                    self._save(job)
                elif job.state == "cancelled":
                    for name in job.made:
                        Workspace(self._root).remove_unfinished(name)

    def _start(self) -> "subprocess.Popen[str]":
        # With -P, no file in the folder can stand in for a library.
        words = [sys.executable, "-P", "-m", f"{__package__}.worker", str(os.getpid())]
        return subprocess.Popen(
            words,
            cwd=self._root,
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="ascii",
        )


def _run(job: Job, process: "subprocess.Popen[str]") -> dict[str, Any]:
    assert process.stdin and process.stdout
    outcome = {"error": _CRASHED}
    with suppress(OSError, ValueError), process:
        process.stdin.write(json.dumps([job.task, job.order, job.language]) + "\n")
        process.stdin.close()
        for line in process.stdout:
            if isinstance(said := json.loads(line), dict):
                outcome = said
                break
            if isinstance(said, str):
                job.made.append(said)
                continue
            job.stages = [*(each for each in job.stages if each[0] != said[0]), tuple(said)]
        kill_tree(process.pid)
    return outcome


def kill_tree(pid: int) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in [*parent.children(recursive=True), parent]:
            with suppress(psutil.Error):
                process.kill()
