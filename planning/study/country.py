"""The defaults that follow from a study's country and scope, and what its grid comes to."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...regions.services import Service
from ...regions.single_site.village_load import DAYS
from .keys import checked, keys_of, with_value
from .paths import OUTAGES
from .presets import OWN_BUILDING, PLANT_ONLY, UNIFORM, UNIFORM_GRID, VILLAGE_STORE
from .schema import BaseStudy, Study
from .site import SiteStudy

Kind = TypeVar("Kind", bound=BaseStudy)

COVERAGE, GRID_PRICE = "grid.coverage", "prices.grid_usd_per_kwh"
# The keys that say which country a study is in, and whether it wants that country's figures.
PLACE = (
    *("region.name", "region.boundary", "region.boundary_names", "layers.crs", "layers.weather"),
    *("site.lat", "site.lon", "defaults.figures", "defaults.projects"),
)
CURRENCY, RATE = "finance.currency", "finance.currency_per_usd"
BY_TIER, ARRIVAL = "site.homes_by_tier", "grid.arrival_year"
LOAN_CURRENCY, INTEREST = "finance.loan_currency", "finance.interest_rate"
# The figures that have no meaning at a site without a grid.
OF_A_GRID = (
    *(GRID_PRICE, OUTAGES[0], "prices.grid_peak_usd_per_kwh", "prices.grid_sale_usd_per_kwh"),
    "prices.grid_demand_usd_per_kw_month",
)
_TONNES = {"storage_t", "tonnes_per_day", "ice_t_per_day"}


def word_of(given: Mapping[str, object], key: str) -> str | None:
    """Its value as it was typed, in lower case, unless it is unset."""
    text = str(given.get(key)).strip().lower()
    return None if text == "none" else text


def multiplies(value: object) -> bool:
    return str(value).strip().startswith("*")


def with_country(placed: Kind, given: Mapping[str, object], iso3: str | None = None) -> Kind:
    """A new study with the defaults of this country, or of the one that the `PLACE` keys lie in."""
    from ...datasets import atlas

    study, iso3 = type(placed)(), iso3 or _country_code(placed)
    uniform = UNIFORM if word_of(given, COVERAGE) == "atlas" else UNIFORM | UNIFORM_GRID
    preset, keys = {"uniform": uniform, "country": {}}[placed.defaults.figures], keys_of(study)
    figures = {name: own for name, own in atlas.read_figures(iso3).items() if name not in preset}
    values = preset | {name: own.value for name, own in figures.items()}
    for name in values.keys() & keys.keys():
        study = with_value(study, name, checked(keys[name], values[name]))
    return replace(study, iso3=iso3, country=figures)


def with_scope(study: Kind, placed: Kind, given: Mapping[str, object]) -> Kind:
    """With the defaults that follow from what the study is of."""
    values: dict[str, object] = {}
    word = partial(word_of, given)
    if word(CURRENCY) == "usd":
        values[RATE] = 1.0
    if word(LOAN_CURRENCY) == "usd":
        values[INTEREST] = study.finance.interest_in_dollars
    if word("layers.demand"):
        values["goal.kind"] = "benefit"
    elif _has_no_gap_to_close(placed, given):
        values["goal.kind"] = "npv"
    if (word("goal.kind") or values.get("goal.kind", "close_gap")) == "close_gap":
        # Remote places need rooms of a few tonnes, as ColdHubs' are.
        values["siting.smallest_plant_kw"] = 3.0
    if word("site.mill_t_per_day"):
        values["site.fuel"] = "rice_husk"
    if word(BY_TIER) and isinstance(study, SiteStudy):
        values["site.households"] = round(np.sum(checked(keys_of(study)[BY_TIER], given[BY_TIER])))
    if word("site.households") or word(BY_TIER):
        if any(word(f"site.{name}s") not in (None, "0") for name in DAYS):
            values["site.productive_share"] = 0.0
        values |= {"technologies.gasifier": True, "site.power_from": "hybrid"}
        load = {
            name.removeprefix("load.") for name in given if name.startswith("load.") and word(name)
        }
        if load <= {*_TONNES, "commodity", "season", "supply_c"}:
            values |= VILLAGE_STORE | ({"load.storage_t": None} if load & _TONNES else {})
    if word("load.commodity"):
        values["load.kind"] = str(Service.COLD_CHAIN)
    if placed.defaults.projects == "plant_only":
        values |= PLANT_ONLY
    elif isinstance(study, SiteStudy):
        kind = word("load.kind") or values.get("load.kind")
        values |= {} if kind in tuple(Service) else OWN_BUILDING
    for name in values.keys() & keys_of(study).keys():
        study = with_value(study, name, values[name])
    return replace(study, scope=values)


def _has_no_gap_to_close(placed: BaseStudy, given: Mapping[str, object]) -> bool:
    """A gap is in tonnes. Power and cooled soil have none, and are built only if they pay."""
    usual = keys_of(Study())
    stated = {
        name: checked(usual[name], given[name])
        for name in ("demand.cold_rooms", "technologies.orc", "demand.soil_bed_m2_per_person")
        if name in given
    }
    has_rooms = stated.pop("demand.cold_rooms", placed.defaults.projects == "whole")
    return not has_rooms or any(stated.values())


def _country_code(study: BaseStudy) -> str:
    from ...datasets import atlas

    if isinstance(study, SiteStudy):
        from ...regions.single_site.place import locate, located

        return locate(located(study.site, study.layers))[1].iso3
    assert isinstance(study, Study)
    if name := study.region.name.partition("/")[0].strip():
        return atlas.code_of(name)
    from ...datasets.findings import Findings
    from ...regions.area import find_area

    return find_area(study.region, study.layers.crs, Findings()).country.iso3


def with_coverage(study: Kind, steps: Sequence[Mapping[str, object]]) -> Kind:
    """`steps` has the keys of the file, and then of each set of changes to it.

    Uniform figures have no model of where the grid is, so there one with a price is everywhere.
    """
    if study.grid.arrival_year is not None:
        return _awaiting_grid(study, set().union(*steps))
    said, priced = (
        max((n for n, keys in enumerate(steps) if name in keys), default=-1)
        for name in (COVERAGE, GRID_PRICE)
    )
    coverage = study.grid.coverage
    if study.prices.grid_usd_per_kwh is None:
        if said >= 0 > priced and coverage != "none":
            raise InputError(
                worded(
                    '{coverage} = "{coverage2}" needs a price. Set {grid_price} as well.',
                    coverage=COVERAGE,
                    coverage2=coverage,
                    grid_price=GRID_PRICE,
                )
            )
        coverage = "none"
    elif coverage == "none" and priced > said:
        raise InputError(
            worded(
                "{grid_price} would have no effect, as the study has no grid. Set {coverage} = "
                '"atlas" or "all" beside it.',
                grid_price=GRID_PRICE,
                coverage=COVERAGE,
            )
        )
    elif said < 0 and GRID_PRICE not in study.country:
        coverage = "all"
    study, given = with_value(study, COVERAGE, coverage), set().union(*steps)
    if coverage == "atlas" and isinstance(study, SiteStudy):
        return _at_site(study, given)  # type: ignore[return-value]
    if coverage != "atlas":
        for name, usual in zip(OUTAGES, (0.0, None), strict=True):
            study = study if name in given else with_value(study, name, usual)
    return study


def _awaiting_grid(study: Kind, given: Collection[str]) -> Kind:
    """It has none yet, and will have that of the country's villages."""
    if study.grid.coverage == "all":
        raise InputError(
            worded(
                '{arrival} is for a site with no grid, and {coverage} is "all". Keep one.',
                arrival=ARRIVAL,
                coverage=COVERAGE,
            )
        )
    if study.prices.grid_usd_per_kwh is None:
        raise InputError(
            worded(
                "{arrival} needs a price. Set {grid_price} as well.",
                arrival=ARRIVAL,
                grid_price=GRID_PRICE,
            )
        )
    study = with_value(study, COVERAGE, "none")
    return _with_rural_outages(study, given) if OUTAGES[1] in study.country else study


