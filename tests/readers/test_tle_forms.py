"""TLEs as they are found: their forms, their ephemeris types, and whose they are."""

import numpy as np
import pytest
from sgp4.api import WGS72, Satrec

from predictor import PredictionError
from support.writers import MEAN_ELEMENTS, checksummed, tle

NAME, FIRST, SECOND = tle().splitlines()


def changed(line, column, text):
    return checksummed(line[: column - 1] + text + line[column - 1 + len(text) : 68])


def typed(kind, motion=15.12345678):
    _, first, second = tle(motion=motion).splitlines()
    return f"{changed(first, 63, kind)}\n{second}\n"


def squeezed(line):
    return " ".join(line.split())


FORMS = {
    "no checksums": (FIRST[:68], SECOND[:68]),
    "no revolution number": (FIRST, changed(SECOND, 64, "     ")),
    "nothing after the elements": (FIRST[:61], SECOND[:63]),
    "a blank type": (changed(FIRST, 63, " "), SECOND),
    "a blank type and set": (changed(FIRST, 63, "      "), SECOND),
    "a spaced designator": (changed(FIRST, 10, "20  1  A"), SECOND),
    "no designator": (changed(FIRST, 8, "          "), SECOND),
    "a designator with a hyphen": (changed(FIRST, 10, "2020-01A"), SECOND),
    "blanks for zeros": (changed(FIRST, 45, " 0000000"), changed(SECOND, 27, "  ")),
    "a vector under a comment": ("# X Y Z\n7000.0 0.0 1.0\n" + NAME + "\n" + FIRST, SECOND),
    "a count of six digits": (FIRST, checksummed(SECOND[:63] + "100001")),
    "a spaced day": (changed(FIRST, 21, " 61"), SECOND),
    "a blank second derivative": (changed(FIRST, 45, " " * 8), SECOND),
    "a long second derivative": (changed(FIRST, 45, "12345-11"), SECOND),
    "remarks": (
        FIRST + "  from the launch provider, as a guess; 5.0",
        SECOND + "  0.0  1440.0  120.0",
    ),
    "a remark at once": (FIRST + "x", SECOND + "7"),
    "from a web page": (FIRST.replace(" ", "\xa0"), SECOND.replace(" ", "\xa0")),
    "spacing lost": (squeezed(FIRST), squeezed(SECOND)),
    "spacing lost, and the type": (squeezed(changed(FIRST, 63, " ")), squeezed(SECOND)),
    "a comment like headings": ("# X Y Z\n#  VX VY VZ\n" + FIRST, SECOND),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_same_elements(read, form):
    source = read("\n".join([NAME, *FORMS[form]]))
    assert (source._sets, source.name, source.warnings) == (read(tle())._sets, NAME, ())


@pytest.mark.parametrize(
    ("line", "bstar"),
    [
        (changed(FIRST, 54, "65000-10"), 6.5e-11),
        (changed(FIRST, 53, "-65000-10"), -6.5e-11),
        (checksummed(FIRST[:53] + "-65000-10" + FIRST[61:68]), -6.5e-11),
        (changed(FIRST, 45, " 12345-4" + " " * 9), 0.0),
        (changed(FIRST, 54, " 12345 1"), 1.2345),
    ],
)
def test_the_drag_term(read, line, bstar):
    assert read(f"{line}\n{SECOND}")._sets[0].bstar == bstar


@pytest.mark.parametrize("dress", [str, squeezed, lambda line: line + "  a remark"])
def test_no_changed_digit_passes_a_checksum(read, dress):
    for index, line in enumerate((FIRST, SECOND)):
        for column in np.flatnonzero([c.isdigit() for c in line]):
            lines = [FIRST, SECOND]
            lines[index] = line[:column] + str((int(line[column]) + 1) % 10) + line[column + 1 :]
            with pytest.raises(PredictionError):
                read("\n".join(map(dress, lines)))


def test_a_lone_digit_may_be_a_type_where_the_spacing_is_lost(read):
    with pytest.raises(PredictionError, match="ephemeris type 4"):
        read(f"{checksummed(squeezed(FIRST[:62]) + ' 4')}\n{squeezed(SECOND)}")


def test_a_line_that_alone_has_no_checksum_is_doubted(read):
    full = changed(SECOND, 64, "12345")
    assert "line 2 has no checksum" in read(f"{FIRST}\n{full[:55]}{full[56:]}").warnings[0]


@pytest.mark.parametrize("kind", "123456")
def test_only_type_0_is_flown_unasked(read, kind):
    omm = MEAN_ELEMENTS["omm"] + f"EPHEMERIS_TYPE = {kind}\n"
    in_json = MEAN_ELEMENTS["omm json"].replace("null", f'null, "EPHEMERIS_TYPE": {kind}')
    for text in (typed(kind), "\n".join(map(squeezed, typed(kind).splitlines())), omm, in_json):
        with pytest.raises(PredictionError, match=f"ephemeris type {kind}") as caught:
            read(text)
        assert ("--mean-motion" in str(caught.value)) == (kind == "2")


@pytest.mark.parametrize(("kind", "motion"), [("2", 15.12345678), ("3", 2.0)])
def test_a_type_that_means_plain_sgp4_is_flown_when_the_user_says_so(read, kind, motion):
    assert read(typed(kind, motion), mean_motion="kozai")._sets == read(tle(motion=motion))._sets


@pytest.mark.parametrize("motion", [15.12345678, 2.0])
def test_a_mean_motion_of_brouwer_is_that_of_the_model(read, motion):
    from sgp4.model import Satrec as Readable  # Only this one shows the mean motion of Brouwer.

    (elements,) = read(typed("2", motion), mean_motion="brouwer")._sets
    peer = Readable.twoline2rv(*tle(motion=elements.mean_motion).splitlines()[1:], WGS72)
    assert peer.no_unkozai * 1440 / (2 * np.pi) == pytest.approx(motion, abs=1e-8)
    assert Satrec.twoline2rv(*typed("0", motion).splitlines()).no_kozai != peer.no_kozai


@pytest.mark.parametrize(
    ("kind", "motion", "meant"),
    [("2", 0.07, "kozai"), ("3", 15.0, "kozai"), ("4", 15.0, "brouwer"), ("0", 15.0, "brouwer")],
)
def test_no_option_flies_another_model(read, kind, motion, meant):
    with pytest.raises(PredictionError, match=f"type {kind}"):
        read(typed(kind, motion), mean_motion=meant)


def test_an_object_by_its_number(read):
    text = tle("ZERO", 0) + tle("", 5) + tle("ALPHA", 10123).replace(" 10123", " J0123")
    text = "\n".join(line[:68] for line in text.splitlines())
    for wanted, name in {"00000": "ZERO", "0": "ZERO", "180123": "ALPHA", "j0123": "ALPHA"}.items():
        assert read(text, object_name=wanted).name == name
    assert read(MEAN_ELEMENTS["omm"].replace("99001", "100123"), object_name="A0123").name == NAME


def launched(text, piece):
    name, first, second = text.splitlines()
    return f"{name}\n{changed(first, 15, piece)}\n{second}\n"


LATER = {"day": "065.50000000"}


@pytest.mark.parametrize(
    "text",
    [
        tle("A", 99999) + tle("B", 99999, **LATER),
        tle("A", 0) + tle("B", 0, **LATER),
        tle("A") + tle("B"),
        tle("A") + launched(tle("A", **LATER), "B"),
        tle("") + launched(tle("", **LATER), "B"),
        MEAN_ELEMENTS["omm"].replace("NORAD_CAT_ID = 99001\n", "")
        + MEAN_ELEMENTS["omm"].replace("NORAD_CAT_ID = 99001\n", "").replace("001A", "001B"),
    ],
    ids=["99999", "00000", "two names at once", "designators", "no names", "no numbers"],
)
def test_objects_are_kept_apart_unless_every_identifier_agrees(read, text):
    with pytest.raises(PredictionError, match="several objects"):
        read(text)


def test_what_may_be_two_objects_is_never_merged_in_silence(read):
    assert "renamed" in read(tle("OBJECT A") + tle(**LATER)).warnings[0]
    assert read(tle("") + tle(**LATER)).warnings == ()
    assert "two objects?" in read(f"{tle()}{FIRST}\n{changed(SECOND, 44, '150')}").warnings[0]
