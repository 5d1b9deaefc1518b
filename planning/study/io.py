"""Reads a study from a name or a TOML file, and writes one out with every default filled in."""

import itertools
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import tomli_w
import tomlkit

from ...datasets.disk.access import is_confined
from ...datasets.errors import Doubt, InputError, all_of
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.choices import as_path
from ...plants.figures import FILE
from .checks import require_sense
from .country import PLACE, with_country, with_coverage, with_scope
from .input_names import with_input_names
from .keys import Key, checked, find_key, keys_of, with_stated, with_value
from .migrations import migrated
from .parsing import FORMAT_VERSION, OF_NAMES, Entry, Stated, read_study, stated_in, values_of
from .paths import YearPath
from .ranges import with_confirmed
from .scenarios import standard_scenarios
from .schema import KNOWN_SOLVERS, BaseStudy, Study
from .site import SiteStudy

Kind = TypeVar("Kind", bound=BaseStudy)
Source = str | os.PathLike[str] | Mapping[str, object] | None

_PRICE_TABLES = {"tables.costs", "tables.prices", "tables.currency_per_usd"}
_PRICE_TABLES |= {"columns.costs", "columns.prices"}
_MOST_PROBLEMS = 20


def load_study(source: Source, overrides: Mapping[str, object], kind: type[Kind]) -> Kind:
    """The study of a file, of a region's name or of some keys, with the overrides on top."""
    return _study(kind, _stated(source, kind).entries, _entries(overrides))


def load_text(text: str, path: Path, kind: type[Kind]) -> Kind:
    """The study that this text would be, if it were saved at this path."""
    return _study(kind, _of_kind(stated_in(text, path), path, kind).entries, [])


def _entries(keys: Mapping[str, object]) -> list[Entry]:
    return [_entry(name.strip(), value) for name, value in keys.items()]


def _entry(name: str, value: object) -> Entry:
    """`local.use_share.Kura` sets one entry of its key."""
    if name.startswith(OF_NAMES) and name.count(".") > 1:
        section, key, own = name.split(".", 2)
        return Entry(f"{section}.{key}", {own.strip("\"'"): value})
    return Entry(name, value)


def _stated(source: Source, kind: type[BaseStudy]) -> Stated:
    if isinstance(source, str) and kind is Study and not _names_a_file(source):
        source = {"region.name": source}
    if source is None or isinstance(source, Mapping):
        return Stated(FORMAT_VERSION, _entries(source or {}), {})
    return _of_kind(read_study(Path(source)), Path(source), kind)


def _of_kind(stated: Stated, path: Path, kind: type[BaseStudy]) -> Stated:
    names = values_of(stated.entries)
    if kind is Study and "site.lat" in names:
        raise InputError(
            worded("{path} describes one site. Run it with: coolsite site {path}", path=path)
        )
    if kind is not Study and "region.name" in names:
        raise InputError(
            worded(
                "{path} describes a region. Run it with coolsite plan, or open one of its plants "
                "with --plant.",
                path=path,
            )
        )
    return migrated(stated, kind)


def study_of_text(
    text: str, overrides: Mapping[str, object], folder: Path | None, iso3: str | None
) -> Study:
    """Of a plan's `study.toml`, with the overrides on top."""
    stated = migrated(stated_in(text, (folder or Path()) / "study.toml"), Study)
    entries = [entry._replace(folder=folder) for entry in stated.entries]
    return _study(Study, entries, _entries(overrides), iso3=iso3)


def entries_in(text: str, path: Path) -> dict[str, object]:
    """The dotted keys that this text of a study sets, unchecked. `path` is for messages."""
    return values_of(stated_in(text, path).entries)


def kind_with(names: Iterable[str]) -> type[BaseStudy]:
    return SiteStudy if any(name.startswith(("site.", "load.")) for name in names) else Study


def kind_of_study(source: str) -> type[BaseStudy]:
    return kind_with(values_of(read_study(Path(source)).entries) if _names_a_file(source) else ())


def load_scenarios(
    source: str | os.PathLike[str], overrides: Mapping[str, object]
) -> dict[str, Study]:
    """The file's own scenarios, or else the shipped ones. A reference always comes first."""
    stated, changes = _stated(source, Study), _entries(overrides)
    studies, problems = {"reference": _study(Study, stated.entries, changes)}, []
    standard = {
        name: _entries(keys) for name, keys in standard_scenarios(studies["reference"]).items()
    }
    for name, own in (stated.scenarios or standard).items():
        twin = name not in studies and name.lower() in map(str.lower, studies)
        if not re.fullmatch(r"\w[\w -]{0,58}\w|\w", name) or name.lower() == "comparison" or twin:
            problems.append(
                worded(
                    '{source}: "{name}" cannot name a folder of its own. Use letters, digits and '
                    "_.",
                    source=source,
                    name=name[:80],
                )
            )
        try:
            studies[name] = _study(Study, stated.entries, changes, own)
        except InputError as error:
            problems.append(f"Scenario {name[:80]}: {error}")
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise all_of(problems)
    return studies


