"""Paths for pyogrio, which takes what comes before a "!" for the name of an archive."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def to_read(path: Path) -> str:
    """A path of GDAL's own kind is passed on as it is. This one means the whole file."""
    return f"/vsisubfile/0,{path}" if {"!", ";"} & set(str(path)) else str(path)


@contextmanager
def to_write(path: Path) -> Iterator[Path]:
    """SQLite cannot write through such a path, so the file is made elsewhere and then moved."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        made, here = Path(folder, path.name), Path.cwd()
        # The app's jobs run in its folder, and have their temporary files there too.
        yield made.relative_to(here) if made.is_relative_to(here) else made
        shutil.copyfile(made, path)
