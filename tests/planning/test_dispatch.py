"""Every plant of a real plan, run again at its own size and audited hour by hour."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from coolsite.planning.pipeline import regional_basis
from coolsite.planning.simulation.control import Tank, step_through
from coolsite.planning.simulation.dispatch import Plant
from coolsite.planning.simulation.system import connected
from coolsite.planning.sizing.design_library import _design_cases
from coolsite.planning.sizing.minigrid import run_community
from coolsite.plants.equipment import Carrier


@cache
def basis(outcome):
    return regional_basis(outcome.study, outcome.region).at_price_step()


@cache
def settings(outcome):
    found = {}
    for case in _design_cases(outcome.region, outcome.markets, basis(outcome), 0):
        community = run_community(case.conditions.weather, basis(outcome))
        conditions = replace(case.conditions, community=community)
        found[case.service, case.climate] = replace(case, conditions=conditions)
    return found


def operated(outcome, design, load_kw):
    case = settings(outcome)[design.service, design.climate]
    layout = connected(case.first_layout(design.kit), design.sizes, design.community_ratio)
    sizes = {name: size * load_kw for name, size in design.sizes.items()}
    plant = Plant(layout, sizes, design.community_ratio, load_kw)
    return plant, basis(outcome).run(plant)


def test_cold_heat_and_power_balance_every_hour_at_every_plant(replan, audit):
    outcome = replan({"policy.carbon_price_usd_per_t": 150})
    plants = outcome.appraisal.plants
    assert plants.design.nunique() > 1
    for plant in plants.itertuples():
        audit(*operated(outcome, outcome.projects.designs[plant.design], plant.load_kw))


def test_every_design_on_the_menu_balances_whether_chosen_or_not(outcome, audit):
    used = set()
    for library in outcome.libraries.values():
        for design in (*library.options, *library.baseline, *library.on_pv):
            audit(*operated(outcome, design, 50.0))
            used |= design.sizes.keys()
    assert used >= {"ammonia", "compression", "boiler", "pv", "hot_store", "cold_store"}


def test_published_figures_are_the_sums_of_the_hours(outcome, result):
    """At the default use of 70 % and availability of 95 %."""
    plants = outcome.appraisal.plants
    for plant in plants[plants.build == 0].itertuples():
        run, year = operated(outcome, outcome.projects.designs[plant.design], plant.load_kw)
        row = result.plants.iloc[plant.Index]
        wanted_kw = year.load - plant.load_kw * run.layout.pipe_kw
        delivered_mwh = np.maximum(wanted_kw - year.unmet, 0).sum() / 1000
        assert row.cooling_mwh_per_year == pytest.approx(0.7 * 0.95 * delivered_mwh, rel=2e-3)
        assert row.unmet_share == pytest.approx(
            1 - 1000 * delivered_mwh / wanted_kw.sum(), abs=1e-6
        )
        sources = run.layout.sources.items()
        fuel_kwh = sum(year.taken[n].sum() for n, s in sources if s.takes == Carrier.BIOMASS)
        fuel_kwh *= 0.7 * 0.95
        # Residues as fired hold 11 to 18 MJ/kg.
        assert fuel_kwh * 3.6 / 18 <= 1000 * row.biomass_t_per_year <= fuel_kwh * 3.6 / 11


@pytest.mark.parametrize("room", [0.5, 30.0, 1e6])
def test_storage_on_free_energy_follows_its_balance_hour_by_hour(room):
    free, load = np.random.default_rng(1).uniform(0, [[[2.1]], [[2.0]]], (2, 8760, 1))[..., 0]
    expected, level = np.empty_like(load), 0.0
    for hour in range(8760):
        expected[hour] = level = np.clip(0.999 * level + free[hour] - load[hour], 0, room)
    none, tank = np.zeros(8760), Tank(room, 0.999, 1.0, 10.0)
    *_, levels = step_through(load, None, free, none, none, Tank(0.0), tank)
    assert np.allclose(levels, expected, atol=1e-8)
