"""What each stage of a run makes of a study, so that two studies can be told apart quickly.

Sizing takes too long to run for each key. So it is judged by what it is given: the loads, the
machines' hourly performance, and only the prices that its kits can pay. All else is really run, on
the plants of the unchanged study where it needs some.
"""

import hashlib
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd
import pytest

from coolsite.datasets import atlas
from coolsite.planning import pipeline
from coolsite.planning.economics.appraisal import Portfolio, appraise
from coolsite.planning.economics.markets import find_markets
from coolsite.planning.economics.scope_of_supply import sizes_to_buy
from coolsite.planning.feasibility import options
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.feasibility.tables import tabulate_site
from coolsite.planning.postprocess.tables import tabulate
from coolsite.planning.runtime.cache import Cache, key_of
from coolsite.planning.runtime.progress import silent
from coolsite.planning.simulation.system import Kit, connected
from coolsite.planning.sizing import design_library
from coolsite.planning.sizing.baseline import baseline_drafts
from coolsite.planning.sizing.screening import Screen
from coolsite.planning.sizing.verification import verify
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.costs import COLLECTORS, CORES, SINKS
from coolsite.plants.equipment import Community
from coolsite.regions.building import build_region
from coolsite.regions.single_site import grid_access, place

# These only repeat the study.
ECHOES = ("country_figures", "reasons", "layers", "files")
region_of, DESIGNS = cache(build_region), Cache()


def digest(*parts):
    def text(part):
        if isinstance(part, pd.DataFrame):
            table = pd.DataFrame(part).drop(columns="geometry", errors="ignore")
            return repr([list(table), table.to_numpy().tolist()])
        return repr(part)

    return hashlib.sha256("".join(map(text, parts)).encode()).hexdigest()


def figures_of(result):
    tables = {n: t for n, t in vars(result).items() if isinstance(t, pd.DataFrame)}
    summary = {name: part for name, part in result.summary.items() if name not in ECHOES}
    return digest(summary, *(table for name, table in tables.items() if name != "assumptions"))


def prices_of(basis, cores, equipment):
    """Without the settings that only machines read, and the costs of sinks that are off."""
    own, tariff = basis.only((*cores, *equipment)), basis.tariff
    sinks = {name for name in SINKS if name in basis.offered} | {"cooling_tower"}
    sinks |= {"pond", "ground_loop"} if "pond_and_ground" in sinks else set()
    unused = {*SINKS, "soil_bed"} - sinks
    costs = {name: cost for name, cost in own.costs.items() if name not in unused}
    bills = tariff and (tariff.hourly_usd_per_kwh, tariff.is_up, replace(tariff, grid=None))
    return cores, equipment, replace(own, costs=costs, equipment=None, tariff=bills)


def loads_of(case):
    conditions = replace(case.conditions, tariff=None)
    return case.base_load, case.load_in(case.last_weather), conditions, case.years


def machines_of(case, basis, cores, equipment):
    found = []
    for core in cores:
        for sink in [] if case.why_not(core) else Screen(case, basis)._sinks(core):
            layout = case.last_layout(Kit(core, sink, equipment))
            if fields := [name for name in COLLECTORS if name in layout.sources]:
                layout = connected(layout, {fields[0]: 1.0, "waste_heat": 1.0}, 1.0)
            found.append((sink, layout.load_kw, layout.performance, layout.accessories))
            found.append(layout.storing_sinks(1.0))
    return key_of(found)


class Plan:
    """`on` is the plan whose plants are appraised, which by default is this one."""

    stages = ("sizing", "demand", "money", "machines", "minigrids", "siting")

    def __init__(self, study, on=None):
        self.study, self.on = study, on or self
        self.widest = pipeline.to_size(study)
        self.region = region_of(pipeline.region_inputs(study))

    @cached_property
    def markets(self):
        return find_markets(self.region, self.widest)

    @cached_property
    def batches(self):
        study, least_kw = self.widest, self.study.siting.smallest_plant_kw
        basis, found = pipeline.regional_basis(study, self.region), []
        market = next(iter(self.markets.values()))
        classes = design_library._Classes(basis, market.supply, market.prices.classes)
        bases = partial(classes.basis, basis.capital_weight)
        cores = tuple(filter(study.offers, CORES))
        for case in design_library._design_cases(self.region, self.markets, basis, least_kw):
            market = self.markets[case.service]
            own = design_library._batches(market, case.climate, cores, bases, least_kw)
            found += [(case, batch) for *_, batch in own]
        return found

    @cached_property
    def outcomes(self):
        """Of both plans."""
        return [
            self.sited(study) for study in {id(s): s for s in (self.study, self.widest)}.values()
        ]

    @cached_property
    def libraries(self):
        return pipeline.libraries_of(self.widest, self.region, silent, pipeline.HERE, DESIGNS)

    def sited(self, study):
        return pipeline.site_plants(study, self.region, self.on.libraries, silent)

    @cached_property
    def sizing(self):
        kits = [prices_of(b.basis, b.cores, b.equipment) for _, b in self.batches]
        return key_of(
            kits, [tuple(n for n in b.basis.offered if n in SINKS) for _, b in self.batches]
        )

    def costs(self):
        """As plants are appraised, of all that is in a kit or that a listed project would buy."""
        items = {
            n for _, b in self.batches for n in prices_of(b.basis, b.cores, b.equipment)[2].costs
        }
        costs = pipeline.outlook_of(self.study, self.region).costing.costs
        yield {name: costs[name] for name in items}
        projects = self.on.outcomes[-1].projects
        for number, rows in pd.concat([projects.best, projects.table]).groupby("design"):
            design, at = projects.designs[number], projects.placed(number, rows)
            for each in (design, *projects.valuers[number].library.baseline):
                yield {name: costs[name] for name in sizes_to_buy(each, at, self.study.project, 1)}

    @cached_property
    def money(self):
        outlook = pipeline.outlook_of(self.study, self.region)
        return digest(*(each.fixed.appraised(outlook).plants for each in self.on.outcomes))

    @cached_property
    def demand(self):
        region, markets = self.region, self.markets.values()
        wanted = [(m.catchments.hub, m.lasting_kw, m.goods, m.grid_year, m.heat) for m in markets]
        cases = list(dict.fromkeys(case for case, _ in self.batches))
        fuel = region.supply.energy_mwh, region.growth.crops
        wanted += [(m.travel_hours, m.price_factors, m.water_factor, m.carry_km) for m in markets]
        return key_of(wanted, fuel, list(map(loads_of, cases)))

    @cached_property
    def machines(self):
        kits = {(c, b.cores, b.equipment): b for c, b in self.batches if b.name == "options"}
        community = Community(np.ones(8760), 2.0, np.ones(8760))
        return [
            machines_of(case.supplied(b.basis.tariff, community), b.basis, *kit)
            for (case, *kit), b in kits.items()
        ]

    @cached_property
    def siting(self):
        none = pd.DataFrame(index=self.region.sites.index)
        result = tabulate(self.sited(self.study), site_prospects=none)
        return figures_of(result), self.widest is self.study

    @cached_property
    def minigrids(self):
        study, region = self.study, self.region
        basis = pipeline.regional_basis(study, region)
        outlook = pipeline.outlook_of(study, region)
        return study.minigrid.map and digest(
            pipeline.minigrids(region, study, outlook, basis, DESIGNS)
        )


