"""The process of one job. It reads its order as a line of JSON, and answers in lines of JSON."""

import json
import os
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ..datasets.disk.access import confined
from ..datasets.errors import InputError
from ..datasets.language import in_language, worded
from ..planning.runtime.workers import OUT_OF_MEMORY, load_here, tune_memory, worker_pool
from ..reports import FolderError
from .jobs import kill_tree
from .tasks import LIBRARIES, Outcome, Tasks
from .workspace import Workspace


def _end_with(app_pid: int) -> None:
    with suppress(psutil.Error):
        app = psutil.Process(app_pid)
        while app.is_running() and app.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    kill_tree(os.getpid())


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(int(sys.argv[1]),), daemon=True).start()
    # Whatever a solver prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)
    # On Windows, a helper that inherits a pipe while it is being read hangs at its start.
    orders = os.fdopen(os.dup(0), encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def say(content: object) -> None:
        print(json.dumps(content), file=answers, flush=True)

    tune_memory()
    with worker_pool() as workers:
        workers.load(*LIBRARIES)
        load_here(LIBRARIES)
        if line := orders.readline():
            tasks = Tasks(Workspace(Path.cwd()), lambda *step: say(step), workers, say)
            name, order, code = json.loads(line)
            with confined(tasks.workspace.root), in_language(code):
                say(_outcome(tasks, name, order))


def _outcome(tasks: Tasks, name: str, order: dict[str, Any]) -> Outcome:
    try:
        return getattr(tasks, name)(**order)
    except (InputError, FolderError) as error:
        return {
            "error": str(error),
            "doubts": getattr(error, "doubts", ()),
            "sheets": dict(getattr(error, "sheets", {})),
        }
    except MemoryError:
        return {"error": OUT_OF_MEMORY}
    except Exception as error:
        traceback.print_exc()
        return {
            "error": worded(
                "Coolsite met a fault of its own, which is not in your study. Please report it, "
                "with these words: {error!r}",
                error=error,
            )
        }


if __name__ == "__main__":
    main()
