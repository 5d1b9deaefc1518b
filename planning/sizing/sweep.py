"""The different plants that the design model gives for one kit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...plants.costs import COLD_STORAGE
from ...plants.equipment import Carrier
from ..simulation.system import Kit, Layout
from .basis import Basis
from .cost_coefficients import Variant, coefficients_for
from .design_case import DesignCase
from .model import NEGLIGIBLE, CostCoefficients, SizingModel

# Designs whose sizes all agree to within this share are the same design.
ALIKE = 0.05

# A Rankine unit stands beside PV and an engine, which serve what it does not.
BESIDE_RANKINE = ("pv", "diesel", "grid", "hot_store")
ON_PV = ("pv", "spare_power", "battery", "diesel", *COLD_STORAGE)
SOLAR_ONLY = ("pv", "battery", *COLD_STORAGE)


@dataclass(eq=False)
class Draft:
    """Sizes from the design model, with their layout in the first and the last year.

    Verification may enlarge any size but those that are `kept`.
    """

    case: DesignCase
    first: Layout
    last: Layout
    sizes: dict[str, float]
    community_ratio: float
    kept: frozenset[str] = frozenset()
    is_split: bool = False


def drafts_of(
    case: DesignCase,
    kit: Kit,
    points: Sequence[tuple[Variant, float]],
    basis: Basis,
) -> list[Draft]:
    """Each point is a variant of the prices, and the community's load beside the plant."""
    first, last = case.first_layout(kit), case.last_layout(kit)
    if not last.making(last.drive):
        return []
    model = SizingModel(last, case.days)
    sized, tried = {}, []
    for variant, community_ratio in sorted(points, key=_most_bound_first):
        coefficients = coefficients_for(last, basis, variant, community_ratio)
        if coefficients in tried:
            continue
        tried.append(coefficients)
        sizes = model.solve(coefficients)
        if negligible := _negligible_sources(last, sizes, coefficients, variant, basis):
            unused = [name for name in last.making(Carrier.HEAT) if not sizes[name]]
            left_out = dict.fromkeys([*negligible, *unused], (0.0, 0.0))
            sizes = model.solve(replace(coefficients, bounds={**coefficients.bounds, **left_out}))
        sized[variant, community_ratio] = sizes
    drafts: list[Draft] = []
    for variant, community_ratio in filter(sized.__contains__, points):
        sizes = sized[variant, community_ratio]
        known = any(d.community_ratio == community_ratio and _alike(d.sizes, sizes) for d in drafts)
        if (kit.core is None or sizes[kit.core] > 0) and not known:
            drafts.append(Draft(case, first, last, sizes, community_ratio))
    return drafts


def _most_bound_first(point: tuple[Variant, float]) -> tuple[float, ...]:
    """Each is solved from the one before, which is quickest where that one stays feasible."""
    variant, community_ratio = point
    if variant.residues is None:
        return 0, -community_ratio
    return 1, community_ratio, -variant.residues, variant.capital, -variant.carbon_usd_per_t


def _negligible_sources(
    layout: Layout,
    sizes: dict[str, float],
    coefficients: CostCoefficients,
    variant: Variant,
    basis: Basis,
) -> list[str]:
    """Heat in amounts too small to carry their fixed cost, which a linear model cannot see.

    One source that burns fuel is kept, however small: it may be what covers a cloudy week.
    """
    load_kw, costs = variant.size_kw / max(sizes.get(str(layout.core), 0), 1), basis.costs
    heat = [name for name in layout.making(Carrier.HEAT) if sizes[name]]
    fired = [name for name in heat if layout.sources[name].takes]
    kept = {max(fired or heat, key=sizes.__getitem__, default=None), *coefficients.bounds}
    return [
        name
        for name in heat
        if name not in kept
        and costs[name].capex_usd(sizes[name] * load_kw) < 2 * costs[name].fixed_usd
    ]


def _alike(one: dict[str, float], other: dict[str, float]) -> bool:
    return np.allclose(list(one.values()), list(other.values()), rtol=ALIKE, atol=NEGLIGIBLE)
