"""EclipseDetector, on DE421. Events are gathered inside Java, and times are after warming up."""

import atexit
import tempfile
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import numpy as np
import orekit_jpype

from benchmarks import orekit_data
from benchmarks.workloads import Edges
from support import spice

orekit_jpype.initVM()

from java.io import File  # noqa: E402
from org.hipparchus.geometry.euclidean.threed import Vector3D  # noqa: E402
from org.hipparchus.ode.nonstiff import DormandPrince853Integrator  # noqa: E402
from org.orekit import bodies, data, frames, orbits, propagation, time, utils  # noqa: E402
from org.orekit.forces import gravity  # noqa: E402

NAME = f"Orekit {version('orekit-jpype').removesuffix('.0')}"

_FOLDER = tempfile.TemporaryDirectory()
atexit.register(_FOLDER.cleanup)
orekit_data.write(Path(_FOLDER.name))
data.DataContext.getDefault().getDataProvidersManager().addProvider(
    data.DirectoryCrawler(File(_FOLDER.name))
)
_GCRF = frames.FramesFactory.getGCRF()
_ITRF = frames.FramesFactory.getITRF(utils.IERSConventions.IERS_2010, True)
_SUN, _MOON = bodies.CelestialBodyFactory.getSun(), bodies.CelestialBodyFactory.getMoon()
_J2000 = time.AbsoluteDate.J2000_EPOCH


def _date(seconds):
    return _J2000.shiftedBy(float(seconds))


def _orbit(state, gm):
    frame = _GCRF if state.centre == "earth" else _MOON.getInertiallyOrientedFrame()
    turn = _GCRF.getStaticTransformTo(frame, _date(state.epoch)).transformVector
    vectors = (turn(Vector3D(*(1e3 * v).tolist())) for v in (state.position, state.velocity))
    return orbits.EquinoctialOrbit(utils.PVCoordinates(*vectors), frame, _date(state.epoch), gm)


def _numerical(state, tolerance_m):
    field = gravity.potential.GravityFieldFactory.getNormalizedProvider(8, 8)
    orbit = _orbit(state, field.getMu())
    provider = propagation.ToleranceProvider.getDefaultToleranceProvider(tolerance_m)
    tolerances = provider.getTolerances(orbit, orbit.getType())
    propagator = propagation.numerical.NumericalPropagator(
        DormandPrince853Integrator(1e-3, 3600.0, tolerances[0], tolerances[1])
    )
    propagator.setInitialState(propagation.SpacecraftState(orbit))
    propagator.addForceModel(gravity.HolmesFeatherstoneAttractionModel(_ITRF, field))
    for body in (_SUN, _MOON):
        propagator.addForceModel(gravity.ThirdBodyAttraction(body))
    return propagator


def last_position(state, stop, tolerance_m):
    return (
        np.array(_numerical(state, tolerance_m).propagate(_date(stop)).getPosition().toArray())
        / 1e3
    )


def _shape(state):
    """An ellipsoid needs only the pole, so it is given the cheapest frame: one that is frozen."""
    equatorial, _, polar = spice.RADII[state.centre]
    frame = _MOON.getInertiallyOrientedFrame()
    if state.centre == "earth":
        frame = _ITRF.getFrozenFrame(_GCRF, _date(state.epoch), "frozen")
    return bodies.OneAxisEllipsoid(1e3 * equatorial, 1 - polar / equatorial, frame)


@contextmanager
def finder(state, start, stop, step=None, tolerance_m=None):
    """Two-body, or with `tolerance_m` the product's default forces. `step` defaults to Orekit's."""
    detector = propagation.events.EclipseDetector(_SUN, 1e3 * spice.RADII["sun"][0], _shape(state))
    detector = detector.withHandler(propagation.events.handlers.ContinueOnEvent())
    if step:
        detector = detector.withMaxCheck(step).withThreshold(1e-3)

    def find():
        if tolerance_m:
            propagator = _numerical(state, tolerance_m)
        else:
            orbit = _orbit(state, 1e9 * spice.GM[state.centre])
            propagator = propagation.analytical.KeplerianPropagator(orbit)
        loggers = [propagation.events.EventsLogger() for _ in range(2)]
        for logger, kind in zip(
            loggers, (detector.withPenumbra(), detector.withUmbra()), strict=True
        ):
            propagator.addEventDetector(logger.monitorDetector(kind))
        propagator.propagate(_date(start), _date(stop))
        return lambda: Edges(
            *(
                np.array([e.getDate().durationFrom(_J2000) for e in log.getLoggedEvents()])
                for log in loggers
            )
        )

    yield find
