"""`eclipse-predictor predict`."""

import argparse
from dataclasses import replace
from pathlib import Path

from predictor import PredictionError, Schedule
from predictor.cli import orbit_input, shared_options
from predictor.cli.console import output, progress_bar, say
from predictor.model.options import Settings
from predictor.prediction import fixes
from predictor.prediction.job import Job, make_job
from predictor.writers import figures, files
from predictor.writers.schedule_formats import FORMATS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "A state is propagated, and mean elements are followed with SGP4, by default for 24 hours. "
        "A trajectory is followed, by default over its whole span."
    )
    orbit_input.add_source(parser)
    orbit_input.add_fixes(parser)
    shared_options.add_span(parser)
    add = parser.add_argument_group("the result").add_argument
    add("--all", action="store_true", help="for every object of FILE; one that fails is left out")
    add("--format", choices=FORMATS, help="(default: table, or as the name of --output ends)")
    add("-o", "--output", metavar="FILE", help="write it here, whole or not at all")
    add("--plot", metavar="FILE", help="also draw it, as .png, .svg or .pdf")
    shared_options.add_model(parser)


def _format_of(arguments: argparse.Namespace) -> str:
    chosen = arguments.format or Path(arguments.output or "").suffix[1:].lower()
    if chosen == "gmat" and arguments.threshold is not None:
        raise PredictionError("GMAT's report has no place for a threshold: use json, csv or table")
    if chosen == "gmat" and arguments.fixes:
        raise PredictionError("GMAT's report has no place for margins: use json, csv or table")
    return chosen if chosen in FORMATS else "table"


def _plot(job: Job, schedule: Schedule, path: str) -> None:
    from predictor.writers import timeline

    again = replace(job, settings=replace(job.settings, max_events=None))
    figures.save(
        timeline.draw(schedule, lambda times: again.points(times)[0]["illumination"]), path
    )


def run(arguments: argparse.Namespace) -> int:
    form = _format_of(arguments)
    if arguments.plot is not None:
        figures.kind_of(arguments.plot)
    inputs = (arguments.file, arguments.spk, arguments.gravity, arguments.ephemeris)
    files.check_writable(arguments.output, arguments.plot, sparing=inputs)
    if arguments.all:
        from predictor.cli import predict_all  # Slow to import.

        return predict_all.run(arguments, form)
    settings, fit = Settings(**shared_options.model_of(arguments)), None
    if arguments.fixes or arguments.fix_error:
        fit = fixes.fit(orbit_input.log_of(arguments), arguments.fix_error, settings)
    source = fit.state if fit else orbit_input.source_of(arguments)
    span = shared_options.span_of(arguments)
    if fit and span["start"] is None:
        span["start"] = fit.last
    job = make_job(source, settings=settings, **span)
    with progress_bar() as progress:
        schedule = job.schedule(progress)
    if fit:
        schedule = fixes.with_margins(schedule, fit, job.settings)
    with output(arguments.output) as write:
        write(FORMATS[form].render(schedule))
    if job.followed:
        for option in ("forces", "degree", "gravity"):
            if getattr(arguments, option) is not None:
                say("warning", f"--{option} has no effect on a trajectory without --propagate")
    for warning in schedule.warnings:
        say("warning", warning)
    if arguments.plot is not None:
        _plot(job, schedule, arguments.plot)
    return 0
