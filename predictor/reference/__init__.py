"""The flight core again in plain Python, for reading. It is not a stable interface.

Each module has the name of the C file that it follows, and does the same arithmetic in the same
order, so the two give the same bits. Only `math` and `predictor.definitions` are imported. Start
with `predictor.py`.
"""

# Most MicroPython boards are built with single precision, which cannot even hold the time.
if float(2**52 + 1) == float(2**52):
    raise ImportError(
        "the reference needs double-precision floats: build MicroPython with "
        "MICROPY_FLOAT_IMPL_DOUBLE"
    )
