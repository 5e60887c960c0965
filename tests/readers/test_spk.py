"""Kernels that SPICE writes, or else reads, for each type of segment."""

import numpy as np
import pytest
import spiceypy
from jplephem.daf import DAF
from numpy.polynomial import chebyshev

import predictor
from predictor import PredictionError
from predictor.ground.kernel import default_path
from support import spice, writers
from support.writers import ORBIT, SECONDS, STATES

TIMES = spice.tdb(ORBIT.epoch) + SECONDS
COUNT = len(TIMES)


def uneven(handle, target=-999, centre=399, frame="J2000", first=0, last=-1, states=STATES):
    span = (TIMES[first], TIMES[last])
    spiceypy.spkw13(handle, target, centre, frame, *span, "probe", 7, COUNT, states, TIMES)


def series(components):
    pieces = [slice(k, k + 31) for k in range(0, COUNT - 1, 30)]
    fits = [
        chebyshev.chebfit(np.linspace(-1, 1, 31), STATES[piece, :components], 12).T
        for piece in pieces
    ]
    return 1800.0, len(pieces), 12, np.ravel(fits), TIMES[0]


HEAD = (-999, 399, "J2000", TIMES[0], TIMES[-1], "probe")
TYPES = {
    "2": lambda handle: spiceypy.spkw02(handle, *HEAD, *series(3)),
    "3": lambda handle: spiceypy.spkw03(handle, *HEAD, *series(6)),
    "8": lambda handle: spiceypy.spkw08(handle, *HEAD, 7, COUNT, STATES, TIMES[0], 60.0),
    "9": lambda handle: spiceypy.spkw09(handle, *HEAD, 7, COUNT, STATES, TIMES),
    "12": lambda handle: spiceypy.spkw12(handle, *HEAD, 7, COUNT, STATES, TIMES[0], 60.0),
    "13": uneven,
    "13, ecliptic": lambda h: uneven(h, frame="ECLIPJ2000", states=writers.states_in("ECLIPJ2000")),
}


@pytest.mark.parametrize("kind", TYPES)
def test_a_kernel_that_spice_wrote(read, tmp_path, kind):
    source = read(writers.spk(tmp_path, TYPES[kind]))
    found, wanted = (
        predictor.predict(s, hours=1.9, forces="kepler").events for s in (source, ORBIT)
    )
    assert [e.end for e in found] == pytest.approx([e.end for e in wanted], abs=0.001, rel=0)


@pytest.mark.parametrize(("kind", "size"), [(1, 15), (21, 25)])
def test_modified_differences_as_spice_reads_them(read, tmp_path, kind, size):
    random, path = np.random.default_rng(1), tmp_path / "differences.bsp"
    records = [
        [
            TIMES[k],
            *np.cumsum(random.uniform(200, 400, size)),
            *STATES[k].reshape(2, 3).T.flat,
            *random.normal(0, 1e-3, 3 * size),
            10,
            9,
            7,
            8,
        ]
        for k in (5, 10, 15)
    ]
    array = [*np.ravel(records), *TIMES[[5, 10, 15]], *[size] * (kind == 21), 3]
    path.write_bytes(writers.spk(tmp_path, lambda handle: uneven(handle, target=-1)))
    with path.open("r+b") as file:
        DAF(file).add_array(b"probe", (TIMES[0], TIMES[15], -998, 399, 1, kind), array)
        file.seek(0, 2)
        file.write(bytes(-file.tell() % 1024))  # SPICE reads whole records.
    (segment,) = read(path.read_bytes(), object_name="-998").segments
    spiceypy.furnsh(str(path))
    inner = [k for k in range(1, 12) if k % 4]
    wanted = np.array(
        [spiceypy.spkgeo(-998, spice.tdb(t), "J2000", 399)[0] for t in segment.times[inner]]
    )
    spiceypy.unload(str(path))
    assert segment.positions[inner] == pytest.approx(wanted[:, :3], abs=1e-4)
    assert segment.velocities[inner] == pytest.approx(wanted[:, 3:], abs=1e-6)


def test_a_later_segment_overrides_and_another_centre_is_left_out(read, tmp_path):
    def write(handle):
        uneven(handle, first=30, last=90, states=STATES * 1.1)
        uneven(handle, last=60)
        uneven(handle, centre=499, first=80)

    source = read(writers.spk(tmp_path, write))
    spans = [(s.start - ORBIT.epoch, s.stop - ORBIT.epoch) for s in source.segments]
    assert np.ravel(spans) == pytest.approx([0, 3600, 3600, 4800], abs=1e-4)
    assert "NAIF body 499" in source.warnings[0]


def test_a_kernel_about_the_sun_keeps_what_is_within_reach(read, tmp_path):
    def write(handle):
        uneven(handle, centre=10, last=60, states=writers.states_about("sun"))
        uneven(handle, centre=10, first=60, last=90, states=2 * writers.states_about("sun"))
        uneven(handle, centre=10, frame="B1950", first=90)

    source = read(writers.spk(tmp_path, write))
    (segment,) = source.segments
    assert segment.stop - segment.start == pytest.approx(3600)
    assert segment.positions == pytest.approx(STATES[:, :3], abs=0.002)
    assert ["out of the reach" in source.warnings[0], "frame 2" in source.warnings[1]] == [True] * 2


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda h: uneven(h, centre=499), "NAIF body 499"),
        (lambda h: uneven(h, frame="B1950"), "frame 2 is not supported"),
        (lambda h: [uneven(h, -1), uneven(h, -2)], "several objects"),
        (lambda h: spiceypy.spkw05(h, *HEAD, 4e5, 1, STATES[:1], TIMES[:1]), "type 5"),
    ],
)
def test_what_is_not_supported_is_named(read, tmp_path, write, cause):
    with pytest.raises(PredictionError, match=cause):
        read(writers.spk(tmp_path, write))


def test_a_cut_a_looped_and_a_planetary_kernel(read, tmp_path):
    data = writers.spk(tmp_path, uneven)
    first_summary = 1024 * (int.from_bytes(data[76:80], "little") - 1)
    looped = (
        data[:first_summary]
        + np.float64(first_summary / 1024 + 1).tobytes()
        + data[first_summary + 8 :]
    )
    for damaged in (data[:5000], data[:100], looped):
        with pytest.raises(PredictionError, match="damaged or cut short"):
            read(damaged)
    with pytest.raises(PredictionError, match="a second kernel follows"):
        read(data + data)
    with pytest.raises(PredictionError, match="no spacecraft"):
        predictor.read(default_path())
