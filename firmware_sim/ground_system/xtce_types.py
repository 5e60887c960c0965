"""How a field's bits are described in XTCE."""

from yamcs import pymdb

from firmware_sim.link.dictionary.layout import Field


def encoding(field: Field) -> pymdb.Encoding:
    scheme = pymdb.IntegerEncodingScheme
    match field.kind:
        case "real" | "time":
            return pymdb.FloatEncoding(bits=field.bits)
        case "text":
            return pymdb.StringEncoding(bits=field.bits, termination=None)
        case "bytes":
            return pymdb.BinaryEncoding(bits=field.bits)
        case "signed":
            return pymdb.IntegerEncoding(bits=field.bits, scheme=scheme.TWOS_COMPLEMENT)
        case "unsigned":
            return pymdb.IntegerEncoding(bits=field.bits, scheme=scheme.UNSIGNED)
