"""One visitor's logs, and how far they have got with them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

from core.correction.instalments import joined
from core.correction.measurements import Measurements, gather
from core.correction.measurements.catalogue import read_to_keep
from core.correction.sample import Sample
from core.messages import InputError
from core.project import edited
from core.project.files import LogFile, LogRole
from core.project.read_options import ReadOptions
from core.readers import Log

from ..shell import jobs, state

LOGS, MATCH, REVIEW, BASELINE, RESULT = "1. Logs", "2. Match", "3. Review", "4. Baseline", "5. Result"
METERS = "Meters (optional)"
STEPS = LOGS, MATCH, REVIEW, BASELINE, METERS, RESULT
_QUICK_READINGS = 100_000


@dataclass
class Desk:
    batches: int = 0
    """Counts deliveries, so that each gets a fresh, empty uploader."""
    arrived: list[LogFile] = field(default_factory=list)
    """Uploaded, and yet to be read."""
    joined: dict[LogRole, tuple[Any, ...]] = field(default_factory=dict)
    """The logs and links that were last joined, and what that gave."""
    continuable: tuple[Any, dict[str, list[str]]] = field(default_factory=lambda: (None, {}))
    """Likewise, for which log could continue which."""
    refusals: list[str] = field(default_factory=list)
    step: str = LOGS
    to_sample: tuple[Callable[..., Sample], tuple[Any, ...]] | None = None
    """The function that is making a sample, and its arguments."""

    @property
    def sample(self) -> Sample | None:
        return state.visitor().document.sample

    @property
    def uploads(self) -> tuple[LogFile, ...]:
        return state.visitor().work.logs

    def files(self, role: LogRole) -> list[LogFile]:
        return [file for file in self.uploads if file.role == role]


def desk() -> Desk:
    return state.kept("logs", Desk, per_project=True)


def go_to(step: str) -> None:
    desk().step = step


def step_button(label: str, step: str, primary: bool = True) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.button(label, key=f"to-{step}-{label}", type=kind, on_click=go_to, args=(step,))


def attempt(file: LogFile, options: ReadOptions | None = None) -> Log | InputError:
    """The log, or why it cannot be read. `options` serve if the project has none for it."""
    try:
        return jobs.parsed(read_to_keep, *_reading(file, options))
    except InputError as failure:
        return failure


def read_already(file: LogFile) -> Log | None:
    """For callbacks, which cannot wait for a worker."""
    return jobs.known(read_to_keep, *_reading(file, None))


def _reading(file: LogFile, options: ReadOptions | None) -> tuple[Any, ...]:
    project = state.project()
    return file.content, file.name, project.correction.files.get(file.name, options), project.timezone


def logs_of(role: LogRole) -> list[Log] | None:
    """With instalments joined. None if a file cannot be read: a result without it would look complete."""
    attempts = [attempt(file) for file in desk().files(role)]
    logs = [one for one in attempts if isinstance(one, Log)]
    if len(logs) < len(attempts):
        return None
    own, project = desk(), state.project()
    if own.joined.get(role, ())[:2] != (logs, project.instalments):
        own.joined[role] = logs, project.instalments, joined(project, logs)
        for log in own.joined[role][2]:
            _ = log.temperatures  # As in `read_to_keep`.
    return own.joined[role][2]


def measured_in(logs: list[Log], *, baseline: bool = False) -> Measurements | None:
    """None after saying why not."""
    # Marking days changes no measurement, so it does not start a long job over.
    project = edited(
        state.project(),
        dict.fromkeys(("correction.off_days", "correction.excluded_days", "correction.period")),
    )
    return jobs.patient_result(gather, project, logs, baseline, quick=is_small(logs))


def is_small(logs: list[Log]) -> bool:
    """Whether matching and checking them is over before a visitor would want a progress bar."""
    return sum(series.count for log in logs for series in log.series) < _QUICK_READINGS
