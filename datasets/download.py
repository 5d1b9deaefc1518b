"""Downloads that wait and try again, and leave a file only when it is whole and sound."""

import datetime
import hashlib
import re
import shutil
import ssl
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import requests
import truststore
from requests.adapters import HTTPAdapter
from tenacity import RetryCallState, Retrying, retry_if_exception, stop_after_attempt
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from . import limits
from .disk.cache_folder import cache_folder
from .disk.saving import written_whole
from .errors import InputError
from .language import worded

Got = TypeVar("Got")
TRIES, LONGEST_WAIT_S, TIMEOUT_S = 5, 300.0, 60.0
# A download is used again for this long.
KEPT_DAYS = 90
_PASSING = (408, 425, 429, 500, 502, 503, 504, 529)


class Unsound(Exception):
    """The reply was empty, cut off, or not what was asked for."""


class BadRequest(InputError):
    """The service has nothing for what was asked, as for a point at sea."""


class _SystemTrust(HTTPAdapter):
    """An office's proxy signs each site with a certificate that only the system's store has."""

    def build_connection_pool_key_attributes(self, *order: Any, **named: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*order, **named)
        return host, {**pool, "ssl_context": truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)}


@dataclass(frozen=True)
class Downloader:
    """`progress` is called with a name, the bytes so far and the bytes in all.

    `fetched` gets the day on which each file really came.
    """

    progress: Callable[[str, int, int], None]
    sleep: Callable[[float], None] = time.sleep
    fetched: list[datetime.date] = field(default_factory=list)

    def patiently(self, name: str, attempt: Callable[[], Got]) -> Got:
        def wait_s(state: RetryCallState) -> float:
            assert state.outcome is not None
            asked_s = _asked_wait_s(state.outcome.exception())
            if asked_s > LONGEST_WAIT_S:
                raise InputError(
                    worded(
                        "{name} asks to be left alone for {asked_s:.0f} minutes. Try again then.",
                        name=name,
                        asked_s=asked_s / 60,
                    )
                )
            return max(2.0**state.attempt_number, asked_s)

        retrying = Retrying(
            self.sleep,
            stop_after_attempt(TRIES),
            wait_s,
            retry_if_exception(_may_pass),
            reraise=True,
        )
        try:
            return retrying(attempt)
        except (requests.RequestException, Unsound) as error:
            raise _failure(name, error) from None

    def save(self, name: str, url: str, target: Path, check: Callable[[Path], object]) -> None:
        """`check` raises an `InputError` for a file that is not what was asked for."""
        self.make(name, url, target, lambda part: self.stream(name, url, part), check)

    def make(
        self,
        name: str,
        key: str,
        target: Path,
        write: Callable[[Path], object],
        check: Callable[[Path], object],
    ) -> None:
        folder = cache_folder("downloads")
        kept = folder and folder / f"coolsite-{hashlib.sha256(key.encode()).hexdigest()[:40]}"

        def attempt(source: Callable[[Path], object]) -> None:
            with written_whole(target) as part:
                source(part)
                try:
                    check(part)
                except InputError as error:
                    raise Unsound(
                        str(error).replace(str(part), worded("its reply")).rstrip(".")
                    ) from None

        if kept:
            with suppress(OSError, Unsound):
                came = datetime.date.fromtimestamp(kept.stat().st_mtime)
                if (datetime.date.today() - came).days < KEPT_DAYS:
                    attempt(lambda part: shutil.copyfile(kept, part))
                    return self.fetched.append(came)
        self.patiently(name, lambda: attempt(write))
        self.fetched.append(datetime.date.today())
        if kept:
            with suppress(OSError), written_whole(kept) as part:
                shutil.copyfile(target, part)
        return None

    def stream(self, name: str, url: str, part: Path) -> None:
        session = requests.Session()
        session.mount("https://", _SystemTrust())
        with (
            session,
            session.get(url, stream=True, timeout=TIMEOUT_S) as reply,
            part.open("wb") as file,
        ):
            if not reply.ok:
                said = re.search(rb'"message": ?"([^"]*)"', next(reply.iter_content(2000), b""))
                reason = said[1].decode(errors="replace") if said else reply.reason
                raise requests.HTTPError(f"{reply.status_code} {reason}", response=reply)
            promised = reply.headers.get("Content-Length", "")
            total = int(promised) if promised.isdigit() else 0
            for chunk in reply.iter_content(2**16):
                if max(file.tell(), total) > limits.DOWNLOAD_BYTES:
                    raise InputError(
                        worded(
                            "{name} sends over {DOWNLOAD_BYTES:g} GB, which is the limit.",
                            name=name,
                            DOWNLOAD_BYTES=limits.DOWNLOAD_BYTES / limits.GB,
                        )
                    )
                file.write(chunk)
                self.progress(name, file.tell(), max(total, file.tell() + (not total)))
            if file.tell() == 0:
                raise Unsound(worded("the reply was empty"))
        self.progress(name, 1, 1)


def _is_untrusted(error: BaseException | None) -> bool:
    """To try again would not help. Other faults of TLS, such as a cut, may well pass."""
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _status(error: BaseException | None) -> int | None:
    reply = error.response if isinstance(error, requests.HTTPError) else None
    return None if reply is None else reply.status_code


def _may_pass(error: BaseException) -> bool:
    if isinstance(error, requests.HTTPError):
        return _status(error) in _PASSING
    return isinstance(error, requests.RequestException | Unsound) and not _is_untrusted(error)


def _asked_wait_s(error: Any) -> float:
    header = _status(error) and error.response.headers.get("Retry-After")
    try:
        return Retry().parse_retry_after(header) if header else 0.0
    except InvalidHeader:
        return 0.0


def _failure(name: str, error: Exception) -> InputError:
    if _is_untrusted(error):
        return InputError(
            worded(
                "{name} shows a certificate that this computer does not trust. Check the "
                "computer's date. Behind an office's proxy, ask for its certificate to be "
                "installed. Or download the file in a browser.",
                name=name,
            )
        )
    if not _may_pass(error):
        return (BadRequest if _status(error) in (400, 422) else InputError)(
            f"{name} refused: {error}"
        )
    cause = worded("the connection failed or was cut")
    if isinstance(error, Unsound | requests.HTTPError):
        cause = str(error)
    elif isinstance(error, requests.exceptions.ProxyError):
        cause = worded("this computer's proxy did not pass the request on")
    return InputError(
        worded(
            "{name} failed {tries} times: {cause}. Try again later; what is done is kept.",
            name=name,
            tries=TRIES,
            cause=cause,
        )
    )
