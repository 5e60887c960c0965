"""An interface is a list of facts for each subject: a name, a call, a command or a file.

Most facts are offers, which may grow but never go. One that begins with "needs" is a demand on the
user, which may go but never be added.
"""


def broken(released, current):
    """Each way in which a program that was written against `released` could now fail."""
    found = []
    for subject, old in released.items():
        if subject not in current:
            found.append(f"{subject} is gone")
            continue
        new = current[subject]
        found += [f"{subject} lost: {f}" for f in old if f not in new and not _is_demand(f)]
        found += [f"{subject} now {f}" for f in new if f not in old and _is_demand(f)]
    return found


def _is_demand(fact):
    return fact.startswith("needs ")


def is_plain(value):
    """Whether its repr is the same on every machine, and whatever is added to a class."""
    if isinstance(value, dict):
        return is_plain(list(value.items()))
    if isinstance(value, list | tuple):
        return all(map(is_plain, value))
    return value is None or isinstance(value, int | float | str)
