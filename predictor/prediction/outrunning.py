"""Says when a flight under full forces has outrun them, and by about how much.

docs/design/method.md says how each size is estimated.
"""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from predictor.definitions.air import DRAG_FACTOR
from predictor.definitions.constants import EARTH, EARTH_RADIUS, GM, MAX_DEGREE, MOON_RADIUS
from predictor.ground import elements
from predictor.ground.drag import air_density, decay_rates_of
from predictor.ground.gravity import built_in_field, normalising_factor
from predictor.model.errors import roughly
from predictor.model.options import Settings
from predictor.model.timescales import DAY, Floats, Time
from predictor.native.layout import Records
from predictor.prediction.centres import about_the_other, is_held_by, other_of
from predictor.prediction.engines import Outcome, Run
from predictor.prediction.requests import flight
from predictor.prediction.retrying import outcome_of
from predictor.sources.source import FlightCheck
from predictor.sources.state import State

_MOST_KM = 500.0
_MOST_OF_THE_DISTANCE = 0.06  # a hundredth of a revolution
_MOST_FOR_THE_OTHER_FIELD_S = 1.0
_USUAL_DRAG_M2_KG = 0.01
_USUAL_RADIATION_M2_KG = 0.02
_DRAG_ERROR, _RADIATION_ERROR = 0.3, 0.2
_MORE_DEGREES = 4
_STEADY_KM = 100_000.0
_CHECKPOINTS = 64


def _drag_uncertainty(state: State) -> float:
    return _DRAG_ERROR * state.drag_m2_kg or _USUAL_DRAG_M2_KG


def _is_steady(state: State) -> bool:
    periapsis, e = elements.shape_of(GM[EARTH], state.position, state.velocity)
    return state.centre == "earth" and periapsis * (1 + e) < _STEADY_KM * (1 - e)


def _may_outrun(state: State, stop: float) -> bool:
    """A quick test, which spares an ordinary flight the rest."""
    if state.burns or not _is_steady(state):
        return True
    periapsis, _ = elements.shape_of(GM[EARTH], state.position, state.velocity)
    # No drag is stronger than that of the periapsis, at the speed of escape.
    density = float(air_density(periapsis - EARTH_RADIUS))
    most_km_s2 = DRAG_FACTOR * density * _drag_uncertainty(state) * 2 * GM[EARTH] / EARTH_RADIUS
    return 1.5 * most_km_s2 * (stop - state.epoch) ** 2 > _MOST_OF_THE_DISTANCE * EARTH_RADIUS


def checkpoints(run: Run, settings: Settings, check: FlightCheck | None) -> Floats | None:
    """The times at which to look at a flight. Two-body motion makes no claim to be true."""
    state, start, stop = run.flown_from, run.request.start, run.request.stop
    if state and settings.forces == "full" and (check or _may_outrun(state, stop)):
        return np.linspace(start, stop, _CHECKPOINTS)
    return None


def _allowed_km(states: Records) -> Floats:
    distances = elements.lengths(states["position"])
    return np.asarray(np.minimum(_MOST_OF_THE_DISTANCE * distances, _MOST_KM))


