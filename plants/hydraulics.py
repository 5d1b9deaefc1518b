"""Water loops: their flow, the power of their pumps, and the heat that leaks through pipes."""

from dataclasses import dataclass

import numpy as np

from .arrays import WATER_KJ_PER_KG_K, Array
from .figures import figure

_GRAVITY_M_S2 = 9.81
_TABLE_3_7, _TABLE_3_4 = "Netphasom 2021, Table 3.7", "Netphasom 2021, Table 3.4"


def flow_kg_s(heat_kw: float, spread_k: float) -> float:
    """The water that carries this heat as it warms by `spread_k`: Q = m c dT."""
    return heat_kw / (WATER_KJ_PER_KG_K * spread_k)


def pump_kw(water_kg_s: float, head_m: float, efficiency: float) -> float:
    """Electric power: m g H over the efficiency of pump and motor."""
    return water_kg_s * _GRAVITY_M_S2 * head_m / efficiency / 1000


@dataclass(frozen=True)
class Pumps:
    """Electric power per kW that a loop carries. The pumps vary their speed with the load."""

    efficiency: float = figure(0.85, "", "pump efficiency", _TABLE_3_7)
    cooling_head_m: float = figure(35.0, "m", "head of the cooling-water loop", _TABLE_3_7)
    hot_head_m: float = figure(10.0, "m", "head of a hot-water loop", "Netphasom 2021, Table 4.3")
    chilled_head_m: float = figure(29.0, "m", "head of the cold loop", _TABLE_3_7)
    chilled_spread_k: float = figure(5.0, "K", "rise of the cold loop", _TABLE_3_4)

    def cooling_kw_per_kw(self, spread_k: float) -> float:
        return pump_kw(flow_kg_s(1, spread_k), self.cooling_head_m, self.efficiency)

    def hot_kw_per_kw(self, spread_k: float) -> float:
        return pump_kw(flow_kg_s(1, spread_k), self.hot_head_m, self.efficiency)

    @property
    def chilled_kw_per_kw(self) -> float:
        return pump_kw(flow_kg_s(1, self.chilled_spread_k), self.chilled_head_m, self.efficiency)


@dataclass(frozen=True)
class Pipe:
    """An insulated pipe in air."""

    diameter_m: float = figure(0.1, "m", "diameter of a cold pipe")
    insulation_m: float = figure(0.04, "m", "thickness of its insulation")
    conductivity: float = figure(0.035, "W/m/K", "conductivity of that insulation")
    film: float = figure(10.0, "W/m2/K", "heat passed from air to its surface")

    @property
    def w_per_m_k(self) -> float:
        outer_m = self.diameter_m + 2 * self.insulation_m
        insulation = np.log(outer_m / self.diameter_m) / (2 * np.pi * self.conductivity)
        return float(1 / (insulation + 1 / (np.pi * outer_m * self.film)))

    def gain_kw(self, length_m: float, fluid_c: float, air_c: Array) -> Array:
        return self.w_per_m_k * length_m * np.maximum(air_c - fluid_c, 0) / 1000
