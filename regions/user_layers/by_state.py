"""Tables by state: a census, and local prices and hours of supply."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from ...datasets.errors import InputError, all_of
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.matching import Matched
from ...datasets.reading.words import in_english
from ...datasets.reasons import few
from ...datasets.tables import Table, read_table
from ...plants.arrays import Array
from ..area import Area, find_state
from ..settlements import within_states
from .roles import LOCAL
from .settlement_table import people_of
from .site_layers import LayerContext

_STATE = (
    r"(state|province|region|county|governorate|department|district|admin1|adm1)(name|en)?|name"
)
MOST_CENSUS_RATIO = 10


def _by_state(path: Path, area: Area, log: Log) -> tuple[Table, list[str]]:
    """The table, and the state of each row."""
    table = read_table(
        path, lambda cell: re.fullmatch(_STATE, in_english(cell)), first_heading=True, log=log
    )
    column = table.take(_STATE)
    where = worded(
        "a state of {value}", value=area.country.name if area.units is None else "region.boundary"
    )
    known, problems = area.state_names, []
    lines: dict[str, int] = {}
    typed = table.texts(table.column("state") if column is None else column)
    for (line, _), name in zip(table.rows, typed, strict=True):
        try:
            state = find_state(name, known, where)
        except InputError as error:
            problems.append(
                worded("{path}, row {line}: {error}", path=path, line=line, error=error)
            )
            continue
        if lines.setdefault(state, line) != line:
            problems.append(
                worded(
                    "{path}, rows {lines} and {line} are both of {state}. Keep one.",
                    path=path,
                    lines=lines[state],
                    line=line,
                    state=state,
                )
            )
    if problems:
        raise all_of(problems[:20])
    return table, list(lines)


def census_people(path: Path, sites: pd.DataFrame, area: Area, grown: float, log: Log) -> Array:
    """Each site's people, so that each state has `grown` times those of the table."""
    table, states = _by_state(path, area, log)
    given = pd.Series(people_of(table), states)
    table.report_unused()
    if (given <= 0).any():
        raise InputError(
            worded(
                "{path}: the population of {given} must be above zero.",
                path=path,
                given=given.idxmin(),
            )
        )
    so_far = sites.groupby("admin1").population.sum().astype(float)
    if (both := so_far.index.intersection(given.index)).empty:
        raise InputError(worded("{path} has no row for {name}.", path=path, name=area.name))
    if not 1 / MOST_CENSUS_RATIO < given[both].sum() / so_far[both].sum() < MOST_CENSUS_RATIO:
        raise InputError(
            worded(
                "{path} gives {given:,.0f} people where about {so_far:,.0f} live. Give single "
                "people, and not thousands.",
                path=path,
                given=given[both].sum(),
                so_far=so_far[both].sum(),
            )
        )
    log.note("census", people=given[both].sum(), given=len(both), states=len(so_far))
    if others := list(so_far.index.difference(both)):
        log.warn("states_unchanged", file=path.name, states=few(others, 40))
    totals = (grown * given).reindex(so_far.index).fillna(so_far)
    return within_states(sites, sites.population * ~sites.is_town.astype(bool), totals)


def local_supply(matched: Matched, log: Log) -> dict[str, Array]:
    return as_supply({role.name: matched.numbers(role.name) for role in LOCAL}, log)


def as_supply(figures: dict[str, Array], log: Log) -> dict[str, Array]:
    """The columns of `site_table.GIVEN` that these give. An empty cell is NaN."""
    found = {name: values for name, values in figures.items() if not np.isnan(values).all()}
    for name, values in found.items():
        log.note("column_range", column=name, low=np.nanmin(values), high=np.nanmax(values))
    if (hours := found.pop("grid_hours_per_day", None)) is not None:
        found["outage_hours"] = 365 * (24 - hours)
    return found


def with_state_supply(
    path: Path, sites: pd.DataFrame, context: LayerContext, log: Log
) -> pd.DataFrame:
    """What a settlement's own row says stands over its state's."""
    table, states = _by_state(path, context.area, log)
    given = local_supply(matched := Matched.of(table, LOCAL), log)
    matched.require_answers()
    if not given:
        names = ", or ".join(role.name for role in LOCAL)
        raise InputError(worded("{path} needs a column headed {names}.", path=path, names=names))
    if others := sorted(set(sites.admin1) - set(states)):
        log.note("states_on_study", states=few(others, 40))
    for name, values in given.items():
        of_state = sites.admin1.map(pd.Series(values, states)).astype(float)
        sites = sites.assign(**{name: sites[name].fillna(of_state) if name in sites else of_state})
    return sites
