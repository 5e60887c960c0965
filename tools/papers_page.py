"""Prints docs/ground/papers.md: each paper's printed figures beside ours."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from predictor import studies
from predictor.ground.kernel import AU
from predictor.studies import Orbits
from predictor.studies._ellipse_error import error_by_height

HOUR = 3600.0
PAPERS_EARTH_RADIUS = 6371.0
SIDEREAL_OVER_SYNODIC = 27.321662 / 29.530589


def listed(values: ArrayLike, decimals: int) -> str:
    return ", ".join(f"{value:.{decimals}f}" for value in np.ravel(values))


def table(rows: Iterable[Sequence[str]], headings: Sequence[str] = ("", "Printed", "Ours")) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def lunar_model() -> Iterator[str]:
    best, errors = studies.optimise(), error_by_height(Orbits(), [10000], 360)
    yield """## Shadow model and orbit optimisation for a lunar orbit

绕月轨道阴影区域建模与轨道优化, in Chinese. Studies: `lunar-ellipse` and `optimise`."""
    yield table(
        [
            (
                "shadow in one period at its optimum, s",
                "19713.5",
                listed(studies.lunar_ellipse().shadow_s, 0),
            ),
            (
                "the same, with Sun and Earth frozen",
                "",
                listed(studies.lunar_ellipse(moving=False).shadow_s, 0),
            ),
            (
                "the same, on ICRF axes",
                "",
                listed(studies.lunar_ellipse(Orbits(frame="icrf")).shadow_s, 0),
            ),
            ("the same, by the predictor's cylinders", "", listed(studies.shadow_cost(), 0)),
            (
                "the whole eclipse there, with its penumbra, s",
                "",
                listed(studies.shadow_cost(objective="longest", shadow="ellipsoid"), 0),
            ),
            ("best apolune height, km", "7000", listed(best.orbit.apoapsis_height_km, 0)),
            ("best inclination, deg", "18.1832", listed(best.orbit.inclination_deg, 4)),
            ("shadow of the best orbit, s", "19713.5", listed(best.best_shadow_s, 0)),
            (
                "angle that parallel light ignores, deg",
                "0.0273",
                listed(studies.cone_angles(1737.4).penumbra_deg, 3),
            ),
            (
                "its error at a height of 10,000 km, s at each edge",
                "under 18",
                listed(errors.against_umbra_s, 0),
            ),
        ]
    )
    yield """\
- The paper states no frame or starting anomaly. Our defaults come nearest to its result: the Moon's
  equator of J2000, perilune at the epoch, and moving cylinders. The predictor adds light time.
- The shadow keeps shrinking up to the bounds of the search, so the printed inclination is not the
  best.
- The orbit is already dark at the epoch, so one period does not hold the whole eclipse. Size a
  battery with `--objective longest --shadow ellipsoid`.
- The printed angle is a tenth of the true one, which understates the method's error.
- We subtract the centre before rotating (eq. 11), and difference two mean anomalies (eq. 21). Eq. 4
  and 10 are multiplied through, so that they hold with the Sun in the orbit plane."""


def crossing_rows() -> Iterator[Sequence[str]]:
    printed = {
        (4260, 7650): "4.5, 3.75, 7.0, 2.0",
        (4260, 8264): "4.9, 4.2, 7.4, 2.36",
        (6000, 7650): "4.5, 2.8, 8.05, 0.97",
        (6000, 8264): "4.9, 3.35, 8.4, 1.33",
        (4260, 4298): "2.53, 0.33, 5.05, 0.02",
        (4260, 4480): "2.64, 0.82, 5.16, 0.13",
        (6000, 4298): "2.53, none, 6.08, none",
        (6000, 4480): "2.64, none, 6.2, none",
    }
    for (radius, zone), text in printed.items():
        hours = np.array(studies.crossing(radius, zone, 0, 56 * PAPERS_EARTH_RADIUS)[:4]) / HOUR
        yield f"{radius}, {zone}", text, listed(hours, 2), listed(hours * SIDEREAL_OVER_SYNODIC, 2)


def zones() -> Iterator[str]:
    cones = studies.cone_angles([6378.137, 1737.4, 1737.4], AU + np.array([0, 384400, -384400]))
    moon = studies.moon_zones([3240, 6000])
    earth = studies.earth_zones(PAPERS_EARTH_RADIUS * np.array([56, 64]))
    at_sixty = studies.earth_zones(60 * PAPERS_EARTH_RADIUS)
    yield """## Shadow zones of a lunar satellite's orbits

