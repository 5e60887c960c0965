"""Nothing is guessed, and every limit and fault is named."""

import re

import pytest

import predictor
from predictor import PredictionError
from predictor.readers.common import files
from support.writers import (
    INERTIAL,
    MEAN_ELEMENTS,
    ORBIT,
    STATES,
    ccsds_xml,
    csv,
    gmat,
    horizons,
    oem,
    opm,
    stamps,
    stk,
    tle,
)

XML = ccsds_xml("opm")
ENTITY = '<!DOCTYPE ndm [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>\n<ndm>'
TWO = csv(
    times=[s for s in stamps() for _ in "ab"], rows=[r for row in STATES for r in (row, -row)]
)
ZULU = csv("time,x,y,z,vx,vy,vz", stamps(form="%Y-%m-%dT%H:%M:%SZ"))
GPS = {"time_scale": "GPS", "units": "km"}
CASES = [
    (csv("time,x,y,z,vx,vy,vz"), {}, "give --frame and --centre and --units and --time-scale$"),
    (csv(), {"frame": "icrf"}, "does not state its centre: give --centre$"),
    (csv("UTC,x (km),y (km),z (km),vx,vy,vz"), INERTIAL, "give --units$"),
    (csv(), INERTIAL | {"units": "m"}, "--units is m, but the file's is km"),
    (csv().replace("x (km)", "x (ft)"), INERTIAL, r"'x \(ft\)' is not known"),
    (csv().replace(",vz (km/s)", ",w"), INERTIAL, "no column for vz"),
    (csv().replace("time (UTC)", "elapsed"), INERTIAL, "no column is headed as a date"),
    (
        csv(times=["01/03/2020 00:00"] * len(STATES)),
        INERTIAL,
        "line 2: '01/03/2020 00:00' is not a",
    ),
    (csv().replace(",", ";").replace(";3.", ";3,", 1), INERTIAL, "mix commas and points"),
    (csv()[:-60], INERTIAL, "line 122: there are . columns, under 7"),
    (csv().splitlines()[0], INERTIAL, "no rows"),
    (TWO, INERTIAL, "several objects"),
    (csv("UTC,x km,y km,z km", stamps()[::20], STATES[::20, :3]), INERTIAL, "too few, sparse"),
    (gmat("MyFrame"), {}, "give --frame and --centre$"),
    (oem(), {"frame": "teme"}, "--frame is teme, but the file's is icrf"),
    (oem().replace("REF_FRAME = ICRF\n", ""), {}, "give --frame$"),
    (oem("TOD").replace("EARTH", "MOON"), {}, "TOD is only for the Earth"),
    (oem("ITRF").replace("2020-03", "2048-03"), {}, "orientation at 2048.* is not known"),
    (opm() + opm(), {}, "2 OPMs of one object"),
    (opm() + oem(), {}, "an OEM follows an OPM"),
    ("CCSDS_CDM_VERS = 1.0\n", {}, "no CCSDS orbit message"),
    (XML.replace("<ndm>", ENTITY).replace("PROBE", "&b;"), {}, "line 2: XML with a DOCTYPE"),
    (XML.replace("<data>", "<data>" + "<a>" * 40), {}, "nested deeper than the limit of 32"),
    (XML[:-30], {}, "broken or cut short"),
    (XML.replace("<X>", '<X units="ft">'), {}, "X must be in km or m"),
    (ccsds_xml("oem").replace("Z_DOT>", "ZDOT>"), {}, "'ZDOT' is not a keyword"),
    (stk().replace("CoordinateSystem ICRF", ""), {}, "give --frame$"),
    (stk(unit="DistanceUnits Kilometers"), {}, "line 8: 'DISTANCEUNITS' is not a keyword"),
    (stk("Fixed").replace("Earth", "Moon"), {}, "Moon's Fixed frame"),
    (stk().replace("TimePosVel", "LLATimePos"), {}, "EphemerisLLATimePos is not supported"),
    (stk()[:-20], {}, "END EPHEMERIS never follows"),
    (horizons().replace("Earth (399)", "Mars (499)"), {}, "the centre 'Mars'"),
    (horizons().replace("GEOMETRIC", "LT CORRECTED"), {}, "ask for geometric"),
    (horizons().replace("BODY CENTER", "Goldstone"), {}, "not a body's centre"),
    (horizons().replace(": ICRF", ": FK4/B1950.0"), {}, "the frame 'FK4"),
    (horizons().replace("$$EOE", "")[:-70], {}, "cut short"),
    (tle().replace("51.6", "51.7"), {}, "line 3: the checksum"),
    (tle()[:-9], {}, "line 3: .* is not a whole line 2"),
    (tle().rsplit("\n", 2)[0], {}, "line 2: expected lines 1 and 2"),
    (MEAN_ELEMENTS["omm"].replace("SGP/SGP4", "DSST"), {}, "only SGP4"),
    (MEAN_ELEMENTS["omm"].replace("0.0012345", "1.2"), {}, "ECCENTRICITY must be"),
    (ZULU, INERTIAL | GPS, "--time-scale is GPS, but the file's is UTC"),
    (
        ZULU.replace("Z,", ",", 1),
        INERTIAL | GPS,
        "line 3: .* states UTC, but its scale is given as GPS",
    ),
    (
        ZULU.replace("time", "TAI"),
        INERTIAL | {"units": "km"},
        "states UTC, but its scale is given as TAI",
    ),
    (ZULU.replace("Z,", "+01:00,"), INERTIAL | GPS, "is GPS, but the file's is UTC$"),
    (
        oem(form="%Y-%jT%H:%M:%SZ").replace("TIME_SYSTEM = UTC", ""),
        GPS,
        "GPS, but the file's is UTC",
    ),
    (csv().replace(stamps()[0], "now"), INERTIAL, "line 2: 'now' is not a time"),
    *(
        (
            csv().replace(stamps()[-1], cell),
            INERTIAL,
            f"line 122: '{re.escape(cell)}' is not a time",
        )
        for cell in ("#VALUE!", "#N/A", "#NAME?", "#DIV/0!", "#WERT!", "########")
    ),
    (stk().replace("\n60.0 ", "\n#REF! "), {}, "line 11: '#REF!' is not a number"),
    (re.sub(r"2458909.5014.*?,", "#NUM!,", horizons()), {}, "expected a date, not '#NUM!'"),
    (csv() + "#" + csv().replace("(km", "(m"), INERTIAL, "line 123: another table begins"),
    (csv("UTC,x_eci,y_eci,z_eci,vx,vy,vz"), {"units": "km"}, "state its frame: give --frame$"),
    (csv("UTC,x_eci,y_eci,z_eci,vx,vy,vz"), {"frame": "itrf"}, "the file's is eci"),
    (gmat() + gmat().replace("Sat.", "Other."), {}, "line 123: another table begins"),
    (re.sub(r"2020\S*?Z", "#REF!", ZULU, count=1), INERTIAL | {"units": "km"}, "line 2: '#REF!'"),
    (stk(unit="#"), {}, "read in m about the Earth, the path is inside the Earth.*the units"),
    (
        csv("UTC,x,y,z", rows=STATES[:, :3]),
        INERTIAL | {"units": "m"},
        "7.0.* km from its centre: check the units",
    ),
    (csv(rows=1000 * STATES), INERTIAL, r"the speed is 75\d\d km/s.*the units"),
    (
        csv("UTC,x km,y km,z km", rows=1000 * STATES[:, :3]),
        INERTIAL,
        "the limit is 100: check the units",
    ),
    (csv().replace("km/s", "m/s"), INERTIAL, "but the positions move at 7.*the units"),
    (horizons(about="Sun (10)"), {}, "out of the reach of Earth and Moon"),
    (opm().replace("EARTH", "SUN"), {}, "the state is over 20,000,000 km away"),
    (stk("Inertial").replace("Earth", "Sun"), {}, "Sun's Inertial frame"),
    (
        csv().replace("00.000000,", "00.000000\xa0,", 1).encode("cp1252"),
        INERTIAL,
        "Windows code page",
    ),
    (oem(), {"mean_motion": "kozai"}, "only with a TLE or an OMM"),
    ("[]", {}, "empty"),
    ('{"events": []}', {}, "not a list of OMM records"),
    ('[{"a":' * 100_000, {}, "nested too deeply"),
    (b"\x1f\x8b\x08\x00\x00", {}, "unpack it"),
]


