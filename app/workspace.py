"""The app's folder, laid out as the command line would have it.

A study is `NAME/study.toml` with its files, and a result is `results/NAME`. A folder keeps its name
for good, as results name their study by it. So the title that a user sees is kept apart.
"""

import itertools
import json
import re
import shutil
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from werkzeug.exceptions import NotFound
from werkzeug.utils import secure_filename

from ..datasets.disk.saving import rename, written_whole
from ..datasets.language import worded
from ..planning.result import FORMAT_VERSION
from ..planning.result.loading import kind_in
from ..planning.result.names import STUDY

Kind = Literal["study", "result"]
MOST_TITLE_LETTERS = 120
_ABOUT, _RESULTS, _PREFERENCES = ".app.json", "results", "preferences.json"


def read_json(path: Path) -> dict[str, Any]:
    """Empty if the file is missing or damaged."""
    try:
        return dict(json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def write_json(path: Path, content: dict[str, Any]) -> None:
    with written_whole(path) as part:
        part.write_text(json.dumps(content), encoding="utf-8")


@dataclass(frozen=True)
class Stored:
    """A study or a result."""

    kind: Kind
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def about(self) -> dict[str, Any]:
        """Its `title`, and for a result the name of its `study`."""
        return read_json(self.folder / _ABOUT)

    @property
    def title(self) -> str:
        return str(self.about.get("title") or self.name)

    @property
    def main_file(self) -> Path:
        return self.folder / (STUDY if self.kind == "study" else "summary.json")

    @property
    def changed(self) -> float:
        return self.main_file.stat().st_mtime

    @property
    def holds(self) -> str | None:
        """Of a result: plan, site or comparison."""
        return kind_in(self.folder)

    def describe(self, **about: object) -> None:
        write_json(self.folder / _ABOUT, self.about | about | {"format_version": FORMAT_VERSION})


class Workspace:
    """Hold `lock` from reading a file to writing it again."""

    def __init__(self, root: Path) -> None:
        self.root, self.lock = root.expanduser().resolve(), threading.RLock()
        self.private = self.root / ".app"
        self.private.mkdir(parents=True, exist_ok=True)

    @property
    def preferences(self) -> dict[str, Any]:
        """The user's `language`, and whether money is shown in `usd`."""
        return read_json(self.private / _PREFERENCES)

    def prefer(self, **choices: object) -> None:
        with self.lock:
            write_json(self.private / _PREFERENCES, self.preferences | choices)

    def remove_unfinished(self, name: str) -> None:
        """A result whose run was cancelled, with what its writing left beside it."""
        home = self._home("result")
        for folder in (home / name, *home.glob(f".{name}.*.new")):
            shutil.rmtree(folder, ignore_errors=True)

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.root)

    def _home(self, kind: Kind, deleted: bool = False) -> Path:
        if deleted:
            return self.private / "deleted" / kind
        return self.root if kind == "study" else self.root / _RESULTS

    def items(self, kind: Kind, deleted: bool = False) -> list[Stored]:
        """The newest first."""
        found = [Stored(kind, folder) for folder in self._home(kind, deleted).glob("[!.]*")]
        found = [each for each in found if each.main_file.is_file() and self.holds(each.main_file)]
        return sorted(found, key=lambda item: -item.changed)

    def find(self, kind: Kind, name: str | None, deleted: bool = False) -> Stored | None:
        return next((item for item in self.items(kind, deleted) if item.name == name), None)

    def item(self, kind: Kind, name: str, deleted: bool = False) -> Stored:
        if (found := self.find(kind, name, deleted)) is None:
            raise NotFound(
                worded("There is no such study or result. It may have been deleted in another tab.")
            )
        return found

    def reserve(self, kind: Kind, title: str) -> tuple[Stored, str]:
        """A new, empty folder, and a title like this one that nothing else has."""
        stem = re.sub(r"[\W_]+", "-", secure_filename(title).lower())[:40].strip("-") or kind
        title = title.strip()[:MOST_TITLE_LETTERS] or kind
        homes = [self._home(kind), self._home(kind, deleted=True)]
        with self.lock:
            titles = {item.title for item in self.items(kind)}
            numbers = (f"-{number}" if number > 1 else "" for number in itertools.count(1))
            name = next(
                name
                for name in (stem + number for number in numbers)
                if name != _RESULTS and not any((home / name).exists() for home in homes)
            )
            (homes[0] / name).mkdir(parents=True)
        others = (f"{title} ({number})" for number in itertools.count(2))
        own = next(each for each in itertools.chain([title], others) if each not in titles)
        return Stored(kind, homes[0] / name), own

    def new_study(self, title: str, text: str, files: dict[str, Path] | None = None) -> Stored:
        item, title = self.reserve("study", title)
        for name, path in (files or {}).items():
            (item.folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, item.folder / name)
        item.describe(title=title)
        with written_whole(item.main_file) as part:
            part.write_text(text, encoding="utf-8")
        return item

    def copy(self, item: Stored, title: str) -> Stored:
        copy, title = self.reserve(item.kind, title)
        shutil.copytree(item.folder, copy.folder, symlinks=True, dirs_exist_ok=True)
        copy.describe(title=title)
        copy.main_file.touch()
        return copy

    def move(self, item: Stored, deleted: bool) -> None:
        """Into the deleted items, or back."""
        home = self._home(item.kind, deleted)
        home.mkdir(parents=True, exist_ok=True)
        with self.lock:
            rename(item.folder, home / item.name)
