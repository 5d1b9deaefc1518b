"""A site study's answer in plain sentences."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ...datasets.language import mark
from ...planning.result import SiteResult
from ...planning.result.vocabulary import ELECTRIC_CHILLERS, KW_PER_RT, technology_code
from .basis import about_stores, baseline_name, settings_of, stores_of
from .names import technology_name
from .numbers import amount, number, rounded
from .reasons import sentence
from .sentence import say

_UPKEEP = ["upkeep_usd", "staff_usd", "land_usd"]
_LOADS = {
    "space_cooling": mark("The load is space cooling for a community."),
    "cold_chain": mark("The load is cold rooms and ice for a community."),
    "soil_cooling": mark("The load is cooled soil."),
    "power": mark("The load is a community's electricity."),
    "office": mark("The load is an office."),
    "retail": mark("The load is a shop."),
}
_SIZES = {
    "pv_kw": mark("{size:rounded} kW of PV"),
    "battery_kwh": mark("{size:rounded} kWh of battery"),
    "boiler_kw": mark("a boiler of {size:rounded} kW"),
    "collector_m2": mark("{size:rounded} m² of solar collectors"),
    "diesel_kw": mark("a diesel set of {size:rounded} kW"),
}
_VERDICTS = {
    ("given", True): mark("Your plant pays at {site}, against {against}."),
    ("given", False): mark("Your plant does not pay at {site}, against {against}."),
    ("power", True): mark("Power from heat pays at {site}, against {against}."),
    ("power", False): mark("Power from heat does not pay at {site}, against {against}."),
    ("cooling", True): mark("Absorption cooling pays at {site}, against {against}."),
    ("cooling", False): mark("Absorption cooling does not pay at {site}, against {against}."),
}


@dataclass(frozen=True)
class CoolingUnit:
    """kW, or RT for tons of refrigeration."""

    name: str
    per_kw: float

    @classmethod
    def of(cls, result: SiteResult) -> "CoolingUnit":
        in_tons = (
            result.summary["service"] != "power" and settings_of(result)["site"]["units"] == "rt"
        )
        return cls("RT", 1 / KW_PER_RT) if in_tons else cls("kW", 1.0)

    def power(self, kw: float) -> str:
        return f"{rounded(kw * self.per_kw)} {self.name}"

    def energy(self, mwh: float) -> str:
        return (
            f"{amount(1000 * mwh * self.per_kw)} RTh"
            if self.name == "RT"
            else f"{rounded(mwh)} MWh"
        )

    def price(self, usd_per_kwh: float) -> str:
        return f"{number(usd_per_kwh / self.per_kw, '.3f')} USD/{self.name}h"


def side_by_side(result: SiteResult) -> pd.DataFrame:
    """By option, with size, output and cost under names that fit cold and power alike."""
    options = result.options.copy()
    titles = {each["option"]: each["title"] for each in result.summary["options"]}
    return options.assign(
        label=options.option.map(lambda name: sentence(titles[name])),
        kind=technology_code(options.chiller, options.energy_source).map(technology_name),
        size_kw=options.cooling_kw + options.orc_kw,
        output_mwh=options.cooling_mwh_per_year + options.power_mwh_per_year,
        cost_usd_per_kwh=options.lcoc_usd_per_kwh.fillna(options.lcoe_usd_per_kwh),
    ).set_index("option")


def valued_against(result: SiteResult) -> list[str]:
    """What the output is worth, where that is not the baseline's cost."""
    service, study = result.summary["service"], settings_of(result)
    prices = study["prices"]
    if service == "soil_cooling":
        return [say("a crop that earns {crop_usd_per_m2_year:g} USD/m2 a year", **prices)]
    if (tariff := prices.get(f"{service}_usd_per_kwh")) is not None:
        return [say("a tariff of {usd:g} USD/kWh", usd=tariff)]
    fees = {
        "storage_usd_per_t_day": mark("a fee of {usd:g} USD a day for a tonne"),
        "ice_usd_per_kg": mark("a price of {usd:g} USD for a kg of ice"),
    }
    if service != "cold_chain":
        return []
    is_new = study["impacts"]["cold_chain"] != "replacement" and study["demand"]["cold_rooms"]
    if is_new and prices["income"] == "fee":
        store = result.options.iloc[0]
        used = dict(zip(fees, (store.fee_usd_per_t_day, store.ice_usd_per_kg), strict=True))
        prices = {key: float(f"{usd:.3g}") for key, usd in used.items() if pd.notna(usd)}
    return [say(words, usd=prices[key]) for key, words in fees.items() if key in prices]


