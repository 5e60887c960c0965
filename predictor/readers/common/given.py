"""What the user says about a file, set against what the file says about itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from predictor.ground.frames import OF_THE_EARTH, frame_named
from predictor.ground.kernel import AU
from predictor.model.errors import PredictionError
from predictor.model.names import body_name, choose
from predictor.model.timescales import DAY, SCALES

Item = TypeVar("Item")

# In km and km/s.
UNITS = {"km": (1.0, 1.0), "m": (1e-3, 1e-3), "au": (AU, AU / DAY)}
_OTHER_CENTRES = {"luna": "moon", "301": "moon", "399": "earth"}
_MOST_LISTED = 8


def centre_named(name: str) -> str:
    return body_name(_OTHER_CENTRES.get(name.lower(), name))


def scale_named(name: str) -> str:
    return choose("time system", name, [scale.lower() for scale in SCALES]).upper()


_CANONICAL: dict[str, Callable[[str], str]] = {
    "frame": frame_named,
    "centre": centre_named,
    "units": lambda name: choose("unit", name, list(UNITS)),
    "time_scale": scale_named,
}


class Basis(NamedTuple):
    frame: str
    centre: str
    units: str
    time_scale: str


def _key(name: str) -> str:
    plain = " ".join(name.casefold().split())
    return plain.lstrip("0") if plain.isdecimal() else plain


def _label(name: str, identity: str) -> str:
    return repr(identity[:60]) if name in ("", identity) else f"{name[:60]!r} ({identity[:20]})"


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_LISTED
    shown = ", ".join(names[:_MOST_LISTED])
    return shown + (f" and {more} more" if more > 0 else "")


@dataclass(frozen=True)
class Given:
    object_name: str | None = None
    frame: str | None = None
    centre: str | None = None
    units: str | None = None
    time_scale: str | None = None

    def settle(
        self, frame: str | None, centre: str | None, units: str | None, time_scale: str | None
    ) -> Basis:
        """The arguments are what the file states. An option fills a gap, but overrides nothing."""
        settled, missing = [], []
        for key, stated in zip(Basis._fields, (frame, centre, units, time_scale), strict=True):
            said = [_CANONICAL[key](name) for name in (stated, getattr(self, key)) if name]
            if not said:
                missing.append(key)
            elif said[0] != said[-1]:
                raise PredictionError(
                    f"--{key.replace('_', '-')} is {said[1]}, but the file's is {said[0]}"
                )
            settled += said[:1]
        if missing:
            raise PredictionError(
                f"the file does not state its {' or '.join(missing).replace('_', ' ')}: give "
                + " and ".join(f"--{key.replace('_', '-')}" for key in missing)
            )
        basis = Basis(*settled)
        if basis.centre != "earth" and basis.frame in OF_THE_EARTH:
            raise PredictionError(f"the frame {basis.frame.upper()} is only for the Earth")
        return basis

    def choose(
        self, items: Sequence[Item], names: Callable[[Item], Sequence[str]], labelled_by: int = 0
    ) -> list[Item]:
        """The items of one object. The first of an item's `names` tells objects apart."""

        def labels(among: Sequence[Item]) -> list[str]:
            objects = {_key(own[0]): own for own in map(names, among)}
            return [_label(own[labelled_by], own[0]) for own in objects.values()]

        wanted = self.object_name
        chosen = [i for i in items if wanted is None or _key(wanted) in map(_key, names(i))]
        if not chosen:
            alike = [label for label in labels(items) if _key(wanted or "") in _key(label)]
            hint = (
                f"did you mean {_listed(alike)}?" if alike else f"there is {_listed(labels(items))}"
            )
            raise PredictionError(f"there is no object {wanted!r}; {hint}")
        if len(found := labels(chosen)) > 1:
            raise PredictionError(
                f"there are several objects, {_listed(found)}: choose one with --object"
            )
        return chosen
