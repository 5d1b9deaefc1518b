"""Reads a study from a name or a TOML file, and writes one out with every default filled in."""

import itertools
import os
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import tomli_w

from ...datasets import limits
from ...datasets.errors import Doubt, InputError, all_of, nearest
from ...datasets.findings import Log
from ...datasets.reading.choices import as_path
from ...datasets.text import read_text
from ...plants.figures import FILE
from ..result import FORMAT_VERSION
from ..saved import study_as_run
from .checks import require_sense
from .country import PLACE, with_country, with_coverage, with_scope
from .keys import Key, checked, keys_of, with_value
from .schema import Study
from .site import SiteStudy

Kind = TypeVar("Kind", bound=Study)


SHIPPED_SCENARIOS = Path(__file__).with_name("scenarios.toml")
_VERSION = "format_version"
_MEANING_OF_1 = {
    "defaults.figures": "uniform",
    "defaults.projects": "plant_only",
    "siting.all_technologies": False,
}
_PRICE_TABLES = ("tables.costs", "tables.prices", "tables.currency_per_usd")


class _Entry(NamedTuple):
    """A key as it was given, where that was, and the folder that its paths start from."""

    name: str
    value: object
    place: str = ""
    folder: Path = Path()


def load_study(
    source: str | os.PathLike[str] | None, overrides: Mapping[str, object], kind: type[Kind]
) -> Kind:
    """The study of a file or of a region's name, with the overrides on top."""
    return _study(kind, *_given(source, overrides, kind))


def load_text(text: str, path: Path, kind: type[Kind]) -> Kind:
    """The study that this text would be, if it were saved at this path."""
    return _study(kind, _migrated(_own_entries(text, path, kind), kind), [])


def _own_entries(text: str, path: Path, kind: type[Study]) -> list[_Entry]:
    entries = _entries(path, text, _parsed(path, text))
    entries = [entry for entry in entries if not entry.name.startswith("scenarios.")]
    _require_kind(path, [entry.name for entry in entries], kind)
    return entries


def _given(
    source: str | os.PathLike[str] | None, overrides: Mapping[str, object], kind: type[Study]
) -> tuple[list[_Entry], list[_Entry]]:
    entries: list[_Entry] = []
    if isinstance(source, str) and kind is Study and not _names_a_file(source):
        entries.append(_Entry("region.name", source))
    elif source is not None:
        entries = _own_entries(_text(Path(source)), Path(source), kind)
    changes = [_Entry(name.strip(), value) for name, value in overrides.items()]
    return _migrated(entries, kind), changes


def _migrated(entries: list[_Entry], kind: type[Study]) -> list[_Entry]:
    """Without its version, and with the keys that keep an earlier version's meaning."""
    version = next((entry.value for entry in entries if entry.name == _VERSION), FORMAT_VERSION)
    kept = _MEANING_OF_1 if version == 1 else {}
    first = [
        _Entry(name, value) for name, value in kept.items() if not name.startswith(kind.unused)
    ]
    return first + [entry for entry in entries if entry.name != _VERSION]


def saved_study(folder: Path) -> Study:
    """The study that gave the plan in this folder."""
    try:
        return study_of_text(study_as_run(folder), {}, folder)
    except OSError as error:
        raise InputError(f"{folder / 'study.toml'} cannot be read: {error.strerror}.") from None


def study_of_text(text: str, overrides: Mapping[str, object], folder: Path = Path()) -> Study:
    """Of a plan's `study.toml`, with the overrides on top."""
    path = folder / "study.toml"
    entries = [_Entry(*entry, f"{path}: ", folder) for entry in flatten(_parsed(path, text))]
    changes = [_Entry(name.strip(), value) for name, value in overrides.items()]
    return _study(Study, _migrated(entries, Study), changes)


def entries_in(text: str, path: Path) -> dict[str, object]:
    """The dotted keys that this text of a study sets, unchecked. `path` is for messages."""
    return dict(flatten(_parsed(path, text)))


def kind_with(names: Iterable[str]) -> type[Study]:
    return SiteStudy if any(name.startswith(("site.", "load.")) for name in names) else Study


def kind_of_study(source: str) -> type[Study]:
    return kind_with(dict(flatten(_content(Path(source)))) if _names_a_file(source) else ())


def load_scenarios(
    source: str | os.PathLike[str], overrides: Mapping[str, object]
) -> dict[str, Study]:
    """The file's own scenarios, or else the shipped ones. A reference always comes first."""
    given, path = _given(source, overrides, Study), Path(source)
    base = _study(Study, *given)
    if not (_names_a_file(os.fspath(source)) and _content(path).get("scenarios")):
        path = SHIPPED_SCENARIOS
    scenarios, studies, problems = _content(path)["scenarios"], {"reference": base}, []
    if not isinstance(scenarios, dict) or not all(
        isinstance(keys, dict) for keys in scenarios.values()
    ):
        raise InputError(
            f"{path}: give each scenario a heading of its own, such as [scenarios.low_prices]."
        )
    for name, keys in scenarios.items():
        twin = name not in studies and name.lower() in map(str.lower, studies)
        if not re.fullmatch(r"\w[\w -]{0,58}\w|\w", name) or name.lower() == "comparison" or twin:
            problems.append(
                f'{path}: "{name}" cannot name a folder of its own. Use letters, digits and _.'
            )
        try:
            own = _entries(path, _text(path), keys, f"scenarios.{name}.")
            studies[name] = _study(Study, *given, own)
        except InputError as error:
            problems.append(f"Scenario {name}: {error}")
    if problems:
        raise all_of(problems)
    return studies


