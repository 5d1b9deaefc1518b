"""Weather files as they are: EPW, TMY2, TMY3, PVGIS, NASA POWER, NSRDB, SAM, or a plain table."""

import io
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

from . import limits
from .disk.access import admit
from .disk.files import one_of, unpacked
from .errors import InputError, plain
from .findings import Log
from .language import worded
from .reading.cells import is_number
from .reading.choices import chosen
from .reading.stamps import stamps_of
from .reading.units import converted
from .reading.words import in_english
from .tables import Table, read_table
from .text import read_text

# Each quantity, the headings that it goes by, and the most that it can be. Above that, and below
# -90, a value is a mark of missing data.
QUANTITIES = {
    "air_c": (r"t2m|tempair|drybulb\w*|(air)?temp(erature)?(deg)?[ckf]?|air[ck]|tamb|tdry", 350),
    "humidity_percent": (r"rh|rh2m|(relative)?humidity(percent)?|rhum", 110),
    "dew_c": (r"dewpoint(c)?|tdew", 45),
    "ghi_w_m2": (r"gh|ghi(wm2)?|allskysfcswdwn|global\w*", 1600),
    "dni_w_m2": (r"gbn|dn|dni(wm2)?|allskysfcswdni", 1400),
    "dhi_w_m2": (r"gdh|df|dhi(wm2)?|allskysfcswdiff|diffuse\w*", 1200),
    "wind_m_s": (r"ws10m|wind(speed)?(ms|kmh|mph|knots)?|wspd", 90),
    "rain_mm": (r"prectotcorr|prectot", 2000),
}
_TIME = r"time(?!zone)\w*|date(time)?\w*|year|parameter"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_HALF_HOUR = pd.Timedelta(minutes=30)


@dataclass(frozen=True, eq=False)
class Record:
    """`values` has a row for the middle of each step in UTC, or for each month from 1 to 12.

    Monthly rain is for a day. `timed` is False where the file does not say which clock it keeps.
    """

    path: Path
    kind: str
    values: pd.DataFrame
    lat: float | None = None
    lon: float | None = None
    altitude_m: float | None = None
    timed: bool = True

    @property
    def is_hourly(self) -> bool:
        return isinstance(self.values.index, pd.DatetimeIndex)


