"""Plants of one design, each at its own size, place and date, and what they do in each year."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from ...plants.arrays import Array
from ...regions.cold_chain.stores import Goods
from ..simulation.design import Design
from .memo import Memo
from .periods import Calendar

NO_GOODS = Goods()


@dataclass(frozen=True, eq=False)
class Placement:
    """A row for each plant. `build` is its period, and the grid serves it after `grid_year`.

    A plant that is sized for the demand at its period's end has `first_use` of that at its start.
    The factors are its prices over the study's. `goods` has the parts of `Goods`, for each kW.
    """

    load_kw: Array
    build: Array
    travel_hours: Array
    grid_year: Array
    first_use: Array
    diesel_factor: Array
    grid_factor: Array
    water_factor: Array
    goods: Array
    heat_usd_per_kwh: Array
    heat_pipe_m: Array

    @classmethod
    def of_one(cls, load_kw: float, per_kw: Goods = NO_GOODS) -> "Placement":
        """Built in the base year, beside a city."""
        values = (load_kw, 0, 0.0, np.inf, 1.0, 1.0, 1.0, 1.0, per_kw, 0.0, 0.0)
        return cls(*(np.array([value]) for value in values))

    @cached_property
    def per_kw(self) -> Goods:
        return Goods(*self.goods.T)

    @cached_property
    def has_goods(self) -> bool:
        return bool(self.per_kw.storage_t.any() or self.per_kw.ice_t.any())

    def of(self, rows: Array) -> "Placement":
        return Placement(*(getattr(self, part.name)[rows] for part in fields(self)))


@dataclass(frozen=True, eq=False)
class Plants:
    """Their amounts have a row for each plant and a column for each year.

    `known` keeps what has been worked out for them, under the prices that it follows from.
    """

    design: Design
    at: Placement
    calendar: Calendar
    known: Memo = field(default_factory=Memo, init=False)

    @cached_property
    def running(self) -> Array:
        return self.calendar.running[self.at.build]

    @cached_property
    def served_kw(self) -> Array:
        return self._demand_kw * self.calendar.use[self.at.build]

    @cached_property
    def _demand_kw(self) -> Array:
        at, calendar = self.at, self.calendar
        if (at.first_use == 1).all():
            return at.load_kw[:, None]
        to_come = np.clip(1 - calendar.age / np.diff(calendar.starts)[:, None], 0, 1)
        return at.load_kw[:, None] * (1 - (1 - at.first_use)[:, None] * to_come[at.build])

    @cached_property
    def met_kw(self) -> Array:
        return self.served_kw * self.per_kw(lambda design: 1 - design.unmet_share)

    def per_kw(self, by_period: Callable[[Design], Array]) -> Array:
        """A figure of the design, which changes when the grid comes."""
        calendar, later = self.calendar, self.design.once_on_grid
        before = calendar.by_year(by_period(self.design))
        if later is None or self._on_grid is None:
            return before
        after = calendar.by_year(by_period(later))
        return np.where(self._on_grid, after, before) if (after != before).any() else before

    @cached_property
    def _on_grid(self) -> Array | None:
        """None if the grid comes to none of them."""
        calendar = self.calendar
        on_grid = np.minimum(calendar.years, calendar.starts[-1]) > self.at.grid_year[:, None]
        return on_grid if on_grid.any() else None

    def yearly(self, by_period: Callable[[Design], Array]) -> Array:
        return self.served_kw * self.per_kw(by_period)

    @cached_property
    def output_kwh(self) -> Array:
        return self.yearly(lambda design: design.output_kwh)

    @property
    def firm_kw(self) -> Array:
        """The load that it could serve, less any that it drops when the engines beside it stop."""
        kept = self.per_kw(lambda d: d.output_kwh) / self.calendar.by_year(self.design.output_kwh)
        return self._demand_kw * self.running * kept
