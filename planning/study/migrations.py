"""Brings a stored study to today's format, by setting the keys that keep what it states.

What it leaves unsaid follows today's defaults. Each step takes one format to the next.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...datasets.errors import InputError
from ...datasets.reading.choices import as_path
from ...regions.cold_chain.commodities import AT_PLACES_ONLY, COMMODITIES
from ...regions.user_layers.settings import TableSettings
from .country import COVERAGE, CURRENCY, GRID_PRICE, OF_A_GRID, multiplies, word_of
from .economics import Finance
from .keys import checked, keys_of
from .parsing import Entry, Stated, values_of
from .ranges import CONFIRMED, may_need_confirming
from .schema import PERIOD_YEARS, BaseStudy, Horizon, Study

Keys = dict[str, object]
# From a set of entries, and for a scenario from the study's own keys under them.
Step = Callable[[list[Entry], Keys | None], Keys]


def migrated(stated: Stated, kind: type[BaseStudy]) -> Stated:
    for version in range(stated.version, max(_STEPS) + 1):
        step, own = _STEPS[version], values_of(stated.entries)
        stated = Stated(
            version + 1,
            _with(stated.entries, step(stated.entries, None), kind),
            {name: _with(each, step(each, own), kind) for name, each in stated.scenarios.items()},
        )
    return stated


def _with(entries: list[Entry], added: Keys, kind: type[BaseStudy]) -> list[Entry]:
    known = keys_of(kind()) if added else {}
    new = [Entry(name, value) for name, value in added.items() if name in known]
    return [*new, *(entry for entry in entries if entry.name not in added)]


def _unsaid(keys: Keys, given: Keys) -> Keys:
    return {name: value for name, value in keys.items() if name not in given}


def _from_1(entries: list[Entry], under: Keys | None) -> Keys:
    """Format 1 had no country's figures, no whole projects, and one plan."""
    meant = {
        "defaults.figures": "uniform",
        "defaults.projects": "plant_only",
        "siting.all_technologies": False,
    }
    return _unsaid(meant, values_of(entries)) if under is None else {}


def _from_2(entries: list[Entry], under: Keys | None) -> Keys:
    given = values_of(entries) | _of_tables(entries, under or {})
    added = _unsaid(_coverage_of_2(given, under or {}), given)
    if word_of(given, CURRENCY) == "usd":
        # To name the dollar also made the loan one in dollars.
        usual = {f"finance.{n}": getattr(Finance(), n) for n in ("inflation", "interest_rate")}
        added |= _unsaid(usual, (under or {}) | given)
    added |= _unsaid(_meant_in_2(given), (under or {}) | given)
    for name in AT_PLACES_ONLY:
        # It had no effect, and is now refused.
        if (key := f"commodities.{name}.swing") in given:
            added[key] = COMMODITIES[name].swing
    return added | _unsaid({CONFIRMED: far} if (far := may_need_confirming(given)) else {}, given)


def _meant_in_2(given: Keys) -> Keys:
    """A price included its duty, the baseline collected all, and periods ran from 2025."""
    meant: Keys = {}
    if any(
        name.startswith("costs.") and name.endswith(("usd_per_unit", "fixed_usd")) for name in given
    ):
        meant["project.duty_share"] = 0.0
    if "finance.collected_share" in given:
        meant["finance.baseline_collected_share"] = 1.0
    if isinstance(first := given.get("horizon.base_year"), int) and first % PERIOD_YEARS:
        meant["horizon.round_years"] = False
    years = given.get("horizon.end_year"), given.get("goal.access_year")
    is_early = any(isinstance(year, int) and year <= Horizon().base_year for year in years)
    if is_early or any(n.startswith("limits.") and isinstance(v, list) for n, v in given.items()):
        meant["horizon.base_year"] = 2025
    return meant


def _coverage_of_2(given: Keys, under: Keys) -> Keys:
    """A price of grid power meant a grid at every site, unless the study said where it was."""
    if word_of(given, GRID_PRICE) and not multiplies(given[GRID_PRICE]):
        return {} if word_of(under, COVERAGE) else {COVERAGE: "all"}
    # A site that is modelled as off the grid accepted that grid's other figures.
    is_site = any(name.startswith(("site.", "load.")) for name in given)
    if is_site and given.keys() & OF_A_GRID and word_of(given, "defaults.figures") != "uniform":
        return {COVERAGE: "atlas"}
    return {}


def _of_tables(entries: list[Entry], under: Mapping[str, object]) -> Keys:
    """A table that cannot be read gives nothing here, and its error when the study is loaded."""
    named = [each for each in entries if each.name in ("tables.costs", "tables.prices")]
    if not (named := [each for each in named if str(each.value).strip().lower() != "none"]):
        return {}
    from .price_tables import entries_of

    keys, rate = keys_of(Study()), "tables.currency_per_usd"
    with suppress(InputError):
        paths: dict = {
            each.name.removeprefix("tables."): as_path(str(each.value), each.folder or Path())
            for each in named
        }
        per_usd = checked(keys[rate], {**under, **values_of(entries)}.get(rate, "none"))
        tables = replace(TableSettings(currency_per_usd=per_usd), **paths)
        return {name: value for name, value, _ in entries_of(Study(tables=tables), keys, {})}
    return {}


_STEPS: dict[int, Step] = {1: _from_1, 2: _from_2}
