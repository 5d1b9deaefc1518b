"""Opens a result folder as the result that wrote it, in today's format."""

import gzip
import json
import os
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...datasets.disk.gdal_paths import to_read
from ...datasets.disk.system_files import is_system_file
from ...datasets.errors import FolderError
from ...datasets.language import worded
from . import FORMAT_VERSION, INPUTS, Comparison, Result, SiteResult
from .names import ALL_TECHNOLOGIES, DESIGNS, GEOMETRY, GEOPACKAGE, MARKS, STUDY
from .record import require_all_years, require_whole, study_as_run

_KINDS: dict[str, Any] = {"plan": Result, "site": SiteResult, "comparison": Comparison}
# A table that a result may be without, at least in an earlier format.
_OPTIONAL = (
    "equipment",
    "operation",
    "minigrid",
    "technologies",
    "by_state",
    "need",
    "pathway",
    "supply_curve",
    "life_cashflows",
    "minigrid_years",
    "minigrid_hourly",
)
_TEXTS = (
    *("plant_id", "option", "value", "key", "unit", "site", "admin1", "scenario", "region"),
    *("about", "source"),
)


def kind_in(folder: Path) -> str | None:
    return next((kind for kind, file in MARKS.items() if (folder / file).exists()), None)


def load_result(folder: str | os.PathLike[str]) -> Result | SiteResult | Comparison:
    """A saved plan, site study or comparison, which `write_result` can report again."""
    from .migrations import migrated

    folder = Path(folder).expanduser()
    folder = folder.parent if folder.is_file() else folder
    summary, kind = _summary(folder), _KINDS[kind_in(folder) or "plan"]
    parts = {name: _part(folder, name) for name in list(kind.__dataclass_fields__)[1:]}
    try:
        if kind is not Comparison:
            plants = parts["plants" if kind is Result else "options"].iloc[:, 0]
            require_all_years(parts["cashflows"], plants, summary["end_year"])
        result = migrated(kind(summary, **parts), list(found := _files_in(folder)))
    except (ValueError, KeyError) as error:
        raise FolderError(
            worded(
                "{folder} has been changed since it was written: {error}",
                folder=folder,
                error=error,
            )
        ) from None
    if kind is Comparison:
        return result
    # The user may have put other files there since.
    ours = {name for each in result.summary["files"].values() for name in each["copies"]}
    copies = {name: path.read_bytes() for name, path in found.items() if name in ours}
    return replace(result, input_files=copies)


def _summary(folder: Path) -> dict[str, Any]:
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        saved = summary["format_version"]
    except (OSError, ValueError, KeyError, TypeError):
        raise FolderError(
            worded(
                "{folder} is not a Coolsite result: it has no sound summary.json.", folder=folder
            )
        ) from None
    if saved not in range(1, FORMAT_VERSION + 1):
        raise FolderError(
            worded(
                "{folder} has format version {saved}, and this Coolsite reads versions 1 to "
                "{format_version}. Install a newer Coolsite.",
                folder=folder,
                saved=saved,
                format_version=FORMAT_VERSION,
            )
        )
    return summary


def _files_in(folder: Path) -> dict[str, Path]:
    """Those of `INPUTS`, by their names there. A link to another place is none."""
    return {
        path.relative_to(folder / INPUTS).as_posix(): path
        for path in sorted((folder / INPUTS).rglob("*"))
        if path.is_file()
        and not is_system_file(path)
        and path.resolve().is_relative_to(folder.resolve())
    }


def _part(folder: Path, name: str) -> Any:
    import pandas as pd
    import pyogrio

    from .csv_tables import as_typed

    files = {"designs": DESIGNS, "study_toml": STUDY, ALL_TECHNOLOGIES: name}
    path = folder / (GEOPACKAGE if name in GEOMETRY else files.get(name, f"{name}.csv"))
    if name == "input_files":
        return {}
    if name in (*_OPTIONAL, "designs", ALL_TECHNOLOGIES) and not path.exists():
        return None
    if name == ALL_TECHNOLOGIES:
        return load_result(path)
    of_gdal = pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError
    try:
        if name in GEOMETRY:
            return pyogrio.read_dataframe(to_read(path), layer=name)
        if name == "study_toml":
            return study_as_run(folder)
        if name == "designs":
            return json.loads(gzip.decompress(path.read_bytes()))
        require_whole(path)
        kinds = str if name == "inputs" else dict.fromkeys(_TEXTS, str) | {"currency_year": "Int64"}
        table = pd.read_csv(
            path, dtype=kinds, keep_default_na=False, na_values=[""], float_precision="round_trip"
        )
        if len(table.columns) < 2:
            raise ValueError("its columns are not parted by commas")
        return as_typed(table)
    except (OSError, ValueError, EOFError, zlib.error, *of_gdal) as error:
        raise FolderError(
            worded(
                "{path} is missing, or has been changed since it was written: {error}",
                path=path,
                error=error,
            )
        ) from None
