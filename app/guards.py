"""Keeps other programs and web pages on the same computer out of the app."""

import hmac
from dataclasses import dataclass

from flask import Flask, redirect, request
from werkzeug import Response
from werkzeug.exceptions import Forbidden

from ..datasets.language import mark, worded

LOOPBACK = "127.0.0.1"
MOST_UPLOAD_BYTES = 500 * 10**6
_OWN_PAGES = (
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
# A report carries its scripts within it, and needs to ask for nothing.
REPORTS = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
_NO_SECRET = mark(
    "This page needs the address that Coolsite showed when it started, which ends in a secret. "
    "Open that address, or start the app again."
)


@dataclass(frozen=True)
class Guards:
    """The `secret` arrives once in the address, and from then on in a cookie."""

    port: int
    secret: str

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/?secret={self.secret}"

    @property
    def cookie(self) -> str:
        """A browser shares its cookies among ports."""
        return f"coolsite-{self.port}"

    def protect(self, app: Flask) -> None:
        app.secret_key = self.secret
        app.config.update(
            MAX_CONTENT_LENGTH=MOST_UPLOAD_BYTES,
            MAX_FORM_PARTS=5000,
            SESSION_COOKIE_NAME=f"{self.cookie}-messages",
            SESSION_COOKIE_SAMESITE="Strict",
        )
        app.before_request(self._admit)
        app.after_request(_with_headers)

    def _is_secret(self, given: str | None) -> bool:
        return hmac.compare_digest((given or "").encode(), self.secret.encode())

    def _admit(self) -> Response | None:
        host, origin = request.headers.get("Host"), request.headers.get("Origin")
        if host not in (f"{LOOPBACK}:{self.port}", f"localhost:{self.port}"):
            raise Forbidden(worded("The app answers only at its own address on this computer."))
        only_reads = request.method in ("GET", "HEAD")
        if origin != f"http://{host}" and not (origin is None and only_reads):
            raise Forbidden(worded("The app takes requests only from its own pages."))
        if only_reads and self._is_secret(request.args.get("secret")):
            response = redirect("/")
            # Not "Strict", which would withhold it when the address is clicked in another program.
            response.set_cookie(self.cookie, self.secret, httponly=True, samesite="Lax")
            return response
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if request.endpoint == "static":
            return None
        if is_foreign and request.path != "/":
            raise Forbidden(worded("The app takes requests only from its own pages."))
        if not self._is_secret(request.cookies.get(self.cookie)):
            raise Forbidden(worded(_NO_SECRET))
        return None


def _with_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _OWN_PAGES)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "no-store")
    return response
