"""Runs a study with its progress shown, writes its folder, and prints its answer."""

import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path

import typer

from ..planning import Comparison, Result, SiteResult, api
from ..planning.runtime.progress import Progress, stage
from ..planning.runtime.workers import hired
from ..reports.folder import CHARTS, PAGES, require_writable, write_folder
from .printing import print_columns
from .progress import shown_progress


def run_and_report(
    run: Callable[[Progress], Result | SiteResult],
    source: str | Path | None,
    out: Path,
    kind: str = "plan",
) -> None:
    destination = require_writable(out, kind)
    with shown_progress() as progress, hired() as workers:
        workers.load(
            *(api.FOR_DESIGNS if kind == "plan" else ()), CHARTS[kind], later=[PAGES[kind]]
        )
        result = run(progress)
        with stage("Writing the report", progress):
            written = write_folder(result, destination, source=source, helpers=workers)

    from ..planning.result_words import figure_lines
    from ..reports.text.answer import answer
    from ..reports.text.site_answer import site_answer

    sentences = answer(result) if isinstance(result, Result) else site_answer(result)
    summary = result.summary
    figures = figure_lines(summary["country_figures"], summary["base_year"], sources=False)
    _say([*sentences, *summary["notes"], *written.notes], written.report, figures)
    typer.echo(f'For Word, figures and a workbook: coolsite report "{out}"')


def print_comparison(comparison: Comparison, report: Path, notes: list[str]) -> None:
    from ..reports.text.differences import comparison_answer

    columns = ["scenario", "plants", "capex_usd", "npv_usd", "co2_avoided_t", "cold_chain_people"]
    typer.echo()
    print_columns([columns, *comparison.totals[columns].to_numpy().tolist()])
    _say([*comparison_answer(comparison), *comparison.summary["notes"], *notes], report)


def _say(sentences: list[str], report: Path, figures: Sequence[str] = ()) -> None:
    for sentence in sentences:
        plain = textwrap.fill(
            sentence.replace("\N{SUBSCRIPT TWO}", "2").replace("\N{MINUS SIGN}", "-"), 80
        )
        typer.echo("\n" + plain.replace("\N{NO-BREAK SPACE}", " "))
    if figures:
        typer.echo("\nThe country's figures. Put in today's where you know them:")
        typer.echo(textwrap.indent("\n".join(figures), "  "))
    typer.echo(f"\nOpen the report: {report}")
