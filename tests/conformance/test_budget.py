"""What `budget` makes of its measurements. test_targets.py takes the real ones."""

import argparse
from dataclasses import fields

import pytest

from predictor.cli import budget as command
from predictor.conformance import budget, effort, footprint, protocol, vectors
from predictor.definitions.constants import MOTION_FULL, MOTION_KEPLER, SHADOW_REAL


@pytest.mark.parametrize(("excess", "status"), [(0, 0), (1, 1)])
def test_one_byte_over_a_limit_fails(excess, status, monkeypatch, capsys):
    share = footprint.Share(budget.FLASH + excess, 1, 1, ["ecl_step"])
    memory = footprint.Footprint(share, share, 1, 1, 1, ["memcpy"], 0)
    work = effort.Effort(*[effort.Cost("a vector", 1, 1, 1)] * len(fields(effort.Effort)))
    monkeypatch.setattr(footprint, "measure", lambda _: memory)
    monkeypatch.setattr(effort, "measure", lambda *_: work)
    parser = argparse.ArgumentParser()
    command.configure(parser)
    assert command.run(parser.parse_args(["--target", "cortex-m4"])) == status
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines if "EXCEEDED" in line] == ["flash"] * excess


def test_the_day_that_is_counted_is_a_whole_day_of_the_model_asked_for():
    (low,) = (vector for vector in vectors.load() if vector.name == "Earth 8x8")
    assert effort._forces(low) == (MOTION_FULL, 8)
    lines = map(protocol.decode, effort._whole_day(low, MOTION_KEPLER, SHADOW_REAL))
    ((start, stop, _, motion, shadow, *_),) = (n for verb, n, _ in lines if verb == "request")
    assert (stop - start, motion, shadow) == (86400, MOTION_KEPLER, SHADOW_REAL)


def test_the_stack_is_that_of_the_deepest_path():
    listing = """
00000000 <top>:
   0:\tb510      \tpush\t{r4, lr}
   2:\tf000 f805 \tbl\t10 <shallow>
   6:\tf000 f80b \tbl\t20 <deep>

00000010 <shallow>:
  10:\tb082      \tsub\tsp, #8

00000020 <deep>:
  20:\tb570      \tpush\t{r4, r5, r6, lr}
  22:\tb090      \tsub\tsp, #64\t@ 0x40
"""
    assert footprint.deepest_stack(listing, ["top"]) == (8 + 16 + 64, ["top", "deep"])
