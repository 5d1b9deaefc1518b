"""Reads a user's text file, however their editor saved it."""

import gzip
import locale
import zlib
from pathlib import Path

import puremagic
from charset_normalizer import from_bytes

from . import limits
from .errors import InputError


def formats_of(raw: bytes) -> set[str]:
    """The suffixes that a file with this content may have, whatever it is called."""
    try:
        return {match.extension for match in puremagic.magic_string(raw[:4096])}
    except (puremagic.PureError, ValueError):
        return set()


def read_bytes(path: Path) -> bytes:
    """A gzip file is unpacked."""
    try:
        if ".gz" not in formats_of(raw := path.read_bytes()):
            return raw
        with gzip.open(path) as file:
            raw = file.read(limits.TABLE_BYTES + 1)
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{path} is a damaged archive: {error}.") from None
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check its name and its folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if len(raw) > limits.TABLE_BYTES:
        raise InputError(f"{path} unpacks to more than {limits.TABLE_BYTES / limits.GB:g} GB.")
    return raw


def read_text(path: Path) -> str:
    """The file's text with plain line ends and spaces.

    Old Windows programs mark no encoding. Their files are read in this computer's code page, or
    where it has none in the Western one.
    """
    encodings = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", locale.getencoding(), "cp1252"]
    found = from_bytes(
        read_bytes(path), cp_isolation=encodings, threshold=1, preemptive_behaviour=False
    ).best()
    if found is None or "\0" in (text := str(found)):
        raise InputError(f"{path} is not plain text. Save it as text in UTF-8.")
    return text.replace("\N{NO-BREAK SPACE}", " ").replace("\r\n", "\n").replace("\r", "\n")
