"""Lays out the program's folder: Python, the pinned wheels, Coolsite and its command."""

import io
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
VERSION = "3.12"
LIBRARIES = Path("python/Lib/site-packages")


def run(*words: object) -> None:
    subprocess.run(list(map(str, words)), check=True)


def unpack_conda(specs: Iterable[str], prefix: Path) -> None:
    only = "--platform=win-64", "--channel=conda-forge", "--override-channels", "--no-deps"
    run("micromamba", "create", "--yes", "--quiet", "--always-copy", "-p", prefix, *only, *specs)


def lay_python(conda: Path, program: Path) -> None:
    lines = (HERE / "python.txt").read_text(encoding="utf-8").splitlines()
    unpack_conda([line for line in lines if not line.startswith("#")], conda)
    python = program / "python"
    for folder in ("DLLs", "Lib"):
        shutil.copytree(conda / folder, python / folder)
    for file in (conda / "python.exe", *conda.glob("*.dll"), *conda.glob("Library/bin/*.dll")):
        shutil.copy(file, python)
    # With this file Python looks nowhere else, whatever QGIS or Anaconda have set.
    paths = "Lib", "DLLs", "Lib/site-packages", "import site"
    (python / f"python{VERSION.replace('.', '')}._pth").write_text("\n".join(paths) + "\n")
    shutil.copy(HERE / "user_path.py", python)


def lay_wheels(work: Path, program: Path) -> None:
    """From a copy of the files that git knows, so that no stray one is shipped."""
    source = work / "source"
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    for name in filter(None, listed.split("\0")):
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, source / name)
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", work, source)
    run(
        *(sys.executable, "-m", "uv", "pip", "install", "--quiet", "--link-mode=copy"),
        *("--python-platform=x86_64-pc-windows-msvc", f"--python-version={VERSION}"),
        *("--only-binary=:all:", "--target", program / LIBRARIES),
        *("--constraint", ROOT / "constraints.txt", "--constraint", HERE / "constraints.txt"),
        *work.glob("coolsite-*.whl"),
    )
    # It names the folder in which the wheel was built.
    for record in (program / LIBRARIES).glob("coolsite-*/direct_url.json"):
        record.unlink()


def lay_command(program: Path) -> None:
    """distlib's launcher runs the archive at its own end, with the Python that its line names."""
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as script:
        script.writestr(zipfile.ZipInfo("__main__.py"), (HERE / "command.py").read_bytes())
    launcher = (files("distlib") / "t64.exe").read_bytes()
    line = rb"#!<launcher_dir>\..\python\python.exe -s" + b"\r\n"
    (program / "bin").mkdir()
    (program / "bin" / "coolsite.exe").write_bytes(launcher + line + archive.getvalue())
