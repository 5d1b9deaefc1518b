"""One point of the atlas: its country, its weather and its most plentiful residue."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...datasets import atlas
from ...datasets.disk.files import files_of
from ...datasets.errors import InputError, nearest, plain
from ...datasets.findings import Findings
from ...datasets.language import worded
from ...datasets.layers import Country, Normals
from ...datasets.reasons import Reason, reason
from ...datasets.vectors import Frame
from ...datasets.weather_formats import read_record
from ...plants.fuels import FOREST_RESIDUE, Fuel
from ...plants.weather import Weather
from ..biomass.crops import CROPS, Residue
from ..biomass.residues import suitability
from ..building import BORROWED_KM, residues_of
from ..user_layers.climate import own_climate
from ..user_layers.roles import columns_by_key
from ..user_layers.settings import ColumnSettings, LayerSettings, TableSettings
from ..weather_year import weather_year
from .settings import SiteSettings


@dataclass(frozen=True, eq=False)
class Place:
    name: str
    country: Country
    weather: Weather
    fuel: Fuel
    fuel_t_per_mwh: float
    residues: tuple[Residue, ...]
    findings: Findings
    notes: tuple[Reason, ...]


def located(site: SiteSettings, layers: LayerSettings) -> SiteSettings:
    """A site without a place is where its weather file is."""
    if site.lat is not None and site.lon is not None:
        return site
    record = read_record(files_of(Path(str(layers.weather)))[0])
    if record.lat is None or record.lon is None:
        raise InputError(
            worded("{path} does not say where it is. Give --lat and --lon.", path=record.path)
        )
    return replace(site, lat=record.lat, lon=record.lon)


def locate(site: SiteSettings) -> tuple[str, Country]:
    """The nearest place, and its country."""
    assert site.lon is not None and site.lat is not None
    found = atlas.locate(site.lon, site.lat)
    if found is None:
        raise InputError(
            worded(
                "Latitude {lat:g}, longitude {lon:g} lies at sea. South and west are negative: "
                "check the signs, and that the two are not swapped.",
                lat=site.lat,
                lon=site.lon,
            )
        )
    return found


def find_place(
    site: SiteSettings, layers: LayerSettings, tables: TableSettings, columns: ColumnSettings
) -> Place:
    assert site.lon is not None and site.lat is not None
    town, country = locate(site)
    findings = Findings(columns=columns_by_key(columns))
    lon, lat = np.array([site.lon]), np.array([site.lat])
    frame = Frame(None, worded("the site"), layers.crs)
    climate = own_climate(layers, lon, lat, atlas.read_normals(lon, lat), frame, findings)
    normals, residues = climate.normals, residues_of(tables, findings)
    findings.require_sound()
    notes = findings.warnings
    if (borrowed_km := normals.borrowed_km[0]) > BORROWED_KM:
        notes.append(reason("site_sun_borrowed", km=borrowed_km))
    fuel = (
        _plentiful(country, normals, residues) if site.fuel is None else _named(site.fuel, residues)
    )
    if site.fuel_moisture is not None:
        fuel = replace(fuel, moisture=site.fuel_moisture)
    weather = climate.years[0] if climate.years else weather_year(normals, site.lon, site.lat)
    return Place(
        site.name or f"{town}, {country.name}",
        country,
        weather,
        fuel,
        fuel.t_per_mwh if site.fuel_mj_per_kg is None else 3.6 / site.fuel_mj_per_kg,
        residues,
        findings,
        tuple(notes),
    )


def _named(typed: str, residues: tuple[Residue, ...]) -> Fuel:
    fuels = {fuel.name: fuel for fuel in (*(residue.fuel for residue in residues), FOREST_RESIDUE)}
    for name, fuel in fuels.items():
        if plain(name) == plain(typed):
            return fuel
    if plain(typed) == "wood":
        raise InputError(
            worded("Wood has a boiler of its own. Set technologies.wood_boiler = true.")
        )
    raise InputError(
        worded(
            'site.fuel: "{typed}" is unknown. Did you mean "{hint}"?',
            typed=typed,
            hint=nearest(typed, fuels),
        )
    )


def _plentiful(country: Country, normals: Normals, residues: tuple[Residue, ...]) -> Fuel:
    spare_t = {
        residue.fuel: country.harvest_t[residue.crop]
        * suitability(CROPS[residue.crop], normals)[0]
        * residue.ratio
        * (1 - residue.harvest_moisture)
        * residue.spare_share
        for residue in residues
    }
    return max(spare_t, key=spare_t.__getitem__) if any(spare_t.values()) else FOREST_RESIDUE
