"""The names that a study's files have in its result, which holds no path of the user's computer."""

from pathlib import Path
from typing import TypeVar

from ...datasets.reading.choices import chosen
from ...plants.figures import FILE
from .keys import keys_of, with_value
from .schema import BaseStudy

# The folder, within a result, of its copies of the user's files.
INPUTS = "inputs"
Kind = TypeVar("Kind", bound=BaseStudy)


def _path(value: str) -> Path:
    """A result of format 2 may bring a path of Windows to another system."""
    return Path(value if Path(value).is_absolute() else value.replace("\\", "/"))


def input_files(study: BaseStudy) -> dict[str, tuple[Path, str]]:
    """By key: the file, folder or pattern that it names, and the name of that under `INPUTS`.

    A file keeps its own name, which may say what it holds. So the second of two that share a name
    gets a folder, as does any set of files.
    """
    found: dict[str, tuple[Path, str]] = {}
    taken: dict[str, Path] = {}
    for name, key in keys_of(study).items():
        if key.figure.unit == FILE and key.value is not None:
            path = chosen(_path(key.value))[0]
            if path.is_absolute() and path.is_dir():
                found[name] = path, name
            elif "*" in path.name or taken.setdefault(path.name.casefold(), path) != path:
                found[name] = path, f"{name}/{path.name}"
            else:
                found[name] = path, path.name
    return found


def with_input_names(study: Kind) -> Kind:
    """As its result has it. What is stated after a file's name stays."""
    keys = keys_of(study)
    for key, (path, name) in input_files(study).items():
        choices = _path(keys[key].value).name.removeprefix(path.name)
        study = with_value(study, key, f"{INPUTS}/{name}{choices}")
    return study
