"""Read the built-in atlas, which `scripts/atlas/` writes."""

import tomllib
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from .errors import InputError, nearest, plain
from .findings import Provenance
from .language import worded
from .layers import Country, CountryFigure, Normals

FOLDER = Path(__file__).parent / "atlas_data"
KM_PER_DEGREE = 111.2
FOOD_YEAR = 2019
OFFSHORE_KM = 50.0
# Names in common use that neither ISO nor Natural Earth lists.
NICKNAMES = {"DRC": "COD", "UAE": "ARE", "UK": "GBR", "Burma": "MMR", "Swaziland": "SWZ"}
NICKNAMES |= {"Congo": "COG", "Congo-Brazzaville": "COG", "RDC": "COD"}


def country_names() -> pd.Series:
    """Every country of the atlas, by ISO code."""
    table = pd.read_parquet(FOLDER / "countries.parquet", columns=["iso3", "name"])
    return table.set_index("iso3")["name"]


def country_outlines() -> pd.Series:
    """By name."""
    table = pd.read_parquet(FOLDER / "countries.parquet", columns=["name", "geometry"])
    return pd.Series(shapely.from_wkb(table.geometry), table["name"])


def read_country(typed: str) -> Country:
    """The country with this name or ISO code."""
    table = pd.read_parquet(FOLDER / "countries.parquet").set_index("iso3")
    iso3 = _identify(typed, table)
    row = table.loc[iso3]
    only = [("iso3", "==", iso3)]
    places = pd.read_parquet(FOLDER / "places.parquet", filters=only).drop(columns="iso3")
    people = pd.read_parquet(FOLDER / "population.parquet", filters=only).drop(columns="iso3")
    states = pd.read_parquet(FOLDER / "states.parquet", filters=only).drop(columns="iso3")

    def ending_in(unit: str) -> dict[str, float]:
        return {k.removesuffix(unit): float(v) for k, v in row.items() if k.endswith(unit)}

    return Country(
        iso3=iso3,
        name=row["name"],
        outline=shapely.from_wkb(row.geometry),
        places=places.astype({"lon": float, "lat": float, "population": float}).round(5),
        population=people.set_index("year"),
        harvest_t=ending_in("_t"),
        food_kg_per_person=ending_in("_kg_per_person"),
        has_food_balance=bool(row.has_food_balance),
        grid_co2_kg_per_kwh=None if pd.isna(row.grid_co2_kg_per_kwh) else row.grid_co2_kg_per_kwh,
        states=states.assign(geometry=shapely.from_wkb(states.geometry)).set_index("admin1"),
        urban_share=float(row.urban_share),
        produced_t=ending_in("_produced"),
        lost_t=ending_in("_lost"),
    )


@cache
def code_of(typed: str) -> str:
    """The ISO code of the country with this name or code."""
    columns = ["iso3", "iso2", "name", "aliases"]
    table = pd.read_parquet(FOLDER / "countries.parquet", columns=columns)
    return _identify(typed, table.set_index("iso3"))


@cache
def read_figures(iso3: str) -> dict[str, CountryFigure]:
    """By the key of a study that each is the default of."""
    table = pd.read_parquet(FOLDER / "figures.parquet", filters=[("iso3", "==", iso3)])
    return {
        row.key: CountryFigure(
            value=row.value if row.value.isalpha() else float(row.value),
            likely=(row.low, row.high) if row.low < row.high else None,
            year=None if pd.isna(row.year) else int(row.year),
            source=row.source,
            filled=row.filled,
        )
        for row in table.itertuples()
    }


def read_base_map(west: float, south: float, east: float, north: float) -> pd.DataFrame:
    """What lies in this frame: its `geometry`, its `kind`, and its `rank`, which is low if large.

    The kinds are country, lake, river, road and coast.
    """
    within = [
        ("east", ">", west),
        ("west", "<", east),
        ("north", ">", south),
        ("south", "<", north),
    ]
    table = pd.read_parquet(FOLDER / "base_map.parquet", filters=within)
    countries = pd.read_parquet(FOLDER / "countries.parquet", columns=["geometry"])
    table = pd.concat([countries.assign(kind="country", rank=0), table], ignore_index=True)
    shapes = shapely.from_wkb(table.geometry)
    meets = shapely.intersects(shapely.envelope(shapes), shapely.box(west, south, east, north))
    table = table.loc[meets, ["kind", "rank"]].assign(
        geometry=[shapely.clip_by_rect(shape, west, south, east, north) for shape in shapes[meets]]
    )
    return table[~shapely.is_empty(table.geometry)]


