"""The declarations of the public headers, as the preprocessor and a C parser see them."""

import re
import tempfile
from pathlib import Path

from pycparser import CParser, c_ast
from pycparser.c_generator import CGenerator

from support.tools import ROOT, run

LIBRARY = "c_core/include/ecl_service.h"  # It includes the other two.
# The user writes the functions of these, so one more would stop an old port from linking.
PORTS = (
    "c_core/boards/board.h",
    *(f"firmware_sim/flight/{name}.h" for name in ("port", "nvm", "timer")),
)
# The system's own headers are more than the parser can read.
_STAND_INS = {
    "stdbool.h": "#define bool _Bool\n",
    "stddef.h": "#pragma once\ntypedef int size_t;\n",
    "stdint.h": "#pragma once\n"
    + "".join(f"typedef int {u}int{bits}_t;\n" for u in ("", "u") for bits in (8, 16, 32, 64)),
}
_text = CGenerator().visit


def _preprocessed(header, *options):
    with tempfile.TemporaryDirectory() as folder:
        for name, content in _STAND_INS.items():
            (Path(folder) / name).write_text(content)
        return run("cc", "-E", "-std=c99", "-nostdinc", f"-I{folder}", *options, header)


def _is_public(file):
    name = Path(file).name
    return name.endswith(".h") and not name.endswith("_private.h") and name not in _STAND_INS


def _macro_facts(name, value):
    if name.startswith("ECL_VERSION_"):  # Each release changes these.
        return []
    if name == "ECL_RECORD_SIZE":  # A later version of the record may be longer.
        return [f"holds up to {value.removesuffix('u')}"]
    return [f"is {value}"]


def _macros(header):
    file = ""
    for line in _preprocessed(header, "-dD").splitlines():
        if marker := re.match(r'# \d+ "(.*)"', line):
            file = marker[1]
        elif (macro := re.match(r"#define (\w+) (\S.*)", line)) and _is_public(file):
            yield macro[1], _macro_facts(*macro.groups())


def _type_facts(kind):
    if isinstance(kind, c_ast.Enum):
        return [f"{member.name} is {_text(member.value)}" for member in kind.values.enumerators]
    # An initialiser with no names depends on the order, so a field can be added only at the end.
    return [f"field {place} is {_text(field)}" for place, field in enumerate(kind.decls)]


def _function_facts(function):
    parameters = [re.sub(rf"\b{p.name}\b", "", _text(p)).strip() for p in function.args.params]
    result = re.sub(r"\w+$", "", _text(c_ast.Decl("", [], [], [], [], function.type, None, None)))
    return [f"returns {result.strip()}", f"takes {', '.join(parameters)}"]


def header_facts(header):
    facts = dict(_macros(header))
    for node in CParser().parse(_preprocessed(header)).ext:
        if not _is_public(node.coord.file):
            continue
        if isinstance(node.type, c_ast.FuncDecl):
            facts[f"{node.name}()"] = _function_facts(node.type)
        else:
            facts[node.name] = _type_facts(node.type.type)
    return facts


def describe():
    facts = header_facts(ROOT / LIBRARY)
    for port in PORTS:
        own = header_facts(ROOT / port)
        facts |= own | {port: [f"needs {name}" for name in own if name.endswith("()")]}
    return facts
