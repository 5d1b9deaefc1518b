"""The workbook, the brief, the maps and the grids, and a saved result opened again."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import docx
import numpy as np
import numpy_financial as npf
import openpyxl
import pandas as pd
import pyogrio
import pypdf
import pytest
import rasterio

from coolsite.planning import appraise, assess_site, compare
from coolsite.reports import FolderError, load_result, write_result
from coolsite.reports.documents.workbook.book import write_workbook
from coolsite.reports.figures.print_maps import plant_map
from coolsite.reports.messages.numbers import amount

FORMULA = "=1+2<b>&"


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    named = replace(
        result,
        plants=result.plants.assign(site=FORMULA),
        summary=result.summary | {"region": FORMULA},
    )
    return write_result(named, tmp_path_factory.mktemp("published") / "kano", publish=True).parent


def run(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"Install {program}.")
    return subprocess.run(
        [program, *map(str, arguments)], capture_output=True, text=True, check=True, timeout=120
    ).stdout


def calculated(book, tmp_path):
    """Saving it here drops the stored results, so that LibreOffice must calculate."""
    book.save(tmp_path / "in.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    out = ("--convert-to", "xlsx", "--outdir", tmp_path / "out")
    run("soffice", profile, "--headless", *out, tmp_path / "in.xlsx")
    return pd.read_excel(tmp_path / "out" / "in.xlsx", None)


@pytest.mark.slow
def test_the_live_cells_give_what_appraising_gives(real_result, tmp_path):
    """Some of its plants burn a mill's cheaper residues, and some have engines."""
    fees = {"prices.cold_chain_usd_per_kwh": 0.3, "prices.space_cooling_usd_per_kwh": 0.1}
    trends = {"trends.residue_per_year": 0.02, "costs.pv.change_per_year": -0.03}
    others = {"risk.draws": 0, "policy.grant_share": 0.1}
    result = appraise(real_result.all_technologies, fees | trends | others)
    write_workbook(result, tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    cells = {
        "discount_rate": 0.06,
        "fee_factor": 1.2,
        "use_share": 0.5,
        "diesel_price": 2,
        "residue_price": 40,
    }
    for name, value in (cells | {"grid_price": 0.2, "grant_share": 0.3}).items():
        book["Summary"][book.defined_names[name].attr_text.split("!")[1].replace("$", "")] = value
    changed = {key: 1.2 * usd for key, usd in fees.items()} | {"operation.use_share": 0.5}
    changed |= {
        "prices.diesel_usd_per_litre": 2,
        "prices.residue_usd_per_t": 40,
        "finance.discount_rate": 0.06,
    }
    expected = appraise(
        result, changed | {"prices.grid_usd_per_kwh": 0.2, "policy.grant_share": 0.3}
    )
    off_usd = calculated(book, tmp_path)["Plants"].npv_usd - expected.plants.npv_usd
    assert off_usd.abs().max() < 1


@pytest.mark.slow
@pytest.mark.parametrize("fee", [8, None])
def test_the_grant_cell_of_a_site_gives_what_a_run_with_that_grant_gives(tmp_path, fee):
    keys = {"site.lat": 12, "site.lon": 8.5, "load.commodity": "tomato", "load.storage_t": 20}
    keys |= {
        f"technologies.{n}": False for n in ("libr", "libr_double", "libr_two_stage", "ammonia")
    }
    keys |= {"prices.storage_usd_per_t_day": fee, "prices.income": "fee" if fee else "baseline"}
    usual, granted = (assess_site(None, keys | {"policy.grant_share": s}) for s in (0, 0.5))
    write_workbook(usual, tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    book["Summary"][book.defined_names["grant_share"].attr_text.split("!")[1].replace("$", "")] = (
        0.5
    )
    npv_usd = calculated(book, tmp_path)["Options"].npv_usd
    assert npv_usd.tolist() == pytest.approx(granted.options.npv_usd.tolist(), abs=1)
    gain_usd = (granted.options.npv_usd - usual.options.npv_usd)[
        usual.options.option == "compression"
    ]
    assert (gain_usd.item() > 1000) == (fee is not None)


@pytest.mark.slow
def test_libreoffice_works_the_formulas_out_to_the_figures_of_the_tables(folder, tmp_path):
    book, rate = openpyxl.load_workbook(folder / "published" / "workbook.xlsx"), 0.11
    book["Summary"]["B2"] = rate
    sheets = calculated(book, tmp_path)
    flows, stored = sheets["Cash flows"], pd.read_csv(folder / "cashflows.csv")
    # Only salvage follows the rate.
    moved = (flows.net_usd - stored.net_usd).abs() > 0.01
    assert set(flows.year[moved]) == {2050}
    rates = flows.groupby("plant_id").net_usd.agg(npf.irr).to_numpy()
    npv_usd = flows.groupby("plant_id").net_usd.agg(lambda usd: npf.npv(rate, usd)).to_numpy()
    assert sheets["Plants"].npv_usd.to_numpy() == pytest.approx(npv_usd, abs=0.02)
    assert sheets["Plants"].irr.to_numpy() == pytest.approx(rates, abs=1e-6)
    total_usd = (flows.net_usd / (1 + rate) ** (flows.year - 2025)).sum()
    assert sheets["Summary"].iloc[3, 1] == pytest.approx(total_usd, abs=0.1)
    assert set(sheets["Plants"].site) == {FORMULA} == {sheets["Summary"].columns[0]}


def test_a_figure_is_the_same_in_every_output(folder, open_page):
    summary, published = (
        json.loads((folder / "summary.json").read_text("utf-8")),
        folder / "published",
    )
    page, brief = (
        open_page(folder / "report.html").inner_text(".tiles"),
        "".join(page.extract_text() for page in pypdf.PdfReader(published / "brief.pdf").pages),
    )
    word = word_text(published / "report.docx")
    book = openpyxl.load_workbook(published / "workbook.xlsx", data_only=True)["Summary"]
    plants = pyogrio.read_dataframe(folder / "plan.gpkg", layer="plants")
    in_layer = {
        "capex_usd": plants.capex_usd,
        "npv_usd": plants.npv_usd / 1.08 ** (plants.build_year - 2025),
    }
    for key, cell in (("capex_usd", "B4"), ("npv_usd", "B5")):
        with rasterio.open(published / f"{key}.tif") as grid:
            figures = [np.nansum(grid.read(1)), book[cell].value, in_layer[key].sum()]
        assert figures == pytest.approx([summary[key]] * 3, abs=0.02)
        assert all(amount(summary[key]) in text for text in (page, brief, word))
    csv, states = (pd.read_csv(folder / f"{name}.csv") for name in ("plants", "states"))
    last = summary["periods"][-1]
    co2_t = [csv.co2_avoided_t_in_end_year.sum(), states.co2_avoided_t_2050.sum()]
    assert co2_t == pytest.approx([last["co2_avoided_t"]] * 2, abs=0.1)
    assert all(amount(last["food_saved_t"]) in text for text in (page, brief, word))
    in_book = pd.read_excel(published / "workbook.xlsx", "Periods").co2_avoided_t.iloc[-1]
    assert in_book == last["co2_avoided_t"]
    npv_usd = [csv.npv_in_base_year_usd.sum(), states.filter(regex=r"npv_usd_\d").sum().sum()]
    assert npv_usd == pytest.approx([summary["npv_usd"]] * 2, abs=1)
    names = {"people": "population", "people_served": "cold_chain_people"}
    for period in summary["periods"]:
        for name in ("people", "people_served", "plants", "capex_usd", "co2_avoided_t"):
            total = states[f"{name}_{period['year']}"].sum()
            assert total == pytest.approx(period[names.get(name, name)], abs=1), name


def word_text(path):
    document = docx.Document(path)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return "\n".join([paragraph.text for paragraph in document.paragraphs] + cells)


def test_the_word_report_has_real_parts_and_each_figure_has_its_data(folder):
    published = folder / "published"
    document = docx.Document(published / "report.docx")
    styles = [paragraph.style.name for paragraph in document.paragraphs]
    assert styles.count("Heading 1") >= 5 and len(document.tables) >= 4
    assert styles.count("Caption") == len(document.tables) + len(document.inline_shapes)
    assert document.paragraphs[0].text.endswith(FORMULA)
    assert document.tables[1].cell(1, 1).text == FORMULA
    pictures = list(published.glob("*.png"))
    assert len(pictures) > 20
    assert all(
        p.with_suffix(kind).stat().st_size > 30 for p in pictures for kind in (".svg", ".csv")
    )
    capex = pd.read_csv(published / "chart-capex.csv", index_col=0).sum().sum()
    assert 1e6 * capex == pytest.approx(pd.read_csv(folder / "plants.csv").capex_usd.sum())
    assert set(pd.read_csv(published / "map-plants.csv").site) == {f"'{FORMULA}"}


def test_maps_have_a_scale_and_sources_and_layers_have_styles(folder):
    drawing = (folder / "published" / "map-plants.svg").read_text("utf-8")
    assert " km<" in drawing and "GeoNames" in drawing and "Ammonia chiller" in drawing
    for style in pyogrio.read_dataframe(folder / "plan.gpkg", layer="layer_styles").itertuples():
        column = ElementTree.fromstring(style.styleQML).find("renderer-v2").get("attr")
        fields = pyogrio.read_info(folder / "plan.gpkg", layer=style.f_table_name)["fields"]
        assert set(re.findall(r"\w+", column or "")) <= set(fields)


@pytest.mark.parametrize("kind", ["plan", "empty", "site", "comparison"])
@pytest.mark.slow
def test_a_saved_result_is_reported_again_as_it_was(
    result, empty_result, site_result, tmp_path, kind
):
    both = compare({"=one": result, "other": empty_result})
    own = {"plan": result, "empty": empty_result, "site": site_result, "comparison": both}[kind]
    first = write_result(own, tmp_path / "first").parent
    second = write_result(load_result(first), tmp_path / "second", publish=kind != "plan").parent
    for path in [*first.glob("*.csv"), first / "summary.json"]:
        assert (second / path.name).read_bytes() == path.read_bytes(), path.name
    if kind != "plan":
        said = {"empty": "is empty", "site": "Monthly bills", "comparison": "Capex by state"}
        assert said[kind] in word_text(second / "published" / "report.docx")


def test_plants_of_one_size_are_drawn_alike_however_common_their_kind(result):
    kinds = result.plants.drop_duplicates("chiller")
    plants = kinds.iloc[[0] * 400 + [1]].assign(cooling_kw=100.0).reset_index(drop=True)
    drawn = plant_map(replace(result, plants=plants)).axes[0].collections
    common, rare = (d.get_sizes() for d in drawn if d.get_zorder() == 4)
    assert {len(common), len(rare)} == {400, 1} and common[0] == rare[0]


def test_a_newer_format_gets_a_clear_message(tmp_path):
    (tmp_path / "summary.json").write_text('{"format_version": 99}')
    with pytest.raises(FolderError, match="Install a newer Coolsite"):
        load_result(tmp_path)


def test_an_earlier_workbook_never_passes_for_that_of_a_new_plan(folder, empty_result, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    write_result(empty_result, copy)
    assert [path.name for path in copy.glob("published*")] == ["published-for-earlier-plan-1"]


def test_a_notebook_shows_the_map(result):
    assert 'src="data:image/png' in result._repr_html_()
