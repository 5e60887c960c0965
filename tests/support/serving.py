"""A simulation that serves a ground system."""

import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served(*arguments, **options):
    """The process, and the first port that it names."""
    line = [sys.executable, "-P", "-m", "predictor", "simulate", *map(str, arguments)]
    pipe = subprocess.PIPE
    with subprocess.Popen(line, stdout=pipe, stderr=pipe, text=True, **options) as process:
        try:
            said = process.stderr.readline()
            address = re.search(r"127\.0\.0\.1:(\d+)", said)
            assert address, said
            yield process, int(address[1])
        finally:
            process.terminate()
