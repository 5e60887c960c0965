"""`eclipse-predictor simulate`, on each kind of target."""

import gzip
import json
import math
import os
import pty
import re
import select
import socket
import subprocess
import threading
import tty
from contextlib import contextmanager

import pytest
import serial
from serial import rfc2217

from firmware_sim.link.transports import host_program
from firmware_sim.runs import recording
from predictor.c_build.sources import core_sources, layer_sources
from support.tools import ROOT, command, need, refusal, run

LEO = (
    (ROOT / "firmware_sim/scenario/shipped/leo-cubesat.toml").read_text().replace("10 min", "1 min")
)
FAULTY = LEO + "".join(
    f'[[faults]]\nkind = "{kind}"\nat = "{at} s"\n{more}\n'
    for kind, at, more in (
        ("bit-flip", 500, ""),
        ("corrupt-packets", 700, 'duration = "5 s"'),
        ("reset-in-upload", 900, ""),
        ("clock-jump", 1000, 'size = "-1 h"'),
        ("reordered-packets", 1020, 'duration = "9 s"'),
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


@contextmanager
def board(program):
    with terminal() as (line, name), subprocess.Popen(program, stdin=line, stdout=line) as running:
        try:
            yield name
        finally:
            running.kill()


@pytest.mark.slow
def test_host_and_qemu_agree_in_every_byte(tmp_path):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    runs = [
        summary(
            "-", "--hours", 0.6, "--target", target, "--record", tmp_path / target, input=FAULTY
        )
        for target in ("host", "qemu")
    ]
    assert runs[0] == summary("-", "--hours", 0.6, "--target", "qemu", input=FAULTY)
    assert runs[0]["schedules"] >= 4
    assert runs[0]["schedule_digest"] == runs[1]["schedule_digest"]
    assert (tmp_path / "host").read_bytes() == (tmp_path / "qemu").read_bytes()


@pytest.mark.slow
def test_a_serial_port_gives_the_same():
    with board(host_program()) as name:
        found = summary("-", "--hours", 0.6, "--target", name, input=FAULTY)
    assert found == summary("-", "--hours", 0.6, input=FAULTY)
    assert (
        found["schedule_digest"]
        != summary("-", "--hours", 0.6, "--seed", 2, input=FAULTY)["schedule_digest"]
    )


def test_a_port_of_the_first_release_flies_without_the_bench(tmp_path):
    """It has the three functions of port.h, and only as much storage as it had then."""
    need("cc")
    port = (ROOT / "firmware_sim/ports/board_port.c").read_text()
    (tmp_path / "port.c").write_text(re.sub(r"storage\[\d+\]", "storage[4608]", port))
    flight, core = ROOT / "firmware_sim/flight", ROOT / "c_core"
    sources = [*flight.glob("*.c"), *core_sources(), *layer_sources(), core / "boards/hosted.c"]
    includes = [f"-I{folder}" for folder in (flight, core / "include", core / "boards")]
    flags = ["-std=c99", "-ffp-contract=off", "-Wall", "-Wextra", "-Wconversion", "-Werror"]
    run("cc", *flags, *includes, *sources, tmp_path / "port.c", "-lm", "-o", tmp_path / "old")
    lost = LEO + '[[faults]]\nkind = "lost-packets"\nat = "300 s"\nduration = "3 s"\n'
    lost += '[[faults]]\nkind = "reset"\nat = "600 s"\n'
    with board(tmp_path / "old") as name:
        found = summary("-", "--hours", 0.3, "--target", name, input=lost)
        in_write = lost.replace('"reset"', '"reset-in-write"')
        cause = refusal("simulate", "-", "--hours", 0.3, "--target", name, input=in_write)
    assert "needs the test bench" in cause
    assert found == summary("-", "--hours", 0.3, input=lost)
    assert [fault["recovered"] for fault in found["faults"]] == [True, True]


def serve_rfc2217(listener, program):
    """A terminal server, with the flight application on its serial line."""
    connection = listener.accept()[0]
    with (
        connection,
        connection.makefile("wb", 0) as client,
        serial.serial_for_url("loop://") as line,
    ):
        manager = rfc2217.PortManager(line, client)
        while True:
            ready = select.select([connection, program.stdout], [], [])[0]
            if program.stdout in ready:
                client.write(b"".join(manager.escape(program.stdout.read(4096))))
            if connection in ready:
                if not (data := connection.recv(4096)):
                    return
                program.stdin.write(b"".join(manager.filter(data)))


@pytest.mark.slow
def test_a_terminal_server_gives_the_same():
    pipe = subprocess.PIPE
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        subprocess.Popen(host_program(), 0, None, pipe, pipe) as program,
    ):
        listener.settimeout(60)
        server = threading.Thread(target=serve_rfc2217, args=(listener, program))
        server.start()
        target = f"rfc2217://127.0.0.1:{listener.getsockname()[1]}"
        found = summary("-", "--hours", 0.1, "--target", target, input=LEO)
        server.join()
    assert found == summary("-", "--hours", 0.1, input=LEO)


@pytest.mark.slow
@pytest.mark.parametrize("target", ["rfc2217://", "socket://", "loop://?x", "hwgrep://[", "no://"])
def test_a_malformed_url_is_named(target):
    assert "not host, qemu or a port" in refusal("simulate", "leo-cubesat", "--target", target)


def test_policies_are_compared_in_a_table():
    lines = command("simulate", "leo-cubesat", "--hours", 1, "--compare").stdout.splitlines()
    assert [line.split()[0] for line in lines[-3:]] == ["predictive", "reactive", "stay-full"]
    assert "cannot go with" in refusal("simulate", "leo-cubesat", "--compare", "--policy=reactive")


@pytest.mark.slow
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


@pytest.mark.slow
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
    assert re.search(r"<td>entry</td>(<td>2026-08-12T00:34:2[^<]*</td>){2}.*?<td>inside", page)
    for words in ("The mode is now eclipse", "Trust is full", "trust: doubtful", "clock jumped by"):
        assert words in page
    assert not any(word in page for word in ("<b>", "<script", "src=", 'href="http'))


@pytest.mark.slow
def test_a_small_campaign():
    found = summary("leo-cubesat", "--hours", 2.5, "--campaign", 12)
    assert (found["failed_runs"], found["missed_with_full_trust"]) == ([], 0)
    assert found["edges_inside_margins"] >= 0.99 * found["edges"] > 15
    assert found["min_state_of_charge"] < 0.5  # With the battery as given it is 0.64.
    assert found["faults_injected"] > 9


@pytest.mark.slow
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
        ('"bit-flip"', '"storm"\nsize = "401 ap"\nduration = "1 h"', "it must be 0 ap to 400 ap"),
        ('"windows"', '"often"', "ground.contact: the value 'often' is not supported"),
        ("[orbit]", '[orbit]\ncentre = "moon"', '"receiver" needs an orbit about the Earth'),
        ('"500 s"', '"5 d"', "after the scenario's end"),
    ],
)
def test_a_faulty_scenario_is_named(old, new, cause):
    assert cause in refusal("simulate", "-", "--hours", 0.2, input=FAULTY.replace(old, new))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "is_the_code_page"),
    [('name = "Ørsted"', True), ("größe = 1", True), ('name = "C:\\xab"', False)],
)
def test_a_windows_code_page_is_named(tmp_path, line, is_the_code_page):
    (tmp_path / "saved.toml").write_text(f"# Über\n{line}\n", encoding="cp1252")
    said = refusal("simulate", tmp_path / "saved.toml")
    assert ("line 2: the file is not in UTF-8" in said) == is_the_code_page
