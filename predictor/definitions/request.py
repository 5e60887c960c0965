"""What to predict. Times are TT seconds since J2000; km, km/s, ICRF."""

from .constants import EARTH, MOTION_FULL, SHADOW_ELLIPSOID


class State:
    def __init__(self, time: float, position: list[float], velocity: list[float]) -> None:
        self.time = time
        self.position = position
        self.velocity = velocity


class Sample:
    def __init__(self, state: State, starts_segment: bool) -> None:
        self.state = state
        self.starts_segment = starts_segment


class Burn:
    def __init__(self, time: float, delta_v: list[float], frame: int) -> None:
        self.time = time
        self.delta_v = delta_v
        self.frame = frame


class Request:
    """The fields are those of `ecl_request`, with the same defaults."""

    def __init__(self, start: float, stop: float, ephemeris: bytes) -> None:
        self.start = start
        self.stop = stop
        self.ephemeris = ephemeris
        self.require_ephemeris = False
        self.centre = EARTH
        self.motion = MOTION_FULL
        self.shadow = SHADOW_ELLIPSOID
        self.atmosphere_km = 0.0
        self.step_s = 0.0
        self.slice_limit = 0
        self.state = State(0.0, [0.0] * 3, [0.0] * 3)
        self.burns: list[Burn] = []
        self.gravity = b""
        self.drag_m2_kg = 0.0
        self.radiation_m2_kg = 0.0
        self.sample_count = 0
        self.threshold = 0.0
        self.require_gravity = False
