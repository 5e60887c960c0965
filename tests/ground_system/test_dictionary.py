"""The one dictionary of packets is that of the C, and of the manual."""

import re

import pytest

import packets_page
from firmware_sim.link.dictionary import commands, events, labels, parameters, reports
from firmware_sim.link.dictionary.layout import size_of
from predictor.native._core import lib
from support.tools import ROOT

FLIGHT = ROOT / "firmware_sim/flight"
C = "".join(p.read_text() for p in (*FLIGHT.glob("*.[ch]"), *FLIGHT.parent.glob("bench/*.[ch]")))
MACROS = dict(re.findall(r"^#define (\w+) (.+?)(?: /\*.*)?$", C, re.M))


def value_of(expression):
    """Of a constant expression in the C. A message type is its service and subtype."""
    python = re.sub(r"(?<=[\dA-F])u\b", "", expression.replace("MESSAGE_TYPE", ""))
    return eval(re.sub(r"\b[A-Z]\w+", lambda name: repr(value_of(MACROS[name[0]])), python))


def enumerators(name):
    [body] = re.findall(rf"enum {{([^}}]*)}} {name};", C)
    return [word.lower() for word in re.findall(r"[A-Z]\w+", body)]


def test_the_commands_are_those_that_the_application_accepts_at_those_lengths():
    accepted = {
        value_of(kind): (value_of(apid), value_of(least), most == "MAX_COMMAND" or value_of(most))
        for kind, apid, least, most in re.findall(r"{(TC_\w+), (\w+), ([^,]+), (\w+)}", C)
    }
    assert accepted == {
        (c.service, c.subtype): (c.apid, c.size + bool(c.rest), bool(c.rows or c.rest) or c.size)
        for c in commands.ALL
        if c.apid != labels.BENCH_APID
    }
    assert value_of("MAX_COMMAND") == commands.LONGEST
    assert commands.BURST.size == value_of("BURST_HEAD_SIZE")
    assert size_of(commands.PLANNED_BURNS.rows.fields) == value_of("BURN_SIZE")
    assert commands.PLANNED_BURNS.rows.most == lib.ECL_MAX_PLANNED_BURNS
    assert reports.SCHEDULE.rows.most == value_of("MAX_ECLIPSES")


def test_the_labels_are_those_of_the_c():
    assert [*parameters.NAMES, "parameters"] == enumerators("parameter_id")
    assert [m.removeprefix("in_") for m in enumerators("power_mode")] == list(labels.MODES)
    outcomes = dict(enumerate(enumerators("command_outcome")))
    assert outcomes | labels.ERRORS == {0: "done"} | labels.FAILURES
    for prefix, names in {
        "REASON": labels.REASONS,
        "TRUST": labels.TRUST_LEVELS,
        "FROM": labels.SOURCES,
        "FRAME": labels.BURN_FRAMES,
    }.items():
        in_c = {name: getattr(lib, name) for name in dir(lib) if name.startswith(f"ECL_{prefix}_")}
        assert in_c == {f"ECL_{prefix}_{name.upper()}": n for n, name in enumerate(names)}


@pytest.mark.parametrize(
    ("event", "codes"),
    [
        ("STARTED", "stored_parameters"),
        ("FIX_REJECTED", "fix_rejection"),
        ("MEMORY_CORRUPT", "damage_site"),
        ("SENSOR_DISAGREES", "sensor_objection"),
        ("STORAGE_DAMAGED", "storage_repair"),
    ],
)
def test_an_events_codes_are_those_of_the_c(event, codes):
    _, code, _ = events.BY_ID[labels.Event[event]].fields
    without_prefix = [name.partition("_")[2] for name in enumerators(codes)]
    assert dict(enumerate(without_prefix)) == {n: s for n, s in code.labels.items() if n >= 0}


def test_the_parameters_ranges_and_owners_are_those_of_the_c():
    rows = re.findall(r"\[(\w+)\] = {(\S+), (\S+), (\S+), (true|false)}", C)
    assert [(name.lower(), *map(value_of, ends), own == "true") for name, *ends, own in rows] == [
        (one.name, one.least, one.default, one.most, one.is_for_service) for one in parameters.ALL
    ]


def test_the_manual_has_every_packet_and_parameter_and_no_other():
    page = packets_page.PAGE.read_text(encoding="utf-8")
    assert packets_page.rewritten(page) == page, "run tools/packets_page.py"
    named = set(re.findall(r"\d `(\w+)`†?(?:, \d| \|)", page))
    everything = (*commands.ALL, *reports.ALL, *events.BY_ID.values(), *parameters.ALL)
    assert named >= {one.name for one in everything}


def test_a_table_of_the_manual_cannot_be_edited_or_left_out():
    page = packets_page.PAGE.read_text(encoding="utf-8")
    assert packets_page.rewritten(page.replace("`ping`", "`pong`")) == page
    with pytest.raises(ValueError, match="must mark each"):
        packets_page.rewritten(page.replace("<!--generated:events-->", ""))


@pytest.mark.parametrize(
    ("layout", "values"),
    [
        (commands.FLIP_BIT, (256, 0)),
        (commands.FLIP_BIT, (0, -1)),
        (commands.FLIP_BIT, (0, 1, 2)),
        (commands.ELEMENTS, (b"1" * 69, b"2" * 68)),
    ],
)
def test_what_does_not_fit_a_layout_is_not_packed(layout, values):
    with pytest.raises(ValueError, match=r"cannot hold|more values|takes 69 bytes"):
        layout.pack(*values)


def test_a_report_of_another_length_or_structure_is_not_read():
    valid = reports.TRUST.pack(2, 11, 1, 0.5, 9e8)
    assert reports.TRUST.read(valid)["clock_error"] == 0.5
    for data in (valid[:-1], valid + b"\0", b"\1" + valid[1:], b""):
        assert reports.TRUST.read(data) is None
    two = reports.SCHEDULE.pack(-19, 0.0, rows=[(1, 2, 3)] * 2)
    assert reports.SCHEDULE.read(two)["schedule_status"] == -19
    assert reports.SCHEDULE.read(two[:-24]) is None
