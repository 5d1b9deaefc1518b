"""The designs of one service in one climate, batch by batch. A worker needs nothing else."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from itertools import groupby
from typing import Any

from ...plants.costs import ACCESSORIES, CHILLERS, COLD_STORAGE, COLLECTORS, ON_BIOMASS
from ...plants.equipment import Community
from ...regions.services import Service
from ..simulation.design import plain
from .baseline import baseline_drafts
from .basis import Basis
from .cost_coefficients import (
    EXPENSIVE_RESIDUES,
    FEW_VARIANTS,
    NO_RESIDUES,
    USUAL,
    VARIANTS,
    Variant,
)
from .design_case import DesignCase
from .minigrid import run_communities
from .screening import Screen
from .sweep import BESIDE_RANKINE, ON_PV, Draft, drafts_of
from .verification import once_on_grid, verify

BASELINE = "baseline"


@dataclass(frozen=True, eq=False)
class Batch:
    """Designs to be found, and the part of the library that they go to.

    Where the grid comes while plants stand, `later` is the basis that they then run on.
    """

    name: str
    basis: Basis
    cores: tuple[str, ...] = ()
    equipment: tuple[str, ...] = ()
    variants: tuple[Variant, ...] = (USUAL,)
    community_steps: tuple[float, ...] = (0.0,)
    further_steps: tuple[float, ...] = ()
    later: Basis | None = None


def batches_of(
    service: Service,
    cores: Sequence[str],
    steps: Sequence[float],
    further: Sequence[float],
    basis: Basis,
    later: Basis | None = None,
) -> list[Batch]:
    """All but the baseline's, for one kind of supply."""
    if service is Service.POWER:
        beside = (*BESIDE_RANKINE, *ON_BIOMASS, *COLLECTORS)
        parts = tuple(name for name in basis.offered if name in beside)
        return [Batch("options", basis, ("orc",), parts, FEW_VARIANTS, later=later)]
    parts = tuple(name for name in basis.offered if name not in (*ACCESSORIES, "process_heat"))
    on_heat = tuple(name for name in cores if name in CHILLERS and name != "compression")
    variants: tuple[Variant, ...] = VARIANTS
    if service is Service.SOIL_COOLING:
        variants, steps, further = FEW_VARIANTS, sorted({steps[0], steps[-1]}), ()
    options = Batch("options", basis, on_heat, parts, variants, tuple(steps), tuple(further), later)
    on_pv = Batch("on_pv", basis, ("compression",), ON_PV, community_steps=tuple(steps[:2]))
    if "compression" not in cores:
        return [options, on_pv]
    on_power = tuple(variant for variant in variants if variant.residues == 1)
    return [options, on_pv, replace(options, cores=("compression",), variants=on_power)]


def batches_on_heat(
    cores: Sequence[str], ratio: float, basis: Basis, later: Basis | None
) -> list[Batch]:
    """For a plant room at a heat source. A boiler may cover the hours in which that stops."""
    beside = ("process_heat", "boiler", "hot_store", *COLD_STORAGE, "pv", "diesel", "grid")
    parts = tuple(name for name in basis.offered if name in beside)
    on_heat = tuple(name for name in cores if name in CHILLERS and name != "compression")
    return [
        Batch("options", basis, on_heat, parts, FEW_VARIANTS, (ratio,), later=later),
        Batch("on_pv", basis, ("compression",), ON_PV),
    ]


def _fill(batch: Batch, case: DesignCase, later: DesignCase | None) -> dict[str, Any]:
    """The verified designs, and why a machine cannot serve, as plain data."""
    basis = batch.basis
    if batch.name == BASELINE:
        drafts, refusals = baseline_drafts(case, basis)
    else:
        screen = Screen(case, basis, community_ratio=batch.community_steps[-1])
        kits, refusals = screen.shortlist(batch.cores, batch.equipment), screen.refusals
        drafts = [
            draft
            for kit, good_on_fuel in kits.items()
            for draft in drafts_of(case, kit, _points(batch, good_on_fuel), basis)
        ]
    alike_drafts: dict[tuple, list[Draft]] = defaultdict(list)
    for draft in drafts:
        alike_drafts[*draft.first.performance, *draft.first.storages].append(draft)
    designs = [
        design for group in alike_drafts.values() for design in verify(group, basis) if design
    ]
    if later is not None and batch.later is not None:
        by_kit = [list(alike) for _, alike in groupby(designs, lambda design: design.kit)]
        designs = [d for alike in by_kit for d in once_on_grid(alike, later, batch.later)]
    return {"designs": [plain(asdict(design)) for design in designs], "refusals": refusals}


def _points(batch: Batch, good_on_fuel: bool) -> list[tuple[Variant, float]]:
    """Alone, a kit is sized at every price, or if it is poor on fuel where fuel is short. Beside a
    community it is sized at the usual ones, and at the last usual step also with no fuel.
    """
    if ratio := batch.community_steps[0]:
        return [(variant, ratio) for variant in batch.variants]
    alone = [v for v in batch.variants if good_on_fuel or v in (EXPENSIVE_RESIDUES, NO_RESIDUES)]
    steps = batch.community_steps[1:]
    beside = [(NO_RESIDUES, step) for step in steps[-1:] if NO_RESIDUES in alone]
    beside += [(USUAL, step) for step in (*steps, *batch.further_steps)]
    return [(variant, 0.0) for variant in alone] + beside


def fill_all(orders: Sequence[tuple[DesignCase, Sequence[Batch]]]) -> list[list[dict[str, Any]]]:
    """For services that share a climate, and so a community on each kind of supply."""

    @cache
    def community(basis: Basis) -> Community:
        return run_communities([orders[0][0].conditions.weather], basis)[0]

    @cache
    def supplied(case: DesignCase, basis: Basis) -> DesignCase:
        beside = case.conditions.community or community(basis)
        conditions = replace(case.conditions, tariff=basis.tariff, community=beside)
        return replace(case, conditions=conditions)

    def fill(batch: Batch, case: DesignCase) -> dict[str, Any]:
        later = None if batch.later is None else supplied(case, batch.later)
        return _fill(batch, supplied(case, batch.basis), later)

    filled = []
    for case, batches in orders:
        filled.append([fill(batch, case) for batch in batches])
        # Each holds the hours of all its machines.
        supplied.cache_clear()
    return filled
