"""TLEs and SGP4, against the sgp4 package. With -s, these print the figures of the docs."""

import math
from importlib.resources import files

import erfa
import numpy as np
import pytest
from sgp4.api import WGS72, Satrec
from sgp4.io import fix_checksum

from predictor.model.errors import Status
from predictor.model.timescales import DAY, J2000
from predictor.native import navigation as nav
from predictor.native._core import ffi

TOLERANCE_KM = 1e-3
TOLERANCE_KM_S = 1e-6
DOOMED_KM = 50  # a mean perigee of 25 km, and as much again for the periodic terms
LINES = (
    fix_checksum("1 99999U 26001A   26224.50000000  .00001000  00000-0 -12345-3 0  999"),
    fix_checksum("2 99999  97.5000 120.2500 0012345  45.0000 315.1250 15.12345678 1234"),
)


def verification_sets():
    """Each with its ages in minutes. A few have wrong checksums, which are mended."""
    text = (files("sgp4") / "SGP4-VER.TLE").read_text()
    lines = [line for line in text.splitlines() if line[:2] in ("1 ", "2 ")]
    for first, second in zip(lines[::2], lines[1::2], strict=True):
        start, stop, step = map(float, second[69:].split())
        ages = np.append(0, np.arange(start, stop + step / 2, step))
        yield fix_checksum(first), fix_checksum(second), ages


def read(first, second):
    peer = Satrec.twoline2rv(first, second, WGS72)
    count = int(erfa.dat(*erfa.jd2cal(peer.jdsatepoch, peer.jdsatepochF)))
    status, elements = nav.read_tle(first, second, count)
    assert status == Status.OK
    return elements, peer, count


def peer_of(elements):
    _, motion, e, *angles, bstar = elements
    inclination, node, argument, anomaly = map(math.radians, angles)
    peer, motion = Satrec(), motion * 2 * math.pi / 1440
    peer.sgp4init(
        WGS72, "i", 0, 28000.0, bstar, 0, 0, e, argument, inclination, anomaly, motion, node
    )
    return peer


def random_elements(random, **fixed):
    e = random.choice([0, 1e-7, 1e-4, 10 ** random.uniform(-5, -1), random.uniform(0, 0.4)])
    perigee = random.choice([random.uniform(70, 230), random.uniform(230, 1000)])
    motion = 17.0436 * ((1 + perigee / 6378.135) / (1 - e)) ** -1.5
    inclination = random.choice([0, 180, 179.999, 63.4349, *random.uniform(0, 180, 4)])
    bstar = random.choice([0, -1, 1, 1]) * 10 ** random.uniform(-6, -2)
    numbers = (0, motion, e, inclination, *random.uniform(0, 360, 3), bstar)
    return nav.Elements(*map(float, numbers))._replace(**fixed)


def compare(model, epoch, peer, ages):
    """The errors of each state that both give, and the ages at which only the peer gives one."""
    errors, refused = [], []
    for age in ages:
        status, state = model.state(epoch + 60 * age)
        fault, position, velocity = peer.sgp4_tsince(age)
        if status == Status.OK:
            assert not fault
            errors.append(
                (math.dist(state.position, position), math.dist(state.velocity, velocity))
            )
        elif not fault:
            refused.append(age)
    return errors, refused


def heights(peer, ages):
    """In km, and NaN where the package gives no state."""
    days = np.full(len(ages), peer.jdsatepoch)
    faults, positions, _ = peer.sgp4_array(days, peer.jdsatepochF + ages / 1440)
    return np.where(faults == 0, np.linalg.norm(positions, axis=1) - 6378.135, np.nan)


def lowest_height(peer, age):
    """From the epoch to an age, and a turn beyond each. Zero if the package fails on the way."""
    turn = np.linspace(-1, 1, 200) * 2 * math.pi / peer.no_kozai
    ages = np.concatenate([turn, np.linspace(0, age, 300), age + turn])
    return np.nan_to_num(heights(peer, ages)).min()


def assert_close(errors):
    km, km_s = np.max(errors, axis=0)
    print(f"{len(errors)} states: {1e6 * km:.2g} mm, {1e6 * km_s:.2g} mm/s")
    assert km < TOLERANCE_KM
    assert km_s < TOLERANCE_KM_S


def test_the_verification_sets_are_read_as_the_package_reads_them():
    for first, second, _ in verification_sets():
        elements, peer, count = read(first, second)
        epoch = (peer.jdsatepoch - J2000) * DAY + peer.jdsatepochF * DAY + count + 32.184
        angles = np.degrees([peer.inclo, peer.nodeo, peer.argpo, peer.mo])
        wanted = (peer.no_kozai * 720 / math.pi, peer.ecco, *angles, peer.bstar)
        assert elements.epoch == pytest.approx(epoch, abs=1e-6, rel=0)
        assert elements[1:] == pytest.approx(wanted, rel=1e-14, abs=0)


