"""The `coolsite` command. Each subcommand loads its libraries only when it runs."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..datasets.language import ENGLISH, in_language, worded
from ..planning import InputError
from ..planning.runtime.workers import OUT_OF_MEMORY, tune_memory
from ..plants.cycles.states import OutsideEnvelope
from ..reports import FolderError
from . import cycle
from .app import app as in_browser
from .plan import plan, scenarios
from .prepare import check, fetch, init
from .results import appraise, cache, compare, report
from .site import site
from .validate import validate

BAD_INPUT, NO_MEMORY = 2, 3

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


app.command("app")(in_browser)
_OF_PLANS = (plan, init, check, fetch, scenarios, compare, appraise, report)
for command in (*_OF_PLANS, site, cache):
    app.command()(command)
app.command()(validate)
app.add_typer(cycle.app, name="cycle")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"coolsite {version('coolsite')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """The cooling that a region lacks, the cheapest way to provide it, and who must pay."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page lacks many of the letters in place names.
            stream.reconfigure(errors="replace")
    tune_memory()
    with in_language(ENGLISH):
        try:
            app(prog_name="coolsite")
        except (InputError, FolderError, OutsideEnvelope, MemoryError) as error:
            is_full = isinstance(error, MemoryError)
            said = worded(OUT_OF_MEMORY) if is_full else error
            print(worded("Error: {error}", error=said), file=sys.stderr)
            sys.exit(NO_MEMORY if is_full else BAD_INPUT)
