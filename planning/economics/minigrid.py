"""A mini-grid's cash over its life, in the parts and by the rules of a plant's.

Arrays have a row for each village, and a column for each year from the base year to its last.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import Cost
from ...plants.engines.diesel_set import fuel_by_size
from ...plants.equipment import Carrier
from ...plants.fuels import DIESEL_KWH_PER_LITRE
from ..result.columns import CASH_PARTS, MINIGRID_SIZES, OUTPUT_INCOME
from ..study.minigrid import MinigridSettings
from .capital import purchase
from .costing import WAGE
from .discounting import internal_rates
from .financing import least_dscr, owners_cash, real_loan_usd
from .outlook import Outlook
from .periods import Calendar
from .price_paths import GRID

TARIFF = "minigrid.tariff_usd_per_kwh"


class Villages(NamedTuple):
    """For each. The diesel's factor and the residues' extra are against the study's prices."""

    households: Array
    diesel_factor: Array
    extra_usd_per_t: Array
    haul_km: Array
    travel_hours: Array
    t_per_mwh: Array


@dataclass(frozen=True, eq=False)
class Terms:
    """What mini-grids pay for things, until their `last_year`. They then get this share of what
    their equipment is still worth.
    """

    outlook: Outlook
    settings: MinigridSettings
    at: Villages
    engine_size_exponent: float
    last_year: int
    salvage_share: float = 1.0

    @cached_property
    def calendar(self) -> Calendar:
        whole = self.outlook.calendar
        return Calendar(np.array([whole.starts[0], self.last_year]), whole.rate, every_year=True)

    def own_years(self, by_year: Array) -> Array:
        return by_year[..., : len(self.calendar.years)]

    def price(self, key: str) -> Array:
        return self.own_years(self.outlook.price(key))

    @cached_property
    def usd_per_kwh(self) -> dict[str, Array]:
        """By part of the cash flow, for the fuel or the power that is bought."""
        outlook, at, costing = self.outlook, self.at, self.outlook.costing
        remote = at.diesel_factor * costing.prices.diesel_rise(at.travel_hours)
        t_per_kwh = at.t_per_mwh[:, None] / 1000
        diesel_usd = costing.paths.usd_per_kwh(Carrier.DIESEL, outlook.calendar.years)
        usd = {
            "diesel_usd": remote[:, None] * diesel_usd,
            "residue_usd": t_per_kwh * outlook.local_usd_per_t(at.extra_usd_per_t[:, None]),
            "haulage_usd": t_per_kwh
            * at.haul_km[:, None]
            * outlook.haulage_usd_per_t_km(at.travel_hours),
            "grid_usd": outlook.price(GRID)[None],
        }
        return {part: self.own_years(each) for part, each in usd.items()}

    @cached_property
    def co2_t_per_kwh(self) -> dict[str, Array]:
        """By the flow of a mini-grid that emits it."""
        emissions, at = self.outlook.emissions, self.at
        kg, years = emissions.kg_co2e_per_kwh, np.ones((1, len(self.calendar.years)))
        hauled_t = emissions.haulage_co2_t(at.t_per_mwh / 1000 * at.haul_km)[:, None]
        return {
            "diesel_fuel": kg[Carrier.DIESEL] / 1000 * years,
            "gasifier_fuel": (kg[Carrier.BIOMASS] / 1000 + hauled_t) * years,
            "grid": emissions.grid_t_per_kwh(self.calendar) * years,
        }

    def staff_usd(self, has_gasifier: Array | bool) -> Array:
        operation = self.outlook.costing.operation
        staff = np.where(has_gasifier, max(operation.boiler_shifts, 1), 1)
        return np.asarray(staff * (1 + operation.management_share) * self.price(WAGE))

    @property
    def with_soft_costs(self) -> float:
        """On every purchase, as each is a small project of its own."""
        return 1 + self.outlook.costing.project.soft_cost_share

    def runs(self, cost: Cost) -> Array:
        """Years of purchase by years: whether what was bought then is running."""
        return np.asarray(self.calendar.running & (self.calendar.age <= cost.life_years))

    def capital(self, item: str, bought: Array, cost: Cost) -> dict[str, Array]:
        """Of these sizes, in each year but the last. Only the first purchase gets a grant."""
        calendar, grant_share = self.calendar, self.outlook.policy.grant_share
        level = np.broadcast_to(calendar.price_level(cost), bought.shape)
        order = purchase(item, bought.ravel(), cost, level.ravel())
        usd = order.capex_usd.reshape(bought.shape) * self.with_soft_costs
        paid, is_first = usd @ (calendar.age == 0), calendar.age[0] == 0
        owned_usd = usd * (1 - grant_share * is_first[:-1])
        return {
            "investment_usd": -paid * is_first,
            "grant_usd": grant_share * paid * is_first,
            "replacement_usd": -paid * ~is_first,
            "salvage_usd": self.salvage_share * owned_usd @ calendar.first_salvage(cost),
            "upkeep_usd": -order.om_usd.reshape(bought.shape) @ self.runs(cost),
        }

    def lines(self, usd: Array) -> dict[str, Array]:
        """The capital of lines of this price, which are replaced as they wear out."""
        life = self.settings.line_life_years
        cost = Cost(1, upkeep_share=self.settings.line_upkeep_share, life_years=life)
        return self.capital("lines", np.outer(usd, self.calendar.age[0, :-1] % life == 0), cost)


