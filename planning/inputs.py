"""A DataFrame in the place of a file: it is saved as one, which then travels with the result."""

import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

from ..datasets.errors import InputError
from .result import FRAMES, Result, SiteResult

Kind = TypeVar("Kind", Result, SiteResult)


@dataclass(frozen=True)
class Given:
    """`overrides` has the path of one of the `files` for each frame."""

    overrides: dict[str, object]
    files: list[Path]

    def kept_in(self, result: Kind) -> Kind:
        """So that its study still runs from its folder."""
        if not self.files:
            return result
        text = result.study_toml
        for path in self.files:
            quoted = tomli_w.dumps({"": str(path)}).partition(" = ")[2].strip()
            text = text.replace(quoted, f'"{FRAMES}/{path.name}"')
        result = replace(
            result, study_toml=text, frames={p.name: p.read_bytes() for p in self.files}
        )
        second = getattr(result, "all_technologies", None)
        parts: dict[str, Any] = {"all_technologies": self.kept_in(second)} if second else {}
        return replace(result, **parts)


@contextmanager
def as_files(overrides: Mapping[str, object] | None) -> Iterator[Given]:
    keys, pandas = dict(overrides or {}), sys.modules.get("pandas")
    frames = {k: v for k, v in keys.items() if pandas and isinstance(v, pandas.DataFrame)}
    if not frames:
        yield Given(keys, [])
        return
    with tempfile.TemporaryDirectory() as folder:
        files = {key: _saved(key, frame, Path(folder).resolve()) for key, frame in frames.items()}
        yield Given(keys | files, list(files.values()))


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
        raise InputError(f"{key}: give each column of the frame one type. {error}") from None
    return path
