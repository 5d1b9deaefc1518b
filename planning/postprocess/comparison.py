"""Plans side by side: their totals, the inputs that differ, and where each builds."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reasons import reason
from ...plants.figures import FILE
from ..result import FORMAT_VERSION, Comparison, Result
from ..result.vocabulary import ABSORPTION, as_text, file_name, technology_code
from ..study.keys import keys_of
from ..study.parsing import VERSION, flatten
from ..study.ranges import CONFIRMED
from ..study.schema import Study

_TOTALS = (
    "plants",
    "capex_usd",
    "npv_usd",
    "economic_npv_usd",
    "grants_usd",
    "gap",
    "cost_usd",
    "subsidy_usd",
)
_SUMMED = ["plants", "mean_load_kw", "capex_usd", "npv_usd"]
_AT_THE_END = (
    "cooling_mwh",
    "cold_chain_people",
    "biomass_used_t",
    "co2_avoided_t",
    "co2_t",
    "food_saved_t",
)


def side_by_side(results: Mapping[str, Result]) -> Comparison:
    """Like with like: the main plans, and the second ones beside them. If any result has only a
    plan with all technologies, just those are compared.
    """
    if len(results) < 2:
        raise InputError(worded("A comparison needs at least two plans."))
    if others := [name for name, result in results.items() if not isinstance(result, Result)]:
        raise InputError(
            worded("{others} is no regional plan. Only those can be compared.", others=others[0])
        )
    widest = {name: each.all_technologies or each for name, each in results.items()}
    is_alike = len({each.summary["plan"] for each in results.values()}) == 1
    if alone := [name for name, each in widest.items() if each.summary["plan"] == ABSORPTION]:
        if not is_alike:
            raise InputError(
                worded(
                    "{alone} has only an absorption plan, and cannot be compared with a plan in "
                    "which all technologies compete. Plan it with siting.all_technologies = true.",
                    alone=alone[0],
                )
            )
        return _of_one_kind(results)
    if is_alike and all(each.all_technologies for each in results.values()):
        return replace(_of_one_kind(results), all_technologies=_of_one_kind(widest))
    return _of_one_kind(widest)


def _of_one_kind(results: Mapping[str, Result]) -> Comparison:
    first = next(iter(results.values()))
    totals = pd.DataFrame(
        {
            "scenario": name,
            "region": result.summary["region"],
            **{key: result.summary[key] for key in _TOTALS},
            **{
                key: (result.summary["risk"] or {}).get(key)
                for key in ("npv_p10_usd", "npv_p90_usd")
            },
            "median_irr": result.plants.irr.median() if result.plants.irr.notna().any() else None,
            "end_year": result.summary["end_year"],
            **{key: result.summary["periods"][-1][key] for key in _AT_THE_END},
            "served_share": None
            if result.pathway is None
            else result.pathway.served_share.iloc[-1],
        }
        for name, result in results.items()
    )
    periods = pd.concat(
        {name: pd.DataFrame(r.summary["periods"]) for name, r in results.items()},
        names=["scenario"],
    )
    known = {name: key.figure for name, key in keys_of(Study()).items()}
    inputs = _inputs_that_differ(results, [name for name in known if known[name].unit == FILE])
    rules = {name: each.summary["siting_rules"] or {} for name, each in results.items()}
    summary = {
        "format_version": FORMAT_VERSION,
        "coolsite_version": first.summary["coolsite_version"],
        "region": " & ".join(totals.region.unique()),
        "scenarios": list(results),
        "plan": first.summary["plan"],
        "closes_gap": all(each.summary["gap_closing"] for each in results.values()),
        "keys": {key: [about.about, about.unit] for key in inputs.key if (about := known.get(key))},
        "forbidden_at": {name: each.get("forbidden_at", []) for name, each in rules.items()},
        "reasons": {
            "notes": [
                reason("of_scenario", scenario=name, note=note)
                for name, each in results.items()
                for note in each.summary["reasons"]["notes"]
                if note not in first.summary["reasons"]["notes"]
            ],
            "why_empty": {n: each.summary["reasons"]["why_empty"] for n, each in results.items()},
            "forbidden": {name: each.get("forbidden", []) for name, each in rules.items()},
        },
    }
    states = pd.concat(
        {r.summary["region"]: r.states[["admin1", "geometry"]] for r in results.values()}.values(),
        ignore_index=True,
    )
    periods = periods.reset_index("scenario").reset_index(drop=True)
    each = {name: _plants(name, result) for name, result in results.items()}
    plants = pd.concat(each.values())
    kinds, by_state = (
        plants.groupby(["scenario", by], sort=False, as_index=False)[_SUMMED].sum().round(2)
        for by in ("technology", "admin1")
    )
    return Comparison(summary, totals, periods, inputs, _places(each), states, kinds, by_state)


def _inputs_that_differ(results: Mapping[str, Result], of_files: list[str]) -> pd.DataFrame:
    """Files differ by their content, whatever they are called."""
    studies = pd.DataFrame(
        {name: dict(flatten(tomllib.loads(r.study_toml))) for name, r in results.items()},
        dtype=object,
    ).drop([VERSION, CONFIRMED], errors="ignore")
    studies = studies.map(lambda value: as_text(None if value != value else value))
    for key in studies.index.intersection(of_files):
        names = studies.loc[key].map(file_name)
        contents = pd.Series(
            {
                name: r.summary["files"].get(key, {}).get("sha256") or studies.at[key, name]
                for name, r in results.items()
            }
        )
        for _, same in contents.groupby(names):
            if same.nunique() > 1:
                names[same.index] += [f" ({n + 1})" for n in pd.factorize(same)[0]]
        studies.loc[key] = names
    return studies[studies.nunique(axis=1) > 1].rename_axis("key").reset_index()


def _plants(name: str, result: Result) -> pd.DataFrame:
    """With the NPV in the base year."""
    plants = pd.DataFrame(result.plants)
    code = technology_code(plants.chiller, plants.energy_source)
    return plants.assign(
        scenario=name, plants=1, technology=code, npv_usd=plants.npv_in_base_year_usd
    )


def _places(plans: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each place where any scenario builds, the load that each serves there, and how many do.

    The load is the mean, as machines of different kinds are rated differently.
    """
    place = ["site", "admin1", "lon", "lat"]
    sizes = {
        f"{name}_kw": plants.groupby(place).mean_load_kw.sum() for name, plants in plans.items()
    }
    table = pd.concat(sizes, axis=1).fillna(0).round(2)
    table["scenarios"] = (table > 0).sum(axis=1)
    for name, plants in plans.items():
        money = plants.groupby(place)[["capex_usd", "npv_usd"]].sum()
        table = table.join(money.reindex(table.index).fillna(0).round(2).add_prefix(f"{name}_"))
    return table.reset_index().sort_values(
        ["scenarios", *list(sizes)[:1]], ascending=False, kind="stable", ignore_index=True
    )
