"""The reports, as XTCE containers.

Everything is flat, with no aggregate, array or repeated entry, because space-packet-parser reads
none of those. It also looks for the names CCSDSPacket and PKT_APID, and wants the CRC described.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from yamcs import pymdb

from firmware_sim.ground_system.xtce_types import encoding
from firmware_sim.link.dictionary import events, reports
from firmware_sim.link.dictionary.labels import REPORT_APID
from firmware_sim.link.dictionary.layout import Field, Layout, Rows, clock

_APID = Field("PKT_APID", "unsigned", 11, "The application process identifier")
_PRIMARY_HEADER = (
    Field("VERSION", "unsigned", 3, "The version of the space packet"),
    Field("TYPE", "unsigned", 1, "0 for a report, 1 for a command"),
    Field("SEC_HDR_FLG", "unsigned", 1, "1, since there is a secondary header"),
    _APID,
    Field("SEQ_FLGS", "unsigned", 2, "3, since no packet is segmented"),
    Field("SRC_SEQ_CTR", "unsigned", 14, "The sequence count"),
    Field("PKT_LEN", "unsigned", 16, "One less than the bytes after this header"),
)
_SERVICE = Field("service", "unsigned", 8, "The PUS service")
_SUBTYPE = Field("subtype", "unsigned", 8, "The PUS subtype")
_PUS_HEADER = (
    Field("pus_version", "unsigned", 4, "2, for PUS-C"),
    Field("time_reference", "unsigned", 4, "Always 0"),
    _SERVICE,
    _SUBTYPE,
    Field("type_counter", "unsigned", 16, "Always 0"),
    Field("destination", "unsigned", 16, "Always 0"),
    clock("clock", "The onboard clock, which a reset may send back to 0"),
)
_CRC = Field("crc", "unsigned", 16, "The CRC-16-CCITT of all that comes before it")


def _parameter(system: pymdb.System, field: Field) -> pymdb.Parameter[Any]:
    common: dict[str, Any] = {"short_description": field.about, "encoding": encoding(field)}
    if field.labels:
        return pymdb.EnumeratedParameter(system, field.name, [*field.labels.items()], **common)
    if field.kind == "bytes":
        return pymdb.BinaryParameter(system, field.name, **common)
    if field.kind == "time":
        common["encoding"] = pymdb.FloatTimeEncoding(bits=64)
        return pymdb.AbsoluteTimeParameter(system, field.name, pymdb.Epoch.J2000, **common)
    common["units"] = field.unit or None
    if field.counts_per_unit > 1:
        scale = pymdb.Polynomial([0, 1 / field.counts_per_unit])
        return pymdb.FloatParameter(system, field.name, bits=64, calibrator=scale, **common)
    if field.kind == "real":
        return pymdb.FloatParameter(system, field.name, bits=64, **common)
    return pymdb.IntegerParameter(system, field.name, signed=field.kind == "signed", **common)


class _Containers:
    def __init__(self, system: pymdb.System) -> None:
        self._system = system
        self._parameters: dict[str, tuple[Field, pymdb.Parameter[Any]]] = {}
        self._selecting: dict[int, pymdb.Container] = {}
        root = self._add("CCSDSPacket", "A CCSDS space packet", _PRIMARY_HEADER)
        is_ours = self._is(_APID, REPORT_APID)
        self._report = self._add("report", "A PUS-C report", _PUS_HEADER, root, is_ours)

    def _parameter(self, field: Field) -> pymdb.Parameter[Any]:
        field = replace(field, fixed=None)
        if field.name not in self._parameters:
            self._parameters[field.name] = field, _parameter(self._system, field)
        first, parameter = self._parameters[field.name]
        if first != field:
            raise ValueError(f"two different fields are named {field.name}")
        return parameter

    def _is(self, field: Field, value: int) -> pymdb.Expression:
        # By name: given the parameter itself, pymdb would compare a raw value with its label.
        return pymdb.EqExpression(field.name, value, calibrated=False)

    def _add(
        self,
        name: str,
        about: str,
        fields: Sequence[Field],
        base: pymdb.Container | None = None,
        condition: pymdb.Expression | None = None,
    ) -> pymdb.Container:
        """It is abstract unless it runs to the packet's end."""
        return pymdb.Container(
            self._system,
            name,
            [pymdb.ParameterEntry(self._parameter(field)) for field in fields],
            base=base,
            abstract=_CRC not in fields,
            condition=condition,
            short_description=about,
        )

    def _with_selector(self, service: int, selector: Field) -> pymdb.Container:
        if service not in self._selecting:
            name, about = f"service_{service}", f"A report of service {service}"
            condition = self._is(_SERVICE, service)
            self._selecting[service] = self._add(name, about, [selector], self._report, condition)
        return self._selecting[service]

    def _add_rows(self, base: pymdb.Container, count: Field, rows: Rows) -> None:
        """A chain of containers, each of which is followed by the CRC or by one more row."""
        name = base.name
        for length in range(rows.most + 1):
            self._add(f"{name}_of_{length}", "Its end", [_CRC], base, self._is(count, length))
            if length < rows.most:
                row = f"{rows.name}_{length + 1}"
                fields = [replace(field, name=f"{row}_{field.name}") for field in rows.fields]
                has_more = pymdb.GtExpression(count.name, length, calibrated=False)
                base = self._add(f"{name}_to_{row}", "One more row", fields, base, has_more)

    def add(self, layout: Layout) -> None:
        base, fields, is_it = self._report, layout.fields, self._is(_SERVICE, layout.service)
        if (selector := layout.selector) and selector.fixed is not None:
            base, fields = self._with_selector(layout.service, selector), fields[1:]
            is_it = self._is(selector, selector.fixed)
        condition = pymdb.AndExpression(is_it, self._is(_SUBTYPE, layout.subtype))
        own = fields if layout.rows else (*fields, _CRC)
        container = self._add(layout.name, layout.about, own, base, condition)
        if layout.rows:
            self._add_rows(container, fields[-1], layout.rows)


def add_reports(system: pymdb.System) -> None:
    containers = _Containers(system)
    for layout in (*reports.ALL, *events.BY_ID.values()):
        containers.add(layout)
