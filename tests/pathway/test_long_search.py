"""A search shows its gap, keeps to its time, and goes no further than the whole plan needs."""

import pytest

from coolsite.planning import plan
from coolsite.planning.runtime import highs, progress
from coolsite.planning.siting.pathway import least_cost

GAMBIA = {"region.most_climates": 1, "risk.draws": 0, "minigrid.map": False, "region.cell_km": 30}
GAMBIA |= {"costs.pv.change_per_year": 0.0, "costs.battery.change_per_year": 0.0}
GAMBIA |= {"trends.outages_per_year": 0.0}
pytestmark = pytest.mark.slow


def test_a_long_search_reports_a_gap_that_is_never_below_the_last_one(own_cache, monkeypatch):
    monkeypatch.setattr(progress, "LONG_SEARCH_S", 0)
    monkeypatch.setattr(least_cost, "MOST_NODES", 1)
    steps = []
    result = plan("Gambia", GAMBIA | {"solver.gap": 0.001}, progress=lambda *s: steps.append(s))
    *during, last = [(done, total) for name, done, total in steps if name == progress.NARROWING]
    assert during and last[0] == last[1] and {done for done, _ in during} == {10}
    final = result.all_technologies.summary["gap"] * progress.GAP_STEPS
    assert during[0][1] >= round(final)


def test_no_state_is_searched_to_the_end_once_the_whole_is_within_the_gap(own_cache, monkeypatch):
    monkeypatch.setattr(least_cost.Search, "prove", lambda *_: pytest.fail("It went on."))
    assert plan("Gambia", GAMBIA | {"solver.gap": 0.3}).all_technologies.summary["gap"] <= 0.3


def test_when_time_is_up_each_search_stops_at_its_first_plan(own_cache, monkeypatch):
    """Its clock moves an hour whenever it is read."""
    hours, solve, searches = iter(range(10**6)), highs.HighsBackend.solve, []

    def counted(backend, effort):
        searches.extend([effort] * bool(effort.nodes))
        return solve(backend, effort)

    clock = type("Clock", (), {"monotonic": lambda: 3600.0 * next(hours)})
    for module in ("siting.search", "siting.pathway.least_cost", "pipeline"):
        monkeypatch.setattr(f"coolsite.planning.{module}.time", clock)
    monkeypatch.setattr(highs.HighsBackend, "solve", counted)
    result = plan("Gambia", GAMBIA | {"solver.gap": 0.0})
    assert len(result.plants) and searches
    assert all(effort.start is None and effort.seconds == 1 for effort in searches)
