"""How the NPV of a fixed plan moves with the prices and the use that nobody knows.

With the plants fixed, NPV is a straight line in every price, so one appraisal for each price gives
every draw. The exception is where what customers can pay comes to limit the income, which the
lines only approach. The share that is collected multiplies the income. Use, availability and
harvests multiply all that follows the output, at fees that stay as planned. Every draw has the
study's value as its mean, so the mean of the draws is the plan's NPV.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...plants.arrays import Array
from ...regions.services import OF_STORES
from ..economics.appraisal import Appraisal, Portfolio
from ..economics.cashflow import Accounts
from ..economics.outlook import Outlook
from ..economics.power_supply import MOST_OUTAGE_HOURS
from ..runtime.workers import Workers
from ..study.keys import keys_of
from ..study.paths import URBAN_OUTAGES
from ..study.presets import CLASS_FEES
from ..study.schema import Study
from .what_if import DEVALUATION, GRID_KEY, INDEXATION, outlook_with

GRID_LIKELY = (0.7, 1.5)
COLLECTED, RATE = "finance.collected_share", "finance.discount_rate"
USE, AVAILABILITY, HARVEST = "operation.use_share", "operation.availability", "risk.harvest_swing"
# These compound over the years. Their line runs between the ends of their range.
_CURRENCY = (DEVALUATION, "finance.inflation")
_FACTORS = (COLLECTED, USE, AVAILABILITY, HARVEST)
_PRICED = ("prices.", "project.soft_cost", "project.duty", "operation.wage", "operation.manage")
# Customers who cannot pay a fee stay away, which the draws of use count already. So these limits
# are tried one at a time, and are not drawn.
_CAN_PAY = "prices.most_"
# The first is part of each plant's place, and the second is a choice. The fees move together, by
# their factor.
_NOT_DRAWN = (
    "prices.dry_water_factor",
    "prices.income",
    *(f"prices.{name}" for name in CLASS_FEES),
)
OUTAGES_LIKELY = (0.4, 2.5)
# The weights of two beta distributions: PERT's, for a key in its range; and an assumed one for a
# plant's use about that of all, which at a half has a deviation of 0.17, as India's states have.
KEY_WEIGHT, PLANT_WEIGHT = 6.0, 8.0
DRAWS_PER_TASK, DRAWS_AT_ONCE = 2000, 100
PERCENTILES = {"p10": 10, "p50": 50, "p90": 90}


@dataclass(frozen=True)
class Uncertainty:
    key: str
    low: float
    value: float
    high: float


@dataclass(frozen=True, eq=False)
class Lines:
    """For each plant, in the base year: all that it could collect, and its other cash that does
    and does not follow its output. Each has a first row for the study's prices, and then the
    change for a unit of each of the `prices`, within its range. `standing_usd` is the part of the
    variable cash that an empty store has too.
    """

    prices: list[Uncertainty]
    income_usd: Array
    variable_usd: Array
    fixed_usd: Array
    standing_usd: Array
    of_harvest: Array
    failure_share: Array
    usual: dict[str, float]

    def npv_usd(self, drawn: dict[str, Array], own_use: Array | float = 1.0) -> Array:
        """Draws by plants. `own_use` is each plant's, over that of all."""

        def ratio(key: str) -> Array:
            return (drawn[key] / self.usual[key])[:, None]

        changes = (np.clip(drawn[p.key], p.low, p.high) - p.value for p in self.prices)
        levels = np.column_stack([np.ones(len(drawn[USE])), *changes])
        volume = own_use * ratio(USE) * (1 + (ratio(HARVEST) - 1) * self.of_harvest)
        follows_usd = drawn[COLLECTED][:, None] * (levels @ self.income_usd)
        follows_usd = follows_usd + levels @ self.variable_usd - self.standing_usd
        running_usd = ratio(AVAILABILITY) * (volume * follows_usd + self.standing_usd)
        return running_usd + levels @ self.fixed_usd


