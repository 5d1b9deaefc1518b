"""Installs the built installer under Wine, uses it as a planner would, and uninstalls it.

It needs Wine, micromamba and MinGW's C compiler.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from threading import Thread

import pandas as pd
import requests

from coolsite.planning import plan
from coolsite.reports import write_result

from .__main__ import INSTALLER, VERSION
from .parts import HERE, run, unpack_conda

REGION = "Gambia"
UCRT = "ucrt=10.0.26100.0=h57928b3_0"
PATH_KEY = r"HKCU\Environment"
OTHER_FOLDERS = ";".join(rf"C:\Another program {number}" for number in range(60))


def start(
    *words: object, cwd: Path | None = None
) -> tuple[subprocess.Popen[str], list[str], Thread]:
    """A program, its lines so far, and their reader. Python under Wine needs pipes, not files."""
    program = subprocess.Popen(
        ["wine", *map(str, words)],
        cwd=cwd,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    )
    lines: list[str] = []

    def read() -> None:
        for line in program.stdout or ():
            lines.append(line)

    (reader := Thread(target=read, daemon=True)).start()
    return program, lines, reader


def wine(*words: object, cwd: Path | None = None) -> str:
    program, lines, reader = start(*words, cwd=cwd)
    code = program.wait(timeout=1800)
    # Wine's own services may hold the pipe open.
    reader.join(2)
    if code:
        sys.exit(f"{program.args!r} ended with {code}:\n{''.join(lines)}")
    return "".join(lines)


def check(holds: object, claim: str) -> None:
    print("ok    " if holds else "FAILED", claim, flush=True)
    if not holds:
        sys.exit(1)


def prepare(prefix: Path) -> Path:
    """A Windows 10 with the C runtime that a real one has. It gives the user's folder."""
    os.environ.update(WINEPREFIX=str(prefix), WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml=")
    wine("winecfg", "-v", "win10")
    run("wineserver", "--wait")
    system = prefix / "drive_c" / "windows" / "system32"
    unpack_conda([UCRT], prefix / "ucrt")
    shutil.copy(prefix / "ucrt" / "ucrtbase.dll", system)
    stand_in = HERE / "process_prng.c", "-o", system / "bcryptprimitives.dll"
    run("x86_64-w64-mingw32-gcc", "-shared", *stand_in, "-ladvapi32")
    os.environ["WINEDLLOVERRIDES"] = "ucrtbase=n,b;wbemprox,mscoree,mshtml="
    (home,) = (user for user in prefix.glob("drive_c/users/*") if user.name != "Public")
    # Wine links this to the real one.
    if (documents := home / "Documents").is_symlink():
        documents.unlink()
        documents.mkdir()
    return home


def check_plan(coolsite: Path, work: Path) -> None:
    wine(coolsite, "plan", REGION, "--out", "étude", cwd=work)
    write_result(plan(REGION, cache=False), work / "linux")
    for part in (".", "all_technologies"):
        folders = [work / name / part for name in ("étude", "linux")]
        ours, theirs = (json.loads((each / "summary.json").read_bytes()) for each in folders)
        for name in ("capex_usd", "npv_usd", "subsidy_usd"):
            is_same = abs(ours[name] - theirs[name]) <= 1e-4 * abs(theirs[name])
            check(is_same, f"{part}: {name} is {ours[name]:,.0f}, and {theirs[name]:,.0f} on Linux")
        first, second = (pd.read_csv(each / "plants.csv") for each in folders)
        same = ["site_id", "build_year", "chiller"]
        check(first[same].equals(second[same]), f"{part}: the same {len(first)} plants")
    wine(coolsite, "report", "étude", "--language", "fr", cwd=work)
    made = {path.name for path in (work / "étude").glob("published*/*")}
    check(made >= {"report.docx", "brief.pdf", "workbook.xlsx"}, "the documents, in French")
    check("COP" in wine(coolsite, "validate"), "the machines against published figures")


def check_app(coolsite: Path, home: Path) -> None:
    study = home / "Documents" / "Coolsite" / "hotel" / "study.toml"
    study.parent.mkdir(parents=True)
    study.write_text("[site]\nlat = 13.45\nlon = -16.58\n", encoding="utf-8")
    with requests.Session() as session:
        app, lines, _ = start(coolsite, "app", "--port=0", "--no-browser")
        try:
            while not (found := re.search(r"(http://\S+?)/\?\S+", "".join(lines))):
                if app.poll() is not None:
                    sys.exit("".join(lines))
                time.sleep(1)
            session.trust_env, session.headers["Origin"] = False, found[1]
            check("hotel" in session.get(found[0]).text, "the app lists a study in Documents")
            form = session.get(f"{found[1]}/study/hotel").text
            version = re.findall(r'name="version" value="(\w+)"', form)[0]
            job = session.post(f"{found[1]}/study/hotel/run", {"version": version}).url
            while "data-again" in session.get(f"{job}/progress").text:
                time.sleep(1)
            check("/result/" in session.get(job).url, "the app runs it")
        finally:
            subprocess.call(["wineserver", "--kill"])
    check(not any((home / "Documents").rglob("coolsite-*")), "no cache in Documents")
    check(any((home / "AppData").glob("Local/coolsite/Cache/work/*")), "the cache in AppData")


def user_path() -> str:
    return wine("reg", "query", PATH_KEY, "/v", "Path").split("SZ", 1)[1].strip()


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def main() -> None:
    if not INSTALLER.exists():
        sys.exit("Run `make windows` first.")
    for name in [name for name in os.environ if name.startswith(("COOLSITE_", "PYTHON"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as folder:
        home = prepare(Path(folder, "wine"))
        program = home / "AppData" / "Local" / "Programs" / "Coolsite"
        coolsite = program / "bin" / "coolsite.exe"
        wine(INSTALLER, "/S")
        run("wineserver", "--wait")
        check(VERSION in wine("cmd", "/c", "coolsite", "--version"), "`coolsite` is a command")
        check(any(home.rglob("Start Menu/Programs/Coolsite.lnk")), "a Start menu entry")
        check("GDAL" in (program / "LICENCES.txt").read_text(encoding="utf-8"), "the licences")
        check_plan(coolsite, home / "Documents")
        check_app(coolsite, home)

        (own := program / "my study.toml").write_text("# Mine\n", encoding="utf-8")
        studies, stale = contents(home / "Documents"), program / "python" / "Lib" / "old.py"
        stale.touch()
        wine("reg", "add", PATH_KEY, "/v", "Path", "/d", OTHER_FOLDERS, "/f")
        wine(INSTALLER, "/S")
        check(not stale.exists() and VERSION in wine(coolsite, "--version"), "an upgrade")
        wine(program / "uninstall.exe", "/S")
        run("wineserver", "--wait")
        check(list(program.iterdir()) == [own], "the uninstaller leaves only the user's file")
        check(not any(home.rglob("Coolsite.lnk")), "no Start menu entry is left")
        check(user_path() == OTHER_FOLDERS, "a long PATH is as it was")
        check(contents(home / "Documents") == studies, "the studies are as they were")
        run("wineserver", "--wait")


if __name__ == "__main__":
    main()
