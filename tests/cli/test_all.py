"""predict --all."""

import csv
import io
import json

import pytest

from support.catalogue import catalogue
from support.tools import command, refusal
from support.writers import tle

TWO = tle("A", 1) + tle("B", 2, motion=14.5)
SPOILT = tle("SUM", 3)[:-2] + "x\n"


def alone(name, *words):
    return command("predict", "-", "--object", name, *words, input=TWO).stdout


@pytest.mark.slow
def test_each_format_joins_what_each_object_gives_alone():
    def every(form):
        done = command("predict", "-", "--all", "--format", form, input=TWO)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout, [alone(name, "--format", form) for name in "AB"]

    found, (a, b) = every("csv")
    assert found == a + b.partition("\n")[2]
    found, parts = every("json")
    assert json.loads(found) == [*map(json.loads, parts)]
    for form in ("table", "gmat"):
        found, parts = every(form)
        assert found == "\n".join(parts)


def test_a_catalogue_goes_through_processes_in_order_and_a_failure_is_told(tmp_path):
    text, path = catalogue(250), tmp_path / "all.csv"
    done = command(
        "predict", "-", "--all", "-o", path, input=SPOILT.replace("00003", "70003") + text
    )
    assert (done.returncode, done.stdout) == (0, "")
    left_out, total = done.stderr.splitlines()
    assert left_out.startswith("eclipse-predictor: warning: left out: SUM: line 2: the checksum")
    assert total.endswith("1 of the 251 objects are left out")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    numbers = [int(row["object"].split()[1]) for row in rows]
    assert (numbers, len(set(numbers)) > 180) == (sorted(numbers), True)
    last = command("predict", "-", "--object", numbers[-1], "--format", "csv", input=text).stdout
    assert path.read_text().endswith(last.partition("\n")[2])


def test_names_stay_text():
    names = ['=1+1, "x"', "Ørsted"]
    text = "".join(tle(name, number) for number, name in enumerate(names, 1))
    found = command("predict", "-", "--all", "--format", "csv", input=text).stdout
    assert (found[0], found.count("\ufeff")) == ("\ufeff", 1)
    rows = csv.DictReader(io.StringIO(found[1:]))
    assert {row["object"] for row in rows} == {"'" + names[0], names[1]}


def test_if_no_object_is_predicted_the_old_file_is_kept(tmp_path):
    path = tmp_path / "old.csv"
    path.write_text("old")
    done = command("predict", "-", "--all", "-o", path, input=SPOILT)
    assert done.returncode == 2
    assert done.stderr.endswith("error: no object of the file could be predicted\n")
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "old")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("-", "--object", "A"), "--object is for one object"),
        (("-", "--plot", "a.png"), "--plot is for one object"),
        (("-", "--fixes"), "--fixes is for one object"),
        (("-", "--hours", 0), "above 0"),
        (("--example",), "--all needs a FILE"),
    ],
)
def test_refusals(words, cause):
    assert cause in refusal("predict", "--all", *words, input=TWO)
