"""Each visitor's one project, and the ways to change it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Any, Literal, TypeVar

import streamlit as st

from core.messages import InputError, Voice
from core.messages.units import SI, Unit, Units
from core.project import EXAMPLES, Project, edited, example
from core.project.files import LogFile

MAX_EARLIER = 5
Kept = TypeVar("Kept")


@dataclass
class Visitor:
    project: Project
    units: Units = SI
    earlier: list[Project] = field(default_factory=list)
    """Projects that were replaced, the latest first."""
    replacements: int = 0
    logs: list[LogFile] = field(default_factory=list)
    """They outlast a change of project, unless the next one brings its own."""
    message: tuple[Literal["error", "warning", "info"], str] | None = None
    """Shown above the page until the next change or page."""
    kept: dict[str, Any] = field(default_factory=dict)
    scratch: dict[str, Any] = field(default_factory=dict)
    """Like `kept`, but emptied when the project is replaced."""
    lock: Lock = field(default_factory=Lock)
    """Held while the project is edited: a run that was cut short can overlap with the next."""


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor(example("paper"))
    return st.session_state["visitor"]


def project() -> Project:
    return visitor().project


def units() -> Units:
    return visitor().units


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


def change(changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> bool:
    """Set keys by dotted path. If that is refused, say why, keep the project and return False."""
    current = visitor()
    try:
        with current.lock:
            current.project = edited(current.project, changes, files)
    except InputError as failure:
        current.message = ("error", refusal(failure))
        return False
    current.message = None
    return True


def replace(new: Project) -> None:
    """Work on another project. The project menu offers the way back."""
    current = visitor()
    earlier = [old for old in current.earlier if old not in (new, current.project)]
    if current.project != new:
        earlier.insert(0, current.project)
    if len(earlier) > MAX_EARLIER:
        # Browsing the examples must not push the visitor's own work off the list.
        examples = [example(key) for key in EXAMPLES]
        earlier.remove(next((old for old in reversed(earlier[1:]) if old in examples), earlier[-1]))
    current.project, current.earlier, current.message = new, earlier, None
    current.replacements += 1
    current.scratch = {}
