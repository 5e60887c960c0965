"""`python -m freezing COMMIT`, in `tests`: freezes the installed checkout as a release."""

import argparse
import hashlib
import json
import shutil

from freezing import (
    c_headers,
    command_flags,
    command_outputs,
    python_calls,
    python_names,
    stored_formats,
)
from predictor.conformance import vectors
from support.tools import DATA, ROOT, example_output

PARTS = (python_names, python_calls, command_flags, command_outputs, c_headers, stored_formats)


def freeze(folder):
    shutil.copy(vectors.SHIPPED, folder)
    example = folder / "example"
    example.mkdir()
    for source in (ROOT / "c_core/examples").glob("*.c"):
        shutil.copy(source, example)
    (example / "output.txt").write_text(example_output(example))
    for part in PARTS:
        name = part.__name__.split(".")[-1]
        (folder / f"{name}.json").write_text(json.dumps(part.describe(), indent=1) + "\n")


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
