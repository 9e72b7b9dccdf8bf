"""One BLAS thread while the engine works.

A pivot takes microseconds, far less than waking a second thread. Worse, numpy and scipy each bring a
pool of their own, and the two spin against each other: a time path can take ten times as long.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, wraps
from threading import Lock
from typing import ParamSpec, TypeVar

from threadpoolctl import ThreadpoolController

P = ParamSpec("P")
R = TypeVar("R")

_lock, _held, _calls = Lock(), ExitStack(), 0


@cache
def _pools() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def _limited() -> Iterator[None]:
    """The limit holds for the whole process, so the first call in sets it and the last one out lifts it."""
    global _calls
    with _lock:
        if not _calls:
            _held.enter_context(_pools().limit(limits=1))
        _calls += 1
    try:
        yield
    finally:
        with _lock:
            _calls -= 1
            if not _calls:
                _held.close()


def one_thread(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def limited(*args: P.args, **kwargs: P.kwargs) -> R:
        with _limited():
            return function(*args, **kwargs)

    return limited