def _drag(state: State, flown: Records) -> Iterator[str]:
    """A mean motion that grows by some share each second gains half that times the time squared."""
    rows = flown[:: _CHECKPOINTS // 8]
    rates = decay_rates_of(
        np.vstack([state.position, rows["position"]]), np.vstack([state.velocity, rows["velocity"]])
    )
    end = flown["time"][-1]
    left = end - np.array([state.epoch, *rows["time"], end])
    seconds = _drag_uncertainty(state) * float(np.dot(rates, -np.diff(left**2) / 2))
    km = seconds * elements.lengths(flown["velocity"])
    if 2 * np.count_nonzero(km > _allowed_km(flown)) > len(km):
        cause = f"drag is left out, for want of mass and area: a usual {_USUAL_DRAG_M2_KG} m2/kg"
        if state.drag_m2_kg:
            cause = f"drag is uncertain, as the air's density is: an error of {_DRAG_ERROR:.0%}"
        yield f"{cause} would move the edges by about {roughly(seconds)} s by {Time(end)}"


def _other_field(state: State, flown: Records, settings: Settings) -> Iterator[str]:
    """The flattening of a body changes the rate of an orbit by about 1.5 J2 (R / r)²."""
    other, times = other_of(state.centre), flown["time"]
    moved = about_the_other(state.centre, times, flown["position"], flown["velocity"], settings)
    if moved is None:
        return
    field = built_in_field(other)
    j2 = -field.terms[0][2] * normalising_factor(2, 0)
    shares = 1.5 * j2 * field.radius**2 / (moved[0] ** 2).sum(1) * is_held_by(other, *moved)
    seconds = float(np.dot(shares, np.diff(times, prepend=state.epoch)))
    if seconds > _MOST_FOR_THE_OTHER_FIELD_S:
        yield (
            f"the spacecraft orbits the {other.title()}, which is only a point mass in a flight "
            f"about the {state.centre.title()}: without its field the edges may be about "
            f"{roughly(seconds)} s off. Give a state about the {other.title()}"
        )


def _perturbed_flight(state: State, flown: Records, settings: Settings) -> tuple[Outcome, str]:
    """The flight again, under forces that are as likely as those that were used; and which."""
    perturbed, causes = copy(state), "radiation pressure"
    weaker = (1 - _RADIATION_ERROR) * state.radiation_m2_kg
    perturbed.radiation_m2_kg = weaker or _USUAL_RADIATION_M2_KG
    is_low = elements.lengths(flown["position"]).min() < 2 * MOON_RADIUS
    degree = settings.degree
    if state.centre == "moon" and is_low and settings.gravity is None:
        causes = f"the Moon's field past degree {degree} and {causes}"
        degree += _MORE_DEGREES if degree + _MORE_DEGREES <= MAX_DEGREE else -_MORE_DEGREES
    # The Python engine would give the same bits, more slowly.
    settings = replace(settings, degree=degree, engine="c", shadow="ellipsoid", threshold=None)
    run = flight(perturbed, flown["time"][0], flown["time"][-1], settings)
    run.point_times = flown["time"]
    return outcome_of(run, settings), causes


def _sensitivity(state: State, flown: Records, settings: Settings) -> Iterator[str]:
    perturbed, causes = _perturbed_flight(state, flown, settings)
    ours = flown[: len(perturbed.points)]
    apart = np.linalg.norm(perturbed.points["state"]["position"] - ours["position"], axis=1)
    if (is_beyond := apart > _allowed_km(ours)).any():
        since = ours["time"][is_beyond][0]
        seconds = apart.max() / math.sqrt((ours["velocity"] ** 2).sum(1).mean())
        effect = f"move the path by about {roughly(apart.max())} km, or {roughly(seconds)} s"
    elif len(ours) < len(flown) - 1:
        since, effect = perturbed.reached, "end the flight by then"
    else:
        return
    yield (
        f"the flight outruns its model from {Time(since).utc[:10]}: what is not known, such as "
        f"{causes}, can {effect}. Later eclipses may be mistimed, missed or false"
    )


def warnings_for(
    run: Run, outcome: Outcome, settings: Settings, check: FlightCheck | None
) -> list[str]:
    """`outcome` has the points of the `checkpoints`. `check` is that of the run's source."""
    state, flown = run.flown_from, outcome.points["state"]
    if state is None or len(flown) < 2:
        return []
    texts = list(_other_field(state, flown, settings))
    if check:
        texts += check(flown["time"], flown["position"], flown["velocity"])
    if state.centre == "earth":
        texts += _drag(state, flown)
    is_near = _is_steady(state) and elements.lengths(flown["position"]).max() < _STEADY_KM
    if flown["time"][-1] - state.epoch > DAY + 1 and not is_near:
        texts += _sensitivity(state, flown, settings)
    return texts
