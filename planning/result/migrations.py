"""Brings a stored result to today's format, one format at a time. Its own figures stay.

Past this, every column and every key of the summary is there. What was never worked out is empty.
"""

import json
import tomllib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.reasons import Reason, reason
from ..study.editing import edited
from ..study.keys import keys_of
from ..study.parsing import flatten
from ..study.presets import PLANT_ONLY
from ..study.schema import Study
from ..study.site import SiteStudy
from . import FORMAT_VERSION, INPUTS, Comparison, Result, SiteResult
from .columns import (
    CASHFLOWS,
    EQUIPMENT,
    FINANCING,
    MINIGRID,
    MINIGRID_COOLING,
    OPERATION,
    OPTIONS,
    PLANTS,
    SITES,
    as_declared,
)
from .vocabulary import (
    ABSORPTION,
    ALL_TECHNOLOGIES,
    BASELINE_CHILLER,
    ELECTRIC_CHILLERS,
    LABELS,
    file_name,
    technology_code,
)

# Keys that came during format 2, with the values that give its earlier results.
_LATE_IN_2: dict[str, object] = {
    "operation.kw_per_operator": 1e6,
    "costs.diesel.variable_usd_per_mwh": 0.0,
    "costs.cogeneration.variable_usd_per_mwh": 0.0,
}
# Those that came with format 3, the same way.
_NEW_IN_3: dict[str, object] = {
    **dict.fromkeys(["project.duty_share", "project.sunless_days", "project.yard_m2_per_t"], 0.0),
    **dict.fromkeys(["prices.carriage_usd_per_t_km", "operation.management_share"], 0.0),
    **dict.fromkeys(["trends.outages_per_year", "equipment.engine_size_exponent"], 0.0),
    **dict.fromkeys(["horizon.round_years", "project.crates", "emissions.kigali"], False),
    **dict.fromkeys(["project.built_from_ratio", "finance.baseline_collected_share"], 1.0),
    "emissions.refrigerant_gwp": 1530.0,
    "risk.failure_share": 0.0,
    "prices.income": "baseline",
    **dict.fromkeys(["stock.country_storage_t", "stock.country_seasonal_t"], 0.0),
    "stock.reach_km": 20.0,
    **{"finance.least_cover": 0.0, "finance.grace_years": 0, "finance.loan_currency": "local"},
    **{"finance.devaluation_per_year": 0.0, "finance.fee_indexation": 1.0},
    **dict.fromkeys(["site.growth_per_year", "grid.outage_hours_tolerated"], 0.0),
}
_NEW_GOODS = 9
_SUMS = ["plants", "mean_load_kw", "capex_usd", "npv_usd"]


def migrated(result: Any, files: list[str]) -> Any:
    """`files` names those that lie in its `INPUTS`."""
    version = result.summary["format_version"]
    if version == 1:
        result = _from_1(result)
    if "reasons" not in result.summary:
        result = _from_2(result, files)
    return replace(result, summary=result.summary | {"format_version": FORMAT_VERSION})


def _keys(result: Result | SiteResult) -> dict[str, Any]:
    return dict(flatten(tomllib.loads(result.study_toml)))


def _stating(result: Any, meant: dict[str, object]) -> Any:
    """Its study stated every key. So one that it lacks gets the value that was in force."""
    stated = _keys(result)
    known = keys_of(SiteStudy() if isinstance(result, SiteResult) else Study())
    added = {
        key: "none" if value is None else value
        for key, value in meant.items()
        if key in known and key not in stated
    }
    return replace(result, study_toml=edited(result.study_toml, added))


def _from_1(result: Any) -> Any:
    """Format 1 had no country's figures, cold rooms, bill of equipment or map of every site."""
    summary = result.summary
    if isinstance(result, Comparison):
        money = [f"{n}_{part}" for n in summary["scenarios"] for part in ("capex_usd", "npv_usd")]
        return replace(
            result,
            summary=summary | {"keys": {}},
            places=result.places.assign(**dict.fromkeys(money, np.nan)),
            technologies=pd.DataFrame(columns=["scenario", "kind", *_SUMS]),
            by_state=pd.DataFrame(columns=["scenario", "admin1", *_SUMS]),
        )
    result, keys = _stating(result, PLANT_ONLY), _keys(result)
    result = replace(
        result,
        summary=summary | {"country_figures": []},
        cashflows=result.cashflows.assign(staff_usd=0.0, heat_usd=0.0),
        equipment=pd.DataFrame(columns=[result.cashflows.columns[0], "item", "capex_usd"]),
    )
    if isinstance(result, SiteResult):
        return replace(result, options=as_declared(result.options, OPTIONS))
    plants, grid_share = result.plants, {"diesel": 0.0, "grid": 1.0}.get(summary["incumbent"])
    waited = plants.build_year - summary["base_year"]
    plants = plants.assign(
        npv_in_base_year_usd=plants.npv_usd / (1 + summary["discount_rate"]) ** waited,
        build_order=np.arange(1, len(plants) + 1),
    )
    summary = result.summary | {
        **dict.fromkeys(["grid", "main_residue", "grid_kg_per_kwh", "siting_rules", "appraised"]),
        "diesel_usd_per_litre": keys["prices.diesel_usd_per_litre"],
        "grid_usd_per_kwh": keys.get("prices.grid_usd_per_kwh"),
        "grid_share": grid_share,
        "perishables": {},
        "periods": [each | {"storage_t": 0.0, "ice_t_per_day": 0.0} for each in summary["periods"]],
    }
    sites = result.sites.assign(grid_share=grid_share)
    return replace(result, summary=summary, plants=as_declared(plants, PLANTS), sites=sites)


