"""`coolsite compare`, `appraise`, `report` and `cache`: the commands for finished work."""

from pathlib import Path
from typing import Annotated, cast

import typer

from ..datasets.disk import cache_folder
from ..datasets.language import ENGLISH, worded
from ..planning import InputError, Result, api
from ..planning.result.names import PUBLISHED, STUDY
from ..planning.runtime.progress import stage
from ..reports import load_result
from ..reports.folder import write_folder
from .options import Language, Out, Settings, overrides_from
from .progress import shown_progress
from .running import print_answer, run_and_report


def compare(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR DIR...", help="Plans; the first is the reference.")
    ],
    out: Out = None,
    _language: Language = ENGLISH,
) -> None:
    """Set plans side by side, with a map of their differences and the inputs that differ."""
    results: dict[str, Result] = {}
    short = [folder.resolve().name for folder in folders]
    for name, folder in zip(short, folders, strict=True):
        if not isinstance(result := load_result(folder), Result):
            raise InputError(
                worded("{folder} is no regional plan. Only those can be compared.", folder=folder)
            )
        results[name if short.count(name) == 1 else f"{folder.resolve().parent.name} {name}"] = (
            result
        )
    comparison = api.compare(results)
    written = write_folder(comparison, out or Path("results/comparison"))
    print_answer(comparison, written.report, written.notes)


def appraise(
    folder: Annotated[Path, typer.Argument(metavar="RESULT", help="The folder of a plan.")],
    out: Out = None,
    settings: Settings = None,
    _language: Language = ENGLISH,
) -> None:
    """Price the same plants again, under other prices, costs, use or finance."""
    result, overrides = load_result(folder), overrides_from(settings)
    out = out or folder.resolve().with_name(f"{folder.resolve().name}-appraised")
    if out.resolve() == folder.resolve():
        raise InputError(
            worded("{out} holds the plan itself. Choose another folder for --out.", out=out)
        )
    run_and_report(lambda _: api.appraise(cast(Result, result), overrides), None, out)


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A result.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Another folder to write to.")
    ] = None,
    _language: Language = ENGLISH,
) -> None:
    """Report a saved result again, with a Word report, figures, a workbook and a brief."""
    with shown_progress() as progress, stage("Writing the reports", progress):
        written = write_folder(load_result(folder), out or folder, True, source=folder / STUDY)
    published = sorted((written.report.parent / PUBLISHED).glob("*"))
    for line in [*written.notes, written.report, *published]:
        typer.echo(line)


def cache(
    clear: Annotated[bool, typer.Option("--clear", help="Empty it.")] = False,
    _language: Language = ENGLISH,
) -> None:
    """Say where earlier work and downloads are kept, and how much there is."""
    if (folder := cache_folder.cache_folder("")) is None:
        typer.echo(worded("The cache is switched off by COOLSITE_CACHE."))
        return
    if clear:
        cache_folder.trim(0)
    held = sum(size for _, size in cache_folder.cached_files())
    typer.echo(
        worded(
            "{folder} holds {held:,.1f} of at most {cache_folder:,.0f} MB.",
            folder=folder,
            held=held / 1000000.0,
            cache_folder=cache_folder.most_bytes() / 1000000.0,
        )
    )