def recommended(result: SiteResult) -> str:
    """The option that earns most. The baseline stays unless another is a dollar better."""
    npv_usd, baseline = result.options.set_index("option").npv_usd, result.summary["baseline"]
    return npv_usd.idxmax() if npv_usd.max() > npv_usd[baseline] + 1 else baseline


def featured(result: SiteResult) -> str:
    """The option that a report opens: the user's own plant, or else the recommended one."""
    if (result.options.option == "given").any():
        return "given"
    return (
        village["option_apart"] if (village := result.summary["village"]) else recommended(result)
    )


def monthly_usd(result: SiteResult, option: str) -> pd.DataFrame:
    """By month, the `energy` and water and the `upkeep`, at the use that is counted on."""
    plant = side_by_side(result).loc[option]
    monthly = result.monthly[result.monthly.option == option].set_index("month")
    cash = result.cashflows[result.cashflows.option == option][_UPKEEP].sum(axis=1)
    energy = plant.output_mwh / monthly.served_mwh.sum() * monthly.filter(regex="_usd$").sum(axis=1)
    usd = pd.DataFrame({"energy": energy, "upkeep": -cash.iloc[1:].median() / 12})
    if plant.share_of_load < 1:
        usd += (1 - plant.share_of_load) * monthly_usd(result, result.summary["baseline"])
    return usd


def site_answer(result: SiteResult) -> list[str]:
    summary, options = result.summary, side_by_side(result)
    verdict, advice = list(_verdict(result, options)), list(_recommendation(result, options))
    # One who gave a plant asks about that first.
    said = [*verdict, *advice] if "given" in options.index else [*advice, *verdict]
    if len(store := stores_of(options.loc[[recommended(result)]])):
        said.append(
            f"{store.label.iloc[0]}: " + " ".join(about_stores(store, store, settings_of(result)))
        )
    if summary["crop_share"] is not None:
        said.append(
            say(
                "The crop is counted for {crop_share:.0%} of the year: the days whose soil is too "
                "warm without cooling, and cool enough with it.",
                **summary,
            )
        )
    return [*said, load_in_words(result)]


def load_in_words(result: SiteResult) -> str:
    return " ".join(_load(result))


def plant_in_words(plant: pd.Series, unit: CoolingUnit) -> str:
    """With its main sizes."""
    sizes = [say(words, size=plant[name]) for name, words in _SIZES.items() if plant[name] >= 0.5]
    if plant.size_kw:
        words = mark("{size} of power") if plant.orc_kw else mark("{size} of cooling")
        sizes.insert(0, say(words, size=unit.power(plant.size_kw)))
    return say("{kind}, with {sizes}", kind=plant.kind, sizes=sizes) if sizes else plant.kind


def _recommendation(result: SiteResult, options: pd.DataFrame) -> Iterator[str]:
    plant = options.loc[name := recommended(result)]
    figures = {
        **plant,
        "site": result.summary["site"],
        "plant": plant_in_words(plant, CoolingUnit.of(result)),
    }
    if plant.npv_usd <= -1:
        yield say("Recommended for {site}: no plant, as none pays.", **figures)
        yield say(
            "The one that loses least: {plant}, for {capex_usd:amount} USD, with an NPV of "
            "{npv_usd:amount} USD.",
            **figures,
        )
        return
    yield say("Recommended for {site}: {plant}, for {capex_usd:amount} USD.", **figures)
    if name == result.summary["baseline"] and plant.npv_usd < 1:
        yield say("It is the usual way, and no other option repays what it costs beyond that.")
    elif name != result.summary["baseline"] and not valued_against(result):
        yield from _against_baseline(result, options, name)
    elif pd.isna(plant.payback_years):
        yield say(
            "It never pays back, and its net present value is {npv_usd:amount} USD.", **figures
        )
    else:
        yield say(
            "It pays back in {payback_years:rough} years, and its net present value is "
            "{npv_usd:amount} USD.",
            **figures,
        )


