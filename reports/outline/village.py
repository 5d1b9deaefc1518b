"""What a site study says of its village's mini-grid."""

from collections.abc import Iterator

import pandas as pd

from ...datasets.language import mark
from ...planning.result import SiteResult
from ..messages.basis import settings_of
from ..messages.numbers import number, percent, rounded
from ..messages.sentence import say
from ..messages.village import case_name
from .blocks import Block, Text, TextTable, note, row, table

_OF_VILLAGE = {
    "total_cost_usd": mark("Power and cooling together, USD as a present value"),
    "cost_usd": mark("… of which the mini-grid"),
    "cooling_cost_usd": mark("… of which the cooling, without what it pays the mini-grid"),
    "pv_kw": mark("PV at the start, kW"),
    "battery_kwh": mark("Battery, kWh"),
    "gasifier_kw": mark("Gasifier and engine, kW"),
    "diesel_kw": mark("Diesel set, kW"),
    "sold_mwh_per_year": mark("Power sold in the first year, MWh"),
    "cooling_power_mwh_per_year": mark("Power for the cooling, MWh a year"),
    "capex_usd": mark("The mini-grid's capex, USD"),
    "distribution_usd": mark("… of which lines and connections"),
    "cost_per_connection_usd": mark("Capex for each connection, USD"),
    "lcoe_usd_per_kwh": mark("LCOE, USD/kWh"),
    "tariff_usd_per_kwh": mark("Tariff that covers the costs, USD/kWh"),
    "power_profit_usd_per_year": mark("Profit on power at your tariff, USD a year"),
    "cooling_tariff_usd_per_kwh": mark("Tariff of the cooling, USD/kWh"),
    "npv_usd": mark("The mini-grid's NPV, USD"),
    "irr": mark("Its IRR"),
    "debt_usd": mark("Its loan, USD"),
    "equity_irr": mark("Its equity IRR, real and after tax"),
    "debt_service_cover": mark("Its debt service cover in the worst year"),
    "renewable_share": mark("Renewable share"),
    "diesel_l_per_year": mark("Diesel, litres a year"),
    "biomass_t_per_year": mark("Residues, t a year"),
    "co2_t_per_year": mark("CO₂e, t a year"),
    "unmet_share": mark("Unmet load in the worst year"),
    "grid_break_even_km": mark("Extending the grid is cheaper within, km"),
    "cooling_kw": mark("Chiller, kW"),
    "engine_heat_mwh_per_year": mark("Engines' heat used, MWh a year"),
    "cooling_biomass_t_per_year": mark("Residues for its boiler, t a year"),
    "cooling_capex_usd": mark("The cooling's capex, USD"),
    "cooling_usd_per_year": mark("The cooling's cost with its power, USD a year"),
    "lcoc_usd_per_kwh": mark("Levelised cost of cooling, USD/kWh"),
    "break_even_fee_usd_per_crate_day": mark("Break-even fee, USD a crate a day"),
}


def cases(result: SiteResult) -> Iterator[Block]:
    if (grids := result.minigrid) is None:
        return

    def cell(name: str, value: float) -> str:
        if pd.isna(value):
            return ""
        if name.endswith("cost_usd"):
            return number(value)
        return percent(value) if name.endswith(("share", "irr")) else rounded(value)

    rows = [
        [say(words), *(cell(name, value) for value in grids[name])]
        for name, words in _OF_VILLAGE.items()
        if name == "unmet_share" or grids[name].fillna(0).any()
    ]
    heads = [say("What"), *(case_name(case) for _, case in grids.iterrows())]
    yield TextTable(say("The village's mini-grid, and its cooling on separate books"), heads, rows)
    study = settings_of(result)
    said = [
        say("Demand is your own.") if "power_file" in study["site"] else say("Demand is modelled.")
    ]
    if result.summary["village"] and "tariff_usd_per_kwh" not in study["minigrid"]:
        said.append(
            say(
                "At the tariff that covers its costs, a mini-grid's NPV is zero and its IRR is the "
                "discount rate. Set minigrid.tariff_usd_per_kwh to try your own."
            )
        )
    said.append(say("The options below are cooling plants that make their own power."))
    yield Text([" ".join(said)], "note")


def life(result: SiteResult) -> Iterator[Block]:
    if result.minigrid_years is None:
        return
    years = result.minigrid_years[result.minigrid_years.case == result.summary["village"]["case"]]
    yield from (row("chart-village-years"), row("chart-village-week"))
    heads = {
        "sold_mwh": say("Sold\nMWh"),
        "pv_kw": say("PV\nkW"),
        "battery_kwh": say("Battery\nkWh"),
        "gasifier_kw": say("Gasifier\nkW"),
        "diesel_kw": say("Diesel\nkW"),
    }
    columns = {
        say("Year"): years.year,
        **{head: years[name].map(rounded) for name, head in heads.items() if years[name].any()},
        say("Equipment bought\nUSD"): (0 - years.investment_usd - years.replacement_usd).map(
            number
        ),
        say("Net cash\nUSD"): years.net_usd.map(number),
        say("Debt service\nUSD"): years.debt_service_real_usd.map(number),
        say("Cover"): (number(cover, ".2f") for cover in years.cover),
    }
    yield table(say("The recommended mini-grid, year by year"), columns)
    yield note(
        "Equipment runs from the year after it is bought. The loan is for the first investment, "
        "and the owner pays for the rest. The last year's cash has the salvage value."
    )
