"""A growing village's least cost, in Coolsite and in MicroGridsPy's multi-year model.

Both get the same load, growth, sun, prices, lives and years of purchase. MicroGridsPy sizes on all
the hours of all the years, with perfect foresight. Its engine has no losses at part load and no
least load, so ours is run without them too, and then as a study has it.
"""

import contextlib
import io
import json
import logging
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from coolsite.planning.feasibility.premises import survey
from coolsite.planning.minigrid.dispatch import HOURS
from coolsite.planning.minigrid.expansion import STAGE_YEARS, Life
from coolsite.planning.minigrid.one_village import Minigrid
from coolsite.planning.sizing.statement import UNMET_USD_PER_KWH
from coolsite.planning.sizing.verification import MOST_UNMET
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy

from .measure import heading, row

PLACE = ("site.lat", "site.lon", "site.households", "site.tier", "site.growth_per_year")
VILLAGES = {
    "Kano, tier 2, 5 % a year": (11.5, 8.3, 500, 2, 0.05),
    "Odisha, tier 3, 3 % a year": (19.9, 83.1, 600, 3, 0.03),
    "Turkana, tier 4, 8 % a year": (3.1, 35.9, 200, 4, 0.08),
}
BASE_YEAR, YEARS = 2027, 6
# Lines and staff are the same sums in both tools, and would only hide a difference.
GENERATION_ALONE = {
    **{"minigrid.connection_usd": 0, "minigrid.line_m_per_household": 0},
    **{"minigrid.loss_share": 0, "operation.wage_usd_per_year": 0, "project.soft_cost_share": 0},
    **{"technologies.gasifier": False, "load.kind": "power", "load.mean_kw": 1},
    **{"equipment.engine_size_exponent": 0, "horizon.end_year": BASE_YEAR + YEARS},
}


def _write_project(grid: Minigrid, folder: Path) -> None:
    """Over the inputs of its own example."""
    village, prices, rate = grid.village, grid.prices, grid.study.finance.discount_rate
    years, steps = list(range(BASE_YEAR + 1, BASE_YEAR + YEARS + 1)), range(0, YEARS, STAGE_YEARS)
    settings = json.loads((folder / "formulation.json").read_text(encoding="utf-8"))
    settings |= {"start_year_label": str(years[0]), "time_horizon_years": YEARS}
    settings |= {"social_discount_rate": rate, "capacity_expansion": True}
    settings |= {"investment_steps_years": np.diff([*steps, YEARS]).tolist()}
    settings["csv_format"] = {"delimiter": ",", "decimal": "."}
    settings["optimization_constraints"] |= {
        "max_lost_load_fraction": MOST_UNMET,
        "lost_load_cost_per_kwh": UNMET_USD_PER_KWH,
    }
    (folder / "formulation.json").write_text(json.dumps(settings), encoding="utf-8")

    def priced(part: dict, item: int, price: str, life: str) -> None:
        cost, usual = prices.costs[item], part["investment"]["by_step"]["1"]
        free = {key: 0.0 for key in usual if key.startswith("inverter") and "lifetime" not in key}
        own = {life: cost.life_years, "wacc": rate, "fixed_om_share_per_year": cost.upkeep_share}
        part["investment"]["by_step"] = {
            str(n): usual
            | free
            | own
            | {price: float(cost.usd_per_unit * prices.levels[item, year])}
            for n, year in enumerate(steps, start=1)
        }

    files = {
        name: yaml.safe_load((folder / f"{name}.yaml").read_text(encoding="utf-8"))
        for name in ("renewables", "battery", "generator")
    }
    pv, battery = files["renewables"]["renewables"][0], files["battery"]["battery"]
    priced(pv, 0, "specific_investment_cost_per_kw", "lifetime_years")
    priced(battery, 1, "specific_investment_cost_per_kwh", "calendar_lifetime_years")
    priced(
        engine := files["generator"]["generator"],
        2,
        "specific_investment_cost_per_kw",
        "lifetime_years",
    )
    pv["technical"] |= {"dc_ac_ratio": 1.0, "inverter_efficiency": 1.0}
    usable, kw_per_kwh, efficiency = village.machines[:3].tolist()
    battery["technical"] |= {"depth_of_discharge": usable, "initial_soc": 1 - usable}
    battery["technical"] |= {"capacity_degradation_rate_per_year": 0.0}
    for way in ("charge", "discharge"):
        battery["technical"] |= {f"{way}_efficiency": efficiency, f"max_{way}_c_rate": kw_per_kwh}
    # Its O&M for each kWh goes into the price of the fuel, of which a unit is a kWh.
    fuel_kwh, fuel = float(village.hourly("diesel_fuel").mean()), files["generator"]["fuel"]
    engine["technical"]["nominal_efficiency_full_load"] = 1 / fuel_kwh
    fuel["technical"]["lhv_kwh_per_unit_fuel"] = 1.0
    usd = (
        grid.terms.usd_per_kwh["diesel_usd"][0, 1:]
        + prices.costs[2].variable_usd_per_mwh / 1000 / fuel_kwh
    )
    fuel["cost"]["by_scenario"]["scenario_1"]["by_year_cost_per_unit_fuel"] = usd.tolist()
    for name, content in files.items():
        (folder / f"{name}.yaml").write_text(yaml.safe_dump(content), encoding="utf-8")

    for name, hours, more in (
        ("load_demand", np.outer(village.hourly("load"), village.years[1:, 0]), ()),
        ("resource_availability", np.outer(village.hourly("pv"), np.ones(YEARS)), ("Solar",)),
    ):
        heads = [("meta", "hour", *[""] * len(more)), *(("scenario_1", y, *more) for y in years)]
        table = pd.DataFrame(np.c_[np.arange(len(hours)), hours]).astype({0: int})
        lines = pd.DataFrame(heads).T.to_csv(index=False, header=False) + table.to_csv(
            index=False, header=False
        )
        (folder / f"{name}.csv").write_text(lines, encoding="utf-8")


