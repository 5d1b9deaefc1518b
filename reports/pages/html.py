"""Fills the templates of a page. Every value is escaped unless a template marks it safe."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from xstatic.pkg import leaflet

from ..text import wording

_TEMPLATES = Path(__file__).parent / "templates"


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        rounded=wording.rounded,
        amount=wording.amount,
        percent=wording.percent,
        titled=wording.titled,
        counted=wording.counted,
    )
    environment.globals.update(asset=_asset, leaflet=_leaflet, services=wording.SERVICES)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _asset(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _leaflet(name: str) -> str:
    """One of Leaflet's files, less its references to others that the page does not carry."""
    text = (Path(leaflet.BASE_DIR) / name).read_text(encoding="utf-8")
    return re.sub(r"//# sourceMappingURL=.*|background-image: url\(images/.*", "", text)
