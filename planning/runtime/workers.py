"""Runs independent tasks: here, on this computer's cores, or on a Dask cluster."""

import atexit
import ctypes
import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

from ...datasets.errors import InputError
from ...datasets.language import mark, worded
from .progress import unwatched

Done = TypeVar("Done")
# Each worker takes 0.5 to 1 GB.
MOST_LOCAL_WORKERS = 6
_LARGE_BLOCK = 30_000_000
OUT_OF_MEMORY = mark(
    "The run stopped, most likely because the computer ran out of memory. Close other programs, "
    "or plan a smaller region or larger cells (region.cell_km). Finished designs are kept."
)


class _WorkerLost(Exception):
    """Its process ended in the middle of a task, or could get no more memory."""


@dataclass(frozen=True)
class Workers:
    """This process works beside the `others`, unless they are remote and share no disk with it."""

    others: Executor | None = None
    is_remote: bool = False
    _wanted: list[str] = field(default_factory=list)

    def run(self, task: Callable[..., Done], orders: Iterable[tuple]) -> Iterator[tuple[int, Done]]:
        """Each order's number and result, as it is finished."""
        few = isinstance(orders, Sequence) and len(orders) < 2
        if self.others is None or (few and not self.is_remote):
            yield from enumerate(task(*order) for order in orders)
            return
        futures = {}
        try:
            for number, order in enumerate(orders):
                futures[self.others.submit(task, *order)] = number, order
            while futures:
                if done := next((future for future in futures if future.done()), None):
                    number, order = futures.pop(done)
                    yield number, self._result(done, task, order)
                elif self._works_here and (own := next((f for f in futures if f.cancel()), None)):
                    number, order = futures.pop(own)
                    yield number, task(*order)
                else:
                    wait(futures, return_when=FIRST_COMPLETED)
        finally:
            for future in futures:
                future.cancel()

    @property
    def _works_here(self) -> bool:
        """Once memory has run short it only waits, and so lives to say why if that recurs."""
        return not (self.is_remote or getattr(self.others, "is_short_of_memory", False))

    def _result(self, future: Future[Done], task: Callable[..., Done], order: tuple) -> Done:
        """A task whose worker was lost is done once more, with nothing else running."""
        assert self.others is not None
        with suppress(_WorkerLost):
            return future.result()
        release_memory()
        try:
            return self.others.submit(task, *order).result()
        except _WorkerLost:
            raise MemoryError(OUT_OF_MEMORY) from None

    def load(self, *modules: str, later: Sequence[str] = ()) -> None:
        """Have one local worker import these now, and this process `later` ones when it waits."""
        if self.others and not self.is_remote:
            self._wanted.extend(later)
            self.others.submit(load_here, modules)

    def release_memory(self) -> None:
        """Here, and in one local worker."""
        if self.others and not self.is_remote:
            self.others.submit(release_memory)
        release_memory()

    def begin(self, task: Callable[..., Done], *order: Any) -> Callable[[], Done]:
        """On another worker if there is one. To call what it gives is to wait for the result."""
        if self.others is None:
            return partial(task, *order)
        future = self.others.submit(task, *order)

        def result() -> Done:
            if self._works_here and future.cancel():
                return task(*order)
            while self._wanted and not future.done():
                import_module(self._wanted.pop(0))
            return self._result(future, task, order)

        return result

    def all_of(self, task: Callable[..., Done], orders: Sequence[tuple]) -> list[Done]:
        with unwatched():
            return [done for _, done in sorted(self.run(task, orders), key=lambda pair: pair[0])]


_LOCAL: ContextVar[Workers | None] = ContextVar("workers", default=None)


def local_count() -> int:
    typed = os.environ.get("COOLSITE_WORKERS", "").strip()
    if typed and not (typed.isdigit() and int(typed)):
        raise InputError(
            worded('COOLSITE_WORKERS must be a whole number from 1 up, not "{typed}".', typed=typed)
        )
    from loky import cpu_count

    return int(typed) if typed else min(cpu_count(), MOST_LOCAL_WORKERS)


