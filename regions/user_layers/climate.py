"""Sun, temperature and weather from the user's rasters and weather files."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from scipy.spatial import KDTree

from ...datasets import atlas
from ...datasets.disk.files import files_of
from ...datasets.errors import InputError
from ...datasets.findings import Findings, Log
from ...datasets.language import worded
from ...datasets.layers import Normals
from ...datasets.rasters import SUFFIXES, open_raster
from ...datasets.reading.choices import in_doubt
from ...datasets.reading.units import converted
from ...datasets.reasons import few
from ...datasets.vectors import Frame
from ...datasets.weather_formats import Record, read_record
from ...datasets.weather_hours import in_celsius, year_of_hours
from ...plants import moist_air
from ...plants.arrays import HOURS_PER_YEAR, Array
from ...plants.hours import DAYS_IN_MONTH, MONTH_OF_HOUR, monthly_mean
from ...plants.weather import Weather
from ..geometry import on_sphere_km
from ..weather_year import facing_the_sun, weather_year
from .settings import LayerSettings

NEAR_KM, FARTHEST_KM = 100.0, 500.0
UNLIKELY_K, UNLIKELY_SUN_SHARE = 4.0, 0.2
# The kWh a day in one of each unit. A mean of 1.5 to 8.5 kWh a day holds wherever people live.
_SUN_UNITS = {
    **{"kwh_per_day": "kWh/day", "kwh_per_month": "kWh/month", "kwh_per_year": "kWh/year"},
    **{"w": "W", "mj_per_day": "MJ/day", "kj_per_day": "kJ/day", "wh_per_day": "Wh/day"},
}
_ATLAS_CLIMATE = ("Sun, humidity, wind and mean temperature", "Hourly weather")


@dataclass(frozen=True, eq=False)
class Climate:
    """`years` are those of hourly files, and `year_of_site` gives each site's, if there are any."""

    normals: Normals
    years: tuple[Weather, ...] = ()
    year_of_site: Array | None = None


def own_climate(
    layers: LayerSettings,
    lon: Array,
    lat: Array,
    normals: Normals,
    frame: Frame,
    findings: Findings,
) -> Climate:
    climate, usual = Climate(normals), normals
    if layers.weather is not None:
        with findings.reading("layers.weather") as log:
            files = files_of(Path(layers.weather))
            climate = _of_files(files, lon, lat, normals, log)
            findings.replace(_ATLAS_CLIMATE if climate.years else (), "Weather", files[0])
    normals = climate.normals
    if layers.temperature is not None:
        with findings.reading("layers.temperature") as log:
            values = sampled(Path(layers.temperature), lon, lat, frame, log)
            normals = replace(
                normals, temperature_c=_temperature_c(values, normals, layers.temperature, log)
            )
            findings.replace((), "Air temperature", Path(layers.temperature))
    if layers.sun is not None:
        with findings.reading("layers.sun") as log:
            if climate.years:
                raise InputError(
                    worded("An hourly layers.weather already gives the sun. Keep one of them.")
                )
            values = sampled(Path(layers.sun), lon, lat, frame, log)
            normals = with_sun(normals, _kwh_per_day(values, layers.sun_unit, layers.sun, log))
            findings.replace((), "Sun", Path(layers.sun))
    _compare_with_atlas(normals, usual, findings)
    return replace(climate, normals=normals)


def _compare_with_atlas(own: Normals, usual: Normals, findings: Findings) -> None:
    def warn(keys: tuple[str, str], code: str, mine: float, theirs: float) -> None:
        log = findings.logs[keys[0] if keys[0] in findings.logs else keys[1]]
        log.warn(code, own=mine, atlas=theirs)

    air_c, sun = (
        [getattr(n, name).mean() for n in (own, usual)]
        for name in ("temperature_c", "ghi_kwh_per_m2_day")
    )
    if abs(air_c[0] - air_c[1]) > UNLIKELY_K:
        warn(("layers.temperature", "layers.weather"), "unlikely_air", *air_c)
    if abs(sun[0] / sun[1] - 1) > UNLIKELY_SUN_SHARE:
        warn(("layers.sun", "layers.weather"), "unlikely_sun", *sun)


def sampled(path: Path, lon: Array, lat: Array, frame: Frame, log: Log) -> Array:
    """One column, or twelve from as many bands or files."""
    columns = []
    for number, file in enumerate(files_of(path, SUFFIXES)):
        own_log = Log(columns=log.columns) if number else log
        with open_raster(file, frame, own_log) as raster:
            if len(raster.bands) not in (1, 12):
                raise in_doubt(
                    worded(
                        "{file} has {count} bands. Give one for the year, or twelve months. {{}} "
                        "to take one.",
                        file=file,
                        count=raster.file.count,
                    ),
                    file,
                    "band",
                    raster.bands,
                )
            columns.append(raster.sample(lon, lat, own_log))
    values = np.hstack(columns)
    if values.shape[1] not in (1, 12):
        raise InputError(
            worded(
                "{path} names {count} rasters. Give one for the year, or twelve months.",
                path=path,
                count=len(columns),
            )
        )
    return values


