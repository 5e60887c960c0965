"""Static analysis, coverage and fuzzing of all three layers."""

import json
import re

import pytest

from predictor.c_build.sources import core_sources, layer_sources
from predictor.conformance import vectors
from predictor.conformance.judging import judge
from support.tools import DATA, ROOT, fuzz, need, run

pytestmark = pytest.mark.slow

CORE = ROOT / "c_core"
SOURCES = [*core_sources(), *layer_sources()]
EVIDENCE = ROOT / "docs/testing/evidence.md"


def cppcheck(folder, scratch, *options):
    line = [
        "cppcheck",
        "--addon=misra",
        "--enable=style,warning,performance,portability",
        "--quiet",
    ]
    # cppcheck reads no system header, so it is told the two things that the core asks of float.h.
    line += ["--std=c99", "-Iinclude", "-DDBL_MANT_DIG=53", "-DFLT_EVAL_METHOD=0"]
    line += [
        f"--cppcheck-build-dir={scratch}",
        "--template={id}:{file}",
        f"--output-file={scratch}/out",
    ]
    run(*line, *options, "src", "navigation", "service", cwd=folder)
    return set((scratch / "out").read_text().split())


def test_cppcheck_finds_only_the_listed_deviations(tmp_path):
    need("cppcheck")
    text = (CORE / "cppcheck-deviations.txt").read_text()
    listed, options = set(text.split("# From cppcheck 2.17")[0].splitlines()[1:]), []
    if [*map(int, re.findall(r"\d+", run("cppcheck", "--version")))] >= [2, 17]:
        listed = {line for line in text.splitlines() if not line.startswith("#")}
        options = ["--check-level=exhaustive"]  # By default, this version skips some branches.
    findings = cppcheck(CORE, tmp_path, *options)
    assert {f.split(":")[0] if f.split(":")[0] in listed else f for f in findings} == listed
    for deviation in listed:
        check = deviation.split(":")[0].replace("misra-c2012-", "Rule ")
        assert f"| {check} " in EVIDENCE.read_text()


def test_clang_tidy_finds_nothing():
    need("clang-tidy")
    assert run("clang-tidy", "--quiet", *SOURCES, "--", "-std=c99", f"-I{CORE}/include") == ""
    for check in re.findall(r" -([a-z-]+)", (CORE / ".clang-tidy").read_text()):
        assert check in EVIDENCE.read_text()


def test_every_line_and_nearly_every_branch_is_covered(tmp_path):
    need("cmake", "gcc", "gcov")
    options = ["-DCMAKE_C_COMPILER=gcc", "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS=--coverage"]
    run("cmake", "-S", CORE, "-B", tmp_path, *options)
    run("cmake", "--build", tmp_path)
    run("ctest", "--test-dir", tmp_path, "--exclude-regex", "bit_flips")
    runner = [tmp_path / "conformance" / "conformance_runner_of_layers"]
    assert not [v for v in judge(vectors.load(), runner, "exact", 60) if v.difference]

    counts = run(
        "gcov",
        "-b",
        "--json-format",
        "--stdout",
        *tmp_path.glob("CMakeFiles/ecl*.dir/**/*.gcda"),
    )
    lines, branches = {}, {}
    for file in (file for text in counts.splitlines() for file in json.loads(text)["files"]):
        for line in file["lines"]:
            place = (file["file"].split("/")[-1], line["line_number"], line["function_name"])
            lines[place] = lines.get(place, 0) + line["count"]
            for k, branch in enumerate(line["branches"]):
                branches[*place, k] = branches.get((*place, k), 0) + branch["count"]
    missed = [place for place, count in branches.items() if not count]
    print(f"{len(lines)} lines, {len(branches) - len(missed)} of {len(branches)} branches", missed)
    assert len({place[0] for place in lines}) >= len(SOURCES)
    assert [place for place, count in lines.items() if not count] == []
    assert len(missed) <= 0.01 * len(branches)
    assert [place for place in missed if f"`{place[2]}`" not in EVIDENCE.read_text()] == []


def test_fuzzing_finds_nothing(tmp_path):
    helpers = [CORE / "tests/harness.c", *CORE.glob("examples/*_table.c")]
    sources = [CORE / "fuzz/fuzz_core.c", *core_sources(), *helpers]
    seeds = [path.read_bytes()[:900] for path in DATA.glob("*.bin")]
    assert (
        fuzz(sources, [CORE / name for name in ("include", "src", "tests")], tmp_path, seeds) > 500
    )


def test_fuzzing_the_service_finds_nothing(tmp_path):
    helpers = [CORE / "tests/harness.c", CORE / "tests/mission_bench.c"]
    sources = [CORE / "fuzz/fuzz_service.c", *SOURCES, *helpers, *CORE.glob("examples/*_table.c")]
    # Two good fixes, then each other kind of call with a tick after it.
    good = [(2, 1, 0), (2, 1, 1), (0, 1, 255)]
    calls = [[*good, (kind, 1, 200), (0, 1, 255), (0, 1, 255)] for kind in range(7)]
    seeds = [b"".join(bytes(call) + bytes(8) for call in seed) for seed in calls]
    includes = [CORE / name for name in ("include", "src", "tests")]
    assert fuzz(sources, includes, tmp_path, seeds, runs=1500) > 1200


def verdicts_without(part, folder):
    need("cmake", "cc")
    run("cmake", "-S", CORE, "-B", folder, f"-DECL_{part}=OFF", "-DCMAKE_C_FLAGS_RELEASE=-O0")
    run("cmake", "--build", folder, "--target", "conformance_runner_of_layers")
    runner = [folder / "conformance/conformance_runner_of_layers"]
    return list(judge(vectors.load(), runner, "exact", 60))


def test_the_series_can_be_left_out(tmp_path):
    verdicts = verdicts_without("SERIES", tmp_path)
    failed = [verdict.vector for verdict in verdicts if verdict.difference]
    assert failed == [v.vector for v in verdicts if re.search("fallback|series", v.vector)] != []


def test_samples_can_be_left_out(tmp_path):
    verdicts = verdicts_without("SAMPLES", tmp_path)
    steps = {vector.name: [step.line.split() for step in vector.steps] for vector in vectors.load()}
    follows = {
        name
        for name, lines in steps.items()
        if any(w[0] == "request" and w[4] == "2" for w in lines)
    }
    failed = {v.vector: v.difference for v in verdicts if v.difference}
    assert len(follows) >= 10
    assert all("ERROR_LEFT_OUT" in failed[name] for name in follows)
    assert all(name.startswith("service") for name in failed.keys() - follows)


def test_real_sunlight_can_be_left_out(tmp_path):
    verdicts = verdicts_without("REAL", tmp_path)
    assert [verdict for verdict in verdicts if verdict.difference] == []
    skipped = {verdict.vector: verdict.lacking for verdict in verdicts if verdict.lacking}
    wanted = [v.vector for v in verdicts if re.search("real|^service", v.vector)]
    assert skipped == dict.fromkeys(wanted, "real sunlight") != {}