def _ranges(study: Study) -> Iterator[Uncertainty]:
    """A likely range moves with a price that the study has changed."""
    defaults, swing = keys_of(Study()), study.risk.harvest_swing
    for name, key in keys_of(study).items():
        priced = name.startswith(_PRICED) or name.endswith(".usd_per_unit") or name == URBAN_OUTAGES
        if (
            key.value is None
            or name in _NOT_DRAWN
            or not (priced or name in (*_FACTORS, *_CURRENCY, RATE))
        ):
            continue
        likely = key.figure.likely or (key.value,) * 2
        usual = study.country.get(name, defaults[name]).value
        of_grid = {GRID_KEY: GRID_LIKELY, URBAN_OUTAGES: OUTAGES_LIKELY}.get(name)
        if of_grid and not (key.figure.likely and usual):
            likely, usual = of_grid, 1.0
        moves = priced and usual and (key.figure.likely or of_grid)
        low, high = np.multiply(likely, key.value / usual if moves else 1)
        if name == DEVALUATION:
            low, high = low + key.value, high + key.value
        low, high = float(min(low, key.value)), float(max(high, key.value))
        yield Uncertainty(
            name, low, key.value, min(high, MOST_OUTAGE_HOURS) if name == URBAN_OUTAGES else high
        )
    yield Uncertainty(HARVEST, 1 - swing, 1.0, 1 + swing)


def _values(
    portfolio: Portfolio, study: Study, outlook: Outlook, changes: dict[str, float]
) -> Array:
    """The three parts of `Lines`, with these keys changed."""
    repriced = outlook_with(
        study, outlook, {k: v for k, v in changes.items() if k != URBAN_OUTAGES}
    )
    repriced = repriced.by_year if RATE in changes else replace(repriced, calendar=outlook.calendar)
    portfolio = portfolio.under(repriced)
    if URBAN_OUTAGES in changes:
        portfolio = portfolio.with_outages(
            changes[URBAN_OUTAGES] / study.grid.outage_hours_per_year
        )
    income_usd, transfers_usd, costs_usd = portfolio.present_values()
    fixed_usd = portfolio.of_each(Accounts.fixed_costs_usd)
    return np.array([income_usd, transfers_usd - costs_usd + fixed_usd, -fixed_usd])


def _may_follow(key: str, accounts: Accounts) -> bool:
    """The price of an item bears only on the plants that buy it, or whose baseline does."""
    if not key.startswith("costs."):
        return True
    return key.split(".")[1] in accounts.items_bought


def _lines(
    appraisal: Appraisal, study: Study, outlook: Outlook, ranges: dict[str, Uncertainty]
) -> Lines:
    whole, in_full = appraisal.portfolio, {COLLECTED: 1.0}
    base, slopes = _values(whole, study, outlook, in_full), {}
    for key, span in ranges.items():
        if key in _CURRENCY and span.high > span.low:
            low, high = (
                _values(whole, study, outlook, in_full | {key: end})
                for end in (span.low, span.high)
            )
            slopes[span] = (high - low) / (span.high - span.low)
        if key in (*_FACTORS, *_CURRENCY):
            continue
        # A limit on the fee may bind on one side only.
        halves = [replace(span, high=span.value), replace(span, low=span.value)]
        for part in halves if key.startswith(_CAN_PAY) else [span]:
            # Outages cannot pass the hours of a year, so their line is drawn downwards.
            rises = part.high > part.value and key != URBAN_OUTAGES
            if (far := part.high if rises else part.low) != part.value:
                touched = whole.only(partial(_may_follow, key))
                moved = _values(touched, study, outlook, in_full | {key: far})
                slope = (moved - base) * touched.has_row / (far - part.value)
                if np.abs(slope).max() > 1e-6:
                    slopes[part] = slope
    plants = appraisal.plants
    of_harvest = (plants.service.isin(OF_STORES) & (plants.food_saved_t_per_year > 0)) * 1.0
    usual = {key: span.value for key, span in ranges.items()}
    income_usd, variable_usd, fixed_usd = np.stack([base, *slopes.values()], axis=1)
    standing_usd = -whole.of_each(Accounts.standing_costs_usd)
    failing = study.risk.failure_share * plants.service.isin(OF_STORES).to_numpy(float)
    return Lines(
        list(slopes),
        income_usd,
        variable_usd,
        fixed_usd,
        standing_usd,
        of_harvest.to_numpy(),
        failing,
        usual,
    )


