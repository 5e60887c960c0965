import json
import sys
import warnings
from pathlib import Path

from predictor.c_build.toolchains import HOSTS
from predictor.conformance import protocol, vectors
from predictor.conformance.dialogue import Dialogue
from predictor.conformance.targets import whole_runner
from vector_making.anchoring import ILLUMINATION, POSITION_KM, anchor, check_lights
from vector_making.cases import every_script
from vector_making.layers import layer_scripts
from vector_making.script import as_object


def steps_of(commands, dialogue, tables):
    steps = []
    for command in commands:
        line = protocol.encode(*command)
        answers = [as_object(answer, tables) for answer in dialogue.ask(line)]
        steps.append(as_object(line, tables) | ({"answers": answers} if answers else {}))
    return steps


def played_by_layers(script, dialogue, tables):
    steps = steps_of(script.commands, dialogue, tables)
    needs = [vectors.LAYERS, vectors.REAL] if script.is_of_the_service else [vectors.LAYERS]
    record = script.anchor and script.anchor(steps)
    tolerance = record and {"time_s": 1e-5, "duration_s": 0, "position_km": 1e-3, "illumination": 0}
    print(script.name, record)
    item = {"name": script.name, "needs": needs, "anchor": record}
    return item | {"tolerance": tolerance, "steps": steps}


def played(script, dialogue, tables):
    steps = steps_of(script.commands(), dialogue, tables)
    answers = [answer for step in steps for answer in step.get("answers", [])]
    time_s, record = anchor(script, answers) if script.is_anchored else (script.time_s, None)
    if script.time_s:
        check_lights(script, steps)
    longest = max((answer.get("dark_equivalent_s", 0) for answer in answers), default=0)
    tolerance = time_s and {
        "time_s": time_s,
        "duration_s": round(2 * time_s + 1e-3 * longest, 3),
        "position_km": POSITION_KM,
        "illumination": ILLUMINATION,
    }
    print(script.name, [a["code"] for a in answers if "code" in a], len(answers), time_s, record)
    item = {"name": script.name, "needs": script.needs(answers), "anchor": record}
    return item | {"tolerance": tolerance, "steps": steps}


def text_of(document):
    """One step or table to a line."""
    text = json.dumps(document, allow_nan=False)
    for opening in ('{"name"', '{"verb"'):
        text = text.replace(opening, "\n" + opening)
    return text.replace('", "table ', '",\n"table ').replace(" \n", "\n") + "\n"


warnings.simplefilter("ignore")
tables = {}
with Dialogue([whole_runner(HOSTS["gcc -O2"])], 60) as dialogue:
    items = [played(script, dialogue, tables) for script in every_script()]
    items += [played_by_layers(script, dialogue, tables) for script in layer_scripts()]
header = {"format": vectors.FORMAT, "version": vectors.VERSION}
stored = {name: digits for digits, name in tables.items()}
Path(sys.argv[1]).write_text(text_of(header | {"tables": stored, "vectors": items}))
