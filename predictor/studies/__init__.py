"""Questions of mission design, from five papers. docs/ground/studies.md describes each.

Lengths are km, durations s and angles degrees. Numbers may be arrays, which are broadcast. The
names in `__all__` are the whole public interface.
"""

from predictor.studies._constellation import Constellation, constellation, walker
from predictor.studies._launch import Launch, launch
from predictor.studies._lunar_ellipse import ShadowTimes, lunar_ellipse
from predictor.studies._lunar_zones import cone_angles, crossing, earth_zones, moon_zones
from predictor.studies._mean_shadow import long_run_share, transit, yearly_share
from predictor.studies._optimise import Optimum, optimise, shadow_cost
from predictor.studies._orbits import Orbits
from predictor.studies._polar import polar
from predictor.studies._seasons import Seasons, seasons

__all__ = [
    "Constellation",
    "Launch",
    "Optimum",
    "Orbits",
    "Seasons",
    "ShadowTimes",
    "cone_angles",
    "constellation",
    "crossing",
    "earth_zones",
    "launch",
    "long_run_share",
    "lunar_ellipse",
    "moon_zones",
    "optimise",
    "polar",
    "seasons",
    "shadow_cost",
    "transit",
    "walker",
    "yearly_share",
]
