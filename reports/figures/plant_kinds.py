"""What each plant is called, how large it is, and the colour of its kind."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex, to_rgb

from ...planning.result import Result
from ...planning.result.vocabulary import ELECTRIC_CHILLERS, technology_code
from ..messages.names import capitalised, technology_name
from ..messages.sentence import say
from .palette import DISTINCT, MUTED, classify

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
    if chiller in ELECTRIC_CHILLERS:
        return _OF_COMPRESSION.get(source, DISTINCT[0])
    shade, hue = _SHADE.get(chiller, 0.0), np.array(to_rgb(_OF_HEAT.get(source, DISTINCT[3])))
    return to_hex(tuple(hue + abs(shade) * ((shade > 0) - hue)))


def kind_name(chiller: str, source: str) -> str:
    return capitalised(technology_name(technology_code(chiller, source)))


def kinds_of(result: Result) -> pd.Series:
    plants = result.plants
    return pd.Series(map(kind_name, plants.chiller, plants.energy_source), plants.index, object)


def colours_of(result: Result) -> dict[str, str]:
    """By kind, the commonest first."""
    pairs = result.plants[["chiller", "energy_source"]].value_counts().index
    return {kind_name(*pair): colour_of(*pair) for pair in pairs}


def alternatives_of(plants: pd.DataFrame) -> dict[str, str]:
    """The columns of what compression would cost, and their names."""
    names = {
        "lcoc_diesel_usd_per_kwh": say("Compression on diesel"),
        "lcoc_pv_usd_per_kwh": say("Compression on PV"),
        "lcoc_grid_usd_per_kwh": say("Compression on the grid"),
    }
    return {column: name for column, name in names.items() if plants[column].notna().any()}


class PlantLayer(NamedTuple):
    """A figure that plants are coloured by. `classes` has each one's place in the legend."""

    title: str
    unit: str
    values: pd.Series
    legend: list[tuple[str, str]]
    classes: np.ndarray


def plant_layers(result: Result) -> dict[str, PlantLayer]:
    plants, layers = result.plants, {}
    for name, title, unit, values in (
        ("npv", say("Net present value"), say("USD, in the year of building"), plants.npv_usd),
        ("irr", say("Internal rate of return"), say("% a year"), 100 * plants.irr),
        (
            "co2",
            say("CO₂e avoided"),
            say("t a year, after its ramp-up"),
            plants.co2_avoided_t_per_year,
        ),
        ("chance", say("Chance of a positive NPV"), "%", 100 * plants.chance_of_positive_npv),
    ):
        if values.notna().any():
            classes = classify(values, "viridis_r", 2)
            legend = list(zip(classes.colours, classes.labels, strict=True))
            index = np.where(values.isna(), len(legend), classes.index(values))
            unknown = [(MUTED, say("no single rate"))] if values.isna().any() else []
            layers[name] = PlantLayer(title, unit, values, legend + unknown, index)
    return layers


def sizes_kw(plants: pd.DataFrame) -> pd.Series:
    """Of cooling, or for a power plant of power."""
    return plants.cooling_kw + plants.orc_kw
