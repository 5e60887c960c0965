"""Files that were joined end to end: nothing in them is dropped."""

import json
import re
from itertools import permutations

import numpy as np
import pytest

import predictor
from predictor import PredictionError
from predictor.readers import gravity_field, schedule_file
from predictor.writers import gmat_report
from support import writers
from support.writers import ORBIT, SECONDS, STATES, lines_of, sp3, stamps, starlink

pytestmark = pytest.mark.filterwarnings("ignore:the file's . ephemerides name no object")


def oem(rows, states=STATES, created=""):
    head = (
        writers.oem()
        .partition("META_STOP\n")[0]
        .replace("META", f"CREATION_DATE = {created}\nMETA")
    )
    return f"{head}META_STOP\n{lines_of(stamps()[rows], states[rows])}"


def stk(rows, states=STATES):
    head = re.sub(r"NumberOf.*", "", writers.stk(unit="DistanceUnit km").partition("0.0 ")[0])
    return f"{head}{lines_of(SECONDS[rows], states[rows])}END Ephemeris\n"


def horizons(rows, states=STATES):
    head, body, foot = re.split(r"(?<=SOE\n)|(?=\$\$EOE)", writers.horizons(states=states))
    return head + "".join(body.splitlines(keepends=True)[rows]) + foot


WRITERS = {
    "stk": stk,
    "horizons": horizons,
    "horizons api": lambda *given: json.dumps({"result": horizons(*given)}),
    "starlink": lambda rows, states=STATES: starlink(rows=rows, states=states),
}
EARLY, LATE, ALL = slice(0, 61), slice(60, None), slice(None)


def positions(source):
    """At each minute, from the segment that holds then."""
    found = {}
    for s in source.segments:
        held = (s.times > s.start - 0.01) & (s.times < s.stop + 0.01)
        found |= zip(np.round(s.times[held] - ORBIT.epoch), s.positions[held], strict=True)
    return np.array([found[second] for second in SECONDS])


@pytest.mark.parametrize("write", [*WRITERS.values(), lambda rows: sp3(rows=rows)])
@pytest.mark.parametrize(
    "first", [EARLY, slice(0, 60), slice(0, 80)], ids=["meet", "go on", "overlap"]
)
def test_two_parts_give_the_whole_in_either_order(read, write, first):
    wanted = np.array([e[2:4] for e in predictor.predict(read(write(ALL))).events])
    for parts in permutations([write(first), write(LATE)]):
        schedule = predictor.predict(read("".join(parts)))
        assert np.array([e[2:4] for e in schedule.events]) == pytest.approx(wanted, abs=1e-3, rel=0)
        assert schedule.gaps == ()


@pytest.mark.parametrize("write", [oem, *WRITERS.values()])
def test_a_correction_holds_though_it_starts_earlier(read, write):
    source = read(write(slice(30, None)) + write(slice(0, 90), 1.001 * STATES))
    wanted = STATES[:, :3] * np.where(SECONDS < 89 * 60, 1.001, 1)[:, None]
    assert positions(source) == pytest.approx(wanted, abs=0.01)


@pytest.mark.parametrize(
    "write",
    [
        lambda states, day: oem(ALL, states, f"2020-03-0{day}T00:00:00"),
        lambda states, day: starlink(f"2020-03-0{day} 00:00:00", states=states),
    ],
)
def test_the_newest_holds_wherever_it_stands(read, write):
    for parts in permutations([write(STATES, 2), write(1.001 * STATES, 1)]):
        assert positions(read("".join(parts))) == pytest.approx(STATES[:, :3], abs=0.01)


@pytest.mark.parametrize("name", ["stk", "starlink"])
def test_ephemerides_with_no_names_that_disagree_are_of_several_objects(read, name):
    text = WRITERS[name](ALL) + WRITERS[name](ALL, -STATES)
    with pytest.raises(PredictionError, match="several objects, '1', '2'"):
        read(text)
    assert positions(read(text, object_name="2")) == pytest.approx(-STATES[:, :3], abs=0.01)
    assert "name no object" in read(WRITERS[name](EARLY) + WRITERS[name](LATE)).warnings[0]


def test_each_horizons_download_has_its_own_object_and_basis(read):
    other = horizons(ALL, -STATES).replace("Probe", "Relay").replace("-999", "-998")
    in_au = writers.horizons("AU-D", "ECLIPJ2000", as_csv=False)
    with pytest.raises(PredictionError, match="several objects"):
        read(horizons(ALL) + other)
    text = horizons(EARLY, 1.1 * STATES) + other + in_au
    assert positions(read(text, object_name="-999")) == pytest.approx(STATES[:, :3], abs=0.01)
    bare = horizons(EARLY) + "$$SOE" + horizons(LATE).partition("$$SOE")[2]
    assert positions(read(bare)) == pytest.approx(STATES[:, :3], abs=0.01)


def test_joined_xml_and_json(read):
    xml = writers.ccsds_xml("oem")
    assert read(xml + "\ufeff" + xml.replace("2020-061", "2020-062")).stop == ORBIT.epoch + 93600
    first = writers.MEAN_ELEMENTS["omm json"]
    assert len(read(first + first.replace("03-01", "03-02"))._sets) == 2


@pytest.mark.parametrize("first", writers.TEXTS)
def test_no_format_swallows_another(read, first):
    text, options = writers.TEXTS[first]
    for second in ("oem", "oem xml", "stk", "horizons", "sp3", "starlink", "tle", "csv"):
        if first.split()[0] != second.split()[0]:
            with pytest.raises(PredictionError):
                print(first, second, read(text + writers.TEXTS[second][0], **options))


def test_a_second_field_or_report_is_not_dropped():
    field = writers.cof(predictor.ground.gravity.built_in_field("earth")).encode()
    with pytest.raises(PredictionError, match="a second field follows"):
        gravity_field.table_of(field + field, None)
    none, some = (gmat_report.render(predictor.predict(ORBIT, hours=h)) for h in (0.01, 2))
    assert schedule_file.parse(none.encode()) == []
    with pytest.raises(PredictionError, match="another report follows"):
        schedule_file.parse((none + some).encode())
