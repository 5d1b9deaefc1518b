"""The files of a result folder.

Each writer loads its own libraries, so that no process waits for another's before it starts.
"""

import gzip
import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from ..datasets.language import in_language, language
from ..planning.result import INPUTS, Comparison, Result, SiteResult
from ..planning.result.csv_tables import write_csv
from ..planning.result.names import ALL_TECHNOLOGIES, DESIGNS, GEOMETRY, PUBLISHED, STUDY
from ..planning.result.record import write_record
from .messages.pathway import own_plan, recommended_plan
from .messages.stored import with_names_in_words
from .tasks import Helpers

_PAGE = "report.html"


def write_files(
    result: Result | SiteResult | Comparison, folder: Path, publish: bool, helpers: Helpers
) -> None:
    if isinstance(result, Result):
        _write_plans(result, folder, helpers)
    else:
        options = list(result.options.option) if isinstance(result, SiteResult) else [""]
        orders = [
            *((_drawn_charts, language(), result, option) for option in options),
            (_write_tables, result, folder),
        ]
        charts = {
            name: chart
            for some in helpers.all_of(_called, orders)[:-1]
            for name, chart in some.items()
        }
        from .pages.page import render_page

        (folder / _PAGE).write_text(render_page(result, lambda: charts), encoding="utf-8")
        if isinstance(result, Comparison) and result.all_technologies is not None:
            (inner := folder / ALL_TECHNOLOGIES).mkdir()
            write_files(result.all_technologies, inner, False, helpers)
            write_record(inner, None)
    if publish:
        write_documents(result, folder / PUBLISHED)


def _write_plans(result: Result, folder: Path, helpers: Helpers) -> None:
    """The pages are made here, where they can share their maps' backdrop."""
    plans = {folder: own_plan(result)}
    if (second := result.all_technologies) is not None:
        (inner := folder / ALL_TECHNOLOGIES).mkdir()
        plans[inner] = second
    charts = [helpers.begin(_drawn_charts, language(), plan) for plan in plans.values()]
    tables = [helpers.begin(_write_tables, plan, place) for place, plan in plans.items()]
    for place, page in zip(plans, pages_of_plans(result, charts), strict=True):
        (place / _PAGE).write_text(page, encoding="utf-8")
    for written in reversed(tables):
        written()
    if second is not None:
        write_record(inner, second.study_toml)


def pages_of_plans(result: Result, charts: Sequence[Callable[[], Any]]) -> Iterator[str]:
    """That of both, and then that of the second alone. It asks for their `charts` last."""
    from .figures.map_area import MapArea
    from .outline.plan import outline_of_plan
    from .pages.backdrop import Backdrop
    from .pages.maps import Maps
    from .pages.page import View, render_views

    result, backdrop = with_names_in_words(result), Backdrop(MapArea.of(result))
    plans = list(filter(None, [own_plan(result), result.all_technologies]))
    parts = [(outline_of_plan(result, plan), Maps(plan, backdrop)) for plan in plans]
    views = [
        View(outline, drawn(), maps, plan.summary["plan"])
        for (outline, maps), drawn, plan in zip(parts, charts, plans, strict=True)
    ]
    yield render_views(views if recommended_plan(result) is result else views[::-1])
    yield from (render_views([view]) for view in views[1:])


def page_of(result: Result | SiteResult | Comparison) -> str:
    """Of a result that is saved already, in the language that is being written."""
    from .pages.page import render_page

    if not isinstance(result, Result):
        return render_page(result, partial(_drawn_charts, language(), result))
    plans = filter(None, [own_plan(result), result.all_technologies])
    return next(pages_of_plans(result, [partial(_drawn_charts, language(), p) for p in plans]))


def _drawn_charts(
    tongue: str, result: Result | SiteResult | Comparison, option: str = ""
) -> dict[str, Any]:
    from .figures.all_charts import charts_of

    with in_language(tongue):
        return {name: chart.drawn() for name, chart in charts_of(result, option).items()}


def _called(task: Callable[..., Any], *order: Any) -> Any:
    return task(*order)


def _write_tables(result: Result | SiteResult | Comparison, folder: Path) -> None:
    from .gis.geopackage import write_layers

    if not isinstance(result, Comparison):
        (folder / STUDY).write_text(result.study_toml, encoding="utf-8")
        for name, content in result.input_files.items():
            (folder / INPUTS / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / INPUTS / name).write_bytes(content)
    if isinstance(result, Result) and result.designs is not None:
        text = json.dumps(result.designs, separators=(",", ":"))
        (folder / DESIGNS).write_bytes(gzip.compress(text.encode(), compresslevel=4, mtime=0))
    tables = {
        name: table for name, table in vars(result).items() if isinstance(table, pd.DataFrame)
    }
    for name, table in tables.items():
        if GEOMETRY.get(name, "Point") == "Point" or (
            name == "states" and isinstance(result, Result)
        ):
            write_csv(table, folder / f"{name}.csv")
    if isinstance(result, Result):
        write_csv(pd.DataFrame(result.summary["years"]), folder / "years.csv")
    write_layers(result, [name for name in GEOMETRY if name in tables], folder)
    summary = json.dumps(result.summary, indent=2, allow_nan=False)
    (folder / "summary.json").write_text(summary + "\n", encoding="utf-8")


def write_documents(result: Result | SiteResult | Comparison, folder: Path) -> None:
    from .documents.brief import write_brief
    from .documents.pictures import write_pictures
    from .documents.word import write_word
    from .documents.workbook.book import write_workbook
    from .gis.grids import write_grids
    from .outline import outline_of
    from .outline.chapter import outline_of_chapter
    from .outline.financing import outline_of_memo

    folder.mkdir()
    if not isinstance(result, Result):
        write_word(outline_of(result), write_pictures(result, folder), folder / "report.docx")
        if isinstance(result, SiteResult):
            write_workbook(result, folder / "workbook.xlsx")
        return
    named = with_names_in_words(result)
    outline, best = outline_of(named), own_plan(recommended_plan(named))
    pictures = write_pictures(best, folder)
    is_chapter = best.summary["gap_closing"] and len(best.plants)
    write_word(
        outline_of_chapter(named) if is_chapter else outline, pictures, folder / "report.docx"
    )
    write_brief(outline, pictures, folder / "brief.pdf")
    write_grids(result, folder)
    for place, plan in ((folder, named), (folder / ALL_TECHNOLOGIES, named.all_technologies)):
        if plan is not None:
            place.mkdir(exist_ok=True)
            write_workbook(plan, place / "workbook.xlsx")
            if len(plan.plants) and plan.life_cashflows is not None:
                write_word(outline_of_memo(plan), pictures, place / "memo.docx")
