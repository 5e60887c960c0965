"""The functions of `ecl_service.h`. Each gives its status first, and then its result."""

from collections.abc import Sequence
from typing import Any

from predictor.native._core import ffi, lib
from predictor.native.core import c_table
from predictor.native.navigation import Elements, Window
from predictor.native.orbit_filter import Burn, Dynamics, Fix, default_mission

# Its kind, its lead and the least duration.
Trigger = tuple[int, float, float]


class Service:
    """An `ecl_service` and its storage. `status` is that of `ecl_service_init`.

    The capacities are those of one schedule, and `settings` are other fields of `ecl_mission`.
    """

    def __init__(
        self,
        window: Window,
        dynamics: Dynamics,
        triggers: Sequence[Trigger] = (),
        event_capacity: int = 64,
        eclipse_capacity: int = 24,
        **settings: float,
    ) -> None:
        mission = default_mission()
        mission.window, mission.dynamics = window, dynamics.fields()
        mission.trigger_count = len(triggers)
        mission.triggers = list(triggers[: lib.ECL_MAX_TRIGGERS])
        for name, value in settings.items():
            setattr(mission, name, value)
        self._kept_alive = [dynamics.earth.ephemeris, dynamics.gravity]
        self.events = ffi.new("ecl_event[]", 2 * event_capacity)
        self.eclipses = ffi.new("ecl_eclipse[]", 2 * eclipse_capacity)
        self.margins = ffi.new("ecl_margins[]", 2 * eclipse_capacity)
        storage = (self.events, len(self.events), self.eclipses, self.margins, len(self.eclipses))
        self.handle = ffi.new("ecl_service *")
        self.status = int(
            lib.ecl_service_init(self.handle, mission, ffi.new("ecl_storage *", storage))
        )

    def _ask(self, function: Any, kind: str, *arguments: Any) -> tuple[int, Any]:
        answer = ffi.new(kind)
        return function(self.handle, *arguments, answer), answer

    def tick(self, clock: float, slices: int) -> tuple[int, Any]:
        return self._ask(lib.ecl_service_tick, "ecl_report *", clock, slices)

    def fix(self, fix: Fix) -> int:
        return int(lib.ecl_service_fix(self.handle, fix.in_c()))

    def elements(self, elements: Elements) -> int:
        given = ffi.new("ecl_elements *", elements._asdict())
        return int(lib.ecl_service_elements(self.handle, given))

    def table(self, table: bytes) -> int:
        self._kept_alive.append(table)
        return int(lib.ecl_service_table(self.handle, c_table(table)))

    def burns(self, burns: Sequence[Burn]) -> int:
        given = ffi.new("ecl_burn[]", list(burns))
        return int(lib.ecl_service_burns(self.handle, given, len(burns)))

    def sense(self, sighting: int) -> int:
        return int(lib.ecl_service_sense(self.handle, sighting))

    def vouch(self, error_s: float) -> int:
        return int(lib.ecl_service_vouch(self.handle, error_s))

    def forecast(self) -> tuple[int, Any]:
        return self._ask(lib.ecl_service_forecast, "ecl_forecast *")

    def eclipse(self, index: int) -> tuple[int, Any, Any]:
        eclipse = ffi.new("ecl_eclipse *")
        status, margins = self._ask(lib.ecl_service_eclipse, "ecl_margins *", index, eclipse)
        return status, eclipse, margins

    def sun(self) -> tuple[int, Any]:
        return self._ask(lib.ecl_service_sun, "ecl_sun *")

    def sunlit(self, start: float, stop: float) -> tuple[int, float]:
        status, seconds = self._ask(lib.ecl_service_sunlit, "double *", start, stop)
        return status, seconds[0]

    def save(self) -> tuple[int, bytes]:
        record = ffi.new("uint8_t[]", lib.ECL_RECORD_SIZE)
        return lib.ecl_service_save(self.handle, record, len(record)), bytes(record)

    def restore(self, record: bytes) -> int:
        return int(lib.ecl_service_restore(self.handle, *c_table(record)))
