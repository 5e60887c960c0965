"""What the flight code may use on a Cortex-M4, beside what it does use."""

from dataclasses import dataclass

from predictor.c_build.toolchains import CROSS
from predictor.conformance import effort, footprint, vectors

TARGETS = ("cortex-m4", "cortex-m7")
LIBRARY_SYMBOLS = ("memcpy", "memset")
# Bytes. They hold for the library as one file too.
FLASH, CONTEXT, STACK = 40 * 1024, 4 * 1024, 1536
ALL_LAYERS_FLASH, ALL_LAYERS_CONTEXT, ALL_LAYERS_STACK = 88 * 1024, 18 * 1024, 3 * 1024


@dataclass(frozen=True)
class Figure:
    name: str
    value: int
    limit: int | None = None
    remark: str = ""

    @property
    def is_exceeded(self) -> bool:
        return self.limit is not None and self.value > self.limit


def measure(target: str) -> list[Figure]:
    memory = footprint.measure(CROSS[target])
    work = effort.measure(CROSS[target], vectors.load())
    core, whole = memory.predictor, memory.all_layers
    others = [symbol for symbol in memory.library_symbols if symbol not in LIBRARY_SYMBOLS]

    def worst(name: str, cost: effort.Cost, limit: int | None = None) -> Figure:
        return Figure(name, cost.worst, limit, cost.name)

    def day(name: str, cost: effort.Cost, limit: int | None = None) -> Figure:
        return Figure(name, cost.total, limit, f"{cost.calls} calls")

    return [
        Figure("flash_bytes", core.flash, FLASH, "with soft-float and library routines"),
        Figure("real_sunlight_bytes", memory.real_sunlight, None, "less, with ECL_NO_REAL"),
        Figure("smallest_flash_bytes", memory.smallest_flash, None, "no series, air or samples"),
        Figure("status_text_bytes", memory.status_text, None, "more, if ecl_status_text is called"),
        Figure("context_bytes", core.context, CONTEXT, "ecl_predictor and ecl_schedule"),
        Figure("stack_bytes", core.stack, STACK, " > ".join(core.deepest_path)),
        Figure("writable_global_bytes", memory.writable_bytes, 0),
        Figure(
            "other_library_symbols", len(others), 0, f"uses {', '.join(memory.library_symbols)}"
        ),
        worst("worst_call_instructions", work.worst_default, 150_000),
        worst("worst_call_two_body_instructions", work.worst_two_body),
        worst("worst_call_20x20_instructions", work.worst_of_all),
        worst("worst_illumination_instructions", work.worst_illumination, 300_000),
        day("day_instructions", work.day_default, 175_000_000),
        day("day_real_instructions", work.day_real, 175_000_000),
        day("day_two_body_instructions", work.day_two_body),
        day("day_two_body_real_instructions", work.day_two_body_real, 100_000_000),
        Figure(
            "all_layers_flash_bytes",
            whole.flash,
            ALL_LAYERS_FLASH,
            "with navigation and the service",
        ),
        Figure("all_layers_context_bytes", whole.context, ALL_LAYERS_CONTEXT, "ecl_service"),
        Figure(
            "all_layers_stack_bytes", whole.stack, ALL_LAYERS_STACK, " > ".join(whole.deepest_path)
        ),
        worst("all_layers_call_instructions", work.worst_of_layers, 300_000),
    ]
