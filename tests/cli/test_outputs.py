"""CSV, GMAT's report, files, plots, and `compare`."""

import csv
import io
import json

import numpy as np
import pytest

import predictor
from predictor import Time, Trajectory
from predictor.cli import main
from predictor.writers import gmat_report, schedule_csv, schedule_json, timeline
from support.messages import OPM
from support.orbits import EXAMPLE, sampled
from support.tools import command, refusal

SCHEDULE = predictor.predict(EXAMPLE)
JSON, REPORT = schedule_json.render(SCHEDULE), gmat_report.render(SCHEDULE)


def test_csv_has_a_row_for_each_phase():
    rows = list(csv.DictReader(io.StringIO(schedule_csv.render(SCHEDULE))))
    assert [(r["body"], r["kind"], r["end"]) for r in rows] == [
        (e.body, e.kind, e.end.utc) for e in SCHEDULE.events
    ]
    for row in rows:
        eclipse = SCHEDULE.eclipses[int(row["eclipse"]) - 1]
        assert eclipse.start.utc <= row["start"] < row["end"] <= eclipse.end.utc


@pytest.mark.parametrize(
    ("name", "cell"),
    [("=1+1", "'=1+1"), ("@A", "'@A"), ("-2", "'-2"), ("a;+b", "a;'+b"), ('龙, "江"', '龙, "江"')],
)
def test_a_name_in_csv_stays_text(name, cell):
    text = command(
        "predict", "-", "--format", "csv", input=OPM.replace("EXAMPLE CUBESAT", name)
    ).stdout
    assert list(csv.reader(io.StringIO(text)))[1][0] == cell


def test_the_report_has_gmats_columns():
    heading, row = REPORT.splitlines()[2:4]
    words = ("Start", "Stop", "Duration", "Occ", "Type", "Event", "Total")
    assert [heading.index(word) for word in words] == [0, 28, 58, 74, 90, 102, 116]
    assert [row[:11], row[28:39], row[74:79], row[90:98], row[102]] == [
        *["12 Aug 2026"] * 2,
        "Earth",
        "Penumbra",
        "1",
    ]
    assert float(row[116:]) == pytest.approx(SCHEDULE.eclipses[0].duration_s)
    assert " Luna " in REPORT
    assert REPORT.endswith("at the 11th eclipse.\n")


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    out, orbit = tmp_path / "out.json", tmp_path / "orbit.opm"
    orbit.write_text(OPM)
    assert command("predict", orbit, "-o", out).stdout == ""
    refusal("predict", orbit, "--step", 2000, "-o", out)
    assert "already uses that file" in refusal("predict", orbit, "-o", orbit)
    assert "cannot write" in refusal("predict", orbit, "--plot", tmp_path / "absent" / "plot.png")
    assert (out.read_text(), orbit.read_text(), len(list(tmp_path.iterdir()))) == (JSON, OPM, 2)


def test_the_curve_is_the_illumination_and_breaks_at_a_gap():
    pieces = [sampled(EXAMPLE, start + np.arange(0, 3001, 60)) for start in (0, 9000)]
    source = Trajectory(pieces)
    with pytest.warns(predictor.PredictionWarning):
        schedule = predictor.predict(source)
    figure = timeline.draw(schedule, lambda times: predictor.illumination(source, times))
    days, light = figure.axes[1].lines[0].get_data()
    seconds = np.linspace(0, 3000, 3001)
    drawn = np.interp(seconds, (days - days[0]) * 86400, light)
    wanted = predictor.illumination(source, EXAMPLE.epoch + seconds)
    assert drawn[:-1] == pytest.approx(wanted[:-1], abs=0.01)
    assert np.isnan(light).sum() == 1


@pytest.mark.slow
@pytest.mark.parametrize("span", ["--hours 0.1", "--hours 2", "--days 365", "--max-events 5"])
def test_a_plot_of_any_span_keeps_the_name_as_text(tmp_path, span):
    (tmp_path / "orbit").write_text(OPM.replace("EXAMPLE CUBESAT", r"$\oops$ <b> 龙"))
    line = ["predict", str(tmp_path / "orbit"), *span.split(), "--plot", str(tmp_path / "plot.svg")]
    assert main(line) == 0
    assert "illumination" in (tmp_path / "plot.svg").read_text()


@pytest.fixture
def compare(tmp_path, capsys):
    def compare(first, second, *options):
        paths = [tmp_path / name for name in "ab"]
        for path, text in zip(paths, (first, second), strict=True):
            path.write_text(text)
        status = main(["compare", *map(str, paths), "--format", "json", *options])
        out, error = capsys.readouterr()
        return status, json.loads(out) if out else error

    return compare


def changed(change):
    document = json.loads(JSON)
    change(document["events"])
    return json.dumps(document)


def test_a_schedule_agrees_with_its_own_report(compare):
    status, result = compare(JSON, REPORT, "--tolerance", "0")
    assert (status, result["edges"]) == (0, 2 * len(SCHEDULE.events))
    nothing = predictor.predict(EXAMPLE, hours=0.1)
    assert compare(schedule_json.render(nothing), gmat_report.render(nothing))[0] == 0
    assert compare(JSON, gmat_report.render(nothing))[0] == 1


def test_an_edge_that_moved_fails_only_past_the_tolerance(compare):
    late = changed(lambda events: events[4].update(end=Time(Time.of(events[4]["end"]) + 2).utc))
    status, result = compare(late, REPORT)
    assert (status, result["edges_outside_tolerance"]) == (1, 1)
    assert result["first_against_second"][4]["end_later_s"] == 2
    assert compare(late, REPORT, "--tolerance", "2")[0] == 0
    assert compare(late, REPORT, "--start", "2026-08-12T05:00")[0] == 0


def test_a_phase_that_is_missing_fails_at_any_tolerance(compare):
    status, result = compare(changed(lambda events: events.pop(3)), JSON, "--tolerance", "9999")
    assert (status, result["worst_difference_s"]) == (1, 0)
    assert [phase["start"] for phase in result["only_in_second"]] == [SCHEDULE.events[3].start.utc]
    earth = json.dumps({"events": [e for e in json.loads(JSON)["events"] if e["body"] == "earth"]})
    assert [compare(JSON, earth, *body)[0] for body in ((), ("--body", "earth"))] == [1, 0]


def test_what_is_no_schedule_is_refused(compare):
    for text, cause in (
        (OPM, "make one with predict"),
        (REPORT[: REPORT.index("Number of ind")], "cut short"),
        (JSON.replace('"format_version": 1', '"format_version": 2'), "version is 2"),
        (changed(lambda events: events[1].pop("end")), "event 2 needs"),
    ):
        status, error = compare(JSON, text)
        assert (status, cause in error) == (2, True)
