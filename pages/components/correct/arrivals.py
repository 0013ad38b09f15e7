"""Uploaded logs become part of the work, each joined to the earlier export that it continues."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from pathlib import PureWindowsPath
from typing import Any

from core.correction.instalments import (
    UNDECIDED,
    could_continue,
    is_instalment,
    joined,
    pinned,
    surely_continued,
    without_file,
)
from core.messages import InputError
from core.project import Project, edited
from core.project.files import LogFile
from core.readers import MAX_FILE_BYTES, Log

from ..shell import state
from .logs import attempt, desk, read_already

MAX_BYTES = MAX_FILE_BYTES
MAX_FILES = 100


class _Reader:
    """Each file is compared with many, but read only once with each set of options."""

    def __init__(self) -> None:
        self._read: dict[tuple[str, str], Log | None] = {}

    def log(self, project: Project, file: LogFile, like: str = "") -> Log | None:
        """Without options of its own, a file takes those of the one that it is `like`."""
        options = project.correction.files.get(file.name) or project.correction.files.get(like)
        if (key := (file.name, repr(options))) not in self._read:
            found = attempt(file, options)
            self._read[key] = found if isinstance(found, Log) else None
        return self._read[key]

    def firsts(self, project: Project, files: Sequence[LogFile]) -> list[Log]:
        """The logs that continue no other, each with its instalments."""
        logs = [log for file in files if (log := self.log(project, file))]
        return [log for log in joined(project, logs) if not is_instalment(project, log.name)]

    def continued(self, project: Project, file: LogFile, firsts: Sequence[Log]) -> list[Log]:
        """Those of `firsts` that the file could continue."""
        others = (first for first in firsts if first.name != file.name)
        return [
            first
            for first in others
            if (later := self.log(project, file, like=first.name)) and could_continue(later, first)
        ]

    def start(self, project: Project, file: LogFile) -> str:
        log = self.log(project, file)
        return min((one.first or "" for one in log.series if one.count), default="") if log else "~"


def take_arrivals() -> None:
    """One step of the history. The files wait until a run gets to the end of reading them."""
    own, project, reader = desk(), state.project(), _Reader()
    if not (arrived := list(own.arrived)):
        return
    files, refusals = list(own.uploads), []
    for file in arrived:
        try:
            files += _admitted(file, files)
        except InputError as failure:
            refusals.append(str(failure))
    held, new = list(own.uploads), files[len(own.uploads) :]
    # A second export under the same name is read like the first, even where it corrects that one.
    options = project.correction.files
    namesakes = {file.name: re.sub(r" \(\d+\)(?=\.[^.]*$)", "", file.name) for file in new}
    inherited = {name: options[first] for name, first in namesakes.items() if first in options}
    project = edited(project, {"correction.files": inherited | options})
    for file in sorted(new, key=partial(reader.start, project)):
        firsts = reader.firsts(project, [one for one in held if one.role == file.role])
        if candidates := reader.continued(project, file, firsts):
            later = reader.log(project, file, like=candidates[0].name)
            if later and (first := surely_continued(later, candidates, project.zone_names)):
                project = edited(project, linking(project, file.name, first.name))
            else:
                project = edited(project, {"instalments": project.instalments | {file.name: UNDECIDED}})
        if not is_instalment(project, file.name) and (log := reader.log(project, file)):
            key = "columns" if file.role == "measured" else "baseline_columns"
            project = edited(
                project, {f"correction.{key}": pinned(getattr(project.correction, key), firsts, log)}
            )
        held.append(file)
    changes = {"instalments": project.instalments, "correction": project.correction}
    with state.visitor().lock:
        if own.arrived[: len(arrived)] == arrived:  # A run that was cut short may have got here too.
            state.change(changes, logs=held)
            own.arrived, own.refusals = own.arrived[len(arrived) :], refusals


def continuable() -> dict[str, list[str]]:
    """For each uploaded log, the names of those that it could continue."""
    own, project, reader = desk(), state.project(), _Reader()
    basis = own.uploads, project.instalments, project.correction.files, project.timezone
    if own.continuable[0] != basis:
        found = {}
        for role in {file.role for file in own.uploads}:
            files = own.files(role)
            firsts, place = reader.firsts(project, files), {file.name: at for at, file in enumerate(files)}
            for file in files:
                stated = project.instalments.get(file.name)
                earlier = [log for log in firsts if place[log.name] < place[file.name] or log.name == stated]
                found[file.name] = [log.name for log in reader.continued(project, file, earlier)]
        own.continuable = basis, found
    return own.continuable[1]


def linking(project: Project, name: str, first: str) -> Mapping[str, Any]:
    """The changes that make a file continue `first`, and be read like it. "" says that it continues none."""
    options = project.correction.files
    inherited = {name: options[first]} if first in options else {}
    links = {later: first or name if one == name else one for later, one in project.instalments.items()}
    return {"instalments": links | {name: first}, "correction.files": inherited | options}


def remove(name: str) -> None:
    own = desk()
    role = next((file.role for file in own.uploads if file.name == name), None)
    logs = [log for file in own.uploads if file.role == role and (log := read_already(file))]
    own.refusals = []
    kept = [file for file in own.uploads if file.name != name]
    state.change(without_file(state.project(), name, logs), logs=kept)


def _admitted(file: LogFile, held: Sequence[LogFile]) -> list[LogFile]:
    """Under a name of its own, since options and matches go by name. Nothing, if it is there already."""
    if any((one.content, one.role) == (file.content, file.role) for one in held):
        return []
    if len(held) >= MAX_FILES or sum(len(one.content) for one in (*held, file)) > MAX_BYTES:
        message = (
            "{name} was not added: the dashboard holds up to {files} logs and {mb} MB. Remove some, or "
            "use the command line for more."
        )
        raise InputError(message, id="too_many_logs", name=file.name, files=MAX_FILES, mb=MAX_BYTES // 10**6)
    path, taken = PureWindowsPath(file.name), {one.name for one in held}
    names = (path.name if copy == 1 else f"{path.stem} ({copy}){path.suffix}" for copy in count(1))
    return [LogFile(next(name for name in names if name not in taken), file.content, file.role)]
