"""The options that several commands share."""

import re
import unicodedata
from pathlib import Path
from typing import Annotated, Any

import typer

from ..datasets.language import LANGUAGES, use_language, worded
from ..planning import InputError

Source = Annotated[
    str,
    typer.Argument(
        metavar="REGION_OR_FILE",
        help='A country (Nigeria, NGA, "Sri Lanka"), a state (Nigeria/Kano) or a study file.',
    ),
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Folder for the result.  [default: results/<name>]"),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change one key of the study. May be repeated."
    ),
]


def _choose_language(code: str) -> str:
    if code not in LANGUAGES:
        raise InputError(f'--language must be one of {", ".join(LANGUAGES)}, not "{code}".')
    use_language(code)
    return code


Language = Annotated[
    str,
    typer.Option(
        "--language",
        metavar="|".join(LANGUAGES),
        help="The language of its reports and messages.",
        envvar="COOLSITE_LANGUAGE",
        callback=_choose_language,
        is_eager=True,
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def within(low: float, high: float, about: str) -> Any:
    def check(option: typer.CallbackParam, value: float | None) -> float | None:
        if value is not None and not low <= value <= high:
            raise InputError(
                worded(
                    "{opts} must be from {low:g} to {high:g}, not {value:g}.",
                    opts=option.opts[0],
                    low=low,
                    high=high,
                    value=value,
                )
            )
        return value

    return typer.Option(callback=check, help=about)


def overrides_from(settings: list[str] | None) -> dict[str, object]:
    overrides: dict[str, object] = {}
    for setting in settings or []:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(
                worded(
                    "--set takes key=value with no spaces, as in finance.discount_rate=0.1, not "
                    '"{setting}".',
                    setting=setting,
                )
            )
        overrides[key] = value
    return overrides


def default_folder(name: str) -> Path:
    """A folder named after a region or a study file, in letters that any file system takes."""
    if name.lower().endswith(".toml"):
        path = Path(name).resolve()
        # Every result holds a study.toml, so that name alone would tell none apart.
        name = f"{path.parent.name}-study" if path.stem == "study" else path.stem
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    return Path("results") / (re.sub(r"\W+", "-", letters.lower()).strip("-") or "plan")
