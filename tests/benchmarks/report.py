"""Markdown tables, and targets."""

import math
from dataclasses import dataclass


def row(*cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def table(*headings):
    return row(*headings) + "\n" + "|---" * len(headings) + "|"


@dataclass
class Target:
    name: str
    measured: float | None
    least: float = -math.inf
    most: float = math.inf

    @property
    def is_missed(self):
        return self.measured is not None and not self.least <= self.measured <= self.most

    def __str__(self):
        wanted = f"at least {self.least}" if self.most == math.inf else f"at most {self.most}"
        if self.measured is None:
            return row(self.name, wanted, "not measured", "")
        return row(self.name, wanted, f"{self.measured:.4g}", "MISSED" if self.is_missed else "met")
