"""A site as plants see it: its load, its weather, its own engines and its prices."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ...datasets.findings import Findings
from ...datasets.load_file import GivenLoad, read_load
from ...plants.arrays import Array
from ...plants.equipment import Community, Conditions, WasteStream
from ...plants.hours import HOUR_OF_DAY
from ...plants.settings import EquipmentSettings
from ...plants.tariff import Tariff
from ...regions.demand import Demand, power_shape
from ...regions.perishables import grown_kg_per_person
from ...regions.services import Service
from ...regions.single_site.buildings import USES
from ...regions.single_site.load import SiteLoad
from ...regions.single_site.mill import Mill, mill_of
from ...regions.single_site.place import Place, find_place, located
from ..economics.emissions import factors_of
from ..economics.outlook import Outlook
from ..economics.placement import Placement
from ..economics.power_supply import outages_by_year
from ..minigrid.expansion import DIESEL, STAGE_YEARS
from ..minigrid.one_village import Minigrid, village_kw
from ..simulation.control import NOTHING
from ..simulation.design import Design
from ..sizing.basis import FEW_OUTAGE_HOURS, Basis, basis_of
from ..sizing.design_case import DesignCase
from ..sizing.minigrid import run_community
from ..sizing.verification import run_on_grid
from ..study.site import SiteStudy

POWER_PER_COOLING = 0.2
ENGINE_OVER_PEAK = 1.25
SHIFT_STARTS = 6


@dataclass(frozen=True, eq=False)
class Premises:
    """The case's community is the whole site, in kW."""

    study: SiteStudy
    place: Place
    case: DesignCase
    outlook: Outlook
    basis: Basis
    power_kw: float
    load: SiteLoad
    mill: Mill | None
    minigrid: Minigrid | None

    def placed(self, load_kw: float) -> Placement:
        at = Placement.of_one(load_kw, self.load.goods_per_kw, self.study.site.carry_km)
        return replace(at, grid_year=np.array([(self.study.grid.arrival_year or np.inf) - 1]))

    @property
    def mean_kw(self) -> float:
        return float(self.case.base_load.hourly_kw.mean())

    @property
    def steady_running(self) -> float:
        return self.study.operation.steady_running(self.load.goods_per_kw.standing_kw)

    def over_the_years(self, design: Design, equipment: EquipmentSettings) -> Design:
        """It was run on the supply of the base year, and now follows its outages or its coming."""
        if later := coming_tariff(self.study):
            stilled = replace(
                self.case.conditions.neighbour, engine_kw=NOTHING, spare_power_kw=NOTHING
            )
            case = replace(self.case.supplied(later, stilled), equipment=equipment)
            (on_grid,) = run_on_grid([design], case, replace(self.basis, tariff=later))
            return replace(design, once_on_grid=on_grid)
        if (found := self._other_outages) is None or "grid" not in design.kit.equipment:
            return design
        case, ratio = found
        (other,) = run_on_grid([design], replace(case, equipment=equipment), self.basis)
        return replace(design, without_outages=other).with_outages(ratio)

    @cached_property
    def _other_outages(self) -> tuple[DesignCase, Array] | None:
        """The site at the outages that are farthest from the base year's, and for each period how
        far it is from those towards the base year's.
        """
        hours = outages_by_year(self.study, first := self.study.grid.outage_hours_per_year)
        farthest = hours[np.abs(hours - first).argmax()]
        if self.basis.tariff is None or abs(farthest - first) < FEW_OUTAGE_HOURS:
            return None
        basis = self.basis.with_outages(farthest)
        case = self.case.supplied(
            basis.tariff, _community(self.study, self.place, basis, self.power_kw)
        )
        return case, (self.outlook.calendar.by_period(hours) - farthest) / (first - farthest)

    @property
    def whole_kw(self) -> float:
        """The mean load that the baseline is sized for."""
        return max(self.study.load.baseline_kw or 0, self.mean_kw)

    @property
    def is_valued_at_baseline(self) -> bool:
        """And not at a tariff, or at what a crop earns."""
        service, prices = self.case.service, self.study.prices
        fees = prices.storage_usd_per_t_day, prices.ice_usd_per_kg
        is_new = not self.study.impacts.is_replacement and self.study.demand.cold_rooms
        has_fees = fees != (None, None) or (is_new and prices.income == "fee")
        if has_fees and service is Service.COLD_CHAIN:
            return False
        return service is not Service.SOIL_COOLING and prices.tariff_for(service) is None


