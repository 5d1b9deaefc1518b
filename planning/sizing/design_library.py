"""Step one: a library of verified designs for each service and climate, and their baseline."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache as cache_of
from functools import partial
from typing import NamedTuple

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reasons import Reason, reason
from ...plants.arrays import HOURS_PER_YEAR, Array, share
from ...plants.costs import BASELINE_CHILLER, CORES, ELECTRIC_CHILLERS
from ...plants.equipment import Community, Conditions
from ...regions.cold_chain.commodities import VACCINE
from ...regions.region import Region
from ...regions.services import Service
from ..economics.baseline import Baseline, cheapest_baseline
from ..economics.markets import AMPLE_HEAT, Market
from ..economics.outlook import Outlook
from ..economics.periods import Calendar
from ..economics.power_supply import NO_GRID, PowerSupply
from ..economics.price_classes import PriceClass
from ..runtime.cache import Cache, key_of
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from ..simulation.design import Design, design_of
from .basis import Basis
from .batches import (
    BASELINE,
    Batch,
    BatchOrder,
    baseline_batch,
    batch_on_heat,
    batches_of,
    fill_all,
    on_pv_batch,
)
from .design_case import DesignCase, on_heat_at
from .sweep import SOLAR_ONLY

FEW_CLIMATES = 3
# McCarney et al. 2013, Vaccine 31.
_NOT_FOR_VACCINES = reason("not_for_vaccines")


@dataclass(eq=False)
class DesignLibrary:
    """What siting may choose from, what the baseline is chosen from, and compression on PV.

    `refusals` says why a machine cannot serve here. `rivals` are designs that are not on offer.
    """

    refusals: dict[str, Reason] = field(default_factory=dict)
    options: list[Design] = field(default_factory=list)
    baseline: list[Design] = field(default_factory=list)
    on_pv: list[Design] = field(default_factory=list)
    rivals: list[Design] = field(default_factory=list)

    def offering(self, cores: Collection[str]) -> "DesignLibrary":
        options = [design for design in self.options if design.core in cores]
        return replace(self, options=options, rivals=[d for d in self.options if d not in options])

    def baselines(self, supply: int) -> list[Design]:
        return [design for design in self.baseline if design.supply == supply]

    def baseline_of(
        self, market: Market, catchment: Array, build: Array, outlook: Outlook
    ) -> Baseline:
        """For the customers of these catchments, from these periods on."""
        at, shares = market.whole(catchment, build), market.class_shares[:, catchment]
        return cheapest_baseline(list(map(self.baselines, range(len(shares)))), at, shares, outlook)


DesignLibraries = dict[tuple[Service, int], DesignLibrary]


class _BatchKey(NamedTuple):
    """The part of a library that a batch goes to, and the key of its designs."""

    name: str
    supply: int
    price_class: int
    key: str


class _Classes:
    """The basis of each class of supply and of prices, at the mean outages of its plants' lives."""

    def __init__(self, usual: Basis, supply: PowerSupply, prices: list[PriceClass]) -> None:
        self._usual, self._supply, self._prices = usual, supply, prices
        self._calendar = Calendar(np.array(usual.years), usual.discount_rate)
        self._hours = self._calendar.over_lives(supply.yearly_hours).round()
        self.basis = cache_of(self._basis)

    def _basis(self, capital_weight: float, supply: int, number: int) -> Basis:
        prices = self._prices[number]
        basis = replace(self._usual.at_prices(prices), capital_weight=capital_weight)
        hours = self._hours[supply, prices.period]
        return (
            basis.off_grid() if supply == NO_GRID else basis.with_outages(hours)
        ).at_price_step()

    def placed(self, design: Design, supply: int, number: int) -> Design:
        """In its classes, with the outages of each period."""
        grid = self._supply.joining if supply == NO_GRID else supply
        hours = self._calendar.by_period(self._supply.yearly_hours[grid])
        design = design.with_outages(
            share(hours, of=self._hours[grid, self._prices[number].period])
        )
        return replace(design, supply=supply, price_class=number)


