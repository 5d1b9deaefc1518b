"""Runs each worked example as it is written, and holds its page to the figures that come out."""

import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"


def table(path):
    return pd.read_csv(f"results/{path}")


def summary(name):
    return json.loads(Path("results", name, "summary.json").read_text(encoding="utf-8"))


def hotel_and_farm():
    usual, by_mill, farm = (
        table(f"{name}/options.csv").set_index("option")
        for name in ("hotel", "hotel-by-a-mill", "farm")
    )
    options = {
        "Compression on the grid": usual.loc["compression"],
        "The same with PV": usual.loc["compression_pv"],
        "Absorption on rice straw": usual.loc["biomass"],
        "Absorption on sun and diesel": usual.loc["solar_heat"],
        "Absorption on the mill's heat": by_mill.loc["waste_heat"],
    }
    for name, each in options.items():
        yield f"{name} | # | # | #", each.capex_usd / 1e6, each.lcoc_usd_per_kwh, each.npv_usd / 1e6
    usd_per_m2 = farm.lcoc_usd_per_kwh * farm.cooling_mwh_per_year
    yield "takes # kWh", farm.cooling_mwh_per_year["compression"]
    yield "# USD by absorption on residues and # USD", *usd_per_m2[["biomass", "compression"]]


def husk_village():
    cases = table("village/minigrid.csv")
    assert list(cases.chiller) == ["none", "compression", "ammonia"]
    assert summary("village")["village"]["case"] == "with_cooling"
    yield "PV at first, kW | # | # | #", *cases.pv_kw
    yield "Gasifier, kW | # | # | #", *cases.gasifier_kw
    yield "USD/kWh | # | # | #", *cases.lcoe_usd_per_kwh
    yield "capex, USD | | # | #", *cases.cooling_capex_usd[1:]
    yield "million USD | # | # | #", *cases.total_cost_usd / 1e6
    yield "an IRR of # %", 100 * cases.irr[1]
    yield "borrow # USD, with a cover of #", cases.debt_usd[1], cases.debt_service_cover[1]
    yield "IRR would be # %", 100 * table("village-and-grid/minigrid.csv").irr[1]
    yield "within # km", cases.grid_break_even_km[0]


def kenyan_county():
    plants = table("county/plants.csv").sort_values("build_order")
    assert list(plants.site) == ["Kavati", "Zombe", "Kitui"]
    assert set(plants.chiller) == {"compression"}
    for each in plants.itertuples():
        figures = each.storage_t, each.capex_usd, each.blend_grant_usd, each.blend_debt_usd
        yield rf"{each.site}, \w+ | {each.build_year} | # | # | # | #", *figures
    funds = summary("county")["financing"]
    yield "a grant of # USD, loans of # and equity of #", *list(funds["blend"].values())[:3]
    stress = {each["case"]: each["cover_of_planned_debt"] for each in funds["stress"]}
    yield (
        "from # to # with a fast devaluation, and to #",
        funds["cover"],
        *map(stress.get, ("devaluation", "use")),
    )
    yield "a store, for # USD", plants.capex_usd.sum()
    yield "save # t of food", plants.food_saved_t_per_year.sum()


def rice_mills():
    plants, grids = table("mills/all_technologies/plants.csv"), table("mills/minigrid.csv")
    assert table("mills/plants.csv").empty and set(plants.chiller) == {"compression"}
    misses = pd.DataFrame(summary("mills")["near_misses"]).query("energy_source == 'process_heat'")
    assert list(misses.site) == ["Mill at Birnin Kebbi", "Mill at Argungu"]
    for each in misses.itertuples():
        figures = each.cost_usd_per_kwh, each.worth_usd_per_kwh, each.break_even_carbon_usd_per_t
        yield f"{each.site} | # | # | #", *figures
    yield "gets # compression plants for # million", len(plants), plants.capex_usd.sum() / 1e6
    tariffs = grids[["tariff_usd_per_kwh", "with_cooling_tariff_usd_per_kwh"]]
    yield "from # to # USD/kWh", *np.average(tariffs, axis=0, weights=grids.sold_mwh_per_year)


def rural_cold_chain():
    names = ("nigeria/all_technologies", "nigeria")
    rows = {
        "Plants": lambda plan: plan["plants"],
        "Capex, million USD": lambda plan: plan["capex_usd"] / 1e6,
        "run, million USD": lambda plan: plan["cost_usd"] / 1e6,
        "Public money, million USD": lambda plan: plan["public_usd"] / 1e6,
        "at half the fees": lambda plan: plan["subsidy_at_half_fee_usd"] / 1e6,
        "thousand t": lambda plan: plan["years"][-1]["co2_t"] / 1000,
    }
    for words, figure in rows.items():
        yield f"{words} | # | #", *(figure(summary(name)) for name in names)
    gap = table("nigeria/need.csv").query("year == 2027").groupby("kind").gap.sum()
    yield "lacks about # t of cold rooms and # t a day", gap.short_stay, gap.ice
    yield "saves # t of food", table(f"{names[0]}/pathway.csv").food_saved_t.iloc[-1]
    assert summary("nigeria")["recommended"] == "all_technologies"


def agrees(printed, figure):
    """To its last digit, or to what plans within the solver's gap may differ by."""
    number = float(printed.replace(",", ""))
    digit = 1000 if printed.endswith(",000") else 10 ** -len(printed.partition(".")[2])
    return abs(number - figure) <= max(0.6 * digit, 0.02 * abs(figure))


@pytest.mark.parametrize("page", sorted(EXAMPLES.glob("*.md")), ids=lambda page: page.stem)
def test_a_worked_example_gives_the_figures_on_its_page(page, tmp_path, monkeypatch, coolsite):
    shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=lambda *_: ["results"])
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for line in re.findall(r"(?m)^    coolsite (.*)$", text):
        assert (run := coolsite(*shlex.split(line))).returncode == 0, (line, run.stderr)
    for path in re.findall(r"`(results/[\w/.-]+)`", text):
        assert (tmp_path / path).exists(), path
    for words, *figures in globals()[page.stem.replace("-", "_")]():
        pattern = words.replace("|", r"\|").replace("#", r"(-?\d[\d,]*(?:\.\d+)?)")
        found = re.search(pattern, " ".join(text.split()))
        assert found, words
        assert all(map(agrees, found.groups(), figures)), (words, figures)
