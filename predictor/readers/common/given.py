"""What the user says about a file, set against what the file says about itself."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predictor.ground import frames
from predictor.ground.kernel import AU
from predictor.ground.origins import ORIGINS, origin_states
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES, FilePath, choose
from predictor.model.timescales import DAY, Floats
from predictor.model.timestamps import SCALES

# In km and km/s.
UNITS = {"km": (1.0, 1.0), "m": (1e-3, 1e-3), "au": (AU, AU / DAY)}
CENTRES = (*BODIES, *ORIGINS)
NAIF_CENTRES = {399: "earth", 301: "moon", 10: "sun", 0: "ssb", 3: "emb"}
_OTHER_CENTRES = {str(code): name for code, name in NAIF_CENTRES.items()} | {
    "luna": "moon",
    "sol": "sun",
    "solarsystembarycenter": "ssb",
    "earthbarycenter": "emb",
    "earthmoonbarycenter": "emb",
}


def centre_named(name: str) -> str:
    key = re.sub(r"[\s_-]", "", name.lower()).replace("centre", "center")
    return choose("centre", _OTHER_CENTRES.get(key, name), CENTRES, Status.ERROR_CENTRE)


def scale_named(name: str) -> str:
    return choose("time system", name, [scale.lower() for scale in SCALES]).upper()


_CANONICAL: dict[str, Callable[[str], str]] = {
    "frame": frames.frame_named,
    "centre": centre_named,
    "units": lambda name: choose("unit", name, list(UNITS)),
    "time_scale": scale_named,
}


class Basis(NamedTuple):
    frame: str
    centre: str
    units: str
    time_scale: str
    spk: FilePath | None = None
    planets: str = ""  # the ephemeris that the file names
    frame_epoch: float | None = None  # at which a frame of date is frozen

    @property
    def body(self) -> str:
        """The centre that the core is given."""
        return self.centre if self.centre in BODIES else "earth"

    def about_the_body(self, values: Floats, times: Floats, warnings: list[str]) -> Floats:
        """Rows of positions, or of states, on ICRF axes and relative to `body`."""
        turn = frames.states_to_icrf if values.shape[1] == 6 else frames.vectors_to_icrf
        values = turn(values, self.frame, times if self.frame_epoch is None else self.frame_epoch)
        if self.centre in BODIES:
            return values
        origin = origin_states(self.centre, times, self.spk, self.planets, warnings)
        return np.asarray(values + origin[:, : values.shape[1]])


@dataclass(frozen=True)
class Given:
    object_name: str | None = None
    frame: str | None = None
    centre: str | None = None
    units: str | None = None
    time_scale: str | None = None
    mean_motion: str | None = None
    spk: FilePath | None = None

    def settle(
        self, frame: str | None, centre: str | None, units: str | None, time_scale: str | None
    ) -> Basis:
        """The arguments are what the file states. An option fills a gap, but overrides nothing."""
        settled, missing = [], []
        for key, stated in zip(_CANONICAL, (frame, centre, units, time_scale), strict=True):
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
        frame, centre, units, time_scale = settled
        if centre != "earth" and frame in frames.OF_THE_EARTH:
            raise PredictionError(f"the frame {frame.upper()} is only for the Earth")
        return Basis(frame, centre, units, time_scale, self.spk)
