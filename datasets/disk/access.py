"""The one gate that a user's file passes before it is read.

The app confines it to its own folder. A run records what passes, so that its result can keep it.
"""

import glob
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from .. import limits
from ..errors import InputError
from ..language import worded

# The content of each file as it was read, or None if it is too large to keep.
Opened = dict[Path, bytes | None]
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
# What GDAL reads beside a raster or a Shapefile, and our own record of a download.
_IN_PLACE_OF_SUFFIX = {
    ".shp": SHAPEFILE_PARTS,
    **dict.fromkeys([".tif", ".tiff"], (".tfw", ".tifw", ".wld")),
}
_AFTER_NAME = (".aux.xml", ".msk", ".ovr", ".source.json")
_MOST_HELD_BYTES = 20 * limits.KEPT_BYTES
_SHIPPED = (Path(__file__).parents[1], Path(__file__).resolve().parents[1])
_root: ContextVar[Path | None] = ContextVar("root", default=None)
_opened: ContextVar[Opened | None] = ContextVar("opened", default=None)


@contextmanager
def confined(root: Path) -> Iterator[None]:
    token = _root.set(root.resolve())
    try:
        yield
    finally:
        _root.reset(token)


def is_confined() -> bool:
    return _root.get() is not None


@contextmanager
def recording() -> Iterator[Opened]:
    opened: Opened = {}
    token = _opened.set(opened)
    try:
        yield opened
    finally:
        _opened.reset(token)


def require_inside(path: Path) -> None:
    if (root := _root.get()) is None:
        return
    # By its letters first: to resolve the name of a network drive would already reach that.
    for whole in (os.path.abspath, os.path.realpath):
        if not any(Path(whole(path)).is_relative_to(folder) for folder in (root, *_SHIPPED)):
            raise InputError(
                worded(
                    '{name} lies outside the app\'s folder. Add the file under "Own data".',
                    name=path.name,
                )
            )


def is_part_of(name: str, main: str) -> bool:
    """Whether a file of this name is read along with the file called `main`."""
    stem, suffix = os.path.splitext(main.lower())  # noqa: PTH122
    parts = [stem + part for part in _IN_PLACE_OF_SUFFIX.get(suffix, ())]
    return name.lower() in (*parts, *(main.lower() + part for part in _AFTER_NAME))


def admit(path: Path, most_bytes: int) -> None:
    """Every reader calls this before it opens a file."""
    require_inside(path)
    limits.require_size(path, most_bytes)
    beside = path.parent.glob(f"{glob.escape(path.stem)}.*")
    parts = [part for part in beside if is_part_of(part.name, path.name)]
    for part in parts:
        require_inside(part)
    if (opened := _opened.get()) is not None and path not in opened:
        # The reader says what is wrong with a file that cannot be read.
        with suppress(OSError):
            held = sum(len(content) for content in opened.values() if content)
            size = sum(file.stat().st_size for file in (path, *parts))
            is_small = size <= limits.KEPT_BYTES and held <= _MOST_HELD_BYTES
            opened |= {file: file.read_bytes() if is_small else None for file in (path, *parts)}
