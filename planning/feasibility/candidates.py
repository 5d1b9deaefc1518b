"""One kit built at a site: sized or as given, rounded to whole units, verified and costed."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..economics.baseline import Baseline
from ..economics.cashflow import Accounts
from ..economics.footprint import Residues
from ..simulation.design import Design
from ..simulation.system import Layout, connected
from ..sizing.cost_coefficients import LEAST_POWER_SHARE, Variant, coefficients_for
from ..sizing.design_case import DesignCase
from ..sizing.model import SizingModel
from ..sizing.sweep import Draft, drafts_of
from ..sizing.verification import verify
from .premises import Premises
from .whole_units import Catalogue, Order, order_units

Bounds = tuple[tuple[str, float, float | None], ...]


@dataclass(frozen=True, eq=False)
class Candidate:
    """It serves `share` of the load in every hour, and the baseline serves the rest."""

    premises: Premises
    draft: Draft
    design: Design
    share: float = 1.0
    orders: dict[str, Order] = field(default_factory=dict)
    baseline: Design | None = None
    unrounded: "Candidate | None" = None

    @property
    def load_kw(self) -> float:
        return self.share * self.premises.mean_kw

    @property
    def burnt_t(self) -> float:
        """Its residues, in the year that it burns most."""
        return float(self.accounts.footprint.biomass_t.max())

    @cached_property
    def accounts(self) -> Accounts:
        """Without a baseline, it is the baseline."""
        premises, design, outlook = self.premises, self.design, self.premises.outlook
        at, whole = premises.placed(self.load_kw), premises.placed(premises.whole_kw)
        if self.baseline is None and premises.is_valued_at_baseline:
            # It is what happens without a project, and so the zero of every view.
            finance = replace(outlook.finance, collected_share=1.0, baseline_collected_share=1.0)
            finance = replace(finance, fee_indexation=1.0)
            policy = replace(outlook.policy, grant_share=0.0)
            outlook = replace(outlook, finance=finance, policy=policy)
        serves_all = self.baseline or design, np.zeros(1, int), np.ones((1, 1))
        baseline = Baseline(at if self.baseline is None else whole, [serves_all].copy)
        fuel = premises.place.fuel_t_per_mwh, premises.study.site.haul_km
        residues = Residues(*(np.full((1, 1), figure) for figure in fuel))
        return Accounts.of(design, at, baseline, residues, outlook)


def sized(
    premises: Premises,
    case: DesignCase,
    layout: Layout,
    share: float,
    bounds: Bounds = (),
    power_share: float = LEAST_POWER_SHARE,
) -> Draft | None:
    """The least-cost sizes. Where collectors join an engine, they are found again as joined."""
    load_kw, basis = share * premises.mean_kw, premises.basis
    variant = Variant(
        size_kw=float(np.quantile(layout.load_kw, 0.9)) * load_kw or load_kw,
        carbon_usd_per_t=float(
            premises.outlook.calendar.levelled(premises.outlook.carbon_usd_per_t)
        ),
        bounds=bounds,
        power_share=power_share,
    )
    drafts = drafts_of(case, layout.kit, [(variant, 1 / load_kw)], basis)
    if not drafts:
        return None
    (draft,) = drafts
    joined = connected(draft.last, draft.sizes, draft.community_ratio)
    if joined is not draft.last:
        coefficients = coefficients_for(joined, basis, variant, draft.community_ratio)
        draft.sizes = SizingModel(joined, case.days).solve(coefficients)
    return draft


def verified(
    premises: Premises, draft: Draft, share: float, catalogue: Catalogue
) -> Candidate | None:
    """In sizes that can be bought: a catalogue's units, or at least the smallest machine."""
    design = verify(draft, premises.basis)
    if design is None:
        return None
    load_kw, costs = share * premises.mean_kw, premises.outlook.costing.costs
    sizes = {item: size * load_kw for item, size in draft.sizes.items()}
    orders, core = order_units(sizes, catalogue, costs), draft.last.core
    bought = {item: order.size for item, order in orders.items()}
    if core is not None and core not in orders and sizes[core] < costs[core].smallest_size:
        bought[core] = costs[core].smallest_size
    exact = Candidate(premises, draft, premises.over_the_years(design, draft.case.equipment), share)
    if not bought:
        return exact
    rounded = _rounded(draft, {item: size / load_kw for item, size in bought.items()})
    whole = verify(rounded, premises.basis)
    if whole is None:
        return exact
    whole = replace(whole, units={item: order.machines for item, order in orders.items()})
    whole = premises.over_the_years(whole, draft.case.equipment)
    return Candidate(premises, rounded, whole, share, orders, unrounded=exact)


def _rounded(draft: Draft, ordered: dict[str, float]) -> Draft:
    """Back-up power and built-in storage grow with the machines that they serve."""
    growth = {item: size / draft.sizes[item] for item, size in ordered.items()}
    sizes = draft.sizes | ordered
    for item in sizes.keys() & {"diesel", "grid"}:
        sizes[item] *= max(growth.values())
    head = draft.last.head
    if head and head.built_in_storage:
        storage, kwh_per_kw = head.built_in_storage
        sizes[storage] = kwh_per_kw * sizes[str(draft.last.core)]
    return replace(draft, sizes=sizes, kept=frozenset(ordered))
