"""The dates and times of a table's rows, however they are spelt."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from dateutil import parser

from ..errors import InputError
from ..language import worded
from ..tables import Table
from .cells import EXCEL_DAY_ZERO, is_excel_day, is_number
from .seasons import month_named
from .words import words_of

# A year without a leap day, for dates that name none.
SOME_YEAR = 2021
_PARTS = {
    "year": "year",
    "month": "mo|month",
    "day": "dy|day",
    "doy": "doy|dayyear",
    "hour": "hr|hour|hour(day|ending|starting|beginning)",
    "minute": "minute|min",
}
_HEADINGS = {"time", "date", "datetime", "timestamp", "hour", "period", "month", "day", "data"}
# The orders that a date may be written in, once its separators are spaces.
_DATES = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d", "%Y %m", "%m %Y"),
    *("%Y %b %d", "%d %b %Y", "%b %d %Y", "%d %b %y", "%b %d %y", "%Y %b", "%b %Y", "%b"),
)
# Two parts with no whole year are a day in a series of days or hours, and else a month.
_DAYS, _MONTHS = ("%d %m", "%m %d", "%d %b", "%b %d"), ("%m %y", "%b %y", "%y %b")
_ENGLISH = pd.date_range("2021", periods=12, freq="MS").strftime("%b")
_STARTS, _ENDS = {"start", "from", "begin"}, {"end", "ending", "to", "until"}


@dataclass(frozen=True, eq=False)
class Stamps:
    """The `times` as the clock shows them, and each one's `offset_h` from UTC if that is said.

    What the table does not give is filled in: a year, a first day of the month, or 1 January.
    `are_ends` is true where a heading says that each is the end of its step.
    """

    times: pd.DatetimeIndex
    offset_h: np.ndarray | None
    has_year: bool
    has_date: bool
    has_day: bool
    are_ends: bool = False

    @property
    def utc(self) -> pd.DatetimeIndex:
        return (
            self.times
            if self.offset_h is None
            else self.times - pd.to_timedelta(self.offset_h, "h")
        )


def stamps_of(table: Table, besides: tuple[int, ...] = ()) -> Stamps | None:
    """None if no column tells the time."""
    try:
        return _stamps(table, besides)
    except (ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            worded(
                '{path}: its times cannot be read ({error}). Give a column "time" like '
                '2021-01-31 13:00, or "month" like Jan.',
                path=table.path,
                error=str(error).splitlines()[0],
            )
        ) from None


def _columns(table: Table, besides: tuple[int, ...]) -> tuple[pd.DataFrame, list[list[str]]]:
    """The parts of a time that stand in columns of numbers, and the columns that spell one."""
    parts: dict[str, np.ndarray] = {}
    worded: list[list[str]] = []
    named = {table.find(pattern): name for name, pattern in _PARTS.items()}
    has_start = any(_STARTS & set(words_of(heading)) for heading in table.header)
    for column, heading in enumerate(table.header):
        texts, words = table.texts(column), set(words_of(heading))
        if column in besides or (has_start and words & _ENDS):
            continue
        is_timed = bool(words & _HEADINGS)
        if not all(is_number(text) and text.count(".") < 2 for text in texts):
            has_digits = (is_timed or _looks_timed(texts[0])) and re.search(r"\d", "".join(texts))
            if has_digits or (_month_in(texts[0]) and _month_in(texts[-1])):
                worded.append(texts)
                table.used.add(column)
        elif is_timed or column in named:
            values = table.numbers(column)
            if spelt := _spelt(values, texts):
                worded.append(spelt)
            elif column in named:
                parts[named[column]] = values
            elif words & {"time", "hour"}:
                parts.setdefault("hour", values * (24 if values.max() <= 1 else 1))
    return pd.DataFrame(parts), worded


def _spelt(values: np.ndarray, texts: list[str]) -> list[str]:
    """Excel's days, or dates that are run together. Empty for other numbers."""
    if is_excel_day(values.min()) and is_excel_day(values.max()):
        moments = pd.Timestamp(EXCEL_DAY_ZERO) + pd.to_timedelta(values, "D").round("min")
        return list(moments.strftime("%Y-%m-%d %H:%M"))
    if all(len(text) in (6, 8) and text[:2] in ("19", "20") for text in texts):
        return [f"{text[:4]}-{text[4:6]}-{text[6:]}" for text in texts]
    return []