def by_microgridspy(grid: Minigrid) -> tuple[float, float]:
    """Its present cost, and the seconds that it took."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["MICROGRIDSPY_WORKSPACE"] = folder
        import microgridspy

        name = microgridspy.load_example("demo_multi_year")
        _write_project(grid, next(Path(folder).rglob("formulation.json")).parent)
        started = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()):
            solved = microgridspy.solve(
                name,
                solver_params={
                    "solver": "hipo",
                    "run_crossover": "off",
                    "threads": 1,
                    "output_flag": False,
                },
            )
        model: Any = solved.model
        return float(model.objective.value), time.perf_counter() - started


def cost_usd(grid: Minigrid, life: Life | None) -> float:
    """With what is unmet, at the price that both put on it."""
    assert life is not None
    books = grid.books(life)
    return float((books.cost_usd + UNMET_USD_PER_KWH * books.present(life.figures["unmet"]))[0])


def compared(name: str) -> tuple[str, ...]:
    keys = dict(zip(PLACE, VILLAGES[name], strict=True)) | GENERATION_ALONE
    grid = survey(load_study(None, keys, SiteStudy)).minigrid
    assert grid is not None
    machines, hours = grid.village.machines.copy(), grid.village.hours.copy()
    machines[3:5], hours[:, HOURS.index("diesel")] = 0, 1
    hours[:, HOURS.index("diesel_fuel")] = grid.village.hourly("diesel_fuel").mean()
    started = time.perf_counter()
    ours = cost_usd(grid, grid.life_of(replace(grid.village, machines=machines, hours=hours)))
    seconds, (theirs, their_seconds) = time.perf_counter() - started, by_microgridspy(grid)
    over = (f"{usd / theirs - 1:+.1%}" for usd in (ours, cost_usd(grid, grid.alone)))
    return name, f"{ours:,.0f}", f"{theirs:,.0f}", *over, f"{seconds / their_seconds:.4f}"


def main() -> None:
    logging.disable(logging.WARNING)
    heading(
        "present cost, USD", "Coolsite", "MicroGridsPy", "over it", "as studied", "time over its"
    )
    for name in VILLAGES:
        row(*compared(name))
