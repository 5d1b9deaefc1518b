"""Users' files, made here in each of the forms that they come in."""

import json
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pvlib
import pyproj
import pytest
import rasterio
import shapely
from rasterio.transform import from_bounds
from worlds import WHERE_IT_PAYS

from coolsite.datasets import limits
from coolsite.datasets.weather_formats import read_record
from coolsite.planning import InputError, plan
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.reports.messages.reasons import sentence

# Two districts of Ghana, one each side of Greenwich.
DISTRICTS = gpd.GeoDataFrame(
    {"name": ["Ébène", "Nanumba"], "code": ["NA", "GH2"]},
    geometry=[shapely.box(-0.6, 8.6, 0, 9.2), shapely.box(0, 8.6, 0.3, 9.2)],
    crs=4326,
)
AREA_KM2 = (
    abs(
        pyproj.Geod(ellps="WGS84").geometry_area_perimeter(DISTRICTS.union_all().segmentize(0.01))[
            0
        ]
    )
    / 1e6
)
PLACES = pd.DataFrame(
    {
        "name": ["Sum", "Bé", "C"],
        "lat": [8.7, 9.1, 8.9],
        "lon": [-0.5, -0.1, 0.2],
        "population": [120_000, 3_400, 56],
    }
)


@pytest.fixture
def keys(tmp_path):
    DISTRICTS.to_file(tmp_path / "districts.geojson")
    return {"region.boundary": tmp_path / "districts.geojson", "region.most_climates": 1}


def region(keys, **layers):
    return region_of(
        load_study(
            "Ghana", keys | {f"layers.{name}": value for name, value in layers.items()}, Study
        )
    )


def raster(path, values, bounds=(-1, 8, 1, 10), crs=4326, nodata=None):
    values = np.array(values, "float32", ndmin=3)
    count, height, width = values.shape
    with rasterio.open(
        path,
        "w",
        "GTiff",
        width,
        height,
        count,
        crs,
        from_bounds(*bounds, width, height),
        "float32",
        nodata,
    ) as file:
        file.write(values)
    return path


@pytest.mark.parametrize(
    "form", ["gpkg", "shp", "zip", "kml", "parquet", "swapped", "0-360", "no crs"]
)
@pytest.mark.slow
def test_a_boundary_is_the_same_in_any_form(tmp_path, form):
    path, more = tmp_path / f"b.{form if form.isalpha() and len(form) < 5 else 'geojson'}", {}
    if form == "parquet":
        DISTRICTS.to_parquet(path := tmp_path / "b.parquet")
    elif form in ("zip", "no crs"):
        DISTRICTS.to_crs(32630).to_file(tmp_path / "b.shp")
        with zipfile.ZipFile(path := tmp_path / "b.zip", "w") as archive:
            for part in ("shp", "shx", "dbf", "cpg", "prj")[: 4 + (form == "zip")]:
                archive.write(tmp_path / f"b.{part}", f"../../escaped.{part}")
        more = {"layers.crs": "EPSG:32630"} if form == "no crs" else {}
    elif form in ("swapped", "0-360"):
        move = (
            (lambda xy: xy[:, ::-1]) if form == "swapped" else (lambda xy: xy + np.array([360, 0]))
        )
        DISTRICTS.set_geometry(DISTRICTS.transform(move)).to_file(path)
    else:
        DISTRICTS.to_crs(4326 if form == "kml" else 3857).to_file(
            path, "KML" if form == "kml" else None
        )
    sites = region({"region.boundary": path, "region.most_climates": 1} | more).sites
    assert sites.area_km2.sum() == pytest.approx(AREA_KM2, rel=1e-3)
    assert set(sites.admin1) == {"Ébène", "Nanumba"} and not list(
        tmp_path.parents[1].glob("escaped*")
    )


@pytest.mark.parametrize(
    ("crs", "bounds"),
    [(4326, (-1, 8, 1, 10)), (3857, (-2e5, 9e5, 2e5, 12e5)), (4326, (0, 5, 360, 15))],
)
def test_a_density_is_summed_by_the_true_area_of_its_pixels(keys, tmp_path, crs, bounds):
    path = raster(tmp_path / "density.tif", np.full((77, 333), 50), bounds, crs)
    assert region(keys, population=path).sites.population.sum() == pytest.approx(
        50 * AREA_KM2, rel=1e-3
    )


