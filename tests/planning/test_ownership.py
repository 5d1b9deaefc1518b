"""The owner's view, against numpy-financial and sums that can be done by hand."""

import numpy as np
import numpy_financial as npf
import pytest

from coolsite.planning.economics.cashflow import CASH_PARTS
from coolsite.planning.economics.discounting import internal_rates
from coolsite.planning.economics.financing import least_dscr, owners_cash
from coolsite.planning.study.economics import Finance


def owner(income, wait=0, **finance):
    cash = {part: np.zeros((1, wait + len(income) + 1)) for part in CASH_PARTS}
    cash["investment_usd"][0, wait], cash["cooling_value_usd"][0, wait + 1 :] = -1000, income
    age = np.arange(-wait, len(income) + 1)[None]
    flows = owners_cash(cash, age, Finance(least_cover=0, **finance), grace=0)
    return {name: usd[0, wait:] for name, usd in flows.items()}


def test_the_loan_is_that_of_numpy_financial_in_the_money_of_its_year():
    flows, years, lent = owner([300] * 12, wait=5, inflation=0.1), np.arange(1, 11), 600 * 1.1**5
    assert flows["interest_usd"][1:11] == pytest.approx(npf.ipmt(0.09, years, 10, lent))
    assert flows["principal_usd"][1:11] == pytest.approx(npf.ppmt(0.09, years, 10, lent))
    assert not flows["interest_usd"][11:].any()


def test_a_loss_is_set_against_later_profit():
    flows = owner(
        [100, 600, 600, 600], inflation=0, debt_share=0, tax_rate=0.3, depreciation_years=2
    )
    assert flows["tax_usd"] == pytest.approx([0, 0, 0, -0.3 * 300, -0.3 * 600])


def test_without_debt_or_tax_real_and_nominal_returns_keep_to_fisher():
    flows = owner([300] * 6, inflation=0.12, debt_share=0, tax_rate=0)
    real = npf.irr([-1000, *[300] * 6])
    assert npf.irr(flows["equity_real_usd"]) == pytest.approx(real)
    assert 1 + npf.irr(flows["equity_usd"]) == pytest.approx((1 + real) * 1.12)


def test_cover_is_the_worst_year():
    flows = owner([300, 200, 400], inflation=0, tax_rate=0, loan_years=3)
    cover = least_dscr({name: usd[None] for name, usd in flows.items()})
    assert cover == pytest.approx(200 / -npf.pmt(0.09, 3, 600))


def test_the_pump_problem_of_lorie_and_savage_has_no_single_rate():
    rates, counts = internal_rates(
        np.array([[-1600, 10_000, -10_000], [-1, -1, -1], [-100, 0, 121.0]])
    )
    assert counts.tolist() == ["several", "none", "one"]
    assert np.isnan(rates[:2]).all() and rates[2] == pytest.approx(0.1)


def test_a_plants_indicators_follow_from_its_published_flows(result):
    plant = result.plants.iloc[-1]
    cash, owned = (t[t.plant_id == plant.plant_id] for t in (result.cashflows, result.financing))
    assert plant.equity_irr_nominal == pytest.approx(npf.irr(owned.equity_usd), abs=1e-6)
    income, npv = npf.npv(0.08, cash.cooling_value_usd), npf.npv(0.08, cash.net_usd)
    assert plant.benefit_cost_ratio == pytest.approx(income / (income - npv), abs=1e-4)
    made = result.operation[result.operation.plant_id == plant.plant_id].output_mwh
    avoided = npf.npv(0.08, made * plant.co2_avoided_t_per_year / plant.cooling_mwh_per_year)
    assert plant.abatement_usd_per_t == pytest.approx(-npv / avoided, rel=0.02)
