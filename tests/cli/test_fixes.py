"""`predict --fixes`, on logs as receivers and people leave them."""

import csv
import io
import json

import numpy as np
import pytest

from predictor import Time
from support import writers
from support.on_board import BURN_TIME, EPOCH, low_truth
from support.tools import DATA, command, refusal
from support.truth import HOUR

OPTIONS = ("--frame", "itrf", "--fixes", "--fix-error", 10, 0.05)


def rows_of(truth, hours=12, step=300, **options):
    return truth.log(EPOCH + np.arange(1, hours * HOUR, step), np.random.default_rng(0), **options)


def predicted(rows, *more):
    done = command("predict", "-", *OPTIONS, "--format", "json", *more, input="\n".join(rows))
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def shares_of(result, edges):
    """Of each edge's margin that its error takes."""
    return [
        np.abs(edges[:, side] - Time.of(eclipse[edge])).min() / eclipse[f"{edge}_margin_s"]
        for eclipse in result["eclipses"]
        for side, edge in enumerate(("start", "end"))
        if not eclipse[f"clipped_{edge}"]
    ]


@pytest.fixture(scope="module")
def clean():
    return predicted(rows_of(low_truth()), "--hours", 23)


def test_every_edge_has_a_margin_that_holds(clean):
    shares = shares_of(clean, low_truth().edges())
    assert (clean["start"], clean["warnings"]) == (rows_of(low_truth())[-1][:24], [])
    assert len(shares) > 26
    assert 0.05 < max(shares) < 1


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        (("--shadow", "real", "--threshold", 0.5), {"shadow": "real", "threshold": 0.5}),
        (("--atmosphere", 90, "--degree", 4), {"atmosphere_km": 90}),
    ],
)
def test_with_other_models(flags, options):
    result = predicted(rows_of(low_truth()), "--hours", 23, *flags)
    assert max(shares_of(result, low_truth().edges(**options))) < 1
    assert max(eclipse["start_margin_s"] for eclipse in result["eclipses"]) < 10


def test_bad_rows_in_any_order_change_nothing_and_are_counted(clean):
    heading, *rows = rows_of(low_truth())
    stamp, x, *rest = rows[50].split(",")
    later = Time.of(stamp) + 100
    bad = [
        ",".join([Time(later).utc, x, *rest]),
        ",".join(["2046-01-01T00:00:00Z", x, *rest]),
        f"{Time(later + 50).utc},6378137,0,0,0,0,0",
        "1980-01-06T00:00:00Z,0.0,0.0,0.0,0,0,0",
        "no fix,,,,,,",
        f"{stamp},NaN,NaN,NaN,NaN,NaN,NaN",
    ]
    shuffled = np.random.default_rng(0).permutation([*rows, *rows[:9], *bad])
    result = predicted([heading, *shuffled], "--hours", 23)
    # A suspect cuts a step in two, which moves the edges by microseconds: enough to round some up.
    found, wanted = (
        [[Time.of(v) if isinstance(v, str) else v for v in e.values()] for e in one["eclipses"]]
        for one in (result, clean)
    )
    apart = np.abs(np.subtract(found, wanted, dtype=float))
    assert (result["start"], apart.max() < 1.01e-3, apart.mean() < 2e-5) == (
        clean["start"],
        True,
        True,
    )
    assert [warning.split(": ")[-1] for warning in result["warnings"][:2]] == ["4", "2"]


def test_a_burn_in_the_log_and_one_at_its_end_are_told():
    truth = low_truth(0.02)
    result = predicted(rows_of(truth))
    assert "as after a burn" in result["warnings"][0]
    assert max(shares_of(result, truth.edges())[:-2]) < 1
    rows = rows_of(truth, (BURN_TIME - EPOCH + 600) / HOUR)
    result = predicted(rows)
    assert "the last 2 disagreed" in result["warnings"][-1]
    assert result["start"] == rows[-1][:24]


