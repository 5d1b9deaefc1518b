"""Several files under one name, and the files inside an archive."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from .. import limits
from ..errors import Doubt, InputError, nearest, plain
from ..language import worded
from .access import require_inside
from .system_files import is_system_file

_BESIDE = (".source.json", ".aux.xml", ".ovr", ".part")
# What EnergyPlus and Climate.OneBuilding send with an EPW file. None has more than it has.
_WITH_EPW = (".stat", ".ddy", ".clm", ".wea", ".rain", ".pvsyst")


def files_of(
    path: Path, suffixes: tuple[str, ...] = (), wanted: Callable[[Path], bool] = bool
) -> list[Path]:
    """The file, those in a folder, or those that a name with * matches, in natural order.

    If any are `wanted`, the others are passed over.
    """
    if path.is_dir():
        found = [p for p in path.iterdir() if not suffixes or p.suffix.lower() in suffixes]
    elif "*" in path.name.partition("#")[0]:
        found = list(path.parent.glob(path.name))
    else:
        return [path]
    found = [p for p in found if p.is_file() and _may_be_input(p)]
    if not found:
        raise InputError(
            worded(
                "{path} holds no files that can be used. Check its name and its folder.", path=path
            )
        )
    found = list(filter(wanted, found)) or found[:1]
    if len(found) > limits.FILES:
        raise InputError(
            worded(
                "{path} names {count:,} files, and the limit is {FILES}.",
                path=path,
                count=len(found),
                FILES=limits.FILES,
            )
        )
    return sorted(found, key=lambda p: re.sub(r"\d+", lambda n: n[0].zfill(9), p.name.lower()))


def _may_be_input(path: Path) -> bool:
    is_beside = path.name.lower().endswith((*_BESIDE, *_WITH_EPW))
    return not (is_beside or is_system_file(path) or path.name.startswith("."))


@contextmanager
def opened_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    """A zip file never yields more than its members declare, so the limit holds as it is read."""
    require_inside(path)
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > limits.UNPACKED_BYTES:
                raise InputError(
                    worded(
                        "{path} unpacks to {size:.1f} GB, and the limit is {UNPACKED_BYTES:g} GB.",
                        path=path,
                        size=size / limits.GB,
                        UNPACKED_BYTES=limits.UNPACKED_BYTES / limits.GB,
                    )
                )
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise InputError(
            worded("{path} is a damaged or locked archive: {error}.", path=path, error=error)
        ) from None


@contextmanager
def unpacked(path: Path, suffixes: tuple[str, ...]) -> Iterator[dict[str, Path]]:
    """The members with these suffixes, by name. They are written under names of our own."""
    with opened_archive(path) as archive, tempfile.TemporaryDirectory() as folder:
        stems: dict[str, int] = {}
        names = [PurePosixPath(name.replace("\\", "/")).name for name in archive.namelist()]
        members = {}
        for member in archive.infolist():
            name = PurePosixPath(member.filename.replace("\\", "/"))
            if name.suffix.lower() in suffixes and not name.name.startswith("."):
                stem = stems.setdefault(str(name.with_suffix("")).lower(), len(stems))
                key = name.name if names.count(name.name) == 1 else "-".join(name.parts)
                members[key] = Path(folder) / f"{stem}{name.suffix.lower()}"
                with archive.open(member) as source, members[key].open("wb") as target:
                    shutil.copyfileobj(source, target)
        yield members


def one_of(names: list[str], wanted: str, path: Path, what: str = "shapes") -> str:
    """The layer or the member that is `wanted`, or else the only one."""
    if not names:
        raise InputError(worded("{path} holds no {what}.", path=path, what=what))
    if len(names) == 1 and not wanted:
        return names[0]
    for name in names:
        if plain(wanted) in (plain(name), plain(Path(name).stem)):
            return name
    hint = nearest(wanted, names) if wanted else names[0]
    error = InputError(
        worded(
            "{path} holds {names}. Name one, as in {name}#{hint}",
            path=path,
            names=", ".join(names),
            name=path.name,
            hint=hint,
        )
    )
    raise error.settled_by(Doubt(path.name, "sheet", names))
