"""`eclipse-predictor study`."""

import argparse

from predictor.cli.console import say
from predictor.cli.studies import (
    constellation,
    launch,
    lunar_ellipse,
    lunar_zones,
    mean_shadow,
    optimise,
    polar,
    seasons,
)
from predictor.cli.summary import Summary, add_format, print_summary
from predictor.writers import figures, files, summary_text

_STUDIES = (
    lunar_ellipse,
    optimise,
    lunar_zones,
    constellation,
    polar,
    launch,
    mean_shadow,
    seasons,
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "With no options, a study runs its paper's own case."
    names = parser.add_subparsers(required=True, metavar="NAME")
    for module in _STUDIES:
        name = module.__name__.rpartition(".")[2].replace("_", "-")
        study = names.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.configure(study)
        add_format(study)
        study.add_argument("--plot", metavar="FILE", help="also draw it, as .png, .svg or .pdf")
        study.set_defaults(study=module.run, name=name)


def _as_table(summary: Summary) -> str:
    """The user has just typed the study's name, and the warnings go to standard error."""
    shown = {key: value for key, value in summary.items() if key not in ("study", "warnings")}
    return summary_text.render_with_tables(shown)


def run(arguments: argparse.Namespace) -> int:
    if arguments.plot:
        figures.kind_of(arguments.plot)
        files.check_writable(arguments.plot)
    result, draw = arguments.study(arguments)
    print_summary({"format_version": 1, "study": arguments.name} | result, arguments, _as_table)
    for warning in result.get("warnings", ()):
        say("warning", warning)
    if arguments.plot:
        figure = figures.new()
        draw(figure)
        figures.save(figure, arguments.plot)
    return 0