def require_chiller(cores: Collection[str]) -> None:
    if not set(cores) & set(CORES):
        raise InputError(
            worded(
                "The study offers no chiller. Set technologies.libr, technologies.ammonia or "
                "technologies.compression to true."
            )
        )


def build_libraries(
    region: Region,
    markets: dict[Service, Market],
    basis: Basis,
    weight_for: Callable[[float], float],
    cores: tuple[str, ...],
    smallest_kw: float,
    progress: Progress,
    workers: Workers,
    cache: Cache,
) -> DesignLibraries:
    """`weight_for` gives the weight of capital for a share of the load that never falls."""
    require_chiller(cores)
    any_market = next(iter(markets.values()))
    classes = _Classes(basis, any_market.supply, any_market.prices.classes)
    digest = cache_of(key_of)

    def key_for(place: str, batch: Batch) -> str:
        """It has only the prices that the batch is sized and run at."""
        later = batch.own_later, batch.later and replace(batch, basis=batch.later).community
        prices = {"basis": (batch.own_basis, batch.community), "later": later}
        return key_of(place, vars(batch) | {n: list(map(digest, of)) for n, of in prices.items()})

    batch_keys: dict[tuple[Service, int], list[_BatchKey]] = {}
    work: dict[object, list[tuple[DesignCase, dict[str, BatchOrder]]]] = defaultdict(list)
    before_grid: dict[str, str] = {}
    for case in _design_cases(region, markets, basis, smallest_kw):
        climate, place = case.climate, key_of(case.inputs)
        own_cores = tuple(
            c for c in cores if c in ELECTRIC_CHILLERS or not _of_vaccine(region, climate)
        )
        batch_keys[case.service, climate], missing = [], {}
        market = markets[case.service]
        standing = np.median(market.standing_share[market.climate == climate])
        basis_for = partial(classes.basis, weight_for(float(standing)))
        for supply, number, batch in _batches(market, climate, own_cores, basis_for, smallest_kw):
            key = key_for(place, batch)
            batch_keys[case.service, climate].append(_BatchKey(batch.name, supply, number, key))
            if cache.recall(key) is None:
                before_grid[key] = key_for(place, replace(batch, later=None))
                missing[key] = BatchOrder(batch, cache.recall(before_grid[key]))
        if missing:
            # The last few climates would leave cores idle, so there each service is a task too.
            is_late = climate >= len(region.weathers) - FEW_CLIMATES
            work[climate, is_late and case.service].append((case, missing))

    groups = list(work.values())
    tasks = [([(case, list(orders.values())) for case, orders in group],) for group in groups]
    progress("Sizing designs", 0, max(len(tasks), 1))
    for done, (number, filled) in enumerate(workers.run(fill_all, tasks), start=1):
        for (_, orders), contents in zip(groups[number], filled, strict=True):
            for (key, order), content in zip(orders.items(), contents, strict=True):
                cache.keep(key, content)
                if order.batch.later and order.sized is None:
                    alone = [design | {"once_on_grid": None} for design in content["designs"]]
                    cache.keep(before_grid[key], content | {"designs": alone})
        progress("Sizing designs", done, len(tasks))
    progress("Sizing designs", 1, 1)

    libraries = {where: DesignLibrary() for where in batch_keys}
    for where, own in batch_keys.items():
        for name, supply, number, key in own:
            designs = map(design_of, cache.recall(key)["designs"])
            getattr(libraries[where], name).extend(
                classes.placed(d, supply, number) for d in designs
            )
            libraries[where].refusals |= cache.recall(key)["refusals"]
        if _of_vaccine(region, where[1]):
            libraries[where].refusals = {"absorption": _NOT_FOR_VACCINES}
        # A place that is worth serving can always have the baseline itself.
        must_serve = where[1] in region.stores or markets[where[0]].has_gap_to_close
        if must_serve and where[1] not in region.supplied and BASELINE_CHILLER in cores:
            libraries[where].options += libraries[where].baseline
        # With no baseline that copes, the cooling has no price to be judged by.
        if not all(cache.recall(key)["designs"] for name, *_, key in own if name == BASELINE):
            del libraries[where]
    return libraries


