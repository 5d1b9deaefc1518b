"""The files of a result folder."""

import gzip
import json
from pathlib import Path

import pandas as pd

from ..planning.result import FRAMES, Comparison, Result, SiteResult
from ..planning.saved import write_record
from .csv_tables import write_csv
from .gis.geopackage import GEOMETRY, write_layers
from .gis.grids import write_grids
from .names import ALL_TECHNOLOGIES, DESIGNS, PUBLISHED
from .pages.comparison import render_comparison
from .pages.plan import render_page
from .pages.site import render_site_page


def write_files(result: Result | SiteResult | Comparison, folder: Path, publish: bool) -> None:
    if isinstance(result, Comparison):
        page = render_comparison(result)
    else:
        page = render_page(result) if isinstance(result, Result) else render_site_page(result)
        (folder / "study.toml").write_text(result.study_toml, encoding="utf-8")
        for name, content in (result.frames or {}).items():
            (folder / FRAMES).mkdir(exist_ok=True)
            (folder / FRAMES / name).write_bytes(content)
    if isinstance(result, Result) and result.designs is not None:
        text = json.dumps(result.designs, separators=(",", ":"))
        (folder / DESIGNS).write_bytes(gzip.compress(text.encode(), compresslevel=4, mtime=0))
    tables = {
        name: table for name, table in vars(result).items() if isinstance(table, pd.DataFrame)
    }
    for name, table in tables.items():
        if GEOMETRY.get(name, "Point") == "Point" or (name == "states" and len(table.columns) > 2):
            write_csv(table, folder / f"{name}.csv")
    write_layers(result, [name for name in GEOMETRY if name in tables], folder)
    (folder / "report.html").write_text(page, encoding="utf-8")
    summary = json.dumps(result.summary, indent=2, allow_nan=False)
    (folder / "summary.json").write_text(summary + "\n", encoding="utf-8")
    if isinstance(result, Result) and (second := result.all_technologies) is not None:
        (folder / ALL_TECHNOLOGIES).mkdir()
        write_files(second, folder / ALL_TECHNOLOGIES, publish=False)
        write_record(folder / ALL_TECHNOLOGIES, second.study_toml)
    if publish:
        write_documents(result, folder / PUBLISHED)


def write_documents(result: Result | SiteResult | Comparison, folder: Path) -> None:
    from .documents import for_authors
    from .documents.brief import write_brief
    from .documents.workbook import write_workbook

    folder.mkdir()
    if isinstance(result, Comparison):
        for_authors.publish_comparison(result, folder)
        return
    write_workbook(result, folder / "workbook.xlsx")
    if isinstance(result, Result):
        write_brief(result, folder / "brief.pdf")
        write_grids(result, folder)
        for_authors.publish_plan(result, folder)
    else:
        for_authors.publish_site(result, folder)
