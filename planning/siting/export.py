"""The siting model as a file that any solver reads."""

from pathlib import Path

import numpy as np
import pyomo.environ as pyo
from pyomo.opt import ProblemFormat

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...plants.arrays import Array
from .model import build_model
from .problem import SitingProblem

_NAMES = {
    "npv": "npv_usd",
    "least_cost": "cost_usd",
    "close_gap": "cost_usd",
    "co2": "co2_avoided_t",
    "people": "people",
    "benefit": "net_benefit_usd",
}
_FORMATS = {".lp": ProblemFormat.cpxlp, ".mps": ProblemFormat.mps}


def write_model(problem: SitingProblem, built: Array, goal: str, path: Path) -> None:
    """With its targets as plain constraints, lowered to what `built` reaches where that is less.

    An MPS file always minimises, as CBC and GLPK do not follow a word that says otherwise.
    """
    m, name, suffix = build_model(problem), _NAMES[goal], path.suffix.lower()
    for target, shortfall in zip(m.missed, np.maximum(problem.shortfalls(built), 0), strict=True):
        m.missed[target].fix(0)
        m.excused[target].setub(float(shortfall))
        m.excused[target].fix(float(shortfall))
    gain = m.objective.expr
    m.del_component(m.objective)
    if name == "cost_usd":
        m.add_component(name, pyo.Objective(expr=-gain))
    elif suffix == ".mps":
        m.add_component(f"minus_{name}", pyo.Objective(expr=-gain))
    else:
        m.add_component(name, pyo.Objective(expr=gain, sense=pyo.maximize))
    options = {"symbolic_solver_labels": True}
    if suffix == ".mps":
        options["skip_objective_sense"] = True
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        m.write(str(path), _FORMATS[suffix], io_options=options)
    except OSError as error:
        raise InputError(
            worded(
                "The model cannot be written to {path}: {strerror}.",
                path=path,
                strerror=error.strerror,
            )
        ) from None
