"""The files of national statistics, and the like countries that stand in for a missing figure."""

from pathlib import Path

import country_converter
import numpy as np
import pandas as pd
from pandas import DataFrame as Table

from coolsite.plants.dollars import DOLLAR_INFLATION, DOLLAR_YEAR

WDI = "World Bank, World Development Indicators (CC BY 4.0)"
DOING_BUSINESS = "World Bank, Doing Business (CC BY 4.0)"
NEIGHBOURS = 7


def latest(table: Table) -> Table:
    return (
        table.dropna(subset="value").sort_values("year").groupby("iso3")[["value", "year"]].last()
    )


def ranged(table: Table, low: float, high: float) -> Table:
    return table.assign(low=table.value * low, high=table.value * high)


class Statistics:
    """Each figure is a table by country, of `value`, `year`, `low`, `high` and `source`."""

    def __init__(self, folder: Path, countries: Table) -> None:
        self.folder, self.countries = folder, countries
        self._wdi = self.read("wdi_2026.csv")
        self.business = self.read("doing_business_electricity.csv")
        known = country_converter.CountryConverter().data.set_index("ISO3")
        self.continent = known.continent.reindex(countries.index).fillna("Europe")
        income = np.log(latest(self.wdi("NY.GDP.PCAP.CD")).value).reindex(countries.index)
        self.income = income.fillna(income.groupby(self.continent).transform("median"))

    def read(self, name: str, **options: int) -> Table:
        table = pd.read_csv(self.folder / name, keep_default_na=False, na_values=[""], **options)
        if "iso2" in table:
            table["iso3"] = table.iso2.map(
                dict(zip(self.countries.iso2, self.countries.index, strict=True))
            )
        return table

    def wdi(self, indicator: str) -> Table:
        return self._wdi[self._wdi.indicator == indicator].dropna(subset="value")

    def in_base_dollars(self, table: Table) -> Table:
        """By the GDP deflator of the United States."""
        rises = self.wdi("NY.GDP.DEFL.KD.ZG").query("iso3 == 'USA'").set_index("year").value / 100
        level = (1 + rises.reindex(range(2006, 2031), fill_value=DOLLAR_INFLATION)).cumprod()
        return table.assign(value=table.value * level[DOLLAR_YEAR] / table.year.map(level))

    def like(self, iso3: str, among: pd.Index) -> pd.Index:
        """Those of its continent that are nearest in income."""
        abroad = self.continent[among] != self.continent[iso3]
        unlike = (self.income[among] - self.income[iso3]).abs() + abroad
        return unlike.nsmallest(NEIGHBOURS).index

    def filled(self, table: Table) -> Table:
        """A missing figure is the median of like countries."""
        table = table[table.index.isin(self.countries.index)].dropna(subset="value")
        rows = {
            iso3: stand_in(table.loc[self.like(iso3, table.index)], 0.5)
            for iso3 in self.countries.index.difference(table.index)
        }
        found = table.assign(filled=table.get("filled", False))
        return pd.concat([found, pd.DataFrame.from_dict(rows, orient="index")])


def stand_in(like: Table, quantile: float) -> dict[str, object]:
    return {
        "value": like.value.quantile(quantile),
        "year": like.year.median(),
        "low": like.low.quantile(0.25),
        "high": like.high.quantile(0.75),
        "source": f"filled from {len(like)} like countries, as it has no sound figure",
        "filled": True,
    }
