"""The checks on a study that span several of its keys."""

from collections.abc import Collection

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.cycles.fluid_names import parse_fluid
from ...plants.cycles.states import OutsideEnvelope
from ...regions.cold_chain.commodities import AT_PLACES_ONLY, COMMODITIES
from ...regions.user_layers.settings import LAYER_OF
from .country import CURRENCY, GRID_PRICE, RATE
from .keys import keys_of
from .paths import TREND_OF
from .policy import Goal
from .schema import BaseStudy, Siting, Study

_OF_THE_GAP = ("gap_share", "gap_year", "absorption_premium", "seasonal_storage", "space_cooling")
_OWN_TREND = ("prices.diesel_usd_per_litre", GRID_PRICE, "policy.carbon_price_usd_per_t")


def require_sense(study: BaseStudy, stated: Collection[str]) -> None:
    """`stated` has the keys that the user gave."""
    horizon = study.horizon
    if horizon.end_year <= horizon.base_year:
        raise InputError(
            worded(
                "horizon.end_year = {end_year} must come after horizon.base_year = {base_year}. "
                "The nearest valid value is {base_year2}.",
                end_year=horizon.end_year,
                base_year=horizon.base_year,
                base_year2=horizon.base_year + 1,
            )
        )
    _require_sound_tariff(study)
    _require_sound_paths(study)
    _require_files_of_columns(study)
    if isinstance(study, Study):
        _require_sound_goal(study)
        _require_sound_gap(study)
        _require_sound_stock(study)
        _require_sound_sizes(study.siting)
    _require_sound_currency(study, stated)
    if (study.finance.grace_years or 0) >= study.finance.loan_years:
        raise InputError(
            worded(
                "finance.grace_years must be less than finance.loan_years = {loan_years}.",
                loan_years=study.finance.loan_years,
            )
        )
    try:
        parse_fluid(study.equipment.orc_fluid)
    except OutsideEnvelope as error:
        raise InputError(f"equipment.orc_fluid: {error}") from None
    for name in AT_PLACES_ONLY:
        if study.commodities[name].swing != COMMODITIES[name].swing:
            raise InputError(
                worded(
                    "commodities.{name}.swing would have no effect, as modelled demand has no "
                    '{name}. Give each place its months in a column "season", or a site in '
                    "load.season.",
                    name=name,
                )
            )
    for name, cost in study.costs.items():
        if cost.smallest_size > cost.largest_size:
            raise InputError(
                worded(
                    "costs.{name}.smallest_size must not be above its largest_size of "
                    "{largest_size:g}.",
                    name=name,
                    largest_size=cost.largest_size,
                )
            )


def _require_files_of_columns(study: BaseStudy) -> None:
    for layer in (name for name, stated in vars(study.columns).items() if stated):
        keys = keys_of(study)
        files = [key for key, own in LAYER_OF.items() if own == layer and key in keys]
        if not any(keys[key].value for key in files):
            raise InputError(
                worded(
                    "columns.{layer} is of a file that the study does not have. Remove it, or "
                    "set {names}.",
                    layer=layer,
                    names=" or ".join(files) or "it in a site study",
                )
            )


def _require_sound_paths(study: BaseStudy) -> None:
    keys = keys_of(study) if study.paths else {}
    for name in study.paths:
        # These trends move no other key.
        trend = f"trends.{TREND_OF[name]}" if name in _OWN_TREND else None
        if of_item := name.startswith("costs."):
            trend = name.replace("usd_per_unit", "change_per_year")
        if trend and keys[trend].value:
            raise InputError(
                worded(
                    "{name} is a table of years, and {trend} moves it too. Keep one.",
                    name=name,
                    trend=trend,
                )
            )
        if (of_item or name == GRID_PRICE) and not min(study.paths[name].values) > 0:
            raise InputError(
                worded("{name}: in a table of years, each price must be above zero.", name=name)
            )


def _require_sound_tariff(study: BaseStudy) -> None:
    prices = study.prices
    if prices.grid_usd_per_kwh is None:
        for name, value in (
            ("prices.grid_peak_usd_per_kwh", prices.grid_peak_usd_per_kwh),
            ("prices.grid_sale_usd_per_kwh", prices.grid_sale_usd_per_kwh),
            ("prices.grid_demand_usd_per_kw_month", prices.grid_demand_usd_per_kw_month),
            ("grid.outage_hours_per_year", study.grid.outage_hours_per_year),
        ):
            if value or name in study.paths:
                raise InputError(
                    worded("{name} needs a grid. Set prices.grid_usd_per_kwh as well.", name=name)
                )


