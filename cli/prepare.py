"""`coolsite init`, `check` and `fetch`: the steps before a plan."""

import json
import textwrap
from pathlib import Path
from typing import Annotated

import typer

from ..datasets.errors import InputError, all_of
from ..datasets.language import ENGLISH, worded
from ..planning.runtime.progress import stage
from ..planning.study.io import kind_of_study, load_study
from ..planning.study.schema import Study
from ..planning.study.template import write_starter
from .options import Language, Settings, Source, default_folder, overrides_from
from .progress import shown_progress

MOST_PLACES = 200


def init(
    region: Annotated[str, typer.Argument(help="A country (Ghana) or a state (Nigeria/Kano).")],
    folder: Annotated[Path | None, typer.Argument(help="Where to write study.toml.")] = None,
    _language: Language = ENGLISH,
) -> None:
    """Write a short study file to edit."""
    study = load_study(None, {"region.name": region}, Study)

    from ..datasets.findings import Findings
    from ..regions.area import find_area

    find_area(study.region, None, Findings())
    path = write_starter(study, folder or Path(default_folder(region).name))
    typer.echo(worded('Wrote {path}. Edit it, and then run: coolsite check "{path}"', path=path))


def check(
    study: Source,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the preview map.")
    ] = None,
    settings: Settings = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print it as JSON, and draw no map.")
    ] = False,
    _language: Language = ENGLISH,
) -> None:
    """Read every input and say what was understood, without solving anything."""
    checked = load_study(study, overrides_from(settings), kind_of_study(study))
    with shown_progress() as progress, stage("Reading the inputs", progress):
        from ..planning.input_check import survey

        try:
            found = survey(checked)
        except InputError as error:
            if as_json:
                typer.echo(
                    json.dumps({"error": str(error), "tables": dict(error.sheets)}, indent=1)
                )
            raise
    from ..reports.messages.basis import figure_line
    from ..reports.messages.sentence import say
    from ..reports.outline.survey import in_sentences, places_table
    from ..reports.terminal import columns, plain

    understood, notes = in_sentences(found)
    if as_json:
        places = {k: json.loads(rows.to_json(orient="records")) for k, rows in found.places.items()}
        whole = {"name": found.name, "understood": understood, "notes": notes, "places": places}
        typer.echo(json.dumps(whole | {"tables": found.sheets}, indent=1))
        return
    figures = [figure_line(figure, found.base_year) for figure in found.figures]
    understood = {say("the country's figures"): figures} | understood
    said = [fact for facts in understood.values() for fact in facts]
    typer.echo(f"\n{found.name}")
    for key, facts in (
        understood | {say("take care"): [n for n in notes if n not in said]}
    ).items():
        if facts:
            typer.echo(f"\n{key}")
        for fact in facts:
            mark = "  ! " if fact in notes else "  - "
            typer.echo(
                textwrap.fill(plain(fact), 90, initial_indent=mark, subsequent_indent="    ")
            )
        if key in found.places:
            rows = places_table(found.places[key])
            typer.echo("\n" + plain(columns(rows[: MOST_PLACES + 1], left=(1, 2))))
            if len(rows) > MOST_PLACES + 1:
                typer.echo(
                    say("These are the first {count} places. --json gives all.", count=MOST_PLACES)
                )
    typer.echo("\n" + say("No problems stop a plan."))
    if notes:
        typer.echo(say("Take care over the lines marked with !"))
    if found.sites is not None:
        from ..reports.preview import write_preview

        name = default_folder(study)
        path = (out or name.parent) / f"{name.name}-preview.png"
        typer.echo(say("Look at the map: {path}", path=write_preview(found, path)))


def fetch(
    study: Annotated[Path, typer.Argument(metavar="FILE", help="A study or site file.")],
    _language: Language = ENGLISH,
) -> None:
    """Download better public layers, and point the study at them. Your own are left alone."""
    from ..datasets.download import Downloader
    from ..datasets.services import Hosts
    from ..planning.fetching import fetch_layers

    with shown_progress() as progress:
        fetched = fetch_layers(study, Downloader(progress), Hosts())
    for key, value in fetched.keys.items():
        typer.echo(worded("{key} is now {value}", key=key, value=value))
    for key in fetched.kept:
        typer.echo(worded("{key} was set already, and is left alone.", key=key))
    if fetched.problems:
        raise all_of(fetched.problems)
