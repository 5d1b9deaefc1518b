"""What each plant is called, how large it is, and the colour of its kind."""

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex, to_rgb

from ...planning.result import Result
from ...planning.result_words import kind_of
from .palette import DISTINCT, MUTED

_OF_COMPRESSION = {
    "pv": DISTINCT[6],
    "spare_power": "#b8ad1f",
    "grid": DISTINCT[4],
    "diesel": MUTED,
}
_OF_HEAT = {
    **dict.fromkeys(("boiler", "wood_boiler", "gasifier_chp"), DISTINCT[2]),
    **dict.fromkeys(("process_heat", "waste_heat"), DISTINCT[5]),
    **dict.fromkeys(("flat_plate", "evacuated_tube", "trough"), DISTINCT[1]),
}
# Towards white, or below zero towards black.
_SHADE = {
    "libr": 0.4,
    "libr_double": -0.45,
    "libr_two_stage": 0.65,
    "accumulator": -0.2,
    "orc": -0.7,
}


def colour_of(chiller: str, source: str) -> str:
    """The same on every page. The hue is that of its source, and the shade that of its machine."""
    if chiller == "compression":
        return _OF_COMPRESSION.get(source, DISTINCT[0])
    shade, hue = _SHADE.get(chiller, 0.0), np.array(to_rgb(_OF_HEAT.get(source, DISTINCT[3])))
    return to_hex(tuple(hue + abs(shade) * ((shade > 0) - hue)))


def kinds_of(result: Result) -> pd.Series:
    plants, labels = result.plants, result.summary["labels"]
    pairs = zip(plants.chiller, plants.energy_source, strict=True)
    return pd.Series([kind_of(*pair, labels) for pair in pairs], plants.index, dtype=object)


def colours_of(result: Result) -> dict[str, str]:
    """By kind, the commonest first."""
    pairs = result.plants[["chiller", "energy_source"]].value_counts().index
    return {kind_of(a, b, result.summary["labels"]): colour_of(a, b) for a, b in pairs}


def sizes_kw(plants: pd.DataFrame) -> pd.Series:
    """Of cooling, or for a power plant of power."""
    return plants.cooling_kw + plants.orc_kw
