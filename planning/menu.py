"""Step one: a menu of proven designs for each service and climate, and what they compete with."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..datasets.errors import InputError
from ..plants.costs import CORES
from ..plants.equipment import Conditions
from ..regions.region import Region
from ..regions.services import Service
from . import cache
from .design import Design
from .ledger import Ledger
from .markets import Market
from .money_settings import Finance, Prices
from .placement import Incumbent, Placement
from .policy_settings import Limits
from .progress import Progress
from .setting import Setting
from .shelves import Shelf, design_of, fill_all, shelves_of
from .study import Study
from .terms import USUAL
from .workers import Workers

# Plants are sized at the nearest of a ladder of fuel prices, this far apart, and then valued at
# the true ones. The variants span the gaps in the ladder, and a new price seldom needs a new menu.
PRICE_STEP = 2.0
FEW_CLIMATES = 3


@dataclass(eq=False)
class Menu:
    """What siting may choose from, what its output is worth, and the comparisons.

    `refusals` says why a machine cannot serve here.
    """

    refusals: dict[str, str] = field(default_factory=dict)
    options: list[Design] = field(default_factory=list)
    on_diesel: list[Design] = field(default_factory=list)
    on_grid: list[Design] = field(default_factory=list)
    on_pv: list[Design] = field(default_factory=list)
    power_only: list[Design] = field(default_factory=list)

    @property
    def incumbent(self) -> Incumbent:
        return Incumbent(
            (self.power_only or self.on_diesel)[0], self.on_grid[0] if self.on_grid else None
        )


Menus = dict[tuple[Service, int], Menu]


def build_menus(
    region: Region,
    markets: dict[Service, Market],
    ledger: Ledger,
    progress: Progress,
    workers: Workers,
    known: dict[str, Any] | None = None,
) -> Menus:
    """`known` holds the shelves that this run has filled, for its other scenarios."""
    if not any(map(ledger.study.offers, CORES)):
        raise InputError(
            "The study offers no chiller. Set technologies.libr, technologies.ammonia or "
            "technologies.compression to true."
        )
    smallest_kw = ledger.study.siting.smallest_plant_kw
    known, true_ledger, ledger = {} if known is None else known, ledger, _for_design(ledger)
    # The switches of machines bear only on which shelves there are.
    switches = {name: on for name, on in ledger.study.technologies.items() if name not in CORES}
    terms = cache.key_of(replace(ledger, study=replace(ledger.study, technologies=switches)))
    keys: dict[tuple[Service, int], dict[Shelf, str]] = {}
    orders: dict[object, list[tuple[Setting, list[Shelf]]]] = defaultdict(list)
    for setting in _settings(region, markets, ledger, smallest_kw):
        market, climate = markets[setting.service], setting.climate
        steps, further = market.community_steps(climate), market.further_steps(climate)
        place = cache.key_of(terms, setting.inputs)
        own = {
            shelf: cache.key_of(place, shelf)
            for shelf in shelves_of(setting.service, steps, further, ledger)
        }
        keys[setting.service, climate] = own
        known |= {
            key: found for key in own.values() if key not in known and (found := cache.recall(key))
        }
        if missing := [shelf for shelf, key in own.items() if key not in known]:
            # The last few climates would leave cores idle, so there each service is a task too.
            is_late = climate >= len(region.weathers) - FEW_CLIMATES
            orders[climate, is_late and setting.service].append((setting, missing))

    tasks = [(group, ledger) for group in orders.values()]
    progress("Sizing designs", 0, max(len(tasks), 1))
    for done, (number, filled) in enumerate(workers.run(fill_all, tasks), start=1):
        for (setting, missing), contents in zip(tasks[number][0], filled, strict=True):
            for shelf, content in zip(missing, contents, strict=True):
                key = keys[setting.service, setting.climate][shelf]
                known[key] = content
                cache.keep(key, content)
        progress("Sizing designs", done, len(tasks))
    progress("Sizing designs", 1, 1)

    menus = {where: Menu() for where in keys}
    for where, own in keys.items():
        for shelf, key in own.items():
            getattr(menus[where], shelf.name).extend(map(design_of, known[key]["designs"]))
            menus[where].refusals |= known[key]["refusals"]
        for name in ("on_diesel", "on_grid", "power_only"):
            setattr(menus[where], name, _cheapest(getattr(menus[where], name), true_ledger))
    # With no incumbent that copes, the cooling has no price to be judged by.
    needs_grid = ledger.study.offers("grid")
    return {
        key: m
        for key, m in menus.items()
        if m.power_only or (m.on_diesel and (m.on_grid or not needs_grid))
    }


def _cheapest(designs: list[Design], ledger: Ledger) -> list[Design]:
    """The one that costs least at the usual size, if there is any."""
    at = Placement.of_one(USUAL.size_kw, len(ledger.calendar.starts))
    return sorted(designs, key=lambda design: ledger.level_usd_per_kwh(design, at)[0])[:1]


def _for_design(ledger: Ledger) -> Ledger:
    """With nothing left of the study but what sizes depend on."""
    study, prices = ledger.study, ledger.study.prices

    def on_ladder(price: float, rung: float) -> float:
        return price and float(
            rung * PRICE_STEP ** np.round(np.log(price / rung) / np.log(PRICE_STEP))
        )

    kept = ("wood_", "gas_", "water_", "land_", "grid_")
    prices = Prices(
        diesel_usd_per_litre=on_ladder(prices.diesel_usd_per_litre, Prices().diesel_usd_per_litre),
        **{name: price for name, price in vars(prices).items() if name.startswith(kept)},
    )
    bare = Study(
        horizon=study.horizon,
        prices=prices,
        finance=Finance(discount_rate=study.finance.discount_rate),
        limits=Limits(
            water_litres_per_kwh=study.limits.water_litres_per_kwh,
            sink_land_m2_per_kw=study.limits.sink_land_m2_per_kw,
        ),
        technologies=study.technologies,
        equipment=study.equipment,
        grid=study.grid,
        emissions=study.emissions,
        costs={name: replace(cost, change_per_year=0.0) for name, cost in study.costs.items()},
    )
    residue_usd = on_ladder(ledger.local_residue_usd_per_kwh, 0.007)
    return replace(ledger, study=bare, local_residue_usd_per_kwh=residue_usd)


def _settings(
    region: Region, markets: dict[Service, Market], ledger: Ledger, smallest_kw: float
) -> Iterator[Setting]:
    study = ledger.study
    for service, market in markets.items():
        for climate, weather in enumerate(region.weathers):
            conditions = Conditions(weather, tariff=study.tariff, residue=region.main_residue)
            warming_k = float(region.growth.warming_k[-1])
            load_in = partial(region.demand.load, service)
            setting = Setting(
                service,
                climate,
                load_in,
                conditions,
                warming_k,
                study.equipment,
                study.horizon.span,
            )
            if market.worth_designing(climate, smallest_kw) and setting.base_load.hourly_kw.any():
                yield setting
