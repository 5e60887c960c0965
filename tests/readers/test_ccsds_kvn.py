import numpy as np
import pytest

from predictor import PredictionError, Time
from support.dynamics import after_burn
from support.messages import BURN, OEM, OEM_HEADER, OPM, SEGMENT, oem_block
from support.orbits import EXAMPLE, sampled


def test_an_opm(read):
    state = read(OPM + BURN)
    assert (state.name, state.centre, state.epoch) == (
        "EXAMPLE CUBESAT",
        "earth",
        Time.of("2026-08-12"),
    )
    assert state.position.tolist() == [-6278.932, 2927.915, 0]
    assert state.drag_m2_kg == pytest.approx(2.2 * 0.08 / 12)
    assert state.radiation_m2_kg == pytest.approx(1.3 * 0.18 / 12)
    (burn,) = state.burns
    assert (burn.time, burn.frame) == (state.epoch + 3630, "rtn")
    assert burn.delta_v == pytest.approx([0.001, 0.002, 0.003])
    assert "impulse at its middle" in state.warnings[0]


@pytest.mark.parametrize(
    ("frames", "axes"),
    [
        (
            ("RSW_ROTATING", "RSW_INERTIAL", "RIC", "UVW", "qsw"),
            lambda r, v, h: (r, np.cross(h, r), h),
        ),
        (("TNW", "TNW_INERTIAL", "TNW_ROTATING"), lambda r, v, h: (v, np.cross(h, v), h)),
        (("NTW_ROTATING",), lambda r, v, h: (np.cross(v, h), v, h)),
        (("VNC_INERTIAL", "VNB"), lambda r, v, h: (v, h, np.cross(v, h))),
        (("LVLH_ROTATING",), lambda r, v, h: (np.cross(h, r), -h, -r)),
    ],
)
def test_the_axes_of_a_manoeuvre(read, frames, axes):
    r, v = np.array([7000.0, 100, -900]), np.array([1.0, 7, 2])
    wanted = [0.001, 0.002, 0.003] @ np.array(
        [a / np.linalg.norm(a) for a in axes(r, v, np.cross(r, v))]
    )
    for frame in frames:
        (burn,) = read(OPM + BURN.replace("RTN", frame)).burns
        assert after_burn(np.hstack([r, v]), burn)[3:] - v == pytest.approx(wanted)


def test_objects_that_share_a_name_or_an_id_are_kept_apart(read):
    blocks = [
        oem_block(sampled(EXAMPLE, 60 * np.arange(k)), name)
        for k, name in ((3, "A"), (4, "A"), (5, "B"))
    ]
    text = OEM_HEADER + blocks[0] + blocks[1].replace("000A", "000B") + blocks[2]
    for wanted in (None, "A", "0000-000A"):
        with pytest.raises(PredictionError, match="several objects"):
            read(text, object_name=wanted)
    for wanted, count in (("A (0000-000A)", 3), ("0000-000B", 4), ("B", 5)):
        assert [len(s.times) for s in read(text, object_name=wanted).segments] == [count]
    with pytest.raises(PredictionError, match=r"\(0000-000A\), .* \(0000-000B\): choose"):
        read(OPM + OPM.replace("000A", "000B"))


def test_a_force_that_lacks_a_parameter_is_named(read):
    state = read(OPM.replace("DRAG_COEFF = 2.2\n", ""))
    assert (state.drag_m2_kg, state.warnings) == (0, ("drag is left out, for want of DRAG_COEFF",))


def test_eme2000_differs_from_icrf_by_the_frame_bias(read):
    moved = read(OPM.replace("GCRF", "EME2000")).position - EXAMPLE.position
    assert 0.0003 < np.linalg.norm(moved) < 0.0008  # 23 milliarcseconds at most


def test_an_oem(read):
    (segment,) = read(OEM + "COVARIANCE_START\nEPOCH = x\n1.0\nCOVARIANCE_STOP\n").segments
    assert segment.times == pytest.approx(SEGMENT.times, abs=1e-6, rel=0)
    assert segment.velocities == pytest.approx(SEGMENT.velocities, abs=1e-9)


def test_a_repeated_time_breaks_an_oem_in_two(read):
    line = OEM.splitlines(keepends=True)[30]
    first, second = read(OEM.replace(line, line + line)).segments
    assert first.stop == second.start == Time.of(line.split()[0])


def test_an_oem_that_was_cut_short_says_so(read):
    assert "before their STOP_TIME" in read("".join(OEM.splitlines(True)[:-5])).warnings[0]


def test_one_of_several_objects_must_be_chosen(read):
    text = OEM + oem_block(sampled(EXAMPLE, [0, 60, 120]), "RELAY")
    assert len(read(text, object_name="relay").segments[0].times) == 3
    with pytest.raises(PredictionError, match=r"'PROBE', 'RELAY'.*--object"):
        read(text)
    with pytest.raises(PredictionError, match="no object 'X'"):
        read(text, object_name="X")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("hello", "begins 'hello'"),
        (OPM.replace("= 2.0", "= 9.0"), "line 1: version '9.0'"),
        (OPM.replace("= EARTH", "= MARS"), "line 7: the centre 'MARS' is not supported"),
        (OPM.replace("= GCRF", "= LVLH"), "line 8: the frame 'LVLH'"),
        (OPM.replace("= UTC", "= MET"), "line 9: the time system 'MET'"),
        (OPM.replace("-6278.932", "NaN"), "line 11: 'NaN' is NaN"),
        (OPM.replace("-6278.932", "1e999"), "line 11: '1e999' is NaN or infinite"),
        (OPM.replace("-6278.932", "six"), "line 11: 'six' is not a number"),
        (OPM.replace("932 [km]", "932 [miles]"), "line 11: X must be in km or m"),
        (OPM.replace("Z_DOT", "ZDOT"), "line 16: 'ZDOT' is not a keyword"),
        (OPM.replace("Z = 0.000 [km]\n", ""), "Z is missing"),
        (OPM + "X = 1\n", "X was already given on line 11"),
        (OPM + BURN.replace("MAN_DV_3 = 0.003\n", ""), "MAN_DV_3 is missing"),
        (OPM + BURN.replace("RTN", "LVLH"), "the frame 'LVLH'.*LVLH_ROTATING"),
        (OEM_HEADER, "no META_START"),
        (OEM.replace("META_STOP\n", ""), "line 4: META_STOP never follows"),
        (OEM[:-30], "line 73: expected a time and 6 or 9 numbers"),
        (OEM.replace("T00:10:00", "T00:01:00"), "line 18: the time goes backward"),
        (OEM.replace("T00:10:00", "T00:70:00"), "line 18: .* is not a date and time"),
    ],
    ids=lambda value: value[:40].replace("\n", " "),
)
def test_a_fault_is_named(read, text, cause):
    with pytest.raises(PredictionError, match=cause):
        read(text)
