"""The files that Windows, macOS and office programs put in a user's folders unasked."""

from pathlib import Path

_NAMES = (".ds_store", ".localized", ".directory", "desktop.ini", "thumbs.db", "ehthumbs.db")
# A Mac's attributes on a shared drive, and the locks of Office and LibreOffice.
_PREFIXES = ("._", "~$", ".~lock.")


def is_system_file(path: Path) -> bool:
    return path.name.lower() in _NAMES or path.name.startswith(_PREFIXES)
