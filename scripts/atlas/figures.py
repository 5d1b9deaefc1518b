"""Each country's figures as defaults of a study, with their year and range."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from pandas import DataFrame as Table

from coolsite.plants.dollars import DOLLAR_YEAR

from . import cold_stores, power, prices
from .statistics import WDI, Statistics, ranged

GLOBAL_WARMING_K_PER_YEAR = 0.03


def income_growth(statistics: Statistics) -> Table:
    """Half the country's own growth since 2005, and half the world's median."""
    by_country = statistics.wdi("SL.GDP.PCAP.EM.KD").groupby("iso3")
    own = by_country.apply(lambda t: np.polyfit(t.year, np.log(t.value), 1)[0])
    value = ((own + own.median()) / 2).clip(0.005, 0.035)
    table = pd.DataFrame({"value": value, "year": by_country.year.max()})
    source = f"modelled on the growth of GDP per worker since 2005; {WDI}"
    return statistics.filled(table.assign(low=0.0, high=value + 0.015, source=source))


def urbanisation(statistics: Statistics) -> Table:
    table = statistics.read("un_wup2018_urban_rural.csv").query("urban > 0 and rural > 0")
    odds = table.assign(odds=table.urban / table.rural).pivot_table("odds", "entity", "year")
    names = statistics.countries.aliases.explode()
    iso3 = dict(
        zip(
            [*names, *statistics.countries["name"]],
            [*names.index, *statistics.countries.index],
            strict=True,
        )
    )
    odds = odds[odds.index.isin(iso3)].rename(iso3).groupby(level=0).first()
    value = (odds[2050] / odds[DOLLAR_YEAR]) ** (1 / (2050 - DOLLAR_YEAR)) - 1
    source = "UN World Urbanization Prospects, to 2050 (CC BY 3.0 IGO)"
    table = value.clip(0, 0.05).to_frame("value").assign(year=2018, source=source)
    return statistics.filled(ranged(table, 0.5, 1.5))


def warming(statistics: Statistics) -> Table:
    table = statistics.read("cmip6_pattern_scaling_by_country_mean.csv")
    value = table.groupby("iso3")["patterns.pop.2000"].mean() * GLOBAL_WARMING_K_PER_YEAR
    source = "0.03 K a year for the world (assumed), times the US EPA's CMIP6 pattern (MIT)"
    table = value.to_frame("value").assign(year=np.nan, source=source)
    return statistics.filled(ranged(table, 0.5, 1.7))


def figures(statistics: Statistics, people: pd.Series) -> Iterator[tuple[str, Table]]:
    towns, (urban, rural) = power.outages(statistics), power.access(statistics)
    in_country = (power.RURAL_OUTAGES * towns[["value", "low", "high"]]).clip(
        upper=power.MOST_OUTAGE_H
    )
    co2 = statistics.countries.grid_co2_kg_per_kwh.to_frame("value").assign(year=np.nan, source="")
    yield "prices.diesel_usd_per_litre", prices.diesel(statistics)
    yield "prices.grid_usd_per_kwh", prices.tariff(statistics)
    yield "grid.urban_access", urban
    yield "grid.rural_access", rural
    yield "grid.full_year", power.full_year(statistics)
    yield "grid.outage_hours_per_year", towns
    source = "assumed to be twice those of the towns"
    yield "grid.rural_outage_hours_per_year", towns.assign(**in_country, source=source)
    yield "finance.discount_rate", prices.cost_of_capital(statistics)
    yield "finance.tax_rate", prices.tax_rate(statistics)
    yield from prices.money(statistics)
    yield "finance.devaluation_per_year", prices.devaluation(statistics)
    yield "operation.wage_usd_per_year", prices.wage(statistics)
    yield "growth.income_per_year", income_growth(statistics)
    yield "growth.urbanisation_per_year", urbanisation(statistics)
    yield "growth.warming_k_per_year", warming(statistics)
    yield "emissions.grid_kg_per_kwh", statistics.filled(ranged(co2, 1, 1)).query("filled")
    yield from cold_stores.figures(statistics, people)


def figures_table(statistics: Statistics, population: Table) -> Table:
    """A row for each country and key. Numbers have three digits, as no source supports more."""

    def shown(value: object, key: str) -> str:
        digits = 4 if key.endswith(("full_year", "per_usd")) else 3
        return value if isinstance(value, str) else f"{float(f'{value:.{digits}g}'):.10g}"

    parts, people = [], population[population.year == DOLLAR_YEAR].set_index("iso3").medium
    for key, table in figures(statistics, people):
        table = table.reindex(columns=["value", "low", "high", "year", "source", "filled"])
        texts = {c: table[c].map(shown, na_action="ignore", key=key) for c in table.columns[:3]}
        parts.append(table.assign(**texts, key=key, filled=table.filled.eq(True)))
    table = pd.concat(parts).rename_axis("iso3").reset_index().sort_values("iso3", kind="stable")
    table = table.astype({"value": str, "low": float, "high": float, "source": str})
    return table.assign(year=table.year.astype(float).round().astype("Int16"))
