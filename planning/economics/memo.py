"""Figures that are asked for many times, and worked out once."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")


class Memo:
    """What it gives is shared, and must not be changed in place."""

    def __init__(self) -> None:
        self._found: dict[Hashable, Any] = {}

    def __call__(self, key: Hashable, find: Callable[[], Value]) -> Value:
        if (value := self._found.get(key)) is None:
            value = self._found[key] = find()
        return value
