"""The studies that the flight core computes."""

import numpy as np
import pytest

import predictor
from predictor import PredictionError, Time, studies
from predictor.model.options import Settings
from predictor.prediction.job import make_job
from predictor.studies import Orbits
from predictor.studies._genetic import Search
from predictor.studies._orbits import Ellipses
from support import spice
from support.orbits import orbit, sampled


@pytest.mark.slow
def test_the_optimiser_beats_the_paper_and_meets_a_grid_for_every_seed():
    grid = Orbits(250, np.linspace(7000, 10000, 31)[:, None], np.linspace(8, 20, 49))
    least = studies.shadow_cost(grid).min()
    for seed in range(20):
        assert studies.optimise(seed=seed).best_shadow_s < min(19713.5, 1.001 * least)


@pytest.mark.parametrize("tabu", [True, False])
def test_the_search_finds_a_minimum_inside_its_box_within_its_budget(tabu):
    batches = []

    def cost(points):
        batches.append(len(points))
        return ((points - [0.3, 0.6, 0.8]) ** 2).sum(1)

    search = Search(cost, 3, 3001, seed=1)
    search.run(tabu)
    assert sum(batches) == 3001
    assert search.best_point == pytest.approx([0.3, 0.6, 0.8], abs=0.02)


@pytest.mark.parametrize("objective", ["period", "longest", "dark"])
def test_a_seed_repeats_and_the_best_cost_is_that_of_the_best_orbit(objective):
    fixed = Orbits(600, 900, 98, centre="earth", epoch="2026-03-01")
    model = {"objective": objective, "shadow": "ellipsoid"}
    one, again, other = (
        studies.optimise({"node_deg": (0, 40)}, fixed, seed=s, evaluations=45, **model)
        for s in (4, 4, 5)
    )
    assert one == again != other
    assert one.best_shadow_s == pytest.approx(studies.shadow_cost(one.orbit, **model), abs=1e-3)


def test_the_objectives_against_spice():
    ellipses = Ellipses(Orbits())
    start, stop = ellipses.epoch, ellipses.epoch + ellipses.period[0]
    with spice.flying(ellipses.states(-86400)[0], stop + 86400):
        phases = sorted(phase[2:] for phase in spice.phases(start - 3e4, stop + 3e4, 200.0))
    merged = [list(phases[0])]
    for begins, ends in phases:
        if begins <= merged[-1][1] + 1e-3:
            merged[-1][1] = max(merged[-1][1], ends)
        else:
            merged.append([begins, ends])
    period, longest, dark = (
        studies.shadow_cost(objective=o, shadow="ellipsoid") for o in ("period", "longest", "dark")
    )
    assert period == pytest.approx(np.diff(np.clip(merged, start, stop)).sum(), abs=1)
    assert longest == pytest.approx(np.diff(merged).max(), abs=1)
    light = predictor.illumination(
        ellipses.states()[0], np.linspace(start, stop, 20001), forces="kepler"
    )
    assert dark == pytest.approx((1 - light.mean()) * ellipses.period[0], abs=4)


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [
        ({"inclination_deg": (20, 8)}, "a lower and a higher"),
        ({"periapsis_height_km": (-50, 300)}, "inside the Moon"),
        ({"periapsis_height_km": (100, 8000)}, "apoapsis is below"),
        ({"colour": (0, 1)}, "not an element"),
        ({}, "no element"),
    ],
)
def test_impossible_bounds(bounds, cause):
    with pytest.raises(PredictionError, match=cause):
        studies.optimise(bounds)


def test_a_constellations_counts_against_each_satellites_light():
    orbits = studies.walker(3, 2, 1, Orbits(1500, 1500, 90, 0, 0, 0, epoch="2018-07-27T15:00"))
    assert orbits.node_deg[:, 0].tolist() == [0, 120, 240]
    assert orbits.argument_deg.tolist() == [[0, 180], [60, 240], [120, 300]]
    found = studies.constellation(orbits, hours=10)
    middles = (found.times[1:] + found.times[:-1]) / 2
    light = np.array(
        [predictor.illumination(state, middles) for state in Ellipses(orbits).states()]
    )
    assert found.in_eclipse[:-1].tolist() == (light < 1).sum(0).tolist()
    assert found.in_umbra[:-1].tolist() == (light == 0).sum(0).tolist()
    assert found.in_eclipse.max() == 6