def _study(
    kind: type[Kind],
    entries: list[Entry],
    overrides: list[Entry],
    scenario: Sequence[Entry] = (),
    iso3: str | None = None,
) -> Kind:
    """The country's figures, under the file, under the overrides, under the scenario."""
    every = [*entries, *overrides, *scenario]
    given = values_of(every)
    try:
        placed = _changed(kind(), [entry for entry in every if entry.name in PLACE], [])
        placed.require_place()
        study = with_scope(with_country(placed, given, iso3), placed, given)
    except InputError:
        # Mistakes in the keys come first, and all at once: a misspelt one may be why.
        _changed(kind(), entries, overrides)
        raise
    study = _changed(study, entries, overrides)
    if scenario:
        study = _changed(study, list(scenario), [])
    study.require_place()
    study = _on_its_paths(study, given)
    steps = [values_of(list(step)) for step in (entries, overrides, scenario)]
    study = with_coverage(study, steps)
    require_sense(study, given)
    # A number that a program passes has not been typed, and so is no slip.
    meant = {name for name, value in steps[1].items() if not isinstance(value, str)}
    return with_confirmed(study, steps, meant - steps[2].keys())


def _on_its_paths(study: Kind, given: Mapping[str, object]) -> Kind:
    """At the base year that it ends up with. An item's path stands for its usual fall in price."""
    for name, path in study.paths.items():
        study = with_stated(study, name, path)
        if (change := name.replace("usd_per_unit", "change_per_year")) not in given:
            study = with_value(study, change, 0.0)
    return study


def value_of(entry: Entry, key: Key) -> Any:
    """As the study holds it. In the app, it can name no file or program outside the app."""
    value = checked(key, entry.value)
    if key.figure.unit == FILE and value is not None and entry.folder is not None:
        return as_path(value, entry.folder)
    if key.name == "solver.name" and is_confined() and value not in KNOWN_SOLVERS:
        raise InputError(
            worded(
                "{name}: in the app, it must be one of {names}.",
                name=key.name,
                names=", ".join(KNOWN_SOLVERS),
            )
        )
    return value


def _changed(study: Kind, entries: list[Entry], last: list[Entry]) -> Kind:
    """Tables of costs and prices stand over the `entries`, and the `last` over all."""
    keys = keys_of(study)
    problems: list[str] = []
    doubts: list[Doubt] = []

    def apply(entries: Iterable[Entry]) -> None:
        nonlocal study
        for entry in itertools.takewhile(lambda _: len(problems) < _MOST_PROBLEMS, entries):
            try:
                key = find_key(entry.name, keys)
                value = value_of(entry, key)
            except InputError as error:
                problems.append(f"{entry.place}{error}")
                continue
            study, path = (
                with_stated(study, key.name, value),
                value if isinstance(value, YearPath) else None,
            )
            keys[key.name] = replace(key, value=path.values[0] if path else value, path=path)

    apply([*entries, *(entry for entry in last if entry.name in _PRICE_TABLES)])
    if study.tables.costs or study.tables.prices:
        from .price_tables import entries_of

        try:
            logs: dict[str, Log] = {}
            apply(Entry(*entry) for entry in entries_of(study, keys, logs))
            study = replace(study, read=study.read | logs)
            for key in logs:
                study = with_value(study, f"columns.{key.removeprefix('tables.')}", None)
        except InputError as error:
            problems.append(str(error))
            doubts += error.doubts
    # The study now holds what those tables say, and is saved without them.
    study = replace(study, tables=replace(study.tables, costs=None, prices=None))
    apply(entry for entry in last if entry.name not in _PRICE_TABLES)
    if problems:
        raise all_of(problems, doubts)
    return study


def _names_a_file(source: str) -> bool:
    return source.lower().endswith((".toml", ".txt")) or os.path.isfile(source)  # noqa: PTH113


def study_as_toml(study: BaseStudy) -> str:
    """A result's study file. It gives this study again, whatever a later release's defaults."""
    lines = [f"format_version = {FORMAT_VERSION}"]
    keys, usual = keys_of(with_input_names(study)).values(), keys_of(type(study)())
    for section, members in itertools.groupby(keys, lambda key: key.name.rpartition(".")[0]):
        lines += ["", f"[{section}]"]
        for key in members:
            name = key.name.rpartition(".")[2]
            # Left out, it would get a figure.
            has_default = key.name in study.country or usual[key.name].value is not None
            value = "none" if key.value is None and has_default else key.value
            entry = f"# {name} =" if value is None else tomli_w.dumps({name: value}).strip()
            entry = f"{name} = {key.path}" if key.path else entry
            if key.is_mapping and key.value:
                (table := tomlkit.inline_table()).update(key.value)
                entry = f"{name} = {table.as_string()}"
            unit = f" ({key.figure.unit})" if key.figure.unit else ""
            lines.append(f"{entry:<38} # {key.figure.about}{unit}")
    return "\n".join(lines) + "\n"
