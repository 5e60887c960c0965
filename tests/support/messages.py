"""Orbit files of our own making."""

import numpy as np

from predictor.cli.orbit_input import EXAMPLE as EXAMPLE_FILE
from predictor.model.timescales import format_utc
from support.orbits import EXAMPLE, sampled

OPM = EXAMPLE_FILE.read_text()
BURN = """MAN_EPOCH_IGNITION = 2026-08-12T01:00:00
MAN_DURATION = 60 [s]
MAN_DELTA_MASS = -0.1 [kg]
MAN_REF_FRAME = RTN
MAN_DV_1 = 0.001 [km/s]
MAN_DV_2 = 2 [m/s]
MAN_DV_3 = 0.003
"""


def oem_block(segment, name="PROBE", extra=""):
    stamps = [stamp[:-1] for stamp in format_utc(segment.times)]
    rows = np.hstack([segment.positions, segment.velocities])
    lines = [
        f"{stamp} " + " ".join(f"{x:.9f}" for x in row)
        for stamp, row in zip(stamps, rows, strict=True)
    ]
    return (
        f"META_START\nOBJECT_NAME = {name}\nOBJECT_ID = 0000-000A\n"
        f"CENTER_NAME = {segment.centre.upper()}\nREF_FRAME = ICRF\nTIME_SYSTEM = UTC\n"
        f"START_TIME = {stamps[0]}\n{extra}STOP_TIME = {stamps[-1]}\nMETA_STOP\n"
        + "\n".join(lines)
        + "\n"
    )


OEM_HEADER = "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2026-08-01T00:00:00\nORIGINATOR = TESTS\n"
SEGMENT = sampled(EXAMPLE, np.arange(0, 7201, 120))
OEM = OEM_HEADER + oem_block(SEGMENT)
