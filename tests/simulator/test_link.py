"""The flight application's packets, as an independent library reads and writes them."""

import math
import re
import struct
import time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacepackets.ecss.pus_1_verification import ManagedParamsVerification, Service1Tm
from spacepackets.ecss.tc import PusTc
from spacepackets.ecss.tm import PusTm

import predictor
from firmware_sim.link import packets
from firmware_sim.link.dictionary import events, parameters
from firmware_sim.link.dictionary.labels import Event
from firmware_sim.link.framing import Deframer, frame
from firmware_sim.link.packets import PING, Command
from firmware_sim.link.session import opened
from firmware_sim.reports import wording
from firmware_sim.runs.log import Notice
from predictor.c_build.sources import CORE, core_sources, layer_sources
from predictor.native._core import lib
from support.desk import at_desk, cuc, elements, set_time
from support.tools import ROOT, fuzz

TABLE = predictor.ephemeris_table("2026-08-12", "2026-08-13")
HOUSEKEEPING = Command(3, 27, b"\1\1")


@pytest.fixture
def ask():
    with opened() as session:
        count = iter(range(9999))

        def ask(command, before=b""):
            """Every packet up to the command's last acknowledgement."""
            session.send(before + frame(command.packed(next(count))))
            heard = []
            while not heard or heard[-1].service != 1 or heard[-1].message_subtype in (1, 3):
                heard.append(PusTm.unpack(session.receive(time.monotonic() + 30), 6))
            return heard

        yield ask


def kinds(heard):
    return [(tm.service, tm.message_subtype) for tm in heard]


def failure(heard):
    """The code of the last acknowledgement, or 0."""
    notice = Service1Tm.from_tm(heard[-1], ManagedParamsVerification()).failure_notice
    return struct.unpack("b", bytes([notice.code.val]))[0] if notice else 0


def test_a_ping_is_accepted_answered_and_completed(ask):
    heard = ask(PING)
    assert kinds(heard) == [(1, 1), (17, 2), (1, 7)]
    assert [packets.report_in(bytes(tm.pack())) for tm in heard] == [
        (tm.service, tm.message_subtype, tm.source_data) for tm in heard
    ]
    assert [(tm.apid, tm.seq_count) for tm in heard] == [(0x20, 1), (0x20, 2), (0x20, 3)]
    request = Service1Tm.from_tm(heard[0], ManagedParamsVerification()).tc_req_id
    assert request.pack() == PING.packed(0)[:4]


def test_a_ground_system_on_the_librarys_defaults_loses_no_command():
    """It leaves every count at 0, and asks to hear of each stage."""
    battery = Command(20, 1, b"\1\x0a")
    with opened() as session:
        for command in (PING, PING, packets.set_parameter(10, 7), battery, battery, Command(9, 9)):
            packet = PusTc(*command[:2], apid=0x12, app_data=command.data)
            session.send(frame(bytes(packet.pack())))
            heard = [PusTm.unpack(session.receive(time.monotonic() + 30), 6)]
            while kinds(heard)[-1] not in ((1, 2), (1, 7), (1, 8)):
                heard.append(PusTm.unpack(session.receive(time.monotonic() + 30), 6))
            stages = [subtype for service, subtype in kinds(heard) if service in (1, 5)]
            assert stages == ([2] if command.service == 9 else [1, 3, 7])
            if command == battery:
                assert struct.unpack(">2xd", heard[2].source_data) == (7,)


def test_another_command_with_the_same_count_is_no_repeat():
    with at_desk() as desk:
        first, second = (packets.set_parameter(10, value).packed(9) for value in (7, 8))
        desk.send(first, first, second)
        assert (desk.events("PACKET_REPEATED"), desk.parameter(10)) == ([(0x12, 0)], 8)


def test_every_event_and_reason_has_its_words():
    for event in set(Event) - {Event.ECLIPSE_AHEAD}:
        for code, value in ((0, 0.0), (-13, 1.0), (999, math.nan), (-999, 1e300)):
            words = wording.sentence(Notice(0, event.name, code, value))
            assert re.fullmatch(r"[A-Z][^_]+\.", words)
            assert "wrong layout" not in words
    assert len(wording.REASONS) == lib.ECL_REASON_CONFIRMED + 1
    assert "darkness" in wording.REASONS[lib.ECL_REASON_UNEXPECTED_DARK]


def test_every_documented_parameter_has_its_default_and_its_range(ask):
    assert len(parameters.ALL) == 29
    for number, (_, _, usual, least, most, _) in enumerate(parameters.ALL):
        report = Command(20, 1, bytes([1, number]))
        assert struct.unpack(">BBd", ask(report)[1].source_data) == (1, number, usual)
        for bad in (math.nextafter(least, -1), math.nextafter(most, 9e9), math.nan):
            assert failure(ask(packets.set_parameter(number, bad))) == 3
        # The window and the leap seconds must also suit each other.
        for good in (usual,) if number in (23, 24, 25) else (least, most, usual):
            assert failure(ask(packets.set_parameter(number, good))) == 0
            assert struct.unpack(">2xd", ask(report)[1].source_data) == (good,)
    assert failure(ask(packets.set_parameter(29, 0))) == 3


def test_every_event_is_documented():
    """In the dictionary, from which the manual's table is made."""
    header = (ROOT / "firmware_sim/flight/flight.h").read_text()
    wanted = [(event.name, str(event.value)) for event in Event]
    assert re.findall(r"EVENT_(\w+) = (\d+)", header) == wanted
    assert list(events.BY_ID) == list(Event)


