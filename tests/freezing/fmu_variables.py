"""The FMU's variables, as a bench reads them from its model description."""

import io
import zipfile
from xml.etree import ElementTree

from predictor.exports import fmu


def _variable_facts(variable):
    (kind,) = variable
    yield f"is {kind.tag}"
    for key in ("valueReference", "causality", "variability"):
        yield f"its {key} is {variable.get(key)}"
    yield from (f"its {key} is {kind.get(key)}" for key in ("unit", "start") if key in kind.attrib)
    if "min" in kind.attrib and variable.get("causality") != "output":
        yield from (f"goes down to {kind.get('min')}", f"goes up to {kind.get('max')}")


def model_facts(description):
    model = ElementTree.fromstring(description)
    unit = [
        f"speaks FMI {model.get('fmiVersion')}",
        *(f"its {key} is {value}" for key, value in model.find("CoSimulation").items()),
    ]
    variables = model.iter("ScalarVariable")
    return {"the unit": unit} | {v.get("name"): list(_variable_facts(v)) for v in variables}


def model_description():
    with zipfile.ZipFile(io.BytesIO(fmu.archive(compiler=None))) as unit:
        return unit.read("modelDescription.xml").decode()


def describe():
    return model_facts(model_description())
