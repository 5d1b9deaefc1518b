"""The mini-grid of one village, without its cold store and with it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.errors import InputError
from ...plants.costs import CHILLERS
from ...plants.equipment import Carrier
from ...regions.services import Service
from ..economics.products import CRATE_T
from ..economics.scope_of_supply import sizes_to_buy, staff
from ..minigrid.money import COLUMNS, Books, Local, off_grid, totals
from ..minigrid.systems import (
    ON_HEAT,
    ON_POWER,
    Cooling,
    System,
    Year,
    run,
    sized,
    supplies_of,
    verified,
)
from ..runtime.progress import Progress, track
from ..simulation.system import Kit
from ..sizing.cost_coefficients import Variant
from ..sizing.screening import Screen
from ..sizing.sweep import Draft
from ..sizing.verification import verify
from .premises import Premises, village_kw

# The LP sees no losses at part load, and no run of dull days. The hourly run picks among these.
CAPITAL_MULTIPLES = (0.75, 1.0, 1.5)
OF_COOLING = {
    **{"cooling_kw": 2, "cooling_mwh_per_year": 3, "engine_heat_mwh_per_year": 3},
    **{"cooling_capex_usd": 0, "cooling_own_usd_per_year": 0, "cooling_usd_per_year": 0},
    **{
        "cooling_biomass_t_per_year": 2,
        "lcoc_usd_per_kwh": 4,
        "break_even_fee_usd_per_crate_day": 4,
    },
}


def minigrid_table(premises: Premises, progress: Progress) -> pd.DataFrame | None:
    """A row for the village alone, for its cheapest cooling, and for the other kind of cooling."""
    study = premises.study
    if study.site.households is None:
        return None
    supplies = supplies_of(study.offers)
    trials = [(supply, kit) for kit in (None, *_kits(premises)) for supply in supplies]
    found = pd.DataFrame(
        row
        for supply, kit in track(trials, "Sizing the mini-grid", progress)
        for row in _rows(premises, supply, kit)
    ).reindex(columns=["chiller", *COLUMNS, *OF_COOLING])
    if not (found.chiller == "none").any():
        raise InputError("No mini-grid can serve this load. Check site.power_file.")
    found = found.assign(usd=found.cost_usd_per_year + found.cooling_own_usd_per_year.fillna(0))
    kind = found.chiller.where(found.chiller.isin(["none", "compression"]), "absorption")
    best = found.loc[found.groupby(kind).usd.idxmin()]
    best = pd.concat(
        [best[best.chiller == "none"], best[best.chiller != "none"].sort_values("usd")]
    )
    best.insert(0, "case", ["without_cooling", "with_cooling", "with_other_cooling"][: len(best)])
    return best.drop(columns="usd").round(COLUMNS | OF_COOLING).reset_index(drop=True)


def _kits(premises: Premises) -> list[Kit]:
    study = premises.study
    if premises.case.service is Service.POWER:
        return []
    on_heat = [name for name in CHILLERS if name != "compression" and study.offers(name)]
    equipment, on_power = (tuple(filter(study.offers, names)) for names in (ON_HEAT, ON_POWER))
    screen = Screen(premises.case, premises.basis, [premises.mean_kw], 1 / premises.mean_kw)
    kits = screen.shortlist(on_heat, (*equipment, "diesel"))
    return [Kit("compression", None, on_power), *(replace(k, equipment=equipment) for k in kits)]


def _rows(premises: Premises, supply: tuple[str, ...], kit: Kit | None) -> Iterator[dict[str, Any]]:
    study, homes_kw = premises.study, village_kw(premises.study)
    mean_kw, basis = float(homes_kw.mean()), off_grid(premises.basis, premises.study)
    case = replace(premises.case, conditions=replace(premises.case.conditions, tariff=None))
    least = (("gasifier", study.costs["gasifier"].smallest_size / mean_kw, None),)
    carbon_usd = study.policy.carbon_price_usd_per_t
    variants = [Variant(mean_kw, 1.0, m, carbon_usd, least) for m in CAPITAL_MULTIPLES]
    load_kw = homes_kw / mean_kw / (1 - study.minigrid.loss_share)
    cooling = None if kit is None else Cooling(case, kit, premises.mean_kw / mean_kw)
    drafts = sized(load_kw, case.conditions, supply, cooling, basis, variants)
    if not (systems := [system for system in verified(drafts, basis) if system]):
        return
    t_per_mwh = premises.place.fuel_t_per_mwh
    usd_per_t = basis.usd_per_kwh[Carrier.BIOMASS] * 1000 / t_per_mwh
    figures = (mean_kw, study.site.households, 1.0, usd_per_t)
    local = Local(*np.array(figures, float)[:, None], t_per_mwh)  # type: ignore[call-arg]
    books, year = Books(study, basis), run(systems, basis, study.operation.steady_use)
    for n, system in enumerate(systems):
        row = {k: v[0] for k, v in books.of_power(totals(system, year, n), local).items()}
        if kit is not None:
            tariff = study.minigrid.tariff_usd_per_kwh
            price = row["lcoe_usd_per_kwh"] if tariff is None else tariff
            bill_usd = 1000 * row["cooling_power_mwh_per_year"] * price
            row |= _of_cooling(premises, books, system, year, n, mean_kw, bill_usd)
        yield row | {"chiller": kit.core if kit else "none"}


def _of_cooling(
    premises: Premises,
    books: Books,
    system: System,
    year: Year,
    column: int,
    homes_kw: float,
    bill_usd: float,
) -> dict[str, float]:
    """The cold store's own books. It buys its power, and has the engines' heat for nothing."""
    study, basis, layout, cold = premises.study, books.basis, system.cold, year.cold
    assert layout is not None
    assert cold is not None
    draft = Draft(premises.case, layout, layout, system.sizes_of(layout), 0.0)
    design = verify(draft, basis, as_given=True)
    assert design is not None
    per_kw = homes_kw / premises.mean_kw
    design = replace(
        design, sizes={n: s * per_kw for n, s in design.sizes.items() if n != "diesel"}
    )
    at = premises.placed(premises.mean_kw)
    sizes = sizes_to_buy(design, at, study.project, study.equipment.pipe_m_per_kw)
    owned = books.owned({name: size for name, size in sizes.items() if name != "diesel"})

    def yearly(flows: dict[str, np.ndarray], name: str) -> float:
        return homes_kw * float(flows[name][:, column].sum()) if name in flows else 0.0

    burnt_kwh = yearly(cold.taken, "boiler")
    water_m3 = sum(yearly(cold.water_litres, name) for name in cold.water_litres) / 1000
    own_usd = (
        owned.usd_per_year[0]
        + staff(design, at, sizes, study.operation)[0] * study.operation.wage_usd_per_year
        + burnt_kwh * basis.usd_per_kwh[Carrier.BIOMASS]
        + yearly(cold.made, "boiler") * basis.variable_usd_per_kwh("boiler")
        + water_m3 * basis.water_usd_per_m3
    )
    cold_kwh = homes_kw * float((cold.load - cold.unmet)[:, column].sum())
    goods = premises.load.goods_per_kw
    crate_days = goods.tonne_days * premises.mean_kw * study.operation.steady_use / CRATE_T
    is_store = crate_days > 0 and not goods.ice_t
    return {
        "cooling_kw": design.rated_kw * premises.mean_kw,
        "cooling_mwh_per_year": cold_kwh / 1000,
        "engine_heat_mwh_per_year": yearly(cold.made, "waste_heat") / 1000,
        "cooling_capex_usd": owned.capex_usd[0],
        "cooling_own_usd_per_year": own_usd,
        "cooling_usd_per_year": own_usd + bill_usd,
        "cooling_biomass_t_per_year": burnt_kwh / 1000 * premises.place.fuel_t_per_mwh,
        "lcoc_usd_per_kwh": (own_usd + bill_usd) / cold_kwh,
        "break_even_fee_usd_per_crate_day": (own_usd + bill_usd) / crate_days
        if is_store
        else np.nan,
    }
