"""Puts finished files in their place, even while a virus scanner or an indexer holds them."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tenacity import retry, retry_if_exception_type, stop_after_attempt, wait_exponential

from ..language import worded

# Windows refuses to rename a file, or its folder, while another program has it open. A scanner
# lets go within seconds, and these waits come to ten.
_patiently = retry(
    retry=retry_if_exception_type(PermissionError),
    wait=wait_exponential(0.05, max=2),
    stop=stop_after_attempt(10),
    reraise=True,
)


@_patiently
def rename(source: Path, target: Path) -> None:
    source.rename(target)


@_patiently
def _replace(source: Path, target: Path) -> None:
    source.replace(target)


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A name to write to. It becomes `path` in one step, and only if all went well.

    If that step fails, the finished file stays, and the error says where.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f"{path.name}.{uuid.uuid4().hex[:8]}.part")
    try:
        yield part
    except BaseException:
        with suppress(OSError):
            part.unlink()
        raise
    try:
        _replace(part, path)
    except OSError as error:
        reason = worded(
            "{strerror}. The new file is kept as {part}", strerror=error.strerror, part=part
        )
        raise OSError(error.errno, reason, str(path)) from error
