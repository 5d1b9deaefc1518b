"""Devaluation, the indexing of fees and the sized debt, against closed forms."""

from dataclasses import replace

import numpy as np
import numpy_financial as npf
import pytest

from coolsite.planning import InputError
from coolsite.planning.economics.financing import least_dscr, owners_cash
from coolsite.planning.result.columns import CASH_PARTS
from coolsite.planning.study.economics import Finance
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study

AGE = np.arange(21)[None]
LEVEL = Finance(inflation=0.0, tax_rate=0.0, interest_rate=0.1, least_cover=1.25, debt_share=0.9)


def cash(income_usd, capex_usd=1000.0):
    parts = dict.fromkeys(CASH_PARTS, 0.0 * AGE)
    return parts | {
        "investment_usd": -capex_usd * (AGE == 0),
        "cooling_value_usd": income_usd * (AGE > 0),
    }


@pytest.mark.parametrize("grace", [0, 3])
def test_the_debt_is_the_annuity_that_the_cash_can_serve(grace):
    owner = owners_cash(cash(100.0), AGE, LEVEL, grace)
    assert owner["loan_usd"].sum() == pytest.approx(-npf.pv(0.1, 10 - grace, 80) / 1.1**grace)
    assert least_dscr(owner) == pytest.approx(1.25)
    assert (owner["loan_usd"] + owner["principal_usd"]).sum() == pytest.approx(0, abs=1e-9)
    assert npf.irr(
        (owner["loan_usd"] + owner["interest_usd"] + owner["principal_usd"])[0]
    ) == pytest.approx(0.1)


def test_the_debt_is_never_above_its_share_nor_below_nothing():
    assert owners_cash(cash(900.0), AGE, LEVEL, 0)["loan_usd"].sum() == pytest.approx(900)
    assert not owners_cash(cash(-5.0), AGE, LEVEL, 0)["loan_usd"].any()


def test_a_dollar_loan_on_local_fees_is_sized_on_its_last_year():
    """The fees lose 6 % a year in constant dollars, and the dollar itself 2.5 %."""
    finance = replace(LEVEL, loan_currency="usd", inflation=0.2, devaluation_per_year=0.06)
    owner = owners_cash(cash(100 / 1.06**AGE), AGE, finance, 0)
    last_usd = 100 * (1.025 / 1.06) ** 10
    assert owner["loan_usd"].sum() == pytest.approx(-npf.pv(0.1, 10, last_usd / 1.25))


def test_local_inflation_wears_away_the_allowance_for_depreciation():
    finance = replace(LEVEL, loan_currency="usd", inflation=0.2, tax_rate=0.3, debt_share=0.0)
    owner = owners_cash(cash(300.0), AGE, finance, 0)
    real_tax_usd = -(owner["tax_usd"] / owner["price_index"])[0, 1:11]
    assert real_tax_usd == pytest.approx(0.3 * (300 - 100 / 1.2 ** np.arange(1, 11)))


def test_every_loan_has_its_least_cover_whatever_the_terms():
    random = np.random.default_rng(3)
    for _ in range(200):
        inflation, rate, tax, fall = random.uniform(0, [0.3, 0.35, 0.5, 0.08])
        finance = replace(LEVEL, inflation=inflation, interest_rate=rate, tax_rate=tax)
        finance = replace(
            finance, devaluation_per_year=fall, loan_currency=random.choice(["usd", "local"])
        )
        owner = owners_cash(
            cash(random.uniform(20, 400, AGE.shape)), AGE, finance, random.integers(5)
        )
        assert least_dscr(owner) >= 1.25 - 1e-9


def test_a_dollar_loan_takes_the_countrys_real_rate_unless_the_study_gives_one():
    local, usd, own = (
        load_study("Nigeria", keys, Study).finance
        for keys in (
            {},
            {"finance.loan_currency": "USD"},
            {"finance.loan_currency": "usd", "finance.interest_rate": 0.07},
        )
    )
    real = (1 + local.interest_rate) / (1 + local.inflation)
    assert (1 + usd.interest_rate) / 1.025 == pytest.approx(real, abs=1e-3)
    assert own.interest_rate == 0.07


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("finance.loan_currency", "euro"),
        ("finance.currency", "XYZ"),
        ("finance.fee_indexation", 80),
        ("finance.grace_years", 10),
        ("finance.devaluation_per_year", {"2030": 0.1}),
        ("prices.diesel_usd_per_litre", {"soon": 1.2}),
        ("limits.budget_usd_per_year", [1e5] * 40),
        ("local.use_share", 0.4),
        ("local.use_share", {"Kura": 40}),
    ],
)
def test_a_bad_figure_gets_an_error_that_names_its_key(key, value):
    with pytest.raises(InputError, match=key):
        load_study("Nigeria/Kano", {key: value}, Study)
