"""A village's power and cooling together: each way to provide both, and the cheapest of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...plants.arrays import HOURS_PER_YEAR, Array, share
from ...plants.costs import ABSORPTION_CHILLERS, ELECTRIC_CHILLERS
from ...plants.equipment import Carrier
from ...regions.services import Service
from ..economics.capital import Capital, purchase
from ..economics.cashflow import Accounts
from ..economics.financing import debt_service
from ..economics.minigrid import MinigridBooks
from ..economics.price_paths import GRID
from ..economics.products import CRATE_T
from ..minigrid.anchor import (
    ON_HEAT,
    ON_POWER,
    Anchored,
    StoreUse,
    anchored,
    drawn_kw,
    off_grid,
    sized_store,
)
from ..minigrid.expansion import Life
from ..minigrid.one_village import Minigrid
from ..minigrid.village import Village
from ..result import SiteResult
from ..result.columns import MINIGRID, MINIGRID_COOLING, MINIGRID_YEARS, as_declared
from ..runtime.progress import Progress, track
from ..simulation.dispatch import Operation
from ..simulation.system import Kit
from ..sizing.screening import Screen
from ..sizing.sweep import Draft
from ..sizing.verification import as_it_is
from .candidates import Candidate
from .options import Option
from .premises import Premises

CASES = ("without_cooling", "with_cooling", "with_other_cooling")
# A plant that stands on its own is an alternative only if it serves this share of the load.
WHOLE_SHARE = 0.98


def with_minigrid(
    result: SiteResult, premises: Premises, options: list[Option], progress: Progress
) -> SiteResult:
    """With a case for the village alone, for its cheapest cooling, and for the other kind."""
    if (grid := premises.minigrid) is None:
        return result
    books = grid.books(grid.alone)
    option, apart_usd = _best_apart(premises, options, float(books.years()["biomass_t"].max()))
    total_usd = books.cost_with_carbon_usd[0] + apart_usd
    cases = [
        (
            {"chiller": "none", "cooling_cost_usd": apart_usd, "total_cost_usd": total_usd},
            grid.alone,
            books,
        )
    ]
    found = [
        _anchored(premises, grid, kit)
        for kit in track(_kits(premises), "Sizing the mini-grid", progress)
    ]
    kinds: set[bool] = set()
    for each in sorted(filter(None, found), key=lambda each: each.total_usd):
        if (is_electric := each.chiller in ELECTRIC_CHILLERS) not in kinds:
            kinds.add(is_electric)
            books = grid.books(each.both.life, apart_usd - each.own_usd)
            cases.append((each.columns(books), each.both.life, books))
    named = dict(zip(CASES, cases, strict=False))
    table = pd.DataFrame(
        {"case": case, **own, **{name: each[0] for name, each in books.columns().items()}}
        for case, (own, _, books) in named.items()
    )
    table = as_declared(table, {"case": str, "chiller": str, **MINIGRID, **MINIGRID_COOLING})
    village = {
        "case": table.case[table.total_cost_usd.idxmin()],
        "option_apart": option,
        "growth_per_year": grid.growth_per_year,
        "last_year": int(grid.terms.last_year),
        "mill_t_per_year": grid.mill and round(grid.mill.t_per_year, 1),
    }
    years = [_years(books).assign(case=case) for case, (*_, books) in named.items()]
    hourly = pd.concat(
        {case: _hourly(life) for case, (_, life, _) in named.items()}, names=["case"]
    )
    return replace(
        result,
        summary=result.summary | {"village": village},
        minigrid=table,
        minigrid_years=as_declared(pd.concat(years, ignore_index=True), MINIGRID_YEARS),
        minigrid_hourly=hourly.reset_index("case").reset_index(drop=True),
    )


def _cost_usd(accounts: Accounts) -> float:
    """Its present value, with its own emissions at any carbon price."""
    outlook = accounts.outlook
    carbon_usd = accounts.footprint.co2_t @ (outlook.carbon_usd_per_t * outlook.calendar.discount())
    return float((accounts.present_values().costs_usd + carbon_usd)[0])


def _best_apart(premises: Premises, options: list[Option], burnt_t: float) -> tuple[str, float]:
    """The cheapest plant that makes its own power, on the fuel that the mini-grid leaves."""
    left_t = premises.mill.less(burnt_t).most_even_t if premises.mill else np.inf
    usd = {
        each.approach.name: _cost_usd(plant.accounts)
        for each in options
        if (plant := each.plant)
        and plant.share * (1 - plant.design.unmet_share.max()) >= WHOLE_SHARE
        and plant.burnt_t <= left_t
    }
    return min(usd.items(), key=lambda pair: pair[1])


def _kits(premises: Premises) -> list[Kit]:
    study = premises.study
    if premises.case.service is Service.POWER:
        return []
    on_heat = list(filter(study.offers, ABSORPTION_CHILLERS))
    equipment, on_power = (tuple(filter(study.offers, names)) for names in (ON_HEAT, ON_POWER))
    if premises.minigrid and premises.minigrid.later:
        # The engines stop when the grid comes.
        equipment = tuple(name for name in equipment if name != "waste_heat")
    kits: list[Kit] = []
    if {"waste_heat", "boiler"} & set(equipment):
        screen = Screen(premises.case, premises.basis, [premises.mean_kw], 1 / premises.mean_kw)
        kits = list(screen.shortlist(on_heat, (*equipment, "diesel")))
    electric = [Kit(name, None, on_power) for name in ELECTRIC_CHILLERS]
    return [*electric, *(replace(k, equipment=equipment) for k in kits)]


def _use(premises: Premises, grid: Minigrid) -> StoreUse:
    calendar, own = premises.outlook.calendar, grid.terms.own_years
    used, standing = calendar.use[0], premises.load.goods_per_kw.standing_kw
    period = own(calendar.period_of_year)
    middles = [int(np.median(np.flatnonzero(period == n)) + 0.5) for n in np.unique(period)]
    running = own(used + standing * (calendar.uptime[0] - used))
    return StoreUse(running, premises.steady_running, period, middles)


def _anchored(premises: Premises, grid: Minigrid, kit: Kit) -> "_Case | None":
    def plan(village: Village, years: list[Operation]) -> Life | None:
        burnt_kwh = max(np.sum(year.taken.get("boiler", 0)) for year in years)
        return grid.life_of(village, burnt_kwh / 1000 * premises.place.fuel_t_per_mwh)

    basis = off_grid(premises.basis, premises.study)
    store = sized_store(premises.case, kit, premises.mean_kw, grid.alone, basis)
    both = anchored(store, grid.alone, _use(premises, grid), plan)
    return None if both is None else _Case(premises, grid, both)


@dataclass(frozen=True, eq=False)
class _Case:
    """A store on the mini-grid. It has no engine of its own, and so buys no diesel."""

    premises: Premises
    grid: Minigrid
    both: Anchored

    @property
    def chiller(self) -> str:
        return str(self.both.store.layout.core)

    @cached_property
    def store(self) -> Candidate:
        premises, store, mean_kw = self.premises, self.both.store, self.premises.mean_kw
        layout = replace(
            store.layout,
            load_kw=store.layout.load_kw / mean_kw,
            pipe_kw=store.layout.pipe_kw / mean_kw,
        )
        sizes = {name: size / mean_kw for name, size in store.sizes.items()}
        design = as_it_is(draft := Draft(premises.case, layout, layout, sizes, 0.0), store.basis)
        years = self.both.years
        years = years + years[-1:] * (len(design.output_kwh) - len(years))

        def yearly(hourly: Iterator[Any]) -> Array:
            """A design's flows are those of full use."""
            return np.array(list(map(np.sum, hourly))) / mean_kw / premises.steady_running

        burnt_kwh = yearly(year.taken.get("boiler", 0) for year in years)
        design = replace(
            design,
            sizes={name: size for name, size in design.sizes.items() if name != "diesel"},
            output_kwh=yearly(year.load - year.unmet for year in years) - layout.pipe_kw.sum(),
            unmet_share=share(yearly(y.unmet for y in years), of=yearly(y.load for y in years)),
            bought_kwh=dict.fromkeys(design.bought_kwh, 0 * burnt_kwh)
            | {Carrier.BIOMASS: burnt_kwh},
            made_kwh={
                n: yearly(year.made.get(n, 0) for year in years) for n in ("boiler", "waste_heat")
            },
            water_m3=yearly(list(year.water_litres.values()) for year in years) / 1000,
        )
        return Candidate(premises, draft, design, baseline=design)

    @cached_property
    def accounts(self) -> Accounts:
        outlook = self.premises.outlook
        costs = {name: cost for name, cost in outlook.costing.costs.items() if name != "diesel"}
        return self.store.accounts.under(
            replace(outlook, costing=replace(outlook.costing, costs=costs))
        )

    @cached_property
    def own_usd(self) -> float:
        """All that the store pays, but to the mini-grid."""
        return _cost_usd(self.accounts) + (self._after_closing_usd() if self.grid.closes else 0)

    @property
    def total_usd(self) -> float:
        return self.own_usd + float(self.grid.books(self.both.life).cost_with_carbon_usd[0])

    def _after_closing_usd(self) -> float:
        """It then buys from the grid, and a diesel set of its own runs in the outages."""
        outlook, village, later = self.premises.outlook.by_year, self.grid.village, self.grid.later
        assert later is not None
        calendar, cost, kw = (
            outlook.calendar,
            outlook.costing.costs["diesel"],
            drawn_kw(self.both.years[-1]),
        )
        outage_kw, last = kw * ~later.is_up, self.grid.terms.last_year - calendar.years[0]
        fuel_kwh = outage_kw @ village.hourly("diesel_fuel")
        usd = (kw.sum() - outage_kw.sum()) * outlook.price(
            GRID
        ) + outage_kw.sum() * cost.variable_usd_per_mwh / 1000
        usd += fuel_kwh * outlook.costing.paths.usd_per_kwh(Carrier.DIESEL, calendar.years)
        size_kw = np.array([outage_kw.max() / self.premises.steady_running])
        engine = purchase("diesel", size_kw, cost, calendar.price_level(cost)[last])
        owning_usd = Capital([engine], calendar, np.array([last])).item_usd(engine)
        return float(usd * calendar.running[last] @ calendar.discount() + owning_usd[0])

    def columns(self, books: MinigridBooks) -> dict[str, Any]:
        """A year's figures are at the store's steady use, and its costs follow its use."""
        premises, store, plants = self.premises, self.store, self.accounts.plants
        cost_usd = self.own_usd + books.present(books.anchor_bills_usd)[0]
        cold_kwh = plants.in_steady_year(plants.output_kwh)[0]
        per_year = cold_kwh / plants.present(plants.output_kwh)[0]
        goods, steady_kw = (
            premises.load.goods_per_kw,
            store.load_kw * premises.study.operation.steady_use,
        )
        crate_days = 0 if goods.ice_t else goods.tonne_days * steady_kw / CRATE_T
        crate_days *= premises.study.finance.collected_share
        heat_kwh = plants.yearly(lambda design: design.made_kwh["waste_heat"])
        return {
            "chiller": self.chiller,
            "cooling_kw": store.design.rated_kw * store.load_kw,
            "cooling_mwh_per_year": cold_kwh / 1000,
            "engine_heat_mwh_per_year": plants.in_steady_year(heat_kwh)[0] / 1000,
            "cooling_capex_usd": self.accounts.capital.capex_usd[0],
            "cooling_own_usd_per_year": self.own_usd * per_year,
            "cooling_usd_per_year": cost_usd * per_year,
            "cooling_biomass_t_per_year": plants.in_steady_year(self.accounts.footprint.biomass_t)[
                0
            ],
            "lcoc_usd_per_kwh": cost_usd * per_year / cold_kwh,
            "break_even_fee_usd_per_crate_day": cost_usd * per_year / crate_days
            if crate_days
            else np.nan,
            "cooling_tariff_usd_per_kwh": books.tariffs_usd[1][0],
            "cooling_cost_usd": self.own_usd,
            "total_cost_usd": self.total_usd,
        }


def _years(books: MinigridBooks) -> pd.DataFrame:
    owner = books.financed
    cash, service = debt_service(owner)
    columns = books.years() | {
        "debt_service_real_usd": service / owner["price_index"],
        "equity_real_usd": owner["equity_real_usd"],
        "cover": np.where(service > 0, share(cash, of=service), np.nan),
    }
    return pd.DataFrame({name: each[0] + 0 for name, each in columns.items()})


def _hourly(life: Life) -> pd.DataFrame:
    """Of its first year. The battery's is what it gives, less what it takes."""
    flows = life.flows(1)
    columns = {
        "load_kw": flows["load"],
        "cooling_kw": flows["drawn"],
        **{f"{item}_kw": flows[f"{item}_made"] for item in ("pv", "gasifier", "diesel")},
        "battery_kw": flows["battery_made"] - flows["battery_taken"],
        "battery_kwh": flows["battery_kwh"],
        **{f"{name}_kw": flows[name] for name in ("unmet", "dumped", "spilled")},
    }
    return pd.DataFrame({"hour": np.arange(HOURS_PER_YEAR), **columns}).round(3) + 0
