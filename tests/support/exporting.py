"""What the tests of `export` share."""

import os
import re
import shutil
import sys
import sysconfig

from predictor.native import _core
from support.tools import ROOT, run

MINGW = "x86_64-w64-mingw32-gcc"
# With -Werror.
STRICT = ["-std=c99", *re.findall(r"-W[a-z-]+", (ROOT / "c_core/CMakeLists.txt").read_text())]


def run_installed(folder, *arguments):
    """The command from a package laid out as in a wheel, with no checkout and no compiler."""
    package = shutil.copytree(ROOT / "predictor", folder / "predictor")
    shutil.copy(_core.__file__, package / "native")
    (folder / "firmware_sim").symlink_to(ROOT / "firmware_sim")
    shipped = re.search(r"install\(DIRECTORY([^)]*)DEST", (ROOT / "CMakeLists.txt").read_text())
    for name in shipped[1].split():
        shutil.copytree(ROOT / name, package / name)
    path = os.pathsep.join([str(folder), sysconfig.get_path("purelib")])
    # -S keeps the editable installation from leading back to the checkout.
    line = [sys.executable, "-S", "-m", "predictor", *arguments]
    return run(*line, cwd=folder, env={"PYTHONPATH": path, "PATH": str(folder)})
