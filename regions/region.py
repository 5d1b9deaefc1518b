"""Puts the layers together into the region that a plan is made for."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from ..datasets import atlas
from ..datasets.errors import InputError
from ..datasets.findings import Findings, Log
from ..datasets.layers import Normals
from ..datasets.load_file import read_load
from ..datasets.rasters import is_raster
from ..plants.arrays import Array, share
from ..plants.fuels import Fuel
from ..plants.hours import DAYS_IN_MONTH
from ..plants.weather import Weather
from .area import Area, find_area
from .climates import group_climates
from .cold_chain.commodities import Commodity
from .cold_chain.stores import Goods, Store
from .crops import RESIDUES, Residue
from .demand import Demand
from .geometry import Plane, on_sphere_km
from .growth import Growth, crop_growth, grow
from .perishables import PERISHABLES, place_perishables
from .residues import add_residues, crop_shares, spare_residues
from .services import Service
from .settings import DemandSettings, GrowthSettings, HeatSettings, RegionSettings, ResidueSettings
from .settlements import lay_out_people, name_states, whole_people
from .site_demand import add_demand
from .site_table import as_declared
from .stock import SAME_PLACE_KM, Reach, add_existing
from .supply import Supply, pool_residues
from .user_layers.by_state import census_people, with_state_supply
from .user_layers.climate import own_climate, with_sun
from .user_layers.demand import read_demand
from .user_layers.demand_sites import with_places
from .user_layers.existing_plants import read_existing
from .user_layers.harvests import own_harvests
from .user_layers.heat_sources import read_heat_sources
from .user_layers.people import people_of_raster, settlements
from .user_layers.places import add_places, outside_exclusions, places_at_candidates
from .user_layers.residues import read_residues
from .user_layers.settings import LayerSettings, TableSettings
from .user_layers.source_sites import Supplied, with_sources

# Sun and humidity taken from farther than this are reported as borrowed.
BORROWED_KM = 60.0
_PEOPLE_LAYERS = ("People by state", "Rural population")
_CROP_LAYERS = ("Crop location and residues",)


@dataclass(frozen=True)
class Brief:
    """The parts of a study that a region follows from."""

    years: tuple[int, ...]
    region: RegionSettings
    layers: LayerSettings
    tables: TableSettings
    demand: DemandSettings
    residues: ResidueSettings
    growth: GrowthSettings
    heat: HeatSettings
    commodities: tuple[tuple[str, Commodity], ...]


@dataclass(frozen=True, eq=False)
class Region:
    """Sites in the base year, their weather and residues, and how they grow.

    `sites` has the columns of `site_table`, and `harvests_t` a column for each crop. The zones of
    the user's places come last among the `weathers`, and each has its load in `stores`. After them
    come those of heat sources, each with its heat in `supplied`.
    """

    area: Area
    name: str
    plane: Plane
    sites: pd.DataFrame
    harvests_t: pd.DataFrame
    residues: tuple[Residue, ...]
    main_residue: Fuel
    weathers: tuple[Weather, ...]
    stores: dict[int, Store]
    supplied: dict[int, Supplied]
    demand: Demand
    supply: Supply
    growth: Growth
    findings: Findings
    notes: tuple[str, ...]

    @cached_property
    def position_km(self) -> Array:
        return on_sphere_km(self.sites.lon, self.sites.lat)

    @cached_property
    def hub_position_km(self) -> Array:
        return on_sphere_km(self.sites.hub_lon, self.sites.hub_lat)

    @cached_property
    def people(self) -> Array:
        """For each site and period."""
        return self.sites.population.to_numpy()[:, None] * self.growth.of_sites(self.sites.is_town)

    @cached_property
    def customers(self) -> Array:
        """The people whom the demand is for. At the user's places they stay as given."""
        given = self.sites.is_given.to_numpy(bool)[:, None]
        growth = np.where(given, 1.0, self.growth.of_sites(self.sites.is_town))
        return self.sites.customers.to_numpy()[:, None] * growth

    def demand_kw(self, service: Service) -> Array:
        """The mean load within reach of plants, for each site and period."""
        growth = self.growth.of_sites(self.sites.is_town) * self.growth.wealth
        growth[self.sites.is_given.to_numpy(bool)] = 1.0
        return self.sites[f"reachable_{service}_kw"].to_numpy()[:, None] * growth

    def lasting_kw(self, service: Service) -> Array:
        """What is left for new plants, and will still be there in every later period."""
        left_kw = self.demand_kw(service) - self.sites[f"existing_{service}_kw"].to_numpy()[:, None]
        return np.maximum(np.minimum.accumulate(left_kw[:, ::-1], axis=1)[:, ::-1], 0)

    def unserved_goods(self) -> tuple[Array, Array]:
        """Each site's `Goods` less what existing plants serve, and the share of its load in them.

        The amounts are the base year's. Existing plants do not grow, so the shares are the last's.
        """
        sites, cold_kw = self.sites, self.sites.cold_chain_kw.to_numpy()
        growth = share(self.demand_kw(Service.COLD_CHAIN)[:, -1], of=cold_kw)
        kw = np.array([cold_kw, sites.ice_kw, cold_kw - sites.ice_kw])
        now, ice = sites.existing_cold_chain_kw, sites.existing_ice_kw
        whole, of_ice, rooms = np.clip(
            1 - share(np.array([now, ice, now - ice]), of=kw * growth), 0, 1
        )
        left = [
            whole if part == "open_kw" else of_ice if part.startswith("ice_") else rooms
            for part in Goods._fields
        ]
        return sites[list(Goods._fields)].to_numpy(float) * np.transpose(left), whole


