"""The charts of any result, by the names that its outline and its published files give them."""

from ...planning.result import Comparison, Result, SiteResult
from .charts import Chart
from .comparison_charts import bars_of, maps_of
from .pathway_charts import charts_of_pathway
from .plan_charts import charts_of_plan
from .site_charts import charts_of_option
from .village_charts import charts_of_village


def charts_of(result: Result | SiteResult | Comparison, option: str = "") -> dict[str, Chart]:
    """Of a site study, those of this `option`, or else of all. The first has the village's."""
    if isinstance(result, Result):
        charts = charts_of_pathway(result) | charts_of_plan(result)
        return {f"chart-{name}": chart for name, chart in charts.items()}
    if isinstance(result, Comparison):
        # A scenario's name may not be fit for a file's.
        maps = {f"map-{n}": chart for n, chart in enumerate(maps_of(result).values(), start=1)}
        return {f"chart-{name}": chart for name, chart in bars_of(result).items()} | maps
    is_first = option in ("", result.options.option.iloc[0])
    return (charts_of_village(result) if is_first else {}) | {
        f"chart-{each}-{name}": chart
        for each in ([option] if option else result.options.option)
        for name, chart in charts_of_option(result, each).items()
    }
