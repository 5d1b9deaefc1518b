"""What a study can set about mini-grids."""

from dataclasses import dataclass
from typing import Literal

from ...plants.figures import figure

_ONSSET = "OnSSET, runner.py and its notebooks (of 2025)"


@dataclass(frozen=True)
class MinigridSettings:
    map: bool = figure(
        True, "", "cost a mini-grid at each site of a plan that has no grid", "", plan_only=True
    )
    least_households: int = figure(
        50, "", "fewest that a plan gives a mini-grid", "assumed: fewer take solar home systems",
        valid=(1, 100_000), plan_only=True,
    )  # fmt: skip
    people_per_grid: float = figure(
        1500.0, "people", "a village, where a plan has only cells of modelled people",
        "assumed: 300 households", likely=(500, 5000), valid=(50, 1e6), plan_only=True,
    )  # fmt: skip
    people_per_household: float = figure(
        5.0, "people", "in a home", _ONSSET, valid=(1, 30), plan_only=True
    )
    connection_usd: float = figure(100.0, "USD", "meter and drop line", _ONSSET, valid=(0, 1e4))
    line_m_per_household: float = figure(
        20.0, "m", "low-voltage line", "assumed: a compact village, with homes on both sides",
        likely=(8, 60), valid=(0, 2000),
    )  # fmt: skip
    line_usd_per_km: float = figure(15_000.0, "USD/km", "its price", _ONSSET, valid=(0, 1e6))
    line_upkeep_share: float = figure(0.02, "a year", "O&M of lines", _ONSSET, valid=(0, 0.5))
    line_life_years: int = figure(20, "years", "their life", _ONSSET, valid=(1, 100))
    loss_share: float = figure(0.05, "", "power lost in them", _ONSSET, valid=(0, 0.5))
    tariff_usd_per_kwh: float | None = figure(
        None, "USD/kWh", "what customers pay; unset means what covers the costs", "", valid=(0, 10)
    )
    grid_usd_per_kwh: float = figure(
        0.10, "USD/kWh", "what power from an extended grid truly costs, without subsidy", _ONSSET,
        likely=(0.05, 0.3), valid=(0, 10),
    )  # fmt: skip
    extension_usd_per_km: float = figure(
        25_000.0, "USD/km", "medium-voltage line from the grid", _ONSSET, valid=(1, 1e7)
    )
    transformer_usd: float = figure(9_000.0, "USD", "at its end", _ONSSET, valid=(0, 1e7))
    on_arrival: Literal["closes", "connects"] = figure(
        "closes", "", "when the grid comes, the mini-grid closes, or keeps its customers and buys "
        "from the grid",
        "assumed: customers seldom keep paying its tariff beside a cheaper grid", site_only=True,
    )  # fmt: skip
    buyout_share: float = figure(
        0.5, "", "share of its equipment's remaining value that it then gets, if it closes",
        "assumed: between full compensation and none. Panels and engines can be moved",
        valid=(0, 1), site_only=True,
    )  # fmt: skip