def _of_vaccine(region: Region, climate: int) -> bool:
    return climate in region.stores and region.stores[climate].name == VACCINE


def _batches(
    market: Market,
    climate: int,
    cores: tuple[str, ...],
    basis_for: Callable[[int, int], Basis],
    smallest_kw: float,
) -> Iterator[tuple[int, int, Batch]]:
    """Each with its classes of supply and of prices, for those that this climate's plants have."""
    years, here = np.array(basis_for(NO_GRID, 0).years), market.climate == climate
    every, builds = np.arange(len(here)), np.arange(len(years) - 1)[:, None]
    supplies = market.class_at(every, years[builds])
    prices = market.prices.at(market.catchments.hub, builds)
    for number in np.unique(prices[:, here]).tolist():
        priced = here & (prices == number)
        comes = (priced & (supplies == NO_GRID) & (market.grid_year < years[-1])).any()
        for supply in range(len(market.class_shares)):
            basis = basis_for(supply, number)
            # Compression on diesel is shown beside every plant, even where it is nobody's baseline.
            has_any = (
                market.class_shares[supply, here].any() or (priced & (supplies == supply)).any()
            )
            if supply == NO_GRID or has_any:
                yield supply, number, baseline_batch(market.service, basis)
            among = (priced & (supplies == supply)).any(axis=0)
            if not market.worth_designing(among, smallest_kw):
                continue
            if market.service is not Service.POWER:
                yield supply, number, on_pv_batch(basis_for(NO_GRID, number))
            later = (
                basis_for(market.supply.joining, number) if comes and supply == NO_GRID else None
            )
            for batch in _options(market, among, cores, basis, later):
                yield supply, number, batch


def _options(
    market: Market, among: Array, cores: tuple[str, ...], basis: Basis, later: Basis | None
) -> Iterator[Batch]:
    if market.heat.kw[among].any():
        yield batch_on_heat(cores, AMPLE_HEAT, basis, later)
        return
    steps = market.community_steps(among), market.further_steps(among)
    yield from batches_of(market.service, cores, *steps, basis, later)
    # At one market, clinic or remote village, even the smallest engine is a large part of the cost.
    electric = tuple(name for name in cores if name in ELECTRIC_CHILLERS)
    is_remote = market.has_gap_to_close and "grid" not in basis.offered
    if (market.is_given[among].any() or is_remote) and electric and "pv" in basis.offered:
        on_sun = tuple(name for name in SOLAR_ONLY if name in basis.offered)
        yield Batch("options", basis, electric, on_sun)


def _design_cases(
    region: Region, markets: dict[Service, Market], basis: Basis, smallest_kw: float
) -> Iterator[DesignCase]:
    warming_k, span = float(region.growth.warming_k[-1]), basis.years[-1] - basis.years[0]
    for service, market in markets.items():
        for climate, weather in enumerate(region.weathers):
            load_in = partial(region.demand.load, service)
            if climate in region.stores:
                load_in = partial(region.demand.load_of, region.stores[climate])
            conditions = Conditions(weather, residue=region.main_residue)
            equipment = basis.equipment
            if climate in region.supplied:
                stream, idle = region.supplied[climate].stream, np.zeros(HOURS_PER_YEAR)
                conditions = replace(conditions, community=Community(idle, 0.0, idle, stream))
                equipment = on_heat_at(equipment, stream.hottest_c)
            case = DesignCase(service, climate, load_in, conditions, warming_k, equipment, span)
            here = market.climate == climate
            if market.worth_designing(here, smallest_kw) and case.base_load.hourly_kw.any():
                yield case
