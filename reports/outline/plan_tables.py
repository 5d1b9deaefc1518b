"""The tables of a regional plan, as text."""

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.language import mark, word
from ...planning.result import Result
from ..figures.plant_kinds import alternatives_of, kind_name, kinds_of, sizes_kw
from ..messages.basis import further_grants_usd, settings_of, span, stores_of
from ..messages.names import UNITS, capitalised, label, service_name
from ..messages.numbers import amount, number, percent, rounded
from ..messages.places import why_of_sites
from ..messages.plan import given_places, mean_lcoc
from ..messages.sentence import say
from .blocks import Level, TextTable, cut_title, table

MOST_ROWS = 30
_SWEPT = {
    "prices.diesel_usd_per_litre": mark("Diesel in USD/l, to {up_to:g}"),
    "prices.residue_usd_per_t": mark("Residues in USD/t, to {up_to:g}"),
}


def _rounded(values: pd.Series, per: float = 1) -> pd.Series:
    return (values / per).map(rounded)


def _services(values: pd.Series) -> pd.Series:
    return values.map(service_name).map(capitalised)


def _money_unit(result: Result) -> tuple[str, float]:
    """One that suits the size of the plan."""
    return (
        (say("million USD"), 1e6)
        if result.summary["capex_usd"] >= 5e6
        else (say("thousand USD"), 1e3)
    )


def explorer_heads(result: Result) -> dict[str, str]:
    return {
        "plant_id": say("Plant"),
        "name": say("Place"),
        "state": say("State"),
        "kind": say("Kind"),
        "service": say("Serves"),
        "build_year": say("Built"),
        "kw": say("Size\nkW"),
        "capex_usd": say("Capex\nthousand USD"),
        "base_npv_usd": say("NPV\nthousand USD, in {base_year}", **result.summary),
        "irr": say("IRR\n% a year"),
        "end_co2_t": say("CO₂e avoided\nt in {end_year}", **result.summary),
    }


def plants(result: Result) -> TextTable:
    rows, heads = result.plants.assign(kind=kinds_of(result)), explorer_heads(result)
    rows = rows.sort_values("capex_usd", ascending=False, kind="stable").head(MOST_ROWS)
    columns = {
        "plant_id": rows.plant_id,
        "name": rows.site,
        "kind": rows.kind,
        "build_year": rows.build_year,
        "kw": _rounded(sizes_kw(rows)),
        "capex_usd": _rounded(rows.capex_usd, 1e3),
        "base_npv_usd": _rounded(rows.npv_in_base_year_usd, 1e3),
        "irr": _rounded(rows.irr, 0.01),
    }
    return table(
        say("The plants, largest first"),
        {heads[n]: cells for n, cells in columns.items()},
        texts=range(3),
        file="plants.csv",
    )


def stores(result: Result) -> TextTable:
    """The first to build, each with its bill of equipment."""
    rows = stores_of(result.plants).nsmallest(MOST_ROWS, "build_order")
    currency = settings_of(result)["finance"]["currency"]
    bills = result.equipment[result.equipment.plant_id.isin(rows.plant_id)].groupby("plant_id")

    def place(store: Any) -> str:
        name = (store.serves or store.site) + (
            f" ({word(store.commodity)})" if store.commodity else ""
        )
        items = bills.get_group(store.plant_id).to_dict("records")
        sizes = (
            f", {rounded(i['size'])} {word(UNITS[i['unit']])}" if i["unit"] in UNITS else ""
            for i in items
        )
        return "\n".join(
            [
                name,
                *(
                    f"{label(i['item'])}{size}: {rounded(i['capex_usd'])} USD"
                    for i, size in zip(items, sizes, strict=True)
                ),
            ]
        )

    fees = rows.break_even_fee_local_per_crate_day.mask(rows.commodity == "vaccine")
    columns = {
        say("Order"): rows.build_order,
        say("Place, and its equipment"): map(place, rows.itertuples()),
        say("Holds\nt"): _rounded(rows.storage_t),
        say("Ice\nt a day"): _rounded(rows.ice_t_per_day.replace(0, np.nan)),
        say("Capex\nUSD"): _rounded(rows.capex_usd),
        say("Running total\nUSD"): _rounded(rows.cumulative_capex_usd),
        say("Break-even fee\n{currency} a crate a day", currency=currency): _rounded(fees),
        say("Break-even ice\n{currency} a kg", currency=currency): _rounded(
            rows.break_even_ice_local_per_kg
        ),
        say("Grant needed\nUSD"): _rounded(further_grants_usd(rows).round()),
    }
    return table(
        say("Which cold stores come first"),
        columns,
        texts=(1,),
        main=(1, 4, 6, 8),
        folded=True,
        file="plants.csv",
    )


