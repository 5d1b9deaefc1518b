"""The user's files on their way into a result, so that it can be planned again anywhere.

A DataFrame in the place of a file is saved as one first.
"""

import hashlib
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from ..datasets import limits
from ..datasets.disk.access import Opened, is_part_of, recording
from ..datasets.errors import InputError
from ..datasets.language import worded
from ..datasets.reasons import Reason, reason
from .result import INPUTS, Result, SiteResult
from .study.input_names import input_files
from .study.schema import BaseStudy

Kind = TypeVar("Kind", Result, SiteResult)


@dataclass(frozen=True)
class Given:
    """`overrides` has the path of one of the `frames` for each DataFrame."""

    overrides: dict[str, object]
    frames: list[Path]
    opened: Opened

    def kept_in(self, result: Kind, study: BaseStudy) -> Kind:
        """With a copy of each input that was read and is small, and a note of any other."""
        copies: dict[str, bytes] = {}
        files = {}
        notes: list[Reason] = []
        for key, (path, name) in input_files(study).items():
            parts = self._read_for(path, Path(name))
            content = b"".join(part or b"" for part in parts.values())
            fits = len(content) <= limits.KEPT_BYTES or path in self.frames
            is_kept = fits and None not in parts.values()
            files[key] = {
                "name": f"{INPUTS}/{name}",
                "kept": is_kept,
                "copies": list(parts) if is_kept else [],
                "sha256": hashlib.sha256(content).hexdigest() if is_kept else None,
            }
            if is_kept:
                copies |= {own: part or b"" for own, part in parts.items()}
            else:
                notes.append(reason("too_large", file=path.name, mb=limits.KEPT_BYTES / 1e6))
                notes.append(reason("not_copied", name=name))

        def with_files(one: Any) -> Any:
            reasons = one.summary["reasons"] | {"notes": one.summary["reasons"]["notes"] + notes}
            summary = one.summary | {"files": files, "reasons": reasons}
            return replace(one, summary=summary, input_files=copies)

        if isinstance(result, Result) and (second := result.all_technologies):
            return replace(with_files(result), all_technologies=with_files(second))
        return with_files(result)

    def _read_for(self, path: Path, name: Path) -> dict[str, bytes | None]:
        """Only what was read, and not all that lies in a folder, by its name in the result."""
        if in_folder := [file for file in self.opened if file.parent == path]:
            return {(name / file.name).as_posix(): self.opened[file] for file in in_folder}
        beside = [file for file in self.opened if file.parent == path.parent]
        main = [f for f in beside if f == path or ("*" in path.name and f.match(path.name))]
        return {
            name.with_name(file.name).as_posix(): self.opened[file]
            for file in beside
            if file in main or any(is_part_of(file.name, each.name) for each in main)
        }


@contextmanager
def as_files(overrides: Mapping[str, object] | None) -> Iterator[Given]:
    """Within this block, each file that is read is recorded."""
    keys, pandas = dict(overrides or {}), sys.modules.get("pandas")
    frames = {k: v for k, v in keys.items() if pandas and isinstance(v, pandas.DataFrame)}
    with recording() as opened, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        files = {key: _saved(key, frame, Path(folder).resolve()) for key, frame in frames.items()}
        opened |= {path: path.read_bytes() for path in files.values()}
        yield Given(keys | files, list(files.values()), opened)


def _saved(key: str, frame: Any, folder: Path) -> Path:
    name = "".join(letter if letter.isalnum() else "_" for letter in key.strip())
    if any(frame.index.names) or frame.index.dtype.kind == "M":
        frame = frame.reset_index()
    if getattr(frame, "active_geometry_name", None) is None:
        frame.to_csv(path := folder / f"{name}.csv", index=False, encoding="utf-8")
        return path
    try:
        frame.rename(columns=str).to_parquet(path := folder / f"{name}.parquet", index=False)
    except (TypeError, ValueError) as error:
        raise InputError(
            worded("{key}: give each column of the frame one type. {error}", key=key, error=error)
        ) from None
    return path
