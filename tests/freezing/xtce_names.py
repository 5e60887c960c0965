"""The names that a ground system's displays and scripts take from the XTCE, and what each means."""

import re
from xml.etree import ElementTree

from firmware_sim.ground_system import xtce


def _type_facts(kind, types):
    for node in kind.iter():
        if node.tag == "Enumeration":
            yield f"{node.get('value')} is {node.get('label')}"
        elif node.tag == "ValidRange":
            yield f"goes down to {node.get('minInclusive')}"
            yield f"goes up to {node.get('maxInclusive')}"
        elif node.tag == "Member":
            facts = _type_facts(types[node.get("typeRef")], types)
            yield from (f"{node.get('name')}: {fact}" for fact in facts)
        elif node.tag == "ArrayArgumentType":
            yield from _type_facts(types[node.get("arrayTypeRef")], types)
        elif node.tag in ("Unit", "Epoch"):
            yield f"its {node.tag.lower()} is {node.text}"
        elif node.tag == "Term":
            yield f"its term of degree {node.get('exponent')} is {node.get('coefficient')}"
        elif node.tag.endswith("DataEncoding"):
            yield " ".join([node.tag, *map(node.get, sorted(node.attrib))])


def _entries(container):
    for place, entry in enumerate(container.find("EntryList")):
        words = (entry.get(key) for key in ("parameterRef", "argumentRef", "name", "binaryValue"))
        yield f"entry {place} is {' '.join(filter(None, words))}"


def _report_facts(container):
    yield from _entries(container)
    for base in container.iter("BaseContainer"):
        yield f"follows {base.get('containerRef')}"
    for reference, operator, value in container.iter("Condition"):
        yield f"comes when {reference.get('parameterRef')} {operator.text} {value.text}"


def _command_facts(command, types):
    yield from _entries(command.find("CommandContainer"))
    for argument in command.iter("Argument"):
        name, kind = argument.get("name"), types[argument.get("argumentTypeRef")]
        if "initialValue" not in kind.attrib:
            yield f"needs {name}"
        yield from (f"{name}: {fact}" for fact in _type_facts(kind, types))


def system_facts(text):
    system = ElementTree.fromstring(re.sub(r' xmlns="[^"]*"', "", text))
    parameter_types, argument_types = (
        {kind.get("name"): kind for kind in system.find(f"*/{which}TypeSet")}
        for which in ("Parameter", "Argument")
    )
    facts = {"the system": [f"is {system.get('name')}"]}
    for parameter in system.iter("Parameter"):
        kind = parameter_types[parameter.get("parameterTypeRef")]
        facts[f"parameter {parameter.get('name')}"] = list(_type_facts(kind, parameter_types))
    for container in system.iter("SequenceContainer"):
        facts[f"report {container.get('name')}"] = list(_report_facts(container))
    for command in system.iter("MetaCommand"):
        facts[f"command {command.get('name')}"] = list(_command_facts(command, argument_types))
    return facts


def describe():
    return system_facts(xtce.dictionary().decode())
