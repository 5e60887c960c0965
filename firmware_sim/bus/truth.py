"""What truly happens to a scenario's spacecraft, second by second."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicHermiteSpline

import predictor
from firmware_sim.bus import dynamics
from firmware_sim.bus.bodies import GM, RADIUS, Bodies
from firmware_sim.bus.sunlight import sunlight
from firmware_sim.scenario import MOST_DAYS, Orbit, Scenario
from predictor import MeanElements, PredictionError, State, Time, Trajectory
from predictor.toolkit import DAY, Floats, elements, frames


@dataclass(frozen=True)
class Truth:
    centre: str
    times: Floats
    states: Floats
    light: Floats
    eclipses: Floats  # rows of start and end


def _from_elements(orbit: Orbit, start: Time) -> State:
    low = RADIUS[orbit.centre] + (orbit.periapsis_height or 0.0)
    high = RADIUS[orbit.centre] + orbit.apoapsis_height if orbit.apoapsis_height else low
    axes = elements.orbit_axes(orbit.inclination, orbit.node, orbit.argument_of_periapsis)
    shape = (GM[orbit.centre], low, (high - low) / (high + low))
    vectors = elements.state_vectors(*shape, axes, orbit.true_anomaly)
    epoch = start if orbit.epoch is None else orbit.epoch
    position, velocity = frames.vectors_to_icrf(np.array(vectors), orbit.frame, epoch)
    forces = {"drag_m2_kg": orbit.drag, "radiation_m2_kg": orbit.radiation}
    return State(epoch, position, velocity, orbit.centre, **forces)  # type: ignore[arg-type]


def _followed(trajectory: Trajectory, times: Floats) -> Floats:
    """Cubics of the samples' own velocities, which need them about a minute apart in low orbit."""
    states = np.full((len(times), 6), np.nan)
    for segment in trajectory.segments:
        if segment.centre != trajectory.segments[0].centre:
            raise PredictionError("orbit.file changes its centre, which the flight code cannot")
        held = (times >= segment.start - 1e-3) & (times <= segment.stop + 1e-3)
        spline = CubicHermiteSpline(segment.times, segment.positions, segment.velocities)
        states[held] = np.hstack([spline(times[held]), spline(times[held], 1)])
    missing = times[np.isnan(states[:, 0])]
    if missing.size:
        raise PredictionError(f"orbit.file has no state at {Time(missing[0])}")
    return states


def truth_of(scenario: Scenario) -> Truth:
    orbit, times = scenario.orbit, scenario.start + np.arange(int(scenario.duration) + 1.0)
    source = predictor.read(orbit.file) if orbit.file else _from_elements(orbit, scenario.start)
    if isinstance(source, MeanElements):
        source = source.trajectory(times[0], times[-1])
    pushes = [(scenario.start + f.at, f.size) for f in scenario.faults if f.kind == "burn"]
    if isinstance(source, State):
        if abs(source.epoch - scenario.start) > MOST_DAYS * DAY:
            raise PredictionError(f"the orbit's epoch is over {MOST_DAYS} days from the start")
        bodies = Bodies(source.centre, min(source.epoch, times[0]), max(source.epoch, times[-1]))
        states = dynamics.fly(source, bodies, times, pushes)
    elif pushes:
        raise PredictionError("a burn cannot be added to the trajectory in orbit.file")
    else:
        bodies = Bodies(source.segments[0].centre, times[0], times[-1])
        states = _followed(source, times)
    return Truth(bodies.centre, times, states, *sunlight(bodies, times, states[:, :3]))