@pytest.mark.parametrize(
    ("mark", "declared"), [(-9999, None), (np.nan, None), (-1, -1), (np.nan, -1)]
)
def test_counts_hold_however_no_data_is_marked(keys, tmp_path, mark, declared):
    counts = np.random.default_rng(1).uniform(0, 90, (200, 200))
    counts[::3, ::2] = np.nan
    path = raster(tmp_path / "people.tif", np.nan_to_num(counts, nan=mark), nodata=declared)
    assert region(keys, population=path).sites.population.sum() == pytest.approx(
        np.nansum(counts[80:140, 40:130]), rel=1e-4
    )


def test_a_raster_that_was_cut_to_the_region_is_taken_whole_and_grows_only_if_dated(keys, tmp_path):
    path = raster(tmp_path / "people.tif", np.full((31, 46), 100), (-0.61, 8.59, 0.31, 9.21))
    assert region(keys, population=path).sites.population.sum() == 142_600
    assert (
        1.12
        < region(keys, population=path, population_year=2020).sites.population.sum() / 142_600
        < 1.16
    )


def test_a_site_without_data_takes_the_nearest_pixel_and_is_counted(keys, tmp_path):
    kelvin = np.full((12, 40, 40), 273.15 + 30)
    kelvin[:, :, 20:] = -9999
    found = region(
        keys,
        temperature=raster(tmp_path / "t.tif", kelvin),
        sun=raster(tmp_path / "s.tif", np.full((9, 9), 2000)),
    )
    assert found.sites.temperature_c.to_numpy() == pytest.approx(30, abs=1e-4)
    assert found.weathers[0].ghi_w_m2.sum() == pytest.approx(2e6)
    assert any(
        f"{(found.sites.lon > 0).sum()} of the sites have no data" in note
        for note in map(sentence, found.notes)
    )


@pytest.mark.parametrize("form", ["plain", "french", "json", "xlsx"])
def test_settlements_are_the_sites(keys, tmp_path, form):
    path = tmp_path / f"places.{form if form in ('json', 'xlsx') else 'csv'}"
    if form == "french":
        text = PLACES.to_csv(sep=";", decimal=",", index=False).replace("120000", "120 000").upper()
        path.write_text(f"Recensement 2021\n\n{text}Total;;;123 456\n", encoding="utf-16")
    else:
        {
            "json": lambda: PLACES.to_json(path, orient="records"),
            "xlsx": lambda: PLACES.to_excel(path),
        }.get(form, lambda: PLACES.to_csv(path))()
    sites = region(keys, population=path).sites
    assert sites[["lat", "lon", "population"]].to_numpy() == pytest.approx(
        PLACES.iloc[:, 1:].to_numpy()
    )
    assert sites.area_km2.sum() == pytest.approx(AREA_KM2, rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "district,crop,year,production_t\nEbene,Maize,2020,1\nEbene,Maize,2021,1500\nNANUMBA "
        "District,maize,2021,2500\n",
        "Harvests in thousand tonnes\n\nCode;Maize;Yam\nNA;1,5;9\nGH2;2,5;-\nTotal;4,0;9\n",
        'name,item,unit,Y2020,Y2021\nÉbène,Maize (corn),kg,1,"1,500,000"\nNanumba,Maize '
        "(corn),t,,2500\n",
    ],
)
def test_harvests_are_joined_by_name_or_code(keys, tmp_path, text):
    (tmp_path / "crops.csv").write_text(text, encoding="cp1252")
    found = region(keys, crops=tmp_path / "crops.csv")
    assert found.harvests_t.maize.groupby(found.sites.admin1).sum().to_dict() == pytest.approx(
        {"Ébène": 1500, "Nanumba": 2500}
    )


