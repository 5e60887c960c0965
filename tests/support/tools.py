"""Running the command, and tools that a user may not have."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"


def lacking(what):
    """Skips for a user. In CI everything must be there."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed")


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            lacking(program)


def slow(*values, **options):
    """A case of a parametrised test that the quick tier leaves out."""
    return pytest.param(*values, marks=pytest.mark.slow, **options)


def command(*arguments, **options):
    line = [sys.executable, "-P", "-m", "predictor", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=600, **options)


def refusal(*arguments, **options):
    """The one line with which the command refuses."""
    run = command(*arguments, **options)
    assert (run.returncode, run.stdout) == (2, ""), run.stderr
    assert run.stderr.startswith("eclipse-predictor: error: ")
    assert run.stderr.count("\n") == 1
    return run.stderr


def run(*line, **options):
    """The output of a program that must succeed."""
    done = subprocess.run(line, capture_output=True, text=True, errors="replace", **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]
    return done.stdout


def shell_environment():
    """In which `python` and `eclipse-predictor` are the ones under test."""
    return os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def program_output(own_sources, *own_flags):
    """Built with the core as the porting guide says."""
    core = ROOT / "c_core"
    sources = [*own_sources, *core.glob("src/*.c")]
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["-std=c99", "-ffp-contract=off", "-Wall", "-Werror", f"-I{core / 'include'}"]
        run("cc", *flags, *own_flags, *sources, "-lm", "-o", f"{scratch}/example")
        return run(f"{scratch}/example")


def fuzz(sources, includes, folder, seeds=(), runs=15000):
    """Runs a libFuzzer target under the sanitizers: a set number of inputs, or FUZZ_SECONDS."""
    need("clang")
    checks = "-fsanitize=fuzzer,address,undefined,float-cast-overflow,float-divide-by-zero"
    resources = Path(run("clang", "--print-resource-dir").strip())
    if not list(resources.glob("lib/*/*fuzzer*")):
        lacking("clang's fuzzer library")
    flags = [checks, "-fno-sanitize-recover=all", "-O1", "-g", "-ffp-contract=off"]
    run(
        "clang", *flags, *(f"-I{path}" for path in includes), *sources, "-lm", "-o", folder / "fuzz"
    )
    (folder / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_bytes(seed)
    seconds = os.environ.get("FUZZ_SECONDS")
    length = [f"-max_total_time={seconds}"] if seconds else [f"-runs={runs}", "-seed=1"]
    line = [folder / "fuzz", "corpus", "-timeout=20", *length]
    done = subprocess.run(line, capture_output=True, text=True, errors="replace", cwd=folder)
    print(done.stderr[-300:])
    assert done.returncode == 0, done.stderr[-6000:]
    return int(re.findall(r"cov: (\d+)", done.stderr)[-1])
