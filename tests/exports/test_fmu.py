"""`export fmu`, with FMPy as the bench."""

import ctypes
import re
import shutil
import zipfile
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import predictor
from predictor import Status
from predictor.cli.orbit_input import EXAMPLE
from predictor.native import navigation
from predictor.native._core import ffi, lib
from predictor.native.orbit_filter import Dynamics, Fix
from predictor.native.service import Service
from support.dynamics import product_states
from support.exporting import STRICT, run_installed
from support.on_board import EPOCH, WINDOW, low_truth
from support.orbits import orbit
from support.tools import command, lacking, need, refusal, run, shell_environment

try:
    import fmpy
    from fmpy import fmi2
    from fmpy.build import build_platform_binary
    from fmpy.fmi1 import FMICallException
    from fmpy.validation import validate_fmu
except ImportError:
    fmpy = None

DAY = 86400
UNIX_EPOCH = 1777852800.0  # EPOCH
STATE = ("x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s")
FULL, NONE = lib.ECL_TRUST_FULL, lib.ECL_TRUST_NONE


@pytest.fixture(scope="module")
def unit(tmp_path_factory):
    if fmpy is None:
        lacking("FMPy")
    need("cc")
    path = tmp_path_factory.mktemp("unit") / "eclipse.fmu"
    done = command("export", "fmu", "-o", path)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    assert "warning" not in done.stderr
    return path


@pytest.fixture(scope="module")
def unpacked(unit):
    return Path(fmpy.extract(unit, unit.with_suffix("")))


class Bench:
    """One instance, with its variables by name and all that it has logged."""

    def __init__(self, folder):
        description = fmpy.read_model_description(folder, validate=False)
        self.variables = {variable.name: variable for variable in description.modelVariables}
        self.log, self.time = [], 0.0
        self.callbacks = fmi2.fmi2CallbackFunctions()
        self.callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(
            lambda _, name, status, category, text: self.log.append((status, text.decode()))
        )
        self.fmu = fmi2.FMU2Slave(
            guid=description.guid,
            unzipDirectory=folder,
            modelIdentifier=description.coSimulation.modelIdentifier,
            instanceName="bench",
        )
        self.fmu.instantiate(callbacks=self.callbacks)

    def set(self, **values):
        for name, value in values.items():
            variable = self.variables[name]
            getattr(self.fmu, f"set{variable.type}")([variable.valueReference], [value])

    def __getitem__(self, name):
        variable = self.variables[name]
        return getattr(self.fmu, f"get{variable.type}")([variable.valueReference])[0]

    @property
    def outputs(self):
        return {name: self[name] for name, v in self.variables.items() if v.causality == "output"}

    def start(self, time=0.0, stop=None, **values):
        self.time = time
        self.fmu.setupExperiment(startTime=time, stopTime=stop)
        self.set(**values)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()
        return self

    def step(self, step, **values):
        self.set(**values)
        self.fmu.doStep(self.time, step)
        self.time += step
        return self

    def refusal(self, call, *arguments, **values):
        """The one error that it logs."""
        self.log.clear()
        with pytest.raises(FMICallException):
            call(*arguments, **values)
        ((status, text),) = self.log
        assert status == fmi2.fmi2Error
        return text


@pytest.fixture
def new_bench(unpacked):
    with ExitStack() as instances:

        def make():
            bench = Bench(unpacked)
            instances.callback(bench.fmu.freeInstance)
            return bench

        yield make


def inputs_of(row):
    return dict(zip(STATE, row, strict=True))


def worst_share(result, epoch, schedule):
    """The error of every announced edge, as a share of its margin."""
    shares = []
    for edge, side in (("entry", "start"), ("exit", "end")):
        true = np.array([getattr(eclipse, side) for eclipse in schedule.eclipses]) - epoch
        rows = result[result[f"{edge}_known"]]
        assert len(rows) == len(result)
        said = rows["time"] + rows[f"time_to_{edge}_s"]
        margins = rows[f"{edge}_margin_s"]
        next_true = true[np.searchsorted(true, rows["time"] - margins)]
        # An edge that is within its margin of now may count as past, or as still to come.
        is_near = np.abs(next_true - rows["time"]) <= margins
        errors = np.where(is_near, np.abs(said[:, None] - true).min(1), np.abs(said - next_true))
        shares.append((errors / margins).max())
    return max(shares)


