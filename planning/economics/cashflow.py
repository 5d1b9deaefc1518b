"""The cash of plants of one design, year by year."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...plants.arrays import Array
from ...regions.services import Service
from ..result.columns import CASH_PARTS, OUTPUT_INCOME, RUNNING, TRANSFERS
from ..simulation.design import Design
from .baseline import Baseline
from .capital import Capital
from .financing import owners_cash
from .footprint import Footprint, Residues
from .income import Income
from .outlook import Outlook
from .placement import Placement, Plants
from .products import earns_fees
from .variable_costs import VariableCosts

_WORTH = {Service.SOIL_COOLING: "crop_income_usd", Service.POWER: "power_value_usd"}


class PresentValues(NamedTuple):
    """For each plant, in the base year. `transfers_usd` are grants, credits and carriage that is
    repaid.
    """

    income_usd: Array
    transfers_usd: Array
    costs_usd: Array

    @property
    def npv_usd(self) -> Array:
        return self.income_usd + self.transfers_usd - self.costs_usd


@dataclass(frozen=True, eq=False)
class Accounts:
    """The one set of books. Arrays have a row for each plant, and a column for each year."""

    plants: Plants
    baseline: Baseline
    residues: Residues
    outlook: Outlook

    @classmethod
    def of(
        cls, design: Design, at: Placement, baseline: Baseline, residues: Residues, outlook: Outlook
    ) -> "Accounts":
        return cls(Plants(design, at, outlook.calendar), baseline, residues, outlook)

    def under(self, outlook: Outlook) -> "Accounts":
        """At other prices. What the plants do is the same, as long as the calendar is."""
        same = outlook.calendar is self.plants.calendar
        plants = self.plants if same else replace(self.plants, calendar=outlook.calendar)
        return replace(self, plants=plants, outlook=outlook)

    def with_outages(self, ratio: float) -> "Accounts":
        """On a grid that fails for so many times as long."""
        parts = [(d.with_outages(ratio), rows, shares) for d, rows, shares in self.baseline.parts]
        baseline = Baseline(self.baseline.at, parts.copy, self.baseline.rows, self.baseline.planned)
        design = self.plants.design.with_outages(ratio)
        return replace(self, plants=replace(self.plants, design=design), baseline=baseline)

    @cached_property
    def capital(self) -> Capital:
        plants = self.plants
        return Capital(self.outlook.costing.purchases(plants), plants.calendar, plants.at.build)

    @cached_property
    def income(self) -> Income:
        return Income(self.plants, self.baseline, self.outlook)

    @cached_property
    def footprint(self) -> Footprint:
        return Footprint(self.plants, self.baseline, self.residues, self.outlook)

    @cached_property
    def variable(self) -> VariableCosts:
        return self.outlook.costing.variable(self.plants)

    @cached_property
    def items_bought(self) -> set[str]:
        """By these plants, or by their baseline."""
        every = self.plants, *self.baseline.plants(self.outlook.calendar)
        return {item for plants in every for item in self.outlook.costing.sizes(plants)}

    @cached_property
    def _fixed(self) -> dict[str, tuple[Array, Array]]:
        return self.outlook.costing.fixed(self.plants, self.capital.purchases)

    @cached_property
    def annual_usd(self) -> dict[str, Array]:
        """The parts that these plants have every year. Income is positive."""
        running = self.variable.by_part()
        for part, (amount, usd) in self._fixed.items():
            running[part] = amount[:, None] * usd * self.plants.running + running.get(part, 0)
        return self._local_usd | {f"{part}_usd": -usd for part, usd in running.items()}

    @cached_property
    def _local_usd(self) -> dict[str, Array]:
        """Those that follow from their customers and from their residues."""
        outlook, income = self.outlook, _WORTH.get(self.plants.design.service, "cooling_value_usd")
        parts = {income: self.income.worth_usd * outlook.finance.collected_share}
        if outlook.carbon_usd_per_t.any():
            parts["carbon_credit_usd"] = self.footprint.co2_avoided_t * outlook.carbon_usd_per_t
        # A fee is paid at the store's door, so its customers bear the carriage.
        if self.variable.carriage_usd is not None and earns_fees(self.plants, outlook):
            parts["carriage_repaid_usd"] = self.variable.carriage_usd
        return parts | {part: -usd for part, usd in self.footprint.costs_usd().items()}

    def _owning_usd(self, rate: float | None) -> Array:
        """Capital and fixed running costs, in the base year."""
        calendar, build = self.plants.calendar, self.plants.at.build
        worth = calendar.running * calendar.discount(rate)
        running_usd = (amount * (worth @ usd)[build] for amount, usd in self._fixed.values())
        return sum(running_usd, self.capital.value_usd(rate))

    @property
    def own_carbon_usd(self) -> Array:
        """By year, the credit that its own emissions take from it as it runs."""
        footprint = self.footprint
        net_t = footprint.co2_t - footprint.sold_co2_t
        return net_t * self.outlook.carbon_usd_per_t - self.leak_carbon_usd

    @property
    def leak_carbon_usd(self) -> Array:
        """The same for its refrigerant, which leaks whatever its use."""
        return self.outlook.emissions.refrigerant_co2_t(self.plants) * self.outlook.carbon_usd_per_t

    def standing_costs_usd(self) -> Array:
        """In the base year, the part of its fuel, power and water that an empty store uses too."""
        usd = sum(
            self.footprint.costs_usd().values(), self.variable.of_inputs() + self.own_carbon_usd
        )
        return (usd * self.plants.standing_share) @ self.outlook.calendar.discount()

    def _grant_usd(self, rate: float | None) -> Array | float:
        grant_share = self.outlook.policy.grant_share
        return grant_share and grant_share * self.capital.full_grant_usd(rate)

    def fixed_costs_usd(self) -> Array:
        """In the base year, all that does not follow the output, less any grant."""
        leak_usd = self.leak_carbon_usd @ self.outlook.calendar.discount()
        return self._owning_usd(None) - self._grant_usd(None) + leak_usd

    def present_values(self, rate: float | None = None) -> PresentValues:
        discount, none = self.outlook.calendar.discount(rate), np.zeros(len(self.plants.at.build))
        parts = {part: usd @ discount for part, usd in self._local_usd.items()}
        income_usd, credits_usd, residues_usd = (
            sum((parts[part] for part in kind if part in parts), none)
            for kind in (OUTPUT_INCOME, TRANSFERS, RUNNING)
        )
        costs_usd = sum(self.variable.present(discount).values(), self._owning_usd(rate))
        return PresentValues(
            income_usd, credits_usd + self._grant_usd(rate), costs_usd - residues_usd
        )

    @cached_property
    def cash(self) -> dict[str, Array]:
        """Each part, and `net_usd`."""
        cash = dict.fromkeys(CASH_PARTS, np.zeros(self.plants.age.shape)) | self.annual_usd
        cash |= self.capital.cash(self.outlook.policy.grant_share)
        # Whole cents, so that the published rows give exactly the published NPV. Adding zero
        # clears the sign of a negative zero.
        cash = {part: usd.round(2) + 0.0 for part, usd in cash.items()}
        return cash | {"net_usd": np.sum(list(cash.values()), axis=0).round(2)}

    def owners_cash(
        self, grant_usd: Array | None = None, loan: Array | None = None
    ) -> dict[str, Array]:
        """With this grant on top of the study's, and this loan if it is not to be sized."""
        cash, age, outlook = self.cash, self.plants.age, self.outlook
        if grant_usd is not None:
            cash = cash | {"grant_usd": cash["grant_usd"] + grant_usd[:, None] * (age == 0)}
        return owners_cash(cash, age, outlook.finance, outlook.grace_years, loan)

    @cached_property
    def financed(self) -> dict[str, Array]:
        """The owner's cash over the life of the plants, before any subsidy."""
        return self.over_life.owners_cash()

    @cached_property
    def further_grant_usd(self) -> Array:
        """In the build year, what the NPV lacks of zero, as far as the owner's capex goes."""
        own_usd = -(self.cash["investment_usd"] + self.cash["grant_usd"]).sum(axis=1)
        return np.clip(-self.plants.present(self.cash["net_usd"]), 0, own_usd.clip(0))

    @cached_property
    def blended(self) -> dict[str, Array]:
        """The owner's cash with that grant."""
        grant_usd = self.further_grant_usd
        return self.over_life.owners_cash(grant_usd) if grant_usd.any() else self.financed

    @property
    def life_years(self) -> int:
        """As long as the main machine lasts, or the loan runs."""
        costs, design = self.outlook.costing.costs, self.plants.design
        items = [design.core] if design.core in costs else design.sizes.keys() & costs
        return max([self.outlook.finance.loan_years, *(costs[item].life_years for item in items)])

    @cached_property
    def over_life(self) -> "Accounts":
        """For so long, wherever the end year falls."""
        return self.under(self.outlook.over_life(self.life_years))
