"""Harvests from a table of statistics: long or wide, by place or for a whole country."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from . import atlas
from .disk.files import opened_archive
from .errors import InputError, plain
from .findings import Log
from .language import worded
from .reading.choices import UNITS, in_doubt
from .reading.crop_names import crop_in, crop_of
from .reading.measures import heading_unit, units_of
from .reading.units import Unit
from .reading.words import in_english, words_of, year_in
from .reasons import few
from .tables import Table, read_table, table_of_text

_CROP = r"crops?(name|type)?|products?|item|commodity"
_YEARS = ("harvestyear|year|(crop|agricultural|marketing|reference)year", "period", "season")
_PRODUCTION = {"value", "production", "output", "quantity", "amount", "prod", "harvest", "total"}
_OTHER_MEASURE = {"area", "yield", "planted", "price", "usd", "exports", "imports", "seed", "code"}
_OTHER_MEASURE |= {"share", "growth", "change", "consumption", "losses", "stocks", "acreage"}
# Each heading of a country's code, and the code that it holds.
COUNTRY_CODES = {r"\w*m49\w*": "un_code", "areacode(fao)?": "fao_code"}


@dataclass(frozen=True, eq=False)
class Harvests:
    """`amounts` has the `row` of the table, the crop's `name` and `crop`, any `year`, and `t`."""

    table: Table
    amounts: pd.DataFrame


def has_code(texts: list[str], iso3: str, code: str) -> np.ndarray:
    """FAOSTAT writes 068 as '068 for Excel's sake."""
    wanted = str(atlas.codes_of(iso3)[code])
    return np.array([text.lstrip("'0") == wanted for text in texts], bool)


def country_rows(archive_path: Path, iso3: str) -> str:
    """The headings and one country's production, from FAOSTAT's archive of every country's."""

    def own(chunk: pd.DataFrame) -> pd.DataFrame:
        chunk = chunk[chunk.Element == "Production"]
        for pattern, code in COUNTRY_CODES.items():
            if coded := [name for name in chunk if re.fullmatch(pattern, plain(name))]:
                return chunk[has_code(list(chunk[coded[0]]), iso3, code)]
        aliases = atlas.aliases_of(iso3)
        return chunk[
            chunk.Area.isin([a for a in chunk.Area.unique() if plain(_mended(a)) in aliases])
        ]

    with opened_archive(archive_path) as archive:
        tables = [m for m in archive.infolist() if m.filename.lower().endswith(".csv")]
        if not tables:
            raise InputError(worded("{archive_path} holds no CSV file.", archive_path=archive_path))
        with archive.open(max(tables, key=lambda member: member.file_size)) as member:
            try:
                chunks = pd.read_csv(
                    member, dtype=str, encoding="latin-1", chunksize=200_000, keep_default_na=False
                )
                parts = list(map(own, chunks))
            except (ValueError, AttributeError):
                raise InputError(
                    worded(
                        "{archive_path} is not a FAOSTAT download. Unzip it.",
                        archive_path=archive_path,
                    )
                ) from None
    text = io.StringIO()
    pd.concat(parts).map(_mended).to_csv(text, index=False)
    return text.getvalue()


def _mended(text: str) -> str:
    """FAOSTAT's archives have come both in Latin-1 and in UTF-8."""
    try:
        return text.encode("latin-1").decode("utf-8")
    except UnicodeError:
        return text


def read_harvests(path: Path, iso3: str, log: Log) -> Harvests:
    def is_heading(cell: str) -> bool:
        return bool(re.fullmatch(_CROP, in_english(cell)) or crop_in(cell))

    if path.suffix.lower() == ".zip":
        table = table_of_text(path, country_rows(path, iso3), is_heading, log)
    else:
        table = read_table(path, is_heading, first_heading=True, log=log)
    path = table.path
    if (indicator := table.take("indicator|element|variable|measure")) is not None:
        kept = np.array([words_of(text)[:1] == ("production",) for text in table.texts(indicator)])
        if not kept.any():
            raise InputError(
                worded(
                    '{path} has no rows whose {header} is "Production".',
                    path=path,
                    header=table.header[indicator],
                )
            )
        table = table.only(kept)
    if (crop := table.take(_CROP)) is not None:
        table = _of_known_crops(table, crop)
    amounts = pd.concat(list(_amounts(table, crop)) or [pd.DataFrame(columns=["row", "t"])])
    if len(blank := amounts.row[amounts.t.isna()]):
        log.note("blank_harvests", count=len(blank), row=table.rows[blank.min()][0])
    amounts = amounts.dropna(subset="t").reset_index(drop=True)
    if amounts.empty:
        raise InputError(
            worded(
                '{path} gives the harvest of no crop whose residues count. Give columns "crop" '
                'and "production_t", or a column for each crop, such as "maize_t".',
                path=path,
            )
        )
    if (amounts.t < 0).any():
        line = table.rows[amounts.row[amounts.t.idxmin()]][0]
        raise InputError(
            worded("{path}, row {line}: a harvest is below zero.", path=path, line=line)
        )
    crops = [crop_of(name) or ("", 0.0) for name in amounts.name]
    shares = [share for _, share in crops]
    return Harvests(table, amounts.assign(crop=[crop for crop, _ in crops], t=amounts.t * shares))


