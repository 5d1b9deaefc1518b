"""The first screen of each kind of result is true of its tables, and can be read on a phone."""

import re
from dataclasses import replace

import numpy as np
import pytest

from coolsite.planning import compare
from coolsite.planning.postprocess.tables import tabulate
from coolsite.reports import write_result
from coolsite.reports.messages.comparison import _verdict, comparison_answer
from coolsite.reports.messages.names import label
from coolsite.reports.messages.plan import lead
from coolsite.reports.messages.stored import in_words
from coolsite.reports.outline.blocks import TextTable


def figure(text):
    digits, _, scale = text.replace("\N{MINUS SIGN}", "-").replace(",", "").partition(" ")
    return float(digits) * {"": 1, "million": 1e6, "billion": 1e9}[scale]


def drawn(plan, random):
    """Some of its plants, with other money and machines."""
    plants = plan.plants.sample(random.integers(1, len(plan.plants) + 1), random_state=random)
    count = len(plants)
    plants = plants.assign(
        capex_usd=random.lognormal(12, 1.5, count),
        npv_usd=random.normal(random.choice([-3, 0, 3]), 1, count) * 1e5,
        chiller=random.choice(random.choice(["libr", "ammonia", "compression"], 2), count),
        admin1=random.choice(list("ABCDE")[: random.integers(1, 6)], count),
        lcoc_pv_usd_per_kwh=plants.lcoc_usd_per_kwh
        * random.normal(random.choice([0.5, 1, 2]), 0.1, count),
    )
    return replace(
        plan, plants=plants, summary=plan.summary | {"capex_usd": plants.capex_usd.sum()}
    )


def test_each_claim_of_a_plans_answer_is_true_of_its_plants(result):
    random, seen = np.random.default_rng(11), set()
    for _ in range(150):
        plants = (plan := drawn(result, random)).plants
        said, paying = " ".join(lead(plan)), (plants.npv_usd > -1).sum()
        on_heat = plants[plants.chiller != "compression"]
        beaten = (on_heat.lcoc_pv_usd_per_kwh < on_heat.lcoc_usd_per_kwh).sum()
        by_kind = plants.groupby(["chiller", "energy_source"]).capex_usd.sum()
        richest = plants.groupby(
            "admin1" if plants.admin1.nunique() > 1 else "site"
        ).capex_usd.sum()
        claims = {
            r"(?:with|has) (\d+) plants? for": len(plants),
            r"plants? for ([\d.,]+(?: \w+ion)?) USD": plants.capex_usd.sum(),
            r"pays at (\d+) places?": len(set(zip(plants.lon, plants.lat, strict=True))),
            r"only (\d+) of them": paying,
            r"cheaper than (\d+) \(": beaten,
            r"pays at": paying == len(plants),
            r"none of them pays": paying == 0,
            r"Absorption cooling pays": len(on_heat) == len(plants),
            r"cost more than every absorption": beaten == 0,
            r"cheaper than every one": beaten == len(on_heat),
            r"no absorption plant is chosen": on_heat.empty,
            r"Its technology is": len(by_kind) == 1,
            r"technology is the (.*?) on ": label(by_kind.idxmax()[0]),
            r"most money goes to: (.*?), ": richest.idxmax(),
        }
        for pattern, truth in claims.items():
            if found := re.search(pattern, said):
                seen.add(pattern)
                if not found.groups():
                    assert truth, (pattern, said)
                elif isinstance(truth, str):
                    assert found[1] == truth, (pattern, said)
                else:
                    assert figure(found[1]) == pytest.approx(truth, rel=0.006), (pattern, said)
    assert seen == claims.keys()


def test_a_comparison_says_which_is_better_and_what_it_gives_up(result):
    compared, random = compare({"usual": result, "other": result}), np.random.default_rng(5)
    assert "differ by less than" in comparison_answer(compared)[0]
    for _ in range(40):
        npv, capex = (random.permutation([1.0, 3.0]) * 1e6 for _ in range(2))
        totals = compared.totals.assign(npv_usd=npv, capex_usd=capex)
        said, best = comparison_answer(replace(compared, totals=totals))[0], npv.argmax()
        assert said.startswith(
            f"{['Usual', 'Other'][best]} has the highest net present value: 2 million"
        )
        assert ("2 million USD more of investment" in said) == (capex.argmax() == best)
        assert ("gives up nothing" in said) == (capex.argmax() != best)


def test_empty_plans_are_compared_by_their_reasons(empty_result, tmp_path):
    compared = compare({"a": empty_result, "b": empty_result})
    page = write_result(compared, tmp_path / "c").read_text(encoding="utf-8")
    assert empty_result.summary["why_empty"] in " ".join(comparison_answer(compared))
    assert "from 0 USD" not in page and "<svg" not in page


@pytest.mark.slow
def test_one_page_has_both_plans_and_opens_on_the_recommended(real_result, tmp_path, open_page):
    both = {plan.summary["plan"]: plan for plan in (real_result, real_result.all_technologies)}
    page = open_page(write_result(real_result, tmp_path / "r"), 390)
    first = real_result.summary["recommended"]
    assert page.inner_text(".answer").startswith("We recommend")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for name in (first, *both.keys() - {first}, first):
        if name != page.get_attribute('[data-plan][aria-pressed="true"]', "data-plan"):
            with page.expect_navigation(url=re.compile(name), wait_until="commit"):
                page.click(f'[data-plan="{name}"]')
        page.wait_for_selector(f'[data-plan="{name}"][aria-pressed="true"]')
        page.wait_for_selector("#rows tr")
        assert page.inner_text("#count").startswith(f"{len(both[name].plants)} shown")


def test_places_have_names_that_tell_them_apart(result):
    assert result.sites["name"].nunique() > 0.97 * len(result.sites)


@pytest.mark.slow
def test_a_forbidden_town_is_marked_and_its_plant_does_not_move_next_door(
    result, replan, tmp_path, open_page
):
    plan = in_words(tabulate(replan({"siting.forbid": "Wudil"})))
    town = plan.sites.query("name == 'Wudil'").iloc[0]
    assert (np.hypot(plan.plants.lon - town.lon, plan.plants.lat - town.lat) > 0.045).all()
    page = open_page(write_result(plan, tmp_path / "r"))
    assert page.locator('.forbidden[title^="Wudil:"]').count() == 1
    compared = write_result(compare({"free": result, "banned": plan}), tmp_path / "c")
    assert compared.read_text(encoding="utf-8").count(">Forbidden</text>") == 1


def test_plans_that_close_one_gap_are_compared_on_what_they_emit(result):
    compared = compare({"usual": result, "other": result})
    totals = compared.totals.assign(cost_usd=[1e6, 2e6], co2_t=[900, 400], co2_avoided_t=[0, 70])
    compared = replace(compared, totals=totals, summary=compared.summary | {"closes_gap": True})
    assert list(_verdict(compared))[-1] == "But it emits 500 t more CO₂e a year."


def test_no_figure_of_a_printed_table_is_broken_beside_long_words():
    rows = [["words " * 30, "\N{MINUS SIGN}1\u202f450\u202f033", "1,84", "67\u202f002"]]
    shares = TextTable("", ["Cas", "VAN", "Couverture", "Dette"], rows).width_shares()
    # A digit of 9 points is 0.16 cm wide, and a cell has margins of 0.38 cm.
    assert 17 * shares[1] > 10 * 0.16 + 0.38 and shares[0] > 0.5
