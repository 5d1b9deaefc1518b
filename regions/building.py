"""Puts the layers together, step by step, into the region that a plan is made for."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..datasets import atlas
from ..datasets.errors import InputError
from ..datasets.findings import Findings, Log
from ..datasets.language import worded
from ..datasets.layers import Normals
from ..datasets.load_file import read_load
from ..datasets.rasters import is_raster
from ..datasets.reasons import Reason, reason
from ..plants.arrays import Array, share
from ..plants.hours import DAYS_IN_MONTH
from ..plants.weather import Weather
from .area import Area, find_area
from .biomass.crops import RESIDUES, Residue
from .biomass.pools import pool_residues
from .biomass.residues import add_residues, crop_shares, spare_residues
from .climates import group_climates
from .cold_chain.stores import Store
from .demand import Demand
from .gap.existing_stock import SAME_PLACE_KM, Reach, add_existing, listed_stock
from .gap.placed_stock import CountryShares, add_stock, shares_of_stock
from .geometry import Plane
from .growth import crop_growth, grow
from .perishables import GROWN_COLUMNS, PERISHABLES, place_perishables
from .region import Region, RegionInputs
from .settings import RegionSettings
from .settlements import lay_out_people, name_states, whole_people
from .site_demand import add_demand
from .site_table import as_declared
from .user_layers.by_state import census_people
from .user_layers.climate import Climate, own_climate, with_sun
from .user_layers.demand import read_demand
from .user_layers.demand_sites import with_places
from .user_layers.existing_plants import read_existing
from .user_layers.harvests import own_harvests
from .user_layers.heat_sources import read_heat_sources
from .user_layers.named_sites import with_local
from .user_layers.people import people_of_raster, settlements
from .user_layers.places import add_places, outside_exclusions, places_at_candidates
from .user_layers.residues import read_residues
from .user_layers.roles import columns_by_key
from .user_layers.settings import LayerSettings, TableSettings
from .user_layers.site_layers import LayerContext, with_site_layers
from .user_layers.source_sites import Supplied, with_sources

# Sun and humidity taken from farther than this are reported as borrowed.
BORROWED_KM = 60.0
_PEOPLE_LAYERS = ("People by state", "Rural population")
_CROP_LAYERS = ("Crop location and residues",)


@dataclass
class _Zones:
    """The sites, and the weather and loads of their zones, as places and heat sources are added."""

    sites: pd.DataFrame
    weathers: tuple[Weather, ...]
    stores: dict[int, Store] = field(default_factory=dict)
    supplied: dict[int, Supplied] = field(default_factory=dict)


class _Places(NamedTuple):
    """What the user's tables of places hold. Each is None if it is not given."""

    candidates: Any
    existing: Any
    demand: Any
    sources: Any


def build_region(inputs: RegionInputs) -> Region:
    """Every file is read before any problem is raised, so that all are reported at once."""
    findings = Findings(columns=columns_by_key(inputs.columns))
    layers, years = inputs.layers, np.array(inputs.years)
    area = find_area(inputs.region, layers.crs, findings)
    country, settings = area.country, inputs.region
    context = LayerContext(
        layers, area, plane := Plane.around(country.places.lon, country.places.lat)
    )
    sites, normals, national_share, of_country = _people(inputs, context, findings)
    harvests_t = _harvests(inputs, sites, normals, national_share, context, findings)
    lon, lat = sites.lon.to_numpy(), sites.lat.to_numpy()
    climate = own_climate(layers, lon, lat, normals, area.frame, findings)
    sites, candidates = add_places(sites, layers, area, plane, findings)
    sites, normals = with_site_layers(sites, context, findings), climate.normals
    residues = residues_of(inputs.tables, findings)
    demand = _demand(inputs, sites, area, findings)
    places = _Places(
        candidates,
        findings.read(
            "layers.existing_plants", layers.existing_plants, read_existing, sites, area, plane
        ),
        findings.read(
            "layers.demand", layers.demand, read_demand, inputs.demand, sites, area, plane
        ),
        findings.read(
            "layers.heat_sources",
            layers.heat_sources,
            read_heat_sources,
            inputs.heat,
            residues,
            sites,
            area,
            plane,
        ),
    )
    findings.require_sound()

    residues_t = spare_residues(harvests_t, sites, normals.rain_mm, inputs.residues, residues)
    mills_are_given = places.sources is not None and bool(places.sources.mill_t.any())
    add_residues(sites, residues_t, residues, inputs.residues, mills_are_given)
    reach_km = inputs.demand.catchment_km / settings.detour_factor
    zones = _climate_zones(sites, climate, demand, settings.most_climates, reach_km)
    _add_own_places(zones, places, inputs, demand, area, findings)
    listed = None if places.existing is None else listed_stock(places.existing)
    stock_reach_km = max(reach_km, inputs.stock.reach_km / settings.detour_factor)
    stock = add_stock(zones.sites, inputs.stock, of_country, listed, stock_reach_km)
    sites, population = zones.sites, country.population[inputs.growth.population]
    main_residue = max(residues_t, key=lambda fuel: residues_t[fuel].sum())
    town_share = sites.population[sites.is_town].sum() / sites.population.sum()
    return Region(
        **vars(zones) | {"sites": with_local(as_declared(sites), inputs.local, settings.cell_km)},
        area=area,
        name=area.name,
        plane=plane,
        harvests_t=harvests_t,
        residues=residues,
        main_residue=main_residue,
        demand=demand,
        stock=stock,
        supply=pool_residues(
            sites,
            plane,
            settings.cell_km,
            settings.detour_factor,
            inputs.residues.haul_km,
            main_residue,
        ),
        growth=grow(years, population, atlas.FOOD_YEAR, town_share, inputs.growth),
        findings=findings,
        notes=(*_notes(area, layers, normals.borrowed_km), *findings.warnings),
    )


