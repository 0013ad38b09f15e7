"""Each visitor's open project, and the ways to change it. Every change goes into its one history."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from threading import RLock
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import streamlit as st

from core.messages import InputError, Voice
from core.messages.units import SI, Unit, Units
from core.project import EXAMPLES, Project, edited, example
from core.project.defaults import new_building
from core.project.energy_units import units_for
from core.project.files import LogFile

from .changes import describe, side_effect
from .history import History, Work

if TYPE_CHECKING:
    from core.correction.sample import Sample

Kept = TypeVar("Kept")


@dataclass
class Document:
    """One open project."""

    history: History
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    """Tells it from any other, so that an edit which was meant for another is not applied to it."""
    drawn: int = 0
    """The number of the drawing editor's last edit that has been answered."""
    stored: bool = True
    """Whether the browser holds all of it."""
    sample: Sample | None = None
    scratch: dict[str, Any] = field(default_factory=dict)


class Visitor:
    def __init__(self, project: Project, units: Units = SI) -> None:
        self.units = units
        self.own = self.document = Document(History(Work(project)))
        """`document` is what the pages show. It differs from `own` only while a sample is open."""
        self.unstored: Document | None = None
        """One that was left before the browser had it on the shelf."""
        self.message: tuple[Literal["error", "warning", "info"], str] | None = None
        """Shown above the page until the next change or page."""
        self.kept: dict[str, Any] = {}
        self.lock = RLock()
        """Held while the work is edited: a run that was cut short can overlap with the next."""

    @property
    def work(self) -> Work:
        return self.document.history.present

    @property
    def project(self) -> Project:
        return self.work.project

    @property
    def scratch(self) -> dict[str, Any]:
        """Like `kept`, but the open project's own."""
        return self.document.scratch


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor(example("paper"))
    return st.session_state["visitor"]


def project() -> Project:
    return visitor().project


def token() -> str:
    """For the keys of widgets that start afresh with another project."""
    return visitor().document.token


def units() -> Units:
    return units_for(project(), visitor().units)


def voice() -> Voice:
    return Voice("page", units())


def refusal(failure: InputError, control: Unit | None = None) -> str:
    """Why an edit was not applied. Limits are given in the unit of the `control`."""
    return f"Not applied. {Voice('page', units(), control).say(failure)}"


def kept(name: str, make: Callable[[], Kept], *, per_project: bool = False) -> Kept:
    """This visitor's own object of that name, made on first use. It outlives page switches."""
    objects = visitor().scratch if per_project else visitor().kept
    if name not in objects:
        objects[name] = make()
    return objects[name]


def remembered(name: str) -> dict[str, Any]:
    """Arguments for a widget that chooses a view, so that the choice outlives page switches."""
    return {"key": f"{name}-{token()}", "persist_state": "session"}


def latest(read: Callable[[Project], Any]) -> Project | None:
    """The project as it is, or else as it last was, with something for `read` to find."""
    history = visitor().document.history
    works = [history.present, *(step.work for step in reversed(history.past))]
    return next((work.project for work in works if read(work.project) is not None), None)


def is_untouched(work: Work) -> bool:
    """Whether it is an example or an empty building, which the menu can give again."""
    stock = work.project in map(example, EXAMPLES) or work.project == new_building(work.project.timezone)
    return stock and not work.logs


def apply(
    changes: Mapping[str, Any],
    files: Mapping[str, bytes] | None = None,
    *,
    logs: Iterable[LogFile] | None = None,
    called: str | None = None,
) -> None:
    """Set keys by dotted path, and any new list of logs, as one step. Raises `InputError` if refused.

    `called` is what Undo calls the step, where the keys that changed would not say it well.
    """
    current = visitor()
    with current.lock:
        before = current.work
        # A file that the project names again comes back with its name.
        steps = current.document.history.past
        former = {name: data for step in steps for name, data in step.work.project.attachments.items()}
        changed = edited(before.project, changes, {**former, **before.project.attachments, **(files or {})})
        after = Work(changed, before.logs if logs is None else tuple(logs))
        current.document.history.record(after, called or describe(before, after))
    warning = side_effect(before, after)
    current.message = ("warning", warning) if warning else None


def change(changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None, **more: Any) -> bool:
    """As `apply`. If that is refused, say why above the page and return False."""
    try:
        apply(changes, files, **more)
    except InputError as failure:
        visitor().message = ("error", refusal(failure))
        return False
    return True


def travel(direction: Literal["undo", "redo"]) -> str | None:
    """Returns the change that was undone or redone, if there was one."""
    current = visitor()
    with current.lock:
        current.message, history = None, current.document.history
        return history.undo() if direction == "undo" else history.redo()


def open_document(document: Document) -> None:
    """Work on another project. The one that was open stays on the browser's shelf."""
    current = visitor()
    if current.unstored is document:
        current.unstored = None
    if not current.own.stored and not is_untouched(current.own.history.present):
        current.unstored = current.own
    current.own = current.document = document
    current.message = None


def open_project(new: Project, logs: Iterable[LogFile] = ()) -> None:
    """Without logs of its own it takes those of the same zones, or those that still await a building."""
    before = visitor().own.history.present
    follow = before.project.zone_names == new.zone_names or is_untouched(Work(before.project))
    open_document(Document(History(Work(new, tuple(logs) or (before.logs if follow else ())))))


def open_sample(sample: Sample) -> None:
    """The visitor's own project and logs are set aside, and stay what the browser keeps and Save saves."""
    logs = tuple(LogFile(name, content, "measured") for name, content in sample.files.items())
    visitor().document = Document(History(Work(sample.project, logs)), sample=sample)


def leave_sample() -> None:
    visitor().document = visitor().own
