"""A user's table of places in the region, in which every column and row is accounted for."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ...datasets.errors import InputError, plain
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.matching import Matched
from ...datasets.reading.roles import Role
from ...datasets.reading.seasons import months_of
from ...datasets.reasons import few
from ...datasets.tables import Table
from ...datasets.vector_formats import is_position
from ...datasets.vectors import POINTS, read_features
from ...plants.arrays import Array
from ...plants.hours import MONTH_OF_HOUR
from ..area import Area
from ..geometry import Plane
from .places import located, of_country


@dataclass(frozen=True, eq=False)
class PointTable:
    """`places` has the `line`, `lon`, `lat`, `x_km` and `y_km` of each row that is `matched`.

    The rows that are `unplaced` have no position.
    """

    matched: Matched
    places: pd.DataFrame
    unplaced: Table

    @classmethod
    def read(
        cls,
        path: Path,
        roles: Sequence[Role],
        sites: pd.DataFrame,
        area: Area,
        plane: Plane,
        log: Log,
        may_be_empty: bool = False,
        several: Collection[str] = (),
    ) -> "PointTable":
        """Less the places that lie outside, or are closed."""
        features = read_features(path, POINTS, area.frame, log)
        position, inside = located(features, sites, area, plane)
        table, unplaced = features.table, replace(features.table, rows=list(features.unplaced))
        if of_country(table, area) is not None:
            is_own = of_country(unplaced, area)
            unplaced = unplaced.only([] if is_own is None else is_own)
        if not (inside.any() or may_be_empty):
            raise InputError(
                worded("No place of {path} lies in {name}.", path=path, name=area.name)
            )
        if table.choice.column:
            table.used.discard(table.column(table.choice.column))
        elif table.choice.unit:
            raise InputError(
                worded(
                    '{path}: say which column is in "{unit}".', path=path, unit=table.choice.unit
                )
            )
        table.used.update(n for n, heading in enumerate(table.header) if is_position(heading))
        matched = Matched.of(table.only(inside), roles, ("name", "id", *several))
        if names := matched.readings.get("name"):
            names.sort(key=lambda each: _rank(matched, each.column))
        lon, lat = shapely.get_coordinates(features.shapes[inside]).round(6).T
        lines = [line for line, _ in matched.table.rows]
        places = pd.DataFrame({"line": lines, "lon": lon, "lat": lat})
        places[["x_km", "y_km"]] = position[inside]
        if not inside.all():
            log.warn("rows_outside", count=(~inside).sum(), file=path.name, region=area.name)
            log.leave_out("named_outside", labels(replace(matched, table=table.only(~inside))))
        if unplaced.rows:
            log.leave_out("named_unplaced", labels(replace(matched, table=unplaced)))
        points = cls(matched, places, unplaced)
        return points.without(matched.meanings("status") == "closed", "named_closed")

    def without(self, rows: NDArray[np.bool_], why: str = "") -> "PointTable":
        if why and rows.any():
            self.matched.table.log.leave_out(why, labels(self.matched.only(rows)))
        places = self.places[~rows].reset_index(drop=True)
        return replace(self, matched=self.matched.only(~rows), places=places)

    def without_repeats(self) -> "PointTable":
        table = self.matched.table
        if not table.rows or not (repeated := self.matched.repeats(self.places)).any():
            return self
        table.log.warn("repeated_place", file=table.path.name, rows=few(self.places.line[repeated]))
        return self.without(repeated)

    def understood(self, cells_of: Callable[[Matched], pd.DataFrame]) -> pd.DataFrame:
        """The places, each with what `cells_of` finds in its row. That may give a row twice."""
        cells, log = cells_of(self.matched), self.matched.table.log
        rows = self.places.join(cells, how="right").reset_index(drop=True)
        # Equal rows that are no repeats must stay apart, if they are saved again.
        is_twin = rows.drop(columns="line").duplicated(keep=False)
        log.rows = rows.assign(id=rows.line.astype(str).where(is_twin, ""))
        if self.unplaced.rows:
            apart = replace(self.unplaced, log=Log(columns=log.columns))
            others = replace(self.matched, table=apart, questions=[])
            log.unplaced = pd.DataFrame({"name": others.texts("name")})
            with suppress(InputError):
                log.unplaced = cells_of(others)
        return rows


def _rank(matched: Matched, column: int) -> tuple[bool, ...]:
    """Of a column of names. That of the place itself comes before that of its village or owner."""
    heading = plain(matched.table.saved[column])
    others = ("village", "town", "ward", "state", "district", "region", "adm", "owner", "contact")
    is_of_other = any(word in heading for word in others)
    return not matched.is_stated(column), heading != "name", is_of_other, "name" not in heading


def labels(matched: Matched) -> list[str]:
    """Each row's number, with its name."""
    named = zip(matched.table.rows, matched.texts("name"), strict=True)
    return [f"{line} ({name})" if name else str(line) for (line, _), name in named]


def share_of_year(seasons: Sequence[str] | NDArray) -> Array:
    shares = {each: np.isin(MONTH_OF_HOUR, months_of(each)).mean() for each in set(seasons)}
    return np.array([shares[each] for each in seasons], float)
