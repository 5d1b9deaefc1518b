"""What a mini-grid has to serve in each year, and how given equipment then runs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...plants.arrays import HOURS_PER_YEAR, Array
from ...plants.equipment import Conditions
from ...plants.settings import EquipmentSettings
from ..result.columns import MINIGRID_SIZES
from ..simulation.system import Kit, lay_out
from .dispatch import FLOWS, HOURS, run_hours

ITEMS = tuple(MINIGRID_SIZES)
UNLIMITED_KW = 1e12
# Sizes are searched on so many days in a row, out of three times as many.
SAMPLED_DAYS = 5


def growth_by_year(rate: float, years: Array) -> Array:
    """Over the first year that it runs, which follows the base year."""
    return np.asarray((1.0 + rate) ** np.maximum(years - years[1], 0))


@dataclass(frozen=True, eq=False)
class Village:
    """Its year starts in the hour `start`, when a mill's season does, with nothing in store.

    `hours` has the columns of `dispatch.HOURS` from then on. `years` has a row for each year from
    the base year. The cooling draws what `drawn_kw` has in that year's row of `drawn_in`.
    """

    hours: Array
    machines: Array
    years: Array
    start: int = 0
    drawn_kw: Array | None = None
    drawn_in: Array | None = None

    @classmethod
    def of(
        cls, load_kw: Array, growth: Array, conditions: Conditions, equipment: EquipmentSettings
    ) -> "Village":
        """With no cooling and no grid, and all the residues that it wants."""
        layout = lay_out(
            Kit(None, None, ITEMS), load_kw, replace(conditions, tariff=None), equipment
        )
        battery, engines = layout.storages["battery"], ("diesel", "gasifier")
        hours = dict.fromkeys(HOURS, np.zeros(HOURS_PER_YEAR)) | {
            "load": load_kw,
            "residue": np.full(HOURS_PER_YEAR, UNLIMITED_KW),
            **{item: layout.hourly(item, "available_kw") for item in ("pv", *engines)},
            **{f"{item}_fuel": layout.hourly(item, "input_per_kwh") for item in engines},
        }
        machines = [battery.usable_share, battery.kw_per_kwh, battery.one_way_efficiency]
        for item in engines:
            machines += [
                layout.performance[item].minimum_load,
                float(layout.performance[item].idle_share),
            ]
        years = np.column_stack([growth, 0 * growth, 0 * growth])
        return cls(np.column_stack(list(hours.values())), np.array([*machines, 0.0]), years)

    def hourly(self, name: str) -> Array:
        """From the first of January."""
        return np.roll(self.hours[:, HOURS.index(name)], self.start)

    def _with(self, name: str, by_hour: Array) -> Array:
        hours = self.hours.copy()
        hours[:, HOURS.index(name)] = np.roll(by_hour, -self.start)
        return hours

    def with_residues(self, kwh_by_hour: Array, room_kwh: float) -> "Village":
        is_coming = kwh_by_hour > 0
        start = int((is_coming & ~np.roll(is_coming, 1)).argmax())
        moved = replace(self, hours=np.roll(self.hours, self.start - start, axis=0), start=start)
        machines = np.append(self.machines[:-1], room_kwh)
        return replace(moved, hours=moved._with("residue", kwh_by_hour), machines=machines)

    def with_grid(self, is_up: Array, in_years: Array) -> "Village":
        years = np.column_stack([self.years[:, :2], in_years])
        return replace(self, hours=self._with("grid", is_up), years=years)

    def with_cooling(self, drawn_kw: Array, drawn_in: Array, factor: Array) -> "Village":
        years = np.column_stack([self.years[:, 0], factor, self.years[:, 2]])
        return replace(self, years=years, drawn_kw=drawn_kw, drawn_in=drawn_in)

    @cached_property
    def _with_drawn(self) -> list[Array]:
        return (
            [self.hours]
            if self.drawn_kw is None
            else [self._with("drawn", kw) for kw in self.drawn_kw]
        )

    @cached_property
    def _sampled(self) -> list[Array]:
        kept = np.arange(HOURS_PER_YEAR) // (24 * SAMPLED_DAYS) % 3 == 1
        return [np.ascontiguousarray(hours[kept]) for hours in self._with_drawn]

    def _profile(self, year: int) -> int:
        return 0 if self.drawn_in is None else int(self.drawn_in[year])

    @cached_property
    def demand_kwh(self) -> Array:
        """By year, of the village and of the cooling."""
        each = np.array([hours[:, :2].sum(axis=0) for hours in self._with_drawn])
        return np.asarray(
            each[list(map(self._profile, range(len(self.years))))] * self.years[:, :2]
        )

    def totals(self, sizes: Array, year: int, sampled: bool = False) -> Array:
        """Of each of the `FLOWS`, in the year of this number."""
        hours = (self._sampled if sampled else self._with_drawn)[self._profile(year)]
        flows, machines, part = (
            np.zeros((1, len(FLOWS))),
            self.machines,
            len(hours) / HOURS_PER_YEAR,
        )
        if sampled:
            machines = machines.copy()
            machines[-1] *= part
        run_hours(hours, self.years[year], sizes, machines, flows)
        return np.asarray(flows[0] / part)

    def flows(self, sizes: Array, year: int) -> dict[str, Array]:
        """By hour from the first of January, with the `load` and what the cooling has `drawn`."""
        hours, flows = self._with_drawn[self._profile(year)], np.zeros((HOURS_PER_YEAR, len(FLOWS)))
        run_hours(hours, self.years[year], sizes, self.machines, flows)
        every = np.roll(
            np.column_stack([hours[:, :2] * self.years[year, :2], flows]), self.start, 0
        )
        return dict(zip((*HOURS[:2], *FLOWS), every.T, strict=True))
