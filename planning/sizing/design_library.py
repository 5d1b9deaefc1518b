"""Step one: a library of verified designs for each service and climate, and their baseline."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache as cache_of
from functools import partial
from typing import NamedTuple

import numpy as np

from ...datasets.errors import InputError
from ...datasets.reasons import Reason, reason
from ...plants.arrays import HOURS_PER_YEAR, Array
from ...plants.costs import BASELINE_CHILLER, CORES, ELECTRIC_CHILLERS
from ...plants.equipment import Community, Conditions
from ...regions.cold_chain.commodities import VACCINE
from ...regions.region import Region
from ...regions.services import Service
from ..economics.baseline import Baseline, cheapest_baseline
from ..economics.markets import AMPLE_HEAT, Market
from ..economics.outlook import Outlook
from ..economics.power_supply import NO_GRID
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
    key: str


def require_chiller(cores: Collection[str]) -> None:
    if not set(cores) & set(CORES):
        raise InputError(
            "The study offers no chiller. Set technologies.libr, technologies.ammonia or "
            "technologies.compression to true."
        )


def build_libraries(
    region: Region,
    markets: dict[Service, Market],
    basis: Basis,
    cores: tuple[str, ...],
    smallest_kw: float,
    progress: Progress,
    workers: Workers,
    cache: Cache,
) -> DesignLibraries:
    require_chiller(cores)
    hours = next(iter(markets.values())).supply.outage_hours
    bases = [
        each.at_price_step() for each in (basis.off_grid(), *map(basis.with_outages, hours[1:]))
    ]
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
        for supply, batch in _batches(
            markets[case.service], climate, own_cores, bases, smallest_kw
        ):
            key = key_for(place, batch)
            batch_keys[case.service, climate].append(_BatchKey(batch.name, supply, key))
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
        for name, supply, key in own:
            designs = map(design_of, cache.recall(key)["designs"])
            getattr(libraries[where], name).extend(replace(d, supply=supply) for d in designs)
            libraries[where].refusals |= cache.recall(key)["refusals"]
        if _of_vaccine(region, where[1]):
            libraries[where].refusals = {"absorption": _NOT_FOR_VACCINES}
        # A place that is worth serving can always have the baseline itself.
        if where[1] in region.stores.keys() - region.supplied.keys() and BASELINE_CHILLER in cores:
            libraries[where].options += libraries[where].baseline
        # With no baseline that copes, the cooling has no price to be judged by.
        if not all(cache.recall(key)["designs"] for name, _, key in own if name == BASELINE):
            del libraries[where]
    return libraries


def _of_vaccine(region: Region, climate: int) -> bool:
    return climate in region.stores and region.stores[climate].name == VACCINE


def _batches(
    market: Market, climate: int, cores: tuple[str, ...], bases: list[Basis], smallest_kw: float
) -> Iterator[tuple[int, Batch]]:
    """Each with its class of supply, for those that this climate's hubs and customers have."""
    years, here = bases[0].years, market.climate == climate
    every = np.arange(len(here))
    first, last = market.class_at(every, years[0]), market.class_at(every, years[-2])
    comes = (here & (first == NO_GRID) & (market.grid_year < years[-1])).any()
    for supply, basis in enumerate(bases):
        # Compression on diesel is shown beside every plant, even where it is nobody's baseline.
        if supply == NO_GRID or market.class_shares[supply, here].any():
            yield supply, baseline_batch(market.service, basis)
        among = here & ((first == supply) | (last == supply))
        if not market.worth_designing(among, smallest_kw):
            continue
        if market.service is not Service.POWER:
            yield supply, on_pv_batch(bases[NO_GRID])
        later = bases[market.supply.joining] if comes and supply == NO_GRID else None
        if market.heat.kw[here].any():
            yield supply, batch_on_heat(cores, AMPLE_HEAT, basis, later)
            continue
        steps = market.community_steps(among), market.further_steps(among)
        for batch in batches_of(market.service, cores, *steps, basis, later):
            yield supply, batch
        # At one market or clinic, even the smallest engine is a large part of the cost.
        electric = tuple(name for name in cores if name in ELECTRIC_CHILLERS)
        if market.is_given[here].any() and electric and "pv" in basis.offered:
            on_sun = tuple(name for name in SOLAR_ONLY if name in basis.offered)
            yield supply, Batch("options", basis, electric, on_sun)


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
