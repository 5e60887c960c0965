"""A program that was written against a release keeps working."""

import re

import pytest

from freezing import c_headers, command_flags, command_outputs, python_calls, python_names
from freezing.facts import broken
from support.releases import RELEASES, each_release, frozen
from support.tools import example_output, need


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
        pytest.param(line, facts, id=re.sub(r"eclipse-predictor | --format \w+", "", line)[:40])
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


@each_release
def test_the_released_example_builds_and_says_the_same(release):
    """It prints whole seconds, so a change in the last bits can move a number by one."""
    need("cc")
    texts = example_output(release / "example"), (release / "example/output.txt").read_text()
    found, wanted = ([re.split(r"(\d+)", line) for line in text.splitlines()] for text in texts)
    assert [words[::2] for words in found] == [words[::2] for words in wanted]
    # The first line says when the prediction finished, which is no part of the result.
    for ours, theirs in zip(found[1:], wanted[1:], strict=True):
        assert [*map(int, ours[1::2])] == pytest.approx([*map(int, theirs[1::2])], abs=1, rel=0)
