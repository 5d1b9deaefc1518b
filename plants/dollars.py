"""Published prices in the dollars of one year, in which all money is counted."""

import math

DOLLAR_YEAR = 2025
# World Bank, World Development Indicators (2026, CC BY 4.0): the euro's mean rate in that year, and
# each year's rise of the United States' GDP deflator in per cent.
USD_PER_EUR = 1 / 0.885
_INFLATION = {
    **{2016: 0.95, 2017: 1.79, 2018: 2.29, 2019: 1.65, 2020: 1.34},
    **{2021: 4.56, 2022: 7.11, 2023: 3.70, 2024: 2.48, 2025: 2.80},
}

# What lenders of dollars expect, assumed. It also stands for the years after the statistics.
DOLLAR_INFLATION = 0.025


def inflation_since(year: int) -> float:
    """What a dollar of this year is in those of `DOLLAR_YEAR`."""
    return math.prod(1 + _INFLATION[later] / 100 for later in range(year + 1, DOLLAR_YEAR + 1))
