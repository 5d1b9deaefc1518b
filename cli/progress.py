"""Shows the stages of a run: as bars on a terminal, and as plain lines anywhere else."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer
from rich import progress as bars
from rich.console import Console

from ..datasets.language import word, worded
from ..planning.runtime.progress import GAP_STEPS, NARROWING, Progress

INTERRUPTED = 130


@contextmanager
def shown_progress() -> Iterator[Progress]:
    console = Console(stderr=True, highlight=False)
    display = bars.Progress(
        bars.TextColumn("{task.description:<31}"),
        bars.BarColumn(),
        bars.TimeElapsedColumn(),
        console=console,
    )
    tasks: dict[str, bars.TaskID] = {}

    def report(stage: str, done: int, total: int) -> None:
        if stage not in tasks:
            tasks[stage] = display.add_task(word(stage), total=None)
            if console.is_terminal:
                display.start()
            elif stage != "Loading":
                console.print(f"{word(stage)} ...")
        if stage == NARROWING and done < total:
            from ..reports.messages.progress import gap_so_far

            said = gap_so_far(total / GAP_STEPS)
            display.update(tasks[stage], description=said)
            if not console.is_terminal:
                console.print(said)
        # A stage of one step has no fraction to show, so its bar pulses until it ends.
        if done or total > 1:
            display.update(tasks[stage], completed=done, total=total)

    try:
        yield report
    except KeyboardInterrupt:
        display.stop()
        console.print(
            worded("Stopped. Any earlier result is as it was, and finished designs are kept.")
        )
        raise typer.Exit(INTERRUPTED) from None
    finally:
        if console.is_terminal:
            display.stop()
