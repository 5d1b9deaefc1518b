"""A result for those who write about it: each figure with its data, and a Word report."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from ...planning.result import Comparison, Result, SiteResult
from ...planning.result_words import capitalised
from ..csv_tables import write_csv
from ..figures.charts import Chart
from ..figures.comparison_charts import bars_of, maps_of
from ..figures.plan_charts import charts_of_plan
from ..figures.plant_kinds import kinds_of, sizes_kw
from ..figures.print_maps import print_maps, sources_of
from ..figures.sheet import styled
from ..figures.site_charts import charts_of_option
from ..text import differences, tables
from ..text.answer import headline, settings_of
from ..text.assumption_tables import figure_rows
from ..text.lead import lead, rest_of_answer
from ..text.minigrids import minigrids_by_state, village_table
from ..text.site_answer import featured, site_answer
from ..text.site_tables import bills_table, labels_of, options_table
from ..text.stores import scope_in_words
from ..text.tables import Shown
from ..text.wording import percent, rounded, titled
from .word import Word

MOST_ROWS, DPI = 25, 300
Picture = tuple[bytes, str, tuple[float, float]]


def _saved(figure: Figure, data: pd.DataFrame, stem: Path, caption: str) -> Picture:
    with styled():
        figure.savefig(f"{stem}.svg", metadata={"Date": None})
        # That has laid it out, which need not be done again.
        figure.set_layout_engine("none")
        figure.set_dpi(DPI)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), DPI // 20, "white")
    image.save(png := io.BytesIO(), "PNG", dpi=(DPI, DPI), compress_level=3)
    Path(f"{stem}.png").write_bytes(png.getvalue())
    write_csv(data, Path(f"{stem}.csv"))
    return png.getvalue(), caption, (image.width / DPI, image.height / DPI)


def _charts(charts: dict[str, Chart], folder: Path, prefix: str) -> dict[str, Picture]:
    return {
        name: _saved(
            chart.figure(),
            chart.data,
            folder / f"{prefix}-{name}",
            f"{chart.title}: {chart.unit}".strip(": "),
        )
        for name, chart in charts.items()
    }


def _first(shown: Shown, file: str) -> Shown:
    if len(shown.rows) <= MOST_ROWS:
        return shown
    title = f"{shown.title}: the first {MOST_ROWS}. {file} has all {len(shown.rows):,}"
    return Shown(title, shown.heads, shown.rows[:MOST_ROWS], shown.words)


def _assumptions(word: Word, result: Result | SiteResult) -> None:
    word.heading("What it rests on")
    word.paragraphs([scope_in_words(settings_of(result)), *result.summary["notes"]], "List Bullet")
    if figures := figure_rows(result.summary):
        rows = [[row["about"], row["source"], row["shown"], row["likely"]] for row in figures]
        heads = [("Figure", ""), ("Source", ""), ("Value", ""), ("Likely range", "")]
        word.table(Shown("The country's figures", heads, rows, words=2))
    word.paragraphs(
        ["Money is in constant US dollars, before tax and finance. assumptions.csv has the rest."]
    )


def _plants_table(result: Result) -> Shown:
    plants = tables.with_totals_basis(result).assign(
        kind=kinds_of(result), kw=sizes_kw(result.plants)
    )
    heads = [("Plant", ""), ("Place", ""), ("Kind", ""), ("Built", ""), ("Size", "kW")]
    heads += [
        ("Capex", "thousand USD"),
        ("NPV", f"thousand USD, in {result.summary['base_year']}"),
        ("IRR", ""),
    ]
    rows = [
        [
            p.plant_id,
            p.site,
            p.kind,
            str(p.build_year),
            *map(rounded, (p.kw, p.capex_usd / 1e3, p.base_npv_usd / 1e3)),
            percent(p.irr),
        ]
        for p in plants.sort_values("capex_usd", ascending=False, kind="stable").itertuples()
    ]
    return Shown("The plants, largest first", heads, rows, words=3)


def publish_plan(result: Result, folder: Path) -> None:
    summary, has_plants = result.summary, len(result.plants) > 0
    charts = _charts(charts_of_plan(result), folder, "chart")
    maps: dict[str, Picture] = {}
    for name, title, figure, data, is_blank in print_maps(result):
        picture = _saved(figure, data, folder / f"map-{name}", title)
        maps |= {} if is_blank else {name: picture}
    word = Word(
        f"Community cooling plan for {summary['region']}",
        f"{summary['base_year']} to {summary['end_year']}",
    )

    def show(pictures: dict[str, Picture], *names: str) -> None:
        for name in filter(pictures.__contains__, names):
            word.picture(*pictures[name])

    word.heading("The answer")
    word.paragraphs(lead(result))
    if has_plants:
        rows = [[capitalised(meaning), figure] for figure, meaning in headline(result)]
        word.table(Shown("The plan in figures", [("What", ""), ("Figure", "")], rows))
    word.paragraphs(rest_of_answer(result))
    word.heading("Where")
    show(maps, "plants" if has_plants else "site-npv")
    word.table(tables.by_state(result))
    if has_plants:
        word.table(_first(_plants_table(result), "plants.csv"))
        word.heading(f"The path to {summary['end_year']}")
        word.table(tables.by_period(result))
        show(charts, "capex", "emissions")
        word.heading("Money and risk")
        show(charts, "tornado", "spread", "abatement")
    if "cheapest" in maps or "costs" in charts:
        word.heading("The alternatives")
        show(charts, "costs")
        show(maps, "cheapest", "pay-diesel", "grid")
    if (grids := minigrids_by_state(result)) is not None:
        word.heading("Mini-grids where there is no grid")
        word.table(grids)
        show(maps, "minigrid-lcoe")
    _assumptions(word, result)
    word.paragraphs([sources_of(result)])
    word.save(folder / "report.docx")


def publish_site(result: SiteResult, folder: Path) -> None:
    summary, option = result.summary, featured(result)
    charts = {
        name: _charts(charts_of_option(result, name), folder, f"chart-{name}")
        for name in result.options.option
    }
    product = "Power" if summary["service"] == "power" else "Cooling"
    word = Word(
        f"{product} study for {summary['site']}", f"{summary['base_year']} to {summary['end_year']}"
    )
    word.heading("The answer")
    word.paragraphs(site_answer(result))
    word.heading("The options")
    word.table(options_table(result))
    if (village := village_table(result)) is not None:
        word.heading("The village's mini-grid")
        word.table(village)
    word.heading(labels_of(result)[option])
    word.table(bills_table(result, option))
    for picture in charts[option].values():
        word.picture(*picture)
    _assumptions(word, result)
    word.save(folder / "report.docx")


def publish_comparison(comparison: Comparison, folder: Path) -> None:
    summary = comparison.summary
    (first, *others), bars = summary["scenarios"], _charts(bars_of(comparison), folder, "chart")
    # A scenario's name may not be fit for a file's.
    numbered = {str(n): chart for n, chart in enumerate(maps_of(comparison).values(), 1)}
    maps = dict(zip((first, *others), _charts(numbered, folder, "map").values(), strict=True))
    word = Word(f"Scenarios for {summary['region']}", f"{1 + len(others)} plans side by side")
    word.heading("The answer")
    word.paragraphs(differences.comparison_answer(comparison))
    word.paragraphs(summary["notes"], "List Bullet")
    for table in (differences.totals_table(comparison), *differences.scenario_tables(comparison)):
        word.table(table)
    for picture in (*bars.values(), maps[first]):
        word.picture(*picture)
    for name in others:
        word.heading(f"{titled(name)}, against {titled(first)}")
        word.paragraphs(differences.changes(comparison, name), "List Bullet")
        word.paragraphs(differences.effects(comparison, name))
        word.picture(*maps[name])
        if (places := differences.places_table(comparison, name)).rows:
            word.table(_first(places, "places.csv"))
    word.save(folder / "report.docx")
