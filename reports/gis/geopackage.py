"""The tables that have geometry, as the layers of one GeoPackage."""

from pathlib import Path

import pyogrio

from ...datasets.disk.gdal_paths import to_write
from ...planning.result import Comparison, Result, SiteResult
from ...planning.result.names import GEOMETRY, GEOPACKAGE
from .styles import add_styles


def write_layers(result: Result | SiteResult | Comparison, layers: list[str], folder: Path) -> None:
    if not layers:
        return
    try:
        with to_write(folder / GEOPACKAGE) as path:
            for layer in layers:
                pyogrio.write_dataframe(
                    getattr(result, layer),
                    path,
                    layer=layer,
                    geometry_type=GEOMETRY[layer],
                    promote_to_multi=GEOMETRY[layer].startswith("Multi"),
                    # Later versions make the QGIS of a few years ago warn.
                    dataset_options={"VERSION": "1.2"},
                )
            if isinstance(result, Result):
                add_styles(result, path)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from error
