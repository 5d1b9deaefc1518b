"""How a long run tells its caller where it stands."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from ...datasets.language import mark

Progress = Callable[[str, int, int], None]
Step = TypeVar("Step")
# Its steps done and in all are the gap that is allowed and the gap so far, in `GAP_STEPS` to 1.
NARROWING, GAP_STEPS = mark("Searching for a better plan"), 10_000
LONG_SEARCH_S = 10.0
_SEARCH: ContextVar[Callable[[float, float], None] | None] = ContextVar("search", default=None)


def silent(stage: str, done: int, total: int) -> None:
    """Report to nobody."""


def track(steps: Sequence[Step], stage: str, progress: Progress) -> Iterator[Step]:
    """Yield the steps, reporting each."""
    for done, step in enumerate(steps):
        progress(stage, done, len(steps))
        yield step
    progress(stage, max(len(steps), 1), max(len(steps), 1))


@contextmanager
def stage(name: str, progress: Progress) -> Iterator[None]:
    """Report a stage that has no steps to count."""
    progress(name, 0, 1)
    yield
    progress(name, 1, 1)


@contextmanager
def search_stage(name: str, progress: Progress) -> Iterator[None]:
    """A stage that also reports each new gap of its search, once that has become long."""
    long_from, shown = time.monotonic() + LONG_SEARCH_S, 0

    def report(gap: float, allowed: float) -> None:
        nonlocal shown
        if time.monotonic() > long_from and gap > allowed and round(gap * GAP_STEPS) != shown:
            progress(NARROWING, round(allowed * GAP_STEPS), shown := round(gap * GAP_STEPS))

    token = _SEARCH.set(report)
    try:
        with stage(name, progress):
            yield
            if shown:
                progress(NARROWING, shown, shown)
    finally:
        _SEARCH.reset(token)


def show_gap(gap: float, allowed: float) -> None:
    if report := _SEARCH.get():
        report(gap, allowed)


@contextmanager
def unwatched() -> Iterator[None]:
    """For the search of a part, whose gap is not that of the plan."""
    token = _SEARCH.set(None)
    try:
        yield
    finally:
        _SEARCH.reset(token)
