"""Who pays for a plan, year by year, and the fees that this rests on."""

from typing import Any

import numpy as np
import pandas as pd

from ....plants.arrays import Array, share
from ...economics.appraisal import Appraisal
from ...economics.discounting import annuity_factor
from ...economics.products import class_fees_usd, earns_fees, goods_by_year, tonne_days_by_class
from ...study.schema import Study

# The end of each column's name, and the factor on the fees.
AT_FEES = {"usd": 1.0, "at_half_fee_usd": 0.5, "at_twice_fee_usd": 2.0}


def funding(
    plants: pd.DataFrame, cashflows: pd.DataFrame, study: Study
) -> tuple[pd.DataFrame, dict[str, float]]:
    """By year, and as present values in the base year.

    Each plant's shortfall is met by a grant when it is built, as far as its capex goes, and then by
    an even subsidy in each year that it runs. One plant's profit pays for no other.
    """
    horizon, rate = study.horizon, study.finance.discount_rate
    years = np.arange(horizon.base_year, horizon.end_year + 1)
    discount = (1 + rate) ** -(years - years[0]).astype(float)
    built = plants.build_year.to_numpy(int)[:, None] == years
    runs, to_base_year = plants.build_year.to_numpy(int)[:, None] < years, built @ discount

    def by_year(part: str) -> Array:
        usd, row = np.zeros(built.shape), pd.Index(plants.plant_id).get_indexer(cashflows.plant_id)
        usd[row, cashflows.year.to_numpy(int) - years[0]] = cashflows[part]
        return usd

    is_store = (plants.storage_t + plants.ice_t_per_day > 0).to_numpy()
    fees_usd, stated_usd = by_year("cooling_value_usd") * is_store[:, None], by_year("grant_usd")
    capex_usd = plants.capex_usd.to_numpy(float)
    annuity = annuity_factor(rate, horizon.end_year - plants.build_year.to_numpy(int))
    table = {"plants_built": built.sum(axis=0), "capex_usd": capex_usd @ built}
    table["fee_income_usd"], totals = fees_usd.sum(axis=0), {}
    for name, factor in AT_FEES.items():
        npv_usd = plants.npv_usd.to_numpy(float) + (factor - 1) * fees_usd @ discount / to_base_year
        shortfall_usd = np.maximum(-npv_usd, 0)
        grant_usd = np.minimum(shortfall_usd, capex_usd - stated_usd.sum(axis=1))
        table[f"grant_{name}"] = grant_usd @ built + stated_usd.sum(axis=0)
        table[f"private_capital_{name}"] = table["capex_usd"] - table[f"grant_{name}"]
        table[f"operating_subsidy_{name}"] = (shortfall_usd - grant_usd) / annuity @ runs
        totals[f"subsidy_{name}"] = float(shortfall_usd @ to_base_year)
    totals["public_usd"] = totals["subsidy_usd"] + float(stated_usd.sum(axis=0) @ discount)
    totals["cost_usd"] = float(plants.cost_usd.to_numpy(float) @ to_base_year)
    return pd.DataFrame(table, years), {name: round(usd, 2) for name, usd in totals.items()}


def fees_by_class(appraisal: Appraisal) -> list[dict[str, Any]]:
    """For each class that the plan has: its fee, and that at which its plants would break even.

    Both are means over what is sold, discounted. A store's classes share one break-even fee.
    """
    sums: dict[str, Array] = {}
    for rows, accounts in appraisal.portfolio.groups:
        plants, outlook, described = accounts.plants, accounts.outlook, appraisal.plants.iloc[rows]
        if (
            not earns_fees(plants, outlook)
            or outlook.costing.prices.tariff_for(plants.design.service) is not None
        ):
            continue
        fees_usd = class_fees_usd(plants, outlook)
        factor = outlook.costing.prices.fee_factor * outlook.fee_level
        sales = {
            name: (
                t_days[:, None] * plants.met_kw,
                factor * fees_usd[name],
                described.break_even_fee_usd_per_t_day,
            )
            for name, t_days in tonne_days_by_class(plants.at.per_kw).items()
        }
        ice_kg = 1000 * goods_by_year(plants, "ice_t")
        sales["ice"] = ice_kg, accounts.income.sales_usd[1], described.break_even_ice_usd_per_kg
        for name, (sold, usd, break_even_usd) in sales.items():
            amount, income_usd = (each @ outlook.calendar.discount() for each in (sold, usd))
            own = [amount.sum(), income_usd.sum(), amount @ break_even_usd.fillna(0)]
            sums[name] = sums.get(name, 0) + np.array(own)
    in_all_usd = sum(own[1] for own in sums.values())
    return [
        {
            "class": name,
            "fee_usd": round(float(income_usd / amount), 5),
            "break_even_usd": round(float(to_cover_usd / amount), 5),
            "share_of_income": round(float(share(income_usd, of=in_all_usd)), 4),
        }
        for name, (amount, income_usd, to_cover_usd) in sums.items()
        if amount > 0
    ]
