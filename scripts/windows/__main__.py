"""Builds dist/coolsite-VERSION-windows.exe. It needs git, micromamba and NSIS."""

import shutil
import sys
import tomllib
from pathlib import Path

from PIL import Image, ImageDraw

from .licences import write_licences
from .parts import HERE, ROOT, lay_command, lay_python, lay_wheels, run
from .trimming import trim

MOST_MB = 200
WORK = ROOT / "build" / "windows"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
INSTALLER = ROOT / "dist" / f"coolsite-{VERSION}-windows.exe"


def draw_icon(path: Path) -> None:
    icon, arm = Image.new("RGBA", (256, 256)), Image.new("L", (256, 256))
    ImageDraw.Draw(icon).rounded_rectangle((0, 0, 255, 255), 48, "#0072b2")
    for line in ((128, 128, 128, 28), (98, 44, 128, 74, 158, 44)):
        ImageDraw.Draw(arm).line(line, 255, 16)
    for turn in range(0, 360, 60):
        icon.paste("white", mask=arm.rotate(turn, Image.Resampling.BICUBIC))
    icon.save(path)


def lay_out() -> Path:
    shutil.rmtree(WORK, ignore_errors=True)
    (program := WORK / "program").mkdir(parents=True)
    lay_python(WORK / "conda", program)
    lay_wheels(WORK, program)
    lay_command(program)
    write_licences(WORK / "conda", program)
    trim(program)
    draw_icon(program / "coolsite.ico")
    return program


def main() -> None:
    if missing := [name for name in ("git", "micromamba", "makensis") if not shutil.which(name)]:
        sys.exit(f"Install {' and '.join(missing)} first. Debian has makensis in its package nsis.")
    program = lay_out()
    INSTALLER.parent.mkdir(exist_ok=True)
    names = {"VERSION": VERSION, "PROGRAM": program, "INSTALLER": INSTALLER}
    defined = [f"-D{name}={value}" for name, value in names.items()]
    run("makensis", "-V2", "-INPUTCHARSET", "UTF8", *defined, HERE / "installer.nsi")
    print(f"{INSTALLER.relative_to(ROOT)}: {(mb := INSTALLER.stat().st_size / 1e6):.0f} MB")
    if mb > MOST_MB:
        sys.exit(f"That is over {MOST_MB} MB, and many users have a poor connection.")


if __name__ == "__main__":
    main()
