"""The folium maps of the report.

They share one copy of Leaflet, the outlines and the plants, which the page holds as JSON. No name
passes through folium, whose templates would run it as code.
"""

import json
from dataclasses import dataclass
from typing import Any

import folium
import numpy as np
import pandas as pd

from ...planning.result import Result
from ..figures.map_area import MapArea
from ..figures.plant_kinds import PlantLayer, colours_of, kinds_of, plant_layers
from ..figures.site_layers import Shading, grid_layer, picture_name, resource_layers, site_layers
from ..messages.sentence import say
from .backdrop import Backdrop
from .explorer import explorer_data

_THE_MAP = "THE_MAP"


@dataclass(frozen=True)
class Map:
    """A map's markup and script, and its legend as colours with labels."""

    title: str
    unit: str
    html: str
    script: str
    legend: list[tuple[str, str]]


def _call(function: str, **options: Any) -> str:
    """Hands the map to a function of `maps.js`, with arguments that hold no user's text."""
    return f"coolsite.{function}({_THE_MAP}, {json.dumps(options)});\n"


class Maps:
    """`by_name` has each map under the name that an outline gives it."""

    def __init__(self, result: Result, backdrop: Backdrop) -> None:
        self.result = result
        self.ground = MapArea.of(result)
        self.kinds = kinds_of(result)
        self.backdrop = backdrop
        colours, later = colours_of(result), result.summary["periods"][1:]
        legend = [(colour, name) for name, colour in colours.items()]
        index = pd.Index(list(colours)).get_indexer(self.kinds).tolist()
        self.layers: dict[str, dict[str, Any]] = {"kind": _layer(say("Kind"), "", legend, index)}
        maps = {name: self._of_plants(name, each) for name, each in plant_layers(result).items()}
        maps.pop("chance", None)
        for period in later if len(result.plants) else ():
            # The plants that run in a year were built before it.
            name = f"year{period['year']}"
            dots = _call("dots", colouring="kind", year=period["year"] - 1)
            running = say("{plants:,} running", **period)
            maps[name] = self._map(
                name, str(period["year"]), running, dots, legend if period is later[-1] else []
            )
        for name, shading in (
            resource_layers(result, self.ground) | site_layers(result, self.ground)
        ).items():
            maps[name] = self._shaded(name, shading)
        grown = [resource_layers(result, self.ground, n + 1) for n in range(len(later))]
        for name in ("people", "residues"):
            self._add_years(name, [each[name] for each in grown])
        if "grid" in maps:
            self._add_years(
                "grid",
                [
                    grid_layer(self.ground.main_sites, each["year"], later[-1]["year"])
                    for each in later
                ],
            )
        maps["main"] = self._map("main", "", "", _call("explore"), [], labels=True)
        self.by_name = {picture_name(name): each for name, each in maps.items()}

    def _of_plants(self, name: str, layer: PlantLayer) -> Map:
        self.layers[name] = _layer(layer.title, layer.unit, layer.legend, layer.classes.tolist())
        return self._map(name, layer.title, layer.unit, _call("dots", colouring=name), layer.legend)

    def shared_data(self) -> dict[str, Any]:
        """What `maps.js` draws from."""
        return {
            **self.backdrop.data,
            "aspect": float(np.clip(self.ground.aspect, 0.75, 1.6)),
            "layers": self.layers,
            **explorer_data(self.result, self.ground, self.kinds),
        }

    def _add_years(self, name: str, shadings: list[Shading]) -> None:
        """The background of the main map in each year after the first."""
        self.layers[name]["later"] = [
            {"unit": each.unit, "legend": each.legend, "picture": self.backdrop.picture(each)}
            for each in shadings
        ]

    def _shaded(self, name: str, shading: Shading) -> Map:
        title, unit, legend = shading.title, shading.unit, shading.legend
        overlay = folium.raster_layers.ImageOverlay(
            self.backdrop.picture(shading),
            self.ground.bounds,
            pixelated=False,
            pane="tilePane",
        )
        self.layers[name] = {"title": title, "unit": unit, "legend": legend}
        return self._map(name, title, unit, overlay, legend, filled=False)

    def _map(
        self,
        name: str,
        title: str,
        unit: str,
        layer: folium.raster_layers.ImageOverlay | str,
        legend: list[tuple[str, str]],
        labels: bool = False,
        filled: bool = True,
    ) -> Map:
        view = folium.Map(
            tiles=None,
            prefer_canvas=True,
            zoom_control=labels,
            zoom_snap=0,
            zoom_animation=False,
            track_resize=False,
            max_zoom=14,
            scroll_wheel_zoom=False,
            attribution_control=False,
        )
        names = {view.get_name(): f"map_{name}", _THE_MAP: f"map_{name}"}
        calls = _call("ground", filled=filled, labels=labels)
        if isinstance(layer, str):
            calls += layer
        else:
            names[layer.add_to(view).get_name()] = f"overlay_{name}"
        figure: Any = view.get_root()
        figure.render()
        html, script = figure.html.render(), f"{figure.script.render()}\n{calls}"
        # Fixed names in place of folium's random ones keep the page the same from run to run.
        for random, fixed in names.items():
            html, script = html.replace(random, fixed), script.replace(random, fixed)
        return Map(title, unit, html, script, legend)


def _layer(
    title: str, unit: str, legend: list[tuple[str, str]], index: list[int]
) -> dict[str, Any]:
    colours = [colour for colour, _ in legend]
    return {"title": title, "unit": unit, "legend": legend, "colours": colours, "index": index}
