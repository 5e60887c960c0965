"""What carries the bytes: a process on this machine, QEMU, or a serial port."""

import os
import select
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Protocol

import firmware_sim
from predictor import PredictionError
from predictor.toolkit import CROSS


class Transport(Protocol):
    def write(self, data: bytes) -> None: ...

    def read(self, timeout_s: float) -> bytes:
        """Whatever has come; nothing if the time runs out."""


class _Process:
    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, 0, None, pipe, pipe, subprocess.DEVNULL)
        assert self._process.stdin
        assert self._process.stdout
        self._to, self._from = self._process.stdin.fileno(), self._process.stdout.fileno()
        self._poll = select.poll()
        self._poll.register(self._from, select.POLLIN)

    def _ended(self) -> PredictionError:
        return PredictionError(f"the flight application ended, with status {self._process.wait()}")

    def write(self, data: bytes) -> None:
        try:
            os.write(self._to, data)
        except BrokenPipeError:
            raise self._ended() from None

    def read(self, timeout_s: float) -> bytes:
        if not self._poll.poll(1000 * timeout_s):
            return b""
        if data := os.read(self._from, 4096):
            return data
        raise self._ended()

    def close(self) -> None:
        with self._process:
            self._process.kill()


class _Port:
    def __init__(self, name: str, baud: int) -> None:
        import serial

        self._name = name
        try:
            self._port = serial.serial_for_url(name, baud, write_timeout=10)
        except (OSError, ValueError) as error:
            raise PredictionError(
                f"the target {name} is not host, qemu or a port that opens: {error}"
            ) from error

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError as error:
            raise PredictionError(f"the port {self._name} failed: {error}") from error

    def read(self, timeout_s: float) -> bytes:
        try:
            if abs((self._port.timeout or 0) - timeout_s) > 0.1:  # Setting it is slow.
                self._port.timeout = timeout_s
            return bytes(self._port.read(self._port.in_waiting or 1))
        except OSError as error:
            raise PredictionError(f"the port {self._name} failed: {error}") from error

    def close(self) -> None:
        self._port.close()


def flight_sources() -> list[Path]:
    here = Path(firmware_sim.__file__).parent
    return [*sorted(here.glob("flight/*.c")), here / "ports" / "board_port.c"]


def host_program() -> Path:
    """It is built on installing, which for a checkout puts it in a folder of its own."""
    for folder in firmware_sim.__path__:
        if (Path(folder) / "flight_host").exists():
            return Path(folder) / "flight_host"
    raise PredictionError("the flight application was not built: install the package again")


def command_for(target: str) -> list[str]:
    if target == "host":
        return [str(host_program())]
    return CROSS["cortex-m4"].command(CROSS["cortex-m4"].build(flight_sources()))


@contextmanager
def connect(target: str, baud: int = 115200) -> Iterator[Transport]:
    transport = _Process(command_for(target)) if target in ("host", "qemu") else _Port(target, baud)
    with closing(transport):
        yield transport
