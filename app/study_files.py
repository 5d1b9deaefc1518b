"""A study's file as the app reads and changes it: never past the app's folder, never unawares."""

import hashlib
import itertools
import os
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..datasets.disk.access import require_inside
from ..datasets.disk.saving import written_whole
from ..datasets.errors import InputError, all_of
from ..datasets.language import worded
from ..datasets.reading.choices import chosen
from ..datasets.text import read_text
from ..planning.study.editing import edited, upgraded
from ..planning.study.io import entries_in, kind_with, load_text, value_of
from ..planning.study.keys import Key, keys_of
from ..planning.study.parsing import VERSION, stated_in
from ..planning.study.schema import BaseStudy, Study
from ..planning.study.site import SiteStudy
from ..plants.figures import FILE
from .workspace import Stored, Workspace


class ChangedElsewhere(InputError):
    def __init__(self) -> None:
        super().__init__(
            worded(
                "This study was changed in another tab or program after you opened it, so "
                "nothing was saved. The page now shows that change. Check it, and then save again."
            )
        )


def file_keys(kind: type[BaseStudy]) -> dict[str, Key]:
    return {name: key for name, key in keys_of(kind()).items() if key.figure.unit == FILE}


def files_named(text: str, path: Path) -> list[Path]:
    """By this text of a study and its scenarios, if it were saved at this path.

    The engine refuses whatever lies outside the app's folder. This has it say so before a run.
    """
    stated, keys = stated_in(text, path), keys_of(SiteStudy()) | keys_of(Study())
    named, problems = [], []
    for entry in itertools.chain(stated.entries, *stated.scenarios.values()):
        key = keys.get(entry.name)
        try:
            if key and key.figure.unit == FILE and (value := value_of(entry, key)):
                named.append(file := chosen(Path(value))[0])
                pattern = file.name.replace("**", "*")
                within = file.iterdir() if file.is_dir() else file.parent.glob(pattern)
                for each in (file, *within):
                    require_inside(each)
            elif key and key.name == "solver.name":
                value_of(entry, key)
        except InputError as error:
            problems.append(f"{entry.name}: {error}")
    if problems:
        raise all_of(problems[:20])
    return named


def mark_earlier_studies(workspace: Workspace) -> None:
    """The app of format 2 stored examples and uploads with no version, which now means today's."""
    for item in [*workspace.items("study"), *workspace.items("study", deleted=True)]:
        if item.about and VERSION not in item.about:
            with suppress(InputError, OSError):
                text, changed = read_text(item.main_file), item.changed
                entries_in(text, item.main_file)
                if VERSION not in tomllib.loads(text):
                    with written_whole(item.main_file) as part:
                        part.write_text(f"{VERSION} = 2\n{text}", encoding="utf-8")
                    os.utime(item.main_file, (changed, changed))
                item.describe()


@dataclass(frozen=True)
class StudyFile:
    """The `text` of a study, as it is saved or as it might be."""

    workspace: Workspace
    item: Stored
    text: str

    @classmethod
    def of(cls, workspace: Workspace, item: Stored) -> "StudyFile":
        return cls(workspace, item, read_text(item.main_file))

    @property
    def version(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()[:16]

    @cached_property
    def entries(self) -> dict[str, object]:
        return entries_in(self.text, Path(self.item.main_file.name))

    @property
    def kind(self) -> type[BaseStudy]:
        return kind_with(self.entries)

    @property
    def is_site(self) -> bool:
        return self.kind is SiteStudy

    @cached_property
    def study(self) -> BaseStudy:
        self.require_confined()
        return load_text(self.text, self.item.main_file, self.kind)

    def require_confined(self) -> None:
        files_named(self.text, self.item.main_file)

    def require_sound(self) -> None:
        _ = self.study

    def with_changes(self, changes: Mapping[str, object]) -> "StudyFile":
        """In today's format, which they are meant in. A study that is unsound keeps its own."""
        text = self.text
        with suppress(InputError):
            text = upgraded(text, self.item.main_file, self.study) if changes else text
        return StudyFile(self.workspace, self.item, edited(text, changes))

    def save(self, version: str) -> None:
        """`version` is that of the text which the user saw."""
        with self.workspace.lock:
            if StudyFile.of(self.workspace, self.item).version != version:
                raise ChangedElsewhere
            if self.version != version:
                with written_whole(self.item.main_file) as part:
                    part.write_text(self.text, encoding="utf-8")
