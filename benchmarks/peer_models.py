"""The plant as PyPSA and as oemof.solph state it. Each gives its least annual cost, by HiGHS."""

import logging
import warnings
from typing import Any

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pypsa
from oemof import solph

from coolsite.planning.sizing.statement import UNMET_USD_PER_KWH
from coolsite.plants.equipment import Carrier

from .one_plant import Problem

COLD, AMPLE_KW = str(Carrier.COLD), 1e3
CARRIERS = (COLD, str(Carrier.HEAT), str(Carrier.POWER))

logging.disable(logging.WARNING)
warnings.simplefilter("ignore")


def by_pypsa(problem: Problem, method: str) -> float:
    """A link's flow is what the machine makes, and its other ports draw what that takes."""
    network = pypsa.Network()
    network.set_snapshots(range(len(problem.weight)))
    network.snapshot_weightings["objective"] = problem.weight.astype(float)
    for carrier in CARRIERS:
        network.add("Bus", carrier)
    network.add("Load", "load", bus=COLD, p_set=problem.load_kw)
    network.add("Generator", "unmet", bus=COLD, p_nom=AMPLE_KW, marginal_cost=UNMET_USD_PER_KWH)
    sized = {}
    for name, machine in problem.machines.items():
        common: dict[str, Any] = {
            "p_nom_extendable": True,
            "capital_cost": problem.size_usd[name],
            "marginal_cost": machine.usd,
            "p_max_pu": machine.available,
        }
        if not machine.takes and machine.most_kw is None:
            network.add("Generator", name, bus=machine.makes, **common)
            sized[name] = "Generator"
            continue
        network.add("Bus", name)
        most_kw = AMPLE_KW if machine.most_kw is None else machine.most_kw
        network.add("Generator", f"{name} supply", bus=name, p_nom=1, p_max_pu=most_kw)
        for port, (carrier, kwh) in enumerate(machine.takes.items(), start=2):
            common |= {f"bus{port}": carrier, f"efficiency{port}": -kwh}
        network.add("Link", name, bus0=name, bus1=machine.makes, **common)
        sized[name] = "Link"
    for name, storage in problem.storages.items():
        usd = problem.size_usd[name]
        if storage.one_way_efficiency == 1:
            network.add(
                "Store", name, bus=str(storage.holds), e_nom_extendable=True, e_cyclic=True,
                e_max_pu=storage.usable_share, standing_loss=storage.loss_per_hour,
                capital_cost=usd,
            )  # fmt: skip
        else:
            network.add(
                "StorageUnit", name, bus=str(storage.holds), p_nom_extendable=True,
                max_hours=storage.usable_share / storage.kw_per_kwh, cyclic_state_of_charge=True,
                efficiency_store=storage.one_way_efficiency, standing_loss=storage.loss_per_hour,
                efficiency_dispatch=storage.one_way_efficiency,
                capital_cost=usd / storage.kw_per_kwh,
            )  # fmt: skip

    def add_backup(network: pypsa.Network, _: object) -> None:
        coefficients = [
            machine.backup * network.model[f"{sized[name]}-p_nom"].sel(name=name)
            for name, machine in problem.machines.items()
        ]
        network.model.add_constraints(sum(coefficients[1:], coefficients[0]) >= 0, name="backup")

    options = {"solver": method, "threads": 1, "output_flag": False}
    _, ended = network.optimize(
        extra_functionality=add_backup, solver_options=options, io_api="direct"
    )
    assert ended == "optimal", ended
    assert network.objective is not None
    return float(network.objective)


def by_oemof(problem: Problem, method: str) -> float:
    hours = pd.date_range("2023-01-01", periods=len(problem.weight), freq="h")
    system = solph.EnergySystem(timeindex=hours, infer_last_interval=True)
    bus, parts = {carrier: solph.Bus(carrier) for carrier in CARRIERS}, solph.components
    unmet = solph.Flow(variable_costs=UNMET_USD_PER_KWH * problem.weight)
    system.add(
        *bus.values(),
        parts.Sink("load", inputs={bus[COLD]: solph.Flow(nominal_capacity=1, fix=problem.load_kw)}),
        parts.Source("unmet", outputs={bus[COLD]: unmet}),
    )
    nodes = {}
    for name, machine in problem.machines.items():
        made = solph.Flow(
            nominal_capacity=solph.Investment(ep_costs=problem.size_usd[name]),
            maximum=machine.available,
            variable_costs=machine.usd * problem.weight,
        )
        takes = {bus[carrier]: kwh for carrier, kwh in machine.takes.items()}
        if machine.most_kw is not None:
            own, limit = solph.Bus(f"{name} bus"), solph.Flow(1, maximum=machine.most_kw)
            system.add(own, parts.Source(f"{name} supply", outputs={own: limit}))
            takes[own] = np.ones(len(hours))
        inputs, outputs = {source: solph.Flow() for source in takes}, {bus[machine.makes]: made}
        nodes[name] = (
            parts.Converter(name, inputs=inputs, outputs=outputs, conversion_factors=takes)
            if takes
            else parts.Source(name, outputs=outputs)
        )
        system.add(nodes[name])
    for name, storage in problem.storages.items():
        rate = storage.kw_per_kwh if storage.one_way_efficiency < 1 else None
        charge, discharge = (solph.Flow(solph.Investment() if rate else None) for _ in range(2))
        system.add(
            parts.GenericStorage(
                name, inputs={bus[str(storage.holds)]: charge},
                outputs={bus[str(storage.holds)]: discharge},
                nominal_capacity=solph.Investment(ep_costs=problem.size_usd[name]),
                max_storage_level=storage.usable_share, loss_rate=storage.loss_per_hour,
                inflow_conversion_factor=storage.one_way_efficiency,
                outflow_conversion_factor=storage.one_way_efficiency,
                invest_relation_input_capacity=rate, invest_relation_output_capacity=rate,
            )
        )  # fmt: skip
    model = solph.Model(system)
    sizes = model.InvestmentFlowBlock.invest
    model.backup = pyo.Constraint(
        expr=sum(m.backup * sizes[nodes[n], bus[m.makes], 0] for n, m in problem.machines.items())
        >= 0
    )
    model.solve("highs", cmdline_options={"solver": method, "threads": 1, "output_flag": False})
    return float(pyo.value(model.objective))
