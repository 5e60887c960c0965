"""Constants that are the same doubles on every interpreter. A C compiler needs no such help.

Some parsers, such as MicroPython 1.25's, gather the digits in a double and then scale it. That is
exact only if the digits are under 2^53 and the power of ten is within 22. Others go through here.
"""

from math import ldexp


def nearest(text: str) -> float:
    """The double nearest to a decimal of ordinary size, by integer arithmetic."""
    mantissa, _, exponent = text.lstrip("-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    power = int(exponent or "0") - len(fraction)
    above, below = int(whole + fraction) * 10 ** max(power, 0), 10 ** max(-power, 0)
    twos = 0
    while above >= below << 53:
        below, twos = below << 1, twos + 1
    while 0 < above < below << 52:
        above, twos = above << 1, twos - 1
    bits, rest = divmod(above, below)
    if 2 * rest + (bits & 1) > below:  # A tie goes to the even one.
        bits += 1
    return ldexp(float(-bits if text[0] == "-" else bits), twos)


def row(text: str) -> list[float]:
    return [nearest(word) for word in text.split()]
