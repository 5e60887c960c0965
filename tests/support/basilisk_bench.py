"""A Basilisk simulation of one spacecraft, with the Sun, Earth and Moon from SPICE.

Basilisk's `simIncludeGravBody` and `simHelpers` download data when they are imported, so the
bodies are made here.
"""

import numpy as np
from Basilisk.architecture import astroConstants, messaging, sysModel
from Basilisk.simulation import eclipse, gravityEffector, spacecraft
from Basilisk.utilities import SimulationBaseClass
from Basilisk.utilities.macros import sec2nano
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import bisect

from predictor.basilisk import EclipsePredictor
from support import dynamics, optics, spice

OUTLOOK = (
    *("inEclipse", "inUmbra", "entryKnown", "exitKnown"),
    *("timeToEntry", "timeToExit", "timeToHorizon", "longestEclipse", "renewals"),
)
GM = spice.GM | {"sun": 132712440041.279}
# Basilisk's Sun is 700 km smaller than the IAU's.
SUN_SCALE = astroConstants.REQ_SUN / optics.SUN_RADIUS


def planet_payload(name, position, velocity=(0, 0, 0)):
    """From km."""
    return messaging.SpicePlanetStateMsgPayload(
        PlanetName=name,
        PositionVector=1e3 * np.array(position),
        VelocityVector=1e3 * np.array(velocity),
        J20002Pfix=np.eye(3).tolist(),
    )


def state_payload(position, velocity=(0, 0, 0)):
    """From km."""
    return messaging.SCStatesMsgPayload(
        r_BN_N=1e3 * np.array(position), v_BN_N=1e3 * np.array(velocity)
    )


def stock_module(state_message, sun_message, body_message):
    """For one body, because it looks only at the nearest."""
    module = eclipse.Eclipse()
    module.addSpacecraftToModel(state_message)
    module.addPlanetToModel(body_message)
    module.sunInMsg.subscribeTo(sun_message)
    return module


class Sky(sysModel.SysModel):
    """Stands in for `spiceInterface`: where the bodies are, relative to `origin`."""

    def __init__(self, epoch, origin):
        super().__init__()
        self.epoch, self.origin, self.turns = epoch, origin, False
        self.messages = {body: messaging.SpicePlanetStateMsg() for body in spice.CODES}

    def Reset(self, nanos):
        self.UpdateState(nanos)

    def UpdateState(self, nanos):
        time = self.epoch + nanos / 1e9
        rows = {body: spice.barycentric(body, time) for body in self.messages}
        for body, message in self.messages.items():
            payload = planet_payload(body, *(rows[body] - rows[self.origin]).reshape(2, 3))
            if self.turns and body == "earth":
                before, now, after = (dynamics.to_fixed(body, time + s) for s in (-1, 0, 1))
                payload.J20002Pfix = now.tolist()
                payload.J20002Pfix_dot = ((after - before) / 2).tolist()
            message.write(payload, nanos, self.moduleID)


