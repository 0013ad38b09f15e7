"""One visitor's logs, and how far they have got with them. Logs live in the server's memory only."""

from dataclasses import dataclass, field
from itertools import count
from pathlib import PureWindowsPath
from typing import Literal

import streamlit as st

from core.correction.measurements.attempt import Attempt, attempt_reading
from core.correction.sample import FILE_NAME, Sample
from core.messages import InputError
from core.project import Project
from core.readers import MAX_FILE_BYTES, Log

from ..shell import jobs, state

Role = Literal["measured", "baseline"]
STEPS = LOGS, MATCH, REVIEW, BASELINE, RESULT = "1. Logs", "2. Match", "3. Review", "4. Baseline", "5. Result"
MAX_BYTES = MAX_FILE_BYTES
MAX_FILES = 100
_QUICK_BYTES = 500_000
_QUICK_READINGS = 100_000


@dataclass(frozen=True)
class LogFile:
    name: str
    content: bytes
    role: Role


@dataclass
class Desk:
    uploads: list[LogFile] = field(default_factory=list)
    batches: int = 0
    """Counts deliveries, so that each gets a fresh, empty uploader."""
    refusals: list[str] = field(default_factory=list)
    step: str = LOGS
    to_sample: Project | None = None
    """The project whose sample is being simulated."""
    sample: Sample | None = None
    """While there is one, it stands in for the uploads."""
    before_sample: Project | None = None
    sample_opened_at: int = 0
    """The visitor's count of replaced projects. Opening another project ends the sample."""

    def files(self, role: Role) -> list[LogFile]:
        if self.sample and role == "measured":
            return [LogFile(FILE_NAME, self.sample.content, role)]
        return [file for file in self.uploads if file.role == role]

    def add(self, name: str, content: bytes, role: Role) -> None:
        if any((file.content, file.role) == (content, role) for file in self.uploads):
            return
        held = sum(len(file.content) for file in self.uploads)
        if len(self.uploads) >= MAX_FILES or held + len(content) > MAX_BYTES:
            message = "{name} was not added: the dashboard holds up to {files} logs and {mb} MB. {remedy}"
            remedy = "Remove some, or use the command line for more."
            raise InputError(message, name=name, files=MAX_FILES, mb=MAX_BYTES // 10**6, remedy=remedy)
        # Loggers give their exports the same name, and the project keeps reader options by name.
        path, taken = PureWindowsPath(name), {file.name for file in self.uploads}
        names = (path.name if copy == 1 else f"{path.stem} ({copy}){path.suffix}" for copy in count(1))
        self.uploads.append(LogFile(next(one for one in names if one not in taken), content, role))

    def remove(self, name: str) -> None:
        self.uploads, self.refusals = [file for file in self.uploads if file.name != name], []


def desk() -> Desk:
    own = state.kept("logs", Desk)
    if own.sample and own.sample_opened_at != state.visitor().replacements:
        own.sample = own.before_sample = None
    return own


def go_to(step: str) -> None:
    desk().step = step


def step_button(label: str, step: str, primary: bool = True) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.button(label, key=f"to-{step}-{label}", type=kind, on_click=go_to, args=(step,))


def attempt(file: LogFile) -> Attempt | None:
    """None after saying why the server could not read it."""
    project = state.project()
    options = project.correction.files.get(file.name)
    # A small workbook or archive can unpack to a large table.
    quick = len(file.content) < _QUICK_BYTES and not file.content.startswith((b"PK", b"\x1f\x8b"))
    return jobs.result(attempt_reading, file.content, file.name, options, project.timezone, quick=quick)


def logs_of(role: Role) -> list[Log] | None:
    """None if any of the files cannot be read: a result without it would look complete."""
    attempts = [attempt(file) for file in desk().files(role)]
    logs = [one.log for one in attempts if one and one.log]
    return logs if len(logs) == len(attempts) else None


def is_small(logs: list[Log]) -> bool:
    """Whether matching and checking them is over before a visitor would want a progress bar."""
    return sum(series.count for log in logs for series in log.series) < _QUICK_READINGS
