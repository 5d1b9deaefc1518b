"""Loads and weather are placed by their times, and not by their order."""

import zipfile

import numpy as np
import pandas as pd
import pytest

from coolsite.datasets.errors import InputError
from coolsite.datasets.findings import Log
from coolsite.datasets.load_file import read_load
from coolsite.datasets.weather_formats import read_record
from coolsite.datasets.weather_hours import year_of_hours
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.reports.messages.reasons import sentences

YEAR = pd.date_range("2021-01-01", periods=8760, freq="h")


def true_kw(times):
    return (10 * times.month + times.hour).to_numpy(float)


def load(tmp_path, columns, **more):
    pd.DataFrame(columns).to_csv(path := tmp_path / "load.csv", index=False)
    return read_load(path, **more).values


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%y %H:%M",
        " %m/%d  %H:%M:%S",
    ],
)
def test_a_year_from_july_in_any_spelling(tmp_path, spelling):
    times = pd.date_range("2021-07-01", periods=8760, freq="h")
    found = load(tmp_path, {"date": times.strftime(spelling), "cooling_kw": true_kw(times)})
    assert found.tolist() == true_kw(YEAR).tolist()


def test_a_meters_quarter_hours_of_energy_with_stamps_at_their_end(tmp_path):
    starts = pd.date_range("2021-01-01", periods=35_040, freq="15min")
    ends = starts + pd.Timedelta(minutes=15)
    columns = {"Date": ends.strftime("%d.%m.%Y"), "Time": ends.strftime("%H:%M")}
    assert load(tmp_path, columns | {"kWh": true_kw(starts) / 4}) == pytest.approx(true_kw(YEAR))


def test_of_several_years_the_latest_is_taken(tmp_path):
    times = pd.date_range("2020-01-01", "2021-12-31 21:00", freq="3h")
    found = load(tmp_path, {"time": times, "kW": times.year - 2019})
    assert found.tolist() == [2] * 8760


def test_utc_is_put_on_the_local_clock_and_a_local_offset_is_kept(tmp_path):
    for zone, peak in (("+00:00", 14), ("+07:00", 7)):
        stamps = [f"2023-01-01T{hour:02}:00:00{zone}" for hour in range(24)]
        found = load(tmp_path, {"time": stamps, "kW": 1 + (np.arange(24) == 7)}, lon=100.5)
        assert found.argmax() == peak


def test_an_office_has_the_same_weekends_whatever_its_year(tmp_path):
    def office(year):
        times = pd.date_range(f"{year}-01-01", periods=8760, freq="h")
        return load(tmp_path, {"time": times, "kW": np.where(times.weekday < 5, 100, 10)})

    assert office(2023) == pytest.approx(office(2021), rel=0.005)


def test_hours_and_months_in_any_order(tmp_path):
    hours = sorted(range(1, 25), key=str)
    assert load(tmp_path, {"No": range(24), "hour": hours, "kW": hours}).tolist() == list(
        range(1, 25)
    )
    months = (
        "julio agosto septiembre octubre noviembre diciembre enero febrero marzo abril mayo junio"
    )
    kwh = [*range(7, 13), *range(1, 7)]
    columns = {"No": range(1, 13), "mes": months.split(), "frío (kWh)": kwh}
    assert load(tmp_path, columns).tolist() == list(range(1, 13))
    across = {"Item": ["Cooling kWh"]} | {m: [n] for m, n in zip(months.split(), kwh, strict=True)}
    assert load(tmp_path, across).tolist() == list(range(1, 13))


def test_a_chillers_electricity_is_not_its_cooling(tmp_path):
    columns = {"hour": range(24), "Chiller power (kW)": 7}
    assert load(tmp_path, columns | {"Load (RT)": 10}) == pytest.approx(35.1685)
    with pytest.raises(InputError, match="is electricity"):
        load(tmp_path, columns)


def test_half_a_year_is_refused(tmp_path):
    with pytest.raises(InputError, match="lacks 4,760 of the year's hours"):
        load(tmp_path, {"time": YEAR[:4000], "kW": 5})


def sun_w(utc, lon=8.5):
    solar_h = (utc.hour + utc.minute / 60 + lon / 15).to_numpy()
    return np.maximum(800 * np.cos((solar_h - 12) * np.pi / 12), 0).round()


