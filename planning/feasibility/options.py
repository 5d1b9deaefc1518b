"""The ways to cool a site that are set side by side, and the best plant of each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reasons import Reason, reason
from ...datasets.unit_sizes import BUILT_IN, read_units
from ...plants.costs import (
    ABSORPTION_CHILLERS,
    BASELINE_CHILLER,
    COLD_STORAGE,
    COLLECTORS,
    CORES,
    ELECTRIC_CHILLERS,
    ITEMS,
    ON_BIOMASS,
)
from ...plants.equipment import Carrier
from ...plants.technologies.process_heat import ProcessHeat
from ...regions.services import Service
from ..economics.baseline import levelised_costs
from ..runtime.progress import Progress, track
from ..simulation.design import Design
from ..simulation.system import Layout
from ..sizing.baseline import baseline_drafts
from ..sizing.cost_coefficients import LEAST_POWER_SHARE
from ..sizing.design_case import DesignCase
from ..sizing.screening import Screen
from ..sizing.sweep import BESIDE_RANKINE, ON_PV, SOLAR_ONLY
from ..sizing.verification import as_it_is
from ..study.keys import with_value
from .candidates import Bounds, Candidate, sized, verified
from .premises import Premises
from .whole_units import IN_UNITS, Catalogue

# An option that is about the sun shows at least this share of its heat, or power, coming from it.
LEAST_SOLAR_SHARE = 0.2
# Stores and part load keep waste heat from serving quite all that its energy could.
WASTE_USED_SHARE, LEAST_SHARE = 0.85, 0.02
# Where the heat comes at the wrong hours, this part of the last share is tried next.
SMALLER_SHARE = 0.6
WITHOUT_HEAT = (BASELINE_CHILLER, "compression_pv", "solar_only", "power_only")
# A source that gives less than this share of a plant's heat or power is a minor one.
MINOR_SHARE = 0.2
_ENGINES = ("gasifier", "gasifier_chp", "gas_engine", "gas_chp")
_WASTE = ("waste_heat", "process_heat")
_ALWAYS = ("diesel", "grid", "spare_power", "hot_store", *COLD_STORAGE)


@dataclass(frozen=True)
class Approach:
    name: str
    title: Reason
    equipment: tuple[str, ...]
    chillers: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Option:
    """With no plant, `notes` say why."""

    approach: Approach
    plant: Candidate | None
    notes: list[Reason] = field(default_factory=list)


def compare_options(premises: Premises, progress: Progress) -> list[Option]:
    """The user's own plant if there is one, then those on heat, then compression."""
    study = premises.study
    path = BUILT_IN if study.site.catalogue is None else Path(study.site.catalogue)
    units = read_units(path, IN_UNITS) if study.site.whole_units else []
    catalogue = Catalogue(units, complete=study.site.catalogue is not None)
    reference, *others = _approaches(premises)
    options: list[Option] = []
    for approach in track([reference, *others], "Sizing options", progress):
        if approach is reference:
            options.append(Option(approach, baseline := _baseline(premises, catalogue)))
        elif approach.name == "given":
            options.append(_given(premises, approach, baseline.design))
        else:
            options.append(_best(premises, approach, catalogue, baseline.design))
    alternatives = [option for option in options if option.approach.name in WITHOUT_HEAT]
    return [option for option in options if option not in alternatives] + alternatives


def only_option(premises: Premises, name: str) -> Candidate:
    """The best plant of one approach, at its exact sizes."""
    (approach,) = (each for each in _approaches(premises) if each.name == name)
    baseline = _baseline(premises, Catalogue())
    if name == BASELINE_CHILLER:
        return baseline
    plant = _best(premises, approach, Catalogue(), baseline.design).plant
    assert plant is not None
    return plant


