"""Ten times the sites, ten times the rows of a demand table, and India, from a cold cache."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from .measure import Run, command, heading, row

ROWS = (1_000, 10_000)


def _markets(path: Path, rows: int) -> str:
    """Made-up ones, in the middle of Nigeria."""
    random = np.random.default_rng(1)
    lon, lat = random.uniform((5, 7.5), (10.5, 12.5), (rows, 2)).round(5).T
    commodity = random.choice(["tomato", "fish", "milk"], rows)
    storage_t = random.lognormal(3, 1, rows).round(1)
    table = pd.DataFrame({"lon": lon, "lat": lat, "commodity": commodity, "storage_t": storage_t})
    table.to_csv(path, index=False)
    return f"layers.demand={path}"


def _show(label: str, run: Run, smaller: Run | None = None) -> Run:
    ratio = f"{run.seconds / smaller.seconds:.1f}" if smaller else ""
    row(label, f"{run.sites:,}", f"{run.seconds:.0f}", ratio, f"{run.gb:.2f}", f"{run.gap:.2%}")
    return run


def main() -> None:
    heading("region", "sites", "seconds", "over the row above", "peak GB", "gap")
    usual = _show("Nigeria, 10 km", command("plan", "Nigeria"))
    _show("Nigeria, 3 km", command("plan", "Nigeria", "region.cell_km=3"), usual)
    with tempfile.TemporaryDirectory() as folder:
        run = None
        for rows in ROWS:
            markets = _markets(Path(folder, "markets.csv"), rows)
            run = _show(f"Nigeria, {rows:,} markets", command("plan", "Nigeria", markets), run)
    _show("India, 10 km", command("plan", "India"))