def _annual(monthly: Array) -> Array:
    return np.average(monthly, axis=1, weights=DAYS_IN_MONTH)[:, None]


def _temperature_c(values: Array, normals: Normals, path: str, log: Log) -> Array:
    """A year's mean keeps the atlas's seasons."""
    usual_c = normals.temperature_c.mean()
    readings = {
        "C": values,
        "kelvin": converted(values, "K", "degC"),
        worded("tenths of a degree C"): values / 10,
    }
    unit = min(readings, key=lambda unit: np.abs(readings[unit] - usual_c).min())
    air_c = readings[unit]
    if abs(np.median(air_c) - usual_c) > 12 and values.all():
        raise InputError(
            worded(
                "{path} has a mean of {values:.1f}, where the atlas has {usual_c:.1f} C. Give "
                "air temperature in C or kelvin.",
                path=path,
                values=values.mean(),
                usual_c=usual_c,
            )
        )
    away_k = np.abs(air_c.mean(axis=1) - normals.temperature_c.mean(axis=1))
    if ((values == 0).all(axis=1) & (away_k > 8)).any() or away_k.max() > 25:
        raise InputError(
            worded(
                "{path} holds {values:g} at some sites. If that marks missing data, declare it "
                "as the no-data value.",
                path=path,
                values=values[away_k.argmax(), 0],
            )
        )
    log.note("temperature_unit", unit=unit, low=air_c.min(), high=air_c.max())
    return (
        air_c
        if air_c.shape[1] == 12
        else air_c + normals.temperature_c - _annual(normals.temperature_c)
    )


def _kwh_per_day(values: Array, unit: str, path: str, log: Log) -> Array:
    factors = {name: converted(1, each, "kWh/day") for name, each in _SUN_UNITS.items()}
    fitting = [name for name, factor in factors.items() if 1.5 <= factor * values.mean() <= 8.5]
    fitting = [name for name in fitting if unit in ("auto", name)]
    if "kwh_per_day" in fitting:
        fitting = ["kwh_per_day"]
    if fitting == ["kwh_per_year", "wh_per_day"]:
        # So few Wh a day are the sun of no place that needs cooling.
        fitting = ["kwh_per_year"]
    if len(fitting) != 1:
        choice = (
            worded("It could be {names}", names=" or ".join(fitting))
            if fitting
            else worded("That is no likely sun")
        )
        raise InputError(
            worded(
                "{path} has a mean of {values:.4g}. {choice}: set layers.sun_unit.",
                path=path,
                values=values.mean(),
                choice=choice,
            )
        )
    by_month = fitting[0] == "kwh_per_month" and values.shape[1] == 12
    daily = values / DAYS_IN_MONTH if by_month else values * factors[fitting[0]]
    log.note("sun_unit", unit=fitting[0], mean=daily.mean())
    return daily


def with_sun(normals: Normals, kwh_per_day: Array) -> Normals:
    if (kwh_per_day.mean(axis=1) <= 0.2).any():
        raise InputError(
            worded(
                "The sun is zero at some sites. If that marks missing data, declare it as the "
                "no-data value."
            )
        )
    if kwh_per_day.shape[1] == 1:
        return replace(normals, ghi_kwh_per_m2_day=kwh_per_day[:, 0])
    annual = _annual(kwh_per_day)
    return replace(normals, ghi_kwh_per_m2_day=annual[:, 0], sun_by_month=kwh_per_day / annual)


def _of_files(files: list[Path], lon: Array, lat: Array, normals: Normals, log: Log) -> Climate:
    """A site takes the nearest file, and stays as much warmer than its place as in the atlas."""
    records = [read_record(file, log) for file in files]
    if len(records) > 1 and (lost := [r.path.name for r in records if r.lat is None]):
        raise InputError(
            worded(
                '{lost} does not say where it is. Add "# latitude 9.1, longitude 7.5" at its top.',
                lost=lost[0],
            )
        )
    middle = np.abs(lon - np.median(lon)).argmin()
    records = [
        r
        if r.lat is not None and r.lon is not None
        else replace(r, lat=lat[middle], lon=lon[middle])
        for r in records
    ]
    climate, from_atlas = Climate(normals), normals
    for hourly in (False, True):
        kind = [record for record in records if record.is_hourly == hourly]
        if not kind:
            continue
        file_lon, file_lat = (
            np.array([getattr(r, name) for r in kind], float) for name in ("lon", "lat")
        )
        away_km, nearest = KDTree(on_sphere_km(file_lon, file_lat)).query(on_sphere_km(lon, lat))
        if away_km.min() > FARTHEST_KM:
            raise InputError(
                worded(
                    "{path} is for latitude {file_lat:g}, longitude {file_lon:g}, which is "
                    "{away_km:,.0f} km away. Use a file within {farthest_km:g} km.",
                    path=kind[0].path,
                    file_lat=file_lat[0],
                    file_lon=file_lon[0],
                    away_km=away_km.min(),
                    farthest_km=FARTHEST_KM,
                )
            )
        if (far := away_km > NEAR_KM).any():
            log.warn("far_weather", count=far.sum(), km=away_km.max())
        there = atlas.read_normals(file_lon, file_lat)
        years = tuple(
            _weather(r, there.at(np.array([n])), log) for n, r in enumerate(kind) if hourly
        )
        months = [_months_of(year) for year in years] or [_given_months(r, log) for r in kind]
        warmer_k = _annual(from_atlas.temperature_c) - _annual(there.temperature_c)[nearest]
        normals = _with_months(normals, months, nearest, warmer_k)
        used, year_of_site = np.unique(nearest, return_inverse=True)
        climate = Climate(normals, tuple(years[n] for n in used) if years else (), year_of_site)
    return climate


