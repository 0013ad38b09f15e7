"""A run's output, sent in one burst. The browser draws the whole page again for each burst that it gets."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from streamlit.runtime.scriptrunner import get_script_run_ctx


class _Held(list[Any]):
    def __init__(self, send: Any) -> None:
        self.send = send

    __call__ = list.append


@contextmanager
def held_back(wanted: bool) -> Iterator[None]:
    """Nothing reaches the browser until the block ends, or `release` is called."""
    context: Any = get_script_run_ctx()
    # There is no public way. If a later Streamlit moves this one, output simply flows as usual.
    if wanted and hasattr(context, "_enqueue"):
        context._enqueue = _Held(context._enqueue)
    try:
        yield
    finally:
        release()


def release() -> None:
    """Call this before a wait, so that the visitor sees the page and can end the run."""
    context: Any = get_script_run_ctx(suppress_warning=True)
    if isinstance(held := getattr(context, "_enqueue", None), _Held):
        context._enqueue = held.send
        for message in held:
            held.send(message)
