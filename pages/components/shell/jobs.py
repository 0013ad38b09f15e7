"""Results as cached functions of their inputs: inline when quick, else in a worker process with progress."""

import pickle
from collections.abc import Callable
from contextlib import nullcontext
from copy import copy
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from core.messages import InputError, no_progress
from core.project import Project
from core.project.files import data_files

from . import output, state
from .result_cache import ResultCache, key_of
from .text import plain, show_error
from .worker import call
from .worker_pool import MEMORY_LIMIT_BYTES, Job, WorkerPool

QUICK_EFFORT = 60_000
"""About a quarter of a second."""
QUICK_ZONES = 12
"""The same, for jobs that look at the building and do not simulate it."""
_WATCH_S = 0.2
_READING_BYTES = 800_000_000
"""Enough to render the largest plan."""
_READING_BYTES_PER_BYTE = 100
"""A workbook unpacks to ten times its size, and its cells take ten times that."""
_SHORT_UPLOAD_BYTES = 10_000_000
"""Read within a few seconds."""
_SMALLER = (
    "Shorten the period, lengthen the step or use fewer zones, or use the command line, which has no limit."
)

Result = TypeVar("Result")
cache = ResultCache()
pool = WorkerPool()


class _Allowance(NamedTuple):
    memory_bytes: int
    short: bool


class _Stopped(InputError):
    """The server gave up. The same input may do better another time."""


def result(function: Callable[..., Result], *arguments: Any, quick: bool = False) -> Result | None:
    """`function(*arguments)`, or None after showing why there is no result.

    Call it after drawing the controls, since a long job holds the page here and shows its progress. The
    function is one that a worker can import, and gets `progress=` if it takes it. Arguments and result must
    pickle. The result may be shared with other visitors, so do not change it.
    """
    slot = st.empty()
    # Data files are uploads, which the shared server never parses.
    inline = quick and not any(isinstance(one, Project) and data_files(one) for one in arguments)
    try:
        return _value(function, arguments, slot, None if inline else _Allowance(MEMORY_LIMIT_BYTES, quick))
    except InputError as failure:
        with slot.container():
            show_error(failure)
            if isinstance(failure, _Stopped) and failure.id != "large":
                key = f"retry-{key_of(function, arguments)}"
                st.button("Try again", key=key, on_click=_forget, args=(function,))
        return None


def parsed(function: Callable[..., Result], *arguments: Any) -> Result:
    """As `result`, for a function that reads an upload: always in a worker, with memory to suit the file.

    It raises the `InputError` instead of showing it. Call it from the page, and not from a callback.
    """
    size = sum(len(one) for one in arguments if isinstance(one, bytes))
    size += sum(
        len(data) for one in arguments if isinstance(one, Project) for data in one.attachments.values()
    )
    memory = min(_READING_BYTES + _READING_BYTES_PER_BYTE * size, MEMORY_LIMIT_BYTES)
    try:
        return _value(function, arguments, st.empty(), _Allowance(memory, size <= _SHORT_UPLOAD_BYTES))
    except _Stopped as failure:
        if failure.id == "crowded":
            _forget(function)
            raise
        raise InputError(
            "Reading this file takes more time or memory than the dashboard allows. Export less of it.",
            id="too_large",
        ) from None


def _value(
    function: Callable[..., Result], arguments: tuple[Any, ...], slot: Any, allowance: _Allowance | None
) -> Result:
    """Inline, unless it has an `allowance` in a worker."""
    key = key_of(function, arguments)
    if (found := cache.get(key)) is None:
        try:
            found, size = (
                _inline(function, arguments)
                if allowance is None
                else _in_worker(key, function, arguments, slot, allowance)
            )
        except InputError as failure:
            if isinstance(failure, _Stopped) and failure.id != "large":
                raise
            found, size = copy(failure), len(str(failure))  # The copy holds no traceback, and so no data.
        cache.put(key, found, size)
    if isinstance(found, InputError):
        raise copy(found)
    return found