class Bench:
    """Flies `state` about a point mass, beside Basilisk's eclipse module for the body `shading`."""

    def __init__(self, state, step_s, shading=None, origin=None, sky_step_s=None):
        self.state, self.shading = state, shading or state.centre
        self.sim = SimulationBaseClass.SimBaseClass()
        process = self.sim.CreateNewProcess("process")
        process.addTask(self.sim.CreateNewTask("sky", sec2nano(sky_step_s or step_s)), 2)
        process.addTask(self.sim.CreateNewTask("craft", sec2nano(step_s)), 1)
        self.sky = Sky(state.epoch, origin or state.centre)
        self.sim.AddModelToTask("sky", self.sky)

        self.craft = self.add(spacecraft.Spacecraft())
        self.craft.hub.r_CN_NInit = 1e3 * state.position
        self.craft.hub.v_CN_NInit = 1e3 * state.velocity
        self.bodies = {}
        self.add_gravity(state.centre)
        self.states = self.record(self.craft.scStateOutMsg)
        self.centres = self.record(self.sky.messages[state.centre])
        sun, body = self.sky.messages["sun"], self.sky.messages[self.shading]
        self.stock = self.add(stock_module(self.craft.scStateOutMsg, sun, body))
        self.stock_light = self.record(self.stock.eclipseOutMsgs[0])

    def add(self, module, priority=-1):
        self.sim.AddModelToTask("craft", module, priority)
        return module

    def record(self, message):
        return self.add(message.recorder())

    def add_gravity(self, name):
        body = self.bodies[name] = gravityEffector.GravBodyData()
        body.planetName, body.mu = name, 1e9 * GM[name]
        body.isCentralBody = name == self.state.centre
        body.planetBodyInMsg.subscribeTo(self.sky.messages[name])
        self.craft.gravField.gravBodies = spacecraft.GravBodyVector(list(self.bodies.values()))

    def predictor(self, priority=-1, **options):
        """The module under test, with `light` and `outlook` recorded."""
        options = {"centre": self.state.centre, "shadow": "sphere", "forces": "kepler"} | options
        module = self.add(EclipsePredictor(self.state.epoch, **options), priority)
        module.scStateInMsg.subscribeTo(self.craft.scStateOutMsg)
        if self.sky.origin != options["centre"]:
            module.planetInMsg.subscribeTo(self.sky.messages[options["centre"]])
        module.light = self.record(module.eclipseOutMsg)
        module.outlook = self.add(module.logger(OUTLOOK))
        return module

    def run(self, until_s):
        if not self.sim.simulationInitialized:
            self.sim.InitializeSimulation()
        self.sim.ConfigureStopTime(sec2nano(until_s))
        self.sim.ExecuteSimulation()

    def nudge(self, position=(0, 0, 0), velocity=(0, 0, 0)):
        """Adds to the state by hand, in m and m/s."""
        hub = self.craft.hub
        for name, change in ((hub.nameOfHubPosition, position), (hub.nameOfHubVelocity, velocity)):
            held = self.craft.dynManager.getStateObject(name)
            held.setState((np.ravel(held.getState()) + change).tolist())

    @property
    def seconds(self):
        return self.states.times() / 1e9


class Judge:
    """Basilisk's eclipse module, at any instant of the flight that a bench has recorded.

    It has no light time. If `matched`, it is given the Sun and the body where they are seen, and
    the Sun so much nearer that it looks as large as the IAU's.
    """

    def __init__(self, bench, matched):
        self.state, self.shading, self.matched = bench.state, bench.shading, matched
        self.seconds = bench.seconds
        self.path = CubicHermiteSpline(
            bench.seconds,
            (bench.states.r_BN_N - bench.centres.PositionVector) / 1e3,
            (bench.states.v_BN_N - bench.centres.VelocityVector) / 1e3,
        )
        self.craft = messaging.SCStatesMsg().write(state_payload([0, 0, 0]))
        self.messages = {body: messaging.SpicePlanetStateMsg() for body in ("sun", self.shading)}
        self.module = stock_module(self.craft, *self.messages.values())

    def places(self, seconds):
        """Of the Sun and the body, in km from the spacecraft."""
        where = (self.state.centre, self.state.epoch + seconds)
        position = self.path(seconds)
        if not self.matched:
            return [spice.relative(body, *where)[:3] - position for body in self.messages]
        sun, body = (optics.seen_from(body, *where, position) for body in self.messages)
        return [SUN_SCALE * sun, body]

    def light(self, seconds):
        for (name, message), place in zip(self.messages.items(), self.places(seconds), strict=True):
            message.write(planet_payload(name, place))
        self.module.UpdateState(0)
        # Once the eclipse module is imported, what `read` gives has only this older name.
        return self.module.eclipseOutMsgs[0].read().shadowFactor

    def angles(self, seconds):
        """The Sun's radius, the body's, and the angle between their centres."""
        sun, body = self.places(seconds)
        return (
            np.arcsin(astroConstants.REQ_SUN / np.linalg.norm(sun)),
            np.arcsin(spice.RADII[self.shading][0] / np.linalg.norm(body)),
            np.arctan2(np.linalg.norm(np.cross(sun, body)), sun @ body),
        )

    def crossings(self, is_inside, recorded):
        """The seconds at which `is_inside(light)` changes, near where it does for `recorded`."""
        step = self.seconds[1]
        return np.array(
            [
                bisect(lambda s: is_inside(self.light(s)) - 0.5, t - step, t + 2 * step, xtol=1e-6)
                for t in self.seconds[np.flatnonzero(np.diff(is_inside(recorded)))]
            ]
        )
