"""The prices at which plants are sized, varied so that siting has designs to choose among.

They do not depend on the study's budget or carbon price. The library is then the same under every
policy, so a higher carbon price or a looser budget can only move the plan one way.
"""

from dataclasses import dataclass

from ...plants.costs import COLD_STORAGE
from ...plants.equipment import BOUGHT, Carrier
from ..simulation.system import Layout
from .basis import Basis
from .model import CostCoefficients

LEAST_POWER_SHARE = 0.3


@dataclass(frozen=True)
class Variant:
    """A class of size, and multiples of the true prices. No `residues` means none for sale.

    `bounds` holds a piece of equipment between a least and a most size. A Rankine unit makes at
    least `power_share` of its load: PV and diesel alone are its baseline, not a design for it.
    """

    size_kw: float = 300.0
    residues: float | None = 1.0
    capital: float = 1.0
    carbon_usd_per_t: float = 0.0
    bounds: tuple[tuple[str, float, float | None], ...] = ()
    power_share: float = LEAST_POWER_SHARE


USUAL = Variant()
EXPENSIVE_CAPITAL = Variant(capital=1.6)
EXPENSIVE_CARBON = Variant(carbon_usd_per_t=200.0)
EXPENSIVE_RESIDUES, NO_RESIDUES = Variant(residues=3.0), Variant(residues=None)
VARIANTS = (EXPENSIVE_CAPITAL, USUAL, EXPENSIVE_CARBON, EXPENSIVE_RESIDUES, NO_RESIDUES)
# A baseline that costs more than it need would flatter every plant. The model cannot see an
# engine's losses at part load, so the best in the hourly run is often one sized for expensive
# capital.
BASELINE_VARIANTS = (Variant(capital=4.0), EXPENSIVE_CAPITAL, USUAL)
# Split air conditioners store no cold.
NO_COLD_STORAGE = Variant(bounds=tuple((name, 0.0, 0.0) for name in COLD_STORAGE))
# For power and for cooled soil, where the question is rather whether any plant pays.
FEW_VARIANTS = (USUAL, NO_RESIDUES)


def coefficients_for(
    layout: Layout, basis: Basis, variant: Variant, community_ratio: float
) -> CostCoefficients:
    """Marginal costs in this variant. A core's accessories are priced with it."""

    def annual_usd(item: str) -> float:
        if item == "grid" and basis.tariff:
            return 12 * basis.tariff.demand_usd_per_kw_month
        if item not in basis.costs:
            return 0.0
        cost = basis.costs[item]
        yearly_share = variant.capital * basis.recovery_factor(item) + cost.upkeep_share
        usd = cost.marginal_usd_per_unit(variant.size_kw) * yearly_share
        return basis.capital_weight * (usd + basis.rent_usd(item, 1.0))

    size_usd = {name: annual_usd(name) for name in layout.sized}
    if layout.core and layout.head:
        size_usd[layout.core] += sum(annual_usd(i) * n for i, n in layout.accessories.items())
        leak_t = layout.head.leak_kg_co2e_per_kw_year / 1000
        size_usd[layout.core] += variant.carbon_usd_per_t * leak_t

    bought: dict[Carrier, float | None] = dict.fromkeys(BOUGHT)
    for name, source in layout.sources.items():
        multiple = variant.residues if source.takes == Carrier.BIOMASS else 1.0
        if source.takes and multiple is not None:
            carbon_usd = variant.carbon_usd_per_t * basis.kg_co2e_per_kwh[source.takes] / 1000
            om_usd = basis.variable_usd_per_kwh(name) / layout.hourly(name, "input_per_kwh").mean()
            bought[source.takes] = multiple * basis.usd_per_kwh[source.takes] + carbon_usd + om_usd
    bounds = {name: (least, most) for name, least, most in variant.bounds if name in size_usd}
    makes_power = layout.core is not None and layout.served is Carrier.POWER
    return CostCoefficients(
        size_usd,
        bought,
        basis.water_usd_per_m3 / 1000,
        community_ratio,
        bounds,
        output_usd_per_kwh=sum(annual_usd(i) * n for i, n in layout.storing_sinks(1.0).items()),
        least_output_kwh=makes_power * variant.power_share * float(layout.load_kw.sum()),
    )
