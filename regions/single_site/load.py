"""The hourly load of one site: from its use and size, or from the user's own figures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.load_file import GivenLoad
from ...datasets.reading.seasons import months_of
from ...datasets.reasons import Reason, reason
from ...plants import moist_air
from ...plants.arrays import Array, share
from ...plants.hours import MONTH_OF_HOUR, daily_mean
from ...plants.weather import Weather
from ..cold_chain.commodities import commodity_named
from ..cold_chain.rooms import ColdRoom
from ..cold_chain.stores import Goods
from ..cold_chain.wants import StoreLoad, Want, need_of
from ..demand import Building, Demand, spread
from ..hourly_load import Load
from ..services import Service
from .buildings import USES
from .settings import LoadSettings

# Bangkok's April (Netphasom 2021), in which a building is taken to reach the thesis's loads.
_DESIGN_AIR_C, _DESIGN_HUMIDITY, _DESIGN_SUN_W_M2 = 30.46, 0.7285, 241.6
LIKELY_KW, LIKELY_KW_PER_M2 = (0.5, 50_000), (0.01, 0.5)


@dataclass(frozen=True, eq=False)
class SiteLoad:
    """`weather` is the base year's, in which the load has the size that the study gives it."""

    settings: LoadSettings
    demand: Demand
    weather: Weather
    given: GivenLoad | None = None

    @property
    def service(self) -> Service:
        kind = self.settings.kind
        return Service.SPACE_COOLING if kind in USES else Service(kind)

    @cached_property
    def need(self) -> StoreLoad | None:
        """Of a store of one commodity, or of a space that has a season."""
        settings, months = self.settings, months_of(self.settings.season)
        if settings.commodity is None:
            return None
        open_share = np.isin(MONTH_OF_HOUR, months).mean()
        want = Want(
            commodity_named(settings.commodity),
            months,
            settings.mean_kw and settings.mean_kw / open_share,
            settings.peak_kw,
            settings.tonnes_per_day,
            settings.storage_t,
            settings.ice_t_per_day,
            settings.supply_c,
        )
        try:
            return need_of(want, self.demand, self.weather)
        except InputError as error:
            raise InputError(worded("[load]: {error}", error=error)) from None

    @cached_property
    def goods_per_kw(self) -> Goods:
        settings = self.settings
        if not self.demand.settings.cold_rooms:
            return Goods()
        if self.need is not None:
            goods, mean_kw = (
                Goods(*np.divide(self.need.goods, self.need.mean_kw)),
                self.need.mean_kw,
            )
        elif self.service is Service.COLD_CHAIN:
            goods, mean_kw = self._mixed_goods(), self._base_kw.mean()
        else:
            return Goods()
        if (in_crates := settings.crate_share) is None:
            in_crates = float(ColdRoom().crate_share(goods.storage_t * mean_kw))
        short_stay = (goods.tonne_days - goods.seasonal_t_days) * (goods.public_kw == 0)
        return goods._replace(crate_t_days=in_crates * short_stay)

    def _mixed_goods(self) -> Goods:
        """Of the foods that the country eats, for each kW."""
        settings = self.settings
        mix = Goods(*np.sum([store.goods(self.weather) for store in self.demand.stores()], axis=0))
        mix, mean_kw = Goods(*np.divide(mix, mix.open_kw)), self._base_kw.mean()
        rooms, ice = (
            1.0 if given is None else float(share(given / mean_kw, of=usual))
            for given, usual in (
                (settings.storage_t, mix.storage_t),
                (settings.ice_t_per_day, mix.ice_t_per_day),
            )
        )
        of_rooms = ["storage_t", "tonne_days", "intake_t", "at_risk_t", "at_risk_usd"]
        of_rooms += ["at_risk_co2_t", "meat_t_days", "meat_at_risk_usd"]
        factors = dict.fromkeys(of_rooms, rooms) | dict.fromkeys(("ice_t_per_day", "ice_t"), ice)
        return mix._replace(**{name: getattr(mix, name) * by for name, by in factors.items()})

    def doubts(self) -> list[Reason]:
        """Where a given load is unlikely: for its floor, if the study gives one, or for any."""
        peak_kw, floor_m2 = float(self._base_kw.max()), self.settings.floor_m2
        has_floor = self.settings.kind in USES and floor_m2 != LoadSettings().floor_m2
        least, most = np.multiply(LIKELY_KW_PER_M2, floor_m2) if has_floor else LIKELY_KW
        doubt = reason("unlikely_load", peak_kw=peak_kw, low=least, high=most)
        return [] if least <= peak_kw <= most else [doubt]

    def load(self, weather: Weather) -> Load:
        """In other weather, each day's load changes as that of the model of its kind does."""
        if self.need is not None:
            base, load = (self.demand.load_of(self.need.store, w) for w in (self.weather, weather))
            return Load(load.hourly_kw * self.need.mean_kw / base.hourly_kw.mean(), load.duties)
        now, then = (self._modelled(year) for year in (self.weather, weather))
        growth = np.clip(share(daily_mean(then), of=daily_mean(now)), 1, 1.5)
        usual, supply_c = self.demand.load(self.service, weather), self.settings.supply_c
        duties = usual.duties if supply_c is None or not usual.duties else ((supply_c, 1.0),)
        scale = float(share(self._base_kw.mean(), of=now.mean()))
        is_modelled = self.settings.kind not in USES and self.settings.file is None
        return Load(
            scale * then if is_modelled else self._base_kw * growth,
            duties,
            scale * usual.bed_m2,
            scale * usual.crop_m2,
        )

    @cached_property
    def _base_kw(self) -> Array:
        settings, use = self.settings, USES.get(self.settings.kind)
        load_kw = self._modelled(self.weather)
        if use and settings.monthly_factors is not None:
            load_kw = use.profile * np.array(settings.monthly_factors)[MONTH_OF_HOUR]
        if self.given is not None:
            load_kw = spread(self.given, load_kw)
        if not load_kw.any() and settings.kind == Service.SOIL_COOLING:
            raise InputError(worded("The soil here is cool enough for temperate crops as it is."))
        if not load_kw.any():
            raise InputError(
                worded(
                    "This place is too cool for a building to need cooling. If it needs some all "
                    "the same, give load.monthly_factors or load.file."
                )
            )
        if settings.mean_kw is not None:
            return load_kw * settings.mean_kw / load_kw.mean()
        if settings.peak_kw is not None:
            return load_kw * settings.peak_kw / load_kw.max()
        if settings.file is not None:
            return load_kw
        if settings.kind in (Service.SPACE_COOLING, Service.SOIL_COOLING):
            return load_kw * settings.floor_m2
        if use is None or use.m2_per_rt is None:
            raise InputError(
                worded(
                    'load.kind = "{kind}" has no load for its floor. Set load.peak_kw, '
                    "load.mean_kw or load.file.",
                    kind=settings.kind,
                )
            )
        return load_kw * use.peak_kw(settings.floor_m2)

    def _modelled(self, weather: Weather) -> Array:
        kind = self.settings.kind
        if kind not in USES:
            return self.demand.load(self.service, weather).hourly_kw
        if kind == "factory":
            return USES[kind].profile
        gain = Building().gain_w_m2
        room_c = self.demand.settings.room_c
        ratio = moist_air.humidity_ratio(_DESIGN_AIR_C, _DESIGN_HUMIDITY, moist_air.SEA_LEVEL_KPA)
        design_w_m2 = gain(_DESIGN_AIR_C, ratio, _DESIGN_SUN_W_M2, room_c)
        hourly_w_m2 = gain(weather.air_c, weather.humidity_ratio, weather.ghi_w_m2, room_c)
        return USES[kind].profile * daily_mean(hourly_w_m2) / design_w_m2
