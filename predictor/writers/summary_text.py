"""A JSON-like summary as lines to read."""

from collections.abc import Iterator, Mapping
from typing import Any

from predictor.writers.escaping import printable


def shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key.replace('_', ' ')} {shown(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e6 else f"{value:.0f}"
    return "-" if value is None else printable(str(value))


def _is_listing(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], Mapping)


def rows_of(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """A list of objects takes a row for each. What is empty or unknown is left out."""
    for key, value in summary.items():
        if key != "format_version" and value not in (None, [], {}):
            for number, item in enumerate(value if _is_listing(value) else [value]):
                yield "" if number else key.replace("_", " "), shown(item)


def render(summary: Mapping[str, Any]) -> str:
    rows = list(rows_of(summary))
    width = max((len(name) for name, _ in rows), default=0)
    return "".join(f"{name:{width}}  {value}\n" for name, value in rows)


def _table(title: str, items: list[Mapping[str, Any]]) -> str:
    """Each heading is stacked a word to a line, which keeps the columns narrow."""
    headings = [key.split("_") for key in items[0]]
    depth = max(map(len, headings))
    columns = [
        [""] * (depth - len(words)) + words + [shown(item[key]) for item in items]
        for words, key in zip(headings, items[0], strict=True)
    ]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
    lines = ("  ".join(row).rstrip() for row in zip(*padded, strict=True))
    return "\n".join([title.replace("_", " ").capitalize(), *lines, ""])


def render_with_tables(summary: Mapping[str, Any]) -> str:
    """The same, with each list of objects as a table under the rest."""
    listings = {key: value for key, value in summary.items() if _is_listing(value)}
    plain = render({key: value for key, value in summary.items() if key not in listings})
    return "\n".join(filter(None, [plain, *(_table(*listing) for listing in listings.items())]))