def build_region(brief: Brief) -> Region:
    """Every file is read before any problem is raised, so that all are reported at once."""
    findings, layers, years = Findings(), brief.layers, np.array(brief.years)
    area = find_area(brief.region, layers.crs, findings)
    country = area.country
    plane = Plane.around(country.places.lon, country.places.lat)
    population = country.population[brief.growth.population]
    sites, normals, national_share = _of_atlas(area, plane, brief.region, population[years[0]])
    if layers.population is not None:
        sites, normals = _own_people(brief, sites, normals, area, plane, findings)
    if layers.state_population is not None:
        with findings.reading("layers.state_population") as log:
            path = Path(layers.state_population)
            factor = 1.0 if layers.population else _grown(brief, area, log)
            sites["population"] = whole_people(census_people(path, sites, area, factor, log))
            findings.replace(_PEOPLE_LAYERS[:1], "People by state", path)
    if layers.state_supply is not None:
        with findings.reading("layers.state_supply") as log:
            sites = with_state_supply(Path(layers.state_supply), sites, area, log)

    shares = crop_shares(sites, normals)
    grown = crop_growth(years[0], atlas.FOOD_YEAR, brief.growth)
    sites[[f"{food}_t" for food in PERISHABLES]] *= grown
    harvests_t = shares * (pd.Series(country.harvest_t)[shares.columns] * national_share * grown)
    if layers.crops is not None:
        with findings.reading("layers.crops") as log:
            path = Path(layers.crops)
            harvests_t = own_harvests(
                path, layers.crops_year, harvests_t, shares, national_share, sites, area, plane, log
            )
            findings.replace(
                _CROP_LAYERS, "Harvests, which the model places within each area", path
            )
    lon, lat = sites.lon.to_numpy(), sites.lat.to_numpy()
    climate = own_climate(layers, lon, lat, normals, area.frame, findings)
    sites, candidates = add_places(sites, layers, area, plane, findings)
    normals = climate.normals
    residues = residues_of(brief.tables, findings)
    grown_kg = {f: 1000 * sites[f"{f}_t"].sum() / sites.population.sum() for f in PERISHABLES}
    demand = Demand(
        brief.demand, country.food_kg_per_person, None, grown_kg, dict(brief.commodities)
    )
    if brief.tables.load is not None:
        with findings.reading("tables.load") as log:
            demand = replace(
                demand,
                space_shape=read_load(
                    Path(brief.tables.load), log=log, floor_m2=1, lon=float(lon.mean())
                ),
            )
            log.facts.append("Space cooling follows its shape. The amount is still the model's.")
    existing = None
    if layers.existing_plants is not None:
        with findings.reading("layers.existing_plants") as log:
            existing = read_existing(Path(layers.existing_plants), sites, area, plane, log)
    given = None
    if layers.demand is not None:
        with findings.reading("layers.demand") as log:
            given = read_demand(Path(layers.demand), brief.demand, sites, area, plane, log)
    sources = None
    if layers.heat_sources is not None:
        with findings.reading("layers.heat_sources") as log:
            path = Path(layers.heat_sources)
            sources = read_heat_sources(path, brief.heat, residues, sites, area, plane, log)
    findings.require_sound()

    residues_t = spare_residues(harvests_t, sites, normals.rain_mm, brief.residues, residues)
    mills_are_given = sources is not None and bool(sources.mill_t.any())
    add_residues(sites, residues_t, residues, brief.residues, mills_are_given)
    sites["temperature_c"] = np.average(normals.temperature_c, axis=1, weights=DAYS_IN_MONTH)
    sites["ghi_kwh_per_m2_year"] = normals.ghi_kwh_per_m2_day * 365
    sites["rain_mm"] = normals.rain_mm.sum(axis=1)
    if climate.years:
        sites["climate"], weathers = climate.year_of_site, climate.years
    else:
        sites["climate"], weathers = group_climates(sites, normals, brief.region.most_climates)
    add_demand(sites, demand, weathers)
    settings = brief.region
    sites = sites.assign(is_given=False, has_own_hours=False, customers=sites.population)
    sites = as_declared(sites.assign(stands_at=sites.index, is_cluster="is_cluster" in sites))
    stores: dict[int, Store] = {}
    if given is not None:
        with findings.reading("layers.demand") as log:
            may_host = outside_exclusions(layers, area, given.table.lon, given.table.lat)
            sites, weathers, stores = with_places(sites, weathers, given, may_host, demand, log)
        findings.require_sound()
        if candidates is not None:
            reach_km = max(brief.demand.shared_km / settings.detour_factor, SAME_PLACE_KM)
            log = findings.logs["layers.candidates"]
            sites = places_at_candidates(sites, candidates, reach_km, log)
    supplied: dict[int, Supplied] = {}
    if sources is not None:
        log, detour = findings.logs["layers.heat_sources"], settings.detour_factor
        may_host = outside_exclusions(layers, area, sources.lon, sources.lat)
        sites, supplied = with_sources(
            sites, len(weathers), sources, may_host, brief.heat, detour, log
        )
        weathers += tuple(weathers[zone.base] for zone in supplied.values())
        stores |= {n: stores[zone.base] for n, zone in supplied.items() if zone.base in stores}
    if existing is not None:
        by_road_km = brief.demand.catchment_km, brief.demand.shared_km, brief.residues.haul_km
        reach = Reach(*(km / settings.detour_factor for km in by_road_km))
        with findings.reading("layers.existing_plants") as log:
            add_existing(sites, existing, stores, reach, log)
        findings.require_sound()
    town_share = sites.population[sites.is_town].sum() / sites.population.sum()
    return Region(
        area=area,
        name=area.name,
        plane=plane,
        sites=as_declared(sites),
        harvests_t=harvests_t,
        residues=residues,
        main_residue=max(residues_t, key=lambda fuel: residues_t[fuel].sum()),
        weathers=weathers,
        stores=stores,
        supplied=supplied,
        demand=demand,
        supply=pool_residues(
            sites, plane, settings.cell_km, settings.detour_factor, brief.residues.haul_km
        ),
        growth=grow(years, population, atlas.FOOD_YEAR, town_share, brief.growth),
        findings=findings,
        notes=(*_notes(area, layers, normals.borrowed_km), *findings.warnings),
    )


