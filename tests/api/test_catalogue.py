"""predict_all: every object of a file, each as `predict` gives it alone."""

import json
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import pytest
import spiceypy

import predictor
from predictor import PredictionError, PredictionWarning, Status
from support import writers
from support.catalogue import catalogue
from support.writers import ELEMENTS, STATES, tle


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "orbits"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def names_of(results):
    return [str(r) if isinstance(r, PredictionError) else r.name for r in results]


def _opposite(text):
    """The same text for the far side of the Earth, under another name."""
    return text.replace("PROBE", "OTHER").replace("2020-000A", "2020-000B")


def _csv():
    lines = ["name,time (UTC),x (km),y (km),z (km),vx (km/s),vy (km/s),vz (km/s)"]
    for stamp, row in zip(writers.stamps(), STATES, strict=True):
        lines += [
            f"{name},{stamp},{','.join(map(str, k * row))}" for name, k in (("A", 1), ("B", -1))
        ]
    return "\n".join(lines)


def _gmat():
    heading, *rows = writers.gmat().splitlines()
    others = ("   ".join(map(str, -state)) for state in writers.states_in("EME2000"))
    more = "   ".join(heading.replace("Sat.", "Two.").split()[1:])
    return "\n".join([f"{heading}   {more}", *map("   ".join, zip(rows, others, strict=True))])


_OTHER = ELEMENTS | {"OBJECT_NAME": "B", "NORAD_CAT_ID": 7, "OBJECT_ID": "", "MEAN_ANOMALY": 9.5}
_OMM = "CCSDS_OMM_VERS = 2.0\n"
_DECLARED = {"frame": "icrf", "centre": "earth"}
# Each file's text, the names by which its objects can be asked for, and its options.
FILES = {
    "tle": (tle() + tle("B", 7, motion=14.5), ["PROBE (A)", "B"], {}),
    "tle with no names": (tle("", 5) + tle("", 7, motion=14.5), ["00005", "00007"], {}),
    "omm": (_OMM + writers.kvn(ELEMENTS) + _OMM + writers.kvn(_OTHER), ["PROBE (A)", "B"], {}),
    "json": (json.dumps([ELEMENTS, _OTHER]), ["PROBE (A)", "B"], {}),
    "oem": (writers.oem() + _opposite(writers.oem("TEME")), ["PROBE", "OTHER"], {}),
    "opm": (writers.opm() + _opposite(writers.opm("TOD")), ["PROBE", "OTHER"], {}),
    "sp3": (writers.sp3(satellites=("G01", "G02")), ["G01", "G02"], {}),
    "horizons": (
        writers.horizons() + writers.horizons(states=-STATES).replace("Probe", "Other"),
        ["Probe (spacecraft) (-999)", "Other (spacecraft) (-999)"],
        {},
    ),
    "csv": (_csv(), ["A", "B"], _DECLARED),
    "gmat": (_gmat(), ["Sat", "Two"], {}),
    "starlink": (writers.starlink() + writers.starlink(states=-STATES), ["1", "2"], {}),
    "stk": (writers.stk() + writers.stk("J2000", "EME2000"), ["1", "2"], {}),
}


@pytest.mark.filterwarnings("ignore:.*has no date of Two")
@pytest.mark.parametrize("form", FILES)
def test_every_format_gives_each_object_as_it_does_alone(file, form):
    text, names, options = FILES[form]
    alone = [predictor.read(file(text), object_name=name, **options) for name in names]
    wanted = [replace(predictor.predict(s), name=n) for s, n in zip(alone, names, strict=True)]
    assert list(predictor.predict_all(file(text), **options)) == wanted
    assert wanted[0].events != wanted[1].events != ()


def test_a_kernel_of_two_spacecraft(file, tmp_path):
    times = writers.ORBIT.epoch + writers.SECONDS

    def write(handle):
        for body, sign in ((-5, 1), (-6, -1)):
            span = (body, 399, "J2000", times[0], times[-1], "probe")
            spiceypy.spkw13(handle, *span, 7, len(times), sign * STATES, times)

    path = file(writers.spk(tmp_path, write))
    alone = [predictor.predict(predictor.read(path, object_name=name)) for name in ("-5", "-6")]
    assert list(predictor.predict_all(path)) == alone


