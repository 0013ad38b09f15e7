"""The drawing editor: sends the plan down, and applies the numbered edits that come up."""

import base64
from dataclasses import asdict
from typing import Any

import streamlit as st

from core.building.opening_edits import door_rows
from core.building.surfaces import Building, survey
from core.figures.style import ROLE_COLOURS, ROLE_NAMES
from core.messages import InputError
from core.project import ASSETS, Project
from core.project.fabric import Zone
from core.project.surfaces import Door

from ..shell import state
from ..widgets.scripts import linked_modules
from . import tracing
from .editor_edits import changes_of, joined_rooms

ROLE_MEANINGS = {
    "controlled": "In the pilot: the new controller runs this zone",
    "default": "Outside the pilot: its usual thermostat runs this zone",
    "unconditioned": "No heating or cooling: its temperature floats",
}

_KEY = "plan-editor"
_REFUSAL = "refused edit"
_FOLDER = ASSETS / "editor"
_component = st.components.v2.component(
    "plan_editor",
    html=(_FOLDER / "editor.html").read_text(encoding="utf-8"),
    css=(_FOLDER / "editor.css").read_text(encoding="utf-8"),
    js=linked_modules(_FOLDER),
)


def plan_editor() -> Building | None:
    """Returns the building as it was drawn, if it has zones."""
    _apply_edits()
    project, units, document = state.project(), state.units(), state.visitor().document
    history = document.history
    building = survey(project) if project.zones else None
    parted = {project.zones[one].storey for one, _ in building.geometry.near_misses} if building else set()
    files = project.attachments
    data = {
        "plan": document.token,
        "answered": document.drawn,
        "refusal": document.scratch.get(_REFUSAL),
        "undo": history.past[-1].change if history.past else None,
        "redo": history.future[-1].change if history.future else None,
        "zones": [_zone(zone) for zone in project.zones],
        "doors": door_rows(project),
        "new_door": {key: Door.model_fields[key].default for key in ("width_m", "height_m", "open_share")},
        "north_deg": project.envelope.north_deg,
        "tracings": [one.model_dump() | {"missing": one.file not in files} for one in project.tracings],
        "picture": _wanted_picture(project),
        "joinable": [storey for storey in sorted(parted) if joined_rooms(project, storey)],
        "roles": {
            role: {"name": ROLE_NAMES[role], "colour": ROLE_COLOURS[role], "meaning": meaning}
            for role, meaning in ROLE_MEANINGS.items()
        },
        **{kind: asdict(getattr(units, kind)) for kind in ("length", "area", "conductance")},
    }
    _component(key=_KEY, data=data, on_edits_change=_apply_edits, on_wanted_change=lambda: None)
    return building


def _zone(zone: Zone) -> dict[str, Any]:
    shown = {"name", "role", "storey", "multiplier", "window_to_wall", "facades", "beside"}
    imported = (
        {} if zone.drawn else {"imported": True, "parts": zone.more_polygons_m, "area_m2": zone.area_m2}
    )
    return zone.model_dump(include=shown, exclude_none=True) | {"outline": zone.polygon_m} | imported


def _sent(name: str) -> Any:
    return (st.session_state.get(_KEY) or {}).get(name)


def _wanted_picture(project: Project) -> dict[str, str] | None:
    """The browser asks for each picture once, and keeps it."""
    file = _sent("wanted")
    content = project.attachments.get(file) if any(one.file == file for one in project.tracings) else None
    return None if content is None else {"file": file, "base64": base64.b64encode(content).decode()}


def _apply_edits() -> None:
    """The editor ignores the server's plan until its edits are answered, or a slow rerun would erase them."""
    visitor, sent = state.visitor(), _sent("edits")
    document = visitor.document
    if not sent or sent["plan"] != document.token:
        return
    with visitor.lock:
        for edit in sent["list"]:
            if edit["number"] <= document.drawn:
                continue
            try:
                if edit["kind"] == "upload":
                    tracing.ask(edit["storey"])
                elif edit["kind"] in ("undo", "redo"):
                    state.travel(edit["kind"])
                else:
                    state.apply(changes_of(visitor.project, edit))
            except InputError as failure:
                document.scratch[_REFUSAL] = (edit["number"], state.refusal(failure))
            document.drawn = edit["number"]
