"""The record, kept in a result folder, of what Coolsite wrote there."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

RECORD = ".coolsite.json"


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _rows(path: Path) -> int:
    """Those that are whole: a row ends with the end of its line."""
    content = path.read_bytes()
    return content.count(b"\n") or content.count(b"\r")


def write_record(folder: Path, study_toml: str | None) -> None:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    digests = {path.relative_to(folder).as_posix(): _digest(path) for path in files}
    rows = {path.name: _rows(path) for path in folder.glob("*.csv")}
    record = json.dumps({"files": digests, "rows": rows, "study": study_toml}, indent=2)
    (folder / RECORD).write_text(record, encoding="utf-8")


def _read_record(folder: Path) -> dict:
    try:
        record = json.loads((folder / RECORD).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) and isinstance(record.get("files"), dict) else {}


def disown(folder: Path, paths: Iterable[Path]) -> None:
    """From now on these count as the user's own, and so outlive any later result."""
    names = {path.relative_to(folder).as_posix() for path in paths}
    if names and (record := _read_record(folder)):
        record["files"] = {k: v for k, v in record["files"].items() if k not in names}
        (folder / RECORD).write_text(json.dumps(record, indent=2), encoding="utf-8")


def has_record(folder: Path) -> bool:
    return bool(_read_record(folder))


def require_whole(table: Path) -> None:
    """A copy or a download that broke off leaves a table that reads well, but is short."""
    written = _read_record(table.parent).get("rows")
    if _rows(table) < (written.get(table.name, 0) if isinstance(written, dict) else 0):
        raise ValueError(f"{table.name} is cut off, or has lost rows.")


def require_all_years(cashflows: Any, plants: Iterable[str], end_year: int) -> None:
    """This holds even without a record. The first column has the plant, or the option."""
    ending = cashflows[(cashflows["year"] == end_year) & cashflows["net_usd"].notna()]
    if missing := set(plants) - set(ending.iloc[:, 0]):
        raise ValueError(f"cashflows.csv is cut off, or has lost rows of {min(missing)}.")


def untouched_files(folder: Path) -> list[Path]:
    """Those that are still as Coolsite wrote them. Without a record, none is known to be."""
    written = _read_record(folder).get("files", {})
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return [
        path
        for name, path in found.items()
        if name in written and path.is_file() and _digest(path) == written[name]
    ]


def study_as_run(folder: Path) -> str:
    """The study that gave this result, even if its study.toml has since been edited."""
    return _read_record(folder).get("study") or (folder / "study.toml").read_text(encoding="utf-8")
