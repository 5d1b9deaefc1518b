"""A worker that the system kills for its memory."""

import os
import signal
from pathlib import Path

import pytest

from coolsite.planning.runtime.workers import worker_pool

pytestmark = pytest.mark.slow


def failing(how, times, folder):
    """A task that fails in the first so many workers that try it, and never in this process."""
    master, folder = os.getpid(), str(folder)

    def square(number):
        if os.getpid() != master and len(os.listdir(folder)) < times:  # noqa: PTH208
            Path(folder, f"{os.getpid()}-{number}").touch()
            if how == "refused":
                raise MemoryError
            os.kill(os.getpid(), signal.SIGKILL)
        return number**2

    return square


@pytest.mark.parametrize(("how", "count"), [("killed", 2), ("killed", 4), ("refused", 2)])
def test_its_tasks_are_done_again_by_fewer_workers(tmp_path, monkeypatch, how, count):
    monkeypatch.setenv("COOLSITE_WORKERS", str(count))
    task = failing(how, 1, tmp_path)
    with worker_pool() as workers:
        # So that this process does not do them all before a worker has started.
        waiting = workers.begin(task, 7)
        while not any(tmp_path.iterdir()):
            pass
        assert workers.all_of(task, [(n,) for n in range(6)]) == [0, 1, 4, 9, 16, 25]
        assert waiting() == 49


def test_the_cause_is_named_if_one_alone_is_killed_too(tmp_path, monkeypatch, coolsite):
    def plan(*_, **__):
        with worker_pool() as workers:
            waiting = workers.begin(failing("killed", 9, tmp_path / "tries"), 7)
            while not any((tmp_path / "tries").iterdir()):
                pass
            return waiting()

    (tmp_path / "tries").mkdir()
    monkeypatch.setenv("COOLSITE_WORKERS", "2")
    monkeypatch.setattr("coolsite.planning.api.plan", plan)
    run = coolsite("plan", "Gambia", "--out", str(tmp_path / "out"))
    assert run.returncode == 3 and "ran out of memory" in run.stderr
    assert len(list((tmp_path / "tries").iterdir())) == 2
