"""What a scenario holds. Each field gives its kind, its range and its default."""

from dataclasses import MISSING, dataclass, field
from typing import Any

from firmware_sim.link.dictionary import labels
from predictor import Time

VERSION = 1
MOST_DAYS = 31
_DAY = 86400.0
_TURNS = (-13.0, 13.0)

# By kind of fault: the kind of its `size`, and whether it has a `duration`.
FAULTS: dict[str, tuple[str | None, bool]] = {
    "navigation-outage": (None, True),
    "navigation-outlier": ("length", False),
    "clock-jump": ("time", False),
    "lost-packets": (None, True),
    "repeated-packets": (None, True),
    "cut-packets": (None, True),
    "corrupt-packets": (None, True),
    "reset-in-prediction": (None, False),
    "reset-in-upload": (None, False),
    "corrupt-upload": (None, False),
    "bit-flip": (None, False),
    "expired-ephemeris": (None, True),
    "burn": ("speed", False),
    "planned-burn": ("speed", False),
    "storm": ("geomagnetic index", True),
    "late-packets": ("time", True),
    "reordered-packets": (None, True),
    "wrong-time-fixes": ("time", True),
    "no-lock": (None, True),
    "sensor-stuck-lit": (None, True),
    "sensor-stuck-dark": (None, True),
    "reset": (None, False),
    "reset-in-write": (None, False),
}
# Where a size has a narrower range than `Fault.size`.
SIZES = {"storm": (0.0, 400.0), "late-packets": (1.0, 1e6)}
BURNS = ("burn", "planned-burn")
MOST_PLANNED_BURNS = 8
REGIONS = (*labels.REGIONS, *labels.BENCH_REGIONS)


def _key(
    kind: str | tuple[str, ...], least: float = 0, most: float = 1e6, default: Any = MISSING
) -> Any:
    """`kind` is one of `units.UNITS`, "count", "text", "date", or the words that are allowed."""
    return field(default=default, metadata={"kind": kind, "range": (least, most)})


@dataclass(frozen=True, kw_only=True)
class Orbit:
    """Either a file, or elements."""

    file: str | None = _key("text", default=None)
    centre: str = _key(("earth", "moon"), default="earth")
    frame: str = _key(("icrf", "ecliptic", "moon-equator"), default="icrf")
    epoch: Time | None = _key("date", default=None)
    periapsis_height: float | None = _key("length", 1, default=None)
    apoapsis_height: float | None = _key("length", 1, default=None)
    inclination: float = _key("angle", *_TURNS, 0.0)
    node: float = _key("angle", *_TURNS, 0.0)
    argument_of_periapsis: float = _key("angle", *_TURNS, 0.0)
    true_anomaly: float = _key("angle", *_TURNS, 0.0)
    drag: float = _key("area per mass", 0, 10, 0.0)
    radiation: float = _key("area per mass", 0, 10, 0.0)


@dataclass(frozen=True, kw_only=True)
class Weather:
    """What NRLMSIS is given outside any storm."""

    solar_flux: float = _key("solar flux", 60, 300, 150.0)
    geomagnetic: float = _key("geomagnetic index", 0, 400, 10.0)


@dataclass(frozen=True, kw_only=True)
class Power:
    array: float = _key("power")
    battery: float = _key("energy", 0.01)
    essential: float = _key("power")
    payload: float = _key("power")
    most_charging: float = _key("power", default=1e6)
    charging_efficiency: float = _key("share", 0.01, 1, 0.95)
    initial_charge: float = _key("share", 0, 1, 0.8)
    cutoff: float = _key("share", 0, 0.9, 0.05)


@dataclass(frozen=True, kw_only=True)
class Thermal:
    heat_capacity: float = _key("heat capacity", 100, 1e9)
    radiator: float = _key("area", 1e-4, 1000)
    absorbed: float = _key("power")
    heater: float = _key("power")
    initial: float = _key("temperature", 100, 400, 288.15)


@dataclass(frozen=True, kw_only=True)
class Navigation:
    source: str = _key(("ground", "receiver"), default="ground")
    interval: float = _key("time", 1, _DAY, 600.0)
    position_error: float = _key("length", 0, 1000, 0.02)
    velocity_error: float = _key("speed", 0, 0.1, 5e-5)
    clock_drift: float = _key("share", -0.005, 0.005, 1e-5)


@dataclass(frozen=True, kw_only=True)
class Ground:
    """With windows, the first opens at the start."""

    contact: str = _key(("always", "windows", "never"), default="always")
    period: float = _key("time", 60, MOST_DAYS * _DAY, 43200.0)
    window: float = _key("time", 1, MOST_DAYS * _DAY, 600.0)


@dataclass(frozen=True, kw_only=True)
class Flight:
    horizon: float = _key("time", 3600, 2 * _DAY, 43200.0)
    slices_per_cycle: int = _key("count", 1, 4096, 64)
    warning_lead: float = _key("time", 1, 1800, 300.0)
    model_error: float = _key("acceleration", 0, 1e-4, 3e-8)
    clock_drift: float = _key("share", 0, 0.01, 2e-5)
    shadow_error: float = _key("length", 0, 1000, 5.0)
    widest_margin: float = _key("time", 1, 3600, 60.0)
    eclipse_heating: float = _key("power", default=0.0)
    reserve: float = _key("share", 0, 1, 0.2)
    usual_charge: float = _key("share", 0, 1, 0.8)
    shed_below: float = _key("share", 0, 1, 0.6)
    prepare_lead: float = _key("time", 0, 2 * _DAY, 21600.0)
    least_temperature: float = _key("temperature", 100, 400, 273.15)
    preheat_temperature: float = _key("temperature", 100, 400, 303.15)


@dataclass(frozen=True, kw_only=True)
class Dispersions:
    """How far a campaign moves each thing, evenly to either side."""

    start: float = _key("time", 0, 3660 * _DAY, 0.0)
    inclination: float = _key("angle", 0, 7, 0.0)
    node: float = _key("angle", 0, 7, 0.0)
    true_anomaly: float = _key("angle", 0, 7, 0.0)
    hardware: float = _key("share", 0, 0.5, 0.05)
    faults: int = _key("count", 0, 20, 3)
    battery: str = _key(("given", "tight"), default="given")


@dataclass(frozen=True, kw_only=True)
class Fault:
    kind: str = _key(tuple(FAULTS))
    at: float = _key("time", 0, MOST_DAYS * _DAY)
    duration: float = _key("time", 1, MOST_DAYS * _DAY, 0.0)
    size: float = _key("size", -1e6, 1e6, 0.0)
    where: str = _key(REGIONS, default="predictor")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    format_version: int = _key("count", VERSION, VERSION, VERSION)
    name: str = _key("text", default="")
    start: Time = _key("date")
    duration: float = _key("time", 60, MOST_DAYS * _DAY)
    seed: int = _key("count", 0, 2**63 - 1, 1)
    orbit: Orbit
    power: Power
    thermal: Thermal
    weather: Weather = Weather()
    navigation: Navigation = Navigation()
    ground: Ground = Ground()
    flight: Flight = Flight()
    dispersions: Dispersions = Dispersions()
    faults: tuple[Fault, ...] = ()
