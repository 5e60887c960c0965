"""Every parameter, in the order of their numbers. Tests hold these to the C."""

from typing import NamedTuple

from firmware_sim.link.dictionary.layout import LAST_CLOCK


class Parameter(NamedTuple):
    name: str  # It ends in the unit.
    about: str
    default: float
    least: float
    most: float
    is_for_service: bool = False  # A change then costs trust, until there is a new schedule.


def _for_service(name: str, about: str, default: float, least: float, most: float) -> Parameter:
    return Parameter(name, about, default, least, most, is_for_service=True)


ALL = (
    Parameter("policy", "0 predictive, 1 reactive, 2 stay-full", 0, 0, 2),
    _for_service("centre", "0 Earth, 1 Moon", 0, 0, 1),
    _for_service("horizon_s", "Schedule length", 43200, 3600, 172800),
    Parameter("slices_per_cycle", "Limit on work", 64, 1, 4096),
    Parameter("warning_lead_s", "Notice before an eclipse", 300, 1, 1800),
    Parameter("housekeeping_s", "Period of housekeeping and storage checks", 60, 1, 86400),
    Parameter("sigmas", "Standard deviations per margin, scaled from the service's 3", 3, 1, 10),
    _for_service("model_error_km_s2", "Unmodelled acceleration", 3e-8, 0, 1e-4),
    _for_service("clock_drift", "Worst drift, s/s", 2e-5, 0, 1e-2),
    Parameter("least_margin_s", "Added to every margin", 0.1, 0, 600),
    Parameter("capacity_wh", "Battery capacity", 40, 0.01, 1e6),
    Parameter("charging_w", "Sunlit charging, payload on", 10, 0, 1e6),
    Parameter("essential_w", "Essential load", 4, 0, 1e6),
    Parameter("payload_w", "Payload's load", 6, 0, 1e6),
    Parameter("eclipse_heating_w", "Mean heating in eclipse", 0, 0, 1e6),
    Parameter("reserve", "Charge to keep", 0.2, 0, 1),
    Parameter("usual_charge", "Usual charge limit", 0.8, 0, 1),
    Parameter("shed_below", "Reactive shedding threshold in darkness", 0.6, 0, 1),
    Parameter("prepare_lead_s", "Lead for charging and preheating", 21600, 0, 172800),
    Parameter("least_temperature_k", "Usual setpoint", 273.15, 0, 600),
    Parameter("preheat_temperature_k", "Preheating setpoint", 303.15, 0, 600),
    Parameter("heater_w", "Heater's load", 0, 0, 1e6),
    _for_service("drag_m2_kg", "Initial drag estimate", 0, 0, 100),
    _for_service("earliest_time", "Start of the window", 0, 0, LAST_CLOCK),
    _for_service("latest_time", "End of the window", LAST_CLOCK, 0, LAST_CLOCK),
    _for_service("leap_seconds", "TAI minus UTC", 37, 32, 99),
    _for_service("shadow_error_km", "Error of a shadow's edge", 5, 0, 1000),
    _for_service("widest_margin_s", "Widest trusted margin", 60, 1, 3600),
    Parameter("sheds_to_charge", "1 if the charger can take all that shedding frees", 1, 0, 1),
)
NAMES = tuple(parameter.name for parameter in ALL)
