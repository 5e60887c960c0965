"""The proof of the code that reads bytes from the ground, and faults that it must find."""

import os
import re
import shutil
import subprocess

import pytest

from support.tools import ROOT, need


def prove(*arguments):
    # .ci/run gives the reason where Debian has no Frama-C. Anywhere else, CI must run the proof.
    if reason := os.environ.get("NO_PROOF"):
        pytest.skip(reason)
    need("frama-c", "z3", "cvc4")
    line = [ROOT / "scripts" / "prove", "--bits", "32", *arguments]
    return subprocess.run(line, capture_output=True, text=True)


def faults_after(change, tree, *arguments):
    """What the proof says of a copy of the sources with one change."""
    file, right, wrong = change
    for folder in ("c_core", "firmware_sim/flight", "tools/proof"):
        shutil.copytree(ROOT / folder, tree / folder)
    text = (tree / file).read_text()
    assert text.count(right) == 1
    (tree / file).write_text(text.replace(right, wrong))
    done = prove("--tree", tree, *arguments)
    assert done.returncode == 1, done.stdout + done.stderr
    return done.stdout.splitlines()[1:]


@pytest.mark.slow
@pytest.mark.parametrize("part", ["tables", "tle", "packets"])
def test_no_input_causes_a_run_time_error(part):
    done = prove("--part", part)
    print(done.stdout)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.startswith(f"{part}, 32 bits: proved")


@pytest.mark.slow
def test_a_record_too_many_fails_the_proof(tmp_path):
    change = "c_core/src/ecl_table_check.c", "index < open", "index <= open"
    faults = faults_after(change, tmp_path, "--part", "tables", "--function", "ecl_check_table")
    assert "open goal: ecl_check_table_call_ecl_table_verify_requires" in faults


@pytest.mark.slow
def test_a_column_too_many_fails_the_proof(tmp_path):
    change = "c_core/navigation/ecl_tle.c", "k < LINE_LENGTH", "k <= LINE_LENGTH"
    faults = faults_after(change, tmp_path, "--part", "tle")
    assert re.fullmatch(r"alarm: .*ecl_tle.c:\d+ out of bounds read.*line \+ k.*", faults[0])


@pytest.mark.slow
def test_a_byte_too_many_fails_the_proof(tmp_path):
    change = "firmware_sim/flight/link.c", "length < MAX_COMMAND", "length <= MAX_COMMAND"
    faults = faults_after(change, tmp_path, "--part", "packets", "--function", "link_receive")
    # One for each arm of the conditional that is stored.
    goal = "open goal: link_receive_assert_rte_index_bound"
    assert sorted(faults) == [goal, f"{goal}_2"]


@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        ("requires size > size;", "contradiction: typed_link_crc_wp_smoke_default_requires"),
        (r"admit requires \false;", "assumed, but not declared: "),
    ],
)
def test_an_empty_proof_is_refused(tmp_path, wrong, fault):
    right = "assigns \\nothing; */\nuint16_t link_crc"
    change = "firmware_sim/flight/link.c", right, f"{wrong} {right}"
    faults = faults_after(change, tmp_path, "--part", "packets", "--function", "link_crc")
    assert [line for line in faults if line.startswith(fault)] != []


def test_a_callee_with_no_body_is_not_taken_on_trust(tmp_path):
    right = "uint32_t sum = crc;"
    change = "firmware_sim/flight/link.c", right, f"{right} port_send(bytes, size);"
    assert "no function 'port_send'" in "".join(faults_after(change, tmp_path, "--part", "packets"))
