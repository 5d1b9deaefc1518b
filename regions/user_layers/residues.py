"""The properties of residues from the user's table. What it leaves out keeps its default."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...datasets.errors import InputError, nearest, plain
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reading.crop_names import crop_of
from ...datasets.reading.measures import measured
from ...datasets.reading.words import in_english
from ...datasets.reasons import few
from ...datasets.tables import read_table
from ..biomass.crops import CROPS, RESIDUES, Residue

# Each column, and the least and the most that it can be.
_COLUMNS = {
    **{
        "ratio": (0, 10),
        "spare_share": (0, 1),
        "harvest_moisture": (0, 0.9),
        "fired_moisture": (0, 0.65),
    },
    **{"volatile": (40, 95), "fixed_carbon": (3, 45), "ash": (0.1, 35)},
}


def read_residues(path: Path, log: Log) -> tuple[Residue, ...]:
    table = read_table(path, lambda cell: in_english(cell) == "crop", first_heading=True, log=log)
    crop_column, part_column = table.column("crop"), table.take("part|residue")
    values = {}
    for column, heading in enumerate(table.header):
        name = next(
            (name for name in _COLUMNS if plain(heading).removesuffix("percent") == plain(name)),
            None,
        )
        if name is not None:
            values[name] = measured(table, column, "percent" if _COLUMNS[name][1] > 10 else "")
        elif column not in (crop_column, part_column) and table.is_numeric(column):
            raise InputError(
                worded(
                    '{path}: "{heading}" is no property. Did you mean "{hint}"?',
                    path=path,
                    heading=heading,
                    hint=nearest(heading, _COLUMNS),
                )
            )
    residues = list(RESIDUES)
    for row, (line, cells) in enumerate(table.rows):
        if (crop := crop_of(cells[crop_column])) is None:
            raise InputError(
                worded(
                    '{path}, row {line}: "{cells}" is no crop. Did you mean "{hint}"?',
                    path=path,
                    line=line,
                    cells=cells[crop_column],
                    hint=nearest(cells[crop_column], CROPS),
                )
            )
        part = "" if part_column is None else plain(cells[part_column])
        own = [n for n, residue in enumerate(residues) if residue.crop == crop[0]]
        found = [n for n in own if part.removesuffix("s") in plain(residues[n].part)]
        if len(found) != 1:
            parts = " or ".join(f'"{residues[n].part}"' for n in own)
            raise InputError(
                worded(
                    '{path}, row {line}: give the "part" of {crop}, as {parts}.',
                    path=path,
                    line=line,
                    crop=crop[0],
                    parts=parts,
                )
            )
        given: dict[str, Any] = {
            name: float(column[row]) for name, column in values.items() if not np.isnan(column[row])
        }
        for name, value in given.items():
            if not _COLUMNS[name][0] <= value <= _COLUMNS[name][1]:
                raise InputError(
                    worded(
                        "{path}, row {line}: {name} must be from {columns} to {columns2}, not "
                        "{value:g}.",
                        path=path,
                        line=line,
                        name=name,
                        columns=_COLUMNS[name][0],
                        columns2=_COLUMNS[name][1],
                        value=value,
                    )
                )
        residue = residues[found[0]]
        analysis = {
            name: given.pop(name) for name in ("volatile", "fixed_carbon", "ash") if name in given
        }
        if analysis:
            residue = replace(
                residue, analysis=replace(residue.analysis, **analysis), analysis_source=path.name
            )
        residues[found[0]] = replace(
            residue, ratio_source=path.name if "ratio" in given else residue.ratio_source, **given
        )
    table.report_unused()
    log.note("residues_changed", columns=few(values, 40), count=len(table.rows))
    return tuple(residues)
