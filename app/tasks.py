"""What a job can do. Each task calls the engine as the command line does."""

import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..datasets.language import worded
from ..datasets.reading.choices import as_path
from ..planning import Comparison, Result, SiteResult, api
from ..planning.result.names import PUBLISHED
from ..planning.runtime.progress import Progress, stage, track
from ..planning.runtime.workers import Workers
from ..planning.study.parsing import stated_in, values_of
from ..planning.study.site import SiteStudy
from ..reports import load_result
from ..reports.folder import CHARTS, PAGE, write_folder
from .findings import findings_of
from .plans import LARGE_INPUTS, SavedPlan
from .study_files import StudyFile, file_keys
from .workspace import Workspace

# What a job's process loads while it waits for its order.
_ROOT = __name__.rsplit(".", 2)[0]
LIBRARIES = (*api.FOR_DESIGNS, f"{_ROOT}.planning.feasibility.tables", CHARTS, PAGE)
Outcome = dict[str, Any]


@dataclass(frozen=True)
class Tasks:
    """A study comes with its `text`, as it was when the job was ordered."""

    workspace: Workspace
    progress: Progress
    workers: Workers
    # It is told the name of each result, before that is written.
    begins: Callable[[str], None]

    def check(self, study: str, text: str) -> Outcome:
        from ..planning.input_check import survey
        from ..reports.preview import write_preview

        file = self._study(study, text)
        with stage("Reading the inputs", self.progress):
            found = survey(file.study)
        picture = f"{study}-{file.version}.png"
        if found.sites is not None:
            with stage("Drawing the maps", self.progress):
                write_preview(found, self.workspace.private / "previews" / picture)
        return findings_of(found) | {"picture": picture}

    def run(self, study: str, text: str) -> Outcome:
        file = self._study(study, text)
        with _as_ordered(file) as path:
            run = api.assess_site if file.is_site else api.plan
            result = run(path, progress=self.progress)
        return self._keep(result, file.item.title, study, _large_inputs(result, file))

    def scenarios(self, study: str, text: str) -> Outcome:
        file = self._study(study, text)
        with _as_ordered(file) as path:
            results = api.plan_scenarios(path, progress=self.progress)
        for name in track(list(results), "Writing the reports", self.progress):
            title = f"{file.item.title}: {name.replace('_', ' ')}"
            self._write(
                results[name],
                title,
                None,
                _large_inputs(results[name], file, name),
                file.item.title,
            )
        return self._keep(
            api.compare(results), worded("{title}: scenarios", title=file.item.title), study
        )

    def plant(self, result: str, second: bool, plant: str) -> Outcome:
        plan = SavedPlan.of(self.workspace, result, second)
        large = {
            key: name for key, name in plan.large_inputs.items() if key in file_keys(SiteStudy)
        }
        files = {key: self.workspace.root / name for key, name in large.items()}
        site = api.assess_site(plan.folder, files, plant=plant, progress=self.progress)
        return self._keep(site, site.summary["site"], None, large, plan.origin)

    def appraise(self, result: str, changes: dict[str, object]) -> Outcome:
        plan = SavedPlan.of(self.workspace, result, False)
        with stage("Appraising plants", self.progress):
            priced = api.appraise(plan.result, changes)
        return self._keep(
            priced,
            worded("{title}, re-priced", title=plan.item.title),
            None,
            plan.large_inputs,
            plan.origin,
        )

    def compare(self, results: list[str], second: bool) -> Outcome:
        plans = [SavedPlan.of(self.workspace, name, second) for name in results]
        titles = [plan.item.title for plan in plans]
        titles = titles if len(set(titles)) == len(titles) else results
        with stage("Comparing", self.progress):
            compared = api.compare({t: p.result for t, p in zip(titles, plans, strict=True)})
        return self._keep(compared, worded(" against ").join(titles), None)

    def publish(self, result: str, second: bool) -> Outcome:
        from ..reports.files import write_documents

        plan = SavedPlan.of(self.workspace, result, second)
        # Only the whole result has both plans to tell of.
        whole = SavedPlan.of(self.workspace, result, False)
        with (
            stage("Writing the documents", self.progress),
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as aside,
        ):
            write_documents(load_result(whole.folder), Path(aside, PUBLISHED))
            if not plan.published.exists():
                shutil.move(Path(aside, PUBLISHED), plan.published)
        return {"result": result, "published": True, "second": second}

    def _study(self, name: str, text: str) -> StudyFile:
        return StudyFile(self.workspace, self.workspace.item("study", name), text)

    def _keep(
        self,
        result: Result | SiteResult | Comparison,
        title: str,
        study: str | None,
        large: dict[str, str] | None = None,
        origin: str = "",
    ) -> Outcome:
        with stage("Writing the report", self.progress):
            return {"result": self._write(result, title, study, large or {}, origin)}

    def _write(
        self,
        result: Result | SiteResult | Comparison,
        title: str,
        study: str | None,
        large: dict[str, str],
        origin: str = "",
    ) -> str:
        item, title = self.workspace.reserve("result", title)
        self.begins(item.name)
        write_folder(result, item.folder, helpers=self.workers)
        item.describe(title=title, study=study, origin=origin, **{LARGE_INPUTS: large})
        return item.name


def _large_inputs(
    result: Result | SiteResult, file: StudyFile, scenario: str = ""
) -> dict[str, str]:
    """Those that the result holds no copy of, as named from the app's folder."""
    own = stated_in(file.text, file.item.main_file).scenarios.get(scenario, [])
    named = file.entries | values_of(own)
    return {
        key: Path(as_path(str(named[key]).strip(), file.item.folder))
        .relative_to(file.workspace.root)
        .as_posix()
        for key, each in result.summary["files"].items()
        if not each["kept"]
    }


@contextmanager
def _as_ordered(file: StudyFile) -> Iterator[Path]:
    """The study's own file, or if that has changed since, a copy of the text beside it."""
    if StudyFile.of(file.workspace, file.item).text == file.text:
        yield file.item.main_file
        return
    path = file.item.folder / f".as-ordered-{uuid.uuid4().hex[:8]}.toml"
    path.write_text(file.text, encoding="utf-8")
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)
