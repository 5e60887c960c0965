"""The core builds, tests and installs with no Python."""

import graphlib
import re
import subprocess
import tomllib

import pytest

from predictor.c_build.sources import core_sources, layer_sources
from predictor.c_build.toolchains import HOSTS
from support.tools import ROOT, lacking, need, program_output, run, slow

CORE = ROOT / "c_core"


def test_the_header_cmake_and_the_package_have_one_version():
    header = (CORE / "include/ecl.h").read_text()
    macros = dict(re.findall(r"^#define ECL_VERSION_(\w+) (\d+)$", header, re.M))
    version = "{MAJOR}.{MINOR}.{PATCH}".format(**macros)
    assert version == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert f"project(ecl VERSION {version} " in (CORE / "CMakeLists.txt").read_text()


@pytest.mark.slow
def test_ctest_under_the_sanitizers(tmp_path):
    need("cmake", "cc")
    probe = ["cc", "-fsanitize=address,undefined", "-xc", "-", "-o", tmp_path / "probe"]
    if subprocess.run(probe, input=b"int main(void) { return 0; }").returncode:
        lacking("the compiler's sanitizer library")
    run("cmake", "-S", CORE, "-B", tmp_path, "-DECL_SANITIZE=ON", "-DCMAKE_C_FLAGS_RELEASE=-O1")
    run("cmake", "--build", tmp_path)
    assert "100% tests passed" in run("ctest", "--test-dir", tmp_path, "--output-on-failure")


def test_the_cores_own_arithmetic():
    """One of the C tests, for the quick tier: the host uses the integer square root in no other."""
    need("cc")
    sources = [CORE / f"tests/{name}.c" for name in ("test_math", "harness", "main")]
    output = program_output([*sources, *CORE.glob("examples/*_table.c")], f"-I{CORE}/src")
    assert re.fullmatch(r"0 of [1-9]\d* checks failed\n", output)


@pytest.mark.slow
def test_another_project_finds_the_installed_library(tmp_path):
    need("cmake", "cc")
    run("cmake", "-S", ROOT, "-B", tmp_path / "build", "-DECL_BUILD_TESTS=OFF")
    run("cmake", "--build", tmp_path / "build")
    run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    sources = " ".join(f'"{path}"' for path in (CORE / "examples").glob("*.c"))
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(user C)\nfind_package(ecl REQUIRED)\n"
        f"add_executable(user {sources})\ntarget_link_libraries(user ecl::service)\n"
    )
    run("cmake", "-S", tmp_path, "-B", tmp_path / "user", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix")
    run("cmake", "--build", tmp_path / "user")
    assert "prediction finished: success" in run(tmp_path / "user" / "user")


@pytest.mark.parametrize(("example", "warnings"), [slow("with_receiver", 2), ("with_tle", 1)])
def test_each_cubesat_is_warned_five_minutes_ahead(example, warnings):
    """Built as the porting guide says. With only a TLE, the first night confirms the clock."""
    need("cc")
    sources = [CORE / f"examples/cubesat/{name}.c" for name in (example, "hardware")]
    output = program_output([*sources, *CORE.glob("examples/*_table.c"), *layer_sources()])
    found = re.findall(r"(\d+) eclipse in (\d+) s, give or take (\d+)\n *(\d+) \(the light", output)
    assert len(found) == output.count("eclipse in") == warnings
    for said_at, wait, margin, dusk in (map(int, numbers) for numbers in found):
        assert dusk - said_at >= 300
        assert abs(said_at + wait - dusk) <= margin < 30
    assert len(sources[0].read_text().splitlines()) < 70


@pytest.mark.slow
def test_each_layer_links_without_those_after_it(tmp_path):
    need("cc")
    sources = []
    for layer in ("src", "navigation"):
        sources += CORE.glob(f"{layer}/*.c")
        flags = ["-shared", "-fPIC", "-Wl,--no-undefined", f"-I{CORE / 'include'}"]
        run("cc", *flags, *sources, "-lm", "-o", tmp_path / layer)
        assert (tmp_path / layer).exists()


def test_the_bindings_own_c_builds_without_a_warning():
    """An install must not fail on a newer compiler's warning, so they are made errors here."""
    need("gcc")
    line = [*HOSTS["gcc -O2"].compile_line(), "-Werror", f"-I{CORE}/src", f"-I{CORE}/service"]
    assert not run(*line, "-fsyntax-only", *ROOT.glob("predictor/native/*.c"))


@pytest.mark.slow
def test_no_c_files_call_each_other_in_a_circle(tmp_path):
    need("cc", "nm")
    sources = [*core_sources(), *layer_sources(), *CORE.glob("conformance/**/*.c")]
    flags = ["-DRUNNER_LAYERS", f"-I{CORE / 'include'}", f"-I{CORE / 'boards'}"]
    run("cc", *flags, "-c", *sources, cwd=tmp_path)
    listing = run("nm", "--print-file-name", "--extern-only", *tmp_path.glob("*.o"))
    symbols = re.findall(r"(\w+)\.o:\w* +(\w) (\w+)", listing)
    home = {name: file for file, kind, name in symbols if kind != "U"}
    order = graphlib.TopologicalSorter()
    for file, kind, name in symbols:
        if kind == "U" and name in home:
            order.add(file, home[name])
    files = list(order.static_order())
    assert files.index("verbs") < files.index("service_verbs") < files.index("runner")
