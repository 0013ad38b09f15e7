"""A worker process: it reads pickled jobs from its input, and writes their progress and outcome."""

import inspect
import os
import pickle
import signal
import time
import traceback
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from threading import Event, Thread
from typing import IO, Any

from core.messages import InputError, Progress

_REPORT_EVERY_S = 0.1


class _Cancelled(BaseException):
    """Not an `Exception`, so that no handler in the engine swallows it."""


def call(function: Callable[..., Any], arguments: Sequence[Any], progress: Progress) -> Any:
    if "progress" in inspect.signature(function).parameters:
        return function(*arguments, progress=progress)
    return function(*arguments)


def send(stream: IO[bytes], message: Any) -> None:
    pickle.dump(message, stream, pickle.HIGHEST_PROTOCOL)
    stream.flush()


def _listen(requests: IO[bytes], jobs: SimpleQueue[bytes], cancelled: Event) -> None:
    """A job is bytes; None cancels it. The input ends when the server does, however it ends."""
    try:
        while True:
            if (job := pickle.load(requests)) is None:
                cancelled.set()
            else:
                cancelled.clear()
                jobs.put(job)
    finally:
        os._exit(0)


def _outcome(job: bytes, output: IO[bytes], cancelled: Event) -> tuple[str, Any]:
    reported = 0.0

    def progress(share: float, label: str) -> None:
        nonlocal reported
        if cancelled.is_set():
            raise _Cancelled
        if time.monotonic() - reported > _REPORT_EVERY_S:
            reported = time.monotonic()
            send(output, ("progress", (share, label)))

    try:
        function, arguments = pickle.loads(job)
        return "done", pickle.dumps(call(function, arguments, progress), pickle.HIGHEST_PROTOCOL)
    except _Cancelled:
        return "abandoned", None
    except InputError as failure:
        return "refused", failure
    except MemoryError:
        return "lost", None
    except Exception:
        return "failed", traceback.format_exc()


def _serve() -> None:
    # Solvers print from C, which would garble the messages.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading numpy hangs while another thread waits on standard input (numpy issue 24290).
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    cancelled = Event()
    Thread(target=_listen, args=(requests, jobs, cancelled), daemon=True).start()
    while True:
        send(output, _outcome(jobs.get(), output, cancelled))


if __name__ == "__main__":
    _serve()
