"""One visitor's logs, and how far they have got with them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from pathlib import PureWindowsPath
from typing import Any, Literal

import streamlit as st

from core.correction.measurements import Measurements, gather
from core.correction.measurements.catalogue import read_to_keep
from core.correction.sample import Sample
from core.messages import InputError
from core.project import edited
from core.project.files import LogFile, LogRole
from core.readers import MAX_FILE_BYTES, Log

from ..shell import jobs, state

LOGS, MATCH, REVIEW, BASELINE, RESULT = "1. Logs", "2. Match", "3. Review", "4. Baseline", "5. Result"
METERS = "Meters (optional)"
STEPS = LOGS, MATCH, REVIEW, BASELINE, METERS, RESULT
MAX_BYTES = MAX_FILE_BYTES
MAX_FILES = 100
_QUICK_READINGS = 100_000


@dataclass
class Desk:
    batches: int = 0
    """Counts deliveries, so that each gets a fresh, empty uploader."""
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

    def add(self, name: str, content: bytes, role: LogRole) -> None:
        if any((file.content, file.role) == (content, role) for file in self.uploads):
            return
        held = sum(len(file.content) for file in self.uploads)
        if len(self.uploads) >= MAX_FILES or held + len(content) > MAX_BYTES:
            message = (
                "{name} was not added: the dashboard holds up to {files} logs and {mb} MB. Remove some, or "
                "use the command line for more."
            )
            raise InputError(message, id="too_many_logs", name=name, files=MAX_FILES, mb=MAX_BYTES // 10**6)
        # Loggers give their exports the same name, and the project keeps reader options by name.
        path, taken = PureWindowsPath(name), {file.name for file in self.uploads}
        names = (path.name if copy == 1 else f"{path.stem} ({copy}){path.suffix}" for copy in count(1))
        state.apply(
            {}, logs=[*self.uploads, LogFile(next(one for one in names if one not in taken), content, role)]
        )

    def remove(self, name: str) -> None:
        self.refusals = []
        state.change({}, logs=[file for file in self.uploads if file.name != name])


def desk() -> Desk:
    return state.kept("logs", Desk, per_project=True)


def go_to(step: str) -> None:
    desk().step = step


def step_button(label: str, step: str, primary: bool = True) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.button(label, key=f"to-{step}-{label}", type=kind, on_click=go_to, args=(step,))


def attempt(file: LogFile) -> Log | InputError:
    """The log, or why it cannot be read."""
    project = state.project()
    options = project.correction.files.get(file.name)
    try:
        return jobs.parsed(read_to_keep, file.content, file.name, options, project.timezone)
    except InputError as failure:
        return failure


def logs_of(role: LogRole) -> list[Log] | None:
    """None if any of the files cannot be read: a result without it would look complete."""
    attempts = [attempt(file) for file in desk().files(role)]
    logs = [one for one in attempts if isinstance(one, Log)]
    return logs if len(logs) == len(attempts) else None


def measured_in(logs: list[Log], *, baseline: bool = False) -> Measurements | None:
    """None after saying why not."""
    # Marking days changes no measurement, so it does not start a long job over.
    project = edited(state.project(), {"correction.off_days": None, "correction.period": None})
    return jobs.patient_result(gather, project, logs, baseline, quick=is_small(logs))


def is_small(logs: list[Log]) -> bool:
    """Whether matching and checking them is over before a visitor would want a progress bar."""
    return sum(series.count for log in logs for series in log.series) < _QUICK_READINGS
