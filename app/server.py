"""Builds the app from its pages, and serves it on this computer alone."""

import logging
import mimetypes
import secrets
import socket
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import jinja2
import waitress
from filelock import FileLock, Timeout
from flask import Blueprint, Flask, render_template, request
from werkzeug.exceptions import HTTPException
from xstatic.pkg import leaflet

from ..datasets.disk.access import confined
from ..datasets.errors import InputError
from ..datasets.language import ENGLISH, LANGUAGES, in_language, language, worded
from ..reports import FolderError
from .guards import LOOPBACK, MOST_UPLOAD_BYTES, Guards
from .state import AppState, state
from .study_files import ChangedElsewhere
from .views import columns, data, home, jobs, new, results, settings
from .wording import FILTERS, GLOBALS
from .workspace import Workspace

USUAL_PORT = 8642


def create_app(shared: AppState, guards: Guards) -> Flask:
    # Windows takes these from its registry, which other programs often get wrong.
    for suffix, media in {
        ".js": "text/javascript",
        ".css": "text/css",
        ".html": "text/html",
    }.items():
        mimetypes.add_type(media, suffix)
    app = Flask(__name__, root_path=str(Path(__file__).parent))
    app.extensions["coolsite"] = shared
    guards.protect(app)
    app.wsgi_app = _confined(app.wsgi_app, shared)  # type: ignore[method-assign]
    for view in (home, new, settings, data, columns, jobs, results):
        app.register_blueprint(view.pages)
    app.register_blueprint(
        Blueprint("leaflet", __name__, static_folder=leaflet.BASE_DIR, static_url_path="/leaflet")
    )
    for kind in (HTTPException, InputError, OSError):
        app.register_error_handler(kind, _error_page)
    app.jinja_options = {"undefined": jinja2.StrictUndefined}
    app.jinja_env.filters.update(FILTERS)
    app.jinja_env.globals.update(GLOBALS)
    app.jinja_env.globals["active_jobs"] = lambda: [j for j in state().runs.jobs if j.is_active]
    return app


def _confined(answer: Callable[..., Any], shared: AppState) -> Callable[..., Any]:
    """No request leads to a file outside the app's folder. Nor does a job: see `worker`."""

    def within(*request: Any) -> Any:
        code = shared.workspace.preferences.get("language")
        with confined(shared.workspace.root), in_language(code if code in LANGUAGES else ENGLISH):
            return answer(*request)

    return within


def _error_page(error: Exception) -> tuple[str, int]:
    if isinstance(error, HTTPException):
        code, message = error.code or 500, str(error.description)
        if code == 413:
            message = worded(
                "That is too large. The app takes up to {mb} MB.",
                mb=MOST_UPLOAD_BYTES // 10**6,
            )
    elif isinstance(error, InputError | FolderError):
        code, message = 409 if isinstance(error, ChangedElsewhere) else 422, str(error)
    else:
        code, message = 500, (
            worded('A file could not be read or written: {error}. Close it in any other program, '
            'and check the free space.', error=getattr(error, 'strerror', error))
        )  # fmt: skip
    if code == 403:
        return render_template("refused.html", message=message), code
    page = "message.html" if request.headers.get("X-Part") else "error.html"
    return render_template(page, message=message), code


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((LOOPBACK, 0))
        raise InputError(
            worded(
                "Port {port} cannot be used: {strerror}. Choose another.",
                port=port,
                strerror=error.strerror,
            )
        ) from None


def serve(folder: Path, port: int | None, on_start: Callable[[str], None]) -> None:
    """Until Ctrl-C. `on_start` is given the address, with its secret."""
    try:
        lock = FileLock(Workspace(folder).private / "lock").acquire(timeout=2)
    except Timeout:
        raise InputError(
            worded(
                "The app is already running on {folder}. Use its page in your browser, or close "
                "it.",
                folder=folder,
            )
        ) from None
    except OSError as error:
        raise FolderError(
            worded(
                "{folder} cannot be used: {strerror}. Choose another.",
                folder=folder,
                strerror=error.strerror,
            )
        ) from None
    with lock, _listening(port) as listening, closing(AppState(folder)) as shared:
        if language() != ENGLISH:
            shared.workspace.prefer(language=language())
        tempfile.tempdir = str(shared.scratch)
        guards = Guards(listening.getsockname()[1], secrets.token_urlsafe(24))
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = waitress.create_server(
            create_app(shared, guards),
            sockets=[listening],
            threads=6,
            max_request_body_size=MOST_UPLOAD_BYTES + 10**6,
        )
        on_start(guards.address)
        with suppress(KeyboardInterrupt):
            server.run()
