"""What a place says that it wants, with whatever it leaves out filled in."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reasons import Reason, reason
from ...plants.weather import Weather
from ..demand import Demand
from .commodities import (
    GROUP_OF,
    ICE,
    LOWEST_SAFE_C,
    SEASONAL_CROPS,
    SPACE,
    VACCINE,
    VACCINE_STAY_DAYS,
    Commodity,
)
from .stores import Goods, Store

# A load and tonnes that disagree by more than this factor are warned of.
MOST_MISMATCH = 3.0


@dataclass(frozen=True)
class Want:
    """Amounts are those of its season, and None where they are not given."""

    commodity: str
    months: tuple[int, ...]
    mean_load_kw: float | None = None
    peak_kw: float | None = None
    tonnes_per_day: float | None = None
    storage_t: float | None = None
    ice_t_per_day: float | None = None
    supply_c: float | None = None
    people: float | None = None

    @property
    def has_tonnes(self) -> bool:
        return bool(self.tonnes_per_day or self.storage_t or self.ice_t_per_day)

    @property
    def has_load(self) -> bool:
        return bool(self.mean_load_kw or self.peak_kw)


@dataclass(frozen=True)
class StoreLoad:
    """`mean_kw` is over the whole year."""

    store: Store
    mean_kw: float
    goods: Goods
    warnings: tuple[Reason, ...]


def need_of(want: Want, demand: Demand, weather: Weather) -> StoreLoad:
    """A load that is given stands over the model's. With no tonnes, it gives them too."""
    store = _store(want, demand)
    if want.mean_load_kw and want.peak_kw:
        if want.peak_kw < want.mean_load_kw:
            raise InputError(worded("peak_kw is below mean_load_kw."))
        store = replace(store, peak_ratio=want.peak_kw / want.mean_load_kw)
    open_share = float(store.season(weather).mean())

    def modelled_and_given_kw(store: Store) -> tuple[float, float]:
        load_kw = demand.load_of(store, weather).hourly_kw
        if not load_kw.any():
            raise InputError(
                worded("it is too cool there, in that season, for it to need cooling.")
            )
        if want.mean_load_kw:
            return load_kw.mean(), want.mean_load_kw * open_share
        return load_kw.mean(), load_kw.mean() * (want.peak_kw or load_kw.max()) / load_kw.max()

    modelled_kw, mean_kw = modelled_and_given_kw(store)
    if want.commodity == SPACE:
        return StoreLoad(store, mean_kw, Goods(open_kw=mean_kw * open_share), ())
    # A larger room has less wall for each tonne, so the tonnes are found in steps.
    for _ in range(20 if want.has_load and not want.has_tonnes else 0):
        factor = mean_kw / modelled_kw
        amounts = ("storage_t", "t_per_day", "ice_t_per_day")
        store = replace(store, **{name: getattr(store, name) * factor for name in amounts})
        modelled_kw, mean_kw = modelled_and_given_kw(store)
        if abs(factor - 1) < 1e-4:
            break
    goods, scale = store.goods(weather), mean_kw / modelled_kw
    loads = {
        name: getattr(goods, name) * scale
        for name in ("ice_kw", "public_kw", "open_kw", "standing_kw", "holding_kw")
    }
    return StoreLoad(store, mean_kw, goods._replace(**loads), tuple(_warnings(store, scale)))


def _store(want: Want, demand: Demand) -> Store:
    name, settings = want.commodity, demand.settings
    commodity = demand.commodities.get(name, Commodity())
    stay_days = min(settings.storage_days, commodity.shelf_days)
    stay_days = VACCINE_STAY_DAYS if name == VACCINE else stay_days
    per_day, held_t, ice_t = want.tonnes_per_day, want.storage_t, want.ice_t_per_day
    # Tonnes a day are a market's trade. A store of such a crop that gives none keeps the harvest.
    if name in SEASONAL_CROPS and held_t and not per_day:
        stay_days = min(settings.seasonal_days, commodity.shelf_days)
    if name == SPACE and not want.has_load:
        raise InputError(worded("space cooling needs mean_load_kw or peak_kw."))
    if not want.has_tonnes:
        per_day = 1.0 if want.has_load else _eaten_t_per_day(want, demand)
    if name == ICE:
        per_day, held_t, ice_t = 0.0, 0.0, ice_t or per_day or 0.0
    if held_t is None:
        held_t = (per_day or 0) * stay_days
    per_day = per_day or float(np.divide(held_t, stay_days) if stay_days else 0)
    if ice_t is None:
        ice_t = per_day * settings.ice_kg_per_kg_fish if name == "fish" else 0.0
    return Store(name, commodity, held_t, per_day, ice_t, want.months, supply_c=want.supply_c)


def _eaten_t_per_day(want: Want, demand: Demand) -> float:
    food = GROUP_OF.get(want.commodity, want.commodity)
    if not want.people or not (t_per_year := demand.chilled_t(want.people, {}).get(food)):
        raise InputError(worded("it gives no tonnes and no load."))
    return float(t_per_year) / 365


def _warnings(store: Store, load_over_model: float) -> Iterator[Reason]:
    name, commodity = store.name, store.commodity
    if store.room_c < LOWEST_SAFE_C.get(name, 2.0 if name == VACCINE else -np.inf):
        yield reason("room_too_cold", commodity=name, room_c=store.room_c)
    elif store.storage_t and store.room_c > commodity.room_c + 3:
        yield reason("room_too_warm", commodity=name, room_c=store.room_c)
    if store.storage_t > commodity.shelf_days * store.t_per_day * (1 + 1e-9):
        yield reason("stays_too_long", commodity=name, days=commodity.shelf_days)
    if not 1 / MOST_MISMATCH < load_over_model < MOST_MISMATCH:
        yield reason("load_far_over" if load_over_model > 1 else "load_far_under")
