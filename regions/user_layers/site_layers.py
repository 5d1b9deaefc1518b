"""Reads each layer that only adds to the sites. `settings.py` declares them."""

from dataclasses import fields
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ...datasets.findings import Findings
from ..area import Area
from ..geometry import Plane
from .settings import LayerSettings


class LayerContext(NamedTuple):
    """A reader is called with its file, the sites, this and its log, and gives the sites back."""

    layers: LayerSettings
    area: Area
    plane: Plane


def with_site_layers(
    sites: pd.DataFrame, context: LayerContext, findings: Findings
) -> pd.DataFrame:
    for layer in fields(LayerSettings):
        sites = sites.assign(
            **{n: usual for n, usual in layer.metadata.get("columns", {}).items() if n not in sites}
        )
        if layer.metadata.get("reader") and (path := getattr(context.layers, layer.name)):
            module, function = layer.metadata["reader"].split(".")
            read = getattr(import_module(f"{__package__}.{module}"), function)
            with findings.reading(f"layers.{layer.name}") as log:
                sites = read(Path(path), sites, context, log)
    return sites
