import json
import os
import pty
import subprocess
import sys

import numpy as np
import pytest

import predictor
from support.messages import OEM, OEM_HEADER, OPM, oem_block
from support.orbits import EXAMPLE, sampled
from support.tools import command, refusal


def test_json_holds_the_schedule():
    run = command("predict", "--example", "--hours", 17, "--format", "json")
    document = json.loads(run.stdout)
    wanted = predictor.predict(EXAMPLE, hours=17)
    assert (run.returncode, run.stderr, document["status"]) == (0, "", "ok")
    assert [(e["body"], e["kind"], e["start"], e["end"]) for e in document["events"]] == [
        (e.body, e.kind, e.start.utc, e.end.utc) for e in wanted.events
    ]
    last = document["eclipses"][-1]
    assert (last["clipped_end"], last["min_illumination"]) == (True, 0)
    assert last["dark_equivalent_s"] == pytest.approx(
        wanted.eclipses[-1].dark_equivalent_s, abs=1e-3
    )


def test_the_table_shows_every_edge():
    text = command("predict", "-", input=OEM).stdout
    events = json.loads(command("predict", "-", "--format", "json", input=OEM).stdout)["events"]
    assert len(events) == 3
    assert all(
        f"{e['body']} {e['kind']:8} {e['start'][:-1]}  {e['end'][:-1]}" in text for e in events
    )


def test_both_engines_print_the_same():
    outputs = [command("predict", "--example", "--engine", e).stdout for e in ("c", "python")]
    assert outputs[0] == outputs[1] != ""


def test_a_name_stays_text():
    name = "\x1b[2J ⌁ 龙江"
    text = OPM.replace("EXAMPLE CUBESAT", name)
    assert command("predict", "-", input=text).stdout.startswith("\\x1b[2J ⌁ 龙江: ")
    assert (
        json.loads(command("predict", "-", "--format", "json", input=text).stdout)["object"] == name
    )


def test_a_redirected_result_is_utf_8_in_any_locale(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    text = OPM.replace("EXAMPLE CUBESAT", "龙江")
    assert "\n龙江,1," in command("predict", "-", "--format", "csv", input=text).stdout


def test_a_warning_goes_to_stderr_and_the_result_is_kept():
    run = command("predict", "--example", "--max-events", 4, "--format", "json")
    assert (run.returncode, len(json.loads(run.stdout)["events"])) == (0, 4)
    assert run.stderr.startswith("eclipse-predictor: warning: the event buffer is full")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "FILE --example --state --elements is required"),
        (("absent.opm",), "cannot read absent.opm: No such file"),
        ((".",), "Is a directory"),
        (("--example", "--hours", "soon"), "--hours: invalid float"),
        (("--example", "--hours", "1e30"), "950 years"),
        (("--example", "--start", "soon"), "'soon' is not a time"),
        (("--example", "--stop", "2060-01-01"), "not covered by the ephemeris"),
        (("--example", "--step", "2000"), "step is too long"),
    ],
)
def test_bad_arguments(arguments, cause):
    assert cause in refusal("predict", *arguments)


def test_sparse_samples():
    text = OEM_HEADER + oem_block(sampled(EXAMPLE, np.arange(24) * 3600))
    assert "too sparse to interpolate" in refusal("predict", "-", input=text)


def test_a_closed_pipe_is_quiet():
    line = [sys.executable, "-P", "-m", "predictor", "predict", "--example", "--hours", "2000"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_long_run_shows_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    # With no quiet start, this does not depend on the speed of the machine.
    script = "import predictor.cli as c; c.console._QUIET_S = 0; c.main()"
    line = [sys.executable, "-Pc", script, "predict", "--example", "--engine", "python"]
    run = subprocess.run(line, stdout=subprocess.PIPE, stderr=theirs, check=True)
    shown = os.read(ours, 9999).decode()
    os.close(ours)
    os.close(theirs)
    assert shown.count("%") >= 3
    assert shown.endswith(" \r")
    assert b"%" not in run.stdout
