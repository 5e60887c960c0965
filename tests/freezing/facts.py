"""An interface is a list of facts for each subject: a name, a call, a command or a file.

Most facts are offers, which may grow but never go. One that begins with "needs" is a demand on the
user, which may go but never be added. One that ends with "up to N" or "down to N" is a limit, which
may widen.
"""

import re

_LIMIT = re.compile(r"(.* (up|down) to) (\S+)")


def broken(released, current):
    """Each way in which a program that was written against `released` could now fail."""
    found = []
    for subject, old in released.items():
        if subject not in current:
            found.append(f"{subject} is gone")
            continue
        new = current[subject]
        found += [f"{subject} lost: {f}" for f in old if not _is_demand(f) and not _is_kept(f, new)]
        found += [f"{subject} now {f}" for f in new if f not in old and _is_demand(f)]
    return found


def _is_demand(fact):
    return fact.startswith("needs ")


def _is_kept(fact, facts):
    if not (limit := _LIMIT.fullmatch(fact)):
        return fact in facts
    sign = 1 if limit[2] == "up" else -1
    alike = (found for found in map(_LIMIT.fullmatch, facts) if found and found[1] == limit[1])
    return any(sign * float(found[3]) >= sign * float(limit[3]) for found in alike)


def is_plain(value):
    """Whether its repr is the same on every machine, and whatever is added to a class."""
    if isinstance(value, dict):
        return is_plain(list(value.items()))
    if isinstance(value, list | tuple):
        return all(map(is_plain, value))
    return value is None or isinstance(value, int | float | str)
