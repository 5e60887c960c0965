"""Damaged files give a result or a PredictionError, and nothing else. FUZZ_SECONDS runs longer."""

import os
import random
import re
import time
import warnings

import pytest
import spiceypy

import predictor
from predictor import PredictionError, PredictionWarning
from predictor.ground.gravity import built_in_field
from predictor.readers import gravity_field, orbit_file, schedule_file
from predictor.readers.common.given import Given
from predictor.writers import gmat_report, schedule_json
from support import writers
from support.messages import BURN

NUMBERS = ["0", "-1", "60", "1e308", "-1e308", "1e-320", "1e19", "nan", "inf", "9" * 11, "9" * 5000]
NAMES = ["", "null", "MOON", "ITRF", "TEME", "END", "BEGIN"]
DATES = ["0000-01-01", "9999-366", "2016-12-31T23:59:60"]
WORDS = [b"\xff", *map(str.encode, [*NUMBERS, *NAMES, *DATES, *'",;=[]{}<>#.-: \n\t\0²٣ß\u2028'])]


def damaged(data, chance):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        pattern = chance.choice([rb"[\w.+-]+|.", rb"[\w.+-]+|.", rb"[^\n]*\n?", rb"."])
        parts = re.findall(pattern, data, re.S) or [b""]
        at, other = (chance.randrange(len(parts)) for _ in range(2))
        match chance.randrange(8):
            case 0:
                del parts[at]
            case 1:
                parts.insert(at, parts[other])
            case 2:
                parts[at], parts[other] = parts[other], parts[at]
            case 3:
                del parts[at:]
            case 4:
                parts[at] = chance.randbytes(1)
            case _:
                parts[at] = chance.choice(WORDS)
        data = b"".join(parts)
    return data


def flipped(data, chance):
    data = bytearray(data)
    used = [k for k in range(0, len(data), 4) if any(data[k : k + 4])]
    for _ in range(chance.randint(1, 3)):
        data[chance.choice(used) + chance.randrange(4)] = chance.randrange(256)
    return bytes(data)


def survives(seed, use, damage=damaged):
    """Returns how many of the damaged files were refused, and how many were not."""
    seconds = float(os.environ.get("FUZZ_SECONDS", 0))
    chance, deadline, refused = random.Random(seconds), time.monotonic() + seconds, 0
    use(seed)
    tried = 0
    while tried < 300 or time.monotonic() < deadline:
        data, tried = damage(seed, chance), tried + 1
        try:
            use(data)
        except PredictionError:
            refused += 1
        except Exception as error:
            raise AssertionError(data[:3000]) from error
    print(tried, "inputs")
    return refused, tried - refused


def predicted(options):
    def use(data):
        source = orbit_file.parse(data, Given(**options))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PredictionWarning)
            schedule_json.render(predictor.predict(source, hours=0.05))

    return use


def shortened(text):
    """Without most of its rows, so that the damage falls as often on the rest."""
    if text.count("<stateVector>") > 3:
        return re.sub(r"(?s)((?:<stateVector>.*?</stateVector>\n){5}).*</stateVector>", r"\1", text)
    lines = text.splitlines(keepends=True)
    if len(lines) < 100:
        return text
    ending = [line for line in lines[-2:] if line.startswith(("END", "$$", "*", "EOF"))]
    return "".join(lines[: 35 if "LT=" in text else 20] + ending)


SEEDS = writers.TEXTS | {
    "opm with a burn": (
        writers.opm("TOD") + BURN + "MASS = 5\nDRAG_AREA = 1\nDRAG_COEFF = 2\n",
        {},
    ),
    "positions": (
        writers.csv("UTC,x km,y km,z km", writers.stamps()[:9], writers.STATES[:9, :3]),
        writers.INERTIAL,
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SEEDS)
def test_an_orbit_file(name):
    text, options = SEEDS[name]
    assert min(survives(shortened(text).encode(), predicted(options))) > 0


@pytest.mark.parametrize("kind", [2, 13])
def test_a_kernel(tmp_path, kind):
    times, states = writers.ORBIT.epoch + writers.SECONDS[:6], writers.STATES[:6]
    head = (-9, 399, "J2000", times[0], times[-1], "probe")
    write = {
        2: lambda h: spiceypy.spkw02(h, *head, 300.0, 1, 1, [9e3, 9, 0, 900, 0, 9], times[0]),
        13: lambda h: spiceypy.spkw13(h, *head, 3, 6, states, times),
    }
    assert min(survives(writers.spk(tmp_path, write[kind]), predicted({}), flipped)) > 0


@pytest.mark.parametrize("write", [writers.cof, writers.gfc])
def test_a_gravity_field(write):
    field = built_in_field("moon")
    seed = write(field._replace(degree=3, terms=field.terms[:7])).encode()
    assert min(survives(seed, lambda data: gravity_field.table_of(data, None))) > 0


@pytest.mark.parametrize("writer", [schedule_json, gmat_report], ids=["json", "gmat"])
def test_a_schedule(writer):
    seed = writer.render(predictor.predict(writers.ORBIT, hours=2)).encode()
    assert min(survives(seed, schedule_file.parse)) > 0
