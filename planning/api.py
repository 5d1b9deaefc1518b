"""The entry points for programs. Each checks its study before it loads anything heavy."""

import os
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from ..datasets.errors import InputError, nearest
from ..datasets.language import worded
from ..datasets.reasons import Reason
from .inputs import as_files
from .result import Comparison, Result, SiteResult
from .runtime.progress import Progress, silent, stage
from .runtime.workers import worker_pool
from .study.io import Source, load_scenarios, load_study
from .study.schema import Study
from .study.site import SiteStudy

FOR_DESIGNS = (f"{__package__}.pipeline", f"{__package__}.simulation.hourly_loop")


def plan(
    study: str | os.PathLike[str],
    overrides: Mapping[str, object] | None = None,
    *,
    progress: Progress = silent,
    scheduler: str | None = None,
    cache: bool = True,
    extra_constraints: Callable[[Any, Any], object] | None = None,
    write_model: str | os.PathLike[str] | None = None,
) -> Result:
    """Plan a country ("Nigeria"), a state ("Nigeria/Kano") or a study file.

    `overrides` maps the study's dotted keys to values, as `--set` does. A DataFrame or a
    GeoDataFrame serves for any file. `progress` is called with
    the name of a stage, the steps done and the steps in all. `scheduler` is the address of a Dask
    cluster to work on. Without `cache`, earlier work is neither used nor kept.

    `extra_constraints(model, projects)` may add to the Pyomo model of siting, and `write_model`
    names a .lp or .mps file for that model: see docs/modelling.md. Bad input raises `InputError`.
    """
    model_file = None if write_model is None else Path(write_model).expanduser()
    if model_file is not None and model_file.suffix.lower() not in (".lp", ".mps"):
        raise InputError(
            worded(
                "The model's file must end in .lp or .mps, and {name} does not.",
                name=model_file.name,
            )
        )

    with as_files(overrides) as given:
        checked = load_study(study, given.overrides, Study)
        with worker_pool(scheduler) as workers:
            with stage("Loading", progress):
                workers.load(*FOR_DESIGNS)
                from .pipeline import RunOptions, both_plans
            options = RunOptions(cache, extra_constraints, model_file)
            return _in_words(
                given.kept_in(both_plans(checked, progress, workers, options), checked)
            )


def appraise(result: Result, overrides: Mapping[str, object] | None = None) -> Result:
    """The same plants, with the same ids, under other prices, costs, use or finance.

    Fees that follow the baseline move with its prices, but stay as planned when the use changes.
    A key that would change the plants themselves raises `InputError`.
    """
    if not isinstance(result, Result):
        raise InputError(
            worded("Only a regional plan can be appraised. For a site, run its study again.")
        )
    from .postprocess.repricing import repriced

    return _in_words(repriced(result, overrides or {}))


def plan_scenarios(
    study: str | os.PathLike[str],
    overrides: Mapping[str, object] | None = None,
    *,
    only: Collection[str] = (),
    progress: Progress = silent,
    scheduler: str | None = None,
    cache: bool = True,
) -> dict[str, Result]:
    """Plan the study's scenarios, or the shipped ones if it has none. The rest is as for `plan`.

    `only` names those to run beside the reference.
    """
    with as_files(overrides) as given:
        studies = load_scenarios(study, given.overrides)
        for name in set(only) - studies.keys():
            raise InputError(
                worded(
                    'There is no scenario "{name}". Did you mean "{hint}"?',
                    name=name,
                    hint=nearest(name, studies),
                )
            )
        studies = {
            name: s for name, s in studies.items() if not only or name in ("reference", *only)
        }

        with worker_pool(scheduler) as workers:
            with stage("Loading", progress):
                workers.load(*FOR_DESIGNS)
                from .runtime.cache import Cache
                from .scenarios import run_scenarios

            results = run_scenarios(studies, progress, workers, Cache(on_disk=cache))
        return {
            name: _in_words(given.kept_in(each, studies[name])) for name, each in results.items()
        }


def compare(results: Mapping[str, Result]) -> Comparison:
    """Set plans side by side under these names. The first is the reference."""
    from .postprocess.comparison import side_by_side

    return _in_words(side_by_side(results))


def assess_site(
    study: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, object] | None = None,
    *,
    plant: str | None = None,
    progress: Progress = silent,
) -> SiteResult:
    """Compare the ways to cool one place.

    `study` is a site file, or with `plant` the result folder of a plan. Without it, `overrides`
    must give `site.lat` and `site.lon`. The rest is as for `plan`.
    """
    source: Source = study
    notes: list[Reason] = []
    if plant is not None:
        from .feasibility.reopen import plant_as_site

        if study is None:
            raise InputError(
                worded("Give the folder of the plan that {plant} belongs to.", plant=plant)
            )
        source, notes = plant_as_site(Path(study), plant)
    elif study is not None and Path(study).is_dir():
        raise InputError(
            worded(
                "{study} is a folder. To open a plant of its plan, add --plant P0001.", study=study
            )
        )
    with as_files(overrides) as given:
        checked = load_study(source, given.overrides, SiteStudy)

        with stage("Loading", progress):
            from .feasibility.options import compare_options
            from .feasibility.premises import survey
            from .feasibility.tables import tabulate_site
            from .feasibility.village import with_minigrid

        premises = survey(checked)
        try:
            result = tabulate_site(premises, options := compare_options(premises, progress), notes)
        except InputError as error:
            from ..reports.messages.reasons import sentences

            raise (
                InputError(f"{error} {sentences(error.reasons)}") if error.reasons else error
            ) from None
        result = with_minigrid(result, premises, options, progress)
        return _in_words(given.kept_in(result, checked))


def _in_words(result: Any) -> Any:
    """The engine gives reasons. Programs also get them in words, as `notes` and `why`."""
    from ..reports.messages.stored import in_words

    return in_words(result)
