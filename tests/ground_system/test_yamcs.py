"""`simulate --yamcs`: a real Yamcs with the shipped configuration, through its own API."""

import base64
import json
import os
import socket
import time
import urllib.request
from datetime import datetime

import psutil
import pytest

from firmware_sim.link import packets
from firmware_sim.link.dictionary import commands
from predictor import Time
from support.desk import TLE
from support.serving import served
from support.tools import need, refusal

_WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Yamcs:
    def __init__(self, port):
        self._port = port

    def page(self, path, body=None):
        request = urllib.request.Request(f"http://127.0.0.1:{self._port}/{path}", body)
        with _WITHOUT_PROXY.open(request, timeout=120) as response:
            return response.read()

    def ask(self, path, **body):
        return json.loads(self.page(f"api/{path}", json.dumps(body).encode() if body else None))

    def reading(self, name):
        return self.ask(f"processors/eclipse/realtime/parameters/eclipse/{name}")

    def parameter(self, name):
        value = self.reading(name)["engValue"]
        return value.get("stringValue", value.get("doubleValue", value.get("uint32Value")))

    def events(self):
        return self.ask("archive/eclipse/events").get("events", [])

    def issue(self, name, arguments, **options):
        path = f"processors/eclipse/realtime/commands/eclipse/{name}"
        return self.ask(path, args=arguments, **options)

    def outcome(self, name, **arguments):
        """As Yamcs judges it from the acknowledgements."""
        path = f"archive/eclipse/commands/{self.issue(name, arguments)['id']}"

        def verdict():
            told = {a["name"]: a["value"].get("stringValue") for a in self.ask(path)["attr"]}
            return told.get("CommandComplete_Message") or told.get("CommandComplete_Status")

        return eventually(verdict)


def eventually(find):
    deadline = time.monotonic() + 240
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.25)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def check_telemetry(yamcs):
    [warning, *_] = eventually(lambda: [e for e in yamcs.events() if e["type"] == "eclipse_ahead"])
    assert warning["message"].startswith("An eclipse is ahead: entry 2026-08-12T")
    assert yamcs.parameter("schedule_status") == "ok"
    assert yamcs.parameter("bad_frames") == 0
    assert yamcs.parameter("time").startswith("2026-08-12T")
    assert 0 < yamcs.parameter("entry_margin") < 60
    start = yamcs.reading("eclipse_2_start")
    shown, raw = start["engValue"]["stringValue"], start["rawValue"]["doubleValue"]
    ours = datetime.fromisoformat(Time(raw).utc.removesuffix("Z") + "Z")
    assert abs((datetime.fromisoformat(shown) - ours).total_seconds()) < 0.0011


def check_commanding(yamcs):
    assert yamcs.outcome("set_parameter", parameter="reserve", value=0.25) == "OK"
    assert yamcs.outcome("set_parameter", parameter="reserve", value=2) == "bad_value"
    assert yamcs.outcome("report_parameter", parameter="reserve") == "OK"
    assert (yamcs.parameter("parameter"), yamcs.parameter("parameter_value")) == ("reserve", 0.25)
    assert yamcs.outcome("report_housekeeping", structure="trust") == "OK"
    assert yamcs.parameter("orbit_source") == "fixes"
    # Yamcs fills in the lengths of these.
    assert yamcs.outcome("upload_piece", offset=0, piece="aabb") == "no_upload"
    assert yamcs.outcome("planned_burns", count=0, burns=[]) == "OK"
    assert "packet_late" not in {event["type"] for event in yamcs.events()}


def sample(fields):
    """Arguments for Yamcs, and the same values for the link. No two are alike."""
    arguments, values = {}, []
    for place, field in enumerate((f for f in fields if f.fixed is None), 1):
        if field.labels:
            value, argument = max(field.labels.items())
        elif field.kind == "text":
            value, argument = TLE[place - 1].encode(), TLE[place - 1]
        else:
            value = 2 ** (field.bits - 2) + place if field.kind == "unsigned" else -place / 7
            argument = str(value)
        arguments[field.name] = argument
        values.append(value)
    return arguments, values


def check_encoding(yamcs, layout):
    arguments, values = sample(layout.fields[:-1] if layout.rows else layout.fields)
    tail = {}
    if layout.rows:
        row, row_values = sample(layout.rows.fields)
        arguments |= {"count": layout.rows.most, layout.rows.name: [row] * layout.rows.most}
        tail = {"rows": [row_values] * layout.rows.most}
    if layout.rest:
        tail = {"rest": bytes(k % 251 for k in range(layout.rest.bits // 8))}
        arguments[layout.rest.name] = tail["rest"].hex()
    ours = packets.Command.of(layout, *values, **tail).packed(0, layout.apid)
    theirs = base64.b64decode(yamcs.issue(layout.name, arguments, dryRun=True)["binary"])
    assert len(ours) <= commands.LONGEST
    assert theirs == (ours[:4] + b"\0\0" + ours[6:-2] if tail else ours[:-2]), layout.name


@pytest.mark.slow
def test_yamcs_shows_the_spacecraft_and_commands_it(tmp_path):
    need("java")
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    options = ("--yamcs", free_port(), "--speed", 150)
    with served("leo-cubesat", *options, env=environment) as (process, port):
        yamcs = Yamcs(port)
        [java] = [p for p in psutil.Process(process.pid).children() if p.name() == "java"]
        sockets = [*java.net_connections(), *psutil.Process(process.pid).net_connections()]
        assert {one.laddr.ip.removeprefix("::ffff:") for one in sockets} == {"127.0.0.1"}
        assert b"<html" in yamcs.page("telemetry/displays/files/overview.par")
        for name in yamcs.ask("storage/buckets/displays/objects/overview.par")["parameters"]:
            assert yamcs.ask(f"mdb/eclipse/parameters{name}")["qualifiedName"] == name
        for layout in commands.ALL:
            check_encoding(yamcs, layout)
        check_telemetry(yamcs)
        check_commanding(yamcs)
    assert not java.is_running()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("java", "cause"), [(None, "needs Java"), ("echo too old >&2", "did not start: too old")]
)
def test_a_missing_or_failing_java_is_named(tmp_path, java, cause):
    if java:
        (tmp_path / "java").write_text(f"#!/bin/sh\n{java}\n")
        (tmp_path / "java").chmod(0o755)
    line = ("simulate", "leo-cubesat", "--hours", 1, "--yamcs", free_port())
    assert cause in refusal(*line, env=os.environ | {"PATH": str(tmp_path)})
