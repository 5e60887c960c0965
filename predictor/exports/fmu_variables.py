"""The unit's variables, for both its C and its model description.

A variable's value reference is its place here, so add new ones at the end.
"""

from dataclasses import dataclass
from typing import Literal

from predictor.native._core import ffi, lib
from predictor.native.orbit_filter import default_mission

# The exponents of each unit's SI base units, and its size in them.
UNITS: dict[str, dict[str, int]] = {
    "1": {},
    "s": {"s": 1},
    "km": {"m": 1, "factor": 1000},
    "km/s": {"m": 1, "s": -1, "factor": 1000},
    "m2/kg": {"kg": -1, "m": 2},
}

Causality = Literal["independent", "parameter", "input", "output"]


@dataclass(frozen=True)
class Variable:
    causality: Causality
    name: str
    start: float  # Its type is the variable's: float, int or bool.
    description: str
    unit: str = ""
    limits: tuple[float, float] | None = None

    @property
    def fmi_type(self) -> str:
        return {float: "Real", int: "Integer", bool: "Boolean"}[type(self.start)]


def _choice(causality: Causality, name: str, start: int, what: str, enum: str) -> Variable:
    """An integer with the values of one of the library's enumerations."""
    names = ffi.typeof(enum).elements
    meanings = ", ".join(f"{k} {names[k].split('_', 2)[2].lower()}" for k in sorted(names))
    return Variable(causality, name, start, f"{what}: {meanings}", limits=(0, max(names)))


def _parameter(name: str, start: float, what: str, unit: str, *limits: float) -> Variable:
    return Variable("parameter", name, start, what, unit, (limits[0], limits[1]))


def _edge(edge: str) -> list[Variable]:
    return [
        Variable("output", f"{edge}_known", False, f"The schedule holds the next {edge}"),
        Variable("output", f"time_to_{edge}_s", 0.0, "To it, or else to the schedule's end", "s"),
        Variable("output", f"{edge}_margin_s", 0.0, f"By how much the {edge} may be off", "s"),
    ]


_MISSION = default_mission()
_UNIX_2000, _UNIX_2061 = 946684800, 2871763200
# The built-in example, so that the unit has an orbit before anything is connected.
_EPOCH = 1786492800.0
_POSITION = {"x": -6278.932, "y": 2927.915, "z": 0.0}
_VELOCITY = {"x": 0.423969, "y": 0.909205, "z": 7.51856}

VARIABLES = (
    Variable("independent", "time", 0.0, "Since the epoch", "s"),
    _parameter("epoch_unix_s", _EPOCH, "UTC at time 0, as Unix time", "s", _UNIX_2000, _UNIX_2061),
    _parameter("leap_seconds", 37, "TAI - UTC at the epoch", "", 27, 100),
    _choice("parameter", "axes", lib.ECL_AXES_ICRF, "The state's centre and frame", "ecl_axes"),
    _parameter("position_error_km", 0.01, "One sigma on each axis", "km", 1e-6, 100),
    _parameter("velocity_error_km_s", 5e-5, "One sigma on each axis", "km/s", 1e-9, 0.1),
    _parameter(
        "drag_m2_kg", _MISSION.dynamics.drag_m2_kg, "A first guess at Cd A / m", "m2/kg", 0, 100
    ),
    Variable("parameter", "may_leave_orbit", False, "Take a path that falls or escapes"),
    _choice("parameter", "shadow", _MISSION.shadow, "The model", "ecl_shadow_model"),
    _parameter("threshold", 0.0, "If over 0, an eclipse has less light than this", "1", 0, 0.999),
    _parameter("cycle_s", _MISSION.cycle_s, "From one tick to the next", "s", 0.001, 1),
    _parameter("slices", 16, "Of work in each tick", "", 1, lib.ECL_MAX_SLICES_PER_CALL),
    Variable("input", "state_valid", True, "The state may be used"),
    Variable("input", "state_age_s", 0.0, "How old a new state is already", "s", (0, 86400)),
    # The C takes these six as an array. Like a receiver's, they may be anything.
    *(Variable("input", f"{k}_km", x, "Position", "km") for k, x in _POSITION.items()),
    *(Variable("input", f"v{k}_km_s", v, "Velocity", "km/s") for k, v in _VELOCITY.items()),
    Variable("output", "sunlight_known", False, "The service knows where the spacecraft is"),
    Variable("output", "sunlight", 0.0, "The fraction of full sunlight, or 0 if unknown", "1"),
    Variable("output", "in_eclipse", False, "In one of the schedule's eclipses"),
    *_edge("entry"),
    *_edge("exit"),
    _choice("output", "trust", 0, "In the times and their margins", "ecl_trust"),
    _choice("output", "reason", 0, "For that trust", "ecl_reason"),
)
