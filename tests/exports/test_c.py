"""`export c`: the library as one file is the same library."""

import re
import shutil
from dataclasses import replace

import pytest

from predictor.c_build.sources import CORE
from predictor.c_build.toolchains import CROSS, HOSTS
from predictor.conformance import budget, footprint, vectors
from predictor.conformance.judging import judge
from predictor.conformance.targets import RUNNER
from support.exporting import STRICT, run_installed
from support.tools import command, need, refusal, run, slow


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vendor") / "new" / "include"
    done = command("export", "c", "-o", folder)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    return folder


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def compiled(chain, exported, folder):
    need(chain.compiler, *chain.emulator.split()[:1])
    line = [*chain.compile_line(exported.parent), *STRICT, "-c", exported / "ecl.c"]
    run(*line, "-o", folder / "ecl.o")
    return folder / "ecl.o"


def verdicts_of(chain, exported, library):
    chain = replace(chain, flags=f"{chain.flags} -DRUNNER_LAYERS")
    sources = [*RUNNER, *CORE.glob("conformance/layers/*.c"), library]
    runner = chain.build(sources, core=exported.parent)  # That has the headers, and no `src`.
    return list(judge(vectors.load(), chain.command(runner), "exact", 60))


def assert_all_pass(verdicts):
    assert len(verdicts) == len(vectors.load())
    assert [verdict for verdict in verdicts if verdict.difference or verdict.lacking] == []


def test_it_is_one_file_and_the_headers(exported):
    files = contents(exported)
    text = files.pop("ecl.c").decode()
    assert files == contents(CORE / "include")
    assert re.findall(r'#include "(.*)"', text) == ["ecl_service.h"]
    layers = [path for name in ("src", "navigation", "service") for path in (CORE / name).iterdir()]
    parts = re.findall(r"^/\* =+ (\S+) =+ \*/$", text, re.M)
    assert sorted(parts) == sorted(str(path.relative_to(CORE)) for path in layers)


def test_an_installation_writes_the_same_bytes(exported, tmp_path):
    run_installed(tmp_path, "export", "c", "-o", "vendor")
    assert contents(tmp_path / "vendor") == contents(exported)


@pytest.mark.parametrize("host", ["gcc -O2", slow("clang -O0")])
def test_the_host_gives_the_same_bits(host, exported, tmp_path):
    assert_all_pass(verdicts_of(HOSTS[host], exported, compiled(HOSTS[host], exported, tmp_path)))


@pytest.mark.slow
def test_the_cortex_m4_gives_the_same_bits_within_the_budget(exported, tmp_path):
    chain = CROSS["cortex-m4"]
    library = compiled(chain, exported, tmp_path)
    assert_all_pass(verdicts_of(chain, exported, library))
    core, whole = (
        footprint._share(chain, [library], footprint._public_functions(*headers), "1")
        for headers in (["ecl.h"], ["ecl.h", "ecl_navigation.h", "ecl_service.h"])
    )
    print(core, whole, sep="\n")
    assert 1000 < core.stack <= budget.STACK
    assert core.stack < whole.stack <= budget.ALL_LAYERS_STACK
    assert budget.FLASH / 2 < core.flash <= budget.FLASH
    assert core.flash < whole.flash <= budget.ALL_LAYERS_FLASH


@pytest.mark.parametrize("option", [*footprint._SMALLEST_FLAGS, "-DECL_INTEGER_SQRT"])
def test_each_option_builds_clean(option, exported):
    need("clang")
    line = ["clang", *STRICT, option, exported / "ecl.c"]
    assert run(*line, "-E") != run("clang", "-std=c99", "-E", exported / "ecl.c")
    run(*line, "-fsyntax-only")


def test_the_smallest_build_flies_the_example(exported, tmp_path):
    need("gcc")
    sources = [exported / "ecl.c", *CORE.glob("examples/*.c")]
    flags = [*STRICT, *footprint._SMALLEST_FLAGS, "-I", exported]
    run("gcc", *flags, *sources, "-lm", "-o", tmp_path / "example")
    assert "prediction finished: success" in run(tmp_path / "example")


def test_other_files_stay_and_old_ones_are_replaced(exported, tmp_path):
    (tmp_path / "mine.c").write_text("mine")
    (tmp_path / "ecl.c").write_text("old")
    assert command("export", "c", "-o", tmp_path).returncode == 0
    assert contents(tmp_path) == contents(exported) | {"mine.c": b"mine"}


def test_a_refusal_replaces_nothing(tmp_path):
    (tmp_path / "ecl.c").write_text("old")
    assert "cannot make the folder" in refusal("export", "c", "-o", tmp_path / "ecl.c")
    (tmp_path / "ecl_service.h").mkdir()
    assert "ecl_service.h" in refusal("export", "c", "-o", tmp_path)
    shutil.rmtree(tmp_path / "ecl_service.h")
    (tmp_path / "ecl_service.h").symlink_to("/dev/full")
    assert "No space left" in refusal("export", "c", "-o", tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["ecl.c", "ecl_service.h"]
    assert (tmp_path / "ecl.c").read_text() == "old"
