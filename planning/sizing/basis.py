"""The design basis: all that plants are sized and run by, besides their load and weather.

Sizing is given no study, only this. So it is also the whole of the cache's key.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ...plants.arrays import Array
from ...plants.catalogue import land_m2, technology
from ...plants.costs import ACCESSORIES, CORES, PROJECT_ITEMS, Cost
from ...plants.equipment import Carrier, Core, Source
from ...plants.settings import EquipmentSettings, GridSettings
from ...plants.tariff import Tariff
from ..economics.costing import RENT
from ..economics.discounting import annuity_factor
from ..economics.outlook import Outlook
from ..economics.price_classes import PriceClass, lifetime_level
from ..simulation.dispatch import Operation, Plant, run_plant
from ..study.schema import BaseStudy

# A plan sizes its plants at the nearest price of residues that is this one times a power of two.
# The variants span the gaps, and so a new price or haul seldom needs new designs.
RESIDUE_USD_PER_KWH, PRICE_STEP = 0.007, 2.0
FEW_OUTAGE_HOURS = 10.0
_WHERE = (
    *("coverage", "urban_access", "rural_access", "full_year", "reach_km", "towns_year"),
    *("rural_year", "arrival_year", "rural_outage_hours_per_year"),
)


@dataclass(frozen=True, eq=False)
class Basis:
    """`offered` leaves out the cores. Off the grid, there is no `tariff`.

    Plants are sized at `usd_per_kwh`, and burn their fuels in the order of `dispatch_usd_per_kwh`.
    They are sized for their full load, so owning them counts `capital_weight` times over, for the
    soft costs and for the use that they really have.
    """

    years: tuple[int, ...]
    discount_rate: float
    costs: dict[str, Cost]
    offered: tuple[str, ...]
    equipment: EquipmentSettings
    tariff: Tariff | None
    usd_per_kwh: dict[Carrier, float]
    dispatch_usd_per_kwh: dict[Carrier, float]
    kg_co2e_per_kwh: dict[Carrier, float]
    water_usd_per_m3: float
    land_usd_per_m2_year: float
    most_water_litres_per_kwh: float | None
    most_sink_m2_per_kw: float | None
    capital_weight: float
    packaged_units: bool

    @property
    def has_outages(self) -> bool:
        """So many that it is worth a second run to find what they change."""
        return (
            self.tariff is not None and self.tariff.grid.outage_hours_per_year >= FEW_OUTAGE_HOURS
        )

    def off_grid(self) -> "Basis":
        """It keeps nothing of the grid, whose price is then no part of its key."""
        none = {Carrier.GRID: 0.0}
        return replace(
            self,
            offered=tuple(name for name in self.offered if name != "grid"),
            tariff=None,
            usd_per_kwh=self.usd_per_kwh | none,
            dispatch_usd_per_kwh=self.dispatch_usd_per_kwh | none,
            kg_co2e_per_kwh=self.kg_co2e_per_kwh | none,
        )

    def at_prices(self, prices: PriceClass) -> "Basis":
        def moved(usd_per_kwh: dict[Carrier, float]) -> dict[Carrier, float]:
            return {carrier: usd * prices.carriers[carrier] for carrier, usd in usd_per_kwh.items()}

        return replace(
            self,
            costs={item: cost.priced(prices.items[item]) for item, cost in self.costs.items()},
            usd_per_kwh=moved(self.usd_per_kwh),
            dispatch_usd_per_kwh=moved(self.dispatch_usd_per_kwh),
        )

    def with_outages(self, hours: float) -> "Basis":
        """It keeps nothing of where the grid is, which no design depends on."""
        if self.tariff is None:
            return self
        usual, grid = GridSettings(), self.tariff.grid
        where = {name: getattr(usual, name) for name in _WHERE}
        grid = replace(grid, outage_hours_per_year=float(hours), **where)
        return replace(self, tariff=replace(self.tariff, grid=grid))

    def only(self, equipment: Collection[str]) -> "Basis":
        """With no price but those that plants of these cores, sources and storages can pay."""
        models = [technology(name, self.equipment) for name in equipment]
        cores = [model for model in models if isinstance(model, Core)]
        built_in = [core.built_in_storage[0] for core in cores if core.built_in_storage]
        kept = {*equipment, *built_in, *(ACCESSORIES if cores else ())}
        bought = {model.takes for model in models if isinstance(model, Source)}

        def of_bought(figures: dict[Carrier, float]) -> dict[Carrier, float]:
            return {carrier: each for carrier, each in figures.items() if carrier in bought}

        return replace(
            self,
            costs={name: cost for name, cost in self.costs.items() if name in kept},
            offered=tuple(name for name in self.offered if name in kept),
            usd_per_kwh=of_bought(self.usd_per_kwh),
            dispatch_usd_per_kwh=of_bought(self.dispatch_usd_per_kwh),
            kg_co2e_per_kwh=of_bought(self.kg_co2e_per_kwh),
        )

    def at_price_step(self) -> "Basis":
        """For sizing alone. Where residues compete in the hourly run, their price stays true."""
        models = [technology(n, self.equipment) for n in self.offered if n not in ACCESSORIES]
        sources = [model for model in models if isinstance(model, Source)]
        fuels = {source.takes for source in sources if source.makes is Carrier.HEAT}
        stepped = self.usd_per_kwh | {
            Carrier.BIOMASS: _nearest_step(self.usd_per_kwh[Carrier.BIOMASS])
        }
        competes = fuels - {Carrier.BIOMASS, None}
        in_run = self.dispatch_usd_per_kwh if competes else stepped
        return replace(self, usd_per_kwh=stepped, dispatch_usd_per_kwh=in_run)

    def run(self, plant: Plant) -> Operation:
        om = {name: self.variable_usd_per_kwh(name) for name in plant.layout.sources}
        return run_plant(plant, self.dispatch_usd_per_kwh, om)

    def variable_usd_per_kwh(self, item: str) -> float:
        return self.costs[item].variable_usd_per_mwh / 1000 if item in self.costs else 0.0

    def recovery_factor(self, item: str) -> float:
        """The yearly payment that repays a price of 1 over the item's life."""
        return float(1 / annuity_factor(self.discount_rate, self.costs[item].life_years))

    def owning_usd(self, item: str, size: float) -> float:
        """An item's capital as an annuity, its fixed O&M and its land."""
        if item not in self.costs:
            return 0.0
        cost = self.costs[item]
        annuity_usd = cost.capex_usd(size) * self.recovery_factor(item)
        usd = float(annuity_usd + cost.om_usd_per_year(size)) + self.rent_usd(item, size)
        return self.capital_weight * usd

    def rent_usd(self, item: str, size: float) -> float:
        if self.land_usd_per_m2_year == 0:
            return 0.0
        return self.land_usd_per_m2_year * land_m2({item: size}, self.equipment)


