"""SLIP (RFC 1055): a frame lies between two END bytes, so noise costs at most one packet."""

END, _ESCAPE = b"\xc0", b"\xdb"
_ESCAPED_END, _ESCAPED_ESCAPE = _ESCAPE + b"\xdc", _ESCAPE + b"\xdd"
_LONGEST = 70000  # bytes, more than any space packet


def frame(packet: bytes) -> bytes:
    return END + packet.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(END, _ESCAPED_END) + END


class Deframer:
    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        """The packets that `data` completes."""
        data = self._unfinished + data
        frames = data.split(END)
        self._unfinished = frames.pop()[:_LONGEST]
        if _ESCAPE not in data:
            return list(filter(None, frames))
        return [f.replace(_ESCAPED_END, END).replace(_ESCAPED_ESCAPE, _ESCAPE) for f in frames if f]