V. E. Chebotarev, 2014, in Russian. Studies: `lunar-zones` and `constellation`."""
    yield table(
        [
            (
                "1: penumbral cone of the Earth, the far and the near Moon, deg",
                "0.269, 0.2665, 0.2679",
                listed(cones.penumbra_deg, 4),
            ),
            ("1: umbral cone, deg", "0.264, 0.2652, 0.2666", listed(cones.umbra_deg, 4)),
            (
                "2: period at radii of 3,240 and 6,000 km, h",
                "4.58, 11.54",
                listed(moon.period_s / HOUR, 2),
            ),
            (
                "2: half-angle of the penumbra, deg",
                "32.75, 17.13",
                listed(moon.penumbra_half_deg, 2),
            ),
            ("2: of the umbra", "32.22, 16.60", listed(moon.umbra_half_deg, 2)),
            ("2: of the cylinder", "32.48, 16.86", listed(moon.cylinder_half_deg, 2)),
            ("2: longest shadow, h", "0.8244, 1.0771", listed(moon.shadow_s / HOUR, 4)),
            ("2: shaded share", "0.180, 0.0933", listed(moon.share, 4)),
            ("2: season, days", "65.9, 34.2", listed(moon.season_days, 1)),
            (
                "3: half-angle of the Earth's penumbra at 56 and 64 radii, deg",
                "1.224, 1.164",
                listed(earth.penumbra_half_deg, 3),
            ),
            ("3: of its umbra", "0.691, 0.631", listed(earth.umbra_half_deg, 3)),
            ("3: both, at 60 radii", "", listed(at_sixty[:2], 3)),
            ("3: radius of the penumbra, km", "7615, 8264", listed(earth.penumbra_radius_km, 0)),
            ("3: of the umbra", "4298, 4480", listed(earth.umbra_radius_km, 0)),
            ("3: crossing the penumbra, h", "4.46, 4.24", listed(earth.penumbra_s / HOUR, 2)),
            ("3: crossing the umbra, h", "2.52, 2.3", listed(earth.umbra_s / HOUR, 2)),
        ],
        ("Table", "Printed", "Ours"),
    )
    yield """\
Table 4 gives hours with some and with all of the orbit in a zone, edge-on and then face-on. Here
the zones have the paper's own radii, and the Moon is at 56 Earth radii."""
    yield table(
        crossing_rows(),
        ("Radius of orbit and zone, km", "Printed", "Ours", "With the sidereal month"),
    )
    yield """\
- Tables 1 and 2 agree to within 1 %, the paper's radii and masses being rounded. The penumbra
  takes the sum of the two radii and the umbra their difference.
- The angles that table 3 prints for 56 radii are those of 60, so its zones there are too small.
- Tables 3 and 4 use the sidereal month, though the text says synodic. The shadow turns with the
  Sun, so the synodic month is right, and crossings last 8 % longer than printed.
- Table 4's first radius is 4,260 km, where table 2 has 3,240."""


def mean_shadow() -> Iterator[str]:
    printed = {
        (350_000, 0.0): "0.40, 0.55",
        (350_000, 0.7): "0.62, 0.82",
        (900_000, 0.0): "0.05, 0.15",
        (900_000, 0.7): "0.14, 0.23",
    }
    yield """## Mean time in the Earth's shadow, in the ecliptic

A. V. Dobroslavskiy, 2021, in Russian, doi:10.31857/S0023420621030031. Study: `mean-shadow`. Each
pair is the percentage of time in the cone and in the cylinder."""
    shares = (studies.yearly_share, studies.long_run_share)
    yield table(
        (
            (
                f"{a}, {e}",
                text,
                *(listed([100 * f(a, e, cone=c) for c in (True, False)], 3) for f in shares),
            )
            for (a, e), text in printed.items()
        ),
        ("a in km, e", "Printed", "Ours, by its eq. 16", "Ours, in the long run"),
    )
    yield """\
- The printed growth with eccentricity does not reproduce. The time average of 1/r is 1/a, so the
  cylinder's share is near R/(πa) for any ellipse.
- Eq. 16 counts the passes with the Sun moving, but times each with the Sun fixed, so it falls short
  of the long-run mean. It also jumps as the orbit grows, since a year holds only whole passes."""


def page() -> str:
    opening = """# The papers' figures beside ours

This page compares the [studies](studies.md) with the five papers that they come from. It is made by
`python tools/papers_page.py > docs/ground/papers.md`."""
    closing = """## Polar circular orbits, and vertical launch

Время нахождения искусственного спутника Земли в области тени Земли для полярных круговых орбит
(`polar`), and E. N. Ostapenko and N. A. Repyakh, 2016 (`launch`), both in Russian, derive formulae.
The text that we have of each gives no worked case, so those two studies have our own defaults."""
    return "\n\n".join([opening, *lunar_model(), *zones(), *mean_shadow(), closing])


if __name__ == "__main__":
    print(page())
