"""Where the C is."""

from pathlib import Path

# A checkout keeps the C beside the package, and an installation inside it.
_PACKAGE = Path(__file__).parents[1]
CORE = (
    _PACKAGE.parent / "c_core"
    if (_PACKAGE.parent / "CMakeLists.txt").exists()
    else _PACKAGE / "c_core"
)
BOARDS = CORE / "boards"


def core_sources(core: Path = CORE) -> list[Path]:
    return sorted((core / "src").glob("*.c"))


def layer_sources() -> list[Path]:
    """Of navigation and the service."""
    return [*sorted((CORE / "navigation").glob("*.c")), *sorted((CORE / "service").glob("*.c"))]
