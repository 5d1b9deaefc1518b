"""The outlook of a plan that is made already, with some of its study's figures changed."""

from collections.abc import Mapping

from ..economics.outlook import Outlook
from ..study.keys import with_value
from ..study.schema import Study

GRID_KEY = "prices.grid_usd_per_kwh"
DEVALUATION, INDEXATION = "finance.devaluation_per_year", "finance.fee_indexation"


def outlook_with(study: Study, outlook: Outlook, changes: Mapping[str, float]) -> Outlook:
    """A price that has a table of years moves as a whole."""
    changed, grid_factor = study, outlook.costing.grid_price_factor
    for key in changes.keys() - {GRID_KEY}:
        changed = with_value(changed, key, changes[key])
    if GRID_KEY in changes and (usual := study.prices.grid_usd_per_kwh):
        grid_factor *= changes[GRID_KEY] / usual
    return Outlook.of(changed, outlook.emissions, grid_factor)
