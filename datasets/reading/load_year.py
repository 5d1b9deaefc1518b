"""A series of loads at any steps, as the months, the day or the hours of the model's year."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from ..language import worded
from ..reasons import few
from ..tables import Table
from .stamps import SOME_YEAR, Stamps

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
MOST_MISSING_SHARE, MOST_YEARS = 0.1, 30
# A clock that is further than this from the sun's is not the local one.
_LOCAL_H = 2.6
# The minutes in a step of a table that has this many rows and no times.
_STEPS = {
    days * 1440 // minutes: minutes
    for minutes in (1, 5, 10, 15, 30, 180, 60)
    for days in (1, 365, 366)
} | {365: 1440, 366: 1440}
# It starts on a Friday, as the model's does.
_YEAR = pd.date_range(f"{SOME_YEAR}-01-01", periods=365)


@dataclass(frozen=True, eq=False)
class GivenLoad:
    """8,760 hours, 365 days, 24 hours or 12 months: mean kW, or if `is_energy` each one's kWh."""

    values: NDArray[np.float64]
    is_energy: bool


def as_a_year(
    table: Table, values: NDArray, is_energy: bool, stamps: Stamps | None, lon: float | None
) -> GivenLoad:
    count = len(values)
    if stamps is not None and not stamps.has_date and stamps.times.has_duplicates:
        stamps = _run_on(table, stamps)
    if stamps is None:
        if count != 12 and count not in _STEPS:
            raise InputError(
                worded(
                    "{path} has {count:,} rows of load, and no times. Add a column of times, or "
                    "give 8,760 hours from 1 January, the 24 hours of a day, or 12 months.",
                    path=table.path,
                    count=count,
                )
            )
        if count == 12 and len(table.header) > 1:
            raise _no_months(table)
        table.log.note("no_times", count=count)
        if count == 12:
            return GivenLoad(values, is_energy)
        step = pd.Timedelta(minutes=_STEPS[count])
        start = pd.Timestamp(SOME_YEAR - (count * step == 366 * DAY), 1, 1)
        stamps = Stamps(pd.date_range(start, periods=count, freq=step), None, False, False, False)
    step = pd.Series(stamps.times.unique().sort_values()).diff().median()
    if stamps.has_date and (not stamps.has_day or step >= 27 * DAY) and step >= DAY:
        return GivenLoad(_months(table, values, stamps), is_energy)
    if not (HOUR / 60 <= step <= 3 * HOUR or step == DAY):
        raise InputError(
            worded(
                "{path} has steps of {value:g} hours. Give steps of a minute to 3 hours, days, "
                "or months.",
                path=table.path,
                value=step / HOUR if pd.notna(step) else 0,
            )
        )
    table.log.note("load_steps", count=count, minutes=step / HOUR * 60)
    series = pd.Series(
        values / (step / HOUR if is_energy else 1), _starts(table, stamps, step, lon)
    )
    if series.index.duplicated().sum() > 2 + count // 2000:
        line = table.rows[int(series.index.duplicated().argmax())][0]
        raise InputError(
            worded(
                "{path}, row {line}, repeats an earlier time. Keep one of them.",
                path=table.path,
                line=line,
            )
        )
    if series.index.max() - series.index.min() > MOST_YEARS * 366 * DAY:
        raise InputError(
            worded(
                "{path} spans over {most_years} years. Check its dates.",
                path=table.path,
                most_years=MOST_YEARS,
            )
        )
    hourly = _hourly(series.groupby(level=0).mean(), step)
    days = len(hourly) / 24
    if days <= 1.0:
        day = hourly.groupby(hourly.index.hour).mean().reindex(range(24))
        if day.isna().any():
            raise InputError(
                worded(
                    "{path} covers {day} hours. Give the whole of a day.",
                    path=table.path,
                    day=day.count(),
                )
            )
        return GivenLoad(day.to_numpy(), False)
    year = _year(table, hourly, stamps.has_year)
    return GivenLoad(year[::24] if step == DAY else year, False)


def _no_months(table: Table) -> InputError:
    return InputError(
        worded(
            "{path} has no column that names each month once. Use 1 to 12, Jan to Dec, or dates "
            "like 2024-01.",
            path=table.path,
        )
    )