class Site:
    stages = ("sizing", "demand", "village", "money", "machines", "tables", "whole")

    def __init__(self, study, on=None):
        self.study, self.on, self.premises = study, on or self, survey(study)
        self.approaches = options._approaches(self.premises)

    @cached_property
    def options(self):
        return options.compare_options(self.premises, silent)

    @cached_property
    def kits(self):
        return [prices_of(self.premises.basis, a.chillers, a.equipment) for a in self.approaches]

    @cached_property
    def sizing(self):
        sinks = [name for name in SINKS if self.study.offers(name)]
        return key_of(self.kits, sinks, self.study.given_sizes)

    def costs(self):
        costs = self.premises.outlook.costing.costs
        yield {name: costs[name] for *_, basis in self.kits for name in basis.costs}
        for plant in filter(None, (each.plant for each in self.fixed)):
            yield {name: costs[name] for name in plant.accounts.items_bought}
        case, study = self.premises.case, self.study
        for draft in baseline_drafts(case, self.premises.basis)[0]:
            if design := verify(draft, self.premises.basis):
                at = self.premises.placed(self.premises.mean_kw)
                yield {name: costs[name] for name in sizes_to_buy(design, at, study.project, 1)}

    @cached_property
    def demand(self):
        premises = self.premises
        of_site = premises.load.goods_per_kw, premises.whole_kw, premises.placed(1).grid_year
        return key_of(loads_of(premises.case), *of_site, premises.mill)

    @cached_property
    def village(self):
        study = self.study
        if study.site.households is None:
            return None
        grid = self.premises.minigrid
        return digest(grid.books(grid.alone, 1e3).columns())

    @cached_property
    def fixed(self):
        return [
            replace(
                each,
                plant=each.plant and replace(each.plant, premises=self.premises, unrounded=None),
            )
            for each in self.on.options
        ]

    @cached_property
    def money(self):
        plants = [each.plant for each in self.fixed if each.plant]
        groups = [(np.array([row]), plant.accounts) for row, plant in enumerate(plants)]
        return digest(appraise(Portfolio(groups), self.study.horizon.span + 1).plants)

    @cached_property
    def machines(self):
        case, basis = self.premises.case, self.premises.basis
        return [machines_of(case, basis, a.chillers, a.equipment) for a in self.approaches]

    @cached_property
    def tables(self):
        return figures_of(tabulate_site(self.premises, self.fixed, []))

    @cached_property
    def whole(self):
        return figures_of(tabulate_site(self.premises, self.options, []))


@pytest.fixture(scope="module")
def stages_of(own_cache):
    """Of a usual study, and of a changed one on the same plants."""
    known = {}

    def find(usual, changed):
        kind = Site if isinstance(usual, SiteStudy) else Plan
        before = known.get(id(usual)) or known.setdefault(id(usual), kind(usual))
        return before, kind(changed, before)

    return find


@pytest.fixture(scope="module", autouse=True)
def the_atlas_is_read_once():
    def once(find, by):
        found = {}

        def remembered(*given):
            if (key := key_of(given[:by])) not in found:
                found[key] = find(*given)
            return found[key]

        return remembered

    with pytest.MonkeyPatch.context() as patch:
        for name in ("locate", "read_country", "read_base_map"):
            patch.setattr(atlas, name, cache(getattr(atlas, name)))
        patch.setattr(grid_access, "supply_at", once(grid_access.supply_at, 2))
        patch.setattr(atlas, "read_normals", once(atlas.read_normals, 2))
        patch.setattr(place, "weather_year", once(place.weather_year, 3))
        yield
