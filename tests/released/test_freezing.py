"""The checks of a release can fail, and let through what breaks no one."""

import argparse
from typing import NamedTuple

import pytest

from firmware_sim.ground_system import xtce
from freezing import fmu_variables, xtce_names
from freezing.c_headers import LIBRARY, header_facts
from freezing.command_flags import parser_facts
from freezing.command_outputs import json_facts
from freezing.facts import broken
from freezing.python_calls import shape_facts
from freezing.python_names import signature_facts
from support.tools import ROOT, need


def breaks(facts_of, old, new):
    return bool(broken({"it": list(facts_of(old))}, {"it": list(facts_of(new))}))


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        (lambda a, b=1, d=0, *, c=2, e=0: 0, False),
        (lambda a=0, b=1, c=2: 0, False),
        (lambda a, b=1: 0, True),
        (lambda first, b=1, *, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b=5, *, c=2: 0, True),
        (lambda a, b=1, *, c=2, d: 0, True),
    ],
)
def test_signatures(new, is_break):
    assert breaks(signature_facts, lambda a, b=1, *, c=2: 0, new) == is_break


def test_a_named_tuple_cannot_grow():
    class Short(NamedTuple):
        start: float

    class Long(NamedTuple):
        start: float
        margin: float = 0.0

    assert breaks(shape_facts, [Short(0.0)], [Long(0.0)])
    assert not breaks(shape_facts, [Short(0.0)], [Short(1.0)])


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        ({"rows": [{"s": 2.5, "t": 0}], "gap": "now", "more": 0}, False),
        ({"rows": [{"t": 1}], "gap": None}, True),
        ({"rows": [{"s": "1"}], "gap": None}, True),
        ({"rows": [{"s": 1}]}, True),
    ],
)
def test_json(new, is_break):
    assert breaks(json_facts, {"rows": [{"s": 1}], "gap": None}, new) == is_break


@pytest.mark.parametrize(
    ("change", "is_break"),
    [
        ({"flags": ["-s", "--shade", "--shadow"], "choices": ["a", "b", "c"]}, False),
        ({"flags": ["--shadow"]}, True),
        ({"choices": ["a"]}, True),
        ({"default": "b"}, True),
        ({"required": True}, True),
        ({"nargs": 2}, True),
    ],
)
def test_flags(change, is_break):
    def facts_of(change):
        options = {"flags": ["-s", "--shadow"], "choices": ["a", "b"], "default": "a"} | change
        parser = argparse.ArgumentParser("it")
        parser.add_argument(*options.pop("flags"), **options)
        return parser_facts(parser)["it"]

    assert breaks(facts_of, {}, change) == is_break


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "is_break"),
    [
        ("} ecl_plan;", "int more; } ecl_plan; void ecl_more(void);", False),
        ("uint32_t slices,", "uint32_t count,", False),
        ("    uint64_t max_slices;", "int more; uint64_t max_slices;", True),
        ("sample_doubt_km;", "sample_error_km;", True),
        ("uint32_t slices,", "uint16_t slices,", True),
        ("ecl_look_ahead(const ", "ecl_look_ahead(", True),
        ("const char *ecl_status_text", "int ecl_status_text", True),
        ("ecl_check_table(", "ecl_verify_table(", True),
        ("ECL_UMBRA = 2", "ECL_UMBRA = 4", True),
        ("ECL_MAX_BURNS 16u", "ECL_MAX_BURNS 8u", True),
        ("ECL_VERSION_MINOR ", "ECL_VERSION_MINOR 9", False),
        ("ECL_VERSION_MINOR ", "ECL_MINOR ", True),
    ],
)
def test_changes_to_a_header(old, new, is_break, tmp_path):
    need("cc")
    library = ROOT / LIBRARY
    header = library.with_name("ecl.h")
    for path in header.parent.glob("*.h"):
        (tmp_path / path.name).write_text(path.read_text())
    assert header.read_text().count(old) == 1
    (tmp_path / header.name).write_text(header.read_text().replace(old, new))
    assert bool(broken(header_facts(library), header_facts(tmp_path / library.name))) == is_break


def is_broken_by(old, new, text, facts_of):
    assert old in text
    return bool(broken(facts_of(text), facts_of(text.replace(old, new))))


@pytest.mark.parametrize(
    ("old", "new", "is_break"),
    [
        ('min="27" max="100"', 'min="20" max="200"', False),
        ("The model: ", "The model of the shadow: ", False),
        ('min="27" max="100"', 'min="28" max="100"', True),
        ('min="27" max="100"', 'min="27" max="99"', True),
        ('name="in_eclipse"', 'name="is_dark"', True),
        ('valueReference="5"', 'valueReference="55"', True),
        ('unit="km"', 'unit="m"', True),
        ('start="37"', 'start="38"', True),
    ],
)
def test_changes_to_the_fmu(old, new, is_break):
    text = fmu_variables.model_description()
    assert is_broken_by(old, new, text, fmu_variables.model_facts) == is_break


_NEW_ARGUMENT = '<ArgumentList><Argument name="more" argumentTypeRef="set_parameter__{}"/>'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "is_break"),
    [
        ("<EnumerationList>", '<EnumerationList><Enumeration value="99" label="new"/>', False),
        ("<ArgumentList>", _NEW_ARGUMENT.format("apid"), False),  # That has a default.
        ("<ArgumentList>", _NEW_ARGUMENT.format("value"), True),
        ('"clock_error"', '"time_error"', True),
        ('"set_parameter"', '"set"', True),
        ('label="full"', 'label="sure"', True),
        (">km/s<", ">m/s<", True),
        ('coefficient="0.005"', 'coefficient="0.01"', True),
        ("<Value>25</Value>", "<Value>26</Value>", True),
    ],
)
def test_changes_to_the_xtce(old, new, is_break):
    text = xtce.dictionary().decode()
    assert is_broken_by(old, new, text, xtce_names.system_facts) == is_break
