"""Everything that a run worked out, before it is put into tables."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ...regions.region import Region
from ...regions.services import Service
from ..economics.appraisal import Appraisal
from ..economics.markets import Market
from ..economics.outlook import Outlook
from ..siting.constraints import Constraint
from ..siting.projects import ProjectList
from ..siting.search import Solution
from ..sizing.design_library import DesignLibraries
from ..study.schema import Study
from .fixed_plan import FixedPlan


@dataclass(frozen=True, eq=False)
class Outcome:
    """The plants of the `appraisal` also have the columns of their projects.

    `without_rules` is the solution with no `siting.require` or `siting.forbid`, if those are set.
    """

    study: Study
    region: Region
    outlook: Outlook
    markets: dict[Service, Market]
    libraries: DesignLibraries
    projects: ProjectList
    constraints: list[Constraint]
    solution: Solution
    fixed: FixedPlan
    appraisal: Appraisal
    deliveries: pd.DataFrame
    without_rules: Solution | None = None

    @cached_property
    def served(self) -> pd.DataFrame:
        """Each `plant`, and each `site` in its catchment."""
        plants, tables = self.appraisal.plants, [pd.DataFrame({"plant": [], "site": []})]
        for service, group in plants.groupby("service"):
            members = self.markets[service].catchments.members[group.catchment.to_numpy()].tocoo()
            tables.append(pd.DataFrame({"plant": group.index[members.row], "site": members.col}))
        return pd.concat(tables).astype(int).sort_values(["plant", "site"], ignore_index=True)