def _run_on(table: Table, stamps: Stamps) -> Stamps:
    """Hours of the day that repeat are those of one day after another."""
    turns = np.cumsum(np.diff(stamps.times.asi8, prepend=stamps.times.asi8[0]) < 0)
    table.log.note("no_dates")
    return replace(stamps, times=stamps.times + pd.to_timedelta(turns, "D"))


def _months(table: Table, values: NDArray, stamps: Stamps) -> NDArray:
    times = stamps.times
    if times.to_period("M").has_duplicates or times.month.nunique() != 12:
        raise _no_months(table)
    if len(values) > 12:
        table.log.note("mean_of_years", years=few(sorted(set(times.year))))
    return pd.Series(values).groupby(times.month).mean().to_numpy()


def _starts(
    table: Table, stamps: Stamps, step: pd.Timedelta, lon: float | None
) -> pd.DatetimeIndex:
    """When each step begins, on the local clock."""
    times = stamps.times
    first, last = times.min(), times.max()
    if step < DAY and (
        stamps.are_ends or (first - first.normalize() == step and last == last.normalize())
    ):
        table.log.note("step_ends")
        times = times - step
    elif step < DAY and first - first.floor(step) == step / 2:
        times = times - step / 2
    if stamps.offset_h is None or step == DAY:
        return times.normalize() if step == DAY else times
    if lon is None or (
        np.abs(stamps.offset_h - lon / 15).max() <= _LOCAL_H and stamps.offset_h.any()
    ):
        return times
    table.log.note("moved_to_local_time", hours=round(lon / 15))
    return times + pd.to_timedelta(round(lon / 15) - stamps.offset_h, "h")


def _hourly(series: pd.Series, step: pd.Timedelta) -> pd.Series:
    """NaN for an hour that has no figure."""
    if step <= HOUR:
        return series.resample("h").mean()
    hours = pd.date_range(
        series.index[0].floor("h"), series.index[-1] + step, freq="h", inclusive="left"
    )
    return series.reindex(hours, method="ffill", tolerance=step - HOUR / 2)


def _year(table: Table, hourly: pd.Series, has_year: bool) -> NDArray:
    index, log = pd.DatetimeIndex(hourly.index), table.log
    if len(hourly) == 168 and has_year and hourly.notna().all():
        log.warn("one_week", file=table.path.name)
        week = hourly.groupby([index.weekday, index.hour]).mean().unstack()
        return week.loc[_YEAR.weekday].to_numpy().ravel()
    frame = pd.DataFrame(
        {"kw": hourly, "date": index.strftime("%m%d"), "hour": index.hour, "weekday": index.weekday}
    ).dropna()
    if len(frame) > 8784:
        log.note("over_a_year")
    frame = frame.drop_duplicates(["date", "hour"], keep="last").set_index(["date", "hour"])
    dates = _YEAR.strftime("%m%d")
    days = frame.kw.unstack().reindex(index=dates, columns=range(24))
    if (
        missing := int(days.isna().sum().sum())
    ) > MOST_MISSING_SHARE * days.size or days.isna().all().any():
        raise InputError(
            worded(
                "{path} lacks {missing:,} of the year's hours, and up to a tenth can be filled. "
                "Give a whole year, the 24 hours of a day, or 12 months.",
                path=table.path,
                missing=missing,
            )
        )
    if missing:
        log.warn("hours_filled", count=missing, file=table.path.name)
        days = days.fillna(days.shift(7)).fillna(days.shift(-7)).interpolate(limit_direction="both")
    kw = days.to_numpy()
    weekday = frame.weekday.groupby(level=0).first().reindex(dates).to_numpy()
    by_weekday = pd.Series(kw.mean(axis=1)).groupby(weekday).mean()
    if (
        has_year
        and np.ptp(by_weekday) > 0.1 * by_weekday.mean()
        and (weekday != _YEAR.weekday).any()
    ):
        log.note("weekdays_moved")
        away = np.abs(np.arange(365)[:, None] - np.arange(365))
        moved = kw[np.where(weekday == _YEAR.weekday.to_numpy()[:, None], away, 999).argmin(axis=1)]
        kw = moved * kw.sum() / moved.sum()
    return kw.ravel()
