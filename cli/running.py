"""Runs a study with its progress shown, writes its folder, and prints its answer."""

from collections.abc import Callable
from pathlib import Path

import typer

from ..planning import Comparison, Result, SiteResult, api
from ..planning.runtime.progress import Progress, stage
from ..planning.runtime.workers import worker_pool
from ..reports.folder import CHARTS, PAGE, require_writable, write_folder
from .progress import shown_progress


def run_and_report(
    run: Callable[[Progress], Result | SiteResult],
    source: str | Path | None,
    out: Path,
    kind: str = "plan",
) -> None:
    destination = require_writable(out, kind)
    with shown_progress() as progress, worker_pool() as workers:
        workers.load(*(api.FOR_DESIGNS if kind == "plan" else ()), CHARTS, later=[PAGE])
        result = run(progress)
        with stage("Writing the report", progress):
            written = write_folder(result, destination, source=source, helpers=workers)

    print_answer(result, written.report, written.notes)
    from ..reports.messages.sentence import say

    typer.echo(say('For Word, figures and a workbook: coolsite report "{folder}"', folder=out))


def print_answer(result: Result | SiteResult | Comparison, report: Path, notes: list[str]) -> None:
    """`notes` say what became of the user's own files."""
    from ..reports.messages.sentence import say
    from ..reports.messages.stored import with_names_in_words
    from ..reports.outline import outline_of
    from ..reports.outline.blocks import Level, Text
    from ..reports.terminal import as_text

    named = with_names_in_words(result) if isinstance(result, Result) else result
    typer.echo("\n" + as_text([*outline_of(named).at(Level.TERMINAL), Text(notes)]))
    typer.echo("\n" + say("Open the report: {report}", report=report))
