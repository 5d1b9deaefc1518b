"""One file with the licence of everything that the installer holds."""

import json
import re
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

from .parts import LIBRARIES, ROOT

LICENCE = re.compile(r"licen[sc]e|copying|notice|copyright", re.IGNORECASE)


def _section(title: str, files: Iterable[Path]) -> str:
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in sorted(files)]
    return "\n\n".join([f"{'=' * 79}\n{title}\n{'=' * 79}", *texts])


def _of_wheel(wheel: Distribution) -> str:
    about = wheel.metadata
    kinds = [each for each in about.get_all("Classifier", []) if each.startswith("License")]
    stated = [*about.get_all("License-Expression", []), *kinds, *about.get_all("License", [])]
    paths = [Path(str(f.locate())) for f in wheel.files or () if LICENCE.search(str(f))]
    paths = [path for path in paths if path.suffix not in (".py", ".pyc") and path.is_file()]
    if not (stated or paths):
        raise ValueError(f"{wheel.name} states no licence.")
    return _section(" ".join([wheel.name, wheel.version, *stated[:1]]), paths)


def _of_conda(conda: Path) -> Iterator[str]:
    for record in sorted(conda.glob("conda-meta/*.json")):
        about = json.loads(record.read_bytes())
        texts = Path(about["extracted_package_dir"], "info", "licenses").rglob("*")
        yield _section(
            "{name} {version} {license}".format_map(about),
            [path for path in texts if path.is_file() and path.suffix.lower() != ".rtf"],
        )


def write_licences(conda: Path, program: Path) -> None:
    wheels = sorted(distributions(path=[str(program / LIBRARIES)]), key=lambda w: w.name.lower())
    sections = [
        _section("Coolsite", [ROOT / "LICENSE"]),
        _section("The atlas and its sources", [ROOT / "docs" / "data.md"]),
        *_of_conda(conda),
        *map(_of_wheel, [*wheels, distribution("distlib")]),
    ]
    (program / "LICENCES.txt").write_text("\n\n".join(sections), encoding="utf-8", newline="\r\n")
