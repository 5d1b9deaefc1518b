"""A cold store as the customer of a mini-grid: its sizes, and the power and heat that it takes.

One LP sizes it together with the village's power. It is then run on the PV and the engines' heat
that the village leaves over in each period, and the mini-grid is planned again for both.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...plants.arrays import Array
from ...plants.costs import COLD_STORAGE
from ...plants.equipment import Community
from ..simulation.dispatch import Operation, Plant
from ..simulation.system import Kit, Layout
from ..sizing.basis import Basis
from ..sizing.cost_coefficients import Variant, coefficients_for
from ..sizing.design_case import DesignCase
from ..sizing.model import SizingModel
from ..sizing.typical_days import find_typical_days
from ..sizing.verification import HOPELESS_UNMET, MOST_ENLARGEMENTS, MOST_UNMET
from ..study.schema import BaseStudy
from .expansion import Life
from .village import Village

ON_POWER = tuple(COLD_STORAGE)
ON_HEAT = ("waste_heat", "boiler", "hot_store", *COLD_STORAGE)
# The store's own run sees the mini-grid as a diesel set that is never short.
_BUS_KW = 1e7
_NOBODY = Community(np.zeros(8760), 1.0, np.zeros(8760))
_ENGINES = ("diesel", "gasifier")


def off_grid(basis: Basis, study: BaseStudy) -> Basis:
    """Its customers are homes, whose demand is not cut by the use that a cold store gets."""
    return replace(basis.off_grid(), capital_weight=1 + study.project.soft_cost_share)


@dataclass(frozen=True, eq=False)
class AnchorStore:
    """Its layout and sizes are for all of its load. `heat_per_kwh` is what each engine can give."""

    layout: Layout
    sizes: dict[str, float]
    heat_per_kwh: dict[str, Array]
    basis: Basis

    def run(self, flows: dict[str, Array], use: float = 1.0) -> Operation:
        """On what a mini-grid with these flows leaves over, at this share of its load."""
        heat_kw = np.add(*(flows[f"{name}_made"] * self.heat_per_kwh[name] for name in _ENGINES))
        layout = self.layout
        left = {
            name: replace(layout.performance[name], community_yield=kw)
            for name, kw in (("spare_power", flows["spilled"]), ("waste_heat", heat_kw))
            if name in layout.performance
        }
        fed = replace(layout, performance=layout.performance | left)
        return self.basis.run(Plant(fed, self.sizes, community_ratio=1 / use, load_scale=use))

    def coping(self, every: Sequence[dict[str, Array]]) -> "AnchorStore | None":
        """Enlarged until it meets its load beside each of these flows, if it can."""
        store = self
        for attempt in range(MOST_ENLARGEMENTS + 1):
            years = map(store.run, every)
            if (unmet := max(year.unmet.sum() / year.load.sum() for year in years)) <= MOST_UNMET:
                return store
            store = replace(store, sizes=store._enlarged(unmet, attempt))
        return None

    def _enlarged(self, unmet_share: float, attempt: int) -> dict[str, float]:
        sizes, layout, core = self.sizes, self.layout, str(self.layout.core)
        full_kw = sizes[core] * float(layout.hourly(core, "input_per_kwh").mean())
        if "boiler" in layout.sources and sizes["boiler"] < 0.9 * full_kw:
            return sizes | {"boiler": full_kw}
        larger = 1 + (0.02 + 4 * (min(unmet_share, HOPELESS_UNMET) - MOST_UNMET)) * 1.5**attempt
        return {name: size * larger for name, size in sizes.items()}


def drawn_kw(year: Operation) -> Array:
    return np.asarray(year.made["spare_power"] + year.made["diesel"])


def sized_store(
    case: DesignCase, kit: Kit, mean_kw: float, life: Life, basis: Basis
) -> AnchorStore:
    """For a store of this mean load, beside the village of this life in its fifth year."""
    case = replace(case, conditions=replace(case.conditions, community=_NOBODY, tariff=None))

    def layout(*power: str) -> Layout:
        return case.first_layout(replace(kit, equipment=(*kit.equipment, *power)))

    year = min(5, len(life.sizes) - 1)
    homes_kw = life.village.hourly("load") * life.village.years[year, 0]
    built = [
        n for n, size in zip(("pv", "battery", *_ENGINES), life.sizes[year], strict=True) if size
    ]
    whole, own = layout(*dict.fromkeys([*built, "diesel"])), layout("spare_power", "diesel")
    whole, weather = replace(whole, beside_kw=homes_kw / mean_kw), case.conditions.weather
    shape_kw = homes_kw / mean_kw + whole.load_kw / 2
    model = SizingModel(whole, find_typical_days(shape_kw, weather.panel_w_m2, weather.wet_bulb_c))
    sizes = model.solve(coefficients_for(whole, basis, Variant(mean_kw), 0))
    engines = layout(*_ENGINES)
    return AnchorStore(
        replace(own, load_kw=own.load_kw * mean_kw, pipe_kw=own.pipe_kw * mean_kw),
        {name: sizes.get(name, 0.0) * mean_kw for name in own.sized} | {"diesel": _BUS_KW},
        {name: engines.hourly(name, "heat_per_kwh") for name in _ENGINES},
        basis,
    )


@dataclass(frozen=True, eq=False)
class Anchored:
    """The mini-grid's life with a store, and that store's `years` at its steady use, by period."""

    life: Life
    store: AnchorStore
    years: list[Operation]


@dataclass(frozen=True, eq=False)
class StoreUse:
    """The store's load over its full one: by year, and after its ramp-up. Each year has its
    `period`, and each period is judged by one of the `typical_years`.
    """

    by_year: Array
    steady: float
    period: Array
    typical_years: list[int]


def anchored(
    store: AnchorStore,
    alone: Life,
    use: StoreUse,
    plan: Callable[[Village, list[Operation]], Life | None],
) -> Anchored | None:
    """`plan` gives the life of a village whose store runs so. None if the store cannot cope."""

    def served(years: list[Operation], village: Village) -> Village:
        drawn = np.array(list(map(drawn_kw, years)))
        return village.with_cooling(drawn, use.period, use.by_year / use.steady)

    left = [alone.flows(year) for year in use.typical_years]
    if (coping := store.coping(left)) is None:
        return None
    years = [coping.run(flows, use.steady) for flows in left]
    if (life := plan(served(years, alone.village), years)) is None:
        return None
    if not coping.sizes.get("waste_heat"):
        return Anchored(life, coping, years)
    # The engines now run otherwise, and it must do with the heat that they then give.
    left = [
        flows | {n: life.flows(y)[n] for n in ("diesel_made", "gasifier_made")}
        for flows, y in zip(left, use.typical_years, strict=True)
    ]
    if (coping := coping.coping(left)) is None:
        return None
    years = [coping.run(flows, use.steady) for flows in left]
    return Anchored(replace(life, village=served(years, life.village)), coping, years)
