"""What a whole project buys beside its design's machines, and the people who run it."""

import numpy as np

from ...plants.arrays import Array
from ...plants.costs import ABSORPTION_CHILLERS, BASELINE_CHILLER, ON_BIOMASS
from ...regions.services import Service
from ..simulation.design import Design
from ..study.project import OperationSettings, Project
from .placement import Placement

# A smaller store is a cabinet. Its lining holds the cold through a stop, and nobody attends it.
LEAST_ROOM_T = 1.0
# An engine must also drive the standby unit of a plant on heat, at about this COP.
STANDBY_COP = 2.5
# A packaged unit is fed morning and evening.
PACKAGE_SHIFTS = 2
_BOILERS = {"boiler", "wood_boiler"}


def sizes_to_buy(
    design: Design, at: Placement, project: Project, pipe_m_per_kw: float
) -> dict[str, Array]:
    """Each item's size at each plant, which is zero where a package stands for it."""
    sizes = {item: each * at.load_kw for item, each in design.sizes.items()}
    rated_kw = design.rated_kw * at.load_kw
    if at.has_goods:
        sizes["cold_room"] = at.per_kw.storage_t * at.load_kw
        sizes["ice_maker"] = at.per_kw.ice_t_per_day * at.load_kw
        sizes["standby"] = project.standby_share * rated_kw * (sizes["cold_room"] >= LEAST_ROOM_T)
        if design.core in ABSORPTION_CHILLERS:
            sizes["diesel"] = np.maximum(sizes.get("diesel", 0), sizes["standby"] / STANDBY_COP)
    if project.pipes and design.service is Service.SPACE_COOLING and not design.is_split:
        sizes["pipes"] = pipe_m_per_kw * at.load_kw
    if "process_heat" in sizes and at.heat_pipe_m.any():
        sizes["pipes"] = sizes.get("pipes", 0) + at.heat_pipe_m
    if project.packaged_units and (package := _package(design)):
        name, parts = package
        packaged = rated_kw <= largest_package_kw(design, project)
        sizes |= {part: sizes[part] * ~packaged for part in sizes.keys() & parts}
        sizes = {name: rated_kw * packaged} | sizes
    return {item: size for item, size in sizes.items() if size.any()}


def largest_package_kw(design: Design, project: Project) -> float:
    """The rating up to which a plant of this design is sold as packaged units."""
    if not project.packaged_units or _package(design) is None:
        return 0.0
    return np.inf if design.is_split else project.largest_package_kw


def _package(design: Design) -> tuple[str, set[str]] | None:
    """The unit that a small plant of this design is sold as, and the items that are in it."""
    air_cooled = design.core == BASELINE_CHILLER and design.kit.sink is None
    if design.is_split:
        return "split_ac", {BASELINE_CHILLER, "air_condenser"}
    if design.service is not Service.COLD_CHAIN:
        return None
    if air_cooled:
        return "condensing_unit", {BASELINE_CHILLER, "air_condenser"}
    if design.core == "ammonia" and design.sizes.keys() & _BOILERS:
        return "sorption_unit", {"ammonia", "pumps", *_BOILERS, "cooling_tower", "dry_cooler"}
    return None


def staff(
    design: Design, at: Placement, sizes: dict[str, Array], operation: OperationSettings
) -> Array:
    """People, for the part of the year that each plant is open."""
    shifts = np.maximum(design.rated_kw / operation.kw_per_operator * at.load_kw, 1)
    shifts *= not design.is_split
    handlers: Array | float = 0.0
    if (storage_t := sizes.get("cold_room")) is not None:
        is_attended = (
            (storage_t == 0) | (storage_t >= LEAST_ROOM_T) | (sizes.get("ice_maker", 0) > 0)
        )
        shifts, handlers = shifts * is_attended, storage_t * is_attended / operation.t_per_worker
    if design.sizes.keys() & {*ON_BIOMASS, "gasifier"}:
        fired, packaged = operation.boiler_shifts, sizes.get("sorption_unit", 0) > 0
        shifts = np.maximum(shifts, np.where(packaged, min(fired, PACKAGE_SHIFTS), fired))
    open_share = np.where(at.per_kw.open_kw > 0, at.per_kw.open_kw, 1)
    return (shifts + handlers) * open_share
