"""Gives each column of a table a role, and asks about any that a default would pass over."""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError, plain, some_of
from ..language import worded
from ..reasons import few
from ..tables import Table
from . import headings
from .amounts import Amounts, Reading
from .roles import IGNORE, UNSAID, Question, Role, value_key

# So many different texts, with none twice, are names or remarks and no kinds.
_LEAST_NAMES = 8
_MOST_VALUES = 40
_AMOUNT = re.compile(r"(about |approx\.? )?\W{0,2}\d(?!\d*[-/.]\d+[-/.]\d{2,4}(?![\d.]))")


@dataclass
class Matched:
    """`readings` are by role, and `left` are the columns that have none."""

    table: Table
    roles: dict[str, Role]
    readings: dict[str, list[Reading]] = field(default_factory=dict)
    left: list[int] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    @classmethod
    def of(cls, table: Table, roles: Sequence[Role], several: Collection[str] = ()) -> "Matched":
        """Of the columns that are not used yet. The roles in `several` may have more than one."""
        matched = cls(table, {role.name: role for role in roles})
        for column, spellings in enumerate(headings.without_groups(table.saved)):
            if column in table.used or not any(table.texts(column)):
                table.used.add(column)
            elif reading := matched._proposed(column, spellings):
                matched.readings.setdefault(reading.role.name, []).append(reading)
            else:
                matched.left.append(column)
        for name, readings in matched.readings.items():
            matched.readings[name] = matched._settled(readings, name in several)
            table.log.sheet.roles |= {table.saved[each.column]: name for each in readings}
        return matched

    def only(self, kept: NDArray[np.bool_]) -> "Matched":
        return replace(self, table=self.table.only(kept))

    def is_stated(self, column: int) -> bool:
        return self.table.log.columns.of(self.table.saved[column]) is not None

    def _proposed(self, column: int, spellings: tuple[str, ...]) -> Reading | None:
        table = self.table
        if stated := table.log.columns.of(table.saved[column]):
            role, unit = stated
            if role is None or role.name not in self.roles:
                return None
            reading = Reading(role, column, spellings[-1], unit, is_sure=True)
            is_bare = role.unit is not None and not headings.has_weight(spellings[-1])
            return reading._replace(heading="") if is_bare and role.unit != "C" else reading
        is_named = bool(table.choice.column) and plain(table.choice.column) == plain(spellings[-1])
        unit = table.choice.unit if is_named else ""
        roles = [r for r in self.roles.values() if self._may_hold(r, column)]
        for heading in spellings:
            for role in roles:
                if headings.is_usual(role, heading):
                    return Reading(role, column, "", unit, is_sure=True)
            found = [Reading(r, column, heading, unit) for r in roles if headings.says(r, heading)]
            if found := [each for each in found if each.role.unit is None or each.fits(table)]:
                return found[0]
        return None

    def _may_hold(self, role: Role, column: int) -> bool:
        """Figures under a word such as "Residue" are not its names."""
        return not (role.meaning and role.name != "season" and self.table.is_numeric(column))

    def _settled(self, readings: list[Reading], may_be_several: bool) -> list[Reading]:
        """What the study states stands alone. The other columns must then be explained too."""
        table, stated = self.table, [each for each in readings if self.is_stated(each.column)]
        if stated and not may_be_several:
            self.left += [each.column for each in readings if each not in stated]
            readings = stated
        table.used.update(each.column for each in readings)
        kinds = {(tuple(table.texts(each.column)), each.unit) for each in readings}
        if len(kinds) > 1 and not may_be_several:
            self.ask_which(readings)
        return stated + [each for each in readings if each not in stated]

    def ask_which(self, readings: list[Reading]) -> None:
        names = " and ".join(map(self._shown, (each.column for each in readings)))
        text = worded("Which of {names} is {name}?", names=names, name=readings[0].role.name)
        for number, each in enumerate(readings):
            options = [each.role.name, IGNORE][:: -1 if number else 1]
            self.questions.append(Question(text, self.table.saved[each.column], options))

    def _shown(self, column: int) -> str:
        some = list(dict.fromkeys(filter(None, self.table.texts(column))))
        samples = "; ".join(text[:30] for text in some[:3]) + " ..." * (len(some) > 3)
        return f'"{self.table.saved[column]}" ({samples})'

    def ask(self, column: int, options: Sequence[str]) -> None:
        text = worded("What is the column {self}?", self=self._shown(column))
        self.questions.append(Question(text, self.table.saved[column], options))

    def heading(self, name: str) -> str:
        return self.table.saved[self.readings[name][0].column] if name in self.readings else ""

    def texts(self, name: str) -> list[str]:
        if name not in self.readings:
            return [""] * len(self.table.rows)
        return self.table.texts(self.readings[name][0].column)

    def meanings(
        self, name: str, needed: NDArray | bool = True, reading: Reading | None = None
    ) -> NDArray:
        """Each row's usual word. One that is not known is asked about, if that row `needed` it."""
        role = self.roles[name]
        assert role.meaning
        if name not in self.readings:
            return np.full(len(self.table.rows), "", object)
        column = (reading or self.readings[name][0]).column
        texts, heading = pd.Series(self.table.texts(column), dtype=object), self.table.saved[column]
        known = {text: role.meaning(text) if text else "" for text in texts.unique()}
        found = texts.map(known).to_numpy(object)
        unknown = list(texts[(found == "") & (texts != "") & needed].unique())
        for text in unknown[:_MOST_VALUES]:
            asked = worded(
                'In "{heading}", what is meant by {names}?',
                heading=heading,
                names=some_of(map(repr, unknown)),
            )
            likely = difflib.get_close_matches(text.lower(), role.values, 1, 0.75) or [UNSAID]
            options = dict.fromkeys([*likely, *role.values, IGNORE])
            self.questions.append(Question(asked, value_key(heading, text), list(options)))
        shown = [*unknown, *(text for text in known if known[text])][:_MOST_VALUES]
        self.table.log.sheet.values[heading] = {text: known[text] for text in shown}
        return found

    def amounts(self, name: str) -> Amounts:
        """NaN stands for a blank. A column in doubt gives no figure until it is settled."""
        table, count = self.table, len(self.table.rows)
        if name not in self.readings:
            return Amounts(np.full(count, np.nan), np.zeros(count), np.zeros(count, bool))
        if (reading := self.readings[name][0]).heading and not reading.fits(table):
            unit = reading.role.unit
            text = worded(
                "In what unit is {self}? It must be {unit} or the like. For crates or bags give "
                'the weight of one, as in "20 kg/day".',
                self=self._shown(reading.column),
                unit=unit,
            )
            if not reading.unit:
                options = [f"{name}; {UNSAID}", IGNORE]
                self.questions.append(Question(text, table.saved[reading.column], options))
                return Amounts(np.ones(count), np.zeros(count), np.zeros(count, bool))
        found, (least, most) = reading.amounts(table), reading.role.valid
        if (wrong := (found.values < least) | (found.values > most)).any():
            raise InputError(
                worded(
                    "{path}, row {rows}: {name} must be from {least:g} to {most:,.0f}, and is "
                    "{values:g}.",
                    path=table.path,
                    rows=table.rows[wrong.argmax()][0],
                    name=name,
                    least=least,
                    most=most,
                    values=found.values[wrong][0],
                )
            )
        return found

    def numbers(self, name: str) -> NDArray[np.float64]:
        return self.amounts(name).values

    def repeats(self, places: pd.DataFrame) -> NDArray[np.bool_]:
        """Rows that say the same as an earlier one, of the same place, and have no other id.

        Rows with no label at all may be different places at one spot.
        """
        table = self.table
        cells = pd.DataFrame([row for _, row in table.rows]).map(str.casefold)
        own = [each.column for readings in self.readings.values() for each in readings]
        labels = [n for n in self.left if headings.tells_rows_apart(table.saved[n])]
        unknown = [n for n in self.left if not self._is_explained(n)]
        same = pd.concat(
            [places[["lon", "lat"]].reset_index(drop=True), cells[own + labels]], axis=1
        )
        is_named = (np.array(self.texts("name")) != "") | (cells[unknown] != "").any(axis=1)
        repeated = (same.duplicated() & is_named).to_numpy()
        for column in unknown:
            if (repeated & ~same.assign(other=cells[column]).duplicated()).any():
                self.ask(column, ["id", IGNORE])
        return repeated

    def _is_explained(self, column: int) -> bool:
        heading = headings.without_groups(self.table.saved)[column][-1]
        return headings.is_of_records(heading) or headings.is_harmless(heading)

    def require_answers(
        self, lacking: Sequence[str] = (), needless: Collection[str] = (), only_hinted: bool = False
    ) -> None:
        """A default stands in for the texts that are `lacking`. No row needs those `needless`.

        A table that is about other things is asked only where a heading says what a role says.
        """
        table, spellings = self.table, headings.without_groups(self.table.saved)
        unfilled = [
            role
            for name, role in self.roles.items()
            if not (role.is_rare or name in needless or all(self.texts(name)))
            and (role.meaning or role.unit is not None)
        ]
        asked = {each.key for each in self.questions}
        for column in sorted(self.left):
            if table.saved[column] in asked or column in table.used:
                continue
            heading = spellings[column][-1]
            roles = [r for r in unfilled if not only_hinted or headings.says(r, heading)]
            if found := list(self._could_be(column, heading, roles, lacking)):
                is_likely = found[0] in (role.name for role in headings.hinted(roles, heading))
                first = [] if is_likely or len(set(found)) == 1 else [UNSAID]
                self.ask(column, [*first, *dict.fromkeys(found), IGNORE])
        if self.questions:
            table.log.sheet.asked = [each.key for each in self.questions]
            raise table.log.columns.asking(table.path, self.questions)
        unused = [table.saved[n] for n in sorted(self.left) if n not in table.used]
        if unused and not only_hinted:
            table.log.note("columns_unused", columns=few(unused, 40))

    def _could_be(
        self, column: int, heading: str, unfilled: list[Role], lacking: Sequence[str]
    ) -> Iterator[str]:
        """The roles that it may have, the likeliest first."""
        texts = list(filter(None, self.table.texts(column)))
        named = [role for role in unfilled if headings.says(role, heading)]
        hinted = headings.hinted(unfilled, heading)
        if not texts or (heading and headings.is_of_records(heading) and not named):
            return
        is_harmless = bool(heading) and headings.is_harmless(heading) and not (named or hinted)
        if 2 * sum(bool(_AMOUNT.match(text)) for text in texts[:200]) > len(texts[:200]):
            figures = [role for role in unfilled if role.unit is not None]
            roles = [] if is_harmless else [*named, *(r for r in hinted if r in figures), *figures]
            fitting = [
                r for r in roles if r in figures and Reading(r, column, heading).fits(self.table)
            ]
            yield from (r.name for r in (fitting if headings.has_weight(heading) else []) or roles)
            return
        different = list(dict.fromkeys(texts))[:200]
        for role in [] if is_harmless else unfilled:
            if role.meaning and 3 * sum(bool(role.meaning(t)) for t in different) >= len(different):
                yield role.name
        is_names = len(set(texts)) == len(texts) >= _LEAST_NAMES
        if not (is_harmless or is_names):
            yield from (role.name for role in [*named, *hinted] if role.unit is None)
            yield from lacking
            yield from ["name"] * (bool(lacking) and "name" not in self.readings)
