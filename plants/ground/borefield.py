"""A field of boreholes, on pygfunction's response of the ground."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from ..arrays import Array
from ..figures import figure
from .soil import Ground

_DAY_S = 86_400.0
_LONGEST_YEARS = 101


@dataclass(frozen=True)
class Borefield:
    """A plant of any size is taken to have like fields, too far apart to warm one another."""

    rows: int = figure(2, "", "rows of boreholes in a field")
    per_row: int = figure(20, "", "boreholes in a row")
    spacing_m: float = figure(8.0, "m", "distance between boreholes")
    depth_m: float = figure(100.0, "m", "depth of a borehole")
    resistance_m_k_per_w: float = figure(0.12, "m K/W", "from the water to a borehole's wall")
    ground: Ground = field(default_factory=Ground)

    def step_response(self, days: Array) -> Array:
        """The wall's rise in K, so long after 1 W for each metre is turned on."""
        log_days, g = _g_function(self)
        return np.interp(np.log(days), log_days, g) / (2 * np.pi * self.ground.conductivity)

    def wall_rise_k(self, daily_w_per_m: Array, years_before: int) -> Array:
        """The boreholes' rise on each day of a year, after so many like it."""
        days = len(daily_w_per_m)
        history = np.tile(daily_w_per_m, years_before + 1)
        steps = np.diff(history, prepend=0)
        response = self.step_response(np.arange(len(history)) + 0.5)
        size = 2 * len(history)
        wall_k = np.fft.irfft(np.fft.rfft(steps, size) * np.fft.rfft(response, size), size)
        return wall_k[len(history) - days : len(history)]


@cache
def _g_function(boreholes: Borefield) -> tuple[Array, Array]:
    import pygfunction

    layout = pygfunction.borefield.Borefield.rectangle_field(
        boreholes.rows, boreholes.per_row, boreholes.spacing_m, boreholes.spacing_m,
        boreholes.depth_m, D=2.0, r_b=0.075,
    )  # fmt: skip
    days = np.geomspace(0.5, 365 * _LONGEST_YEARS, 30)
    g = layout.evaluate_g_function(boreholes.ground.diffusivity_m2_s, days * _DAY_S)
    return np.log(days), g
