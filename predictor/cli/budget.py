"""`eclipse-predictor budget`."""

import argparse

from predictor.cli.summary import add_format, print_summary
from predictor.conformance import budget


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Builds the core and runs it in QEMU. Exits 1 if a limit is exceeded."
    parser.add_argument("--target", choices=budget.TARGETS, help="(default: both)")
    add_format(parser)


def _table(target: str, figures: list[budget.Figure]) -> str:
    lines = [f"{target:34}{'measured':>13}{'limit':>13}"]
    for figure in figures:
        limit = "" if figure.limit is None else f"{figure.limit:,}"
        remark = "EXCEEDED " * figure.is_exceeded + figure.remark
        name = figure.name.replace("_", " ")
        lines.append(f"  {name:32}{figure.value:13,}{limit:>13}  {remark}".rstrip())
    return "\n".join(lines)


def run(arguments: argparse.Namespace) -> int:
    targets = [arguments.target] if arguments.target else budget.TARGETS
    results = {target: budget.measure(target) for target in targets}
    passed = not any(figure.is_exceeded for figures in results.values() for figure in figures)
    listed = {target: [vars(f) for f in figures] for target, figures in results.items()}
    print_summary(
        {"format_version": 1, "passed": passed, "targets": listed},
        arguments,
        lambda _: "\n\n".join(_table(*item) for item in results.items()) + "\n",
    )
    return int(not passed)
