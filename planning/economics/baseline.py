"""What customers would use without a plant, and what that would cost and emit.

It is sized for all of their load, whatever part a plant serves, and runs on the supply that they
have, wherever the plant stands.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...plants.arrays import Array, share
from ..simulation.design import Design
from ..study.project import OperationSettings
from .memo import Memo
from .outlook import Outlook
from .periods import Calendar
from .placement import Placement, Plants

Parts = list[tuple[Design, Array, Array]]


@dataclass(frozen=True, eq=False)
class Baseline:
    """`at` has a row for each group of customers, and `rows` gives each plant's group.

    Each of the `parts` is a design, the groups that it serves, and its share of each in each year.
    Its charges are set for the use that was `planned`, if that has since been changed.
    """

    at: Placement
    choose: Callable[[], Parts]
    rows: Array | slice = field(default_factory=lambda: slice(None))
    planned: OperationSettings | None = None
    _known: Memo = field(default_factory=Memo)

    @property
    def parts(self) -> Parts:
        """Chosen only when asked for: the cash of a plant that earns fees does not need them."""
        return self._known("parts", self.choose)

    def of(self, rows: Array) -> "Baseline":
        """For plants that serve these groups. What has been worked out for any is shared."""
        return replace(self, rows=rows)

    @property
    def load_kw(self) -> Array:
        return self.at.load_kw[self.rows]

    def per_kwh(self, amount: Callable[[Plants], Array], calendar: Calendar) -> Array:
        """For each plant and year."""
        return self._per_kwh(amount, calendar)[self.rows]

    def usd_per_kwh(self, outlook: Outlook) -> Array:
        return self._once(outlook.costing.annual_usd, outlook.calendar)

    def co2_t_per_kwh(self, outlook: Outlook) -> Array:
        return self._once(outlook.emissions.co2_t, outlook.calendar)

    def _once(self, amount: Callable[[Plants], Array], calendar: Calendar) -> Array:
        return self._known((amount, calendar), lambda: self._per_kwh(amount, calendar))[self.rows]

    def plants(self, calendar: Calendar) -> list[Plants]:
        return [plants for _, plants, _ in self._placed(calendar)]

    def _placed(self, calendar: Calendar) -> list[tuple[Array, Plants, Array]]:
        return self._known(calendar, lambda: list(self._place(calendar)))

    def _per_kwh(self, amount: Callable[[Plants], Array], calendar: Calendar) -> Array:
        total = np.zeros((len(self.at.load_kw), len(calendar.years)))
        for rows, plants, per_kwh in self._placed(calendar):
            total[rows] += per_kwh * amount(plants)
        return total

    def _place(self, calendar: Calendar) -> Iterator[tuple[Array, Plants, Array]]:
        """The groups that each design serves, its plants there, and its share over their output."""
        calendar = calendar if self.planned is None else replace(calendar, operation=self.planned)
        for design, rows, shares in self.parts:
            plants = Plants(design, self.at.of(rows), calendar)
            # After the end year, the grid reaches no further.
            years = np.minimum(np.arange(len(calendar.years)), shares.shape[1] - 1)
            yield rows, plants, share(shares[:, years], of=plants.output_kwh)


def cheapest_baseline(
    by_class: Sequence[Sequence[Design]], at: Placement, class_shares: Array, outlook: Outlook
) -> Baseline:
    """For each group and each class of supply, the design with the least levelised cost."""
    return Baseline(at, partial(_cheapest, by_class, at, class_shares, outlook))


def _cheapest(
    by_class: Sequence[Sequence[Design]], at: Placement, class_shares: Array, outlook: Outlook
) -> Parts:
    parts = []
    for designs, shares in zip(by_class, class_shares, strict=True):
        if len(rows := np.flatnonzero(shares.any(axis=1))):
            best = levelised_costs(designs, at.of(rows), outlook).argmin(axis=0)
            parts += [(designs[n], own := rows[best == n], shares[own]) for n in np.unique(best)]
    return parts


def levelised_costs(designs: Sequence[Design], at: Placement, outlook: Outlook) -> Array:
    """Designs by plants, for designs that burn no residues."""
    plants = [Plants(design, at, outlook.calendar) for design in designs]
    return np.array([outlook.costing.levelised_usd_per_kwh(each) for each in plants])
