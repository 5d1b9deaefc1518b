"""Writes plants/tables.json. Run it after any change to a cycle, or to a chiller's defaults."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from coolsite.plants import tables
from coolsite.plants.absorption import FINE_STEP_K, HeatDrivenChiller, duty_row, rated_duty
from coolsite.plants.catalogue import technology
from coolsite.plants.combustion import KG_PER_KMOL, enthalpy_series
from coolsite.plants.costs import CHILLERS
from coolsite.plants.settings import EquipmentSettings
from coolsite.plants.technologies import compression
from coolsite.regions.cold_chain.commodities import COMMODITIES
from coolsite.regions.cold_chain.rooms import ColdRoom
from coolsite.regions.demand import Building
from coolsite.regions.settings import DemandSettings

WARMEST_COOLING_C, WARMEST_CONDENSER_C = 62.0, 72.0


def supplies_c() -> list[float]:
    """Those of every service and commodity, on the defaults."""
    room = ColdRoom()
    of_rooms = {each.room_c - room.approach_k for each in COMMODITIES.values()}
    return sorted(
        {*of_rooms, room.ice_supply_c, Building().supply_c, DemandSettings().soil_supply_c}
    )


def entries() -> Iterator[tuple[tables.Tabulated, tuple]]:
    """Each function, with the arguments of one row."""
    yield from ((enthalpy_series, (gas,)) for gas in KG_PER_KMOL)
    compressor = compression.TECHNOLOGY
    for supply_c in supplies_c():
        evaporator_c = supply_c - compressor.evaporator_approach_k
        for condenser_c in np.arange(compressor.coldest_condenser_c, WARMEST_CONDENSER_C).tolist():
            yield compression.ideal_cycle, (compression.REFRIGERANT, evaporator_c, condenser_c)
    for name in CHILLERS:
        if isinstance(chiller := technology(name, EquipmentSettings()), HeatDrivenChiller):
            yield rated_duty, (chiller,)
            steps_c = np.arange(chiller.coldest_cooling_c, WARMEST_COOLING_C, FINE_STEP_K).tolist()
            for supply_c in supplies_c():
                if supply_c >= chiller.coldest_supply_c:
                    yield from ((duty_row, (chiller, supply_c, step_c)) for step_c in steps_c)


def main() -> None:
    found: dict[str, dict[str, list[float | None]]] = defaultdict(dict)
    for function, arguments in entries():
        table, row = function.keys(*arguments)
        values = function.afresh(*arguments)
        found[table][row] = [None if math.isnan(v) else float(f"{v:.12g}") for v in values]
    text = json.dumps(found, separators=(",", ":")).replace("],", "],\n").replace("},", "},\n")
    tables.FILE.write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
