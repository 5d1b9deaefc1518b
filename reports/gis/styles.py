"""The QGIS styles of a plan's layers."""

from pathlib import Path
from xml.sax.saxutils import quoteattr

import pandas as pd
import pyogrio

from ...planning.result import Result
from ..figures.palette import classify
from ..figures.plant_kinds import colours_of, kind_name


def _symbol(number: int, kind: str, colour: str, filled: bool = True, size: str = "") -> str:
    layer = {"marker": "SimpleMarker", "fill": "SimpleFill"}[kind]
    options = {
        "color": colour,
        "outline_color": "#56626b",
        "outline_width": "0.15",
        "style": "solid" if filled else "no",
        "size": "1.2",
    }
    listed = "".join(
        f'<Option name="{name}" type="QString" value="{value}"/>' for name, value in options.items()
    )
    sized = (
        '<data_defined_properties><Option type="Map"><Option name="properties" '
        'type="Map"><Option name="size" type="Map">'
        '<Option name="active" type="bool" value="true"/><Option name="expression" '
        f'type="QString" value={quoteattr(size)}/>'
        '<Option name="type" type="int" '
        'value="3"/></Option></Option></Option></data_defined_properties>'
    ) * bool(size)
    return (
        f'<symbol name="{number}" type="{kind}"><layer class="{layer}" enabled="1"><Option '
        f'type="Map">{listed}</Option>{sized}</layer></symbol>'
    )


def _graduated(values: pd.Series, kind: str, colour_map: str) -> str:
    classes = classify(values[values > 0], colour_map)
    edges = [0, *classes.breaks, float(values.max()) if len(values) else 0]
    ranges = "".join(
        f'<range lower="{edges[n]}" upper="{edges[n + 1]}" symbol="{n}" label={quoteattr(label)} '
        'render="true"/>'
        for n, label in enumerate(classes.labels)
    )
    symbols = "".join(_symbol(n, kind, colour) for n, colour in enumerate(classes.colours))
    return (
        '<renderer-v2 type="graduatedSymbol" '
        f'attr="{values.name}"><ranges>{ranges}</ranges><symbols>{symbols}</symbols></renderer-v2>'
    )


def add_styles(result: Result, path: Path) -> None:
    """QGIS applies the default style that it finds for each layer in this table."""
    colours = colours_of(result)
    pairs = result.plants[["chiller", "energy_source"]].value_counts().index
    categories = "".join(
        f'<category value="{a} {b}" symbol="{n}" label={quoteattr(kind_name(a, b))} render="true"/>'
        for n, (a, b) in enumerate(pairs)
    )
    markers = "".join(
        _symbol(n, "marker", c, size='1 + sqrt("cooling_kw" + "orc_kw") / 12')
        for n, c in enumerate(colours.values())
    )
    outline = (
        "<renderer-v2 "
        'type="singleSymbol">'
        f"<symbols>{_symbol(0, 'fill', '#ffffff', filled=False)}</symbols></renderer-v2>"
    )
    renderers = {
        "plants": (
            '<renderer-v2 type="categorizedSymbol" '
            """attr="chiller || ' ' || energy_source">"""
            f"<categories>{categories}</categories><symbols>{markers}</symbols></renderer-v2>"
        ),
        "sites": _graduated(result.sites.population, "marker", "Purples"),
        "supply": _graduated(
            result.supply[f"available_t_{result.summary['base_year']}"], "fill", "Greens"
        ),
        "catchments": outline,
        "states": outline,
    }
    styles = pd.DataFrame(
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": layer,
            "f_geometry_column": "geom",
            "styleName": layer,
        }
        | {
            "styleQML": (
                f'<!DOCTYPE qgis><qgis version="3.22" styleCategories="Symbology">{renderer}</qgis>'
            ),
            "styleSLD": "",
        }
        | {
            "useAsDefault": True,
            "description": "",
            "owner": "",
            "ui": "",
            "update_time": "2000-01-01T00:00:00Z",
        }
        for layer, renderer in renderers.items()
    )
    pyogrio.write_dataframe(styles, path, layer="layer_styles", layer_options={"FID": "id"})