def test_one_that_fails_is_reported_in_its_place(file):
    first, line_1, line_2 = tle("CUT", 3).splitlines(keepends=True)
    broken = [
        tle("SUM", 2)[:-2] + "x\n",
        first + line_1,
        tle("GOOD", 4),
        "LONE\n" + line_2.replace("00003", "00005"),
        tle("DOWN", 6, day="001.00000000", bstar=" 50000-1"),
    ]
    path = file(tle("FIRST", 1) + "".join(broken) + tle("LAST", 9))
    results = list(predictor.predict_all(path, start="2020-03-02"))
    assert names_of(results)[:5] == [
        "FIRST",
        "SUM: line 6: the checksum is x, but the digits give 5",
        "CUT: line 8: expected lines 1 and 2 of object 00003",
        "GOOD",
        "LONE: line 13: expected lines 1 and 2 of object 00005",
    ]
    assert str(results[5]).startswith("DOWN: by SGP4")
    assert (results[5].status, results[6].name) == (Status.ERROR_ENDED_BEFORE_START, "LAST")


def test_a_record_that_lacks_its_elements_spoils_no_other(file):
    records = [{"OBJECT_NAME": "BARE", "NORAD_CAT_ID": 1}, ELEMENTS]
    assert names_of(predictor.predict_all(file(json.dumps(records)))) == [
        "BARE: MEAN_MOTION is missing from record 1",
        "PROBE (A)",
    ]


@pytest.mark.filterwarnings("ignore:.*renamed")
def test_sets_go_together_by_their_number_and_namesakes_are_told_apart(file):
    sets = [
        tle("DEB", 7),
        tle("TBA", 9),
        tle("DEB", 8),
        tle("NAMED", 9, day="062.50000000"),
        *(tle(name, 99999) for name in ("CUBE A", "CUBE B")),
    ]
    path = file("".join(sets))
    found = names_of(predictor.predict_all(path))
    assert found == ["DEB (00007)", "NAMED", "DEB (00008)", "CUBE A", "CUBE B"]
    assert predictor.read(path, object_name=found[0]).name == "DEB"


def test_a_warning_names_its_object(file):
    with pytest.warns(PredictionWarning, match=r"^PROBE \(A\): the span reaches 20 days"):
        list(predictor.predict_all(file(tle()), start="2020-03-20T12:00"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"hours": -1}, "above 0"),
        ({"start": "2020-03-02", "stop": "2020-03-01"}, "not after the start"),
        ({"stop": "2020-03-02", "hours": 1}, "not both"),
        ({"spk": "absent.bsp"}, "cannot read the kernel"),
        ({"shadow": "square"}, "not supported"),
        ({"frame": "itrf"}, "the file's is teme"),
    ],
)
def test_what_would_fail_for_every_object_is_refused_at_once(file, options, cause):
    with pytest.raises(PredictionError, match=cause):
        predictor.predict_all(file(tle()), **options)


def test_processes_give_the_same_as_threads_and_progress_is_told(file):
    path, shares = file(catalogue(150)), []
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        found = list(predictor.predict_all(path, hours=3, executor=pool, progress=shares.append))
    assert found == list(predictor.predict_all(path, hours=3))
    assert names_of(found) == [f"SAT {k}" for k in range(1, 151)]
    assert (shares, shares[-1]) == (sorted(shares), 1)


class _Idle(Executor):
    """It does a task only when its result is asked for, as a very slow pool would."""

    def __init__(self):
        self.futures, self.objects = [], 0

    def submit(self, function, sources):
        future = Future()
        future.result = lambda: function(sources)
        self.futures.append(future)
        self.objects += len(sources)
        return future


def test_the_work_in_hand_does_not_grow_with_the_file(file):
    held = []
    for count in (1500, 4500):
        pool = _Idle()
        results = predictor.predict_all(file(catalogue(count)), hours=1, executor=pool)
        assert next(results).name == "SAT 1"
        held.append(pool.objects)
        results.close()
        assert all(future.cancelled() for future in pool.futures[1:])
    assert held[0] == held[1] < 1500
