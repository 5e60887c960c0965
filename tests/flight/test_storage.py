"""What has been committed outlives any reset, and any flipped bit."""

import os
import struct
from itertools import count

import numpy as np
import pytest

import predictor
from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary.labels import EPHEMERIS, GRAVITY
from support.desk import EPOCH, TLE, edited, elements, set_time

DAY = 86400.0
EPHEMERIDES = [predictor.ephemeris_table(EPOCH, EPOCH + days * DAY) for days in (0, 8)]
FIELDS = [predictor.gravity_table("earth", degree) for degree in (2, 3)]
LEAD, BATTERY = 4, 10
ITEMS = ("ephemeris", "gravity", "parameters", "checkpoint")
FROM_ELEMENTS = 2
# The shortest write is a header of 12 bytes, so this tears every write at least twice.
STRIDE = 1 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 5


def later_elements():
    """Ninety days on, where the first are too old to be used."""
    return elements(edited(TLE[0], "26224.", "26314."))


def flip_in_storage(item, copy, byte, bit=0):
    return bench.flip("storage", 8 * (8 * byte + 4 * copy + ITEMS.index(item)) + bit)


def commit_the_old(desk):
    desk.session.open()
    uploads = [*packets.upload(EPHEMERIS, EPHEMERIDES[0]), *packets.upload(GRAVITY, FIELDS[0])]
    assert desk.ask(packets.set_parameter(LEAD, 11), *uploads, elements()) == 0


def held(desk):
    """For each thing that is stored: 0 if it is the old, 1 if the new, and None if it is lost."""
    ephemeris, field = desk.tables()
    served = []
    for days in (0, 90):
        desk.clock = EPOCH + days * DAY
        served.append(desk.run(1).trust().source == FROM_ELEMENTS)
    return [
        {11: 0, 22: 1}.get(desk.parameter(LEAD)),
        {table[36:40]: k for k, table in enumerate(EPHEMERIDES)}.get(ephemeris),
        {table[36:40]: k for k, table in enumerate(FIELDS)}.get(field),
        {(True, False): 0, (False, True): 1}.get(tuple(served)),
    ]


def change_each(desk):
    """Returns how many changes were acknowledged before the power failed."""
    changes = [
        [packets.set_parameter(LEAD, 22)],
        packets.upload(EPHEMERIS, EPHEMERIDES[1]),
        packets.upload(GRAVITY, FIELDS[1]),
        [later_elements()],
    ]
    for done, commands in enumerate(changes):
        outcome = desk.ask(*commands)
        if desk.has_lost_power:
            return done
        assert outcome == 0
    return len(changes)


@pytest.mark.slow
@pytest.mark.parametrize("damaged", [None, 0, 1], ids=["valid", "first damaged", "second damaged"])
def test_a_reset_at_every_write_loses_nothing_that_was_committed(desk, damaged):
    """The power then fails once more, while the start mends what the first failure tore."""
    interrupted = set()
    for written in count(0, STRIDE):
        commit_the_old(desk)
        for item in ITEMS if damaged is not None else ():
            desk.to_bench(flip_in_storage(item, damaged, 20 + written % 64))
        desk.to_bench(bench.fail_power_after(written))
        done = change_each(desk)
        desk.power_on(bench.power_on_to_fail_after(written % 900))
        desk.power_on()
        found = held(desk)
        assert found[:done] == [1] * done
        assert found[done : done + 1] in ([], [0], [1])
        assert found[done + 1 :] == [0] * (3 - done)
        if done == len(ITEMS):
            break
        interrupted.add((done, found[done]))
    print(f"the power failed at {written // STRIDE} places in {written} bytes")
    assert interrupted == {(change, side) for change in range(4) for side in (0, 1)}


@pytest.mark.parametrize("item", ITEMS)
@pytest.mark.parametrize("copy", [0, 1])
def test_a_flip_in_one_copy_is_mended_before_the_other_is_hit(desk, item, copy):
    for byte in (0, 4, 5, 8, 12, 99):
        commit_the_old(desk)
        desk.log.notices.clear()
        desk.clock = 0  # So that no renewal writes the checkpoint afresh.
        desk.to_bench(flip_in_storage(item, copy, byte))
        assert desk.run(60).events("STORAGE_DAMAGED") == [(0, ITEMS.index(item))]
        desk.to_bench(flip_in_storage(item, 1 - copy, 30))
        desk.power_on()
        assert held(desk) == [0, 0, 0, 0]


