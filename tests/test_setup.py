"""`make test` installs the programs that the tests run. The package manager here is a mock."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROGRAMS = ("git", "soffice", "cbc", "glpsol", "chromium")


def set_up(folder, *present):
    for name in ("sh", "env", "id"):
        (folder / name).symlink_to(shutil.which(name))
    for name in present:
        body = 'exec "$@"' if name == "sudo" else f'echo "$@" >> "{folder}/asked"'
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    steps = subprocess.check_output(["make", "--dry-run", "test"], cwd=ROOT, text=True).splitlines()
    (step,) = (line for line in steps if line.startswith("sh "))
    return subprocess.run(
        step.split(),
        cwd=ROOT,
        env={"PATH": str(folder)},
        capture_output=True,
        text=True,
        check=False,
    )


def test_only_what_is_missing_is_installed(tmp_path):
    assert set_up(tmp_path, "apt-get", "sudo", "git", "cbc").returncode == 0
    packages = (tmp_path / "asked").read_text().splitlines()[-1].split()[-3:]
    assert packages == ["libreoffice-calc", "glpk-utils", "chromium"]


def test_a_computer_that_has_them_all_needs_no_package_manager(tmp_path):
    assert set_up(tmp_path, *PROGRAMS).returncode == 0


def test_without_a_package_manager_the_missing_programs_are_named(tmp_path):
    done = set_up(tmp_path, *PROGRAMS[1:])
    assert done.returncode == 1 and done.stdout == "The tests need these programs: git\n"
