"""`coolsite app`."""

import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import platformdirs
import typer

from ..datasets.language import ENGLISH, worded
from .options import Language


def app(
    folder: Annotated[
        Path | None,
        typer.Argument(help="Where studies and results are kept.  [default: Documents/Coolsite]"),
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="The port to listen on.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only show the address.")
    ] = False,
    _language: Language = ENGLISH,
) -> None:
    """Do a whole study in the browser. It runs on this computer, and needs no connection."""
    from ..app.server import serve

    folder = folder or platformdirs.user_documents_path() / "Coolsite"

    def announce(address: str) -> None:
        typer.echo(worded("Coolsite is running at {address}", address=address))
        typer.echo(
            worded(
                "Your studies are in {folder}. Keep this window open. Ctrl-C stops the app.",
                folder=folder,
            )
        )
        if not no_browser:
            # A browser that runs in the terminal would else hold up the server.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(folder, port, announce)
