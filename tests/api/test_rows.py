"""A schedule's events and eclipses, as arrays and as rows that are made on first use."""

import copy
import dataclasses
import pickle
import tracemalloc

import numpy as np
import pytest

import predictor
from predictor import Eclipse, Event, Time
from support.orbits import EXAMPLE
from support.tools import DATA


@pytest.fixture(params=["a day", "no eclipse", "two runs"])
def schedule(request):
    if request.param == "two runs":
        with pytest.warns(predictor.PredictionWarning, match="gap"):
            return predictor.predict(predictor.read(DATA / "gap.oem"))
    start = EXAMPLE.epoch + 1800
    return predictor.predict(EXAMPLE, start=start, hours=24 if request.param == "a day" else 0.01)


def test_the_arrays_have_the_fields_and_values_of_the_rows(schedule):
    for array, rows, kind in (
        (schedule.event_array, schedule.events, Event),
        (schedule.eclipse_array, schedule.eclipses, Eclipse),
    ):
        assert array.dtype.names == kind._fields
        assert array.tolist() == [tuple(row) for row in rows]
        assert type(rows) is tuple
        assert all((type(r), type(r.start), type(r.end)) == (kind, Time, Time) for r in rows)
        with pytest.raises(ValueError, match="read-only"):
            array["start"] = 0
    assert schedule.events is schedule.events


def test_a_schedule_is_the_same_whether_or_not_its_rows_were_made(schedule):
    copies = [pickle.loads(pickle.dumps(schedule)), copy.deepcopy(schedule)]
    fields = {field.name: getattr(schedule, field.name) for field in dataclasses.fields(schedule)}
    for other in (*copies, predictor.Schedule(**fields), pickle.loads(pickle.dumps(schedule))):
        assert (other, hash(other), repr(other)) == (schedule, hash(schedule), repr(schedule))
        assert np.array_equal(other.event_array, schedule.event_array)
        assert np.array_equal(other.eclipse_array, schedule.eclipse_array)


def test_the_array_follows_rows_that_replace_it():
    schedule = predictor.predict(EXAMPLE)
    umbras = tuple(event for event in schedule.events if event.kind == "umbra")
    array = schedule.event_array
    changed = dataclasses.replace(schedule, events=umbras)
    assert 0 < len(umbras) < len(array)
    assert np.array_equal(changed.event_array, array[array["kind"] == "umbra"])
    with pytest.raises(dataclasses.FrozenInstanceError):
        schedule.events = umbras


def test_no_row_is_made_until_one_is_asked_for():
    predictor.predict(EXAMPLE, hours=2400, forces="kepler")  # Fills the caches.
    tracemalloc.start()
    try:
        schedule = predictor.predict(EXAMPLE, hours=2400, forces="kepler")
        arrays = schedule.event_array.nbytes + schedule.eclipse_array.nbytes
        before = tracemalloc.get_traced_memory()[0]
        assert len(schedule.events) > 1000
        assert before < 1.1 * arrays < tracemalloc.get_traced_memory()[0] / 2
    finally:
        tracemalloc.stop()
