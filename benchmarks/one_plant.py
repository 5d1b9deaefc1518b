"""One plant near Johor Bahru with nine sizes to choose, as plain figures that any tool can take."""

from dataclasses import dataclass, replace

import numpy as np

from coolsite.planning.feasibility.premises import Premises, survey
from coolsite.planning.simulation.system import Kit, Layout
from coolsite.planning.sizing.cost_coefficients import Variant, coefficients_for
from coolsite.planning.sizing.model import BACKUP_MARGIN, CostCoefficients
from coolsite.planning.sizing.typical_days import TypicalDays
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.arrays import HOURS_PER_YEAR, Array
from coolsite.plants.equipment import Carrier, Storage

SOURCES = ("boiler", "flat_plate", "waste_heat", "pv", "diesel")
KIT = Kit("libr", "cooling_tower", (*SOURCES, "battery", "hot_store", "cold_store"))
EVERY_HOUR = TypicalDays(np.arange(365), HOURS_PER_YEAR)
COMMUNITY_KW = 0.5


@dataclass(frozen=True)
class PeerMachine:
    """Hourly figures are for each kWh made. `usd` is its fuel and water.

    `most_kw` caps it at any size, and `backup` is its term in the sum that may not be negative.
    """

    makes: str
    takes: dict[str, Array]
    available: Array
    usd: Array
    most_kw: Array | None
    backup: float


@dataclass(frozen=True)
class Problem:
    weight: Array
    load_kw: Array
    machines: dict[str, PeerMachine]
    storages: dict[str, Storage]
    size_usd: dict[str, float]


def johor() -> tuple[Premises, Layout]:
    keys = {"site.lat": 1.64, "site.lon": 103.67, "site.power_from": "hybrid"}
    premises = survey(
        load_study(
            None,
            keys
            | {
                "site.power_kw": 1.0,
                "defaults.figures": "uniform",
                "defaults.projects": "plant_only",
            },
            SiteStudy,
        )
    )
    return premises, premises.case.first_layout(KIT)


def typical_days(premises: Premises) -> TypicalDays:
    """End to end as one cycle, as the peers' storage has no cycle of a day."""
    days = premises.case.days
    return replace(days, cycle_hours=len(days.weight))


def coefficients_at(premises: Premises, layout: Layout, residues: float) -> CostCoefficients:
    return coefficients_for(layout, premises.basis, Variant(residues=residues), COMMUNITY_KW)


def problem_of(layout: Layout, days: TypicalDays, coefficients: CostCoefficients) -> Problem:
    def machine(name: str) -> PeerMachine:
        def typical(figure: str) -> Array:
            return days.condense(layout.hourly(name, figure))

        source, available = layout.sources.get(name), layout.hourly(name, "available_kw")
        takes = {str(Carrier.POWER): typical("power_per_kwh")}
        usd = typical("water_litres_per_kwh") * coefficients.water_usd_per_litre
        if source is None:
            takes[str(Carrier.HEAT)] = typical("input_per_kwh")
        elif source.takes:
            usd = usd + typical("input_per_kwh") * coefficients.bought_usd_per_kwh[source.takes]
        shared = layout.performance[name].community_yield is not None
        need = BACKUP_MARGIN * (available * layout.hourly(name, "power_per_kwh")).max()
        return PeerMachine(
            makes=str(source.makes if source else Carrier.COLD),
            takes={carrier: kwh for carrier, kwh in takes.items() if kwh.any()},
            available=typical("available_kw"),
            usd=usd,
            most_kw=typical("community_yield") * coefficients.community_ratio if shared else None,
            backup=float(available.min() if name == "diesel" else -need),
        )

    machines = {name: machine(name) for name in layout.performance}
    load_kw = days.condense(layout.load_kw)
    return Problem(
        days.weight, load_kw, machines, layout.storages, dict(coefficients.size_usd_per_year)
    )
