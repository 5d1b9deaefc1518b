"""An outline as one page that works offline. Every value is escaped unless it is marked safe."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import jinja2
from xstatic.pkg import leaflet

from ...planning.result import Comparison, Result, SiteResult
from ..figures.charts import Drawn
from ..messages.controls import control_words
from ..messages.language import locale
from ..outline import outline_of
from ..outline.blocks import Level
from .backdrop import Backdrop
from .maps import Maps

_TEMPLATES = Path(__file__).parent / "templates"


def render_page(
    result: Result | SiteResult | Comparison,
    charts: Callable[[], dict[str, Drawn]],
    backdrop: Backdrop | None = None,
) -> str:
    """It asks for the `charts` last, so that another process has time to draw them."""
    outline = outline_of(result)
    maps = Maps(result, backdrop) if isinstance(result, Result) and backdrop else None
    return (
        _environment()
        .get_template("page.html")
        .render(
            outline=outline,
            tabs=outline.at(Level.PAGE),
            language=locale().replace("_", "-"),
            words=control_words(),
            maps=maps and maps.by_name,
            data=maps and maps.shared_data(),
            charts=charts(),
        )
    )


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
