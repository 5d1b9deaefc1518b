"""The designs of one service in one climate, shelf by shelf. A worker needs nothing else."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ..plants.costs import ACCESSORIES, CHILLERS, COLLECTORS, CORES
from ..plants.equipment import Carrier
from ..regions.services import Service
from .community import power_only, run_communities
from .design import Design
from .drafting import BESIDE_RANKINE, ON_DIESEL, ON_GRID, ON_PV, Draft, drafts_of
from .layout import Kit
from .ledger import Ledger
from .proving import prove
from .screening import Screen
from .setting import Setting
from .terms import (
    DEAR_RESIDUES,
    FEW_VARIANTS,
    NO_RESIDUES,
    RIVAL_VARIANTS,
    USUAL,
    VARIANTS,
    Variant,
)


@dataclass(frozen=True)
class Shelf:
    """Designs to be found, and the part of the menu that they go to."""

    name: str
    cores: tuple[str, ...]
    equipment: tuple[str, ...]
    variants: tuple[Variant, ...] = (USUAL,)
    community_steps: tuple[float, ...] = (0.0,)
    further_steps: tuple[float, ...] = ()


def shelves_of(
    service: Service, steps: Sequence[float], further: Sequence[float], ledger: Ledger
) -> list[Shelf]:
    offered = [name for name in ledger.study.offered if ledger.offers(name)]
    if service is Service.POWER:
        parts = tuple(
            n for n in offered if n in (*BESIDE_RANKINE, "boiler", "wood_boiler", *COLLECTORS)
        )
        return [
            Shelf("options", ("orc",), parts, FEW_VARIANTS),
            Shelf("power_only", (), (), RIVAL_VARIANTS),
        ]
    parts, compression = (
        tuple(n for n in offered if n not in (*CORES, *ACCESSORIES)),
        ("compression",),
    )
    on_heat = tuple(name for name in offered if name in CHILLERS and name != "compression")
    variants: tuple[Variant, ...] = VARIANTS
    rivals: tuple[Variant, ...] = RIVAL_VARIANTS
    if service is Service.SOIL_COOLING:
        # Its income is the crop's, and does not follow the incumbent's cost.
        variants, rivals = FEW_VARIANTS, (USUAL,)
        steps, further = sorted({steps[0], steps[-1]}), ()
    shelves = [
        Shelf("options", on_heat, parts, variants, tuple(steps), tuple(further)),
        Shelf("on_diesel", compression, ON_DIESEL, rivals),
        Shelf("on_pv", compression, ON_PV, community_steps=tuple(steps[:2])),
    ]
    if "compression" in offered:
        on_power = tuple(variant for variant in variants if variant.residues == 1)
        shelves.append(Shelf("options", compression, parts, on_power, tuple(steps), tuple(further)))
    return shelves + [Shelf("on_grid", compression, ON_GRID, rivals)] * ledger.study.offers("grid")


def _fill(setting: Setting, shelves: Sequence[Shelf], ledger: Ledger) -> list[dict[str, Any]]:
    """For each shelf, its proven designs and why a machine cannot serve, as plain data."""
    filled: list[dict[str, Any]] = []
    for shelf in shelves:
        screen = Screen(setting, ledger, community_kw=shelf.community_steps[-1])
        kits = (
            {power_only(ledger): True}
            if shelf.name == "power_only"
            else screen.shortlist(shelf.cores, shelf.equipment)
        )
        batches: dict[tuple, list[Draft]] = defaultdict(list)
        for kit, good_on_fuel in kits.items():
            for draft in drafts_of(setting, kit, _cases(shelf, good_on_fuel), ledger):
                batches[*draft.first.performance, *draft.first.stores].append(draft)
        designs = [
            design for drafts in batches.values() for design in prove(drafts, ledger) if design
        ]
        filled.append(
            {"designs": [_plain(asdict(design)) for design in designs], "refusals": screen.refusals}
        )
    return filled


def _cases(shelf: Shelf, good_on_fuel: bool) -> list[tuple[Variant, float]]:
    """Alone, a kit is sized at every price, or if it is poor on fuel where fuel is short. Beside a
    community it is sized at the usual ones, and at the last usual step also with no fuel.
    """
    alone = [v for v in shelf.variants if good_on_fuel or v in (DEAR_RESIDUES, NO_RESIDUES)]
    steps = shelf.community_steps[1:]
    beside = [(NO_RESIDUES, step) for step in steps[-1:] if NO_RESIDUES in alone]
    beside += [(USUAL, step) for step in (*steps, *shelf.further_steps)]
    return [(variant, 0.0) for variant in alone] + beside


def fill_all(
    orders: Sequence[tuple[Setting, Sequence[Shelf]]], ledger: Ledger
) -> list[list[dict[str, Any]]]:
    """For services that share a climate, and so a community."""
    conditions = orders[0][0].conditions
    (community,) = run_communities([conditions.weather], ledger)
    conditions = replace(conditions, community=community)
    return [
        _fill(replace(setting, conditions=conditions), shelves, ledger)
        for setting, shelves in orders
    ]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(name): _plain(part) for name, part in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def design_of(plain: dict[str, Any]) -> Design:
    parts: dict[str, Any] = {
        name: np.array(part) if isinstance(part, list) else part for name, part in plain.items()
    }
    kit = plain["kit"]
    parts.update(
        {
            "service": Service(plain["service"]),
            "kit": Kit(kit["core"], kit["sink"], tuple(kit["equipment"])),
            "bought_kwh": {Carrier(c): np.array(kwh) for c, kwh in plain["bought_kwh"].items()},
        }
    )
    return Design(**parts)