def _at_site(study: SiteStudy, given: Collection[str]) -> SiteStudy:
    from ...regions.single_site.grid_access import supply_at
    from ...regions.single_site.place import locate, located

    site, own = located(study.site, study.layers), study.country
    assert site.lon is not None and site.lat is not None
    urban, rural = (float(own[f"grid.{part}_access"].value) for part in ("urban", "rural"))
    on_grid, is_urban = supply_at(site.lon, site.lat, locate(site)[1], urban, rural)
    on_grid &= site.households is None
    stated = [name for name in OF_A_GRID if name in given]
    stated += [GRID_PRICE] * (study.prices.grid_usd_per_kwh != own[GRID_PRICE].value)
    if stated and not on_grid and COVERAGE not in given:
        raise InputError(
            worded(
                "{stated} would have no effect, as this site is taken to have no grid. Set "
                '{coverage} = "all" if it has one, or "none" if it has not.',
                stated=stated[0],
                coverage=COVERAGE,
            )
        )
    study = with_value(study, COVERAGE, "atlas" if on_grid else "none")
    return study if is_urban else _with_rural_outages(study, given)


def _with_rural_outages(study: Kind, given: Collection[str]) -> Kind:
    own = study.country
    study = replace(study, country=own | {OUTAGES[0]: own[OUTAGES[1]]})
    return study if OUTAGES[0] in given else with_value(study, OUTAGES[0], own[OUTAGES[1]].value)
