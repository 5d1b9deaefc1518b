"""What the engine has to say, as a code and its figures. `reports.messages` has the sentences."""

from collections.abc import Iterable
from typing import Any

Reason = dict[str, Any]


def reason(code: str, /, **figures: Any) -> Reason:
    """As JSON holds it. A figure may be another reason, or a list of them."""
    return {"code": code, **{name: _plain(figure) for name, figure in figures.items()}}


def few(things: Iterable[Any], most: int = 8) -> Reason:
    """The first of a list that may be long, and how many more it has."""
    names = [str(thing) for thing in things]
    return reason("few", names=names[:most], count=len(names[most:]))


def _plain(figure: Any) -> Any:
    return figure.tolist() if hasattr(figure, "tolist") else figure
