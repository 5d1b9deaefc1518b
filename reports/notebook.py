"""A plan as a notebook shows it."""

from markupsafe import escape

from ..planning.result import Result
from .figures.print_maps import plant_map
from .figures.sheet import as_picture
from .messages.pathway import recommended_plan
from .messages.plan import lead
from .messages.sentence import say


def as_html(result: Result) -> str:
    sentences = "".join(f"<p>{escape(sentence)}</p>" for sentence in lead(result))
    alt = say("The plants")
    return (
        f'{sentences}<img alt="{escape(alt)}" style="max-width: 48em" '
        f'src="{as_picture(plant_map(recommended_plan(result)))}">'
    )
