"""A record of weather as the 8,760 hours of a year, in step with the sun."""

import numpy as np
import pandas as pd
import pvlib

from .errors import InputError
from .findings import Log
from .language import worded
from .reading.units import converted
from .weather_formats import Record

HOURS = 8760
MOST_MISSING_SHARE, LONGEST_GAP_DAYS = 0.1, 14
# A file's own clock is believed unless the sun says that it is this far out.
TRUSTED_H = 0.9
_YEAR = pd.Timestamp("2023-01-01")
_NAMES = {"air_c": "air temperature", "ghi_w_m2": "global irradiance"}


def in_celsius(values: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Also puts a humidity of 0 to 1 in per cent."""
    if "air_c" in values and values.air_c.median() > 170:
        log.note("kelvin")
        values = values.assign(air_c=converted(values.air_c.to_numpy(), "K", "degC"))
    if "humidity_percent" in values and values.humidity_percent.max() <= 1.1:
        values = values.assign(humidity_percent=100 * values.humidity_percent)
    return values


def year_of_hours(record: Record, lon: float, log: Log) -> pd.DataFrame:
    """In the standard time of the longitude. The index is the UTC time that each row stands for."""
    path, values = record.path, in_celsius(record.values, log)
    for name, words in _NAMES.items():
        if name not in values:
            raise InputError(
                worded(
                    "{path} has no {words}, which a year of hours needs.", path=path, words=words
                )
            )
    if values.air_c.quantile(0.99) > 58:
        raise InputError(
            worded(
                "{path} reaches {air_c:g} degrees. Give C or kelvin, not F.",
                path=path,
                air_c=values.air_c.max(),
            )
        )
    values = values.assign(air_c=values.air_c.where(values.air_c < 70))
    step = values.index.to_series().diff().abs().median()
    if step > pd.Timedelta(hours=3):
        raise InputError(
            worded(
                "{path} has steps of {seconds:g} hours. Give 3 hours or less.",
                path=path,
                seconds=step.seconds / 3600,
            )
        )
    if step > pd.Timedelta(hours=1):
        log.note("steps_interpolated", hours=step.seconds / 3600)
        values = values.groupby(level=0).mean()
        hours = pd.date_range(values.index[0], values.index[-1], freq="h")
        values = values.reindex(hours).interpolate(limit=2, limit_area="inside")
    values = _in_one_year(values, log)
    if not 40 < values.ghi_w_m2.mean() < 400:
        raise InputError(
            worded(
                "{path} has a mean sun of {ghi_w_m2:.3g}. Give it in W/m2.",
                path=path,
                ghi_w_m2=values.ghi_w_m2.mean(),
            )
        )
    late_h = _hours_late(values, lon)
    if not record.timed or abs(late_h) > TRUSTED_H:
        late_h = round(2 * late_h) / 2
        values = values.set_axis(values.index - late_h)
        if record.timed:
            log.warn("clock_corrected", file=path.name, hours=late_h)
        else:
            log.note("clock_offset", hours=late_h)

    zone_h = round(lon / 15)
    # A stamp on the hour stands as much for the hour that it starts as for the one before.
    local_h = values.index.to_numpy() + zone_h + 1e-6
    year = values.groupby(np.floor(local_h).astype(int) % HOURS).mean().reindex(range(HOURS))
    times = _YEAR + pd.to_timedelta(np.arange(HOURS) + np.mean(local_h % 1) - zone_h, "h")
    return _filled(year, record, log).set_axis(times.tz_localize("UTC"))


def _in_one_year(values: pd.DataFrame, log: Log) -> pd.DataFrame:
    """By hours since the year began. Of several years, each month comes from its fullest."""
    times = values.index
    if len(times) > 1.5 * len(times.strftime("%m%d%H%M").unique()) and times.is_unique:
        filled = (
            (values.ghi_w_m2.notna() & (times.strftime("%m%d") != "0229"))
            .groupby([times.month, times.year])
            .sum()
        )
        fullest = filled.iloc[::-1].groupby(level=0).idxmax().tolist()
        values = values[pd.MultiIndex.from_arrays([times.month, times.year]).isin(fullest)]
        times = values.index
        log.note("several_years")
    day = times.dayofyear - 1 - (times.is_leap_year & (times.month > 2))
    hours = 24 * day + times.hour + times.minute / 60 + times.second / 3600
    leap_day = (times.month == 2) & (times.day == 29)
    # East of Greenwich, the first hours of 1 March fall on 29 February in UTC.
    kept = ~leap_day | ((leap_day.sum() < len(times) / 400) & leap_day)
    hours = np.where(leap_day & (times.hour >= 12), hours - 24, hours)
    return values.set_axis(hours)[kept]


def _hours_late(values: pd.DataFrame, lon: float) -> float:
    """How long after the sun's noon the day's sunlight is centred."""
    sun_w = values.ghi_w_m2.fillna(0).to_numpy()
    hours = values.index.to_numpy()
    solar_h = hours + lon / 15 + pvlib.solarposition.equation_of_time_spencer71(hours / 24 + 1) / 60
    return float(np.angle(sun_w @ np.exp(2j * np.pi * (solar_h - 12) / 24)) * 24 / (2 * np.pi))


def _filled(year: pd.DataFrame, record: Record, log: Log) -> pd.DataFrame:
    """A gap takes the same hour of the days around it."""
    filled, most_gaps = {}, 0
    for name, column in year.items():
        days = pd.DataFrame(column.to_numpy().reshape(365, 24))
        missing, empty = int(column.isna().sum()), days.isna().all(axis=1)
        too_many = missing > MOST_MISSING_SHARE * HOURS or days.isna().all().any()
        if too_many or empty.groupby((~empty).cumsum()).sum().max() > LONGEST_GAP_DAYS:
            if name not in _NAMES:
                continue
            raise InputError(
                worded(
                    "{path} lacks the {names} of {missing:,} of the year's hours. Up to "
                    "{most_missing_share:.0%} can be filled, in gaps of up to {longest_gap_days} "
                    "days.",
                    path=record.path,
                    names=_NAMES[str(name)],
                    missing=missing,
                    most_missing_share=MOST_MISSING_SHARE,
                    longest_gap_days=LONGEST_GAP_DAYS,
                )
            )
        filled[name] = days.interpolate(limit_direction="both").to_numpy().ravel()
        most_gaps = max(most_gaps, missing)
    if most_gaps:
        log.warn("weather_gaps", count=most_gaps, file=record.path.name)
    return pd.DataFrame(filled)
