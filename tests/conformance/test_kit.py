"""The kit catches faults, says where they are, and survives whatever it is pointed at."""

import json
import shlex
import shutil
import sys
from xml.etree import ElementTree

import pytest

from predictor import Status
from predictor.c_build.sources import CORE
from predictor.c_build.toolchains import HOSTS
from predictor.conformance import protocol, vectors
from predictor.conformance.targets import RUNNER
from support.tools import command, need, refusal

FAULTS = {
    "no light time": ("shadow", "geometry->range * (1.0 / ECL_LIGHT_SPEED)", "0.0"),
    "a spherical Earth": ("shadow", "(ECL_EARTH_RADIUS - ECL_EARTH_POLAR) /", "0.0 /"),
    "no search between samples": ("search", "(search->width > 1u)", "(search->width > TICKS)"),
    "a flipped sign": ("geometry", "- (geometry->reach * sine)", "+ (geometry->reach * sine)"),
    "drag that pushes": ("forces", "acceleration, -rate,", "acceleration, rate,"),
    "sunlight that pulls": ("forces", "ECL_SUN_GM - push", "ECL_SUN_GM + push"),
    "a field that turns backward": (
        "ephemeris_cache",
        "ecl_cross(y, pole, x)",
        "ecl_cross(y, x, pole)",
    ),
    "one disc for two": ("sunlight", "return ecl_atan2(", "return 0 * ecl_atan2("),
    "no light time to the limb": ("shadow", "(-1.0 / ECL_LIGHT_SPEED)", "0.0"),
    "two lights that only multiply": ("real", "(sharpness * overlap)", "(0 * sharpness * overlap)"),
    "no search for a threshold": ("search", "(scene->threshold <= 0.0) ||", "true ||"),
}


def built_with(tmp_path, module, old, new):
    need("gcc")
    for folder in ("src", "include"):
        shutil.copytree(CORE / folder, tmp_path / folder)
    path = tmp_path / "src" / f"ecl_{module}.c"
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))
    return shlex.quote(str(HOSTS["gcc -O0"].build(RUNNER, tmp_path)))


def python(script):
    return shlex.join([sys.executable, "-uc", script])


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_seeded_fault_fails(fault, tmp_path):
    done = command("conformance", "--exec", built_with(tmp_path, *FAULTS[fault]))
    assert done.returncode == 1
    assert done.stdout.startswith("FAIL ")
    assert "no 'status' line" not in done.stdout


@pytest.mark.slow
def test_other_rounding_passes_within_tolerance_but_not_bit_for_bit(tmp_path):
    program = built_with(tmp_path, "step_size", "USUAL_SWEEP 0.5", "USUAL_SWEEP 0.4")
    assert command("conformance", "--exec", program).returncode == 0
    options = (
        "conformance",
        "--exec",
        program,
        "--level",
        "exact",
        "--only",
        "low orbit",
        "--format",
    )
    text, as_json, as_junit = (command(*options, form).stdout for form in ("text", "json", "junit"))
    (vector,) = json.loads(as_json)["runs"][0]["vectors"]
    assert vector["first_difference"].startswith("step 10 (finish), place 1: ")
    assert vector["first_difference"] in text
    assert ElementTree.fromstring(as_junit).find(".//failure").get("message") in text


@pytest.mark.slow
def test_a_port_of_the_first_release_is_judged_on_what_it_has(tmp_path):
    program = built_with(tmp_path, "request", "> (uint32_t)ECL_SHADOW_REAL", "> 2u")
    text, as_json, as_junit = (
        command("conformance", "--exec", program, "--format", form)
        for form in ("text", "json", "junit")
    )
    newer = [vector.name for vector in vectors.load() if vector.needs]
    assert text.returncode == 0
    assert "70 of 70 vectors pass" in text.stdout
    assert "skipped, because it lacks revision 2" in text.stdout
    assert [vector["name"] for vector in json.loads(as_json.stdout)["runs"][0]["skipped"]] == newer
    assert len(ElementTree.fromstring(as_junit.stdout).findall(".//skipped")) == len(newer)
    assert command("conformance", "--exec", program, "--only", "threshold").returncode == 1


def test_the_vectors_cover_every_status_shadow_and_motion():
    lines = [line for v in vectors.load() for s in v.steps for line in (s.line, *s.answers)]
    said = [protocol.decode(line)[:2] for line in lines]
    assert {numbers[0] for verb, numbers in said if verb == "status"} == set(Status) - {
        Status.ERROR_LEFT_OUT
    }
    assert {tuple(n[4:]) for verb, n in said if verb == "event"} == {
        (b, k) for b in (0, 1) for k in (1, 2, 3)
    }
    assert {tuple(n[2:4]) for verb, n in said if verb == "request"} >= {
        (c, m) for c in (0, 1) for m in (0, 1, 2)
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("import sys; sys.exit('no licence')", "exit status 1): no licence"),
        ("import time; time.sleep(99)", "no 'ready 1' line within 3 s"),
        ("print('ready 1')\nwhile 1: print('x' * 99)", "no 'status' line"),
        (
            "print('ready 1')\nwhile input(): print('event \\x1b<&> 1\\nstatus 0')",
            "cannot read 'event \\x1b<&> 1'",
        ),
        ("print('ready 1')\nwhile input(): print('status 0')", "status 0 (OK) came in its place"),
    ],
)
def test_a_broken_implementation_is_reported(script, cause):
    options = ("--only", "low orbit", "--timeout", 3, "--format", "junit")
    done = command("conformance", "--exec", python(script), *options)
    assert (done.returncode, done.stderr) == (1, "")
    assert cause in ElementTree.fromstring(done.stdout).find(".//failure").get("message")


@pytest.mark.slow
def test_bad_arguments(tmp_path):
    assert "cannot run absent" in refusal("conformance", "--exec", "absent")
    assert "cannot read the command" in refusal("conformance", "--exec", "'")
    assert "no vector's name" in refusal("conformance", "--target", "python", "--only", "?")
    assert "not installed" in refusal(
        "conformance", "--target", "sparc", env={"PATH": str(tmp_path)}
    )
    text = vectors.SHIPPED.read_text()
    for content, cause in (
        (text[:999], "not a vector file"),
        (text.replace('"version": 2', '"version": 3'), "version 3"),
        (text.replace('"real sunlight"]', '"magic"]'), "a vector needs"),
    ):
        (tmp_path / "v").write_text(content)
        assert cause in refusal("conformance", "--target", "python", "--vectors", tmp_path / "v")
