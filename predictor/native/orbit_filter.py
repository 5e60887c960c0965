"""The orbit filter of `ecl_navigation.h`, and the margins that follow from its estimate."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from predictor.native._core import ffi, lib
from predictor.native.core import c_table
from predictor.native.navigation import Earth, State

# A time, a change of velocity, and the index of its frame.
Burn = tuple[float, Sequence[float], int]


class Verdict(IntEnum):
    NONE = lib.ECL_FIX_NONE
    PENDING = lib.ECL_FIX_PENDING
    FIRST = lib.ECL_FIX_FIRST
    BELIEVED = lib.ECL_FIX_BELIEVED
    SUSPECT = lib.ECL_FIX_SUSPECT
    ADOPTED = lib.ECL_FIX_ADOPTED
    REFUSED = lib.ECL_FIX_REFUSED


class Fix(NamedTuple):
    state: State
    position_error_km: float
    velocity_error_km_s: float
    is_earth_fixed: bool = True
    is_lunar: bool = False

    def in_c(self) -> Any:
        inertial = lib.ECL_AXES_MOON_ICRF if self.is_lunar else lib.ECL_AXES_ICRF
        axes = lib.ECL_AXES_EARTH_FIXED if self.is_earth_fixed else inertial
        errors = (self.position_error_km, self.velocity_error_km_s)
        return ffi.new("ecl_fix *", (self.state.fields(), *errors, axes))


def default_mission() -> Any:
    mission = ffi.new("ecl_mission *")
    lib.ecl_mission_defaults(mission)
    return mission


class Dynamics(NamedTuple):
    earth: Earth
    gravity: bytes = b""
    drag_m2_kg: float = default_mission().dynamics.drag_m2_kg
    burns: Sequence[Burn] = ()
    centre: int = lib.ECL_EARTH
    model_error_km_s2: float = 0.0

    def fields(self) -> dict[str, Any]:
        """Those of an `ecl_dynamics`, which then points into this one's tables."""
        return {
            "earth": self.earth.fields(),
            "gravity": c_table(self.gravity),
            "drag_m2_kg": self.drag_m2_kg,
            "burn_count": len(self.burns),
            "burns": list(self.burns[: lib.ECL_MAX_PLANNED_BURNS]),
            "centre": self.centre,
            "model_error_km_s2": self.model_error_km_s2,
        }


class Filter:
    """An `ecl_filter` that starts from nothing."""

    def __init__(self) -> None:
        self.handle = ffi.new("ecl_filter *")
        lib.ecl_filter_init(self.handle, ffi.NULL)

    def add(self, fix: Fix) -> int:
        return int(lib.ecl_filter_add(self.handle, fix.in_c()))

    def step(self, dynamics: Dynamics, slices: int) -> tuple[int, Verdict]:
        verdict, given = ffi.new("ecl_verdict *"), ffi.new("ecl_dynamics *", dynamics.fields())
        return lib.ecl_filter_step(self.handle, given, slices, verdict), Verdict(verdict[0])

    def process(self, fix: Fix, dynamics: Dynamics) -> tuple[int, Verdict]:
        """Adds a fix, and works until there is a verdict."""
        status = self.add(fix)
        verdict = Verdict.REFUSED if status else Verdict.PENDING
        while verdict == Verdict.PENDING:
            status, verdict = self.step(dynamics, lib.ECL_MAX_SLICES_PER_CALL)
        return status, verdict

    def read(self) -> tuple[int, Any]:
        estimate = ffi.new("ecl_estimate *")
        return lib.ecl_filter_read(self.handle, estimate), estimate


def margins_of(
    edges: NDArray[np.float64], estimate: Any, dynamics: Dynamics, **scene: float
) -> NDArray[np.float64]:
    """Of sorted edges that were predicted from an `ecl_estimate`. `scene` is of `ecl_mission`."""
    mission = ffi.new("ecl_mission *", {"dynamics": dynamics.fields(), **scene})
    margins = np.zeros(len(edges))
    arrays = (ffi.from_buffer("double[]", array) for array in (np.array(edges, float), margins))
    lib.margins_of_edges(mission, estimate, *arrays, len(edges))
    return margins
