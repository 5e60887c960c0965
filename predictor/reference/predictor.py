"""The life of a prediction: make a `Predictor`, then `step` it until it has finished."""

from ..definitions import status
from ..definitions.constants import FINISHED, MOTION_SAMPLES, WORKING
from ..definitions.request import Request
from .halt import Halt
from .request import check_request
from .schedule import Schedule
from .slice import Exchange, Plan, Progress, Slicer
from .step_size import choose_step

# The slices that a prediction may use: several times a usual substep's, and a fund for grazes.
SLICES_PER_SUBSTEP = 128
SLICE_RESERVE = 8192
# The fund with a threshold, which the level light of an antumbra can lie close to for long.
THRESHOLD_RESERVE = 262144
MAX_STEPS = 2.0e9


class Predictor:
    """As `ecl_init`. A request that is refused makes `step` return the error."""

    def __init__(self, request: Request, schedule: Schedule) -> None:
        self.plan = Plan()
        self.progress = Progress()
        self._schedule = schedule
        self._slicer: Slicer | None = None
        self.refusal = status.OK
        try:
            check_request(request)
            follows = request.motion == MOTION_SAMPLES
            self.progress.reached = request.start if follows else request.state.time
            slicer = Slicer(request, schedule, self.plan, self.progress)
            self._make_plan(request, slicer)
        except Halt as halt:
            self.progress.activity = FINISHED
            self.progress.faulty_table = halt.table
            self.refusal = halt.status
        else:
            self._slicer = slicer
            schedule.ticket += 1
        self._ticket = schedule.ticket

    def _make_plan(self, request: Request, slicer: Slicer) -> None:
        step, is_round = choose_step(request)
        if slicer.propagator:
            slicer.propagator.is_round = is_round
        steps = (request.stop - self.progress.reached) / step
        if steps > MAX_STEPS:
            raise Halt(status.ERROR_OUT_OF_RANGE)
        cuts = request.sample_count if request.motion == MOTION_SAMPLES else len(request.burns)
        reserve = THRESHOLD_RESERVE if request.threshold > 0.0 else SLICE_RESERVE
        pool = (int(steps) + cuts + 2) * SLICES_PER_SUBSTEP + reserve
        self.plan.step_s, self.plan.max_slices = step, request.slice_limit or pool

    def step(self, slices: int, exchange: Exchange) -> int:
        """As `ecl_step`: `OK` until the activity is `FINISHED`, then the prediction's status."""
        slicer, progress = self._slicer, self.progress
        if slicer is None:
            return self.refusal
        if progress.activity != FINISHED:
            progress.activity = WORKING
            if self._ticket != self._schedule.ticket:
                slicer.finish(status.ERROR_SUPERSEDED)
        for _ in range(slices):
            if progress.activity != WORKING:
                break
            slicer.do_slice(exchange)
        return slicer.status if progress.activity == FINISHED else status.OK
