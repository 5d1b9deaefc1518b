"""Reads the user's mills, factories and engines: their heat, or their residues."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from ...datasets.errors import InputError, all_of, nearest, plain
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.matching import Matched
from ...datasets.reading.seasons import months_of
from ...datasets.reading.words import in_english
from ...plants.arrays import HOURS_PER_YEAR, Array
from ..area import Area
from ..biomass.crops import Residue
from ..biomass.mixes import mix_of
from ..geometry import Plane
from ..settings import HeatSettings
from .kinds import OTHER_FUEL
from .point_tables import PointTable, labels, share_of_year
from .roles import HEAT_SOURCES, RESIDUES

_RESIDUE_OF_KIND = {"rice": "rice_husk", "sugar": "sugar_cane_bagasse", "palm": "palm_oil_bunches"}


def read_heat_sources(
    path: Path,
    settings: HeatSettings,
    residues: tuple[Residue, ...],
    sites: pd.DataFrame,
    area: Area,
    plane: Plane,
    log: Log,
) -> pd.DataFrame:
    """A row for each, with its place, `heat_kw`, `heat_c`, `hours_per_day`, `months`, its
    `mill_t` and `mill_mwh`, and its prices, which are NaN where it gives none.
    """
    points = PointTable.read(path, HEAT_SOURCES, sites, area, plane, log).without_repeats()
    table = points.understood(_cells)
    has_name = (table.residue != "") | table.residue_t_per_year.isna()
    needless = ["fuel"] * bool(table.engine_kw.isna().all())
    needless += ["residue"] * bool(has_name.all() and table.residue_t_per_year.notna().any())
    points.matched.require_answers(["kind", "residue"] * (not _tells_all(table)), needless)
    if table[["heat_kw", "engine_kw", "residue_t_per_year"]].isna().all(axis=None):
        raise InputError(
            worded(
                "{path} gives none of heat_kw, engine_kw and residue_t_per_year for its "
                "{count:,} places in {name}. Add one. For places alone, use layers.candidates.",
                path=path,
                count=len(table),
                name=area.name,
            )
        )
    is_cold = table.fuel == OTHER_FUEL
    table["engine_kw"] = log.rows["engine_kw"] = table.engine_kw.mask(is_cold)
    if (is_cold := is_cold & table.heat_kw.isna() & table.residue_t_per_year.isna()).any():
        log.leave_out("named_no_heat", labels(points.matched.only(is_cold.to_numpy())))
    table, log.rows = (each[~is_cold].reset_index(drop=True) for each in (table, log.rows))
    if table.empty:
        raise InputError(
            worded(
                "{path} has no station on oil, gas or biomass in {name}.", path=path, name=area.name
            )
        )
    engine_kw = table.engine_kw
    if (of_engine := table.heat_kw.isna() & engine_kw.notna()).any():
        part = settings.per_engine_kw * settings.engine_load
        table.loc[of_engine, "heat_kw"] = part * engine_kw
        table.loc[of_engine & table.heat_c.isna(), "heat_c"] = settings.engine_c
        log.warn(
            "heat_assumed",
            file=path.name,
            count=of_engine.sum(),
            ratio=part,
            load=settings.engine_load,
        )
    fuels = {residue.fuel.name: residue.fuel for residue in residues}
    months, spared, problems = [], [], []
    for row in table.to_dict("records"):
        try:
            months.append(months_of(row["season"]))
            spared.append(_residue_of(row, list(fuels)))
        except InputError as error:
            problems.append(
                worded("{path}, row {line}: {error}", path=path, line=row["line"], error=error)
            )
    if problems:
        raise all_of(problems[:20])
    tonnes = {
        fuel: table.residue_t_per_year.fillna(0).to_numpy() * [each == name for each in spared]
        for name, fuel in fuels.items()
    }
    table = table.assign(
        name=table["name"].mask(table["name"] == "", "Source, row " + table.line.astype(str)),
        months=pd.Series(months, dtype=object),
        mill_t=table.residue_t_per_year,
        mill_mwh=sum(t / fuel.t_per_mwh for fuel, t in tonnes.items()),
        **mix_of(tonnes, "mill_"),
    ).fillna(
        {"heat_kw": 0.0, "heat_c": 0.0, "heat_usd_per_kwh": 0.0, "mill_t": 0.0, "hours_per_day": 24}
    )
    log.note(
        "sources_spare", count=len(table), heat_kw=table.heat_kw.sum(), residue_t=table.mill_t.sum()
    )
    return table


def _cells(matched: Matched) -> pd.DataFrame:
    """Heat is that of the hours in which it runs, and residues are those of a year."""
    rows = pd.DataFrame({name: matched.texts(name) for name in ("name", "kind", "residue")})
    rows["season"] = matched.meanings("season")
    for name in ("heat_c", "engine_kw", "heat_usd_per_kwh", "residue_usd_per_t", "hours_per_day"):
        rows[name] = matched.numbers(name)
    of_day, of_year = rows.hours_per_day.fillna(24) / 24, share_of_year(rows.season.tolist())
    heat, residue = matched.amounts("heat_kw"), matched.amounts("residue_t_per_year")

    def running(hours: Array) -> Array:
        """The share of such a time in which it runs. A day is one of its season."""
        return np.where(hours > 23, of_day, 1) * np.where(hours > HOURS_PER_YEAR - 1, of_year, 1)

    rows["heat_kw"] = heat.values / running(heat.per_hours)
    per_hours = np.where(residue.is_other, HOURS_PER_YEAR, residue.per_hours)
    rows["residue_t_per_year"] = residue.values * of_day * of_year / running(per_hours)
    told = re.search(
        RESIDUES.partition("biomass|")[2], in_english(matched.heading("residue_t_per_year"))
    )
    if told:
        rows["residue"] = rows.residue.mask(
            rows.residue == "", " ".join(filter(None, told.groups()))
        )
    rows["fuel"] = matched.meanings(
        "fuel", (rows.heat_kw.isna() & rows.engine_kw.notna()).to_numpy()
    )
    return rows


def _tells_all(table: pd.DataFrame) -> bool:
    """Whether each row with residues says something of what they are."""
    return bool(((table.kind + table.residue != "") | ~(table.residue_t_per_year > 0)).all())


def _residue_of(row: dict, fuels: list[str]) -> str | None:
    has_heat, has_residue = row["heat_kw"] > 0, row["residue_t_per_year"] > 0
    if has_heat and np.isnan(row["heat_c"]):
        raise InputError(worded("its heat has no temperature. Give heat_c."))
    if np.isnan([row["heat_kw"], row["residue_t_per_year"]]).all():
        raise InputError(worded("it gives none of heat_kw, engine_kw and residue_t_per_year."))
    if not has_residue:
        return None
    usual = [fuel for word, fuel in _RESIDUE_OF_KIND.items() if word in plain(row["kind"])]
    if not (
        words := [word.removesuffix("s") for word in re.findall("[a-z]+", row["residue"].lower())]
    ):
        if not usual:
            raise InputError(
                worded('its residue has no name. Add a column "residue", such as rice_husk.')
            )
        return usual[0]
    found = [fuel for fuel in fuels if all(word in fuel for word in words)]
    found = [fuel for fuel in found if fuel in usual] or found
    if len(found) != 1:
        hint = " or ".join(found) or nearest(row["residue"], fuels)
        raise InputError(
            worded(
                '"{residue}" does not name one residue. Did you mean {hint}?',
                residue=row["residue"],
                hint=hint,
            )
        )
    return found[0]
