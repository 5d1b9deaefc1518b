"""What the planner knows of a technology: what it takes, what it makes, and how well each hour."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from .arrays import HOURS_PER_YEAR, Array, share
from .fuels import FOREST_RESIDUE, WOOD, Fuel
from .settings import EquipmentSettings
from .tariff import Tariff

if TYPE_CHECKING:
    from .weather import Weather

# Cooling water as chillers and sinks are rated for: into the chiller, and its rise there.
RATED_COOLING_C, COOLING_SPREAD_K = 29.5, 5.5


class Carrier(StrEnum):
    """A form of energy. All but three are bought, by their lower heating value if fuels."""

    COLD = "cold"
    HEAT = "heat"
    POWER = "power"
    BIOMASS = "biomass"
    WOOD = "wood"
    DIESEL = "diesel"
    GAS = "gas"
    GRID = "grid"


BOUGHT = (Carrier.BIOMASS, Carrier.WOOD, Carrier.DIESEL, Carrier.GAS, Carrier.GRID)


@dataclass(frozen=True)
class HotWater:
    """The loop that drives a chiller."""

    supply_c: float
    return_c: float


@dataclass(frozen=True, eq=False)
class WasteStream:
    """A stream that gives `heat_kw` as it cools from its hottest to its coolest."""

    heat_kw: Array
    hottest_c: float
    coolest_c: float

    def heat_above_kw(self, temperature_c: float) -> Array:
        if temperature_c <= self.coolest_c:
            return self.heat_kw
        usable_k = max(self.hottest_c - temperature_c, 0)
        return self.heat_kw * share(usable_k, of=self.hottest_c - self.coolest_c)


@dataclass(frozen=True, eq=False)
class Community:
    """What a plant's neighbour runs and wastes, per kW of the neighbour's mean load."""

    engine_kw: Array
    engine_rated_kw: float
    spare_power_kw: Array
    waste_stream: WasteStream | None = None


@dataclass(frozen=True, eq=False)
class Conditions:
    """Everything outside a machine that bears on it.

    `duties` gives each supply temperature in C with its share of the cooling. `hot_water` is None
    in a plant that no heat drives. `sink` takes the heat that is rejected, and `sink_year` shows
    it when that comes.
    """

    weather: "Weather"
    duties: tuple[tuple[float, float], ...] = ()
    hot_water: HotWater | None = None
    community: Community | None = None
    sink: "Sink | None" = None
    sink_year: "SinkYear | None" = None
    tariff: Tariff | None = None
    residue: Fuel = FOREST_RESIDUE
    wood: Fuel = WOOD

    @property
    def loop(self) -> HotWater:
        assert self.hot_water is not None
        return self.hot_water

    @property
    def neighbour(self) -> Community:
        assert self.community is not None
        return self.community

    @cached_property
    def rejection(self) -> "Rejection":
        assert self.sink is not None
        year = self.sink_year or SinkYear(self.weather)
        if self.sink not in year.known:
            year.known[self.sink] = self.sink.rejection(year)
        return year.known[self.sink]


@dataclass(frozen=True, eq=False)
class SinkYear:
    """A year of a sink's life. `heat` is what it rejects each hour, over its first year's mean.

    A sink is sized for its `last` year, when the air is warmest and the ground is too.
    """

    weather: "Weather"
    heat: Array = field(default_factory=lambda: np.ones(HOURS_PER_YEAR))
    age_years: int = 0
    last: "SinkYear | None" = None
    known: dict["Sink", "Rejection"] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Rejection:
    """Hour by hour, the water that a sink sends back, and what each kWh rejected takes.

    Its rows of costs have a size per kW that it is rated for, or for each that it rejects on
    average.
    """

    outlet_c: Array
    power_per_kwh: Array | float
    water_litres_per_kwh: Array | float = 0.0
    per_rated_kw: Mapping[str, float] = field(default_factory=dict)
    per_mean_kw: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Performance:
    """Hour by hour, what one unit of size can make, and what each kWh of that takes at full load.

    At part load the input follows a parabola: `idle_share` of the full-load input is fixed, and
    `square_share` goes with the square of the load.
    Below `minimum_load` the machine cycles on and off at that load. `community_yield` caps
    the output of a source that draws on the community, per kW of the community's mean load.
    `power_per_kwh` is negative where power is a by-product. `heat_per_kwh` is what an engine that
    runs for power could give the chiller's loop.
    """

    available_kw: Array | float
    input_per_kwh: Array | float = 0.0
    power_per_kwh: Array | float = 0.0
    water_litres_per_kwh: Array | float = 0.0
    idle_share: Array | float = 0.0
    square_share: Array | float = 0.0
    minimum_load: float = 1.0
    community_yield: Array | None = None
    heat_per_kwh: Array | float = 0.0


def part_load_factor(
    load: Array, idle_share: Array | float, minimum_load: float, square_share: Array | float = 0.0
) -> Array:
    """Input per kWh at this share of full load, over that at full load."""
    running = np.maximum(load, minimum_load)
    return 1 + idle_share * (1 / running - 1) - square_share * (1 - running)


def blend(parts: list[tuple[Performance, float]]) -> Performance:
    """One machine that shares its time among duties, each with its share of the cooling."""

    def mean(name: str) -> Array:
        return np.sum([weight * np.asarray(getattr(p, name)) for p, weight in parts], axis=0)

    hours_per_kwh = np.sum([share(weight, of=p.available_kw) for p, weight in parts], axis=0)
    all_run = np.all([np.asarray(p.available_kw) > 0 for p, _ in parts], axis=0)
    return Performance(
        available_kw=share(1.0, of=hours_per_kwh) * all_run,
        input_per_kwh=mean("input_per_kwh"),
        power_per_kwh=mean("power_per_kwh"),
        water_litres_per_kwh=mean("water_litres_per_kwh"),
        idle_share=mean("idle_share"),
        square_share=mean("square_share"),
        minimum_load=parts[0][0].minimum_load,
    )


@dataclass(frozen=True)
class Configured:
    """A technology that a study's [equipment] section bears on."""

    settings: EquipmentSettings = field(default_factory=EquipmentSettings)


