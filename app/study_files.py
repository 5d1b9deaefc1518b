"""A study's file as the app reads and changes it: never past the app's folder, never unawares."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..datasets.cache_folder import written_whole
from ..datasets.errors import InputError, all_of
from ..datasets.reading.choices import as_path
from ..datasets.text import read_text
from ..planning.study.editing import edited
from ..planning.study.io import entries_in, kind_with, load_text
from ..planning.study.keys import Key, keys_of
from ..planning.study.schema import HIGHS, Study
from ..planning.study.site import SiteStudy
from ..plants.figures import FILE
from .workspace import Item, Workspace

# Pyomo would take any other name for that of a program to run.
SOLVERS = (HIGHS, "cbc", "glpk", "scip", "gurobi", "cplex")


class ChangedElsewhere(InputError):
    def __init__(self) -> None:
        super().__init__(
            "This study was changed in another tab or program after you opened it, so nothing "
            "was saved. The page now shows that change. Check it, and then save again."
        )


def file_keys(kind: type[Study]) -> dict[str, Key]:
    return {name: key for name, key in keys_of(kind()).items() if key.figure.unit == FILE}


def require_confined(entries: Mapping[str, object], folder: Path, workspace: Workspace) -> None:
    """The keys of a study, and of its scenarios, name nothing outside the app's folder."""
    files, problems = file_keys(Study) | file_keys(SiteStudy), []
    for name, value in entries.items():
        key = name.split(".", 2)[-1] if name.startswith("scenarios.") else name
        if key in files and not _is_inside(str(value).strip(), folder, workspace):
            problems.append(
                f'{name}: "{value}" lies outside the app\'s folder. Add the file under "Own data".'
            )
        if key == "solver.name" and value not in SOLVERS:
            problems.append(f"{name}: in the app, it must be one of {', '.join(SOLVERS)}.")
    if problems:
        raise all_of(problems)


def _is_inside(typed: str, folder: Path, workspace: Workspace) -> bool:
    # By its letters first: to resolve the name of a network drive would already reach that.
    spelt = Path(os.path.normpath(folder / typed.partition("#")[0].replace("\\", "/")))
    if typed.startswith("~") or not spelt.is_relative_to(workspace.root):
        return False
    path = Path(as_path(typed, folder))
    bare = path.with_name(path.name.rpartition("#")[0] or path.name)
    if not (workspace.holds(path) and workspace.holds(bare)):
        return False
    within = bare.iterdir() if bare.is_dir() else bare.parent.glob(bare.name.replace("**", "*"))
    return all(map(workspace.holds, within))


@dataclass(frozen=True)
class StudyFile:
    """The `text` of a study, as it is saved or as it might be."""

    workspace: Workspace
    item: Item
    text: str

    @classmethod
    def of(cls, workspace: Workspace, item: Item) -> "StudyFile":
        return cls(workspace, item, read_text(item.main_file))

    @property
    def version(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()[:16]

    @cached_property
    def entries(self) -> dict[str, object]:
        return entries_in(self.text, Path(self.item.main_file.name))

    @property
    def kind(self) -> type[Study]:
        return kind_with(self.entries)

    @property
    def is_site(self) -> bool:
        return self.kind is SiteStudy

    @cached_property
    def study(self) -> Study:
        self.require_confined()
        return load_text(self.text, self.item.main_file, self.kind)

    def require_confined(self) -> None:
        require_confined(self.entries, self.item.folder, self.workspace)

    def require_sound(self) -> None:
        _ = self.study

    def with_changes(self, changes: Mapping[str, object]) -> "StudyFile":
        return StudyFile(self.workspace, self.item, edited(self.text, changes))

    def save(self, version: str) -> None:
        """`version` is that of the text which the user saw."""
        with self.workspace.lock:
            if StudyFile.of(self.workspace, self.item).version != version:
                raise ChangedElsewhere
            if self.version != version:
                with written_whole(self.item.main_file) as part:
                    part.write_text(self.text, encoding="utf-8")