def _nearest_step(usd_per_kwh: float) -> float:
    if usd_per_kwh == 0:
        return 0.0
    steps = np.round(np.log(usd_per_kwh / RESIDUE_USD_PER_KWH) / np.log(PRICE_STEP))
    return float(RESIDUE_USD_PER_KWH * PRICE_STEP**steps)


def capital_weight(study: BaseStudy, standing_share: float) -> float:
    """Where this share of the load stays however empty a store is."""
    running = study.operation.steady_running(standing_share)
    return round((1 + study.project.soft_cost_share) / running, 1)


def basis_of(
    study: BaseStudy,
    outlook: Outlook,
    t_per_mwh: float,
    haul_km: float,
    standing_share: float = 0.0,
) -> Basis:
    """At the prices over the life of a plant of the base year, for residues that are this heavy
    and come from this far.
    """
    calendar = outlook.calendar

    def lifelong(usd: Array) -> float:
        return float(f"{calendar.levelled(usd):.12g}")

    prices = {c: lifelong(usd) for c, usd in outlook.usd_per_kwh(t_per_mwh, haul_km).items()}
    return Basis(
        years=tuple(study.horizon.years.tolist()),
        discount_rate=study.finance.discount_rate,
        costs={
            name: replace(
                cost.priced(float(lifetime_level(cost, calendar)[0])),
                change_per_year=0.0,
                path=None,
            )
            for name, cost in outlook.costing.costs.items()
            if name not in PROJECT_ITEMS
        },
        offered=tuple(name for name in study.offered if name not in CORES),
        equipment=study.equipment,
        tariff=study.tariff,
        usd_per_kwh=prices,
        dispatch_usd_per_kwh=prices,
        kg_co2e_per_kwh=outlook.emissions.kg_co2e_per_kwh,
        water_usd_per_m3=lifelong(outlook.price("prices.water_usd_per_m3")),
        land_usd_per_m2_year=lifelong(outlook.price(RENT)),
        most_water_litres_per_kwh=study.limits.water_litres_per_kwh,
        most_sink_m2_per_kw=study.limits.sink_land_m2_per_kw,
        capital_weight=capital_weight(study, standing_share),
        packaged_units=study.project.packaged_units,
    )
