"""`eclipse-predictor study`."""

import argparse
import json
import sys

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
        study.add_argument("--format", choices=("table", "json"), default="table")
        study.add_argument("--plot", metavar="FILE", help="also draw it, as .png, .svg or .pdf")
        study.set_defaults(study=module.run, name=name)


def run(arguments: argparse.Namespace) -> int:
    if arguments.plot:
        figures.kind_of(arguments.plot)
        files.check_writable(arguments.plot)
    result, draw = arguments.study(arguments)
    if arguments.format == "json":
        print(
            json.dumps(
                {"format_version": 1, "study": arguments.name} | result, indent=1, allow_nan=False
            )
        )
    else:
        sys.stdout.write(
            summary_text.render_with_tables({k: v for k, v in result.items() if k != "warnings"})
        )
    for warning in result.get("warnings", ()):
        say("warning", warning)
    if arguments.plot:
        figure = figures.new()
        draw(figure)
        figures.save(figure, arguments.plot)
    return 0
