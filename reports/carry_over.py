"""Moves all that may be the user's work from an earlier result into the one that replaces it."""

import filecmp
import itertools
from pathlib import Path

from ..datasets.disk.saving import rename
from ..datasets.disk.system_files import is_system_file
from ..datasets.language import worded
from ..planning.result import INPUTS
from ..planning.result.names import ALL_TECHNOLOGIES, PUBLISHED
from ..planning.result.record import RECORD, disown, has_record, untouched_files


def carry_over(previous: Path, folder: Path) -> list[str]:
    """The notes say what has a new name."""

    def unused(before: str, after: str = "") -> Path:
        names = (f"{before}-{number}{after}" for number in itertools.count(1))
        return next(
            folder / n for n in names if not ((folder / n).exists() or (previous / n).exists())
        )

    untouched, is_recorded, notes = set(untouched_files(previous)), has_record(previous), []
    _carry_inputs(previous, folder, untouched)
    unknown = unused("earlier-result")
    for entry in sorted(previous.iterdir()):
        target = folder / entry.name
        if entry in untouched or entry.name == RECORD:
            continue
        if is_system_file(entry) and target.exists():
            continue
        if entry.name in (PUBLISHED, ALL_TECHNOLOGIES, INPUTS) and entry.is_dir():
            is_outdated = target.exists() or entry.name != PUBLISHED
            if is_outdated and set(_files(entry)) <= untouched:
                continue
            # Under this name, an earlier workbook cannot pass for the new result's.
            target = unused(f"{entry.name}-for-earlier-plan")
            notes.append(
                worded(
                    "The earlier {name} folder is kept as {name2}.",
                    name=entry.name,
                    name2=target.name,
                )
            )
        elif target.exists() and is_recorded:
            target = unused(f"{entry.stem}-edited", entry.suffix)
            notes.append(
                worded(
                    "You had changed {name}. Your version is kept as {name2}.",
                    name=entry.name,
                    name2=target.name,
                )
            )
        elif target.exists():
            unknown.mkdir(exist_ok=True)
            target = unknown / entry.name
        rename(entry, target)
    if unknown.exists():
        notes.append(
            worded(
                "The earlier result is kept in {name}, in case you had changed it.",
                name=unknown.name,
            )
        )
    return notes


def _files(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if not (path.is_dir() or is_system_file(path))]


def _carry_inputs(previous: Path, folder: Path, untouched: set[Path]) -> None:
    """An input stays in its place if the user put it there, or has a study that may name it."""
    has_own_study = any(path not in untouched for path in previous.glob("*.toml"))
    own = []
    for path in _files(previous / INPUTS):
        target = folder / path.relative_to(previous)
        if target.is_file() and filecmp.cmp(path, target, shallow=False):
            if path not in untouched:
                own.append(target)
            untouched.add(path)
        elif has_own_study or path not in untouched:
            untouched.discard(path)
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                rename(path, target)
    disown(folder, own)
