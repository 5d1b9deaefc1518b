"""The residue that a mill at the site gives, and when."""

from dataclasses import dataclass

import numpy as np

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import Array, share
from .place import Place
from .settings import SiteSettings
from .village_load import is_milling


@dataclass(frozen=True, eq=False)
class Mill:
    """As fired: what it gives in each hour, and the most that can be kept."""

    t_by_hour: Array
    store_t: float

    @property
    def t_per_year(self) -> float:
        return float(self.t_by_hour.sum())

    @property
    def most_even_t(self) -> float:
        """In a year, for a plant that burns as much outside the season as within it."""
        idle_share = float((self.t_by_hour == 0).mean())
        return min(self.t_per_year, self.store_t / idle_share if idle_share else np.inf)

    def less(self, t_per_year: float) -> "Mill":
        """What is left beside such a plant."""
        left = 1 - float(share(t_per_year, of=self.t_per_year))
        kept_t = t_per_year * float((self.t_by_hour == 0).mean())
        return Mill(self.t_by_hour * max(left, 0), max(self.store_t - kept_t, 0))


def mill_of(site: SiteSettings, place: Place) -> Mill | None:
    if site.mill_t_per_day is None:
        return None
    residues = {each.fuel.name: each for each in place.residues if each.is_of_mill}
    if (residue := residues.get(place.fuel.name)) is None:
        raise InputError(
            worded(
                "site.mill_t_per_day needs a fuel that a mill gives. Set site.fuel to one of "
                "{names}.",
                names=", ".join(residues),
            )
        )
    dry_t = site.mill_t_per_day * residue.ratio * (1 - residue.harvest_moisture)
    t_per_day = dry_t / (1 - place.fuel.moisture)
    return Mill(t_per_day / 24 * is_milling(site), t_per_day * site.mill_store_days)
