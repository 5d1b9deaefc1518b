"""One of the two plans of a saved result."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..datasets.errors import InputError
from ..datasets.language import ENGLISH, language, worded
from ..planning import Result
from ..planning.result.names import ALL_TECHNOLOGIES, PUBLISHED
from ..planning.result.record import study_as_run
from ..planning.study.io import study_of_text
from ..planning.study.schema import Study
from ..reports import load_result
from .workspace import Stored, Workspace, read_json

LARGE_INPUTS = "large_inputs"


@dataclass(frozen=True)
class SavedPlan:
    """The `second` is the one with all technologies. A site study or a comparison has only one."""

    workspace: Workspace
    item: Stored
    second: bool

    @classmethod
    def of(cls, workspace: Workspace, name: str, second: bool | None) -> "SavedPlan":
        """With no word on which, it is the recommended one."""
        item = workspace.item("result", name)
        if second is None:
            second = read_json(item.folder / "summary.json").get("recommended") == ALL_TECHNOLOGIES
        return cls(workspace, item, second and (item.folder / ALL_TECHNOLOGIES).is_dir())

    @property
    def has_two(self) -> bool:
        return (self.item.folder / ALL_TECHNOLOGIES).is_dir()

    @property
    def folder(self) -> Path:
        return self.item.folder / ALL_TECHNOLOGIES if self.second else self.item.folder

    @property
    def published(self) -> Path:
        """The folder of its documents, in the language that is being written."""
        return self.item.folder / (
            PUBLISHED if language() == ENGLISH else f"{PUBLISHED}-{language()}"
        )

    @property
    def origin(self) -> str:
        """The title of the study that it comes from."""
        study = self.workspace.find("study", self.item.about.get("study"))
        return study.title if study else self.item.about.get("origin", "")

    @property
    def summary(self) -> dict[str, Any]:
        return read_json(self.folder / "summary.json")

    @property
    def study(self) -> Study:
        """For its figures. Its files are only named."""
        return study_of_text(study_as_run(self.folder), {}, None, self.summary.get("country"))

    @property
    def large_inputs(self) -> dict[str, str]:
        """By key, the files that it holds no copy of, as named from the app's folder."""
        return self.item.about.get(LARGE_INPUTS, {})

    @property
    def result(self) -> Result:
        if not isinstance(loaded := _loaded(self.folder, self.item.changed), Result):
            raise InputError(worded('"{title}" is no regional plan.', title=self.item.title))
        return loaded


@lru_cache(maxsize=2)
def _loaded(folder: Path, _changed: float) -> object:
    return load_result(folder)
