"""The map that `coolsite check` draws of a study's inputs."""

from pathlib import Path

import numpy as np

from ..datasets.errors import FolderError
from ..planning.result import Survey
from .figures.map_area import MapArea
from .figures.palette import DISTINCT, classify
from .figures.sheet import MapSheet, paper, styled
from .messages.sentence import say


def write_preview(survey: Survey, path: Path) -> Path:
    assert survey.sites is not None and survey.states is not None
    sites, ground = survey.sites, MapArea(survey.sites, survey.states, survey.cell_km)
    layers = ground.resources()
    layers["air"] = (
        say("Air temperature"),
        say("C, over the year"),
        ground.cells.temperature_c,
        "YlOrRd",
        2,
    )
    with styled():
        figure = paper(12, 2 * (6 / np.clip(ground.aspect, 0.9, 2) + 0.9))
        figure.suptitle(survey.name, fontweight="bold")
        *panels, last = figure.subplots(2, 2).flat
        for axes, name in zip(panels, ("people", "residues", "air"), strict=True):
            title, unit, values, colour_map, digits = layers[name]
            least = -np.inf if name == "air" else 0.5
            sheet = MapSheet(axes, ground, title)
            sheet.shade(values, classify(values[values >= least], colour_map, digits), least)
            sheet.legend(unit, 3)
        sheet = MapSheet(last, ground, say("Where plants may stand"))
        hubs = sites[sites.may_host].assign(lon=sites.hub_lon, lat=sites.hub_lat)
        for on_grid, label in ((False, say("Off the grid")), (True, say("On the grid"))):
            if len(some := hubs[hubs.on_grid == on_grid]):
                sheet.dots(
                    some, some.population, DISTINCT[on_grid], label, max(hubs.population.max(), 1)
                )
        sheet.legend()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            figure.savefig(path, dpi=100)
        except OSError as error:
            raise FolderError(
                say("The map could not be written to {path}: {why}.", path=path, why=error.strerror)
            ) from None
    return path
