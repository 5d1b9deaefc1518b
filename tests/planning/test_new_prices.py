"""A new price sizes again only what it touches, and the designs are those of a cold run."""

import pytest

from coolsite.planning.pipeline import HERE, libraries_of, region_of
from coolsite.planning.runtime.cache import Cache
from coolsite.planning.runtime.progress import silent
from coolsite.planning.simulation.design import plain
from coolsite.planning.sizing import batches
from coolsite.planning.sizing.basis import Basis
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study

KEYS = {"region.most_climates": 1, "technologies.compression": True}


@pytest.fixture(scope="module")
def designs():
    region = region_of(load_study("Nigeria/Kano", KEYS, Study))

    def found(keys, cache=None):
        study = load_study("Nigeria/Kano", KEYS | keys, Study)
        libraries = libraries_of(study, region, silent, HERE, cache or Cache(on_disk=False))
        return {
            (*where, part): list(map(plain, getattr(library, part)))
            for where, library in libraries.items()
            for part in ("options", "baseline", "on_pv")
        }

    return found


@pytest.fixture(scope="module")
def warm(designs):
    cache = Cache(on_disk=False)
    return cache, designs({}, cache)


@pytest.mark.parametrize(
    ("key", "touches"),
    [
        ("prices.grid_usd_per_kwh", lambda batch: batch.basis.tariff is not None),
        ("costs.pv.usd_per_unit", lambda batch: batch.name != "baseline"),
        ("costs.libr.usd_per_unit", lambda batch: "libr" in batch.cores),
        ("costs.boiler.usd_per_unit", lambda batch: "boiler" in batch.equipment),
    ],
)
@pytest.mark.slow
def test_a_new_price_sizes_only_what_it_touches(designs, warm, monkeypatch, key, touches):
    (cache, before), cold, sized = warm, designs({key: "*3"}), []
    size = batches._sized
    monkeypatch.setattr(
        batches, "_sized", lambda batch, case: sized.append(batch) or size(batch, case)
    )
    assert designs({key: "*3"}, cache) == cold != before
    assert sized and all(map(touches, sized))


@pytest.mark.slow
def test_no_price_that_a_batch_is_not_given_bears_on_it(designs, monkeypatch):
    more = ("accumulator", "gasifier", "gasifier_chp", "wood_boiler", "cogeneration")
    keys = {f"technologies.{name}": True for name in more}
    # So cheap that it passes the screen, with the storage that is built into it.
    keys |= {"costs.accumulator.usd_per_unit": 100}
    given_its_own = designs(keys)
    monkeypatch.setattr(Basis, "only", lambda basis, _: basis)
    monkeypatch.setattr(batches, "_only", Basis.only)
    assert designs(keys) == given_its_own
    assert "accumulator" in {d["kit"]["core"] for each in given_its_own.values() for d in each}
