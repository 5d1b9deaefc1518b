"""Complete combustion of one kilogram of solid fuel: its air, its flue gas and its flame."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.optimize import brentq

from .arrays import ZERO_C_IN_K
from .fuels import Fuel
from .libraries import CoolProp, fluid_state
from .tables import Row, Tabulated

_SPAN_C, _DEGREE = (0.0, 3000.0), 30
REFERENCE_C = 25.0
KG_PER_KMOL = {"CO2": 44.009, "Water": 18.015, "Oxygen": 31.998, "Nitrogen": 28.014}
_CARBON, _HYDROGEN = 12.011, 2.016
_NITROGEN_PER_OXYGEN = 79 / 21


@dataclass(frozen=True)
class Combustion:
    """Air and fuel come in at 25 C. `excess_air` is a share of what the fuel needs."""

    fuel: Fuel
    excess_air: float

    @property
    def _needed_oxygen_kmol(self) -> float:
        carbon, hydrogen, oxygen = self.fuel.analysis.elements
        dry_kmol = carbon / _CARBON + hydrogen / _HYDROGEN / 2 - oxygen / KG_PER_KMOL["Oxygen"]
        return dry_kmol * (1 - self.fuel.moisture)

    @property
    def air_kg(self) -> float:
        air_per_oxygen = KG_PER_KMOL["Oxygen"] + _NITROGEN_PER_OXYGEN * KG_PER_KMOL["Nitrogen"]
        return self._needed_oxygen_kmol * (1 + self.excess_air) * air_per_oxygen

    @property
    def flue_kmol(self) -> dict[str, float]:
        fuel, oxygen_kmol = self.fuel, self._needed_oxygen_kmol
        carbon, hydrogen, oxygen = fuel.analysis.elements
        dry = 1 - fuel.moisture
        # What is neither ash nor one of the three elements is mostly nitrogen.
        rest_kg = dry * (1 - carbon - hydrogen - oxygen) - fuel.ash_share
        return {
            "CO2": dry * carbon / _CARBON,
            "Water": dry * hydrogen / _HYDROGEN + fuel.moisture / KG_PER_KMOL["Water"],
            "Oxygen": oxygen_kmol * self.excess_air,
            "Nitrogen": oxygen_kmol * (1 + self.excess_air) * _NITROGEN_PER_OXYGEN
            + rest_kg / KG_PER_KMOL["Nitrogen"],
        }

    @property
    def flue_kg(self) -> float:
        return sum(kmol * KG_PER_KMOL[gas] for gas, kmol in self.flue_kmol.items())

    def dry_flue_share(self, gas: str) -> float:
        """By volume, as a flue-gas analyser reads it."""
        kmol = self.flue_kmol
        return kmol[gas] / (sum(kmol.values()) - kmol["Water"])

    def flue_loss(self, flue_c: float) -> float:
        """The share of the lower heating value that the flue gas holds at this temperature."""
        heat_kj = sum(
            kmol * (_ideal_kj_per_kmol(gas, flue_c) - _ideal_kj_per_kmol(gas, REFERENCE_C))
            for gas, kmol in self.flue_kmol.items()
        )
        return heat_kj / 1000 / self.fuel.lower_heating_mj_per_kg

    @property
    def flame_c(self) -> float:
        """Adiabatic, and without dissociation."""
        return brentq(lambda flame_c: self.flue_loss(flame_c) - 1, REFERENCE_C, 3000)


@lru_cache(maxsize=64)
def _ideal_kj_per_kmol(gas: str, temperature_c: float) -> float:
    return float(Chebyshev(enthalpy_series(gas), _SPAN_C)(temperature_c))


@Tabulated
def enthalpy_series(gas: str) -> Row:
    """The coefficients of its enthalpy as a Chebyshev series."""
    exact = np.vectorize(partial(_exact_kj_per_kmol, gas))
    return tuple(Chebyshev.interpolate(exact, _DEGREE, _SPAN_C).coef)


def _exact_kj_per_kmol(gas: str, temperature_c: float) -> float:
    state = fluid_state(gas)
    state.specify_phase(CoolProp.iphase_gas)
    try:
        state.update(CoolProp.DmolarT_INPUTS, 1e-6, temperature_c + ZERO_C_IN_K)
        return state.hmolar()
    finally:
        state.unspecify_phase()
