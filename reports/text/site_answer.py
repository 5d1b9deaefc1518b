"""A site study in a few plain sentences."""

import pandas as pd

from ...planning.result import SiteResult
from ...planning.result_words import kind_of
from .answer import baseline_in_words, settings_of
from .minigrids import about_village
from .stores import about_stores, stores_of
from .wording import Cooling, amount, rounded

USES = {
    "space_cooling": "space cooling for a community",
    "cold_chain": "cold rooms and ice for a community",
    "soil_cooling": "cooled soil",
    "power": "a community's electricity",
    "office": "an office",
    "retail": "a shop",
}


def units_of(result: SiteResult) -> Cooling:
    of_power = result.summary["service"] == "power"
    return Cooling("kw" if of_power else settings_of(result)["site"]["units"])


def side_by_side(result: SiteResult) -> pd.DataFrame:
    """The options, with their size, output and cost under names that fit cold and power alike."""
    options = result.options
    return options.assign(
        size_kw=options.cooling_kw + options.orc_kw,
        output_mwh=options.cooling_mwh_per_year + options.power_mwh_per_year,
        cost_usd_per_kwh=options.lcoc_usd_per_kwh.fillna(options.lcoe_usd_per_kwh),
    )


def valued_against(result: SiteResult) -> str | None:
    """What the output is worth, where that is not the baseline's cost."""
    summary, prices = result.summary, settings_of(result)["prices"]
    if summary["service"] == "soil_cooling":
        return f"a crop that earns {prices['crop_usd_per_m2_year']:g} USD/m2 a year"
    if (tariff := prices.get(f"{summary['service']}_usd_per_kwh")) is not None:
        return f"a tariff of {tariff:g} USD/kWh"
    fees = [
        words.format(prices[key])
        for key, words in (
            ("storage_usd_per_t_day", "a fee of {:g} USD a day for a tonne"),
            ("ice_usd_per_kg", "a price of {:g} USD for a kg of ice"),
        )
        if key in prices and summary["service"] == "cold_chain"
    ]
    return " and ".join(fees) or None


def baseline_of(result: SiteResult) -> str:
    return "power_only" if result.summary["service"] == "power" else "compression"


def recommended(result: SiteResult) -> str:
    """The option that earns most. The baseline stays unless another is a dollar better."""
    npv_usd = result.options.set_index("option").npv_usd
    return (
        npv_usd.idxmax()
        if npv_usd.max() > npv_usd[baseline_of(result)] + 1
        else baseline_of(result)
    )


def featured(result: SiteResult) -> str:
    """The option that a report opens: the user's own plant, or else the recommended one."""
    return "given" if (result.options.option == "given").any() else recommended(result)


def _in_question(result: SiteResult) -> str:
    """The user's own plant, or else the absorption plant that earns most.

    Where none pays, the smallest would lose least, so the one that loses least on a kWh is shown.
    """
    options = side_by_side(result).set_index("option")
    on_heat = options[~options.chiller.isin(["compression", "none"])]
    if "given" in options.index:
        return "given"
    alternatives = options if on_heat.empty else on_heat
    return (
        alternatives.npv_usd / (1 if alternatives.npv_usd.max() > 0 else alternatives.output_mwh)
    ).idxmax()


def _recommendation(result: SiteResult) -> list[str]:
    summary, name = result.summary, recommended(result)
    plant, cooling = side_by_side(result).set_index("option").loc[name], units_of(result)
    kind = kind_of(plant.chiller, plant.energy_source, summary["labels"])
    with_pv = " with PV" * bool(plant.pv_kw and plant.energy_source != "pv")
    what = f"{kind[0].lower()}{kind[1:]}{with_pv}"
    what += f", {cooling.power(plant.size_kw)}" * bool(plant.size_kw)
    what += f", for {amount(plant.capex_usd)} USD"
    site = summary["site"] if result.minigrid is None else "cooling with no mini-grid"
    if plant.npv_usd <= -1:
        return [
            f"Recommended for {site}: no plant, as none pays.",
            f"The one that loses least: {what}, with an NPV of {amount(plant.npv_usd)} USD.",
        ]
    if name == baseline_of(result) and plant.npv_usd < 1:
        returns = "It is the usual way, and no other option repays what it costs beyond that."
    else:
        years = (
            "never"
            if pd.isna(plant.payback_years)
            else f"in {rounded(plant.payback_years, 2)} years"
        )
        returns = f"It pays back {years}, and its net present value is {amount(plant.npv_usd)} USD."
    return [f"Recommended for {site}: {what}.", returns]


