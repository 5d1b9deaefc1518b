"""Reads the user's own places, and the cooling that each wants."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ...datasets.errors import InputError, all_of, plain
from ...datasets.findings import Log
from ...datasets.reading.seasons import months_of
from ...datasets.reasons import few
from ...datasets.tables import Table
from ..area import Area
from ..cold_chain.commodities import ICE, SPACE, VACCINE, commodity_named
from ..cold_chain.stores import ICING_C
from ..cold_chain.wants import Want
from ..geometry import Plane
from ..settings import DemandSettings
from .by_state import local_supply
from .people import NAME
from .point_tables import PointTable

# Each column of numbers, its other headings, and its least and its most.
_NUMBERS = {
    "mean_load_kw": ("meankw|averageloadkw", 0, 1e6),
    "peak_kw": ("peakloadkw", 0, 1e6),
    "tonnes_per_day": ("tperday|tonnesday|intaketperday", 0, 1e5),
    "storage_t": ("storagetonnes", 0, 1e6),
    "ice_t_per_day": ("icetonnesperday|icetday", 0, 1e5),
    "supply_c": ("supplytemperaturec", -20, 18),
    "people": ("population", 0, 1e9),
}
# Each kind of place, the words that name it, and what it keeps cold.
_KINDS = {
    "hospital": ("hospital|hopital", VACCINE),
    "clinic": ("clini|health|dispens|matern|medical|sante|salud|saude", VACCINE),
    "landing": ("landing|fish|beach|peche|pesca", "fish"),
    "dairy": ("dairy|milk|lait|leche", "milk"),
    "market": ("market|marche|mercado|packhouse", "vegetables"),
    "building": ("building|hotel|office|school", SPACE),
}
_KIND_HEADING = r"\w*(kind|type)\d*"


@dataclass(frozen=True, eq=False)
class GivenPlaces:
    """`table` has each one's `name`, `line`, `lon`, `lat`, `x_km` and `y_km`, and its supply."""

    path: Path
    table: pd.DataFrame
    wants: list[Want]


def read_demand(
    path: Path, settings: DemandSettings, sites: pd.DataFrame, area: Area, plane: Plane, log: Log
) -> GivenPlaces:
    points = PointTable.read(path, sites, area, plane, log)
    table, places, texts = points.table, points.places, points.texts
    # A list of prices names what was priced, in a row for each month, and not what is stored.
    of_prices = table.find("price|usdprice") is not None and table.find("date") is not None
    places["name"] = texts(f"name|market(name)?|facility(name)?|{NAME}")
    places["kind"] = _kinds(table, list(places["name"]), table.used)
    places["commodity"] = "" if of_prices else texts("commodity|product")
    places["season"] = texts("season|months")
    for name, limits in _NUMBERS.items():
        places[name] = points.numbers(name, *limits)
    places = places.assign(**local_supply(table, log))
    points.report_unused(r"kw|load|tonne|^tons|storage|capacity|demand|temperature", _NUMBERS, log)
    places = _without_repeats(places, of_prices, path, log)
    wants = _wants(places, settings, path, log)
    numbered = (
        places.kind.replace("", "place").str.capitalize() + ", row " + places.line.astype(str)
    )
    places["name"] = places["name"].mask(places["name"] == "", numbered)
    hours = 24 - places.get("outage_hours", np.nan) / 365
    log.rows = places.assign(grid_hours_per_day=np.round(hours, 6))
    return GivenPlaces(path, places.drop(columns=["kind", "commodity", "season", *_NUMBERS]), wants)


def _kind_named(text: str) -> str:
    return next((kind for kind, (words, _) in _KINDS.items() if re.search(words, plain(text))), "")


def _kinds(table: Table, names: list[str], used: set[int | None]) -> list[str]:
    """From the first column of kinds that names one, or else from the name or its heading."""
    columns = [
        n for n, title in enumerate(table.header) if re.fullmatch(_KIND_HEADING, plain(title))
    ]
    used.update(n for n in columns if not any(table.texts(n)))
    columns = [n for n in columns if any(map(_kind_named, set(table.texts(n))))]
    used.update(columns)
    of_all = "market" if table.find("market(name)?") is not None else ""
    return [
        next(filter(None, map(_kind_named, texts)), "") or of_all or _kind_named(name)
        for name, *texts in zip(names, *map(table.texts, columns), strict=True)
    ]


def _without_repeats(places: pd.DataFrame, of_prices: bool, path: Path, log: Log) -> pd.DataFrame:
    """Rows with no name and no load may be different places at one spot."""
    repeated = places.drop(columns="line").duplicated() & (places["name"] != "")
    if of_prices:
        log.note("price_list")
    elif repeated.any():
        rows = few(places.line[repeated])
        log.warn("repeated_place", file=path.name, rows=rows)
    return places[~repeated].reset_index(drop=True)


def _wants(places: pd.DataFrame, settings: DemandSettings, path: Path, log: Log) -> list[Want]:
    by_kind = {
        "hospital": ("storage_t", settings.hospital_storage_t),
        "clinic": ("storage_t", settings.clinic_storage_t),
        "landing": ("tonnes_per_day", settings.landing_t_per_day),
        "dairy": ("tonnes_per_day", settings.dairy_t_per_day),
        "market": ("storage_t", settings.market_storage_t),
    }
    keepers = {commodity: kind for kind, (_, commodity) in _KINDS.items()} | {ICE: "landing"}
    wants, problems, unnamed, filled = [], [], [], []
    for row in places.to_dict("records"):
        try:
            amounts = {name: None if np.isnan(row[name]) else row[name] for name in _NUMBERS}
            if row["commodity"] or row["kind"]:
                commodity = commodity_named(row["commodity"] or _KINDS[row["kind"]][1])
            else:
                commodity = ICE if row["supply_c"] <= ICING_C else _KINDS[settings.place_kind][1]
                unnamed.append(row["line"])
            want = Want(commodity, months_of(row["season"]), **amounts)
        except InputError as error:
            problems.append(f"{path}, row {row['line']}: {error}")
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
