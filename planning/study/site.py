"""What a site study can set."""

from dataclasses import dataclass, field

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reading.seasons import months_of
from ...plants.costs import (
    ACCESSORIES,
    CORES,
    ELECTRIC_CHILLERS,
    ITEMS,
)
from ...regions.services import Service
from ...regions.single_site.settings import LoadSettings, SiteSettings
from ...regions.single_site.village_load import DAYS, TIER_KWH
from .schema import BaseStudy, Study

_WITH_COMMODITY = (Service.COLD_CHAIN, Service.SPACE_COOLING)


def _offered() -> dict[str, bool]:
    """Compression is always shown, and a Rankine unit for a load of power: they have no switch."""
    switches = Study().technologies | {"oil_boiler": True, "cogeneration": True}
    return {name: on for name, on in switches.items() if name not in (*ELECTRIC_CHILLERS, "orc")}


def _sizes() -> dict[str, float | None]:
    """Sinks and pumps take their size from the chiller."""
    return {n: None for n, item in ITEMS.items() if item.unit and n not in ACCESSORIES}


@dataclass(frozen=True)
class SiteStudy(BaseStudy):
    command = "site"
    sections = (
        "site",
        "load",
        "sizes",
        *(s for s in Study.sections if s in BaseStudy.__dataclass_fields__),
    )

    site: SiteSettings = field(default_factory=SiteSettings)
    load: LoadSettings = field(default_factory=LoadSettings)
    sizes: dict[str, float | None] = field(default_factory=_sizes)
    technologies: dict[str, bool] = field(default_factory=_offered)

    @property
    def given_sizes(self) -> dict[str, float]:
        return {name: size for name, size in self.sizes.items() if size}

    @property
    def cools_soil(self) -> bool:
        return self.load.kind == Service.SOIL_COOLING

    def offers(self, technology: str) -> bool:
        return (
            self.load.kind == Service.POWER if technology == "orc" else super().offers(technology)
        )

    def _require_sound_village(self) -> None:
        site, usual, arrival = self.site, SiteSettings(), self.grid.arrival_year
        counted = [f"{name}s" for name in DAYS]
        for names, needed in (
            ([*counted, "growth_per_year"], "households"),
            (["mill_season", "mill_store_days", "mill_kwh_per_t"], "mill_t_per_day"),
        ):
            for name in names:
                if getattr(site, needed) is None and getattr(site, name) not in (
                    0,
                    getattr(usual, name),
                ):
                    raise InputError(
                        worded(
                            "site.{name} would have no effect without site.{needed}.",
                            name=name,
                            needed=needed,
                        )
                    )
        if site.power_file and (both := [name for name in counted if getattr(site, name)]):
            raise InputError(
                worded(
                    "site.power_file is the village's whole load. Leave out site.{both}.",
                    both=both[0],
                )
            )
        if (homes := site.homes_by_tier) is not None:
            if len(homes) != len(TIER_KWH) or sum(homes) < 5:
                raise InputError(
                    worded("site.homes_by_tier must be five numbers, for 5 homes or more.")
                )
            if round(sum(homes)) != site.households or site.tier != usual.tier:
                raise InputError(
                    worded("With site.homes_by_tier, leave out site.households and site.tier.")
                )
        try:
            months_of(site.mill_season)
        except InputError as error:
            raise InputError(f"site.mill_season: {error}") from None
        # A mini-grid that is built in the base year must run for a year.
        first = self.horizon.base_year + 1 + (site.households is not None)
        if arrival is not None and arrival < first:
            raise InputError(
                worded(
                    "grid.arrival_year = {arrival} must be {first} or later. For a site that has "
                    'a grid by then, set grid.coverage = "all".',
                    arrival=arrival,
                    first=first,
                )
            )

    def require_place(self) -> None:
        site, load = self.site, self.load
        if (site.lat is None or site.lon is None) and self.layers.weather is None:
            raise InputError(
                worded("The site has no place. Give --lat and --lon, or lat and lon under [site].")
            )
        if (site.waste_heat_coolest_c or 0) > site.waste_heat_c:
            raise InputError(
                worded("site.waste_heat_coolest_c must not be above site.waste_heat_c.")
            )
        if site.power_file and site.households is None:
            raise InputError(
                worded("site.power_file needs site.households, for the cost of the lines.")
            )
        self._require_sound_village()
        of_store = load.tonnes_per_day is not None or load.season != "all"
        if load.commodity is None and of_store:
            raise InputError(worded("load.tonnes_per_day and load.season need a load.commodity."))
        if load.commodity is not None and (load.file or load.kind not in _WITH_COMMODITY):
            raise InputError(
                worded('load.commodity is for load.kind = "cold_chain", without a load.file.')
            )
        if load.kind != Service.COLD_CHAIN and (load.storage_t or load.ice_t_per_day):
            raise InputError(
                worded('load.storage_t and load.ice_t_per_day need load.kind = "cold_chain".')
            )
        if load.peak_kw is not None and load.mean_kw is not None and load.commodity is None:
            raise InputError(worded("Give load.peak_kw or load.mean_kw, not both."))
        factors = load.monthly_factors
        if factors is not None and (len(factors) != 12 or not all(0 <= f <= 5 for f in factors)):
            raise InputError(worded("load.monthly_factors must be twelve numbers from 0 to 5."))
        if factors is not None and (load.file or load.kind in tuple(Service)):
            raise InputError(worded("load.monthly_factors is for a building without a load.file."))
        chillers = [name for name in self.given_sizes if name in CORES]
        if self.given_sizes and len(chillers) != 1:
            raise InputError(
                worded(
                    "[sizes] must give exactly one chiller or Rankine unit, and gives {count}. "
                    "They are {names}.",
                    count=len(chillers),
                    names=", ".join(CORES),
                )
            )
