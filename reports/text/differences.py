"""How each scenario of a comparison differs from the first, in words and in tables."""

import pandas as pd

from ...planning.result import Comparison
from ...planning.result_words import capitalised
from .tables import CO2E, Shown
from .wording import amount, counted, listed, percent, rounded, titled

MOST_NAMED = 3


def comparison_answer(comparison: Comparison) -> list[str]:
    totals, places = comparison.totals.set_index("scenario"), comparison.places
    low, high = totals.npv_usd.idxmin(), totals.npv_usd.idxmax()
    return [
        f"Over {len(totals)} scenarios, the net present value runs from "
        f"{amount(totals.npv_usd[low])} USD "
        f"({titled(low)}) to {amount(totals.npv_usd[high])} USD ({titled(high)}).",
        f"Together they build in {counted(len(places), 'place')}, and agree on "
        f"{(places.scenarios == len(totals)).sum():,}.",
    ]


def changes(comparison: Comparison, name: str) -> list[str]:
    """An earlier format has no words for its keys."""
    first, about = comparison.summary["scenarios"][0], comparison.summary.get("keys", {})
    said = []
    for row in comparison.inputs[comparison.inputs[name] != comparison.inputs[first]].to_dict(
        "records"
    ):
        words, unit = about.get(row["key"], (row["key"], ""))
        before, after = ({"true": "yes", "false": "no"}.get(row[n], row[n]) for n in (first, name))
        unit = "" if unit == "file" or after == "unset" else f" {unit}".rstrip()
        said.append(f"{capitalised(words.partition(';')[0])}: from {before} to {after}{unit}.")
    return said or ["No input differs."]


def effects(comparison: Comparison, name: str) -> list[str]:
    first, totals = comparison.summary["scenarios"][0], comparison.totals.set_index("scenario")
    before, after = totals.loc[first], totals.loc[name]
    said = [
        f"It has {counted(after.plants, 'plant')} against {before.plants:,}, for "
        f"{amount(after.capex_usd)} USD against {amount(before.capex_usd)}. Its net present value "
        f"is {amount(after.npv_usd)} USD against {amount(before.npv_usd)}."
    ]
    if (kinds := comparison.technologies) is not None and len(kinds):
        kw = (
            kinds.pivot_table("mean_load_kw", "kind", "scenario", "sum")
            .reindex(columns=[first, name])
            .fillna(0)
        )
        change = (kw[name] - kw[first])[lambda c: c.abs() > 0.02 * kw.sum().max()]
        more, less = (
            listed(
                [
                    f"{kind[0].lower()}{kind[1:]} ({rounded(size)} kW)"
                    for kind, size in side.nlargest(2).items()
                ]
                or [""]
            )
            for side in (change[change > 0], -change[change < 0])
        )
        if more and less:
            said.append(f"In mean load served, it has {more} in the place of {less}.")
        elif more or less:
            said.append(f"In mean load served, it {'adds' if more else 'drops'} {more or less}.")
    places = comparison.places
    moved = (places[f"{name}_kw"] - places[f"{first}_kw"]).groupby(places.site).sum()
    if len(largest := moved[moved.abs() >= 1].sort_values(key=abs, ascending=False)[:MOST_NAMED]):
        named = [
            f"{site} ({rounded(abs(kw))} kW {'more' if kw > 0 else 'less'})"
            for site, kw in largest.items()
        ]
        said.append(f"The largest changes: {listed(named)}.")
    return said


def totals_table(comparison: Comparison) -> Shown:
    end = listed([str(year) for year in comparison.totals.end_year.unique()])
    return Shown(
        "Side by side",
        [
            *(("Scenario", ""), ("Plants", ""), ("Capex", "million USD")),
            *(("NPV", "million USD, in the base year"), ("P10 to P90", "million USD")),
            *(("NPV to society", "million USD"), ("Median IRR", "")),
            *(
                ("With a cold chain", f"million people, in {end}"),
                (f"{CO2E} avoided", f"t in {end}"),
            ),
        ],
        [
            [
                *(titled(row.scenario), f"{row.plants:,}", rounded(row.capex_usd / 1e6)),
                rounded(row.npv_usd / 1e6),
                rounded(None)
                if pd.isna(row.npv_p10_usd)
                else f"{rounded(row.npv_p10_usd / 1e6)} to {rounded(row.npv_p90_usd / 1e6)}",
                *(rounded(row.economic_npv_usd / 1e6), percent(row.median_irr)),
                *(rounded(row.cold_chain_people / 1e6), rounded(row.co2_avoided_t)),
            ]
            for row in comparison.totals.itertuples()
        ],
        main=(0, 1, 2, 3),
    )


def _by_scenario(
    comparison: Comparison, table: pd.DataFrame | None, by: str, what: str
) -> list[Shown]:
    if table is None or table.empty:
        return []
    names = comparison.summary["scenarios"]
    capex = table.pivot_table("capex_usd", by, "scenario", "sum").reindex(columns=names).fillna(0)
    capex = capex.loc[capex.max(axis=1).sort_values(ascending=False, kind="stable").index]
    rows = [[str(name), *(rounded(usd / 1e6) for usd in row)] for name, row in capex.iterrows()]
    heads = [(capitalised(what), ""), *((titled(name), "million USD") for name in names)]
    return [Shown(f"Capex by {what}", heads, rows)]


def scenario_tables(comparison: Comparison) -> list[Shown]:
    return [
        *_by_scenario(comparison, comparison.technologies, "kind", "technology"),
        *_by_scenario(comparison, comparison.by_state, "admin1", "state"),
    ]


def places_table(comparison: Comparison, name: str) -> Shown:
    """Both plans' values for each place where either builds, the largest change first."""
    pair, places = (comparison.summary["scenarios"][0], name), comparison.places
    before, after = (places[f"{each}_kw"] for each in pair)
    places = places.loc[
        (after - before).abs()[before + after > 0].sort_values(ascending=False, kind="stable").index
    ]
    figures = {
        "kw": ("kW of mean load", 1),
        "capex_usd": ("capex, thousand USD", 1e3),
        "npv_usd": ("NPV, thousand USD", 1e3),
    }
    columns = {
        f"{each}_{part}": (titled(each), unit, per)
        for part, (unit, per) in figures.items()
        for each in pair
        if f"{each}_{part}" in places
    }
    return Shown(
        f"Each place, in {titled(pair[0])} and in {titled(name)}",
        [("Place", ""), ("State", ""), *((head, unit) for head, unit, _ in columns.values())],
        [
            [
                str(row["site"]),
                str(row["admin1"]),
                *(rounded(row[c] / per) for c, (*_, per) in columns.items()),
            ]
            for row in places.to_dict("records")
        ],
        words=2,
        main=(0, 4, 5) if len(columns) > 2 else (),
    )
