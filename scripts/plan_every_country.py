"""Plans each country of the atlas on coarse cells, and fails if any ends without a clear answer.

python scripts/plan_every_country.py [ISO ...]
"""

import os
import sys
import tempfile
import traceback
from collections import Counter

import numpy as np
from pyproj import Geod

from coolsite.datasets import atlas
from coolsite.planning import InputError, plan
from coolsite.planning.runtime.workers import worker_pool
from coolsite.reports import write_result

MOST_CELLS = 300
QUICK: dict[str, object]
QUICK = {"region.most_climates": 1, "risk.draws": 0, "solver.gap": 0.1, "solver.time_limit_s": 5}
# These take most of the time, and no country's data bear on them alone.
LEFT_OUT = ("libr_double", "flat_plate", "evacuated_tube", "trough")
QUICK |= {f"technologies.{name}": False for name in LEFT_OUT}
QUICK |= {"demand.reach_share": 0, "grid.rural_outage_hours_per_year": "none"}


def attempt(code: str) -> tuple[str, str]:
    """How it ended, and what it said."""
    # The countries keep all cores busy as it is.
    os.environ.update(COOLSITE_WORKERS="1")
    try:
        country = atlas.read_country(code)
        km2 = abs(Geod(ellps="WGS84").geometry_area_perimeter(country.outline)[0]) / 1e6
        keys = {
            "region.cell_km": np.clip(np.sqrt(km2 / MOST_CELLS).round(), 10, 200),
            "region.smallest_town": max(int(country.places.population.nlargest(60).min()), 5000),
        }
        result = plan(code, QUICK | keys, cache=False)
        with tempfile.TemporaryDirectory() as folder:
            write_result(result, folder)
    except InputError as error:
        return "refused", str(error)
    except Exception:
        return "FAILED", traceback.format_exc()
    if result.plants.empty:
        return "empty", "{region}: {why_empty}".format_map(
            result.summary
        ) + f" {result.all_technologies!r}"
    return "planned", repr(result)


def main(codes: list[str]) -> bool:
    endings: Counter[str] = Counter()
    with worker_pool() as workers:
        for number, (ending, said) in workers.run(attempt, [(code,) for code in codes]):
            endings[ending] += 1
            print(codes[number], ending, said, flush=True)
    print(", ".join(f"{count} {ending}" for ending, count in endings.most_common()))
    return "FAILED" in endings


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(atlas.country_names().index)))
