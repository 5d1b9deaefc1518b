"""The tables of a site study, as text."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from babel.dates import get_month_names

from ...datasets.language import locale, mark
from ...planning.result import SiteResult
from ..messages.names import capitalised, label
from ..messages.numbers import amount, number, percent, rounded
from ..messages.sentence import say
from ..messages.site import CoolingUnit, monthly_usd, side_by_side, valued_against
from .blocks import TextTable, table

# Each is shown where the plant has it.
_FACTS = {
    "orc_efficiency": (mark("Rankine unit's net efficiency, on the heat"), percent),
    "orc_share": (mark("Share of the power that it makes"), percent),
    "cop": (mark("COP over the year"), rounded),
    "hot_water_c": (mark("Hot water, °C"), rounded),
    "land_m2": (mark("Land, m²"), rounded),
    "water_m3_per_year": (mark("Water, m³ a year"), rounded),
    "sold_mwh_per_year": (mark("Power sold, MWh a year"), rounded),
    "fuel_t": (mark("Fuel, t a year"), rounded),
    "fuel_mj_per_kg": (mark("Its heat, MJ/kg"), rounded),
    "fuel_kg_per_kwh": (mark("Fuel, kg for each kWh delivered"), rounded),
    "ash_t_per_year": (mark("Ash, t a year"), rounded),
    "boiler_efficiency": (
        mark("Boiler efficiency over the year, on the lower heating value"),
        percent,
    ),
    "air_kg_per_kg_fuel": (mark("Combustion air, kg for each kg of fuel"), rounded),
    "flue_kg_per_kg_fuel": (mark("Flue gas, kg for each kg of fuel"), rounded),
    "flue_oxygen_share": (mark("Oxygen in the flue gas"), percent),
    "flame_c": (mark("Adiabatic flame, °C"), rounded),
    "power_to_cold_ratio": (mark("Engines' power over the cold from their heat"), rounded),
    "fuel_utilisation": (mark("Engines' fuel utilisation"), percent),
    "compression_fuel_utilisation": (mark("Engines' fuel utilisation with compression"), percent),
}


def _rate(rate: float, count: str) -> str:
    return {"none": say("none"), "several": say("not unique")}.get(count) or percent(rate)


def _is_zero_point(result: SiteResult, option: object) -> bool:
    """A baseline that earns no fee has no returns of its own."""
    return option == result.summary["baseline"] and not valued_against(result)


def options(result: SiteResult) -> TextTable:
    unit, rows = CoolingUnit.of(result), []
    for name, plant in side_by_side(result).iterrows():
        payback = say("never") if pd.isna(plant.payback_years) else rounded(plant.payback_years, 2)
        returns = [rounded(plant.npv_usd / 1000), _rate(plant.irr, plant.irr_count), payback]
        rows.append(
            [
                *(plant.label, capitalised(plant.kind), rounded(plant.size_kw * unit.per_kw)),
                percent(plant.share_of_load * (1 - plant.unmet_share), 0),
                *(
                    rounded(plant.capex_usd / 1000),
                    number(plant.cost_usd_per_kwh / unit.per_kw, ".3f"),
                ),
                *([say("baseline"), "", ""] if _is_zero_point(result, name) else returns),
                rounded(plant.co2_avoided_t_per_year),
            ]
        )
    heads = [say("Option"), say("Plant"), say("Size\n{unit}", unit=unit.name), say("Load served")]
    heads += [say("Capex\nthousand USD"), say("Levelised cost\nUSD/{unit}h", unit=unit.name)]
    heads += [say("NPV\nthousand USD, in {base_year}", **result.summary), say("IRR")]
    heads += [say("Payback\nyears"), say("CO₂e avoided\nt a year")]
    return TextTable(say("Side by side"), heads, rows, (0, 1), (0, 4, 6, 8))


def bills(result: SiteResult, option: str) -> TextTable:
    own, usual = (monthly_usd(result, name) for name in (option, result.summary["baseline"]))
    usd = {
        say("Energy and water\nUSD"): own.energy,
        say("O&M and staff\nUSD"): own.upkeep,
        say("In all\nUSD"): own.sum(axis=1),
    }
    if option != result.summary["baseline"]:
        usd[say("The baseline's, with its O&M\nUSD")] = usual.sum(axis=1)
        usd[say("Saved\nUSD")] = usual.sum(axis=1) - own.sum(axis=1)
    months = get_month_names("abbreviated", locale=locale())
    columns = {say("Month"): [*(months[n] for n in own.index), say("Year")]}
    columns |= {head: list(map(number, [*each, each.sum()])) for head, each in usd.items()}
    title = say(
        "Monthly bills at prices of {base_year}: {option}",
        **result.summary,
        option=side_by_side(result).label[option],
    )
    return table(title, columns, main=(0, 3, 4, 5), has_total=True)


def facts(result: SiteResult, option: str, equipment: list[dict[str, Any]]) -> TextTable:
    plant = side_by_side(result).loc[option]
    plant["fuel_t"] = plant.biomass_t_per_year + plant.wood_t_per_year

    def rows() -> Iterator[tuple[str, str]]:
        for part in equipment:
            if part["model"]:
                yield (
                    capitalised(label(part["item"])),
                    f"{part['count']} \N{MULTIPLICATION SIGN} {part['model']}",
                )
        yield say("Delivered in a year"), CoolingUnit.of(result).energy(plant.output_mwh)
        if not _is_zero_point(result, option):
            yield (
                say("IRR of its equity, real and after tax"),
                _rate(plant.equity_irr, plant.equity_irr_count),
            )
            yield (
                say("Debt service cover ratio (DSCR) in the worst year"),
                rounded(plant.debt_service_cover, 2),
            )
            yield say("Benefits over costs"), rounded(plant.benefit_cost_ratio)
            yield say("Grant needed to break even, USD"), amount(max(-plant.npv_usd, 0))
            yield say("Net present value to society, USD"), amount(plant.economic_npv_usd)
        yield from (
            (say(name), shown(plant[key]))
            for key, (name, shown) in _FACTS.items()
            if plant[key] > 0
        )

    return TextTable(say("The plant in figures"), [say("What"), say("Value")], list(rows()))
