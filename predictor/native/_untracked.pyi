from collections.abc import Iterable
from typing import TypeVar

_Item = TypeVar("_Item")

def untracked(items: Iterable[_Item], /) -> list[_Item]:
    """The items, hidden from the cycle collector. Only for immutable ones that are in no cycle."""
