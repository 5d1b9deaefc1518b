"""What a study says of one file, after its name: `k.xlsx#sheet=2022;column=Maize;unit=kg`."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..disk.access import require_inside
from ..errors import Doubt, InputError, nearest
from ..language import mark, worded

# It stands for "/" after the "#", which would else part a path.
SLASH = "\N{DIVISION SLASH}"
NAME_THE_FILE = mark('Name the file as "{name}#{choice}={listed}"')
_OTHER_NAMES = {"band": "column", "layer": "sheet"}
# The units that a doubt offers, by subject.
UNITS = {
    "harvest": ("t", "kg", "thousand t", "million t"),
    "cooling": ("kW", "kWh", "MW", "MWh", "RT", "RTh", "Btu/h"),
}


class Choice(NamedTuple):
    """`sheet` is also a layer, a variable, or a file in an archive. `column` is also a band."""

    sheet: str = ""
    column: str = ""
    unit: str = ""
    decimal: str = ""


def as_path(typed: str, folder: Path) -> str:
    """The whole path of a file that a study names, with its choices."""

    def whole(name: str) -> Path:
        require_inside(path := folder / Path(name.replace("\\", "/")).expanduser())
        return path.resolve()

    if re.search(r"[\0\n]", typed) or len(typed) > 2000:
        raise InputError(worded("{typed!r} cannot be the name of a file.", typed=typed[:60]))
    try:
        if stated := re.fullmatch(r"(.+)#(\s*\w+\s*=.*)", typed, re.S):
            return f"{whole(stated[1])}#{stated[2].replace('/', SLASH)}"
        whole(typed).exists()
        return str(whole(typed))
    except (OSError, RuntimeError, UnicodeError):
        raise InputError(
            worded("{typed!r} cannot be the name of a file.", typed=typed[:60])
        ) from None


def chosen(path: Path) -> tuple[Path, Choice]:
    """The file itself, and the choices after its name. A bare word names a sheet."""
    name, _, after = path.name.rpartition("#")
    if not name or ("=" not in after and path.exists()):
        return path, Choice()
    if "=" not in after:
        return path.with_name(name), Choice(after)
    parts = {}
    for part in filter(str.strip, after.replace(SLASH, "/").split(";")):
        key, _, value = (text.strip() for text in part.partition("="))
        key = _OTHER_NAMES.get(key.lower(), key.lower())
        if key not in Choice._fields:
            raise InputError(
                worded(
                    '{path}: "{key}" cannot be stated. Did you mean "{hint}"?',
                    path=path,
                    key=key,
                    hint=nearest(key, Choice._fields),
                )
            )
        parts[key] = value
    if parts.get("decimal", ".") not in (".", ","):
        raise InputError(worded('{path}: decimal must be "." or ",".', path=path))
    return path.with_name(name), Choice(**parts)


def in_doubt(message: str, path: Path, choice: str, options: Iterable[object]) -> InputError:
    """The error for a file that needs a word from its user. The message's "{}" says how to give it.

    Its example is the first of the `options`.
    """
    listed = list(map(str, options))
    remedy = worded(
        NAME_THE_FILE,
        name=path.name,
        choice=choice,
        listed=listed[0],
    )
    before, _, after = message.rpartition("{}")
    return InputError(before + remedy + after).settled_by(Doubt(path.name, choice, listed))


def stated_in(typed: str) -> Choice:
    """Of a file's name as a study has it."""
    return chosen(Path("file#" + typed.partition("#")[2].replace("/", SLASH)))[1]


def with_choice(typed: str, choice: str, value: str) -> str:
    """That name with this stated too, or with an empty `value` no longer stated."""
    parts = stated_in(typed)._asdict() | {_OTHER_NAMES.get(choice, choice): value}
    stated = ";".join(f"{name}={value}" for name, value in parts.items() if value)
    return f"{typed.partition('#')[0]}#{stated}".removesuffix("#")
