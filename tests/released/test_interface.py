"""A program that was written against a release keeps working."""

import re

import pytest

from freezing import (
    basilisk_class,
    c_examples,
    c_headers,
    command_flags,
    command_outputs,
    fmu_variables,
    python_calls,
    python_names,
    xtce_names,
)
from freezing.facts import broken
from support.releases import RELEASES, each_release, each_release_with, frozen
from support.tools import ROOT, need, run, slow


@each_release
def test_python_names_and_signatures(release):
    assert broken(frozen(release, "python_names"), python_names.describe()) == []


@each_release
def test_python_options_and_results(release):
    calls = frozen(release, "python_calls")
    assert broken(calls, python_calls.describe(calls)) == []


@each_release
def test_commands_and_flags(release):
    assert broken(frozen(release, "command_flags"), command_flags.describe()) == []


def command_lines():
    """Each once, with what every release that had it gave."""
    lines = {}
    for release in RELEASES:
        for line, facts in frozen(release, "command_outputs").items():
            lines.setdefault(line, []).extend(facts)
    return [
        (pytest.param if line.startswith("eclipse-predictor predict ") else slow)(
            line, facts, id=re.sub(r"eclipse-predictor | --format \w+", "", line)[:40]
        )
        for line, facts in lines.items()
    ]


@pytest.mark.parametrize(("line", "facts"), command_lines())
def test_exit_statuses_and_keys(line, facts):
    if " budget " in line:
        need("arm-none-eabi-gcc", "qemu-system-arm")
    assert broken({line: facts}, command_outputs.describe([line])) == []


@each_release
def test_c_declarations(release):
    need("cc")
    assert broken(frozen(release, "c_headers"), c_headers.describe()) == []


@pytest.mark.parametrize("header", ["ecl.h", "ecl_navigation.h", "ecl_service.h"])
def test_cpp_calls_each_function_by_its_c_name(header, tmp_path):
    need("c++", "nm")
    path = ROOT / "c_core/include" / header
    names = re.findall(r"^\w[\w *]*\b(ecl_\w+)\(", path.read_text(), re.M)
    uses = "".join(f"auto *use_{name} = {name};\n" for name in names)
    (tmp_path / "user.cpp").write_text(f'#include "{path}"\n{uses}')
    run("c++", "-Wall", "-Werror", "-c", "user.cpp", cwd=tmp_path)
    needed = run("nm", "--undefined-only", tmp_path / "user.o").split()[1::2]
    assert sorted(needed) == sorted(names) != []


@each_release_with("basilisk_class.json")
def test_the_basilisk_class(release):
    assert broken(frozen(release, "basilisk_class"), basilisk_class.describe()) == []


@each_release_with("fmu_variables.json")
def test_the_fmus_variables(release):
    assert broken(frozen(release, "fmu_variables"), fmu_variables.describe()) == []


@each_release_with("xtce_names.json")
def test_the_xtce_names(release):
    assert broken(frozen(release, "xtce_names"), xtce_names.describe()) == []


def lines_of(text):
    """Each as its words and its numbers, which alternate."""
    return [re.split(r"(\d+)", line) for line in text.splitlines()]


@pytest.mark.slow
@each_release
def test_the_released_example_builds_and_says_the_same(release):
    """It prints whole seconds, so a change in the last bits can move a number by one."""
    need("cc")
    found = lines_of(c_examples.task_output(release / "example"))
    wanted = lines_of((release / "example/output.txt").read_text())
    assert [words[::2] for words in found] == [words[::2] for words in wanted]
    # The first line says when the prediction finished, which is no part of the result.
    for ours, theirs in zip(found[1:], wanted[1:], strict=True):
        assert [*map(int, ours[1::2])] == pytest.approx([*map(int, theirs[1::2])], abs=1, rel=0)


@pytest.mark.slow
@each_release_with("example/cubesat")
@pytest.mark.parametrize("name", c_examples.CUBESATS)
def test_a_released_cubesat_builds_and_is_warned_of_the_same_eclipses(release, name):
    """A margin may change, and the warning comes earlier by that margin."""
    need("cc")
    texts = (
        c_examples.cubesat_output(release / "example", name),
        (release / f"example/cubesat/{name}.txt").read_text(),
    )
    found, wanted = ([words[::2] for words in lines_of(text)] for text in texts)
    assert [[word.strip() for word in words] for words in found] == [
        [word.strip() for word in words] for words in wanted
    ]
    ours, theirs = (re.findall(r"(\d+) eclipse in (\d+) s", text) for text in texts)
    assert theirs
    for (said_at, wait), released in zip(ours, theirs, strict=True):
        assert int(wait) >= 300
        assert abs(int(said_at) + int(wait) - sum(map(int, released))) <= 1
