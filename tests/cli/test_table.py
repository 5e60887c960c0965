import subprocess

import pytest

import predictor
from predictor.native import core
from support.messages import OEM, SEGMENT
from support.tools import command, need, refusal

SPAN = ("--start", "2026-08-12", "--hours", 24)


def test_written_tables_give_the_same_prediction(tmp_path):
    command("table", "ephemeris", *SPAN, "-o", tmp_path / "sky")
    command("table", "gravity", "earth", "--degree", 4, "-o", tmp_path / "field")
    run = command(
        "predict", "--example", "--ephemeris", tmp_path / "sky", "--gravity", tmp_path / "field"
    )
    assert run.stdout == command("predict", "--example", "--degree", 4).stdout != ""


def test_the_c_array_holds_the_same_bytes(tmp_path):
    need("cc")
    command("table", "gravity", "moon", "-o", tmp_path / "field.c", "--symbol", "field")
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\n#include "field.c"\n'
        "int main(void) { return !fwrite(field, 1, field_size, stdout); }"
    )
    subprocess.run(["cc", "-Wall", "-Werror", "main.c"], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "a.out"]) == predictor.gravity_table("moon")


def test_a_table_of_states(tmp_path):
    command("table", "states", "-", "-o", tmp_path / "states", input=OEM)
    status, samples = core.read_samples((tmp_path / "states").read_bytes(), 0, 0, 999)
    assert status == 0
    assert samples["state"]["position"] == pytest.approx(SEGMENT.positions, abs=1e-9)


def test_a_failure_leaves_the_old_file(tmp_path):
    old = tmp_path / "table.c"
    old.write_text("old")
    assert "not a C identifier" in refusal("table", "gravity", "moon", "-o", old, "--symbol", "a b")
    assert "cannot write" in refusal("table", "gravity", "moon", "-o", tmp_path / "no" / "table")
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])
