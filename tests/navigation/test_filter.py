"""The orbit filter, against a truth that it does not know and a batch fit in scipy."""

from functools import cache

import numpy as np
import pytest
from scipy.optimize import least_squares

import predictor
from predictor import Burn, State, Status, Time
from predictor.native import navigation
from predictor.native._core import ffi
from predictor.native.orbit_filter import Filter, Fix, Verdict, margins_of
from support.dynamics import product_states
from support.orbits import orbit
from support.truth import DAY, HOUR, Truth, weather

EPOCH = Time.of("2026-03-01")
ERRORS = np.repeat([0.01, 5e-5], 3)


@cache
def truth_of(seed, height=450, e=0.001, days=4.0, drag=0.015, burn=None):
    random = np.random.default_rng(seed)
    angles = (random.uniform(30, 100), *random.uniform(0, 360, 3))
    state = orbit(EPOCH + seed * 18 * DAY, 6378 + height, e, *angles, drag_m2_kg=drag)
    burns = [Burn(state.epoch + burn[0], [burn[1], 0, 0], "tnw")] if burn else []
    return Truth(state, days, weather(seed), burns)


def log_of(truth, interval=600, days=1.0, **options):
    random = np.random.default_rng(1)
    times = truth.start + 1 + np.arange(0, days * DAY + 1, interval)
    return [truth.fix(time, random, **options) for time in times]


def filtered(fixes, dynamics):
    orbit_filter = Filter()
    verdicts = [orbit_filter.process(fix, dynamics)[1] for fix in fixes]
    return orbit_filter.read()[1], verdicts


def state_of(estimate):
    state = estimate.state
    return State(
        state.time, list(state.position), list(state.velocity), drag_m2_kg=estimate.drag_m2_kg
    )


def edge_errors(truth, state, start=None):
    schedule = predictor.predict(state, start=start, stop=truth.stop - 300)
    edges = np.array([(e.start, e.end) for e in schedule.eclipses]).ravel()
    edges = edges[(edges > schedule.start) & (edges < schedule.stop)]
    return edges, np.abs(edges[:, None] - truth.edges().ravel()).min(1, initial=np.inf)


def errors_and_margins(truth, estimate):
    edges, errors = edge_errors(truth, state_of(estimate))
    return errors, margins_of(edges, estimate, truth.dynamics)


def batch_fit(truth, fixes):
    """The same forces, fitted to all the fixes at once. It starts from the truth."""
    turned = [navigation.from_earth_fixed(truth.dynamics.earth, fix.state)[1] for fix in fixes]
    times = [state.time for state in turned]
    rows = np.array([[*state.position, *state.velocity] for state in turned])

    def state(p):
        return State(times[0], p[:3], p[3:6], drag_m2_kg=abs(p[6]))

    def misses(p):
        flown = product_states(state(p), times, ephemeris=truth.ephemeris)
        return ((flown - rows) / ERRORS).ravel()

    guess = [*truth.row(times[0]), 0.015]
    return state(least_squares(misses, guess, x_scale=[*ERRORS, 1e-4], diff_step=1e-6).x)


def rms(values):
    return np.sqrt(np.mean(np.square(np.hstack(values))))


def test_it_predicts_as_well_as_a_batch_fit():
    ours, theirs = [], []
    for seed in range(8):
        truth = truth_of(seed)
        fixes = log_of(truth)
        estimate, verdicts = filtered(fixes, truth.dynamics)
        assert verdicts == [Verdict.FIRST] + [Verdict.BELIEVED] * 144
        ours.append(edge_errors(truth, state_of(estimate))[1])
        theirs.append(edge_errors(truth, batch_fit(truth, fixes), estimate.state.time)[1])
    print(f"rms over three days: {rms(ours):.2f} s, and the batch fit's {rms(theirs):.2f} s")
    assert rms(ours) < 1.1 * rms(theirs)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("height", "e", "drag", "interval", "days"),
    [
        (450, 0.001, 0.015, 600, 1),
        (800, 0.001, 0.015, 600, 1),
        (280, 0.001, 0.004, DAY, 3),
        (300, 0.72, 0.015, 600, 1),
    ],
)
def test_margins_hold_and_are_not_padded(height, e, drag, interval, days):
    shares = []
    for seed in range(8):
        truth = truth_of(seed, height, e, 4.0, drag)
        estimate, verdicts = filtered(log_of(truth, interval, days), truth.dynamics)
        assert set(verdicts[1:]) == {Verdict.BELIEVED}
        errors, margins = errors_and_margins(truth, estimate)
        shares.append(errors / margins)
    print(
        f"{len(np.hstack(shares))} edges: rms {rms(shares):.2f}, worst {max(np.hstack(shares)):.2f}"
    )
    assert max(np.hstack(shares)) < 1
    assert rms(shares) > 1 / 15


