"""Whole commands from a cold cache, over PyPSA's one plant on 8,760 hours in the same run."""

import statistics
from collections import defaultdict
from pathlib import Path

from .in_app import timed_in_app
from .measure import Run, command, heading, in_new_process, middle, row
from .peers import solved

KANO, SITE = "Nigeria/Kano", Path(__file__).parents[1] / "examples" / "bangkok-hotel.toml"


def main() -> None:
    runs: dict[str, list[Run]] = defaultdict(list)

    def one_round() -> None:
        runs["Nigeria, both plans"].append(command("plan", "Nigeria"))
        for _ in range(2):
            runs["Kano State, both plans"].append(command("plan", KANO))
            runs["One site"].append(command("site", str(SITE)))

    # Numba compiles the hourly loops once after an install, and that run is not counted.
    command("plan", KANO)
    # The commands come before and after PyPSA, in case the machine's speed drifts.
    one_round()
    pypsa_s = in_new_process(solved, "PyPSA", "simplex", True)[1]
    one_round()

    heading(f"PyPSA took {pypsa_s:.0f} s", "each run, s", "over PyPSA", "peak GB", "gap")
    for label, repeats in runs.items():
        each = ", ".join(f"{run.seconds:.1f}" for run in repeats)
        ratio, run = statistics.median(r.seconds for r in repeats) / pypsa_s, middle(repeats)
        gap = "" if run.gap is None else f"{run.gap:.2%}"
        row(label, each, f"{ratio:.3f}", f"{run.gb:.2f}", gap)
    print()
    cold_s, changes = timed_in_app("Nigeria")
    heading(f"Nigeria in the app, after {cold_s:.0f} s from cold", "seconds", "over the cold run")
    for label, seconds in changes.items():
        row(label, f"{seconds:.1f}", f"{seconds / cold_s:.3f}")
