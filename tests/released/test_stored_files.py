"""What users stored with a release opens whole."""

import gzip
import hashlib
import json

import pytest

import predictor
from firmware_sim.runs import recording
from freezing import flight_storage, service_records, stored_formats
from freezing.facts import broken
from predictor.conformance import vectors
from predictor.native import core
from support.messages import SEGMENT
from support.on_board import FIVE_MINUTES_BEFORE, Spacecraft, low_truth
from support.orbits import EXAMPLE
from support.releases import RELEASES, each_release, each_release_with, frozen
from support.tools import DATA, command, need, slow


def test_nothing_that_is_frozen_has_been_changed_or_taken_away():
    listed = [line.split() for line in (DATA / "SHA256SUMS").read_text().splitlines()]
    for digest, name in listed:
        assert hashlib.sha256((DATA / name).read_bytes()).hexdigest() == digest, name
    assert {"f75e762", "cad0de1"} <= {release.name for release in RELEASES}
    held = {path for release in RELEASES for path in release.rglob("*") if path.is_file()}
    assert held <= {DATA / name for _, name in listed}


@each_release
def test_scenarios_and_vectors_mean_what_they_did(release):
    files = frozen(release, "stored_formats")
    assert broken(files, stored_formats.describe(files)) == []


@each_release
@pytest.mark.parametrize("target", [slow("host"), "python"])
def test_every_released_vector_passes_within_tolerance(release, target):
    if target == "host":
        need("cc")
    path = release / "vectors.json"
    options = ("--level", "tolerance", "--vectors", path, "--format", "json")
    runs = json.loads(command("conformance", "--target", target, *options).stdout)["runs"]
    wanted = [
        (vector["name"], None)
        for vector in json.loads(path.read_text())["vectors"]
        if target == "host" or vectors.LAYERS not in vector.get("needs", ())  # They have no twin.
    ]
    assert runs
    for run in runs:
        assert [(v["name"], v["first_difference"]) for v in run["vectors"]] == wanted


def test_tables_of_version_1_still_open():
    stored = {
        name: (DATA / f"{name}_v1.bin").read_bytes() for name in ("ephemeris", "gravity", "states")
    }
    assert [core.check_table(table) for table in stored.values()] == [0, 0, 0]
    wanted = [event.start for event in predictor.predict(EXAMPLE).events]
    for engine in ("c", "python"):
        tables = {name: stored[name] for name in ("ephemeris", "gravity")}
        found = predictor.predict(EXAMPLE, engine=engine, **tables)
        assert [event.start for event in found.events] == pytest.approx(wanted, abs=1e-3, rel=0)
    states = core.read_samples(stored["states"], 0, 0, 999)[1]["state"]
    assert states["time"] == pytest.approx(SEGMENT.times, abs=1e-6, rel=0)
    assert states["position"] == pytest.approx(SEGMENT.positions, abs=1e-9)
    assert states["velocity"] == pytest.approx(SEGMENT.velocities, abs=1e-9)


def test_a_schedule_of_version_1_still_opens():
    today = command("predict", "--example", "--hours", 2, "--format", "json").stdout
    done = command("compare", DATA / "schedule_v1.json", "-", "--format", "json", input=today)
    assert (done.returncode, json.loads(done.stdout)["edges"]) == (0, 6)


def test_a_scenario_of_version_1_still_runs():
    done = command("simulate", DATA / "scenario_v1.toml", "--hours", 0.6, "--format", "json")
    summary = json.loads(done.stdout)
    assert summary["events"]["clock_jumped"] == 1
    assert [fault["kind"] for fault in summary["faults"] if fault["reported"]] == [
        *("bit-flip", "corrupt-packets", "reset-in-upload", "clock-jump")
    ]


def test_a_recording_of_version_1_still_opens():
    """It need not replay identically: a corrected prediction is other bytes."""
    path = DATA / "recording_v1.gz"
    header, *lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    stored = json.loads(header)["summary"]
    assert recording.load(path) == (stored, [(s[0] == ">", bytes.fromhex(s[1:])) for s in lines])
    shown = json.loads(command("simulate", "--replay", path, "--format", "json").stdout)
    assert shown.items() > stored.items()


def test_a_saved_record_of_version_1_still_opens():
    """It holds an estimate, elements, a planned burn and a fired trigger."""
    record = (DATA / "service_record_v1.bin").read_bytes()
    craft = Spacecraft(low_truth(), triggers=[FIVE_MINUTES_BEFORE])
    craft.now += 1800
    craft.restart(record)
    assert craft.service.save() == (0, record)
    assert craft.run(400).reason == "RESTARTED"
    assert craft.run(30, fix_every=30).is_trusted
    assert craft.worst_share() < 1


def assert_same_knowledge(found, wanted):
    """A corrected prediction may move a time a little. Losing the burn would move one by 10 s."""
    assert found.keys() == wanted.keys() != set()
    for name, knowledge in wanted.items():
        times = pytest.approx(knowledge["times"], abs=0.5, rel=0)
        assert found[name] == knowledge | {"times": times}, name


@each_release_with("service_records.json")
def test_the_service_knows_what_it_saved(release):
    assert_same_knowledge(service_records.describe(release), frozen(release, "service_records"))


@pytest.mark.slow
@each_release_with("flight_storage.json")
def test_the_application_knows_what_it_stored(release):
    need("gcc")
    assert_same_knowledge(flight_storage.describe(release), frozen(release, "flight_storage"))
