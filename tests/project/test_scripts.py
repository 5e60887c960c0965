"""The tiers of tests choose what they say, and the benchmarks start."""

import shutil
import sys

import pytest

from support.tools import ROOT, run

_TESTS = """
import pytest
def test_brief(): ...
@pytest.mark.slow
def test_long(): ...
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "chosen"),
    [
        ([], {"brief", "long"}),
        (["--quick"], {"brief"}),
        (["--quick", "tests/test_both.py"], {"brief", "long"}),
        (["--quick", "-k", "long"], {"long"}),
    ],
)
def test_the_quick_tier_leaves_out_slow_tests_unless_they_are_named(arguments, chosen, tmp_path):
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/test_both.py").write_text(_TESTS)
    for name in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    listing = run(sys.executable, "-m", "pytest", "--collect-only", "-q", *arguments, cwd=tmp_path)
    assert {line.split("::test_")[1] for line in listing.splitlines() if "::" in line} == chosen


def test_the_benchmarks_start_without_the_test_runner():
    """Their extra does not install it."""
    script = "import sys; sys.modules['pytest'] = None; import benchmarks.__main__"
    assert "against_heyoka" in run(sys.executable, "-c", script, "--help", cwd=ROOT / "tests")
