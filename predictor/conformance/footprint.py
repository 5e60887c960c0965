"""The core's memory on a Cortex-M, from the compiler and the linker alone."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from predictor.c_build.sources import CORE, core_sources, layer_sources
from predictor.c_build.toolchains import Toolchain, run_tool
from predictor.model.errors import PredictionError

_TEXT = "ecl_status_text"
# The smallest useful build flies a state under every force, and looks ahead.
_SMALLEST_FLAGS = ("-DECL_NO_SERIES", "-DECL_NO_REAL", "-DECL_NO_SAMPLES")
_SMALLEST_CALLS = ["ecl_schedule_init", "ecl_init", "ecl_step", "ecl_look_ahead"]


@dataclass(frozen=True)
class Share:
    flash: int  # of every function but ecl_status_text, with all that they need of the libraries
    context: int
    stack: int
    deepest_path: list[str]


@dataclass(frozen=True)
class Footprint:
    predictor: Share
    all_layers: Share
    real_sunlight: int  # what leaving it out saves
    smallest_flash: int
    status_text: int
    library_symbols: list[str]  # other than the compiler's own arithmetic
    writable_bytes: int


def _tool(name: str, *arguments: str | Path) -> str:
    return run_tool(f"arm-none-eabi-{name}", *arguments)


def _sizes(*files: Path) -> tuple[int, int, int]:
    text, data, bss = _tool("size", "--totals", *files).splitlines()[-1].split()[:3]
    return int(text), int(data), int(bss)


def _compile(chain: Toolchain, folder: Path, sources: list[Path], *flags: str) -> list[Path]:
    run_tool(*chain.compile_line(), *flags, "-c", *sources, folder=folder)
    return [folder / f"{source.stem}.o" for source in sources]


def _link(chain: Toolchain, objects: list[Path], roots: list[str], program: Path) -> int:
    kept = [f"-Wl,--undefined={root}" for root in roots]
    flags = [*chain.flags.split(), f"-Wl,--entry={roots[0]}", *kept]
    run_tool(chain.compiler, *flags, *objects, *chain.link_flags.split(), "-o", program)
    return sum(_sizes(program)[:2])


def _frame(code: str) -> int:
    """Every push and reservation in a function's machine code, as if all were made together."""
    total = 0
    for registers in re.findall(r"\t(?:v?push\S*\t|stmdb\S*\tsp!, )\{(.*?)\}", code):
        for first, last in re.findall(r"(\w+)(?:-d(\d+))?", registers):
            count = int(last) - int(first[1:]) + 1 if last else 1
            total += count * (8 if first.startswith("d") else 4)
    reserved = re.findall(r"\tsub\S*\tsp, (?:sp, )?#(\d+)|\[sp, #-(\d+)\]!", code)
    if re.search(r"\tsub\S*\tsp, (?:sp, )?(?!sp)[a-z]|\tblx\S*\t[a-z]", code):
        raise PredictionError("the stack cannot be bounded: a frame or a call is not fixed")
    return total + sum(int(a or b) for a, b in reserved)


def deepest_stack(listing: str, roots: list[str]) -> tuple[int, list[str]]:
    """From a disassembly, so that library routines count too. A jump counts as a call."""
    functions = dict(re.findall(r"^[0-9a-f]+ <(\S+)>:\n(.*?)(?:\n\n|\Z)", listing, re.M | re.S))
    names = list(functions)
    known: dict[str, tuple[int, list[str]]] = {}

    def depth(name: str, callers: tuple[str, ...]) -> tuple[int, list[str]]:
        if name in callers:
            if not name.startswith("__"):
                raise PredictionError(f"the stack cannot be bounded: {name} is recursive")
            return 0, []  # The soft-float routines jump into each other's tails.
        if name not in known:
            code = functions[name]
            called = set(re.findall(r"\tc?b\S*\t(?:\w+, )?[0-9a-f]+ <([^+>]+)", code)) - {name}
            # Some of those routines have no return of their own, and run on into the next.
            if name.startswith("__") and not re.search(r"\t(bx|b\.[nw])\t|pc\}|\tpc, ", code):
                called |= set(names[names.index(name) + 1 :][:1])
            below = max((depth(other, (*callers, name)) for other in called), default=(0, []))
            known[name] = (_frame(code) + below[0], [name, *below[1]])
        return known[name]

    return max(depth(root, ()) for root in roots)


def _context(chain: Toolchain, folder: Path, size: str) -> int:
    (folder / "context.c").write_text(f'#include "ecl_service.h"\nchar context[{size}];\n')
    run_tool(*chain.compile_line(), "-c", "context.c", folder=folder)
    return _sizes(folder / "context.o")[2]


def _public_functions(*headers: str) -> list[str]:
    text = "".join((CORE / "include" / name).read_text(encoding="utf-8") for name in headers)
    return re.findall(r"^ecl_status (ecl_\w+)\(", text, re.M)


def _share(chain: Toolchain, objects: list[Path], public: list[str], context: str) -> Share:
    program = objects[0].parent / "program"
    flash = _link(chain, objects, public, program)
    stack, path = deepest_stack(_tool("objdump", "-d", program), public)
    return Share(flash, _context(chain, program.parent, context), stack, path)


def measure(chain: Toolchain) -> Footprint:
    chain.check()
    public = _public_functions("ecl.h")
    all_public = public + _public_functions("ecl_navigation.h", "ecl_service.h")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        smallest = _compile(chain, folder, core_sources(), *_SMALLEST_FLAGS)
        smallest_flash = _link(chain, smallest, _SMALLEST_CALLS, folder / "program")
        airless = _compile(chain, folder, core_sources(), "-DECL_NO_REAL")
        airless_flash = _link(chain, airless, public, folder / "program")
        core = _compile(chain, folder, core_sources())
        objects = core + _compile(chain, folder, layer_sources())
        predictor = _share(chain, core, public, "sizeof(ecl_predictor) + sizeof(ecl_schedule)")
        wanted = set(re.findall(r" U (\S+)", _tool("nm", *objects)))
        return Footprint(
            predictor,
            _share(chain, objects, all_public, "sizeof(ecl_service)"),
            predictor.flash - airless_flash,
            smallest_flash,
            _link(chain, core, [*public, _TEXT], folder / "program") - predictor.flash,
            sorted(symbol for symbol in wanted if not symbol.startswith(("ecl_", "__aeabi_"))),
            sum(_sizes(*objects)[1:]),
        )
