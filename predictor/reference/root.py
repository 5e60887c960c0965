"""The time at which a bracketed function changes sign, one evaluation at a time.

It is the secant method inside a bracket. If that has not converged in time, bisection must.
"""

TOLERANCE = 2.0e-5
SECANT_TRIALS = 10
MAX_TRIALS = SECANT_TRIALS + 28  # 3600 s / 2^28 is below the tolerance.


class Trial:
    def __init__(self, time: float, value: float) -> None:
        self.time = time
        self.value = value


class Root:
    """Exactly one of the two values is negative. `next` is the time to evaluate."""

    def __init__(self, early: Trial, late: Trial) -> None:
        self._early, self._late = early, late
        self._previous = early if abs(early.value) < abs(late.value) else late
        self._trials = 0
        self.next = self._next_time(early, late)

    def _next_time(self, a: Trial, b: Trial) -> float:
        rise = b.value - a.value
        if self._trials < SECANT_TRIALS and abs(rise) > 0.0:
            time = b.time - b.value * (b.time - a.time) / rise
            if self._early.time <= time <= self._late.time:
                return time
        return self._early.time + 0.5 * (self._late.time - self._early.time)

    def update(self, value: float) -> bool:
        """Takes the value at `next` and moves that on. True when `next` is the answer."""
        trial = Trial(self.next, value)
        if (value < 0.0) == (self._early.value < 0.0):
            self._early = trial
        else:
            self._late = trial
        self._trials += 1
        self.next = self._next_time(self._previous, trial)
        self._previous = trial
        return abs(self.next - trial.time) < TOLERANCE or self._trials >= MAX_TRIALS
