import numpy as np
import pytest

from coolsite.plants.equipment import Carrier


@pytest.fixture
def audit():
    """Checks one plant's year against the first law and against the sizes of its equipment."""

    def check(plant, year):
        layout, slack = plant.layout, 1e-6 * year.load.max()
        net = dict.fromkeys([Carrier.COLD, Carrier.HEAT, Carrier.POWER], 0.0)
        net[Carrier.COLD] = year.made[layout.core] + year.unmet - year.load
        net[layout.drive] = -year.taken[layout.core]
        net[Carrier.POWER] = net[Carrier.POWER] - sum(year.power.values()) - year.sold - year.dumped
        for name, source in layout.sources.items():
            net[source.makes] = net[source.makes] + year.made[name]
        for name, storage in layout.storages.items():
            level, size = year.level[name], plant.sizes.get(name, 0)
            charge, discharge = year.taken[name], year.made[name]
            net[storage.holds] = net[storage.holds] + discharge - charge
            kept = np.append(0, level[:-1]) * (1 - storage.loss_per_hour)
            gained = charge * storage.one_way_efficiency - discharge / storage.one_way_efficiency
            assert np.abs(kept + gained - level).max() <= slack, name
            assert -slack <= level.min() <= level.max() <= size * storage.usable_share + slack, name
        for carrier, kw in net.items():
            assert np.abs(kw).max() <= slack, carrier
        for name in layout.performance.keys() & set(layout.sized):
            most_kw = layout.hourly(name, "available_kw") * plant.sizes.get(name, 0)
            assert (year.made[name] <= most_kw + slack).all(), name
            assert (year.made[name] >= -slack).all(), name
        full_load_input = year.made[layout.core] * layout.hourly(layout.core, "input_per_kwh")
        assert year.taken[layout.core].sum() == pytest.approx(full_load_input.sum(), rel=0.25)

    return check
