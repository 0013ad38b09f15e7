"""The drawing editor: sends the plan down, applies the numbered edits that come up, and can undo them."""

import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import streamlit as st

from core.figures.style import ROLE_COLOURS, ROLE_NAMES
from core.messages import InputError
from core.project import ASSETS, Project, edited
from core.project.edits.zones import Changes, add_zones, change_zones, layout

from ..shell import state
from ..widgets.scripts import linked_modules

MAX_UNDO_STEPS = 100
ROLE_MEANINGS = {
    "controlled": "In the pilot: the new controller runs this zone",
    "default": "Outside the pilot: its usual thermostat runs this zone",
    "unconditioned": "No heating or cooling: its temperature floats",
}

_KEY = "plan-editor"
_FOLDER = ASSETS / "editor"
_component = st.components.v2.component(
    "plan_editor",
    html=(_FOLDER / "editor.html").read_text(encoding="utf-8"),
    css=(_FOLDER / "editor.css").read_text(encoding="utf-8"),
    js=linked_modules(_FOLDER),
)


@dataclass
class _History:
    """Of one project's layout."""

    present: Changes
    past: list[Changes] = field(default_factory=list)
    future: list[Changes] = field(default_factory=list)
    plan: str = field(default_factory=secrets.token_hex)
    """Edits that were meant for another project, or for a server since restarted, carry another token."""
    answered: int = 0
    refusal: tuple[int, str] | None = None

    def record(self, project: Project) -> None:
        if (now := layout(project)) != self.present:
            self.past, self.present, self.future = [*self.past[-MAX_UNDO_STEPS:], self.present], now, []

    def step(self, project: Project, source: list[Changes], target: list[Changes]) -> Project:
        if not source:
            return project
        project = edited(project, source[-1])
        target.append(self.present)
        self.present = source.pop()
        return project


def plan_editor() -> None:
    _apply_edits()
    visitor, history = state.visitor(), _history()
    if _KEY not in st.session_state and layout(visitor.project) != history.present:
        # The zones were changed on another page, which undo would revert unseen.
        history.present, history.past, history.future = layout(visitor.project), [], []
    history.record(visitor.project)
    data = {
        "plan": history.plan,
        "answered": history.answered,
        "refusal": history.refusal,
        "can_undo": bool(history.past),
        "can_redo": bool(history.future),
        "zones": [
            {"name": zone.name, "role": zone.role, "storey": zone.storey, "outline": zone.polygon_m}
            for zone in visitor.project.zones
        ],
        "roles": {
            role: {"name": ROLE_NAMES[role], "colour": ROLE_COLOURS[role], "meaning": meaning}
            for role, meaning in ROLE_MEANINGS.items()
        },
        "length": asdict(visitor.units.length),
        "area": asdict(visitor.units.area),
    }
    _component(key=_KEY, data=data, on_edits_change=_apply_edits)


def _history() -> _History:
    return state.kept(_KEY, lambda: _History(layout(state.project())), per_project=True)


def _apply_edits() -> None:
    visitor, history = state.visitor(), _history()
    sent = (st.session_state.get(_KEY) or {}).get("edits")
    if not sent or sent["plan"] != history.plan:
        return
    with visitor.lock:
        for edit in sent["list"]:
            if edit["number"] <= history.answered:
                continue
            try:
                visitor.project, visitor.message = _applied(visitor.project, edit, history), None
            except InputError as failure:
                history.refusal = (edit["number"], state.refusal(failure))
            history.answered = edit["number"]


def _applied(project: Project, edit: Mapping[str, Any], history: _History) -> Project:
    history.record(project)
    match edit["kind"]:
        case "undo":
            return history.step(project, history.past, history.future)
        case "redo":
            return history.step(project, history.future, history.past)
        case "add":
            changes = add_zones(project, [zone | {"polygon_m": zone["outline"]} for zone in edit["zones"]])
        case "reshape":
            changes = change_zones(
                project, {name: {"polygon_m": corners} for name, corners in edit["outlines"]}
            )
        case "rename":
            changes = change_zones(project, {edit["name"]: {"name": edit["to"]}})
        case "role":
            changes = change_zones(project, {edit["name"]: {"role": edit["role"]}})
        case "delete":
            changes = change_zones(project, {edit["name"]: None})
    project = edited(project, changes)
    history.record(project)
    return project
