"""The force model again from its definition, on scipy's integrator and Legendre functions."""

import json
from pathlib import Path

import erfa
import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import assoc_legendre_p_all

import predictor
from predictor.ground.attitude import moon_attitude
from predictor.model.options import Settings
from predictor.prediction.engines import execute
from predictor.prediction.job import Job
from predictor.reference.atmosphere import air_density
from support import spice

SUN_GM = 132712440041.279


def product_states(source, times, **options):
    """Rows of position and velocity, as the core has them."""
    (run,) = Job(source, predictor.Time(times[0]), times[-1], Settings(**options)).runs()
    run.point_times = np.array(times)
    states = execute(run, "c", 100000).points["state"]
    return np.hstack([states["position"], states["velocity"]])


def to_fixed(body, time):
    if body == "earth":
        ut1 = erfa.taiutc(*erfa.tttai(2451545.0, time / 86400))
        return erfa.c2t00b(2451545.0, time / 86400, *ut1, 0.0, 0.0)
    x, y, angle = moon_attitude(np.array(time))
    ascension = np.arctan2(y, x) + np.pi / 2
    tilted = erfa.rx(np.arcsin(np.hypot(x, y)), erfa.rz(ascension, np.eye(3)))
    return erfa.rz(angle - ascension, tilted)


class Field:
    def __init__(self, body, degree):
        data = json.loads(
            (Path(predictor.__file__).parent / f"ground/data/{body}.json").read_text()
        )
        self.gm, self.radius, self.degree = data["gm_km3_s2"], data["radius_km"], degree
        rows = np.array([row for row in data["normalised_n_m_c_s"] if row[0] <= degree])
        self.n, self.m = rows[:, :2].astype(int).T
        # From scipy's normalisation and phase to geodesy's.
        self.terms = (rows[:, 2] - 1j * rows[:, 3]) * np.where(self.m, 2, 2**0.5) * (-1.0) ** self.m

    def disturbing_potential(self, position):
        r = np.linalg.norm(position)
        legendre = assoc_legendre_p_all(self.degree, self.degree, position[2] / r, norm=True)[0]
        waves = (self.terms * np.exp(1j * self.m * np.arctan2(position[1], position[0]))).real
        return self.gm / r * np.sum((self.radius / r) ** self.n * legendre[self.n, self.m] * waves)

    def acceleration(self, position):
        potential = self.disturbing_potential
        slopes = [(potential(position + d) - potential(position - d)) / 0.1 for d in np.eye(3) / 20]
        return slopes - self.gm * position / np.linalg.norm(position) ** 3


def drag(state, time, row):
    wind = row[3:] - np.cross([0, 0, 7.292115e-5], row[:3])
    height = erfa.gc2gd(1, 1e3 * to_fixed("earth", time) @ row[:3])[2] / 1e3
    return -0.5 * air_density(height) * state.drag_m2_kg * np.linalg.norm(1e3 * wind) * wind


def radiation(state, time, row):
    """Off in a cylindrical shadow."""
    from_sun = row[:3] - spice.relative("sun", state.centre, time)[:3]
    au, night = np.linalg.norm(from_sun) / 149597870.7, from_sun / np.linalg.norm(from_sun)
    aside = np.linalg.norm(np.cross(row[:3], night))
    is_dark = row[:3] @ night > 0 and aside < spice.RADII[state.centre][0]
    return (not is_dark) * 1361 / 299792458 / au**2 * state.radiation_m2_kg / 1e3 * night


def after_burn(row, burn):
    normal, first = np.cross(row[:3], row[3:]), row[:3] if burn.frame == "rtn" else row[3:]
    axes = np.eye(3) if burn.frame == "icrf" else np.array([first, np.cross(normal, first), normal])
    return np.hstack([row[:3], row[3:] + burn.delta_v @ (axes.T / np.linalg.norm(axes, axis=1)).T])


def segments(state, stop, degree=8):
    """Samples about 30 s apart, with a break at each burn."""
    field = Field(state.centre, degree)
    other = "moon" if state.centre == "earth" else "earth"

    def rates(seconds, row):
        time, position = state.epoch + seconds, row[:3]
        rotation = to_fixed(state.centre, time)
        total = rotation.T @ field.acceleration(rotation @ position)
        for body, gm in (("sun", SUN_GM), (other, spice.GM[other])):
            place = spice.relative(body, state.centre, time)[:3]
            to_body = place - position
            total += gm * (
                to_body / np.linalg.norm(to_body) ** 3 - place / np.linalg.norm(place) ** 3
            )
        for force, size in ((drag, state.drag_m2_kg), (radiation, state.radiation_m2_kg)):
            total += force(state, time, row) if size else 0
        return np.concatenate([row[3:], total])

    row, start, found = np.hstack([state.position, state.velocity]), state.epoch, []
    for burn in [*state.burns, None]:
        end = burn.time if burn else stop
        times = np.linspace(start, end, int((end - start) / 30) + 9)
        seconds = times - state.epoch
        rows = solve_ivp(
            rates, seconds[[0, -1]], row, "DOP853", seconds, rtol=1e-11, atol=1e-12
        ).y.T
        found.append(predictor.Segment(times, rows[:, :3], rows[:, 3:], state.centre))
        row, start = after_burn(rows[-1], burn) if burn else None, end
    return found


def fly(state, stop, degree=8):
    """The last position."""
    return segments(state, stop, degree)[-1].positions[-1]
