"""What the engine understood of a study's inputs, as plain data for the page and its map."""

import json
from typing import Any

import pandas as pd
import shapely

from ..planning.result import Survey
from ..regions.user_layers.templates import TEMPLATES
from ..reports.outline.survey import in_sentences

MOST_TOWNS = 300


def rings_of(shape: shapely.Geometry, tolerance_deg: float) -> list[list[list[float]]]:
    """Its outlines, as Leaflet takes them: latitude first."""
    parts = shapely.get_parts(shapely.simplify(shape, tolerance_deg))
    outlines = [part.exterior for part in parts if isinstance(part, shapely.Polygon)]
    return [shapely.get_coordinates(ring)[:, ::-1].round(3).tolist() for ring in outlines]


def _records(tables: dict[str, pd.DataFrame]) -> dict[str, list]:
    """Of the tables that can be edited, under their usual headings."""
    usual = {
        key: rows.reindex(columns=[role.name for role in TEMPLATES[key]])
        for key, rows in tables.items()
        if key in TEMPLATES
    }
    return {
        k: json.loads(t.to_json(orient="records", double_precision=12)) for k, t in usual.items()
    }


def findings_of(survey: Survey) -> dict[str, Any]:
    found: dict[str, Any] = dict(zip(("understood", "notes"), in_sentences(survey), strict=True))
    found |= {"places": _records(survey.places), "unplaced": _records(survey.unplaced)}
    found["sheets"] = survey.sheets
    if survey.sites is None or survey.states is None:
        return found | {"rings": [], "towns": []}
    towns = survey.sites[survey.sites.kind == "town"].nlargest(MOST_TOWNS, "population")
    return found | {
        "rings": [ring for shape in survey.states.geometry for ring in rings_of(shape, 0.005)],
        "towns": towns[["name", "lat", "lon"]].to_numpy().tolist(),
    }
