"""Holds a vector's answers to the independent authorities before it may be written."""

import numpy as np
import spiceypy

from predictor import Trajectory
from predictor.model.names import BODIES, KINDS
from support import dynamics, optics, spice

POSITION_KM, ILLUMINATION = 0.05, 0.005


def _loaded(script):
    source, stop = script.source, script.request.stop
    if isinstance(source, Trajectory):
        return spice.following(*source.segments), "its samples"
    if script.settings.forces == "kepler":
        return spice.flying(source, stop), "SPICE's conic"
    return spice.following(*dynamics.segments(source, stop, script.settings.degree)), "DOP853"


def anchor(script, answers):
    """Returns how far an edge may be off (what 50 m more limb moves one), and the record."""
    request, settings = script.request, script.settings
    events = sorted((a for a in answers if a["verb"] == "event"), key=lambda a: a["body"])
    places = [a for a in answers if a["verb"] == "place"]
    centre = BODIES[request.centre]
    radii = spice.RADII | ({"earth": [6378.137] * 3} if settings.shadow == "sphere" else {})
    step = 1.0 if request.stop - request.start < 1000 else 20.0
    spacecraft, motion = _loaded(script)
    with spacecraft:
        found = []
        for more in (0.0, 0.05):
            with spice.raised(settings.atmosphere_km + more, radii):
                found.append(spice.phases(request.start, request.stop, step))
        positions = [spice.position(centre, time) for time in script.points]
    assert [(BODIES[e["body"]], KINDS[e["kind"]]) for e in events] == [p[:2] for p in found[0]]
    wanted, moved = (np.array([phase[2:] for phase in phases]) for phases in found)
    error = np.abs(np.array([(e["start"], e["end"]) for e in events]) - wanted).max(initial=0)
    allowed = float(f"{np.abs(moved - wanted).max(initial=0.01):.2g}")
    assert error <= allowed, (error, allowed)
    for time, position, place in zip(script.points, positions, places, strict=True):
        assert np.linalg.norm(position - [place[axis] for axis in "xyz"]) < POSITION_KM
        if radii == spice.RADII and not settings.atmosphere_km:
            assert (
                abs(optics.ray_cast(centre, time, position) - place["illumination"]) < ILLUMINATION
            )
    record = {"edges": f"{spiceypy.tkvrsn('TOOLKIT')} gfoclt, CN, DE421", "motion": motion}
    return allowed, record | {"worst_edge_s": float(f"{error:.2g}")}


def check_lights(script, steps):
    for step in steps:
        if step["verb"] == "light":
            place = np.array([step[axis] for axis in "xyz"])
            wanted = optics.ray_cast(BODIES[script.request.centre], step["time"], place)
            assert abs(step["answers"][0]["fraction"] - wanted) < ILLUMINATION
