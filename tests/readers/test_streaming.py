"""Rows are read as they come, but a fault is told only for its own object, and by its cause."""

import tracemalloc

import pytest

from predictor import PredictionError
from predictor.readers.common.given import Given
from predictor.readers.recognition import recognise
from support.writers import STATES, horizons, lines_of, stamps, stk, tle

BAD_STK = stk().replace("\n60.0 ", "\n60.0 x")
BAD_HORIZONS = horizons().replace("e+03,", "x,", 1).replace("Probe", "Other")


def with_late_format(name, times):
    head, heading, _ = stk().partition("EphemerisTimePosVel\n")
    rows = lines_of(times, 1000 * STATES)
    return f"{head}{heading}{rows}END EphemerisTimePosVel\nTimeFormat {name}\nEND Ephemeris\n"


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [(BAD_STK + stk(), "2", "1"), (BAD_HORIZONS + horizons(), "Probe", "Other")],
    ids=["stk", "horizons"],
)
def test_a_bad_row_spoils_only_its_own_object(read, text, good, bad):
    assert read(text, object_name=good).segments[0].positions == pytest.approx(STATES[:, :3])
    with pytest.raises(PredictionError, match="is not a number"):
        read(text, object_name=bad)


CAUSES = [
    (BAD_STK[:-20], "END EPHEMERIS never follows"),
    (stk().partition("ordinateSystem")[0], "END EPHEMERIS never follows"),
    (BAD_STK.replace("Earth", "Mars"), "the centre 'Mars'"),
    (stk(unit="Nonsense 1") + stk() + tle(), "another format follows"),
    (BAD_HORIZONS.partition("$$EOE")[0], "EOE never follows"),
    (BAD_HORIZONS.replace("GEOMETRIC", "LT CORRECTED"), "ask for geometric"),
    (BAD_HORIZONS.replace("$$EOE", tle()), "another format follows"),
    (with_late_format("UTCG", stamps()), "line 10: expected a time and 6 numbers"),
]


@pytest.mark.parametrize(("text", "cause"), CAUSES, ids=[cause for _, cause in CAUSES])
def test_of_two_faults_the_wider_is_named(read, text, cause):
    with pytest.raises(PredictionError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("name", "form"), [("UTCG", "%d %b %Y %H:%M:%S"), ("ModJDate", 58909.0)], ids=["date", "mjd"]
)
def test_an_stk_time_format_may_follow_the_rows(read, name, form):
    found = read(with_late_format(name, stamps(form=form))).segments[0].times
    assert found == pytest.approx(read(stk()).segments[0].times, abs=1e-4, rel=0)


@pytest.mark.parametrize("text", [stk(), horizons(as_csv=False)], ids=["stk", "horizons"])
def test_what_is_kept_of_a_file_is_smaller_than_its_text(text):
    form, content = recognise((text * 20).encode())
    form.parse(content, Given())  # Patterns are compiled only once.
    tracemalloc.start()
    try:
        contents = form.parse(content, Given())
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(contents.items) == 20
    assert kept < 20 * len(text)