@pytest.mark.parametrize(("content", "options", "cause"), CASES, ids=[case[2] for case in CASES])
def test_a_fault_is_named(read, content, options, cause):
    with pytest.raises(PredictionError, match=cause):
        read(content, **options)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(PredictionError, match="limit of 1 GiB"):
        predictor.read(tmp_path / "huge")


def test_a_span_past_the_limit():
    with pytest.raises(PredictionError, match="limit of 100 years"):
        predictor.predict(ORBIT, hours=101 * 8784)


def test_a_table_of_several_objects(read):
    head, *rows = TWO.splitlines()
    text = "\n".join([f"name,{head}", *(f"{'AB'[k % 2]},{row}" for k, row in enumerate(rows))])
    assert read(text, object_name="b", **INERTIAL).segments[0].positions == pytest.approx(
        -STATES[:, :3]
    )


def test_objects_of_a_table_that_share_a_name_are_kept_apart(read):
    head, *rows = TWO.splitlines()
    text = "\n".join(
        [f"name,norad id,{head}", *(f"DEB,{k % 2},{row}" for k, row in enumerate(rows))]
    )
    with pytest.raises(PredictionError, match=r"'DEB' \(0\), 'DEB' \(1\): choose"):
        read(text, object_name="deb", **INERTIAL)
    assert read(text, object_name="0", **INERTIAL).segments[0].positions == pytest.approx(
        STATES[:, :3]
    )


def test_a_list_of_one_state_for_each_id_is_no_trajectory_of_the_one_asked_for(read):
    head, *rows = csv().splitlines()
    text = "\n".join([f"id,{head}", *(f"{k},{row}" for k, row in enumerate(rows))])
    assert read(text, object_name="2", **INERTIAL).position == pytest.approx(STATES[2, :3])


def test_a_unit_that_stk_leaves_to_its_default_can_be_given(read):
    assert read(stk(unit="#"), units="km").segments[0].positions == pytest.approx(STATES[:, :3])


def test_an_stk_boundary_parts_two_segments(read):
    text = stk(unit="BEGIN SegmentBoundaryTimes\n0\n600\nEND SegmentBoundaryTimes\nDistanceUnit km")
    assert [len(segment.times) for segment in read(text).segments] == [11, 111]


def test_an_unknown_code_page_is_not_guessed(read):
    source = read(XML.replace("PROBE", "Ørsted").encode("latin-1"))
    assert (source.name, "not in UTF-8" in source.warnings[0]) == ("\\xd8rsted", True)
    with pytest.raises(PredictionError, match="line 1: the JSON is not in UTF-8"):
        read('[{"OBJECT_NAME": "Ørsted"}]'.encode("latin-1"))


def test_xml_in_its_declared_encoding(read):
    assert (
        read(XML.replace("UTF-8", "ISO-8859-1").replace("PROBE", "Ørsted").encode("latin-1")).name
        == "Ørsted"
    )
