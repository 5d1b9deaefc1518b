"""A reason of the engine's, which is a code and its figures, as its sentence."""

from collections.abc import Iterable
from typing import Any

from .of_engine import OF_ENGINE
from .of_inputs import OF_INPUTS
from .sentence import say, say_n

Reason = dict[str, Any]
TEMPLATES = OF_ENGINE | OF_INPUTS


def sentence(reason: Reason) -> str:
    """One whose code is "text" comes from an earlier format, or is no words of ours."""
    code = reason["code"]
    if code == "text":
        return reason["text"]
    if code == "grid":
        return grid_in_words(reason["grid"], reason["end_year"])
    if code == "few":
        names = ", ".join(reason["names"])
        return (
            say("{names} and {count:,} more", **reason | {"names": names})
            if reason["count"]
            else names
        )
    figures = {name: _in_words(name, figure) for name, figure in reason.items()}
    template = TEMPLATES[code]
    text = say(template, **figures) if isinstance(template, str) else say_n(*template, **figures)
    # A figure may have no unit.
    return text.replace(" , ", ", ").replace(" . ", ". ").strip()


def sentences(reasons: Iterable[Reason]) -> str:
    return " ".join(map(sentence, reasons))


def _in_words(name: str, figure: Any) -> Any:
    if isinstance(figure, list):
        return sentences(figure) if name == "why" else [_in_words(name, each) for each in figure]
    return sentence(figure) if isinstance(figure, dict) else figure


def grid_in_words(grid: dict[str, Any], end_year: int) -> str:
    if grid["end_share"] == 0:
        return say("Nobody is on a grid.")
    if grid["end_share"] > grid["share"] + 0.005:
        said = [
            say(
                "{share:.0%} of the people are on a grid, rising to {end_share:.0%} by {year}.",
                **grid,
                year=end_year,
            )
        ]
    else:
        said = [say("{share:.0%} of the people are on a grid.", **grid)]
    for each in grid["classes"]:
        if each["supply"] == "weak" and each["share"] >= 0.005:
            said.append(
                say(
                    "{share:.0%} have a weak supply, which is out for "
                    "{outage_hours_per_year:,.0f} hours a year.",
                    **each,
                )
            )
        elif each["supply"] == "reliable" and each["share"] >= 0.005:
            said.append(
                say(
                    "{share:.0%} have a reliable supply, which is out for "
                    "{outage_hours_per_year:,.0f} hours a year.",
                    **each,
                )
            )
    if grid["coverage"] == "atlas" and grid["share"] < 1:
        said.append(say("Which sites have it is modelled."))
    return " ".join(said)
