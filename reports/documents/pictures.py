"""Each chart and map of a result as SVG and PNG, with its data, for those who write about it."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from ...planning.result import Comparison, Result, SiteResult
from ...planning.result.csv_tables import write_csv
from ..figures.all_charts import charts_of
from ..figures.print_maps import print_maps
from ..figures.sheet import styled

DPI = 300


class SavedPicture(NamedTuple):
    png: Path
    caption: str
    inches: tuple[float, float]

    def width_cm(self, most_width_cm: float, most_height_cm: float) -> float:
        width, height = self.inches
        return min(most_width_cm, most_height_cm * width / height, 2.54 * width)


def write_pictures(
    result: Result | SiteResult | Comparison, folder: Path
) -> dict[str, SavedPicture]:
    """By name, those that show anything."""
    pictures = {
        name: _saved(
            chart.figure(), chart.data, folder / name, f"{chart.title}: {chart.unit}".strip(": ")
        )
        for name, chart in charts_of(result).items()
    }
    for name, title, figure, data, is_blank in (
        print_maps(result) if isinstance(result, Result) else ()
    ):
        picture = _saved(figure, data, folder / name, title)
        pictures |= {} if is_blank else {name: picture}
    return pictures


def _saved(figure: Figure, data: pd.DataFrame, stem: Path, caption: str) -> SavedPicture:
    with styled():
        figure.savefig(f"{stem}.svg", metadata={"Date": None})
        # That has laid it out, which need not be done again.
        figure.set_layout_engine("none")
        figure.set_dpi(DPI)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), DPI // 20, "white")
    image.save(png := Path(f"{stem}.png"), dpi=(DPI, DPI), compress_level=3)
    write_csv(data, Path(f"{stem}.csv"))
    return SavedPicture(png, caption, (image.width / DPI, image.height / DPI))