class Source(ABC):
    """Makes heat or power: from something bought, or for nothing when `takes` is None."""

    makes: ClassVar[Carrier]
    takes: ClassVar[Carrier | None] = None

    def suits(self, conditions: Conditions) -> bool:
        return True

    @abstractmethod
    def performance(self, conditions: Conditions) -> Performance: ...


class Core(ABC):
    """The machine that a plant is built around. Its size is its rated output."""

    takes: ClassVar[Carrier]
    makes: ClassVar[Carrier]
    # Storage that is part of the machine: its row of costs, and its kWh per kW.
    built_in_storage: ClassVar[tuple[str, float] | None] = None

    @property
    def hot_water(self) -> HotWater | None:
        return None

    @property
    @abstractmethod
    def rejected_kw_per_kw(self) -> float:
        """At the rating. The sink is sized for this."""

    @property
    @abstractmethod
    def pumps_kw_per_kw(self) -> float:
        """At the rating, for the loops that a sink and a source of heat bring."""

    @property
    def parts_without_sink(self) -> dict[str, float]:
        """The rows of costs that it needs where it has no sink, and their size per kW."""
        return {}

    @property
    def leak_kg_co2e_per_kw_year(self) -> float:
        return 0.0

    @abstractmethod
    def performance(self, conditions: Conditions) -> Performance: ...

    def why_idle(self, conditions: Conditions) -> str | None:
        """The code of the reason that it cannot run in the worst hour, if it cannot."""
        return None


class Chiller(Core):
    """Makes cold from heat or power."""

    makes = Carrier.COLD
    coldest_supply_c: ClassVar[float]

    @abstractmethod
    def performance_at(self, supply_c: float, conditions: Conditions) -> Performance: ...

    def performance(self, conditions: Conditions) -> Performance:
        return blend([(self.performance_at(c, conditions), part) for c, part in conditions.duties])


class Sink(ABC):
    """Takes the heat of a cooling-water loop."""

    @abstractmethod
    def rejection(self, year: SinkYear) -> Rejection: ...


@dataclass(frozen=True)
class Storage:
    """Holds one carrier. Its size is in kWh."""

    holds: ClassVar[Carrier]
    loss_per_hour: float = field(default=0.0)
    one_way_efficiency: float = field(default=1.0)
    usable_share: float = field(default=1.0)
    kw_per_kwh: float = field(default=1.0)

    def suits(self, conditions: Conditions) -> bool:
        return True


Technology = Source | Core | Sink | Storage
