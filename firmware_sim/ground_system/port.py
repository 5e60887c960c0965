"""A TCP port on this machine, with bare space packets: reports go out, and commands come in."""

import select
import socket
from collections.abc import Callable

from firmware_sim.link.dictionary.commands import LONGEST
from firmware_sim.link.dictionary.labels import BENCH_APID, CYCLE_APID
from firmware_sim.link.packets import APID_MASK, PRIMARY_HEADER_SIZE
from predictor import PredictionError

HOST = "127.0.0.1"
_LENGTH_FIELD = slice(4, 6)
_VERSION_AND_TYPE_OF_A_COMMAND = 0b0001
# So many of the longest commands fit in a second of a serial line, and their answers in a pipe.
_COMMANDS_PER_CYCLE = 8
_MOST_UNSENT = 1 << 22
_MOST_CLIENTS = 16
_LAST_WORDS_S = 5


class _Client:
    def __init__(self, connection: socket.socket) -> None:
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.connection = connection
        self.unsent, self._received = bytearray(), bytearray()
        self.has_left = False
        self._is_deaf = False

    def flush(self) -> None:
        try:
            if self.unsent and not self._is_deaf:
                del self.unsent[: self.connection.send(self.unsent)]
        except BlockingIOError:
            pass
        except OSError:
            self._is_deaf = True  # What it sent before it went is still to be read.
        if self._is_deaf:
            self.unsent.clear()

    def _fill(self, size: int) -> bool:
        """Reads no further than it must, so that TCP holds back a sender who is too fast."""
        try:
            while len(self._received) < size:
                if not (data := self.connection.recv(size - len(self._received))):
                    self.has_left = self._is_deaf  # It may have closed only its own half.
                    return False
                self._received += data
        except BlockingIOError:
            return False
        except OSError:
            self.has_left = True
            return False
        return True

    def next_packet(self) -> bytes | None:
        if not self._fill(PRIMARY_HEADER_SIZE):
            return None
        size = PRIMARY_HEADER_SIZE + int.from_bytes(self._received[_LENGTH_FIELD]) + 1
        if self._received[0] >> 4 != _VERSION_AND_TYPE_OF_A_COMMAND or size > LONGEST:
            raise ValueError(f"{self._received.hex()} is not the header of a command")
        if not self._fill(size):
            return None
        packet, self._received = bytes(self._received), bytearray()
        return packet


class Port:
    """Nothing here waits for a client once the run has begun, so none can hold up a cycle."""

    def __init__(self, number: int, warn: Callable[[str], None]) -> None:
        try:
            self._listener = socket.create_server((HOST, number))
        except OSError as error:
            why = (error.strerror or str(error)).partition(" (")[0]
            raise PredictionError(f"cannot serve on port {number}: {why}") from error
        self._listener.setblocking(False)
        self.number: int = self._listener.getsockname()[1]
        self._warn = warn
        self._clients: list[_Client] = []

    def _accept(self) -> None:
        while len(self._clients) < _MOST_CLIENTS:
            try:
                self._clients.append(_Client(self._listener.accept()[0]))
            except OSError:
                return

    def has_client_within(self, seconds: float | None) -> bool:
        if not self._clients:
            select.select([self._listener], [], [], seconds)
            self._accept()
        return bool(self._clients)

    def _drop(self, client: _Client, why: str = "") -> None:
        self._clients.remove(client)
        client.connection.close()
        if why:
            self._warn(f"a ground system was disconnected: {why}")

    def publish(self, packet: bytes) -> None:
        self._accept()
        for client in list(self._clients):
            client.unsent += packet
            client.flush()
            if len(client.unsent) > _MOST_UNSENT:
                self._drop(client, "it does not read the reports")

    def _take_from(self, client: _Client) -> bytes | None:
        try:
            packet = client.next_packet()
        except ValueError as error:
            # With no framing but the length, there is no way to find the next packet.
            self._drop(client, f"{error} of up to {LONGEST} bytes, without SLIP")
            return None
        if client.has_left:
            self._drop(client)
        return packet

    def commands(self) -> list[bytes]:
        """Those for this cycle. The rest wait."""
        self._accept()
        taken: list[bytes] = []
        for client in list(self._clients):
            while len(taken) < _COMMANDS_PER_CYCLE and (packet := self._take_from(client)):
                taken.append(packet)
        self._clients = self._clients[1:] + self._clients[:1]  # Each has its turn to be first.
        return [packet for packet in taken if self._is_for_the_ground_to_send(packet)]

    def _is_for_the_ground_to_send(self, packet: bytes) -> bool:
        apid = int.from_bytes(packet[:2]) & APID_MASK
        if is_reserved := apid in (CYCLE_APID, BENCH_APID):
            self._warn(f"a command was dropped: only the simulator may send on APID {apid}")
        return not is_reserved

    def close(self) -> None:
        for client in list(self._clients):
            client.connection.settimeout(_LAST_WORDS_S)
            while client.unsent:
                client.flush()
            self._drop(client)
        self._listener.close()
