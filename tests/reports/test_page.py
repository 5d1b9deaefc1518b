"""The report in a real browser, with the network off."""

import re
from dataclasses import replace
from itertools import combinations

import pytest

from coolsite.planning import compare
from coolsite.planning.postprocess.tables import tabulate
from coolsite.reports import write_result
from coolsite.reports.figures.plant_kinds import colours_of, kinds_of
from coolsite.reports.figures.site_charts import charts_of_option
from coolsite.reports.messages.numbers import rounded
from coolsite.reports.messages.site import site_answer
from coolsite.reports.messages.stored import in_words
from coolsite.reports.outline.site_tables import bills

ODD_NAME = """O'Hara "`${window.ran=1}`" </script><script>window.ran=1</script> {{7*7}} <b>&amp;"""


@pytest.mark.parametrize("width", [1200, 380])
@pytest.mark.slow
def test_the_report_draws_every_map_and_fits_the_screen(open_page, result, result_folder, width):
    page = open_page(result_folder / "report.html", width)
    assert f"with {result.summary['plants']} plants" in page.inner_text(".answer")
    assert page.locator(".folium-map").count() == 25 and page.locator("canvas.dots").count() == 9
    for link in page.locator("nav a").all():
        link.click()
        assert page.locator("section.tab:visible").count() == 1
        assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.slow
def test_a_shared_address_may_open_on_another_tab(open_page, result_folder):
    page = open_page(result_folder / "report.html")
    page.goto(f"{page.url}#tab=when")
    page.reload()
    assert page.locator("#when canvas.dots:visible").count() == 5
    page.click("nav >> text=Answer and map")
    page.wait_for_function("map_main.getBounds().contains(coolsite.data.bounds)")


@pytest.mark.slow
def test_the_first_screen_gives_the_answer_without_a_key(open_page, real_result, tmp_path):
    page = open_page(write_result(replace(real_result, all_technologies=None), tmp_path / "real"))
    assert "pays at" in page.inner_text(".answer")
    said = page.text_content("#answer")
    assert all(words in said for words in ("chiller on", "PV", "chance of a loss", "grid"))
    assert not any(
        key in page.inner_text("#answer") for key in real_result.assumptions.key if "." in str(key)
    )
    assert page.locator(".tiles").bounding_box()["y"] < 800
    for year, words in (("2027", "comes by 2050"), ("2050", "has come since")):
        page.goto(f"{page.url.partition('#')[0]}#backdrop=grid&year={year}")
        assert f"in {year}" in (legend := page.inner_text("#backdrop-legend")) and words in legend


def test_an_empty_plan_has_a_report_that_says_why(open_page, empty_result, tmp_path):
    page = open_page(write_result(empty_result, tmp_path / "empty"))
    assert "is empty" in page.inner_text(".answer") and "No plant pays" in page.inner_text(
        "#answer"
    )
    page.click("nav >> text=Alternatives")
    assert "The sites nearest to paying" in page.inner_text("main")


@pytest.mark.parametrize("width", [1200, 380])
@pytest.mark.slow
def test_a_site_page_shows_every_option_in_tons(open_page, site_result, tmp_path, width):
    in_tons = replace(
        site_result,
        summary=site_result.summary | {"site": ODD_NAME},
        study_toml=site_result.study_toml.replace('units = "kw"', 'units = "rt"'),
    )
    page = open_page(write_result(in_tons, tmp_path / "site"), width)
    assert ODD_NAME in page.text_content("h1") and page.evaluate("window.ran") is None
    assert f"{site_result.summary['peak_kw'] / 3.517:.3g} RT" in page.inner_text(".answer")
    page.click("nav >> text=Each plant")
    page.click("#solar_heat > summary")
    assert page.locator("#solar_heat svg:visible").count() == 7
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.slow
def test_a_name_with_quotes_and_tags_stays_text(open_page, result, tmp_path):
    odd = replace(
        result,
        summary=result.summary | {"region": ODD_NAME},
        plants=result.plants.assign(site=ODD_NAME, admin1=ODD_NAME),
        sites=result.sites.assign(name=ODD_NAME, admin1=ODD_NAME),
    )
    page = open_page(write_result(odd, tmp_path / "odd"))
    page.fill("#search", "hara")
    page.press("#search", "Enter")
    for place in ("h1", ".town span", "#panel h3", "#rows button", "#found button", "#state"):
        assert ODD_NAME in page.locator(place).first.text_content()
    assert page.evaluate("window.ran") is None


def test_a_site_has_one_recommendation_and_bills_beside_the_baselines(site_result):
    first, second, *_ = said = site_answer(site_result)
    best = site_result.options.loc[site_result.options.npv_usd.idxmax()]
    assert first.startswith("Recommended")
    more_usd, saved_usd, years = (
        float(n.replace(",", "")) for n in re.findall(r"\d[\d,.]*", second)
    )
    usual = site_result.options.set_index("option").loc["compression"]
    assert more_usd == pytest.approx(best.capex_usd - usual.capex_usd, rel=0.005)
    assert years == pytest.approx(more_usd / saved_usd, abs=0.1)
    assert "does better" not in " ".join(said)
    year = [float(usd.replace(",", "")) for usd in bills(site_result, best.option).rows[-1][1:]]
    cash = site_result.cashflows[site_result.cashflows.year == 2026].set_index("option")
    running = -cash.filter(regex="upkeep|residue|haulage|diesel|water|staff").sum(axis=1)
    assert year[2:4] == pytest.approx([running[best.option], running.compression], rel=0.01)


def test_no_label_of_the_flows_covers_another(site_result):
    for option in site_result.options.option:
        figure = charts_of_option(site_result, option)["flows"].figure()
        figure.draw_without_rendering()
        boxes = [text.get_window_extent() for text in figure.axes[0].texts]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2)), option


@pytest.mark.slow
def test_a_comparison_explains_itself(open_page, result, replan, tmp_path):
    dearer = in_words(
        tabulate(replan({"prices.residue_usd_per_t": 30.0, "policy.budget_usd": 5e6}))
    )
    page = open_page(write_result(compare({"usual": result, "tight": dearer}), tmp_path / "both"))
    state = page.locator('[data-name="Capex by state"] tbody td').all_inner_texts()
    assert state == ["Kano", *(rounded(r.summary["capex_usd"] / 1e6) for r in (result, dearer))]
    page.click("nav >> text=Tight")
    said = page.inner_text("#scenario-1")
    assert "from 25 to 30 USD/t" in said and "prices." not in said
    assert "In mean load served" in said and "The largest changes" in said
    assert page.locator("#scenario-1 svg text", has_text=re.compile("^Kano$")).count() == 1


def test_a_technology_keeps_its_colour_whatever_else_a_plan_has(result):
    rare = kinds_of(result) == kinds_of(result).value_counts().index[-1]
    alone = colours_of(replace(result, plants=result.plants[rare]))
    assert alone.items() < colours_of(result).items()
    assert len(set(colours_of(result).values())) == len(colours_of(result))
