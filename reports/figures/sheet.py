"""A map on paper: its ground, scale bar and sources, for whatever is drawn on it."""

import base64
import io
import textwrap
from contextlib import AbstractContextManager

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..messages.numbers import number
from .charts import STYLE
from .map_area import KM_PER_DEGREE, MapArea, mercator
from .palette import Classes


class MapSheet:
    """It is in the projection of the page's maps, and its scale is true at its middle."""

    def __init__(self, axes: Axes, ground: MapArea, title: str, towns: bool = True) -> None:
        self.axes, self.ground, self.keys = axes, ground, []  # type: ignore[var-annotated]
        self._dots: list[tuple[PathCollection, np.ndarray]] = []
        rings = [np.c_[self.at(*np.array(ring)[:, ::-1].T)] for ring in ground.outlines()[0]]
        axes.add_collection(PolyCollection(rings, facecolor="#f6f4ee", edgecolor="none", zorder=0))
        axes.add_collection(
            PolyCollection(rings, facecolor="none", edgecolor="#7b858c", lw=0.35, zorder=2)
        )
        self._base_map()
        (self.left, self.right), (self.bottom, self.top) = self.at(
            [ground.west, ground.east], [ground.south, ground.north], False
        )
        margin = 0.03 * max(self.right - self.left, self.top - self.bottom)
        axes.set(
            xlim=(self.left - margin, self.right + margin),
            ylim=(self.bottom - 2.5 * margin, self.top + margin),
            aspect="equal",
        )
        axes.set_axis_off()
        axes.set_title(title, loc="left", fontweight="bold")
        for lat, lon, name in ground.labels() if towns else ():
            x, y = map(float, self.at(lon, lat))
            box = {"facecolor": "white", "alpha": 0.8, "lw": 0, "pad": 0.8}
            axes.annotate(
                name, (x, y), (6, 6), textcoords="offset points", size=7.5, bbox=box, zorder=6
            )
        self._scale_bar(margin)

    def at(self, lon: object, lat: object, unbreak: bool = True) -> tuple[np.ndarray, np.ndarray]:
        lon = np.asarray(lon, float)
        return self.ground.unbroken(lon) if unbreak else lon, np.degrees(mercator(np.asarray(lat)))

    def _base_map(self) -> None:
        drawn = {
            kind: [np.c_[self.at(line[:, 1], line[:, 0], False)] for line in map(np.array, lines)]
            for kind, lines in self.ground.base_map.items()
        }
        for layer in (
            PolyCollection(drawn["country"], fc="#eceeef", ec="#cfd4d8", lw=0.4, zorder=-1),
            PolyCollection(drawn["lake"], fc="#cfe3ef", ec="none", zorder=1.5),
            LineCollection(drawn["river"], color="#9cc3dc", lw=0.4, zorder=1.5),
            LineCollection(drawn["road"], color="#b9a58c", lw=0.25, alpha=0.7, zorder=1.5),
        ):
            self.axes.add_collection(layer)

    def _scale_bar(self, margin: float) -> None:
        km_per_degree = KM_PER_DEGREE * np.cos(
            np.radians((self.ground.south + self.ground.north) / 2)
        )
        wanted_km = (self.right - self.left) / 4 * km_per_degree
        km = max(
            n * 10.0**p
            for p in range(-2, 5)
            for n in (1, 2, 5)
            if n * 10.0**p <= max(wanted_km, 0.01)
        )
        y, end = self.bottom - 1.6 * margin, self.left + km / km_per_degree
        self.axes.plot([self.left, end], [y, y], "|-", color="black", lw=1.2, ms=6)
        self.axes.annotate(
            f"{number(km, ',g')} km",
            (end, y),
            (5, 0),
            textcoords="offset points",
            va="center",
            size=8,
        )

    def dots(
        self,
        places: pd.DataFrame,
        kw: pd.Series,
        colour: str,
        label: str,
        largest_kw: float,
        marker: str = "o",
    ) -> None:
        order = np.argsort(-kw.to_numpy())
        x, y = self.at(places.lon.to_numpy()[order], places.lat.to_numpy()[order])
        drawn = self.axes.scatter(
            x,
            y,
            c=colour,
            marker=marker,
            edgecolors="#3b454c",
            linewidths=0.25,
            alpha=0.9,
            zorder=4,
        )
        self._dots.append((drawn, kw.to_numpy()[order] / largest_kw))
        # A crowded sheet has smaller dots, and all its groups keep to one scale.
        widest = 60 if sum(len(shares) for _, shares in self._dots) > 300 else 150
        for group, shares in self._dots:
            group.set_sizes(np.maximum(widest * shares, 3))
        self.keys.append(Line2D([], [], ls="", marker=marker, color=colour, label=label))

    def shade(self, values: pd.Series, classes: Classes, least: float = -np.inf) -> None:
        shades = np.array([to_rgba(colour) for colour in classes.colours])[classes.index(values)]
        shades[(values < least).to_numpy()] = 0
        self.paint(shades, list(zip(classes.colours, classes.labels, strict=True)))

    def paint(self, shades: np.ndarray, legend: list[tuple[str, str]]) -> None:
        """With a colour for each of the ground's cells."""
        colours = (255 * np.vstack([shades, np.zeros(4)])).round().astype("uint8")
        self.axes.imshow(
            colours[self.ground.cell_of_pixel],
            extent=(self.left, self.right, self.bottom, self.top),
            zorder=1,
            interpolation="none",
        )
        self.keys += [Patch(color=colour, label=label) for colour, label in legend]

    def legend(self, title: str = "", columns: int = 2) -> None:
        if self.keys:
            self.axes.legend(
                handles=self.keys,
                title=title,
                loc="upper left",
                bbox_to_anchor=(0, 0),
                ncols=columns,
                fontsize=8,
                title_fontsize=8,
                alignment="left",
            )


def paper(width: float, height: float, sources: str = "") -> Figure:
    """Draw on it inside `styled()`."""
    lines = textwrap.wrap(sources, int(19 * width))
    figure = Figure(figsize=(width, height + 0.12 * len(lines)), layout="constrained")
    if lines:
        figure.supxlabel("\n".join(lines), x=0.01, ha="left", size=6.5, color="#56626b")
    return figure


def styled() -> AbstractContextManager[None]:
    return matplotlib.rc_context(STYLE)


def as_picture(figure: Figure, dpi: int = 110) -> str:
    picture = io.BytesIO()
    with styled():
        figure.savefig(picture, format="png", dpi=dpi, metadata={"Software": None})
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
