"""What a signature does not show: the options, the words that they take, and what comes back."""

import warnings

import numpy as np

import predictor
from freezing.python_names import is_ours, public_bases
from support.tools import DATA

# What the calls may use. Released calls are run again from their text, so only add to this.
_PRELUDE = """
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
import numpy as np
from predictor import *
from predictor.studies import *

epoch, position, velocity = "2026-08-12", [-6278.932, 2927.915, 0], [0.424, 0.909, 7.5186]
state = State(epoch, position, velocity, burns=[Burn("2026-08-12T01:00", [0, 0, 0.001])])
path = read(DATA / "gap.oem")
table = (DATA / "ephemeris_v1.bin").read_bytes()

def error_of(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except PredictionError as error:
        return error
"""
CALLS = (
    "state",
    "path",
    "read(DATA / 'elements.tle')",
    "read(DATA / 'elements.tle').trajectory(state.epoch, state.epoch + 600)",
    "predict(state)",
    "predict(path).gaps",
    "predict(path).warnings",
    "predict_many([state, path], executor=ThreadPoolExecutor(1), forces='kepler')",
    "list(predict_all(DATA / 'elements.tle', hours=2))",
    "predict_many([None], return_errors=True)",
    "illumination(state, [[state.epoch]], shadow='sphere')",
    "ephemeris_table(epoch, epoch)",
    "gravity_table('earth') + gravity_table('moon', 20)",
    "read_gravity(DATA / 'field.gfc')",
    "error_of(predict, state, ephemeris=table[:50])",
    "[Time.of(t) for t in (epoch, 0.0, datetime(2026, 8, 12), np.datetime64(epoch))]",
    "str(Time.of(0.0)) == Time.of(0.0).utc == '2000-01-01T11:58:55.816Z'",
    "[Burn(epoch, position, frame) for frame in ('icrf', 'rtn', 'tnw')]",
    "[predict(state, hours=1, shadow=s).status for s in ('ellipsoid', 'sphere', 'cylinder')]",
    "predict(state, hours=1, engine='python') == predict(state, hours=1, engine='c')",
    "predict(state, ephemeris=table[:50], fallback=True).status == Status.WARNING_FALLBACK",
    "predict(state, step_s=60, max_events=1, gravity=gravity_table('earth')).step_s == 60",
    "predict(path) == predict(path, propagate=False) != predict(path, propagate=True)",
    "predict(state) == predict(state, hours=24, forces='full', shadow='ellipsoid', degree=8, "
    "atmosphere_km=0, step_s=None, spk=None, ephemeris=None, gravity=None, max_events=None)",
    "{(e.body, e.kind) for e in predict(state).events} "
    "== {('earth', 'penumbra'), ('earth', 'umbra'), ('moon', 'penumbra')}",
    "predict(state, shadow='real', threshold=0.5)",
    "predict(state, threshold=None).threshold is None",
    "cone_angles([1737.4])",
    "constellation(walker(2, 2, 1, Orbits()), forces='kepler')",
    "crossing([2000], 4600)",
    "earth_zones([384400])",
    "launch(epoch, 46, 63, [60], 200, 36000)",
    "long_run_share([50000], 0.1)",
    "[lunar_ellipse(Orbits([250], frame=f)) for f in ('icrf', 'ecliptic', 'moon-equator')]",
    "moon_zones([2000])",
    "optimise(evaluations=100)",
    "polar(0, 0, [7000])",
    "seasons(state, hours=6, forces='kepler')",
    "[shadow_cost(Orbits([250]), objective=o) for o in ('period', 'longest', 'dark')]",
    "transit([50000], 0.1, 0, 0)",
    "yearly_share([50000], 0.1)",
)


def _attributes(value):
    ours = [vars(base) for base in type(value).__mro__ if is_ours(base)]
    names = {name for held in (getattr(value, "__dict__", {}), *ours) for name in held}
    for name in sorted(name for name in names if not name.startswith("_")):
        if not callable(member := getattr(value, name)):
            yield name, member


def shape_facts(value, path="it"):
    if isinstance(value, np.ndarray):
        yield f"{path} is an array of kind {value.dtype.kind}, in {value.ndim} dimensions"
    elif isinstance(value, bytes):
        yield f"{path} is bytes"
    elif value is not None:
        yield f"{path} is {(public_bases(type(value)) or ['an object'])[0]}"
    if isinstance(value, predictor.Time | predictor.Status):
        return  # Their names describe them.
    if hasattr(value, "_fields"):
        # One more field would break a program that unpacks it.
        yield f"{path} unpacks as {', '.join(value._fields)}"
    elif isinstance(value, list | tuple) and value:
        yield from shape_facts(value[0], f"{path}[0]")
    if is_ours(type(value)):
        for name, member in _attributes(value):
            yield from shape_facts(member, f"{path}.{name}")


def describe(calls=CALLS):
    scope, facts = {"DATA": DATA}, {}
    exec(_PRELUDE, scope)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", predictor.PredictionWarning)
        for call in calls:
            value = eval(call, scope)
            facts[call] = [f"it is {value}"] if type(value) is bool else list(shape_facts(value))
    return facts