def _given_months(record: Record, log: Log) -> pd.DataFrame:
    months = in_celsius(record.values, log).reindex(range(1, 13)).dropna(axis="columns")
    if months.empty:
        raise InputError(
            worded(
                "{path} does not cover all twelve months. Download at least a year.",
                path=record.path,
            )
        )
    log.note("monthly_weather", file=record.path.name, kind=record.kind, columns=few(months, 40))
    return months


def _months_of(year: Weather) -> pd.DataFrame:
    columns = {"air_c": year.air_c, "ghi_w_m2": year.ghi_w_m2, "wind_m_s": year.wind_m_s}
    return pd.DataFrame({name: monthly_mean(hourly) for name, hourly in columns.items()})


def _with_months(
    normals: Normals, months: list[pd.DataFrame], nearest: Array, warmer_k: Array
) -> Normals:
    given = {
        name: np.array([m[name] for m in months])[nearest]
        for name in months[0]
        if all(name in m for m in months)
    }
    if "air_c" in given:
        normals = replace(normals, temperature_c=given["air_c"] + warmer_k)
    if "ghi_w_m2" in given:
        normals = with_sun(normals, given["ghi_w_m2"] * converted(1, "W", "kWh/day"))
    if "rain_mm" in given:
        normals = replace(normals, rain_mm=given["rain_mm"] * DAYS_IN_MONTH)
    if "wind_m_s" in given:
        normals = replace(normals, wind_m_s=_annual(given["wind_m_s"])[:, 0])
    if "humidity_percent" in given:
        relative = given["humidity_percent"] / 100
        ratio = moist_air.humidity_ratio(normals.temperature_c, relative, moist_air.SEA_LEVEL_KPA)
        normals = replace(normals, humidity_g_per_kg=1000 * _annual(ratio / (1 + ratio))[:, 0])
    return replace(normals, borrowed_km=normals.borrowed_km * ("ghi_w_m2" not in given))


def _weather(record: Record, normals: Normals, log: Log) -> Weather:
    assert record.lon is not None and record.lat is not None
    lon, lat = record.lon, record.lat
    hours = year_of_hours(record, lon, log)
    altitude_m = (
        pvlib.location.lookup_altitude(lat, lon) if record.altitude_m is None else record.altitude_m
    )
    pressure_kpa = float(pvlib.atmosphere.alt2pres(altitude_m)) / 1000
    sun = pvlib.solarposition.ephemeris(hours.index, lat, lon)
    air_c = hours.air_c.to_numpy()
    ghi = hours.ghi_w_m2.clip(lower=0).to_numpy()
    zenith = sun.zenith.to_numpy()
    if "dhi_w_m2" in hours:
        diffuse = np.clip(hours.dhi_w_m2.to_numpy(), 0, ghi)
    else:
        diffuse = np.asarray(
            pvlib.irradiance.erbs(ghi, zenith, hours.index.dayofyear.to_numpy())["dhi"]
        )
    # The beam is made to agree with the other two. Near the horizon that is unsafe, so it is none.
    beam = np.minimum((ghi - diffuse) / np.cos(np.radians(np.minimum(zenith, 87))), 1100) * (
        zenith < 87
    )
    if "humidity_percent" in hours:
        relative = np.clip(hours.humidity_percent.to_numpy() / 100, 0.01, 1)
    elif "dew_c" in hours:
        ratio = moist_air.humidity_ratio(hours.dew_c.to_numpy(), 1.0, pressure_kpa)
        relative = np.clip(moist_air.relative_humidity(air_c, ratio, pressure_kpa), 0.01, 1)
    else:
        log.warn("no_humidity", file=record.path.name)
        modelled = monthly_mean(weather_year(normals, lon, lat).humidity_ratio)[MONTH_OF_HOUR]
        relative = np.minimum(moist_air.relative_humidity(air_c, modelled, pressure_kpa), 1)
    wind = (
        hours.wind_m_s.to_numpy()
        if "wind_m_s" in hours
        else np.full(HOURS_PER_YEAR, normals.wind_m_s[0])
    )
    log.note(
        "hourly_weather",
        file=record.path.name,
        kind=record.kind,
        lat=lat,
        lon=lon,
        air_c=air_c.mean(),
        sun=ghi.sum() / 1000,
    )
    return Weather(
        air_c, relative, wind, ghi, beam, ghi - beam * np.cos(np.radians(zenith)), zenith,
        sun.azimuth.to_numpy(), pressure_kpa, *facing_the_sun(lat),
    )  # fmt: skip
