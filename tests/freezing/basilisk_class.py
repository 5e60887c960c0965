"""The Basilisk module's arguments, methods and attributes.

Basilisk hides the signatures of its subclasses behind wrappers, so empty classes stand in for it.
"""

import runpy
import sys

from freezing.python_names import class_facts

NAME = "predictor.basilisk.EclipsePredictor"


class _StandIn:
    """A module that has an empty class of every name."""

    def __getattr__(self, name):
        return type(name, (), {})


def _module_class():
    package = type(sys)("Basilisk.architecture")
    package.bskLogging = package.messaging = package.sysModel = _StandIn()
    stand_ins = {"Basilisk": package, package.__name__: package}
    sys.modules.update(stand_ins)
    try:
        return runpy.run_module("predictor.basilisk")["EclipsePredictor"]
    finally:
        for name in stand_ins:
            del sys.modules[name]


def describe():
    kind = _module_class()
    module, facts = kind("2026-08-12"), class_facts(NAME, kind)
    public = {key: value for key, value in vars(module).items() if not key.startswith("_")}
    facts[NAME] += [
        f"is {kind.__base__.__name__}",
        f"its ModelTag is {module.ModelTag}",
        *(f"has {key}, at first of type {type(value).__name__}" for key, value in public.items()),
    ]
    return facts
