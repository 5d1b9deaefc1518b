"""What each kind of result says, in order. Pages, documents and the terminal only lay it out."""

from dataclasses import replace

from ...planning.result import Comparison, Result, SiteResult
from ..messages.names import region_name
from .blocks import Outline
from .comparison import outline_of_comparison
from .plan import outline_of_plan
from .site import outline_of_site


def outline_of(result: Result | SiteResult | Comparison) -> Outline:
    if isinstance(result, Result):
        return outline_of_plan(result)
    key = "site" if isinstance(result, SiteResult) else "region"
    result = replace(result, summary=result.summary | {key: region_name(result.summary[key])})
    return (
        outline_of_site(result) if isinstance(result, SiteResult) else outline_of_comparison(result)
    )
