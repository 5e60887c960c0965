"""From a source of motion and settings to the core's request."""

import numpy as np

from predictor.definitions import request as core
from predictor.definitions.constants import MAX_AREA_TO_MASS, MAX_BURNS, MOTION_SAMPLES
from predictor.ground.gravity import gravity_table
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES, BURN_FRAMES, FORCES, SHADOWS
from predictor.model.options import Settings, check_range
from predictor.native.layout import SAMPLE, Records
from predictor.prediction.engines import Run
from predictor.sources.state import State
from predictor.sources.trajectory import Segment


def _request(centre: str, start: float, stop: float, settings: Settings) -> core.Request:
    request = core.Request(float(start), float(stop), bytes(settings.ephemeris or b""))
    request.require_ephemeris = request.require_gravity = not settings.fallback
    request.centre = BODIES.index(centre)
    request.shadow = SHADOWS.index(settings.shadow)
    request.atmosphere_km = float(settings.atmosphere_km)
    request.threshold = float(settings.threshold or 0.0)
    request.step_s = float(settings.step_s or 0.0)
    return request


def gravity_of(centre: str, settings: Settings) -> bytes:
    if settings.gravity is not None:
        return bytes(settings.gravity)
    return gravity_table(centre, settings.degree) if settings.forces == "full" else b""


def flight(state: State, start: float, stop: float, settings: Settings) -> Run:
    """A run that propagates `state`."""
    burns = [burn for burn in state.burns if burn.time < stop]
    if len(burns) > MAX_BURNS:
        raise PredictionError(
            f"the span holds {len(burns)} burns, and the most is {MAX_BURNS}: "
            f"stop by {burns[MAX_BURNS].time}",
            Status.ERROR_BURNS,
        )
    for what, value in (("drag", state.drag_m2_kg), ("radiation", state.radiation_m2_kg)):
        check_range(f"{what} coefficient * area / mass", value, 0, MAX_AREA_TO_MASS, " m2/kg")
    request = _request(state.centre, start, stop, settings)
    request.motion = FORCES.index(settings.forces)
    request.state = core.State(float(state.epoch), state.position.tolist(), state.velocity.tolist())
    request.burns = [
        core.Burn(float(burn.time), burn.delta_v.tolist(), BURN_FRAMES.index(burn.frame))
        for burn in burns
    ]
    request.drag_m2_kg = state.drag_m2_kg
    request.radiation_m2_kg = state.radiation_m2_kg
    request.gravity = gravity_of(state.centre, settings)
    return Run(request, flown_from=state)


def rows_around(segment: Segment, start: float, stop: float) -> slice:
    """Those that interpolation from `start` to `stop` uses."""
    first = max(int(segment.times.searchsorted(start, "right")) - 2, 0)
    return slice(first, int(segment.times.searchsorted(stop)) + 2)


def samples_around(segment: Segment, start: float, stop: float) -> Records:
    used = rows_around(segment, start, stop)
    samples = np.zeros(len(segment.times[used]), SAMPLE)
    states = samples["state"]
    states["time"] = segment.times[used]
    states["position"] = segment.positions[used]
    states["velocity"] = segment.velocities[used]
    samples["starts_segment"][0] = True
    return samples


def following(samples: Records, centre: str, start: float, stop: float, settings: Settings) -> Run:
    """A run that follows `samples`."""
    request = _request(centre, start, stop, settings)
    request.motion = MOTION_SAMPLES
    request.sample_count = len(samples)
    return Run(request, samples)