def test_the_part_of_drag_grows_with_the_square_of_time():
    truth = truth_of(1, 280, 0.001, 4.0, 0.004)
    estimate = filtered(log_of(truth, days=1), truth.dynamics)[0]
    edges, _ = edge_errors(truth, state_of(estimate))
    ages, margins = edges - estimate.state.time, margins_of(edges, estimate, truth.dynamics)
    late = ages > DAY
    assert 2 < np.polyfit(np.log(ages[late]), np.log(margins[late]), 1)[0] < 2.5


@pytest.mark.filterwarnings("ignore:drag is uncertain")
def test_truncation_does_not_compound_in_the_margins_of_a_month():
    """Nothing in the model grows faster than drag's wandering, as the time to the power of 2.5."""
    truth = Truth(orbit(EPOCH, 6900, 0.001, 20, drag_m2_kg=0.015), 1.1)  # It never grazes.
    estimate = filtered(log_of(truth), truth.dynamics)[0]
    eclipses = predictor.predict(state_of(estimate), hours=30 * 24).eclipses
    edges = np.array([eclipses[k].start for k in (len(eclipses) // 2, -1)])
    ages, margins = edges - estimate.state.time, margins_of(edges, estimate, truth.dynamics)
    assert margins[1] / margins[0] < (ages[1] / ages[0]) ** 2.5


def test_it_learns_the_drag():
    for drag in (0.003, 0.015, 0.08):
        truth = Truth(orbit(EPOCH, 6778, 0.001, 51.6, drag_m2_kg=drag), 1.1)
        estimate = filtered(log_of(truth), truth.dynamics)[0]
        assert abs(estimate.drag_m2_kg - drag) < 0.05 * drag + 1e-3


def test_outliers_and_rows_with_no_lock_leave_no_trace():
    truth = truth_of(0)
    good = log_of(truth)
    time, position, velocity = (fix := truth.fix(good[60].state.time + 9, np.random)).state
    bad = {
        (time, tuple(position + 2), tuple(velocity)): Verdict.SUSPECT,
        (time, tuple(position), tuple(velocity + 0.005)): Verdict.SUSPECT,
        (time + 1, tuple(position), tuple(velocity)): Verdict.SUSPECT,
        (time + 7168 * DAY, tuple(position), tuple(velocity)): Verdict.SUSPECT,
        (good[3].state.time, *map(tuple, good[3].state[1:])): Verdict.SUSPECT,
        (time, (0, 0, 0), (0, 0, 0)): Verdict.REFUSED,
        (time, (np.nan, 0, 0), (0, 0, 0)): Verdict.REFUSED,
        (time, (6378, 0, 0), (0, 0, 0)): Verdict.REFUSED,
        (time, tuple(position), (0, 0, 0)): Verdict.REFUSED,
        (time, tuple(position), tuple(velocity * 2)): Verdict.REFUSED,
    }
    wanted = state_of(filtered(good, truth.dynamics)[0])
    for state, verdict in bad.items():
        fixes = [*good[:61], fix._replace(state=navigation.State(*state)), *good[61:]]
        estimate, verdicts = filtered(fixes, truth.dynamics)
        assert verdicts[61:63] == [verdict, Verdict.BELIEVED]
        assert np.linalg.norm(state_of(estimate).position - wanted.position) < 1e-3


def test_a_wrong_first_fix_is_outvoted_by_two():
    truth = truth_of(0)
    first, *rest = log_of(truth, days=0.02)
    wrong = first._replace(state=first.state._replace(position=first.state.position + 50))
    assert filtered([wrong, *rest], truth.dynamics)[1] == [
        *(Verdict.FIRST, Verdict.SUSPECT, Verdict.ADOPTED)
    ]


@pytest.mark.parametrize("burn_m_s", [20, -1, 0.1, 0.03, 0.01])
def test_it_follows_a_burn_that_nobody_announced(burn_m_s):
    for seed in range(3):
        truth = truth_of(seed, 550, days=2.0, burn=(0.85 * DAY, burn_m_s / 1000))
        estimate, verdicts = filtered(log_of(truth, 300), truth.dynamics)
        errors, margins = errors_and_margins(truth, estimate)
        assert verdicts.count(Verdict.ADOPTED) == 1 or abs(burn_m_s) < 1
        assert max(errors / margins) < 1
        assert max(errors) < 1


@pytest.mark.parametrize("delivered", [1.0, 0.93])
def test_a_planned_burn_raises_no_suspect(delivered):
    truth = truth_of(2, 550, days=2.0, burn=(0.5 * DAY + 77, 0.005 * delivered))
    dynamics = truth.dynamics._replace(burns=[(truth.start + 0.5 * DAY + 77, [0.005, 0, 0], 2)])
    estimate, verdicts = filtered(log_of(truth), dynamics)
    assert set(verdicts[1:]) == {Verdict.BELIEVED}
    assert max(errors_and_margins(truth, estimate)[0]) < 0.5


@pytest.mark.parametrize("stated", [(0.01, 5e-5), (0.05, 5e-4)])
def test_a_receiver_may_understate_its_error_tenfold(stated):
    for seed in range(4):
        truth = truth_of(seed)
        fixes = log_of(truth, 300, noise=10 * np.array(stated), stated=stated)
        estimate, verdicts = filtered(fixes, truth.dynamics)
        errors, margins = errors_and_margins(truth, estimate)
        assert set(verdicts[1:]) == {Verdict.BELIEVED}
        assert max(errors / margins) < 1


def test_a_receiver_may_become_tenfold_worse():
    truth = truth_of(3)
    fixes = log_of(truth, 300)[:100] + log_of(truth, 300, noise=(0.1, 5e-4))[100:]
    estimate, verdicts = filtered(fixes, truth.dynamics)
    errors, margins = errors_and_margins(truth, estimate)
    assert verdicts[-100:].count(Verdict.BELIEVED) > 97
    assert max(errors / margins) < 1


def test_fixes_in_quick_succession_do_not_make_it_sure():
    """Their errors are shared, so twenty times as many must not shrink the margins."""
    truth = truth_of(4)
    sparse, dense = (filtered(log_of(truth, step, 0.25), truth.dynamics)[0] for step in (600, 30))
    ratio = errors_and_margins(truth, dense)[1][-1] / errors_and_margins(truth, sparse)[1][-1]
    assert 0.8 < ratio < 1.25


def test_with_no_tables_it_still_holds_its_margins():
    truth = truth_of(5)
    dynamics = truth.dynamics._replace(earth=navigation.Earth(37), gravity=b"")
    estimate, verdicts = filtered(log_of(truth), dynamics)
    options = {"ephemeris": b"", "gravity": b"", "fallback": True}
    with pytest.warns(predictor.PredictionWarning):
        schedule = predictor.predict(state_of(estimate), hours=24, **options)
    edges = np.array([(e.start, e.end) for e in schedule.eclipses]).ravel()[1:-1]
    errors = np.abs(edges[:, None] - truth.edges().ravel()).min(1)
    assert set(verdicts[1:]) == {Verdict.BELIEVED}
    assert max(errors / margins_of(edges, estimate, dynamics)) < 1


def test_the_filter_is_the_same_however_it_is_sliced():
    truth, sliced = truth_of(0), Filter()
    fixes = log_of(truth, HOUR, 0.25)
    for fix in fixes:
        assert sliced.add(fix) == Status.OK
        while sliced.step(truth.dynamics, 1)[1] == Verdict.PENDING:
            assert sliced.add(fix) == Status.ERROR_BUSY
    whole = filtered(fixes, truth.dynamics)[0]
    assert ffi.buffer(sliced.read()[1])[:] == ffi.buffer(whole)[:]


def test_a_fix_far_ahead_gives_way_to_the_next():
    truth, orbit_filter = truth_of(0), Filter()
    first, second, third = log_of(truth, days=0.015)
    for fix in (first, second):
        orbit_filter.process(fix, truth.dynamics)
    orbit_filter.add(third._replace(state=third.state._replace(time=third.state.time + 3 * DAY)))
    assert orbit_filter.step(truth.dynamics, 200) == (Status.OK, Verdict.PENDING)
    assert orbit_filter.add(third) == Status.OK
    assert orbit_filter.step(truth.dynamics, 60) == (Status.OK, Verdict.BELIEVED)


def test_margins_are_what_a_displaced_orbit_does_to_each_edge():
    """By brute force: edges from states that are drawn from the covariance."""
    truth = truth_of(6)
    estimate = filtered(log_of(truth, days=0.01), truth.dynamics)[0]
    covariance = np.array([list(row) for row in estimate.covariance])
    mean = [*estimate.state.position, *estimate.state.velocity, estimate.drag_m2_kg]
    covariance[6], covariance[:, 6] = 0, 0  # So that no draw has a negative drag.
    estimate.covariance = covariance.tolist()

    def edges_of(p):
        state = State(estimate.state.time, p[:3], p[3:6], drag_m2_kg=p[6])
        schedule = predictor.predict(state, hours=12, ephemeris=truth.ephemeris)
        return np.array([(e.start, e.end) for e in schedule.eclipses]).ravel()

    edges = edges_of(mean)[2:-2]
    draws = np.random.default_rng(0).multivariate_normal(mean, covariance, 200)
    shifts = [np.abs(edges[:, None] - edges_of(draw)).min(1) for draw in draws]
    ratio = margins_of(edges, estimate, truth.dynamics) / np.sqrt(np.mean(np.square(shifts), 0))
    assert len(ratio) > 8
    assert 2.7 < min(ratio) <= max(ratio) < 4.5


def test_a_fix_on_icrf_axes_needs_no_turning():
    truth = truth_of(0)
    rows = [(time, truth.row(time)) for time in truth.start + np.arange(1, 3000, 600)]
    fixes = [Fix(navigation.State(t, r[:3], r[3:]), 0.01, 5e-5, False) for t, r in rows]
    estimate = filtered(fixes, truth.dynamics)[0]
    assert np.linalg.norm(state_of(estimate).position - rows[-1][1][:3]) < 0.05
