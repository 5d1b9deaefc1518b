"""Verifies sized plants on all 8,760 hours, in the weather of the first year and of the last.

Typical days know nothing of a cloudy week or a long heat wave. A plant that leaves too much
unserved is enlarged until it copes, or dropped. The years between the two runs are interpolated:
they differ only by a fraction of a kelvin.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...plants.arrays import Array
from ...plants.catalogue import land_m2
from ...plants.equipment import BOUGHT
from ..simulation.design import Design
from ..simulation.dispatch import Plant
from ..simulation.system import UNLIMITED, connected
from .basis import Basis
from .design_case import DesignCase
from .sweep import Draft

MOST_UNMET = 0.01
# A plant that misses by more than this lacks a source, not size.
HOPELESS_UNMET = 0.25
MOST_ENLARGEMENTS = 6
# The hours of this many fit in a processor's cache.
PLANTS_PER_RUN = 6

Totals = dict[str, float]


def plants_of(draft: Draft) -> list[Plant]:
    """The draft in its first year and in its last."""
    return [
        Plant(
            connected(layout, draft.sizes, draft.community_ratio),
            draft.sizes,
            draft.community_ratio,
        )
        for layout in (draft.first, draft.last)
    ]


def verify(drafts: Sequence[Draft], basis: Basis, as_given: bool = False) -> list[Design | None]:
    """The design that each draft becomes, or None. All must have the same kinds of equipment.

    `as_given` keeps the sizes, whatever they leave unmet.
    """
    passed: dict[int, tuple[Totals, Totals]] = {}
    trying = list(range(len(drafts)))
    for attempt in range(MOST_ENLARGEMENTS + 1):
        if not trying:
            break
        plants = [plant for index in trying for plant in plants_of(drafts[index])]
        totals, failed = _annual_totals(plants, basis), []
        for position, index in enumerate(trying):
            first, last = totals[2 * position : 2 * position + 2]
            unmet = max(first["unmet_share"], last["unmet_share"])
            if unmet <= MOST_UNMET or as_given:
                passed[index] = first, last
            elif unmet <= HOPELESS_UNMET:
                larger = 1 + (0.02 + 4 * (unmet - MOST_UNMET)) * 1.5**attempt
                draft = drafts[index]
                draft.sizes = {
                    name: size if name in draft.kept else size * larger
                    for name, size in draft.sizes.items()
                }
                failed.append(index)
        trying = failed
    years = np.array(basis.years)
    elapsed = (years - years[0]) / (years[-1] - years[0])
    return [
        _design(draft, *passed[index], elapsed) if index in passed else None
        for index, draft in enumerate(drafts)
    ]


def once_on_grid(designs: Sequence[Design], case: DesignCase, basis: Basis) -> list[Design]:
    """Each design of one kit, with how it runs once the grid has come and stilled the engines."""
    if not designs:
        return []
    kit = replace(designs[0].kit, equipment=(*designs[0].kit.equipment, "grid"))
    first, last = case.first_layout(kit), case.last_layout(kit)
    drafts = []
    for design in designs:
        sizes = {name: design.sizes.get(name, 0.0) for name in last.sized} | {"grid": UNLIMITED}
        drafts.append(Draft(case, first, last, sizes, design.community_ratio))
    later = verify(drafts, basis, as_given=True)
    return [replace(d, once_on_grid=then) for d, then in zip(designs, later, strict=True)]


def _annual_totals(plants: Sequence[Plant], basis: Basis) -> list[Totals]:
    layout, totals = plants[0].layout, []
    for start in range(0, len(plants), PLANTS_PER_RUN):
        group = plants[start : start + PLANTS_PER_RUN]
        year = basis.run_year(group)
        wanted_kw = year.load - np.array([plant.layout.pipe_kw for plant in group]).T
        load_kwh, unmet_kwh = wanted_kw.sum(axis=0), np.minimum(year.unmet, wanted_kw).sum(axis=0)
        table = {"output_kwh": load_kwh - unmet_kwh, "unmet_share": unmet_kwh / load_kwh}
        table["water_m3"] = sum(litres.sum(axis=0) for litres in year.water_litres.values()) / 1000
        for column, flows in (("drive_kwh", year.taken), ("core_kwh", year.made)):
            table[column] = flows[layout.core].sum(axis=0) if layout.core else 0.0
        table["sold_kwh"], table["grid_usd"] = year.sold.sum(axis=0), 0.0
        if (tariff := layout.conditions.tariff) and (grid_kw := year.made.get("grid")) is not None:
            table["grid_usd"] = (tariff.energy_usd(grid_kw) + tariff.demand_usd(grid_kw)).sum(
                axis=0
            )
        for carrier in BOUGHT:
            buyers = [name for name, source in layout.sources.items() if source.takes == carrier]
            table[f"{carrier}_kwh"] = sum(year.taken[name].sum(axis=0) for name in buyers)
        for name in layout.sources:
            table[f"{name}_made_kwh"] = year.made[name].sum(axis=0)
        rows = np.column_stack(np.broadcast_arrays(*table.values())).tolist()
        totals += [dict(zip(table, row, strict=True)) for row in rows]
    return totals


def _design(draft: Draft, first: Totals, last: Totals, elapsed: Array) -> Design:
    def by_period(column: str) -> Array:
        return np.interp(elapsed, [0, 1], [first[column], last[column]])

    layout = draft.first
    load, rated_kw = draft.case.base_load, draft.sizes.get(str(layout.core), 0.0)
    sizes = draft.sizes | {item: each * rated_kw for item, each in layout.accessories.items()}
    sizes |= layout.storing_sinks(first["core_kwh"], first["drive_kwh"])
    sizes["soil_bed"] = load.bed_m2 / load.hourly_kw.mean()
    sizes = {item: size for item, size in sizes.items() if size > 0}
    return Design(
        service=draft.case.service,
        climate=draft.case.climate,
        kit=layout.kit,
        sizes=sizes,
        community_ratio=draft.community_ratio,
        energy_source=max(layout.making(layout.drive), key=lambda name: first[f"{name}_made_kwh"]),
        output_kwh=by_period("output_kwh"),
        unmet_share=by_period("unmet_share"),
        bought_kwh={carrier: by_period(f"{carrier}_kwh") for carrier in BOUGHT},
        made_kwh={name: by_period(f"{name}_made_kwh") for name in layout.sources},
        drive_kwh=by_period("drive_kwh"),
        grid_usd=by_period("grid_usd"),
        sold_kwh=by_period("sold_kwh"),
        water_m3=by_period("water_m3"),
        land_m2=land_m2(sizes, draft.case.equipment),
        crop_m2=load.crop_m2 / load.hourly_kw.mean(),
        leak_kg_co2e=layout.head.leak_kg_co2e_per_kw_year * rated_kw if layout.head else 0.0,
        is_split=draft.is_split,
    )
