"""Plants of one design, each at its own size, place and date, and what they do in each year."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from ...plants.arrays import Array, share
from ...plants.equipment import Carrier
from ...regions.cold_chain.stores import Goods
from ..simulation.design import Design
from .memo import Memo
from .periods import Calendar

NO_GOODS = Goods()
NO_FEE = -1.0


@dataclass(frozen=True, eq=False)
class Placement:
    """A row for each plant. `build` is its period, and the grid serves it after `grid_year`.

    At each start of the calendar, a plant has the share `filled` of the demand that it is sized
    for. The factors are its prices and its use over the study's. `goods` has the parts of `Goods`,
    for each kW, and `carry_km` is how far they travel. `storage_usd` and `ice_usd` are a place's
    own fees, for a tonne-day and a kg, and are `NO_FEE` where it has none.
    """

    load_kw: Array
    build: Array
    travel_hours: Array
    grid_year: Array
    filled: Array
    diesel_factor: Array
    grid_factor: Array
    water_factor: Array
    goods: Array
    heat_usd_per_kwh: Array
    heat_pipe_m: Array
    carry_km: Array
    use_factor: Array
    storage_usd: Array
    ice_usd: Array

    @classmethod
    def of_one(cls, load_kw: float, per_kw: Goods = NO_GOODS, carry_km: float = 0.0) -> "Placement":
        """Built in the base year, beside a city."""
        values = (load_kw, 0, 0.0, np.inf, [1.0], 1.0, 1.0, 1.0, per_kw, 0.0, 0.0, carry_km)
        return cls(*(np.array([value]) for value in (*values, 1.0, NO_FEE, NO_FEE)))

    @cached_property
    def known(self) -> Memo:
        """What has been worked out for plants of any design that stand here."""
        return Memo()

    @cached_property
    def per_kw(self) -> Goods:
        return Goods(*np.ascontiguousarray(self.goods.T))

    @cached_property
    def has_goods(self) -> bool:
        return bool(self.per_kw.storage_t.any() or self.per_kw.ice_t.any())

    @cached_property
    def carried_t_km(self) -> Array | None:
        """In a year at full use, for each kW."""
        t_km = self.carry_km * (self.per_kw.intake_t + self.per_kw.ice_t)
        return t_km if t_km.any() else None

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
        return self._of_any_design("served", lambda: self._demand_kw * self._use)

    @property
    def _use(self) -> Array:
        at, calendar = self.at, self.calendar
        if (at.use_factor == 1).all():
            return calendar.use[at.build]
        return np.minimum(
            calendar.use[at.build] * at.use_factor[:, None], calendar.uptime[at.build]
        )

    @cached_property
    def running_kw(self) -> Array:
        """The load that its machines run at. Walls and doors gain heat however empty a room is."""
        standing = self.at.per_kw.standing_kw[:, None]
        if not standing.any():
            return self.served_kw
        return self._of_any_design(
            "running", lambda: self._standing_kw + (1 - standing) * self.served_kw
        )

    @property
    def _standing_kw(self) -> Array:
        at = self.at
        return (at.per_kw.standing_kw * at.load_kw)[:, None] * self.calendar.uptime[at.build]

    @property
    def standing_share(self) -> Array:
        """The part of its fuel, power and water that it would use if it were empty."""
        return share(self._standing_kw, of=self.running_kw)

    @cached_property
    def engine_factor(self) -> Array:
        """The diesel that each burns, over that of the design. A small set burns more."""
        return self.design.engine_factor(self.at.load_kw)

    def _of_any_design(self, name: str, find: Callable[[], Array]) -> Array:
        return self.at.known((name, self.calendar), find)

    @cached_property
    def _demand_kw(self) -> Array:
        at = self.at
        if (at.filled == 1).all():
            return at.load_kw[:, None]
        return self._of_any_design(
            "demand", lambda: at.load_kw[:, None] * (at.filled @ self.calendar.between_starts)
        )

    @cached_property
    def met_kw(self) -> Array:
        return self.served_kw * self.per_kw(lambda design: 1 - design.unmet_share)

    def per_kw(self, by_period: Callable[[Design], Array]) -> Array:
        """A figure of the design, which changes when the grid comes."""
        return self.by_supply(*self._before_and_after(by_period))

    def _before_and_after(self, by_period: Callable[[Design], Array]) -> tuple[Array, Array]:
        before, later = self.calendar.by_year(by_period(self.design)), self.design.once_on_grid
        return before, before if later is None else self.calendar.by_year(by_period(later))

    def by_supply(self, before: Array, after: Array) -> Array:
        """One in the years before the grid comes, and the other from then on."""
        if not self._gets_grid or (before.ndim == 1 and (after == before).all()):
            return before
        return np.where(self._on_grid, after, before)

    def summed(self, before: Array, after: Array) -> Array:
        """The same times the load that it runs at, over all years. Plants are the last axis."""
        total = before @ self.running_kw.T
        if not self._gets_grid:
            return total
        on_grid_kw = self._of_any_design("running on grid", lambda: self.running_kw * self._on_grid)
        return total + (after - before) @ on_grid_kw.T

    @cached_property
    def _gets_grid(self) -> bool:
        last = self.calendar.starts[-1]
        return self.design.once_on_grid is not None and bool((self.at.grid_year < last).any())

    @property
    def _on_grid(self) -> Array:
        calendar, grid_year = self.calendar, self.at.grid_year
        return self._of_any_design(
            "on grid", lambda: np.minimum(calendar.years, calendar.starts[-1]) > grid_year[:, None]
        )

    def yearly(self, by_period: Callable[[Design], Array]) -> Array:
        """Of something that it takes or gives off as it runs."""
        return self.running_kw * self.per_kw(by_period)

    @property
    def diesel_kwh(self) -> Array:
        return self.yearly(lambda d: d.bought_kwh[Carrier.DIESEL]) * self.engine_factor[:, None]

    @cached_property
    def output_kwh(self) -> Array:
        """What its customers get, which follows their use."""
        return self.served_kw * self.per_kw(lambda design: design.output_kwh)

    @property
    def firm_kw(self) -> Array:
        """The load that it could serve, less any that it drops when the engines beside it stop."""
        kept = self.per_kw(lambda d: d.output_kwh) / self.calendar.by_year(self.design.output_kwh)
        return self._demand_kw * self.running * kept

    @cached_property
    def age(self) -> Array:
        return self.calendar.age[self.at.build]

    def in_build_year(self, base_year_usd: Array) -> Array:
        return base_year_usd * (1 + self.calendar.rate) ** -self.age[:, 0]

    def present(self, yearly: Array) -> Array:
        """Discounted to each plant's build year."""
        return self.in_build_year(yearly @ self.calendar.discount())

    def in_steady_year(self, yearly: Array) -> Array:
        """The first after the ramp-up."""
        steady_age = self.calendar.steady_age[self.at.build]
        return np.broadcast_to(yearly, self.age.shape)[self.age == steady_age[:, None]]