def test_one_fix_and_a_fix_each_second():
    lone = predicted(rows_of(low_truth())[:2])
    dense = predicted(rows_of(low_truth(), 0.3, 1))
    assert "single fix" in lone["warnings"][0]
    assert dense["warnings"] == []
    assert max(shares_of(lone, low_truth().edges()) + shares_of(dense, low_truth().edges())) < 1


def test_any_file_of_states_can_be_a_log():
    done = command("predict", DATA / "gap.oem", "--fixes", "--fix-error", 500, 0.5, "--hours", 3)
    assert (done.returncode, "margins" in done.stdout) == (0, True)


WARNED_OF = {
    "so that of Other is used": writers.gmat().replace("Sat.UTC", "Other.UTC"),
    "not the 500 that are promised": writers.stk().replace("Points 121", "Points 500"),
    "the times end in Z": writers.opm(scale="TAI").replace(".000000\n", ".000000Z\n"),
    "some bytes as escapes": writers.oem().replace("PROBE", "Ørsted"),
    "not in UTF-8": writers.csv(
        "name,UTC,x_gcrf km,y km,z km,vx km/s,vy km/s,vz km/s",
        [f"Ørsted,{stamp}" for stamp in writers.stamps()],
    ),
}


@pytest.mark.parametrize("cause", WARNED_OF)
def test_a_readers_warning_is_passed_on_once_and_first(tmp_path, cause):
    path = tmp_path / "log"
    path.write_text(WARNED_OF[cause], encoding="latin-1")
    done = command("predict", path, "--fixes", "--fix-error", 5000, 5, "--format", "json")
    assert done.returncode == 0, done.stderr
    assert cause in json.loads(done.stdout)["warnings"][0]
    assert done.stderr.count(cause) == 1


def test_the_table_and_csv_show_the_margins(clean):
    text = "\n".join(rows_of(low_truth()))
    table, sheet = (
        command("predict", "-", *OPTIONS, "--hours", 23, "--format", form, input=text).stdout
        for form in ("table", "csv")
    )
    last, row = clean["eclipses"][-1], list(csv.DictReader(io.StringIO(sheet)))[-1]
    assert f"+/- {last['start_margin_s']:.3f} s" in table
    assert float(row["eclipse_start_margin_s"]) == last["start_margin_s"]
    assert "margin" not in command("predict", "--example", "--format", "csv").stdout


@pytest.mark.slow
def test_what_is_refused_names_its_cause():
    rows = rows_of(low_truth(), 2)
    log, errors = "\n".join(rows), OPTIONS[3:]
    noisy = "\n".join(rows_of(low_truth(), 2, noise=(9, 1e-3)))
    for arguments, text, cause in (
        (("-", "--fixes"), log, "--fix-error"),
        (("-", *errors), log, "--fixes"),
        (("--example", *OPTIONS), "", "FILE"),
        (("-", "--frame", "icrf", "--fixes", *errors), log, "check --frame"),
        (("-", *OPTIONS), noisy, "disagree with those before"),
        (("-", *OPTIONS), log.replace("[m", "[km"), "no row is a fix"),
        (("-", *OPTIONS[:4], 0, 0.05), log, "error in position"),
        (("-", *OPTIONS[:4], 10, "nan"), log, "error in velocity"),
        (("-", *OPTIONS, "--start", EPOCH.utc), log, "is before"),
        (("-", *OPTIONS, "--forces", "kepler"), log, "full forces"),
        (("-", *OPTIONS, "--format", "gmat"), log, "no place for margins"),
        (("-", "--frame", "icrf", "--centre", "moon", "--fixes", *errors), log, "about the Earth"),
        (("-", *OPTIONS), "\n".join(row.rsplit(",", 3)[0] for row in rows), "need velocities"),
        (("-", *OPTIONS), f"{rows[0]}\n{rows[1][:24]},0,0,0,0,0,0", "no rows with a state"),
        (("-", *OPTIONS), log.replace(rows[3], rows[3] + "x"), "line 4"),
        ((DATA / "elements.tle", "--fixes", *errors), "", "mean elements"),
    ):
        assert cause in refusal("predict", *arguments, input=text)
