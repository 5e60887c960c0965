"""Predicts every Earth and Moon shadow ahead of a spacecraft, with the code that it can fly.

The names in `__all__` are the whole public interface.
"""

from predictor.catalogue import predict_all
from predictor.ground.ephemeris import ephemeris_table
from predictor.ground.gravity import gravity_table
from predictor.model.errors import PredictionError, PredictionWarning, Status
from predictor.model.rows import Eclipse, Event
from predictor.model.schedule import Schedule
from predictor.model.timescales import Time
from predictor.prediction.api import illumination, predict, predict_many
from predictor.readers.gravity_field import read_gravity
from predictor.readers.orbit_file import read
from predictor.sources.mean_elements import MeanElements
from predictor.sources.state import Burn, State
from predictor.sources.trajectory import Segment, Trajectory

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
    "predict_all",
    "predict_many",
    "read",
    "read_gravity",
]
