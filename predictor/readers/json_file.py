"""JSON, which is either the answer of Horizons' API or a list of OMM records."""

from predictor.readers import horizons, omm
from predictor.readers.common import files
from predictor.readers.common.contents import Contents
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Given
from predictor.readers.common.text import numbered_lines
from predictor.readers.common.text_file import TextFile
from predictor.sources.source import Source


def _parse(file: TextFile, given: Given) -> Contents[Source]:
    documents = files.parse_each_json(*file.text_from_opening())
    results = [d.get("result") if isinstance(d, dict) else None for d in documents]
    if all(isinstance(result, str) for result in results):
        return horizons.parse(numbered_lines("\n".join(map(str, results))), given)
    return omm.parse_json(documents, given)


FORMAT = TextFormat(title="", opening=r'\[\s*(?:\{|\]|$)|\{\s*(?:"|\}|$)', parse=_parse)
