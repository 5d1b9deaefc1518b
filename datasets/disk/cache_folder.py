"""Where finished work and downloads are kept between runs."""

import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from ..errors import InputError
from ..language import worded

DEFAULT_MB = 1000
_KINDS = ("work", "downloads")


def cache_folder(kind: str) -> Path | None:
    """None if the cache is switched off."""
    typed = os.environ.get("COOLSITE_CACHE", "").strip()
    if typed.lower() == "off":
        return None
    return (
        Path(typed).expanduser() if typed else platformdirs.user_cache_path("coolsite", False)
    ) / kind


def cached_files() -> list[tuple[Path, int]]:
    """Each with its size, the least recently used first."""
    found = []
    for folder in filter(None, map(cache_folder, _KINDS)):
        for path in folder.glob("coolsite-*"):
            # Another run may take any file away at any time.
            with suppress(OSError):
                found.append((path.stat().st_mtime, path, path.stat().st_size))
    return [(path, size) for _, path, size in sorted(found)]


def most_bytes() -> int:
    typed = os.environ.get("COOLSITE_CACHE_MB", "").strip() or str(DEFAULT_MB)
    if not typed.isdigit():
        raise InputError(
            worded('COOLSITE_CACHE_MB must be a whole number, not "{typed}".', typed=typed)
        )
    return int(typed) * 10**6


def trim(to_bytes: int) -> None:
    files = cached_files()
    over = sum(size for _, size in files) - to_bytes
    for path, size in files:
        if over > 0 or to_bytes == 0:
            with suppress(OSError):
                path.unlink()
        over -= size
