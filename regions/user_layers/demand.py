"""Reads the user's own places, and the cooling that each wants."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.errors import InputError, all_of
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.matching import Matched
from ...datasets.reading.roles import IGNORE
from ...datasets.reading.seasons import months_of
from ...datasets.reading.words import in_english, words_of
from ...datasets.reasons import few
from ...plants.arrays import HOURS_PER_YEAR
from ..area import Area
from ..cold_chain.commodities import ICE, SPACE, VACCINE
from ..cold_chain.stores import ICING_C
from ..cold_chain.wants import Want
from ..geometry import Plane
from ..settings import DemandSettings
from .by_state import as_supply
from .kinds import KINDS, kind_of
from .point_tables import PointTable, share_of_year
from .roles import DEMAND, INTAKES, LOCAL

_AMOUNTS = ["mean_load_kw", "peak_kw", "tonnes_per_day", "storage_t", "ice_t_per_day", "people"]
_NUMBERS = (*_AMOUNTS, "supply_c")
_OF_PRICES = (
    r"(usd|unit|retail|wholesale|selling|market)?price(usd|type|flag|kg|perkg|usdkg)?|category"
)
_OF_ANY_MARKET = {"weekly", "daily", "urban", "rural", "local", "regional", "central", "general"}


@dataclass(frozen=True, eq=False)
class GivenPlaces:
    """`table` has each one's `name`, `line`, `lon`, `lat`, `x_km` and `y_km`, and its supply."""

    path: Path
    table: pd.DataFrame
    wants: list[Want]