def library_outputs(times, rows):
    """Of the service through the binding, given each row at its time and ticked each second."""
    service = Service(WINDOW, Dynamics(navigation.Earth(37), predictor.gravity_table("earth")))
    _, epoch = navigation.time_from_unix(WINDOW, UNIX_EPOCH, 37)

    def give(time, row):
        fix = Fix(navigation.State(epoch + time, row[:3], row[3:]), 0.01, 5e-5, False).in_c()
        tag = ffi.new("ecl_fix_tag *", (epoch + time, True))
        assert lib.ecl_service_tagged_fix(service.handle, fix, tag) == Status.OK

    def outputs(report):
        (_, forecast), (status, sun) = service.forecast(), service.sun()
        ahead = forecast.outlook
        return {
            "sunlight_known": status >= 0,
            "sunlight": sun.sunlight,
            "in_eclipse": ahead.in_eclipse,
            "entry_known": ahead.entry_known,
            "time_to_entry_s": ahead.to_entry_s,
            "entry_margin_s": forecast.entry_margin_s,
            "exit_known": ahead.exit_known,
            "time_to_exit_s": ahead.to_exit_s,
            "exit_margin_s": forecast.exit_margin_s,
            "trust": report.trust,
            "reason": report.reason,
        }

    service.tick(epoch - 1, 1)
    give(0, rows[0])
    yield outputs(service.tick(epoch, lib.ECL_MAX_SLICES_PER_CALL)[1])
    for (time, end), row in zip(pairwise(times), rows, strict=False):
        if time:
            give(time, row)
        for second in range(time + 1, end + 1):
            _, report = service.tick(epoch + second, 16)
        yield outputs(report)


@pytest.mark.slow
def test_fmpy_finds_no_problem(unit):
    assert validate_fmu(str(unit)) == []
    reals = [v for v in fmpy.read_model_description(unit).modelVariables if v.type == "Real"]
    assert all(variable.unit for variable in reals)


def test_a_day_gives_the_librarys_results(unit):
    truth, times = low_truth(), range(0, DAY + 1, 60)
    rows = [truth.row(EPOCH + time) for time in times]
    table = np.array(
        [(time, *row) for time, row in zip(times, rows, strict=True)],
        dtype=[(name, float) for name in ("time", *STATE)],
    )
    start = {"epoch_unix_s": UNIX_EPOCH}
    result = fmpy.simulate_fmu(unit, input=table, output_interval=60, start_values=start)

    names = result.dtype.names[1:]
    found = [dict(zip(names, row[1:], strict=True)) for row in result.tolist()]
    assert found == list(library_outputs(times, rows))
    assert set(result["trust"]) == {FULL}
    share = worst_share(result, EPOCH, predictor.predict(truth.trajectory, shadow="real"))
    light = predictor.illumination(truth.trajectory, EPOCH + result["time"], shadow="real")
    print(share, result["entry_margin_s"].max(), np.abs(result["sunlight"] - light).max())
    assert share < 1
    assert result["entry_margin_s"].max() < 15
    assert result["sunlight"] == pytest.approx(light, abs=0.002)


