"""What the stored samples mean once they are read."""

import hashlib
from dataclasses import asdict

from firmware_sim.scenario import toml_file
from predictor.conformance import protocol, vectors
from support.tools import DATA


def _leaves(value, path):
    if isinstance(value, dict | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, f"{path}.{key}")
    elif isinstance(value, float):
        yield f"{path} is {value:.13g}"
    else:
        yield f"{path} is {str(value).replace(str(DATA), '.')}"


def _scenario_facts(path):
    """Every value, defaults included, in the simulator's own units."""
    return list(_leaves(asdict(toml_file.load(str(path))), "it"))


def _vector_facts(path):
    """The lines on the wire. A user's port would not follow a change at both of our ends."""
    loaded = vectors.load(path)
    lines = [line for v in loaded for step in v.steps for line in (step.line, *step.answers)]
    first_of_each_verb = {line.split()[0]: line for line in reversed(lines)}
    return [
        f"holds {len(loaded)} vectors",
        f"waits for {protocol.GREETING}",
        *(f"says {line[:200]}" for line in sorted(first_of_each_verb.values())),
        f"all its lines have the SHA-256 {hashlib.sha256(repr(lines).encode()).hexdigest()}",
    ]


def describe(names=None):
    paths = [*DATA.rglob("*.toml"), *DATA.rglob("vectors*.json")]
    return {
        name: (_scenario_facts if name.endswith(".toml") else _vector_facts)(DATA / name)
        for name in names or sorted(str(path.relative_to(DATA)) for path in paths)
    }