def survey(study: SiteStudy) -> Premises:
    study = replace(study, site=located(study.site, study.layers))
    site, horizon = study.site, study.horizon
    place = find_place(site, study.layers, study.tables, study.columns)
    weather = place.weather.warmer(site.warming_k) if site.warming_k else place.weather
    country = place.country
    outlook = Outlook.of(study, factors_of(study, country.name, country.grid_co2_kg_per_kwh))
    demand = study.demand
    if study.cools_soil and study.load.supply_c is not None:
        demand = replace(demand, soil_supply_c=study.load.supply_c)
    grown_kg = grown_kg_per_person(country)
    model = Demand(demand, country.food_kg_per_person, None, grown_kg, study.commodities)
    logs = place.findings.logs
    logs |= study.read
    load = SiteLoad(study.load, model, weather, _given_load(study, place.findings))
    mean_kw = float(load.load(weather).hourly_kw.mean())
    basis = basis_of(
        study, outlook, place.fuel_t_per_mwh, site.haul_km, load.goods_per_kw.standing_kw
    )
    if load.given is not None:
        logs["load.file"].warnings += load.doubts()
    power_kw = POWER_PER_COOLING * mean_kw if site.power_kw is None else site.power_kw
    mill, minigrid = mill_of(site, place), None
    if site.households is not None:
        homes_kw = village_kw(study, place.findings.log("site.power_file"))
        own = Conditions(weather, residue=place.fuel)
        minigrid = Minigrid(study, place, outlook, own, homes_kw, mill, coming_tariff(study))
        power_kw = float(homes_kw.mean())
    place = replace(place, notes=(*place.notes, *Findings(logs).warnings))
    if minigrid is not None and site.power_from == "hybrid" and basis.tariff is None:
        community = _left_over(minigrid)
    else:
        community = _community(study, place, basis, power_kw)
    conditions = Conditions(weather, community=community, tariff=study.tariff, residue=place.fuel)
    warming_k = study.growth.warming_k_per_year * horizon.span
    case = DesignCase(
        load.service,
        0,
        load.load,
        conditions,
        warming_k,
        study.equipment,
        horizon.span,
    )
    return Premises(study, place, case, outlook, basis, power_kw, load, mill, minigrid)


def _given_load(study: SiteStudy, findings: Findings) -> GivenLoad | None:
    if (load := study.load).file is None:
        return None
    log = findings.log("load.file")
    return read_load(
        Path(load.file), load.kind == Service.POWER, log, load.floor_m2, study.site.lon
    )


def coming_tariff(study: SiteStudy) -> Tariff | None:
    """Of a grid that arrives within the study's years, at its mean outages from then on."""
    horizon, year = study.horizon, study.grid.arrival_year
    if year is None or year > horizon.end_year:
        return None
    hours = outages_by_year(study, study.grid.outage_hours_per_year)[year - horizon.base_year :]
    grid = replace(study.grid, coverage="all", outage_hours_per_year=float(hours.mean()))
    return replace(study, grid=grid).tariff


def _left_over(minigrid: Minigrid) -> Community:
    """In the last year before the mini-grid is enlarged, when it has least power to spare."""
    life = minigrid.alone
    flows = life.flows(year := min(STAGE_YEARS, minigrid.prices.needed_until))
    rated_kw = float(life.sizes[year, DIESEL])
    return Community(flows["diesel_made"], rated_kw, flows["spilled"], _stream(minigrid.study))


def _community(study: SiteStudy, place: Place, basis: Basis, power_kw: float) -> Community:
    return replace(_engines(study, place, basis, power_kw), waste_stream=_stream(study))


def _engines(study: SiteStudy, place: Place, basis: Basis, power_kw: float) -> Community:
    if study.site.power_from == "hybrid":
        # A village's own mini-grid is part of the study, and so follows its switches.
        off = [name for name, is_on in study.technologies.items() if not is_on]
        each = run_community(place.weather, basis, off if study.site.households else ())
        parts = (each.engine_kw, each.engine_rated_kw, each.spare_power_kw)
        return Community(parts[0] * power_kw, parts[1] * power_kw, parts[2] * power_kw)
    load_kw = power_kw * _power_shape(study.load.kind)
    running = True if basis.tariff is None else ~basis.tariff.is_up
    return Community(load_kw * running, ENGINE_OVER_PEAK * load_kw.max(), np.zeros_like(load_kw))


def _power_shape(kind: str) -> Array:
    """Half of a building's power is taken to be steady, and half to follow its hours of use."""
    if kind not in USES:
        return power_shape()
    return (1 + USES[kind].profile / USES[kind].profile.mean()) / 2


def _stream(study: SiteStudy) -> WasteStream | None:
    site = study.site
    if site.waste_heat_kw == 0:
        return None
    flowing = site.waste_heat_hours_per_day > (HOUR_OF_DAY - SHIFT_STARTS) % 24
    coolest_c = (
        site.waste_heat_c if site.waste_heat_coolest_c is None else site.waste_heat_coolest_c
    )
    return WasteStream(site.waste_heat_kw * flowing, site.waste_heat_c, coolest_c)
