"""Opens a run to a ground system: the user's own, or a Yamcs that is started for it."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial

from firmware_sim.ground_system import yamcs_server
from firmware_sim.ground_system.port import HOST, Port
from predictor.toolkit import say


@contextmanager
def connected(port_number: int | None, web_port: int | None) -> Iterator[Port]:
    """Waits for the first client, so that it misses nothing."""
    with ExitStack() as stack:
        port = stack.enter_context(closing(Port(port_number or 0, partial(say, "warning"))))
        if port_number is not None:
            say("serving", f"packets are on {HOST}:{port.number}; the run waits for a client")
        if web_port is not None:
            say("serving", f"open {stack.enter_context(yamcs_server.running(web_port, port))}")
        while not port.has_client_within(None):
            pass
        yield port
