"""What a table's columns can stand for, and what a study says of them in `[columns.<layer>]`."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, nearest, plain
from ..language import mark, worded

IGNORE = "ignore"
# It stands in a line to paste where no answer is likelier than another.
UNSAID = "?"
TO_PASTE = mark("Add this to the study, and choose the true answer in each line:")


class Role(NamedTuple):
    """A figure has a `unit`, which is empty for a count. Text may have a `meaning`.

    `words` is what a heading says besides its unit, and `headings` are whole ones that need no
    unit. `meaning` gives a cell's usual word, or nothing. `also` is a unit of another kind that
    serves, and its size. Of the `is_main` figure a table has only one, among any others.
    """

    name: str
    about: str
    words: str = ""
    unit: str | None = None
    valid: tuple[float, float] = (0, math.inf)
    headings: str = ""
    subject: str = ""
    also: tuple[str, float] | None = None
    meaning: Callable[[str], str] | None = None
    values: tuple[str, ...] = ()
    is_main: bool = False
    is_rare: bool = False


class Question(NamedTuple):
    """The study's line for `key` answers it, with one of the `options`."""

    text: str
    key: str
    options: Sequence[str]


def value_key(heading: str, value: str) -> str:
    return f"{heading}: {value}"


@dataclass(frozen=True)
class Columns:
    """`stated` has a role for a heading, or another text for a `value_key`.

    `asks` says that each of the table's columns must be accounted for.
    """

    layer: str = ""
    roles: tuple[Role, ...] = ()
    asks: bool = False
    stated: Mapping[str, str] = field(default_factory=dict)

    def key_of(self, heading: str) -> str | None:
        if heading in self.stated:
            return heading
        return next((k for k in self.stated if plain(k) == plain(heading) != ""), None)

    def of(self, heading: str) -> tuple[Role | None, str] | None:
        """The role and the unit, if any are stated. A column that is ignored has no role."""
        if (key := self.key_of(heading)) is None:
            return None
        name, _, unit = (part.strip() for part in self.stated[key].partition(";"))
        roles = {plain(role.name): role for role in self.roles} | {IGNORE: None}
        if plain(name) not in roles:
            names = [role.name for role in self.roles]
            raise InputError(
                worded(
                    'columns.{layer}: "{name}" is no role for "{heading}". Did you mean '
                    '"{hint}"? The roles are {names}.',
                    layer=self.layer,
                    name=name,
                    heading=heading,
                    hint=nearest(name, [*names, IGNORE]),
                    names=", ".join(names),
                )
            )
        if unit and ((role := roles[plain(name)]) is None or role.unit is None):
            raise InputError(
                worded(
                    'columns.{layer}: "{name}" takes no unit, and has "{unit}".',
                    layer=self.layer,
                    name=name,
                    unit=unit,
                )
            )
        return roles[plain(name)], unit

    def asking(self, file: object, questions: Sequence[Question]) -> InputError:
        def quoted(text: str) -> str:
            return json.dumps(text, ensure_ascii=False)

        lines = [f"{file}: {' '.join(dict.fromkeys(each.text for each in questions))}"]
        lines += [worded(TO_PASTE)]
        lines += [f"    [columns.{self.layer}]"]
        for _, key, (first, *others) in questions:
            rest = (
                "    # " + worded("or {others}", others=", ".join(map(quoted, others)))
                if others
                else ""
            )
            lines.append(f"    {quoted(key)} = {quoted(first)}{rest}")
        return InputError("\n".join(lines))
