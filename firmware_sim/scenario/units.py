"""Quantities as a scenario writes them: a number, a space and a unit."""

import math

from predictor import PredictionError

# The factor from each unit to the one that the simulator works in.
UNITS: dict[str, dict[str, float]] = {
    "time": {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0, "d": 86400.0},
    "length": {"km": 1.0, "m": 1e-3},
    "speed": {"km/s": 1.0, "m/s": 1e-3, "cm/s": 1e-5, "mm/s": 1e-6},
    "acceleration": {"km/s2": 1.0, "m/s2": 1e-3},
    "angle": {"rad": 1.0, "deg": math.pi / 180},
    "power": {"W": 1.0, "mW": 1e-3, "kW": 1e3},
    "energy": {"Wh": 1.0, "kWh": 1e3, "J": 1 / 3600, "kJ": 1 / 3.6},
    "share": {"%": 0.01, "ppm": 1e-6},
    "temperature": {"K": 1.0, "degC": 1.0},
    "heat capacity": {"J/K": 1.0, "kJ/K": 1e3},
    "area": {"m2": 1.0, "cm2": 1e-4},
    "area per mass": {"m2/kg": 1.0},
    "solar flux": {"sfu": 1.0},
    "geomagnetic index": {"ap": 1.0},
}
_ZEROS = {"degC": 273.15}


def parse(text: object, kind: str) -> float:
    units = UNITS[kind]
    words = text.split() if isinstance(text, str) else []
    if len(words) != 2 or words[1] not in units:
        raise PredictionError(
            f"{text!r} is not an amount of {kind}: write a number and one of "
            f"{', '.join(units)} in quotes, "
            f'as "5 {next(iter(units))}"'
        )
    try:
        number = float(words[0])
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise PredictionError(f"{words[0]!r} is not a finite number")
    return number * units[words[1]] + _ZEROS.get(words[1], 0.0)


def shown(value: float, kind: str) -> str:
    unit, factor = next(iter(UNITS[kind].items()))
    return f"{value / factor:.10g} {unit}"