def test_with_no_inputs_it_flies_the_example(unit, capfd):
    result = fmpy.simulate_fmu(unit)
    example = predictor.read(EXAMPLE)
    schedule = predictor.predict(example, hours=27, shadow="real")
    assert result["time"][-1] == DAY
    assert worst_share(result, example.epoch, schedule) < 1
    assert set(result["trust"][result["time"] < DAY / 2]) == {FULL}
    assert (result["sunlight"].min(), result["sunlight"].max()) == (0, 1)
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_fmpy_compiles_the_sources_to_the_same_results(unit, unpacked, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", shell_environment()["PATH"])
    need("cmake")
    rebuilt = shutil.copytree(unpacked, tmp_path / "unit", ignore=shutil.ignore_patterns("*.so"))
    (tmp_path / "build").mkdir()
    build_platform_binary(rebuilt, tmp_path / "build", configuration="Debug")
    first, second = (fmpy.simulate_fmu(str(fmu), stop_time=3000) for fmu in (unit, rebuilt))
    assert first.tolist() == second.tolist()


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_our_declarations_make_the_same_code_as_the_standards(compiler, unpacked):
    need(compiler)
    headers = Path(fmpy.__file__).parent / "c-code"
    for source in ("fmi.c", "unit.c"):
        line = [compiler, *STRICT, "-S", "-o-", unpacked / "sources" / source]
        # GCC numbers its labels by all that has been declared.
        ours, theirs = (
            re.sub(r"(\.LF[BE]|__func__\.)\d+", "", run(*line, *flags))
            for flags in ([], ["-DECL_FMI_HEADERS", f"-I{headers}"])
        )
        assert ours == theirs


def test_an_installation_with_no_compiler_writes_the_same_sources(unit, tmp_path):
    run_installed(tmp_path, "export", "fmu", "-o", "bare.fmu")
    with zipfile.ZipFile(unit) as whole, zipfile.ZipFile(tmp_path / "bare.fmu") as bare:
        expected = {name: whole.read(name) for name in whole.namelist() if ".so" not in name}
        assert {name: bare.read(name) for name in bare.namelist()} == expected
    assert validate_fmu(str(tmp_path / "bare.fmu")) == []
    again = command("export", "fmu", "-o", tmp_path / "again.fmu", env={"PATH": str(tmp_path)})
    assert "warning: there is no cc, gcc or clang" in again.stderr
    assert (tmp_path / "again.fmu").read_bytes() == (tmp_path / "bare.fmu").read_bytes()


def test_a_failure_keeps_the_old_file(tmp_path):
    assert "no such folder" in refusal("export", "fmu", "-o", tmp_path / "none" / "old.fmu")
    (tmp_path / "old.fmu").write_text("old")
    (tmp_path / "cc").write_text("#!/bin/sh\necho 'error: no stdio.h' >&2\nexit 1\n")
    (tmp_path / "cc").chmod(0o755)
    said = refusal("export", "fmu", "-o", tmp_path / "old.fmu", env={"PATH": str(tmp_path)})
    assert "cc failed: error: no stdio.h" in said
    assert (tmp_path / "old.fmu").read_text() == "old"


def test_the_steps_do_not_matter(new_bench):
    uneven = np.random.default_rng(0).uniform(0, 9, 80)
    plans = ([600.0], [0.1] * 6000, [*uneven, 0.0, 600 - uneven.sum()])
    benches = [new_bench().start() for _ in plans]
    for bench, steps in zip(benches, plans, strict=True):
        for step in steps:
            bench.step(step)
    assert benches[0].outputs == benches[1].outputs == benches[2].outputs
    wait = new_bench().start()["time_to_entry_s"]
    assert benches[0]["time_to_entry_s"] == pytest.approx(wait - 600, abs=1e-3)


def test_a_short_cycle_follows_short_steps(new_bench):
    usual, quick = new_bench().start(), new_bench().start(cycle_s=0.25)
    wait = usual["time_to_entry_s"]
    assert usual.step(0.75)["time_to_entry_s"] == wait
    assert quick.step(0.75)["time_to_entry_s"] == pytest.approx(wait - 0.75)


def test_instances_are_apart_and_a_reset_forgets_all(new_bench):
    first, other = new_bench().start(), new_bench().start(shadow=2, epoch_unix_s=UNIX_EPOCH)
    for _ in range(10):
        first.step(100)
        other.step(70, state_age_s=1.0)
    assert first.outputs != other.outputs
    other.fmu.terminate()
    other.fmu.reset()
    assert other.start().step(1000).outputs == first.outputs


@pytest.mark.parametrize("step", [0.5, 7.0, 45.0])
def test_a_late_state_that_is_held_between_its_updates(step, new_bench):
    """A receiver's: Earth-fixed, noisy, and once in 20 s."""
    truth, random, fixes = low_truth(), np.random.default_rng(0), {}
    bench = new_bench().start(100.0, epoch_unix_s=UNIX_EPOCH, axes=0, state_valid=False)
    while bench.time < 1000:
        made = (bench.time - 1.3) // 20 * 20
        _, position, velocity = fixes.get(made) or fixes.setdefault(
            made, truth.fix(EPOCH + made, random).state
        )
        state = inputs_of([*position, *velocity])
        bench.step(step, state_valid=True, state_age_s=bench.time - made, **state)
        assert bench.time < 200 or bench["trust"] == FULL
    entry = min(edge for edge in truth.real_edges[:, 0] - EPOCH if edge > bench.time)
    assert abs(bench.time // 1 + bench["time_to_entry_s"] - entry) < bench["entry_margin_s"] < 15
    assert bench.log == []


def test_a_state_that_comes_too_soon_waits_its_turn(new_bench):
    state = inputs_of(low_truth().row(EPOCH + 5))
    first = {"epoch_unix_s": UNIX_EPOCH, **inputs_of(low_truth().row(EPOCH))}
    lone, second = (new_bench().start(**first).step(5) for _ in range(2))
    assert second.step(5000, **state)["entry_margin_s"] < lone.step(5000)["entry_margin_s"]


def test_the_first_inputs_count_whenever_they_are_set(new_bench):
    state = inputs_of(low_truth().row(EPOCH))
    early = new_bench().start(**state)
    reading = new_bench()
    reading.fmu.enterInitializationMode()
    assert reading.outputs == new_bench().start().outputs != early.outputs
    reading.set(**state)
    assert reading.outputs == early.outputs
    assert new_bench().start().step(10, **state).outputs == early.step(10).outputs


def test_the_moon_and_a_threshold(new_bench):
    lunar = orbit(EPOCH, 1938, 0.001, 20, 40, centre="moon")
    (row, _) = product_states(lunar, [EPOCH, EPOCH + 60])
    bench = new_bench().start(epoch_unix_s=UNIX_EPOCH, axes=2, threshold=0.5, **inputs_of(row))
    schedule = predictor.predict(lunar, hours=3, shadow="real", threshold=0.5)
    assert bench["trust"] == FULL
    assert bench["time_to_exit_s"] == pytest.approx(schedule.eclipses[0].end - EPOCH, abs=0.5)


def test_with_no_state_there_is_no_trust(new_bench):
    bench = new_bench().start(state_valid=False, x_km=np.nan).step(100)
    assert bench.outputs == dict.fromkeys(bench.outputs, 0) | {"reason": lib.ECL_REASON_NO_ORBIT}
    assert bench.log == []
    bench.step(60, state_valid=True, **inputs_of(low_truth().row(EPOCH)))
    assert bench["trust"] == FULL


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        ({"x_km": np.nan}, "no possible orbit"),
        ({"vx_km_s": np.inf}, "no possible orbit"),
        ({"x_km": -6278932.0}, "km and km/s"),
        ({"vz_km_s": 1.0}, "not in orbit"),
    ],
)
def test_bad_states_get_one_warning(state, cause, new_bench):
    bench = new_bench().start(**state).step(1)
    for k in range(5):
        bench.step(40, y_km=2900.0 + k)
    ((status, text),) = bench.log
    assert status == fmi2.fmi2Warning
    assert cause in text
    assert bench["trust"] == NONE
    assert np.isfinite(list(bench.outputs.values())).all()