def _from_2(result: Any, files: list[str]) -> Any:
    """Format 2 held sentences where there are now reasons, and the whole path of each file."""
    summary = result.summary
    reasons: dict[str, Any] = {"notes": _as_reasons(summary["notes"])}
    if isinstance(result, Comparison):
        inputs, names = result.inputs.copy(), result.inputs.columns[1:]
        paths = inputs[names].map(lambda text: bool(PureWindowsPath(str(text)).root)).any(axis=1)
        inputs.loc[paths, names] = inputs.loc[paths, names].map(file_name)
        kinds = result.technologies.assign(technology=result.technologies.kind.map(_code_of))
        reasons |= {part: {name: [] for name in names} for part in ("why_empty", "forbidden")}
        summary = summary | {
            "reasons": reasons,
            "plan": None,
            "closes_gap": False,
            "forbidden_at": {name: [] for name in names},
        }
        totals = result.totals.assign(
            cost_usd=np.nan, subsidy_usd=np.nan, served_share=np.nan, co2_t=np.nan
        )
        return replace(result, summary=summary, inputs=inputs, technologies=kinds, totals=totals)
    result = _stating(result, _LATE_IN_2 | _NEW_IN_3)
    assumptions, keys = result.assumptions.copy(), _keys(result)
    paths = assumptions.unit == "file"
    assumptions.loc[paths, "value"] = assumptions.value[paths].map(file_name)
    reasons["inputs"] = {key: _as_reasons(said) for key, said in summary["inputs"].items()}
    copies = {
        name: {"name": f"{INPUTS}/{name}", "kept": True, "copies": [name], "sha256": None}
        for name in files
    }
    summary = {"files": copies, "grace_years": 0} | summary | {"reasons": reasons}
    currency = {"currency": keys["finance.currency"]}
    summary["country_figures"] = [each | currency for each in summary["country_figures"]]
    cash, name = result.cashflows, result.cashflows.columns[0]
    trend = (1 + keys["trends.residue_per_year"]) ** (cash.year - summary["base_year"])
    burnt_t = -cash.residue_usd / trend / (keys["prices.residue_usd_per_t"] or np.inf)
    operation = cash.assign(biomass_t=burnt_t + 0.0, residue_price_level=trend)
    operation[["variable_upkeep_usd", "standing_share", "own_carbon_usd", "leak_carbon_usd"]] = 0.0
    years = summary["end_year"] - cash.groupby(name).year.min()
    equipment = _with_lives(result.equipment, result.equipment[name].map(years), keys)
    result = replace(
        result,
        assumptions=assumptions,
        cashflows=as_declared(
            cash.assign(carriage_usd=0.0, carriage_repaid_usd=0.0), {name: str, **CASHFLOWS}
        ),
        operation=as_declared(operation, {name: str, **OPERATION}),
        financing=as_declared(result.financing, {name: str, **FINANCING}),
        equipment=as_declared(equipment, {name: str, **EQUIPMENT}),
    )
    if isinstance(result, SiteResult):
        summary["village"] = None
        summary["baseline"] = "power_only" if summary["service"] == "power" else BASELINE_CHILLER
        summary["options"] = [
            each | {"title": _as_reasons([each["label"]])[0], "reasons": _as_reasons(each["notes"])}
            for each in summary["options"]
        ]
        return replace(
            result,
            summary=summary,
            minigrid=_minigrid(result.minigrid, MINIGRID | MINIGRID_COOLING),
            options=as_declared(
                result.options.assign(seasonal_storage_t=0.0, carry_km=0.0), OPTIONS
            ),
        )
    reasons["why_empty"] = _as_reasons([summary["why_empty"] or ""])
    summary["siting_rules"] = summary["siting_rules"] and summary["siting_rules"] | {
        "forbidden_at": []
    }
    summary["targets"] = [
        each | {"reason": reason("text", text=each["target"])} for each in summary["targets"]
    ]
    sites = as_declared(result.sites, SITES)
    whys = [
        reason("text", text=why, limit=reason("text", text=limit))
        for why, limit in zip(sites.why, sites.binding_limit, strict=True)
    ]
    codes = {f"{name}_code": sites[name].map(_code_of) for name in ("best_design", "runner_up")}
    sites = as_declared(sites.assign(why_reason=list(map(json.dumps, whys)), **codes), SITES)
    added = {"country": None, "years": summary["periods"], "tax_rate": keys["finance.tax_rate"]}
    added |= _plan_from_2(result.plants, keys)
    if summary["risk"]:
        summary["risk"] = {"npv_mean_usd": None} | summary["risk"]
    burns = result.plants.biomass_t_per_year > 0
    main = np.where(burns, summary["main_residue"] or "", "")
    plants = as_declared(
        result.plants.assign(
            main_residue=main,
            seasonal_storage_t=0.0,
            carry_km=0.0,
            subsidy_usd=_shortfall_usd(result.plants),
        ),
        PLANTS,
    )
    designs = result.designs and _designs_from_2(
        result.designs, [each["year"] for each in summary["periods"]]
    )
    result = replace(result, minigrid=_minigrid(result.minigrid, MINIGRID))
    return replace(result, summary=added | summary, sites=sites, plants=plants, designs=designs)


