"""Compiles the core, with a program around it, for each processor, and says how to run it."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from predictor.c_build.sources import BOARDS, CORE, core_sources
from predictor.model.errors import PredictionError

EXACT_FLAGS = "-std=c99 -ffp-contract=off -fno-math-errno"
_WARNINGS = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wvla -Wdouble-promotion"
_CORTEX = "-mthumb -Os -fno-inline-functions-called-once -ffunction-sections -fdata-sections"
_NEWLIB = "-nostartfiles --specs=nano.specs -Wl,--gc-sections -lm"
_ARM_PACKAGES = "gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm"
_BARE = "-display none -monitor none -nic none -no-reboot -serial stdio"


class MissingTool(PredictionError):
    """A compiler or emulator is not installed."""


def run_tool(*line: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(line, capture_output=True, text=True, errors="replace", cwd=folder)
    if done.returncode:
        errors = [
            text for text in done.stderr.splitlines() if "error" in text or "undefined" in text
        ]
        raise PredictionError(f"{line[0]} failed: {(errors or [done.stderr.strip()])[0]}")
    return done.stdout


@dataclass(frozen=True)
class Toolchain:
    compiler: str
    flags: str
    packages: str  # on Debian
    emulator: str = ""
    board: str = "hosted"
    link_flags: str = "-lm"

    def check(self) -> None:
        for program in (self.compiler, *self.emulator.split()[:1]):
            if not shutil.which(program):
                raise MissingTool(f"{program} is not installed (on Debian: {self.packages})")

    def compile_line(self, core: Path = CORE) -> list[str]:
        folders = [core / "include", BOARDS]
        if "-ffreestanding" in self.flags:
            folders.append(BOARDS / "freestanding")
        # A user's newer compiler may warn of something new; that must not stop them.
        strict = ["-Werror"] if os.environ.get("ECL_WERROR") else []
        flags = f"{EXACT_FLAGS} {_WARNINGS} {self.flags}".split()
        return [self.compiler, *flags, *strict, *(f"-I{folder}" for folder in folders)]

    def build(self, sources: Sequence[Path], core: Path = CORE) -> Path:
        """The program. It is kept in the user's cache, under a digest of all that makes it."""
        self.check()
        script = BOARDS / f"{self.board}.ld"
        line: list[str | Path] = [*self.compile_line(core), *(f"-I{s.parent}" for s in sources[:1])]
        line += [*core_sources(core), *sources, BOARDS / f"{self.board}.c"]
        line += ["-T", script] if script.exists() else []
        line += self.link_flags.split()
        digest = hashlib.sha256(f"{line} {_version(self.compiler)}".encode())
        for folder in sorted(
            {core / "src", core / "include", BOARDS, *(s.parent for s in sources)}
        ):
            for path in sorted(p for p in folder.rglob("*") if p.suffix in (".c", ".h", ".ld")):
                digest.update(path.read_bytes())
        program = _cache_folder() / digest.hexdigest()[:24]
        if not program.exists():
            with tempfile.TemporaryDirectory(dir=program.parent) as draft:
                run_tool(*line, "-o", Path(draft) / "program")
                (Path(draft) / "program").replace(program)
        return program

    def command(self, program: Path, *options: str) -> list[str]:
        loading = ["-kernel"] if self.board != "hosted" else []
        return [*self.emulator.split(), *options, *loading, str(program)]


@cache
def _version(compiler: str) -> str:
    return run_tool(compiler, "--version")


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def _cache_folder() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "eclipse-predictor"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(_scratch().name)
    return folder if os.access(folder, os.W_OK) else Path(_scratch().name)


def _cortex(flags: str, machine: str) -> Toolchain:
    emulator = f"qemu-system-arm -M {machine} {_BARE}"
    return Toolchain(
        "arm-none-eabi-gcc", f"{flags} {_CORTEX}", _ARM_PACKAGES, emulator, "mps2", _NEWLIB
    )


def _linux(prefix: str, flags: str, emulator: str) -> Toolchain:
    packages = f"gcc-{prefix}-linux-gnu libc6-dev-{prefix}-cross qemu-user"
    return Toolchain(f"{prefix}-linux-gnu-gcc", flags, packages, emulator, link_flags="-static -lm")


HOSTS = {
    f"{compiler} {level}": Toolchain(compiler, level, compiler)
    for compiler in ("gcc", "clang")
    for level in ("-O0", "-O2")
}
CROSS = {
    "cortex-m4": _cortex("-mcpu=cortex-m4 -mfloat-abi=soft", "mps2-an386"),
    "cortex-m7": _cortex("-mcpu=cortex-m7 -mfloat-abi=hard -mfpu=fpv5-d16", "mps2-an500"),
    "powerpc": _linux("powerpc", "-O2 -mcpu=750", "qemu-ppc -cpu 750"),
    "sparc": Toolchain(
        "sparc64-linux-gnu-gcc",
        "-O2 -m32 -mcpu=leon3 -mflat -ffreestanding -fno-pic -fno-stack-protector",
        "gcc-sparc64-linux-gnu qemu-system-sparc",
        f"qemu-system-sparc -M leon3_generic {_BARE}",
        "leon3",
        "-nostdlib -static -no-pie -Wl,--build-id=none,-z,noexecstack",
    ),
    "riscv": _linux("riscv64", "-O2", "qemu-riscv64"),
}