@dataclass(frozen=True, eq=False)
class MinigridBooks:
    """`figures` has the size of each item that is bought in each year, and each flow's kWh.

    The cooling is one more customer, whose own plant is no part of these books. It would not
    connect if its bills had a present value above `anchor_most_usd`.
    """

    figures: Mapping[str, Array]
    terms: Terms
    anchor_most_usd: float = np.inf

    @cached_property
    def _costs(self) -> dict[str, Cost]:
        return {item: self.terms.outlook.costing.costs[item] for item in MINIGRID_SIZES}

    def _bought(self, item: str) -> Array:
        size = self.figures[item][:, :-1]
        return np.maximum(size, self._costs[item].smallest_size * (size > 0))

    @cached_property
    def sizes(self) -> dict[str, Array]:
        """Those that run in each year. The base year has what is built in it."""
        found = {
            item: self._bought(item) @ self.terms.runs(cost) for item, cost in self._costs.items()
        }
        return {
            item: size[:, np.maximum(np.arange(size.shape[1]), 1)] for item, size in found.items()
        }

    def present(self, by_year: Array) -> Array:
        return np.asarray(by_year @ self.terms.calendar.discount())

    @cached_property
    def _diesel_kwh(self) -> Array:
        factor = fuel_by_size(self.sizes["diesel"], self.terms.engine_size_exponent)
        return np.asarray(self.figures["diesel_fuel"] * factor)

    @cached_property
    def _lines(self) -> dict[str, Array]:
        grid = self.terms.settings
        each_usd = grid.connection_usd + grid.line_m_per_household * grid.line_usd_per_km / 1000
        return self.terms.lines(each_usd * self.terms.at.households)

    @cached_property
    def _spent(self) -> dict[str, Array]:
        """All parts of the cash flow but the income."""
        terms, kwh = self.terms, self.figures
        cash = dict.fromkeys(CASH_PARTS, np.zeros(kwh["load"].shape))
        bought = {"diesel_usd": self._diesel_kwh, "grid_usd": kwh["grid"]}
        each = [
            self._lines,
            *(terms.capital(item, self._bought(item), cost) for item, cost in self._costs.items()),
            *(
                {"upkeep_usd": -cost.variable_usd_per_mwh / 1000 * kwh[f"{item}_made"]}
                for item, cost in self._costs.items()
            ),
            {n: -usd * bought.get(n, kwh["gasifier_fuel"]) for n, usd in terms.usd_per_kwh.items()},
            {"staff_usd": -terms.staff_usd(self.sizes["gasifier"] > 0) * terms.calendar.running[0]},
        ]
        for parts in each:
            cash |= {part: cash[part] + usd for part, usd in parts.items()}
        return cash

    @cached_property
    def _to_cover_usd(self) -> Array:
        """The present value of its costs, less any grant."""
        return -self.present(np.sum(list(self._spent.values()), axis=0))

    @cached_property
    def cost_usd(self) -> Array:
        """The same with no grant."""
        outlook = self.terms.outlook
        if not outlook.policy.grant_share:
            return self._to_cover_usd
        ungranted = replace(outlook, policy=replace(outlook.policy, grant_share=0.0))
        return replace(self, terms=replace(self.terms, outlook=ungranted)).cost_usd

    @cached_property
    def co2_t(self) -> Array:
        kwh = {**self.figures, "diesel_fuel": self._diesel_kwh}
        return np.asarray(np.sum([t * kwh[n] for n, t in self.terms.co2_t_per_kwh.items()], axis=0))

    @property
    def cost_with_carbon_usd(self) -> Array:
        carbon_usd = self.terms.own_years(self.terms.outlook.carbon_usd_per_t)
        return self.cost_usd + self.present(self.co2_t * carbon_usd)

    @cached_property
    def sold_kwh(self) -> tuple[Array, Array]:
        """To the village, and to the cooling, which stands at the power house and loses nothing."""
        kwh = self.figures
        served = 1 - share(kwh["unmet"], of=kwh["load"] + kwh["drawn"])
        return served * kwh["load"] * (1 - self.terms.settings.loss_share), served * kwh["drawn"]

    @cached_property
    def _level(self) -> Array:
        """What is collected in each year, of each dollar of the base year's tariff."""
        outlook = self.terms.outlook
        level = outlook.level(TARIFF) * outlook.fee_level * outlook.finance.collected_share
        return self.terms.own_years(level)

    @cached_property
    def tariffs_usd(self) -> tuple[Array, Array]:
        """In the base year: the village's that covers the costs, and that which the cooling pays.

        That is the village's own, unless the cooling would then not connect.
        """
        homes, cooling = (self.present(kwh * self._level) for kwh in self.sold_kwh)
        to_cover_usd, stated = self._to_cover_usd.clip(0), self.terms.settings.tariff_usd_per_kwh
        usual = share(to_cover_usd, of=homes + cooling) if stated is None else stated
        anchor = np.minimum(usual, share(min(max(self.anchor_most_usd, 0), 1e18), of=cooling))
        return share((to_cover_usd - anchor * cooling).clip(0), of=homes), anchor

    @property
    def anchor_bills_usd(self) -> Array:
        return np.asarray(self.tariffs_usd[1][:, None] * self._level * self.sold_kwh[1])

    @cached_property
    def cash(self) -> dict[str, Array]:
        """At the study's tariff, or else at the one that covers the costs."""
        stated = self.terms.settings.tariff_usd_per_kwh
        tariff = self.tariffs_usd[0][:, None] if stated is None else stated
        income_usd = tariff * self._level * self.sold_kwh[0] + self.anchor_bills_usd
        cash = self._spent | {OUTPUT_INCOME[-1]: income_usd}
        return cash | {"net_usd": np.sum(list(cash.values()), axis=0)}

    @cached_property
    def financed(self) -> dict[str, Array]:
        """The loan is for the first investment, and ends no later than the mini-grid."""
        finance, age = self.terms.outlook.finance, self.terms.calendar.age[0]
        finance = replace(finance, loan_years=min(finance.loan_years, int(age[-1])))
        ages = np.broadcast_to(age, self.figures["load"].shape)
        return owners_cash(self.cash, ages, finance, finance.grace(0))

    def _grid_break_even_km(self) -> Array:
        terms, grid, kwh = self.terms, self.terms.settings, self.figures

        def cost_usd(parts: dict[str, Array]) -> Array:
            return -self.present(np.sum(list(parts.values()), axis=0))

        served_kwh = kwh["load"] + kwh["drawn"] - kwh["unmet"]
        from_grid_usd = self.present(served_kwh * terms.price("minigrid.grid_usd_per_kwh"))
        from_grid_usd += cost_usd(terms.lines(np.array([grid.transformer_usd])))
        saved_usd = np.maximum(self._to_cover_usd - cost_usd(self._lines) - from_grid_usd, 0)
        return np.asarray(saved_usd / cost_usd(terms.lines(np.array([grid.extension_usd_per_km]))))

    def years(self) -> dict[str, Array]:
        """The columns of minigrid_years.csv."""
        kwh, at = self.figures, self.terms.at
        made = {f"{item}_mwh": kwh[f"{item}_made"] / 1000 for item in ("pv", "gasifier", "diesel")}
        return {
            "year": np.broadcast_to(self.terms.calendar.years, kwh["load"].shape),
            "sold_mwh": np.add(*self.sold_kwh) / 1000,
            **{MINIGRID_SIZES[item]: size for item, size in self.sizes.items()},
            **made,
            "grid_mwh": kwh["grid"] / 1000,
            "unmet_share": share(kwh["unmet"], of=kwh["load"] + kwh["drawn"]),
            "diesel_l": self._diesel_kwh / DIESEL_KWH_PER_LITRE,
            "biomass_t": kwh["gasifier_fuel"] / 1000 * at.t_per_mwh[:, None],
            "co2_t": self.co2_t,
            **self.cash,
        }

    def columns(self) -> dict[str, Array]:
        """Those of minigrid.csv. Sizes and amounts are the first year's."""
        years, annuity = self.years(), self.present(self.terms.calendar.running[0])
        first, capex_usd = (
            {n: each[:, 1] for n, each in years.items()},
            -years["investment_usd"][:, 0],
        )
        npv_usd, homes = self.present(years["net_usd"]), self.terms.at.households
        made_mwh = first["pv_mwh"] + first["gasifier_mwh"] + first["diesel_mwh"] + first["grid_mwh"]
        has_tariff = self.terms.settings.tariff_usd_per_kwh is not None
        return {
            "households": homes,
            **{name: first[name] for name in MINIGRID_SIZES.values()},
            **{f"{n}_per_year": first[n] for n in ("sold_mwh", "diesel_l", "biomass_t", "co2_t")},
            "cooling_power_mwh_per_year": self.sold_kwh[1].max(axis=1) / 1000,
            "capex_usd": capex_usd,
            "distribution_usd": -self._lines["investment_usd"][:, 0],
            "cost_per_connection_usd": capex_usd / homes,
            "cost_usd": self.cost_usd,
            "cost_usd_per_year": self.cost_usd / annuity,
            "lcoe_usd_per_kwh": self.cost_usd / self.present(1000 * years["sold_mwh"]),
            "tariff_usd_per_kwh": self.tariffs_usd[0],
            "power_profit_usd_per_year": npv_usd / annuity * (1 if has_tariff else np.nan),
            "renewable_share": share(first["pv_mwh"] + first["gasifier_mwh"], of=made_mwh),
            "unmet_share": years["unmet_share"].max(axis=1),
            "grid_break_even_km": self._grid_break_even_km(),
            "npv_usd": npv_usd,
            "irr": internal_rates(years["net_usd"])[0],
            "debt_usd": real_loan_usd(self.financed),
            "equity_irr": internal_rates(self.financed["equity_real_usd"])[0],
            "debt_service_cover": least_dscr(self.financed),
        }