def test_a_command_that_is_unknown_or_the_wrong_length_is_not_accepted(ask):
    assert (kinds(heard := ask(Command(99, 1))), failure(heard)) == ([(1, 2)], 1)
    assert failure(ask(Command(17, 1, b"x"))) == 2


def test_framing_recovers_after_noise(ask):
    random = np.random.default_rng(1)
    for size in (1, 5, 40, 300, 3000):
        heard = ask(PING, random.bytes(size) + b"\xdb")
        assert kinds(heard)[-3:] == [(1, 1), (17, 2), (1, 7)]
        assert {tm.source_data[1] for tm in heard[:-3]} == {Event.BAD_FRAME}


def test_a_failed_upload_leaves_the_old_table_in_use(ask):
    def outcome(commands):
        return next((code for command in commands if (code := failure(ask(command)))), 0)

    def in_use():
        return bytes(ask(HOUSEKEEPING)[1].source_data[31:35])

    assert (outcome(packets.upload(0, TABLE)), in_use()) == (0, TABLE[36:40])
    newer = predictor.ephemeris_table("2026-09-12", "2026-09-13")
    whole = packets.upload(0, newer)
    for commands, code in (
        (packets.upload(0, newer[:99] + b"?" + newer[100:]), -13),
        (packets.upload(0, predictor.gravity_table("earth")), -11),
        (packets.upload(1, predictor.gravity_table("moon")), -14),
        (packets.upload(0, bytes(40000)), 3),
        (whole[:2] + whole[3:], 5),
        (whole[:-3] + whole[-2:], 5),
        (whole[:-2] + whole[-1:], 6),
        ([*whole[:-1], whole[1], whole[-1]], 6),
        ([*whole[:-1], packets.restart(), whole[-1]], 4),
    ):
        assert (outcome(commands), in_use()) == (code, TABLE[36:40])
    assert (outcome([*whole[:2], *whole[1:]]), in_use()) == (0, newer[36:40])


@given(st.integers(0, 10**6), st.floats(0, 4e9), st.floats(0, 1), st.floats(0, 600), st.booleans())
def test_the_quick_cycle_packet_is_what_spacepackets_makes(sequence, clock, charge, kelvin, is_lit):
    data = cuc(clock) + struct.pack(">HHB", int(charge * 65535), int(kelvin * 100), is_lit)
    wanted = PusTc(131, 1, apid=0x10, app_data=data, seq_count=sequence % 2**14, ack_flags=0)
    readings = packets.readings([charge], [kelvin])[0].tolist()
    assert packets.cycle(sequence, clock, *readings, is_lit) == wanted.pack()


def test_the_quick_reading_of_outputs_is_what_spacepackets_reads():
    with opened() as session:
        session.send(frame(packets.cycle(77, 8e8 + 0.5, 60000, 20000, True)))
        while packets.report_in(packet := session.receive(time.monotonic() + 30)).event:
            pass
    report = PusTm.unpack(packet, 6)
    assert (kinds([report]), report.timestamp) == ([(131, 2)], cuc(8e8 + 0.5))
    assert struct.unpack(">HBBB", report.source_data) == (77, 4, 3, 160)
    assert packets.outputs_in(packets.report_in(packet)) == (77, (4, True, True, False, 0.8))
    assert packets.report_in(packet[:-1] + bytes([packet[-1] ^ 1])) is None


@given(st.binary(), st.lists(st.binary(min_size=1)), st.integers(1, 9))
def test_the_buses_own_parser_recovers_too(noise, sent, piece):
    stream, deframer = noise + b"".join(map(frame, sent)), Deframer()
    found = [
        p for at in range(0, len(stream), piece) for p in deframer.feed(stream[at : at + piece])
    ]
    assert found[len(found) - len(sent) :] == sent
    assert not any(map(packets.report_in, found))


@pytest.mark.slow
def test_fuzzing_the_packet_parser_finds_nothing(tmp_path):
    folder = ROOT / "firmware_sim/flight"
    flight = [path for path in folder.glob("*.c") if path.stem not in ("main", "default_nvm")]
    sources = [ROOT / "firmware_sim/fuzz/fuzz_link.c", *flight, *core_sources(), *layer_sources()]
    sources += CORE.glob("examples/*_table.c")
    now, state, errors = 839764870, [7000, 7.5, 0, 0, 7.5, 0], (0.02, 5e-5)
    cycles = [Command(131, 1, cuc(now + k) + b"\x80\0\x70\0\1") for k in range(4)]
    news = [
        [packets.fix(now, now, state, errors)],
        [packets.receiver_fix(now, now, state, errors)],
        [elements(), set_time(now, now)],
        [packets.burns_along_the_path([(now + 9, 0.01)]), packets.flip_bit(2, 800)],
        [*packets.upload(1, predictor.gravity_table("earth", 2)), packets.restart()],
    ]
    seeds = [
        b"".join(
            bytes([command.service, command.subtype, count, len(command.data)]) + command.data
            for count, command in enumerate([cycles[0], *commands, *cycles[1:]])
        )
        for commands in news
    ]
    seeds.append(frame(PING.packed(1)) + frame(packets.set_parameter(3, 9).packed(2)))
    assert fuzz(sources, [CORE / "include", folder], tmp_path, seeds, runs=4000) > 1500
