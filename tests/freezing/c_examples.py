"""The C examples, built as the porting guide says."""

import shutil

from predictor.c_build.sources import layer_sources
from support.tools import ROOT, program_output

CUBESATS = ("with_receiver", "with_tle")


def task_output(folder):
    return program_output(folder.glob("*.c"))


def cubesat_output(folder, name):
    own = [folder / f"cubesat/{stem}.c" for stem in (name, "hardware")]
    return program_output([*own, *folder.glob("*_table.c"), *layer_sources()])


def store(release):
    folder = release / "example"
    shutil.copytree(ROOT / "c_core/examples", folder, ignore=shutil.ignore_patterns("*.txt"))
    (folder / "output.txt").write_text(task_output(folder))
    for name in CUBESATS:
        (folder / f"cubesat/{name}.txt").write_text(cubesat_output(folder, name))
