"""Reads a user's text file, however their editor saved it."""

import gzip
import locale
import re
import zlib
from math import inf
from pathlib import Path

import puremagic
from charset_normalizer import from_bytes
from charset_normalizer.utils import iana_name

from . import limits
from .errors import InputError
from .language import worded

# An accented letter of UTF-8, as the Western code page shows it.
_GARBLED = re.compile("Ã[\xa0-\xbf]")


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
        raise InputError(
            worded("{path} is a damaged archive: {error}.", path=path, error=error)
        ) from None
    except FileNotFoundError:
        raise InputError(
            worded("{path} does not exist. Check its name and its folder.", path=path)
        ) from None
    except OSError as error:
        raise InputError(
            worded("{path} cannot be read: {strerror}.", path=path, strerror=error.strerror)
        ) from None
    if len(raw) > limits.TABLE_BYTES:
        raise InputError(
            worded(
                "{path} unpacks to more than {TABLE_BYTES:g} GB.",
                path=path,
                TABLE_BYTES=limits.TABLE_BYTES / limits.GB,
            )
        )
    return raw


def read_text(path: Path) -> str:
    """The file's text with plain line ends and spaces.

    Old Windows programs mark no encoding. Their files are read in this computer's code page, or
    where it has none in the Western one.
    """
    usual = ["utf_8", iana_name(locale.getencoding(), strict=False), "cp1252"]
    tried = [*usual, "utf_16", "utf_16_le", "utf_16_be"]
    found = from_bytes(
        read_bytes(path), cp_isolation=tried, threshold=inf, preemptive_behaviour=False
    )
    # The library's own ranking may put a code page before UTF-8, in a short file.
    ranked = [each for name in usual for each in found if name in each.could_be_from_charset]
    best = next((each for each in [*ranked, *found] if "\0" not in str(each)), None)
    text = str(best)
    if best is None or (best.encoding != "utf_8" and _GARBLED.search(text)):
        raise InputError(
            worded(
                "{path} is not plain text, or mixes encodings. Save it as text in UTF-8.", path=path
            )
        )
    return text.replace("\N{NO-BREAK SPACE}", " ").replace("\r\n", "\n").replace("\r", "\n")
