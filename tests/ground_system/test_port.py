"""`simulate --serve`, as a ground system meets it."""

import json
import socket
from contextlib import closing

import pytest
from spacepackets.ecss.tm import PusTm

from firmware_sim.ground_system.port import Port
from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary import commands, parameters, reports
from firmware_sim.link.framing import frame
from firmware_sim.link.packets import Command
from support.serving import served
from support.tools import command, refusal

BRIEF = ("leo-cubesat", "--hours", 0.75, "--format", "json")


def connect(number):
    return socket.create_connection(("127.0.0.1", int(number)), timeout=120)


def packets_from(client):
    with client.makefile("rb") as stream:
        while header := stream.read(6):
            yield header + stream.read(int.from_bytes(header[4:]) + 1)


@pytest.mark.slow
def test_a_listener_hears_every_report_and_changes_nothing():
    with (
        served(*BRIEF, "--serve", 0, "--speed", 1e6) as (process, number),
        connect(number) as client,
    ):
        heard = [PusTm.unpack(packet, 6) for packet in packets_from(client)]
        summary = json.load(process.stdout)
    assert [tm.seq_count for tm in heard] == list(range(1, len(heard) + 1))
    assert sum((tm.service, tm.message_subtype) == (131, 2) for tm in heard) == 2700
    alone = json.loads(command("simulate", *BRIEF).stdout)
    assert summary | {"deadline_misses": None} == alone
    assert alone["true_eclipses"] == 1


@pytest.mark.slow
def test_commands_are_obeyed_and_recorded(tmp_path):
    lead = parameters.NAMES.index("warning_lead_s")
    sent = [
        packets.set_parameter(lead, 1000),
        *[packets.PING] * 40,
        packets.restart(),
        Command.of(commands.REPORT_PARAMETER, lead),
    ]
    options = ("--serve", 0, "--speed", 500, "--record", tmp_path / "run.gz")
    with served(*BRIEF, *options) as (process, number), connect(number) as client:
        client.sendall(b"".join(one.packed(count) for count, one in enumerate(sent, 1)))
        client.shutdown(socket.SHUT_WR)
        heard = [packets.report_in(packet) for packet in packets_from(client)]
        summary = json.load(process.stdout)
    done = [fields["request_count"] for r in heard if (fields := r.read(reports.COMPLETED))]
    assert done[-len(sent) - 1 :] == list(range(len(sent) + 1))
    values = [fields for report in heard if (fields := report.read(reports.PARAMETER_VALUE))]
    assert [fields["parameter_value"] for fields in values] == [1000]
    assert summary["events"]["started"] == 1
    assert not {"packet_late", "packets_lost"} & set(summary["events"])
    assert command("simulate", "--replay", tmp_path / "run.gz").returncode == 0


@pytest.fixture
def port():
    warnings = []
    with closing(Port(0, warnings.append)) as opened:
        opened.warnings = warnings
        yield opened


def taken(port, count):
    """TCP on the loopback delivers as it is sent, so no waiting is needed."""
    return [packet for _ in range(count) for packet in port.commands()]


def test_it_listens_on_the_loopback_alone(port):
    assert port._listener.getsockname()[0] == "127.0.0.1"


def test_a_command_may_come_a_byte_at_a_time_or_just_before_its_sender_goes(port):
    ping = packets.PING.packed(5)
    with connect(port.number) as client:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for byte in ping[:-1]:
            client.send(bytes([byte]))
            assert port.commands() == []
        client.send(ping[-1:] + ping * 20 + ping[:7])
    for _ in range(3):
        port.publish(b"report")
    assert taken(port, 4) == [ping] * 21
    assert not port.has_client_within(0)
    assert port.warnings == []


def test_one_busy_client_does_not_starve_another(port):
    with connect(port.number) as busy, connect(port.number) as other:
        busy.sendall(packets.PING.packed(1) * 100)
        other.sendall(packets.PING.packed(2))
        assert packets.PING.packed(2) in taken(port, 2)


@pytest.mark.parametrize(
    "rubbish",
    [frame(packets.PING.packed(1)), b"GET / HTTP/1.1\r\n", Command(130, 2, bytes(268)).packed(1)],
    ids=["SLIP", "HTTP", "too long"],
)
def test_what_is_no_command_disconnects_only_its_sender(port, rubbish):
    longest = Command(130, 2, bytes(267)).packed(1)
    with connect(port.number) as bad, connect(port.number) as good:
        bad.sendall(rubbish)
        good.sendall(longest)
        assert taken(port, 2) == [longest]
    assert len(port.warnings) == 1
    assert "is not the header of a command" in port.warnings[0]


def test_the_simulators_own_streams_are_closed_to_the_ground(port):
    with connect(port.number) as client:
        client.sendall(packets.cycle(1, 1.0, 1, 1, True) + bench.POWER_ON + packets.PING.packed(1))
        assert taken(port, 1) == [packets.PING.packed(1)]
    assert [warning[-7:] for warning in port.warnings] == ["APID 16", "APID 19"]


def test_a_client_that_does_not_read_is_dropped_and_holds_nothing_up(port):
    with connect(port.number):
        for _ in range(1000):
            port.publish(bytes(65536))
        assert not port.has_client_within(0)
    assert port.warnings == ["a ground system was disconnected: it does not read the reports"]


@pytest.mark.slow
def test_bad_ports_and_company_are_refused(port):
    for flag in ("--serve", "--yamcs"):
        assert f"port {port.number}: Address already in use" in refusal(
            "simulate", *BRIEF, flag, port.number
        )
        assert flag in refusal("simulate", *BRIEF, flag, 65536)
        assert "cannot go with --compare" in refusal("simulate", *BRIEF, flag, 0, "--compare")
