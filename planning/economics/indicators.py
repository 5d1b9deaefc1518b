"""What lenders, owners and society judge plants by, and their impacts beside CO2."""

import numpy as np

from ...plants.arrays import Array
from ...plants.fuels import DIESEL_KWH_PER_LITRE
from ...regions.services import Service
from .cashflow import Accounts
from .discounting import internal_rates, payback_years
from .financing import least_dscr, real_loan_usd
from .placement import Plants
from .products import CRATE_T, customers_save_usd, earns_fees, goods_by_year, ice_share_of_costs


def _ratio(top: Array, bottom: Array) -> Array:
    return np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom > 0)


def money(accounts: Accounts) -> dict[str, Array]:
    """Each in the plant's build year."""
    cash, present, finance = accounts.cash, accounts.plants.present, accounts.outlook.finance
    income_usd, transfers_usd, costs_usd = map(
        accounts.plants.in_build_year, accounts.present_values()
    )
    npv_usd, kwh = present(cash["net_usd"]), present(accounts.plants.output_kwh)
    irr, irr_count = internal_rates(cash["net_usd"])
    of_power = accounts.plants.design.service is Service.POWER
    capex_usd = -cash["investment_usd"].sum(axis=1)
    return {
        "capex_usd": capex_usd,
        "npv_usd": npv_usd,
        "saving_npv_usd": present(accounts.income.baseline_usd) - costs_usd,
        "cost_usd": costs_usd,
        "irr": irr,
        "irr_count": irr_count,
        "lcoe_usd_per_kwh" if of_power else "lcoc_usd_per_kwh": _ratio(costs_usd, kwh),
        "benefit_cost_ratio": _ratio(income_usd + transfers_usd, costs_usd),
        "break_even_tariff_usd_per_kwh": _ratio(
            costs_usd - transfers_usd, kwh * finance.collected_share
        ),
        "break_even_grant_usd": _break_even_grant_usd(accounts, np.maximum(-npv_usd, 0)),
        "abatement_usd_per_t": _abatement_usd_per_t(accounts, costs_usd),
        "economic_npv_usd": _economic_npv_usd(accounts.under(accounts.outlook.of_society)),
        "capex_local": capex_usd * finance.currency_per_usd,
        "npv_local": npv_usd * finance.currency_per_usd,
        "first_salvage_usd": accounts.capital.first_salvage_usd().sum(axis=1),
        **_fees(accounts, costs_usd - transfers_usd),
        **_over_life(accounts),
        **_sources_of_funds(accounts, capex_usd),
    }


def _fees(accounts: Accounts, to_cover_usd: Array) -> dict[str, Array]:
    """What storage and ice would each have to be sold for, and what they are valued at."""
    plants, finance, capital = accounts.plants, accounts.outlook.finance, accounts.capital
    if not accounts.plants.at.has_goods:
        return {}
    own_usd = {p.item: capital.item_usd(p) for p in capital.purchases}
    repaid_usd = accounts.cash["carriage_repaid_usd"] @ plants.calendar.discount()
    of_ice = ice_share_of_costs(plants, accounts.present_values().costs_usd - repaid_usd, own_usd)
    tonne_days, ice_t = (
        accounts.plants.present(goods_by_year(plants, p)) for p in ("tonne_days", "ice_t")
    )
    fee_usd = _ratio(to_cover_usd * (1 - of_ice), tonne_days * finance.collected_share)
    ice_usd = _ratio(to_cover_usd * of_ice, 1000 * ice_t * finance.collected_share)
    prices, income = accounts.outlook.costing.prices, accounts.income
    storage_usd, sold_ice_usd = map(plants.present, income.sales_usd)
    has_fee = earns_fees(plants, accounts.outlook) or prices.storage_usd_per_t_day is not None
    if not has_fee or prices.tariff_for(plants.design.service) is not None:
        worth_usd = plants.present(income.worth_usd)
        storage_usd, sold_ice_usd = worth_usd * (1 - of_ice), worth_usd * of_ice
    return {
        "fee_usd_per_t_day": _ratio(storage_usd, tonne_days),
        "ice_usd_per_kg": _ratio(sold_ice_usd, 1000 * ice_t),
        "customers_save_usd_per_t_day": _ratio(
            plants.present(customers_save_usd(plants, accounts.outlook)), tonne_days
        ),
        "crate_share": _ratio(plants.at.per_kw.crate_t_days, plants.at.per_kw.tonne_days),
        "break_even_fee_usd_per_t_day": fee_usd,
        "break_even_fee_usd_per_crate_day": fee_usd * CRATE_T,
        "break_even_ice_usd_per_kg": ice_usd,
        "break_even_fee_local_per_t_day": fee_usd * finance.currency_per_usd,
        "break_even_fee_local_per_crate_day": fee_usd * CRATE_T * finance.currency_per_usd,
        "break_even_ice_local_per_kg": ice_usd * finance.currency_per_usd,
    }


