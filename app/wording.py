"""The words that the app's templates and scripts share, and its messages as it shows them."""

import os
import re
from datetime import datetime
from functools import cache
from typing import Any

from babel import Locale
from babel.dates import format_datetime

from ..datasets.language import LANGUAGES, language, locale, mark, word, worded
from ..datasets.reading.choices import NAME_THE_FILE
from ..datasets.reading.roles import TO_PASTE
from ..planning.runtime.progress import GAP_STEPS, NARROWING
from ..planning.study.keys import Key, keys_of
from ..planning.study.schema import Study
from ..planning.study.site import SiteStudy
from ..reports.messages.names import capitalised, described
from ..reports.messages.numbers import amount, percent, rounded
from ..reports.messages.progress import gap_so_far
from ..reports.messages.sentence import counted, say, say_n
from .fields import label_of
from .state import workspace

_OF_SCRIPTS = {
    "lost": mark(
        "The app does not answer. If it was closed, start it again: your studies and results are "
        "kept."
    ),
    "tooLarge": mark("That is too large. The app takes up to {mb} MB."),
    "noName": mark("No name"),
    "moreRows": mark("Show more rows"),
    "remove": mark("Remove"),
    "place": mark("Place on the map"),
    "cell": mark("{column}, row {row}"),
    "clickWhere": mark("Click the map at this place: {name}."),
    "savedElsewhere": mark("Another tab has saved these places, so nothing was saved here."),
    "unsaved": mark(
        "Your changes are not saved yet. They are shown with all that is saved now, from any tab. "
        "Check them, and then save."
    ),
    "clashes": mark("Some rows were changed in both tabs, and may now stand twice."),
}
_JOB_STATES = {
    **{"queued": mark("waiting"), "running": mark("running"), "failed": mark("failed")},
    **{"cancelled": mark("cancelled"), "done": mark("done")},
}
_CHOICES = {"sheet": mark("Sheet"), "column": mark("Column"), "unit": mark("Unit")}
_QUESTIONS = {
    "sheet": mark("which sheet is it?"),
    "column": mark("which column is it?"),
    "unit": mark("which unit is it?"),
    "band": mark("which band is it?"),
    "decimal": mark("which decimal mark is it?"),
}


@cache
def _keys() -> dict[str, Key]:
    return keys_of(SiteStudy()) | keys_of(Study())


def plainly(message: str) -> str:
    """With files by their names alone, and keys by the labels of their fields."""
    for item in workspace().items("study"):
        message = message.replace(f"{item.folder}{os.sep}", "")
    message = re.sub(r"(?m)^(- )?(layers|tables)\.\w+: ", r"\1", message)
    message = re.sub(r"^\S*study\.toml(, \w+ \d+)?: ", "", message)

    def labelled(found: re.Match[str]) -> str:
        key = _keys().get(found[0])
        return found[0] if key is None else worded('"{label}"', label=label_of(key))

    return re.sub(r"\b[a-z]+(\.[a-z]\w+)+", labelled, message)


def _without_lines_to_paste(message: str) -> str:
    """The app has a screen in their place."""
    return re.sub(rf"\n{re.escape(word(TO_PASTE))}(\n    .*)*", "", message)


def _section(name: str) -> str:
    return capitalised(": ".join(word(part.replace("_", " ")) for part in name.split(".")))


def _steps_of(stage: str, done: int, total: int) -> str:
    if stage == NARROWING:
        return gap_so_far(total / GAP_STEPS)
    return say("{done} of {total}", done=done, total=total)


FILTERS: dict[str, Any] = {
    **{each.__name__: each for each in (amount, counted, percent, capitalised, described, word)},
    "when": lambda seconds: format_datetime(
        datetime.fromtimestamp(seconds), "d MMM y, HH:mm", locale=locale()
    ),
    "file_size": lambda size: say("{size} kB", size=rounded(size / 1000, 2)),
    "plainly": plainly,
    "section": _section,
    "without_lines_to_paste": _without_lines_to_paste,
    "without_file_name": lambda text: text.partition(word(NAME_THE_FILE).partition("{")[0])[0],
}
GLOBALS: dict[str, Any] = {
    "steps_of": _steps_of,
    **{"say": say, "say_n": say_n, "language": language, "job_states": _JOB_STATES},
    **{"choices": _CHOICES, "questions": _QUESTIONS},
    "languages": {code: capitalised(str(Locale(code).display_name)) for code in LANGUAGES},
    "script_words": lambda: {name: word(text) for name, text in _OF_SCRIPTS.items()},
}
