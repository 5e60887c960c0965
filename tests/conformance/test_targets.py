"""The same bits on every processor, within the budget."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from predictor import reference
from predictor.c_build.sources import CORE
from predictor.c_build.toolchains import CROSS
from predictor.conformance import effort, footprint, protocol, targets, vectors
from predictor.conformance.dialogue import Dialogue
from support.tools import command, lacking, need, run, slow


def report_of(*arguments):
    done = command(*arguments, "--format", "json")
    if "is not installed" in done.stderr:
        lacking(done.stderr.split(": ")[2].split()[0])
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("target", [n if n == "python" else slow(n) for n in targets.NAMES])
def test_every_target_gives_the_same_bits(target):
    if target == "host":
        need("gcc", "clang")
    runs = report_of("conformance", "--target", target)["runs"]
    assert [run["level"] for run in runs] == ["exact"] * (4 if target == "host" else 1)
    assert all(vector["passed"] for run in runs for vector in run["vectors"])
    # The reference is the twin of the predictor alone.
    lacks = {vector["lacking"].split(" and real")[0] for run in runs for vector in run["skipped"]}
    assert lacks == ({vectors.LAYERS} if "python" in target else set())


@pytest.mark.slow
@pytest.mark.parametrize("target", ["cortex-m4", "cortex-m7"])
def test_the_budget_is_kept(target):
    figures = report_of("budget", "--target", target)["targets"][target]
    limited = [figure for figure in figures if figure["limit"]]
    assert [figure["limit"] for figure in limited] == [
        *(40 * 1024, 4 * 1024, 1536, 150_000, 300_000, 175_000_000, 175_000_000, 100_000_000),
        *(88 * 1024, 18 * 1024, 3 * 1024, 300_000),
    ]
    assert all(figure["limit"] / 10 < figure["value"] <= figure["limit"] for figure in limited)
    value = {figure["name"]: figure["value"] for figure in figures}
    for day in ("day", "day_two_body"):
        assert value[f"{day}_real_instructions"] > value[f"{day}_instructions"]


def built_for_the_m4(source):
    """A program of one file, with the protocol's words."""
    (source.parent / "words.h").write_text((CORE / "conformance/words.h").read_text())
    return CROSS["cortex-m4"].build([source, CORE / "conformance/words.c"])


@pytest.mark.slow
def test_instructions_are_counted_exactly(tmp_path):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    (tmp_path / "loop.c").write_text(
        """#include "board.h"
        #include "words.h"
        int main(void) {
            write_text("ready 1\\n");
            for (char word[WORD_SIZE]; read_word(word) && is_word(word, "check");) {
                int32_t turns = read_integer();
                const uint32_t began = board_ticks();
                __asm__ volatile("1: subs %0, #1\\n bne 1b" : "+r"(turns) : : "cc");
                const uint32_t ticks = board_ticks() - began;
                write_text("status"); write_integer((int32_t)ticks); write_text("\\n");
            }
            return 0;
        }"""
    )
    chain = CROSS["cortex-m4"]
    program = built_for_the_m4(tmp_path / "loop.c")
    with Dialogue(chain.command(program, *effort.COUNTING), 60) as dialogue:
        ticks = [protocol.decode(dialogue.ask(f"check {n}")[0])[1][0] for n in (1, 2, 1000001)]
    counts = np.round(np.array(ticks) / effort.TICKS_PER_INSTRUCTION)
    assert (counts - counts[0]).tolist() == [0, 2, 2_000_000]


@pytest.mark.slow
def test_the_frames_read_from_machine_code_are_the_compilers(tmp_path):
    need("arm-none-eabi-gcc")
    chain = CROSS["cortex-m7"]
    run(*chain.compile_line(), "-fstack-usage", "-c", *(CORE / "src").glob("*.c"), cwd=tmp_path)
    compared = 0
    for usage in tmp_path.glob("*.su"):
        listing = run("arm-none-eabi-objdump", "-d", usage.with_suffix(".o"))
        for place, size, _ in map(str.split, usage.read_text().splitlines()):
            for code in listing.split(f" <{place.split(':')[-1]}>:\n")[1:]:
                assert int(size) <= footprint._frame(code.split("\n\n")[0]) <= int(size) + 16, place
                compared += 1
    assert compared > 120


def test_the_reference_fits_micropythons_stubs(tmp_path):
    stubs = Path(sys.prefix) / "micropython-stubs"
    if not stubs.exists():
        lacking("micropython-unix-stubs (scripts/test installs it)")
    for package in ("definitions", "reference"):
        shutil.copytree(Path(reference.__file__).parents[1] / package, tmp_path / "kit" / package)
    (tmp_path / "kit/__init__.py").touch()
    (tmp_path / "probe.py").write_text("from math import cbrt\n")  # Only CPython has it.
    line = [sys.executable, "-m", "mypy", "--strict", "--custom-typeshed-dir", stubs, "."]
    environment = os.environ | {"MYPYPATH": str(stubs)}
    said = subprocess.run(
        line, cwd=tmp_path, env=environment, capture_output=True, text=True
    ).stdout
    # The stubs have faults of their own, which are not ours to count.
    assert re.findall(r"^(probe|kit)\S*: error", said, re.M) == ["probe"], said


def test_single_precision_is_refused_at_import():
    source = ast.parse(Path(reference.__file__).read_text())
    with pytest.raises(ImportError, match="double-precision"):
        exec(compile(source, "reference", "exec"), {"float": np.float32})


@pytest.mark.slow
def test_the_soft_float_sum_is_wrong_only_where_the_docs_say(tmp_path):
    """libgcc's, on the Cortex-M4. If it is mended one day, this still passes."""
    need("arm-none-eabi-gcc", "qemu-system-arm")
    (tmp_path / "sum.c").write_text(
        """#include "words.h"
        int main(void) {
            write_text("ready 1\\n");
            for (char word[WORD_SIZE]; read_word(word) && is_word(word, "sunlit");) {
                const double first = read_real();
                write_text("seconds"); write_real(first + read_real());
                write_text("\\nstatus 0\\n");
            }
            return 0;
        }"""
    )
    chain, random = CROSS["cortex-m4"], np.random.default_rng(0)
    program = built_for_the_m4(tmp_path / "sum.c")
    with Dialogue(chain.command(program), 60) as dialogue:
        for apart, first, sign, _ in product(range(56), (1.0, 1.37), (1, -1), range(6)):
            second = sign * random.uniform(1, 2) / 2**apart
            (found,) = protocol.decode(dialogue.ask(protocol.encode("sunlit", first, second))[0])[1]
            allowed = 2**-53 if (apart, first, sign) == (33, 1.0, -1) else 0
            assert abs(found - (first + second)) <= allowed