def _sources_of_funds(accounts: Accounts, capex_usd: Array) -> dict[str, Array]:
    """As planned, and in the blend whose grant brings the NPV up to zero."""
    granted_usd = accounts.cash["grant_usd"].sum(axis=1)
    debt_usd, blend_debt_usd = map(real_loan_usd, (accounts.financed, accounts.blended))
    blend_grant_usd = granted_usd + accounts.further_grant_usd
    return {
        "debt_usd": debt_usd,
        "equity_usd": capex_usd - granted_usd - debt_usd,
        "blend_grant_usd": blend_grant_usd,
        "blend_debt_usd": blend_debt_usd,
        "blend_equity_usd": (capex_usd - blend_grant_usd - blend_debt_usd).clip(0),
    }


def _over_life(accounts: Accounts) -> dict[str, Array]:
    life, owner, finance = accounts.over_life, accounts.financed, accounts.outlook.finance
    equity_irr, equity_count = internal_rates(owner["equity_real_usd"])
    unsalvaged = life.cash["net_usd"] - life.cash["salvage_usd"]
    payback = [
        payback_years(usd[age >= 0]) for usd, age in zip(unsalvaged, life.plants.age, strict=True)
    ]
    return {
        "payback_years": np.array(payback),
        "equity_irr": equity_irr,
        "equity_irr_nominal": (1 + equity_irr) * finance.loan_rise - 1,
        "equity_irr_count": equity_count,
        "debt_service_cover": least_dscr(owner),
    }


def _break_even_grant_usd(accounts: Accounts, loss_usd: Array) -> Array:
    """A grant towards the capex takes its salvage with it. Beyond the capex, it is plain cash."""
    ungranted = 1 - accounts.outlook.policy.grant_share
    worth_usd = accounts.plants.in_build_year(accounts.capital.full_grant_usd())
    further = np.minimum(np.nan_to_num(_ratio(loss_usd, worth_usd)), ungranted)
    return further * accounts.capital.capex_usd + loss_usd - further * worth_usd


def _abatement_usd_per_t(accounts: Accounts, costs_usd: Array) -> Array:
    """Costs beyond the baseline's. Tariffs, grants and credits only move money between people."""
    avoided_t = accounts.plants.present(accounts.footprint.co2_avoided_t).round(6)
    return _ratio(costs_usd - accounts.plants.present(accounts.income.baseline_usd), avoided_t)


def _economic_npv_usd(accounts: Accounts) -> Array:
    """The cost that is spared, the subsidy on the diesel that is saved, and the harm avoided.

    Nobody would pay the baseline's cost for cooling that is worth less. A new cold store spares no
    baseline: it saves food and what went into that, and all that it burns is added.
    """
    outlook, present, income = accounts.outlook, accounts.plants.present, accounts.income
    if income.is_new_service and accounts.plants.at.has_goods:
        gained_usd = present(income.benefit_usd)
        less_litres = -accounts.plants.diesel_kwh / DIESEL_KWH_PER_LITRE
        less_co2_t = income.saved("at_risk_co2_t") - accounts.footprint.co2_t
    else:
        gained_usd = np.minimum(present(income.baseline_usd), present(income.benefit_usd))
        less_litres, less_co2_t = _less_diesel_litres(accounts), accounts.footprint.co2_avoided_t
    subsidy_usd = less_litres * outlook.price("prices.diesel_subsidy_usd_per_litre")
    harm_usd = less_co2_t * outlook.price("finance.social_carbon_usd_per_t")
    costs_usd = accounts.plants.in_build_year(accounts.present_values().costs_usd)
    return gained_usd + present(subsidy_usd + harm_usd) - costs_usd


def diesel_saved_litres(accounts: Accounts) -> Array:
    """A new service saves food, and no fuel that is burnt today."""
    return _less_diesel_litres(accounts) * (not accounts.income.is_new_service)


def _less_diesel_litres(accounts: Accounts) -> Array:
    def litres(plants: Plants) -> Array:
        return plants.diesel_kwh / DIESEL_KWH_PER_LITRE

    per_kwh = accounts.baseline.per_kwh(litres, accounts.outlook.calendar)
    return accounts.plants.output_kwh * per_kwh - litres(accounts.plants)


def particles_kg(accounts: Accounts) -> tuple[Array, Array]:
    """What the plants emit, and what the baseline would."""
    kg = accounts.outlook.emissions.particles_kg
    per_kwh = accounts.baseline.per_kwh(kg, accounts.outlook.calendar)
    return kg(accounts.plants), accounts.plants.output_kwh * per_kwh
