"""Every command, with its flags, their choices and their defaults."""

import argparse

from freezing.facts import is_plain
from predictor.cli import _parser


def _name(action):
    return action.option_strings[-1] if action.option_strings else action.metavar


def _action_facts(action, place):
    name = _name(action)
    count = {None: 1}.get(action.nargs, action.nargs)
    for flag in action.option_strings or [f"{name} as word {place}"]:
        yield f"takes {flag}, with values: {count}"
    if isinstance(action, argparse._AppendAction):
        yield f"{name} may be repeated"
    if action.required:
        yield f"needs {name}"
    if action.type is float:
        yield f"{name} may be a fraction"
    yield from (f"{name} may be {choice}" for choice in action.choices or ())
    if action.default not in (None, argparse.SUPPRESS) and is_plain(action.default):
        yield f"{name} is {action.default!r} by default"


def parser_facts(parser):
    facts = {parser.prog: []}
    words = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for inner in action.choices.values():
                inner.load()
                facts |= parser_facts(inner)
        else:
            facts[parser.prog] += _action_facts(action, action in words and words.index(action))
    for group in parser._mutually_exclusive_groups:
        if group.required:  # It may gain members, so it is known by its first.
            facts[parser.prog].append(f"needs {_name(group._group_actions[0])} or an alternative")
    return facts


def describe():
    return parser_facts(_parser([]))
