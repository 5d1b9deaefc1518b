"""A chart with its data, for a page, a file or a document."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from textwrap import fill
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, ScalarFormatter

from ..messages.numbers import number
from .palette import MUTED

STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "coolsite",
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["Segoe UI", "Helvetica", "Arial", "DejaVu Sans"],
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#e3e7ea",
    "legend.frameon": False,
}


@dataclass(frozen=True)
class Drawn:
    """A chart that is ready for a page, and can be sent from another process."""

    title: str
    unit: str
    inches: tuple[float, float]
    svg: str

    def __html__(self) -> str:
        return self.svg


@dataclass(frozen=True, eq=False)
class Chart:
    """What `draw` puts on one pair of axes, and the `data` behind it. In a page it is SVG."""

    title: str
    unit: str
    data: pd.DataFrame
    draw: Callable[[Axes], None]
    inches: tuple[float, float] = (4.0, 2.9)

    def figure(self, titled: bool = True) -> Figure:
        with matplotlib.rc_context(STYLE):
            figure = Figure(figsize=self.inches, layout="constrained")
            axes = figure.subplots()
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value, "z,.10g")))
            self.draw(axes)
            for axis in (axes.xaxis, axes.yaxis):
                if type(axis.get_major_formatter()) is ScalarFormatter:
                    # Without the separator of thousands, as these may be years.
                    axis.set_major_formatter(FuncFormatter(lambda at, _: number(at, "z.10g")))
                if not axis.get_label_text():
                    # Else every tick is measured again, to place a label that is not there.
                    axis.set_label_coords(0.5, 0.5)
            if titled:
                heading = f"{self.title}: {self.unit}".strip(": ").replace("\N{SUBSCRIPT TWO}", "2")
                figure.suptitle(fill(heading, int(13 * self.inches[0])), x=0.01, ha="left", size=9)
        return figure

    def drawn(self) -> Drawn:
        return Drawn(self.title, self.unit, self.inches, self.__html__())

    def __html__(self) -> str:
        text, unsaid = io.StringIO(), dict.fromkeys(["Date", "Creator", "Format", "Type"])
        with matplotlib.rc_context(STYLE):
            # Through savefig it would be drawn twice.
            FigureCanvasSVG(self.figure(titled=False)).print_svg(text, metadata=unsaid)
        markup = text.getvalue()
        markup = re.sub(r' (width|height)="[\d.]+pt"', "", markup[markup.index("<svg") :], count=2)
        # Every chart numbers its groups from one, and a page may hold each id once.
        return re.sub(r'<g id="[^"]*"', "<g", markup)


def key_above(axes: Axes, columns: int = 1, size: float = 9) -> None:
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.2, fontsize=size
    )