def unserved(result: Result) -> TextTable:
    places = given_places(result).query("served_by == ''")
    title, first = say("Your places that get no plant"), places.head(MOST_ROWS)
    if len(places) > MOST_ROWS:
        title = cut_title(title, MOST_ROWS, "sites.csv")
    return table(
        title, {say("Place"): first["name"], say("Why not"): why_of_sites(first)}, texts=(0, 1)
    )


def by_state(result: Result) -> TextTable:
    sites, summary, (unit, per) = result.sites, result.summary, _money_unit(result)
    sites = sites.assign(connected=sites.population * sites.grid_share)
    sums = sites.groupby("admin1")[["population", "connected"]].sum(min_count=1)
    of_plants = ["plants", "capex_usd", "npv_in_base_year_usd", "co2_avoided_t_in_end_year"]
    built = result.plants.assign(plants=1).groupby("admin1")[of_plants].sum(min_count=1)
    sums = sums.join(built.reindex(sums.index, fill_value=0)).astype(float)
    sums = sums.sort_values(["capex_usd", "population"], ascending=False)
    if has_total := len(sums) > 1:
        sums = pd.concat([sums, sums.sum(skipna=False).to_frame(say("All")).T])
    columns = {
        say("State"): sums.index,
        say("People\nthousand, in {base_year}", **summary): _rounded(sums.population, 1e3),
        say("On a grid\nin {base_year}", **summary): (
            percent(share, 0) for share in sums.connected / sums.population.clip(1)
        ),
        say("Plants\nin all"): sums.plants.map(number),
        say("Capex\n{unit}", unit=unit): _rounded(sums.capex_usd, per),
        say("NPV\n{unit}, in {base_year}", unit=unit, **summary): _rounded(
            sums.npv_in_base_year_usd, per
        ),
        say("CO₂e avoided\nt in {end_year}", **summary): _rounded(sums.co2_avoided_t_in_end_year),
    }
    return table(say("By state"), columns, main=(0, 3, 4, 5), has_total=has_total)


def by_kind(result: Result) -> TextTable:
    plants = result.plants.assign(kind=kinds_of(result), kw=sizes_kw(result.plants))
    unit, per = _money_unit(result)
    kinds = plants.groupby(["kind", "service"], as_index=False).agg(
        plants=("kw", "size"), low=("kw", "min"), high=("kw", "max"), usd=("capex_usd", "sum")
    )
    columns = {
        say("Kind, by its main source of energy"): kinds.kind,
        say("Serves"): _services(kinds.service),
        say("Plants"): kinds.plants.map(number),
        say("Sizes\nkW"): map(span, _rounded(kinds.low), _rounded(kinds.high)),
        say("Capex\n{unit}", unit=unit): _rounded(kinds.usd, per),
    }
    return table(say("By kind"), columns, texts=(0, 1), main=(0, 2, 4))


def by_sink(result: Result) -> TextTable:
    sinks = (
        result.plants.assign(plants=1)
        .groupby("sink")[["plants", "water_m3_per_year", "land_m2"]]
        .sum()
    )
    columns = {
        say("Heat is rejected to"): (capitalised(label(sink)) for sink in sinks.index),
        say("Plants"): sinks.plants.map(number),
        say("Water\nthousand m³ a year"): _rounded(sinks.water_m3_per_year, 1e3),
        say("Land, with fields and beds\nhectares"): _rounded(sinks.land_m2, 1e4),
    }
    return table(say("Water and land"), columns, level=Level.PAGE)