def test_a_later_write_does_not_seal_a_flipped_bit_in(desk):
    commit_the_old(desk)
    desk.to_bench(flip_in_storage("parameters", 0, 12 + 8 * BATTERY + 6))
    assert desk.ask(packets.set_parameter(LEAD, 22), elements()) == 0
    desk.power_on()
    assert (desk.parameter(BATTERY), desk.parameter(LEAD)) == (40, 22)


def test_when_both_copies_are_hit_memory_replaces_them_and_without_it_the_policy_is_reactive(desk):
    def damage_both():
        for copy in (0, 1):
            desk.to_bench(flip_in_storage("parameters", copy, 20 + copy))

    commit_the_old(desk)
    damage_both()
    desk.run(60).power_on()
    assert (desk.parameter(LEAD), desk.parameter(0)) == (11, 0)
    damage_both()
    desk.power_on()
    assert (desk.parameter(LEAD), desk.parameter(0), desk.events("STARTED")[-1]) == (300, 1, (0, 0))


def test_memory_that_takes_no_write_fails_the_command_and_keeps_the_old(desk):
    commit_the_old(desk)
    assert desk.ask(*packets.upload(GRAVITY, FIELDS[1])[:-1]) == 0
    desk.to_bench(bench.fail_power_after(0))
    commands = (packets.set_parameter(LEAD, 22), packets.upload(GRAVITY, FIELDS[1])[-1])
    assert [desk.ask(command) for command in commands] == [7, 7]
    assert held(desk) == [0, 0, 0, 0]
    assert desk.ask(later_elements()) == 7
    desk.power_on()
    assert held(desk) == [0, 0, 0, 0]


def test_any_flip_in_the_applications_own_state_is_found_before_it_is_used(desk):
    assert desk.fly_on_elements().ask(packets.set_parameter(LEAD, 22)) == 0
    wanted, bits = desk.outputs._replace(is_predicting=False), range(0, 2 * 8 * 3400, 61)
    for bit in bits:
        desk.to_bench(bench.flip("application", bit))
        assert desk.run(1).outputs._replace(is_predicting=False) == wanted
        assert desk.parameter(LEAD) == 22
    assert desk.events("MEMORY_CORRUPT") == [(3, 0)] * len(bits)


def test_a_year_of_ephemeris_is_taken_and_its_end_is_reported(desk, tmp_path):
    (tmp_path / "elements.tle").write_text("\n".join(TLE))
    orbit = predictor.read(tmp_path / "elements.tle")
    year = predictor.ephemeris_table(EPOCH - 360 * DAY, EPOCH + 6 * DAY)
    assert desk.ask(*packets.upload(EPHEMERIS, year)) == 0
    desk.power_on()
    end = desk.trust().ephemeris_end
    assert EPOCH + 6 * DAY < end < EPOCH + 15 * DAY
    assert desk.run(1).ask(elements()) == 0
    for left, wanted in ((8 * DAY, []), (6 * DAY, [0]), (DAY, [0]), (-1, [0, 1])):
        assert desk.ask(set_time(desk.clock, end - left)) == 0
        for light in predictor.illumination(orbit, end - left + np.arange(1, 99), shadow="real"):
            desk.run(1, is_sunlit=light > 0.5)
        assert desk.events("EPHEMERIS_ENDING") == [(code, end) for code in wanted]
    assert desk.events("ON_FALLBACK")[-1] == (-10, 0)


@pytest.mark.parametrize("days", [-30, 30])
@pytest.mark.parametrize("state", ["trusted", "never trusted", "after a reset"])
def test_an_ephemeris_for_another_time_does_not_replace_a_good_one(desk, days, state):
    assert desk.ask(*packets.upload(EPHEMERIS, EPHEMERIDES[0])) == 0
    desk.run(1) if state == "never trusted" else desk.fly_on_elements()
    if state == "after a reset":
        desk.power_on()
        desk.clock = 0
        desk.run(1)
    other = predictor.ephemeris_table(EPOCH + days * DAY, EPOCH + days * DAY)
    assert (desk.ask(*packets.upload(EPHEMERIS, other)), desk.tables()[0]) == (
        -10,
        EPHEMERIDES[0][36:40],
    )
    assert desk.ask(*packets.upload(EPHEMERIS, EPHEMERIDES[1])) == 0


def test_a_table_that_has_become_useless_since_it_was_validated_is_not_committed(desk):
    *steps, commit = packets.upload(GRAVITY, FIELDS[0])
    assert desk.ask(*steps, packets.set_parameter(1, 1)) == 0
    assert (desk.ask(commit), desk.tables()[1]) == (-14, struct.pack("4x"))
