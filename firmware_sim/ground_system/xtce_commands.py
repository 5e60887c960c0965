"""The commands, as XTCE. The ground system's link adds the CRC, and any length that is not fixed.

Each has its whole header, because space-packet-parser's validator takes a base command for a
missing container. Arguments are in the packet's own counts, because tools disagree on which way an
argument's calibrator runs.
"""

from typing import Any

from yamcs import pymdb

from firmware_sim.ground_system.xtce_types import encoding
from firmware_sim.link.dictionary import commands, reports
from firmware_sim.link.dictionary.labels import GROUND_APID
from firmware_sim.link.dictionary.layout import Field, Layout, Rows
from firmware_sim.link.packets import ACCEPTANCE_AND_COMPLETION, length_field

_ANSWER_S = 60  # A command waits while the computer is off.
_ARGUMENTS = {
    "choice": pymdb.EnumeratedArgument,
    "real": pymdb.FloatArgument,
    "text": pymdb.StringArgument,
    "whole": pymdb.IntegerArgument,
}
_MEMBERS = {"choice": pymdb.EnumeratedMember, "real": pymdb.FloatMember}


def _unit(field: Field) -> str | None:
    if field.kind == "time":
        return "TT s from J2000"
    if field.counts_per_unit > 1:
        return f"1/{field.counts_per_unit} {field.unit}".strip()
    return field.unit or None


def _typed(classes: dict[str, Any], field: Field, most: int | None = None) -> Any:
    """An argument, or a member of one."""
    common = {"short_description": field.about, "encoding": encoding(field), "units": _unit(field)}
    if field.labels:
        return classes["choice"](field.name, [*field.labels.items()], **common)
    if field.kind in ("real", "time"):
        return classes["real"](field.name, bits=64, **common)
    if field.kind == "text":
        size = field.bits // 8
        return classes["text"](field.name, min_length=size, max_length=size, **common)
    most = most or min(2**field.bits, 2**63) - 1
    size = 32 if field.bits <= 32 else 64
    return classes["whole"](field.name, signed=False, bits=size, minimum=0, maximum=most, **common)


def _fixed(name: str, bits: int, value: int) -> pymdb.FixedValueEntry:
    return pymdb.FixedValueEntry(value.to_bytes((bits + 7) // 8), name, bits=bits)


def _entry(field: Field, most: int | None = None) -> pymdb.ArgumentEntry | pymdb.FixedValueEntry:
    if field.fixed is None:
        return pymdb.ArgumentEntry(_typed(_ARGUMENTS, field, most))
    return _fixed(field.name, field.bits, field.fixed)


def _header(layout: Layout, acknowledgements: int) -> list[Any]:
    apid = pymdb.IntegerArgument(  # An argument with one value, which the verifiers can read.
        "apid",
        signed=False,
        default=layout.apid,
        minimum=layout.apid,
        maximum=layout.apid,
        encoding=pymdb.uint11_t,
    )
    return [
        _fixed("version", 3, 0),
        _fixed("type", 1, 1),
        _fixed("has_secondary_header", 1, 1),
        pymdb.ArgumentEntry(apid),
        _fixed("sequence_flags", 2, 3),
        _fixed("sequence_count", 14, 0),
        _fixed("length", 16, 0 if layout.rows or layout.rest else length_field(layout.size)),
        _fixed("pus_version", 4, 2),
        _fixed("acknowledgements", 4, acknowledgements),
        _fixed("service", 8, layout.service),
        _fixed("subtype", 8, layout.subtype),
        _fixed("source", 16, 0),
    ]


def _list(rows: Rows, count: Field) -> pymdb.Argument[Any]:
    row = pymdb.AggregateDataType([_typed(_MEMBERS, field) for field in rows.fields])
    return pymdb.ArrayArgument(rows.name, row, pymdb.ArgumentValue(count.name))


def _rest(field: Field) -> pymdb.Argument[Any]:
    return pymdb.BinaryArgument(
        field.name,
        max_length=field.bits // 8,
        short_description=field.about,
        encoding=pymdb.BinaryEncoding(),
    )


def _entries(layout: Layout) -> list[Any]:
    if layout.rows:
        *others, count = layout.fields
        tail = [_entry(count, layout.rows.most), pymdb.ArgumentEntry(_list(layout.rows, count))]
        return [*map(_entry, others), *tail]
    tail = [pymdb.ArgumentEntry(_rest(layout.rest))] if layout.rest else []
    return [*map(_entry, layout.fields), *tail]


def _completion() -> pymdb.CompleteVerifier:
    """Yamcs's own check of service 1. Plain XTCE cannot tell whose acknowledgement has come."""
    inputs = {
        "sentApid": "/yamcs/cmd/arg/apid",
        "sentCount": "/yamcs/cmdHist/ccsds-seqcount",
        "apid": "request_apid",
        "count": "request_count",
        "subtype": "subtype",
        "reportType": "service",
        "failure": "failure",
    }
    settings = f'{{stage: {reports.COMPLETED.subtype}, template: "{{failure}}"}}'
    algorithm = pymdb.UnnamedJavaAlgorithm(
        f"org.yamcs.pus.Pus1Verifier({settings})",
        inputs=[pymdb.InputParameter(path, name=name) for name, path in inputs.items()],
    )
    check = pymdb.AlgorithmCheck(algorithm)
    return pymdb.CompleteVerifier(check, _ANSWER_S, on_timeout=pymdb.TerminationAction.FAIL)


def add_commands(system: pymdb.System) -> None:
    for layout in commands.ALL:
        is_acknowledged = layout.apid == GROUND_APID
        header = _header(layout, ACCEPTANCE_AND_COMPLETION if is_acknowledged else 0)
        entries = [*header, *_entries(layout)]
        command = pymdb.Command(
            system,
            layout.name,
            short_description=layout.about,
            arguments=[one.argument for one in entries if isinstance(one, pymdb.ArgumentEntry)],
            entries=entries,
        )
        if is_acknowledged:
            command.complete_verifiers = [_completion()]
