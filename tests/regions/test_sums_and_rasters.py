"""Totals beside their parts, codes that are no places, and rasters as they are packed."""

import json
import zipfile

import numpy as np
import pytest
import rasterio
import rasterio.shutil

from coolsite.datasets.errors import InputError
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.reports.messages.reasons import sentence, sentences


def gambia(**layers):
    keys = {f"layers.{name}": str(path) for name, path in layers.items() if name != "boundary"}
    keys |= {"region.boundary": str(layers["boundary"])} if "boundary" in layers else {}
    return region_of(load_study("Gambia", keys | {"region.most_climates": 1}, Study))


def test_each_harvest_counts_once(tmp_path):
    (path := tmp_path / "k.csv").write_text(
        "state,crop,year,season,production_t\n"
        "Western,Maize,2021,Wet,700\nWestern,Maize,2021,Dry,300\nWestern,Maize,2021,All,1000\n"
        "Western,Maize,2020,All,9999\n"
        "North Bank,Maize (white),2020,All,20\nNorth Bank,Maize (yellow),2020,All,30\n"
        "North Bank,Rice,2021,Wet,5\nNorth Bank,Rice,2021,Wet,5\nNorth Bank,Rice,2021,Dry,2\n"
        "Gambia,Maize,2021,All,1050\n"
    )
    region = gambia(crops=path)
    assert region.harvests_t[["maize", "rice"]].sum().tolist() == pytest.approx([1050, 7])
    notes = sentences(region.notes)
    assert "repeats a row in row 9" in notes and "where the atlas has" in notes


def test_a_country_is_found_by_its_code_and_an_item_code_is_no_place(tmp_path):
    def half(number, west):
        ring = [[west, 13], [west + 1.5, 13], [west + 1.5, 13.9], [west, 13.9], [west, 13]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        about = {"OBJECTID": number, "ADM0": "Gambia", "ADM1": f"Half {'AB'[number - 56]}"}
        return {"type": "Feature", "properties": about, "geometry": shape}

    halves = {"type": "FeatureCollection", "features": [half(56, -16.9), half(57, -15.4)]}
    (boundary := tmp_path / "b.geojson").write_text(json.dumps(halves))
    (path := tmp_path / "k.csv").write_text(
        "Area Code (M49),Area,Element,Item Code,Item,Year,Unit,Value\n"
        "'270,An odd name,Production,56,Maize (corn),2022,t,20000\n"
        "'686,Senegal,Production,56,Maize (corn),2022,t,700000\n"
    )
    region = gambia(crops=path, boundary=boundary)
    by_half = region.harvests_t.maize.groupby(region.sites.admin1).sum()
    assert by_half.sum() == pytest.approx(20_000, rel=0.05)
    assert by_half.index.tolist() == ["Half A", "Half B"] and by_half.min() > 2000


def raster(path, bands, scale=1.0, offset=0.0):
    bands = np.array(bands, "int16")[:, None, None] * np.ones((1, 8, 16), "int16")
    place = {"crs": 4326, "transform": rasterio.Affine(0.25, 0, -17.5, 0, -0.25, 14.5)}
    with rasterio.open(path, "w", "GTiff", 16, 8, len(bands), dtype="int16", **place) as file:
        file.write(bands)
        file.scales, file.offsets = [scale] * len(bands), [offset] * len(bands)
    return path


def test_packed_zipped_and_netcdf_rasters_give_their_values(tmp_path):
    tif = raster(tmp_path / "t.tif", [-2500], 0.001, 30)
    with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        archive.write(tif, "t.tif")
    rasterio.shutil.copy(tif, tmp_path / "t.nc", driver="netCDF")
    for name in ("t.tif", "t.zip", "t.nc"):
        assert gambia(temperature=tmp_path / name).sites.temperature_c.mean() == pytest.approx(27.5)


def test_of_several_bands_of_people_the_study_names_one(tmp_path):
    path = raster(tmp_path / "p.tif", [1000, 20_000])
    with pytest.raises(InputError, match=r"p\.tif#band=1"):
        gambia(population=path)
    first, second = (gambia(population=f"{path}#band={n}").sites.population.sum() for n in (1, 2))
    assert second == pytest.approx(20 * first, rel=0.001)


def test_a_mapspam_folder_is_filtered_before_it_is_counted(tmp_path):
    for n in range(250):
        (tmp_path / f"spam{n}_H_MAIZ_A.tif").touch()
    raster(tmp_path / "spam_P_MAIZ_A.tif", [1000])
    assert gambia(crops=tmp_path).harvests_t.maize.sum() > 10_000


def test_an_unlikely_climate_gets_a_warning(tmp_path):
    assert "the atlas has" in sentences(gambia(temperature=raster(tmp_path / "t.tif", [20])).notes)


def test_each_point_of_a_multipoint_is_a_candidate(tmp_path):
    points = {"type": "MultiPoint", "coordinates": [[-16.65, 13.27], [-14.22, 13.31]]}
    (path := tmp_path / "c.geojson").write_text(json.dumps(points))
    sites = gambia(candidates=path).sites
    assert set(sites.hub_lon[sites.may_host.astype(bool)]) == {-16.65, -14.22}


@pytest.mark.parametrize(
    ("heading", "value"), [("mean_load_kw", 35.1685), ("Mean (RT)", 10), ("cooling_rt", 20)]
)
def test_an_existing_plant_in_any_unit(tmp_path, heading, value):
    (path := tmp_path / "e.csv").write_text(f"lat,lon,{heading}\n13.44,-16.68,{value}\n")
    facts = gambia(existing_plants=path).findings.understood["layers.existing_plants"]
    assert "serve 35 kW on average" in sentence(facts[-1])