def owners_view(result: Result) -> TextTable:
    def median(column: str) -> float:
        return result.plants[column].dropna().median()

    rows = [
        [say("IRR of the project, real and before tax"), percent(median("irr"))],
        [say("IRR of its equity, real and after tax"), percent(median("equity_irr"))],
        [say("IRR of its equity, nominal"), percent(median("equity_irr_nominal"))],
        [
            say("Debt service cover ratio (DSCR) in the worst year"),
            rounded(median("debt_service_cover"), 2),
        ],
        [say("Benefits over costs"), rounded(median("benefit_cost_ratio"))],
        [say("Break-even tariff, USD/kWh"), rounded(median("break_even_tariff_usd_per_kwh"))],
    ]
    return TextTable(say("The owner's view"), [say("What"), say("The median plant")], rows)


def whole_plan(result: Result) -> TextTable:
    summary, finance = result.summary, settings_of(result)["finance"]
    usd = {
        say("Capex"): summary["capex_usd"],
        say("Of which grants"): summary["grants_usd"],
        say("More grants for every plant to break even"): further_grants_usd(result.plants).sum(),
        say("NPV to its owners, in {base_year}", **summary): summary["npv_usd"],
        say("NPV to society, in {base_year}", **summary): summary["economic_npv_usd"],
    }
    rates = {finance["currency"]: finance["currency_per_usd"], "USD": 1}
    columns = {
        name: [amount(each * rate) for each in usd.values()]
        for name, rate in reversed(rates.items())
    }
    return table(say("The whole plan"), {say("What"): usd, **columns})


def switches(result: Result) -> TextTable:
    def steps(sweep: dict[str, Any]) -> str:
        kinds = (
            (
                step["from"],
                kind_name(step["chiller"], step["energy_source"]),
            )
            for step in sweep["cheapest"]
        )
        return "\n".join(
            say("From {price:g}: {kind}", price=price, kind=kind) if price else kind
            for price, kind in kinds
        )

    def subject(sweep: dict[str, Any]) -> tuple[str, str]:
        return f"{capitalised(service_name(sweep['service']))}\n{sweep['site']}", say(
            _SWEPT[sweep["key"]], **sweep
        )

    rows = [
        [*name, *map(steps, sweeps)]
        for name, sweeps in groupby(sorted(result.summary["switches"], key=subject), subject)
    ]
    heads = [
        say("For the middle plant"),
        say("As this rises from nothing"),
        say("The cheapest on offer"),
        say("The cheapest with the baselines too"),
    ]
    return TextTable(
        say("The prices at which another technology is cheapest"),
        heads,
        rows,
        range(4),
        (0, 1, 2),
        level=Level.PAGE,
    )


def by_period(result: Result) -> TextTable:
    periods, (unit, per) = pd.DataFrame(result.summary["periods"]), _money_unit(result)
    columns = {
        say("Year"): periods.year,
        say("People\nmillion"): _rounded(periods.population, 1e6),
        say("With a cold chain\nmillion"): _rounded(periods.cold_chain_people, 1e6),
        say("Plants\nrunning"): periods.plants.map(number),
        say("Capex\n{unit}, in its period", unit=unit): _rounded(periods.capex_usd, per),
        say("Cooling\nGWh"): _rounded(periods.cooling_mwh, 1e3),
        say("Residues burnt\nt"): _rounded(periods.biomass_used_t),
        say("CO₂e avoided\nt"): _rounded(periods.co2_avoided_t),
    }
    return table(
        say("The path to {end_year}", **result.summary),
        columns,
        main=(0, 3, 4, 7),
        level=Level.BRIEF,
    )


