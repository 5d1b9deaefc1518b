"""The four ways that collectors can join an engine's circuit (El Gohary 2004, chapter 7).

The returning water meets, in turn:

    series_a      the jacket, the collectors, the exhaust
    series_b      the collectors, the jacket, the exhaust
    parallel      the jacket and the exhaust; a branch of its own passes the collectors
    part_series   the jacket and the collectors side by side, then the exhaust

The flow is whatever brings the water to the supply temperature. Collectors lose less the cooler
they run, and the jacket gives nothing to water that is already as hot as it is.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from ..arrays import Array, share
from ..equipment import HotWater
from ..settings import Connection
from .diesel_set import EngineHeat

_SPLITS = np.linspace(0.1, 1, 10)
_ROUNDS = 10

Field = Callable[[Array], Array]
Split = Array | float | None


@dataclass(frozen=True, eq=False)
class Circuit:
    """Heat taken from each source. `split` is the share of the flow that passes the collectors."""

    solar_kw: Array
    jacket_kw: Array
    exhaust_kw: Array
    collector_mean_c: Array
    jacket_in_c: Array
    jacket_out_c: Array
    split: Array

    @property
    def engine_kw(self) -> Array:
        return self.jacket_kw + self.exhaust_kw


def engine_alone_kw(engine: EngineHeat, loop: HotWater) -> Array:
    """The heat that the engine gives the loop with no collectors beside it."""
    return _arrange("parallel", engine, loop, np.zeros_like(engine.exhaust_kw), None).engine_kw


def connect(
    connection: Connection, engine: EngineHeat, loop: HotWater, field: Field, best: bool = True
) -> Circuit:
    """`field` gives the collectors' heat at a mean temperature of their fluid.

    In part-series, each hour takes the split that gathers the most heat. Without `best` it takes
    El Gohary's, at which both branches leave equally warm.
    """

    def settled_kw(split: Split) -> Array:
        solar_kw = field(np.full(engine.exhaust_kw.shape, (loop.supply_c + loop.return_c) / 2))
        for _ in range(_ROUNDS):
            mean_c = _collector_mean_c(connection, engine, loop, solar_kw, split)
            # Half steps, as more heat makes the field hotter, which makes less heat.
            solar_kw = (solar_kw + field(mean_c)) / 2
        return solar_kw

    def settled(split: Split) -> Circuit:
        return _arrange(connection, engine, loop, settled_kw(split), split)

    if connection != "part_series" or not best:
        return settled(None)
    if engine.jacket_top_c <= loop.return_c:
        return settled(1.0)
    splits = _SPLITS.reshape(-1, *[1] * engine.exhaust_kw.ndim)
    solar_kw = settled_kw(splits)
    winner = np.argmax(solar_kw + _jacket_kw(connection, engine, loop, solar_kw, splits), axis=0)
    solar_kw = np.take_along_axis(solar_kw, winner[None], axis=0)[0]
    even, stepped = settled(None), _arrange(connection, engine, loop, solar_kw, _SPLITS[winner])
    is_even = even.solar_kw + even.jacket_kw >= stepped.solar_kw + stepped.jacket_kw
    return Circuit(
        *(
            np.where(is_even, getattr(even, p.name), getattr(stepped, p.name))
            for p in fields(Circuit)
        )
    )


def _jacket_kw(
    connection: Connection, engine: EngineHeat, loop: HotWater, solar_kw: Array, split: Split
) -> Array:
    lift_k, exhaust_kw = loop.supply_c - loop.return_c, engine.exhaust_kw
    top = min(max((engine.jacket_top_c - loop.return_c) / lift_k, 0.0), 1.0)

    def within(reach: Array | float, others_kw: Array, less_kw: Array | float = 0.0) -> Array:
        """The jacket's heat, if with `less_kw` it may be `reach` of all that the stream gets."""
        if np.ndim(reach) == 0 and reach >= 1:
            return engine.jacket_kw
        most_kw = reach / (1 - reach) * others_kw - less_kw
        return np.minimum(np.maximum(most_kw, 0), engine.jacket_kw)

    if connection == "parallel":
        return within(top, exhaust_kw)
    if connection == "series_a":
        return within(top, exhaust_kw + solar_kw)
    if connection == "series_b" or split is None:
        return within(top, exhaust_kw, solar_kw)
    return within(top * (1 - split), exhaust_kw + solar_kw)


def _collector_mean_c(
    connection: Connection, engine: EngineHeat, loop: HotWater, solar_kw: Array, split: Split
) -> Array:
    """The water has risen by the share of all the heat that it holds half-way through the field."""
    jacket_kw = _jacket_kw(connection, engine, loop, solar_kw, split)
    whole_kw = jacket_kw + engine.exhaust_kw + solar_kw
    if connection == "parallel":
        risen = np.full(whole_kw.shape, 0.5)
    elif connection == "series_a":
        risen = share(jacket_kw + solar_kw / 2, of=whole_kw)
    elif connection == "series_b":
        risen = share(solar_kw / 2, of=whole_kw)
    elif split is None:
        risen = share((solar_kw + jacket_kw) / 2, of=whole_kw)
    else:
        risen = share(solar_kw / (2 * split), of=whole_kw)
    return loop.return_c + (loop.supply_c - loop.return_c) * risen


def _arrange(
    connection: Connection, engine: EngineHeat, loop: HotWater, solar_kw: Array, split: Split
) -> Circuit:
    """Temperatures are worked out as shares of the lift from return to supply."""
    jacket_kw, exhaust_kw = _jacket_kw(connection, engine, loop, solar_kw, split), engine.exhaust_kw
    whole_kw = jacket_kw + exhaust_kw + solar_kw
    jacket, solar = share(jacket_kw, of=whole_kw), share(solar_kw, of=whole_kw)
    jacket_in, flow = np.zeros_like(whole_kw), np.ones_like(whole_kw)
    if connection == "parallel":
        jacket_out, flow = share(jacket_kw, of=jacket_kw + exhaust_kw), solar
    elif connection == "series_a":
        jacket_out = jacket
    elif connection == "series_b":
        jacket_in, jacket_out = solar, solar + jacket
    elif split is None:
        jacket_out, flow = solar + jacket, share(solar, of=solar + jacket)
    else:
        jacket_out, flow = share(jacket, of=1 - split), flow * split
    lift_k = loop.supply_c - loop.return_c
    in_c, out_c = (loop.return_c + lift_k * part for part in (jacket_in, jacket_out))
    mean_c = _collector_mean_c(connection, engine, loop, solar_kw, split)
    return Circuit(solar_kw, jacket_kw, exhaust_kw, mean_c, in_c, out_c, flow)
