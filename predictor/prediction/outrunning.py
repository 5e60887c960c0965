"""Says when a flight under full forces has outrun them, and by about how much.

docs/method.md has the reasons for these figures.
"""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from predictor.ground import elements
from predictor.ground.drag import decay_rate_of
from predictor.ground.gravity import built_in_field, normalising_factor
from predictor.model.options import Settings
from predictor.model.sources import State
from predictor.model.timescales import DAY, Floats, Time
from predictor.native.layout import Records
from predictor.prediction.centres import about_the_other, is_held_by, other_of
from predictor.prediction.requests import flight
from predictor.prediction.retrying import outcome_of
from predictor.reference.atmosphere import REENTRY_HEIGHT, air_density
from predictor.reference.constants import EARTH, EARTH_RADIUS, GM, MAX_DEGREE, MOON_RADIUS

_MOST_KM = 500.0
_MOST_OF_THE_DISTANCE = 0.06  # a hundredth of a revolution
_MOST_FOR_THE_OTHER_FIELD_S = 1.0
_USUAL_DRAG_M2_KG = 0.01
_USUAL_RADIATION_M2_KG = 0.02
_DOUBT_OF_DRAG, _DOUBT_OF_RADIATION = 0.3, 0.2
_MORE_DEGREES = 4
_STEADY_KM = 100_000.0
_CHECKPOINTS = 64


def _drag_in_doubt(state: State) -> float:
    return _DOUBT_OF_DRAG * state.drag_m2_kg or _USUAL_DRAG_M2_KG


def checkpoints(state: State, start: float, stop: float, settings: Settings) -> Floats | None:
    """The times at which to look at a flight. An ordinary one needs none."""
    if settings.forces != "full":
        return None
    periapsis, e = elements.shape_of(GM[EARTH], state.position, state.velocity)
    if state.centre == "earth" and not state.burns and periapsis * (1 + e) < _STEADY_KM * (1 - e):
        # No drag is stronger than that of the periapsis, at the speed of escape.
        density = air_density(max(periapsis - EARTH_RADIUS, REENTRY_HEIGHT))
        most_km_s2 = 500 * density * _drag_in_doubt(state) * 2 * GM[EARTH] / EARTH_RADIUS
        if 1.5 * most_km_s2 * (stop - state.epoch) ** 2 < _MOST_OF_THE_DISTANCE * EARTH_RADIUS:
            return None
    return np.linspace(start, stop, _CHECKPOINTS)


def _allowed_km(states: Records) -> Floats:
    distances = np.linalg.norm(states["position"], axis=1)
    return np.asarray(np.minimum(_MOST_OF_THE_DISTANCE * distances, _MOST_KM))


def _drag(state: State, flown: Records) -> Iterator[str]:
    """A mean motion that grows by some share each second gains half that times the time squared."""
    rows = flown[:: _CHECKPOINTS // 8]
    rates = [decay_rate_of(state.position, state.velocity)]
    rates += [decay_rate_of(row["position"], row["velocity"]) for row in rows]
    end = flown["time"][-1]
    left = end - np.array([state.epoch, *rows["time"], end])
    seconds = _drag_in_doubt(state) * float(np.dot(rates, -np.diff(left**2) / 2))
    km = seconds * np.linalg.norm(flown["velocity"], axis=1)
    if np.median(km / _allowed_km(flown)) > 1:
        cause = f"drag is left out, for want of mass and area: a usual {_USUAL_DRAG_M2_KG} m2/kg"
        if state.drag_m2_kg:
            cause = f"drag is uncertain, as the air's density is: an error of {_DOUBT_OF_DRAG:.0%}"
        yield f"{cause} would move the edges by about {_rounded(seconds)} s by {Time(end)}"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.0f}"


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
            f"{_rounded(seconds)} s off. Give a state about the {other.title()}"
        )


def _sensitivity(state: State, flown: Records, settings: Settings) -> Iterator[str]:
    """Flies again with forces that are as likely as those that were used."""
    twin, causes = copy(state), ["radiation pressure"]
    twin.radiation_m2_kg = (
        1 - _DOUBT_OF_RADIATION
    ) * state.radiation_m2_kg or _USUAL_RADIATION_M2_KG
    is_low = np.linalg.norm(flown["position"], axis=1).min() < 2 * MOON_RADIUS
    if state.centre == "moon" and is_low and settings.gravity is None:
        causes.insert(0, f"the Moon's field past degree {settings.degree}")
        more = settings.degree + _MORE_DEGREES
        settings = replace(
            settings, degree=more if more <= MAX_DEGREE else more - 2 * _MORE_DEGREES
        )
    # The Python engine would give the same bits, more slowly.
    settings = replace(settings, engine="c", shadow="ellipsoid", threshold=None)
    run = flight(twin, flown["time"][0], flown["time"][-1], settings)
    run.point_times = flown["time"]
    other = outcome_of(run, settings).points["state"]
    ours = flown[: len(other)]
    apart = np.linalg.norm(other["position"] - ours["position"], axis=1)
    beyond = np.flatnonzero(apart > _allowed_km(ours))
    if beyond.size:
        seconds = np.max(apart) / math.sqrt((ours["velocity"] ** 2).sum(1).mean())
        yield (
            f"the flight outruns its model from {Time(ours['time'][beyond[0]]).utc[:10]}: what is "
            f"not known, such as {' and '.join(causes)}, can move the path by about "
            f"{_rounded(np.max(apart))} km, or {_rounded(seconds)} s of its motion. Later eclipses "
            "may be mistimed, missed or false"
        )


def warnings_for(state: State, flown: Records, settings: Settings) -> list[str]:
    """`flown` has the flight's states at its `checkpoints`."""
    if len(flown) < 2:
        return []
    texts = [*_other_field(state, flown, settings)]
    if state.centre == "earth":
        texts += _drag(state, flown)
    is_near = (
        state.centre == "earth" and np.linalg.norm(flown["position"], axis=1).max() < _STEADY_KM
    )
    if flown["time"][-1] - state.epoch > DAY + 1 and not is_near:
        texts += _sensitivity(state, flown, settings)
    return texts
