"""The public services that layers come from. Each writes a file and a record of its origin."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pvlib

from .crop_table import country_rows
from .disk.saving import written_whole
from .download import Downloader, Unsound
from .errors import InputError
from .findings import Log, record_of
from .language import worded
from .rasters import open_raster
from .text import read_text
from .vector_formats import read_as_saved
from .vectors import Frame
from .weather_formats import read_record
from .weather_hours import year_of_hours

WORLDPOP_YEAR = 2020
# Kosovo has no ISO code. The atlas and geoBoundaries have the World Bank's.
_WORLDPOP_CODES = {"XKX": "KOS"}
_POWER_PARAMETERS = "T2M,RH2M,WS10M,ALLSKY_SFC_SW_DWN,PRECTOTCORR"


@dataclass(frozen=True)
class Hosts:
    worldpop: str = "https://data.worldpop.org"
    geoboundaries: str = "https://www.geoboundaries.org"
    nasa_power: str = "https://power.larc.nasa.gov"
    pvgis: str = "https://re.jrc.ec.europa.eu"
    faostat: str = "https://bulks-faostat.fao.org"


@dataclass(frozen=True)
class Services:
    iso3: str
    folder: Path
    downloader: Downloader
    hosts: Hosts

    def _record(self, path: Path, url: str, **facts: object) -> Path:
        record = facts | {"url": url, "fetched": self.downloader.fetched[-1].isoformat()}
        with written_whole(record_of(path)) as part:
            part.write_text(json.dumps(record, indent=2), encoding="utf-8")
        return path

    def worldpop(self) -> Path:
        code = _WORLDPOP_CODES.get(self.iso3, self.iso3)
        name = f"{code.lower()}_ppp_{WORLDPOP_YEAR}_1km_Aggregated_UNadj.tif"
        folder = f"GIS/Population/Global_2000_2020_1km_UNadj/{WORLDPOP_YEAR}/{code}"
        url = f"{self.hosts.worldpop}/{folder}/{name}"

        def check(path: Path) -> None:
            with open_raster(path, Frame(None, ""), Log()) as raster:
                raster.total()

        self.downloader.save("WorldPop", url, self.folder / name, check)
        return self._record(
            self.folder / name,
            url,
            basis="modelled from censuses",
            origin="WorldPop, adjusted to the UN's totals",
            year=WORLDPOP_YEAR,
            resolution="1 km",
            licence="CC BY 4.0 (WorldPop)",
        )

    def geoboundaries(self) -> Path:
        def about(path: Path) -> dict:
            try:
                content = json.loads(read_text(path))
                content = content[0] if isinstance(content, list) else content
                return content | {"link": str(content["gjDownloadURL"])}
            except (ValueError, LookupError, TypeError):
                raise InputError(worded("its reply names no file")) from None

        with tempfile.TemporaryDirectory() as folder:
            index = Path(folder) / "index.json"
            self.downloader.save(
                "geoBoundaries",
                f"{self.hosts.geoboundaries}/api/current/gbOpen/{self.iso3}/ADM1/",
                index,
                about,
            )
            facts = about(index)
        url, path = facts["link"], self.folder / f"geoBoundaries-{self.iso3}-ADM1.geojson"
        if (
            urlsplit(url).scheme != "https"
            and urlsplit(url)[:2] != urlsplit(self.hosts.geoboundaries)[:2]
        ):
            raise InputError(
                worded("geoBoundaries points to {url}, which is not a secure address.", url=url)
            )
        self.downloader.save("geoBoundaries", url, path, read_as_saved)
        return self._record(
            path,
            url,
            basis="measured",
            origin=f"geoBoundaries, from {facts.get('boundarySource', 'its sources')}",
            year=facts.get("boundaryYearRepresented", "undated"),
            resolution="states",
            licence=facts.get("boundaryLicense", "see geoBoundaries"),
        )

    def faostat(self) -> Path:
        bulk = "Production_Crops_Livestock_E_All_Data_(Normalized).zip"
        url = f"{self.hosts.faostat}/production/{bulk}"
        path, rows = self.folder / f"faostat-{self.iso3}.csv", []
        with tempfile.TemporaryDirectory() as folder:
            self.downloader.save(
                "FAOSTAT",
                url,
                Path(folder) / "all.zip",
                lambda part: rows.append(country_rows(part, self.iso3)),
            )
        if rows[-1].count("\n") < 2:
            raise InputError(worded("FAOSTAT has no harvests for this country."))
        with written_whole(path) as part:
            part.write_bytes(rows[-1].encode())
        return self._record(
            path,
            url,
            basis="measured",
            origin="FAOSTAT, crops and livestock products",
            year="each crop's latest",
            resolution="country",
            licence="CC BY 4.0 (FAO)",
        )

    def _weather_path(self, service: str, lon: float, lat: float) -> Path:
        return (
            self.folder
            / "weather"
            / f"{service}-{abs(lat):.2f}{'NS'[lat < 0]}-{abs(lon):.2f}{'EW'[lon < 0]}.csv"
        )

    def nasa_power(self, lon: float, lat: float) -> Path:
        """Its climatology, which has the rain. pvlib's client is for its hours alone."""
        query = {
            "parameters": _POWER_PARAMETERS,
            "community": "RE",
            "longitude": lon,
            "latitude": lat,
            "format": "CSV",
        }
        url = f"{self.hosts.nasa_power}/api/temporal/climatology/point?{urlencode(query)}"
        path = self._weather_path("power", lon, lat)

        def check(part: Path) -> None:
            if (
                len(read_record(part).values.dropna().columns.intersection(["air_c", "rain_mm"]))
                < 2
            ):
                raise InputError(worded("its reply lacks temperature or rain"))

        self.downloader.save("NASA POWER", url, path, check)
        return self._record(
            path,
            url,
            basis="modelled from observations",
            origin="NASA POWER climatology",
            year="long-term means",
            resolution="0.5 degrees",
            licence="NASA open data",
        )

    def pvgis(self, lon: float, lat: float) -> Path:
        url, path = f"{self.hosts.pvgis}/api/", self._weather_path("pvgis", lon, lat)

        def write(part: Path) -> None:
            # pvlib's own client hides the status of a refusal, which says whether to try again.
            self.downloader.stream("PVGIS", f"{url}tmy?lat={lat}&lon={lon}&outputformat=json", part)
            try:
                hours, about = pvlib.iotools.read_pvgis_tmy(part, "json", map_variables=False)
                place = about["inputs"]["location"]
                head = (
                    f"Latitude (decimal degrees): {place['latitude']}\nLongitude (decimal "
                    f"degrees): {place['longitude']}\n"
                    f"Elevation (m): {place['elevation']}\nIrradiance Time Offset (h): "
                    f"{place.get('irradiance_time_offset', 0)}\n"
                )
            except (ValueError, LookupError, TypeError):
                raise Unsound("its reply is no typical year") from None
            table = hours.to_csv(
                index_label="time(UTC)", date_format="%Y%m%d:%H%M", lineterminator="\n"
            )
            part.write_bytes((head + table).encode())

        self.downloader.progress("PVGIS", 0, 1)
        self.downloader.make(
            "PVGIS",
            f"{url}{lat},{lon}",
            path,
            write,
            lambda part: year_of_hours(read_record(part), lon, Log()),
        )
        self.downloader.progress("PVGIS", 1, 1)
        return self._record(
            path,
            f"{url}tmy?lat={lat}&lon={lon}",
            basis="modelled from observations",
            origin="PVGIS typical years",
            year="a typical year",
            resolution="a point in each climate zone",
            licence="Free to use with credit (European Union)",
        )