def _require_sound_goal(study: Study) -> None:
    goal, horizon, limits = study.goal, study.horizon, study.limits
    if goal.kind == "least_cost" and not goal.has_target:
        raise InputError(
            worded('goal.kind = "least_cost" needs a target. Set goal.access_share, such as 0.8.')
        )
    if (
        goal.kind in ("co2", "people")
        and study.policy.budget_usd is None
        and limits.budget_usd_per_period is None
        and limits.budget_usd_per_year is None
    ):
        raise InputError(
            worded('goal.kind = "{kind}" needs a budget. Set policy.budget_usd.', kind=goal.kind)
        )
    if (
        goal.access_year is not None
        and not horizon.base_year <= goal.access_year <= horizon.end_year
    ):
        raise InputError(
            worded(
                "goal.access_year must be from {base_year} to {end_year}.",
                base_year=horizon.base_year,
                end_year=horizon.end_year,
            )
        )
    starts = horizon.years[:-1].tolist()
    if (
        isinstance(yearly := limits.budget_usd_per_year, list)
        and not 0 < len(yearly) <= horizon.span
    ):
        raise InputError(
            worded(
                "limits.budget_usd_per_year must be one number, or a list of 1 to {span} for the "
                "years from {base_year}.",
                span=horizon.span,
                base_year=horizon.base_year,
            )
        )
    for name, limit in vars(limits).items():
        if isinstance(limit, list) and len(limit) != len(starts) and limit is not yearly:
            raise InputError(
                worded(
                    "limits.{name} must be one number, or {count} for the periods that start in "
                    "{starts}.",
                    name=name,
                    count=len(starts),
                    starts=starts,
                )
            )


def _require_sound_gap(study: Study) -> None:
    goal, horizon = study.goal, study.horizon
    if not goal.closes_gap:
        for name in _OF_THE_GAP:
            if getattr(goal, name) != getattr(Goal(), name):
                raise InputError(
                    worded(
                        'goal.{name} would have no effect with goal.kind = "{kind}". Set '
                        'goal.kind = "close_gap", or leave it out.',
                        name=name,
                        kind=goal.kind,
                    )
                )
    elif not study.demand.cold_rooms:
        raise InputError(
            worded('goal.kind = "close_gap" counts tonnes, and so needs demand.cold_rooms = true.')
        )
    elif study.cools_soil or study.offers("orc"):
        raise InputError(
            worded(
                'goal.kind = "close_gap" builds no Rankine units and no cooled soil. For those, '
                'set goal.kind = "npv".'
            )
        )
    elif goal.gap_year is not None and not horizon.base_year < goal.gap_year <= horizon.end_year:
        raise InputError(
            worded(
                "goal.gap_year must be from {base_year} to {end_year}.",
                base_year=horizon.base_year + 1,
                end_year=horizon.end_year,
            )
        )


def _require_sound_stock(study: Study) -> None:
    for name in ("storage_t", "ice_t_per_day", "seasonal_storage_t"):
        if not getattr(study.stock, name):
            continue
        if not study.demand.cold_rooms:
            raise InputError(
                worded(
                    "stock.{name} is in tonnes, and so needs demand.cold_rooms = true.", name=name
                )
            )
        if study.layers.demand and not study.demand.keep_modelled:
            raise InputError(
                worded(
                    "stock.{name} is for modelled demand, and this study has only your own "
                    "places. List the stores that serve them in layers.existing_plants.",
                    name=name,
                )
            )


def _require_sound_currency(study: BaseStudy, stated: Collection[str]) -> None:
    currency, own = study.finance.currency.upper(), study.country.get(CURRENCY)
    if RATE not in stated and currency not in ("USD", own and own.value):
        raise InputError(
            worded(
                '{currency} = "{currency2}" needs its exchange rate. Set {rate} too.',
                currency=CURRENCY,
                currency2=currency,
                rate=RATE,
            )
        )
    if currency == "USD" and study.finance.currency_per_usd != 1:
        raise InputError(
            worded(
                "{rate} needs a currency other than USD. Set {currency} too.",
                rate=RATE,
                currency=CURRENCY,
            )
        )


def _require_sound_sizes(siting: Siting) -> None:
    if siting.largest_plant_kw < 2 * siting.smallest_plant_kw:
        raise InputError(
            worded(
                "siting.largest_plant_kw = {largest_plant_kw:g} must be at least twice "
                "siting.smallest_plant_kw. The nearest valid value is {value:g}.",
                largest_plant_kw=siting.largest_plant_kw,
                value=2 * siting.smallest_plant_kw,
            )
        )