def _people(
    inputs: RegionInputs, context: LayerContext, findings: Findings
) -> tuple[pd.DataFrame, Normals, pd.Series, CountryShares]:
    layers, area, plane = context
    people = area.country.population[inputs.growth.population][inputs.years[0]]
    sites, normals, national_share, of_country = _of_atlas(area, plane, inputs.region, people)
    if layers.population is not None:
        sites, normals = _own_people(inputs, sites, normals, area, plane, findings)
    if layers.state_population is not None:
        with findings.reading("layers.state_population") as log:
            path = Path(layers.state_population)
            factor = 1.0 if layers.population else _grown(inputs, area, log)
            sites["population"] = whole_people(census_people(path, sites, area, factor, log))
            findings.replace(_PEOPLE_LAYERS[:1], "People by state", path)
    return sites, normals, national_share, of_country


def _harvests(
    inputs: RegionInputs,
    sites: pd.DataFrame,
    normals: Normals,
    national_share: pd.Series,
    context: LayerContext,
    findings: Findings,
) -> pd.DataFrame:
    """In the base year, to which the sites' perishables are grown too."""
    (layers, area, plane), shares = context, crop_shares(sites, normals)
    grown = crop_growth(np.array(inputs.years[0]), atlas.FOOD_YEAR, inputs.growth)
    sites[list(GROWN_COLUMNS)] *= grown
    harvests_t = shares * (
        pd.Series(area.country.harvest_t)[shares.columns] * national_share * grown
    )
    if layers.crops is not None:
        with findings.reading("layers.crops") as log:
            path, year = Path(layers.crops), layers.crops_year
            harvests_t = own_harvests(
                path, year, harvests_t, shares, national_share, sites, area, plane, log
            )
            findings.replace(_CROP_LAYERS, "Harvests", path)
    return harvests_t


def _demand(inputs: RegionInputs, sites: pd.DataFrame, area: Area, findings: Findings) -> Demand:
    grown_kg = {f: 1000 * sites[f"{f}_t"].sum() / sites.population.sum() for f in PERISHABLES}
    shape = None
    if inputs.tables.load is not None:
        with findings.reading("tables.load") as log:
            shape = read_load(Path(inputs.tables.load), log=log, floor_m2=1, lon=sites.lon.mean())
            log.note("load_shape")
    return Demand(
        inputs.demand, area.country.food_kg_per_person, shape, grown_kg, dict(inputs.commodities)
    )


def _climate_zones(
    sites: pd.DataFrame, climate: Climate, demand: Demand, most: int, reach_km: float
) -> _Zones:
    normals = climate.normals
    sites["temperature_c"] = np.average(normals.temperature_c, axis=1, weights=DAYS_IN_MONTH)
    sites["ghi_kwh_per_m2_year"] = normals.ghi_kwh_per_m2_day * 365
    sites["rain_mm"] = normals.rain_mm.sum(axis=1)
    if climate.years:
        sites["climate"], weathers = climate.year_of_site, climate.years
    else:
        sites["climate"], weathers = group_climates(sites, normals, most)
    add_demand(sites, demand, weathers, reach_km)
    sites = sites.assign(is_given=False, line=0, has_own_hours=False, customers=sites.population)
    sites = sites.assign(stands_at=sites.index, is_cluster="is_cluster" in sites)
    return _Zones(as_declared(sites), weathers)


