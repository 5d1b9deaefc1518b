"""A plan as its lender sees it: the sources of its funds, its cover by year, and stress cases."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...plants.arrays import Array
from ..economics.appraisal import Appraisal
from ..economics.discounting import internal_rate
from ..economics.financing import debt_service, real_loan_usd
from ..economics.outlook import Outlook
from ..study.keys import keys_of
from ..study.schema import Study
from .fixed_plan import FixedPlan
from .what_if import DEVALUATION, GRID_KEY, INDEXATION, outlook_with

# Assumed: the factors that lenders usually try.
DEARER_ENERGY, LESS_USE, OVERRUN = 1.5, 0.75, 1.2


def financing(
    plants: pd.DataFrame, appraisal: Appraisal, fixed: FixedPlan, study: Study, outlook: Outlook
) -> dict[str, Any] | None:
    """Sums are in constant dollars, and not discounted. Each plant serves its own loan."""
    if plants.empty:
        return None
    table = appraisal.financing
    owner = {name: column.to_numpy() for name, column in table.items()}
    years = _by_year(table.year.to_numpy(), owner)
    repaid = years[years.service_usd > 0]
    is_bankable = (plants.npv_usd > -1) & (
        plants.debt_service_cover.fillna(np.inf) >= round(study.finance.least_cover, 3)
    )
    is_bankable &= (plants.debt_usd > 0) | (study.finance.debt_share == 0)
    blend_irr = internal_rate(
        table.groupby("year").blend_equity_real_usd.sum().reindex(years.index, fill_value=0)
    )
    loans = plants.debt_usd.to_numpy()
    return {
        "grant_usd": _cents(appraisal.cashflows.grant_usd.sum()),
        **{name: _cents(plants[name].sum()) for name in ("debt_usd", "equity_usd")},
        **_returns(years),
        "bankable_plants": int(is_bankable.sum()),
        "blend": {
            **{
                n: _cents(plants[f"blend_{n}"].sum())
                for n in ("grant_usd", "debt_usd", "equity_usd")
            },
            "equity_irr": _rate(blend_irr),
        },
        "years": [
            {"year": int(year), "cash_usd": _cents(cash), "service_usd": _cents(service)}
            | {"cover": round(cash / service, 3)}
            for year, cash, service in repaid[["cash_usd", "service_usd"]].itertuples()
        ],
        "stress": []
        if appraisal.life_cashflows is None or not study.risk.draws
        else [
            {"case": case, "changes": changes}
            | _stressed(fixed, loans, outlook_with(study, outlook, changes))
            for case, changes in _stress_cases(study, appraisal)
        ],
    }


def _cents(usd: float) -> float:
    return round(float(usd), 2) + 0.0


def _rate(rate: float) -> float | None:
    return None if np.isnan(rate) else round(rate, 8)


def _by_year(year: Array, owner: dict[str, Array]) -> pd.DataFrame:
    """All plants together, in constant dollars. The cash is of those that repay in that year."""
    cash, service = (usd / owner["price_index"] for usd in debt_service(owner))
    parts = {"cash_usd": cash, "service_usd": service, "equity_usd": owner["equity_real_usd"]}
    table = pd.DataFrame({name: usd.ravel() for name, usd in parts.items()})
    sums = table.groupby(np.broadcast_to(year, cash.shape).ravel()).sum()
    return sums.reindex(range(year.min(), year.max() + 1), fill_value=0.0)


def _returns(years: pd.DataFrame) -> dict[str, float | None]:
    cover = (years.cash_usd / years.service_usd)[years.service_usd > 0].min()
    return {
        "equity_irr": _rate(internal_rate(years.equity_usd.to_numpy())),
        "cover": None if np.isnan(cover) else round(float(cover), 3),
    }


def _stress_cases(study: Study, appraisal: Appraisal) -> Iterator[tuple[str, dict[str, float]]]:
    """Each with the keys that give it. None changes a fee that its name does not tell of."""
    keys, cash = keys_of(study), appraisal.cashflows

    def times(key: str, factor: float) -> dict[str, float]:
        return {key: float(f"{keys[key].value * factor:.4g}")}

    if study.finance.inflation and study.finance.fee_indexation:
        yield "frozen_fees", {INDEXATION: 0.0}
    likely = keys[DEVALUATION].figure.likely or (0.0, 0.0)
    yield "devaluation", {DEVALUATION: round(min(keys[DEVALUATION].value + likely[1], 0.2), 4)}
    if cash.diesel_usd.any():
        yield "diesel", times("prices.diesel_usd_per_litre", DEARER_ENERGY)
    if cash.grid_usd.any():
        yield "grid", times(GRID_KEY, DEARER_ENERGY)
    yield "use", times("operation.use_share", LESS_USE)
    soft_share = round(OVERRUN * (1 + study.project.soft_cost_share) - 1, 4)
    yield "overrun", {"project.soft_cost_share": soft_share}


def _stressed(fixed: FixedPlan, loans: Array, outlook: Outlook) -> dict[str, Any]:
    """As `appraise` gives it, with loans that are sized anew; and the cover of those `loans`."""
    npv_usd = debt_usd = 0.0
    sized, held = [], []
    for rows, accounts in fixed.portfolio(outlook).groups:
        life = accounts.over_life
        npv_usd += accounts.cash["net_usd"].sum(axis=0) @ accounts.outlook.calendar.discount()
        debt_usd += real_loan_usd(accounts.financed).sum()
        # A loan in local money is a larger figure for the same dollars, once that has fallen.
        loan = loans[rows] * (accounts.financed["price_index"] * (life.plants.age == 0)).sum(axis=1)
        sized.append(_by_year(life.outlook.calendar.years, accounts.financed))
        held.append(_by_year(life.outlook.calendar.years, life.owners_cash(loan=loan)))
    anew, as_planned = (_returns(pd.concat(each).groupby(level=0).sum()) for each in (sized, held))
    return {
        "npv_usd": _cents(npv_usd),
        "debt_usd": _cents(debt_usd),
        **anew,
        "cover_of_planned_debt": as_planned["cover"],
    }
