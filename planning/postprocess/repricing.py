"""A saved plan's own plants, appraised under other assumptions."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...datasets.errors import InputError, all_of
from ...datasets.language import worded
from ...datasets.reasons import reason
from ..economics.emissions import factors_of
from ..economics.outlook import Outlook
from ..result import Result
from ..result.vocabulary import SET_BY_STUDY, as_text
from ..runtime.workers import Workers
from ..study.country import INTEREST, with_country
from ..study.input_names import input_files
from ..study.io import study_as_toml, study_of_text
from ..study.keys import keys_of
from ..study.ranges import CONFIRMED, far_figures
from ..study.schema import Study
from .pathway.both_plans import paired
from .plant_tables import IDENTITY, at_starts, priced
from .saved_designs import from_data
from .tables import at_points, with_subsidies, with_totals

# The keys that bear on money and impacts alone. Any other would change the plants or their running.
_FREE = re.compile(
    r"(prices\.(?!grid_(peak|demand|sale)|dry_water|gas)|trends\.(?!outages)|finance\.|costs\.|operation\."
    r"|emissions\.|impacts\.|risk\.).*|policy\.(carbon_price_usd_per_t|grant_share)"
    r"|project\.(soft_cost|standby|duty)_share"
)
# These may change only where the plan had a price for them.
_IF_PRICED = ("prices.grid_usd_per_kwh", "prices.gas_usd_per_kwh", "prices.grid_sale_usd_per_kwh")


def repriced(result: Result, overrides: Mapping[str, object]) -> Result:
    if result.designs is None:
        if not overrides:
            return result
        raise InputError(
            worded(
                "This result was saved without its designs, by an earlier release. Plan its "
                "study.toml again, and appraise the new result."
            )
        )
    before = study_of_text(result.study_toml, {}, None, result.summary["country"])
    study = study_of_text(result.study_toml, overrides, None, before.iso3)
    if (interest := _usual_interest(before, study)) is not None and INTEREST not in overrides:
        study = study_of_text(
            result.study_toml, {**overrides, INTEREST: interest}, None, before.iso3
        )
    changes = _changes(before, study)
    second = result.all_technologies and repriced(result.all_technologies, overrides)
    try:
        fixed = from_data(result.designs)
    except (KeyError, TypeError, ValueError, IndexError):
        raise InputError(
            worded("The designs of this result have been changed since it was saved.")
        ) from None
    grid_factor = 1.0
    if fixed.grid_usd_per_kwh:
        grid_factor = (study.prices.grid_usd_per_kwh or 0) / fixed.grid_usd_per_kwh
    summary = result.summary
    emissions = factors_of(study, summary["region"], summary["grid_kg_per_kwh"])
    outlook = Outlook.of(study, emissions, grid_factor)
    identity = pd.DataFrame(result.plants[IDENTITY])
    money = priced(
        identity, fixed, fixed.appraised(outlook), study, outlook, result.need, Workers()
    )

    now = {each["year"]: each for each in money.years}
    years = at_starts([then | now[then["year"]] for then in summary["years"]], study)
    notes = [note for note in summary["reasons"]["notes"] if note["code"] != "far_figure"]
    # Its study.toml now names each file by its place in the result.
    held = [*result.input_files, *(note["name"] for note in notes if note["code"] == "not_copied")]
    names = [name for _, name in input_files(study).values()]
    notes += [
        reason("not_copied", name=n)
        for n in names
        if not any(h.startswith(n.split("*")[0]) for h in held)
    ]
    summary = summary | money.totals | years | {"country": study.iso3}
    if changes:
        planned = {"planned_npv_usd": result.summary["npv_usd"], "changes": {}}
        earlier = summary["appraised"] or planned
        notes = notes if summary["appraised"] else [reason("appraised"), *notes]
        summary |= {
            "appraised": earlier | {"changes": earlier["changes"] | changes},
            "switches": [],
            # With both plans, these are found anew.
            **dict.fromkeys(["absorption", "recommended"] if summary["absorption"] else []),
            "grid_kg_per_kwh": summary["grid_kg_per_kwh"] and emissions.grid_kg_per_kwh,
        }
    summary["reasons"] = summary["reasons"] | {"notes": notes + far_figures(study)}
    own = replace(
        result,
        summary=summary,
        plants=at_points(money.plants),
        sites=with_subsidies(result.sites, money.plants),
        states=with_totals(result.states, result.sites, money),
        **money.tables,
        assumptions=_restated(result.assumptions, changes),
        study_toml=study_as_toml(study),
    )
    return paired(own, second) if second else own


def _usual_interest(before: Study, after: Study) -> float | None:
    """A loan at the usual interest of one currency takes that of the other, when it changes."""
    local = with_country(before, {}, before.iso3).finance
    usual = {"local": local.interest_rate, "usd": local.interest_in_dollars}
    is_usual = before.finance.interest_rate == usual[before.finance.loan_currency]
    return usual[after.finance.loan_currency] if is_usual else None


def _changes(before: Study, after: Study) -> dict[str, object]:
    then, now = keys_of(before), keys_of(after)
    changes = {
        name: key.path.table if key.path else key.value
        for name, key in now.items()
        if key.stated != then[name].stated
    }
    changes.pop(CONFIRMED, None)

    def is_free(name: str) -> bool:
        if name in _IF_PRICED:
            return bool(then[name].value) and changes[name] is not None
        return bool(_FREE.fullmatch(name))

    if problems := [
        worded(
            "{name} would change the plants themselves, or how they run. Use coolsite plan for "
            "that.",
            name=name,
        )
        for name in changes
        if not is_free(name)
    ]:
        raise all_of(problems)
    return changes


def _restated(assumptions: pd.DataFrame, changes: dict[str, object]) -> pd.DataFrame:
    table = assumptions.copy()
    for name, value in changes.items():
        table.loc[table.key == name, ["value", "source"]] = as_text(value), SET_BY_STUDY
    return table
