"""What lies behind the plants on a page's maps. The plans of one region share it."""

import base64
import io
from functools import cached_property
from typing import Any

import numpy as np
from PIL import Image

from ..figures.map_area import MapArea
from ..figures.site_layers import Shading


class Backdrop:
    def __init__(self, ground: MapArea) -> None:
        self._ground = ground
        self._pictures: dict[bytes, str] = {}

    @cached_property
    def data(self) -> dict[str, Any]:
        ground = self._ground
        return {
            "bounds": ground.bounds,
            **dict(zip(("outlines", "outlineStates"), ground.outlines(), strict=True)),
            "base": ground.base_map,
            "states": ground.named_states(),
        }

    def picture(self, shading: Shading) -> str:
        """A PNG of a few colours, which is small."""
        shades = (255 * np.vstack([shading.colours, np.zeros(4)])).round().astype("uint8")
        if (key := shades.tobytes()) not in self._pictures:
            colours, index = np.unique(shades.view("uint32"), return_inverse=True)
            image = Image.fromarray(index.ravel().astype("uint8").take(self._ground.cell_of_pixel))
            image.putpalette(colours.tobytes(), "RGBA")
            image.save(file := io.BytesIO(), "PNG")
            self._pictures[key] = (
                "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
            )
        return self._pictures[key]
