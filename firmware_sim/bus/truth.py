"""What truly happens to a scenario's spacecraft, second by second."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

import predictor
from firmware_sim.bus import dynamics
from firmware_sim.bus.bodies import GM, RADIUS, Bodies, length
from firmware_sim.bus.earth_frame import EarthFrame
from firmware_sim.bus.forces import Forces
from firmware_sim.bus.sunlight import sunlight
from firmware_sim.bus.thermosphere import Storm, Thermosphere
from firmware_sim.scenario.schema import BURNS, MOST_DAYS, Orbit, Scenario
from predictor import Burn, PredictionError, Segment, State, Time, Trajectory
from predictor.toolkit import DAY, Floats, elements, frames, samples_of

_MOST_SWEEP = 1.1  # radians between two samples, as the predictor allows


@dataclass(frozen=True)
class Truth:
    centre: str
    times: Floats
    states: Floats
    light: Floats
    eclipses: Floats  # rows of start and end, of the times with under 99% of the light

    def earth_fixed(self, index: int) -> Floats:
        """One of `states` in the ITRF, with its velocity relative to the turning Earth."""
        if self.centre != "earth":
            raise PredictionError("an Earth-fixed state needs an orbit about the Earth")
        return self._earth_frame.from_icrf(float(self.times[index]), self.states[index])

    @cached_property
    def _earth_frame(self) -> EarthFrame:
        return EarthFrame(float(self.times[0]), float(self.times[-1]))


def burns_of(scenario: Scenario) -> list[Burn]:
    """What the faults do to the orbit. Planned or not, a burn is an impulse along the velocity."""
    faults = [fault for fault in scenario.faults if fault.kind in BURNS]
    return [Burn(scenario.start + fault.at, [fault.size, 0, 0], "tnw") for fault in faults]


def air_of(scenario: Scenario) -> Thermosphere:
    storms = [
        Storm(scenario.start + fault.at, scenario.start + fault.at + fault.duration, fault.size)
        for fault in scenario.faults
        if fault.kind == "storm"
    ]
    return Thermosphere(scenario.weather, storms, scenario.start)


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


def _between_samples(segment: Segment, times: Floats) -> Floats:
    """Cubics of the samples' own velocities, which need them about a minute apart in low orbit.

    A row is NaN where they are so far apart that nothing is known.
    """
    steps, velocities = np.diff(segment.times)[:, None], segment.velocities
    mean = np.diff(segment.positions, axis=0) / steps
    square = (3 * mean - 2 * velocities[:-1] - velocities[1:]) / steps
    cube = (velocities[:-1] + velocities[1:] - 2 * mean) / steps**2
    k = np.searchsorted(segment.times[1:-1], times, side="right")
    t = (times - segment.times[k])[:, None]
    positions = segment.positions[k] + t * (velocities[k] + t * (square[k] + t * cube[k]))
    states = np.hstack([positions, velocities[k] + t * (2 * square[k] + 3 * t * cube[k])])
    sweeps = steps[k] * (length(velocities[k]) / length(segment.positions[k]))[:, None]
    return np.where((sweeps > _MOST_SWEEP) & (t > 1e-3), np.nan, states)


def _followed(trajectory: Trajectory, times: Floats) -> Floats:
    states = np.full((len(times), 6), np.nan)
    for segment in trajectory.segments:
        if segment.centre != trajectory.segments[0].centre:
            raise PredictionError("orbit.file changes its centre, which the flight code cannot")
        held = (times >= segment.start - 1e-3) & (times <= segment.stop + 1e-3)
        states[held] = _between_samples(segment, times[held])
    missing = times[np.isnan(states[:, 0])]
    if missing.size:
        raise PredictionError(f"orbit.file has no state at {Time(missing[0])}")
    return states


def truth_of(scenario: Scenario) -> Truth:
    orbit, times = scenario.orbit, scenario.start + np.arange(int(scenario.duration) + 1.0)
    source = predictor.read(orbit.file) if orbit.file else _from_elements(orbit, scenario.start)
    trajectory, burns = samples_of(source, Time(times[0]), Time(times[-1])), burns_of(scenario)
    if trajectory is None:
        state = cast(State, source)  # Any other source has samples.
        if abs(state.epoch - scenario.start) > MOST_DAYS * DAY:
            raise PredictionError(f"the orbit's epoch is over {MOST_DAYS} days from the start")
        bodies = Bodies(state.centre, min(state.epoch, times[0]), max(state.epoch, times[-1]))
        states = dynamics.fly(state, Forces(state, bodies, air_of(scenario)), times, burns)
    elif burns:
        raise PredictionError("a burn cannot be added to the trajectory in orbit.file")
    else:
        bodies = Bodies(trajectory.segments[0].centre, times[0], times[-1])
        states = _followed(trajectory, times)
    return Truth(bodies.centre, times, states, *sunlight(bodies, times, states[:, :3]))