def _study(
    kind: type[Kind],
    entries: list[_Entry],
    overrides: list[_Entry],
    scenario: Sequence[_Entry] = (),
) -> Kind:
    """The country's figures, under the file, under the overrides, under the scenario."""
    every = [*entries, *overrides, *scenario]
    try:
        placed = _changed(kind(), [entry for entry in every if entry.name in PLACE], [])
        placed.require_place()
        given = {entry.name: entry.value for entry in every}
        study = with_scope(with_country(placed, given), placed, given)
    except InputError:
        # Mistakes in the keys come first, and all at once: a misspelt one may be why.
        _changed(kind(), entries, overrides)
        raise
    study = _changed(study, entries, overrides)
    if scenario:
        study = _changed(study, list(scenario), [])
    study.require_place()
    steps = [{entry.name: entry.value for entry in step} for step in (entries, overrides, scenario)]
    study = with_coverage(study, steps)
    require_sense(study)
    return study


def _changed(study: Kind, entries: list[_Entry], last: list[_Entry]) -> Kind:
    """Tables of costs and prices stand over the `entries`, and the `last` over all."""
    keys, problems = keys_of(study), []
    doubts: list[Doubt] = []

    def apply(entries: Iterable[_Entry]) -> None:
        nonlocal study
        for name, given, place, folder in entries:
            try:
                value = checked(_find_key(name, keys), given)
                if keys[name].figure.unit == FILE and value is not None:
                    value = as_path(value, folder)
            except InputError as error:
                problems.append(f"{place}{error}")
                continue
            study, keys[name] = with_value(study, name, value), replace(keys[name], value=value)

    apply([*entries, *(entry for entry in last if entry.name in _PRICE_TABLES)])
    if study.tables.costs or study.tables.prices:
        from .price_tables import entries_of

        try:
            logs: dict[str, Log] = {}
            apply(_Entry(*entry) for entry in entries_of(study.tables, keys, logs))
            study = replace(study, read=study.read | logs)
        except InputError as error:
            problems.append(str(error))
            doubts += error.doubts
    # The study now holds what those tables say, and is saved without them.
    study = replace(study, tables=replace(study.tables, costs=None, prices=None))
    apply(entry for entry in last if entry.name not in _PRICE_TABLES)
    if problems:
        raise all_of(problems, doubts)
    return study


def _require_kind(path: Path, names: list[str], kind: type[Study]) -> None:
    if kind is Study and "site.lat" in names:
        raise InputError(f"{path} describes one site. Run it with: coolsite site {path}")
    if kind is not Study and "region.name" in names:
        raise InputError(
            f"{path} describes a region. Run it with coolsite plan, or open one of its plants "
            "with --plant."
        )


def _names_a_file(source: str) -> bool:
    return source.lower().endswith((".toml", ".txt")) or os.path.isfile(source)  # noqa: PTH113


def _text(path: Path) -> str:
    limits.require_size(path, limits.STUDY_BYTES)
    return read_text(path)


def _content(path: Path) -> dict[str, Any]:
    return _parsed(path, _text(path))


def _parsed(path: Path, text: str) -> dict[str, Any]:
    try:
        content = tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path} is not a valid study file: it has too many brackets.") from None
    except ValueError as error:
        raise InputError(
            f"{path} is not a valid study file: {error}. Write each line as key = value, with "
            'text in straight "quotes", paths with /, and numbers like 0.08 or 2000000.'
        ) from None
    version = content.get(_VERSION, FORMAT_VERSION)
    if type(version) is not int or version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{path} has format_version {version}, and this Coolsite reads versions 1 to "
            f"{FORMAT_VERSION}. Install a newer Coolsite."
        )
    return content


def _entries(path: Path, text: str, content: dict[str, Any], heading: str = "") -> list[_Entry]:
    lines = _lines(text)
    return [
        _Entry(
            name,
            value,
            f"{path}, line {lines[heading + name]}: " if heading + name in lines else f"{path}: ",
            path.parent,
        )
        for name, value in flatten(content)
    ]


def flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _lines(text: str) -> dict[str, int]:
    section, lines = "", {}
    for number, line in enumerate(text.splitlines(), start=1):
        if header := re.match(r"\s*\[([^\]]+)\]", line):
            section = header[1].strip() + "."
        else:
            lines[section + line.partition("=")[0].strip()] = number
    return lines


def _find_key(name: str, keys: dict[str, Key]) -> Key:
    if name in keys:
        return keys[name]
    # A key under the wrong heading, or under none, is a likelier slip than a misspelling.
    last = name.rpartition(".")[2]
    moved = [key for key in keys if key.endswith(f".{last}")]
    raise InputError(f'"{name}" is not a study key. Did you mean "{nearest(name, moved or keys)}"?')


def study_as_toml(study: Study) -> str:
    """A study file that gives this study again, whatever the defaults of a later release."""
    lines = [f"format_version = {FORMAT_VERSION}"]
    keys, usual = keys_of(study).values(), keys_of(type(study)())
    for section, members in itertools.groupby(keys, lambda key: key.name.rpartition(".")[0]):
        lines += ["", f"[{section}]"]
        for key in members:
            name = key.name.rpartition(".")[2]
            # Left out, it would get a figure.
            has_default = key.name in study.country or usual[key.name].value is not None
            value = "none" if key.value is None and has_default else key.value
            entry = f"# {name} =" if value is None else tomli_w.dumps({name: value}).strip()
            unit = f" ({key.figure.unit})" if key.figure.unit else ""
            lines.append(f"{entry:<38} # {key.figure.about}{unit}")
    return "\n".join(lines) + "\n"
