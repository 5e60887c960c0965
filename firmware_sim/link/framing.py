"""SLIP (RFC 1055): a frame lies between two END bytes, so noise costs at most one packet."""

END = b"\xc0"
_LONGEST = 70000


def frame(packet: bytes) -> bytes:
    return END + packet.replace(b"\xdb", b"\xdb\xdd").replace(END, b"\xdb\xdc") + END


class Deframer:
    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        """The packets that `data` completes."""
        data = self._unfinished + data
        frames = data.split(END)
        self._unfinished = frames.pop()[:_LONGEST]
        if b"\xdb" not in data:
            return list(filter(None, frames))
        return [f.replace(b"\xdb\xdc", END).replace(b"\xdb\xdd", b"\xdb") for f in frames if f]
