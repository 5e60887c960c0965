"""The releases that are frozen in tests/data."""

import json

import pytest

from support.tools import DATA

RELEASES = sorted((DATA / "releases").glob("*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def frozen(release, part):
    """What the module `part` of tests/freezing said of it."""
    return json.loads((release / f"{part}.json").read_text())