def read_record(path: Path, log: Log | None = None) -> Record:
    file, choice = chosen(path)
    admit(file, limits.TABLE_BYTES // 5)
    if file.suffix.lower() == ".nc":
        raise InputError(
            worded(
                "{file} is NetCDF, which is read as layers.temperature or layers.sun. For hours, "
                "give an EPW file or a table.",
                file=file,
            )
        )
    if file.suffix.lower() == ".zip":
        with unpacked(file, (".epw", ".csv", ".tm2", ".json")) as members:
            names = [name for name in members if name.lower().endswith(".epw")] or list(members)
            member = members[one_of(names, choice.sheet, file, "weather file")]
            try:
                return replace(read_record(member, log), path=file)
            except InputError as error:
                raise InputError(str(error).replace(str(member), str(file))) from None
    workbook = file.suffix.lower() in (".xlsx", ".xls", ".ods")
    text, named, path = "" if workbook else read_text(file).lstrip(), path, file
    try:
        if text.upper().startswith("LOCATION"):
            return _epw(path, text)
        if "Date (MM/DD/YYYY)" in text[:400]:
            data, about = pvlib.iotools.read_tmy3(io.StringIO(text), coerce_year=2021)
            return _of_pvlib(path, "TMY3", data, about, -_HALF_HOUR)
        if re.match(r"\d{5} .* [NS] +\d+ +\d+ [EW] ", text):
            data, about = pvlib.iotools.read_tmy2(path)
            data = data.assign(DryBulb=data.DryBulb / 10, Wspd=data.Wspd / 10)
            return _of_pvlib(path, "TMY2", data.rename(columns={"Wspd": "wind"}), about, _HALF_HOUR)
        if text.startswith("{") and '"hourly"' in text:
            data, about = pvlib.iotools.read_pvgis_hourly(io.StringIO(text), "json", False)
            place, mount = about["inputs"]["location"], about["inputs"]["mounting_system"]
            data = _on_level_ground(
                path, data, mount.get("fixed", {}).get("slope", {}).get("value")
            )
            return _of_pvlib(
                path, "PVGIS", data, place | {"altitude": place["elevation"]}, pd.Timedelta(0)
            )
        if text.startswith("{"):
            data, about = pvlib.iotools.read_pvgis_tmy(io.StringIO(text), "json")
            place = about["inputs"]["location"]
            offset = pd.Timedelta(hours=place.get("irradiance_time_offset", 0))
            return _of_pvlib(path, "PVGIS", data, place | {"altitude": place["elevation"]}, offset)
    except InputError:
        raise
    except (ValueError, KeyError, IndexError, TypeError) as error:
        raise InputError(
            worded("{path} is a damaged weather file: {error}.", path=path, error=error)
        ) from None
    return _tabled(named, text[:6000], log or Log())


def _epw(path: Path, text: str) -> Record:
    data, about = pvlib.iotools.read_epw(io.StringIO(text))
    # Steps shorter than an hour all bear their hour's stamp, and so are averaged into it.
    data = data.assign(temp_air=data.temp_air.where(data.temp_air < 99))
    if offset := re.search(r"Irradiance Time Offset \(h\): ?(-?[\d.]+)", text[:3000]):
        # PVGIS writes its rows in UTC whatever zone it names, with the offset from the hour's end.
        data.index = data.index.tz_localize(None).tz_localize("UTC")
        return _of_pvlib(path, "PVGIS", data, about, pd.Timedelta(hours=1 + float(offset[1])))
    return _of_pvlib(path, "EPW", data, about, _HALF_HOUR)


def _on_level_ground(path: Path, data: pd.DataFrame, slope: float | None) -> pd.DataFrame:
    """PVGIS's hourly series are of the sun on a plane."""
    if slope != 0:
        raise InputError(
            worded("{path} is for a sloping plane. Download it again with a slope of 0.", path=path)
        )
    return data.assign(ghi=data.filter(["G(i)", "Gb(i)", "Gd(i)", "Gr(i)"]).sum(axis=1))


def _of_pvlib(
    path: Path, kind: str, data: pd.DataFrame, about: dict, to_middle: pd.Timedelta
) -> Record:
    columns = {
        name: next((c for c in data if re.fullmatch(pattern, plain(c))), None)
        for name, (pattern, _) in QUANTITIES.items()
    }
    values = pd.DataFrame({name: data[c].astype(float) for name, c in columns.items() if c})
    values.index = (data.index + to_middle).tz_convert("UTC").tz_localize(None)
    lat, lon, altitude_m = (float(about[k]) for k in ("latitude", "longitude", "altitude"))
    return Record(path, kind, _cleaned(values), lat, lon, altitude_m)


def _cleaned(values: pd.DataFrame) -> pd.DataFrame:
    most = pd.Series({name: QUANTITIES[name][1] for name in values})
    values = values.where((values > -90) & (values <= most))
    return values.dropna(axis="columns", how="all")


def _tabled(path: Path, head: str, log: Log) -> Record:
    def stated(pattern: str) -> float | None:
        found = re.search(rf"{pattern}[^\d\n-]*(-?\d+(?:[.,]\d+)?)", head, re.IGNORECASE)
        return float(found[1].replace(",", ".")) if found else None

    head = _with_place_in_words(head)
    table = read_table(path, lambda cell: re.fullmatch(_TIME, in_english(cell)), log=log)
    path, lat, lon = table.path, stated("latitude"), stated("longitude")
    altitude_m = stated(r"elevation(?: from[^=]*=| \(m\))")
    nasa = "NASA/POWER" in head
    kind = (
        "NASA POWER"
        if nasa
        else "PVGIS"
        if re.search(r"time\(UTC\)|Radiation database", head)
        else "plain"
    )
    if table.find("parameter") is not None:
        return Record(path, kind, _daily_sun(_climatology(table), head), lat, lon, altitude_m)
    columns = {name: table.find(pattern) for name, (pattern, _) in QUANTITIES.items()}
    values = pd.DataFrame(
        {n: table.numbers(c, blanks=True) for n, c in columns.items() if c is not None}
    )
    if planes := [n for n, name in enumerate(table.header) if re.fullmatch(r"G[bdr]?\(i\)", name)]:
        sun = pd.DataFrame({table.header[n]: table.numbers(n, blanks=True) for n in planes})
        values["ghi_w_m2"] = _on_level_ground(path, sun, stated("Slope")).ghi
    if values.empty:
        raise InputError(
            worded(
                '{path} has no weather. Head its columns "time", "temperature_c", "ghi" and "rh".',
                path=path,
            )
        )
    for name, column in columns.items():
        said = "" if column is None else f"{table.header[column]} {table.unit_of(column)}".lower()
        if name == "air_c" and re.search(r"(?<![a-z])(deg)?f\b|fahr", said):
            values[name] = converted(values[name].to_numpy(), "degF", "degC")
        elif name == "wind_m_s" and (speed := re.search(r"km ?/? ?h|mph|knots?|kts?\b", said)):
            values[name] *= converted(
                1, {"km": "km/h", "mp": "mph"}.get(speed[0][:2], "knot"), "m/s"
            )
    stamps = stamps_of(table, tuple(n for n in table.used if n is not None))
    if stamps is None or not stamps.has_date:
        raise InputError(
            worded('{path} has no dates. Give a column "time" like 2021-01-31 13:00.', path=path)
        )
    values.index, timed = stamps.utc, stamps.offset_h is not None and kind == "plain"
    table.report_unused()
    values, step = _cleaned(values), values.index.to_series().diff().abs().median()
    if not step < pd.Timedelta(hours=12):
        monthly = values.groupby(values.index.month).mean()
        return Record(path, kind, _daily_sun(monthly, head), lat, lon, altitude_m)
    if nasa:
        if re.search(r"SW_DWN.*MJ/hr", head):
            values[values.columns.intersection(["ghi_w_m2", "dni_w_m2", "dhi_w_m2"])] *= converted(
                1, "MJ/h", "W"
            )
        local_h = 0 if "in UTC" in head else round((lon or 0) / 15)
        values.index += _HALF_HOUR - pd.Timedelta(hours=local_h)
    elif kind == "PVGIS":
        values.index += pd.Timedelta(hours=stated("Time Offset") or 0)
    return Record(
        path,
        kind,
        values.drop(columns="rain_mm", errors="ignore"),
        lat,
        lon,
        altitude_m,
        nasa or kind == "PVGIS" or timed,
    )


def _with_place_in_words(head: str) -> str:
    """NSRDB and SAM give their place in two rows, of names and of values."""
    rows = [re.split("[,;\t]", line) for line in head.splitlines()[:2]]
    about = dict(zip(map(plain, rows[0]), rows[1], strict=False)) if len(rows) > 1 else {}
    lat, lon = (about.get(name) or about.get(name[:3], "") for name in ("latitude", "longitude"))
    if not (is_number(lat) and is_number(lon)):
        return head
    return f"latitude {lat}\nlongitude {lon}\nelevation (m) {about.get('elevation', '')}\n"


def _climatology(table: Table) -> pd.DataFrame:
    months = np.column_stack([table.numbers(table.column(name), blanks=True) for name in _MONTHS])
    # A file of several years has a row for each, and -999 for a month that it lacks.
    names = list(map(plain, table.texts(table.column("parameter"))))
    rows = dict(pd.DataFrame(months).where(months > -90).groupby(np.array(names)).mean().iterrows())
    found = {
        n: v.to_numpy()
        for n, (p, _) in QUANTITIES.items()
        for key, v in rows.items()
        if re.fullmatch(p, key)
    }
    return _cleaned(pd.DataFrame(found, index=range(1, 13)))


def _daily_sun(monthly: pd.DataFrame, head: str) -> pd.DataFrame:
    """Each of NASA's communities has a unit of its own."""
    monthly = monthly.drop(columns=["dni_w_m2", "dhi_w_m2"], errors="ignore")
    if "ghi_w_m2" not in monthly:
        return monthly
    unit = re.search(r"SW_DWN.*\((kW-hr|MJ|W)", head)
    if unit is None:
        raise InputError(
            worded(
                "A file of days or months must be NASA POWER's, with its header, which gives the "
                "unit of sun."
            )
        )
    return monthly.assign(
        ghi_w_m2=monthly.ghi_w_m2
        * converted(1, {"kW-hr": "kWh/day", "MJ": "MJ/day", "W": "W"}[unit[1]], "W")
    )
