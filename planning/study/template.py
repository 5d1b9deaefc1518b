"""The short study that `coolsite init` writes."""

import itertools
import textwrap
from pathlib import Path

import tomli_w

from ...datasets.errors import InputError
from ...datasets.language import worded
from .keys import keys_of
from .parsing import FORMAT_VERSION
from .schema import Study

# Each key that a first study is likely to change, with an example where it has no default.
_SHOWN: dict[str, object] = {
    "region.boundary": "states.geojson",
    "layers.population": "people.tif",
    "layers.state_population": "census.csv",
    "layers.crops": "harvests.csv",
    "layers.weather": "city.epw",
    "layers.demand": "markets.csv",
    "layers.candidates": "plots.csv",
    "layers.grid_lines": "lines.gpkg",
    "stock.storage_t": 5000,
    "goal.gap_share": None,
    "prices.diesel_usd_per_litre": None,
    "prices.residue_usd_per_t": None,
    "prices.grid_usd_per_kwh": None,
    "grid.coverage": None,
    "finance.discount_rate": None,
    "policy.budget_usd": 2_000_000,
    "policy.carbon_price_usd_per_t": None,
    "technologies.compression": None,
}
_HEAD = """\
# A Coolsite study. Take the # off a line to use it. Paths start from this file's folder, with /.
#   coolsite check study.toml    says what it understood
#   coolsite fetch study.toml    downloads better public layers
#   coolsite plan study.toml     writes the plan; its own study.toml lists every key
"""
_TAIL = """
# coolsite scenarios study.toml runs a set of scenarios, or your own, such as:
# [scenarios.high_diesel_price]
# prices.diesel_usd_per_litre = 1.5
"""


def write_starter(study: Study, folder: Path) -> Path:
    """With each of the country's figures, under its source and likely range."""
    keys, lines = keys_of(study), [_HEAD, f"format_version = {FORMAT_VERSION}"]
    shown = [name for name in keys if name in ("region.name", *_SHOWN, *study.country)]
    for section, names in itertools.groupby(shown, lambda name: name.rpartition(".")[0]):
        lines += ["", f"[{section}]"]
        for name in names:
            example, figure = _SHOWN.get(name), keys[name].figure
            entry = tomli_w.dumps({name.rpartition(".")[2]: example or keys[name].value}).strip()
            lines.append(f"{'# ' * bool(example) + entry:<34} # {figure.about}")
            if name in study.country:
                likely = "likely {:g} to {:g}; ".format(*figure.likely) if figure.likely else ""
                lines += [f"{'':<34} #   {s}" for s in textwrap.wrap(likely + figure.source, 62)]
    path = folder / "study.toml"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n" + _TAIL)
    except FileExistsError as error:
        raise InputError(
            worded(
                "{filename} is there already, and is left alone. Choose another folder.",
                filename=error.filename,
            )
        ) from None
    except OSError as error:
        raise InputError(
            worded("{path} cannot be written: {strerror}.", path=path, strerror=error.strerror)
        ) from None
    return path
