"""A module for the Basilisk simulator. It needs the `basilisk` extra.

The public names follow Basilisk's style and are in metres. The private ones are in km.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from predictor.definitions.constants import MAX_AREA_TO_MASS
from predictor.ground.ephemeris import ephemeris_table
from predictor.ground.kernel import open_kernel
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES, KINDS, body_name
from predictor.model.options import Settings, check_range
from predictor.model.schedule import Schedule
from predictor.model.timescales import DAY, Floats, Time, TimeLike
from predictor.native import core
from predictor.prediction.job import Job, make_job
from predictor.prediction.requests import flight
from predictor.prediction.retrying import outcome_of
from predictor.reference import schedule as reference
from predictor.reference.outlook import Outlook
from predictor.sources.state import State

try:
    from Basilisk.architecture import bskLogging, messaging, sysModel
except ModuleNotFoundError as error:
    if not str(error.name).startswith("Basilisk"):
        raise
    raise ImportError(
        "predictor.basilisk needs Basilisk: in the source folder, run pip install '.[basilisk]'"
    ) from None

__all__ = ["EclipsePredictor"]

_KM_PER_M = 1e-3
_S_PER_NANO = 1e-9
_LONGEST_HORIZON_S = 366 * DAY
# Cubics this long follow a low orbit to 1 mm and 0.2 mm/s.
_PATH_SPACING_S = 10.0
_IMPOSSIBLE = (Status.ERROR_INSIDE_BODY, Status.ERROR_ZERO_POSITION, Status.ERROR_OUT_OF_RANGE)


def _path_of(job: Job, centre: str) -> CubicHermiteSpline | None:
    """Positions about `centre`, up to any impact. None if that is too near to interpolate."""
    (run,) = job.runs()
    intervals = math.ceil((job.stop - job.start) / _PATH_SPACING_S)
    run.point_times = np.linspace(job.start, job.stop, intervals + 1)
    states = outcome_of(run, job.settings).points["state"]
    if len(states) < 2:
        return None
    rows = np.hstack([states["position"], states["velocity"]])
    if BODIES[run.request.centre] != centre:  # It was flown about the body that it orbits.
        with open_kernel() as kernel:
            rows += kernel.moon_state(states["time"]).T * (1 if centre == "earth" else -1)
    return CubicHermiteSpline(states["time"], rows[:, :3], rows[:, 3:])


def _result_of(schedule: Schedule) -> reference.Result:
    """As much as an outlook reads."""
    result = reference.Result(schedule.start)
    result.status, result.complete_until = schedule.status, schedule.complete_until
    for eclipse in schedule.eclipses:
        whole = reference.Eclipse(eclipse.start, eclipse.clipped_start)
        whole.end, whole.clipped_end = eclipse.end, eclipse.clipped_end
        result.eclipses.append(whole)
    for event in schedule.events:
        body, kind = BODIES.index(event.body), KINDS.index(event.kind)
        phase = reference.Event(event.start, event.clipped_start, body, kind)
        phase.end, phase.clipped_end = event.end, event.clipped_end
        result.events.append(phase)
    return result


class _Prediction:
    """The schedule from one state, and the path on which it holds until it is due for renewal."""

    def __init__(self, state: State, period_s: float, horizon_s: float, settings: Settings) -> None:
        due = state.epoch + period_s
        self.schedule = make_job(state, None, due + horizon_s, None, settings).schedule()
        self.result = _result_of(self.schedule)
        self._path = _path_of(make_job(state, None, due, None, settings), state.centre)

    def holds_for(self, state: State, most_km: float, most_km_s: float) -> bool:
        path, time = self._path, float(state.epoch)
        return bool(
            path is not None
            and path.x[0] <= time < path.x[-1]
            and math.dist(path(time), state.position) <= most_km
            and math.dist(path(time, 1), state.velocity) <= most_km_s
        )


def _is_stamped(reader: Any) -> bool:
    """A message that is written by hand, with `write(payload)`, has no time and no author."""
    return bool(reader.timeWritten() or reader.moduleID())


def _payload_of(reader: Any, name: str) -> Any:
    if not reader.isWritten():
        raise PredictionError(
            f"{name} has not been written: give its writer a higher priority than this module",
            Status.ERROR_ARGUMENT,
        )
    return reader()


class EclipsePredictor(sysModel.SysModel):
    """The sunlight on one spacecraft, and the eclipses ahead of it.

    `epoch` is the UTC of simulation time zero. `centre` is the origin of `scStateInMsg`, unless
    `planetInMsg` gives its state. `shadow`, `forces` and `threshold` are as for `predict`, and
    `drag` and `radiation` are each a coefficient times area over mass, in m²/kg.

    The outlook reaches at least `horizon` seconds past the state. It is renewed every
    `renewalPeriod` seconds, and whenever the state is off the predicted path by more than
    `positionTolerance` in m or `velocityTolerance` in m/s.
    """

    def __init__(
        self,
        epoch: TimeLike,
        centre: str = "earth",
        *,
        shadow: str = "ellipsoid",
        forces: str = "full",
        threshold: float | None = None,
        drag: float = 0.0,
        radiation: float = 0.0,
        horizon: float = DAY,
        renewalPeriod: float = 600.0,
        positionTolerance: float = 10.0,
        velocityTolerance: float = 0.01,
    ) -> None:
        super().__init__()
        # Checked here and not in Reset, from where Basilisk would not pass the error on.
        self._epoch, self._centre = Time.of(epoch), body_name(centre)
        self._settings = Settings(forces=forces, shadow=shadow, threshold=threshold)
        check_range("drag", drag, 0, MAX_AREA_TO_MASS, " m2/kg")
        check_range("radiation", radiation, 0, MAX_AREA_TO_MASS, " m2/kg")
        check_range("horizon", horizon, 1, _LONGEST_HORIZON_S, " s")
        check_range("renewalPeriod", renewalPeriod, 1, DAY, " s")
        check_range("positionTolerance", positionTolerance, 0, math.inf, " m")
        check_range("velocityTolerance", velocityTolerance, 0, math.inf, " m/s")
        ephemeris_table(self._epoch, self._epoch + renewalPeriod + horizon)
        self._drag_m2_kg, self._radiation_m2_kg = drag, radiation
        self._horizon_s, self._period_s = horizon, renewalPeriod
        self._tolerances = (_KM_PER_M * positionTolerance, _KM_PER_M * velocityTolerance)

        self.ModelTag = "eclipsePredictor"
        self.bskLogger = bskLogging.BSKLogger()  # A simulation puts its own here.
        self.scStateInMsg = messaging.SCStatesMsgReader()
        self.planetInMsg = messaging.SpicePlanetStateMsgReader()
        self.eclipseOutMsg = messaging.EclipseMsg()
        self._forget()

    def Reset(self, CurrentSimNanos: int) -> None:
        self._forget()
        try:
            self._check_link()
        except PredictionError as error:
            raise self._failure(error, CurrentSimNanos) from None

    def UpdateState(self, CurrentSimNanos: int) -> None:
        try:
            state, position = self._read(CurrentSimNanos)
            light = self._light(state, position)
            self._look_ahead(self._prediction_for(state), self._time_at(CurrentSimNanos))
        except PredictionError as error:
            raise self._failure(error, CurrentSimNanos) from None
        payload = messaging.EclipseMsgPayload()
        payload.illuminationFactor = light
        self.eclipseOutMsg.write(payload, CurrentSimNanos, self.moduleID)

    @property
    def schedule(self) -> Schedule | None:
        """The latest prediction, whole."""
        return self._prediction.schedule if self._prediction else None

    def _forget(self) -> None:
        self._prediction: _Prediction | None = None
        self.error: PredictionError | None = None
        self.renewals = 0
        self.inEclipse = self.inUmbra = self.entryKnown = self.exitKnown = False
        self.timeToEntry = self.timeToExit = self.timeToHorizon = self.longestEclipse = 0.0

    def _failure(self, cause: PredictionError, nanos: int) -> PredictionError:
        """Basilisk prints it, and raises a RuntimeError that names no cause. So it is kept."""
        text = f"{self.ModelTag} at {_S_PER_NANO * nanos:.10g} s: {cause}"
        self.error = PredictionError(text, cause.status)
        return self.error

    def _time_at(self, nanos: int) -> float:
        return self._epoch + _S_PER_NANO * nanos

    def _check_link(self) -> None:
        if not self.scStateInMsg.isLinked():
            raise PredictionError(
                "scStateInMsg is not linked: subscribe it to a spacecraft's scStateOutMsg",
                Status.ERROR_ARGUMENT,
            )

    def _read(self, now: int) -> tuple[State, Floats]:
        """The centre of mass, which follows the orbit; and the body's origin, which is lit."""
        self._check_link()
        craft = _payload_of(self.scStateInMsg, "scStateInMsg")
        nanos = self.scStateInMsg.timeWritten() if _is_stamped(self.scStateInMsg) else now
        if not 0 <= _S_PER_NANO * (now - nanos) < self._horizon_s:
            raise PredictionError(
                f"scStateInMsg was written at {_S_PER_NANO * nanos:.10g} s, which is "
                + ("in the future" if nanos > now else "further back than the horizon"),
                Status.ERROR_TIME_ORDER,
            )
        body = [craft.r_BN_N, craft.v_BN_N]
        mass = [craft.r_CN_N, craft.v_CN_N] if any(craft.r_CN_N) else body
        if not np.isfinite([body, mass]).all():
            raise PredictionError("scStateInMsg holds a NaN or infinity", Status.ERROR_NOT_FINITE)
        (position, _), (centre_of_mass, velocity) = _KM_PER_M * ([body, mass] - self._read_planet())
        state = State(
            self._time_at(nanos),
            centre_of_mass,
            velocity,
            self._centre,
            drag_m2_kg=self._drag_m2_kg,
            radiation_m2_kg=self._radiation_m2_kg,
        )
        return state, position

    def _read_planet(self) -> Floats:
        """The centre's position and velocity when the spacecraft's were written, in metres."""
        if not self.planetInMsg.isLinked():
            return np.zeros((2, 3))
        planet = _payload_of(self.planetInMsg, "planetInMsg")
        if planet.PlanetName.lower().removesuffix("_planet_data") not in ("", self._centre):
            raise PredictionError(
                f"planetInMsg is of {planet.PlanetName!r}, but the centre is {self._centre!r}",
                Status.ERROR_CENTRE,
            )
        rows = np.array([planet.PositionVector, planet.VelocityVector])
        if not np.isfinite(rows).all():
            raise PredictionError("planetInMsg holds a NaN or infinity", Status.ERROR_NOT_FINITE)
        if _is_stamped(self.scStateInMsg):
            # Basilisk moved the planet on in this way to make the spacecraft's state.
            lag = self.scStateInMsg.timeWritten() - self.planetInMsg.timeWritten()
            rows[0] += _S_PER_NANO * lag * rows[1]
        return rows

    def _light(self, state: State, position: Floats) -> float:
        settings = replace(self._settings, ephemeris=ephemeris_table(state.epoch, state.epoch))
        request = flight(state, state.epoch, state.epoch, settings).request
        code, light = core.illumination(request, state.epoch, position.tolist())
        if code < 0:
            raise self._explained(PredictionError(Status(code).text, Status(code)), state, position)
        return light

    def _explained(self, error: PredictionError, state: State, position: Floats) -> PredictionError:
        """The library's own advice on an impossible state is to give it in km."""
        if error.status not in _IMPOSSIBLE:
            return error
        distance, speed = (math.hypot(*vector) / _KM_PER_M for vector in (position, state.velocity))
        advice = "planetInMsg is linked if the origin is elsewhere"
        if self.planetInMsg.isLinked():  # Until its first step, a spacecraft leaves its planet out.
            advice = "the planet and then the spacecraft are updated before this module"
        return PredictionError(
            f"{error.status.text}: the spacecraft is {distance:.7g} m from the centre of the "
            f"{self._centre.title()}, at {speed:.7g} m/s. Check that the units are metres, and "
            f"that {advice}",
            error.status,
        )

    def _prediction_for(self, state: State) -> _Prediction:
        old = self._prediction
        if old and old.holds_for(state, *self._tolerances):
            return old
        try:
            new = _Prediction(state, self._period_s, self._horizon_s, self._settings)
        except PredictionError as error:
            raise self._explained(error, state, state.position) from None
        # The figures in a warning change with each renewal, and a long burn has very many.
        if not old or _kind_of(old.schedule) != _kind_of(new.schedule):
            for text in new.schedule.warnings:
                self.bskLogger.warning(f"{self.ModelTag}: {text}")
        self._prediction = new
        self.renewals += 1
        return new

    def _look_ahead(self, prediction: _Prediction, now: float) -> None:
        # An impact can end the schedule between the state's time and now.
        outlook = Outlook(prediction.result, min(now, prediction.result.complete_until))
        self.inEclipse, self.inUmbra = outlook.in_eclipse, outlook.in_umbra
        self.entryKnown, self.exitKnown = outlook.entry_known, outlook.exit_known
        self.timeToEntry, self.timeToExit = outlook.to_entry_s, outlook.to_exit_s
        self.timeToHorizon, self.longestEclipse = outlook.horizon_s, outlook.longest_s


def _kind_of(schedule: Schedule) -> tuple[Status, int]:
    return schedule.status, len(schedule.warnings)