def _add_own_places(
    zones: _Zones,
    places: _Places,
    inputs: RegionInputs,
    demand: Demand,
    area: Area,
    findings: Findings,
) -> None:
    """The user's demand, then the heat beside it, and last the plants that serve it now."""
    detour, given, sources = inputs.region.detour_factor, places.demand, places.sources
    if given is not None:
        with findings.reading("layers.demand") as log:
            may_host = outside_exclusions(inputs.layers, area, given.table.lon, given.table.lat)
            zones.sites, zones.weathers, zones.stores = with_places(
                zones.sites, zones.weathers, given, may_host, demand, log
            )
        findings.require_sound()
        if places.candidates is not None:
            reach_km = max(inputs.demand.shared_km / detour, SAME_PLACE_KM)
            log = findings.logs["layers.candidates"]
            zones.sites = places_at_candidates(zones.sites, places.candidates, reach_km, log)
    if sources is not None:
        may_host = outside_exclusions(inputs.layers, area, sources.lon, sources.lat)
        log, first = findings.logs["layers.heat_sources"], len(zones.weathers)
        zones.sites, zones.supplied = with_sources(
            zones.sites, first, sources, may_host, inputs.heat, detour, log
        )
        bases = {number: zone.base for number, zone in zones.supplied.items()}
        zones.weathers += tuple(zones.weathers[base] for base in bases.values())
        zones.stores |= {n: zones.stores[base] for n, base in bases.items() if base in zones.stores}
    if places.existing is not None:
        by_road_km = inputs.demand.catchment_km, inputs.demand.shared_km, inputs.residues.haul_km
        with findings.reading("layers.existing_plants") as log:
            add_existing(
                zones.sites,
                places.existing,
                zones.stores,
                Reach(*np.divide(by_road_km, detour)),
                log,
            )
        findings.require_sound()


def residues_of(tables: TableSettings, findings: Findings) -> tuple[Residue, ...]:
    if tables.residues is not None:
        with findings.reading("tables.residues") as log:
            return read_residues(Path(tables.residues), log)
    return RESIDUES


def _of_atlas(
    area: Area, plane: Plane, settings: RegionSettings, people: float
) -> tuple[pd.DataFrame, Normals, pd.Series, CountryShares]:
    """The whole country is laid out, so that a part of it gets its share of people and crops."""
    sites, normals = lay_out_people(area, plane, settings, people)
    sites = sites.join(place_perishables(sites, normals, area.country))
    inside = sites.pop("inside").to_numpy(bool)
    if not sites.population[inside].any() or not sites.area_km2[inside].any():
        raise InputError(
            worded(
                "{name} is too small for cells of {cell_km:g} km. Lower region.cell_km, or "
                "region.smallest_town.",
                name=area.name,
                cell_km=settings.cell_km,
            )
        )
    national_share = crop_shares(sites, normals)[inside].sum()
    towns, seasonal = (
        float(share(each[inside].sum(), of=each.sum()))
        for each in (shares_of_stock(sites), sites.seasonal_crops_t)
    )
    return (
        name_states(sites[inside].reset_index(drop=True), area),
        normals.at(inside),
        national_share,
        CountryShares(towns, seasonal),
    )


def _own_people(
    inputs: RegionInputs,
    sites: pd.DataFrame,
    normals: Normals,
    area: Area,
    plane: Plane,
    findings: Findings,
) -> tuple[pd.DataFrame, Normals]:
    layers = inputs.layers
    path = Path(str(inputs.layers.population))
    expected = sites.population.sum()
    with findings.reading("layers.population") as log:
        if is_raster(path):
            people = people_of_raster(path, layers.population_unit, sites, area, plane, log)
            sites = sites.assign(population=people)
            findings.replace(_PEOPLE_LAYERS, "People", path)
        else:
            sites = settlements(path, sites, area, plane, inputs.region, log)
            normals = atlas.read_normals(sites.lon.to_numpy(), sites.lat.to_numpy())
            if "ghi" in sites:
                yearly = sites.pop("ghi").to_numpy()[:, None]
                normals = with_sun(normals, yearly / 365 if yearly.mean() > 50 else yearly)
            findings.replace((*_PEOPLE_LAYERS, "Towns"), "People", path)
        sites["population"] = whole_people(sites.population.to_numpy() * _grown(inputs, area, log))
        if not 0.5 < sites.population.sum() / expected < 2:
            log.warn(
                "unlikely_people", file=path.name, people=sites.population.sum(), atlas=expected
            )
    return sites, normals


def _grown(inputs: RegionInputs, area: Area, log: Log) -> float:
    """The base year's people, over those of the year that the user's file counts."""
    by_year, year = area.country.population[inputs.growth.population], inputs.layers.population_year
    if year is None:
        return 1.0
    if year not in by_year.index:
        raise InputError(
            worded("layers.population_year must be {index} or later.", index=by_year.index.min())
        )
    factor = float(by_year[inputs.years[0]] / by_year[year])
    log.note("people_grown", year=year, base_year=inputs.years[0], growth=factor - 1)
    return factor


def _notes(area: Area, layers: LayerSettings, borrowed_km: Array) -> Iterator[Reason]:
    country = area.country
    if not country.has_food_balance:
        yield reason("no_food_balance" if layers.crops else "no_harvests", country=country.name)
    modelled = country.states.index[country.states.modelled]
    if area.units is None and area.state in modelled:
        yield reason("border_modelled", state=area.state)
    elif area.units is None and area.state is None and len(modelled):
        yield reason("borders_modelled", count=len(modelled), states=len(country.states))
    if (borrowed := borrowed_km > BORROWED_KM).any():
        yield reason("sun_borrowed", count=borrowed.sum(), km=borrowed_km.max())
