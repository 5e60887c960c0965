"""Which of a file's items belong to one object."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from predictor.model.errors import PredictionError

Item = TypeVar("Item")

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


def choose(
    items: Sequence[Item],
    identify: Callable[[Item], Identity],
    wanted: str | None,
    may_be_renamed: bool = False,
) -> list[Item]:
    """The items of the object that is `wanted`, or else of the only one."""
    identities = [identify(item) for item in items]
    chosen = list(zip(items, identities, strict=True))
    if wanted is not None:
        key = _key(wanted)
        chosen = [pair for pair in chosen if _answers_to(pair[1], key)]
        if not chosen:
            labels = _labels(identities)
            alike = [label for label in labels if key in _key(label)]
            hint = f"did you mean {_listed(alike)}?" if alike else f"there is {_listed(labels)}"
            raise PredictionError(f"there is no object {wanted!r}; {hint}")
    identities = [identity for _, identity in chosen]
    if not (are_one(identities) or (may_be_renamed and _are_catalogued_as_one(identities))):
        raise several(identities)
    return [item for item, _ in chosen]
