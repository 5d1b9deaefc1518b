"""The ammonia-water chiller, which also reaches cold rooms and ice."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..absorption import AbsorptionChiller
from ..cycles import ammonia
from ..cycles.states import Cycle, Temperatures
from ..figures import figure

if TYPE_CHECKING:
    from ..cycles.ammonia_turbine import Turbine


@dataclass(frozen=True)
class AmmoniaChiller(AbsorptionChiller):
    coldest_supply_c = -30.0
    rated_supply_c = -2.0
    rated_hot_c = 120.0
    hx_effectiveness: float = figure(
        0.85, "", "solution heat exchanger's effectiveness", "fitted to Du et al., in Mbikan 2019"
    )
    precooler_effectiveness: float = figure(0.7, "", "effectiveness of the pre-cooler")
    purity: float = figure(ammonia.RECTIFIED, "", "share of ammonia in the rectified vapour")

    @property
    def hot_c(self) -> float:
        return self.settings.ammonia_hot_water_c

    @property
    def cycle_inputs(self) -> str:
        fitted = self.settings
        parts = fitted.ammonia_heat_exchanger, fitted.ammonia_precooler, fitted.ammonia_rectifier
        return f"{super().cycle_inputs}, fitted={parts}"

    @property
    def turbine(self) -> "Turbine | None":
        return None

    def cycle(self, temperatures: Temperatures) -> Cycle:
        fitted = self.settings
        return ammonia.single_effect(
            temperatures,
            self.hx_effectiveness * fitted.ammonia_heat_exchanger,
            self.precooler_effectiveness * fitted.ammonia_precooler,
            self.purity if fitted.ammonia_rectifier else None,
            self.turbine,
        )


TECHNOLOGY = AmmoniaChiller()
