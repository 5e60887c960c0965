"""The unit's variables as modelDescription.xml, and as the header that its C reads."""

from collections.abc import Iterable
from importlib.metadata import version
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from predictor.exports.fmu_variables import UNITS, VARIABLES, Variable

IDENTIFIER = "eclipse_predictor"

_HEADER = """\
/* The variables of modelDescription.xml. Written by `eclipse-predictor export fmu`. */
#ifndef VARIABLES_H
#define VARIABLES_H

#include <stdbool.h>

#define UNIT_GUID "{guid}"

typedef enum {{ ROLE_INDEPENDENT, ROLE_PARAMETER, ROLE_INPUT, ROLE_OUTPUT }} variable_role;
typedef enum {{ TYPE_REAL, TYPE_INTEGER, TYPE_BOOLEAN, TYPE_STRING }} variable_type;

typedef struct {{
    const char *name;
    variable_role role;
    variable_type type;
    double start;
    bool has_range;
    double least;
    double most;
}} variable;

/* Value references. */
enum {{
{references}
    VARIABLE_COUNT
}};

static const variable variables[VARIABLE_COUNT] = {{
{rows}
}};

#endif
"""


def _row(variable: Variable) -> str:
    least, most = variable.limits or (0, 0)
    return (
        f'    {{"{variable.name}", ROLE_{variable.causality.upper()}, '
        f"TYPE_{variable.fmi_type.upper()}, {float(variable.start)}, "
        f"{_text(bool(variable.limits))}, {float(least)}, {float(most)}}},"
    )


def header(guid: str) -> bytes:
    references = "\n".join(f"    VAR_{variable.name.upper()}," for variable in VARIABLES)
    rows = "\n".join(map(_row, VARIABLES))
    return _HEADER.format(guid=guid, references=references, rows=rows).encode()


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    return SubElement(parent, tag, {name: _text(value) for name, value in attributes.items()})


def _add_variable(parent: Element, reference: int, variable: Variable) -> None:
    # Inputs are samples: a bench that drew lines between positions would leave the orbit.
    variability = {"independent": "continuous", "parameter": "fixed"}
    scalar = _add(
        parent,
        "ScalarVariable",
        name=variable.name,
        valueReference=reference,
        description=variable.description,
        causality=variable.causality,
        variability=variability.get(variable.causality, "discrete"),
    )
    facts: dict[str, object] = {"unit": variable.unit} if variable.unit else {}
    if variable.limits:
        facts["min"], facts["max"] = variable.limits
    if variable.causality in ("parameter", "input"):
        facts["start"] = variable.start
    _add(scalar, variable.fmi_type, **facts)


def model_description(guid: str, c_files: Iterable[str]) -> bytes:
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=IDENTIFIER,
        guid=guid,
        description="Predicts the shadows of the Earth and the Moon on a spacecraft",
        version=version("eclipse-predictor"),
        generationTool="eclipse-predictor",
    )
    simulation = _add(
        root,
        "CoSimulation",
        modelIdentifier=IDENTIFIER,
        canHandleVariableCommunicationStepSize=True,
        canNotUseMemoryManagementFunctions=True,
    )
    sources = _add(simulation, "SourceFiles")
    for name in c_files:
        _add(sources, "File", name=name)
    units = _add(root, "UnitDefinitions")
    for name, base in UNITS.items():
        _add(_add(units, "Unit", name=name), "BaseUnit", **base)
    categories = _add(root, "LogCategories")
    for name in ("logStatusWarning", "logStatusError"):
        _add(categories, "Category", name=name)
    _add(root, "DefaultExperiment", startTime=0, stopTime=86400, stepSize=10)
    variables = _add(root, "ModelVariables")
    structure = _add(root, "ModelStructure")
    outputs, initial = _add(structure, "Outputs"), _add(structure, "InitialUnknowns")
    for reference, variable in enumerate(VARIABLES):
        _add_variable(variables, reference, variable)
        if variable.causality == "output":
            # After the start, an input reaches the outputs only by a step.
            _add(outputs, "Unknown", index=reference + 1, dependencies="")
            _add(initial, "Unknown", index=reference + 1)
    indent(root)
    document: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return document + b"\n"
