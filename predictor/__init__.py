"""Predicts every Earth and Moon shadow ahead of a spacecraft, with the code that it can fly.

The names in `__all__` are the whole public interface.
"""

from predictor._api import illumination, predict, predict_many
from predictor._errors import PredictionError, PredictionWarning, Status
from predictor._mean_elements import MeanElements
from predictor._schedule import Eclipse, Event, Schedule
from predictor._sources import Burn, Segment, State, Trajectory
from predictor.formats.gravity_field import read_gravity
from predictor.formats.reading import read
from predictor.ground.ephemeris import ephemeris_table
from predictor.ground.gravity import gravity_table
from predictor.ground.timescales import Time

__all__ = [
    "Burn",
    "Eclipse",
    "Event",
    "MeanElements",
    "PredictionError",
    "PredictionWarning",
    "Schedule",
    "Segment",
    "State",
    "Status",
    "Time",
    "Trajectory",
    "ephemeris_table",
    "gravity_table",
    "illumination",
    "predict",
    "predict_many",
    "read",
    "read_gravity",
]
