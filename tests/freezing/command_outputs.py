"""What a script reads from a command: its exit status, and its JSON keys or CSV columns."""

import json
import shutil
import subprocess
import tempfile

from support.tools import DATA, shell_environment

_STATE = "--state 7000 0 0 0 7.5 0 --epoch 2026-08-12 --hours 1"
# Each runs in a copy of tests/data. Between them they fill every list of objects.
LINES = (
    "eclipse-predictor --version && python -m predictor --version",
    "eclipse-predictor predict --example --format json",
    "eclipse-predictor predict gap.oem --format json",
    "eclipse-predictor predict --example --format csv",
    "eclipse-predictor predict --example -o day.json --plot day.png && cat day.json",
    "eclipse-predictor predict --example --shadow real --threshold 0.5 --format json",
    *(
        "eclipse-predictor predict fixes.csv --frame itrf --fixes --fix-error 10 0.05 "
        f"--format {form}"
        for form in ("json", "csv")
    ),
    *(f"eclipse-predictor predict elements.tle --all --format {form}" for form in ("json", "csv")),
    "eclipse-predictor predict absent.opm",
    "for frame in icrf gcrf eme2000 mod tod teme itrf ecliptic moon-equator; do "
    f"eclipse-predictor predict {_STATE} --frame $frame --centre earth || exit; done",
    "eclipse-predictor predict --example --hours 4 --format gmat "
    "| eclipse-predictor compare - schedule_v1.json --format json",
    "eclipse-predictor predict --example --hours 0.1 --format json "
    "| eclipse-predictor compare - schedule_v1.json --format json",
    "eclipse-predictor table ephemeris --start 2026-08-12 --days 1 -o sky.c && "
    "eclipse-predictor table gravity moon -o field.c && "
    "eclipse-predictor table states elements.tle --hours 1 -o states.c && "
    "grep -q ephemeris_table_size sky.c && grep -q gravity_table_size field.c && "
    "grep -q states_table_size states.c",
    *(
        f"eclipse-predictor study {study} --format json"
        for study in (
            "lunar-ellipse --heights 250",
            "optimise --evaluations 100",
            "lunar-zones",
            "constellation",
            "polar",
            "launch",
            "mean-shadow",
            "seasons",
        )
    ),
    "for name in leo-cubesat geo-equinox lunar-eclipse-2018; do "
    "eclipse-predictor simulate $name --hours 0.02 --target host || exit; done",
    "eclipse-predictor simulate scenario_v1.toml --hours 0.3 --speed 1e9 --format json",
    "eclipse-predictor simulate leo-month --hours 0.1 --compare --format json",
    "eclipse-predictor simulate geo-equinox --hours 0.02 --record run.gz > /dev/null && "
    "zcat run.gz | sed '$ s/$/00/' | gzip | eclipse-predictor simulate --replay - --format json",
    "sed 's/-1 h/0 s/; s/1000 s/9 s/' scenario_v1.toml "
    "| eclipse-predictor simulate - --hours 0.1 --campaign 1 --format json",
    "eclipse-predictor simulate scenario_file_v1.toml --hours 0.5 --campaign 1 --format json",
    "eclipse-predictor conformance --exec 'python -m predictor.conformance.serve' "
    "--vectors vectors_v1.json --format json",
    "eclipse-predictor conformance --exec true --vectors vectors_v1.json --format json",
    "eclipse-predictor export c -o vendor && test -s vendor/ecl.c -a -s vendor/ecl_service.h && "
    "eclipse-predictor export xtce -o eclipse.xml && eclipse-predictor export fmu -o eclipse.fmu",
    "eclipse-predictor budget --target cortex-m4 --format json",
)
_KINDS = {
    bool: "boolean",
    int: "number",
    float: "number",
    str: "text",
    list: "list",
    dict: "object",
}


def json_facts(value, path="it"):
    yield f"has {path}"
    if value is not None:
        yield f"{path} is {_KINDS[type(value)]}"
    if isinstance(value, dict):
        for key, item in value.items():
            # The simulator counts events by name, and which of them a run meets may change.
            yield from json_facts(item, f"{path}.{'*' if path == 'it.events' else key}")
    elif isinstance(value, list):
        for item in value:
            yield from json_facts(item, f"{path}[]")
    elif path.startswith("it.targets.") and path.endswith(".name"):
        yield f"{path} may be {value}"  # A script finds a figure of the budget by its name.


def output_facts(line):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(DATA, folder, dirs_exist_ok=True)
        done = subprocess.run(
            ["sh", "-c", line], capture_output=True, text=True, cwd=folder, env=shell_environment()
        )
    facts = [f"exits with {done.returncode}"]
    if done.stdout.startswith("{"):
        facts += json_facts(json.loads(done.stdout))
    elif "--format csv" in line:
        headings = done.stdout.partition("\n")[0].split(",")
        facts += [f"column {place} is {heading}" for place, heading in enumerate(headings)]
    return list(dict.fromkeys(facts))


def describe(lines=LINES):
    return {line: output_facts(line) for line in lines}
