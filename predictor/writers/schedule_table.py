"""A schedule as text to read: each eclipse, with its phases under it."""

from predictor.model.rows import Eclipse, Event
from predictor.model.schedule import Schedule, numbered_phases, with_utc
from predictor.writers.escaping import printable

_HEADING = (
    f"{'':17}{'start (UTC)':25}{'end (UTC)':25}{'seconds':>10}{'dark s':>11}{'min light':>11}"
)


def _row(label: str, item: Event | Eclipse, start: str, end: str) -> str:
    start = start[:-1] + ("*" if item.clipped_start else "")
    end = end[:-1] + ("*" if item.clipped_end else "")
    row = f"{label:17}{start:25}{end:25}{item.duration_s:10.3f}"
    if isinstance(item, Eclipse):
        row += f" {item.dark_equivalent_s:10.1f}{item.min_illumination:11.3f}"
    return row


def _label(event: Event) -> str:
    return "  " + f"{event.body} {event.kind}".strip()


def _summary(schedule: Schedule) -> list[str]:
    eclipses = schedule.eclipses
    longest = max(eclipses, key=lambda eclipse: eclipse.duration_s)
    dark = sum(eclipse.dark_equivalent_s for eclipse in eclipses)
    lines = [
        f"{len(eclipses)} eclipse{'s' if len(eclipses) > 1 else ''}, {dark:.1f} s of darkness in "
        f"all. The longest lasts {longest.duration_s:.1f} s from {longest.start}."
    ]
    if any(eclipse.clipped_start or eclipse.clipped_end for eclipse in eclipses):
        lines.append("* The prediction starts or ends here; the shadow does not.")
    return lines


def render(schedule: Schedule) -> str:
    name = printable(schedule.name) or "Spacecraft"
    lines = [f"{name}: {schedule.start} to {schedule.complete_until}"]
    lines += [f"Not known: {start} to {end}" for start, end in schedule.gaps]
    if schedule.threshold is not None:
        lines.append(f"An eclipse is a time with under {schedule.threshold} of full sunlight.")
    if not schedule.eclipses:
        return "\n".join([*lines, "No eclipse.", ""])
    # The sort is stable, so an eclipse comes before the phase that opens it.
    items: list[Event | Eclipse] = [*schedule.eclipses, *numbered_phases(schedule)[0]]
    items.sort(key=lambda item: item.start)
    lines += ["", _HEADING]
    count = 0
    for item, start, end in with_utc(items):
        count += isinstance(item, Eclipse)
        label = f"eclipse {count}" if isinstance(item, Eclipse) else _label(item)
        lines.append(_row(label, item, start, end))
        if schedule.margins_s and isinstance(item, Eclipse):
            margins = (f"+/- {margin:.3f} s" for margin in schedule.margins_s[count - 1])
            lines.append("{:17}{:25}{}".format("  margins", *margins))
    return "\n".join([*lines, "", *_summary(schedule), ""])
