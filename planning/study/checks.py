"""The checks on a study that span several of its keys."""

from collections.abc import Collection

from ...datasets.errors import InputError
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
            f"horizon.end_year = {horizon.end_year} must come after horizon.base_year = "
            f"{horizon.base_year}. The nearest valid value is {horizon.base_year + 1}."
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
            f"finance.grace_years must be less than finance.loan_years = "
            f"{study.finance.loan_years}."
        )
    try:
        parse_fluid(study.equipment.orc_fluid)
    except OutsideEnvelope as error:
        raise InputError(f"equipment.orc_fluid: {error}") from None
    for name in AT_PLACES_ONLY:
        if study.commodities[name].swing != COMMODITIES[name].swing:
            raise InputError(
                f"commodities.{name}.swing would have no effect, as modelled demand has no {name}. "
                'Give each place its months in a column "season", or a site in load.season.'
            )
    for name, cost in study.costs.items():
        if cost.smallest_size > cost.largest_size:
            raise InputError(
                f"costs.{name}.smallest_size must not be above its largest_size of "
                f"{cost.largest_size:g}."
            )


def _require_files_of_columns(study: BaseStudy) -> None:
    for layer in (name for name, stated in vars(study.columns).items() if stated):
        keys = keys_of(study)
        files = [key for key, own in LAYER_OF.items() if own == layer and key in keys]
        if not any(keys[key].value for key in files):
            raise InputError(
                f"columns.{layer} is of a file that the study does not have. Remove it, or set "
                f"{' or '.join(files) or 'it in a site study'}."
            )


def _require_sound_paths(study: BaseStudy) -> None:
    keys = keys_of(study) if study.paths else {}
    for name in study.paths:
        # These trends move no other key.
        trend = f"trends.{TREND_OF[name]}" if name in _OWN_TREND else None
        if of_item := name.startswith("costs."):
            trend = name.replace("usd_per_unit", "change_per_year")
        if trend and keys[trend].value:
            raise InputError(f"{name} is a table of years, and {trend} moves it too. Keep one.")
        if (of_item or name == GRID_PRICE) and not min(study.paths[name].values) > 0:
            raise InputError(f"{name}: in a table of years, each price must be above zero.")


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
                raise InputError(f"{name} needs a grid. Set prices.grid_usd_per_kwh as well.")


def _require_sound_goal(study: Study) -> None:
    goal, horizon, limits = study.goal, study.horizon, study.limits
    if goal.kind == "least_cost" and not goal.has_target:
        raise InputError(
            'goal.kind = "least_cost" needs a target. Set goal.access_share, such as 0.8.'
        )
    if (
        goal.kind in ("co2", "people")
        and study.policy.budget_usd is None
        and limits.budget_usd_per_period is None
        and limits.budget_usd_per_year is None
    ):
        raise InputError(f'goal.kind = "{goal.kind}" needs a budget. Set policy.budget_usd.')
    if (
        goal.access_year is not None
        and not horizon.base_year <= goal.access_year <= horizon.end_year
    ):
        raise InputError(
            f"goal.access_year must be from {horizon.base_year} to {horizon.end_year}."
        )
    starts = horizon.years[:-1].tolist()
    if (
        isinstance(yearly := limits.budget_usd_per_year, list)
        and not 0 < len(yearly) <= horizon.span
    ):
        raise InputError(
            f"limits.budget_usd_per_year must be one number, or a list of 1 to {horizon.span} for "
            f"the years from {horizon.base_year}."
        )
    for name, limit in vars(limits).items():
        if isinstance(limit, list) and len(limit) != len(starts) and limit is not yearly:
            raise InputError(
                f"limits.{name} must be one number, or {len(starts)} for the periods that start "
                f"in {starts}."
            )


def _require_sound_gap(study: Study) -> None:
    goal, horizon = study.goal, study.horizon
    if not goal.closes_gap:
        for name in _OF_THE_GAP:
            if getattr(goal, name) != getattr(Goal(), name):
                raise InputError(
                    f'goal.{name} would have no effect with goal.kind = "{goal.kind}". Set '
                    'goal.kind = "close_gap", or leave it out.'
                )
    elif not study.demand.cold_rooms:
        raise InputError(
            'goal.kind = "close_gap" counts tonnes, and so needs demand.cold_rooms = true.'
        )
    elif study.cools_soil or study.offers("orc"):
        raise InputError(
            'goal.kind = "close_gap" builds no Rankine units and no cooled soil. For those, set '
            'goal.kind = "npv".'
        )
    elif goal.gap_year is not None and not horizon.base_year < goal.gap_year <= horizon.end_year:
        raise InputError(
            f"goal.gap_year must be from {horizon.base_year + 1} to {horizon.end_year}."
        )


def _require_sound_stock(study: Study) -> None:
    for name in ("storage_t", "ice_t_per_day", "seasonal_storage_t"):
        if not getattr(study.stock, name):
            continue
        if not study.demand.cold_rooms:
            raise InputError(f"stock.{name} is in tonnes, and so needs demand.cold_rooms = true.")
        if study.layers.demand and not study.demand.keep_modelled:
            raise InputError(
                f"stock.{name} is for modelled demand, and this study has only your own places. "
                "List the stores that serve them in layers.existing_plants."
            )


def _require_sound_currency(study: BaseStudy, stated: Collection[str]) -> None:
    currency, own = study.finance.currency.upper(), study.country.get(CURRENCY)
    if RATE not in stated and currency not in ("USD", own and own.value):
        raise InputError(f'{CURRENCY} = "{currency}" needs its exchange rate. Set {RATE} too.')
    if currency == "USD" and study.finance.currency_per_usd != 1:
        raise InputError(f"{RATE} needs a currency other than USD. Set {CURRENCY} too.")


def _require_sound_sizes(siting: Siting) -> None:
    if siting.largest_plant_kw < 2 * siting.smallest_plant_kw:
        raise InputError(
            f"siting.largest_plant_kw = {siting.largest_plant_kw:g} must be at least twice "
            "siting.smallest_plant_kw. "
            f"The nearest valid value is {2 * siting.smallest_plant_kw:g}."
        )
