"""The owner's view of a cash flow: inflation, a loan, depreciation and tax.

All is nominal, in the currency of the loan, and counted at the exchange rate of the base year.
Arrays have a row for each plant, and a column for each year from the base year.
"""

import numpy as np

from ...plants.arrays import Array
from ..result.columns import OPERATING
from ..study.economics import Finance
from .discounting import annuity_factor


def owners_cash(
    cash: dict[str, Array], age: Array, finance: Finance, grace: int, loan: Array | None = None
) -> dict[str, Array]:
    """From real cash, whose years must last as long as the loan. Income is positive.

    Each plant borrows its `loan`, or else as much as it may and can serve. Salvage is a worth and
    not a sale, so it is not taxed.
    """
    elapsed = np.arange(age.shape[1])
    index = np.broadcast_to(finance.loan_rise**elapsed, age.shape)
    to_local = (finance.local_rise / finance.loan_rise) ** elapsed
    operating = index * sum(cash[part] for part in OPERATING)
    invested = -index * (cash["investment_usd"] + cash["grant_usd"])
    bought = invested - index * cash["replacement_usd"]

    since = elapsed - elapsed[:, None]
    written_off = (
        (since >= 1) & (since <= finance.depreciation_years)
    ) / finance.depreciation_years
    depreciation = (bought * to_local) @ written_off / to_local

    def tax_on(profit: Array) -> Array:
        """With losses carried forward, it falls due only when total profit passes its high."""
        high = np.maximum.accumulate(np.cumsum(profit * to_local, axis=1).clip(0), axis=1)
        return finance.tax_rate * np.diff(high, axis=1, prepend=0) / to_local

    service, interest = _schedule(age, finance, grace)
    if loan is None:
        loan = finance.debt_share * invested.sum(axis=1)
        if finance.least_cover:
            # The tax that interest saves is left out, as it would depend on the loan itself.
            cover = _lowest(operating - tax_on(operating - depreciation), service)
            loan = np.clip(cover / finance.least_cover, 0, loan.clip(0))
    borrowed, service, interest = (loan[:, None] * each for each in (age == 0, service, interest))
    tax = tax_on(operating - interest - depreciation)
    capital = index * cash["salvage_usd"] - bought
    equity = operating + capital + borrowed - service - tax
    return {
        "price_index": index,
        "operating_usd": operating,
        "capital_usd": capital,
        "loan_usd": borrowed,
        "interest_usd": -interest,
        "principal_usd": interest - service,
        "depreciation_usd": depreciation,
        "tax_usd": -tax,
        "equity_usd": equity,
        "equity_real_usd": equity / index,
    }


def _schedule(age: Array, finance: Finance, grace: int) -> tuple[Array, Array]:
    """What is paid on a loan of 1, and its interest, which in the years of grace is added to it."""
    rate, term = finance.interest_rate, finance.loan_years
    instalment = (1 + rate) ** grace / annuity_factor(rate, term - grace)
    owed = np.where(
        age <= grace,
        (1 + rate) ** (age - 1.0),
        instalment * annuity_factor(rate, np.maximum(term - age + 1, 0)),
    )
    return instalment * ((age > grace) & (age <= term)), rate * owed * (age >= 1)


def _lowest(cash: Array, service: Array) -> Array:
    return np.divide(cash, service, out=np.full(cash.shape, np.inf), where=service > 0).min(axis=1)


def debt_service(owner: dict[str, Array]) -> tuple[Array, Array]:
    """By year: the cash after tax in the years that have any, and that service."""
    service = -(owner["interest_usd"] + owner["principal_usd"])
    return (owner["operating_usd"] + owner["tax_usd"]) * (service > 0), service


def least_dscr(owner: dict[str, Array]) -> Array:
    """The worst year's cash after tax, over its debt service. NaN with no debt."""
    cover = _lowest(*debt_service(owner))
    return np.where(np.isfinite(cover), cover, np.nan)


def real_loan_usd(owner: dict[str, Array]) -> Array:
    return (owner["loan_usd"] / owner["price_index"]).sum(axis=1)
