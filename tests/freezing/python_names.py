"""The public names: what each is, and how it is called."""

import inspect
from enum import Enum

import predictor
import predictor.studies
from freezing.facts import is_plain


def signature_facts(function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        name, kind, default = parameter.name, parameter.kind, parameter.default
        if kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue  # The calls show what these take.
        if kind != parameter.KEYWORD_ONLY:
            yield f"takes {name} as argument {place}"
        if kind != parameter.POSITIONAL_ONLY:
            yield f"takes {name}="
        if default is parameter.empty:
            yield f"needs {name}"
        elif is_plain(default):
            yield f"{name} is {default!r} by default"


def is_ours(kind):
    return kind.__module__.split(".")[0] == "predictor"


def public_bases(kind):
    """Not those that differ between versions of Python."""
    usual = (int, float, str, tuple, list, dict, ValueError, UserWarning)
    names = {*predictor.__all__, *predictor.studies.__all__}
    return [
        base.__name__
        for base in kind.__mro__
        if base in usual or (is_ours(base) and base.__name__ in names)
    ]


def class_facts(name, kind):
    facts = {name: [f"is {base}" for base in public_bases(kind)]}
    own = {key for base in kind.__mro__ if is_ours(base) for key in vars(base)}
    if issubclass(kind, Enum):
        facts[name] += [f"{key} is {member.value}" for key, member in kind.__members__.items()]
    elif own & {"__init__", "__new__"}:
        facts[name] += signature_facts(kind)
    for key in sorted(key for key in own if not key.startswith("_")):
        if inspect.isroutine(member := getattr(kind, key, None)):
            facts[f"{name}.{key}"] = ["is callable", *signature_facts(member)]
        elif isinstance(member, property):
            facts[name].append(f"has {key}")
    return facts


def describe():
    facts = {}
    for module in (predictor, predictor.studies):
        for key in module.__all__:
            name, value = f"{module.__name__}.{key}", getattr(module, key)
            if inspect.isclass(value):
                facts |= class_facts(name, value)
            else:
                facts[name] = ["is callable", *signature_facts(value)]
    return facts
