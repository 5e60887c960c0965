"""What the headings of a GMAT report mean."""

import re
from collections.abc import Sequence

from predictor.model.errors import PredictionError
from predictor.readers import state_columns
from predictor.readers.common.objects import Identity
from predictor.readers.state_columns import Columns

Axis = tuple[int, re.Match[str]]  # a column, and its heading

_SYSTEMS = {
    "earthmj2000eq": "eme2000",
    "earthmj2000ec": "ecliptic",
    "earthicrf": "icrf",
    "earthfixed": "itrf",
}
_AXIS = re.compile(r"(?P<craft>\w+)\.(?:(?P<system>\w+)\.)?(?P<axis>v?[xyz])", re.IGNORECASE)
_TIME = re.compile(
    r"(?P<craft>\w+)\.(?P<scale>utc|tai|tt|tdb|a1)(?:gregorian|(?P<count>modjulian))", re.IGNORECASE
)


def is_header(cells: Sequence[str]) -> bool:
    """Headings such as pos.x have the same form, but no time that is GMAT's."""
    axes = {match["axis"].lower() for match in map(_AXIS.fullmatch, cells) if match}
    is_plain = state_columns.is_header(cells) and not any(map(_TIME.fullmatch, cells))
    return axes >= set("xyz") and not is_plain


def _clock(header: Sequence[str], craft: str, warnings: list[str]) -> re.Match[str]:
    """Each spacecraft has its own epoch, which GMAT need not keep in step with another's."""
    times = [match for match in map(_TIME.fullmatch, header) if match]
    own = [match for match in times if match["craft"].lower() == craft.lower()]
    if not own and len({match["craft"] for match in times}) != 1:
        raise PredictionError(f"the GMAT report has no date of {craft}: add {craft}.UTCGregorian")
    if not own:
        warnings.append(
            f"the report has no date of {craft}, so that of {times[0]['craft']} is used: it is "
            "right only if the two were propagated together from one epoch"
        )
    return max(own or times, key=lambda match: bool(match["count"]))  # A count has more digits.


def axes_in(header: Sequence[str]) -> tuple[list[Axis], list[Identity]]:
    """Every column that is an axis, and whose it is."""
    found = [(k, match) for k, match in enumerate(map(_AXIS.fullmatch, header)) if match]
    return found, [Identity(match["craft"]) for _, match in found]


def columns_of(header: Sequence[str], found: list[Axis], warnings: list[str]) -> Columns:
    """From one spacecraft's axes. All but four names of coordinate systems are the user's own."""
    craft, systems = found[0][1]["craft"], [(match["system"] or "").lower() for _, match in found]
    system = next((name for name in systems if name in _SYSTEMS), systems[0])
    axes = state_columns.in_order(
        {m["axis"].lower(): k for (k, m), own in zip(found, systems, strict=True) if own == system}
    )
    time, frame = _clock(header, craft, warnings), _SYSTEMS.get(system)
    return Columns(
        header.index(time[0]),
        "gmat-mjd" if time["count"] else "calendar",
        time["scale"].upper(),
        axes,
        ["km"] * len(axes),
        name=craft,
        frame=frame,
        centre=frame and "earth",
    )