def impacts(result: Result) -> TextTable:
    periods = pd.DataFrame(result.summary["periods"])
    columns = {
        say("Year"): periods.year,
        say("Food kept from spoiling\nthousand t"): _rounded(periods.food_saved_t, 1e3),
        say("Diesel saved\nmillion litres"): _rounded(periods.diesel_saved_litres, 1e6),
        say("Water\nthousand m³"): _rounded(periods.water_m3, 1e3),
        say("Land\nhectares"): _rounded(periods.land_m2, 1e4),
        say("Fine particles\nt"): _rounded(periods.pm25_kg, 1e3),
        say("The baseline's fine particles\nt"): _rounded(periods.pm25_replaced_kg, 1e3),
    }
    return table(say("Other impacts, each year"), columns, main=(0, 1, 2))


def costs(result: Result) -> TextTable:
    cooling = result.plants[result.plants.service != "power"]
    names = {"lcoc_usd_per_kwh": say("This plan"), **alternatives_of(cooling)}
    columns = {
        capitalised(service_name(str(service))): [
            rounded(mean_lcoc(group, column)) for column in names
        ]
        for service, group in cooling.groupby("service")
    }
    return table(say("USD/kWh of cooling"), {say("What"): names.values(), **columns})


def near_misses(result: Result) -> TextTable:
    rows = [
        [
            f"{miss['site']}\n{miss['admin1']}",
            capitalised(service_name(miss["service"]))
            + "\n"
            + kind_name(miss["chiller"], miss["energy_source"]),
            *(str(miss["build_year"]), rounded(miss["size_kw"])),
            *(
                number(miss[f"{name}_usd_per_kwh"], ".4f")
                for name in ("cost", "worth", "shortfall")
            ),
            rounded(miss["break_even_carbon_usd_per_t"], 2),
        ]
        for miss in result.summary["near_misses"]
    ]
    heads = [
        say("Site"),
        say("Plant"),
        say("Built"),
        say("Size\nkW"),
        say("Cost\nUSD/kWh"),
        say("Worth\nUSD/kWh"),
    ]
    heads += [say("Short by\nUSD/kWh"), say("Carbon price to break even\nUSD/t")]
    return TextTable(say("The sites nearest to paying"), heads, rows, (0, 1), (0, 4, 5))


def minigrids(grids: pd.DataFrame, year: int) -> TextTable:
    """Prices are means over the power that is sold without cooling."""
    prices = ["lcoe_usd_per_kwh", "tariff_usd_per_kwh", "with_cooling_tariff_usd_per_kwh"]
    states = list(grids.groupby("admin1"))
    total = [(say("All"), grids)] if len(states) > 1 else []
    rows = [
        [
            *(
                str(name),
                number(own.minigrids.sum()),
                rounded(own.households.sum()),
                rounded(own.capex_usd.sum() / 1e6),
            ),
            *map(rounded, np.average(own[prices], 0, own.sold_mwh_per_year)),
        ]
        for name, own in [*states, *total]
    ]
    heads = [say("State"), say("Mini-grids"), say("Households"), say("Capex\nmillion USD")]
    heads += [say("LCOE\nUSD/kWh"), say("Tariff\nUSD/kWh"), say("Tariff with cooling\nUSD/kWh")]
    return TextTable(
        say("Mini-grids by state, in {year}", year=year),
        heads,
        rows,
        main=(0, 3, 5, 6),
        has_total=bool(total),
    )


def potential(result: Result) -> TextTable:
    pj = pd.DataFrame(result.summary["potential"]).replace(0, np.nan)
    columns = {
        say("Year"): pj.year,
        say("All crop residues"): _rounded(pj.crop_residues_pj),
        say("Of those, spare"): _rounded(pj.spare_crop_residues_pj),
        say("Forest residues\nas given"): _rounded(pj.forest_residues_pj),
        say("Wood\nas given"): _rounded(pj.wood_pj),
        say("All crop residues\nat Mbikan's (2019) 6 % a year"): _rounded(
            pj.crop_residues_mbikan_pj
        ),
    }
    return table(
        say("The energy of residues and wood, in PJ a year"),
        columns,
        main=(0, 1, 2),
        level=Level.PAGE,
    )
