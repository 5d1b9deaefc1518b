"""More markets, more scenarios, dear diesel and a larger country, each from a cold cache."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from .measure import Run, command, heading, row

KANO = "Nigeria/Kano"
# The south-west and north-east corners of where the markets lie.
CITY, STATE = ((8.45, 11.93), (8.6, 12.07)), ((8.1, 11.3), (8.8, 12.3))


def _markets(path: Path, rows: int, corners: tuple[tuple[float, float], ...]) -> str:
    """Made-up ones."""
    random = np.random.default_rng(1)
    lon, lat = random.uniform(corners[0], corners[1], (rows, 2)).round(5).T
    commodity = random.choice(["tomato", "fish", "milk"], rows)
    storage_t = random.lognormal(3, 1, rows).round(1)
    table = pd.DataFrame({"lon": lon, "lat": lat, "commodity": commodity, "storage_t": storage_t})
    table.to_csv(path, index=False)
    return f"layers.demand={path}"


def _scenarios(path: Path, count: int) -> str:
    """With the reference. They differ in the fees and the loan."""
    tables = [
        f"[scenarios.s{n}]\nprices.fee_factor = {1 + n / 50}\nfinance.debt_share = {0.4 + n / 100}"
        for n in range(1, count)
    ]
    path.write_text("\n".join([f'region.name = "{KANO}"', *tables]), encoding="utf-8")
    return str(path)


def _show(label: str, run: Run, first: Run | None = None) -> Run:
    ratio = f"{run.seconds / first.seconds:.1f}" if first else ""
    row(label, f"{run.seconds:.0f}", ratio, f"{run.gb:.2f}", f"{run.gap:.2%}")
    return run


def main() -> None:
    heading("work", "seconds", "over the row above", "peak GB", "gap")
    with tempfile.TemporaryDirectory() as folder:
        for place, corners in {"one city": CITY, "one state": STATE}.items():
            run = None
            for rows in (200, 2000):
                markets = _markets(Path(folder, "markets.csv"), rows, corners)
                run = _show(f"{rows:,} markets in {place}", command("plan", KANO, markets), run)
        run = None
        for count in (3, 30):
            study = _scenarios(Path(folder, "study.toml"), count)
            run = _show(f"{count} scenarios of money", command("scenarios", study), run)
    usual = _show("Benin", command("plan", "Benin"))
    _show(
        "Benin, diesel at 2 USD", command("plan", "Benin", "prices.diesel_usd_per_litre=2"), usual
    )
    _show("India", command("plan", "India"))
