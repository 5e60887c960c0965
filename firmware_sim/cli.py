"""`eclipse-predictor simulate`."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from multiprocessing import get_context
from typing import Any

from firmware_sim.bus.truth import Truth, truth_of
from firmware_sim.ground_system.serving import connected
from firmware_sim.link.dictionary.labels import POLICIES
from firmware_sim.link.session import opened
from firmware_sim.runs import campaign, comparison, recording, scoring
from firmware_sim.runs.simulation import Simulation
from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import MOST_DAYS, Scenario
from predictor import PredictionError
from predictor.toolkit import (
    add_format,
    check_range,
    check_writable,
    cores,
    print_summary,
    progress_bar,
    summary_text,
    write_whole,
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Runs the flight application on a simulated spacecraft bus."
    source = parser.add_mutually_exclusive_group(required=True)
    names = ", ".join(toml_file.BUILT_IN)
    source.add_argument("scenario", nargs="?", metavar="SCENARIO", help=f"a TOML file, or {names}")
    source.add_argument("--replay", metavar="FILE", help="play a recording; exits 1 if it differs")
    add = parser.add_argument
    add("--target", default="host", help="host (default), qemu, a serial device or a pyserial URL")
    add("--baud", type=int, default=115200, help="of a serial device (default: 115200)")
    add("--policy", choices=POLICIES, help="(default: predictive)")
    add("--compare", action="store_true", help="run every policy, and set them side by side")
    add_format(parser)
    add("--hours", type=float, metavar="H", help="in place of the scenario's duration")
    add("--seed", type=int, metavar="N", help="in place of the scenario's")
    add("--real-time", action="store_true", help="pace the cycles, and count missed deadlines")
    add("--speed", type=float, metavar="X", help="pace them at X times real time")
    add("--serve", type=int, metavar="PORT", help="packets on this local TCP port; 0 picks one")
    add("--yamcs", type=int, metavar="PORT", help="start a Yamcs, with its pages on this port")
    add("--report", metavar="FILE", help="write an HTML report")
    add("--record", metavar="FILE", help="write every packet")
    add("--campaign", type=int, metavar="RUNS", help="disperse the scenario and add random faults")
    add("--run", type=int, dest="number", metavar="N", help="that one run of the campaign, alone")


def _refuse_with(option: str, arguments: argparse.Namespace, *names: str) -> None:
    for name in names:
        if getattr(arguments, name) is not None and getattr(arguments, name) is not False:
            flag = "run" if name == "number" else name.replace("_", "-")
            raise PredictionError(f"--{flag} cannot go with {option}")


def _scenario(arguments: argparse.Namespace) -> Scenario:
    scenario = toml_file.load(arguments.scenario)
    if arguments.hours is not None:
        check_range("--hours", arguments.hours, 1 / 60, 24 * MOST_DAYS)
        duration = 3600 * arguments.hours
        faults = tuple(fault for fault in scenario.faults if fault.at < duration)
        scenario = replace(scenario, duration=duration, faults=faults)
    if arguments.seed is not None:
        check_range("--seed", arguments.seed, 0, 2**63)
        scenario = replace(scenario, seed=arguments.seed)
    if arguments.number is not None:
        check_range("--run", arguments.number, 0, 1e6)
        scenario = campaign.dispersed(scenario, arguments.number)
    return scenario


def _with_truth(scenario: Scenario, arguments: argparse.Namespace) -> tuple[Scenario, Truth]:
    truth = truth_of(scenario)
    return (scenario if arguments.number is None else campaign.sized(scenario, truth)), truth


def _compare(arguments: argparse.Namespace) -> dict[str, Any]:
    scenario = _scenario(arguments)
    with opened(arguments.target, arguments.baud) as session, progress_bar() as progress:
        return comparison.compare(*_with_truth(scenario, arguments), session, progress)


def _is_served(arguments: argparse.Namespace) -> bool:
    for flag, number, least in (("--serve", arguments.serve, 0), ("--yamcs", arguments.yamcs, 1)):
        if number is not None:
            check_range(flag, number, least, 65535)
    return arguments.serve is not None or arguments.yamcs is not None


def _simulate(arguments: argparse.Namespace, policy: str) -> dict[str, Any]:
    scenario, is_served, speed = _scenario(arguments), _is_served(arguments), arguments.speed
    if speed is not None:
        check_range("--speed", speed, 0.01, 1e9)
    elif arguments.real_time or is_served:
        speed = 1.0
    check_writable(
        arguments.record, arguments.report, sparing=[scenario.orbit.file, arguments.scenario]
    )
    with opened(arguments.target, arguments.baud) as session, progress_bar() as progress:
        session.transcript = [] if arguments.record else None
        scenario, truth = _with_truth(scenario, arguments)
        with connected(arguments.serve, arguments.yamcs) if is_served else nullcontext() as port:
            log = Simulation(scenario, truth, session, policy, port).run(speed, progress)
    score = scoring.score(truth, log)
    summary = scoring.summary(scenario, policy, score, log)
    if arguments.record:
        recording.save(arguments.record, summary, session.transcript or [])
    if arguments.report:
        from firmware_sim.reports import page

        html = page.render(scenario, truth, log, score, summary)
        write_whole(arguments.report, html.encode())
    return summary


def _replay(arguments: argparse.Namespace) -> dict[str, Any]:
    summary, transcript = recording.load(arguments.replay)
    with opened(arguments.target, arguments.baud) as session:
        difference = recording.replay(session, transcript)
    return summary | {"replay_is_identical": difference is None, "first_difference": difference}


def _campaign(arguments: argparse.Namespace, policy: str) -> dict[str, Any]:
    check_range("--campaign", arguments.campaign, 1, 1e6)
    if arguments.target != "host":
        raise PredictionError("a campaign runs only on the host")
    scenario = _scenario(arguments)
    with ProcessPoolExecutor(cores(), get_context("spawn")) as pool, progress_bar() as progress:
        return campaign.campaign(scenario, policy, arguments.campaign, pool, progress)


def run(arguments: argparse.Namespace) -> int:
    policy = arguments.policy or POLICIES[0]
    of_one_run = ("real_time", "speed", "serve", "yamcs", "report", "record")
    of_a_scenario = ("number", "policy", "hours", "seed", "campaign", "compare")
    if arguments.replay:
        _refuse_with("--replay", arguments, *of_one_run, *of_a_scenario)
        summary = _replay(arguments)
    elif arguments.campaign is not None:
        _refuse_with("--campaign", arguments, *of_one_run, "number", "compare")
        summary = _campaign(arguments, policy)
    elif arguments.compare:
        _refuse_with("--compare", arguments, *of_one_run, "policy")
        summary = _compare(arguments)
    else:
        summary = _simulate(arguments, policy)
    render = summary_text.render_with_tables if arguments.compare else summary_text.render
    print_summary(summary, arguments, render)
    return int(bool(summary.get("first_difference") or summary.get("failed_runs")))
