"""An NGO's markets, as their lender sees them in each output."""

import re
import shutil
import subprocess

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from coolsite.planning import InputError, appraise, plan
from coolsite.reports import load_result, write_result
from coolsite.reports.documents.word import write_word
from coolsite.reports.documents.workbook.book import write_workbook
from coolsite.reports.outline.financing import outline_of_memo

MARKETS = pd.DataFrame(
    [
        ("Yankaba", 12.01, 8.58, "vegetables", 12, 8),
        ("Kura", 11.77, 8.43, "tomato", 9, 8),
        ("Wudil", 11.81, 8.85, "tomato", 7, 8),
        ("Bichi", 12.23, 8.24, "vegetables", 8, 8),
    ],
    columns=["name", "lat", "lon", "commodity", "tonnes_per_day", "grid_hours_per_day"],
)
STUDY = {"layers.demand": MARKETS, "region.most_climates": 1, "minigrid.map": False}
STUDY |= {f"technologies.{n}": False for n in ("libr", "libr_double", "libr_two_stage", "ammonia")}
STUDY |= {"technologies.compression": True, "finance.loan_currency": "usd", "risk.draws": 50}
STUDY |= {"finance.devaluation_per_year": 0.005, "finance.fee_indexation": 0.95}
STUDY |= {"limits.budget_usd_per_year": 150_000, "siting.require": ["Bichi"]}
# Each cell of the workbook, its new value, and the key that stands for it.
CELLS = {
    "discount_rate": (0.2, "finance.discount_rate"),
    "fee_factor": (1.3, "prices.fee_factor"),
    "use_share": (0.5, "operation.use_share"),
    "diesel_price": (2.0, "prices.diesel_usd_per_litre"),
    "grid_price": (0.2, "prices.grid_usd_per_kwh"),
    "residue_price": (40.0, "prices.residue_usd_per_t"),
    "grant_share": (0.3, "policy.grant_share"),
    "devaluation": (0.02, "finance.devaluation_per_year"),
    "inflation": (0.25, "finance.inflation"),
    "fee_indexation": (0.85, "finance.fee_indexation"),
    "interest_rate": (0.05, "finance.interest_rate"),
    "debt_share": (0.2, "finance.debt_share"),
    "least_cover": (2.0, "finance.least_cover"),
    "tax_rate": (0.45, "finance.tax_rate"),
}


@pytest.fixture(scope="module")
def portfolio(own_cache):
    return plan("Nigeria/Kano", STUDY)


def priced(portfolio, keys):
    return appraise(portfolio, keys | {"risk.draws": 0})


def test_no_year_spends_more_than_its_budget_and_the_best_come_first(portfolio):
    plants = portfolio.plants.sort_values("build_order")
    spent = plants.groupby("build_year").capex_usd.sum()
    assert len(plants) == 4 and spent.max() <= 150_000 < spent.sum()
    assert spent.index.tolist() == list(range(2027, 2027 + len(spent)))
    assert plants.build_year.is_monotonic_increasing


def test_places_count_the_people_whose_need_their_tonnes_meet(portfolio):
    """A Nigerian eats some 100 to 200 kg of perishables a year, of which a quarter is chilled."""
    kg_each = 1000 * 365 * MARKETS.tonnes_per_day.sum() / portfolio.plants.people_served.sum()
    assert 25 < kg_each < 50


def test_the_sources_of_each_plant_add_up_and_its_loan_is_covered(portfolio):
    plants = priced(portfolio, {"prices.fee_factor": 0.7, "policy.grant_share": 0.1}).plants
    blend = plants.blend_grant_usd + plants.blend_debt_usd + plants.blend_equity_usd
    assert blend.tolist() == pytest.approx(plants.capex_usd.tolist(), abs=0.03)
    assert (plants.debt_usd + plants.equity_usd).tolist() == pytest.approx(
        (0.9 * plants.capex_usd).tolist(), abs=0.03
    )
    further = (-plants.npv_usd).clip(0, 0.9 * plants.capex_usd)
    assert further.max() > 1000
    assert (plants.blend_grant_usd - 0.1 * plants.capex_usd).tolist() == pytest.approx(
        further.tolist(), abs=0.05
    )
    assert (
        portfolio.plants.debt_service_cover.min() >= 1.3 <= portfolio.summary["financing"]["cover"]
    )


