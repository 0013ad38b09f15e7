"""A few worker processes and the queue for them. Unlike a thread, a process can be stopped mid-solve."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Condition, Event, Thread
from typing import Any

import psutil

from .worker import send

WORKERS = max(2, min(4, (os.cpu_count() or 2) - 1))
MAX_WAITING = 60
TIME_LIMIT_S = 300.0
MEMORY_LIMIT_BYTES = 4_000_000_000
"""What a job may add to its worker's memory."""
UNWATCHED_S = 5.0
"""Long enough for a page to rerun and pick its job up again."""
_TIME_TO_STOP_S = 1.0
_TICK_S = 0.05
_KEEP_WORKER_BELOW_BYTES = 20_000_000
_LAUNCHED = os.name == "nt"
_ROOT = Path(__file__).resolve().parents[3]


@dataclass(eq=False)
class Job:
    key: str
    request: bytes
    memory_bytes: int = MEMORY_LIMIT_BYTES
    short: bool = False
    """Short jobs have a queue and workers of their own, so that they never wait for a long one."""
    watched_at: float = field(default_factory=time.monotonic)
    cancelled: bool = False
    progress: tuple[float, str] = (0.0, "Starting")
    outcome: tuple[str, Any] = ("unfinished", None)
    """One of done (pickled result), refused (error), failed (text), abandoned, late, large, lost, crowded."""
    finished: Event = field(default_factory=Event)

    def watch(self, seconds: float) -> bool:
        """Wait a moment, and say whether the job is over. A job that nobody watches is abandoned."""
        self.watched_at = time.monotonic()
        return self.finished.wait(seconds)


class _Worker:
    def __init__(self) -> None:
        # Not multiprocessing: it would run the dashboard's script again in each child.
        one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        self.process = subprocess.Popen(
            [sys.executable, "-m", "pages.components.shell.worker"],
            cwd=_ROOT,
            env=one_thread | os.environ,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.messages.put(pickle.load(stream))
        self.messages.put(("lost", None))

    def tell(self, message: bytes | None) -> None:
        assert self.process.stdin
        with suppress(OSError):  # A dead worker is reported by `_listen`.
            send(self.process.stdin, message)

    def _processes(self) -> list[psutil.Process]:
        """In a virtual environment on Windows, the process that was started only launches the worker."""
        if self.process.poll() is not None:
            return []  # Its id may be another process's by now.
        try:
            started = psutil.Process(self.process.pid)
            return [*started.children(recursive=True), started] if _LAUNCHED else [started]
        except psutil.Error:
            return []

    def memory_bytes(self) -> int:
        # Watched from outside, since only Linux enforces a limit that a process sets for itself.
        try:
            return sum(process.memory_info().rss for process in self._processes())
        except psutil.Error:
            return 0

    def kill(self) -> None:
        assert self.process.stdin
        for process in self._processes():
            with suppress(psutil.Error):
                process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()


class WorkerPool:
    """First come, first served. Workers start on demand, and keep their imports for the next job."""

    def __init__(
        self, size: int = WORKERS, time_limit_s: float = TIME_LIMIT_S, unwatched_s: float = UNWATCHED_S
    ) -> None:
        self.size, self.time_limit_s, self.unwatched_s = size, time_limit_s, unwatched_s
        self._idle: list[_Worker] = []
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._turn = Condition()

    def submit(
        self,
        key: str,
        function: Callable[..., Any],
        arguments: Sequence[Any],
        memory_bytes: int = MEMORY_LIMIT_BYTES,
        short: bool = False,
    ) -> Job:
        job = Job(key, pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL), memory_bytes, short)
        with self._turn:
            if sum(other.short == short for other in self._waiting) >= MAX_WAITING:
                job.outcome = ("crowded", None)
                job.finished.set()
                return job
            self._waiting.append(job)
        Thread(target=self._see_through, args=(job,), daemon=True).start()
        return job

    def place_in_queue(self, job: Job) -> int:
        """From 1; 0 once the job has a worker."""
        with self._turn:
            if job not in self._waiting:
                return 0
            ahead = [*self._running, *self._waiting[: self._waiting.index(job)]]
            return max(sum(other.short == job.short for other in ahead) + 1 - self.size, 0)

    def close(self) -> None:
        with self._turn:
            while self._idle:
                self._idle.pop().kill()

    def _unwanted(self, job: Job) -> bool:
        return job.cancelled or time.monotonic() - job.watched_at > self.unwatched_s

    def _see_through(self, job: Job) -> None:
        with self._turn:
            while not (unwanted := self._unwanted(job)) and self.place_in_queue(job):
                self._turn.wait(_TICK_S)
            self._waiting.remove(job)
            self._running.append(job)
        try:
            job.outcome = ("abandoned", None) if unwanted else self._run(job)
        except OSError:
            job.outcome = ("lost", None)
        finally:
            job.request = b""
            with self._turn:
                self._running.remove(job)
                self._turn.notify_all()
            job.finished.set()

    def _run(self, job: Job) -> tuple[str, Any]:
        with self._turn:
            self._idle = [worker for worker in self._idle if worker.process.poll() is None]
            worker = self._idle.pop() if self._idle else _Worker()
        most_bytes = worker.memory_bytes() + job.memory_bytes
        worker.tell(job.request)
        deadline, stopping = time.monotonic() + self.time_limit_s, False
        while time.monotonic() < deadline:
            if worker.memory_bytes() > most_bytes:
                worker.kill()
                return "large", None
            if not stopping and self._unwanted(job):
                # Asking first saves starting a new worker.
                worker.tell(None)
                deadline, stopping = time.monotonic() + _TIME_TO_STOP_S, True
            try:
                kind, content = worker.messages.get(timeout=_TICK_S)
            except Empty:
                continue
            if kind == "progress":
                job.progress = content
                continue
            # A process that has held large arrays seldom gives the memory back.
            size = len(job.request) + (len(content) if kind == "done" else 0)
            if kind == "lost" or size > _KEEP_WORKER_BELOW_BYTES:
                worker.kill()
            else:
                with self._turn:
                    self._idle.append(worker)
            return kind, content
        worker.kill()
        return "abandoned" if stopping else "late", None
