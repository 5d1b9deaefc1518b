"""Numbers and names as a reader wants them: few digits, and words for the codes."""

import math
from dataclasses import dataclass

from ...planning.result_words import capitalised

SERVICES = {
    "space_cooling": "Space cooling",
    "cold_chain": "Cold rooms and ice",
    "soil_cooling": "Cooled soil",
    "power": "Power",
}
NOTHING = "\N{EN DASH}"


def rounded(value: float | None, digits: int = 3) -> str:
    """So many significant digits, as the inputs support no more."""
    if value is None or math.isnan(value):
        return NOTHING
    if value == 0:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{round(value, decimals):,.{max(decimals, 0)}f}".replace("-", "\N{MINUS SIGN}")


def amount(value: float) -> str:
    """Such as 1.03 billion, 284 million or 63,200."""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(value) >= size * 0.9995:
            return f"{rounded(value / size)} {word}"
    return rounded(value)


def short(value: float) -> str:
    """For legends: 250k, 1.5M."""
    for size, letter in ((1e9, "bn"), (1e6, "M"), (1e4, "k")):
        if abs(value) >= size:
            return f"{value / (1e3 if letter == 'k' else size):g}{letter}"
    return f"{value:,g}"


def percent(value: float | None, decimals: int = 1) -> str:
    if value is None or math.isnan(value):
        return NOTHING
    return f"{100 * value:,.{decimals}f}\N{NO-BREAK SPACE}%".replace("-", "\N{MINUS SIGN}")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def titled(name: str) -> str:
    return capitalised(name.replace("_", " "))


@dataclass(frozen=True)
class Cooling:
    """Amounts of cooling, in "kw" or in "rt", tons of refrigeration."""

    units: str

    @property
    def unit(self) -> str:
        return "RT" if self.units == "rt" else "kW"

    @property
    def per_kw(self) -> float:
        return 1 / 3.51685 if self.units == "rt" else 1.0

    def power(self, kw: float) -> str:
        return f"{rounded(kw * self.per_kw)} {self.unit}"

    def energy(self, mwh: float) -> str:
        return (
            f"{amount(1000 * mwh * self.per_kw)} RTh"
            if self.units == "rt"
            else f"{rounded(mwh)} MWh"
        )

    def price(self, usd_per_kwh: float) -> str:
        return f"{usd_per_kwh / self.per_kw:.3f} USD/{self.unit}h"