def _against_baseline(result: SiteResult, options: pd.DataFrame, name: str) -> Iterator[str]:
    """By the figures that the page's own tables have."""
    baseline, plant = result.summary["baseline"], options.loc[name]
    more_usd = plant.capex_usd - (plant.share_of_load > 0.99) * options.capex_usd[baseline]
    usual, own = (monthly_usd(result, each).to_numpy().sum() for each in (baseline, name))
    if more_usd > 0 and usual > own:
        yield say(
            "That is {more:amount} USD more than the usual way. Its bills are {saved:amount} USD a "
            "year lower, which repays the difference in {years:rough} years.",
            more=more_usd,
            saved=usual - own,
            years=more_usd / (usual - own),
        )
    yield say("Its net present value is {npv_usd:amount} USD.", **plant)


def _verdict(result: SiteResult, options: pd.DataFrame) -> Iterator[str]:
    """On the user's own plant, or else on the plant on heat that earns most.

    Where none pays, the smallest would lose least, so the one that loses least on a kWh is shown.
    """
    summary = result.summary
    unit = CoolingUnit.of(result)
    of_power = result.summary["service"] == "power"
    on_heat = options[~options.chiller.isin([*ELECTRIC_CHILLERS, "none"])]
    if "given" in options.index:
        plant, subject = options.loc["given"], "given"
    elif on_heat.empty:
        yield say(
            mark("No Rankine plant can serve {site} on these assumptions.")
            if of_power
            else mark("No absorption plant can serve {site} on these assumptions."),
            **summary,
        )
        return
    else:
        rank = on_heat.npv_usd / (1 if on_heat.npv_usd.max() > 0 else on_heat.output_mwh)
        plant, subject = options.loc[rank.idxmax()], "power" if of_power else "cooling"
    usual = say("the cheapest mix without it") if of_power else baseline_name(result)
    said = [
        say(
            _VERDICTS[subject, plant.npv_usd > 0],
            **summary,
            against=valued_against(result) or usual,
        )
    ]
    if plant.unmet_share > 0.02:
        said.append(say("It leaves {unmet_share:.0%} of the load unmet.", **plant))
    yield " ".join(said)
    figures = {**plant, "size": unit.power(plant.size_kw)}
    figures |= {"rate": 100 * summary["discount_rate"], "tonnes": abs(plant.co2_avoided_t_per_year)}
    own, usual = (
        unit.price(usd)
        for usd in (plant.cost_usd_per_kwh, options.cost_usd_per_kwh[summary["baseline"]])
    )
    templates = (
        mark("The plant: {kind}, {size}, for {capex_usd:amount} USD.")
        if subject == "given"
        else mark("Its best plant: {kind}, {size}, for {capex_usd:amount} USD."),
        mark("Its net present value is {npv_usd:amount} USD at {rate:g} %."),
        mark("It avoids {tonnes:rounded} t of CO₂e a year.")
        if plant.co2_avoided_t_per_year >= 0
        else mark("It adds {tonnes:rounded} t of CO₂e a year."),
        mark("Its power costs {own}, and the baseline's {usual}.")
        if of_power
        else mark("Its cooling costs {own}, and the baseline's {usual}."),
    )
    yield " ".join(say(template, **figures, own=own, usual=usual) for template in templates)
    if plant.share_of_load < 0.99:
        yield say("It serves {share_of_load:.0%} of the load.", **plant)


def _load(result: SiteResult) -> Iterator[str]:
    load, summary, unit = settings_of(result)["load"], result.summary, CoolingUnit.of(result)
    if "commodity" in load:
        yield say("The load is a store of {commodity:word}.", **load)
    elif "file" in load:
        yield say("The load is your own.")
    else:
        yield say(_LOADS.get(load["kind"], mark("The load is a {kind:word}.")), **load)
        if not load.keys() & {"peak_kw", "mean_kw"}:
            yield say(
                mark("It has {floor_m2:,.0f} m² of beds.")
                if load["kind"] == "soil_cooling"
                else mark("It has {floor_m2:,.0f} m² of cooled floor."),
                **load,
            )
    peak, energy = unit.power(summary["peak_kw"]), unit.energy(summary["load_mwh_per_year"])
    yield say("It needs {peak} at its peak, and {energy} a year.", peak=peak, energy=energy)