def _approaches(premises: Premises) -> list[Approach]:
    study = premises.study

    def offered(*names: str) -> tuple[str, ...]:
        return tuple(name for name in names if study.offers(name))

    on_heat = offered(*ABSORPTION_CHILLERS)
    backup = offered("gas_boiler") or offered("oil_boiler")
    waste = offered(*_WASTE, "cogeneration", "gas_chp", *backup, *_ALWAYS)
    solar, pv = (*waste, *offered(*COLLECTORS)), offered("pv", "battery")
    biomass = (*offered(*ON_BIOMASS, *_WASTE, *_ALWAYS), *pv)
    # An engine or a boiler that burns diesel for its heat alone gives no waste heat.
    gas, sells = offered("gas_boiler"), study.prices.grid_sale_usd_per_kwh is not None
    alone = offered(*_WASTE, *(["cogeneration"] if sells else []), "gas_chp", *gas, *_ALWAYS)
    grid, given = study.offers("grid"), study.given_sizes
    own = (
        *(name for name in given if name not in CORES),
        *offered("grid", "spare_power"),
        "diesel",
    )

    def approach(
        name: str, equipment: Iterable[str], cores: Iterable[str], title: str = ""
    ) -> Approach:
        return Approach(name, reason(f"option_{title or name}"), tuple(equipment), tuple(cores))

    yours = [approach("given", dict.fromkeys(own), [core]) for core in given.keys() & CORES]
    if premises.case.service is Service.POWER:
        heat = {"waste_heat": _WASTE, "solar_heat": COLLECTORS, "biomass": ON_BIOMASS}
        return [
            approach("power_only", (), (), "power_and_grid" if grid else ""),
            *yours,
            *(
                approach(n, offered(*of, *BESIDE_RANKINE), ["orc"], f"power_{n}")
                for n, of in heat.items()
            ),
        ]
    on_sun = approach("solar_only", offered(*SOLAR_ONLY), ELECTRIC_CHILLERS)
    return [
        approach(BASELINE_CHILLER, (), [BASELINE_CHILLER], "on_grid" if grid else "on_diesel"),
        *yours,
        approach("waste_heat", alone, on_heat, "waste_heat_and_gas" if gas else ""),
        approach("solar_heat", solar, on_heat),
        approach("solar_heat_and_pv", (*solar, *pv), on_heat),
        approach("biomass", biomass, on_heat),
        approach(
            "compression_pv", offered(*ON_PV, "grid", "gasifier", "gas_engine"), ELECTRIC_CHILLERS
        ),
        *([on_sun] if premises.load.need is not None else []),
    ]


def _baseline(premises: Premises, catalogue: Catalogue) -> Candidate:
    drafts, refusals = baseline_drafts(premises.case, premises.basis)
    plants = [plant for draft in drafts if (plant := verified(premises, draft, 1.0, catalogue))]
    if not plants:
        raise InputError(
            worded("No compression plant can serve this load, so there is nothing to compare with.")
        ).because(*refusals.values())
    whole = premises.placed(premises.whole_kw)
    return plants[levelised_costs([p.design for p in plants], whole, premises.outlook).argmin()]


def _npv_usd(plant: Candidate) -> float:
    return float(plant.accounts.present_values().npv_usd[0])


def _best(premises: Premises, approach: Approach, catalogue: Catalogue, baseline: Design) -> Option:
    """Sizing sees only the price of one more kW. So each machine that may not repay the price of
    its first is also left out.
    """
    tried: dict[tuple[str, ...], Option] = {}

    def search(equipment: tuple[str, ...]) -> None:
        if equipment not in tried:
            fewer = replace(approach, equipment=equipment)
            tried[equipment], doubtful = _sized_option(premises, fewer, catalogue, baseline)
            for item in doubtful:
                search(tuple(name for name in equipment if name != item))

    search(approach.equipment)
    options = list(tried.values())
    return max(options, key=lambda each: _npv_usd(each.plant) if each.plant else -np.inf)


def _doubtful(plant: Candidate, premises: Premises) -> Iterator[str]:
    """Its sources that give little, that are smaller than any on sale, or that burn gas."""
    design, layout, costs = plant.design, plant.draft.last, premises.outlook.costing.costs
    for name, source in layout.sources.items():
        if name not in design.sizes or ITEMS[name].offered is None or not source.takes:
            continue
        all_kwh = sum(design.made_kwh[each][0] for each in layout.making(source.makes))
        is_small = design.sizes[name] * plant.load_kw < costs[name].smallest_size
        if is_small or design.made_kwh[name][0] < MINOR_SHARE * all_kwh or name in _ENGINES:
            yield name


