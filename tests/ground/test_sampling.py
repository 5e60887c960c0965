"""Mean elements become samples, by the core's SGP4 or the package's."""

import numpy as np
import pytest

from predictor import MeanElements, PredictionError, Time
from predictor.ground import frames, sgp4_model
from predictor.ground.sgp4_model import ElementSet, model_of
from support.dynamics import product_states

EPOCH = Time.of("2026-03-05T07:00")


def elements(motion, eccentricity, inclination, bstar=1e-4):
    return ElementSet(EPOCH, motion, eccentricity, inclination, 40.0, 250.0, 100.0, bstar)


@pytest.mark.parametrize(
    ("orbit", "is_by_the_core"),
    [
        (elements(15.5, 0.0003, 51.6), True),
        (elements(15.9, 0.001, 97.0, 1e-3), True),
        (elements(14.0, 0.05, 0.0), True),
        (elements(12.3, 0.16, 111.0), True),
        (elements(7.0, 0.4, 63.0), True),
        (elements(15.5, 0.0003, 51.6)._replace(node=-40.0), False),
        (elements(2.2, 0.72, 27.0), False),
        (elements(2.0, 0.01, 55.0), False),
        (elements(1.0027, 0.0002, 5.0), False),
    ],
)
@pytest.mark.parametrize("days", [-3, 2])
def test_the_path_between_samples_is_within_a_metre_of_the_package(orbit, is_by_the_core, days):
    ages = 86400 * (days + np.linspace(0, 1, 4001))
    assert bool(sgp4_model._by_the_core(orbit, ages)) == is_by_the_core
    model = model_of(orbit)
    errors, teme, _ = model.sgp4_array(
        model.jdsatepoch + 0 * ages, model.jdsatepochF + ages / 86400
    )
    wanted = frames.vectors_to_icrf(teme, "teme", EPOCH + ages)
    path = MeanElements([orbit], "").trajectory(EPOCH + ages[0], EPOCH + ages[-1])
    found = product_states(path, EPOCH + ages)[:, :3]
    assert not errors.any()
    assert np.linalg.norm(found - wanted, axis=1).max() < 1e-3


def test_no_decay_is_missed_on_the_way_to_the_span():
    """Against a look every minute. Long after its decay, SGP4 gives an orbit positions again."""
    random, revived = np.random.default_rng(2), 0
    for _ in range(120):
        motion = random.choice([random.uniform(15.6, 16.3), random.uniform(2.3, 12)])
        axis = (398600.8 * (86400 / (2 * np.pi * motion)) ** 2) ** (1 / 3)
        eccentricity = max(1 - (6378 + random.uniform(130, 300)) / axis, 1e-4)
        orbit = elements(motion, eccentricity, random.uniform(0, 100), 10 ** random.uniform(-3, 0))
        start = 86400 * random.uniform(1, 29)
        positions, _ = sgp4_model._teme_states(model_of(orbit), np.arange(0, start, 60))
        is_lost = np.isnan(positions[:, 0])
        if is_lost.mean() > 0.01:
            revived += not is_lost[-100:].any()
            with pytest.raises(PredictionError, match="decayed by"):
                MeanElements([orbit], "").trajectory(EPOCH + start, EPOCH + start + 600)
    assert revived > 3