def assess_risk(
    appraisal: Appraisal, study: Study, outlook: Outlook, workers: Workers
) -> tuple[dict[str, Any] | None, dict[str, Array]]:
    """The figures of the whole plan, and the columns of each plant."""
    if appraisal.plants.empty or study.risk.draws == 0:
        return None, {}
    items = {item for _, each in appraisal.portfolio.groups for item in each.items_bought}
    bought = {f"costs.{item}.usd_per_unit" for item in items}
    ranges = {r.key: r for r in _ranges(study) if r.key in bought or not r.key.startswith("costs.")}
    # These two are choices, and so are tried but not drawn.
    tried = [ranges.pop(RATE), Uncertainty(INDEXATION, 0.0, study.finance.fee_indexation, 1.0)]
    if study.finance.fee_indexation == 1:
        del ranges["finance.inflation"]
    lines = _lines(appraisal, study, outlook, ranges)
    spans = [ranges[key] for key in dict.fromkeys([*(p.key for p in lines.prices), *_FACTORS])]
    spans = [span for span in spans if span.high > span.low]

    usual = {key: np.full(2, value) for key, value in lines.usual.items()}
    swings = {
        span: lines.npv_usd(usual | {span.key: np.array([span.low, span.high])}).sum(axis=1)
        for span in spans
    }
    for span in (*tried, *(span for span in spans if span.key in _CURRENCY)):
        ends = ({span.key: end} for end in (span.low, span.high))
        swings[span] = np.array(
            [_values(appraisal.portfolio, study, outlook, end).sum() for end in ends]
        )
    if not np.ptp(swings[tried[1]]) > 0.005:
        del swings[tried[1]]
    drawn_spans = [span for span in spans if not span.key.startswith(_CAN_PAY)]
    orders = [
        (lines, drawn_spans, min(DRAWS_PER_TASK, study.risk.draws - n), (study.risk.seed, n))
        for n in range(0, study.risk.draws, DRAWS_PER_TASK)
    ]
    # Handing a few draws to another core would take longer than making them.
    drawn = np.vstack((workers if workers.is_remote else Workers()).all_of(_draw, orders))
    totals, to_build_year = drawn.sum(axis=1, dtype=float), np.ones(drawn.shape[1])
    for rows, accounts in appraisal.portfolio.groups:
        to_build_year[rows] = accounts.plants.in_build_year(to_build_year[rows])
    of_plants = np.percentile(drawn, list(PERCENTILES.values()), axis=0) * to_build_year
    columns = {f"npv_{name}_usd": usd for name, usd in zip(PERCENTILES, of_plants, strict=True)}
    counts, edges = np.histogram(totals, 30)
    figures = {
        "draws": study.risk.draws,
        **{
            f"npv_{name}_usd": round(float(np.percentile(totals, p)), 2)
            for name, p in PERCENTILES.items()
        },
        "npv_mean_usd": round(float(totals.mean()), 2),
        "chance_of_positive_npv": float((totals > 0).mean()),
        "histogram": {"draws": counts.tolist(), "edges_usd": edges.round(2).tolist()},
        "tornado": [
            {
                **vars(span),
                "npv_at_low_usd": round(float(low), 2),
                "npv_at_high_usd": round(float(high), 2),
            }
            for span, (low, high) in sorted(swings.items(), key=lambda pair: -np.ptp(pair[1]))
        ],
    }
    return figures, columns | {"chance_of_positive_npv": (drawn > 0).mean(axis=0)}


def _draw(lines: Lines, spans: list[Uncertainty], count: int, seed: tuple[int, int]) -> Array:
    """Each key holds for all plants, and is drawn alone. Then each plant's own use is."""
    random = np.random.default_rng(seed)
    low, value, high = np.array([(span.low, span.value, span.high) for span in spans]).T
    place = np.broadcast_to((value - low) / (high - low), (count, len(spans)))
    drawn = low + (high - low) * _about(place, KEY_WEIGHT, random)
    npv_usd = np.empty((count, len(lines.of_harvest)), np.float32)
    for start in range(0, count, DRAWS_AT_ONCE):
        some = drawn[start : start + DRAWS_AT_ONCE]
        by_key = {key: np.full(len(some), value) for key, value in lines.usual.items()}
        by_key |= {span.key: values for span, values in zip(spans, some.T, strict=True)}
        own_use = _own_use(by_key[USE][:, None], lines.failure_share, random)
        npv_usd[start : start + DRAWS_AT_ONCE] = lines.npv_usd(by_key, own_use)
    return npv_usd


def _about(mean: Array, weight: float, random: np.random.Generator) -> Array:
    """Between 0 and 1. A mean at either end leaves no room to vary."""
    inside = np.clip(mean, 1e-9, 1 - 1e-9)
    return np.where(inside == mean, random.beta(weight * inside, weight * (1 - inside)), mean)


def _own_use(use: Array, failure_share: Array, random: np.random.Generator) -> Array:
    """Draws by plants, over the `use` of all. Those that do not fail are the fuller for it."""
    failing = np.minimum(failure_share, 1 - use)
    own = _about(use / (1 - failing), PLANT_WEIGHT, random)
    return own * (random.random(own.shape) >= failing) / use