def _sized_option(
    premises: Premises, approach: Approach, catalogue: Catalogue, baseline: Design
) -> tuple[Option, list[str]]:
    """And the equipment that a plant might do better without."""
    needed = {
        "biomass": ON_BIOMASS,
        "solar_heat": COLLECTORS,
        "solar_heat_and_pv": ("pv",),
        "compression_pv": ("pv",),
        "solar_only": ("pv",),
    }.get(approach.name, approach.equipment)
    if not set(needed) & set(approach.equipment) or not approach.chillers:
        return Option(approach, None, [reason("switched_off")]), []
    refusals: dict[str, Reason] = {}
    plants: list[tuple[Candidate, Bounds]] = []
    for case, layout in _layouts(premises, approach, refusals):
        bounds = _least_sun(layout, approach)
        for share, power_share in _shares(premises, layout, approach):
            draft = sized(premises, case, layout, share, bounds, power_share)
            if plant := draft and verified(premises, draft, share, catalogue):
                plants.append((replace(plant, baseline=baseline), bounds))
                break
        else:
            if approach.name == "waste_heat":
                refusals["waste"] = reason("too_little_waste_heat")
    doubtful = sorted({name for plant, _ in plants for name in _doubtful(plant, premises)})
    if plants and (mill := premises.mill):
        least_t = min(plant.burnt_t for plant, _ in plants)
        refusals = {"mill": reason("mill_gives_too_little", t=least_t, most_t=mill.most_even_t)}
        plants = [pair for pair in plants if pair[0].burnt_t <= mill.most_even_t]
    if not plants:
        return Option(approach, None, list(refusals.values()) or [reason("load_not_met")]), doubtful
    plant, bounds = max(plants, key=lambda pair: _npv_usd(pair[0]))
    if approach.name == "biomass" and not plant.design.sizes.keys() & ON_BIOMASS:
        return Option(approach, None, [reason("waste_heat_suffices")]), []
    return Option(approach, plant, list(_notes(plant, approach, bounds))), doubtful


def _notes(plant: Candidate, approach: Approach, bounds: Bounds) -> Iterator[Reason]:
    layout, made_kwh = plant.draft.last, plant.design.made_kwh
    for item, least, _ in bounds:
        if plant.draft.sizes[item] <= 1.05 * least:
            code = "pv_forced" if item == "pv" else "collectors_forced"
            yield reason(code, item=item, share=LEAST_SOLAR_SHARE)
    if plant.share < 1:
        yield reason("part_of_load", share=plant.share)
    if approach.name == "waste_heat" and "gas_boiler" in plant.design.sizes:
        gas = made_kwh["gas_boiler"][0] / sum(made_kwh[n][0] for n in layout.making(Carrier.HEAT))
        yield reason("gas_share", share=gas)
    if layout.served is Carrier.POWER:
        yield reason("rankine_forced")
    if plant.unrounded is not None:
        exact = replace(plant.unrounded, baseline=plant.baseline)
        rounded_usd, exact_usd = _npv_usd(plant), _npv_usd(exact)
        is_costly = plant.accounts.capital.capex_usd[0] > 1.05 * exact.accounts.capital.capex_usd[0]
        if is_costly or rounded_usd < 0 < exact_usd:
            yield reason("sizes_rounded", exact_usd=exact_usd, usd=rounded_usd)


def _layouts(
    premises: Premises, approach: Approach, refusals: dict[str, Reason]
) -> Iterator[tuple[DesignCase, Layout]]:
    """Each chiller on its usual hot water, and on what a mill's cooler heat can give."""
    site, usual = premises.study.site, premises.case
    for chiller in approach.chillers:
        cases, key = [usual], f"{chiller}_hot_water_c"
        reach_c = site.waste_heat_c - ProcessHeat().approach_k
        has_stream = site.waste_heat_kw and "process_heat" in approach.equipment
        if has_stream and getattr(usual.equipment, key, 0) > reach_c:
            cases.append(replace(usual, equipment=with_value(usual.equipment, key, reach_c)))
        for case in cases:
            screen = Screen(case, premises.basis, [premises.mean_kw], 1 / premises.mean_kw)
            for layout in screen.worth_sizing(chiller, approach.equipment):
                yield case, layout
            refusals |= screen.refusals


def _drive_kwh(layout: Layout) -> float:
    return float(layout.load_kw @ layout.hourly(str(layout.core), "input_per_kwh"))


