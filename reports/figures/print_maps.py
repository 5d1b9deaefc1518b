"""A plan's maps for print."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...planning.result import Result
from ..messages.names import (
    described,
)
from ..messages.sentence import say
from .map_area import MapArea
from .plant_kinds import colours_of, kinds_of, plant_layers, sizes_kw
from .sheet import MapSheet, paper, styled
from .site_layers import Shading, picture_name, resource_layers, site_layers

WIDTH = 7.2


class PrintMap(NamedTuple):
    name: str
    title: str
    figure: Figure
    data: pd.DataFrame
    is_blank: bool = False


def sources_of(result: Result) -> str:
    origins = dict.fromkeys(
        described(layer["origin"]).partition(", from")[0]
        for layer in result.summary["layers"]
        if layer["licence"] != "MIT" and layer["layer"] != "States"
    )
    return say(
        "Modelled with Coolsite {coolsite_version}. Sources: {origins}. No border shown is a "
        "statement on any territory.",
        **result.summary,
        origins="; ".join(origins),
    )


def draw_plants(axes: Axes, result: Result, ground: MapArea) -> None:
    summary, kinds, kw = result.summary, kinds_of(result), sizes_kw(result.plants)
    sheet = MapSheet(axes, ground, say("Plants in {region} by {end_year}", **summary))
    for kind, colour in colours_of(result).items():
        sheet.dots(result.plants[kinds == kind], kw[kinds == kind], colour, kind, kw.max())
    sheet.legend(say("Area follows size, up to {kw:rough} kW", kw=kw.max()) if len(kw) else "")


def draw_shading(axes: Axes, shading: Shading, ground: MapArea, region: str) -> None:
    sheet = MapSheet(axes, ground, f"{region}. {shading.title}")
    sheet.paint(shading.colours, shading.legend)
    sheet.legend(shading.unit, 2 if max(len(text) for _, text in shading.legend) > 24 else 4)


def _figure(result: Result, ground: MapArea) -> tuple[Figure, Axes]:
    figure = paper(WIDTH, WIDTH / np.clip(ground.aspect, 0.8, 2) + 1.8, sources_of(result))
    return figure, figure.subplots()


def plant_map(result: Result) -> Figure:
    ground = MapArea.of(result)
    with styled():
        figure, axes = _figure(result, ground)
        draw_plants(axes, result, ground)
    return figure


def print_maps(result: Result) -> Iterator[PrintMap]:
    ground, plants, region = MapArea.of(result), result.plants, result.summary["region"]
    kw, cells = sizes_kw(plants), pd.DataFrame(ground.cells[["site_id", "name", "lon", "lat"]])
    places = pd.DataFrame(plants[["plant_id", "site", "lon", "lat"]]).assign(kw=kw)
    yield PrintMap(
        "map-plants", say("The plants"), plant_map(result), places.assign(kind=kinds_of(result))
    )
    for name, layer in plant_layers(result).items():
        if name == "chance":
            continue
        with styled():
            figure, axes = _figure(result, ground)
            sheet = MapSheet(axes, ground, f"{region}. {layer.title}")
            for index, (colour, text) in enumerate(layer.legend):
                sheet.dots(
                    plants[layer.classes == index],
                    kw[layer.classes == index],
                    colour,
                    text,
                    kw.max(),
                )
            sheet.legend(layer.unit, 3)
        yield PrintMap(
            picture_name(name),
            f"{layer.title}: {layer.unit}",
            figure,
            places.assign(value=layer.values),
        )
    for name, shading in (site_layers(result, ground) | resource_layers(result, ground)).items():
        with styled():
            figure, axes = _figure(result, ground)
            draw_shading(axes, shading, ground, region)
        title = f"{shading.title}: {shading.unit}"
        yield PrintMap(
            picture_name(name),
            title,
            figure,
            cells.assign(**shading.data),
            not shading.shows_anything,
        )