def test_a_path_may_leave_orbit(new_bench):
    bench = new_bench().start(may_leave_orbit=True, vz_km_s=12.0)
    assert (bench["trust"], bench.log) == (FULL, [])


def test_every_limit_is_kept_and_can_be_used(new_bench):
    bench = new_bench()
    limited = [v for v in bench.variables.values() if v.start and v.max]
    assert len(limited) > 10
    for variable in limited:
        kind = float if variable.type == "Real" else int
        name, least, most = variable.name, kind(variable.min), kind(variable.max)
        for bad in (least - 1, most + 1, *([np.nan] if kind is float else [])):
            assert bench.refusal(bench.set, **{name: bad}).startswith(f"{name}: it must be from")
            assert bench[name] == kind(variable.start)
        for value in () if name in ("epoch_unix_s", "leap_seconds") else (least, most):
            assert np.isfinite(list(bench.start(**{name: value}).step(2).outputs.values())).all()
            bench.fmu.reset()


def test_the_leap_seconds_must_suit_the_epoch(new_bench):
    bench = new_bench()
    assert "leap_seconds" in bench.refusal(bench.start, epoch_unix_s=946684800.0)
    bench.set(leap_seconds=32)
    bench.fmu.exitInitializationMode()
    assert bench["trust"] == FULL


def test_a_refused_call_changes_nothing(new_bench):
    bench = new_bench()
    assert "out of order" in bench.refusal(bench.step, 1)
    assert "not finite" in bench.refusal(bench.start, np.nan)
    before = bench.start(stop=1e12).step(10).outputs
    for time, step in ((5, 1), (10, -1), (np.nan, 1), (10, np.inf)):
        assert "cannot go back" in bench.refusal(bench.fmu.doStep, time, step)
    assert "2000 to 2060" in bench.refusal(bench.step, 2e9)
    assert "stop time" in bench.refusal(bench.step, 2e12)
    assert "fixed until a reset" in bench.refusal(bench.set, shadow=0)
    assert "cannot be set" in bench.refusal(bench.set, sunlight=0.5)
    assert "value reference" in bench.refusal(bench.fmu.getReal, [1000])
    assert "value reference" in bench.refusal(bench.fmu.getInteger, [0])
    assert "does not offer" in bench.refusal(bench.fmu.getFMUstate)
    together = [bench.variables[name].valueReference for name in ("z_km", "state_age_s")]
    assert "state_age_s" in bench.refusal(bench.fmu.setReal, together, [1.0, -1.0])
    assert (bench.outputs, bench["z_km"]) == (before, 0)
    assert bench.fmu.getRealStatus(fmi2.fmi2LastSuccessfulTime) == 10


def test_another_units_description_is_refused(new_bench):
    bench = new_bench()
    arguments = (b"other", fmi2.fmi2CoSimulation, b"{0}", b"", ctypes.byref(bench.callbacks), 0, 0)
    assert bench.fmu.fmi2Instantiate(*arguments) is None
    assert bench.fmu.guid in bench.log[0][1]