def test_mapspam_gives_production_of_all_technologies_alone(keys, tmp_path):
    (folder := tmp_path / "spam").mkdir()
    for name in ("P_MAIZ_A", "P_MAIZ_I", "H_MAIZ_A", "P_PMIL_A", "P_SMIL_A"):
        raster(folder / f"spam2020_v1r0_global_{name}.tif", np.full((20, 20), 10))
    totals = region(keys, crops=folder).harvests_t.sum()
    assert (totals.maize, totals.millet) == pytest.approx((540, 1080), rel=1e-3)


def test_all_problems_are_reported_at_once(keys, tmp_path):
    (tmp_path / "crops.csv").write_text("district,maize_t\nEbene,1\nNanumbah,2\n")
    (tmp_path / "lines.geojson").write_text(
        '{"type": "LineString", "coordinates": [[5e5, 9e5], [6e5, 9e5]]}'
    )
    (tmp_path / "sun.tif").write_text('<VRTDataset rasterXSize="1" rasterYSize="1"/>')
    far = raster(tmp_path / "far.tif", np.ones((5, 5)), (30, 0, 31, 1))
    with pytest.raises(InputError) as error:
        region(
            keys,
            population=far,
            crops=tmp_path / "crops.csv",
            grid_lines=tmp_path / "lines.geojson",
            sun=tmp_path / "sun.tif",
        )
    for words in (
        "4 problems",
        "misses",
        '"Nanumbah" (row 3; "Nanumba"?)',
        "layers.crs",
        "not a whole GeoTIFF",
    ):
        assert words in str(error.value)


@pytest.mark.parametrize("limit", ["UNPACKED_BYTES", "VECTOR_BYTES", "SITES", "CELLS"])
def test_what_is_over_a_limit_is_refused(keys, tmp_path, monkeypatch, limit):
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        archive.write(keys["region.boundary"], "b.geojson")
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=r"the limit is|Give 1 to|more than 1 cells"):
        region(keys | {"region.boundary": tmp_path / "b.zip"})


def hours(step="h", year=2021):
    times = pd.date_range(str(year), str(year + 1), freq=step, inclusive="left", tz="UTC")
    sun = pvlib.location.Location(8.9, -0.2).get_clearsky(
        times + pd.Timedelta(times.freq) / 2, "haurwitz"
    )
    return pd.DataFrame(
        {"temperature_c": 24 + sun.ghi.to_numpy() / 100, "ghi": 0.7 * sun.ghi.to_numpy(), "rh": 60},
        times.tz_localize(None),
    )


@pytest.mark.parametrize(
    "form", ["hour-ending", "local", "half-hours", "leap", "gaps", "kelvin", "two years"]
)
@pytest.mark.slow
def test_weather_is_in_step_with_the_sun_whatever_its_clock(keys, tmp_path, form):
    clean = hours()
    table = {
        "hour-ending": lambda: clean.shift(1, "h"),
        "local": lambda: clean.shift(-5, "h"),
        "half-hours": lambda: hours("30min"),
        "leap": lambda: hours(year=2020),
        "gaps": lambda: clean.drop(clean.index[1000:1060]).assign(
            rh=lambda t: t.rh.mask(t.ghi > 715, -999)
        ),
        "kelvin": lambda: clean.assign(temperature_c=clean.temperature_c + 273.15),
        "two years": lambda: pd.concat([clean.shift(-365, "D") / 2, clean]),
    }[form]()
    table.to_csv(tmp_path / "weather.csv", index_label="time")
    (weather,) = region(keys, weather=tmp_path / "weather.csv").weathers
    assert weather.ghi_w_m2 == pytest.approx(clean.ghi.to_numpy(), abs=20)
    assert weather.air_c == pytest.approx(clean.temperature_c.to_numpy(), abs=0.3)


@pytest.mark.parametrize("rows", [slice(72), slice(0, None, 23), slice(0, 1500, 744)])
@pytest.mark.parametrize("form", ["%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", None])
def test_dates_are_read_in_any_order_and_as_excels_days(tmp_path, rows, form):
    times = pd.date_range("2021-07-01", periods=8760, freq="h")[rows]
    serial = (times - pd.Timestamp("2021-01-01")) / pd.Timedelta(days=1) + 44197
    records = []
    for stamps in (times, times.strftime(f"{form} %H:%M") if form else serial):
        table = pd.DataFrame({"time": stamps, "temperature_c": np.arange(len(times)) % 40})
        table.to_csv(tmp_path / "weather.csv", index=False)
        records.append(read_record(tmp_path / "weather.csv").values)
    pd.testing.assert_frame_equal(*records, check_index_type=False)


