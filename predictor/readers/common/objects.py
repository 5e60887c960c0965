"""Which of a file's items belong to one object."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from predictor.model.errors import PredictionError

_MOST_LISTED = 8
_ALPHA_5 = "abcdefghjklmnpqrstuvwxyz"  # Its letters stand for 10 to 33.
_NO_DESIGNATOR = ("unknown", "n/a", "tbd")
_PLACEHOLDER = re.compile(r"0|(\d)\1{4,}")


class Identity(NamedTuple):
    """An identifier that is not given is empty. `aliases` serve only to ask for the object."""

    name: str
    number: str = ""
    designator: str = ""
    aliases: tuple[str, ...] = ()


def _key(text: str) -> str:
    plain = " ".join(text.casefold().split())
    if len(plain) == 5 and plain[0] in _ALPHA_5 and plain[1:].isdecimal():
        return f"{10 + _ALPHA_5.index(plain[0])}{plain[1:]}"
    return (plain.lstrip("0") or "0") if plain.isdecimal() else plain


def _keys(identity: Identity) -> tuple[str, ...]:
    name, number, designator = map(_key, identity[:3])
    return name, number, "" if designator in _NO_DESIGNATOR else designator


def _answers_to(identity: Identity, key: str) -> bool:
    name, number, designator, aliases = identity
    texts = [name, number, designator, *aliases]
    if key.endswith(")"):
        texts += [f"{name} ({number})", f"{name} ({designator})"]
    return key in map(_key, filter(None, texts))


def _labels(identities: Iterable[Identity]) -> list[str]:
    distinct = {_keys(identity): identity for identity in identities}
    alike = Counter(keys[:2] for keys in distinct)
    labels = []
    for keys, (name, number, designator, _) in distinct.items():
        shown = [name, number, designator * (alike[keys[:2]] > 1 or not (name or number))]
        first, *rest = [text for text in dict.fromkeys(shown) if text] or [""]
        labels.append(repr(first[:60]) + "".join(f" ({text[:20]})" for text in rest))
    return labels


def _listed(labels: Sequence[str]) -> str:
    more = len(labels) - _MOST_LISTED
    return ", ".join(labels[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def several(identities: Iterable[Identity]) -> PredictionError:
    return PredictionError(
        f"there are several objects, {_listed(_labels(identities))}: choose one with --object"
    )


def are_one(identities: Iterable[Identity]) -> bool:
    """No identifier may have two values, and some identifier must tie them all together."""
    distinct = set(map(_keys, identities))
    values = [set(column) for column in zip(*distinct, strict=True)]
    agree = all(len(column - {""}) <= 1 for column in values)
    return len(distinct) == 1 or (agree and any("" not in column for column in values))


def _are_catalogued_as_one(identities: Iterable[Identity]) -> bool:
    (number, designator), *others = {_keys(identity)[1:] for identity in identities}
    return bool(number and designator and not others and not _PLACEHOLDER.fullmatch(number))


def _belong_together(identities: Sequence[Identity], may_be_renamed: bool) -> bool:
    return are_one(identities) or (may_be_renamed and _are_catalogued_as_one(identities))


def places(count: int) -> list[Identity]:
    """Items that name no object are known by their places in the file."""
    return [Identity(str(place)) for place in range(1, count + 1)]


def choose(identities: Sequence[Identity], wanted: str | None, may_be_renamed: bool) -> list[int]:
    """The indices of the object that is `wanted`, or else of the only one."""
    chosen = list(range(len(identities)))
    if wanted is not None:
        key = _key(wanted)
        chosen = [index for index in chosen if _answers_to(identities[index], key)]
        if not chosen:
            labels = _labels(identities)
            alike = [label for label in labels if key in _key(label)]
            hint = f"did you mean {_listed(alike)}?" if alike else f"there is {_listed(labels)}"
            raise PredictionError(f"there is no object {wanted!r}; {hint}")
    own = [identities[index] for index in chosen]
    if not _belong_together(own, may_be_renamed):
        raise several(own)
    return chosen


def _grouped(indices: Iterable[int], key: Callable[[int], Hashable]) -> list[list[int]]:
    groups = defaultdict(list)
    for index in indices:
        groups[key(index)].append(index)
    return list(groups.values())


def parted(identities: Sequence[Identity], may_be_renamed: bool) -> list[list[int]]:
    """The indices of each object, in the order in which the objects first come.

    Items go together by their number, or else designator, or else name, if nothing parts them.
    """
    keys = [_keys(identity) for identity in identities]
    if len({number for _, number, _ in keys} - {""}) <= 1 and are_one(identities):
        return [list(range(len(keys)))]
    found = []
    for group in _grouped(range(len(keys)), lambda k: keys[k][1] or keys[k][2] or keys[k][0]):
        is_one = len(group) == 1 or _belong_together([identities[k] for k in group], may_be_renamed)
        found += [group] if is_one else _grouped(group, keys.__getitem__)
    return sorted(found)
