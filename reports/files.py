"""The files of a result folder."""

import json
from pathlib import Path

import pandas as pd
import pyogrio

from ..planning.result import Comparison, Result, SiteResult
from .comparison_page import render_comparison
from .folder import PUBLISHED
from .gis import add_styles, write_grids
from .page import render_page
from .site_page import render_site_page

GEOMETRY = {
    "plants": "Point",
    "sites": "Point",
    "catchments": "MultiPolygon",
    "supply": "MultiPolygon",
    "states": "MultiPolygon",
}


def write_files(result: Result | SiteResult | Comparison, folder: Path, publish: bool) -> None:
    if isinstance(result, Comparison):
        page = render_comparison(result)
    else:
        page = render_page(result) if isinstance(result, Result) else render_site_page(result)
        (folder / "study.toml").write_text(result.study_toml, encoding="utf-8")
    tables = {
        name: table for name, table in vars(result).items() if isinstance(table, pd.DataFrame)
    }
    for name, table in tables.items():
        if name not in GEOMETRY or GEOMETRY[name] == "Point":
            write_csv(table, folder / f"{name}.csv")
    _write_layers(result, [name for name in GEOMETRY if name in tables], folder)
    (folder / "report.html").write_text(page, encoding="utf-8")
    summary = json.dumps(result.summary, indent=2, allow_nan=False)
    (folder / "summary.json").write_text(summary + "\n", encoding="utf-8")
    if publish and not isinstance(result, Comparison):
        _publish(result, folder / PUBLISHED)


def _publish(result: Result | SiteResult, folder: Path) -> None:
    from .brief import write_brief
    from .print_maps import print_maps
    from .sheet import styled
    from .workbook import write_workbook

    folder.mkdir()
    write_workbook(result, folder / "workbook.xlsx")
    if isinstance(result, Result):
        write_brief(result, folder / "brief.pdf")
        write_grids(result, folder)
        for name, figure in print_maps(result):
            with styled():
                figure.savefig(folder / f"map-{name}.png", dpi=300)
                figure.savefig(folder / f"map-{name}.svg", dpi=200, metadata={"Date": None})


def _write_layers(
    result: Result | SiteResult | Comparison, layers: list[str], folder: Path
) -> None:
    try:
        for layer in layers:
            pyogrio.write_dataframe(
                getattr(result, layer),
                folder / "plan.gpkg",
                layer=layer,
                geometry_type=GEOMETRY[layer],
                promote_to_multi=GEOMETRY[layer].startswith("Multi"),
                # Later versions make the QGIS of a few years ago warn.
                dataset_options={"VERSION": "1.2"},
            )
        if isinstance(result, Result):
            add_styles(result, folder / "plan.gpkg")
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from error


def _would_run(text: pd.Series) -> pd.Series:
    suspect = text.str.match(r"'*\s*[=+\-@]")
    return suspect & pd.to_numeric(text.where(suspect), errors="coerce").isna()


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """A table that a spreadsheet opens with its accents intact and no text run as a formula."""
    table = pd.DataFrame(table).drop(columns="geometry", errors="ignore")
    for column in table.select_dtypes("float"):
        # Clears the sign of a negative zero.
        table[column] += 0.0
    for column in table.select_dtypes(exclude="number"):
        text = table[column].astype("str")
        table[column] = table[column].mask(_would_run(text), "'" + text)
    headings = table.columns.to_series()
    headings = headings.mask(_would_run(headings), "'" + headings).tolist()
    table.to_csv(path, header=headings, index=False, encoding="utf-8-sig", lineterminator="\n")


def as_typed(table: pd.DataFrame) -> pd.DataFrame:
    """Without the apostrophes that `write_csv` put in."""

    def bare(text: pd.Series) -> pd.Series:
        return text.mask(_would_run(text), text.str.removeprefix("'"))

    texts = {
        column: bare(table[column].fillna("").astype("str"))
        for column in table.select_dtypes(exclude="number")
    }
    return table.assign(**texts).set_axis(bare(table.columns.to_series()).tolist(), axis="columns")
