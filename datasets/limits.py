"""The most that is read. Each lies above real use, and keeps a wrong file from hanging a laptop."""

from pathlib import Path

from .errors import InputError
from .language import worded

GB = 10**9
TABLE_BYTES = GB // 2
STUDY_BYTES = 10**7
VECTOR_BYTES = GB
UNPACKED_BYTES = 2 * GB
DOWNLOAD_BYTES = 2 * GB
# The pixels under one region: India at 100 m has 1.3 billion in its frame.
PIXELS = 5 * 10**9
SITES = 2_000_000
CELLS = 500_000
FILES = 200
SCENARIOS = 1000
# Of the files of one key, in a result. India's people on a grid of 1 km fit in it.
KEPT_BYTES = 25 * 10**6


def require_size(path: Path, most_bytes: int) -> None:
    try:
        size = path.stat().st_size
    except FileNotFoundError:
        raise InputError(
            worded("{path} does not exist. Check its name and its folder.", path=path)
        ) from None
    except OSError as error:
        raise InputError(
            worded("{path} cannot be read: {strerror}.", path=path, strerror=error.strerror)
        ) from None
    if size > most_bytes:
        raise InputError(
            worded(
                "{path} holds {size:,.0f} MB, and the limit is {most_bytes:,.0f} MB. Cut it to "
                "the region, or remove the columns that are not needed.",
                path=path,
                size=size / 1000000.0,
                most_bytes=most_bytes / 1000000.0,
            )
        )
