"""Long work reports here; whoever wants to show it, or stop it by raising, listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]
"""Called with the stage's name, the steps done, and their total where it is known."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def watching(listener: Listener | None) -> Iterator[None]:
    """Send progress inside the block to `listener`. It is called often, so it should throttle itself."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tick(stage: str, done: int, total: int | None = None) -> None:
    if listener := _listener.get():
        listener(stage, done, total)
