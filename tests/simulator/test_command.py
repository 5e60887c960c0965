"""`eclipse-predictor simulate`, on each kind of target."""

import gzip
import json
import math
import os
import pty
import subprocess
import tty
from contextlib import contextmanager

import pytest

from firmware_sim import recording
from firmware_sim.link.transports import host_program
from support.tools import ROOT, command, need, refusal

LEO = (ROOT / "firmware_sim/scenarios/leo-cubesat.toml").read_text()
FAULTY = LEO + "".join(
    f'[[faults]]\nkind = "{kind}"\nat = "{at} s"\n{more}\n'
    for kind, at, more in (
        ("bit-flip", 500, ""),
        ("corrupt-packets", 700, 'duration = "5 s"'),
        ("reset-in-upload", 900, ""),
        ("clock-jump", 1000, 'size = "-1 h"'),
    )
)


def summary(*arguments, **options):
    done = command("simulate", *arguments, "--format", "json", **options)
    assert done.returncode == 0, done.stderr + done.stdout
    return json.loads(done.stdout)


@contextmanager
def terminal():
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    yield ours, os.ttyname(theirs)
    os.close(ours)
    os.close(theirs)


def test_host_and_qemu_agree_in_every_byte(tmp_path):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    runs = [
        summary(
            "-", "--hours", 0.6, "--target", target, "--record", tmp_path / target, input=FAULTY
        )
        for target in ("host", "qemu")
    ]
    assert runs[0]["schedules"] >= 4
    assert runs[0]["schedule_digest"] == runs[1]["schedule_digest"]
    assert (tmp_path / "host").read_bytes() == (tmp_path / "qemu").read_bytes()


def test_a_serial_port_gives_the_same():
    with (
        terminal() as (line, name),
        subprocess.Popen(host_program(), stdin=line, stdout=line) as board,
    ):
        try:
            found = summary("-", "--hours", 0.6, "--target", name, input=FAULTY)
        finally:
            board.kill()
    assert found == summary("-", "--hours", 0.6, input=FAULTY)
    assert (
        found["schedule_digest"]
        != summary("-", "--hours", 0.6, "--seed", 2, input=FAULTY)["schedule_digest"]
    )


def test_a_dead_port_is_named():
    with terminal() as (_, name):
        assert f"nothing answers a ping on {name}" in refusal(
            "simulate", "leo-cubesat", "--target", name
        )
    assert "not host, qemu or a port" in refusal(
        "simulate", "leo-cubesat", "--target", "/dev/absent"
    )


def test_deadlines_are_counted_only_when_paced():
    short = ("geo-equinox", "--hours", 0.02)
    assert summary(*short)["deadline_misses"] is None
    assert summary(*short, "--speed", 1e9)["deadline_misses"] == 72


def test_a_recording_replays_and_a_difference_is_found(tmp_path):
    path = tmp_path / "run"
    first = summary("-", "--hours", 0.3, "--record", path, input=FAULTY)
    assert summary("--replay", path) == first | {
        "replay_is_identical": True,
        "first_difference": None,
    }
    _, transcript = recording.load(path)
    recording.save(path, first, [*transcript[:-1], (False, b"other")])
    done = command("simulate", "--replay", path)
    assert (done.returncode, f"line {len(transcript) + 1}: " in done.stdout) == (1, True)
    recording.save(path, first | {"widest_margin_s": math.inf}, transcript)
    assert "or an infinity" in refusal("simulate", "--replay", path, "--format=json")
    for content in (path.read_bytes()[:-30], gzip.compress(b"{}"), b"text"):
        path.write_bytes(content)
        assert "not a whole recording" in refusal("simulate", "--replay", path)


def test_the_report_stands_alone_and_keeps_a_name_as_text(tmp_path):
    summary("-", "--hours", 1, "--report", tmp_path / "r.html", input='name = "<b>$x^"\n' + FAULTY)
    page = (tmp_path / "r.html").read_text()
    assert "<h1>&lt;b&gt;$x^, predictive" in page
    assert all(word in page for word in ("<svg", "true eclipses", "fault: clock-jump", "charge, %"))
    assert not any(word in page for word in ("<b>", "<script", "src=", 'href="http'))


def test_a_small_campaign():
    found = summary("leo-cubesat", "--hours", 2.5, "--campaign", 12)
    assert (found["failed_runs"], found["missed_eclipses_without_a_burn"]) == ([], 0)
    assert found["edges_inside_margins"] >= 0.99 * found["edges"] > 15
    assert found["faults_injected"] > 9


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("battery =", "batery =", "power.batery is not a key: did you mean battery?"),
        ("[thermal]", "[termal]", "termal is not a key: did you mean thermal?"),
        ('"40 Wh"', '"40 W"', "power.battery: '40 W' is not an amount of energy"),
        ('"40 Wh"', "40", "power.battery: 40 is not an amount of energy"),
        ('"40 Wh"', '"nan Wh"', "not a finite number"),
        ('"40 Wh"', '"-4 Wh"', "it must be 0.01 Wh to"),
        ('battery = "40 Wh"', "", "power.battery is missing"),
        ('"555 km"', '"5 km"', "apoapsis_height is below"),
        (
            'kind = "bit-flip"\nat = "500 s"',
            'kind = "burn"\nat = "5 s"\nsize = "-5 km/s"',
            "the true orbit meets the Earth",
        ),
        ("format_version = 1", "format_version = 2", "it must be 1, not 2"),
        ("2026-08-12T00:00:00Z", "1990-01-01", "onboard clock counts only from"),
        ("[orbit]", '[orbit]\nfile = "x"', "cannot go with orbit.file"),
        ("[power]", "[power", "line 14"),
        ('"bit-flip"', '"bit-flop"', "faults[1].kind: the value 'bit-flop' is not supported"),
        ('"-1 h"', '"-1 km"', "faults[4].size: '-1 km' is not an amount of time"),
        ('size = "-1 h"', "", "faults[4].size is missing"),
        ('"500 s"', '"500 s"\nsize = "1 s"', "no meaning for bit-flip"),
        ('"500 s"', '"5 d"', "after the scenario's end"),
    ],
)
def test_a_faulty_scenario_is_named(old, new, cause):
    assert cause in refusal("simulate", "-", "--hours", 0.2, input=FAULTY.replace(old, new))
