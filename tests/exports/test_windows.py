"""The C compiles and links for Windows. Nothing here runs it."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from predictor.exports import fmu
from support.exporting import MINGW, STRICT
from support.tools import ROOT, need, run

pytestmark = pytest.mark.slow

OBJDUMP = MINGW.replace("gcc", "objdump")


def test_the_library_and_its_runner(tmp_path):
    need("cmake", MINGW, OBJDUMP)
    options = ["-DCMAKE_SYSTEM_NAME=Windows", f"-DCMAKE_C_COMPILER={MINGW}"]
    run("cmake", "-S", ROOT / "c_core", "-B", tmp_path, *options, "-DCMAKE_C_FLAGS_RELEASE=-O0")
    runner = "conformance_runner_of_layers"
    said = run("cmake", "--build", tmp_path, "--target", runner, "--verbose")
    assert "-Wconversion" in said
    assert "-Werror" in said
    assert "pei-x86-64" in run(OBJDUMP, "-f", tmp_path / "conformance" / f"{runner}.exe")


def test_the_fmus_sources(tmp_path):
    need(MINGW, OBJDUMP)
    ZipFile(BytesIO(fmu.archive(None))).extractall(tmp_path)
    run(MINGW, *STRICT, "-shared", *tmp_path.glob("sources/*.c"), "-o", tmp_path / "unit.dll")
    table = run(OBJDUMP, "-p", tmp_path / "unit.dll")
    assert len(set(re.findall(r" (fmi2\w+)$", table, re.M))) == 34  # All, for co-simulation.