def _shares(
    premises: Premises, layout: Layout, approach: Approach
) -> Iterator[tuple[float, float]]:
    """The shares of the load to try: the plant's, and the least that a Rankine unit makes of that.

    Gas makes up what waste heat lacks, as is usual.
    """
    if (
        approach.name != "waste_heat"
        or (layout.sells and "cogeneration" in layout.sources)
        or "gas_chp" in layout.sources
    ):
        yield 1.0, LEAST_POWER_SHARE
        return
    free_kwh = sum(layout.hourly(n, "community_yield").sum() for n in _WASTE if n in layout.sources)
    share = min(WASTE_USED_SHARE * free_kwh / premises.mean_kw / _drive_kwh(layout), 1.0)
    while share >= LEAST_SHARE:
        if layout.served is Carrier.POWER or "gas_boiler" in layout.sources:
            # PV and diesel, or gas, are part of the plant, which so serves the whole load.
            yield 1.0, min(share / 2, LEAST_POWER_SHARE)
            return
        yield share, LEAST_POWER_SHARE
        share *= SMALLER_SHARE


def _least_sun(layout: Layout, approach: Approach) -> Bounds:
    power_kwh = float(layout.load_kw @ layout.hourly(str(layout.core), "power_per_kwh"))
    needs_kwh = {
        "solar_heat": dict.fromkeys(COLLECTORS, _drive_kwh(layout)),
        "solar_heat_and_pv": dict.fromkeys(COLLECTORS, _drive_kwh(layout)) | {"pv": power_kwh},
        "compression_pv": {"pv": _drive_kwh(layout)},
    }.get(approach.name, {})
    yields_kwh = {
        n: layout.hourly(n, "available_kw").sum() for n in needs_kwh if n in layout.sources
    }
    return tuple(
        (name, float(LEAST_SOLAR_SHARE * needs_kwh[name] / kwh), None)
        for name, kwh in yields_kwh.items()
        if kwh > 0
    )


def _given(premises: Premises, approach: Approach, baseline: Design) -> Option:
    """The user's sizes stand, whatever they leave unmet. Only back-up power is added."""
    given, case, (chiller,) = premises.study.given_sizes, premises.case, approach.chillers
    screen = Screen(case, premises.basis, [premises.mean_kw], 1 / premises.mean_kw)
    chosen = screen.best_layout(chiller, approach.equipment)
    if chosen is None:
        raise InputError(f"sizes.{chiller}:").because(screen.refusals[chiller])
    layout = case.last_layout(replace(chosen.kit, equipment=approach.equipment))
    for name in given:
        absent = name == "gas_boiler" and not premises.study.offers(name)
        if name not in layout.sized or absent:
            why = (
                "needs prices.gas_usd_per_kwh"
                if absent
                else f"cannot serve a {ITEMS[chiller].label} here"
            )
            raise InputError(
                worded(
                    "sizes.{name}: the {label} {why}. Leave it out.",
                    name=name,
                    label=ITEMS[name].label,
                    why=why,
                )
            )
    if not layout.making(layout.drive):
        raise InputError(
            worded("[sizes] gives the chiller no heat. Add a boiler, collectors or waste heat.")
        )

    each = {name: size / premises.mean_kw for name, size in given.items()}
    # Pumps and fans must have their power, so an engine that is too small for them is enlarged.
    open_ended = (
        {"diesel"} if layout.drive is Carrier.HEAT or premises.study.offers("grid") else set()
    )
    bounds = tuple((n, size, None if n in open_ended else size) for n, size in each.items())
    draft = sized(premises, case, layout, 1.0, bounds, power_share=0)
    assert draft is not None
    design = premises.over_the_years(as_it_is(draft, premises.basis), case.equipment)
    if not design.drive_kwh.all():
        raise InputError(
            worded("The plant of [sizes] makes nothing at this site: it gets no heat.")
        )
    notes = []
    if (engine_kw := draft.sizes["diesel"] * premises.mean_kw) > 1.01 * given.get("diesel", 0):
        notes.append(reason("engine_added", kw=engine_kw))
    if given[chiller] < (least_kw := premises.study.costs[chiller].smallest_size):
        notes.append(reason("priced_as_smallest", chiller=chiller, kw=least_kw))
    if design.unmet_share[0] > 0.02:
        notes.append(reason("load_unmet", share=design.unmet_share[0]))
    plant = Candidate(premises, draft, design, baseline=baseline)
    if premises.mill and plant.burnt_t > (most_t := premises.mill.most_even_t):
        raise InputError(worded("The plant of [sizes]:")).because(
            reason("mill_gives_too_little", t=plant.burnt_t, most_t=most_t)
        )
    return Option(approach, plant, notes)
