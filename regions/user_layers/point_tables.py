"""A user's table of places in the region, read column by column, so that none is overlooked."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from ...datasets.errors import InputError, plain
from ...datasets.findings import Log
from ...datasets.reading.measures import quantity
from ...datasets.reading.words import in_english
from ...datasets.reasons import few
from ...datasets.tables import Table
from ...datasets.vector_formats import is_position
from ...datasets.vectors import POINTS, read_features
from ...plants.arrays import Array
from ..area import Area
from ..geometry import Plane
from .places import located

# What a column's heading says besides its unit, the unit that it is turned into, and its subject.
_IN_ANY_UNIT = {
    "mean_load_kw": ("mean(load)?|load(moyenne|media)", "kW", "cooling"),
    "peak_kw": ("peak(load)?|load(peak|max|maximale|maxima|pointe)", "kW", "cooling"),
    "tonnes_per_day": ("intake|throughput|", "t / day", ""),
    "storage_t": ("storage(capacity)?", "t", ""),
    "ice_t_per_day": ("ice", "t / day", ""),
    "heat_kw": ("(waste)?heat", "kW", ""),
    "residue_t_per_year": ("residue", "t / year", ""),
    "heat_usd_per_kwh": ("heat(price)?|priceheat", "1 / kWh", "money"),
    "residue_usd_per_t": ("residue(price)?|priceresidue", "1 / t", "money"),
}


@dataclass(frozen=True, eq=False)
class PointTable:
    """`places` has the `line`, `lon`, `lat`, `x_km` and `y_km` of each row of the `table`."""

    table: Table
    places: pd.DataFrame

    @classmethod
    def read(
        cls,
        path: Path,
        sites: pd.DataFrame,
        area: Area,
        plane: Plane,
        log: Log,
        may_be_empty: bool = False,
    ) -> "PointTable":
        features = read_features(path, POINTS, area.frame, log)
        position, inside = located(features.shapes, sites, plane)
        # Near a border, a code of the country is surer than the atlas's outline.
        country = features.table.take("iso3c?|countryiso3|country")
        codes = [] if country is None else features.table.texts(country)
        if area.country.iso3 in codes:
            inside &= np.array(codes) == area.country.iso3
        if not (inside.any() or may_be_empty):
            raise InputError(f"No place of {path} lies in {area.name}.")
        if not inside.all():
            log.warn("rows_outside", count=(~inside).sum(), file=path.name, region=area.name)
        table = features.table.only(inside)
        lon, lat = shapely.get_coordinates(features.shapes[inside]).round(6).T
        places = pd.DataFrame({"line": [line for line, _ in table.rows], "lon": lon, "lat": lat})
        places[["x_km", "y_km"]] = position[inside]
        return cls(table, places)

    def texts(self, pattern: str) -> list[str]:
        column = self.table.take(pattern)
        return [""] * len(self.places) if column is None else self.table.texts(column)

    def numbers(self, name: str, others: str, least: float, most: float) -> Array | float:
        """Of the column headed `name`, or as `others` has it. NaN stands for a blank."""
        table, pattern = self.table, f"{plain(name)}|{others}"
        columns = [n for n, title in enumerate(table.header) if re.fullmatch(pattern, plain(title))]
        if len(columns) > 1:
            raise InputError(f"{table.path} has two columns of {name}. Remove one.")
        values: Array | None
        if columns:
            values = table.numbers(columns[0], blanks=True)
        elif (
            values := quantity(table, *_IN_ANY_UNIT[name]) if name in _IN_ANY_UNIT else None
        ) is None:
            return np.nan
        if (wrong := (values < least) | (values > most)).any():
            raise InputError(
                f"{table.path}, row {table.rows[wrong.argmax()][0]}: {name} must be from {least:g} "
                f"to {most:,.0f}, and is {values[wrong][0]:g}."
            )
        return values

    def report_unused(self, weighty: str, known: Iterable[str], log: Log) -> None:
        """A heading that matches `weighty` may hold what the layer is about, and is refused."""
        unused = [
            title
            for column, title in enumerate(self.table.header)
            if column not in self.table.used and not is_position(title)
        ]
        for title in unused:
            if re.search(weighty, plain(title)) or re.search(weighty, in_english(title)):
                raise InputError(
                    f'{self.table.path}: the column "{title}" may matter, and its unit is not '
                    f"known. Head it with one of {', '.join(known)}, or remove it."
                )
        if unused:
            log.note("columns_unused", columns=few(unused, 40))
