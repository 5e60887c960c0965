"""The questions that flight code asks of a schedule."""

from ..definitions import status
from ..definitions.constants import UMBRA
from .halt import Halt
from .schedule import Eclipse, Result, Span


def _is_over(span: Span, now: float) -> bool:
    """A clipped end is only where knowledge stops, so that instant is still in the shadow."""
    return span.end <= now and not span.clipped_end


class Outlook:
    """What lies ahead of an instant. The fields are those of `ecl_outlook`."""

    def __init__(self, result: Result, now: float) -> None:
        if result.status < status.OK:
            raise Halt(result.status)
        if not result.start <= now <= result.complete_until:
            raise Halt(status.ERROR_OUTSIDE_SCHEDULE)
        ahead = [eclipse for eclipse in result.eclipses if not _is_over(eclipse, now)]
        entries = [eclipse.start - now for eclipse in ahead if eclipse.start > now]
        exits = [eclipse.end - now for eclipse in ahead if not eclipse.clipped_end]
        self.horizon_s = result.complete_until - now
        self.in_eclipse = any(eclipse.start <= now for eclipse in ahead)
        self.in_umbra = any(
            event.kind == UMBRA and event.start <= now and not _is_over(event, now)
            for event in result.events
        )
        self.entry_known, self.exit_known = bool(entries), bool(exits)
        self.to_entry_s = entries[0] if entries else self.horizon_s
        self.to_exit_s = exits[0] if exits else self.horizon_s
        self.longest_s = 0.0
        self.longest: Eclipse | None = None
        for eclipse in ahead:
            remaining = eclipse.end - max(eclipse.start, now)
            if remaining > self.longest_s:
                self.longest_s, self.longest = remaining, eclipse
