"""A plant's two diagrams: where their boxes and bands go, and how they are drawn."""

import re
from dataclasses import dataclass, field
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from ...datasets.language import word
from ...planning.result.vocabulary import (
    ELECTRICITY,
    FROM_LOAD,
    GAINS,
    HOT_WATER,
    LOAD,
    LOSSES,
    PUMPS,
    SOLD,
)
from ..messages.numbers import rounded

HEAT, COLD, POWER, GREY = "#D55E00", "#0072B2", "#c99700", "#8a949b"
WIDTH = 960
_BOX_W, _BOX_H, _ROW = 200, 48, 62
_SOURCES_X, _BUS_X, _STORE_X, _CHILLER_X, _LOAD_X = 2, 226, 256, 500, 758
_NODE_W, _GAP, _BANDS_H, _LABEL_W = 10, 16, 210, 150
_LETTER_W, _LINE_H = 8.0, 15


@dataclass
class Drawing:
    boxes: list[dict[str, Any]] = field(default_factory=list)
    paths: list[dict[str, Any]] = field(default_factory=list)
    height: float = 0

    @property
    def inches(self) -> tuple[float, float]:
        return WIDTH / 100, self.height / 100 + 0.35


def drawn(drawing: Drawing, axes: Axes) -> None:
    """A box with a colour is a piece of equipment, and one without is a node of the flows."""
    axes.set(xlim=(0, WIDTH), ylim=(drawing.height, 0))
    axes.set_axis_off()
    for path in drawing.paths:
        curve = _path_of(path["d"])
        if (half := path.get("width", 0) / 2) > 0:
            upper, lower = (curve.vertices + np.array([0, by]) for by in (-half, half))
            codes = [Path.MOVETO, *[Path.CURVE4] * 3, Path.LINETO, *[Path.CURVE4] * 3]
            band = Path(np.vstack([upper, lower[::-1]]), codes)
            axes.add_patch(PathPatch(band, fc=path["colour"], ec=path["colour"], lw=0.3, alpha=0.3))
        else:
            axes.add_patch(PathPatch(curve, fill=False, ec=path["colour"], lw=2))
    for box in drawing.boxes:
        x, y, width, height = (box[name] for name in ("x", "y", "width", "height"))
        words = f"{box['title']}\n{box['detail']}".strip()
        if "colour" in box:
            axes.add_patch(
                Rectangle((x, y), width, height, fc="white", ec=box["colour"], lw=1.5, zorder=2)
            )
            axes.text(x + width / 2, y + height / 2, words, ha="center", va="center", size=9)
        else:
            axes.add_patch(Rectangle((x, y), width, height, fc="#33566b", lw=0, zorder=2))
            axes.text(x + width + 3, y + height / 2, words, va="center", size=8)


def _path_of(steps: str) -> Path:
    """Of SVG's moves, straight lines and curves."""
    points: list[tuple[float, float]] = []
    codes = []
    for letter, text in re.findall(r"([MHVC])([^MHVC]+)", steps):
        numbers = list(map(float, text.split()))
        if letter in "HV":
            x, y = points[-1]
            numbers = [numbers[0], y] if letter == "H" else [x, numbers[0]]
        points += zip(numbers[::2], numbers[1::2], strict=True)
        codes += [{"M": Path.MOVETO, "C": Path.CURVE4}.get(letter, Path.LINETO)] * (
            len(numbers) // 2
        )
    return Path(points, codes)


def plant_diagram(parts: list[dict[str, Any]], load: dict[str, str], of_power: bool) -> Drawing:
    """Each part has a `role`, a `title` and a `detail`."""
    drawing = Drawing()

    def having(role: str) -> list[dict[str, Any]]:
        return [part for part in parts if part["role"] == role]

    def middle(row: int) -> float:
        return 2 + row * _ROW + _BOX_H / 2

    def box(part: dict[str, Any], x: int, row: int, colour: str) -> None:
        place = {"x": x, "y": 2 + row * _ROW, "width": _BOX_W, "height": _BOX_H}
        drawing.boxes.append(part | place | {"colour": colour})
        drawing.height = max(drawing.height, (row + 1) * _ROW)

    def line(path: str, colour: str) -> None:
        drawing.paths.append({"d": path, "colour": colour})

    def hang(parts: list[dict[str, Any]], x: int, row: int, colour: str) -> None:
        for below, part in enumerate(parts, start=row + 1):
            line(f"M{x + _BOX_W / 2} {middle(below - 1)} V{middle(below)}", colour)
            box(part, x, below, colour)

    def feed(carrier: str, user: dict[str, Any], first_row: int, colour: str) -> int:
        sources = having(f"{carrier} source")
        for row, source in enumerate(sources, start=first_row):
            line(
                f"M{_SOURCES_X} {middle(row)} H{_BUS_X} V{middle(first_row)} H{_CHILLER_X}", colour
            )
            box(source, _SOURCES_X, row, colour)
        hang(having(f"{carrier} store"), _STORE_X, first_row, colour)
        box(user, _CHILLER_X, first_row, COLD if user["role"] == "chiller" else colour)
        return first_row + max(len(sources), 2)

    if not having("chiller"):
        feed("power", load | {"role": "load"}, 0, POWER)
        return drawing
    (chiller,), output = having("chiller"), POWER if of_power else COLD
    line(f"M{_CHILLER_X} {middle(0)} H{_LOAD_X}", output)
    hang(having("sink"), _CHILLER_X, 0, GREY)
    hang(having("cold store"), _LOAD_X, 0, COLD)
    box(load, _LOAD_X, 0, output)
    if having("heat source"):
        row = max(feed("heat", chiller, 0, HEAT), len(having("sink")) + 1)
        if of_power:
            line(f"M{_CHILLER_X} {middle(row)} H{_LOAD_X + _BOX_W / 2} V{_BOX_H + 2}", POWER)
        feed("power", having("pumps")[0], row, POWER)
    else:
        feed("power", chiller, 0, POWER)
    return drawing