def test_the_verification_sets_agree_with_the_package():
    errors, near_earth = [], 0
    for first, second, ages in verification_sets():
        elements, peer, _ = read(first, second)
        model = nav.Sgp4(elements)
        assert model.status == (Status.ERROR_DEEP_SPACE if peer.method == "d" else Status.OK)
        if model.status == Status.OK:
            found, refused = compare(model, elements.epoch, peer, ages)
            assert refused == [], first
            errors += found
            near_earth += 1
    assert near_earth >= 9
    assert_close(errors)


def test_random_sets_agree_with_the_package():
    random, errors, lowest = np.random.default_rng(4), [], []
    for _ in range(3000):
        elements = random_elements(random)
        model, peer = nav.Sgp4(elements), peer_of(elements)
        assert model.status == (Status.ERROR_DEEP_SPACE if peer.method == "d" else Status.OK)
        if model.status == Status.OK:
            ages = random.uniform(-1, 1, 6) * [0, 10, 100, 1440, 14400, 43200]
            found, refused = compare(model, 0.0, peer, ages)
            errors += found
            lowest += [lowest_height(peer, age) for age in refused]
    print(f"{len(lowest)} refused, at up to {max(lowest):.0f} km")
    assert max(lowest) < DOOMED_KM
    assert len(errors) > 15000
    assert_close(errors)


def test_deep_space_starts_where_the_package_starts_it():
    random, methods = np.random.default_rng(5), set()
    for motion in random.uniform(6.395, 6.405, 300):
        elements = random_elements(random, mean_motion=motion)
        method = peer_of(elements).method
        assert nav.Sgp4(elements).status == (Status.ERROR_DEEP_SPACE if method == "d" else 0)
        methods.add(method)
    assert methods == {"d", "n"}


def test_a_decay_is_final_and_is_not_called_while_the_orbit_is_aloft():
    random, revived, lowest = np.random.default_rng(6), 0, []
    ages = np.arange(0, 14400, 2.0)
    for _ in range(200):
        motion, e = random.uniform(15.9, 16.3), 10 ** random.uniform(-4, -2.2)
        bstar = 10 ** random.uniform(-2.5, -1)
        elements = random_elements(random, mean_motion=motion, eccentricity=e, bstar=bstar)
        model, peer = nav.Sgp4(elements), peer_of(elements)
        faults = np.isnan(heights(peer, ages))
        if faults.any():
            end = ages[faults][0]
            again = ages[~faults & (ages > end)]
            revived += again.size > 0
            for age in (end, *again[:50], *again[50::100], 1e6, 1e8):
                assert model.state(60 * age)[0] == Status.ERROR_DECAYED
            before = np.arange(end, -2, -2)
            last = next((age for age in before if model.state(60 * age)[0] == Status.OK), 0)
            lowest.append(lowest_height(peer, last + 2))
    print(f"{len(lowest)} decays, {revived} revived, refused at up to {max(lowest):.0f} km")
    assert revived > 100
    assert max(lowest) < DOOMED_KM


def test_drag_lag_is_the_lead_that_drag_gives():
    elements = nav.Elements(0.0, 15.2, 0.001, 51.6, 10.0, 20.0, 30.0, 3e-4)
    model, age = nav.Sgp4(elements), 2 * DAY
    free = nav.Sgp4(elements._replace(bstar=0.0)).state(age)[1]
    moved = np.subtract(model.state(age)[1].position, free.position)
    lead = moved @ free.velocity / np.dot(free.velocity, free.velocity)
    drag_lag = ffi.cast("double *", model.handle)[len(elements)]
    assert drag_lag * age**2 == pytest.approx(lead, rel=0.02)


def test_no_changed_digit_or_shortened_line_is_taken():
    assert nav.read_tle(*LINES, 37)[0] == Status.OK
    for index, line in enumerate(LINES):
        spoilt = [line[:length] for length in range(69)]
        spoilt += [
            line[:k] + other + line[k + 1 :]
            for k in range(69)
            for other in "0123456789"
            if line[k].isdigit() and other != line[k]
        ]
        for text in spoilt:
            lines = (text, LINES[1]) if index == 0 else (LINES[0], text)
            assert nav.read_tle(*lines, 37)[0] == Status.ERROR_ELEMENTS, text


@pytest.mark.parametrize(
    ("index", "column", "text"),
    [
        (0, 2, "99998"),
        (0, 62, "4"),
        (0, 20, "000"),
        (0, 20, "366"),
        (0, 54, "12 45"),
        (1, 8, "180.0001"),
        (1, 17, "-20.2500"),
        (1, 26, "O012345"),
        (1, 52, "00.00000000"),
    ],
)
def test_a_right_checksum_does_not_excuse_a_wrong_field(index, column, text):
    lines = list(LINES)
    lines[index] = fix_checksum(lines[index][:column] + text + lines[index][column + len(text) :])
    assert nav.read_tle(*lines, 37)[0] == Status.ERROR_ELEMENTS
