"""The releases that are frozen in tests/data."""

import json

import pytest

from support.tools import DATA

RELEASES = sorted((DATA / "releases").glob("*"))


def each_release_with(pattern):
    """A test's mark. An early release lacks the parts that came after it."""
    releases = [release for release in RELEASES if any(release.glob(pattern))]
    assert releases, pattern
    return pytest.mark.parametrize("release", releases, ids=lambda release: release.name)


each_release = each_release_with("*")


def frozen(release, part):
    """What the module `part` of tests/freezing said of it."""
    return json.loads((release / f"{part}.json").read_text())
