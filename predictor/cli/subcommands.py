"""A subcommand is a summary, and a module with `configure(parser)` and `run(arguments)`."""

import argparse
import re
from importlib import import_module
from typing import Any, NoReturn

from predictor import PredictionError

Subcommands = dict[str, tuple[str, str]]


class Parser(argparse.ArgumentParser):
    """A subcommand's module is imported only when it is chosen, which keeps start-up short."""

    def __init__(self, module: str = "", run_as: str = "run", **options: Any) -> None:
        super().__init__(**options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e3 for an option.
        self._module, self._run_as = module, run_as

    def load(self) -> None:
        if self._module:
            module, self._module = import_module(self._module), ""
            module.configure(self)
            self.set_defaults(**{self._run_as: module.run})

    def parse_known_args(self, *words: Any, **options: Any) -> Any:
        self.load()
        return super().parse_known_args(*words, **options)

    def error(self, message: str) -> NoReturn:
        raise PredictionError(f"{message} (see {self.prog} --help)")


def from_entry_points(group: str) -> Subcommands:
    """Those of the simulator, which `predictor` never imports by name."""
    from importlib.metadata import distributions  # Slow to import.

    return {
        entry.name: entry.load()
        for installed in distributions(name="eclipse-predictor")
        for entry in installed.entry_points.select(group=group)
    }
