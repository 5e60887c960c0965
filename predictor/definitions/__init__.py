"""What both engines and the ground share: the constants, the statuses and the request of `ecl.h`.

The reference runs on these under MicroPython, so they import nothing else.
"""