def _of_known_crops(table: Table, column: int) -> Table:
    names = table.texts(column)
    if "" in names:
        line = table.rows[names.index("")][0]
        raise InputError(
            worded(
                "{path}, row {line}, names no crop. Write the crop in each row.",
                path=table.path,
                line=line,
            )
        )
    if unknown := sorted(name for name in set(names) if crop_of(name) is None):
        table.log.note("crops_without_residues", crops=few(unknown, 12))
    if len(unknown) == len(set(names)):
        raise InputError(
            worded(
                "{path} names no crop whose residues count, such as maize or rice.", path=table.path
            )
        )
    return table.only(crop_of(name) is not None for name in names)


def _columns(table: Table, crop: int | None) -> dict[int, str]:
    """Each column of production, and in a wide table its crop."""
    if table.choice.column and crop is not None:
        return {table.column(table.choice.column): ""}
    groups: dict[tuple[str, int], list[int]] = {}
    for column, heading in enumerate(table.header):
        name, rest = ("", heading) if crop is not None else crop_in(heading) or (None, "")
        words, unit = set(words_of(rest)), heading_unit(_headed(table, column, rest), column)
        if name is None or column in table.used or words & _OTHER_MEASURE:
            continue
        if unit.size_in("ha") or unit.size_in("t / ha") or (unit.size_in("percent") and unit.above):
            continue
        says_so = (
            words & _PRODUCTION
            or unit.size_in("t")
            or (year_in(heading) and set(unit.words) <= {"x", "y"})
        )
        if (crop is None or says_so) and (
            table.is_numeric(column) or re.fullmatch("value|production", in_english(heading))
        ):
            groups.setdefault((name, year_in(heading)), []).append(column)
    found = {}
    for (name, _), columns in groups.items():
        totals = [column for column in columns if "total" in words_of(table.header[column])]
        one = columns[0] if len(columns) == 1 else table.one_of(totals or columns, "production")
        found[one] = name
    return found


def _headed(table: Table, column: int, heading: str) -> Table:
    return replace(table, header=[*table.header[:column], heading, *table.header[column + 1 :]])


def _amounts(table: Table, crop: int | None) -> Iterator[pd.DataFrame]:
    """For each column of production, the crop and the year of each of its cells."""
    dated = [table.find(pattern) for pattern in _YEARS]
    year = next((n for n in dated if n is not None and any(map(year_in, table.texts(n)))), None)
    table.used.add(year)
    years = [year_in(text) for text in table.texts(year)] if year is not None else None
    said, columns = set(), _columns(table, crop)
    for column, name in columns.items():
        heading = table.header[column]
        rest = heading if crop is not None else (crop_in(heading) or ("", ""))[1]
        units = units_of(_headed(table, column, rest), column, beside=True)
        names = table.texts(crop) if crop is not None else [name] * len(units)
        if crop is not None and not any(units):
            units = [
                replace(heading_unit(_headed(table, column, n), column), words=u.words)
                for n, u in zip(names, units, strict=True)
            ]
        tonnes = {unit: _tonnes(table, heading, unit, len(set(units)) > 1) for unit in set(units)}
        for unit, size in tonnes.items():
            words = str(unit) if unit.above else f"{unit} t, as it names no unit".strip()
            said.add(words if size else f"{unit} (no harvest, and left out)")
        is_large = any(0 < (size or 0) <= 1 for size in tonnes.values())
        values = table.numbers(column, blanks=True, large=is_large, with_units=True)
        yield pd.DataFrame(
            {
                "row": np.arange(len(table.rows)),
                "name": names,
                "year": year_in(heading) or (years or 0),
                "t": values * np.array([tonnes[unit] for unit in units], float),
            }
        )
    used = [table.header[column] for column in columns]
    table.log.note("harvest_columns", columns=few(used), units=few(sorted(said)))


def _tonnes(table: Table, heading: str, unit: Unit, is_mixed: bool) -> float | None:
    """In one of this unit. None for the rows of area or of yield in a table that has them too."""
    if not unit.above and not unit.below:
        _require_production(table, heading, unit.words)
        return unit.scale
    size = unit.size_in("t") or unit.size_in("t / year")
    if not size and not (is_mixed and (unit.size_in("ha") or unit.size_in("t / ha"))):
        raise InputError(
            worded(
                '{path}: "{heading}" is in {unit}, and a harvest is a weight. Give the '
                "production, in tonnes.",
                path=table.path,
                heading=heading,
                unit=unit,
            )
        )
    return size


def _require_production(table: Table, heading: str, words: tuple[str, ...]) -> None:
    """A column with no unit is in tonnes, unless a word of it or of the title says otherwise."""
    title = set(words_of(table.title))
    other = (
        (title & {"area", "yield", "price", "prices", "acreage"})
        if "production" not in {*title, *words}
        else set()
    )
    if doubt := sorted(other | set(words) - _PRODUCTION - {"crop", "y", "x"}):
        raise in_doubt(
            worded(
                '{path}: "{heading}" names no unit, and "{doubt}" says that it may not be a '
                "harvest in tonnes. {{}} if it is.",
                path=table.path,
                heading=heading,
                doubt=doubt[0],
            ),
            table.path,
            "unit",
            UNITS["harvest"],
        )