def residues_of(tables: TableSettings, findings: Findings) -> tuple[Residue, ...]:
    if tables.residues is not None:
        with findings.reading("tables.residues") as log:
            return read_residues(Path(tables.residues), log)
    return RESIDUES


def _of_atlas(
    area: Area, plane: Plane, settings: RegionSettings, people: float
) -> tuple[pd.DataFrame, Normals, pd.Series]:
    """The whole country is laid out, so that a part of it gets its share of people and crops."""
    sites, normals = lay_out_people(area, plane, settings, people)
    sites = sites.join(place_perishables(sites, normals, area.country))
    inside = sites.pop("inside").to_numpy(bool)
    if not sites.population[inside].any() or not sites.area_km2[inside].any():
        raise InputError(
            f"{area.name} is too small for cells of {settings.cell_km:g} km. "
            "Lower region.cell_km, or region.smallest_town."
        )
    national_share = crop_shares(sites, normals)[inside].sum()
    return (
        name_states(sites[inside].reset_index(drop=True), area),
        normals.at(inside),
        national_share,
    )


def _own_people(
    brief: Brief,
    sites: pd.DataFrame,
    normals: Normals,
    area: Area,
    plane: Plane,
    findings: Findings,
) -> tuple[pd.DataFrame, Normals]:
    layers, path, expected = (
        brief.layers,
        Path(str(brief.layers.population)),
        sites.population.sum(),
    )
    with findings.reading("layers.population") as log:
        if is_raster(path):
            people = people_of_raster(path, layers.population_unit, sites, area, plane, log)
            sites = sites.assign(population=people)
            findings.replace(_PEOPLE_LAYERS, "People", path)
        else:
            sites = settlements(path, sites, area, plane, brief.region, log)
            normals = atlas.read_normals(sites.lon.to_numpy(), sites.lat.to_numpy())
            if "ghi" in sites:
                yearly = sites.pop("ghi").to_numpy()[:, None]
                normals = with_sun(normals, yearly / 365 if yearly.mean() > 50 else yearly)
            findings.replace((*_PEOPLE_LAYERS, "Towns"), "People", path)
        sites["population"] = whole_people(sites.population.to_numpy() * _grown(brief, area, log))
        if not 0.5 < sites.population.sum() / expected < 2:
            log.warnings.append(
                f"{path.name} gives {sites.population.sum():,.0f} people, where the atlas has "
                f"{expected:,.0f}. The file's figure is used: check its unit and its extent."
            )
    return sites, normals


