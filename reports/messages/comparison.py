"""How each scenario of a comparison differs from the first."""

from collections.abc import Iterator

from ...datasets.language import mark, word
from ...planning.result import Comparison
from .names import capitalised, described, place_name, technology_name, titled, value_in_words
from .pathway import PLANS
from .reasons import sentences
from .sentence import counted, say

MOST_NAMED = 3

# What a choice may give up: each total, whether more of it is better, and how it is told.
_MEASURES = {
    "cost_usd": (-1, mark("it costs {by:amount} USD more")),
    "subsidy_usd": (-1, mark("it needs {by:amount} USD more of subsidy")),
    "npv_usd": (1, mark("its net present value is {by:amount} USD lower")),
    "capex_usd": (-1, mark("it needs {by:amount} USD more of investment")),
    "cold_chain_people": (1, mark("it serves {by:amount} fewer people")),
    "food_saved_t": (1, mark("it saves {by:amount} t less food a year")),
    "co2_avoided_t": (1, mark("it avoids {by:amount} t less CO₂e a year")),
    "co2_t": (-1, mark("it emits {by:amount} t more CO₂e a year")),
}
# Plans that differ by less than this share are alike, as the search stops short of the best.
ALIKE = 0.01


def comparison_answer(comparison: Comparison) -> list[str]:
    main = comparison.all_technologies or comparison
    if not main.totals.plants.any():
        why = main.summary["reasons"]["why_empty"]
        said = [f"{titled(name)}: {sentences(each)}" for name, each in why.items() if each]
        return [say("All these plans are empty."), *said]
    said = [" ".join(_verdict(main)), *_bans(comparison)]
    if comparison.summary["closes_gap"]:
        return [*said, *map(_costs, filter(None, [comparison.all_technologies, comparison]))]
    return [*said, *_spread(main)]


def _verdict(comparison: Comparison) -> Iterator[str]:
    """Which is best, on what, and what is given up for it."""
    totals, closes_gap = comparison.totals.set_index("scenario"), comparison.summary["closes_gap"]
    # Each plan avoids CO2e against its own baseline. Those that close one gap are set side by side.
    left_out = ["co2_avoided_t"] if closes_gap else ["cost_usd", "subsidy_usd", "co2_t"]
    measures = [name for name in _MEASURES if name not in left_out]
    scores = totals[measures].astype(float).fillna(0) * [_MEASURES[m][0] for m in measures]
    scores = scores[totals.plants > 0] if closes_gap else scores
    is_told = scores.max() - scores.min() > ALIKE * scores.abs().max()
    if not (told := [m for m in ("cost_usd", "subsidy_usd", "npv_usd") if is_told.get(m)]):
        yield say("These plans differ by less than 1 % in money.")
        return
    best, first = scores[told[0]].idxmax(), scores.index[0]
    other = first if best != first else scores[told[0]].drop(best).idxmax()
    words = {
        "cost_usd": mark("{best} costs least: {by:amount} USD less than {other}."),
        "subsidy_usd": mark("{best} needs the least subsidy: {by:amount} USD less than {other}."),
        "npv_usd": mark(
            "{best} has the highest net present value: {by:amount} USD more than {other}."
        ),
    }[told[0]]
    ahead = scores.loc[best] - scores.loc[other]
    yield say(words, best=titled(best), other=titled(other), by=ahead[told[0]])
    behind = -ahead[ahead < -ALIKE * scores.loc[[best, other]].abs().max()]
    behind = behind.drop("npv_usd", errors="ignore") if "subsidy_usd" in behind else behind
    if len(behind):
        yield say("But {parts}.", parts=[say(_MEASURES[m][1], by=by) for m, by in behind.items()])
    else:
        yield say("It gives up nothing in money, people, food or emissions.")


def _bans(comparison: Comparison) -> Iterator[str]:
    for name, places in comparison.summary["reasons"]["forbidden"].items():
        if places:
            yield say(
                "In {name}, no plant may stand at {places}.",
                name=titled(name),
                places=list(map(place_name, places[:8])),
            )