@contextmanager
def worker_pool(scheduler: str | None = None) -> Iterator[Workers]:
    """Within another such block, the local workers are the same ones."""
    if scheduler is not None:
        with _client(scheduler) as client:
            from distributed import KilledWorker

            try:
                yield Workers(client.get_executor(pure=False), is_remote=True)
            except KilledWorker:
                # Dask has by then tried the task on several workers.
                raise MemoryError(OUT_OF_MEMORY) from None
    elif (known := _LOCAL.get()) or (count := local_count()) == 1:
        yield known or Workers()
    else:
        with _Processes(count - 1) as others:
            token = _LOCAL.set(workers := Workers(others))
            try:
                yield workers
            finally:
                _LOCAL.reset(token)


class _Processes(ThreadPoolExecutor):
    """A thread feeds each process, so that a task can be taken back until one is free for it.

    The processes start with the first task. Unlike those of `multiprocessing`, they do not run the
    caller's script again, and so need no guard in it. Once one is lost, a single process takes
    the tasks in turn.
    """

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._pool, self._turn = _pool_of(count), threading.Lock()
        self._is_broken = self._is_closed = self.is_short_of_memory = False

    def submit(self, task: Callable[..., Done], /, *order: Any, **named: Any) -> Future[Done]:
        return super().submit(self._feed, partial(task, *order, **named))

    def _feed(self, task: Callable[[], Done]) -> Done:
        if not self.is_short_of_memory:
            return self._in_pool(task)
        with self._turn:
            if self._is_broken and not self._is_closed:
                self._pool.shutdown()
                self._pool, self._is_broken = _pool_of(1), False
            return self._in_pool(task)

    def _in_pool(self, task: Callable[[], Done]) -> Done:
        from loky.process_executor import TerminatedWorkerError

        pool = self._pool
        try:
            return pool.submit(task).result()
        except (TerminatedWorkerError, MemoryError):
            self._is_broken |= pool is self._pool
            self.is_short_of_memory = True
            raise _WorkerLost from None

    def __exit__(self, *_: object) -> None:
        self._is_closed = True
        self.shutdown(wait=False, cancel_futures=True)
        self._pool.shutdown(kill_workers=True)


def _pool_of(count: int) -> Any:
    from loky import ProcessPoolExecutor

    limits = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    # Else a worker that has solved a large model is taken to leak, and replaced with a warning.
    limits["LOKY_MAX_MEMORY_LEAK_SIZE"] = "1e13"
    return ProcessPoolExecutor(count, initializer=_prepare, env=limits)


def load_here(modules: Sequence[str]) -> None:
    """What is then in memory stays, and need never be searched for garbage."""
    for module in modules:
        import_module(module)
    gc.freeze()


def _prepare() -> None:
    """Ctrl-C reaches the workers too, but it is for their master to stop them."""
    # A worker starts no process. But under any other method, a lock that a library makes there has
    # a name, which outlives a killed worker and is then freed with a warning.
    if "fork" in multiprocessing.get_all_start_methods():
        multiprocessing.set_start_method("fork", force=True)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_memory()


def tune_memory() -> None:
    """For a process that is Coolsite's own. Together these save a tenth of a plan's time."""
    # Little of what is made is garbage in cycles, so Python need seldom look for it.
    gc.set_threshold(1_000_000, 5, 5)
    # Else it would search all that is in memory as it ends, which takes most of a second.
    atexit.register(gc.freeze)
    # Once glibc has freed a block this large, it reuses smaller ones and does not map them anew.
    bytes(_LARGE_BLOCK)


def release_memory() -> None:
    """After a stage that leaves much behind. Else glibc would keep what is free for itself."""
    gc.collect()
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            worded('A scheduler needs Dask. Install it with: pip install "dask[distributed]"')
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            worded(
                'No Dask scheduler answers at "{address}": {error}', address=address, error=error
            )
        ) from None
    from .cache import code_version

    versions = set(client.run(code_version, on_error="return").values())
    if versions != {code_version()}:
        client.close()
        raise InputError(
            worded(
                "The workers at {address} do not all run this Coolsite. Install the same one on "
                "each.",
                address=address,
            )
            if versions
            else (
                worded(
                    "The scheduler at {address} has no workers. Start some with: dask worker "
                    "{address}",
                    address=address,
                )
            )
        )
    return client
