"""`coolsite plan` and `coolsite scenarios`."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ..datasets.language import ENGLISH
from ..planning import api
from ..planning.runtime.progress import stage
from ..planning.runtime.workers import worker_pool
from ..planning.study.io import load_scenarios
from ..reports import FolderError
from ..reports.folder import Written, require_writable, write_folder
from .options import Language, Out, Settings, Source, default_folder, overrides_from
from .progress import shown_progress
from .running import print_answer, run_and_report

Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster to work on.")
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither use nor keep earlier work.")]


def plan(
    study: Source,
    out: Out = None,
    settings: Settings = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    write_model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the siting model, as .lp or .mps.")
    ] = None,
    _language: Language = ENGLISH,
) -> None:
    """Site and size cooling plants in a region, and write a report with maps."""
    run = partial(
        api.plan, study, overrides_from(settings), scheduler=scheduler, cache=not no_cache
    )
    folder = out or default_folder(study)
    with _kept_aside(write_model, folder) as model_file:
        run_and_report(
            lambda progress: run(progress=progress, write_model=model_file), study, folder
        )


@contextmanager
def _kept_aside(path: Path | None, folder: Path) -> Iterator[Path | None]:
    """A file for a new result folder waits until that is written, as the folder must be empty."""
    if path is None or not path.resolve().is_relative_to(folder.resolve()):
        yield path
        return
    with tempfile.TemporaryDirectory() as aside:
        yield Path(aside, path.name)
        path.parent.mkdir(parents=True, exist_ok=True)
        for file in Path(aside).iterdir():
            shutil.move(file, path.with_name(file.name))


def scenarios(
    study: Source,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Run this one beside the reference. May be repeated."),
    ] = None,
    out: Out = None,
    settings: Settings = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    _language: Language = ENGLISH,
) -> None:
    """Plan a study's scenarios, or a shipped set, each in a folder, and compare them."""
    overrides, usual = overrides_from(settings), default_folder(study)
    folder = out or usual.with_name(f"{usual.name}-scenarios")
    kinds = dict.fromkeys(load_scenarios(study, overrides), "plan") | {"comparison": "comparison"}
    places = {name: require_writable(folder / name, kind) for name, kind in kinds.items()}
    with shown_progress() as progress:
        results = api.plan_scenarios(
            study,
            overrides,
            only=only or (),
            progress=progress,
            scheduler=scheduler,
            cache=not no_cache,
        )
        with stage("Writing the reports", progress), worker_pool() as workers:
            comparison = api.compare(results)
            largest_first = sorted(results, key=lambda name: -len(results[name].plants))
            orders = [
                *((results[name], places[name], False, study) for name in largest_first),
                (comparison, places["comparison"]),
            ]
            outcomes = workers.all_of(_written, orders)
    if errors := [str(each) for each in outcomes if isinstance(each, FolderError)]:
        raise FolderError("\n".join(errors))
    written = [each for each in outcomes if isinstance(each, Written)]
    notes = [f"{each.report.parent.name}: {note}" for each in written for note in each.notes]
    print_answer(comparison, written[-1].report, notes)


def _written(*order: Any) -> Written | FolderError:
    """One folder that fails must not cost the other scenarios their results."""
    try:
        return write_folder(*order)
    except FolderError as error:
        return error
