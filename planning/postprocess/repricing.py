"""A saved plan's own plants, appraised under other assumptions."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...datasets.errors import InputError, all_of
from ..economics.emissions import factors_of
from ..economics.outlook import Outlook
from ..result import Result
from ..result_words import SET_BY_STUDY, value_in_words
from ..runtime.workers import Workers
from ..study.input_names import input_files, missing_note
from ..study.io import study_as_toml, study_of_text
from ..study.keys import keys_of
from ..study.ranges import CONFIRMED
from ..study.schema import Study
from .context import confirmed_notes
from .plant_tables import IDENTITY, priced
from .saved_designs import from_data
from .tables import at_points, with_totals

# The keys that bear on money and impacts alone. Any other would change the plants or their running.
_FREE = re.compile(
    r"(prices\.(?!grid_(peak|demand|sale)|dry_water|gas)|trends\.|finance\.|costs\.|operation\."
    r"|emissions\.|impacts\.|risk\.).*|policy\.(carbon_price_usd_per_t|grant_share)"
    r"|project\.(soft_cost|standby)_share"
)
# These may change only where the plan had a price for them.
_IF_PRICED = ("prices.grid_usd_per_kwh", "prices.gas_usd_per_kwh", "prices.grid_sale_usd_per_kwh")
_NOTE = (
    "The plants are those of an earlier plan, appraised with other assumptions. The maps of all "
    "sites, and the reasons given for each, are still as planned."
)


def repriced(result: Result, overrides: Mapping[str, object]) -> Result:
    if result.designs is None:
        raise InputError(
            "This result was saved without its designs, by an earlier release. Plan its study.toml "
            "again, and appraise the new result."
        )
    before = study_of_text(result.study_toml, {}, None, result.summary.get("country"))
    study = study_of_text(result.study_toml, overrides, None, before.iso3)
    changes = _changes(before, study)
    second = result.all_technologies and repriced(result.all_technologies, overrides)
    try:
        fixed = from_data(result.designs)
    except (KeyError, TypeError, ValueError, IndexError):
        raise InputError(
            "The designs of this result have been changed since it was saved."
        ) from None
    grid_factor = 1.0
    if fixed.grid_usd_per_kwh:
        grid_factor = (study.prices.grid_usd_per_kwh or 0) / fixed.grid_usd_per_kwh
    summary = result.summary
    emissions = factors_of(study, summary["region"], summary["grid_kg_per_kwh"])
    outlook = Outlook.of(study, emissions, grid_factor)
    identity = pd.DataFrame(result.plants[IDENTITY])
    money = priced(identity, fixed, fixed.appraised(outlook), study, outlook, Workers())

    periods = [then | now for then, now in zip(summary["periods"], money.periods, strict=True)]
    summary = summary | money.totals | {"periods": periods}
    if "files" not in summary:
        summary |= _lacking_before_format_3(result, study)
    if changes:
        earlier = summary["appraised"] or {
            "planned_npv_usd": result.summary["npv_usd"],
            "changes": {},
        }
        notes = [note for note in summary["notes"] if note not in confirmed_notes(before)]
        notes += confirmed_notes(study)
        summary |= {
            "appraised": earlier | {"changes": earlier["changes"] | changes},
            "switches": [],
            "grid_kg_per_kwh": summary["grid_kg_per_kwh"] and emissions.grid_kg_per_kwh,
            "notes": list(dict.fromkeys([_NOTE, *notes])),
        }
    return replace(
        result,
        summary=summary,
        plants=at_points(money.plants),
        states=with_totals(result.states, result.sites, money),
        cashflows=money.cashflows,
        financing=money.financing,
        equipment=money.equipment,
        assumptions=_restated(result.assumptions, changes),
        study_toml=study_as_toml(study),
        all_technologies=second,
    )


def _lacking_before_format_3(result: Result, study: Study) -> dict[str, object]:
    """Its study.toml now loses its paths, so the summary names the country and missing files."""
    held = result.frames or {}
    missing = [missing_note(name) for _, name in input_files(study).values() if name not in held]
    return {"country": study.iso3, "notes": list(dict.fromkeys(result.summary["notes"] + missing))}


def _changes(before: Study, after: Study) -> dict[str, object]:
    then, now = keys_of(before), keys_of(after)
    changes = {name: key.value for name, key in now.items() if key.value != then[name].value}
    changes.pop(CONFIRMED, None)

    def is_free(name: str) -> bool:
        if name in _IF_PRICED:
            return bool(then[name].value) and changes[name] is not None
        return bool(_FREE.fullmatch(name))

    if problems := [
        f"{name} would change the plants themselves, or how they run. Use coolsite plan for that."
        for name in changes
        if not is_free(name)
    ]:
        raise all_of(problems)
    return changes


def _restated(assumptions: pd.DataFrame, changes: dict[str, object]) -> pd.DataFrame:
    table = assumptions.copy()
    for name, value in changes.items():
        table.loc[table.key == name, ["value", "source"]] = value_in_words(value), SET_BY_STUDY
    return table
