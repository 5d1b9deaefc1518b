"""Emission factors applied to plants: their CO2e and their fine particles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import Array
from ...plants.costs import ELECTRIC_CHILLERS
from ...plants.equipment import Carrier
from ...plants.fuels import WOOD
from ..simulation.design import Design
from ..study.paths import YearPath
from ..study.policy import Emissions, Impacts
from ..study.schema import BaseStudy
from .periods import Calendar
from .placement import Plants

# Global warming potentials over 100 years (IPCC AR6).
METHANE_GWP, NITROUS_OXIDE_GWP = 27.9, 273.0
GJ_PER_KWH = 0.0036
# The HFCs that the Kigali Amendment leaves to most developing countries, over their baseline. It is
# taken as the share of new machines that use one. The rest use propane or ammonia.
KIGALI = YearPath((2024, 2029, 2040, 2045), (1.0, 0.9, 0.5, 0.2))


@dataclass(frozen=True, eq=False)
class EmissionFactors:
    settings: Emissions
    impacts: Impacts
    grid_kg_per_kwh: float
    grid_change_per_year: float
    chiller_life_years: int

    @cached_property
    def kg_co2e_per_kwh(self) -> dict[Carrier, float]:
        """The CO2 of residues is not counted: the crop took it from the air that same year."""
        factors = self.settings
        residue_g_per_gj = (
            factors.residue_ch4_g_per_gj * METHANE_GWP
            + factors.residue_n2o_g_per_gj * NITROUS_OXIDE_GWP
        )
        smoke_kg = residue_g_per_gj * GJ_PER_KWH / 1000
        return {
            Carrier.BIOMASS: smoke_kg,
            Carrier.WOOD: smoke_kg + factors.wood_non_renewable_share * WOOD.co2_kg_per_kwh,
            Carrier.GAS: factors.gas_kg_per_kwh,
            Carrier.DIESEL: factors.diesel_kg_per_kwh,
            Carrier.GRID: self.grid_kg_per_kwh,
        }

    def co2_t(self, plants: Plants) -> Array:
        """From fuel, bought power and leaks, but not from haulage."""
        kg = self.kg_co2e_per_kwh

        def burnt_t(each: Design) -> Array:
            fuels = each.bought_kwh.keys() - {Carrier.GRID, Carrier.DIESEL}
            return (
                np.sum([each.bought_kwh[c] * kg[c] for c in sorted(fuels)], axis=0)
                + each.leak_kg_co2e
            ) / 1000

        per_kw = plants.per_kw(lambda d: d.bought_kwh[Carrier.GRID]) * self.grid_t_per_kwh(
            plants.calendar
        )
        per_kw = per_kw + plants.per_kw(burnt_t)
        burnt = plants.running_kw * per_kw + plants.diesel_kwh * (kg[Carrier.DIESEL] / 1000)
        return burnt + self.refrigerant_co2_t(plants)

    def refrigerant_co2_t(self, plants: Plants) -> Array:
        """An electric chiller leaks however little it is used. A design may have its own leak."""
        design, at = plants.design, plants.at
        if design.core not in ELECTRIC_CHILLERS or design.leak_kg_co2e:
            return np.zeros(plants.running.shape)
        rated_kw = design.rated_kw * at.load_kw[:, None]
        calendar, life = plants.calendar, self.chiller_life_years
        # A machine keeps its refrigerant until it is replaced.
        bought = calendar.build_years[:, None] + np.maximum(calendar.age - 1, 0) // life * life
        return rated_kw * (self.leak_t_per_kw(bought) * calendar.running)[at.build]

    def leak_t_per_kw(self, bought: Array) -> Array:
        """In a year, of machines that were bought in these years."""
        gas = self.settings
        of_hfc = KIGALI.at(bought) if gas.kigali else np.ones(bought.shape)
        return (
            of_hfc
            * gas.refrigerant_kg_per_kw
            * gas.refrigerant_leak_share
            * gas.refrigerant_gwp
            / 1000
        )

    def sold_co2_t(self, plants: Plants) -> Array:
        """What the grid would emit for the power that is sold to it."""
        return plants.yearly(lambda design: design.sold_kwh) * self.grid_t_per_kwh(plants.calendar)

    def grid_t_per_kwh(self, calendar: Calendar) -> Array:
        return self.grid_kg_per_kwh / 1000 * calendar.trend(self.grid_change_per_year)

    def haulage_co2_t(self, t_km: Array | float) -> Array:
        return np.asarray(t_km) * self.settings.haulage_kg_per_t_km / 1000

    def particles_kg(self, plants: Plants) -> Array:
        """A grid's are not counted."""
        solid_kwh = plants.yearly(
            lambda d: d.bought_kwh[Carrier.BIOMASS] + d.bought_kwh[Carrier.WOOD]
        )
        grams = solid_kwh * self.impacts.biomass_pm_g_per_gj
        return (grams + plants.diesel_kwh * self.impacts.diesel_pm_g_per_gj) * GJ_PER_KWH / 1000


def factors_of(study: BaseStudy, country: str, grid_kg_per_kwh: float | None) -> EmissionFactors:
    """For a country whose grid emits this much, unless the study knows better."""
    if study.emissions.grid_kg_per_kwh is not None:
        grid_kg_per_kwh = study.emissions.grid_kg_per_kwh
    if grid_kg_per_kwh is None and (study.offers("grid") or study.grid.arrival_year):
        raise InputError(
            worded(
                "The atlas has no grid CO2 for {country}. Set emissions.grid_kg_per_kwh, for "
                "example to 0.7 for a grid run on diesel.",
                country=country,
            )
        )
    change, life = study.trends.grid_co2_per_year, study.costs["condensing_unit"].life_years
    return EmissionFactors(study.emissions, study.impacts, grid_kg_per_kwh or 0.0, change, life)
