"""`coolsite site`."""

from pathlib import Path
from typing import Annotated

import typer

from ..datasets.language import ENGLISH
from ..planning import assess_site
from .options import Language, Out, Settings, default_folder, overrides_from
from .running import run_and_report


def site(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A site file, or with --plant the folder of a plan."),
    ] = None,
    lat: Annotated[float | None, typer.Option(help="Latitude; south is negative.")] = None,
    lon: Annotated[float | None, typer.Option(help="Longitude; west is negative.")] = None,
    plant: Annotated[str | None, typer.Option(metavar="ID", help="A plant of that plan.")] = None,
    out: Out = None,
    settings: Settings = None,
    _language: Language = ENGLISH,
) -> None:
    """Compare the ways to cool one place, hour by hour."""
    place = {
        key: value for key, value in (("site.lat", lat), ("site.lon", lon)) if value is not None
    }
    overrides = overrides_from(settings) | place
    if source is None:
        name = (
            f"site {abs(lat or 0):g}{'NS'[(lat or 0) < 0]} {abs(lon or 0):g}{'EW'[(lon or 0) < 0]}"
        )
    else:
        name = f"{source.resolve().name} {plant}" if plant else str(source)
    run_and_report(
        lambda progress: assess_site(source, overrides, plant=plant, progress=progress),
        source,
        out or default_folder(name),
        "site",
    )
