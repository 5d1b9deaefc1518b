"""A village's answer: one recommendation for its power and its cooling together."""

from collections.abc import Iterator

import pandas as pd

from ...datasets.language import mark
from ...planning.result import SiteResult
from .basis import settings_of
from .names import label
from .sentence import say
from .site import CoolingUnit, load_in_words, plant_in_words, side_by_side, site_answer

ALONE = "without_cooling"
_PARTS = {
    "pv_kw": mark("{size:rounded} kW of PV"),
    "battery_kwh": mark("{size:rounded} kWh of battery"),
    "gasifier_kw": mark("{size:rounded} kW of gasifier"),
    "diesel_kw": mark("{size:rounded} kW of diesel"),
}


def answer_of_site(result: SiteResult) -> list[str]:
    """A village that an earlier release studied has no totals to recommend by."""
    if result.minigrid is None:
        return site_answer(result)
    cases = result.minigrid.set_index("case")
    if not (village := result.summary["village"]):
        return [" ".join(_power(cases.loc[ALONE])), *site_answer(result)]
    best = cases.loc[village["case"]]
    recommendation, *reasons = _recommendation(result, cases)
    paragraphs = (
        [recommendation],
        reasons,
        _power(best),
        _money(result, best),
        _life(result, best),
    )
    return [*(" ".join(each) for each in paragraphs if each), load_in_words(result)]


def case_name(case: pd.Series) -> str:
    if case.case == ALONE:
        return say("Cooling apart")
    return say("On the mini-grid: {chiller}", chiller=label(case.chiller))


def _recommendation(result: SiteResult, cases: pd.DataFrame) -> Iterator[str]:
    summary, village = result.summary, result.summary["village"]
    best, apart = cases.loc[village["case"]], side_by_side(result).loc[village["option_apart"]]
    figures = summary | dict(best) | {"apart": plant_in_words(apart, CoolingUnit.of(result))}
    if summary["service"] == "power":
        yield say("Recommended for {site}: a mini-grid.", **figures)
        return
    if village["case"] == ALONE:
        yield say(
            "Recommended for {site}: a mini-grid, and cooling that makes its own power: {apart}.",
            **figures,
        )
    else:
        yield say(
            "Recommended for {site}: one mini-grid for the village and its cooling, with the "
            "{chiller:item}.",
            **figures,
        )
    yield say(
        "To {end_year}, power and cooling together cost {total_cost_usd:,.0f} USD, as a present "
        "value.",
        **figures,
    )
    if len(others := cases.drop(village["case"]).sort_values("total_cost_usd")):
        other = others.iloc[0]
        more_usd = other.total_cost_usd - best.total_cost_usd
        if other.name == ALONE:
            yield say(
                "Cooling that makes its own power would cost {usd:amount} USD more.", usd=more_usd
            )
        else:
            yield say(
                "The {chiller:item} on the mini-grid would cost {usd:amount} USD more.",
                usd=more_usd,
                chiller=other.chiller,
            )


def _power(case: pd.Series) -> Iterator[str]:
    parts = [say(words, size=case[name]) for name, words in _PARTS.items() if case[name]]
    yield say(
        "The mini-grid for {households:,.0f} households starts with {parts}, and costs "
        "{capex_usd:amount} USD with its lines. Its LCOE is {lcoe_usd_per_kwh:.3f} USD/kWh.",
        **case,
        parts=parts,
    )
    yield say(
        "Extending the grid is cheaper if a sound one is within {grid_break_even_km:rough} km.",
        **case,
    )


def _money(result: SiteResult, case: pd.Series) -> Iterator[str]:
    yield say("Homes must pay {tariff_usd_per_kwh:.3f} USD/kWh to cover its costs.", **case)
    if (tariff := settings_of(result)["minigrid"].get("tariff_usd_per_kwh")) is not None:
        yield say("At your tariff of {usd:g}, its NPV is {npv_usd:amount} USD.", usd=tariff, **case)
    if case.debt_usd >= 1:
        yield say("It can borrow {debt_usd:amount} USD.", **case)
    if case.name == ALONE:
        return
    yield say(
        "The cooling pays {cooling_tariff_usd_per_kwh:.3f} USD/kWh, at which it costs no more than "
        "on its own power. Its plant costs {cooling_capex_usd:amount} USD.",
        **case,
    )
    if pd.notna(case.break_even_fee_usd_per_crate_day):
        yield say(
            "It breaks even at {break_even_fee_usd_per_crate_day:rough} USD a crate a day.", **case
        )


def _life(result: SiteResult, case: pd.Series) -> Iterator[str]:
    assert result.minigrid_years is not None
    years, study = result.minigrid_years.query("case == @case.name"), settings_of(result)
    village, last = result.summary["village"], years.iloc[-1]
    parts = [say(words, size=last[name]) for name, words in _PARTS.items() if last[name]]
    yield say(
        "Demand grows by {growth_per_year:percent} a year, and by {last_year} it has {parts}.",
        **village,
        parts=parts or [say("only its lines")],
    )
    if (arrival := study["grid"].get("arrival_year")) is not None:
        if arrival > result.summary["end_year"]:
            yield say("The grid comes in {year}, after the last year of the study.", year=arrival)
        elif study["minigrid"]["on_arrival"] == "closes":
            yield say(
                "When the grid comes in {year} it closes, and gets {usd:amount} USD for its "
                "equipment. The village's later bills are not counted.",
                year=arrival,
                usd=last.salvage_usd,
            )
        else:
            yield say("From {year} it buys from the grid, and keeps its customers.", year=arrival)
    if (burnt_t := years.biomass_t.max()) >= 1:
        figures = {"t": burnt_t, "fuel": result.summary["fuel"]} | village
        if village["mill_t_per_year"] is None:
            yield say(
                "It burns up to {t:rounded} t of {fuel:word} a year. Check that there is so much, "
                "or give site.mill_t_per_day.",
                **figures,
            )
        else:
            yield say(
                "It burns up to {t:rounded} t of {fuel:word} a year, of the mill's "
                "{mill_t_per_year:rounded} t.",
                **figures,
            )