@pytest.mark.parametrize(("name", "kwh_per_m2"), [("12839.tm2", 1793), ("723170TYA.CSV", 1566)])
@pytest.mark.slow
def test_a_site_is_where_its_typical_year_is(name, kwh_per_m2):
    from coolsite.regions.single_site.place import find_place, located
    from coolsite.regions.single_site.settings import SiteSettings
    from coolsite.regions.user_layers.settings import ColumnSettings, LayerSettings, TableSettings

    layers = LayerSettings(weather=str(Path(pvlib.__file__).parent / "data" / name))
    weather = find_place(
        located(SiteSettings(), layers), layers, TableSettings(), ColumnSettings()
    ).weather
    assert weather.ghi_w_m2.sum() / 1000 == pytest.approx(kwh_per_m2, abs=1)
    assert weather.ghi_w_m2[weather.zenith_deg > 98].sum() < 100


@pytest.mark.slow
def test_places_decide_where_plants_stand_and_what_they_meet(keys, tmp_path):
    PLACES.assign(population=200_000).to_csv(tmp_path / "people.csv")
    PLACES.assign(lat=PLACES.lat + 0.01, name=["Market", "Barred", "Wired"]).to_csv(
        tmp_path / "markets.csv"
    )
    (tmp_path / "park.geojson").write_text(
        json.dumps(shapely.box(-0.2, 9, 0, 9.2).__geo_interface__)
    )
    (tmp_path / "line.csv").write_text('id,wkt\n1,"LINESTRING (0.2 8.6, 0.2 9.2)"\n')
    (tmp_path / "now.csv").write_text("lat,lon,cooling_kw,service\n8.7,-0.5,1e5,Cold chain\n")
    files = {
        "population": "people.csv",
        "candidates": "markets.csv",
        "exclusions": "park.geojson",
        "grid_lines": "line.csv",
        "existing_plants": "now.csv",
    }
    keys |= {f"layers.{key}": tmp_path / name for key, name in files.items()}
    keys |= {
        "layers.travel_time": raster(tmp_path / "minutes.tif", np.full((9, 9), 600)),
        "prices.grid_usd_per_kwh": 0.05,
    }
    plants = plan(
        "Ghana",
        keys | WHERE_IT_PAYS | {"defaults.figures": "uniform", "siting.all_technologies": False},
    ).plants
    assert set(zip(plants.site, plants.lat, strict=True)) == {("Market", 8.71)}
    assert "cold_chain" not in set(plants.service[plants.build_year == 2025])


def test_tables_of_costs_prices_and_residues_are_read_in_their_currency(keys, tmp_path):
    (tmp_path / "costs.csv").write_text(
        "Item;Price (GHS);Upkeep %;Life\nBiomass boiler;6 000;4,5;\npv;12 000;;30\n"
    )
    (tmp_path / "prices.csv").write_text("item,price,unit\nDiesel,18,GHS/l\nresidue,30,USD/t\n")
    (tmp_path / "residues.csv").write_text("crop,part,spare_share\nMaize,,0\nRice,husks,0.1\n")
    keys |= {f"tables.{name}": tmp_path / f"{name}.csv" for name in ("costs", "prices", "residues")}
    with pytest.raises(InputError, match="is in GHS"):
        load_study("Ghana", keys, Study)
    study = load_study("Ghana", keys | {"tables.currency_per_usd": 12}, Study)
    assert (
        study.costs["boiler"].usd_per_unit,
        study.costs["boiler"].upkeep_share,
        study.costs["pv"].life_years,
    ) == (500, 0.045, 30)
    assert (study.prices.diesel_usd_per_litre, study.prices.residue_usd_per_t) == (1.5, 30)
    assert [residue.spare_share for residue in region_of(study).residues[:3]] == [0.25, 0.1, 0]
