"""Writes out the reasons of a result, in the columns and keys that programs read them from."""

import json
from dataclasses import replace
from functools import cache
from typing import Any

from ...datasets.language import word
from ...planning.result import Comparison, Result, SiteResult
from .basis import risk_names
from .names import COUNTRY_FIGURES, NEAR, capitalised, place_name, region_name, technology_name
from .places import why_of_sites
from .reasons import sentence, sentences
from .sentence import say


def in_words(result: Any) -> Any:
    """Reports do not read these, so that they can be written in any language."""
    summary, reasons = dict(result.summary), result.summary["reasons"]
    summary["notes"] = list(map(sentence, reasons["notes"]))
    if isinstance(result, Comparison):
        kinds = result.technologies.drop(columns="kind", errors="ignore")
        kinds.insert(1, "kind", kinds.technology.map(technology_name).map(capitalised))
        second = result.all_technologies and in_words(result.all_technologies)
        return replace(result, summary=summary, technologies=kinds, all_technologies=second)
    summary["inputs"] = {key: list(map(sentence, each)) for key, each in reasons["inputs"].items()}
    summary["country_figures"] = list(map(_named, summary["country_figures"]))
    if isinstance(result, SiteResult):
        summary["options"] = [
            each | {"label": sentence(each["title"]), "notes": list(map(sentence, each["reasons"]))}
            for each in summary["options"]
        ]
        return replace(result, summary=summary)
    return _of_plan(replace(result, summary=summary))


def with_names_in_words(result: Result) -> Result:
    """For a report."""
    if word(NEAR) == NEAR:
        return result

    return replace(
        result,
        summary=result.summary | {"region": region_name(result.summary["region"])},
        sites=result.sites.assign(name=result.sites["name"].map(place_name)),
        plants=result.plants.assign(site=result.plants.site.map(place_name)),
        all_technologies=result.all_technologies and with_names_in_words(result.all_technologies),
    )


def _named(figure: dict[str, Any]) -> dict[str, Any]:
    about, unit = COUNTRY_FIGURES[figure["key"]]
    return figure | {"about": say(about), "unit": say(unit, **figure | {"value": ""}).strip()}


def _of_plan(result: Result) -> Result:
    summary, sites, names = result.summary, result.sites, risk_names(result)
    summary["why_empty"] = sentences(summary["reasons"]["why_empty"]) or None
    summary["targets"] = [
        each | {"target": sentence(each["reason"])} for each in summary["targets"]
    ]
    if risk := summary["risk"]:
        summary["risk"] = risk | {
            "tornado": [row | {"about": names[row["key"]]} for row in risk["tornado"]]
        }

    @cache
    def limit(reason: str) -> str:
        return sentence(found) if (found := json.loads(reason).get("limit")) else ""

    texts = {
        "why": why_of_sites(sites),
        "best_design": sites.best_design_code.map(cache(technology_name)),
        "runner_up": sites.runner_up_code.map(cache(technology_name)),
        "binding_limit": sites.why_reason.map(limit),
    }
    second = result.all_technologies and in_words(result.all_technologies)
    return replace(
        result,
        sites=sites.assign(**texts).astype(dict.fromkeys(texts, "str")),
        all_technologies=second,
    )