def _grown(brief: Brief, area: Area, log: Log) -> float:
    """The base year's people, over those of the year that the user's file counts."""
    by_year, year = area.country.population[brief.growth.population], brief.layers.population_year
    if year is None:
        return 1.0
    if year not in by_year.index:
        raise InputError(f"layers.population_year must be {by_year.index.min()} or later.")
    factor = float(by_year[brief.years[0]] / by_year[year])
    log.facts.append(f"From {year} to {brief.years[0]} they grow by {factor - 1:.1%}.")
    return factor


def _notes(area: Area, layers: LayerSettings, borrowed_km: Array) -> list[str]:
    notes, country = [], area.country
    if not country.has_food_balance:
        residues = "" if layers.crops else "No residues are counted. "
        notes.append(
            f"FAOSTAT has no food balance for {country.name}. {residues}People are taken to eat as "
            "those of the least developed countries do."
        )
    modelled = country.states.index[country.states.modelled]
    if area.units is None and len(modelled) and area.state in (None, *modelled):
        which = area.state or f"{len(modelled)} of the {len(country.states)} states"
        notes.append(
            f"The borders of {which} are modelled from the nearest listed places, as the atlas's "
            "map is older than they are. Give region.boundary for the official ones."
        )
    if (borrowed := borrowed_km > BORROWED_KM).any():
        notes.append(
            f"At {borrowed.sum():,} of the sites, on small islands or coasts, the sun and humidity "
            f"are those of land up to {borrowed_km.max():,.0f} km away."
        )
    return notes
