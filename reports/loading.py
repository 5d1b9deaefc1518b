"""Opens a result folder as the result that wrote it."""

import dataclasses
import gzip
import json
import os
import zlib
from pathlib import Path, PureWindowsPath
from typing import Any

from ..datasets.disk.gdal_paths import to_read
from ..datasets.disk.system_files import is_system_file
from ..planning.result import FORMAT_VERSION, INPUTS, Comparison, Result, SiteResult
from ..planning.result_words import file_name
from ..planning.saved import require_all_years, require_whole, study_as_run
from .folder import FolderError, kind_in
from .names import ALL_TECHNOLOGIES, DESIGNS

_TEXT = (
    "plant_id",
    "option",
    "value",
    "key",
    "unit",
    "site",
    "admin1",
    "scenario",
    "region",
    "about",
    "source",
)


def load_result(folder: str | os.PathLike[str]) -> Result | SiteResult | Comparison:
    """A saved plan, site study or comparison, which `write_result` can report again."""
    folder = Path(folder).expanduser()
    folder = folder.parent if folder.is_file() else folder
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        saved = summary["format_version"]
    except (OSError, ValueError, KeyError, TypeError):
        raise FolderError(
            f"{folder} is not a Coolsite result: it has no sound summary.json."
        ) from None
    if saved not in range(1, FORMAT_VERSION + 1):
        raise FolderError(
            f"{folder} has format version {saved}, and this Coolsite reads versions 1 to "
            f"{FORMAT_VERSION}. Install a newer Coolsite."
        )
    kind = {"site": SiteResult, "comparison": Comparison}.get(kind_in(folder) or "", Result)
    parts = {
        field.name: _inputs(folder, summary)
        if field.name == "frames"
        else _part(folder, field.name)
        for field in dataclasses.fields(kind)[1:]
    }
    result = kind(summary, **parts)
    if not isinstance(result, Comparison):
        _require_whole(result, folder)
    return _without_paths(result) if saved < 3 else result


def _require_whole(result: Result | SiteResult, folder: Path) -> None:
    try:
        plants = (
            result.plants["plant_id"] if isinstance(result, Result) else result.options["option"]
        )
        require_all_years(result.cashflows, plants, result.summary["end_year"])
    except (ValueError, KeyError) as error:
        raise FolderError(f"{folder} has been changed since it was written: {error}") from None


def _without_paths(result: Any) -> Any:
    """Before format 3, the tables that reports show had the whole path of each file."""
    if isinstance(result, Comparison):
        # Format 1 gives no units, but its paths are whole ones.
        table, columns = result.inputs, result.inputs.columns[1:]
        of_files = (
            table[columns].map(lambda text: bool(PureWindowsPath(str(text)).root)).any(axis=1)
        )
    else:
        table, columns = result.assumptions, ["value"]
        of_files = table.unit == "file"
    table.loc[of_files, columns] = table.loc[of_files, columns].map(file_name)
    return result


def _inputs(folder: Path, summary: dict[str, Any]) -> dict[str, bytes] | None:
    """Without what the user has put there since, and without links to other files."""
    home = folder / INPUTS
    found = {path.relative_to(home).as_posix(): path for path in sorted(home.rglob("*"))}
    if "files" in summary:
        ours = {name for each in summary["files"].values() for name in each["copies"]}
    else:
        ours = {name for name, path in found.items() if not is_system_file(path)}
    return {
        name: path.read_bytes()
        for name, path in found.items()
        if name in ours and path.is_file() and path.resolve().is_relative_to(folder.resolve())
    } or None


def _designs(path: Path) -> dict[str, Any] | None:
    try:
        return json.loads(gzip.decompress(path.read_bytes())) if path.exists() else None
    except (OSError, ValueError, EOFError, zlib.error):
        raise FolderError(f"{path} has been changed since it was written.") from None


def _part(folder: Path, name: str) -> Any:
    if name == ALL_TECHNOLOGIES:
        return load_result(folder / name) if (folder / name).is_dir() else None
    if name == "designs":
        return _designs(folder / DESIGNS)
    if (
        name in ("equipment", "minigrid", "technologies", "by_state")
        and not (folder / f"{name}.csv").exists()
    ):
        return None

    import pandas as pd
    import pyogrio

    from .csv_tables import as_typed
    from .gis.geopackage import GEOMETRY

    suffix = ".toml" if name == "study_toml" else ".csv"
    path = folder / ("plan.gpkg" if name in GEOMETRY else name.removesuffix("_toml") + suffix)
    try:
        if name in GEOMETRY:
            return pyogrio.read_dataframe(to_read(path), layer=name)
        if suffix == ".toml":
            return study_as_run(folder)
        require_whole(path)
        kinds = str if name == "inputs" else dict.fromkeys(_TEXT, str) | {"currency_year": "Int64"}
        table = pd.read_csv(
            path, dtype=kinds, keep_default_na=False, na_values=[""], float_precision="round_trip"
        )
        if len(table.columns) < 2:
            raise ValueError("its columns are not parted by commas")
        return as_typed(table)
    except (
        OSError,
        ValueError,
        pyogrio.errors.DataSourceError,
        pyogrio.errors.DataLayerError,
    ) as error:
        raise FolderError(
            f"{path} is missing, or has been changed since it was written: {error}"
        ) from None
