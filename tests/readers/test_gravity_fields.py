import numpy as np
import pytest

import predictor
from predictor import PredictionError
from predictor.ground.gravity import built_in_field
from support.tools import command
from support.writers import cof, gfc

EARTH = built_in_field("earth")
SMALL = EARTH._replace(degree=2, terms=EARTH.terms[:3])


@pytest.fixture
def table(tmp_path):
    def table(text, degree=None):
        (tmp_path / "field").write_text(text)
        return predictor.read_gravity(tmp_path / "field", degree)

    return table


def numbers(table):
    return np.frombuffer(table[16:32] + table[40:-8])


@pytest.mark.parametrize("body", ["earth", "moon"])
@pytest.mark.parametrize("write", [cof, gfc])
def test_a_file_gives_the_table_of_its_field(table, body, write):
    text = write(built_in_field(body))
    for varied in (text, text.lower(), text.replace("E-", "D-").replace("\n", "\r\n\r\n")):
        found, wanted = table(varied, 20), predictor.gravity_table(body, 20)
        assert found[32:36] == wanted[32:36]
        assert numbers(found) == pytest.approx(numbers(wanted), rel=1e-13, abs=0)


def test_unnormalised_terms_and_a_small_field(table):
    text = gfc(SMALL._replace(terms=[(2, 0, -1.08263e-3, 0), (2, 1, 0, 0), (2, 2, 1.6e-6, -9e-7)]))
    found = numbers(table(text.replace("max_", "norm unnormalized\nmax_")))
    assert found[2:] == pytest.approx([-1.08263e-3, 0, 0, 0, 1.6e-6, -9e-7])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (cof(EARTH).removesuffix("END\n"), "cut short"),
        (cof(EARTH)[:2000], "line 38: expected a coefficient"),
        (gfc(EARTH).replace("gfc 3 1", "gfc 30 1"), "degree 3 and order 1 is missing"),
        (gfc(EARTH).replace("gfc 3 1", "gfc 3 2"), "come twice"),
        (gfc(EARTH._replace(gm=42828.0)), "neither the Earth's nor the Moon's"),
        (gfc(EARTH).replace("radius", "size"), "the header needs"),
        ("hello", "not a gravity field"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named(table, text, cause):
    with pytest.raises(PredictionError, match=cause):
        table(text)


def test_the_commands_take_a_field(tmp_path):
    field, uplink = tmp_path / "small.gfc", tmp_path / "small.bin"
    field.write_text(gfc(SMALL))
    assert command("table", "gravity", field, "-o", uplink).returncode == 0
    ways = (("--gravity", field), ("--gravity", uplink), ("--degree", 2), ())
    outputs = [command("predict", "--example", *way).stdout for way in ways]
    assert outputs[0] == outputs[1] == outputs[2] != outputs[3]