def _stamps(table: Table, besides: tuple[int, ...]) -> Stamps | None:
    frame, worded = _columns(table, besides)
    if worded:
        frame = _parsed([" ".join(row) for row in zip(*worded, strict=True)]).combine_first(frame)
    elif set(frame) <= {"year"}:
        return None
    frame = frame.dropna(axis="columns", how="all")
    if (lacking := frame.isna().any(axis=1)).any():
        raise ValueError(f"row {table.rows[int(lacking.argmax())][0]} is not like the others")
    dates = pd.DataFrame(
        {"year": SOME_YEAR, "month": 1, "day": 1} | dict(frame.filter(["year", "month", "day"])),
        frame.index,
    )
    is_leap = ((dates.month == 2) & (dates.day == 29)).any()
    if "year" not in frame and (is_leap or np.max(frame.get("hour", 0)) > 8760):
        dates["year"] = SOME_YEAR - 1
    hours = frame.get("hour", 0) + frame.get("minute", 0) / 60 + 24 * (frame.get("doy", 1) - 1)
    if np.max(np.abs(hours)) > 1e5 or dates.abs().max(axis=None) > 2200:
        raise ValueError("some are far too large")
    times = pd.to_datetime(dates) + pd.to_timedelta(pd.Series(hours, frame.index), "h").dt.round(
        "min"
    )
    in_utc = any(
        {"utc", "gmt"} & set(words_of(heading)) and not re.search(r"[+-] ?\d", heading)
        for heading in table.header
    )
    offset_h = (
        frame.offset.to_numpy() if "offset" in frame else np.zeros(len(frame)) if in_utc else None
    )
    has_day = "day" in frame or "doy" in frame
    has_date = has_day or "month" in frame
    headings = [table.header[n] for n in table.used if n is not None and n not in besides]
    are_ends = any(_ENDS & set(words_of(heading)) for heading in headings)
    return Stamps(pd.DatetimeIndex(times), offset_h, "year" in frame, has_date, has_day, are_ends)


def _looks_timed(text: str) -> bool:
    return bool(re.search(r"\d:\d\d|^\d{1,4}([-/]\d|\.\d\d?\.\d)", text))


def _month_in(text: str) -> int | None:
    """From 1."""
    named = (month_named(word) for word in re.findall(r"[^\W\d_]+", text))
    return next((month + 1 for month in named if month is not None), None)


def _parsed(texts: list[str]) -> pd.DataFrame:
    """The parts of each time that the texts give."""
    spelt = pd.Series(texts).str.strip().str.replace("1 day, 0:00", "24:00")
    spelt = spelt.str.replace(r"^(\d{4})(\d\d)(\d\d):(\d\d)(\d\d)$", r"\1-\2-\3 \4:\5", regex=True)
    parts = spelt.str.extract(
        r"(?i)^(.*?)(?:T(?=\d)|[ ,]*)((?<![\d:])\d\d?(?:[:h]|(?= ?[ap]\.?m\b)).*)?$"
    ).fillna("")
    dates, clocks = parts[0], parts[1]
    frame = pd.DataFrame(list(map(cache(_clock), clocks)), columns=["hour", "offset"])
    if (clocks != "").any() and (dates != "").all():
        # A workbook gives a date at midnight without its time.
        frame["hour"] = frame.hour.fillna(0)
    if (dates == "").all():
        return frame
    place, different = pd.factorize(dates)
    is_daily = (clocks != "").any() or len(different) > 120
    days = _dates(list(different), _DAYS if is_daily else _MONTHS, len(different) < len(dates))
    return frame.join(days.iloc[place].reset_index(drop=True))


def _clock(text: str) -> tuple[float, float]:
    """Its hours, and those by which it is ahead of UTC. Of a span, it is the start."""
    if not text:
        return np.nan, np.nan
    text = re.sub(
        r"(?i)(UTC|GMT) ?(?=[+-])|(?<=^\d\d:\d\d)\s*(-|\N{EN DASH}|to)\s*\d\d?[:h]\d\d$", "", text
    )
    text = re.sub(
        r"^(\d:\d\d)\s*(-|\N{EN DASH}|to)\s*\d\d?:\d\d$", r"\1", text.replace("h", ":").rstrip(":")
    )
    is_end = text.startswith("24")
    moment = parser.parse(f"2000-01-01 {'00' + text[2:] if is_end else text}")
    hours, offset = moment.hour + moment.minute / 60 + moment.second / 3600, moment.utcoffset()
    return hours + 24 * is_end, np.nan if offset is None else offset.total_seconds() / 3600


def _dates(texts: list[str], short: tuple[str, ...], repeat: bool) -> pd.DataFrame:
    """Dates that `repeat` for their hours are a run of days, and others the firsts of months."""

    def in_english(text: str) -> str:
        words = re.findall(r"\d+|[^\W\d_]+", text)
        months = (word if (n := month_named(word)) is None else _ENGLISH[n] for word in words)
        return " ".join(word for word in months if word.isdecimal() or word in _ENGLISH)

    # A leap year has every date.
    plain = pd.Series(map(in_english, texts))
    readings = {
        order: pd.to_datetime(
            plain if "y" in order.lower() else plain + " 2020",
            format=order if "y" in order.lower() else f"{order} %Y",
            errors="coerce",
        )
        for order in (*_DATES, *short)
    }
    if not (readings := {order: dates for order, dates in readings.items() if dates.notna().all()}):
        raise ValueError(f'"{texts[0]}" and those after it are no dates')

    def unevenness(order: str) -> tuple[float, int]:
        steps = readings[order].sort_values().diff().dt.days.dropna()
        uneven = ((steps - steps.median()).abs() > 3).sum()
        return uneven, readings[order].dt.month.nunique() * (1 if repeat else -1)

    # Where the day and the month could be swapped, only one way gives a year of even steps.
    order = min(readings, key=unevenness)
    given = {"year": "y" in order.lower(), "month": True, "day": "d" in order}
    return pd.DataFrame(
        {part: getattr(readings[order].dt, part) for part in given if given[part]}, dtype=float
    )
