"""Proves with Frama-C that the readers of tables, TLEs and packets have no run-time error."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = ("frama-c", "z3", "cvc4", "awk")

# The 32-bit model has the square root of a processor with no floating-point unit.
MODELS = {32: ("gcc_x86_32", "-DECL_INTEGER_SQRT"), 64: ("gcc_x86_64", "")}

# The functions whose contracts, in proof/libc.h, are taken on trust.
ASSUMED = {"memcpy_to_double", "memcpy_from_double", "memset_cache", "memset_vectors", "sqrt"}
NEVER_CALLED = {"ecl_series_at"}
# The one assertion that is taken on trust. Only the end of ecl_integer_sqrt's loop rests on it.
ASSUMED_ASSERTIONS = ["assert assumed: 0 < m < 2 * HIDDEN_BIT;"]


@dataclass(frozen=True)
class Part:
    """The entry points are proved, and so is everything that they call."""

    sources: list[str]
    entries: list[str]


def _core(folder: str, names: str) -> list[str]:
    return [f"c_core/{folder}/ecl_{name}.c" for name in names.split()]


PARTS = {
    "tables": Part(
        _core("src", "table table_check ephemeris_cache gravity constants math vector square_root"),
        ["ecl_check_table", "ecl_read_table_header", "ecl_read_samples"],
    ),
    "tle": Part(
        _core("navigation", "tle clock limits sgp4") + _core("src", "request vector"),
        ["ecl_read_tle"],
    ),
    "packets": Part(
        ["firmware_sim/flight/link.c"],
        ["link_receive", "link_take", "link_take_real", "link_take_clock"],
    ),
}

# Without these simplifications WP is faster here. None of them bears on soundness.
WP = "-wp-no-filter-init -wp-no-pruning -wp-no-ground -wp-no-simplify-is-cint"
WP += " -wp-no-simplify-land-mask -wp-cache none -wp-timeout 600 -wp-smoke-timeout 600"
WP += " -wp-definitions-terminate -wp-declarations-terminate -wp-par 2"

# Tries to prove "false" from each precondition and in each loop.
SMOKE = "-wp-smoke-tests -wp-no-smoke-dead-code -wp-no-smoke-dead-call"
SMOKE += " -wp-prop=-@requires,-@ensures,-@assigns,-@assert,-@invariant,-@variant,-@terminates"

EVA = "-eva -eva-min-loop-unroll 70 -eva-no-alloc-returns-null -eva-alloc-builtin fresh"
EVA += " -eva-no-show-progress -eva-msg-key=-initial-state,-final-states -warn-invalid-pointer"


class UnprovedError(Exception):
    """Its lines say what is open."""


def require(faults: list[str]) -> None:
    if faults:
        raise UnprovedError("\n".join(faults))


@dataclass(frozen=True)
class Prover:
    """Frama-C for one tree of sources and one machine model."""

    tree: Path
    bits: int
    scratch: Path

    def frama_c(self, sources: list[str], options: str, own_libc: bool = True) -> str:
        machine, macros = MODELS[self.bits]
        flags = f"-DFLT_EVAL_METHOD=0 {macros} -Ic_core/include"
        if own_libc:
            flags += " -include tools/proof/libc.h"
        line = ["frama-c", "-no-unicode", "-machdep", machine, f"-cpp-extra-args={flags}"]
        # An infinity or a NaN is a value, not an error; turning one into an integer is an error.
        line += [*sources, "-warn-special-float", "none", *shlex.split(options)]
        config = self.scratch / "why3.conf"
        config.write_text("[main]\nmagic = 14\n" + solver("full") + solver("brief"))
        # Frama-C finds its files by PWD, which a change of directory alone would leave stale.
        environment = os.environ | {"WHY3CONFIG": str(config), "PWD": str(self.tree)}
        done = subprocess.run(
            line, cwd=self.tree, env=environment, capture_output=True, text=True, errors="replace"
        )
        if done.returncode != 0:
            raise UnprovedError(f"Frama-C failed:\n{(done.stdout + done.stderr)[-3000:]}")
        return done.stdout

    def functions_of(self, part: Part) -> set[str]:
        """All that the entry points reach, less what is declared above."""
        graph = self.scratch / "calls.dot"
        self.frama_c(part.sources, f"-cg {shlex.quote(str(graph))} -cg-no-services -cg-uncalled")
        calls = re.findall(r'(\w+)"? -> "?(\w+)', graph.read_text())
        reached = set(part.entries)
        while new := {callee for caller, callee in calls if caller in reached} - reached:
            reached |= new
        return reached - ASSUMED - NEVER_CALLED

    def by_wp(self, part: Part, functions: set[str], only_termination: bool = False) -> str:
        names = ",".join(sorted(functions))
        wp = f"-wp {WP} -wp-fct {names}"
        if only_termination:
            log = self.frama_c(part.sources, f"{wp} -wp-prover full -wp-prop=@variant,@terminates")
        else:
            guards = f"-rte -rte-select {names} -then"
            log = self.frama_c(part.sources, f"{guards} {wp} -wp-prover full -wp-prop=-assumed")
            log += self.frama_c(part.sources, f"{wp} -wp-prover brief {SMOKE}")
        goals = re.findall(r"Goal typed_(\w+) : (\w+)", log)
        require([f"open goal: {goal}" for goal, answer in dict(goals).items() if answer != "Valid"])
        doomed = re.findall(r"Failed\] Smoke-test (\w+)", log)
        require([f"contradiction: {test}" for test in doomed])
        totals = re.findall(r"Proved goals: +(\d+) / (\d+)", log)
        require([f"{done} of {total} goals" for done, total in totals if done != total])
        require([] if len(totals) == (1 if only_termination else 2) else ["a total is missing"])
        require([f"no goals: {name}" for name in functions if not has_goal(name, log)])
        counts = [f"{len(functions)} functions", f"{totals[0][1]} goals"]
        return ", ".join(counts + [f"{total} smoke tests" for _, total in totals[1:]])

    def by_eva(self, part: Part) -> str:
        log = self.frama_c([*part.sources, "tools/proof/any_tle.c"], EVA, own_libc=False)
        alarms = re.findall(r"\[eva:alarm\] (\S+): Warning:\s+(.*)", log)
        require([f"alarm: {place} {text}" for place, text in alarms])
        require([] if " 0 alarms generated" in log else ["Eva did not end with no alarms"])
        require([] if "Frama_C_show_each_accepted" in log else ["no TLE is ever accepted"])
        unread = set(re.findall(r"using specification for function (\w+)", log))
        known = {"Frama_C_interval", "Frama_C_make_unknown"}
        require([f"assumed, but not declared: {name}" for name in unread - known])
        return "no alarms"

    def check_assumptions(self, part: Part) -> None:
        files = [self.tree / name for name in part.sources] + list(self.tree.glob("c_core/*/*.h"))
        text = "".join(file.read_text() for file in files)
        comments = re.findall(r"/\*@.*?\*/|//@[^\n]*", text, re.S)
        trusted = [c[3:].strip("*/ ") for c in comments if re.search(r"admit|axiom|assumed", c)]
        require([f"assumed, but not declared: {c}" for c in trusted if c not in ASSUMED_ASSERTIONS])

    def prove(self, name: str, only: list[str]) -> str:
        part = PARTS[name]
        self.check_assumptions(part)
        functions = set(only) or self.functions_of(part)
        if name == "tle":
            alarms = self.by_eva(part)
            return f"{alarms}; termination: {self.by_wp(part, functions, only_termination=True)}"
        return self.by_wp(part, functions)


def has_goal(function: str, log: str) -> bool:
    """A function with no body has none."""
    return bool(re.search(rf"Goal (typed_)?{function}_terminates", log))


def solver(effort: str) -> str:
    """Why3's driver for CVC4 1.5 gives doubles by their axioms, which both solvers read."""
    script = shlex.quote(str(ROOT / "tools/proof/solve"))
    return (
        f'[prover]\nname = "{effort}"\nversion = "1"\nshortcut = "{effort}"\ndriver = "cvc4_15"\n'
        f'command = "/bin/sh {script} {effort} %f"\n'
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/prove", description=__doc__)
    parser.add_argument("--part", choices=PARTS, action="append", help="default: all")
    parser.add_argument("--bits", type=int, choices=MODELS, action="append", help="default: both")
    parser.add_argument("--function", action="append", default=[], help="this alone, of one part")
    parser.add_argument("--tree", type=Path, default=ROOT, help="a copy of the sources")
    arguments = parser.parse_args()
    if missing := [program for program in PROGRAMS if not shutil.which(program)]:
        parser.exit(2, f"scripts/prove: error: not installed: {', '.join(missing)}\n")
    status = 0
    for bits in arguments.bits or MODELS:
        for name in arguments.part or PARTS:
            with tempfile.TemporaryDirectory() as scratch:
                prover = Prover(arguments.tree.resolve(), bits, Path(scratch))
                try:
                    verdict = f"proved: {prover.prove(name, arguments.function)}"
                except UnprovedError as fault:
                    verdict, status = f"NOT PROVED\n{fault}", 1
            print(f"{name}, {bits} bits: {verdict}", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