def test_devaluation_moves_local_money_and_frozen_fees_fall_with_inflation(portfolio):
    level = {
        "finance.devaluation_per_year": 0,
        "finance.fee_indexation": 1,
        "finance.inflation": 0.15,
    }
    before = priced(portfolio, level).cashflows
    after = priced(
        portfolio, level | {"finance.devaluation_per_year": 0.04, "finance.fee_indexation": 0}
    ).cashflows
    years = before.year - 2027
    falls = {"cooling_value_usd": 1.04 * 1.15, "staff_usd": 1.04, "grid_usd": 1.04}
    for part, fall in (
        falls | dict.fromkeys(["diesel_usd", "upkeep_usd", "replacement_usd"], 1.0)
    ).items():
        assert before[part].any()
        np.testing.assert_allclose(after[part], before[part] / fall**years, atol=0.02)


def test_dearer_fuel_never_raises_the_npv_of_a_plant_that_earns_a_fee(portfolio):
    random = np.random.default_rng(5)
    for key in (
        "prices.diesel_usd_per_litre",
        "prices.grid_usd_per_kwh",
        "prices.residue_usd_per_t",
    ):
        low, high = (
            priced(portfolio, {key: f"*{f:.2f}"}) for f in np.sort(random.uniform(0.5, 2, 2))
        )
        assert (high.plants.npv_usd <= low.plants.npv_usd).all()
        assert high.cashflows.cooling_value_usd.equals(portfolio.cashflows.cooling_value_usd)


def test_the_discount_rate_moves_only_the_salvage_of_a_cash_flow(portfolio):
    cash = priced(portfolio, {"finance.discount_rate": 0.2}).cashflows
    assert [part for part in cash if not cash[part].equals(portfolio.cashflows[part])] == [
        "salvage_usd",
        "net_usd",
    ]


def test_each_stress_case_is_what_appraising_gives(portfolio):
    cases = portfolio.summary["financing"]["stress"]
    assert len(cases) == 6
    for case in cases:
        summary = priced(portfolio, case["changes"]).summary
        assert summary["npv_usd"] == pytest.approx(case["npv_usd"], abs=1)
        assert case["npv_usd"] < portfolio.summary["npv_usd"]
        assert case["cover_of_planned_debt"] < portfolio.summary["financing"]["cover"] + 0.05
        for name in ("debt_usd", "equity_irr", "cover"):
            assert summary["financing"][name] == pytest.approx(case[name], rel=1e-3, abs=1e-5)


def test_the_risk_draws_the_countrys_own_devaluation(portfolio):
    rows = {row["key"]: row for row in portfolio.summary["risk"]["tornado"]}
    fall = rows["finance.devaluation_per_year"]
    assert (
        fall["high"] - fall["value"] == pytest.approx(fall["value"] - fall["low"])
        and fall["high"] > 0.04
    )
    worst = priced(portfolio, {"finance.devaluation_per_year": fall["high"]})
    assert fall["npv_at_high_usd"] == pytest.approx(worst.summary["npv_usd"], abs=1)


def test_a_new_currency_takes_its_own_usual_interest(portfolio):
    table = priced(portfolio, {"finance.loan_currency": "local"}).assumptions.set_index("key")
    assert float(table.value["finance.interest_rate"]) > 0.25


def test_the_page_and_the_memo_give_the_same_figures_as_the_result(portfolio, tmp_path):
    saved = load_result(write_result(portfolio, tmp_path / "plan").parent)
    write_word(outline_of_memo(saved), {}, tmp_path / "memo.docx")
    memo = docx.Document(tmp_path / "memo.docx")
    funds, again = portfolio.summary["financing"], appraise(saved).summary
    assert again["financing"] == funds and again["npv_usd"] == portfolio.summary["npv_usd"]
    page = (tmp_path / "plan" / "report.html").read_text(encoding="utf-8")
    for text in (page, " ".join(each.text for each in memo.paragraphs)):
        text = re.sub(r"\s+", " ", text).replace("\N{MINUS SIGN}", "-")
        assert f"its NPV is {again['npv_usd']:,.0f} USD" in text
        assert f"earns {100 * funds['equity_irr']:.1f} % a year" in text
        assert f"worst year is {funds['cover']:.2f}" in text
    sites = [row.cells[0].text for row in memo.tables[0].rows[1:]]
    assert sites == portfolio.plants.sort_values("build_order").serves.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("currency", ["usd", "local"])
