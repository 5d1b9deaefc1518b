"""How the writers hand out work that other processes could do."""

from collections.abc import Callable, Sequence
from typing import Any

# It calls a function with each of some arguments, and gives the results in their order.
Spread = Callable[[Callable[..., Any], Sequence[tuple]], list[Any]]


def one_by_one(task: Callable[..., Any], orders: Sequence[tuple]) -> list[Any]:
    return [task(*order) for order in orders]
