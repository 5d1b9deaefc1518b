"""Finished work, kept as JSON under the content of its inputs and of the code.

An entry appears in one step and is never changed, so runs may share the cache and may be killed.
A cache that cannot be read or written only costs time.
"""

import dataclasses
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path
from typing import Any

import numpy as np

from ...datasets.disk.cache_folder import cache_folder
from ...datasets.disk.saving import written_whole


@cache
def code_version() -> str:
    digest, root = hashlib.sha256(), Path(__file__).parents[2]
    for folder in ("planning", "plants", "regions"):
        for path in sorted((root / folder).rglob("*.py"), key=lambda path: path.parts):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def library_versions() -> dict[str, str]:
    """Of the libraries that a plain install brings. Those of the options bear on no result."""
    versions = {}
    for requirement in requires("coolsite") or []:
        if "extra ==" not in requirement:
            name = re.split(r"[^\w.-]", requirement)[0]
            # A library from another package manager may have no record of its version.
            with suppress(PackageNotFoundError):
                versions[name] = version(name)
    return versions


@cache
def _versions() -> str:
    return code_version() + json.dumps(library_versions(), sort_keys=True)


def key_of(*inputs: object) -> str:
    digest = hashlib.sha256(_versions().encode())

    def add(value: Any) -> None:
        if isinstance(value, np.ndarray):
            digest.update(f"{value.dtype}{value.shape}".encode() + value.tobytes())
        elif dataclasses.is_dataclass(value):
            add({part.name: getattr(value, part.name) for part in dataclasses.fields(value)})
        elif isinstance(value, dict | list | tuple):
            digest.update(b"(")
            for part in value.items() if isinstance(value, dict) else value:
                add(part)
            digest.update(b")")
        elif value is None or isinstance(value, str | int | float | Enum | np.generic):
            digest.update(repr(value).encode() + b",")
        else:
            raise TypeError(f"A {type(value).__name__} has no content to key a cache by.")

    add(inputs)
    return digest.hexdigest()[:40]


def _path(key: str) -> Path | None:
    folder = cache_folder("work")
    return folder and folder / f"coolsite-{key}.json"


@dataclass(frozen=True)
class Cache:
    """What this run has seen stays in memory, for its other scenarios."""

    on_disk: bool = True
    _seen: dict[str, Any] = field(default_factory=dict)

    def recall(self, key: str) -> Any:
        """None if there is no whole entry."""
        if key not in self._seen and self.on_disk and (path := _path(key)):
            with suppress(OSError, ValueError):
                check, _, text = path.read_text(encoding="utf-8").partition("\n")
                if check == _checksum(text):
                    self._seen[key] = json.loads(text)
                    path.touch()
        return self._seen.get(key)

    def keep(self, key: str, content: object) -> None:
        self._seen[key] = content
        if self.on_disk and (path := _path(key)):
            text = json.dumps(content)
            with suppress(OSError), written_whole(path) as part:
                part.write_text(f"{_checksum(text)}\n{text}", encoding="utf-8")


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
