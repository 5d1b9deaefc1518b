"""An outline as one page that works offline. Every value is escaped unless it is marked safe."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import jinja2
from jinja2.utils import htmlsafe_json_dumps
from xstatic.pkg import leaflet

from ...datasets.language import locale, word
from ...planning.result import Comparison, Result, SiteResult
from ..figures.charts import Drawn
from ..messages.controls import control_words
from ..messages.pathway import PLANS
from ..outline import outline_of
from ..outline.blocks import Level, Outline
from .maps import Maps

_PICTURE = re.compile(r'(?<!\\)"data:image/png;base64,[\w+/=]+"')
_TEMPLATES = Path(__file__).parent / "templates"


def render_page(
    result: Result | SiteResult | Comparison, charts: Callable[[], dict[str, Drawn]]
) -> str:
    return render_views([View(outline_of(result), charts())])


@dataclass(frozen=True)
class View:
    """What a page shows at one time: of two plans, that which has this `name`."""

    outline: Outline
    charts: Mapping[str, Drawn]
    maps: Maps | None = None
    name: str = ""

    @cached_property
    def data(self) -> dict[str, Any]:
        return self.maps.shared_data() if self.maps else {}


def render_views(views: Sequence[View]) -> str:
    """It opens on the first. What they share, such as the pictures of maps, is written once."""
    pictures: dict[str, int] = {}

    def shared(script: str) -> str:
        return _PICTURE.sub(
            lambda m: f"pictures[{pictures.setdefault(m[0], len(pictures))}]", script
        )

    def own(view: View) -> Any:
        return view.data if view is views[0] else _differences(views[0].data, view.data)

    scripts = [
        shared("".join(each.script for each in view.maps.by_name.values())) if view.maps else ""
        for view in views
    ]
    data = shared(
        htmlsafe_json_dumps(list(map(own, views)), separators=(",", ":"), allow_nan=False)
    )
    return (
        _environment()
        .get_template("page.html")
        .render(
            views=views,
            page=Level.PAGE,
            names={name: word(title) for name, title in PLANS.items()},
            language=locale().replace("_", "-"),
            words=control_words(),
            scripts=scripts,
            data=data,
            pictures=",".join(pictures),
        )
    )


def _differences(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """What `maps.js` lays over the first, to get the second."""
    own = {name: part for name, part in second.items() if part != first[name]}
    if "sites" in own:
        own["sites"] = {n: each for n, each in own["sites"].items() if each != first["sites"][n]}
    return own


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(asset=_asset, leaflet=_leaflet)
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _asset(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _leaflet(name: str) -> str:
    """One of Leaflet's files, less its references to others that the page does not carry."""
    text = (Path(leaflet.BASE_DIR) / name).read_text(encoding="utf-8")
    return re.sub(r"//# sourceMappingURL=.*|background-image: url\(images/.*", "", text)
