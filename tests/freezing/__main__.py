"""`python -m freezing COMMIT`, in `tests`: freezes the installed checkout as a release."""

import argparse
import hashlib
import json
import shutil

from freezing import (
    basilisk_class,
    c_examples,
    c_headers,
    command_flags,
    command_outputs,
    flight_storage,
    fmu_variables,
    python_calls,
    python_names,
    service_records,
    stored_formats,
    xtce_names,
)
from predictor.conformance import vectors
from support.tools import DATA, ROOT

INTERFACES = (
    *(python_names, python_calls, command_flags, command_outputs),
    *(c_headers, basilisk_class, fmu_variables, xtce_names, stored_formats),
)


def freeze(folder):
    def write(part, facts):
        name = part.__name__.split(".")[-1]
        (folder / f"{name}.json").write_text(json.dumps(facts, indent=1) + "\n")

    shutil.copy(vectors.SHIPPED, folder)
    shutil.copytree(ROOT / "firmware_sim/scenario/shipped", folder / "scenarios")
    c_examples.store(folder)
    for part in (service_records, flight_storage):
        part.store(folder)
        write(part, part.describe(folder))
    for part in INTERFACES:
        write(part, part.describe())


def add_checksums():
    """Of the files that have none yet."""
    with open(DATA / "SHA256SUMS", "a+") as sums:
        sums.seek(0)
        listed = {"SHA256SUMS", *sums.read().split()[1::2]}
        for path in sorted(path for path in DATA.rglob("*") if path.is_file()):
            if (name := str(path.relative_to(DATA))) not in listed:
                sums.write(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {name}\n")


parser = argparse.ArgumentParser(prog="python -m freezing", description=__doc__)
parser.add_argument("commit", help="its short hash, which names the new folder")
release = DATA / "releases" / parser.parse_args().commit
if release.exists():
    parser.error(f"{release.name} is frozen already, and is never written again")
release.mkdir(parents=True)
try:
    freeze(release)
except BaseException:
    shutil.rmtree(release)
    raise
add_checksums()
