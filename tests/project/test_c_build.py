"""The core builds, tests and installs with no Python."""

import re
import subprocess
import tomllib

from support.tools import ROOT, lacking, need, run

CORE = ROOT / "c_core"


def test_the_header_cmake_and_the_package_have_one_version():
    header = (CORE / "include/ecl.h").read_text()
    macros = dict(re.findall(r"^#define ECL_VERSION_(\w+) (\d+)$", header, re.M))
    version = "{MAJOR}.{MINOR}.{PATCH}".format(**macros)
    assert version == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert f"project(ecl VERSION {version} " in (CORE / "CMakeLists.txt").read_text()


def test_ctest_under_the_sanitizers(tmp_path):
    need("cmake", "cc")
    probe = ["cc", "-fsanitize=address,undefined", "-xc", "-", "-o", tmp_path / "probe"]
    if subprocess.run(probe, input=b"int main(void) { return 0; }").returncode:
        lacking("the compiler's sanitizer library")
    run("cmake", "-S", CORE, "-B", tmp_path, "-DECL_SANITIZE=ON", "-DCMAKE_C_FLAGS_RELEASE=-O1")
    run("cmake", "--build", tmp_path)
    assert "100% tests passed" in run("ctest", "--test-dir", tmp_path, "--output-on-failure")


def test_another_project_finds_the_installed_library(tmp_path):
    need("cmake", "cc")
    run("cmake", "-S", ROOT, "-B", tmp_path / "build", "-DECL_BUILD_TESTS=OFF")
    run("cmake", "--build", tmp_path / "build")
    run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    sources = " ".join(f'"{path}"' for path in (CORE / "examples").glob("*.c"))
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(user C)\nfind_package(ecl REQUIRED)\n"
        f"add_executable(user {sources})\ntarget_link_libraries(user ecl::ecl)\n"
    )
    run("cmake", "-S", tmp_path, "-B", tmp_path / "user", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix")
    run("cmake", "--build", tmp_path / "user")
    assert "prediction finished: success" in run(tmp_path / "user" / "user")
