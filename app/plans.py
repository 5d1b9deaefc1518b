"""One of the two plans of a saved result."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..datasets.errors import InputError
from ..planning import Result
from ..planning.saved import study_as_run
from ..planning.study.io import entries_in, saved_study
from ..planning.study.schema import Study
from ..reports import load_result
from ..reports.names import ALL_TECHNOLOGIES, STUDY
from .study_files import require_confined
from .workspace import Item, Workspace, read_json


@dataclass(frozen=True)
class SavedPlan:
    """The `second` is the one with all technologies. A site study or a comparison has only one."""

    workspace: Workspace
    item: Item
    second: bool

    @classmethod
    def of(cls, workspace: Workspace, name: str, second: bool) -> "SavedPlan":
        item = workspace.item("result", name)
        return cls(workspace, item, second and (item.folder / ALL_TECHNOLOGIES).is_dir())

    @property
    def has_two(self) -> bool:
        return (self.item.folder / ALL_TECHNOLOGIES).is_dir()

    @property
    def folder(self) -> Path:
        return self.item.folder / ALL_TECHNOLOGIES if self.second else self.item.folder

    @property
    def summary(self) -> dict[str, Any]:
        return read_json(self.folder / "summary.json")

    def require_confined(self) -> None:
        """A result from elsewhere may name files there, which its study would then read."""
        entries = entries_in(study_as_run(self.folder), Path(STUDY))
        require_confined(entries, self.folder, self.workspace)

    @property
    def study(self) -> Study:
        self.require_confined()
        return saved_study(self.folder)

    @property
    def result(self) -> Result:
        if not isinstance(loaded := _loaded(self.folder, self.item.changed), Result):
            raise InputError(f'"{self.item.title}" is no regional plan.')
        return loaded


@lru_cache(maxsize=2)
def _loaded(folder: Path, _changed: float) -> object:
    return load_result(folder)
