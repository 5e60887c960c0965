"""Rewrites the tables of docs/flying/packets.md from the dictionary, and leaves its prose alone."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from firmware_sim.link.dictionary import commands, events, labels, parameters, reports
from firmware_sim.link.dictionary.layout import LAST_CLOCK, TICKS_PER_S, Field, Layout

PAGE = Path(__file__).resolve().parents[1] / "docs/flying/packets.md"
MARKED_TABLE = re.compile(r"(<!--generated:(\w+)-->).*?(<!--end-->)", re.S)

# These have their labels in the table of codes. So has any other field with the same labels.
CODED_FIELDS = (
    reports.FAILURE,
    reports.MODE,
    reports.TRUST_LEVEL,
    reports.TRUST_REASON,
    events.STREAM,
)


def table(rows: Iterable[Sequence[str]], headings: Sequence[str]) -> str:
    first, *rest = (f"| {' | '.join(cells)} |".replace("  ", " ") for cells in (headings, *rows))
    return "\n".join([first, "|---" * len(headings) + "|", *rest])


def listed(meanings: Mapping[int, str]) -> str:
    """The library's statuses are left to ecl.h."""
    own = [f"{code} {label}" for code, label in meanings.items() if code >= 0]
    return ", ".join(own) + (", or a negative status" if min(meanings) < 0 else "")


def labels_of(field: Field) -> str:
    if field.labels == labels.STATUSES:
        return "status"
    coded = [f"`{other.name}`" for other in CODED_FIELDS if other.labels == field.labels]
    return coded[0] if coded else listed(field.labels)


def type_of(field: Field) -> str:
    if field.counts_per_unit == TICKS_PER_S:
        return "clock"
    return {
        "unsigned": f"u{field.bits}",
        "signed": f"i{field.bits}",
        "real": "f64",
        "time": "time",
        "text": f"char[{field.bits // 8}]",
        "bytes": f"u8[{field.bits // 8}]",
    }[field.kind]


def note_on(field: Field) -> str:
    """Its labels or its unit, unless its type or another table tells them."""
    is_listed_elsewhere = field in (commands.PARAMETER, *CODED_FIELDS)
    if is_listed_elsewhere or type_of(field) in ("clock", "time", "u1"):
        return ""
    if field.labels:
        return labels_of(field)
    if field.counts_per_unit > 1:
        return f"1/{field.counts_per_unit} {field.unit}".strip()
    return field.unit


def described(fields: Iterable[Field]) -> Iterator[str]:
    """The three axes of a vector are given as one array."""
    for name, group in groupby(fields, lambda field: re.sub("_[xyz]$", "", field.name)):
        field, *other_axes = group
        kind = type_of(field) + (f"[{1 + len(other_axes)}]" if other_axes else "")
        if field.fixed is not None:
            yield f"{kind} {field.fixed}"
        elif name == kind:
            yield kind
        else:
            yield f"{kind} `{name}`" + (f" ({note})" if (note := note_on(field)) else "")


def data_of(layout: Layout) -> str:
    fields, parts = layout.fields, []
    if fields[: len(reports.REQUEST)] == reports.REQUEST:
        fields, parts = fields[len(reports.REQUEST) :], ["request"]
    parts += described(fields)
    if layout.rest:
        parts.append(f"up to {layout.rest.bits // 8} bytes of `{layout.rest.name}`")
    if layout.rows:
        parts.append(f"up to {layout.rows.most} of: {', '.join(described(layout.rows.fields))}")
    return ", ".join(parts)


def title_of(layout: Layout) -> str:
    return f"{layout.service},{layout.subtype} `{layout.name}`"


def packet_table(layouts: Iterable[Layout], heading: str) -> str:
    rows = ((title_of(one), one.about, data_of(one)) for one in layouts)
    return table(rows, (heading, "Meaning", "Data"))


def report_table(layouts: Iterable[Layout]) -> str:
    """Reports with the same data share a row."""
    titles: dict[str, list[str]] = {}
    for layout in layouts:
        titles.setdefault(data_of(layout), []).append(title_of(layout))
    return table(((", ".join(alike), data) for data, alike in titles.items()), ("Report", "Data"))


def event_row(event_id: int, event: Layout) -> tuple[str, ...]:
    start = (f"{event_id} `{event.name}`", str(event.subtype))
    if event_id == labels.Event.ECLIPSE_AHEAD:
        return (*start, "", ", ".join(described(event.fields[1:])))
    _, code, value = event.fields
    unit = ", s" if value.kind == "real" and value.unit == "s" else ""
    return (
        *start,
        "" if code is events.NO_CODE else labels_of(code),
        "" if value is events.NO_VALUE else value.about + unit,
    )


def number(value: float) -> str:
    """As 3e-8 and 1e6, but with every digit of the clock's range."""
    return re.sub(r"e(-?)\+?0", r"e\1", f"{value:g}") if value < LAST_CLOCK else str(value)


def parameter_row(index: int, one: parameters.Parameter) -> tuple[str, ...]:
    name = f"{index} `{one.name}`" + ("†" if one.is_for_service else "")
    return name, one.about, number(one.default), f"{number(one.least)}\N{EN DASH}{number(one.most)}"


def tables() -> dict[str, str]:
    of_bench = [one for one in (*commands.ALL, *reports.ALL) if one.service == labels.BENCH_SERVICE]
    return {
        "commands": packet_table((c for c in commands.ALL if c not in of_bench), "Command"),
        "reports": report_table(r for r in reports.ALL if r not in of_bench),
        "codes": table(
            ((f"`{field.name}`", listed(field.labels)) for field in CODED_FIELDS),
            ("Field", "Codes"),
        ),
        "events": table(
            (event_row(*item) for item in events.BY_ID.items()),
            ("Event", "Subtype", "Code", "Value"),
        ),
        "parameters": table(
            (parameter_row(*item) for item in enumerate(parameters.ALL)),
            ("Parameter", "Meaning", "Default", "Range"),
        ),
        "bench": packet_table(of_bench, "Packet"),
    }


def rewritten(page: str) -> str:
    made = tables()
    marked = [name for _, name, _ in MARKED_TABLE.findall(page)]
    if sorted(marked) != sorted(made):
        raise ValueError(f"the page must mark each of these tables once: {', '.join(made)}")
    return MARKED_TABLE.sub(lambda found: f"{found[1]}\n\n{made[found[2]]}\n\n{found[3]}", page)


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
