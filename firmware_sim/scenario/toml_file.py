"""Reads a scenario from TOML. Nothing is ignored, and no unit is assumed."""

import difflib
import re
import tomllib
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from firmware_sim.scenario import units
from firmware_sim.scenario.schema import FAULTS, MOST_PLANNED_BURNS, SIZES, Fault, Scenario
from predictor import PredictionError, Time
from predictor.toolkit import NOT_UTF_8, UNDECODED, choose, decode, read_bytes

_FOLDER = Path(__file__).parent / "shipped"
BUILT_IN = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))


def _value(given: Any, key: Field[Any], table: dict[str, Any]) -> Any:
    kind, (least, most) = key.metadata["kind"], key.metadata["range"]
    if kind == "size":
        kind = FAULTS[table["kind"].lower()][0]
        least, most = SIZES.get(table["kind"].lower(), (least, most))
    if isinstance(kind, tuple):
        return choose("value", given, kind)
    if kind == "text":
        if not isinstance(given, str):
            raise PredictionError(f"{given!r} is not text")
        return given
    if kind == "date":
        return Time.of(str(given) if isinstance(given, int | float | list) else given)
    if kind == "count" and type(given) is not int:
        raise PredictionError(f"{given!r} is not a whole number")
    value = given if kind == "count" else units.parse(given, kind)
    if not least <= value <= most:
        ends = [str(end) if kind == "count" else units.shown(end, kind) for end in (least, most)]
        raise PredictionError(f"it must be {' to '.join(dict.fromkeys(ends))}, not {given}")
    return value


def _section(kind: Any, table: Any, prefix: str) -> Any:
    if not isinstance(table, dict):
        raise PredictionError(f"{prefix[:-1]} must be a table")
    keys = {key.name: key for key in fields(kind)}
    for name in table:
        if name not in keys:
            near = difflib.get_close_matches(name, keys, 1)
            advice = f"did you mean {near[0]}?" if near else f"use {', '.join(keys)}"
            raise PredictionError(f"{prefix}{name} is not a key: {advice}")
    values: dict[str, Any] = {}
    for name, key in keys.items():
        if name not in table:
            if key.default is MISSING:
                raise PredictionError(f"{prefix}{name} is missing")
        elif is_dataclass(key.type):
            values[name] = _section(key.type, table[name], f"{name}.")
        elif not key.metadata:
            if not isinstance(table[name], list):
                raise PredictionError("each fault must be under its own [[faults]]")
            values[name] = tuple(_fault(t, f"faults[{k}].") for k, t in enumerate(table[name], 1))
        else:
            try:
                values[name] = _value(table[name], key, table)
            except PredictionError as error:
                raise PredictionError(f"{prefix}{name}: {error}") from error
    return kind(**values)


def _fault(table: Any, prefix: str) -> Fault:
    kind = str(table.get("kind")).lower() if isinstance(table, dict) else ""
    if kind in FAULTS:
        size, lasts = FAULTS[kind]
        for name, belongs in (
            ("size", bool(size)),
            ("duration", lasts),
            ("where", kind == "bit-flip"),
        ):
            if name in table and not belongs:
                raise PredictionError(f"{prefix}{name} has no meaning for {kind}")
        fault: Fault = _section(Fault, table, prefix)
        for name in ["size"] * bool(size) + ["duration"] * lasts:
            if name not in table:
                raise PredictionError(f"{prefix}{name} is missing")
        return fault
    return _section(Fault, table, prefix)  # type: ignore[no-any-return]


def _check(scenario: Scenario, orbit_keys: set[str]) -> None:
    orbit = scenario.orbit
    if orbit.file is not None:
        if orbit_keys != {"file"}:
            raise PredictionError(f"orbit.{min(orbit_keys - {'file'})} cannot go with orbit.file")
    elif orbit.periapsis_height is None:
        raise PredictionError("orbit needs a file, or elements with a periapsis_height")
    elif (orbit.apoapsis_height or orbit.periapsis_height) < orbit.periapsis_height:
        raise PredictionError("orbit.apoapsis_height is below orbit.periapsis_height")
    if sum(fault.kind == "planned-burn" for fault in scenario.faults) > MOST_PLANNED_BURNS:
        raise PredictionError(f"the flight computer holds {MOST_PLANNED_BURNS} planned burns")
    for number, fault in enumerate(scenario.faults, 1):
        if fault.at >= scenario.duration:
            raise PredictionError(f"faults[{number}].at is after the scenario's end")


def _cause(error: Exception, data: bytes, text: str) -> str:
    """A byte that is not UTF-8 has become an escape, whose backslash TOML would blame."""
    place = re.search(r"\(at line (\d+),", str(error))
    blamed = text.split("\n")[int(place[1]) - 1] if place else str(error)
    if any(escape.encode() not in data for escape in UNDECODED.findall(blamed)):
        return f"line {place[1]}: {NOT_UTF_8}" if place else f"{error}; {NOT_UTF_8}"
    return str(error)


def load(name: str) -> Scenario:
    """`name` is a built-in scenario's, or a file's."""
    path = _FOLDER / f"{name}.toml" if name in BUILT_IN else Path(name)
    if name != "-" and not path.exists():
        raise PredictionError(f"{name} is neither a file nor one of {', '.join(BUILT_IN)}")
    data = read_bytes(str(path))
    text = decode(data)
    try:
        document = tomllib.loads(text)
        scenario: Scenario = _section(Scenario, document, "")
        _check(scenario, set(document["orbit"]))
    except (ValueError, RecursionError) as error:
        raise PredictionError(f"{name}: {_cause(error, data, text)}") from error
    if scenario.orbit.file is not None:
        beside = str(path.parent / scenario.orbit.file)
        scenario = replace(scenario, orbit=replace(scenario.orbit, file=beside))
    return replace(scenario, name=scenario.name or path.stem)