def test_the_workbook_gives_what_appraising_gives_after_a_change_of_each_cell(
    portfolio, tmp_path, currency
):
    if not shutil.which("soffice"):
        pytest.skip("Install LibreOffice.")
    start = priced(portfolio, {"finance.loan_currency": currency})
    write_workbook(start, tmp_path / "book.xlsx")
    costs = start.assumptions.query(
        "key.str.match('costs.*(usd_per_unit|_usd|usd_per_year|usd_per_mwh)$')"
    )
    cases = {name: ({name: value}, {key: value}) for name, (value, key) in CELLS.items()}
    cases["capex_factor"] = {"capex_factor": 1.2}, dict.fromkeys(costs.key, "*1.2")
    together = tuple({k: v for case in cases.values() for k, v in case[n].items()} for n in (0, 1))
    cases = {"none": ({}, {}), "all": together} | (cases if currency == "usd" else {})
    for name, (cells, _) in cases.items():
        # Saving it here drops the stored results, so that LibreOffice must calculate.
        book = openpyxl.load_workbook(tmp_path / "book.xlsx")
        for cell, value in cells.items():
            book["Summary"][book.defined_names[cell].attr_text.split("!")[1].replace("$", "")] = (
                value
            )
        book.save(tmp_path / f"in-{name}.xlsx")
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", tmp_path / "out", *tmp_path.glob("in-*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    for name, (_, keys) in cases.items():
        sheets = pd.read_excel(
            tmp_path / "out" / f"in-{name}.xlsx", ["Summary", "Plants"], index_col=0
        )
        found, expected = sheets["Summary"].iloc[:, 0], priced(start, keys)
        funds = {
            n: np.nan if each is None else each for n, each in expected.summary["financing"].items()
        }
        for label, figure, near in (
            ("Net present value in 2027, USD", expected.summary["npv_usd"], 1),
            ("Debt, USD", funds["debt_usd"], 1),
            ("Equity IRR, real and after tax", funds["equity_irr"], 1e-5),
            ("Debt service cover in the worst year", funds["cover"], 1e-3),
        ):
            assert found[label] == pytest.approx(figure, abs=near, nan_ok=True), (name, label)
        np.testing.assert_allclose(sheets["Plants"].equity_usd, expected.plants.equity_usd, atol=1)


def test_one_place_can_have_its_own_prices_use_and_fee(portfolio):
    own = {"local.use_share": {"Kura": 0.8}, "local.storage_usd_per_t_day.Wudil": "9"}
    own |= {"local.diesel_usd_per_litre": '{"12.23, 8.24" = 1.2}'}
    again = plan("Nigeria/Kano", STUDY | own | {"risk.draws": 0})
    assert again.summary["goal"] == portfolio.summary["goal"]
    assert again.sites.wanted_storage_t.equals(portfolio.sites.wanted_storage_t)
    before, after = (each.plants.set_index("site") for each in (portfolio, again))
    stored = (after.stored_t_per_year / before.stored_t_per_year).round(2)
    assert stored.to_dict() == {"Kura": round(0.8 / 0.57, 2), "Wudil": 1, "Bichi": 1, "Yankaba": 1}
    assert after.diesel_usd_per_litre.Bichi == 1.2 != after.diesel_usd_per_litre.Kura
    level = priced(again, {"finance.devaluation_per_year": 0, "finance.fee_indexation": 1}).plants
    assert level.set_index("site").fee_usd_per_t_day.eq(9).to_dict() == {
        n: n == "Wudil" for n in MARKETS["name"]
    }
    with pytest.raises(InputError, match=r'local\.use_share.*"Kura"'):
        plan("Nigeria/Kano", STUDY | {"local.use_share": {"Kurra": 0.8}})