def test_the_seasons_of_a_geostationary_orbit():
    found = studies.seasons(orbit("2027-01-01", 42164.17), forces="kepler")
    # The shadow's half-angle is 8.7 degrees, and 0.27 more for the penumbra.
    half = np.arcsin(6378.137 / 42164.17) + np.radians(0.267)
    days = 365.25 / np.pi * np.arcsin(np.sin(half) / np.sin(np.radians(23.439)))
    for season, equinox in zip(found.seasons, ("2027-03-21", "2027-09-23"), strict=True):
        assert season.eclipses == pytest.approx(days, abs=1.5)
        assert (season.start + season.end) / 2 == pytest.approx(Time.of(equinox), abs=1.5 * 86400)
    assert found.worst.duration_s == pytest.approx(half / np.pi * 86400, rel=0.003)
    sun = spice.relative("sun", "earth", found.times[100])[:3]
    assert np.sin(np.radians(found.beta_deg[100])) == pytest.approx(
        sun[2] / np.linalg.norm(sun), abs=1e-5
    )
    assert found.eclipse_s.sum() == pytest.approx(
        sum(e.duration_s for e in found.schedule.eclipses)
    )


@pytest.mark.parametrize(
    ("radius", "e", "days"), [(6900, 0.0, 90), (6900, 0.02, 90), (7000, 0.7, 130)]
)
def test_each_revolution_of_a_season_has_one_eclipse(radius, e, days):
    """Over so long, a count by the period alone drifts through the night."""
    state = orbit("2025-10-01", radius, e, 10, 40, 70, drag_m2_kg=1e-4)
    found = studies.seasons(state, hours=24 * days)
    whole = [
        x.duration_s for x in found.schedule.eclipses if found.times[1] < x.start < found.times[-1]
    ]
    assert len(whole) > 300
    assert found.eclipse_s[1:-1] == pytest.approx(whole)


def test_a_flyby_has_no_seasons():
    with pytest.raises(PredictionError, match="not a closed orbit"):
        studies.seasons(orbit("2027-01-01", 8000, e=1.5), hours=5)


LOW, LUNAR = orbit("2026-03-20", 7000), orbit("2026-03-20", 2000, centre="moon")


@pytest.mark.parametrize("propagate", [False, True])
def test_a_segment_that_is_overridden_does_not_choose_the_centre(propagate):
    lunar = sampled(LUNAR, np.arange(0, 24001, 60))
    paths = ([sampled(LOW, np.arange(0, 6001, 60)), lunar], [lunar])
    found, alone = (studies.seasons(predictor.Trajectory(p), propagate=propagate) for p in paths)
    period = 2 * np.pi * np.sqrt(2000**3 / spice.GM["moon"])
    assert np.diff(found.times)[1:] == pytest.approx(period, rel=0.002)
    assert found.seasons == alone.seasons != []


@pytest.mark.parametrize("gap", [0, 9000])
def test_a_path_that_changes_its_centre_is_seen_from_the_earth(gap):
    times = np.arange(0, 12001, 60)
    path = predictor.Trajectory([sampled(LOW, times), sampled(LUNAR, times + 12000 + gap)])
    asked = LOW.epoch + np.array([600.0, 15000.0 + gap])
    centre, states = make_job(path, None, None, None, Settings()).states(asked)
    moon = spice.relative("moon", "earth", asked[1])
    wanted = np.vstack([spice.two_body(LOW, asked[:1]), spice.two_body(LUNAR, asked[1:]) + moon])
    assert centre == "earth"
    assert states["position"] == pytest.approx(wanted[:, :3], abs=0.05)
    assert states["velocity"] == pytest.approx(wanted[:, 3:], abs=1e-5)
