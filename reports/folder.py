"""Writes a result folder so that, whatever goes wrong, no finished work is lost."""

import glob
import itertools
import json
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from ..datasets.disk.saving import rename
from ..datasets.disk.system_files import is_system_file
from ..datasets.errors import FolderError
from ..datasets.language import mark, worded
from ..planning.result import Comparison, Result, SiteResult
from ..planning.result.loading import kind_in
from ..planning.result.names import STUDY, STUDY_AS_RUN
from ..planning.result.record import RECORD, has_record, untouched_files, write_record
from .carry_over import carry_over
from .tasks import NO_HELPERS, Helpers

# The modules that do the writing take a second to load. Helpers need only those of the charts.
CHARTS, PAGE = f"{__package__}.figures.all_charts", f"{__package__}.pages.page"
_KINDS = {
    "plan": mark("a regional plan"),
    "site": mark("a site study"),
    "comparison": mark("a comparison"),
}
_CLOSE = mark("Close any of its files that another program has open")


@dataclass(frozen=True)
class Written:
    """`notes` say where the user's own work was moved to."""

    report: Path
    notes: list[str]


@dataclass(frozen=True)
class Destination:
    """A folder for a `kind` of result, and a mark of the result that it `held` as the run began."""

    folder: Path
    kind: str
    held: tuple[int, int] | None


def write_result(
    result: Result | SiteResult | Comparison,
    folder: str | os.PathLike[str],
    *,
    publish: bool = False,
) -> Path:
    """Write every file of the result, and return the path of its report.

    The folder must be new, empty, or an earlier result. The files are written beside it and swapped
    in only when all are complete. Files that the user added to an earlier result are kept, and
    those that the user changed are kept under another name. If the swap fails, or another run has
    written there meanwhile, the `FolderError` says where this result is.
    `publish` adds a Word report, each figure with its data, a workbook, a PDF brief and GeoTIFFs.
    """
    return write_folder(result, folder, publish).report


def write_folder(
    result: Result | SiteResult | Comparison,
    where: Destination | str | os.PathLike[str],
    publish: bool = False,
    source: str | os.PathLike[str] | None = None,
    helpers: Helpers = NO_HELPERS,
) -> Written:
    """`source` is the study that was run. If it is this folder's own, and edited, it stays."""
    from .files import write_files

    if not isinstance(where, Destination):
        kind = {SiteResult: "site", Comparison: "comparison"}.get(type(result), "plan")
        where = require_writable(where, kind)
    folder, own_study = where.folder, where.folder / STUDY
    fresh, notes = folder.with_name(f".{folder.name}.{uuid.uuid4().hex[:8]}.new"), []
    try:
        with _locked(fresh):
            fresh.mkdir()
            write_files(result, fresh, publish, helpers)
            is_source = source is not None and Path(source).resolve() == own_study
            if is_source and own_study.is_file() and own_study not in untouched_files(folder):
                rename(fresh / STUDY, fresh / STUDY_AS_RUN)
                notes.append(
                    worded(
                        "Your {study} is left as it is. {study_as_run} lists every key.",
                        study=STUDY,
                        study_as_run=STUDY_AS_RUN,
                    )
                )
            write_record(fresh, getattr(result, "study_toml", None))
            notes += _put_in_place(fresh, where)
    except FolderError:
        raise
    except OSError as error:
        raise FolderError(
            worded(
                "The result could not be written to {folder}: {strerror}. {close}, check the "
                "free space, or choose another folder.",
                folder=folder,
                strerror=error.strerror or error,
                close=worded(_CLOSE),
            )
        ) from None
    finally:
        if not has_record(fresh):
            shutil.rmtree(fresh, ignore_errors=True)
    return Written(folder / "report.html", notes + _clear_unfinished(folder))


def require_writable(folder: str | os.PathLike[str], kind: str) -> Destination:
    """Refuse a folder that is not ours, before any time is spent on a plan."""
    folder = Path(folder).expanduser().resolve()
    if _set_aside(folder).is_dir():
        try:
            with _locked(folder):
                _finish_swap(folder)
        except OSError as error:
            raise FolderError(f"{_set_aside(folder)}: {error.strerror}. {_CLOSE}.") from None
    _require_ours(folder, kind)
    if Path.cwd().resolve().is_relative_to(folder):
        raise FolderError(
            worded(
                "{folder} is the folder you are working in. Choose one inside or beside it.",
                folder=folder,
            )
        )
    existing = next(path for path in (folder, *folder.parents) if path.exists())
    if not existing.is_dir():
        raise FolderError(
            worded("{existing} is a file, not a folder. Choose another name.", existing=existing)
        )
    if not os.access(folder.parent if existing == folder else existing, os.W_OK):
        raise FolderError(
            worded("You may not write in {existing}. Choose another folder.", existing=existing)
        )
    return Destination(folder, kind, _mark(folder))


