"""The exported dictionary, as space-packet-parser reads what the C sends."""

import subprocess
import sys
from pathlib import Path

import pytest
import space_packet_parser as spp
from spacepackets.ecss.tc import PusTc

from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary import events, reports
from firmware_sim.link.framing import Deframer
from firmware_sim.link.packets import Command
from support.desk import EPOCH, at_desk
from support.tools import ROOT, command, refusal, run


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("xtce") / "eclipse.xml"
    done = command("export", "xtce", "-o", path)
    assert done.returncode == 0, done.stderr
    return path


@pytest.fixture(scope="module")
def parse(exported):
    """It warns, and so fails, if a bit is left over."""
    return spp.load_xtce(exported).parse_bytes


def test_it_is_valid_xtce_and_the_same_each_time(exported, tmp_path):
    schema = Path(spp.__file__).parent / "xtce/schemas/SpaceSystem.xsd"
    assert spp.validate_xtce(exported, local_xsd=schema, print_results=False).valid
    command("export", "xtce", "-o", tmp_path / "again.xml")
    assert (tmp_path / "again.xml").read_bytes() == exported.read_bytes()


def test_every_event_and_every_length_of_schedule_is_read(parse, tmp_path):
    flight = ROOT / "firmware_sim/flight"
    sources = [Path(__file__).with_name("every_event.c"), flight / "telemetry.c", flight / "link.c"]
    run("cc", f"-I{flight}", f"-I{ROOT / 'c_core/include'}", *sources, "-o", tmp_path / "send")
    sent = Deframer().feed(subprocess.check_output(tmp_path / "send"))
    told = {packet["event"]: packet for packet in map(parse, sent[:22])}
    assert set(told) == {layout.name for layout in events.BY_ID.values()}
    assert all(packets.report_in(packet).event_fields for packet in sent[:22])
    warning = told.pop("eclipse_ahead")
    wanted = {"clock": 1234.5, "entry": 700, "exit": 740, "entry_margin": 2, "exit_margin": 3}
    assert {name: warning[name] for name in wanted} == wanted
    assert all([*one.values()][-2] == one["event"].raw_value + 0.25 for one in told.values())
    assert told["packets_lost"]["stream"] == "ground"
    assert told["bad_frame"]["frame_fault"] == "crc"
    assert told["mode_changed"]["new_mode"] == "preparing"
    schedules = [*map(parse, sent[22:])]
    assert [one["eclipse_count"] for one in schedules] == list(range(49))
    for count, one in enumerate(schedules):
        assert one["schedule_status"] == "error_no_schedule"
        rows = [
            [one[f"eclipse_{k + 1}_{n}"] for n in ("start", "end", "dark")] for k in range(count)
        ]
        assert rows == [[100 * k, 100 * k + 40, k + 0.5] for k in range(count)]


def test_every_other_report_is_read_as_the_link_reads_it(parse):
    with at_desk() as desk:
        desk.session.transcript = []
        desk.fly_on_elements().tables()
        desk.ask(packets.set_parameter(10, 7.5), packets.PING, Command(99, 1))
        desk.ask(packets.set_parameter(10, -1))
        desk.parameter(10)
        desk.send(bytes(PusTc(17, 1, apid=0x12, ack_flags=2).pack()))  # Tell of the start.
        desk.to_bench(bench.fail_power_after(0))
        desk.send(packets.set_parameter(10, 8).packed(0))
        heard = [packet for is_sent, packet in desk.session.transcript if not is_sent]
    last = {}
    for packet in heard:
        parsed, report = parse(packet), packets.report_in(packet)
        for layout in reports.ALL:
            if (fields := report.read(layout)) is not None:
                assert {name: parsed[name].raw_value for name in fields} == fields
                last[layout.name] = parsed
    assert set(last) == {layout.name for layout in reports.ALL}
    assert (last["trust"]["trust_level"], last["trust"]["orbit_source"]) == ("full", "elements")
    assert last["housekeeping"]["time"] == pytest.approx(EPOCH + 70, abs=1e-4)
    assert (last["outputs"]["payload"], last["outputs"]["heater"]) == ("on", "off")
    assert last["outputs"]["charge_limit"] == pytest.approx(0.8)
    assert last["parameter_report"]["parameter"] == "capacity_wh"
    assert last["parameter_report"]["parameter_value"] == 7.5
    assert last["not_accepted"]["failure"] == "unknown_command"


def test_a_missing_extra_or_folder_is_named(tmp_path):
    assert "no such folder" in refusal("export", "xtce", "-o", tmp_path / "none/a.xml")
    script = "import sys; sys.modules['yamcs'] = None; import predictor.__main__"
    line = [sys.executable, "-c", script, "export", "xtce", "-o", tmp_path / "a.xml"]
    done = subprocess.run(line, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "[xtce]" in done.stderr
    assert not (tmp_path / "a.xml").exists()
