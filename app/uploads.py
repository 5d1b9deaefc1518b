"""Where the files that a browser sends are saved. It sends their names without their folders."""

import itertools
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath

from ..datasets.disk.access import is_part_of

# What Windows forbids in a name, and the "#" that starts a study's choices.
_FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*#]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def unused_name(folder: Path, wanted: str) -> Path:
    """As like the user's name as it can be. An earlier file is never replaced."""
    path = PureWindowsPath(_FORBIDDEN.sub("_", PureWindowsPath(wanted).name).strip(". ") or "data")
    stem, suffix = ("_" if _DEVICE.match(path.name) else "") + path.stem[:60], path.suffix[:12]
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in itertools.count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def places_for(uploads: Iterable[str], named: list[Path], folder: Path) -> dict[str, list[Path]]:
    """For each upload, the places in this folder where a study's `named` paths look for it.

    What no name asks for goes to the folder of files that the study names, if it names just one.
    """
    named = [path for path in dict.fromkeys(named) if path.parent.is_relative_to(folder)]
    found: dict[str, list[Path]] = {}
    for upload in uploads:
        name, found[upload] = _plain(PureWindowsPath(upload).name), []
        for path in named:
            if name == _plain(path.name):
                found[upload].append(path)
            elif is_part_of(name, _plain(path.name)):
                found[upload].append(path.with_name(path.stem + name[len(_plain(path.stem)) :]))
            elif "*" in path.name and Path(name).match(_plain(path.name)):
                found[upload].append(unused_name(path.parent, upload))
    taken = {path for paths in found.values() for path in paths}
    sets = [p for p in named if p not in taken and (not p.suffix or p.name.startswith("layers."))]
    rest = sets[0] if len(sets) == 1 else folder
    return {upload: paths or [unused_name(rest, upload)] for upload, paths in found.items()}


def _plain(name: str) -> str:
    """Windows and macOS tell no cases apart, and macOS sends an accent as a letter of its own."""
    return unicodedata.normalize("NFC", name).lower()