def _spread(comparison: Comparison) -> list[str]:
    npv_usd, places = comparison.totals.set_index("scenario").npv_usd, comparison.places
    ends = {"lowest": titled(npv_usd.idxmin()), "highest": titled(npv_usd.idxmax())}
    return [
        say(
            "Over {count} scenarios, the net present value runs from {low:amount} USD ({lowest}) "
            "to {high:amount} USD ({highest}).",
            count=len(npv_usd),
            low=npv_usd.min(),
            high=npv_usd.max(),
            **ends,
        ),
        say(
            "Together they build in {places}, and agree on {count:,}.",
            places=counted(len(places), "place"),
            count=(places.scenarios == len(npv_usd)).sum(),
        ),
    ]


def _costs(comparison: Comparison) -> str:
    totals = comparison.totals.set_index("scenario")
    figures = {
        f"{name}_{end}": figure
        for name in ("cost", "subsidy")
        for end, figure in (
            ("low", totals[f"{name}_usd"].min()),
            ("high", totals[f"{name}_usd"].max()),
            ("lowest", titled(totals[f"{name}_usd"].idxmin())),
            ("highest", titled(totals[f"{name}_usd"].idxmax())),
        )
    }
    return say(
        "{plan}: the cost runs from {cost_low:amount} USD ({cost_lowest}) to {cost_high:amount} "
        "USD ({cost_highest}), and the subsidy from {subsidy_low:amount} USD ({subsidy_lowest}) "
        "to {subsidy_high:amount} USD ({subsidy_highest}).",
        plan=word(PLANS[comparison.summary["plan"]]),
        **figures,
    )


def changes(comparison: Comparison, name: str) -> list[str]:
    first, inputs, said = comparison.summary["scenarios"][0], comparison.inputs, []
    for row in inputs[inputs[name] != inputs[first]].to_dict("records"):
        about, unit = comparison.summary["keys"].get(row["key"], (row["key"], ""))
        before, after = (value_in_words(row[n]) for n in (first, name))
        after += "" if unit in ("file", "") or row[name] == "unset" else f" {word(unit)}"
        about = capitalised(described(about.partition(";")[0]))
        is_new = row[first] == "unset"
        words = mark("{about}: {after}.") if is_new else mark("{about}: from {before} to {after}.")
        said.append(say(words, about=about, before=before, after=after))
    return said or [say("No input differs.")]


def effects(comparison: Comparison, name: str) -> Iterator[str]:
    first, totals = comparison.summary["scenarios"][0], comparison.totals.set_index("scenario")
    before, after = totals.loc[first].add_prefix("first_"), totals.loc[name]
    yield say(
        "It has {count} against {first_plants:,}, for {capex_usd:amount} USD against "
        "{first_capex_usd:amount}. Its net present value is {npv_usd:amount} USD against "
        "{first_npv_usd:amount}.",
        count=counted(after.plants, "plant"),
        **before,
        **after,
    )
    if comparison.summary["closes_gap"]:
        yield say(
            "It costs {cost_usd:amount} USD against {first_cost_usd:amount}, and needs a subsidy "
            "of {subsidy_usd:amount} USD against {first_subsidy_usd:amount}.",
            **before,
            **after,
        )
    if len(kinds := comparison.technologies):
        kw = (
            kinds.pivot_table("mean_load_kw", "technology", "scenario", "sum")
            .reindex(columns=[first, name])
            .fillna(0)
        )
        change = (kw[name] - kw[first])[lambda c: c.abs() > 0.02 * kw.sum().max()]
        more, less = (
            [
                say("{kind} ({kw:rounded} kW)", kind=technology_name(code), kw=size)
                for code, size in side.nlargest(2).items()
            ]
            for side in (change[change > 0], -change[change < 0])
        )
        if more and less:
            yield say(
                "In mean load served, it has {more} in the place of {less}.", more=more, less=less
            )
        elif more:
            yield say("In mean load served, it adds {more}.", more=more)
        elif less:
            yield say("In mean load served, it drops {less}.", less=less)
    places = comparison.places
    moved = (places[f"{name}_kw"] - places[f"{first}_kw"]).groupby(places.site).sum()
    if len(largest := moved[moved.abs() >= 1].sort_values(key=abs, ascending=False)[:MOST_NAMED]):
        rose, fell = mark("{site} ({kw:rounded} kW more)"), mark("{site} ({kw:rounded} kW less)")
        named = [
            say(rose if kw > 0 else fell, site=place_name(site), kw=abs(kw))
            for site, kw in largest.items()
        ]
        yield say("The largest changes: {places}.", places=named)
