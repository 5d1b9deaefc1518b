"""The owner's view of a cash flow: inflation, a loan, depreciation and tax. All is nominal."""

import numpy as np

from ...plants.arrays import Array
from ..result.columns import OUTPUT_INCOME, RUNNING
from ..study.economics import Finance
from .discounting import annuity_factor

PARTS = (
    *("price_index", "operating_usd", "capital_usd", "loan_usd", "interest_usd", "principal_usd"),
    *("depreciation_usd", "tax_usd", "equity_usd", "equity_real_usd"),
)


def owners_cash(cash: dict[str, Array], age: Array, finance: Finance) -> dict[str, Array]:
    """From real cash, with a row for each plant and a column for each year from the base year.

    Income is positive, and the years must last as long as the loan. Salvage is a worth and not a
    sale, so it is not taxed.
    """
    years = age.shape[1]
    index = np.broadcast_to((1 + finance.inflation) ** np.arange(years), age.shape)
    operating = index * sum(cash[part] for part in (*OUTPUT_INCOME, "carbon_credit_usd", *RUNNING))
    invested = -index * (cash["investment_usd"] + cash["grant_usd"])
    bought = invested - index * cash["replacement_usd"]

    loan = finance.debt_share * invested
    term = finance.loan_years
    instalment = loan.sum(axis=1, keepdims=True) / annuity_factor(finance.interest_rate, term)
    repaying = (age >= 1) & (age <= term)
    owed = instalment * annuity_factor(finance.interest_rate, np.maximum(term - age + 1, 0))
    interest = finance.interest_rate * owed * repaying

    since = np.arange(years) - np.arange(years)[:, None]
    depreciation = (
        bought @ ((since >= 1) & (since <= finance.depreciation_years)) / finance.depreciation_years
    )
    # With losses carried forward, tax falls due only when total profit passes its earlier high.
    taxed = np.maximum.accumulate(
        np.maximum(np.cumsum(operating - interest - depreciation, axis=1), 0), axis=1
    )
    tax = finance.tax_rate * np.diff(taxed, axis=1, prepend=0)

    capital = index * cash["salvage_usd"] - bought
    equity = operating + capital + loan - instalment * repaying - tax
    flows = (index, operating, capital, loan, -interest, interest - instalment * repaying)
    return dict(zip(PARTS, (*flows, depreciation, -tax, equity, equity / index), strict=True))


def least_dscr(owner: dict[str, Array]) -> Array:
    """The worst year's cash after tax, over its debt service. NaN with no debt."""
    service = -(owner["interest_usd"] + owner["principal_usd"])
    cash = owner["operating_usd"] + owner["tax_usd"]
    cover = np.divide(cash, service, out=np.full(cash.shape, np.inf), where=service > 0).min(axis=1)
    return np.where(np.isfinite(cover), cover, np.nan)
