"""Clocks, peak memory and tables for all the benchmarks."""

import itertools
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import psutil

Done = TypeVar("Done")


@dataclass(frozen=True)
class Run:
    """`gb` is the most that the command and its workers held, and `gap` that of its worse plan."""

    seconds: float
    gb: float
    gap: float | None


def timed(work: Callable[[], Done]) -> tuple[Done, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def peak_gb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e9 if sys.platform == "darwin" else 1e6)


def in_new_process(work: Callable[..., Done], *arguments: object) -> Done:
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        return fresh.submit(work, *arguments).result()


def variables_with(cache: Path) -> dict[str, str]:
    """Python keeps its compiled modules, as it does for a user."""
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return kept | {"COOLSITE_CACHE": str(cache)}


def command(name: str, region: str, *settings: str) -> Run:
    """A whole command, from a cold cache."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "result"
        words = [sys.executable, "-m", "coolsite.cli", name, region, f"--out={out}"]
        words += [f"--set={case}" for case in settings]
        variables = variables_with(Path(folder) / "cache")
        start, most = time.perf_counter(), 0
        run = psutil.Popen(words, env=variables, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        processes = [run]
        for tick in itertools.count():
            if run.poll() is not None:
                break
            with suppress(psutil.Error):
                # To find them takes time from the command, so it is done only twice a second.
                processes = processes if tick % 10 else [run, *run.children(True)]
                most = max(most, sum(each.memory_info().rss for each in processes))
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        if run.returncode:
            raise RuntimeError(run.stderr.read().decode())
        summaries = [json.loads(path.read_bytes()) for path in out.rglob("summary.json")]
        gap = max((summary["gap"] for summary in summaries if "gap" in summary), default=None)
        return Run(seconds, most / 1e9, gap)


def middle(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def heading(first: str, *others: str) -> None:
    row(first, *others)
    row("---", *["---:"] * len(others))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