def load_in_words(result: SiteResult) -> str:
    study, summary = settings_of(result), result.summary
    load, cooling = study["load"], units_of(result)
    what = "your own load" if "file" in load else USES.get(load["kind"], f"a {load['kind']}")
    if "commodity" in load:
        what = f"a store of {load['commodity']}"
    elif not load.keys() & {"file", "peak_kw", "mean_kw"}:
        cooled = "beds" if load["kind"] == "soil_cooling" else "cooled floor"
        what += f" with {load['floor_m2']:,.0f} m\N{SUPERSCRIPT TWO} of {cooled}"
    return (
        f"{what}: {cooling.power(summary['peak_kw'])} at its peak, and "
        f"{cooling.energy(summary['load_mwh_per_year'])} a year"
    )


def site_answer(result: SiteResult) -> list[str]:
    summary, of_power = result.summary, result.summary["service"] == "power"
    options, cooling = side_by_side(result).set_index("option"), units_of(result)
    labels = {option["option"]: option["label"] for option in summary["options"]}
    name, reference = _in_question(result), options.loc[baseline_of(result)]
    plant, best = options.loc[name], recommended(result)
    usual = "the cheapest mix without it" if of_power else baseline_in_words(result)
    against = valued_against(result) or usual
    if plant.chiller in ("compression", "none") and name != "given":
        kind = "Rankine" if of_power else "absorption"
        sentences = [f"No {kind} plant can serve {summary['site']} on these assumptions."]
    else:
        subject = "Power from heat" if of_power else "Absorption cooling"
        subject = "Your plant" if name == "given" else subject
        verdict = "pays" if plant.npv_usd > 0 else "does not pay"
        kind = kind_of(plant.chiller, plant.energy_source, summary["labels"])
        change = "avoids" if plant.co2_avoided_t_per_year >= 0 else "adds"
        sentences = [
            f"{subject} {verdict} at {summary['site']}, against {against}.",
            f"{'The plant' if name == 'given' else 'Its best plant'}: {kind}, "
            f"{cooling.power(plant.size_kw)}, for {amount(plant.capex_usd)} USD. Its net "
            f"present value is {amount(plant.npv_usd)} USD at "
            f"{100 * summary['discount_rate']:g}\N{NO-BREAK SPACE}%, and "
            f"it {change} {rounded(abs(plant.co2_avoided_t_per_year))} t of CO\N{SUBSCRIPT TWO}e a "
            f"year. Its {'power' if of_power else 'cooling'} costs "
            f"{cooling.price(plant.cost_usd_per_kwh)}, and the baseline's "
            f"{cooling.price(reference.cost_usd_per_kwh)}.",
        ]
        if plant.unmet_share > 0.02:
            sentences[0] += f" It leaves {plant.unmet_share:.0%} of the load unmet."
        if plant.share_of_load < 0.99:
            sentences.append(f"It serves {plant.share_of_load:.0%} of the load.")
    # One who gave a plant asks about that first.
    at = len(sentences) if name == "given" else 0
    sentences[at:at] = _recommendation(result)
    shown = stores_of(result.options[result.options.option.isin([best])])
    for option in shown.itertuples():
        (sentence,) = about_stores(shown.loc[[option.Index]], settings_of(result))
        sentences.append(f"{labels[option.option]}: {sentence.removesuffix(', on average.')}.")
    if summary["crop_share"] is not None:
        sentences.append(
            f"The crop is counted for {summary['crop_share']:.0%} of the year: the days whose soil "
            "is too warm without cooling, and cool enough with it."
        )
    return [
        *about_village(result),
        *sentences,
        f"The load is {load_in_words(result)}.",
    ]
