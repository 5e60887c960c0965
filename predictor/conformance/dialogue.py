"""Talks to an implementation over its standard input and output."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Self

from predictor.conformance.protocol import GREETING, QUESTIONS
from predictor.model.errors import PredictionError

_LONGEST_LINE = 4096
_MOST_LINES = 10000


class Breakdown(Exception):
    """The implementation ended, fell silent or would not stop talking."""


class Dialogue:
    def __init__(self, command: Sequence[str], timeout_s: float) -> None:
        self._timeout_s = timeout_s
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed on exit)
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError as error:
            self._errors.close()
            raise PredictionError(f"cannot run {command[0]}: {error.strerror}") from error
        # Threads, so that neither a full pipe nor an empty one can outlast the timeout.
        self._heard: SimpleQueue[str | None] = SimpleQueue()
        self._to_say: SimpleQueue[str | None] = SimpleQueue()
        Thread(target=self._listen, args=[self._process.stdout], daemon=True).start()
        Thread(target=self._speak, args=[self._process.stdin], daemon=True).start()
        self.opening: list[str] = []  # All that it said up to its greeting.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._to_say.put("quit")
        self._to_say.put(None)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0 if failure else 2)
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._errors.close()

    def _listen(self, stream: IO[bytes]) -> None:
        with stream:
            while (line := stream.readline(_LONGEST_LINE)) and self._heard.qsize() <= _MOST_LINES:
                self._heard.put(line.decode(errors="backslashreplace").strip())
        self._heard.put(None)

    def _speak(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            for line in iter(self._to_say.get, None):
                stream.write(f"{line}\n".encode())
                stream.flush()

    def _ending(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self._errors.seek(max(self._errors.seek(0, os.SEEK_END) - 300, 0))
        said = self._errors.read().decode(errors="backslashreplace").strip().splitlines()[-1:]
        return ": ".join([f"its output ended (exit status {self._process.returncode})", *said])

    def _hear_until(self, last: str) -> list[str]:
        lines: list[str] = []
        deadline = time.monotonic() + self._timeout_s
        while not (lines and lines[-1].startswith(last)):
            try:
                line = self._heard.get(timeout=max(deadline - time.monotonic(), 0))
            except Empty:
                raise Breakdown(
                    f"no {last!r} line within {self._timeout_s:g} s (is its output flushed?)"
                ) from None
            if line is None:
                raise Breakdown(f"no {last!r} line: {self._ending()}")
            lines += [line] if line else []
            if len(lines) > _MOST_LINES:
                raise Breakdown(f"no {last!r} line among {_MOST_LINES}")
        return lines

    def ask(self, line: str) -> list[str]:
        """The answer's lines; none if `line` only sets something."""
        if not self.opening:
            self.opening = self._hear_until(GREETING)
        self._to_say.put(line)
        return self._hear_until("status") if line.split()[0] in QUESTIONS else []
