"""The tables that the pages and the Word reports share, as text."""

from dataclasses import dataclass

import pandas as pd

from ...planning.result import Result, npv_in_base_year_usd
from .wording import percent, rounded

CO2E = "CO\N{SUBSCRIPT TWO}e"


@dataclass(frozen=True)
class Shown:
    """Each head is a name and a unit. The first `words` columns are text, and the rest figures.

    A narrow screen shows only the `main` columns at first, or all if there are none.
    """

    title: str
    heads: list[tuple[str, str]]
    rows: list[list[str]]
    words: int = 1
    main: tuple[int, ...] = ()
    has_total: bool = False


def money_unit(result: Result) -> tuple[str, float]:
    """One that suits the size of the plan."""
    return ("million USD", 1e6) if result.summary["capex_usd"] >= 5e6 else ("thousand USD", 1e3)


def with_totals_basis(result: Result) -> pd.DataFrame:
    """The plants, with an NPV and a CO2e that add up to the plan's.

    A result of format 1 has each plant's CO2e only for its first year.
    """
    plants = pd.DataFrame(result.plants)
    return plants.assign(
        base_npv_usd=npv_in_base_year_usd(result),
        end_co2_t=plants.get("co2_avoided_t_in_end_year", plants.co2_avoided_t_per_year),
    )


def co2_basis(result: Result) -> str:
    has_end = "co2_avoided_t_in_end_year" in result.plants
    return f"t in {result.summary['end_year']}" if has_end else "t in each first year"


def by_state(result: Result) -> Shown:
    """From the sites and plants, which a result of any format has."""
    sites, year = pd.DataFrame(result.sites), result.summary["base_year"]
    sites["connected"] = sites.population * sites.get("grid_share", float("nan"))
    table = sites.groupby("admin1")[["population", "connected"]].sum(min_count=1)
    plants = with_totals_basis(result).assign(plants=1).groupby("admin1")
    summed = plants[["plants", "capex_usd", "base_npv_usd", "end_co2_t"]].sum()
    table = table.join(summed.reindex(table.index, fill_value=0))
    table = table.sort_values(["capex_usd", "population"], ascending=False)
    usd, per = money_unit(result)
    total = [("All", table.sum(min_count=1))] * (len(table) > 1)
    return Shown(
        "By state",
        [
            ("State", ""),
            ("People", f"thousand, in {year}"),
            ("On a grid", f"in {year}"),
            ("Plants", "in all"),
            ("Capex", usd),
            ("NPV", f"{usd}, in {year}"),
            (f"{CO2E} avoided", co2_basis(result)),
        ],
        [
            [
                str(name),
                rounded(row.population / 1000),
                percent(row.connected / max(row.population, 1), 0),
                f"{row.plants:,.0f}",
                rounded(row.capex_usd / per),
                rounded(row.base_npv_usd / per),
                rounded(row.end_co2_t),
            ]
            for name, row in [*table.iterrows(), *total]
        ],
        main=(0, 3, 4, 5),
        has_total=bool(total),
    )


def by_period(result: Result) -> Shown:
    usd, per_usd = money_unit(result)
    columns = {
        "population": ("People", "million", 1e6),
        "cold_chain_people": ("With a cold chain", "million", 1e6),
        "plants": ("Plants", "running", None),
        "capex_usd": ("Capex", f"{usd}, spent that year", per_usd),
        "cooling_mwh": ("Cooling", "GWh", 1e3),
        "biomass_used_t": ("Residues burnt", "t", 1),
        "co2_avoided_t": (f"{CO2E} avoided", "t", 1),
    }
    return Shown(
        "Every fifth year",
        [("Year", ""), *((name, unit) for name, unit, _ in columns.values())],
        [
            [str(period["year"])]
            + [
                f"{period[key]:,}" if per is None else rounded(period[key] / per)
                for key, (_, _, per) in columns.items()
            ]
            for period in result.summary["periods"]
        ],
        main=(0, 3, 4, 7),
    )
