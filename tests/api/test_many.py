"""Many spacecraft in one call."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import predictor
from predictor import PredictionError, PredictionWarning, State, Status, Trajectory
from predictor.prediction import batch, job
from support.orbits import EXAMPLE, orbit, sampled
from support.tools import lacking

FLEET = [
    *(orbit(EXAMPLE.epoch + 9000 * k, 6900 + 40 * k, 0.001, 53, 45 * k) for k in range(6)),
    orbit("2018-07-27T16:00", 2000, centre="moon"),
    Trajectory([sampled(EXAMPLE, np.arange(0, 30000, 120))]),
]
ONE_BY_ONE = [predictor.predict(source, hours=8) for source in FLEET]


def test_the_results_are_those_of_predict_in_order():
    seen = []
    assert (
        predictor.predict_many(iter(FLEET * 40), hours=8, progress=seen.append) == ONE_BY_ONE * 40
    )
    assert (seen == sorted(seen), seen[-1]) == (True, 1)
    assert predictor.predict_many([]) == []


def test_one_table_is_fitted_for_each_group_of_spans(monkeypatch):
    spans = []

    def counting(start, stop, spk):
        spans.append(stop - start)
        return predictor.ephemeris_table(start, stop, spk)

    for module in (batch, job):
        monkeypatch.setattr(module, "ephemeris_table", counting)
    predictor.predict_many(FLEET, hours=8)
    assert spans == [8 * 3600, 8 * 3600 + 45000]


def test_one_bad_source_need_not_lose_the_others():
    bad = [State(EXAMPLE.epoch, [1, 0, 0], [0, 0, 0]), "text", orbit("2053-10-08T23:00", 7000)]
    last = orbit("2053-10-07", 7000)
    with pytest.raises(PredictionError, match="source 1: the position is inside"):
        predictor.predict_many([FLEET[0], *bad], hours=8)
    with pytest.warns(PredictionWarning, match="source 4: .*leap seconds"):
        results = predictor.predict_many([FLEET[0], *bad, last], hours=8, return_errors=True)
    assert results[0] == ONE_BY_ONE[0]
    assert [result.status for result in results[1:]] == [
        Status.ERROR_INSIDE_BODY,
        Status.ERROR_ARGUMENT,
        Status.ERROR_EPHEMERIS_SPAN,
        Status.OK,
    ]


def test_on_processes():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert predictor.predict_many(FLEET, hours=8, executor=pool) == ONE_BY_ONE


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_on_a_local_dask_cluster():
    try:
        from distributed import Client
    except ImportError:
        lacking("dask")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with Client(n_workers=2, threads_per_worker=1, **local) as client:
        assert predictor.predict_many(FLEET, hours=8, executor=client.get_executor()) == ONE_BY_ONE