def _require_ours(folder: Path, kind: str) -> None:
    if (
        folder.is_dir()
        and not all(map(is_system_file, folder.iterdir()))
        and not _is_result(folder)
    ):
        raise FolderError(
            worded(
                "{folder} holds other files and is not a Coolsite result, so it is left alone. "
                "Choose a new or empty folder.",
                folder=folder,
            )
        )
    if (held := kind_in(folder) or kind) != kind:
        raise FolderError(
            worded(
                "{folder} holds {kind}, so it is left alone. Choose another folder.",
                folder=folder,
                kind=worded(_KINDS[held]),
            )
        )


def _is_result(folder: Path) -> bool:
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return False
    return isinstance(summary, dict) and {"format_version", "coolsite_version"} <= summary.keys()


def _mark(folder: Path) -> tuple[int, int] | None:
    """It changes with each result that is written there, and with nothing that a user edits."""
    try:
        found = (folder / RECORD).stat()
    except OSError:
        return None
    return found.st_ino, found.st_mtime_ns


@contextmanager
def _locked(folder: Path, wait_s: float = -1) -> Iterator[None]:
    """Against other runs. The system frees the lock of one that is killed."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    path = folder.with_name(f".{folder.name.removeprefix('.')}.lock")
    with FileLock(path, timeout=wait_s):
        try:
            yield
        finally:
            # Windows refuses this, and there the library removes the file.
            with suppress(OSError):
                path.unlink()


def _set_aside(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.previous")


def _put_in_place(fresh: Path, where: Destination) -> list[str]:
    folder = where.folder
    try:
        with _locked(folder):
            if _mark(folder) not in (None, where.held):
                raise FolderError(
                    worded("Another run wrote its result to {folder} meanwhile.", folder=folder)
                )
            _require_ours(folder, where.kind)
            return _swap(fresh, folder)
    except OSError as error:
        if not fresh.exists():
            return [
                worded(
                    "Some of your files are still in {folder}: {strerror}.",
                    folder=_set_aside(folder),
                    strerror=error.strerror,
                )
            ]
        reason = worded(
            "{folder} could not be replaced: {strerror}. {close}.",
            folder=folder,
            strerror=error.strerror,
            close=worded(_CLOSE),
        )
        raise FolderError(
            worded(
                "{value} This result is complete, and is kept in {fresh}",
                value=error if isinstance(error, FolderError) else reason,
                fresh=_kept_beside(fresh, folder),
            )
        ) from None


def _kept_beside(fresh: Path, folder: Path) -> Path:
    """Under a name that shows. A file that cannot be moved can mostly still be copied."""
    names = (folder.with_name(f"{folder.name}-{number}") for number in itertools.count(2))
    beside = next(name for name in names if not name.exists())
    try:
        fresh.rename(beside)
    except OSError:
        try:
            shutil.copytree(fresh, beside)
        except OSError:
            return fresh
        shutil.rmtree(fresh, ignore_errors=True)
    return beside


def _swap(fresh: Path, folder: Path) -> list[str]:
    try:
        if folder.exists():
            rename(folder, _set_aside(folder))
        rename(fresh, folder)
    finally:
        notes = _finish_swap(folder)
    return notes


def _finish_swap(folder: Path) -> list[str]:
    """Complete or undo a swap, even one that a power cut left half done."""
    previous = _set_aside(folder)
    if not previous.is_dir():
        return []
    if not folder.exists():
        rename(previous, folder)
        return []
    if not _is_result(folder):
        return []
    notes = carry_over(previous, folder)
    shutil.rmtree(previous, ignore_errors=True)
    return notes


def _clear_unfinished(folder: Path) -> list[str]:
    """Remove what killed runs left beside this folder, unless it is a finished result."""
    notes = []
    for left in folder.parent.glob(f".{glob.escape(folder.name)}.{'[0-9a-f]' * 8}.new"):
        # A run that still writes there holds its lock.
        with suppress(OSError), _locked(left, wait_s=0):
            if has_record(left):
                notes.append(
                    worded(
                        "An earlier run's result is kept in {left}", left=_kept_beside(left, folder)
                    )
                )
            else:
                shutil.rmtree(left, ignore_errors=True)
    return notes
