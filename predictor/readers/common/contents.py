"""What a file holds, before any one object of it is read."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from predictor.model.errors import PredictionError
from predictor.readers.common import objects
from predictor.readers.common.objects import Identity

Read = TypeVar("Read", covariant=True)


class Entry(NamedTuple, Generic[Read]):
    """One object of a file. Where its name is another's too, `label` tells them apart."""

    label: str
    has_namesake: bool
    read: Callable[[], Read]


@dataclass(frozen=True)
class Contents(Generic[Read]):
    """`build` reads an object from its items, so that a fault in one spoils no other."""

    items: Sequence[Any]
    identities: Sequence[Identity]
    build: Callable[[list[Any]], Read]
    may_be_renamed: bool = False
    takes_mean_motion: bool = False  # Otherwise that option is refused.
    is_nameless: bool = False  # Unless one item is asked for, `build` is then given them all.
    fault: PredictionError | None = None  # It leaves in doubt which objects there are.

    def _read(self, places: Sequence[int]) -> Read:
        return self.build([self.items[place] for place in places])

    def one(self, wanted: str | None) -> Read:
        """The object that is `wanted`, or else the only one."""
        if self.fault:
            raise self.fault
        if self.is_nameless and wanted is None:
            return self.build(list(self.items))
        return self._read(objects.choose(self.identities, wanted, self.may_be_renamed))

    def each(self) -> list[Entry[Read]]:
        groups = objects.parted(self.identities, self.may_be_renamed)
        identities = [self.identities[places[-1]] for places in groups]
        names = Counter(identity.name for identity in identities)
        entries = []
        for places, (name, number, designator, _) in zip(groups, identities, strict=True):
            has_namesake = bool(name and names[name] > 1)
            label = f"{name} ({number or designator})" if has_namesake else name
            entries.append(
                Entry(label or number or designator, has_namesake, partial(self._read, places))
            )
        return entries


def by_place(items: Sequence[Any], build: Callable[[list[Any]], Read]) -> Contents[Read]:
    """For a format that names no object."""
    return Contents(items, objects.places(len(items)), build, is_nameless=True)
