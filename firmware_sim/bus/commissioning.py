"""What the ground gives a flight computer with empty storage: parameters, tables and burns."""

import math

import predictor
from firmware_sim.bus.bodies import tt_minus_utc
from firmware_sim.link import packets
from firmware_sim.link.dictionary import parameters
from firmware_sim.link.dictionary.labels import POLICIES
from firmware_sim.link.dictionary.layout import LAST_CLOCK
from firmware_sim.link.packets import Command
from firmware_sim.scenario.schema import Scenario
from predictor.toolkit import DAY, RECORD_S, TT_MINUS_TAI, fit_records, open_kernel

_YEAR = 365.25 * DAY
_WINDOW_AHEAD = 10 * _YEAR  # With a year behind, it is short enough to catch a GPS week rollover.
_ENDING_NOTICE = 7 * DAY


def _leap_seconds(time: float) -> int:
    return round(tt_minus_utc(time) - TT_MINUS_TAI)


def _parameters(scenario: Scenario, centre: str, policy: str) -> dict[str, float]:
    flight, power, start = scenario.flight, scenario.power, float(scenario.start)
    surplus = max(power.array - power.essential - power.payload, 0)
    # The count of leap seconds must be right at one end of the window, so it goes between them.
    leap_seconds, earliest = _leap_seconds(start), max(start - _YEAR, 0)
    return {
        "policy": POLICIES.index(policy),
        "centre": centre == "moon",
        "horizon_s": flight.horizon,
        "slices_per_cycle": flight.slices_per_cycle,
        "warning_lead_s": flight.warning_lead,
        "model_error_km_s2": flight.model_error,
        "clock_drift": flight.clock_drift,
        "capacity_wh": power.battery,
        "charging_w": min(surplus, power.most_charging) * power.charging_efficiency,
        "essential_w": power.essential,
        "payload_w": power.payload,
        "eclipse_heating_w": flight.eclipse_heating,
        "reserve": flight.reserve,
        "usual_charge": flight.usual_charge,
        "shed_below": flight.shed_below,
        "prepare_lead_s": flight.prepare_lead,
        "least_temperature_k": flight.least_temperature,
        "preheat_temperature_k": flight.preheat_temperature,
        "heater_w": scenario.thermal.heater,
        "drag_m2_kg": scenario.orbit.drag,
        "earliest_time": earliest if _leap_seconds(earliest) == leap_seconds else max(start - 1, 0),
        "leap_seconds": leap_seconds,
        "latest_time": min(start + _WINDOW_AHEAD, LAST_CLOCK),
        "shadow_error_km": flight.shadow_error,
        "widest_margin_s": flight.widest_margin,
        "sheds_to_charge": power.most_charging >= power.array - power.essential,
    }


def settings(scenario: Scenario, centre: str, policy: str) -> list[Command]:
    values = _parameters(scenario, centre, policy).items()
    return [packets.set_parameter(parameters.NAMES.index(name), value) for name, value in values]


def planned_burns(scenario: Scenario) -> list[Command]:
    planned = [f for f in scenario.faults if f.kind == "planned-burn"]
    burns = sorted((scenario.start + fault.at, fault.size) for fault in planned)
    return [packets.burns_along_the_path(burns)] if burns else []


def tables(scenario: Scenario, centre: str) -> tuple[bytes, bytes]:
    """The ephemeris lasts so long past the end that the computer does not ask for another."""
    stop = scenario.start + scenario.duration + scenario.flight.horizon + _ENDING_NOTICE
    return predictor.ephemeris_table(scenario.start, stop), predictor.gravity_table(centre)


def ephemeris_that_ends(scenario: Scenario, second: float) -> bytes:
    count = math.floor(second / RECORD_S) + 1
    with open_kernel() as kernel:
        return fit_records(kernel, scenario.start + second - count * RECORD_S, RECORD_S, count)
