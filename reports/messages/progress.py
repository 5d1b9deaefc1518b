"""What is said while a run goes on."""

from .sentence import say


def gap_so_far(gap: float) -> str:
    return say("Within {gap:.2%} of the best plan", gap=gap)
