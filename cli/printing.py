"""Figures and tables on the terminal."""

import json
from collections.abc import Sequence
from typing import Any

import typer


def print_figures(figures: dict[str, Any], as_json: bool) -> None:
    """Single values first, and then each list as a table."""
    if as_json:
        typer.echo(json.dumps(figures, indent=2, allow_nan=False))
        return
    print_columns([[name, value] for name, value in figures.items() if not isinstance(value, list)])
    for rows in figures.values():
        if isinstance(rows, list) and rows:
            typer.echo()
            print_columns([list(rows[0]), *(list(row.values()) for row in rows)])


def print_columns(rows: Sequence[Sequence[Any]]) -> None:
    """The first column to the left, and the others to the right."""
    from ..reports.terminal import columns

    typer.echo(columns([[_shown(value) for value in row] for row in rows]))


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.4g}"
    return "" if value is None else str(value)
