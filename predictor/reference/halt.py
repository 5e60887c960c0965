"""How the reference passes a status up."""

from ..definitions.constants import NO_TABLE
from ..definitions.status import TEXT


class Halt(Exception):
    """Ends the work in hand, where the C passes a status up through its callers."""

    def __init__(self, status: int, table: int = NO_TABLE) -> None:
        super().__init__(TEXT[status])
        self.status = status
        self.table = table  # the one to blame
