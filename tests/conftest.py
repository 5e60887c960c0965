import os

import pytest
from hypothesis import HealthCheck, settings

os.environ["ECL_WERROR"] = "1"
# The workers fill every core, so a pool of threads in each command only spins.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=3000, print_blob=True, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="leave out the slow tests, unless any tests are named"
    )


def _names_tests(config):
    is_default = config.args_source == pytest.Config.ArgsSource.TESTPATHS
    return bool(config.option.keyword or config.option.markexpr or not is_default)


def pytest_collection_modifyitems(config, items):
    if config.option.quick and not _names_tests(config):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    # These files hold tests of minutes, which leave the other cores idle if they come last.
    items.sort(key=lambda item: item.path.name not in ("test_proof.py", "test_c_build.py"))
