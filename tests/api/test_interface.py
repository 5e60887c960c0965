"""The Python interface, and the binding under it."""

import pickle
import threading
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest

import predictor
from predictor import Status, Time
from predictor.model.options import Settings
from predictor.native import core
from predictor.native._core import ffi
from predictor.prediction.job import Job
from predictor.sources.source import Source
from predictor.studies import seasons
from support.orbits import EXAMPLE, orbit
from support.tools import DATA


def test_times_may_be_given_in_any_usual_form():
    forms = [
        "2026-08-12T00:34:44Z",
        "2026-224T00:34:44",
        datetime(2026, 8, 12, 0, 34, 44, tzinfo=UTC),
        datetime(2026, 8, 12, 2, 34, 44, tzinfo=timezone(timedelta(hours=2))),
        np.datetime64("2026-08-12T00:34:44"),
        EXAMPLE.epoch + 2084,
    ]
    lights = [float(predictor.illumination(EXAMPLE, time)) for time in forms]
    assert 0.1 < lights[0] < 0.9
    assert lights == pytest.approx([lights[0]] * len(forms), abs=1e-6)


def test_illumination_keeps_the_shape_and_order_of_its_times():
    times = EXAMPLE.epoch + np.array([[3000.0, 0.0], [2084.0, 3000.0]])
    light = predictor.illumination(EXAMPLE, times)
    assert np.sign(light - light**2).tolist() == [[0, 0], [1, 0]]
    assert (light[0, 0], light[0, 1], light[1, 1]) == (0, 1, 0)
    assert predictor.illumination(EXAMPLE, []).shape == (0,)


def test_a_result_does_not_depend_on_the_span_of_its_table():
    table = predictor.ephemeris_table("2026-01-01", "2027-01-01")
    assert predictor.predict(EXAMPLE, ephemeris=table) == predictor.predict(EXAMPLE)


def test_results_and_errors_can_be_pickled():
    schedule = predictor.predict(EXAMPLE)
    assert pickle.loads(pickle.dumps(schedule)) == schedule
    error = predictor.PredictionError("why", Status.ERROR_SPAN)
    assert pickle.loads(pickle.dumps(error)).status == Status.ERROR_SPAN


def test_progress_rises():
    seen = []
    predictor.predict(EXAMPLE, hours=5, engine="python", progress=seen.append)
    predictor.predict(EXAMPLE, hours=30000, progress=(more := []).append, forces="kepler")
    assert len(more) > 2
    assert more == sorted(more)
    assert all(0 <= fraction <= 1 for fraction in seen + more)


def test_statuses_are_those_of_the_header():
    assert {f"ECL_{s.name}": s.value for s in Status} == ffi.typeof("ecl_status").relements
    assert [status.text for status in Status] == [core.status_text(status) for status in Status]


def test_other_threads_run_during_a_call_into_c():
    state = orbit("2026-01-05", 6790)
    (run,) = Job(state, state.epoch, Time(state.epoch + 2e7), Settings(degree=20)).runs()
    flying = core.Predictor(run.request, core.Schedule(10**5, 10**5))
    exchange = core.Exchange(run.samples, np.zeros(0))
    worker = threading.Thread(target=flying.step, args=(2**20, exchange))
    memory, glimpses = ffi.buffer(flying.handle), set()
    worker.start()
    while worker.is_alive() and len(glimpses) < 9:
        glimpses.add(memory[:])
    worker.join()
    assert len(glimpses) > 2  # With the GIL held, only the first and last could be seen.


def test_a_new_kind_of_source_needs_no_change_elsewhere():
    """This one is a trajectory that is made only when it is asked for."""
    elements = predictor.read(DATA / "elements.tle")

    class OnDemand(Source):
        name, warnings = elements.name, ()

        def _own_span(self):
            return elements.epoch, None

        def _samples_to_follow(self, start, stop):
            return elements.trajectory(start, stop)

        def _state_to_fly(self, start, stop, interpolate):
            return interpolate(self._samples_to_follow(start, stop), start)

        def _as_fixes(self):
            raise predictor.PredictionError("it has no fixes")

    source, path = OnDemand(), elements.trajectory(elements.epoch, elements.epoch + 86400)
    assert predictor.predict(source) == predictor.predict(elements)
    flown = [predictor.predict(s, hours=3, propagate=True) for s in (source, path)]
    assert flown[0].eclipses == flown[1].eclipses != ()
    assert predictor.illumination(source, elements.epoch + 9) == predictor.illumination(
        elements, elements.epoch + 9
    )
    assert seasons(source, hours=6).schedule == seasons(elements, hours=6).schedule


def test_a_users_subclass_may_have_a_metaclass_and_private_names_of_its_own():
    class Registered(type):
        pass

    class Mine(predictor.State, metaclass=Registered):
        _samples = _within = 0

    mine = Mine(EXAMPLE.epoch, EXAMPLE.position, EXAMPLE.velocity)
    plain = predictor.State(EXAMPLE.epoch, EXAMPLE.position, EXAMPLE.velocity)
    found, wanted = (predictor.predict(s, start=s.epoch + 60, hours=2) for s in (mine, plain))
    assert found.events == wanted.events != ()
