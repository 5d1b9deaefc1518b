"""The plants among which the baseline is chosen, the same for a plan and for a site study.

They ignore the study's switches, so that turning a technology off cannot weaken the baseline.
"""

from dataclasses import replace

from ...datasets.reasons import Reason
from ...plants.costs import BASELINE_CHILLER, COLD_STORAGE
from ...regions.services import Service
from ..simulation.system import Kit
from .basis import Basis
from .cost_coefficients import BASELINE_VARIANTS, NO_COLD_STORAGE
from .design_case import DesignCase
from .minigrid import power_only
from .screening import Screen
from .sweep import Draft, drafts_of


def baseline_kit(service: Service, basis: Basis) -> Kit:
    """Its sink is still to be chosen."""
    if service is Service.POWER:
        return power_only(basis)
    supply = ("diesel",) if basis.tariff is None else ("grid", "diesel")
    return Kit(BASELINE_CHILLER, None, (*supply, *COLD_STORAGE))


def baseline_drafts(case: DesignCase, basis: Basis) -> tuple[list[Draft], dict[str, Reason]]:
    """Each condenser at each sizing, and the reason if there is none."""
    screen, usual = Screen(case, basis), baseline_kit(case.service, basis)
    kits = [usual]
    if usual.core is not None:
        kits = [layout.kit for layout in screen.worth_sizing(usual.core, usual.equipment)]
    cases = [(variant, 0.0) for variant in BASELINE_VARIANTS]
    drafts = [draft for kit in kits for draft in drafts_of(case, kit, cases, basis)]
    for kit in kits:
        if basis.packaged_units and case.service is Service.SPACE_COOLING and kit.sink is None:
            unstored = drafts_of(case, kit, [(NO_COLD_STORAGE, 0.0)], basis)
            drafts += [replace(draft, is_split=True) for draft in unstored]
    return drafts, screen.refusals