def weather(path):
    hours = year_of_hours(read_record(path), 8.5, Log())
    assert np.corrcoef(hours.ghi_w_m2, sun_w(hours.index))[0, 1] > 0.998
    return hours


def test_nsrdb_zipped(tmp_path):
    utc = YEAR - pd.Timedelta(minutes=30)
    parts = {name: getattr(YEAR, name.lower()) for name in ("Year", "Month", "Day", "Hour")}
    table = pd.DataFrame(parts | {"Minute": 30, "GHI": sun_w(utc), "Dew Point": 12, "Tdry": 27})
    head = "Source,Latitude,Longitude,Time Zone,Elevation\nNSRDB,12.0,8.5,1,480\n"
    with zipfile.ZipFile(path := tmp_path / "w.zip", "w") as archive:
        archive.writestr("kano/w.csv", head + table.to_csv(index=False))
    record = read_record(path)
    assert (record.lat, record.lon, record.altitude_m) == (12, 8.5, 480)
    assert weather(path)[["air_c", "dew_c"]].mean().tolist() == [27, 12]


def test_a_pvgis_series_must_be_of_level_ground(tmp_path):
    utc = YEAR + pd.Timedelta(minutes=10)
    table = pd.DataFrame({"time": utc.strftime("%Y%m%d:%H%M"), "Gb(i)": sun_w(utc) / 2})
    text = table.assign(**{"Gd(i)": table["Gb(i)"], "T2m": 27}).to_csv(index=False)
    head = "Latitude (decimal degrees):\t12\nLongitude (decimal degrees):\t8.5\n"
    head += "Radiation database:\tPVGIS-SARAH3\n\nSlope: {} deg. \n"
    (path := tmp_path / "w.csv").write_text(head.format(0) + text)
    assert weather(path).ghi_w_m2.sum() == pytest.approx(sun_w(utc).sum())
    path.write_text(head.format(30) + text)
    with pytest.raises(InputError, match="slope of 0"):
        read_record(path)


def test_a_pvgis_epw_is_in_utc_with_its_offset(tmp_path):
    head = ["LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,12.0,8.5,1,480", *["-"] * 5]
    head += [
        "COMMENTS 2,Irradiance Time Offset (h):-0.75",
        "DATA PERIODS,1,1,Data,Friday, 1/ 1,12/31",
    ]
    rows = [f"2021,1,1,{hour},0,?,27,12,40,95000" + ",0" * 25 for hour in range(1, 25)]
    (path := tmp_path / "w.epw").write_text("\n".join(head + rows))
    assert read_record(path).values.index[0] == pd.Timestamp("2021-01-01 00:15")


def test_powers_monthly_years_are_averaged_around_their_gaps(tmp_path):
    (path := tmp_path / "w.csv").write_text(
        "-BEGIN HEADER-\nNASA/POWER Monthly\nLocation: Latitude 12 Longitude 8.5\n"
        "ALLSKY_SFC_SW_DWN All Sky (kW-hr/m^2/day)\n-END HEADER-\n"
        "PARAMETER,YEAR,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN\n"
        f"ALLSKY_SFC_SW_DWN,2020{',4.8' * 13}\nALLSKY_SFC_SW_DWN,2021{',7.2' * 11},-999,-999\n"
    )
    assert read_record(path).values.ghi_w_m2.tolist() == pytest.approx([250] * 11 + [200])


def test_of_a_start_and_an_end_the_start_is_taken(tmp_path):
    columns = {"Start": YEAR, "End": YEAR + pd.Timedelta(hours=1), "kW": true_kw(YEAR)}
    assert load(tmp_path, columns).tolist() == true_kw(YEAR).tolist()


def test_a_load_that_is_unlikely_for_its_floor_gets_a_warning(tmp_path):
    def notes(unit):
        pd.DataFrame({"hour": range(24), unit: 50}).to_csv(path := tmp_path / "l.csv", index=False)
        keys = {"site.lat": 12, "site.lon": 8.5, "load.file": str(path), "load.floor_m2": 500}
        return sentences(survey(load_study(None, keys, SiteStudy)).place.notes)

    assert "is likely" in notes("MW") and "is likely" not in notes("kW")