def patient_result(function: Callable[..., Result], *arguments: Any, quick: bool) -> Result | None:
    """As `result`, with a spinner for inline work that may first have to load the readers."""
    with st.spinner("Working…") if quick else nullcontext():
        return result(function, *arguments, quick=quick)


def is_known(function: Callable[..., Any], *arguments: Any) -> bool:
    """Whether `result` would answer at once."""
    return cache.get(key_of(function, arguments)) is not None


def known(function: Callable[..., Result], *arguments: Any) -> Result | None:
    """The result, if it has been worked out already."""
    found = cache.get(key_of(function, arguments))
    return None if isinstance(found, InputError) else found


def is_quick(project: Project, patience: float = 1) -> bool:
    """Whether its simulation ends before a visitor would want a progress bar, or `patience` times that."""
    if project.period is None:
        return True
    control = project.control
    planned: float = len(project.controlled_names) * (control.strategy == "mpc")
    if planned:
        # The controller has to predict the zones that float.
        planned += sum(not zone.equipped for zone in project.zones) / 2
    counts_others = control.objective == "building" or any(
        (project.tariff.demand_charge_per_kw_month, project.tariff.urdb_file)
    )
    if planned and counts_others:
        planned = len(project.zones)
    per_step = 2 * len(project.zones) + 15 * planned**1.5
    if project.envelope.physics == "surfaces":
        per_step = 3 * per_step + len(project.zones) ** 2
    if planned and control.horizon_hours is not None:
        per_step *= 20
    # A solver's time grows faster than the period.
    steps = project.period.steps * max(project.period.steps / 1000, 1)
    reading = sum(len(project.attachments.get(name, b"")) for name in data_files(project).values()) / 50
    return steps * per_step + reading <= patience * QUICK_EFFORT


def _own_jobs() -> dict[Callable[..., Any], Job]:
    """The visitor's latest job of each kind."""
    return state.kept("jobs", dict)


def _forget(function: Callable[..., Any]) -> None:
    _own_jobs().pop(function, None)


def _inline(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, int]:
    value = call(function, arguments, no_progress)
    return value, len(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))


def _in_worker(
    key: str, function: Callable[..., Any], arguments: tuple[Any, ...], slot: Any, allowance: _Allowance
) -> tuple[Any, int]:
    output.release()
    jobs = _own_jobs()
    job = jobs.get(function)
    while job is None or job.key != key or _waited_for(job, slot) == "abandoned":
        if job is not None:
            job.cancelled = True
        job = jobs[function] = pool.submit(key, function, arguments, *allowance)
    slot.empty()
    kind, content = job.outcome
    stopped = {
        "late": f"This was stopped at the limit of {pool.time_limit_s:.0f} seconds. {_SMALLER}",
        "large": f"This was stopped at the dashboard's limit on memory. {_SMALLER}",
        "lost": f"The calculation ended early, most likely for lack of memory. {_SMALLER}",
        "crowded": "The server has too many long calculations waiting. Try again in a minute.",
    }
    if kind in stopped:
        # The job stays on record, so that the next rerun does not start it over.
        raise _Stopped(stopped[kind], id=kind)
    _forget(function)
    if kind == "refused":
        raise content
    if kind != "done":
        raise RuntimeError(f"A worker failed:\n{content}")
    return pickle.loads(content), len(content)


def _waited_for(job: Job, slot: Any) -> str:
    # Streamlit ends a run that is no longer wanted at its next output, which leaves the job unwatched.
    while not job.watch(_WATCH_S):
        share, label = job.progress
        if place := pool.place_in_queue(job):
            label = f"Other visitors' calculations are running. Yours is number {place} in the queue"
        slot.progress(min(max(float(share), 0.0), 1.0), plain(f"{label}…"))
    return job.outcome[0]
