"""What the ground gives a flight computer with empty storage: parameters, tables and burns."""

import math

import predictor
from firmware_sim.bus.bodies import tt_minus_utc
from firmware_sim.link import packets
from firmware_sim.link.packets import POLICIES, Command
from firmware_sim.scenario import Scenario
from predictor.toolkit import DAY, RECORD_S, fit_records, open_kernel

_YEAR = 365.25 * DAY
_LAST_CLOCK = 2.0**32


def _leap_seconds(time: float) -> int:
    return round(tt_minus_utc(time) - 32.184)


def _parameters(scenario: Scenario, centre: str, policy: str) -> dict[int, float]:
    """By their numbers in docs/packets.md."""
    flight, power, start = scenario.flight, scenario.power, float(scenario.start)
    surplus = max(power.array - power.essential - power.payload, 0)
    # The count of leap seconds must be right at one end of the window, so 25 goes before 24.
    leap_seconds, earliest = _leap_seconds(start), max(start - _YEAR, 0)
    return {
        0: POLICIES.index(policy),
        1: centre == "moon",
        2: flight.horizon,
        3: flight.slices_per_cycle,
        4: flight.warning_lead,
        7: flight.model_error,
        8: flight.clock_drift,
        10: power.battery,
        11: min(surplus, power.most_charging) * power.charging_efficiency,
        12: power.essential,
        13: power.payload,
        14: flight.eclipse_heating,
        15: flight.reserve,
        16: flight.usual_charge,
        17: flight.shed_below,
        18: flight.prepare_lead,
        19: flight.least_temperature,
        20: flight.preheat_temperature,
        21: scenario.thermal.heater,
        22: scenario.orbit.drag,
        23: earliest if _leap_seconds(earliest) == leap_seconds else max(start - 1, 0),
        25: leap_seconds,
        24: min(start + 10 * _YEAR, _LAST_CLOCK),
        26: flight.shadow_error,
        27: flight.widest_margin,
        28: power.most_charging >= power.array - power.essential,
    }


def settings(scenario: Scenario, centre: str, policy: str) -> list[Command]:
    return [packets.set_parameter(*item) for item in _parameters(scenario, centre, policy).items()]


def planned_burns(scenario: Scenario) -> list[Command]:
    planned = [f for f in scenario.faults if f.kind == "planned-burn"]
    burns = sorted((scenario.start + fault.at, fault.size) for fault in planned)
    return [packets.burns_along_the_path(burns)] if burns else []


def tables(scenario: Scenario, centre: str) -> tuple[bytes, bytes]:
    """The ephemeris lasts so long past the end that the computer does not ask for another."""
    stop = scenario.start + scenario.duration + scenario.flight.horizon + 7 * DAY
    return predictor.ephemeris_table(scenario.start, stop), predictor.gravity_table(centre)


def ephemeris_that_ends(scenario: Scenario, second: float) -> bytes:
    count = math.floor(second / RECORD_S) + 1
    with open_kernel() as kernel:
        return fit_records(kernel, scenario.start + second - count * RECORD_S, RECORD_S, count)
