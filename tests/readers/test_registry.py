"""A new format is its own module, and one line of the registry."""

import json

import pytest

from predictor import PredictionError, State
from predictor.readers import orbit_file, registry
from predictor.readers.common.contents import by_place
from predictor.readers.common.format import BinaryFormat, TableFormat, TextFormat
from predictor.readers.common.given import Given
from support.writers import INERTIAL, MEAN_ELEMENTS, ORBIT, STATES, TEXTS, csv, horizons, tle

CELLS = [str(value) for value in STATES[0]]
# A new format's title goes here too.
KNOWN = (
    "CCSDS OPM, OEM or OMM, TLE, STK .e, Horizons vectors, SP3, Starlink's, SPK, or a table with "
    "columns for time, x, y and z"
)


def one_state(cells):
    numbers = [float(cell) for cell in cells]
    return by_place([numbers], lambda own: State(ORBIT.epoch, own[0][:3], own[0][3:]))


POSTCARD = TextFormat(
    title="a postcard",
    opening=r"greetings from orbit",
    parse=lambda file, _: one_state(line for _, line in list(file.lines_from_opening())[1:]),
)
LEDGER = TableFormat(
    title="a ledger",
    is_header=lambda cells: list(cells) == list("abcdef"),
    parse=lambda table, _: one_state(next(table.rows())[1]),
)
PARCEL = BinaryFormat(
    title="a parcel", signatures=(b"\0BOX",), parse=lambda data, _: one_state(data.split()[1:])
)
MADE_UP = [
    (POSTCARD, "\n".join(["A title", "Greetings from orbit!", *CELLS])),
    (LEDGER, "A title\na;b;c;d;e;f\n" + ";".join(CELLS)),
    (PARCEL, " ".join(["\0BOX", *CELLS])),
]


@pytest.fixture
def register(monkeypatch):
    return lambda form: monkeypatch.setattr(registry, "FORMATS", (form, *registry.FORMATS))


@pytest.mark.parametrize(("form", "content"), MADE_UP, ids=["text", "table", "binary"])
def test_a_made_up_format_is_read_and_named(read, register, form, content):
    with pytest.raises(PredictionError, match="not an orbit file"):
        read(content)
    register(form)
    assert read(content).position.tolist() == STATES[0, :3].tolist()
    assert len(read(csv(), **INERTIAL).segments) == 1
    with pytest.raises(PredictionError) as refusal:
        read("Dear reader")
    assert f"not an orbit file ({form.title}, {KNOWN}); it begins" in str(refusal.value)
    with pytest.raises(PredictionError, match="only with a TLE or an OMM"):
        read(content, mean_motion="kozai")


def test_a_made_up_format_is_not_lost_after_another(read, register):
    register(POSTCARD)
    with pytest.raises(PredictionError, match="line 4: a file of another format follows"):
        read(tle() + "Greetings from orbit!\n")


@pytest.mark.parametrize("name", TEXTS)
def test_only_mean_elements_take_a_mean_motion(read, name):
    text, options = TEXTS[name]
    if name in MEAN_ELEMENTS:
        assert read(text, mean_motion="kozai").name == "PROBE (A)"
    else:
        with pytest.raises(PredictionError, match="only with a TLE or an OMM"):
            read(text, mean_motion="kozai", **options)


@pytest.mark.parametrize(
    "text", ["A note\n" * 300 + horizons(), json.dumps({"result": horizons()})], ids=["late", "api"]
)
def test_horizons_is_found_without_its_opening(read, text):
    assert read(text).segments[0].positions == pytest.approx(STATES[:, :3])


def test_headings_of_no_kind_of_table_are_refused():
    with pytest.raises(PredictionError, match="no column is headed as a position"):
        orbit_file.parse(b"EPOCH,MEAN_MOTION,", Given())


def test_a_title_may_hold_the_opening_of_the_json_below_it():
    text = MEAN_ELEMENTS["omm json"]
    titled, plain = (orbit_file.parse(t.encode(), Given()) for t in (f"Sets [new]\n{text}", text))
    assert titled.epoch == plain.epoch