def _minigrid(table: pd.DataFrame | None, columns: Iterable[str]) -> pd.DataFrame | None:
    """It had no life, loan or returns."""
    if table is None:
        return None
    absent = [name for name in columns if name not in (*table, "cooling_power_mwh_per_year")]
    return table.assign(**dict.fromkeys(absent, np.nan))


def _shortfall_usd(plants: pd.DataFrame) -> pd.Series:
    return (-plants.npv_in_base_year_usd).clip(lower=0) + 0.0


def _plan_from_2(plants: pd.DataFrame, keys: dict[str, Any]) -> dict[str, Any]:
    """It knew no need, stock or fees, and recommended nothing."""
    has_compression = any(keys.get(f"technologies.{name}") for name in ELECTRIC_CHILLERS)
    return {
        **dict.fromkeys(["recommended", "absorption", "gap_closing", "stock", "cost_usd"]),
        "financing": None,
        **dict.fromkeys(["public_usd", "subsidy_at_half_fee_usd", "subsidy_at_twice_fee_usd"]),
        "plan": ALL_TECHNOLOGIES if has_compression else ABSORPTION,
        "subsidy_usd": round(float(_shortfall_usd(plants).sum()), 2),
        "fees": [],
    }


def _designs_from_2(plan: dict[str, Any], starts: list[int]) -> dict[str, Any]:
    """No load stood apart from the use, nothing was carried, and all was built at the `starts`."""

    def design(old: dict[str, Any]) -> dict[str, Any]:
        none = [0.0] * len(old["output_kwh"])
        later = old["once_on_grid"] and design(old["once_on_grid"])
        added = {"peak_kwh": none, "demand_kw_months": none, "without_outages": None}
        return old | added | {"once_on_grid": later}

    def placed(old: dict[str, Any]) -> dict[str, Any]:
        goods = [[*each, *[0.0] * _NEW_GOODS] for each in old["goods"]]
        filled = [
            [use if start == build else 1.0 for start in range(len(starts))]
            for build, use in zip(old["build"], old["first_use"], strict=True)
        ]
        new = {"goods": goods, "carry_km": [0.0] * len(goods), "filled": filled}
        new |= {name: [-1.0] * len(goods) for name in ("storage_usd", "ice_usd")}
        new["use_factor"] = [1.0] * len(goods)
        new["build"] = [starts[build] - starts[0] for build in old["build"]]
        return {name: values for name, values in old.items() if name != "first_use"} | new

    groups = [each | {n: placed(each[n]) for n in ("at", "customers")} for each in plan["groups"]]
    return plan | {"designs": list(map(design, plan["designs"])), "groups": groups, "usual": None}


def _as_reasons(texts: list[str]) -> list[Reason]:
    return [reason("text", text=text) for text in texts if text]


def _code_of(words: str) -> str:
    """Of a kind of plant, such as "LiBr chiller on biomass boiler"."""
    names = {label.lower(): name for name, label in LABELS.items()}
    chiller, _, source = words.lower().rpartition(" on ")
    return words and technology_code(
        names.get(chiller, "none"), names.get(source.removeprefix("mostly "), source)
    )


def _with_lives(equipment: pd.DataFrame, years: pd.Series, keys: dict[str, Any]) -> pd.DataFrame:
    """Each item's last purchase, where its plant runs for so many years."""
    life, change = (
        equipment["item"].map(
            lambda item, part=part, usual=usual: keys.get(f"costs.{item}.{part}", usual)
        )
        for part, usual in (("life_years", 25), ("change_per_year", 0.0))
    )
    replacements = (years - 1) // life
    return equipment.assign(
        life_years=life,
        replacements=replacements,
        last_price_usd=equipment.capex_usd * (1 + change) ** (replacements * life),
        years_left=-years % life,
    )