def flow_diagram(flows: pd.DataFrame) -> Drawing:
    """A Sankey diagram, with each node as far to the right as its onward flows allow."""
    links = list(zip(flows["from"], flows["to"], flows.mwh_per_year, strict=True))
    nodes = list(dict.fromkeys(name for start, end, _ in links for name in (start, end)))
    steps_left = dict.fromkeys(nodes, 0)
    for _ in nodes:
        for start, end, _mwh in links:
            steps_left[start] = max(steps_left[start], steps_left[end] + 1)
    sent, got = (flows.groupby(end).mwh_per_year.sum() for end in ("from", "to"))
    size = {name: max(sent.get(name, 0), got.get(name, 0)) for name in nodes}
    deepest = max(steps_left.values())
    columns = [[name for name in nodes if steps_left[name] == n] for n in range(deepest + 1)]
    scale = _BANDS_H / max(sum(size[name] for name in column) for column in columns)

    drawing, left, top = Drawing(), {}, {}
    for steps, column in enumerate(columns):
        # Heat runs along the top, and what serves it lies below.
        column.sort(key=lambda name: (_rank(name, links), -size[name]))
        passing = [
            m
            for a, b, m in links
            if steps_left[a] > steps > steps_left[b] and _rank(a, links) == _rank(b, links) == 0
        ]
        y = 16.0 + sum(passing) * scale * (_rank(column[0], links) > 0) + _GAP * bool(passing)
        for name in column:
            left[name], top[name] = (deepest - steps) * (WIDTH - _LABEL_W) / deepest, y
            height = max(size[name] * scale, 1)
            # A label must end before the next column, and clear the labels above and below it.
            title = fill(word(name), max(int((WIDTH - _LABEL_W) / deepest / _LETTER_W), 12))
            room = max((title.count("\n") + 2) * _LINE_H - height, 0) / 2
            top[name] = y = y + room
            place = {"x": left[name], "y": y, "width": _NODE_W, "height": height}
            drawing.boxes.append(place | {"title": title, "detail": rounded(size[name])})
            y += height + room + _GAP
        drawing.height = max(drawing.height, y)
    leaving, arriving = dict(top), dict(top)
    for start, end, mwh in sorted(links, key=lambda link: (top[link[1]], top[link[0]])):
        width = mwh * scale
        x0, x1, y0, y1 = left[start] + _NODE_W, left[end], leaving[start], arriving[end]
        y0, y1, bend = y0 + width / 2, y1 + width / 2, (x0 + x1) / 2
        path = f"M{x0:.0f} {y0:.1f} C{bend:.0f} {y0:.1f} {bend:.0f} {y1:.1f} {x1:.0f} {y1:.1f}"
        colour = GREY if end == LOSSES else (HEAT, COLD, POWER)[max(_rank(start, links), 0) % 3]
        drawing.paths.append({"d": path, "width": max(width, 0.7), "colour": colour})
        leaving[start] += width
        arriving[end] += width
    return drawing


def _rank(name: str, links: list[tuple[str, str, float]]) -> int:
    """Heat, cold, power, and last the losses."""
    onward = {end for start, end, _ in links if start == name}
    if name == LOSSES:
        return 3
    if name in (FROM_LOAD, GAINS):
        return 1
    if name in (ELECTRICITY, PUMPS, SOLD, LOAD):
        return 2
    if name == HOT_WATER or not onward:
        return 0
    return min(_rank(end, links) for end in onward)
