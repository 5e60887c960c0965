"""What carries the bytes: a process on this machine, QEMU, or a serial port."""

import os
import re
import select
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import firmware_sim
from predictor import PredictionError
from predictor.toolkit import CROSS, layer_sources

_PORT_WAIT_S = 0.05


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
            self._port = serial.serial_for_url(name, baud, do_not_open=True)
            # RFC 2217 has no timeout for a write; its socket has one of its own.
            if not name.lower().startswith("rfc2217://"):
                self._port.write_timeout = 10
            # Changing it is slow, and over RFC 2217 a round trip, so every wait is made of these.
            self._port.timeout = _PORT_WAIT_S
            self._port.open()
        # Some of pyserial's handlers meet a malformed URL with the last four.
        except (OSError, ValueError, NotImplementedError, TypeError, KeyError, re.error) as error:
            raise PredictionError(
                f"the target {name} is not host, qemu or a port that opens: {error}"
            ) from error

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError as error:
            raise PredictionError(f"the port {self._name} failed: {error}") from error

    def read(self, timeout_s: float) -> bytes:
        deadline = time.monotonic() + timeout_s
        try:
            while not (data := self._port.read(self._port.in_waiting or 1)):
                if time.monotonic() >= deadline:
                    break
            return bytes(data)
        except OSError as error:
            raise PredictionError(f"the port {self._name} failed: {error}") from error

    def close(self) -> None:
        self._port.close()


def bench_sources() -> list[Path]:
    """The application on the test bench, for a board that has board.h."""
    here = Path(firmware_sim.__file__).parent
    own = [p for p in sorted(here.glob("flight/*.c")) if p.stem not in ("main", "default_nvm")]
    return [*own, *sorted(here.glob("bench/*.c")), here / "ports/board_port.c", *layer_sources()]


def host_program() -> Path:
    """It is built on installing, which for a checkout puts it in a folder of its own."""
    for folder in firmware_sim.__path__:
        if (Path(folder) / "flight_host").exists():
            return Path(folder) / "flight_host"
    raise PredictionError("the flight application was not built: install the package again")


def command_for(target: str) -> list[str]:
    if target == "host":
        return [str(host_program())]
    # The kit builds for size. Here speed counts, and the small C library copies a byte at a time.
    small = CROSS["cortex-m4"]
    link_flags = small.link_flags.replace("--specs=nano.specs", "")
    quick = replace(small, flags=f"{small.flags} -O2 -flto", link_flags=link_flags)
    return quick.command(quick.build(bench_sources()))


@contextmanager
def connect(target: str, baud: int = 115200) -> Iterator[Transport]:
    transport = _Process(command_for(target)) if target in ("host", "qemu") else _Port(target, baud)
    with closing(transport):
        yield transport
