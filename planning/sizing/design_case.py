"""One service in one climate: the loads, weather and neighbours that its plants are laid out in."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from ...datasets.reasons import Reason, reason
from ...plants.equipment import Chiller, Community, Conditions, Performance, SinkYear
from ...plants.settings import EquipmentSettings
from ...plants.tariff import Tariff
from ...plants.technologies.process_heat import ProcessHeat
from ...plants.weather import Weather
from ...regions.hourly_load import Load
from ...regions.services import Service
from ..simulation.system import Kit, Layout, core_model, lay_out
from .typical_days import TypicalDays, find_typical_days


def on_heat_at(equipment: EquipmentSettings, heat_c: float) -> EquipmentSettings:
    """With no chiller's water hotter than a source at this temperature can make it."""
    reach_c, usual = heat_c - ProcessHeat().approach_k, vars(equipment)
    cooler: dict = {
        key: min(c, reach_c) for key, c in usual.items() if key.endswith("_hot_water_c")
    }
    return replace(equipment, **cooler)


@dataclass(frozen=True, eq=False)
class DesignCase:
    """`conditions` hold the base year's weather, and the end year is `warming_k` warmer."""

    service: Service
    climate: int
    load_in: Callable[[Weather], Load]
    conditions: Conditions
    warming_k: float
    equipment: EquipmentSettings
    years: int

    @cached_property
    def last_weather(self) -> Weather:
        return self.conditions.weather.warmer(self.warming_k)

    @property
    def inputs(self) -> tuple:
        """All that its designs follow from, besides prices."""
        return (
            self.service,
            self.climate,
            self.base_load,
            self._last_load,
            self.conditions,
            self.warming_k,
            self.equipment,
            self.years,
        )

    @cached_property
    def base_load(self) -> Load:
        return self.load_in(self.conditions.weather)

    @cached_property
    def _last_load(self) -> Load:
        return self.load_in(self.last_weather)

    @cached_property
    def days(self) -> TypicalDays:
        weather = self.last_weather
        return find_typical_days(self._last_load.hourly_kw, weather.panel_w_m2, weather.wet_bulb_c)

    @cached_property
    def _first_year(self) -> SinkYear:
        base_kw = self.base_load.hourly_kw
        last = SinkYear(self.last_weather, self._last_load.hourly_kw / base_kw.mean(), self.years)
        return SinkYear(self.conditions.weather, base_kw / base_kw.mean(), 0, last)

    def supplied(self, tariff: Tariff | None, community: Community) -> "DesignCase":
        """The same place on this supply. It shares all the hours that no supply bears on."""
        case = replace(
            self, conditions=replace(self.conditions, tariff=tariff, community=community)
        )
        for name in ("last_weather", "base_load", "_last_load", "days", "_first_year", "_known"):
            object.__setattr__(case, name, getattr(self, name))
        return case

    def why_not(self, core: str) -> Reason | None:
        """What bars this machine from the service, whatever the weather."""
        model = core_model(core, self.equipment)
        if not isinstance(model, Chiller):
            return None if self.service is Service.POWER else reason("makes_no_cold", chiller=core)
        if self.service is Service.POWER:
            return reason("makes_no_power", chiller=core)
        too_cold = model.coldest_supply_c > min(self.base_load.duties)[0]
        return (
            reason("too_cold", chiller=core, supply_c=model.coldest_supply_c) if too_cold else None
        )

    def first_layout(self, kit: Kit) -> Layout:
        return self._layout(kit, self._first_year, self.base_load)

    def last_layout(self, kit: Kit) -> Layout:
        assert self._first_year.last is not None
        return self._layout(kit, self._first_year.last, self._last_load)

    @cached_property
    def _known(self) -> dict[SinkYear, dict[tuple, Performance]]:
        return defaultdict(dict)

    def _layout(self, kit: Kit, year: SinkYear, load: Load) -> Layout:
        """For a load that has a mean of 1 kW in the base year."""
        conditions = replace(
            self.conditions, weather=year.weather, duties=load.duties, sink_year=year
        )
        if self.service is Service.POWER and conditions.tariff:
            conditions = replace(conditions, tariff=conditions.tariff.without_sales())
        return lay_out(kit, year.heat, conditions, self.equipment, self._known[year])