def read_demand(
    path: Path, settings: DemandSettings, sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> GivenPlaces:
    points = PointTable.read(path, DEMAND, sites, area, plane, log, several=["kind"])
    matched, table = points.matched, points.matched.table
    if "name_and_kind" in matched.readings:
        matched.readings["name"] = matched.readings["name_and_kind"]
    prices = [n for n in matched.left if re.fullmatch(_OF_PRICES, in_english(table.saved[n]))]
    table.used.update(prices)
    has_amount = matched.readings.keys() & {*_AMOUNTS, *(role.name for role in INTAKES.values())}
    if prices and table.find("date") is not None and not has_amount:
        # It names what was priced, in a row for each month, and not what is stored.
        log.note("price_list")
        for name in ("commodity", "kind"):
            matched.readings.pop(name, None)
        places = points.places[["lon", "lat"]].assign(name=matched.texts("name"))
        points = points.without(places.duplicated().to_numpy())
    else:
        points = points.without_repeats()
    places = points.understood(partial(_cells, usual_kind=settings.place_kind))
    kinds = set(places.kind[places.commodity == ""])
    is_open = "" in kinds and settings.place_kind == DemandSettings().place_kind
    needless = ["kind"] * ("" not in kinds and VACCINE not in set(places.commodity))
    lacking = ["commodity"] * (is_open or "market" in kinds) + ["kind"] * is_open
    points.matched.require_answers(lacking, needless + ["commodity"] * (not kinds))
    amounts = places[_AMOUNTS]
    is_nothing = amounts.drop(columns="people").eq(0).any(axis=1) | amounts.people.eq(0)
    is_nothing &= ~amounts.drop(columns="people").gt(0).any(axis=1)
    if is_nothing.all():
        raise InputError(
            worded("{path} has no place that is open, and wants more than nothing.", path=path)
        )
    if is_nothing.any():
        named = places[is_nothing]
        log.leave_out("named_zero", list(named.line.astype(str) + " (" + named["name"] + ")"))
    places, log.rows = (each[~is_nothing].reset_index(drop=True) for each in (places, log.rows))
    wants = _wants(places, settings, path, log)
    numbered = (
        places.kind.replace("", "place").str.capitalize() + ", row " + places.line.astype(str)
    )
    places["name"] = log.rows["name"] = places["name"].mask(places["name"] == "", numbered)
    log.rows["keeps"] = [want.commodity for want in wants]
    supply = as_supply({role.name: places[role.name].to_numpy() for role in LOCAL}, log)
    return GivenPlaces(
        path, places[["line", "lon", "lat", "x_km", "y_km", "name"]].assign(**supply), wants
    )


def _cells(matched: Matched, usual_kind: str) -> pd.DataFrame:
    """A row for each place and commodity. Its amounts are those of its season."""
    commodity, season = matched.meanings("commodity"), matched.meanings("season")
    intakes = {name: role for name, role in INTAKES.items() if role.name in matched.readings}
    kind = _kinds(matched, (commodity == "") & (not intakes), usual_kind)
    is_goods = ~np.isin(kind, ["", *KINDS])
    commodity = np.where(is_goods & (commodity == ""), kind, commodity)
    rows = pd.DataFrame({"name": matched.texts("name"), "commodity": commodity, "season": season})
    rows["kind"] = np.where(is_goods, "market", kind)
    is_milk = (rows.commodity == "milk") | ((rows.commodity == "") & (rows.kind == "dairy"))

    def in_season(name: str, is_milk: pd.Series | bool = False) -> NDArray:
        found = matched.amounts(name)
        if (found.is_other & (found.values > 0) & ~np.asarray(is_milk)).any():
            text = worded(
                '"{matched}" is in litres, which only milk can be', matched=matched.heading(name)
            )
            raise InputError(
                worded(
                    '{path}: {text}. If it is milk, state its role as "milk_t_per_day" under '
                    "[columns.demand].",
                    path=matched.table.path,
                    text=text,
                )
            )
        is_yearly = found.per_hours >= HOURS_PER_YEAR - 1
        return found.values / np.where(is_yearly, share_of_year(season), 1)

    for name in (*_NUMBERS, *(role.name for role in LOCAL)):
        rows[name] = in_season(name, is_milk)
    if not intakes:
        return rows
    # The rest of a row's amounts are of the place, and count once.
    bare = rows.assign(**dict.fromkeys(_AMOUNTS, np.nan))
    parts = [
        bare.assign(commodity=name, tonnes_per_day=in_season(role.name, name == "milk"))
        for name, role in intakes.items()
    ]
    taken = pd.concat(parts).dropna(subset="tonnes_per_day")
    if (both := rows[_AMOUNTS[:-1]].notna().any(axis=1) & rows.index.isin(taken.index)).any():
        if len(parts) == 1 and rows.tonnes_per_day[both].isna().all():
            given = taken[["commodity", "tonnes_per_day"]]
            return given.combine_first(rows)[rows.columns]
        others = [name for name in _AMOUNTS[:-1] if rows[name][both].notna().any()]
        for name in others:
            matched.ask(matched.readings[name][0].column, [IGNORE])
    return pd.concat([taken, rows[~rows.index.isin(taken.index)]]).sort_index(kind="stable")


def _kinds(matched: Matched, needed: NDArray, usual_kind: str) -> NDArray:
    """From the columns of kinds, or from the heading of the names. A name alone is no reason."""
    readings, names = matched.readings.get("kind", []), np.array(matched.texts("name"), object)
    of_all = kind_of(matched.heading("name"))
    each = [matched.meanings("kind", False, reading) for reading in readings]
    found = np.full(len(names), "", object)
    for kinds in each:
        keeps = [[KINDS.get(k, ("", k))[1] for k in column] for column in (found, kinds)]
        if (needed & (found != "") & (kinds != "") & (np.array(keeps[0]) != keeps[1])).any():
            matched.ask_which(readings)
            break
        found = np.where(found == "", kinds, found)
    for reading in readings[:1]:
        is_any = [bool(set(words_of(text)[:1]) & _OF_ANY_MARKET) for text in matched.texts("kind")]
        is_of_markets = of_all == "market" or "market" in reading.heading.lower()
        is_told = np.array(is_any, bool) & is_of_markets
        found[is_told & (found == "")] = "market"
        matched.meanings("kind", needed & (found == ""), reading)
    found[found == ""] = of_all
    if not (is_open := needed & (found == "")).any() or "name" not in matched.readings:
        return found
    told, column = np.array(list(map(kind_of, names)), object), matched.readings["name"][0].column
    is_usual = usual_kind == DemandSettings().place_kind
    if "name_and_kind" in matched.readings:
        if is_usual and "market" not in told and (untold := is_open & (told == "")).any():
            raise InputError(
                worded(
                    '{path}: the name "{names}" tells no kind of place. Add a column "kind", or '
                    "set demand.place_kind for such rows.",
                    path=matched.table.path,
                    names=names[untold][0],
                )
            )
        return np.where(is_open, told, found)
    if is_usual and set(told[is_open]) - {"", usual_kind} and not matched.is_stated(column):
        matched.ask(column, ["name_and_kind", "name"])
    return found


def _wants(places: pd.DataFrame, settings: DemandSettings, path: Path, log: Log) -> list[Want]:
    by_kind = {
        "hospital": ("storage_t", settings.hospital_storage_t),
        "clinic": ("storage_t", settings.clinic_storage_t),
        "landing": ("tonnes_per_day", settings.landing_t_per_day),
        "dairy": ("tonnes_per_day", settings.dairy_t_per_day),
        "market": ("storage_t", settings.market_storage_t),
    }
    keepers = {"fish": "landing", ICE: "landing", "milk": "dairy", VACCINE: "clinic"}
    wants, problems, unnamed, filled = [], [], [], []
    for row in places.to_dict("records"):
        try:
            amounts = {name: None if np.isnan(row[name]) else row[name] for name in _NUMBERS}
            if row["commodity"] or row["kind"]:
                commodity = row["commodity"] or KINDS[row["kind"]][1]
            else:
                commodity = ICE if row["supply_c"] <= ICING_C else KINDS[settings.place_kind][1]
                unnamed.append(row["line"])
            want = Want(commodity, months_of(row["season"]), **amounts)
        except InputError as error:
            problems.append(
                worded("{path}, row {line}: {error}", path=path, line=row["line"], error=error)
            )
            continue
        feeds_people = want.people and commodity != VACCINE
        if not (want.has_load or want.has_tonnes or feeds_people or commodity == SPACE):
            kind = row["kind"] if row["kind"] == "hospital" else keepers.get(commodity, "market")
            want = Want(commodity, want.months, **amounts | dict([by_kind[kind]]))
            filled.append(kind)
        wants.append(want)
    if problems:
        raise all_of(problems[:20])
    if unnamed:
        log.warn("no_commodity", file=path.name, rows=few(unnamed), kind=settings.place_kind)
    for kind, count in pd.Series(filled, dtype=object).value_counts().items():
        key, value = by_kind[kind]
        log.warn("load_assumed", file=path.name, count=count, kind=kind, key=key, value=value)
    return wants
