"""Which projects can be left off the list, as no best plan would have them."""

import numpy as np
import pandas as pd

from .criteria import Criteria
from .project_table import at_best

_PLACE = ["catchment", "build", "split", "first_slice", "last_slice"]
# Designs differ this much in the hours that they leave unmet, and none is kept for that alone.
AS_FIRM = 0.985


def serve_the_goal(table: pd.DataFrame, criteria: Criteria) -> pd.Series:
    """A target may need plants that lose money. With no limit by period, the latest cost least."""
    if not criteria.may_prune or criteria.goal.closes_gap:
        return pd.Series(True, table.index)
    goal, wanted = criteria.goal, at_best(table) > 0
    timely = (table.build == criteria.last_timely_period) | criteria.is_rationed_by_period
    if goal.kind == "people":
        wanted &= timely
    if goal.has_target:
        wanted |= (table.people > 0) & (table.first_slice == 0) & timely
    return wanted | criteria.is_required(table.hub, table.build)


def undominated(table: pd.DataFrame, criteria: Criteria) -> pd.DataFrame:
    """Drop each design that another beats in the same place and period.

    `needed_anyway` is False for those that are kept only because they burn less.
    """
    if not criteria.may_prune:
        return table
    limits, count = criteria.limits, table["count"]
    rationed = [table.uses_community, table.heat_kw * count]
    budgets = criteria.budget_usd, limits.budget_usd_per_period, limits.budget_usd_per_year
    if any(budget is not None for budget in budgets):
        rationed.append(table.capex_usd * count)
    rationed += [table.co2_t * count] * (limits.co2_t_per_year is not None)
    rationed += [count] * (limits.plants_per_period is not None)
    if criteria.goal.has_target:
        rationed.append(-(table.people * count).round())
    objective = (at_best(table) * count).round(3)
    # The fee must move no plant that closes a gap.
    second = table.capex_usd if criteria.goal.closes_gap else -table.value_usd
    order = np.lexsort((second * count, -objective, *(table[key] for key in _PLACE)))
    table, uses = table.iloc[order], np.column_stack(rationed)[order]
    place = np.cumsum(table[_PLACE].diff().any(axis=1).to_numpy())
    fuel = table.whole_fuel_mwh.to_numpy()
    firm_kw = (table.firm_kw * table["count"]).to_numpy() * criteria.goal.closes_gap
    beaten, beaten_but_for_fuel = np.zeros(len(table), bool), np.zeros(len(table), bool)
    for lead in range(1, np.bincount(place, minlength=1).max()):
        better, worse = slice(None, -lead), slice(lead, None)
        beats = (place[better] == place[worse]) & (uses[better] <= uses[worse]).all(axis=1)
        beats &= firm_kw[better] >= AS_FIRM * firm_kw[worse]
        beaten_but_for_fuel[worse] |= beats
        beaten[worse] |= beats & (fuel[better] <= fuel[worse])
    return table.assign(needed_anyway=~beaten_but_for_fuel)[~beaten]