@cache
def aliases_of(iso3: str) -> set[str]:
    """The plain form of each name and code of a country."""
    row = pd.read_parquet(FOLDER / "countries.parquet", filters=[("iso3", "==", iso3)]).iloc[0]
    return {plain(name) for name in (row.iso3, row.iso2, row["name"], *row.aliases)} - {""}


@cache
def codes_of(iso3: str) -> dict[str, int]:
    """A country's `un_code`, of the M49 list, and its `fao_code`. Zero if it has none."""
    columns = ["iso3", "un_code", "fao_code"]
    table = pd.read_parquet(FOLDER / "countries.parquet", columns=columns).set_index("iso3")
    return table.loc[iso3].fillna(0).astype(int).to_dict()


def currencies() -> frozenset[str]:
    """The code of each country's."""
    only = [("key", "==", "finance.currency")]
    return frozenset(pd.read_parquet(FOLDER / "figures.parquet", filters=only).value)


def _identify(typed: str, table: pd.DataFrame) -> str:
    names = {alias: iso3 for iso3, aliases in table.aliases.items() for alias in aliases}
    names |= NICKNAMES | dict(zip(table["name"], table.index, strict=True))
    codes = dict(zip([*table.iso2, *table.index], [*table.index] * 2, strict=True))
    known = {plain(name): iso3 for name, iso3 in (names | codes).items()}
    if plain(typed) in known:
        return known[plain(typed)]
    hint = table["name"][names[nearest(typed, names)]]
    raise InputError(
        worded(
            '"{typed}" is not a country in the atlas. Did you mean "{hint}"?',
            typed=typed,
            hint=hint,
        )
    )


def locate(lon: float, lat: float) -> tuple[str, Country] | None:
    """The nearest place of the country at this point, and that country. None far out at sea."""
    outlines = pd.read_parquet(FOLDER / "countries.parquet", columns=["iso3", "geometry"])
    away_deg = shapely.distance(shapely.from_wkb(outlines.geometry), shapely.Point(lon, lat))
    if away_deg.min() * KM_PER_DEGREE > OFFSHORE_KM:
        return None
    country = read_country(outlines.iso3.iloc[away_deg.argmin()])
    places = country.places
    east_deg = ((places.lon - lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    # A town gives its name to more land than a village does.
    reach = np.hypot(east_deg, places.lat - lat) - 5e-5 * np.sqrt(places.population)
    return places["name"].iloc[reach.argmin()], country


def read_normals(lon: NDArray, lat: NDArray) -> Normals:
    """The climate of the quarter-degree cell at each point, or of the nearest one that has any."""
    with rasterio.open(FOLDER / "climate.tif") as raster:
        rows, columns = rasterio.transform.rowcol(raster.transform, (lon + 180) % 360 - 180, lat)
        rows, columns = np.clip(rows, 0, raster.height - 1), np.clip(columns, 0, raster.width - 1)
        valid = raster.read(1) != raster.nodata
        moved_deg = np.zeros(len(rows))
        at_sea = ~valid[rows, columns]
        if at_sea.any():
            land = np.argwhere(valid)
            tree = KDTree(land, boxsize=(0, raster.width))
            cells, found = tree.query(np.c_[rows, columns][at_sea])
            rows[at_sea], columns[at_sea] = land[found].T
            moved_deg[at_sea] = cells * raster.res[0]
        top, left = rows.min(), columns.min()
        window = (top, rows.max() + 1), (left, columns.max() + 1)
        stored = raster.read(window=window)[:, rows - top, columns - left]
        band = dict(zip(raster.descriptions, stored * np.c_[list(raster.scales)], strict=True))

    def monthly(name: str) -> NDArray:
        return np.column_stack([band[f"{name}_{month}"] for month in range(1, 13)])

    return Normals(
        temperature_c=monthly("temperature_c"),
        rain_mm=monthly("rain_mm"),
        ghi_kwh_per_m2_day=band["ghi_kwh_per_m2_day"],
        humidity_g_per_kg=band["humidity_g_per_kg"],
        wind_m_s=band["wind_m_s"],
        borrowed_km=(band["borrowed_deg"] + moved_deg) * KM_PER_DEGREE,
        sun_by_month=np.zeros((len(rows), 12)),
    )


def provenance() -> tuple[Provenance, ...]:
    """Origin, year, resolution and licence of each layer."""
    listing = tomllib.loads((FOLDER / "layers.toml").read_text(encoding="utf-8"))
    return tuple(Provenance(**entry) for entry in listing["layers"])
