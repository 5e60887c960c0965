"""What the properties do not reach of the Python twin."""

import ast
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial, legendre

import predictor
from predictor.ground.packing import pack_states
from predictor.model.options import Settings
from predictor.native import core
from predictor.prediction.job import Job
from predictor.prediction.requests import samples_around
from predictor.reference import collocation, table
from predictor.reference.halt import Halt
from predictor.reference.literals import nearest
from predictor.reference.outlook import Outlook
from predictor.reference.predictor import Predictor
from predictor.reference.schedule import Schedule
from predictor.reference.slice import Exchange
from predictor.reference.sunlight import illumination
from predictor.reference.table_check import check_table
from support.orbits import EXAMPLE, sampled

(RUN,) = Job(EXAMPLE, EXAMPLE.epoch, predictor.Time(EXAMPLE.epoch + 83500), Settings()).runs()


def test_it_imports_only_math_and_its_siblings():
    outside = set()
    package = Path(predictor.__file__).parent
    for path in [*package.glob("reference/*.py"), *package.glob("definitions/*.py")]:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                outside |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                outside.add("." * node.level + node.module.split(".")[0])
    assert outside == {"math", "..definitions"}


def test_no_literal_depends_on_the_parser():
    """Digits under 2^53 and a power of ten within 22 are exact, so only one operation rounds."""
    literals = [
        ast.get_source_segment(text, node)
        for text in map(Path.read_text, Path(table.__file__).parent.glob("*.py"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Constant) and isinstance(node.value, float)
    ]
    assert len(literals) > 300
    for literal in literals:
        _, digits, power = Decimal(literal).as_tuple()
        assert int("".join(map(str, digits))) <= 2**53, literal
        assert abs(power) <= 22, literal


@given(st.integers(-(10**19), 10**19), st.integers(-40, 20))
@example(2**53 + 1, 0)
@example(2**53 + 3, 0)
@example(2**54 - 1, 0)
def test_a_long_constant_is_the_nearest_double(digits, power):
    for text in (f"{digits}e{power}", f"{Decimal(digits).scaleb(power):f}"):
        assert nearest(text) == float(text)


def test_the_collocation_weights_follow_from_their_definition():
    nodes = legendre.leggauss(6)[0]
    shapes = [Polynomial.fromroots(np.delete(nodes, j)) for j in range(6)]
    twice = [(shape / shape(nodes[j])).integ(2, lbnd=-1) for j, shape in enumerate(shapes)]
    for weights, wanted in (
        (collocation.NODE_OFFSET, nodes + 1),
        (collocation.NODE_WEIGHT, np.array([q(nodes) for q in twice]).T),
        (collocation.ARC_WEIGHT, np.array([q.coef for q in twice]).T[2:, :2:-1]),
    ):
        assert np.abs(np.subtract(weights, wanted)).max() < 1e-14


@pytest.mark.parametrize("node", range(6))
def test_the_weights_that_look_ahead_are_exact_for_polynomials(node):
    times = np.concatenate([np.subtract(collocation.NODE_OFFSET, 2), collocation.NODE_OFFSET])
    first = max(node - 2, 0)
    known, weights = times[first : 6 + node], collocation.AHEAD_WEIGHT[node]
    assert not any(weights[len(known) :])
    for power in range(len(known)):
        wanted = np.dot(collocation.NODE_WEIGHT[node], times[6:] ** power)
        assert np.dot(weights[: len(known)], known**power) == pytest.approx(wanted, abs=1e-13)


def test_the_outlook_is_the_cores():
    ours, theirs = Schedule(99, 99), core.Schedule(99, 99)
    Predictor(RUN.request, ours).step(2**20, Exchange([], []))
    core.Predictor(RUN.request, theirs).step(2**20, core.Exchange(RUN.samples, np.zeros(0)))
    edges = [time for event in ours.result.events for time in (event.start, event.end)]
    for now in [*edges, *np.linspace(RUN.request.start, RUN.request.stop, 99)]:
        found, (_, wanted) = vars(Outlook(ours.result, now)), theirs.look_ahead(now)
        longest = found.pop("longest")
        assert found == {name: getattr(wanted, name) for name in found}
        assert (longest.start if longest else 0.0) == wanted.longest.start
    with pytest.raises(Halt, match="outside the schedule"):
        Outlook(ours.result, RUN.request.stop + 1)


def test_the_outlook_follows_real_sunlight_and_a_threshold():
    job = Job(
        EXAMPLE,
        EXAMPLE.epoch,
        predictor.Time(EXAMPLE.epoch + 9000),
        Settings(shadow="real", threshold=0.7),
    )
    (run,), schedule = job.runs(), core.Schedule(99, 99)
    core.Predictor(run.request, schedule).step(2**20, core.Exchange(run.samples, np.zeros(0)))
    entry = EXAMPLE.epoch + schedule.look_ahead(EXAMPLE.epoch)[1].to_entry_s
    times = entry + np.arange(-19.5, 40)
    lights = predictor.illumination(EXAMPLE, times, shadow="real")
    outlooks = [schedule.look_ahead(now)[1] for now in times]
    assert (
        [outlook.in_eclipse for outlook in outlooks]
        == (times > entry).tolist()
        == (lights < 0.7).tolist()
    )
    assert [outlook.in_umbra for outlook in outlooks] == (lights < 0.01).tolist()


def test_illumination_at_one_place_is_the_cores():
    segment = sampled(EXAMPLE, np.arange(2070.0, 2110))
    places = list(zip(segment.times, segment.positions.tolist(), strict=True))
    lights = [illumination(RUN.request, *place) for place in places]
    assert lights == [core.illumination(RUN.request, *p) for p in places]
    assert len(set(lights)) > 5


def test_a_table_of_states_is_read_as_the_core_reads_it():
    segment = sampled(EXAMPLE, np.arange(0.0, 600, 60))
    samples = samples_around(segment, segment.start, segment.stop)
    data = pack_states(samples, 0)
    assert (core.read_samples(data, 0, 0, 99)[1] == samples).all()
    found = table.read_samples(data, 0)
    assert [sample.state.velocity for sample in found] == segment.velocities.tolist()
    assert [sample.starts_segment for sample in found] == [True] + [False] * 9


def test_every_spoilt_byte_of_a_table_gets_the_cores_status():
    data = predictor.gravity_table("moon", 2)
    for at in range(len(data)):
        spoilt = data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1 :]
        with pytest.raises(Halt) as caught:
            check_table(spoilt)
        assert caught.value.status == core.check_table(spoilt)
